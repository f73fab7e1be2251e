import type { GroupValues, MemberValues, UserValues } from './records.js';
import type { GroupNotes, MemberNotes, Origin, Problem } from './source.js';

export type StagedRow =
  | { kind: 'group'; values: GroupValues; at: Origin; notes?: GroupNotes }
  | { kind: 'member'; userId: string; values: MemberValues; at: Origin; notes?: MemberNotes };

/** Every row of one group, in source order. The key is '' for the rows that have no group id. */
export interface StagedGroup {
  key: string;
  rows(): StagedRow[];
}

/** Every distinct profile given for one user, in source order. */
export interface StagedUser {
  key: string;
  /** Where they are first named. */
  at: Origin;
  profiles: { values: UserValues; at: Origin; problems?: Problem[] }[];
  memberships: number;
  /** They have no row among the users, but this id has, which differs only in its leading zeros and is in no group. */
  listedAs?: string | undefined;
}

/** A source that has been read to its end. */
export interface StagedSource {
  /** It has a list of groups, so members of any other group are an error. */
  readonly declaresGroups: boolean;
  /** It has a table of memberships, so a group with no row there has no members. */
  readonly hasMemberTable: boolean;
  /** The groups with a record that is marked as gone. */
  readonly groupsWithGone: ReadonlySet<string>;
  readonly hasRowsWithoutGroup: boolean;
  /** In no set order, except that ids which differ only by case come side by side. */
  users(): Iterable<StagedUser>;
  /** All groups in no set order, a page at a time. */
  groupPages(): Iterable<StagedGroup[]>;
  groups(keys: ReadonlySet<string>): Iterable<StagedGroup>;
  hasGroup(key: string): boolean;
  /** A membership that is gone no longer makes its user part of the source. */
  markDeparted(groupKey: string, userKeys: string[]): void;
  idsLike(kind: 'user' | 'group', pattern: RegExp): string[];
}
