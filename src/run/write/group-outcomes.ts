// Saves a group in the checkpoint once it has been read back, has failed, or needs no call.

import {
  type KnownGroup,
  type KnownMember,
  type Override,
  overrideOf,
  PRESENCE,
  REMOVED_ON_TARGET,
  replaceOverrides,
} from '../../model/known.js';
import { fieldsOf, omit, pick } from '../../model/values.js';
import { CREATE_ONLY_FIELDS, differencesIn, unproven, withoutBlanks } from '../../plan/differences.js';
import type { Goal } from '../../plan/goal.js';
import type { RecordIds } from '../../plan/next-values.js';
import { whenDue } from '../../plan/progress.js';
import type { Conflict } from '../../plan/three-way.js';
import type { RunContext } from '../context.js';
import { explain, type GroupFailure, groupRow, reportFailure, reportGroupFailure } from '../failures.js';
import { countOutcome, settleConflicts } from './conflicts.js';
import type { GroupJob } from './group-job.js';
import { seenIn, whileEditing } from './intents.js';
import { asDone, memberOutcome, removalOutcome } from './member-outcomes.js';
import { forgetReturned } from './remember.js';

function recordIdsOf({ group, at }: Goal): RecordIds {
  return { kind: 'group', group_id: group.key, at };
}

export function asFinished({ capabilities }: RunContext, { group, remakes, sourceValues }: Goal): KnownGroup {
  const values = withoutBlanks(capabilities, remakes?.values ?? sourceValues ?? group.values);
  return { ...group, values, ...whenDue({}, {}), status: 'done', unsettled: [], intent: undefined, reason: undefined };
}

export function recordFailure(context: RunContext, goal: Goal, failure: GroupFailure): void {
  const { checkpoint, tallies } = context;
  const saved = checkpoint.profile(goal.group.key) ?? { ...goal.group, id: undefined };
  // If it is unknown whether the group was created, keep its intent so that the next run checks again.
  const open = failure.code === 'target-unread' && saved.intent !== undefined;
  const isUnmade = saved.id === undefined && !open;
  const intent = open ? saved.intent : undefined;
  const group: KnownGroup = { ...saved, status: 'failed', reason: failure.reason, intent };
  if (goal.remakes && (isUnmade || saved.id === goal.remakes.id) && saved.status !== 'pending')
    restoreDissolved(context, goal, goal.remakes);
  else checkpoint.saveGroup(group, [], isUnmade ? 'all' : []);
  if (failure.code === 'target-unread') tallies.verification.unread++;
  else if (failure.code !== 'group-exists') tallies.verification.missing++;
  reportGroupFailure(context, goal, failure);
}

/** A group that could not be created again stays recorded as dissolved, so the next sync does not treat it as new. */
export function restoreDissolved(context: RunContext, goal: Goal, dissolved: KnownGroup): void {
  const overrides = replaceOverrides(dissolved, () => false, [REMOVED_ON_TARGET]);
  const members = goal.members.map((member) => asDone(context, member));
  context.checkpoint.saveGroup({ ...dissolved, status: 'done', overrides }, members);
  context.checkpoint.outstanding.finish(dissolved.key);
}

/** Saves a goal for which no call is made: nothing differs, or the group is dissolved and `conflict` says so. */
export function recordUnwritten(context: RunContext, goal: Goal, conflict?: Conflict): void {
  const { checkpoint } = context;
  const { group, members, removals } = goal;
  const { overrides, lost } = settleConflicts(context, recordIdsOf(goal), group, conflict && [conflict]);
  countOutcome(context, recordIdsOf(goal), groupRow(context, goal), false, lost);
  for (const { key, values, at } of [...members, ...removals])
    countOutcome(context, { kind: 'member', group_id: group.key, user_id: key, at }, values, false, lost);
  const record = goal.keepsProfile ? { ...group, ...goal.base } : { ...asFinished(context, goal), overrides };
  checkpoint.saveGroup(
    record,
    [...members.map((member) => asDone(context, member)), ...(goal.recorded ?? [])],
    removals.map(({ key }) => key),
  );
  checkpoint.outstanding.finish(group.key);
}

