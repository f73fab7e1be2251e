// What people did outlives the source's record of it, as a source can go back in time.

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
import { holds, normal } from '../../plan/differences.js';
import { type Goal, type GoalMember, isToBeAdded } from '../../plan/goal.js';
import { memberBase, type Work } from '../../plan/merge.js';
import { policiesOf } from '../../plan/returns.js';
import type { MemoryEntry } from '../../state/checkpoint/memory.js';
import type { RunContext } from '../context.js';

function asRemoved(record: KnownMember | KnownGroup | undefined): Remembered {
  const told = staysAbsent(record) ? overrideOf(record, PRESENCE) : undefined;
  return { removed: true, overrides: told && [told], notOurs: record?.ours === false || undefined };
}

/** Whether a member has a mute that we did not write. */
function hasModeratorsMute(capabilities: Capabilities, member: GoalMember, { muted_until }: MemberValues): boolean {
  if (normal(capabilities, 'muted_until', muted_until, nowSeconds()) === 0) return false;
  const { base, sent } = memberBase(member);
  const isOurs = (until = 0): boolean => holds(capabilities, 'muted_until', until, muted_until, nowSeconds());
  return (
    overrideOf(member.known, 'muted_until') !== undefined || !(isOurs(base.muted_until) || isOurs(sent?.muted_until))
  );
}

function entriesFor({ capabilities, checkpoint }: RunContext, goal: Goal, state: GroupState): MemoryEntry[] {
  // Someone whom we did not add stays. If they are out when the source lists them again, people have removed them.
  const strangers = goal.members.filter(({ leaves, known }) => leaves && !known?.leftSource);
  const earlier = goal.removals.length > 0 ? checkpoint.memory.ofGroup(goal.group.key) : undefined;
  return [
    ...strangers.map(({ key, known }): MemoryEntry => [key, asRemoved(known)]),
    ...goal.removals.flatMap((member): MemoryEntry[] => {
      const { key, id, known } = member;
      const actual = state.members.get(id);
      if (!actual) return isToBeAdded(member) ? [] : [[key, asRemoved(known)]];
      const before = earlier?.get(key);
      // A remembered mute that is still being put back may be missing, or pass for ours.
      if (before?.muted_until && (known?.status !== 'done' || known.values.role === 'owner')) return [];
      if (hasModeratorsMute(capabilities, member, actual)) return [[key, { muted_until: actual.muted_until }]];
      return before ? [[key, null]] : [];
    }),
  ];
}

/** Before the members who have left the source are removed. */
export function rememberLeavers(context: RunContext, goal: Goal, state: GroupState): void {
  context.checkpoint.memory.remember(goal.group.key, entriesFor(context, goal, state));
}

/** Before a hand-over, which an old source may ask for and the next run take back. */
export function rememberHeir(
  { capabilities, checkpoint }: RunContext,
  goal: Goal,
  state: GroupState,
  work: Work,
): void {
  const { owner } = work.profile;
  const heir = owner && capabilities.transferMayUnmute && goal.members.find(({ id }) => id === owner);
  const actual = heir && state.members.get(heir.id);
  if (actual && hasModeratorsMute(capabilities, heir, actual))
    checkpoint.memory.remember(goal.group.key, [[heir.key, { muted_until: actual.muted_until, asHeir: true }]]);
}

/** Before a group that has left the source is dissolved. With no `state`, people have dissolved it already. */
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

/** Once the members who came back have a record again, nothing more needs to be remembered of them. */
export function forgetReturned(
  { checkpoint }: RunContext,
  { group, members }: Goal,
  failed: ReadonlyMap<GoalMember, unknown>,
): void {
  const returned = members.filter((member) => member.returns && !failed.has(member));
  checkpoint.memory.remember(
    group.key,
    returned.map(({ key }) => [key, null]),
  );
}
