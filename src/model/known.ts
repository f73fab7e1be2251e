import type { GroupField, GroupValues, MemberValues, UserValues } from './records.js';

// What the checkpoint holds. A `key` is the source's id, an `id` the target's. This is a stored format.

export interface KnownUser {
  key: string;
  id: string;
  values: UserValues;
  /** All but `done` are intents whose outcome was not read back. `remaking`: it may exist with an older profile. */
  status: 'creating' | 'remaking' | 'updating' | 'done';
  /** This tool made the account, or last set its profile. */
  ours: boolean;
  reason?: string;
}

export interface KnownMember {
  key: string;
  id: string;
  values: MemberValues;
  /**
   * `different` and `missing` are the two ways to fail. `left` is kept only for a member who was muted, as a mute can
   * outlast leaving and rejoining.
   */
  status: 'pending' | 'done' | 'different' | 'missing' | 'removing' | 'left';
  /** This tool added the member, so it may remove them. */
  ours: boolean;
  reason?: string;
}

/** Recorded before a create call, so that its group can be recognised if the reply is lost. */
export interface CreateIntent {
  /** Epoch milliseconds. */
  at: number;
  /** The id asked for, where the caller chooses it. */
  id?: string;
  /** The owner's groups of the same name beforehand, where the server chooses it. */
  namesakes: string[];
}

export interface KnownGroup {
  key: string;
  /** Absent until the group is known to exist. */
  id?: string;
  kind: string;
  values: GroupValues;
  status: 'creating' | 'pending' | 'done' | 'failed' | 'dissolving';
  /** The fields whose recorded value has not been read back. */
  unsettled: GroupField[];
  /** False for an adopted group. */
  ours: boolean;
  intent?: CreateIntent;
  /** Its create call was sent again with an earlier one unanswered, which may yet make a second group like this. */
  repeatedCreate?: Pick<GroupValues, 'owner' | 'group_name'> & Pick<CreateIntent, 'namesakes'>;
  /** The source names no owner: `--fix owners` chose this one. */
  ownerPicked?: boolean;
  /** Who owned an adopted group before, so that a rollback can hand it back. */
  formerOwner?: string;
  /** As last read from the target. */
  seen?: { createdAt?: number; capacity?: number; owner?: string };
  reason?: string;
}

export interface KnownGroupWithMembers extends KnownGroup {
  members: Map<string, KnownMember>;
}

export interface KnownState {
  users(keys: string[]): Map<string, KnownUser>;
  userKeyOf(id: string): string | undefined;
  /** Fetches groups together, and gives them out one by one. */
  groups(keys: string[]): (key: string) => KnownGroupWithMembers | undefined;
  groupKeyOf(id: string): string | undefined;
}

/** Whether the member is, or may be, on the target. */
export function mayBePresent(member: KnownMember | undefined): member is KnownMember {
  return member !== undefined && member.status !== 'missing' && member.status !== 'left';
}

export function presentMembers({ members }: KnownGroupWithMembers): KnownMember[] {
  return [...members.values()].filter(mayBePresent);
}
