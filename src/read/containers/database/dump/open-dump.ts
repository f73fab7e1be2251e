import { TextDecoder } from 'node:util';
import { say, verbatim } from '../../../../lang/say.js';
import type { Database, DatabaseOptions, DatabaseTable, FileSource, TableSelection } from '../database.js';
import { type FaultMaker, faultsOf } from '../faults.js';
import { type DumpTool, utf16Of } from '../recognize.js';
import { named } from '../sql/declarations.js';
import { findTable, linkTables, nameTables, withChildTables } from '../tables.js';
import { type DumpTable, familyOf } from './catalog.js';
import { FirstPass } from './first-pass.js';
import { readTable } from './read-table.js';
import { Splitter } from './splitter.js';
import { openStore } from './store.js';

/** Past this many bytes of one table, unpacking it again on demand is cheaper than copying it in advance. */
const BULKY = 64 * 1024 * 1024;
const NO_END = { message: say('dumps.end.unproven'), remedy: say('dumps.end.checkWhole') };
const NAVICAT_END = { ...NO_END, remedy: say('dumps.end.navicat') };
const UNKNOWN_TYPES = { message: say('dumps.unknownTypes'), remedy: say('dumps.includeDefinitions') };

async function* toUtf8(bytes: AsyncIterable<Buffer>, encoding: string, fault: FaultMaker): AsyncGenerator<Buffer> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decode = (chunk?: Buffer): Buffer => {
    try {
      return Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }));
    } catch {
      throw fault('truncated', say('files.encoding.invalid', { encoding }));
    }
  };
  for await (const chunk of bytes) yield decode(chunk);
  yield decode();
}

/** Drops the generated columns that the dump has no values for. pg_dump writes DEFAULT for them, or nothing. */
function withoutAbsentColumns(table: DumpTable): DumpTable & { absent: string[] } {
  const runs = familyOf(table).flatMap((member) => member.runs);
  const isGiven = (name: string): boolean =>
    runs.every((run) => run.syntax.dialect !== 'postgres' && run.columns.some((column) => column.name === name));
  const absent = table.columns.flatMap(({ name, generated }) => (generated && !isGiven(name) ? name : []));
  return { ...table, columns: table.columns.filter(({ name }) => !absent.includes(name)), absent };
}

function describe(table: DumpTable & { name: string; absent: string[] }): DatabaseTable {
  const { name, path, columns, comment, unnamed, runs, absent, droppedAt } = table;
  const lacksZone = runs.some(({ syntax, zone }) => syntax.dialect === 'mysql' && !zone);
  const key = table.primaryKey.slice(0, 64).map((part) => named(columns, part)?.name ?? '');
  const dropped = droppedAt && {
    message: say('dumps.dropped', { line: droppedAt }),
    remedy: say('dumps.checkDropped'),
  };
  return {
    name,
    path,
    columns: columns.map(({ fallback, generated, counter, ...column }) => ({
      ...column,
      ignoresCase: /char|text|^enum|^set\b/.test(column.type)
        ? (column.ignoresCase ?? table.ignoresCase)
        : column.ignoresCase || undefined,
      zoneDoubt: lacksZone && /^timestamp\b/.test(column.type) ? 'unstated' : column.zoneDoubt,
    })),
    primaryKey: key.includes('') ? [] : key,
    comment,
    ...(unnamed && { unnamed }),
    ...(absent.length > 0 && { absent }),
    caveat: dropped || (!table.defined && runs.some(({ zone }) => zone) ? UNKNOWN_TYPES : undefined),
  };
}

export async function openDump(
  file: FileSource,
  start: Buffer,
  dumpTool: DumpTool,
  options: DatabaseOptions,
): Promise<Database> {
  const { label } = file;
  const { signal } = options;
  const fault = faultsOf(label);
  const utf16 = utf16Of(start);
  const text = new TextDecoder(utf16).decode(start);
  // With only CR line ends, a comment would continue to the end of the file.
  if (!text.includes('\n') && /(?:^|\r)--.*\r./.test(text))
    throw fault('bad-dump', say('dumps.onlyReturns'), say('dumps.convertLineEnds'));
  const source = utf16 ? { label, bytes: toUtf8(file.bytes, utf16, fault) } : file;
  const isMarked = utf16 !== undefined || start.toString('hex', 0, 3) === 'efbbbf';
  const firstPass = new FirstPass(dumpTool, isMarked ? { ...options, encoding: 'utf-8' } : options, fault);
  const splitter = new Splitter(firstPass, fault);
  const store = await openStore(source, fault);
  try {
    // The splitter stays a little behind a chunk's end, so a chunk's content is known only after the next one.
    let held: Buffer = Buffer.alloc(0);
    let offset = 0;
    for await (const chunk of source.bytes) {
      signal?.throwIfAborted();
      splitter.push(chunk);
      const { run } = firstPass;
      await store.add(held, run !== undefined && offset - run.start > BULKY && offset + held.length <= run.end);
      offset += held.length;
      held = chunk;
    }
    await store.add(held, false);
    splitter.finish();
    firstPass.finish(splitter.line);
  } catch (error) {
    await store.checkUnchanged().finally(() => store.close());
    throw error;
  }
  const all = firstPass.catalog.tables;
  const isOwn = ({ path }: DumpTable): boolean => dumpTool.dialect !== 'sqlite' || !/^sqlite_/.test(path.at(-1) ?? '');
  const attached = new Set(all.flatMap(({ children }) => children));
  const tables = nameTables(all.filter((table) => isOwn(table) && !attached.has(table)).map(withoutAbsentColumns));
  return {
    label,
    format: /dump/.test(dumpTool.tool)
      ? verbatim(dumpTool.tool)
      : say('dumps.format', { tool: dumpTool.dialect === 'sqlite' ? 'SQLite' : dumpTool.tool }),
    encoding: utf16 ?? (all.find(({ runs }) => runs[0])?.runs[0] ?? firstPass).syntax.charset.name,
    tables: withChildTables(
      linkTables(
        tables.map((table) => ({
          ...describe(table),
          ignoresAccents: table.runs.some(({ syntax }) => syntax.dialect === 'mysql') || undefined,
          partial: firstPass.sections.gapIn(table),
        })),
      ),
      all.flatMap(({ path, parents = [] }) => parents.map((parent) => ({ parent, child: path }))),
    ),
    caveat: firstPass.ending.proven ? undefined : dumpTool.tool === 'Navicat' ? NAVICAT_END : NO_END,
    // openDatabaseFile handles queries.
    async *read(selection: TableSelection) {
      const access = { store, fault, signal, restarts: firstPass.restarts };
      yield* readTable(findTable({ label, tables }, selection.table), selection, access);
    },
    close: () => store.close(),
  };
}