function profileOutcome(context: RunContext, job: GroupJob): KnownGroup {
  const { capabilities } = context;
  const { goal, state, work } = job;
  const { remakes } = goal;
  if (goal.keepsProfile) return { ...goal.group, ...goal.base };
  const before = remakes ? { overrides: replaceOverrides(remakes, ({ accepted }) => !accepted) } : goal.group;
  const renewed: Override['field'][] = remakes ? [PRESENCE] : [PRESENCE, ...goal.fields];
  const { overrides, lost } = settleConflicts(
    context,
    recordIdsOf(goal),
    before,
    job.conflicts.get(undefined),
    renewed,
  );
  const group = { ...asFinished(context, goal), overrides, seen: seenIn(state, goal.group.seen) };
  const fixed = pick(pick(goal.group.values, goal.fields), CREATE_ONLY_FIELDS);
  const failed = fieldsOf(work.profile);
  const differences = [...unproven(work.profile, state.values), ...differencesIn(capabilities, fixed, state.values, 0)];
  if (differences.length === 0) {
    countOutcome(context, recordIdsOf(goal), lost ? groupRow(context, goal) : {}, job.sender.wroteProfile, lost);
    return group;
  }
  const reason = explain(differences, differences.map(({ field }) => job.sender.fieldReasons.get(field)).find(Boolean));
  context.tallies.verification.different++;
  reportFailure(context, recordIdsOf(goal), groupRow(context, goal), reason);
  if (failed.length === 0) return group;
  const { values, sent, unsent, unsettled } = whileEditing(capabilities, goal, state, { ...work, conflicts: [] });
  const proven = omit(group.values, failed);
  return {
    ...group,
    values: { ...proven, ...pick(values, failed) },
    sent,
    unsent,
    unsettled,
    status: 'failed',
    reason,
  };
}

/** If the source names no owner, accepts the owner that users chose, without a conflict. */
function yieldOwnership(
  { goal, state }: GroupJob,
  group: KnownGroup,
  members: KnownMember[],
  forgotten: string[],
): void {
  const { owner } = group.values;
  const hasGone = goal.removals.some(({ id, key }) => id === owner && forgotten.includes(key));
  if (!owner || state.values.owner === owner || !(hasGone || (group.ownerPicked && overrideOf(group, 'owner')))) return;
  delete group.values.owner;
  group.ownerPicked = undefined;
  group.overrides = replaceOverrides(group, ({ field }) => field === 'owner');
  const picked = members.find(({ id }) => id === owner);
  if (picked) picked.values.role = goal.members.find(({ id }) => id === owner)?.known?.values.role ?? 'member';
}

export function recordGroup(context: RunContext, job: GroupJob): void {
  const { tallies, checkpoint } = context;
  const { goal } = job;
  const members: KnownMember[] = [];
  const forgotten: string[] = [];
  const keep = (key: string, record: KnownMember | undefined): unknown =>
    record ? members.push(record) : forgotten.push(key);
  for (const member of goal.members) {
    keep(member.key, memberOutcome(context, job, member));
    // A large group would otherwise hold two records a member. Only the owner's is needed again.
    if (member.id !== goal.group.values.owner) member.known = undefined;
  }
  for (const member of goal.removals) keep(member.key, removalOutcome(context, job, member));
  const group = profileOutcome(context, job);
  yieldOwnership(job, group, members, forgotten);
  tallies.verification.checked.groups++;
  tallies.verification.checked.members += goal.members.length + goal.removals.length;
  checkpoint.saveGroup(group, members.concat(goal.recorded ?? []), forgotten);
  forgetReturned(context, goal, job.work.members);
  checkpoint.outstanding.finish(group.key);
}
