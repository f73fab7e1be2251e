// The common interface of a dump, an SQLite file and a live server.

import type { Message } from '../../../model/message.js';
import type { Zone } from '../../values/zone.js';

export type SqlDialect = 'mysql' | 'postgres' | 'sqlite';

/** A warning about a database or a table. */
export interface Caveat {
  message: Message;
  remedy: Message;
}

export interface DatabaseColumn {
  name: string;
  /** As declared, in lower case. Empty where the source does not say. */
  type: string;
  comment?: string | undefined;
  /** Its foreign key. `table` is the other table's `name`. */
  references?: { table: string; column: string } | undefined;
  /** A unique key covers this column alone. */
  isUnique?: boolean | undefined;
  /** Its collation treats `Ann` and `ann` as equal. */
  ignoresCase?: boolean | undefined;
  /** The values that an enum or a check allows. */
  choices?: string[] | undefined;
  /** Its times have no zone, but may not be in the application's local time. */
  zoneDoubt?: 'unstated' | 'utcDefault' | undefined;
}

export interface DatabaseTable {
  /** Unique in its database: the shortest unambiguous ending of `path`. */
  name: string;
  /** The database and schema, where stated, then the table's own name. */
  path: string[];
  columns: DatabaseColumn[];
  primaryKey: string[];
  comment?: string | undefined;
  isView?: boolean;
  /** All its rows are in its partitions, which are not listed as tables. */
  isPartitioned?: boolean;
  /** The names of its child tables (PostgreSQL inheritance), at any depth. Reading it does not give their rows. */
  childTables?: string[];
  /** Where a column ignores case, it ignores accents too, as MySQL's collations do. */
  ignoresAccents?: boolean | undefined;
  /** The source names no columns, so they are called column1, column2 and so on. */
  unnamed?: boolean;
  /** Generated columns that a dump defines and has no values for. They are not among `columns`. */
  absent?: string[];
  /** The reason, if a dump has only some of the table's rows. */
  partial?: Message | undefined;
  /** A warning to report if the table is read. */
  caveat?: Caveat | undefined;
}

export interface TableSelection {
  table: string;
  /** In the order wanted; all of them by default. No other column is fetched or decoded. */
  columns?: readonly string[] | undefined;
  /** The most rows to read, for a sample. */
  limit?: number | undefined;
}

export type Selection = TableSelection | { query: string };

/** Text is exact: "NULL" is a word, and only null is NULL. */
export type DatabaseRow = (string | null)[];

/** How a binary value is written in a cell: as text, as hex, or as the number of a one-byte flag. */
export type BinaryForm = 'text' | 'hex' | 'flag';

export interface RowBatch {
  /** The same in every batch of one read. */
  columns: readonly string[];
  rows: DatabaseRow[];
  /** By column and then by row, the cells that hold binary values. */
  binary?: ((BinaryForm | undefined)[] | undefined)[];
  /** In a dump, the line on which each row starts. */
  lines?: number[];
  /** For a query on loaded tables: the tables that it read. Their `partial` and `caveat` apply to its rows. */
  tables?: readonly DatabaseTable[];
}

export interface Database {
  /** The file's name, or the server's address without its login. */
  readonly label: string;
  /** For display, as in "mysqldump" or "PostgreSQL". */
  readonly format: Message;
  readonly encoding?: string;
  readonly tables: readonly DatabaseTable[];
  /** A warning that the dump may be cut off. */
  readonly caveat?: Caveat | undefined;
  /** A warning that the server is a replica. */
  readonly replica?: Caveat | undefined;
  /** Locks the tables to be read, so that they cannot be replaced. Call it before reads that must be consistent. */
  hold?(selections: readonly Selection[]): Promise<void>;
  /** A server's warnings about a locked selection, in addition to the table's own `caveat`. */
  caveatsOf?(selection: Selection): Caveat[];
  /**
   * Yields at least one batch, and throws rather than end early. All reads see the same snapshot. They may come in any
   * order, be repeated or be left unfinished, but only one runs at a time.
   */
  read(selection: Selection): AsyncIterable<RowBatch>;
  /** Whether the table has columns that this login cannot even see. */
  hidesColumns?(table: DatabaseTable): Promise<boolean>;
  close(): Promise<void>;
}

export interface DatabaseOptions {
  signal?: AbortSignal | undefined;
  /** Overrides what a dump states. A name that TextDecoder knows, or `utf8-in-latin1`. */
  encoding?: string | undefined;
  /** How to read backslashes in a dump of unknown dialect. */
  escapes?: 'mysql' | 'none' | undefined;
  /** The zone of a live session, so that NOW() in a query agrees with zoneless columns. UTC by default. */
  zone?: Zone | undefined;
  /** The run's environment variables, for PGSSLMODE and similar ones. `process.env` is not read. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
}

/** A dump or an SQLite file, already unpacked. */
export interface FileSource {
  label: string;
  bytes: AsyncIterable<Buffer>;
  /** A regular file with exactly these bytes. */
  path?: string | undefined;
  /** Closes the handle behind `bytes`, and resolves once it is closed. An SQLite file's locks depend on that. */
  release?: (() => Promise<void>) | undefined;
  /** Reads the bytes again from the start, as for a gzipped file. Large tables then need no temporary copy. */
  reopen?: (() => AsyncIterable<Buffer>) | undefined;
}
