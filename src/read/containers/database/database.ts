// What a dump, an SQLite file and a live server all look like to the rest of the reader.

import type { Message } from '../../../model/message.js';
import type { Zone } from '../../values/zone.js';

export type SqlDialect = 'mysql' | 'postgres' | 'sqlite';

/** Something to warn of. */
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
  /** Its collation takes `Ann` and `ann` for the same text. */
  ignoresCase?: boolean | undefined;
  /** The values that an enum or a check allows. */
  choices?: string[] | undefined;
  /** Its times are written without a zone, and yet may not be the application's local times. */
  zoneDoubt?: 'unstated' | 'utcDefault' | undefined;
}

export interface DatabaseTable {
  /** Unique in its database: the end of `path`, with as much before it as is needed. */
  name: string;
  /** The database and schema, where stated, then the table's own name. */
  path: string[];
  columns: DatabaseColumn[];
  primaryKey: string[];
  comment?: string | undefined;
  isView?: boolean;
  /** It has no rows but those of its partitions, which are not listed as tables. */
  isPartitioned?: boolean;
  /** The names of the tables that inherit from it, at any depth. Their rows are not its own. */
  heirs?: string[];
  /** Where a column ignores case, it ignores accents too, as MySQL's collations do. */
  ignoresAccents?: boolean | undefined;
  /** The source names no columns, so they are called column1, column2 and so on. */
  unnamed?: boolean;
  /** Generated columns that a dump defines and has no values for. They are not among `columns`. */
  absent?: string[];
  /** How a dump shows that it has only some of the rows. */
  partial?: Message | undefined;
  /** For when the table is read. */
  caveat?: Caveat | undefined;
}

export interface TableSelection {
  table: string;
  /** In the order wanted; all of them by default. No other column is fetched or decoded. */
  columns?: readonly string[] | undefined;
  /** For a sample. */
  limit?: number | undefined;
}

export type Selection = TableSelection | { query: string };

/** Text is exact: "NULL" is a word, and only null is NULL. */
export type DatabaseRow = (string | null)[];

/** How a cell writes a binary value: as the text that it is, as hex, or as the number of a one-byte flag. */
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
  /** For people, as in "mysqldump" or "PostgreSQL". */
  readonly format: Message;
  readonly encoding?: string;
  readonly tables: readonly DatabaseTable[];
  /** The dump may be cut off. */
  readonly caveat?: Caveat | undefined;
  /** The server is a replica. */
  readonly replica?: Caveat | undefined;
  /** Locks what will be read, so that no other table can take its place. It comes before the reads that must agree. */
  hold?(selections: readonly Selection[]): Promise<void>;
  /** What a server has to say about a selection that is held, besides the table's own `caveat`. */
  caveatsOf?(selection: Selection): Caveat[];
  /**
   * Yields at least one batch, and throws rather than end early. All reads see one moment. They may come in any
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
  /** Settles backslashes in a dump whose dialect does not show. */
  escapes?: 'mysql' | 'none' | undefined;
  /** The zone of a live session, so that NOW() in a query agrees with zoneless columns. UTC by default. */
  zone?: Zone | undefined;
  /** The variables of the run, for PGSSLMODE and its kind. The process's own are not read. */
  env?: Readonly<Record<string, string | undefined>> | undefined;
}

/** A dump or an SQLite file, already unpacked. */
export interface FileSource {
  label: string;
  bytes: AsyncIterable<Buffer>;
  /** A regular file that holds these very bytes. */
  path?: string | undefined;
  /** Closes the handle behind `bytes`, and resolves once it is closed. An SQLite file's locks depend on that. */
  release?: (() => Promise<void>) | undefined;
  /** Gives the bytes again from the start, as a gzipped file can. It spares the temporary copy of large tables. */
  reopen?: (() => AsyncIterable<Buffer>) | undefined;
}
