// What to ask the target about a group, and how many groups to ask about at once.

import type { Capabilities } from '../model/capabilities.js';
import type { KnownGroup } from '../model/known.js';
import type { Field } from '../model/records.js';
import type { GroupQuery, GroupState, Membership } from '../model/target.js';
import { pick, type Values } from '../model/values.js';
import type { Goal, GoalMember } from './goal.js';

/** Asks for a member's mute, which is remembered after they are removed. */
function withMute({ id }: GoalMember): Membership {
  return { id, values: { muted_until: 0 } };
}

/** The query for everything that a goal touches, as used by its read-back. */
export function queryFor(goal: Goal, id: string, largestListed: number): GroupQuery {
  const { group, size, readers, fields, members, removals } = goal;
  const newOwner =
    fields.includes('owner') && !members.some(({ id }) => id === group.values.owner) && group.values.owner;
  const others = [...removals.map(withMute), ...(newOwner ? [{ id: newOwner, values: {} }] : [])];
  return {
    id,
    kind: group.kind,
    size,
    readers,
    values: pick(group.values, fields),
    members: goal.action === 'dissolve' ? [] : others.length === 0 ? members : [...members, ...others],
    whole: goal.whole && size <= largestListed,
    made: goal.action === 'create' ? undefined : group.seen,
  };
}

/** For the read before the writes. It always asks for the profile, which shows whether the group is still ours. */
export function preReadQuery(goal: Goal, largestListed: number): GroupQuery {
  const query = queryFor({ ...goal, whole: true }, goal.group.id ?? '', largestListed);
  return { ...query, values: { owner: '', ...query.values } };
}

export function identityQuery(
  id: string,
  { kind, values }: Pick<KnownGroup, 'kind' | 'values'>,
  size: number,
): GroupQuery {
  const readers = values.owner ? [values.owner] : [];
  const identity = pick(values, ['group_name', 'owner', 'created_at']);
  return { id, kind, size, readers, values: identity, members: [], whole: true };
}

export function everyoneQuery(goal: Goal): GroupQuery {
  return queryFor(goal, goal.group.id ?? '', Infinity);
}

/** For the read before a group is dissolved, which shows what users have changed in it. */
export function preDissolveQuery(goal: Goal): GroupQuery {
  const values = { mute_all: 'none', join_policy: 'closed', invite_policy: 'none', invitee_consent: 'needed' } as const;
  return { ...everyoneQuery(goal), values, members: goal.removals.map(withMute) };
}

/** Asks only whether a dissolved group is still there. */
export function absenceQuery(goal: Goal, owner: string | undefined): GroupQuery {
  return { ...queryFor(goal, goal.group.id ?? '', 0), readers: owner ? [owner] : [], whole: false, expectedGone: true };
}

/** Whether another group has reused our group's id, as anyone can where callers choose ids. Type and date show it. */
export function isAnotherGroup({ made, kind }: GroupQuery, state: GroupState): boolean {
  const created = state.values.created_at;
  if (!made || created === undefined) return false;
  const datedAlike = made.createdAt ? created === made.createdAt : created <= (made.createdBy ?? Infinity);
  return !datedAlike || state.kind !== kind;
}

const BYTES_PER_RECORD = 156;

function bytesOf(values: Values): number {
  let bytes = BYTES_PER_RECORD;
  for (const field in values) {
    const value = values[field as Field];
    if (typeof value === 'string' && field !== 'role') bytes += Buffer.byteLength(value);
  }
  return bytes;
}

/** Collects groups into reads that stay within the target's limits on groups and bytes per call. */
export class ReadPack<T> {
  private items: T[] = [];
  private bytes = 0;

  constructor(private readonly limits: Capabilities['readPack']) {}

  /** Returns a pack that is ready to be read, or an empty one. */
  add(item: T, query: GroupQuery): T[] {
    const listed = query.whole ? query.members : [];
    const named = listed.reduce((sum, member) => sum + bytesOf(member.values), 0);
    // A whole list also holds those whom the query does not name.
    const others = query.whole ? Math.max(0, query.size - listed.length) * BYTES_PER_RECORD : 0;
    const bytes = bytesOf(query.values) + named + others;
    const overflow = this.bytes + bytes > this.limits.bytes ? this.take() : [];
    this.items.push(item);
    this.bytes += bytes;
    return overflow.length === 0 && this.items.length >= this.limits.groups ? this.take() : overflow;
  }

  take(): T[] {
    this.bytes = 0;
    return this.items.splice(0);
  }
}
