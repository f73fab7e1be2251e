// The interface of a connection to MySQL or PostgreSQL, and its errors.
import type { Zone } from '../../../values/zone.js';
import type { Caveat, DatabaseRow, DatabaseTable, RowBatch } from '../database.js';

/** Runs a statement and returns all its rows. */
export type RunSql = (sql: string) => Promise<DatabaseRow[]>;

/** The table has changed, so the snapshot no longer has its rows. */
export class TableChangedError extends Error {
  constructor(readonly table: string) {
    super(table);
  }
}

/** The server truncated a result, and said so in `warning`. Without a `warning`, the result only may be truncated. */
export class TruncatedResultError extends Error {
  constructor(readonly warning: { code: number; text: string } | undefined) {
    super(warning?.text);
  }
}

/** What a server reports when the read-only transaction starts. */
export interface Snapshot {
  format: string;
  tables: DatabaseTable[];
  /** Whether a backslash escapes in a query's strings. */
  backslashes: boolean;
  replica: Caveat | undefined;
}

/** A table, a view or a query that is going to be read. */
export interface PendingRead {
  /** Unique among the reads. */
  name: string;
  /** A SELECT that uses the same tables. */
  sql: string;
  table: DatabaseTable | undefined;
  /** For a query: the tables whose names occur in it. */
  parts: PendingRead[];
}

export interface ServerConnection {
  /** Starts the read-only transaction. */
  begin(): Promise<Snapshot>;
  /** Locks the tables, and throws if one has changed. Returns the warnings by `PendingRead.name`. */
  hold(reads: readonly PendingRead[]): Promise<Map<string, Caveat[]>>;
  knowsZone(name: string): Promise<boolean>;
  /** Sets the session's time zone to one that the server knows, or back to the current offset. */
  useZone(zone: Zone | undefined): Promise<void>;
  stream(sql: string): AsyncIterable<RowBatch>;
  /** Throws unless the result that was just streamed is complete. `name` is that of its `PendingRead`. */
  confirm(name: string): Promise<void>;
  /** Never throws, and never waits long. The server rolls the transaction back. */
  close(): Promise<void>;
}
