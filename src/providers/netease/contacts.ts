import type { VendorError } from '../../model/calls.js';
import type { ContactAction } from '../../model/contacts.js';
import type { ContactKind } from '../../model/records.js';
import type { Contact, ContactSides, ContactState, ContactTarget } from '../../model/target.js';
import { chunks } from '../../model/values.js';
import { idsOf, incomplete, isReply, itemsOf, numberOf, type Reply, secondsOf, textOf } from '../reply.js';
import { mayMeanMissing } from './absence.js';
import { contacts } from './capabilities.js';
import type { Form, NeteaseClient } from './client.js';
import { readProfiles } from './queries.js';

const [ADD_AT_ONCE, BLOCK] = [1, 1];
/** API v1 has no pages, and may truncate a list at this many friends. */
const MOST_IN_ONE_REPLY = 3000;
const V2_PAGE = 100;

type List = Map<string, ContactState>;

function formOf(kind: ContactKind, action: ContactAction, { id, values }: Contact): Form {
  if (kind === 'block') return { targetAcc: id, relationType: BLOCK, value: Number(action === 'add') };
  if (action === 'add') return { faccid: id, type: ADD_AT_ONCE };
  return action === 'edit' ? { faccid: id, alias: values.remark } : { faccid: id, isDeleteAlias: 'true' };
}

export class NeteaseContacts implements ContactTarget {
  constructor(private readonly client: NeteaseClient) {}

  async read(kind: ContactKind, owner: string): Promise<List | undefined> {
    try {
      return await (kind === 'friend' ? this.readFriends(owner) : this.readBlocks(owner));
    } catch (error) {
      if (mayMeanMissing(error) && (await readProfiles(this.client, [owner])).size === 0) return undefined;
      throw error;
    }
  }

  async between(kind: ContactKind, owner: string, others: string[]): Promise<Map<string, ContactSides>> {
    const found = new Map<string, ContactSides>();
    for (const some of chunks(others, kind === 'block' ? contacts.batch.checks : Infinity)) {
      // The gateway paces these reads, so they can all be asked for at once.
      const [list, ...theirLists] = await Promise.all(
        [owner, ...(kind === 'block' ? some : [])].map((id) => this.read(kind, id)),
      );
      for (const [index, id] of some.entries()) {
        const own = list?.has(id) === true;
        const theirs = kind === 'block' ? theirLists[index]?.has(owner) === true : own;
        if (own || theirs) found.set(id, { own, theirs });
      }
    }
    return found;
  }

  async write(
    kind: ContactKind,
    action: ContactAction,
    accid: string,
    list: Contact[],
    onSend?: () => void,
  ): Promise<Map<string, VendorError>> {
    const calls: Partial<Record<ContactAction, string>> = contacts.calls[kind];
    const name = calls[action] ?? '';
    for (const contact of list)
      await this.client.call(name, { accid, ...formOf(kind, action, contact) }, { effect: 'once', onSend });
    return new Map();
  }

  private async readBlocks(accid: string): Promise<List> {
    const { blacklist } = await this.client.call(contacts.calls.block.read, { accid });
    return new Map(idsOf(blacklist).map((id) => [id, { values: {} }]));
  }

  private async readFriends(accid: string): Promise<List> {
    const lacks = ({ size, friends }: Reply): string | undefined =>
      itemsOf(friends).length < Math.min(numberOf(size) ?? 0, MOST_IN_ONE_REPLY) ? 'friends' : undefined;
    const reply = await this.client.call(contacts.calls.friend.read, { accid, updatetime: 0 }, { lacks });
    const rows = itemsOf(reply.friends);
    const list: List = new Map();
    for (const { faccid, alias, createtime, bidirection } of rows) {
      const added_at = secondsOf(createtime);
      if (bidirection !== false)
        list.set(textOf(faccid), {
          values: { remark: textOf(alias), ...(added_at && { added_at }) },
          madeAt: numberOf(createtime),
        });
    }
    if (rows.length === MOST_IN_ONE_REPLY) await this.addRest(accid, list);
    return list;
  }

  /** Adds the friends that a truncated list lacks, with API v2, which has pages but no times. */
  private async addRest(account_id: string, list: List): Promise<void> {
    const tokens = new Set<string>();
    for (let token = ''; ; ) {
      const query = { account_id, limit: V2_PAGE, page_token: token || undefined };
      const { data } = await this.client.readV2('v2/friends', '/im/v2.1/friends', query);
      const page = isReply(data) ? data : {};
      for (const { friend_account_id, alias } of itemsOf(page.items)) {
        const id = textOf(friend_account_id);
        if (!list.has(id)) list.set(id, { values: { remark: textOf(alias) } });
      }
      if (page.has_more === false) return;
      token = textOf(page.next_token);
      if (!token || tokens.has(token)) throw incomplete('next_token');
      tokens.add(token);
    }
  }
}
