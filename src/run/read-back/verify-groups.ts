import { say } from '../../lang/say.js';
import {
  intended,
  KEPT_ON_TARGET,
  type KnownGroupWithMembers,
  type KnownMember,
  overrideOf,
  PRESENCE,
  staysPresent,
} from '../../model/known.js';
import type { GroupField } from '../../model/records.js';
import type { GroupState } from '../../model/target.js';
import { fieldsOf } from '../../model/values.js';
import { isChangeable } from '../../plan/differences.js';
import { asGoalMember, type Goal, type GoalMember, goalFor } from '../../plan/goal.js';
import { findingAt, type RecordIds, recordAt } from '../../plan/next-values.js';
import { whenDue } from '../../plan/progress.js';
import { planRemake } from '../../plan/remake.js';
import { GroupFailure, reportFailure, reportGroupFailure } from '../failures.js';
import { reportDuplicatedGroups } from '../find/duplicated-groups.js';
import { seenIn } from '../write/intents.js';
import { readEach } from './read-groups.js';
import { expectedOf, type RecordVerifier, repairBase } from './verify-record.js';
import { WithheldMembers } from './verify-withheld.js';

const NO_OWNER = say('run.verify.noOwner');
const SYNC_FIRST = say('run.verify.syncFirst');

/** A goal that covers every value from the source, for every member who is still in the source. */
function everything(judge: RecordVerifier, known: KnownGroupWithMembers): Goal {
  const values = expectedOf(known);
  const goal = goalFor(known);
  const members = [...known.members.values()]
    .filter(({ status, leftSource }) => status !== 'left' && status !== 'removing' && !leftSource)
    .map((member) => ({ ...asGoalMember(member, judge.at), values: expectedOf(member) }));
  return { ...goal, group: { ...goal.group, values }, fields: fieldsOf(values), members, whole: true, at: judge.at };
}

function judgeDissolved(judge: RecordVerifier, known: KnownGroupWithMembers, goal: Goal): void {
  const { context, treatment, at } = judge;
  const { ledger, checkpoint } = context;
  const recordIds: RecordIds = { kind: 'group', group_id: known.key, at };
  const remake = treatment.repairs && planRemake(context.capabilities, known);
  const cannotRepair = judge.midSync.has(known.key) ? SYNC_FIRST : treatment.repairs && !remake ? NO_OWNER : undefined;
  const before = context.tallies.verification.missing;
  const { toRepair, revised } = judge.judge(recordIds, known, {
    unfinished: false,
    members: remake?.size,
    cannotRepair,
  });
  if (revised && treatment.saves) checkpoint.saveGroup({ ...known, ...revised, status: 'done', reason: undefined });
  if (toRepair && remake) {
    ledger.tally('member', 'already', goal.members.length - remake.members.length);
    treatment.repairs?.addGoal({ ...remake, members: remake.members.map((member) => ({ ...member, at })), at });
  } else if (context.tallies.verification.missing === before) ledger.tally('member', 'already', goal.members.length);
  else {
    const message = say('run.verify.found', { record: recordAt(recordIds), reason: say('run.verify.missing') });
    const cause = findingAt(recordIds, { code: 'target-missing', severity: 'error', message });
    for (const { key, values } of goal.members)
      ledger.reject('member', 'failed', { ...values, group_id: known.key, user_id: key }, cause);
  }
}

/** Reports the users who joined on their own. Returns the ids of those who are accepted from now on. */
function judgeExtras(judge: RecordVerifier, known: KnownGroupWithMembers, state: GroupState): string[] {
  const { ledger, tallies } = judge.context;
  const ids = [...known.members.values()].flatMap(({ id, status }) => (status === 'left' ? [] : [id]));
  const expected = new Set([...ids, ...(known.acceptedExtras ?? [])]);
  // An adopted group had other members from the start.
  const extras = known.ours ? [...state.members.keys()].filter((id) => !expected.has(id)) : [];
  const { accepts } = judge.treatment;
  for (const user_id of extras) {
    if (!accepts) tallies.verification.extra++;
    const found = say('run.verify.extra', { user: user_id, group: known.key });
    const message = accepts ? say('run.verify.accepted', { found }) : found;
    const severity = accepts ? 'fixed' : 'warning';
    ledger.finding({ code: 'target-extra', severity, message, group_id: known.key, user_id });
  }
  return accepts ? extras : [];
}

/** Reports unfinished removals, and returns those to repair. Only a user who came back on their own can be accepted. */
function judgeRemovals(
  judge: RecordVerifier,
  known: KnownGroupWithMembers,
  state: GroupState,
  regainsOwner: boolean,
  revisions: KnownMember[],
): GoalMember[] {
  const { context, treatment } = judge;
  const isStillThere = (member: KnownMember): boolean => {
    const role = state.members.get(member.id)?.role;
    return (
      role !== undefined &&
      !overrideOf(member, PRESENCE)?.accepted &&
      (member.status === 'removing' || (staysPresent(member) && (role !== 'owner' || regainsOwner)))
    );
  };
  return [...known.members.values()].filter(isStillThere).flatMap((member) => {
    const subject = { kind: 'member', group_id: known.key, user_id: member.key } as const;
    const reason = say('run.verify.stillToRemove');
    if (treatment.accepts && !member.ours) {
      const found = say('run.verify.extra', { user: member.key, group: known.key });
      const message = say('run.verify.accepted', { found });
      context.ledger.finding(findingAt(subject, { code: 'target-extra', severity: 'fixed', message }));
      revisions.push({ ...member, overrides: [{ ...KEPT_ON_TARGET, accepted: true }] });
      return [];
    }
    if (!treatment.repairs) {
      context.tallies.verification.extra++;
      reportFailure(context, subject, {}, reason, 'work-undone');
      return [];
    }
    const message = say('run.verify.found', { record: subject, reason });
    context.ledger.finding(findingAt(subject, { code: 'work-undone', severity: 'fixed', message }));
    context.ledger.change({ action: 'remove', ...subject });
    return [asGoalMember({ ...member, confirmed: undefined, overrides: undefined })];
  });
}

