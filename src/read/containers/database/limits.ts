import { LIMITS } from '../../limits.js';

export const DUMP_LIMITS = {
  /** In bytes. Rows of tables that are not read may be of any size. */
  row: LIMITS.row,
  /** A CREATE TABLE, or an INSERT up to its first value, in bytes. */
  definition: 1024 * 1024,
  tables: 100_000,
  /** Of all tables together. */
  columns: 1_000_000,
  /** Runs of one table's rows. A tool writes one per table; a script may switch tables at every row. */
  runs: 500_000,
  nesting: LIMITS.nesting,
} as const;
