// What a connection to either kind of server offers, and how it can fail.
import type { Zone } from '../../../values/zone.js';
import type { Caveat, DatabaseTable, RowBatch } from '../database.js';

/** The snapshot no longer holds the rows of the table that has this name. */
export class Changed extends Error {
  constructor(readonly table: string) {
    super(table);
  }
}

/** The server gave a result that is cut short, with its own words for that. With no `warning`, it may have. */
export class Cut extends Error {
  constructor(readonly warning: { code: number; text: string } | undefined) {
    super(warning?.text);
  }
}

export interface Snapshot {
  format: string;
  tables: DatabaseTable[];
  /** Whether a backslash escapes in a query's strings. */
  backslashes: boolean;
  replica: Caveat | undefined;
}

/** A table, a view or a query that is going to be read. */
export interface Read {
  /** Tells it from the others. */
  name: string;
  /** A SELECT that uses the same tables. */
  sql: string;
  table: DatabaseTable | undefined;
  /** For a query: the tables whose names occur in it. */
  parts: Read[];
}

export interface Link {
  /** Starts the read-only transaction. */
  begin(): Promise<Snapshot>;
  /** Locks the tables, and fails if one has changed. Gives, by `Read.name`, what to warn of. */
  hold(reads: readonly Read[]): Promise<Map<string, Caveat[]>>;
  knowsZone(name: string): Promise<boolean>;
  /** Puts the session in a zone that the server knows, or back at the present offset. */
  useZone(zone: Zone | undefined): Promise<void>;
  stream(sql: string): AsyncIterable<RowBatch>;
  /** Fails unless the result that was just streamed is whole. `name` is that of its `Read`. */
  confirm(name: string): Promise<void>;
  /** Never fails, and never waits long. The server takes the transaction back. */
  close(): Promise<void>;
}
