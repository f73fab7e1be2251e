// Merges the rows between two users. Both users of a pair see the same rows, so they get the same result.

import { say } from '../../lang/say.js';
import { type Friendship, foldersIn, formatFolders } from '../../model/contacts.js';
import { SILENT_LEDGER } from '../../model/ledger.js';
import type { ContactKind, ContactValues } from '../../model/records.js';
import type { StagedContact } from '../../model/staged.js';
import { flag, type MergeContext } from '../context.js';
import { addProblem, type MergingRecord, mergeInto, notePresence } from '../merge-rows.js';

/** The two rows of one friendship are written within this many seconds. */
const SAME_EVENT = 60;

/** A friend or a block in one direction, merged from its rows. */
export interface MergedContact extends MergingRecord<ContactValues> {
  kind: ContactKind;
  userKey: string;
  otherKey: string;
  friendship?: Friendship | undefined;
  /** Set if a row was deleted (a request does not count): the latest time on such a row, or 0. */
  endedAt?: number;
}

/** What the source has for two users. `theirs` comes from the other user's rows. */
export interface ContactPair {
  otherKey: string;
  own: Partial<Record<ContactKind, MergedContact>>;
  theirs: Partial<Record<ContactKind, MergedContact>>;
}

/** The ids that name a contact in a message. */
export function idsOf(contact: MergedContact): { kind: ContactKind; user_id: string; other_id: string } {
  return { kind: contact.kind, user_id: contact.userKey, other_id: contact.otherKey };
}

/** A context for rows whose faults are reported elsewhere. */
export function silenced<Context extends MergeContext>(context: Context): Context {
  const { holds } = context;
  return { ...context, ledger: SILENT_LEDGER, holds: holds && { unclear: holds.unclear.bind(holds), add() {} } };
}

export function mergeRow(
  context: MergeContext,
  key: string,
  { kind, other, isIncoming, values, at, notes }: StagedContact,
  before?: MergedContact,
): MergedContact {
  const [userKey, otherKey] = isIncoming ? [other, key] : [key, other];
  const contact = before ?? { kind, userKey, otherKey, values, at, friendship: notes?.friendship };
  const wasGone = before?.gone;
  notePresence(contact, notes);
  if (notes?.gone) {
    if (!notes.request) contact.endedAt = Math.max(contact.endedAt ?? 0, values.added_at ?? 0);
    return contact;
  }
  if (wasGone) Object.assign(contact, { values, at });
  else if (before) mergeRepeat(context, before, values, at, notes?.version);
  for (const problem of notes?.problems ?? []) addProblem(context, contact, problem, at);
  return contact;
}

/** Merges a repeated row. A friend may have one row per folder, and the earliest time dates the friendship. */
function mergeRepeat(
  context: MergeContext,
  contact: MergedContact,
  { friend_group, added_at, ...rest }: ContactValues,
  at: StagedContact['at'],
  version: number | undefined,
): void {
  const { values } = contact;
  const folders = formatFolders([...foldersIn(values.friend_group), ...foldersIn(friend_group)]);
  const isRepeat = mergeInto(context, contact, rest, at, version) && folders === (values.friend_group ?? '');
  if (folders) values.friend_group = folders;
  if (added_at) values.added_at = Math.min(added_at, values.added_at ?? added_at);
  const message = say('contacts.repeated', { record: idsOf(contact) });
  if (isRepeat) flag(context.ledger, contact, 'warning', { code: 'duplicate-row', message, at });
}

/** `silent` is for the other users' rows, whose faults are reported with their own lists. */
export function mergePairs(
  context: MergeContext,
  silent: MergeContext,
  key: string,
  rows: StagedContact[],
): ContactPair[] {
  const pairs = new Map<string, ContactPair>();
  for (const row of rows) {
    let pair = pairs.get(row.other);
    if (!pair) {
      pair = { otherKey: row.other, own: {}, theirs: {} };
      pairs.set(row.other, pair);
    }
    const side = row.isIncoming ? pair.theirs : pair.own;
    side[row.kind] = mergeRow(row.isIncoming ? silent : context, key, row, side[row.kind]);
  }
  return [...pairs.values()];
}

export function isActive(contact: MergedContact | undefined): contact is MergedContact & { gone: false } {
  return contact?.gone === false;
}

export function isBlocked({ own, theirs }: ContactPair): boolean {
  return isActive(own.block) || isActive(theirs.block);
}

/** Whether the other user has deleted the friendship in `row`, and it was not created again since. */
export function isEndedBy(reverse: MergedContact | undefined, row: MergedContact): boolean {
  if (!reverse?.gone || reverse.endedAt === undefined) return false;
  return !reverse.endedAt || (row.values.added_at ?? 0) <= reverse.endedAt + SAME_EVENT;
}
