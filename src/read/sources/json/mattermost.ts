// Mattermost's bulk format: a line for each team, channel and user, with the memberships inside the users.

import { type JsonObject, objectsIn } from '../../containers/json/tree.js';
import type { JsonContext } from './context.js';
import { type Compute, taggedDialect } from './dialects/dialect.js';
import type { Walk } from './walk.js';

const fullName: Compute = (user) =>
  user.text('nickname') || [user.text('first_name'), user.text('last_name')].filter(Boolean).join(' ') || undefined;

const role: Compute = (member) =>
  /\bchannel_admin\b/.test(member.text('roles') ?? '') || member.get('scheme_admin') === true ? 'admin' : 'member';

const CHANNEL = taggedDialect('Mattermost', {
  kind: 'group',
  inside: ['name'],
  fields: {
    group_id: 'name',
    group_name: 'display_name',
    visibility: ['type', (channel) => (channel.text('type') === 'O' ? 'public' : 'private')],
    introduction: 'purpose',
    announcement: 'header',
  },
  unused: 'team',
});

const USER = taggedDialect('Mattermost', {
  kind: 'user',
  inside: ['username'],
  fields: { user_id: 'username', user_name: ['nickname, first_name, last_name', fullName] },
  unused: 'teams roles',
});

const MEMBER = taggedDialect('Mattermost', {
  kind: 'member',
  inside: ['name username'],
  fields: { group_id: 'name', user_id: 'username', role: ['roles, scheme_admin', role] },
});

/** Reads the lines of one Mattermost file. */
export class Mattermost {
  private isExpected = false;
  private readonly teams = new Set<string>();
  private firstTeam: string | undefined;

  constructor(private readonly walk: Walk) {}

  expect(): void {
    this.isExpected = true;
  }

  /** Returns false if the line is not Mattermost's. */
  read(type: string, body: JsonObject, around: JsonContext): boolean {
    const isOwn = body.has('display_name')
      ? body.has('team') || type === 'team'
      : body.has('username') && body.has('teams');
    this.isExpected ||= isOwn && !body.has('id');
    if (!this.isExpected || body.has('id')) return false;
    const { tables } = this.walk;
    if (type === 'team') this.teams.add(body.text('name') ?? '');
    else if (!tables.admits(type, body.line, type === 'channel' || type === 'user')) return true;
    const context = { ...around, path: type, table: type };
    if (type === 'channel') {
      const channel = body.with({ name: this.idOf(body.text('team'), body) });
      this.walk.visit(channel, body.line, { ...context, hint: 'group', dialect: CHANNEL });
    } else if (type === 'user') this.readUser(body, context);
    return true;
  }

  private readUser(user: JsonObject, context: JsonContext): void {
    this.walk.visit(user, user.line, { ...context, hint: 'user', dialect: USER });
    for (const team of objectsIn(user.get('teams'))) {
      for (const channel of objectsIn(team.get('channels'))) {
        const member = channel.with({
          name: this.idOf(team.text('name'), channel),
          username: user.get('username') ?? null,
        });
        this.walk.visit(member, member.line, { ...context, table: 'channels', hint: 'member', dialect: MEMBER });
      }
    }
  }

  /** A channel's name is unique only within its team. The teams come first in the file. */
  private idOf(team: string | undefined, channel: JsonObject): string | null {
    const name = channel.text('name');
    this.firstTeam ??= team;
    if (name === undefined) return null;
    return this.teams.size > 1 || team !== this.firstTeam ? `${team}/${name}` : name;
  }
}
