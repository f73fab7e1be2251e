// What reading could not settle by itself. An error message and `init` both start from these.

import type { Friendship } from './contacts.js';
import type { Message } from './message.js';
import type { ContactKind, Role } from './records.js';

export interface ValueCount {
  value: string;
  count: number;
}

/** The options that settle a question, for its input. */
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
  /** Column to its codes, each with the word that it stands for. */
  values?: Record<string, Record<string, string>>;
  table?: string[];
  /** Columns and tables. */
  ignore?: string[];
  /** It holds for all inputs. */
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
  /** As a database has it. */
  comment?: string | undefined;
  /** Most frequent first. Empty for a column that may hold secrets. */
  values: ValueCount[];
  /** The values that are not understood. */
  open: string[];
  /** Nothing shows for sure that the column matters, so it may be ignored. */
  mayIgnore: boolean;
}

export type Subject =
  /** Which values mean that the member left, the group was dissolved or the user was deleted? */
  | (AboutColumn & {
      about: 'presence';
      likelyGone: string[];
      /** Values that may mean gone as well as not. */
      undecided?: string[];
      /** It is filled only once a record has ended, as with the time or the reason. */
      isTime?: true;
      /** The column speaks of whole groups, but the rows of this one disagree. */
      splitGroup?: string;
    })
  /** Which roles do the values stand for? With `flag`, the column may be read as that field instead. */
  | (AboutColumn & { about: 'rank'; flag?: 'is_owner' | 'is_admin' | 'owner' | 'admins'; isMapped?: boolean })
  /** Which rows are people at all? */
  | (AboutColumn & { about: 'rows'; likelyKept: string[] })
  /** Which values mark one-to-one chats? With `isName`, the column is the groups' name, and an empty one may. */
  | (AboutColumn & { about: 'direct'; likelyDirect: string[]; isName?: boolean | undefined })
  /** Which of the `choices` do the values of a row of friends or blocks stand for? `isOnlyWho`: all but who blocks is clear. */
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
  /** Which of the `choices` do the codes on a message's row stand for? `both`: the row has a group and a recipient. */
  | (AboutColumn & {
      about: 'messageCodes';
      tells: 'route' | 'type' | 'state' | 'flag' | 'both' | 'audience' | 'removal' | 'direction';
      choices: string[];
      likely: Record<string, string>;
    })
  /** The column that gives the field is declared to hold the keys of `target`, which is not the users' table. */
  | { about: 'detour'; table: string; field: string; pointer: string; target: string }
  /** Which columns give these fields of messages? `wrapper` holds JSON in which no text was found. */
  | { about: 'messageFields'; table: string; fields: string[]; columns: ColumnSample[]; wrapper?: string | undefined }
  /** Which of the `choices` does the column give that says where messages went? */
  | { about: 'place'; table: string; place: string; choices: string[]; likely?: string | undefined }
  /** Only `init` asks whether a row of friends that has no mirror stands for both people. */
  | { about: 'friendship'; friends: number; unsettled: number; user: string; other: string }
  /** Which of the columns gives the field, if any? `field=-` says that none does. */
  | { about: 'field'; field: string; columns: ColumnSample[] }
  /** Which of the `candidates` hold members, or what `of` says? The `settled` tables are read in any case. */
  | { about: 'tables'; candidates: string[]; likely: string[]; settled: string[]; of?: string; isFile?: true }
  /** Which column gives the field? With `table`, that table may as well be left out. */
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
  /** Only `init` asks these two. What do the codes of a field's column stand for? */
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

export type Question = Subject & {
  /** The path as it was given; `file` may add a sheet. */
  input: string;
  file: string;
  line?: number;
  message: Message;
  remedy: Message;
  proposal?: Proposal | undefined;
};
