import { say } from '../lang/say.js';
import {
  intended,
  type KnownGroupWithMembers,
  type KnownMember,
  presentMembers,
  staysAbsent,
  staysPresent,
} from '../model/known.js';
import { type Ledger, SILENT_LEDGER } from '../model/ledger.js';
import type { Origin } from '../model/source.js';
import { asGoalMember, type Goal, goalFor, isUntried, type PlanContext } from './goal.js';
import { recordOnly } from './members.js';
import { changeAt, findingAt } from './next-values.js';
import { groupStays, keepsAccess, ownerStays, type PostponeReason, removalPostponed } from './open-findings.js';

/** Plans for a member who left the source and whom we did not add. They stay, but lose the role that we gave them. */
function planStranger({ ledger, prunesMembers }: PlanContext, goal: Goal, member: KnownMember, at?: Origin): void {
  const { key: group_id, values: profile } = goal.group;
  const values = intended(member);
  const ids = { kind: 'member', group_id, user_id: member.key, at } as const;
  ledger.finding(findingAt(ids, keepsAccess(group_id, member.key)));
  const losesAdmin = prunesMembers && values.role === 'admin' && !member.foundAsAdmin;
  const demoted = losesAdmin || (values.role === 'owner' && member.id !== profile.owner);
  if (losesAdmin) ledger.change(changeAt(ids, 'role', 'admin', 'member'));
  if (demoted) goal.members.push({ ...asGoalMember(member), leaves: true, values: { ...values, role: 'member' } });
  else if (!member.leftSource || member.status !== 'done') goal.members.push({ ...asGoalMember(member), leaves: true });
}

/** Plans for the known members whom the source does not list. Only `leavers` are known to have left it. */
export function planUnlisted(
  context: PlanContext,
  goal: Goal,
  at: Origin | undefined,
  unlisted: KnownMember[],
  leavers: ReadonlySet<KnownMember>,
): void {
  const { ledger, prunesMembers, dryRun } = context;
  const { key: group_id } = goal.group;
  const settled: KnownMember[] = [];
  for (const member of unlisted) {
    const hasLeft = leavers.has(member);
    const isOwner = member.id === goal.group.values.owner;
    const record = { kind: 'member', group_id, user_id: member.key } as const;
    if (hasLeft && !member.ours) planStranger(context, goal, member, at);
    else if (hasLeft && prunesMembers) {
      const isSettled = staysPresent(member);
      ledger.change({ action: isOwner || isSettled ? 'keep' : 'remove', ...record });
      // A real run asks the target, where they may have handed the group over.
      if (isOwner && dryRun) ledger.finding(findingAt({ ...record, at }, ownerStays(goal.group, member.key)));
      if (isSettled) settled.push(member);
      else goal.removals.push(asGoalMember(member));
    } else {
      if (hasLeft) ledger.change({ action: 'keep', ...record });
      if (hasLeft && isOwner) ledger.finding(findingAt({ ...record, at }, ownerStays(goal.group, member.key)));
      const values = intended(member);
      if (values.role === 'owner' && !isOwner) {
        const leaves = hasLeft || undefined;
        goal.members.push({ ...asGoalMember(member), leaves, values: { ...values, role: 'member' } });
      } else if (hasLeft && !member.leftSource) recordOnly(goal, { ...member, leftSource: true });
    }
  }
  // Members who were kept as the owner may have handed over since. Check that only if there is other work.
  if (goal.fields.length + goal.members.length + goal.removals.length > 0)
    goal.removals.push(...settled.map((member) => asGoalMember(member)));
}

export function dissolution(known: KnownGroupWithMembers, at?: Origin): Goal {
  const removals = presentMembers(known).map((member) => asGoalMember(member, at));
  return { ...goalFor(known), action: 'dissolve', removals, whole: true, at };
}

function dissolve(ledger: Ledger, known: KnownGroupWithMembers, at?: Origin): Goal {
  const goal = dissolution(known, at);
  ledger.change({ action: 'remove', kind: 'group', group_id: known.key, members: goal.removals.length });
  return goal;
}

