import type { Capabilities } from '../model/capabilities.js';
import {
  intended,
  type KnownGroup,
  type KnownGroupWithMembers,
  type KnownMember,
  type KnownUser,
  staysAbsent,
  type Tracked,
} from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { Field, GroupField, GroupValues, MemberValues, UserValues } from '../model/records.js';
import type { Origin } from '../model/source.js';
import type { Side } from './three-way.js';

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
  /** The files that hold corrected rejections. */
  corrections: ReadonlySet<string>;
  onConflict?: Side;
  /** Whatever the source names counts as written by this tool. */
  reclaims: boolean;
  /** Try again to dissolve the groups that were spared. */
  force: boolean;
  dryRun: boolean;
}

// A goal holds a record's base and the source's values, not the calls to make: those follow from both and from what
// the target holds, so the same goal serves a first run, a resumed one and a second try.

export interface UserGoal {
  /** `record` only changes the checkpoint. */
  action: 'create' | 'update' | 'record';
  key: string;
  id: string;
  values: UserValues;
  known?: KnownUser;
  inGroups?: boolean;
  at: Origin;
}

export interface GoalMember {
  key: string;
  id: string;
  /** The source's values, which are the next base. */
  values: MemberValues;
  /** Absent for someone whom no run has tried to add. If they are in the group, they joined on their own. */
  known?: KnownMember;
  ours: boolean;
  /** The source has no role for them. */
  roleAssumed?: true;
  /** Nothing changed in the source: a mute has run out on a target that does not end it by itself. */
  muteEnded?: true;
  /** They have left the source, and stay in the group. */
  leaves?: true;
  corrected?: true;
  /** Set once the target has shown whether their admin role is our doing. */
  foundAsAdmin?: boolean;
  /** What the checkpoint keeps in place of `values`, where those include accepted ones. */
  record?: Pick<KnownMember, 'values' | 'overrides'>;
  /** Set on those who count among the source's records. */
  at?: Origin;
}

export interface Goal {
  /** `record` only changes the checkpoint. */
  action: 'create' | 'change' | 'dissolve' | 'record';
  /** The group as the checkpoint should hold it afterwards. */
  group: KnownGroup;
  base: Pick<Tracked<GroupValues>, 'values' | 'sent'>;
  /** The profile fields that changed or are unfinished. */
  fields: GroupField[];
  /** The fields that are our defaults, not the source's values. */
  assumed?: GroupField[];
  members: GoalMember[];
  /** For `dissolve`, everyone whom the checkpoint has in the group. */
  removals: GoalMember[];
  /** Members whose record changes although nothing is to be written. */
  recorded?: KnownMember[];
  size: number;
  /** Read the whole group back, not only `members`. */
  whole: boolean;
  readers: string[];
  /** The dissolved group that this one replaces. Its base stays. */
  remakes?: KnownGroup;
  /** Set when the group's own record is still to be accounted for. */
  at?: Origin;
}

/** Enough to outlast those who have left on their own. */
export const MOST_READERS = 12;

/** A goal that changes nothing in a known group, for others to build on. */
export function goalFor(known: KnownGroupWithMembers): Goal {
  const { members, sent, ...group } = known;
  const readers = new Set([group.seen?.owner, group.values.owner, sent?.owner, group.formerOwner]);
  for (const member of members.values()) {
    if (readers.size >= MOST_READERS) break;
    if (member.status !== 'missing' && member.status !== 'left' && !staysAbsent(member)) readers.add(member.id);
  }
  return {
    action: 'change',
    group: { ...group, values: intended(known) },
    base: { values: group.values, sent },
    fields: [],
    members: [],
    removals: [],
    size: members.size,
    whole: false,
    readers: [...readers].filter((id) => id !== undefined),
  };
}

export function asGoalMember(known: KnownMember, at?: Origin): GoalMember {
  return { key: known.key, id: known.id, values: intended(known), known, ours: known.ours, at };
}

/** Whether it is still our work to bring them in, so that their absence is nobody's act. */
export function isToBeAdded({ known }: GoalMember): boolean {
  // A removal that was read back as failed cannot be why they are gone.
  if (known?.status === 'removing') return known.reason === undefined;
  return known?.status !== 'done' && known?.status !== 'editing' && known?.status !== 'different';
}

export interface GoalSink {
  addUser(goal: UserGoal): void;
  addGoal(goal: Goal): void;
}

export function hasProfile({ values }: Pick<UserGoal, 'values'>): boolean {
  return Object.keys(values).length > 0;
}
