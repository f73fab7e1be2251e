// Streams a MySQL result as the text that the server sent, so that JavaScript never converts a number or a date.
import type mysql from 'mysql2';
import { batchOf, markedBytes } from '../binary.js';
import { bitsText, type CellFormatter } from '../cells.js';
import type { DatabaseRow, RowBatch } from '../database.js';
import type { Watchdog } from './watchdog.js';

type CellReader = (field: mysql.TypeCastField) => string | null;

const BATCH_ROWS = 1000;
const BATCH_CHARACTERS = 1024 * 1024;
const BINARY_CHARSET = 63;
/** The protocol's numbers for the types of column. */
const TYPE = { timestamp: 7, bit: 16, varchar: 15, firstBlob: 249 };

function cellReader({ columnType = 0, characterSet }: mysql.FieldPacket, stamp: CellFormatter): CellReader {
  const mapped =
    <T>(read: (field: mysql.TypeCastField) => T | null, convert: (value: T) => string): CellReader =>
    (field) => {
      const value = read(field);
      return value === null ? null : convert(value);
    };
  if (columnType === TYPE.timestamp) return mapped((field) => field.string('latin1'), stamp);
  if (columnType === TYPE.bit) return mapped((field) => field.buffer(), bitsText);
  const isBytes = characterSet === BINARY_CHARSET && (columnType >= TYPE.firstBlob || columnType === TYPE.varchar);
  return isBytes ? mapped((field) => field.buffer(), markedBytes) : (field) => field.string('utf8');
}

export async function* streamRows(
  connection: mysql.Connection,
  sql: string,
  stamp: CellFormatter,
  watchdog: Watchdog,
): AsyncGenerator<RowBatch> {
  let columns: string[] = [];
  let readers: CellReader[] = [];
  let column = 0;
  let rows: DatabaseRow[] = [];
  let size = 0;
  let state: 'reading' | 'ended' | 'abandoned' = 'reading';
  let failure: unknown;
  let wake = (): void => {};
  const typeCast: CellReader = (field) => {
    const cell = (readers[column] as CellReader)(field);
    column = column + 1 === readers.length ? 0 : column + 1;
    size += cell === null ? 0 : cell.length;
    return cell;
  };
  const isFull = (): boolean => rows.length >= BATCH_ROWS || size >= BATCH_CHARACTERS;
  const end = (error?: unknown): void => {
    failure ??= error;
    state = 'ended';
    wake();
  };
  // A closed connection returns no query, and reports its error through the watchdog.
  const query = connection.query({ sql, rowsAsArray: true, typeCast }) as mysql.Query | undefined;
  query?.on('fields', (fields: mysql.FieldPacket[] | undefined) => {
    columns = fields?.map(({ name }) => name) ?? [];
    readers = fields?.map((field) => cellReader(field, stamp)) ?? [];
  });
  query?.on('result', (row: unknown) => {
    if (state !== 'reading' || !Array.isArray(row)) return;
    rows.push(row as DatabaseRow);
    if (!isFull()) return;
    connection.pause();
    wake();
  });
  query?.on('error', end);
  query?.on('end', () => end());
  try {
    for (let isLast = false; !isLast; ) {
      await watchdog.wait(
        new Promise<void>((resolve) => {
          wake = resolve;
          if (state === 'ended') resolve();
          else connection.resume();
        }),
      );
      if (failure) throw failure;
      isLast = (state as string) === 'ended';
      const batch = batchOf(columns, rows);
      rows = [];
      size = 0;
      yield batch;
    }
  } finally {
    // The protocol cannot cancel a result, so the rest is read and discarded.
    state = 'abandoned';
    connection.resume();
  }
}
