import type { Finding } from '../model/findings.js';
import type { Message } from '../model/message.js';
import type { Subject } from '../model/questions.js';
import type { RecordKind } from '../model/records.js';
import type { Sense } from './infer/names/column-sense.js';
import type { KeySample, TwoKeys } from './infer/tables/key-rule.js';
import type { Mappable } from './mappable-fields.js';
import { wordingOf } from './questions/wording.js';
import type { Told } from './values/standing.js';

export interface Binding {
  target: Mappable;
  /** The name that messages use. */
  column: string;
  /** The cell's place in a row; -1 with a constant. */
  index: number;
  constant?: string;
  /** The constant comes from a title line, and a later one replaces it. */
  fromTitle?: true;
  /** Why the column was read so, where its name alone does not say. */
  note?: Message;
  /** The column's own codes, each with the word that it stands for. */
  codes?: ReadonlyMap<string, string> | undefined;
}

/** A column whose values are counted and judged, as it is ignored or may decide who is in a group. */
export interface Watched extends Told, Pick<Binding, 'column' | 'index' | 'constant'> {
  sense: Sense;
  /** What it is said to be read as, if it is read. */
  field: Mappable;
  /** It is known not to matter. */
  settled?: boolean;
  /** It is ignored with a warning, whatever it holds. */
  doubted?: boolean;
  isRanklike?: boolean;
  /** It is a key of the JSON in a cell, which `--map` cannot name. */
  isInCell?: true;
}

export type Doubt = Pick<Finding, 'code' | 'message' | 'remedy'>;

/** How rows with the same columns are read. */
export interface Layout {
  kind: RecordKind;
  bindings: Binding[];
  ignored: string[];
  watched: Watched[];
  /** From `--where`: the values, folded, of the rows to read. */
  filters?: { column: string; index: number; values: ReadonlySet<string> }[];
  /** The columns that an option names. */
  named?: string[];
  /** The name of the table, sheet, list or file. */
  table?: string | undefined;
  /** The rows stand within another record. */
  isNested?: boolean | undefined;
  /** A column gives the roles, or the user has said that none does. */
  hasRoles?: boolean;
  /** The owner is only who made the group. */
  byCreator?: boolean;
  twoKeys?: TwoKeys | undefined;
  /** The ids in a table of memberships, which point at the keys of other tables. */
  pointers?: [TwoKeys['field'], KeySample][];
  doubts: Doubt[];
  /** No list in the sample has punctuation, so spaces may part its ids. */
  spacedLists?: boolean;
}

/** Why no layout could be made. */
export interface Refusal extends Doubt {
  /** What the rows seem to be, if anything. */
  kind?: RecordKind;
  subject?: Subject;
}

export function refusalOf(subject: Subject): Refusal {
  return { ...wordingOf(subject), subject };
}

export function isRefusal(result: Layout | Refusal): result is Refusal {
  return 'code' in result;
}
