import type { Capabilities } from '../model/capabilities.js';
import type { Finding } from '../model/findings.js';
import {
  intended,
  isConfirmed,
  type KnownGroup,
  type KnownGroupWithMembers,
  type KnownMember,
  PRESENCE,
  type Remembered,
  staysAbsent,
  type Tracked,
} from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { Field, GroupField, GroupValues, MemberValues } from '../model/records.js';
import type { Origin } from '../model/source.js';
import type { Conflict, Side } from './three-way.js';

export interface PlanContext {
  capabilities: Capabilities;
  ledger: Ledger;
  now: number;
  /** Apply changes to what exists, and look for what has left. Without it, only what is missing is added. */
  updates: boolean;
  prunesMembers: boolean;
  /** The source has a table that holds its users and nothing else. */
  hasUserTable: boolean;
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
  /** How long a group must be missing before it is dissolved. */
  graceMs: number;
  /** What people did in a group to records that the source has dropped, by user. */
  remembered(groupKey: string): ReadonlyMap<string, Remembered>;
  /** Takes a finding that a person is to be told once. */
  tell(finding: Finding): void;
  /** Takes a finding that is told once, and that `status` lists for as long as each sync makes it. */
  noteStanding(finding: Finding): void;
}

// A goal holds a record's base and the source's values, not the calls to make: those follow from both and from what
// the target holds, so the same goal serves a first run, a resumed one and a second try.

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
  /** The source had dropped them. People had removed them by then, or a moderator had muted them. */
  returns?: 'removed' | 'muted';
  /** Their account has been deleted on the target. */
  lacksAccount?: true;
  /** What the checkpoint keeps in place of `values`, where those include accepted or remembered ones. */
  record?: Pick<KnownMember, 'values' | 'overrides'>;
  /** Set on those who count among the source's records. */
  at?: Origin;
}

export interface Goal {
  /** `record` only changes the checkpoint. */
  action: 'create' | 'change' | 'dissolve' | 'record';
  /** The group as the checkpoint should hold it afterwards. */
  group: KnownGroup;
  base: Pick<Tracked<GroupValues>, 'values' | 'sent' | 'unsent' | 'confirmed'>;
  /** The profile fields that changed or are unfinished. */
  fields: GroupField[];
  /** The fields that are our defaults, not the source's values. */
  assumed?: GroupField[];
  /** The unfinished fields whose value the source no longer gives. */
  outdated?: GroupField[];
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
  /** What the checkpoint keeps in place of the group's values, where those include a remembered one. */
  sourceValues?: GroupValues;
  /** The source's values for the group were not planned, so what is unfinished of its profile stays so. */
  keepsProfile?: true;
  /** For `record`: why the group is not made. */
  conflict?: Conflict;
  /** For `dissolve`: the work that is left if the group is spared. */
  ifSpared?: Goal;
  /** Set when the group's own record is still to be accounted for. */
  at?: Origin;
}

/** Enough to outlast those who have left on their own. */
export const MOST_READERS = 12;

/** A goal that changes nothing in a known group, for others to build on. */
export function goalFor(known: KnownGroupWithMembers): Goal {
  const { members, sent, unsent, confirmed, ...group } = known;
  const readers = new Set([group.seen?.owner, group.values.owner, sent?.owner, group.formerOwner]);
  for (const member of members.values()) {
    if (readers.size >= MOST_READERS) break;
    if (member.status !== 'missing' && member.status !== 'left' && !staysAbsent(member)) readers.add(member.id);
  }
  return {
    action: 'change',
    group: { ...group, values: intended(known) },
    base: { values: group.values, sent, unsent, confirmed },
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
export function isToBeAdded({ known, returns }: GoalMember): boolean {
  if (returns === 'removed') return false;
  // A removal that was read back as failed cannot be why they are gone.
  if (known?.status === 'removing') return known.reason === undefined;
  return known?.status !== 'done' && known?.status !== 'editing' && known?.status !== 'different';
}

/** Whether they are, or are to be, in the group by an add of ours that has not been read back. */
export function isNewlyAdded(member: GoalMember): boolean {
  return isToBeAdded(member) || isConfirmed(member.known, PRESENCE);
}

/** Whether no call of ours can have added them, so that they came on their own if they are there. */
export function isUntried({ known }: GoalMember): boolean {
  return !known || known.status === 'planned' || known.status === 'left';
}

/** When the records beside groups are written, in this order. */
export type Moment = 'beforeGroups' | 'afterGroups' | 'removals' | 'afterRemovals';

export interface GoalSink {
  addGoal(goal: Goal): void;
}
