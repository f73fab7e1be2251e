// Runs a query on tables that are not in a database, by loading those that it names into temporary SQLite tables.
import Sqlite from 'libsql';
import { say } from '../../../lang/say.js';
import { KnownError, messageOf } from '../../../model/errors.js';
import { closeSqlite } from '../../../state/close-sqlite.js';
import type { Database, DatabaseColumn, DatabaseOptions, DatabaseTable, RowBatch } from './database.js';
import { describeError, faultsOf } from './faults.js';
import { LoadedBinary } from './loaded-binary.js';
import { QueryNames } from './query-names.js';
import { quoteName, selectOf } from './select.js';
import { batchesOf, selectRows } from './sqlite/rows.js';
import { findTable } from './tables.js';
import { copyFailed } from './temporary.js';

type Source = Pick<Database, 'label' | 'tables' | 'read'>;
/** The SQLite type of each loaded column. It has none while all its cells are empty. */
type Types = Map<DatabaseColumn, 'NUMERIC' | 'BOOLEAN' | 'TEXT'>;

/** What the steps of loading tables for one query share. */
interface Loading {
  db: Sqlite.Database;
  source: Source;
  types: Types;
  binary: LoadedBinary;
}

/** A cell counts as a number only if SQLite gives back the same digits, so `007` and a 20-digit id stay text. */
function typeOf(cell: string, { type }: DatabaseColumn): 'NUMERIC' | 'BOOLEAN' | 'TEXT' {
  if (/^(?:0|-?[1-9]\d{0,18})$/.test(cell))
    return cell.length < 19 || BigInt.asIntN(64, BigInt(cell)) === BigInt(cell) ? 'NUMERIC' : 'TEXT';
  const isFraction = cell.length < 16 && /^-?(?:0|[1-9]\d*)\.\d+$/.test(cell);
  if (isFraction && (!cell.endsWith('0') || /^(?:decimal|numeric|float|double|real)/.test(type))) return 'NUMERIC';
  return /^(?:true|false|TRUE|FALSE|True|False|t|f)$/.test(cell) && /^(?:bool|$)/.test(type) ? 'BOOLEAN' : 'TEXT';
}

/** The table and its child tables. A query on it includes their rows. */
function familyOf(source: Source, table: DatabaseTable): DatabaseTable[] {
  return [table, ...(table.childTables ?? []).map((child) => findTable(source, child))];
}

/** Copies the columns as text, and learns their types on the way. */
async function stage(loading: Loading, into: string, table: DatabaseTable, columns: DatabaseColumn[]): Promise<void> {
  const { db, source, types, binary } = loading;
  const all = table.columns.map(({ name }) => name);
  // Ask for columns by name only if all names are unique and not empty.
  const asked = new Set([...all, '']).size > all.length ? columns.map(({ name }) => name) : undefined;
  db.exec(`CREATE TEMP TABLE ${into} (${columns.map((_, at) => `c${at}`)})`);
  const insert = db.prepare(
    `INSERT INTO ${into} SELECT ${columns.map((_, at) => `value ->> ${at}`)} FROM json_each(?)`,
  );
  const copy = (batch: RowBatch): void => {
    const indexes = columns.map((column, at) =>
      batch.columns.length === all.length ? table.columns.indexOf(column) : at,
    );
    for (const [at, column] of columns.entries()) binary.note(column, batch, indexes[at] ?? -1);
    const rows = batch.rows.map((row) => indexes.map((at) => row[at] ?? null));
    for (const [at, column] of columns.entries()) {
      for (const { [at]: cell } of rows) {
        const known = types.get(column);
        if (known === 'TEXT') break;
        if (cell) types.set(column, !known || known === typeOf(cell, column) ? typeOf(cell, column) : 'TEXT');
      }
    }
    insert.run([JSON.stringify(rows)]);
  };
  for (const { name } of familyOf(source, table))
    for await (const batch of source.read({ table: name, columns: asked })) copy(batch);
}

/** Whether the token has `<`, `>` or BETWEEN beside it. */
function isRanked(words: string[], at: number): boolean {
  const before = words.slice(Math.max(0, at - 5), at).join(' ');
  const after = words.slice(at + 1, at + 3).join(' ');
  return (
    /(?:(?:(?<!< |- |- > )>|<)(?: =)?|between|between (?:- )?\S+ and)(?: -| \S+ \.)?$/.test(before) ||
    /^(?:<(?! >)|>|(?:not )?between)/.test(after)
  );
}

