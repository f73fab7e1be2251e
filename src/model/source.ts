import type { Friendship } from './contacts.js';
import type { Finding } from './findings.js';
import type { ChatMessage, Withdrawal } from './history.js';
import type { Message } from './message.js';
import type { ContactKind, ContactValues, Field, GroupValues, MemberValues, UserValues } from './records.js';
import type { Lost } from './unmoved.js';

/** Where a record is in the source. Line 0 means that the source has no lines, as with a live API. */
export interface Origin {
  file: string;
  line: number;
}

/** A value that could not be read. The field is left out of its record, which the checker then treats as invalid. */
export interface Problem {
  code: Finding['code'];
  field: Field;
  /** The text as it was given, so that it can be handed back for correction. */
  value: string;
  message: Message;
  /** Replaces the code's general remedy. */
  remedy?: Message;
}

export interface RecordNotes {
  problems?: Problem[];
  /** The record's own update time. Where records of one key have one, the newest wins field by field. */
  version?: number;
  /** The source says that the group was dissolved or the member left. */
  gone?: true;
}

export interface GroupNotes extends RecordNotes {
  /**
   * `complete`: the source lists the members, even if there are none. `incomplete`: the list is null or partial. If
   * unset, the list counts as known once the group has a member record.
   */
  list?: 'complete' | 'incomplete';
  /** The member count that the source states, owner included. A different number of records is a warning. */
  statedSize?: number;
  /**
   * The record comes from a list of members, not of groups. If a source has a list of groups, members of any other
   * group are an error. An implied record does not turn that rule on, and satisfies it only if it has values.
   */
  implied?: true;
  /**
   * `owner` is only the group's creator, so a member with the role of owner takes priority. If most creators have a
   * member row, a creator without one has left.
   */
  creator?: true;
  /** Users who are banned or not yet admitted, even if a list of members has them. */
  outsiders?: string[];
}

export interface MemberNotes extends RecordNotes {
  /** The user's and the group's fields, where a flat row carries them beside the membership. */
  user?: UserValues;
  group?: GroupValues;
  /** `group.owner` is only the group's creator, as in `GroupNotes`. */
  creator?: true;
  /** The row says that its whole group is dissolved. */
  groupGone?: true;
  /** It comes from a partial list, such as the admins. The member has at least this role. */
  sublist?: true;
  /** When the row was written, as the source gives it. It orders rows of one member that have no join times. */
  when?: string;
  /** It is a join or a leave in a log without times, so `when` is only its position in the log. */
  untimed?: true;
  /** It is gone because its row is deleted. That row may have been a duplicate of an active one. */
  erased?: true;
  statedSize?: number;
}

/** With `gone`, the row is not a friendship or block: it was deleted, refused, or never accepted. */
export interface ContactNotes extends RecordNotes {
  /** It is gone because it is a pending or refused request. Unlike a deletion, that does not end a friendship. */
  request?: true;
  /** Whether the row is mutual, where the source's format says so. `--friendship` overrides it. */
  friendship?: Friendship;
}

export interface MessageNotes {
  /** Findings name a message by its id, so no problem has its text or body as `value`. */
  problems?: Problem[];
  /** The message is skipped, and its problems are ignored. */
  withdrawn?: Withdrawal;
}

/** How one file, or one sheet of it, was understood. */
export interface InputSummary {
  file: string;
  /** Such as `csv, comma`, `xlsx` or `json, Slack channels`. */
  format: Message;
  encoding?: string;
  records: number;
  columns: { column: string; field: string; note?: Message }[];
  ignored: string[];
  /** The ignored columns of few values, and those that decide who is in a group or with what rank. */
  values?: { column: string; values: { value: string; count: number; meaning?: string }[] }[];
  /** The fields that this input could state. For a table these are its columns; JSON can state all but a contact's. */
  fields: readonly Field[];
  /** The database's column comments. Only `init` gives these. */
  comments?: Record<string, string>;
  /** It is a corrected rejected.csv. */
  corrections?: true;
  /** Set when a time without a zone was read. */
  timezone?: string;
}

/** The tables of one database, and those of them that are read. */
export interface TableChoice {
  file: string;
  all: string[];
  read: string[];
  /** They were chosen by guess, not by an option. */
  isGuessed: boolean;
  /** By parent table: the child tables that are not read, and may hold records like those that are. */
  unreadChildTables: ReadonlyMap<string, string[]>;
}

export type IdKind = 'user' | 'group';

/** What earlier runs have decided about binary ids. */
export interface KnownIds {
  /** The kinds whose binary ids are hex. The reader adds to it. */
  hexKinds: Set<IdKind>;
  isEmpty: boolean;
  has(kind: IdKind, id: string): boolean;
}

/** Why a whole group is left out: `--where` excluded its own row, or it is a one-to-one chat. */
export type LeaveReason = 'filtered' | 'direct';

/**
 * Receives a source's records, in any order and with repeats: the checker merges them and finds conflicts. A missing or
 * unusable id is passed as '' with a problem. A text value of '' states that the field is empty.
 */
export interface SourceSink {
  user(userId: string, values: UserValues, at: Origin, notes?: RecordNotes): void;
  group(groupId: string, values: GroupValues, at: Origin, notes?: GroupNotes): void;
  member(groupId: string, userId: string, values: MemberValues, at: Origin, notes?: MemberNotes): void;
  /** Only under `--with`. `userId` has `otherId` as a friend, or blocks them. */
  contact?(
    kind: ContactKind,
    userId: string,
    otherId: string,
    values: ContactValues,
    at: Origin,
    notes?: ContactNotes,
  ): void;
  /** Only under `--with messages`. */
  message?(message: ChatMessage, at: Origin, notes?: MessageNotes): void;
  /** `userId` is one of the two people of a private conversation that messages name by its id. */
  participant?(conversationId: string, userId: string): void;
  /** This person's blocks are unknown, so none of their friendships can be trusted. */
  lacksBlocksOf?(userId: string): void;
  /** Some friends or blocks are missing, and it is unknown whose. */
  lacksContacts?(): void;
  /**
   * Leaves out a group and all its members. `byMembers`: the member rows show which are chats and which are groups, so
   * a chat with no member rows is not known to be a group.
   */
  leaveOut?(groupId: string, why: LeaveReason, at: Origin, byMembers?: boolean): void;
  /** Reports data in the source that no record can hold. */
  lose?(field: Lost, reason: Message, groupId?: string): void;
  /** Some rows are missing, and it is unknown whose: every group's list is incomplete. */
  lacksRows?(): void;
  /** Under `--keep-going`: a row of this record has a code that is not understood. The finding has its ids. */
  hold?(finding: Finding): void;
  tables?(choice: TableChoice): void;
  knownIds?: KnownIds | undefined;
  /** A warning that is not about a value of one record. */
  finding(finding: Finding): void;
  input(summary: InputSummary): void;
  /** The keys of a database's rows from `first` on, cell after cell. They come before the records of those rows. */
  keys?(first: Origin, columns: readonly string[], cells: readonly (string | null)[]): void;
}

/** A group with its members after merging: what an export holds. */
export interface GroupSnapshot {
  groupId: string;
  values: GroupValues;
  members: { userId: string; values: MemberValues }[];
  /** False when the source's member list is unknown or partial. */
  listComplete: boolean;
}
