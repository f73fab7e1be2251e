// Stream's import format: {"type": "user" | "channel" | "member" | ..., "item": {...}}.

import { say } from '../../../lang/say.js';
import { JsonArray, type JsonObject, scalarText } from '../../containers/json/tree.js';
import type { JsonContext } from './context.js';
import { type Compute, taggedDialect } from './dialects/dialect.js';
import type { Walk } from './walk.js';

const onlyInvited: Compute = (member) =>
  Boolean(member.text('invite_rejected_at')) || (member.get('invited') === true && !member.text('invite_accepted_at'));

// A user's role and teams apply to the whole app, and a channel's type is a set of permissions.
const USER = taggedDialect('Stream', { kind: 'user', inside: ['id'], fields: { user_id: 'id' }, unused: 'role teams' });
const CHANNEL = taggedDialect('Stream', {
  kind: 'group',
  inside: ['id'],
  fields: { group_id: 'id', mute_all: 'frozen' },
  unused: 'type team banned_users',
});
const MEMBER = taggedDialect('Stream', {
  kind: 'member',
  inside: ['channel_id user_id'],
  fields: {
    role: 'channel_role',
    join_time: 'created_at',
    deleted: ['invited, invite_accepted_at, invite_rejected_at', onlyInvited],
  },
  unused: 'channel_type archived_at',
});

export class Stream {
  /** By channel id. */
  private readonly types = new Map<string, string>();
  private readonly banned = new Set<string>();

  constructor(private readonly walk: Walk) {}

  /** Returns false if the item is not Stream's. */
  read(tag: string, item: JsonObject, around: JsonContext): boolean {
    const { walk } = this;
    const isChannel = tag === 'channel' && item.has('type');
    const isMember = tag === 'member' && item.has('channel_type');
    if (!isChannel && !isMember && !(tag === 'user' && item.has('id'))) return false;
    if (!walk.tables.admits(tag, item.line)) return true;
    const context = { ...around, path: tag, table: tag };
    const id = item.text(isChannel ? 'id' : 'channel_id');
    if (tag === 'user') walk.visit(item, item.line, { ...context, hint: 'user', dialect: USER });
    else if (id === undefined) {
      walk.records.log.warn('unread-content', 'direct', item.line, say('json.unread.directChat'));
    } else {
      const cid = `${item.text(isChannel ? 'type' : 'channel_type')}:${id}`;
      const banned = item.get('banned_users');
      for (const user of banned instanceof JsonArray ? banned.values : [])
        this.banned.add(`${cid} ${scalarText(user)}`);
      const isBanned = isMember && this.banned.has(`${cid} ${item.text('user_id')}`);
      const keyed = this.keyed(isBanned ? item.with({ banned: true }) : item, id, cid);
      const [hint, dialect] = isChannel ? (['group', CHANNEL] as const) : (['member', MEMBER] as const);
      walk.visit(keyed, item.line, { ...context, hint, dialect });
    }
    return true;
  }

  /** Checks the channel's id, which is unique only within its type. */
  private keyed(item: JsonObject, id: string, cid: string): JsonObject {
    const { log, settings } = this.walk.records;
    if (settings.map.get('group_id')?.includes('cid')) return item.with({ cid });
    const other = this.types.get(id) ?? cid;
    this.types.set(id, cid);
    if (other === cid) return item;
    const message = say('json.sameChannelId', { first: other, second: cid });
    throw log.fault('ambiguous-column', item.line, message, say('json.prefixType'));
  }
}
