// Updates the profiles of existing accounts: read, write the fields that are due, read back.

import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { hasNoBase, type KnownUser, overrideOf, PRESENCE, REMOVED_ON_TARGET } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { UserValues } from '../../model/records.js';
import { fieldsOf, nowSeconds } from '../../model/values.js';
import { changedFields, differencesIn, withoutBlanks } from '../../plan/differences.js';
import type { RecordIds } from '../../plan/next-values.js';
import { whenConfirmed, whenDue } from '../../plan/progress.js';
import { type Conflict, winnerOf } from '../../plan/three-way.js';
import { hasProfile, mergeProfile, type UserGoal } from '../../plan/users.js';
import { forEach } from '../calls/pool.js';
import { type RunContext, rulesOf } from '../context.js';
import { explain, reportFailure } from '../failures.js';
import { type AccountReads, readAccounts } from '../read-back/read-accounts.js';
import { countOutcome, settleConflicts } from './conflicts.js';
import { rebase } from './intents.js';

interface Edit {
  goal: UserGoal;
  /** The account's record until the writes are proved. */
  record: KnownUser;
  writes: UserValues;
  conflicts: Conflict[];
  failure?: Message;
}

function planEdit(context: RunContext, goal: UserGoal, preReads: AccountReads | undefined): Edit {
  const { key, id, values, known } = goal;
  const rules = rulesOf(context);
  const record: KnownUser = { key, id, values, ours: true, status: 'updating', ...known, reason: undefined };
  const actual = preReads ? preReads.found.get(id) : {};
  const failure = preReads?.unread.get(id);
  if (failure) return { goal, record, writes: {}, conflicts: [], failure };
  if (!actual) {
    const winner = overrideOf(known, PRESENCE)?.accepted ? 'target' : winnerOf(rules, REMOVED_ON_TARGET);
    return { goal, record, writes: {}, conflicts: [{ ...REMOVED_ON_TARGET, winner }] };
  }
  const { writes, conflicts } = mergeProfile(rules, goal, actual);
  const { confirmed } = whenDue(record, writes);
  if (hasNoBase(record))
    return { goal, record: { ...record, values, confirmed, status: 'updating' }, writes, conflicts };
  const base = rebase(context.capabilities, record.values, actual, record.sent);
  return { goal, record: { ...record, values: base, sent: writes, confirmed, status: 'editing' }, writes, conflicts };
}

function failureOf(
  context: RunContext,
  { goal, writes, failure, conflicts }: Edit,
  reads: AccountReads | undefined,
): Message | undefined {
  if (!reads || !hasProfile({ values: writes })) return failure;
  const actual = reads.found.get(goal.id);
  if (!actual) return failure ?? reads.unread.get(goal.id) ?? say('run.account.missing');
  context.tallies.verification.checked.users++;
  const undone = conflicts.flatMap(({ field, undone, winner }) => (undone && winner === 'target' ? field : []));
  const differences = differencesIn(context.capabilities, writes, actual, nowSeconds()).filter(
    ({ field }) => !undone.includes(field),
  );
  return differences.length > 0 ? explain(differences, failure) : undefined;
}

function editOutcome(context: RunContext, edit: Edit, reads: AccountReads | undefined): KnownUser {
  const { capabilities } = context;
  const { goal, record, writes, conflicts } = edit;
  const recordIds: RecordIds = { kind: 'user', user_id: goal.key, at: goal.at };
  const reason = failureOf(context, edit, reads);
  if (reason !== undefined) {
    reportFailure(context, recordIds, goal.values, reason);
    return { ...record, status: record.status === 'done' ? 'editing' : record.status, reason };
  }
  const changed = [...changedFields(capabilities, goal.values, record.values, 0), ...fieldsOf(writes)];
  const { overrides, lost } = settleConflicts(context, recordIds, record, conflicts, [PRESENCE, ...changed]);
  countOutcome(context, recordIds, goal.values, hasProfile({ values: writes }), lost);
  return { ...record, values: withoutBlanks(capabilities, goal.values), ...whenDue({}, {}), overrides, status: 'done' };
}

/** The confirmed writes that a read lacks. */
function undoneIn(context: RunContext, { goal, record, writes }: Edit, reads: AccountReads | undefined): Conflict[] {
  const actual = reads?.found.get(goal.id);
  const written = { ...goal, values: writes, known: record };
  return actual ? mergeProfile(rulesOf(context), written, actual).conflicts.filter(({ undone }) => undone) : [];
}

/** Reads edited accounts back. If a second read also lacks a confirmed write, that is a conflict. */
async function readBack(context: RunContext, edits: Edit[]): Promise<AccountReads | undefined> {
  const read = (some: Edit[]): Promise<AccountReads | undefined> => {
    const goals = some.map(({ goal }) => goal);
    return readAccounts(context, goals, true);
  };
  const reads = await read(edits);
  const missed = edits.filter((edit) => undoneIn(context, edit, reads).length > 0);
  if (missed.length === 0) return reads;
  await context.gateway.backOff(3);
  for (const [id, values] of (await read(missed))?.found ?? []) reads?.found.set(id, values);
  for (const edit of missed) edit.conflicts.push(...undoneIn(context, edit, reads));
  return reads;
}

/** Returns the goals of the deleted accounts that must be created again because the source wins. */
export async function updateProfiles(context: RunContext, goals: UserGoal[]): Promise<UserGoal[]> {
  const { checkpoint, target, concurrency } = context;
  const preReads = await readAccounts(context, goals, true);
  const planned = goals.map((goal) => planEdit(context, goal, preReads));
  const returns = ({ conflicts: [first] }: Edit): boolean => first?.field === PRESENCE && first.winner === 'source';
  const edits = planned.filter((edit) => !returns(edit));
  const due = edits.filter(({ writes }) => hasProfile({ values: writes }));
  checkpoint.saveUsers(due.map(({ record }) => record));
  await forEach(due, concurrency, async (edit) => {
    try {
      await target.updateAccount({ id: edit.goal.id, values: edit.writes });
      edit.record = { ...edit.record, ...whenConfirmed(edit.record, edit.writes) };
      checkpoint.saveUsers([edit.record]);
    } catch (error) {
      if (!isVendorError(error)) throw error;
      edit.failure = error.reason;
    }
  });
  const reads = await readBack(context, due);
  checkpoint.saveUsers(edits.map((edit) => editOutcome(context, edit, reads)));
  return planned.filter(returns).map(({ goal, conflicts }) => {
    settleConflicts(context, { kind: 'user', user_id: goal.key, at: goal.at }, undefined, conflicts);
    return { ...goal, action: 'create', values: withoutBlanks(context.capabilities, goal.values), known: undefined };
  });
}
