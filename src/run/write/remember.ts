// Remembers changes by users after a record has left the source, as an older copy of the source may list it again.

import type { Capabilities } from '../../model/capabilities.js';
import {
  type KnownGroup,
  type KnownMember,
  overrideOf,
  PRESENCE,
  type Remembered,
  staysAbsent,
  WHOLE_GROUP,
} from '../../model/known.js';
import { POLICY_FIELDS } from '../../model/policies.js';
import type { MemberValues } from '../../model/records.js';
import type { GroupState } from '../../model/target.js';
import { nowSeconds, pick } from '../../model/values.js';
import { matchesTarget, normalize } from '../../plan/differences.js';
import { type Goal, type GoalMember, isToBeAdded } from '../../plan/goal.js';
import { memberBase, type Work } from '../../plan/merge.js';
import { policiesOf } from '../../plan/returns.js';
import type { MemoryEntry } from '../../state/checkpoint/memory.js';
import type { RunContext } from '../context.js';

function asRemoved(record: KnownMember | KnownGroup | undefined): Remembered {
  const override = staysAbsent(record) ? overrideOf(record, PRESENCE) : undefined;
  return { removed: true, overrides: override && [override], notOurs: record?.ours === false || undefined };
}

/** Whether a member has a mute that we did not write. */
function hasModeratorsMute(capabilities: Capabilities, member: GoalMember, { muted_until }: MemberValues): boolean {
  if (normalize(capabilities, 'muted_until', muted_until, nowSeconds()) === 0) return false;
  const { base, sent } = memberBase(member);
  const isOurs = (until = 0): boolean => matchesTarget(capabilities, 'muted_until', until, muted_until, nowSeconds());
  return (
    overrideOf(member.known, 'muted_until') !== undefined || !(isOurs(base.muted_until) || isOurs(sent?.muted_until))
  );
}

function entriesFor({ capabilities, checkpoint }: RunContext, goal: Goal, state: GroupState): MemoryEntry[] {
  // A member whom we did not add stays. If they are gone when the source lists them again, users removed them.
  const strangers = goal.members.filter(({ leaves, known }) => leaves && !known?.leftSource);
  const earlier = goal.removals.length > 0 ? checkpoint.memory.ofGroup(goal.group.key) : undefined;
  return [
    ...strangers.map(({ key, known }): MemoryEntry => [key, asRemoved(known)]),
    ...goal.removals.flatMap((member): MemoryEntry[] => {
      const { key, id, known } = member;
      const actual = state.members.get(id);
      if (!actual) return isToBeAdded(member) ? [] : [[key, asRemoved(known)]];
      const before = earlier?.get(key);
      // A remembered mute that is still being restored may be missing, or be mistaken for ours.
      if (before?.muted_until && (known?.status !== 'done' || known.values.role === 'owner')) return [];
      if (hasModeratorsMute(capabilities, member, actual)) return [[key, { muted_until: actual.muted_until }]];
      return before ? [[key, null]] : [];
    }),
  ];
}

/** Called before the members who have left the source are removed. */
export function rememberLeavers(context: RunContext, goal: Goal, state: GroupState): void {
  context.checkpoint.memory.remember(goal.group.key, entriesFor(context, goal, state));
}

/** Remembers the new owner's mute before a transfer, which an old source may ask for and the next run may undo. */
export function rememberNewOwner(
  { capabilities, checkpoint }: RunContext,
  goal: Goal,
  state: GroupState,
  work: Work,
): void {
  const { owner } = work.profile;
  const newOwner = owner && capabilities.transferMayUnmute && goal.members.find(({ id }) => id === owner);
  const actual = newOwner && state.members.get(newOwner.id);
  if (actual && hasModeratorsMute(capabilities, newOwner, actual))
    checkpoint.memory.remember(goal.group.key, [[newOwner.key, { muted_until: actual.muted_until, asHeir: true }]]);
}

/** Called before a group that has left the source is dissolved. Without `state`, users have dissolved it already. */
export function rememberGroup(context: RunContext, goal: Goal, state: GroupState | undefined): void {
  const { key, id, values } = goal.group;
  const shown = state?.values.mute_all ?? 'none';
  const mute_all = shown === 'none' || shown === values.mute_all ? undefined : shown;
  const given = policiesOf(context.capabilities, goal.group);
  const changed = POLICY_FIELDS.filter((field) => state?.values[field] !== given[field]);
  const group: MemoryEntry = [
    WHOLE_GROUP,
    { id, given, ...(state ? { mute_all, ...pick(state.values, changed) } : asRemoved(goal.group)) },
  ];
  context.checkpoint.memory.remember(key, [group, ...(state ? entriesFor(context, goal, state) : [])]);
}

/** Forgets what was remembered about the members who came back, once they have a record again. */
export function forgetReturned(
  { checkpoint }: RunContext,
  { group, members }: Goal,
  failed: ReadonlyMap<GoalMember, unknown>,
): void {
  const returned = members.filter((member) => member.returns && !failed.has(member));
  const entries = returned.map(({ key }): MemoryEntry => [key, null]);
  checkpoint.memory.remember(group.key, entries);
}
