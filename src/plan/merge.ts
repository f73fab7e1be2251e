// Compares a group's goal with the target's state, and finds the writes to make and the conflicts.

import {
  confirmedValues,
  hasNoBase,
  intended,
  isConfirmed,
  KEPT_ON_TARGET,
  overrideOf,
  PRESENCE,
  REMOVED_ON_TARGET,
  unanswered,
} from '../model/known.js';
import { FOREVER, type GroupValues, type MemberValues } from '../model/records.js';
import type { GroupState } from '../model/target.js';
import { fieldsOf, omit, pick } from '../model/values.js';
import { CREATE_ONLY_FIELDS } from './differences.js';
import { type Goal, type GoalMember, isToBeAdded, isUntried } from './goal.js';
import { withBlanks } from './next-values.js';
import { type Conflict, type Merged, mergeValues, type SyncRules, undone, winnerOf } from './three-way.js';

/** What is left to write to one group. */
export interface Work {
  profile: GroupValues;
  /** Each with the values to write: all of them for someone who is to be added. */
  members: Map<GoalMember, MemberValues>;
  removals: GoalMember[];
  conflicts: { member?: GoalMember; conflict: Conflict }[];
}

/** The values of a member who was just added. `notify` is left out, as it depends on the group's type. */
export const NEW_MEMBER: Readonly<MemberValues> = { role: 'member', name_card: '', muted_until: 0, member_custom: '' };

export function profileBase({ base, group, fields }: Goal): GroupValues {
  return omit(
    withBlanks({ owner: group.formerOwner ?? '', ...base.values }, pick(group.values, fields)),
    group.unsettled,
  );
}

export function memberBase({ known, values }: GoalMember): { base: MemberValues; sent?: MemberValues } {
  if (!known) return { base: NEW_MEMBER };
  // A mute of ours may have outlasted their leaving, or may have ended with it.
  if (known.status === 'left' || (known.status === 'planned' && known.sent))
    return { base: { ...NEW_MEMBER, ...known.values }, sent: { muted_until: 0 } };
  if (hasNoBase(known)) return { base: confirmedValues(known) };
  if (known.status === 'planned') return { base: NEW_MEMBER };
  if (known.status !== 'adding' && known.status !== 'missing')
    return { base: withBlanks(known.values, values), sent: unanswered(known) };
  // Someone who is yet to be added has a base only if a mute of ours may have outlasted their leaving.
  const base = known.sent ? { ...NEW_MEMBER, ...known.values } : NEW_MEMBER;
  return { base, sent: unanswered({ ...known, sent: intended(known) }) };
}

/** Drops the writes that would change the role of the target's owner or mute them, which no call can do. */
function yieldToOwner(merged: Merged<MemberValues>, base: MemberValues, actual: MemberValues): void {
  for (const field of ['role', 'muted_until'] as const) {
    const source = merged.writes[field];
    if (source === undefined || source === 0) continue;
    delete merged.writes[field];
    merged.conflicts = merged.conflicts.filter((conflict) => conflict.field !== field);
    // A former owner who stays the owner is the group's conflict, not a second one.
    if (field === 'role' && [undefined, 'owner', source].includes(base.role)) continue;
    merged.conflicts.push({ field, base: base[field], source, target: actual[field], winner: 'target' });
  }
}

function mergeMember(
  rules: SyncRules,
  member: GoalMember,
  actual: MemberValues,
  staysOwner: boolean,
): Merged<MemberValues> {
  const { base, sent } = memberBase(member);
  const source = member.leaves ? pick(member.values, ['role']) : omit(member.values, CREATE_ONLY_FIELDS);
  // Ownership is a field of the group, and someone who has left the source is not promoted.
  if (source.role === 'owner' || (member.leaves && source.role === 'admin')) delete source.role;
  // Where mutes have no end time, only a recorded conflict distinguishes a moderator's mute from ours.
  const isModerators = !rules.capabilities.timedMutes && overrideOf(member.known, 'muted_until') !== undefined;
  if (isModerators && source.muted_until === 0 && rules.onConflict !== 'source') delete source.muted_until;
  // A former owner becomes a member without any write.
  const expected = base.role === 'owner' ? { ...sent, role: 'member' as const } : sent;
  const confirmed = member.known?.confirmed;
  const merged = mergeValues(rules, { base, source, target: actual, sent: expected, confirmed });
  if (staysOwner) yieldToOwner(merged, base, actual);
  return merged;
}

/** The conflict over a mute that was there before ours. Without end times, it would be lifted when ours ends. */
export function earlierMute(
  rules: SyncRules,
  member: GoalMember,
  actual: MemberValues | undefined,
): Conflict | undefined {
  const { muted_until: source = 0 } = member.values;
  if (rules.capabilities.timedMutes || source === 0 || source >= FOREVER || !actual?.muted_until) return undefined;
  const { base, sent } = memberBase(member);
  const mute = { field: 'muted_until', base: 0, source, target: actual.muted_until } as const;
  return base.muted_until === 0 && !sent?.muted_until ? { ...mute, winner: winnerOf(rules, mute) } : undefined;
}

