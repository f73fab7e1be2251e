// Reports the outcome of each contact in a list that has been read back, and saves its new record.

import { say } from '../../lang/say.js';
import { CONTACT_LISTS } from '../../model/contacts.js';
import { ABSENT, isConfirmed, type KnownContact, PRESENCE, REMOVED_ON_TARGET } from '../../model/known.js';
import { rowAt } from '../../model/ledger.js';
import type { Message } from '../../model/message.js';
import type { ContactState } from '../../model/target.js';
import { omit, pick } from '../../model/values.js';
import { asRemembered, type ContactGoal, contactIdsOf, isRemovable, isToBeAdded } from '../../plan/contacts/goal.js';
import { blockStays, neverWritten, notOurs } from '../../plan/contacts/open-findings.js';
import { CREATE_ONLY_FIELDS, changedFields, differencesIn, withoutBlanks } from '../../plan/differences.js';
import { findingAt, type RecordIds, recordAt } from '../../plan/next-values.js';
import { countChecked, type RunContext } from '../context.js';
import { explain, reportFailure } from '../failures.js';
import { countOutcome, settleConflicts } from '../write/conflicts.js';
import { type ContactWrite, isOurs } from './entry.js';

/** A contact's new record, or undefined if it is to be forgotten. */
type NewRecord = KnownContact | undefined;

function asDone({ capabilities }: RunContext, { goal: { key, id, values, corrected } }: ContactWrite): KnownContact {
  return { key, id, values: withoutBlanks(capabilities, values), status: 'done', ours: false, corrected };
}

function failed(
  context: RunContext,
  recordIds: RecordIds,
  entry: ContactWrite,
  reason: Message,
  isUnread = false,
): KnownContact {
  const { key, id, values } = entry.goal;
  reportFailure(context, recordIds, values, reason, isUnread ? 'target-unread' : 'write-failed');
  return { key, id, values, status: 'missing', ours: true, ...entry.record, reason };
}

/** A contact that cannot be added. It is not added later either, unless the obstacle is a block that we wrote. */
function obstructed(context: RunContext, { owner }: ContactGoal, recordIds: RecordIds, entry: ContactWrite): NewRecord {
  const { ledger, checkpoint } = context;
  const { key, values } = entry.goal;
  const isBlock = entry.obstacle === 'block';
  const blocks = [checkpoint.contacts.one('block', owner.key, key), checkpoint.contacts.one('block', key, owner.key)];
  const waits = isBlock && blocks.some((block) => block && isRemovable(block));
  const finding = waits ? blockStays(recordIds) : neverWritten(recordIds, isBlock);
  ledger.finding(finding);
  if (recordIds.at) ledger.reject(recordIds.kind, 'skipped', rowAt(recordIds, values), finding);
  if (waits) return undefined;
  if (isBlock) checkpoint.outstanding.addNewFinding(finding);
  return {
    ...asDone(context, entry),
    overrides: [{ ...REMOVED_ON_TARGET, base: ABSENT, accepted: isBlock || undefined }],
  };
}

/** Users have added this contact themselves, so nothing in it is overwritten. */
function found(context: RunContext, recordIds: RecordIds, entry: ContactWrite, state: ContactState): KnownContact {
  const { values } = entry.goal;
  for (const { field, wanted } of differencesIn(context.capabilities, values, state.values, 0))
    if (wanted) context.ledger.lose(field, say('contacts.existedAlready'));
  countOutcome(context, recordIds, values, false);
  return asDone(context, entry);
}

