import { isVendorError, type VendorError } from '../../model/calls.js';
import { type ContactAction, foldersIn } from '../../model/contacts.js';
import type { ContactKind } from '../../model/records.js';
import type { Contact, ContactState, ContactTarget } from '../../model/target.js';
import { chunks, foldCase } from '../../model/values.js';
import { idsOf, itemsOf, numberOf, type Reply, textOf, unanswered } from '../reply.js';
import { capabilities, contacts } from './capabilities.js';
import type { TencentClient } from './client.js';
import { ADD_SOURCE, FRIEND_TAGS, readBlocks, readFriends } from './contact-lists.js';
import { existingAccounts } from './profiles.js';

const NO_ACCOUNT = [30003, 31804];
const NO_BLOCK = 'BlackCheckResult_Type_NO';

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
  // The other person's row is another record, which may not be ours.
  if (action === 'remove') return { To_Account, DeleteType: 'Delete_Type_Single' };
  return action === 'add' ? { AddFriendItem: list.map(importItem) } : { UpdateItem: list.map(updateItem) };
}

/** Gives each id its item of a reply. A server that ignores case may answer in lower case. */
function itemsByAccount(items: unknown): (id: string) => Reply | undefined {
  const byId = new Map(itemsOf(items).map((item) => [textOf(item.To_Account), item]));
  return (id) => byId.get(id) ?? byId.get(foldCase(id));
}

export class TencentContacts implements ContactTarget {
  constructor(private readonly client: TencentClient) {}

  async read(kind: ContactKind, owner: string): Promise<Map<string, ContactState> | undefined> {
    try {
      return await (kind === 'friend' ? readFriends : readBlocks)(this.client, owner);
    } catch (error) {
      if (namesNoAccount(error) && (await existingAccounts(this.client, [owner])).length === 0) return undefined;
      throw error;
    }
  }

  async blockedWith(owner: string, others: string[]): Promise<Set<string>> {
    try {
      return await this.checkBlocks(owner, others);
    } catch (error) {
      if (!namesNoAccount(error)) throw error;
      // One unknown account may fail the whole call.
      const existing: string[] = [];
      for (const ids of chunks([owner, ...others], capabilities.limits.batch.accountReads))
        existing.push(...(await existingAccounts(this.client, ids)));
      return existing[0] === owner ? this.checkBlocks(owner, existing.slice(1)) : new Set();
    }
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
    const reply = await client.call(
      command,
      { From_Account, ...bodyOf(kind, action, list) },
      { effect: 'once', onSend },
    );
    const itemOf = itemsByAccount(reply.ResultItem);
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

  /** A failed item still says "no block", so it is asked about again, alone with the others that failed. */
  private async checkBlocks(From_Account: string, others: string[]): Promise<Set<string>> {
    const blocked = new Set<string>();
    const open = new Set(others);
    const onReply = (reply: Reply): void => {
      const itemOf = itemsByAccount(reply.BlackListCheckItem);
      let failure: VendorError | undefined;
      for (const id of open) {
        const relation = textOf(itemOf(id)?.Relation);
        const error =
          this.errorOf(contacts.blockCheck, id, itemOf(id)) ?? (relation ? undefined : unanswered('status', id));
        failure ??= error;
        if (error) continue;
        if (relation !== NO_BLOCK) blocked.add(id);
        open.delete(id);
      }
      if (failure) throw failure;
    };
    const body = (): Reply => ({ From_Account, To_Account: [...open], CheckType: 'BlackCheckResult_Type_Both' });
    if (open.size > 0) await this.client.call(contacts.blockCheck, body, { onReply });
    return blocked;
  }
}
