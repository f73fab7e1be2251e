// Decides what one contact needs, given its record and what the target holds.

import type { ContactAction } from '../../model/contacts.js';
import {
  ABSENT,
  isConfirmed,
  type KnownContact,
  overrideOf,
  PRESENCE,
  PRESENT,
  REMOVED_ON_TARGET,
  staysAbsent,
  unanswered,
} from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { ContactValues } from '../../model/records.js';
import type { ContactState } from '../../model/target.js';
import { fieldsOf, omit, pick } from '../../model/values.js';
import type { Person } from '../../model/wanted.js';
import { type GoalContact, isToBeAdded } from '../../plan/contacts/goal.js';
import { CREATE_ONLY_FIELDS } from '../../plan/differences.js';
import { withBlanks } from '../../plan/next-values.js';
import { type Conflict, mergeValues, type SyncRules, undone, winnerOf } from '../../plan/three-way.js';

/** One contact of a list that is being written. */
export interface ContactWrite {
  goal: GoalContact;
  /** Its current record in the checkpoint. */
  record: KnownContact | undefined;
  /** What the latest read showed. */
  state?: ContactState | undefined;
  /** The write that is due and the conflicts, according to that read. */
  due?: { action: ContactAction; values: ContactValues } | undefined;
  conflicts: Conflict[];
  wrote?: true;
  /** An earlier run sent an add for it, and recorded no reply. */
  wasUncertain: boolean;
  /** Why the vendor refused it. */
  reason?: Message | undefined;
  /** Why it cannot be added. This does not count as a failure. */
  obstacle?: 'block' | 'no-account' | undefined;
  /** Its owner has no room for its folder. */
  lacksFolder?: true;
}

/** Whether the contact on the target is the one that we wrote, and not one that users have made. */
export function isOurs(record: KnownContact | undefined, { isMarked, madeAt }: ContactState): boolean {
  if (!record?.ours || isMarked !== undefined) return record?.ours === true && isMarked === true;
  if (record.status === 'missing' || staysAbsent(record)) return false;
  if (record.status === 'removing' && isConfirmed(record, PRESENCE)) return false;
  return record.madeAt === undefined || madeAt === undefined || record.madeAt === madeAt;
}

/** The record of an add that has taken effect, with the values that came with it. */
export function asAdded({ key, id, sent = {} }: KnownContact): KnownContact {
  return { key, id, values: sent, confirmed: [PRESENCE, ...fieldsOf(sent)], status: 'editing', ours: true };
}

/** The record of a contact that was to be added and that a read has found. If it goes later, users removed it. */
export function asSeen({ key, id }: Person, record: KnownContact | undefined, state: ContactState): KnownContact {
  if (!record || !isOurs(record, state)) return { key, id, values: {}, status: 'editing', ours: false };
  return record.status === 'adding' ? asAdded(record) : { ...record, status: 'editing', confirmed: undefined };
}

function wantedValues({ goal, lacksFolder }: ContactWrite): ContactValues {
  return lacksFolder ? omit(goal.values, ['friend_group']) : goal.values;
}

function decideAbsent(rules: SyncRules, entry: ContactWrite): void {
  const { record } = entry;
  if (!isToBeAdded(record)) {
    const isAccepted = overrideOf(record, PRESENCE)?.accepted && !record?.leftSource;
    const winner = isAccepted ? 'target' : winnerOf(rules, REMOVED_ON_TARGET);
    const conflict = isConfirmed(record, PRESENCE)
      ? undone(rules, REMOVED_ON_TARGET)
      : { ...REMOVED_ON_TARGET, winner };
    entry.conflicts = [conflict];
    if (conflict.winner === 'target') return;
  }
  const carried = pick(wantedValues(entry), rules.capabilities.contacts?.addCarries ?? []);
  entry.due = { action: 'add', values: carried };
}

function decidePresent(rules: SyncRules, entry: ContactWrite, state: ContactState, reclaims: boolean): void {
  const { key, id } = entry.goal;
  const source = omit(wantedValues(entry), CREATE_ONLY_FIELDS);
  if (!entry.record || !isOurs(entry.record, state)) {
    if (!reclaims || state.isMarked === false) return;
    // Keep its values on the target, and fill only the empty ones from the source.
    const filled = fieldsOf(source).filter((field) => state.values[field]);
    const values = pick(source, filled);
    entry.record = { key, id, values, status: 'editing', ours: true };
  } else if (entry.record.status === 'adding' || entry.record.status === 'missing')
    entry.record = asAdded(entry.record);
  const { record } = entry;
  record.madeAt ??= state.madeAt;
  const sides = { base: withBlanks(record.values, source), source, target: state.values };
  const { writes, conflicts } = mergeValues(rules, { ...sides, sent: unanswered(record), confirmed: record.confirmed });
  entry.conflicts = conflicts;
  if (fieldsOf(writes).length > 0) entry.due = { action: 'edit', values: writes };
}

export function decideWrite(rules: SyncRules, entry: ContactWrite, reclaims: boolean): void {
  if (entry.state) decidePresent(rules, entry, entry.state, reclaims);
  else if (!entry.obstacle) decideAbsent(rules, entry);
}

/** A confirmed removal is repeated only for a row with our mark. Any other row was added again by users. */
export function decideRemoval(entry: ContactWrite): void {
  const { record, state } = entry;
  if (!state) return;
  if (isOurs(record, state)) entry.due = { action: 'remove', values: {} };
  else if (record?.status === 'removing' && isConfirmed(record, PRESENCE))
    entry.conflicts = [
      { field: PRESENCE, base: PRESENT, source: ABSENT, target: PRESENT, undone: true, winner: 'target' },
    ];
}
