import type { Capabilities } from '../model/capabilities.js';
import type { Finding } from '../model/findings.js';
import {
  intended,
  isConfirmed,
  type KnownGroup,
  type KnownGroupWithMembers,
  type KnownMember,
  mayBePresent,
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
  /** Every record that the source names counts as written by im-migrate. */
  reclaims: boolean;
  /** Try again to dissolve the groups that were kept. */
  force: boolean;
  dryRun: boolean;
  /** How long a group must be missing before it is dissolved. */
  graceMs: number;
  /** By user: the changes made on the target to a group's records that have left the source. */
  remembered(groupKey: string): ReadonlyMap<string, Remembered>;
  /** Reports a finding once. */
  reportOnce(finding: Finding): void;
  /** Notes an open finding. It is reported once, and `status` lists it while each sync still finds it. */
  noteOpen(finding: Finding): void;
}

// A goal holds a record's base and the source's values, not the calls to make. The calls follow from those and from the
// target's state, so the same goal serves a first run, a resumed run and a retry.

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
  /** The source has not changed, but a mute has expired and the target does not end mutes by itself. */
  muteEnded?: true;
  /** They have left the source, and stay in the group. */
  leaves?: true;
  corrected?: true;
  /** Set once the target has shown whether they were an admin before we came. */
  foundAsAdmin?: boolean;
  /** They are back in the source. When they left it, they had been removed or muted on the target. */
  returns?: 'removed' | 'muted';
  /** Their account has been deleted on the target. */
  lacksAccount?: true;
  /** What the checkpoint stores in place of `values`, if those include accepted or remembered values. */
  record?: Pick<KnownMember, 'values' | 'overrides'>;
  /** Set on those who count among the source's records. */
  at?: Origin;
}

/** What a run wants for one group and its members. */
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
  /** What the checkpoint stores in place of the group's values, if those include a remembered value. */
  sourceValues?: GroupValues;
  /** The group's own values were not planned, so its unfinished profile fields stay unfinished. */
  keepsProfile?: true;
  /** For `record`: why the group is not created. */
  conflict?: Conflict;
  /** For `dissolve`: the work that is left if the group is kept. */
  ifSpared?: Goal;
  /** Set when the outcome of the group's own record is not counted yet. */
  at?: Origin;
}

/** Enough readers that some are still members, even if others have left on their own. */
export const MOST_READERS = 12;

/** A goal that changes nothing in a known group. Callers add their changes to it. */
export function goalFor(known: KnownGroupWithMembers): Goal {
  const { members, sent, unsent, confirmed, ...group } = known;
  const readers = new Set([group.seen?.owner, group.values.owner, sent?.owner, group.formerOwner]);
  for (const member of members.values()) {
    if (readers.size >= MOST_READERS) break;
    if (mayBePresent(member) && !staysAbsent(member)) readers.add(member.id);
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

/** A goal that creates a group, with all of its `unsettled` fields. */
export function creationOf(group: KnownGroup, members: GoalMember[]): Goal {
  const { values, unsettled: fields } = group;
  return {
    action: 'create',
    group,
    base: { values: {} },
    fields,
    members,
    removals: [],
    size: members.length,
    whole: true,
    readers: values.owner ? [values.owner] : [],
  };
}

export function asGoalMember(known: KnownMember, at?: Origin): GoalMember {
  return { key: known.key, id: known.id, values: intended(known), known, ours: known.ours, at };
}

/** Whether we still have to add them. If so, their absence does not mean that they left or were removed. */
export function isToBeAdded({ known, returns }: GoalMember): boolean {
  if (returns === 'removed') return false;
  // A removal that was read back as failed cannot be why they are gone.
  if (known?.status === 'removing') return known.reason === undefined;
  return known?.status !== 'done' && known?.status !== 'editing' && known?.status !== 'different';
}

/** Whether we have to add them, or have added them and not yet read that back. */
export function isNewlyAdded(member: GoalMember): boolean {
  return isToBeAdded(member) || isConfirmed(member.known, PRESENCE);
}

/** Whether we never sent a call to add them. If they are in the group, they joined on their own. */
export function isUntried({ known }: GoalMember): boolean {
  return !known || known.status === 'planned' || known.status === 'left';
}

/** The phases in which records other than groups are written, in order. */
export type WritePhase = 'beforeGroups' | 'afterGroups' | 'removals' | 'afterRemovals';

export interface GoalSink {
  addGoal(goal: Goal): void;
}
