import type { Role } from '../model/records.js';

export interface InputSpec {
  /** `-` is standard input. */
  path: string;
  /** Field to column. It wins over the run's own map. */
  map?: Record<string, string>;
  columns?: string[];
  /** Field to constant. */
  set?: Record<string, string>;
}

export interface ReadOptions {
  /** A vendor's name means that vendor's dump. Left out, the format follows each file. */
  from?: 'csv' | 'json' | 'xlsx' | 'tencent' | 'iflytek' | 'netease';
  map: Record<string, string>;
  columns?: string[];
  /** The key `*` covers every value that is not otherwise known. */
  roleMap: Record<string, Role>;
  timezone: string;
  encoding?: string;
  escapes?: 'mysql' | 'none';
  dateOrder?: 'dmy' | 'mdy';
  signal?: AbortSignal;
}