/** Rewrites the query's constants so that they compare as intended, whatever types their columns got. */
function adapted(names: QueryNames, types: Types): string {
  const { words } = names;
  const pieces = names.pieces.map((piece, at) => {
    const word = words[at] ?? '';
    const isNumber = /^\d+(?:\.\d+)?$/.test(word) && piece.startsWith(word);
    if (isNumber && isRanked(words, at)) return `CAST(${word} AS NUMERIC) `;
    if (isNumber && word.length > 18 && typeOf(word, { name: '', type: '' }) === 'TEXT') return `'${word}' `;
    if (!/^'(?:t|true|f|false)'$/.test(word)) return piece;
    const subject = words.slice(0, at).findLastIndex((other) => !/^(?:[=<>!(,]|in|not|'.*')$/.test(other));
    return names.columnsAt(subject).some((column) => types.get(column) === 'BOOLEAN') ? `${word[1] === 't'} ` : piece;
  });
  return pieces.join('');
}

async function load(loading: Loading, names: QueryNames): Promise<void> {
  const { db, types, binary } = loading;
  const needed = new Set(names.words.flatMap((_, at) => names.columnsAt(at)));
  const ranked = new Set(names.words.flatMap((_, at) => (isRanked(names.words, at) ? names.columnsAt(at) : [])));
  const loads = [...names.tables.keys()].map((table, at) => {
    const columns = table.columns.filter((column) => needed.has(column));
    return { table, staged: `im_migrate_${at}`, columns: columns.length > 0 ? columns : table.columns.slice(0, 1) };
  });
  for (const { table, staged, columns } of loads) await stage(loading, staged, table, columns);
  // Joined columns share a type and a collation. Otherwise 7 would match 007, and no index would apply.
  const joins = names.joins();
  const caseless = new Set([...needed].filter(({ ignoresCase }) => ignoresCase));
  for (const set of joins.flatMap(() => joins)) {
    if (set.some((column) => types.get(column) === 'TEXT')) for (const column of set) types.set(column, 'TEXT');
    if (set.some((column) => caseless.has(column))) for (const column of set) caseless.add(column);
  }
  for (const { table, staged, columns } of loads) {
    const target = quoteName(table.name, 'sqlite');
    const parts = columns.map((column, at) => {
      const isRepeat = columns.findIndex(({ name }) => name.toLowerCase() === column.name.toLowerCase()) < at;
      const name = quoteName(isRepeat ? `${column.name}:${at + 1}` : column.name, 'sqlite');
      const type = types.get(column) ?? 'TEXT';
      // In SQLite, empty text would be greater than every number.
      const cell = ranked.has(column) ? `nullif(c${at}, '')` : `c${at}`;
      return {
        definition: `${name} ${binary.declared(column, type)}${caseless.has(column) ? ' COLLATE NOCASE' : ''}`,
        value: type === 'BOOLEAN' ? `iif(${cell} <> '', lower(${cell}) IN ('true', 't'), ${cell})` : cell,
        index: joins.flat().includes(column) ? `CREATE INDEX ${staged}_${at} ON ${target} (${name});` : '',
      };
    });
    db.exec(`CREATE TEMP TABLE ${target} (${parts.map(({ definition }) => definition)});
      INSERT INTO ${target} SELECT ${parts.map(({ value }) => value)} FROM ${staged}; DROP TABLE ${staged};
      ${parts.map(({ index }) => index).join('')} ANALYZE temp.${target}`);
  }
}

/** Runs the query. Each batch lists the tables that were read, so that their warnings are reported. */
export async function* queryTables(
  source: Source,
  query: string,
  { signal }: DatabaseOptions,
): AsyncIterable<RowBatch> {
  const fault = faultsOf(source.label);
  const names = new QueryNames(selectOf({ query }, source, 'sqlite'), source);
  const types: Types = new Map();
  const binary = new LoadedBinary();
  // SQLite unlinks the file of temporary tables as it opens it, so even `kill -9` leaves nothing.
  const db = new Sqlite(':memory:');
  try {
    db.exec('PRAGMA temp_store = FILE; PRAGMA temp.journal_mode = OFF; PRAGMA temp.cache_size = -16000');
    await load({ db, source, types, binary }, names);
    db.exec('PRAGMA query_only = ON');
    const select = adapted(names, types);
    const described = db.prepare(select).columns();
    if (described.length === 0)
      throw fault('bad-query', say('databases.query.notSelect'), say('databases.query.onlyRead'));
    const columns = described.map(({ name }) => name);
    const flags = described.flatMap(({ type }, at) => (type === 'BOOLEAN' ? at : []));
    const tables = [...names.tables.keys()].flatMap((table) => familyOf(source, table));
    for await (const batch of batchesOf(columns, selectRows(db, select, columns.length, 'utf-8'), signal)) {
      for (const row of batch.rows)
        for (const at of flags) row[at] = row[at]?.replace(/^1$/, 'true').replace(/^0$/, 'false') ?? null;
      yield { ...binary.restore(batch, described), tables };
    }
  } catch (error) {
    signal?.throwIfAborted();
    const reason = messageOf(error);
    if (error instanceof KnownError || /disk|unable to open/.test(reason)) throw copyFailed(error, fault);
    // This throws an error that lists the available tables.
    if (reason.startsWith('no such table: ')) findTable(source, reason.slice('no such table: '.length));
    const message = say('dumps.queryFailed', { cause: describeError(error, reason) });
    throw fault('bad-query', message, say('dumps.writeForSqlite'));
  } finally {
    // libsql keeps a connection until its statements are collected. This frees the disk now.
    db.exec('PRAGMA temp_store = MEMORY');
    closeSqlite(db);
  }
}
