// The second pass over a dump: it visits only the rows of one table.

import { say } from '../../../../lang/say.js';
import { formatMegabytes } from '../../../limits.js';
import { batchOf } from '../binary.js';
import type { DatabaseRow, RowBatch, TableSelection } from '../database.js';
import type { FaultMaker } from '../faults.js';
import { DUMP_LIMITS } from '../limits.js';
import { findColumns } from '../tables.js';
import { type DumpColumn, type DumpTable, familyOf, type RowRun } from './catalog.js';
import { CopyRows } from './copy-rows.js';
import { InsertRows } from './insert-rows.js';
import { type RowParser, Slots } from './slots.js';
import type { DumpStore } from './store.js';

const WINDOW = 64 * 1024;

type RowNumberer = (run: RowRun, rows: DatabaseRow[]) => void;
type ParsedRows = { rows: DatabaseRow[]; lines: number[] };

/** What the second pass needs to read a dump. */
export interface DumpAccess {
  store: DumpStore;
  fault: FaultMaker;
  signal: AbortSignal | undefined;
  restarts: readonly { text: string; line: number }[];
}

/** Gives each row without an id the id that a server would assign. It must see all the table's rows, in order. */
function numbering(table: DumpTable, wanted: DumpColumn[], access: DumpAccess): RowNumberer {
  const { dialect } = table.runs[0]?.syntax ?? {};
  const key = dialect === 'sqlite' || !dialect ? table.primaryKey.join().toLowerCase() : undefined;
  const at = wanted.findIndex(
    ({ name, type, counter }) => counter || (type === 'integer' && name.toLowerCase() === key),
  );
  const column = wanted[at];
  if (!column) return () => {};
  const follows = column.counter !== 'sequence' || dialect === 'mysql';
  const restart = access.restarts.find(({ text }) => text.includes(table.path.at(-1)?.toLowerCase() ?? ''));
  let last = '0';
  return ({ firstId, line }, rows) => {
    if (firstId && firstId > BigInt(last)) last = String(firstId - 1n);
    for (const row of rows) {
      const id = row[at] ?? null;
      if (id === null) {
        if (restart && restart.line <= line) {
          const message = say('dumps.row.unknownId', { column: column.name });
          throw access.fault('bad-dump', message, say('dumps.loadDump'), restart.line);
        }
        last = row[at] = String(BigInt(last) + 1n);
      } else if (follows && (id.length === last.length ? id > last : id.length > last.length) && /^[1-9]\d*$/.test(id))
        last = id;
    }
  };
}

async function* readRun(run: RowRun, parser: RowParser, access: DumpAccess): AsyncGenerator<ParsedRows> {
  let rest: Buffer = Buffer.alloc(0);
  for (let offset = run.start; offset < run.end; ) {
    // A row that does not fit is parsed again from its start, so the window doubles to keep that cheap.
    const size = Math.min(Math.max(WINDOW, rest.length), DUMP_LIMITS.row - rest.length);
    if (size <= 0) {
      const remedy = say('dumps.row.readDatabase');
      throw access.fault(
        'too-large',
        say('dumps.row.tooLong', { limit: formatMegabytes(DUMP_LIMITS.row) }),
        remedy,
        parser.line,
      );
    }
    const parts = [rest];
    for (const end = Math.min(offset + size, run.end); offset < end; offset += parts.at(-1)?.length ?? 0) {
      access.signal?.throwIfAborted();
      parts.push(await access.store.read(offset, end - offset));
    }
    const window = Buffer.concat(parts);
    const rows: DatabaseRow[] = [];
    const lines: number[] = [];
    rest = window.subarray(parser.parse(window, offset === run.end, rows, lines));
    if (rows.length > 0) yield { rows, lines };
  }
}

export async function* readTable(
  table: DumpTable & { name: string },
  selection: TableSelection,
  access: DumpAccess,
): AsyncGenerator<RowBatch> {
  const { fault, store } = access;
  const family = familyOf(table);
  const obstacle = family.find((member) => member.obstacle)?.obstacle;
  if (obstacle) {
    const message = say('dumps.mustBeRun', { table: table.name, cause: obstacle.message });
    throw fault('bad-dump', message, say('dumps.loadDump'), obstacle.line);
  }
  const asked = findColumns(table, selection.columns, fault);
  const wanted = [...new Set(asked)];
  const indexes = wanted.length < asked.length ? asked.map((column) => wanted.indexOf(column)) : undefined;
  const columns = asked.map(({ name }) => name);
  const number = numbering(table, wanted, access);
  let left = selection.limit ?? Number.POSITIVE_INFINITY;
  let isEmpty = true;
  try {
    for (const run of new Set(family.flatMap(({ runs }) => runs))) {
      if (left <= 0) break;
      const slots = new Slots(wanted, run, fault);
      const parser = run.insert ? new InsertRows(slots, run, run.insert) : new CopyRows(slots, run);
      for await (const { rows, lines } of readRun(run, parser, access)) {
        if (rows.length > left) rows.length = lines.length = left;
        number(run, rows);
        left -= rows.length;
        isEmpty = false;
        yield { ...batchOf(columns, indexes ? rows.map((row) => indexes.map((at) => row[at] ?? null)) : rows), lines };
        if (left <= 0) break;
      }
    }
  } finally {
    // A file that is being written looks damaged, so report the change rather than the damage.
    await store.checkUnchanged();
  }
  if (isEmpty) yield { columns, rows: [], lines: [] };
}
