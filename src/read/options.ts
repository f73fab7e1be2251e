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

/** Options that can be given for all inputs or for one. An input's own value wins. */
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

/** One input, as the command line or the config gives it. */
export interface InputSpec extends InputOptions {
  /** `-` is standard input. */
  path: string;
  /** One SELECT over the input's tables. */
  query?: string;
  /** What findings call the input's table or query. */
  name?: string;
  /** What the rows are. If set, the options are the full mapping and nothing is inferred. */
  kind?: `${TableKind}s`;
  /** If false, a creator without a member row has left the group, however many such creators there are. */
  addCreators?: false | undefined;
  /** Distinguishes inputs with the same path in questions and summaries. */
  key?: string;
  /** Under `strict`: the only columns that are recognised by name, besides those that other options name. */
  read?: string[];
}

export function keyOf({ key, path }: InputSpec): string {
  return key ?? path;
}

export interface ReadOptions extends InputOptions {
  /** A vendor's name means that vendor's dump. Left out, the format follows each file. */
  from?: 'csv' | 'json' | 'xlsx' | (typeof SERVER_KINDS)[number] | Vendor;
  /** What to read besides users and groups. Tables of other kinds are only reported as lost. */
  with?: readonly ExtraList[];
  timezone: string;
  /** Records that are missing from the source will be removed. */
  prune?: boolean;
  pruneGroups?: boolean;
  skipInvalid?: boolean;
  /** A new code holds back only its records. A new column that cannot affect membership is only reported. */
  keepGoing?: boolean | undefined;
  env?: Readonly<Record<string, string | undefined>>;
  signal?: AbortSignal;
}

export function labelOf({ path }: InputSpec): string {
  return path === '-' ? 'stdin' : path;
}
