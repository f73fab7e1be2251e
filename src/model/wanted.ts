import type { Policies } from './policies.js';
import type { ContactKind, ContactValues, GroupField, GroupValues, MemberValues, UserValues } from './records.js';
import type { Origin } from './source.js';

// The checked source, with ids and values as the target would store them. Blank values are left out.

export interface WantedUser {
  key: string;
  id: string;
  values: UserValues;
  /** The source's id, where it differs by case from the `key` that the checkpoint has. */
  spelling?: string;
  inGroups: boolean;
  /** They have a row of their own, and are not only named as a member. */
  hasRow: boolean;
  at: Origin;
}

export interface WantedMember {
  key: string;
  id: string;
  values: MemberValues;
  at: Origin;
  /** The source states no role, so one that the member already has stays. */
  roleAssumed?: true;
}

/**
 * What the source says about a user in a group. `listed`: they have a row, valid or not. `gone`: they are marked as
 * gone or deleted. Anyone else is `missing` from a complete list, or `doubtful` if the list may be incomplete.
 */
export type Presence = 'listed' | 'gone' | 'missing' | 'doubtful';
export type PresenceOf = (userKey: string) => Presence;

export function hasLeft(presence: Presence): boolean {
  return presence === 'gone' || presence === 'missing';
}

export interface WantedGroup {
  key: string;
  /** Absent until the server assigns it. */
  id?: string;
  kind: string;
  values: GroupValues;
  /** The values that are our defaults rather than the source's. */
  assumed: GroupField[];
  /** The policies that its type implies, and that the source does not state. */
  implied: (keyof Policies)[] | undefined;
  members: WantedMember[];
  presenceOf: PresenceOf;
  /** Set for a type that cannot be closed. `isTooOpen`: the source's join policy is more closed than it can be. */
  openness?:
    | { stated: NonNullable<GroupValues['join_policy']>; isTooOpen: boolean; fitsOtherKind: boolean }
    | undefined;
  /** The group's creator, if they are left out because they have no member row. */
  absentCreator?: string | undefined;
  ownerPicked: boolean;
  datedByHistory?: true | undefined;
  at: Origin;
}

/** An account, by its key in the checkpoint and its id on the target. */
export interface Person {
  key: string;
  id: string;
}

export interface WantedContact extends Person {
  values: ContactValues;
  at: Origin;
}

/** One user's list of friends, or of blocks. */
export interface WantedList {
  kind: ContactKind;
  owner: Person;
  contacts: WantedContact[];
  /** For someone who is not among `contacts`. */
  presenceOf: PresenceOf;
}