function judgeGroup(judge: RecordVerifier, known: KnownGroupWithMembers, goal: Goal, state: GroupState): void {
  const { context, treatment, at } = judge;
  const { values } = goal.group;
  const group_id = known.key;
  // An owner who has left the source is never given the group back.
  const hasOwner = goal.members.some(({ id }) => id === values.owner);
  const differences = judge
    .differences(known, values, state.values)
    .filter(({ field }) => field !== 'owner' || hasOwner);
  const isOpen = (field: GroupField): boolean => known.unsettled.includes(field) || known.sent?.[field] !== undefined;
  const unfinished = differences.some(({ field }) => isOpen(field as GroupField));
  const cannotRepair = judge.midSync.has(group_id) ? SYNC_FIRST : undefined;
  const profile = judge.judge({ kind: 'group', group_id, at }, known, { differences, unfinished, cannotRepair });

  const revisions: KnownMember[] = [];
  const members = goal.members.flatMap((member): GoalMember[] => {
    const record = member.known as KnownMember;
    const actual = state.members.get(member.id);
    // No call removes an owner without naming a new one.
    const staysOwner = actual?.role === 'owner' && !hasOwner;
    const found =
      actual && judge.differences(record, member.values, actual).filter(({ field }) => field !== 'role' || !staysOwner);
    const recordIds: RecordIds = { kind: 'member', group_id, user_id: member.key, at };
    const result = { differences: found, unfinished: record.status !== 'done', cannotRepair };
    const { toRepair, revised } = judge.judge(recordIds, record, result);
    if (revised) revisions.push({ ...record, ...revised });
    if (!toRepair) return [];
    const base = found
      ? ({ values: repairBase(member.values, found), status: 'editing' } as const)
      : ({ values: intended(record), status: 'planned' } as const);
    return [{ ...member, known: { ...record, ...base, ...whenDue({}, {}) } }];
  });

  const fields = profile.toRepair ? differences.filter(isChangeable).map(({ field }) => field as GroupField) : [];
  const removals = judgeRemovals(judge, known, state, fields.includes('owner'), revisions);
  // Someone who was kept only as the owner, and is not the owner any more, is removed by the next sync.
  for (const member of known.members.values()) {
    if (!staysPresent(member) || state.members.get(member.id)?.role === 'owner') continue;
    if (!member.ours && state.members.has(member.id)) continue;
    const reason = state.members.has(member.id) ? say('run.verify.formerOwnerToRemove') : undefined;
    revisions.push({ ...member, status: reason ? 'removing' : 'left', overrides: undefined, reason });
  }
  const accepted = judgeExtras(judge, known, state);
  const seen = seenIn(state, known.seen);
  const extras = [...(known.acceptedExtras ?? []), ...accepted];
  const learnt = { ...profile.revised, seen, acceptedExtras: extras.length > 0 ? extras : undefined };
  const hasChanged =
    profile.revised || revisions.length + accepted.length > 0 || seen?.joinPolicy !== known.seen?.joinPolicy;
  if (treatment.saves && hasChanged) context.checkpoint.saveGroup({ ...known, ...learnt }, revisions);
  if (fields.length + members.length + removals.length === 0) return;
  treatment.repairs?.addGoal({
    ...goal,
    group: { ...goal.group, ...learnt, unsettled: known.unsettled.filter((field) => fields.includes(field)) },
    base: { values: repairBase(values, profile.toRepair ? differences : []) },
    fields,
    members,
    removals,
    whole: false,
    at: profile.toRepair ? at : undefined,
  });
}

/** Compares groups with the checkpoint. One that has left the source is not reported as missing or restored. */
export async function verifyGroups(judge: RecordVerifier, groups: Iterable<KnownGroupWithMembers>): Promise<void> {
  const { context } = judge;
  const { ledger, tallies } = context;
  const records = new WeakMap<Goal, KnownGroupWithMembers>();
  const repeated: Goal[] = [];
  const withheld = new WithheldMembers(context.checkpoint);
  function* goals(): Generator<Goal> {
    for (const recorded of groups) {
      if (recorded.leftSource) continue;
      const known = withheld.asLeft(recorded);
      const goal = everything(judge, known);
      records.set(goal, known);
      ledger.count('group', 1);
      ledger.count('member', goal.members.length);
      if (known.id !== undefined) yield goal;
      else
        reportGroupFailure(context, goal, new GroupFailure('write-failed', known.reason ?? say('run.verify.notMade')));
    }
  }
  await readEach(context, goals(), (goal, reading) => {
    const known = records.get(goal) as KnownGroupWithMembers;
    if (reading instanceof GroupFailure) {
      tallies.verification.unread++;
      return reportGroupFailure(context, goal, reading);
    }
    tallies.verification.checked.groups++;
    tallies.verification.checked.members += goal.members.length;
    if (reading && goal.group.repeatedCreate) repeated.push(goal);
    if (reading) judgeGroup(judge, known, goal, reading);
    else judgeDissolved(judge, known, goal);
    if (reading && judge.treatment.saves) withheld.settleRemoved(known.key, reading);
  });
  await reportDuplicatedGroups(context, repeated);
}
