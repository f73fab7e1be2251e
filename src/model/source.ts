import type { Friendship } from './contacts.js';
import type { Finding } from './findings.js';
import type { ChatMessage, Withdrawal } from './history.js';
import type { Message } from './message.js';
import type { ContactKind, ContactValues, Field, GroupValues, MemberValues, UserValues } from './records.js';
import type { Lost } from './unmoved.js';

/** Where a record stands. Line 0 means that the source has no lines, as with a live API. */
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
   * `complete`: the source lists the members, even if there are none. `incomplete`: the list is null or partial.
   * Left out, the list counts as known once the group has a member record.
   */
  list?: 'complete' | 'incomplete';
  /** The member count that the source states, owner included. A different number of records is a warning. */
  statedSize?: number;
  /**
   * The record comes from a list of members, not from a list of groups. Once a source has a list of groups, members
   * of any other group are an error; an implied record neither starts that rule nor, without values, satisfies it.
   */
  implied?: true;
  /**
   * `owner` is only who made the group. They give way to a member whose role is owner, and where most creators have a
   * member row, one with none has left.
   */
  creator?: true;
  /** Banned or not yet let in, whatever a list of members says. */
  outsiders?: string[];
}

export interface MemberNotes extends RecordNotes {
  /** The user's and the group's fields, where a flat row carries them beside the membership. */
  user?: UserValues;
  group?: GroupValues;
  /** `group.owner` is only who made the group, as in `GroupNotes`. */
  creator?: true;
  /** The row says that its whole group is dissolved. */
  groupGone?: true;
  /** It comes from a list of some members only, such as the admins. Its role is the least that the member has. */
  sublist?: true;
  /** When the row was written, as the source gives it. It orders rows of one member that have no join times. */
  when?: string;
  /** It is a join or a leave in a log that has no times, so `when` is only its place there. */
  untimed?: true;
  /** It is gone as a deleted row, which may have been a duplicate of one that stands. */
  erased?: true;
  statedSize?: number;
}

/** With `gone`, the row is no friendship or block: it was deleted, refused, or never accepted. */
export interface ContactNotes extends RecordNotes {
  /** It is gone as a request that is pending or was refused. Unlike a deletion, that ends no friendship. */
  request?: true;
  /** What the row stands for, where the source is known to say so. `--friendship` outranks it. */
  friendship?: Friendship;
}

export interface MessageNotes {
  /** Findings name a message by its id, so no problem has its text or body as `value`. */
  problems?: Problem[];
  /** It stays out, and its problems do not count. */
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
  /** By column, as a database has them. Only `init` gives these. */
  comments?: Record<string, string>;
  /** It is a rejected.csv, fed back. */
  corrections?: true;
  /** Set when a time without a zone was read. */
  timezone?: string;
}

/** The tables of one database, and those of them that are read. */
export interface TableChoice {
  file: string;
  all: string[];
  read: string[];
  /** No option named them. */
  isGuessed: boolean;
  /** By their parent, the heirs that are not read and may hold records like those that are. */
  unreadHeirs: ReadonlyMap<string, string[]>;
}

export type IdKind = 'user' | 'group';

/** What earlier runs have settled about binary ids. */
export interface KnownIds {
  /** The kinds whose binary ids are hex. The reader adds to it. */
  hexKinds: Set<IdKind>;
  isEmpty: boolean;
  has(kind: IdKind, id: string): boolean;
}

/** Why a group is left out whole: `--where` refused its own row, or it is a one-to-one chat. */
export type LeaveReason = 'filtered' | 'direct';

/**
 * What a source writes into, in any order and with repeats: merging and conflicts are the checker's work.
 * An id that is missing or unusable is passed as '' with a problem. A text value of '' states that the field is empty.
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
  /** Friends or blocks are missing, and nothing shows whose. */
  lacksContacts?(): void;
  /**
   * The group is left out with all its members: `--where` refused its own row, or it is a one-to-one chat.
   * `byMembers`: the members' rows tell chats from groups, so a chat that has none is not known to be a group.
   */
  leaveOut?(groupId: string, why: LeaveReason, at: Origin, byMembers?: boolean): void;
  /** Something that the source has, and that no record carries. */
  lose?(field: Lost, reason: Message, groupId?: string): void;
  /** Rows are missing, and nothing shows whose: every group's list is incomplete. */
  lacksRows?(): void;
  /** Under `--keep-going`: a row of this record has a code that is not understood. The finding has its ids. */
  hold?(finding: Finding): void;
  tables?(choice: TableChoice): void;
  knownIds?: KnownIds | undefined;
  /** A warning that belongs to no one record's value. */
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
