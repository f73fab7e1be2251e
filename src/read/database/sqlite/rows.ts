// Runs a SELECT on an SQLite file. Each row crosses as one blob of JSON, because libsql ends the whole process on
// text that is not valid, and cuts text at a zero byte.
import { TextDecoder } from 'node:util';
import type Sqlite from 'libsql';
import { chunks } from '../../../model/values.js';
import { binaryText, realText } from '../cells.js';
import type { Row } from '../database.js';

/** A function takes at most 127 arguments. */
const CELLS_A_CALL = 100;

export class BadText extends Error {}

function tagged(column: string): string {
  return `CASE typeof(${column}) WHEN 'blob' THEN 'b' || hex(${column}) WHEN 'real' THEN 'r' || quote(${column})
    ELSE 't' || ${column} END`;
}

function cellOf(value: string | null): string | null {
  if (value === null) return null;
  const text = value.slice(1);
  if (value[0] === 't') return text;
  return value[0] === 'r' ? realText(text) : binaryText(Buffer.from(text, 'hex'));
}

export function* selectRows(db: Sqlite.Database, select: string, width: number, encoding: string): Generator<Row> {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  const parts = [...chunks(names, CELLS_A_CALL)].map((part) => `json_array(${part.map(tagged).join()})`);
  const sql = `WITH im_migrate_rows(${names.join()}) AS (${select}\n)
    SELECT CAST(json_array(${parts.join()}) AS BLOB) FROM im_migrate_rows`;
  const decoder = new TextDecoder(encoding, { fatal: true });
  const rows = db.prepare(sql).raw().iterate() as IterableIterator<[Buffer]>;
  let ended = false;
  try {
    for (const [bytes] of rows) {
      let json: string;
      try {
        json = decoder.decode(bytes);
      } catch {
        throw new BadText();
      }
      const cells = JSON.parse(json) as Row[];
      yield (cells.length === 1 ? (cells[0] as Row) : cells.flat()).map(cellOf);
    }
    ended = true;
  } finally {
    if (!ended) stop(db, rows);
  }
}

/** libsql cannot reset a statement, which keeps its lock on the file until it ends or fails. */
function stop(db: Sqlite.Database, rows: IterableIterator<unknown>): void {
  (db as Sqlite.Database & { interrupt(): void }).interrupt();
  try {
    while (!rows.next().done);
  } catch {
    // This is the interruption.
  }
}
