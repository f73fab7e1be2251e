import type { Capabilities } from '../model/capabilities.js';
import type { KnownGroup, KnownGroupWithMembers, KnownMember } from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { Field, GroupField, GroupValues, MemberValues, UserValues } from '../model/records.js';
import type { Origin } from '../model/source.js';

export interface PlanContext {
  capabilities: Capabilities;
  ledger: Ledger;
  now: number;
  /** Apply changes to what exists, and look for what has left. Without it, only what is missing is added. */
  updates: boolean;
  prunesMembers: boolean;
  prunesGroups: boolean;
  /** The fields that the source can state. Any other keeps its value on the target. */
  stated: ReadonlySet<Field>;
}

// A goal says how a record should end, not which calls to make: those follow from the goal and from what the target
// holds, so the same goal serves a first run, a resumed one and a second try.

export interface UserGoal {
  action: 'create' | 'update';
  key: string;
  id: string;
  values: UserValues;
  /** An earlier run may have made the account, with a profile that has changed since. */
  outdated?: boolean;
  inGroups?: boolean;
  at: Origin;
}

export interface GoalMember {
  key: string;
  id: string;
  values: MemberValues;
  /** What the target is known to hold. Absent for someone who is not, or may not be, a member. */
  from?: MemberValues;
  ours: boolean;
  /** No run has tried to add them, so if they are in the group they joined on their own. */
  isNew?: true;
  /** Set on those who count among the source's records. */
  at?: Origin;
}

export interface Goal {
  action: 'create' | 'change' | 'dissolve';
  /** The group as the checkpoint should hold it afterwards. */
  group: KnownGroup;
  /** The profile values that the target is known to hold. */
  from: GroupValues;
  /** The profile fields to write and read back. */
  fields: GroupField[];
  /** For a new group, the fields that are our defaults, which adoption leaves as they are. */
  assumed?: GroupField[];
  members: GoalMember[];
  /** For `dissolve`, everyone whom the checkpoint has in the group. */
  removals: GoalMember[];
  size: number;
  /** Read the whole group back, not only `members`. */
  whole: boolean;
  /** What the target holds is uncertain, so it is read before anything is written. */
  lookFirst: boolean;
  readers: string[];
  /** Set when the group's own record is still to be accounted for. */
  at?: Origin;
}

const MOST_READERS = 4;

/** A goal that changes nothing in a known group, for others to build on. */
export function goalFor(known: KnownGroupWithMembers): Goal {
  const { members, ...group } = known;
  const readers = new Set([group.seen?.owner, group.values.owner, group.formerOwner].filter((id) => id !== undefined));
  for (const member of members.values()) {
    if (readers.size >= MOST_READERS) break;
    if (member.status === 'done') readers.add(member.id);
  }
  const from = { ...group.values };
  for (const field of group.unsettled) delete from[field];
  return {
    action: 'change',
    group,
    from,
    fields: [],
    members: [],
    removals: [],
    size: members.size,
    whole: false,
    lookFirst: true,
    readers: [...readers],
  };
}

export function asGoalMember({ key, id, values, ours }: KnownMember, at?: Origin): GoalMember {
  return { key, id, values, from: values, ours, at };
}

export interface GoalSink {
  addUser(goal: UserGoal): void;
  addGoal(goal: Goal): void;
}

export function hasProfile({ values }: UserGoal): boolean {
  return Object.keys(values).length > 0;
}
