import type { ChatMessage, Destination, MessageContent, Withdrawal } from './history.js';
import type { ContactKind, ContactValues, GroupValues, MemberValues, UserValues } from './records.js';
import type { ContactNotes, GroupNotes, LeaveReason, MemberNotes, Origin, Problem } from './source.js';

export type StagedRow =
  | { kind: 'group'; values: GroupValues; at: Origin; notes?: GroupNotes }
  | { kind: 'member'; userId: string; values: MemberValues; at: Origin; notes?: MemberNotes };

/** Whether it is a row of a groups' table. */
export function isOwnRow(row: StagedRow): boolean {
  return row.kind === 'group' && !row.notes?.implied;
}

/** The user that the row names as its group's owner or creator. */
export function ownerOn(row: StagedRow): string | undefined {
  return row.kind === 'group' ? row.values.owner : row.notes?.group?.owner;
}

/** A group that is left out with all its members. */
export interface LeftOutGroup {
  key: string;
  why: LeaveReason;
  at: Origin;
  members: number;
  /** How many are left out for this reason in all. */
  total: { groups: number; members: number };
}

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
  /** `isCopy`: it comes from a member's row, not from a users' table. */
  profiles: { values: UserValues; at: Origin; problems?: Problem[]; isCopy: boolean }[];
  memberships: number;
  /** They are a member or the owner of a group. */
  isInGroup?: boolean;
  /** The users' table lacks their id but has this one, which differs only in leading zeros and is in no group. */
  listedAs?: string | undefined;
}

/** A contact row as one user sees it: they own the list or, with `isIncoming`, are on the list of `other`. */
export interface StagedContact {
  kind: ContactKind;
  other: string;
  isIncoming: boolean;
  values: ContactValues;
  at: Origin;
  notes: ContactNotes | undefined;
}

/** The source's friends and blocks. */
export interface StagedContactRows {
  /** Each person's rows in source order, the people in no set order. */
  people(): Iterable<[key: string, rows: StagedContact[]]>;
  /** The people whose blocks could not be read. */
  unreadBlockers: ReadonlySet<string>;
  /** The rows that lack an id, each with that of its list's owner. */
  rowsWithoutId: Iterable<[key: string, row: StagedContact]>;
}

/** One row of a table of messages. */
export interface MessageRow extends ChatMessage {
  at: Origin;
  withdrawn: Withdrawal | undefined;
}

/** A message whose conversation is known. */
export interface StagedMessage {
  chat: string;
  id: string;
  /** Another table gave the same id to another message of this conversation. */
  sharesId: boolean;
  /** Its table's ids are serial numbers. */
  isNumbered: boolean;
  sender: string;
  sentAt: number;
  content: MessageContent;
  at: Origin;
  /** The message is skipped. It is staged only to check whether an earlier run imported it. */
  withdrawn: Withdrawal | undefined;
}

/** Gives the people of a one-to-one chat, by its id. */
export type PeopleOf = (to: Destination, id: string) => string[] | undefined;

/** A message that could not be read. Its content is dropped, as no finding may show it. */
export type UnreadMessage = Omit<ChatMessage, 'content'> & { at: Origin; problems: Problem[] };

/** The source's messages. */
export interface StagedMessageRows {
  /** Pages of lists. Rows with the same id and destination are in one list. */
  pagesById(): Iterable<[MessageRow[][], PeopleOf]>;
  keep(row: MessageRow, chat: string, sharesId: boolean): void;
  /** How many were kept, and how many of them `inOrder` has given. */
  readonly progress: { kept: number; given: number };
  /** Those that were kept, one conversation after another, each from its oldest message on. */
  inOrder(): Iterable<StagedMessage>;
  readonly unread: Iterable<UnreadMessage>;
}

/** A source that has been read to its end, and is on temporary disk. */
export interface StagedSource {
  /** It has a list of groups, so members of any other group are an error. */
  readonly declaresGroups: boolean;
  /** It has a table of memberships, so a group with no row there has no members. */
  readonly hasMemberTable: boolean;
  /** Of all groups with a creator and member rows (ignoring `--groups`), at least half have a row for the creator. */
  readonly listsCreators: boolean;
  /** The groups with a record that is marked as gone, or with an owner who may be left out. */
  readonly groupsWithGone: ReadonlySet<string>;
  readonly hasRowsWithoutGroup: boolean;
  /** In no set order, except that ids which differ only by case come side by side. */
  users(): Iterable<StagedUser>;
  /** All groups in no set order, a page at a time. */
  groupPages(): Iterable<StagedGroup[]>;
  groups(keys: ReadonlySet<string>): Iterable<StagedGroup>;
  /** Whether the source marks a user as deleted. */
  isDeleted(userKey: string): boolean;
  hasGroup(key: string): boolean;
  /** No other method gives these groups. */
  leftOutGroups(): Iterable<LeftOutGroup>;
  /** Marks memberships as gone, so that they do not make their users part of the source. */
  markDeparted(groupKey: string, userKeys: string[]): void;
  idsLike(kind: 'user' | 'group', pattern: RegExp): string[];
}