/** Reports the members whom `--prune` would remove if their absence from the source were certain. */
export function notePostponed(
  context: PlanContext,
  group: KnownGroupWithMembers,
  members: KnownMember[],
  why: PostponeReason,
): void {
  if (!context.prunesMembers || staysAbsent(group)) return;
  for (const member of members) {
    const isDealtWith = staysAbsent(member) || staysPresent(member) || (member.leftSource && !member.ours);
    if (!isDealtWith && member.status !== 'planned') context.noteOpen(removalPostponed(group.key, member.key, why));
  }
}

/** A goal that only removes these members and changes nothing else, if one is needed. */
export function planLeavers(
  context: PlanContext,
  known: KnownGroupWithMembers,
  leavers: KnownMember[],
): Goal | undefined {
  if (leavers.length === 0 || staysAbsent(known)) return undefined;
  const goal = { ...goalFor(known), keepsProfile: true as const };
  planUnlisted(context, goal, undefined, leavers, new Set(leavers));
  if (goal.members.length + goal.removals.length > 0) return goal;
  return goal.recorded && { ...goal, action: 'record' };
}

/** A goal that saves a group's record, and does nothing else. */
export function recordOf(known: KnownGroupWithMembers): Goal {
  return { ...goalFor(known), action: 'record', keepsProfile: true };
}

/**
 * Plans for a group that has left the source. `isMarked`: the source says that it is dissolved. Otherwise the source
 * may only be an old copy. `gone` are its deleted or departed members, who are removed even if the group stays.
 */
export function planAbsentGroup(
  context: PlanContext,
  known: KnownGroupWithMembers,
  isMarked: boolean,
  gone: KnownMember[],
): Goal | undefined {
  const { ledger, prunesGroups, force, graceMs } = context;
  const now = Date.now();
  const missingSince = known.missingSince ?? now;
  const isDue = known.ours && prunesGroups && (force || !staysPresent(known));
  const waits = isDue && !isMarked && now < missingSince + graceMs;
  const graceEnds = waits ? missingSince + graceMs : undefined;
  const left = { ...known, leftSource: true, missingSince, graceEnds } as const;
  if (isDue && !waits) {
    const ifSpared = force ? undefined : planLeavers({ ...context, ledger: SILENT_LEDGER }, left, gone);
    return { ...dissolve(ledger, left), ifSpared: ifSpared?.action === 'change' ? ifSpared : undefined };
  }
  if (known.ours) {
    const members = presentMembers(known).length - gone.length;
    ledger.change({ action: 'keep', kind: 'group', group_id: known.key, members });
  } else {
    const message = say('plan.left.adopted', { group: known.key });
    ledger.finding({ code: 'not-ours', severity: 'warning', message, group_id: known.key });
  }
  const isNew = !known.leftSource || (waits && !known.graceEnds);
  if (isNew && !staysAbsent(known)) context.reportOnce(groupStays(left));
  const isRecorded = known.missingSince !== undefined && known.graceEnds === graceEnds;
  return planLeavers(context, left, gone) ?? (isRecorded ? undefined : recordOf(left));
}

/** Undoes the writes to one group. Ours is dissolved. An adopted one loses our members and is handed back. */
export function planRollback(ledger: Ledger, known: KnownGroupWithMembers, at: Origin): Goal | undefined {
  if (known.ours) return dissolve(ledger, known, at);

  const members = presentMembers(known);
  const goal = goalFor(known);
  goal.removals = members.filter((member) => member.ours).map((member) => asGoalMember(member, at));
  for (const { key } of goal.removals)
    ledger.change({ action: 'remove', kind: 'member', group_id: known.key, user_id: key });
  ledger.tally('member', 'already', members.length - goal.removals.length);
  const { formerOwner: to, values } = goal.group;
  if (to && (to !== values.owner || known.sent?.owner || known.unsettled.includes('owner'))) {
    ledger.change({ action: 'change', kind: 'group', group_id: known.key, field: 'owner', from: values.owner, to });
    return { ...goal, group: { ...goal.group, values: { ...values, owner: to } }, fields: ['owner'], at };
  }
  ledger.tally('group', 'already', 1);
  return goal.removals.length > 0 ? goal : undefined;
}

/** The members of a group whom im-migrate did not add. */
export function strangersIn(goal: Goal, memberIds: Iterable<string>): string[] {
  const ours = new Set(goal.removals.filter((member) => member.ours && !isUntried(member)).map((member) => member.id));
  return [...memberIds].filter((id) => !ours.has(id));
}