function written(context: RunContext, recordIds: RecordIds, entry: ContactWrite, record: KnownContact): KnownContact {
  const { capabilities, ledger } = context;
  const { goal, state, conflicts, lacksFolder, wrote } = entry;
  const isAdded = isConfirmed(record, PRESENCE);
  const changed = [...changedFields(capabilities, goal.values, record.values, 0), ...(record.confirmed ?? [])];
  // The overrides of a contact that had left the source have not been reported yet.
  const before = record.leftSource ? undefined : record;
  const { overrides = [], lost } = settleConflicts(context, recordIds, before, conflicts, [PRESENCE, ...changed]);
  if (lacksFolder) {
    ledger.lose('friend_group', say('contacts.noRoomForFolder'));
    const field = 'friend_group';
    const message = say('contacts.folderNotSet', { record: recordAt(recordIds) });
    const remedy = say('contacts.deleteFolders');
    const finding = findingAt(recordIds, { code: 'plan-limit', severity: 'warning', message, remedy, field });
    context.checkpoint.outstanding.addNewFinding(finding);
    overrides.push({ field, source: goal.values[field], target: state?.values[field], accepted: true });
  }
  // No call can fix these fields, so they are a failure only in the run that wrote them.
  const fixed = pick(record.values, CREATE_ONLY_FIELDS);
  const wrong = isAdded && state ? differencesIn(capabilities, fixed, state.values, 0) : [];
  if (wrong.length > 0) reportFailure(context, recordIds, goal.values, explain(wrong, undefined), 'target-different');
  else countOutcome(context, recordIds, goal.values, wrote || isAdded, lost);
  const done = asDone(context, entry);
  const values = { ...omit(done.values, CREATE_ONLY_FIELDS), ...fixed };
  return {
    ...done,
    values,
    ours: record.ours,
    madeAt: state?.madeAt,
    overrides: overrides.length > 0 ? overrides : undefined,
  };
}

function writeOutcome(context: RunContext, goal: ContactGoal, recordIds: RecordIds, entry: ContactWrite): NewRecord {
  const { record, state, due, reason, obstacle } = entry;
  if (!state && obstacle) return obstructed(context, goal, recordIds, entry);
  if (due || (reason && !state)) return failed(context, recordIds, entry, reason ?? say('contacts.undoneEachTime'));
  if (state && !isOurs(record, state)) return found(context, recordIds, entry, state);
  return written(context, recordIds, entry, record as KnownContact);
}

function removalOutcome(
  context: RunContext,
  { kind, action }: ContactGoal,
  recordIds: RecordIds,
  entry: ContactWrite,
): NewRecord {
  const { goal, record, state, due, reason, conflicts } = entry;
  const { removed } = context.tallies;
  if (due) return failed(context, recordIds, entry, reason ?? say('contacts.undoneEachTime'));
  const isRemoved = !state && record?.status === 'removing';
  const { lost } = settleConflicts(context, recordIds, undefined, conflicts);
  countOutcome(context, recordIds, goal.values, isRemoved, lost);
  if (isRemoved) removed[CONTACT_LISTS[kind]] = (removed[CONTACT_LISTS[kind]] ?? 0) + 1;
  if (state && !lost) context.checkpoint.outstanding.addNewFinding(notOurs(recordIds));
  if (action === 'undo') return undefined;
  if (state) return { ...asDone(context, entry), leftSource: true };
  return isToBeAdded(record) ? undefined : asRemembered(goal);
}

/** Records the outcomes of one list. `unread` says why it could not be read, in which case nothing is proved. */
export function recordList(
  context: RunContext,
  goal: ContactGoal,
  entries: ContactWrite[],
  unread: Message | undefined,
): void {
  const { kind, owner } = goal;

  const [saved, forgotten]: [KnownContact[], string[]] = [[], []];
  for (const entry of entries) {
    const recordIds = contactIdsOf(kind, owner.key, entry.goal);
    const outcome = unread
      ? failed(context, recordIds, entry, unread, true)
      : (goal.action === 'write' ? writeOutcome : removalOutcome)(context, goal, recordIds, entry);
    if (outcome) saved.push(outcome);
    else forgotten.push(entry.goal.key);
  }
  if (unread) context.tallies.verification.unread++;
  else if (goal.action === 'write') countChecked(context, CONTACT_LISTS[kind], entries.length);
  context.checkpoint.contacts.saveContacts(kind, [[owner.key, saved, forgotten]]);
}