/** A hand-over may remove the former owner. If our call did not make the present owner, we did not cause that. */
function leftWithoutOurHandOver(goal: Goal, member: GoalMember, { values: { owner } }: GroupState): boolean {
  const wasHandingOver = member.known?.status === 'pending' && member.id === profileBase(goal).owner;
  return wasHandingOver && owner !== unanswered(goal.base)?.owner;
}

/** For someone who should be in the group by our records, and is not. Returns whether to add them. */
function mergeAbsence(rules: SyncRules, goal: Goal, member: GoalMember, state: GroupState, work: Work): boolean {
  if (member.leaves || member.known?.leftSource || member.muteEnded || member.lacksAccount) return false;
  if (isToBeAdded(member) && !leftWithoutOurHandOver(goal, member, state)) return true;
  const isAccepted = overrideOf(member.known ?? member.record, PRESENCE)?.accepted;
  const winner = isAccepted ? 'target' : winnerOf(rules, REMOVED_ON_TARGET);
  const conflict = isConfirmed(member.known, PRESENCE) ? undone(rules, REMOVED_ON_TARGET) : REMOVED_ON_TARGET;
  work.conflicts.push({ member, conflict: { ...conflict, winner } });
  return winner === 'source';
}

function mergeProfile(rules: SyncRules, goal: Goal, state: GroupState, work: Work): void {
  const source = omit(pick(goal.group.values, goal.fields), CREATE_ONLY_FIELDS);
  // A capacity that we chose only has to be large enough.
  if (goal.assumed?.includes('max_members') && (state.values.max_members ?? 0) >= (source.max_members ?? 0))
    delete source.max_members;
  const base = profileBase(goal);
  // The last hand-over never happened, so the owner on the target is still the base.
  const stranded = overrideOf(goal.group, 'owner');
  if (stranded && stranded.base === stranded.target && stranded.target === state.values.owner)
    base.owner = state.values.owner;
  const { confirmed } = goal.base;
  const sides = { base, source, target: state.values, sent: unanswered(goal.base), confirmed, outdated: goal.outdated };
  const { writes, conflicts } = mergeValues<GroupValues>(rules, sides);
  const newOwner = writes.owner;
  const newOwnerIsOut =
    newOwner && !state.members.has(newOwner) && ![...work.members.keys()].some(({ id }) => id === newOwner);
  if (newOwnerIsOut) delete writes.owner;
  work.profile = writes;
  for (const conflict of conflicts) if (!newOwnerIsOut || conflict.field !== 'owner') work.conflicts.push({ conflict });
  if (newOwnerIsOut) {
    const three = { base: base.owner, source: newOwner, target: state.values.owner };
    work.conflicts.push({ conflict: { field: 'owner', ...three, winner: 'target' } });
  }
}

export function workFor(rules: SyncRules, goal: Goal, state: GroupState): Work {
  const { members } = goal;
  const work: Work = { profile: {}, members: new Map(), removals: [], conflicts: [] };
  for (const member of members) {
    if (!state.members.has(member.id) && mergeAbsence(rules, goal, member, state, work))
      work.members.set(member, member.values);
  }
  mergeProfile(rules, goal, state, work);
  const staysOwner = (actual: MemberValues): boolean => actual.role === 'owner' && !work.profile.owner;
  for (const member of members) {
    const actual = state.members.get(member.id);
    if (!actual) continue;
    const { writes, conflicts } = mergeMember(rules, member, actual, staysOwner(actual));
    if (fieldsOf(writes).length > 0) work.members.set(member, writes);
    for (const conflict of conflicts) work.conflicts.push({ member, conflict });
  }
  for (const member of goal.removals) {
    const actual = state.members.get(member.id);
    if (!actual || isUntried(member)) continue;
    const hasRejoined = member.known?.status === 'removing' && isConfirmed(member.known, PRESENCE);
    const conflict = hasRejoined ? undone(rules, KEPT_ON_TARGET) : undefined;
    if (staysOwner(actual)) work.conflicts.push({ member, conflict: { ...KEPT_ON_TARGET, winner: 'target' } });
    else if (conflict?.winner === 'target') work.conflicts.push({ member, conflict });
    else work.removals.push(member);
  }
  return work;
}

export function sizeOf({ profile, members, removals }: Work, state: GroupState): number {
  let size = fieldsOf(profile).length + removals.length;
  // An add counts as more work than the edits that are left after it.
  for (const [{ id }, values] of members) size += fieldsOf(values).length + Number(!state.members.has(id));
  return size;
}
