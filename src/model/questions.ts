// What the reader could not decide by itself. Error messages and `init` are both built from these.

import type { Friendship } from './contacts.js';
import type { Message } from './message.js';
import type { ContactKind, Role } from './records.js';

export interface ValueCount {
  value: string;
  count: number;
}

/** The input options that answer a question. */
export interface Answer {
  /** Field to column; or to several, for several tables. */
  map?: Record<string, string | string[]>;
  /** The key `*` covers every value that is not otherwise known. */
  roleMap?: Record<string, Role>;
  /** Column to the values that mean left, dissolved or deleted. */
  gone?: Record<string, string[]>;
  /** Column to the values that mark one-to-one chats. */
  direct?: Record<string, string[]>;
  /** Column to the values of the rows to read. */
  where?: Record<string, string[]>;
  /** Column to its codes, each with its meaning. */
  values?: Record<string, Record<string, string>>;
  table?: string[];
  /** Columns and tables. */
  ignore?: string[];
  /** It applies to all inputs. */
  friendship?: Friendship;
}

/** The answer that the evidence points to. */
export interface Proposal {
  answer: Answer;
  /** The same answer, as flags. */
  flags: string;
  evidence: Message;
}

export interface ColumnSample {
  name: string;
  /** Empty for a column that may hold secrets. */
  samples: string[];
  comment?: string | undefined;
}

interface AboutColumn {
  column: string;
  /** The column's comment in the database. */
  comment?: string | undefined;
  /** Most frequent first. Empty for a column that may hold secrets. */
  values: ValueCount[];
  /** The values that are not understood. */
  open: string[];
  /** It is not certain that the column matters, so it may be ignored. */
  mayIgnore: boolean;
}

/** What a question is about, with the facts needed to ask it. */
export type QuestionSubject =
  /** Which values mean that the member left, the group was dissolved or the user was deleted? */
  | (AboutColumn & {
      about: 'presence';
      likelyGone: string[];
      /** Values that may or may not mean gone. */
      undecided?: string[];
      /** The column is filled only when a record has ended, for example with the time or the reason. */
      isTime?: true;
      /** The column describes whole groups, but the rows of this group disagree. */
      splitGroup?: string;
    })
  /** Which roles do the values stand for? With `flag`, the column may be read as that field instead. */
  | (AboutColumn & { about: 'rank'; flag?: 'is_owner' | 'is_admin' | 'owner' | 'admins'; isMapped?: boolean })
  /** Which rows are people at all? */
  | (AboutColumn & { about: 'rows'; likelyKept: string[] })
  /** Which values mark one-to-one chats? With `isName`, the column is the groups' name, and an empty one may. */
  | (AboutColumn & { about: 'direct'; likelyDirect: string[]; isName?: boolean | undefined })
  /** Which of the `choices` do the values in a table of contacts mean? `isOnlyWho`: only who blocks is unclear. */
  | (AboutColumn & { about: 'states'; kind: ContactKind; choices: string[]; isOnlyWho: boolean })
  /** Which columns name the list's owner and the other person? Unless `isSure`, the table may be something else. */
  | {
      about: 'pair';
      table: string;
      kind: ContactKind;
      columns: ColumnSample[];
      likely: Record<string, string>;
      isSure: boolean;
    }
  /** Which of the `choices` do the codes on a message's row mean? `both`: the row has a group and a recipient. */
  | (AboutColumn & {
      about: 'messageCodes';
      tells: 'route' | 'type' | 'state' | 'flag' | 'both' | 'audience' | 'removal' | 'direction';
      choices: string[];
      likely: Record<string, string>;
    })
  /** The field's column is a foreign key to `target`, which is not the users' table. */
  | { about: 'detour'; table: string; field: string; pointer: string; target: string }
  /** Which columns give these fields of messages? `wrapper` holds JSON in which no text was found. */
  | { about: 'messageFields'; table: string; fields: string[]; columns: ColumnSample[]; wrapper?: string | undefined }
  /** A column says where messages went. Which of the `choices` is it? */
  | { about: 'place'; table: string; place: string; choices: string[]; likely?: string | undefined }
  /** Does a row of friends with no reverse row apply to both users? Only `init` asks this. */
  | { about: 'friendship'; friends: number; unsettled: number; user: string; other: string }
  /** Which of the columns gives the field, if any? `field=-` says that none does. */
  | { about: 'field'; field: string; columns: ColumnSample[] }
  /** Which of the `candidates` hold members, or what `of` says? The `settled` tables are read in any case. */
  | { about: 'tables'; candidates: string[]; likely: string[]; settled: string[]; of?: string; isFile?: true }
  /** Which column gives the field? If `table` is set, that table may be ignored instead. */
  | { about: 'key'; field: string; candidates: string[]; table?: string }
  /** No column is known to give the fields. `likely` maps a field to a column that fits it. */
  | {
      about: 'ids';
      fields: ('group_id' | 'user_id')[];
      columns: (ColumnSample & { isId: boolean })[];
      likely: Record<string, string>;
      /** The rows have the other id. */
      halfKnown: boolean;
      /** Columns that `--map` names and that are not here. */
      absent: string[];
      table?: string;
    }
  /** Only `init` asks these two. What do the codes in a field's column mean? */
  | { about: 'codes'; column: string; comment?: string | undefined; field: string; open: string[]; choices: string[] }
  /** `current` is the guess, if a run can go on with one. */
  | {
      about: 'setting';
      option: 'timezone' | 'encoding' | 'dateOrder';
      current?: string | undefined;
      choices?: string[];
      sample?: string;
    }
  /** Under `--strict`: these are neither read nor ignored by name. */
  | { about: 'unnamed'; what: 'column' | 'table'; names: string[]; closed: boolean };

export type Question = QuestionSubject & {
  /** The path as it was given; `file` may add a sheet. */
  input: string;
  file: string;
  line?: number;
  message: Message;
  remedy: Message;
  proposal?: Proposal | undefined;
};
