import type { CreateIntent, KnownGroup, KnownMember } from '../model/known.js';
import type { GroupField } from '../model/records.js';
import { nowSeconds, type Values } from '../model/values.js';
import { withoutBlanks } from '../plan/compare.js';
import { type Difference, type Differences, describe, isMendable } from '../plan/differences.js';
import type { Goal, GoalMember } from '../plan/goal.js';
import { findingAt, nameOf, type Place } from '../plan/next-values.js';
import type { RunContext } from './context.js';
import { type GroupFailure, groupRow, reportFailure, reportGroupFailure } from './failures.js';
import type { GroupJob } from './group-job.js';

// What goes into the checkpoint: the intent before a group's writes, and the outcome after its read-back.

function asKnown({ key, id, values, ours }: GoalMember, status: KnownMember['status'], reason?: string): KnownMember {
  return { key, id, values, ours, status, reason };
}

/** Saves every member that may be written as uncertain, so that a run after a crash looks before it writes. */
export function saveIntent({ checkpoint }: RunContext, goal: Goal, intent?: CreateIntent): void {
  const unsettled = [...new Set([...goal.group.unsettled, ...goal.fields])];
  const group: KnownGroup = intent
    ? { ...goal.group, id: undefined, status: 'creating', unsettled, intent }
    : { ...goal.group, status: 'pending', unsettled, intent: undefined };
  const members = [
    ...goal.members.map((member) => asKnown(member, 'pending')),
    ...goal.removals.map((member) => asKnown(member, 'removing')),
  ];
  checkpoint.saveGroup({ ...group, reason: undefined }, members, intent ? 'all' : []);
}

export function saveCreated({ checkpoint }: RunContext, goal: Goal, id: string): void {
  Object.assign(goal.group, { id, seen: { owner: goal.group.values.owner } });
  checkpoint.saveGroup({ ...goal.group, status: 'pending', unsettled: goal.fields, intent: undefined });
}

export function settleFailure(context: RunContext, goal: Goal, failure: GroupFailure): void {
  const { checkpoint, tallies } = context;
  const saved = checkpoint.profile(goal.group.key) ?? { ...goal.group, id: undefined };
  // A group whose creation could not be looked into keeps its intent, for the next run to look again.
  const open = failure.code === 'target-unread' && saved.intent !== undefined;
  const group: KnownGroup = {
    ...saved,
    status: 'failed',
    reason: failure.message,
    intent: open ? saved.intent : undefined,
  };
  checkpoint.saveGroup(group, [], saved.id === undefined && !open ? 'all' : []);
  tallies.verification[failure.code === 'target-unread' ? 'unread' : 'missing'] += Number(
    failure.code !== 'group-exists',
  );
  reportGroupFailure(context, goal, failure);
}

function explain(differences: Difference[], reason: string | undefined): string {
  return reason ? `${describe(differences)} (${reason})` : `${describe(differences)}, though the write was accepted`;
}

function settleMember(
  context: RunContext,
  job: GroupJob,
  member: GoalMember,
  differences: Difference[] | undefined,
): KnownMember {
  const { ledger, capabilities, tallies } = context;
  const place: Place = { kind: 'member', group_id: job.goal.group.key, user_id: member.key, at: member.at };
  // Someone who was there before us has a join time of their own, which is no failure.
  const failed = differences && (differences.some(isMendable) || member.ours);
  if (failed) {
    const reason = explain(differences, job.reasons.get(member.id) ?? job.fieldReasons.get('owner'));
    tallies.verification.different++;
    reportFailure(context, place, member.values, reason);
    if (differences.some(isMendable)) return asKnown(member, 'different', reason);
  } else if (member.at) ledger.settle('member', job.written.has(member.id) ? 'written' : 'already', 1);
  const values: Values = withoutBlanks(capabilities, member.values);
  for (const difference of failed ? [] : (differences ?? [])) {
    const message = `${nameOf(place)} was a member already: ${describe([difference])}`;
    ledger.finding(findingAt(place, { code: 'cannot-change', severity: 'warning', message, field: difference.field }));
    values[difference.field] = difference.actual;
  }
  return asKnown({ ...member, values: values as KnownMember['values'] }, 'done');
}

function settleProfile(context: RunContext, job: GroupJob, differences: Difference[]): KnownGroup {
  const { goal, state } = job;
  const { group } = goal;
  const stillOpen = differences.filter(isMendable).map(({ field }) => field as GroupField);
  let reason: string | undefined;
  if (differences.length > 0) {
    reason = explain(differences, differences.map(({ field }) => job.fieldReasons.get(field)).find(Boolean));
    context.tallies.verification.different++;
    reportFailure(context, { kind: 'group', group_id: group.key, at: goal.at }, groupRow(context, goal), reason);
  } else if (goal.at) context.ledger.settle('group', job.wroteProfile ? 'written' : 'already', 1);
  const unsettled = [...group.unsettled.filter((field) => !goal.fields.includes(field)), ...stillOpen];
  return {
    ...group,
    values: unsettled.length > 0 ? group.values : withoutBlanks(context.capabilities, group.values),
    status: stillOpen.length > 0 ? 'failed' : 'done',
    unsettled,
    intent: undefined,
    reason: stillOpen.length > 0 ? reason : undefined,
    seen: {
      owner: state.values.owner || group.seen?.owner,
      createdAt: state.values.created_at ?? group.seen?.createdAt,
      capacity: state.values.max_members ?? group.seen?.capacity,
    },
  };
}

export function settleGroup(context: RunContext, job: GroupJob, differences: Differences): void {
  const { ledger, tallies, checkpoint } = context;
  const { goal } = job;
  const placeOf = ({ key, at }: GoalMember): Place => ({ kind: 'member', group_id: goal.group.key, user_id: key, at });
  const missing = new Set(differences.missing);
  const members = goal.members.map((member) => {
    if (!missing.has(member)) return settleMember(context, job, member, differences.different.get(member));
    const reason = job.reasons.get(member.id) ?? 'not in the group, though the write was accepted';
    tallies.verification.missing++;
    reportFailure(context, placeOf(member), member.values, reason);
    return asKnown(member, 'missing', reason);
  });
  const lingering = new Set(differences.lingering);
  const forgotten: string[] = [];
  for (const member of goal.removals) {
    if (lingering.has(member)) {
      const isOwner = job.state.members.get(member.id)?.role === 'owner';
      const reason = `could not be removed (${isOwner ? 'they own the group' : (job.reasons.get(member.id) ?? 'the call was accepted')})`;
      tallies.verification.extra++;
      reportFailure(context, placeOf(member), member.values, reason);
      members.push(asKnown(member, 'removing', reason));
      continue;
    }
    tallies.removed.members++;
    if (member.at) ledger.settle('member', 'written', 1);
    const { muted_until } = member.values;
    if (muted_until === 0 || (muted_until ?? 0) > nowSeconds())
      members.push(asKnown({ ...member, values: { muted_until } }, 'left'));
    else forgotten.push(member.key);
  }
  tallies.verification.checked.groups++;
  tallies.verification.checked.members += goal.members.length + goal.removals.length;
  checkpoint.saveGroup(settleProfile(context, job, differences.profile), members, forgotten);
}
