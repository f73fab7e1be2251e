// Naming tables, and finding what a selection names.
import { quote } from '../../model/values.js';
import type { Column, Table, TableSelection } from './database.js';
import { type Fault, faultsOf } from './faults.js';

const MOST_NAMES_SHOWN = 30;

function spellings(path: readonly string[]): string[] {
  return path.map((_, index) => path.slice(-1 - index).join('.'));
}

function listed(items: readonly { name: string }[]): string {
  const names = items.slice(0, MOST_NAMES_SHOWN).map(({ name }) => quote(name));
  return names.join(', ') + (items.length > names.length ? ` and ${items.length - names.length} more` : '');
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
      throw fault('missing-table', `Several tables are called ${quote(name)}`, `Name one of ${listed(found)}.`);
    }
    if (found[0]) return found[0];
  }
  const remedy = tables.length > 0 ? `Name one of ${listed(tables)}.` : 'No table at all can be seen here.';
  throw fault('missing-table', `There is no table ${quote(name)}`, remedy);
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
    const message = `The table ${quote(table.name)} has no column ${quote(name)}`;
    throw fault('missing-column', message, `Name one of ${listed(table.columns)}.`);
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
