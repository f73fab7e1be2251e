// A mapping: plain data that says how the rows of one table become records. `init` writes it into the config.

import { type Friendship, isContactKind } from '../model/contacts.js';
import type { Finding } from '../model/findings.js';
import type { Message } from '../model/message.js';
import type { QuestionSubject } from '../model/questions.js';
import type { ContactKind, RecordKind } from '../model/records.js';
import type { Lost } from '../model/unmoved.js';
import type { Mappable } from './mappable-fields.js';
import type { ColumnProfile, TableProfile } from './profile/profile.js';
import type { Cell } from './values/cell.js';
import type { StateHint, StateOptions } from './values/row-state.js';

/** A `folder` is a named set of friends in a user's friend list. */
export type ContactTable = ContactKind | 'folder';
/** A `participant` is one of the two people of a private conversation. */
export type MessageTable = 'message' | 'participant';
export type TableKind = RecordKind | ContactTable | MessageTable;

export function isMessageTable(kind: TableKind | undefined): kind is MessageTable {
  return kind === 'message' || kind === 'participant';
}

/** Whether the rows are users, groups or members. */
export function isRecordTable(kind: TableKind): kind is RecordKind {
  return !isContactTable(kind) && !isMessageTable(kind);
}

export function isContactTable(kind: TableKind): kind is ContactTable {
  return kind === 'folder' || isContactKind(kind);
}

/** A column, or a constant, and the field that it gives. */
export interface FieldBinding {
  readonly target: Mappable;
  /** The name that messages use. */
  readonly column: string;
  /** The index of the cell in a row, or -1 for a constant. */
  readonly index: number;
  readonly constant?: string;
  /** The constant comes from a title line, and a later one replaces it. */
  readonly fromTitle?: true;
  /** Why the column was read this way, if its name does not explain it. */
  readonly note?: Message | undefined;
  /** The column's own codes, each with the word that it stands for. */
  readonly codes?: ReadonlyMap<string, string> | undefined;
  /** The folded values that mark a row as gone or as a one-to-one chat. */
  readonly marks?: ReadonlySet<string> | undefined;
  /** For a yes/no column such as `is_private`: the words that yes and no stand for. */
  readonly switches?: readonly [yes: string, no: string] | undefined;
  /** The column gives the group's creator, who is used as the owner. */
  readonly isCreator?: boolean | undefined;
  /** Its codes are NetEase's. */
  readonly isNetease?: boolean;
}

/** A column whose values are counted and checked later, because it is unread or may decide who is in a group. */
export interface WatchedColumn extends StateOptions, Pick<FieldBinding, 'column' | 'index' | 'constant'> {
  readonly hint: StateHint;
  /** The target that the summary shows for it, if it is read. */
  readonly field: Mappable;
  /** It is known not to matter. */
  readonly settled?: boolean;
  /** It is ignored with a warning, whatever it holds. */
  readonly doubted?: boolean;
  /** Its codes are distributed over the groups as roles would be. */
  readonly isRanklike?: boolean;
  /** It is a key of the JSON in a cell. */
  readonly isInCell?: true;
  /** `time`: when the row was written. `event`: what happened. `log`: a state, where a member's last row wins. */
  readonly tells?: 'time' | 'event' | 'log' | undefined;
}

/** Returns the JSON keys of a cell that are checked instead of its column, each with its value. */
export type CellKeys = (outer: Pick<WatchedColumn, 'column' | 'index'>, cell: string) => [WatchedColumn, string][];

/** A warning about a mapping. */
export type Doubt = Pick<Finding, 'code' | 'message' | 'remedy'>;

/** How the rows of one table become records. */
export interface Mapping {
  /** The `blocks` columns that list who blocks the row's user, not whom the user blocks. */
  blockersIn?: readonly string[];
  readonly kind: TableKind;
  /** The name of the table, sheet, list or file. Exports of im-migrate have none. */
  readonly table?: string;
  readonly bindings: readonly FieldBinding[];
  readonly watched: readonly WatchedColumn[];
  readonly ignored: readonly string[];
  /** From `--where`: the folded values of the rows to read. */
  readonly filters?: readonly { column: string; index: number; values: ReadonlySet<string> }[];
  /** Keys of the JSON in the cell at `from`, which are read as extra columns of the row. */
  readonly cellKeys?: readonly { index: number; from: number; path: string }[];
  /** The columns that an option names, each with the spellings that the options use. */
  readonly named?: ReadonlyMap<string, readonly string[]>;
  /** The rows are nested in another record. */
  readonly isNested?: boolean | undefined;
  /** A vendor's or another tool's format says how the rows are read. */
  readonly isKnownFormat?: boolean;
  /** The rows inherit an id, for example from the JSON key that they are under. */
  readonly inherits?: boolean;
  /** A column gives the roles, or the user has said that none does. */
  readonly hasRoles?: boolean;
  /** The role that the table's name implies for every member in it. */
  readonly listedAs?: 'admins' | 'owners' | undefined;
  /** No list in the sample has punctuation, so spaces may separate the ids. */
  readonly spacedLists?: boolean;
  /** What a row of friends stands for, where the format says so. */
  readonly friendship?: Friendship;
  /** Fields of friends that the table has, and that are not read. */
  readonly losses?: readonly [Lost, Message][];
  readonly doubts: readonly Doubt[];
}

/** Why a table could not be mapped: a question, or an error that no option can fix. */
export type MappingFailure = ({ subject: QuestionSubject } | Doubt) & {
  /** What the rows seem to be, if anything. */
  kind?: RecordKind | undefined;
  profile?: TableProfile;
};

export function isMapping(result: Mapping | MappingFailure | undefined): result is Mapping {
  return result !== undefined && 'bindings' in result;
}

export function isAbout(failure: MappingFailure | undefined, about: QuestionSubject['about']): boolean {
  return failure !== undefined && 'subject' in failure && failure.subject.about === about;
}

export function bindingOf(mapping: Mapping, target: Mappable): FieldBinding | undefined {
  return mapping.bindings.find((binding) => binding.target === target);
}

export function cellOf(binding: FieldBinding | undefined, cells: readonly Cell[]): Cell {
  return binding && (binding.index < 0 ? binding.constant : cells[binding.index]);
}

/** Whether a column says if a row is present or gone. */
export function marksState({ hint, gone, codes }: WatchedColumn): boolean {
  return Boolean(gone ?? codes) || /^(?:gone|present|state)$/.test(hint.says);
}

/** The column of a table that gives a field. */
export function columnFor(
  target: Mappable,
  mapping: Mapping | MappingFailure,
  profile: TableProfile | undefined,
): ColumnProfile | undefined {
  return isMapping(mapping) ? profile?.columns[bindingOf(mapping, target)?.index ?? -1] : undefined;
}

/** Whether a column marks one-to-one chats. */
export function marksChats({ direct, codes }: WatchedColumn): boolean {
  return direct !== undefined || [...(codes?.values() ?? [])].includes('direct');
}

/** Whether the owner is read from a column of creators. */
export function readsCreator({ bindings }: Mapping): boolean {
  return bindings.some(({ isCreator }) => isCreator);
}
