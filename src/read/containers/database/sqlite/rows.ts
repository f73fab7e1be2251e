// Runs a SELECT on an SQLite file. Rows are fetched as blobs of JSON, because libsql ends the whole process on invalid
// text, and truncates text at a zero byte.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { TextDecoder } from 'node:util';
import type Sqlite from 'libsql';
import { chunks } from '../../../../model/values.js';
import { batchOf, markedBytes } from '../binary.js';
import { realText } from '../cells.js';
import type { DatabaseRow, RowBatch } from '../database.js';

/** A function takes at most 127 arguments. */
const CELLS_A_CALL = 100;
const PAGE_ROWS = 250;
const BATCH_ROWS = 1000;

/** The file has text that is not valid in its encoding. */
export class BadTextError extends Error {}

function tagged(column: string): string {
  return `CASE typeof(${column}) WHEN 'blob' THEN 'b' || hex(${column}) WHEN 'real' THEN 'r' || quote(${column})
    ELSE 't' || ${column} END`;
}

function cellOf(value: string | null): string | null {
  if (value === null) return null;
  const text = value.slice(1);
  if (value[0] === 't') return text;
  return value[0] === 'r' ? realText(text) : markedBytes(Buffer.from(text, 'hex'));
}

/** `wrap` makes the one result column out of a row's JSON. */
function asJson(select: string, width: number, wrap: (row: string) => string): string {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  const parts = [...chunks(names, CELLS_A_CALL)].map((part) => `json_array(${part.map(tagged).join()})`);
  const row = parts.length === 1 ? parts.join() : `json_array(${parts.join()})`;
  return `WITH im_migrate_rows(${names.join()}) AS (${select}\n) SELECT CAST(${wrap(row)} AS BLOB) FROM im_migrate_rows`;
}

function parsed<T>(bytes: Buffer, decoder: TextDecoder): T {
  try {
    return JSON.parse(decoder.decode(bytes)) as T;
  } catch {
    throw new BadTextError();
  }
}

function rowOf(cells: DatabaseRow, width: number): DatabaseRow {
  return (width > CELLS_A_CALL ? cells.flat() : cells).map(cellOf);
}

export function* selectRows(
  db: Sqlite.Database,
  select: string,
  width: number,
  encoding: string,
  fatal = true,
): Generator<DatabaseRow> {
  const decoder = new TextDecoder(encoding, { fatal });
  const query = asJson(select, width, (row) => row);
  const rows = db.prepare(query).raw().iterate() as IterableIterator<[Buffer]>;
  let ended = false;
  try {
    for (const [bytes] of rows) yield rowOf(parsed(bytes, decoder), width);
    ended = true;
  } finally {
    if (!ended) stop(db, rows);
  }
}

/** Reads a table with row ids a page at a time, because a call into libsql costs more than a row. */
export function* pagedRows(
  db: Sqlite.Database,
  select: string,
  from: string,
  width: number,
  encoding: string,
): Generator<DatabaseRow> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const page = `WHERE _rowid_ >= CAST(? AS INTEGER) ORDER BY _rowid_ LIMIT`;
  const rows = db.prepare(asJson(`${select} ${page} ${PAGE_ROWS}`, width, (row) => `json_group_array(${row})`)).raw();
  const next = db.prepare(`SELECT CAST(_rowid_ AS TEXT) FROM ${from} ${page} 1 OFFSET ${PAGE_ROWS}`).raw();
  let first: string | undefined = '-9223372036854775808';
  while (first) {
    const [[bytes]] = rows.all([first]) as [[Buffer]];
    for (const cells of parsed<DatabaseRow[]>(bytes, decoder)) yield rowOf(cells, width);
    first = (next.all([first]) as string[][])[0]?.[0];
  }
}

export async function* batchesOf(
  columns: string[],
  source: Iterable<DatabaseRow>,
  signal?: AbortSignal,
): AsyncGenerator<RowBatch> {
  let rows: DatabaseRow[] = [];
  for (const row of source) {
    if (rows.push(row) < BATCH_ROWS) continue;
    yield batchOf(columns, rows);
    rows = [];
    await nextTurn();
    signal?.throwIfAborted();
  }
  yield batchOf(columns, rows);
}

/** Interrupts a statement. libsql cannot reset one, and it keeps its lock on the file until it ends or fails. */
function stop(db: Sqlite.Database, rows: IterableIterator<unknown>): void {
  (db as Sqlite.Database & { interrupt(): void }).interrupt();
  try {
    while (!rows.next().done);
  } catch {
    // This is the interruption.
  }
}
