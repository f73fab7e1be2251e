// Compares one list of the source with the checkpoint's.

import { say } from '../../lang/say.js';
import { intended, type KnownContact, overrideOf, PRESENCE, staysAbsent } from '../../model/known.js';
import { rowAt } from '../../model/ledger.js';
import type { ContactKind } from '../../model/records.js';
import { areIdentical } from '../../model/values.js';
import type { WantedContact, WantedList } from '../../model/wanted.js';
import type { ChangeBrake } from '../change-brake.js';
import { changedFields, withoutBlanks } from '../differences.js';
import type { PlanContext } from '../goal.js';
import { nextValues, planChanges, type RecordIds } from '../next-values.js';
import { type ContactSink, contactIdsOf, type GoalContact, isToBeAdded, USUAL_MOMENT } from './goal.js';
import { blockStays } from './open-findings.js';

export interface ListContext extends PlanContext {
  sink: ContactSink;
  changes: ChangeBrake;
  prunes: Record<ContactKind, boolean>;
  /** See `ContactGoal.defers`. */
  defers: Record<ContactKind, boolean>;
  /** The users who block this user, or whom this user blocks, by a block that we wrote. */
  blockedByUs(key: string): ReadonlySet<string>;
}

/** Plans a known contact. Returns its goal, or its next record if it needs no call. */
function planKnown(
  context: ListContext,
  ids: RecordIds,
  goal: GoalContact,
  known: KnownContact,
): { goal: GoalContact } | { record: KnownContact | undefined } {
  const { capabilities, onConflict, reclaims } = context;
  const { corrected } = goal;
  const isAbsent = staysAbsent(known);
  const isSettled =
    known.status === 'done' && !(known.leftSource && isAbsent) && !(reclaims && !known.ours && !isAbsent);
  const isNoted = known.leftSource || (known.corrected && !corrected);
  const noted = { ...known, leftSource: undefined, corrected: known.corrected && corrected };
  // Nearly every contact of nearly every sync ends here.
  if (isSettled && areIdentical(goal.values, known.values)) return { record: isNoted ? noted : undefined };
  const before = intended(known);
  const values = nextValues(context, ids, goal.values, before);
  const staysOut = isAbsent && (onConflict !== 'source' || overrideOf(known, PRESENCE)?.accepted);
  if (isSettled && (staysOut || !(known.ours || isAbsent))) {
    const record = { ...noted, values: withoutBlanks(capabilities, values) };
    for (const field of isAbsent ? [] : changedFields(capabilities, values, before, 0))
      if (values[field]) context.ledger.lose(field, say('contacts.existedAlready'));
    return { record: isNoted || !areIdentical(record.values, known.values) ? record : undefined };
  }
  const changed = planChanges(context, ids, values, before, () => known.status !== 'done');
  if (isSettled && changed.length === 0) return { record: isNoted ? noted : undefined };
  if (context.updates) context.changes.weighValues(values, before);
  // If it has to be created again, it gets the source's date.
  return { goal: { ...goal, values: { ...goal.values, ...values }, needs: changed.length > 0 ? 'edit' : undefined } };
}

/** Plans the contacts that the source lists. */
export function planList(
  context: ListContext,
  { kind, owner, contacts }: WantedList,
  known: ReadonlyMap<string, KnownContact>,
): void {
  const { ledger, sink, reclaims } = context;
  const due: GoalContact[] = [];
  const afterLifting: GoalContact[] = [];
  const records: KnownContact[] = [];
  let blocked: ReadonlySet<string> | undefined;
  for (const contact of contacts) {
    const ids = contactIdsOf(kind, owner.key, contact);
    const { key, id, at } = contact;
    const before = known.get(key);
    const corrected = context.corrections.has(at.file) || undefined;
    if (before && !isToBeAdded(before)) {
      const planned = planKnown(context, ids, corrected ? { ...contact, corrected } : contact, before);
      if ('goal' in planned) due.push(planned.goal);
      else ledger.tally(kind, 'already', 1);
      if ('record' in planned && planned.record) records.push(planned.record);
      continue;
    }
    if (kind === 'friend') blocked ??= context.blockedByUs(owner.key);
    if (blocked?.has(contact.key) && !context.prunes.block) {
      skipForBlock(context, ids, contact);
      continue;
    }
    ledger.change({ action: 'add', kind, user_id: owner.key, other_id: contact.key });
    // An earlier call may have written values that the source has dropped since.
    const values = before
      ? { ...nextValues(context, ids, contact.values, intended(before)), ...contact.values }
      : contact.values;
    (blocked?.has(key) ? afterLifting : due).push({ key, id, values, at, corrected, needs: 'add' });
  }
  sink.record(kind, owner.key, records);
  const list = {
    kind,
    owner,
    action: 'write',
    size: Math.max(contacts.length, known.size),
    reclaims,
    defers: context.defers[kind],
    prunesFriends: context.prunes.friend,
  } as const;
  sink.addGoal({ ...list, moment: USUAL_MOMENT[kind], contacts: due });
  sink.addGoal({ ...list, moment: 'afterRemovals', contacts: afterLifting });
}

function skipForBlock({ ledger, noteOpen }: PlanContext, ids: RecordIds, { values }: WantedContact): void {
  const finding = blockStays(ids);
  ledger.finding(finding);
  ledger.reject(ids.kind, 'skipped', rowAt(ids, values), finding);
  noteOpen(finding);
}
