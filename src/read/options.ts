import type { ExtraList } from '../model/contacts.js';
import type { Answer } from '../model/questions.js';
import type { Vendor } from '../model/result.js';
import { SERVER } from './containers/database/live/address-variable.js';
import type { TableKind } from './mapping.js';

export { SERVER };
export const SERVER_KINDS = ['mysql', 'postgres'] as const;

export function isServerKind(from: unknown): from is (typeof SERVER_KINDS)[number] {
  return SERVER_KINDS.some((kind) => kind === from);
}

/** What can be said of all inputs, or of one, where it wins. */
export interface InputOptions extends Answer {
  columns?: string[];
  /** Field to constant. */
  set?: Record<string, string>;
  strict?: boolean;
  timezone?: string;
  encoding?: string;
  escapes?: 'mysql' | 'none';
  dateOrder?: 'dmy' | 'mdy';
}

export interface InputSpec extends InputOptions {
  /** `-` is standard input. */
  path: string;
  /** One SELECT over the input's tables. */
  query?: string;
  /** What findings call the input's table or query. */
  name?: string;
  /** What the rows are. With it the options are the whole mapping, and nothing is inferred. */
  kind?: `${TableKind}s`;
  /** False: a creator with no row among the members has left, however many such creators there are. */
  addCreators?: false | undefined;
  /** Tells apart, in questions and accounts, inputs that have one path. */
  key?: string;
  /** Under `strict`: the only columns, besides those that other options name, that are read by their spelling. */
  read?: string[];
}

export function keyOf({ key, path }: InputSpec): string {
  return key ?? path;
}

export interface ReadOptions extends InputOptions {
  /** A vendor's name means that vendor's dump. Left out, the format follows each file. */
  from?: 'csv' | 'json' | 'xlsx' | (typeof SERVER_KINDS)[number] | Vendor;
  /** What to read beside users and groups. A table of anything else is only named as lost. */
  with?: readonly ExtraList[];
  timezone: string;
  /** What the source lacks will be removed. */
  prune?: boolean;
  pruneGroups?: boolean;
  skipInvalid?: boolean;
  /** A new code holds back its records, and a new column that cannot decide who is in a group is only told. */
  keepGoing?: boolean | undefined;
  env?: Readonly<Record<string, string | undefined>>;
  signal?: AbortSignal;
}

export function labelOf({ path }: InputSpec): string {
  return path === '-' ? 'stdin' : path;
}
