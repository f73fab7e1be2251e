import type { GroupState } from '../model/target.js';
import type { Goal } from './goal.js';

// Where the server assigns group ids, a group is recognised by its owner, its name and its members.

export interface Overlap {
  /** Members besides the owner: in both, on the target alone, and wanted but not there. */
  shared: number;
  strangers: number;
  absent: number;
}

export function overlapOf(wantedIds: string[], owner: string | undefined, state: GroupState): Overlap {
  const others = wantedIds.filter((id) => id !== owner);
  const shared = others.filter((id) => state.members.has(id)).length;
  const present = state.members.size - Number(state.members.has(owner ?? ''));
  return { shared, strangers: present - shared, absent: others.length - shared };
}

/** From 0 to 1, which is the very same members. */
export function likeness(goal: Goal, state: GroupState): number {
  const { shared, strangers, absent } = overlapOf(
    goal.members.map(({ id }) => id),
    goal.group.values.owner,
    state,
  );
  return strangers + absent === 0 ? 1 : shared / (shared + strangers + absent);
}

/**
 * Pairs wanted groups with existing ones of the same owner and name, likeliest first. A pair needs members in common,
 * unless the existing group has only its owner or there is no other choice.
 */
export function pairUp(goals: Goal[], states: GroupState[]): Map<Goal, GroupState> {
  const candidates = goals
    .flatMap((goal) => states.map((state) => ({ goal, state, score: likeness(goal, state) })))
    .filter(({ state, score }) => score > 0 || state.members.size <= 1 || goals.length + states.length === 2)
    .sort((a, b) => b.score - a.score);
  const pairs = new Map<Goal, GroupState>();
  const taken = new Set<GroupState>();
  for (const { goal, state } of candidates) {
    if (pairs.has(goal) || taken.has(state)) continue;
    pairs.set(goal, state);
    taken.add(state);
  }
  return pairs;
}
