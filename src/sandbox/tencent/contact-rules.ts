import { z } from 'zod';
import { unordered } from '../core/batch.js';
import type { Lists } from '../core/contacts.js';
import { describeIssue, Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import type { TencentContext } from './settings.js';

/** Also the code for "already exists" and "does not exist". */
export const BAD_PARAMETER = 30001;
export const INTERNAL_ERROR = 30006;
export const CONTACT_BATCH = 1000;
const NO_ACCOUNT = 30003;
const ITEM_COUNT = 'contact items';

export interface Item {
  To_Account: string;
}

/** An account of a batch: its parsed item, or why it failed. */
export interface Entry<T> {
  account: string;
  item: T | Refusal;
}

export const owned = z.strictObject({ From_Account: z.string() });
export const bareItem = z.strictObject({ To_Account: z.string() });
/** The other fields are parsed item by item, since a bad one need not fail the call. */
export const rawItems = z.array(bareItem.loose()).min(1);
export const accountItems = z
  .array(z.string().transform((To_Account): Item => ({ To_Account })))
  .min(1)
  .max(CONTACT_BATCH);

export function bytes(most: number): z.ZodString {
  return z.string().refine((text) => Buffer.byteLength(text) <= most, `is over ${most} bytes`);
}

export function requireOwner({ state }: TencentContext, owner: string): void {
  if (!state.users.has(owner)) throw new Refusal(NO_ACCOUNT, 'From_Account does not exist');
}

/** The batch limit of the calls whose documents state none. */
export function requireSmallBatch({ settings }: TencentContext, size: number): void {
  const most = settings.contactBatchLimit;
  if (size > most) throw new Refusal(BAD_PARAMETER, `at most ${most} accounts a call`);
}

export function selfFault({ settings }: TencentContext, owner: string, other: string): Refusal | undefined {
  const refused = owner === other && settings.selfContact === 'refuse';
  return refused ? new Refusal(BAD_PARAMETER, 'To_Account is the same as From_Account') : undefined;
}

/** Checks a whole batch before anything is written, and throws for the faults that are set to fail the call. */
export function checkItems<T>(context: TencentContext, owner: string, items: Item[], schema: z.ZodType<T>): Entry<T>[] {
  const { state, settings } = context;
  requireOwner(context, owner);
  const seen = new Set<string>();
  return items.map((raw) => {
    const account = raw.To_Account;
    const fail = (scope: 'call' | 'item', code: number, message: string): Entry<T> => {
      if (scope === 'call') throw new Refusal(code, message);
      return { account, item: new Refusal(code, message) };
    };
    if (seen.has(account)) return fail(settings.badFriendItem, BAD_PARAMETER, 'a To_Account is repeated');
    seen.add(account);
    const parsed = schema.safeParse(raw);
    if (!parsed.success) return fail(settings.badFriendItem, BAD_PARAMETER, describeIssue(parsed.error));
    if (!state.users.has(account)) return fail(settings.unknownFriend, NO_ACCOUNT, 'a To_Account does not exist');
    return { account, item: parsed.data };
  });
}

/** Unless `batchOverCap` is `partial`, a batch that does not fit fails as a whole. */
export function checkCap<T>(
  { settings }: TencentContext,
  entries: Entry<T>[],
  list: ReadonlyMap<string, unknown>,
  cap: number,
  full: Refusal,
): Entry<T>[] {
  const added = entries.filter(({ account, item }) => !(item instanceof Refusal || list.has(account))).length;
  if (settings.batchOverCap === 'partial' || added === 0 || list.size + added <= cap) return entries;
  if (settings.batchOverCap === 'call') throw full;
  return entries.map(({ account, item }) => ({ account, item: item instanceof Refusal ? item : full }));
}

/** The reply's rows under `key`. The call succeeds however many of them failed. */
function itemReply(key: string, entries: Entry<Body | undefined>[], whenFailed?: Body): Body {
  const failed = entries.filter(({ item }) => item instanceof Refusal).map(({ account }) => account);
  return {
    [key]: unordered(entries).map(({ account, item }) =>
      item instanceof Refusal
        ? { To_Account: account, ...whenFailed, ResultCode: item.code, ResultInfo: item.message }
        : { To_Account: account, ...item, ResultCode: 0, ResultInfo: '' },
    ),
    Fail_Account: failed.length > 0 ? failed : undefined,
  };
}

/** Builds a result row for each account. A failed row includes `whenFailed`, which may look like a real answer. */
export function readItems(
  key: string,
  entries: Entry<Item>[],
  describe: (account: string) => Body | Refusal,
  whenFailed?: Body,
): Body {
  const results = entries.map(({ account, item }) => ({
    account,
    item: item instanceof Refusal ? item : describe(account),
  }));
  return itemReply(key, results, whenFailed);
}

/** Writes the items in order. `apply` writes one item, or returns its refusal. */
export function writeItems<T>(
  context: TencentContext,
  entries: Entry<T>[],
  apply: (item: T) => Refusal | undefined,
): Body {
  const results = entries.map(({ account, item }) => ({
    account,
    item: item instanceof Refusal ? item : (temporaryFault(context) ?? apply(item)),
  }));
  return itemReply('ResultItem', results);
}

function temporaryFault({ state, settings, direct }: TencentContext): Refusal | undefined {
  if (direct || settings.failItemEvery === 0) return undefined;
  state.change('count', ITEM_COUNT, 1);
  const fails = state.count(ITEM_COUNT) % settings.failItemEvery === 0;
  return fails ? new Refusal(INTERNAL_ERROR, 'internal error') : undefined;
}

/** The relation of two accounts in `lists`, as the check calls name it. Undefined if there is none. */
export function relation(lists: Lists<unknown>, a: string, b: string, bothWays: boolean): string | undefined {
  const isListedBack = bothWays && lists.has(b, a);
  if (lists.has(a, b)) return isListedBack ? 'BothWay' : 'AWithB';
  return isListedBack ? 'BWithA' : undefined;
}

/** One page of a list. `next` is 0 after the last; an empty page may be left out of its reply. */
export function page<T>(
  { settings }: TencentContext,
  list: ReadonlyMap<string, T>,
  start: number,
  size: number,
  show: (account: string, value: T) => Body,
): { rows: Body[] | undefined; next: number } {
  const from = settings.overlappingContactPages ? Math.max(0, start - 1) : start;
  const rows = unordered([...list])
    .slice(from, start + size)
    .map(([account, value]) => show(account, value));
  return {
    rows: rows.length > 0 || settings.emptyContactLists === 'empty' ? rows : undefined,
    next: start + size < list.size ? start + size : 0,
  };
}

/** Removes a friendship's rows, and returns whether there were any. Only removing the other side's row notifies. */
export function endFriendship(context: TencentContext, owner: string, other: string, bothWays: boolean): boolean {
  const { state } = context;
  const hadOwn = state.contacts.friends.has(owner, other);
  if (hadOwn) state.change('friend', owner, other, null);
  if (!bothWays || !state.contacts.friends.has(other, owner)) return hadOwn;
  state.change('friend', other, owner, null);
  context.notified = true;
  return true;
}
