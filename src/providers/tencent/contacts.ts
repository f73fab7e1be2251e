import { isVendorError, type VendorError } from '../../model/calls.js';
import { type ContactAction, foldersIn } from '../../model/contacts.js';
import type { ContactKind } from '../../model/records.js';
import type { Contact, ContactSides, ContactState, ContactTarget } from '../../model/target.js';
import { chunks, foldCase } from '../../model/values.js';
import { idsOf, itemsOf, numberOf, type Reply, textOf, unanswered } from '../reply.js';
import { capabilities, contacts } from './capabilities.js';
import type { TencentClient } from './client.js';
import { ADD_SOURCE, FRIEND_TAGS, readBlocks, readFriends } from './contact-lists.js';
import { existingAccounts } from './profiles.js';

const NO_ACCOUNT = [30003, 31804];
const CHECKS = {
  friend: { prefix: 'CheckResult_Type_', items: 'InfoItem', none: 'NoRelation' },
  block: { prefix: 'BlackCheckResult_Type_', items: 'BlackListCheckItem', none: 'NO' },
};

function namesNoAccount(error: unknown): boolean {
  return isVendorError(error) && NO_ACCOUNT.includes(error.details.code ?? 0);
}

function importItem({ id, values: { remark, friend_group, added_at } }: Contact): Reply {
  return {
    To_Account: id,
    AddSource: ADD_SOURCE,
    Remark: remark || undefined,
    GroupName: friend_group ? foldersIn(friend_group) : undefined,
    AddTime: added_at,
  };
}

function updateItem({ id, values: { remark, friend_group } }: Contact): Reply {
  const items = [
    { Tag: FRIEND_TAGS.remark, Value: remark },
    { Tag: FRIEND_TAGS.friend_group, Value: friend_group === undefined ? undefined : foldersIn(friend_group) },
  ];
  return { To_Account: id, SnsItem: items.filter(({ Value }) => Value !== undefined) };
}

function bodyOf(kind: ContactKind, action: ContactAction, list: Contact[]): Reply {
  const To_Account = list.map(({ id }) => id);
  if (kind === 'block') return { To_Account };
  // Remove one side only: the other user's row is a separate record, which may not be ours.
  if (action === 'remove') return { To_Account, DeleteType: 'Delete_Type_Single' };
  return action === 'add' ? { AddFriendItem: list.map(importItem) } : { UpdateItem: list.map(updateItem) };
}

/** Looks up a reply's items by id. A server that ignores case may answer in another spelling. */
function itemsByAccount(items: unknown, asked: ReadonlySet<string>): (id: string) => Reply | undefined {
  const byId = new Map(itemsOf(items).map((item) => [textOf(item.To_Account), item]));
  const respelled = new Map([...byId].flatMap(([id, item]) => (asked.has(id) ? [] : [[foldCase(id), item] as const])));
  return (id) => byId.get(id) ?? respelled.get(foldCase(id));
}

export class TencentContacts implements ContactTarget {
  constructor(private readonly client: TencentClient) {}

  async read(
    kind: ContactKind,
    owner: string,
    expected: string[] = [],
  ): Promise<Map<string, ContactState> | undefined> {
    const list = await (kind === 'friend' ? readFriends : readBlocks)(this.client, owner).catch(
      async (error: unknown) => {
        if (!namesNoAccount(error) || (await existingAccounts(this.client, [owner])).length > 0) throw error;
      },
    );
    if (!list) return undefined;
    // Only the server knows whether an id in another case is the same account.
    const folded = new Map([...list].map(([id, state]) => [foldCase(id), state]));
    const alike = expected.filter((id) => !list.has(id) && folded.has(foldCase(id)));
    for (const [id, { own }] of await this.between(kind, owner, alike))
      if (own) list.set(id, folded.get(foldCase(id)) as ContactState);
    return list;
  }

  async between(kind: ContactKind, owner: string, others: string[]): Promise<Map<string, ContactSides>> {
    const found = new Map<string, ContactSides>();
    for (const some of chunks(others, contacts.batch.checks)) {
      await this.check(kind, owner, some, found).catch(async (error: unknown) => {
        if (!namesNoAccount(error)) throw error;
        // One unknown account may fail the whole call.
        const existing: string[] = [];
        for (const ids of chunks([owner, ...some], capabilities.limits.batch.accountReads))
          existing.push(...(await existingAccounts(this.client, ids)));
        if (existing[0] === owner && existing.length > 1) await this.check(kind, owner, existing.slice(1), found);
      });
    }
    return found;
  }

  async write(
    kind: ContactKind,
    action: ContactAction,
    From_Account: string,
    list: Contact[],
    onSend?: () => void,
  ): Promise<Map<string, VendorError>> {
    const { client } = this;
    const calls: Partial<Record<ContactAction, string>> = contacts.calls[kind];
    const command = calls[action] ?? '';
    if (action === 'add') await client.waitUntil(Math.max(...list.map(({ values }) => values.added_at ?? 0)));
    const body = { From_Account, ...bodyOf(kind, action, list) };
    const reply = await client.call(command, body, { effect: 'once', onSend });
    const itemOf = itemsByAccount(reply.ResultItem, new Set(list.map(({ id }) => id)));
    const failed = new Set(idsOf(reply.Fail_Account));
    const errors = new Map<string, VendorError>();
    for (const { id } of list) {
      const error = this.errorOf(command, id, itemOf(id)) ?? (failed.has(id) ? unanswered('status', id) : undefined);
      if (error) errors.set(id, error);
    }
    return errors;
  }

  private errorOf(command: string, id: string, item: Reply | undefined): VendorError | undefined {
    if (numberOf(item?.ResultCode) === undefined) return unanswered('status', id);
    return this.client.errorIn(command, { ErrorCode: item?.ResultCode, ErrorInfo: item?.ResultInfo });
  }

  /** A failed item also says "no relation", so the failed items are asked about again. */
  private async check(
    kind: ContactKind,
    From_Account: string,
    others: string[],
    found: Map<string, ContactSides>,
  ): Promise<void> {
    const [{ prefix, items, none }, command] = [CHECKS[kind], contacts.calls[kind].check];
    const open = new Set(others);
    const onReply = (reply: Reply): void => {
      const itemOf = itemsByAccount(reply[items], open);
      let failure: VendorError | undefined;
      for (const id of open) {
        const relation = textOf(itemOf(id)?.Relation).replace(prefix, '');
        const error = this.errorOf(command, id, itemOf(id)) ?? (relation ? undefined : unanswered('status', id));
        failure ??= error;
        if (error) continue;
        if (relation !== none) found.set(id, { own: relation !== 'BWithA', theirs: relation !== 'AWithB' });
        open.delete(id);
      }
      if (failure) throw failure;
    };
    const body = (): Reply => ({ From_Account, To_Account: [...open], CheckType: `${prefix}Both` });
    await this.client.call(command, body, { onReply });
  }
}
