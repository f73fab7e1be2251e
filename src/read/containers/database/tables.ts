// Naming tables, and finding what a selection names.

import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import { someNames } from '../../sources/notes.js';
import type { Column, Table, TableSelection } from './database.js';
import { type Fault, faultsOf } from './faults.js';

function spellings(path: readonly string[]): string[] {
  return path.map((_, index) => path.slice(-1 - index).join('.'));
}

function nameOneOf(items: readonly { name: string }[]): Message {
  return say('databases.table.nameOneOf', { names: someNames(items.map(({ name }) => name)) });
}

/** Gives each table the shortest name that no other answers to. */
export function nameTables<T extends { path: string[] }>(tables: readonly T[]): (T & { name: string })[] {
  const counts = new Map<string, number>();
  for (const { path } of tables) for (const name of spellings(path)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return tables.map((table) => ({
    ...table,
    name: spellings(table.path).find((name) => counts.get(name) === 1) ?? table.path.join('.'),
  }));
}

function answersTo({ path }: Table, name: string): boolean {
  return spellings(path).some((other) => other.toLowerCase() === name.toLowerCase());
}

export function hasTable({ tables }: { tables: readonly Table[] }, name: string): boolean {
  return tables.some((table) => answersTo(table, name));
}

/** Takes a name with or without its schema, and in any case where that leaves one table. */
export function findTable<T extends Table>(database: { label: string; tables: readonly T[] }, name: string): T {
  const { tables } = database;
  const fault = faultsOf(database.label);
  const tests = [
    (table: T): boolean => table.name === name,
    (table: T): boolean => spellings(table.path).includes(name),
    (table: T): boolean => answersTo(table, name),
  ];
  for (const test of tests) {
    const found = tables.filter(test);
    if (found.length > 1) {
      throw fault('missing-table', say('databases.table.ambiguous', { name }), nameOneOf(found));
    }
    if (found[0]) return found[0];
  }
  const remedy = tables.length > 0 ? nameOneOf(tables) : say('databases.table.noneAtAll');
  throw fault('missing-table', say('databases.table.missing', { name }), remedy);
}

export function findColumns<C extends Column>(
  table: { name: string; columns: C[] },
  names: TableSelection['columns'],
  fault: Fault,
): C[] {
  if (!names?.length) return table.columns;
  return names.map((name) => {
    const column =
      table.columns.find((other) => other.name === name) ??
      table.columns.find((other) => other.name.toLowerCase() === name.toLowerCase());
    if (column) return column;
    const message = say('databases.table.missingColumn', { table: table.name, name });
    throw fault('missing-column', message, nameOneOf(table.columns));
  });
}

/** Gathers a catalog's rows, one a column, into tables. `keyAt` is the column's place in the primary key, or 0. */
export function gatherTables(
  entries: Iterable<{ table: Omit<Table, 'name' | 'columns' | 'primaryKey'>; column: Column; keyAt: number }>,
): Table[] {
  const tables = new Map<string, Omit<Table, 'name'>>();
  for (const { table, column, keyAt } of entries) {
    const id = table.path.join('\0');
    const known = tables.get(id) ?? { ...table, columns: [], primaryKey: [] };
    tables.set(id, known);
    known.columns.push(column);
    if (keyAt > 0) known.primaryKey[keyAt - 1] = column.name;
  }
  // A login may be allowed to see only a part of a key, which names no row.
  for (const table of tables.values()) if ([...table.primaryKey].some((name) => !name)) table.primaryKey = [];
  return nameTables([...tables.values()]);
}
