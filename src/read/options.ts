import type { Role } from '../model/records.js';

/** What can be said of all inputs, or of one, where it wins. */
export interface InputOptions {
  /** Field to column. */
  map?: Record<string, string>;
  columns?: string[];
  /** Field to constant. */
  set?: Record<string, string>;
  /** The key `*` covers every value that is not otherwise known. */
  roleMap?: Record<string, Role>;
  /** Column to the values that mean left, dissolved or deleted. */
  gone?: Record<string, string[]>;
  /** Column to the values of the rows to read. */
  where?: Record<string, string[]>;
  /** Column to its codes, each with the word that it stands for. */
  values?: Record<string, Record<string, string>>;
  table?: string[];
  /** Columns and tables. */
  ignore?: string[];
  strict?: boolean;
  timezone?: string;
  encoding?: string;
  escapes?: 'mysql' | 'none';
  dateOrder?: 'dmy' | 'mdy';
}

export interface InputSpec extends InputOptions {
  /** `-` is standard input. */
  path: string;
  /** Under `strict`: the only columns, besides those that other options name, that are read by their spelling. */
  read?: string[];
}

export interface ReadOptions extends InputOptions {
  /** A vendor's name means that vendor's dump. Left out, the format follows each file. */
  from?: 'csv' | 'json' | 'xlsx' | 'mysql' | 'postgres' | 'tencent' | 'iflytek' | 'netease';
  timezone: string;
  signal?: AbortSignal;
}
