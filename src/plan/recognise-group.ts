// Where the server assigns group ids, a group is recognised by its people, its name and its owner.

import type { GroupState } from '../model/target.js';
import type { Goal } from './goal.js';

/** A copy has over half of a group's members, so it almost certainly has the owner or one of this many others. */
const MOST_MEMBERS_ASKED = 5;
/** Below this share, a large group that contains a small one is more likely a group for everybody than a copy. */
export const LEAST_SHARE = 0.4;

/** The accounts whose groups to list. `fresh` are the accounts that are too new to be in any group. */
export function peopleToAsk({ group: { values }, members }: Goal, fresh: ReadonlySet<string>): string[] {
  const others = members.filter(({ id }) => id !== values.owner && !fresh.has(id));
  const asked = Math.min(others.length, MOST_MEMBERS_ASKED);
  const spread = Array.from({ length: asked }, (_, index) => others[Math.floor((index * others.length) / asked)]?.id);
  return [values.owner, ...spread].filter((id) => id !== undefined);
}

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

export interface Resemblance {
  /** It has mostly the same members, so it is probably an earlier import of the group. */
  isCopy: boolean;
  hasSameNameAndOwner: boolean;
  sharesPeople: boolean;
  /** Higher means a more likely match. */
  score: number;
}

/**
 * Compares a wanted group with one on the target. A copy has over half of the members of both together, or two in five
 * if it has all of the source's. With the same name, it only needs over half of the source's members.
 */
export function resemblance({ group, members }: Goal, state: GroupState): Resemblance {
  const { owner = '', group_name } = group.values;
  const ids = members.map(({ id }) => id);
  const { shared, strangers, absent } = overlapOf(ids, owner, state);
  const inBoth = shared + Number(state.members.has(owner));
  const share = inBoth / (shared + strangers + absent + 1);
  const hasAll = inBoth === ids.length && inBoth > 2;
  const [sameName, sameOwner] = [state.values.group_name === group_name, state.values.owner === owner];
  return {
    isCopy: sameName ? shared > absent || share === 1 : (inBoth > 1 && share > 0.5) || (hasAll && share > LEAST_SHARE),
    hasSameNameAndOwner: sameName && sameOwner,
    sharesPeople: shared > 0,
    score: share + Number(sameName) / 2 + Number(sameOwner) / 4,
  };
}

/**
 * Returns members of whom any copy with another name and at least `size` members must have one. It picks those in the
 * fewest groups, as someone who is in every group does not narrow the search.
 */
export function peopleInAnyCopy({ group, members }: Goal, size: number, countGroups: (id: string) => number): string[] {
  const others = members.flatMap(({ id }) => (id === group.values.owner ? [] : { id, groups: countGroups(id) }));
  const forHalf = Math.max(Math.ceil(others.length / 2), Math.floor((others.length + 1 + size) / 3));
  const leastShared = Math.min(forHalf, members.length - 1);
  others.sort((a, b) => a.groups - b.groups);
  return others.slice(0, others.length - leastShared + 1).map(({ id }) => id);
}

export interface Candidate extends Resemblance {
  key: string;
  state: GroupState;
}

/**
 * Pairs wanted groups with existing ones, best match first. A group with the same name and owner that is not a copy
 * needs shared members, unless it has only its owner or there is no other choice.
 */
export function pairUp(candidates: Candidate[]): Map<string, GroupState> {
  const uses = new Map<string | GroupState, number>();
  for (const end of candidates.flatMap(({ key, state }) => [key, state])) uses.set(end, (uses.get(end) ?? 0) + 1);
  const fits = ({ key, state, isCopy, sharesPeople }: Candidate): boolean =>
    isCopy || sharesPeople || state.members.size <= 1 || (uses.get(key) === 1 && uses.get(state) === 1);
  const pairs = new Map<string, GroupState>();
  const taken = new Set<string>();
  for (const { key, state } of candidates.filter(fits).sort((a, b) => b.score - a.score)) {
    if (pairs.has(key) || taken.has(state.id)) continue;
    pairs.set(key, state);
    taken.add(state.id);
  }
  return pairs;
}

/** Whether the group found under our group's id is ours, and not another one that reuses the id. */
export function isSameGroup({ group, members }: Goal, state: GroupState): boolean {
  const shared = members.filter(({ id }) => state.members.has(id)).length;
  const hasNoStrangers = shared === state.members.size;
  if (state.values.group_name === group.values.group_name) return shared > 0 || hasNoStrangers;
  return shared * 2 > members.length || (shared > 0 && hasNoStrangers && state.values.owner === group.values.owner);
}
