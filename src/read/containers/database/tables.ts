// Names tables, and finds tables and columns by name.

import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import { someNames } from '../some-names.js';
import type { DatabaseColumn, DatabaseRow, DatabaseTable, SqlDialect, TableSelection } from './database.js';
import { type FaultMaker, faultsOf } from './faults.js';
import { UTF8 } from './sql/charsets.js';
import { type Declared, declare, isConstraint, named } from './sql/declarations.js';
import { SqlTokens } from './sql/tokens.js';

export function spellingsOf(path: readonly string[]): string[] {
  return path.map((_, index) => path.slice(-1 - index).join('.'));
}

function nameOneOf(items: readonly { name: string }[]): Message {
  return say('databases.table.nameOneOf', { names: someNames(items.map(({ name }) => name)) });
}

/** Gives each table its shortest unambiguous name. */
export function nameTables<T extends { path: string[] }>(tables: readonly T[]): (T & { name: string })[] {
  const counts = new Map<string, number>();
  for (const { path } of tables) for (const name of spellingsOf(path)) counts.set(name, (counts.get(name) ?? 0) + 1);
  return tables.map((table) => ({
    ...table,
    name: spellingsOf(table.path).find((name) => counts.get(name) === 1) ?? table.path.join('.'),
  }));
}

function answersTo({ name: own, path }: DatabaseTable, name: string): boolean {
  return [own, ...spellingsOf(path)].some((other) => other.toLowerCase() === name.toLowerCase());
}

export function hasTable({ tables }: { tables: readonly DatabaseTable[] }, name: string): boolean {
  return tables.some((table) => answersTo(table, name));
}

/** Finds a table by name. The schema may be omitted and the case may differ, if only one table matches. */
export function findTable<T extends DatabaseTable>(database: { label: string; tables: readonly T[] }, name: string): T {
  const { tables } = database;
  const fault = faultsOf(database.label);
  const tests = [
    (table: T): boolean => table.name === name,
    (table: T): boolean => spellingsOf(table.path).includes(name),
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

export function findColumns<C extends DatabaseColumn>(
  table: { name: string; columns: C[] },
  names: TableSelection['columns'],
  fault: FaultMaker,
): C[] {
  if (!names?.length) return table.columns;
  return names.map((name) => {
    const column = named(table.columns, name);
    if (column) return column;
    const message = say('databases.table.missingColumn', { table: table.name, name });
    throw fault('missing-column', message, nameOneOf(table.columns));
  });
}

/** Resolves each foreign key, and marks a one-column primary key as unique. */
export function linkTables(tables: readonly (DatabaseTable & Declared)[]): DatabaseTable[] {
  const byPath = new Map(tables.map((table) => [table.path.join('\0'), table]));
  return tables.map((table) => {
    const columns = table.columns.map(({ target, ...column }: Declared['columns'][number]): DatabaseColumn => {
      if (table.primaryKey.join('\0') === column.name) column.isUnique = true;
      if (!target) return column;
      const path = [...table.path.slice(0, -target.path.length), ...target.path];
      const other = byPath.get(path.join('\0')) ?? named(tables, target.path.join('.'));
      const key = target.column ?? (other?.primaryKey.length === 1 ? other.primaryKey[0] : undefined);
      const name = other?.name ?? target.path.join('.');
      if (key) column.references = { table: name, column: named(other?.columns ?? [], key)?.name ?? key };
      return column;
    });
    return { ...table, columns };
  });
}

/** The paths of a table and of one that inherits from it. */
export interface Inheritance {
  parent: DatabaseRow;
  child: DatabaseRow;
}

export function withChildTables(tables: DatabaseTable[], inheritances: readonly Inheritance[]): DatabaseTable[] {
  const names = new Map(tables.map(({ path, name }) => [path.join('\0'), name]));
  const children = new Map<string, string[]>();
  for (const { parent, child } of inheritances) {
    const siblings = children.get(parent.join('\0')) ?? [];
    siblings.push(child.join('\0'));
    children.set(parent.join('\0'), siblings);
  }
  return tables.map((table) => {
    const family = new Set([table.path.join('\0')]);
    for (const member of family) for (const child of children.get(member) ?? []) family.add(child);
    const descendants = [...family].slice(1).flatMap((id) => names.get(id) ?? []);
    return descendants.length > 0 ? { ...table, childTables: descendants } : table;
  });
}

/**
 * Builds tables from a catalog with one entry per column. `keyAt` is the column's position in the primary key, or 0. A
 * row of `declarations` is a table's path, followed by columns or constraints as CREATE TABLE lists them.
 */
export function gatherTables(
  entries: Iterable<{
    table: Omit<DatabaseTable, 'name' | 'columns' | 'primaryKey'>;
    column: DatabaseColumn;
    keyAt: number;
  }>,
  declarations: DatabaseRow[],
  dialect: SqlDialect,
): DatabaseTable[] {
  const tables = new Map<string, Omit<DatabaseTable, 'name'>>();
  for (const { table, column, keyAt } of entries) {
    const id = table.path.join('\0');
    const known = tables.get(id) ?? { ...table, columns: [], primaryKey: [] };
    tables.set(id, known);
    known.columns.push(column);
    if (keyAt > 0) known.primaryKey[keyAt - 1] = column.name;
  }
  // A login may see only part of a key, and that part does not identify a row.
  for (const table of tables.values()) if ([...table.primaryKey].some((name) => !name)) table.primaryKey = [];
  for (const row of declarations) {
    const columns = tables.get(row.slice(0, -1).join('\0'))?.columns ?? [];
    const syntax = { dialect, backslashes: dialect === 'mysql', charset: UTF8 };
    const tokens = new SqlTokens(Buffer.from(row.at(-1) ?? ''), syntax);
    do {
      const item = tokens.item();
      const own = item[0] && !isConstraint(item, tokens) ? named(columns, tokens.name(item[0])) : undefined;
      declare(item.slice(own ? 1 : 0), tokens, { columns, primaryKey: [] }, own);
    } while (tokens.take(','));
  }
  return linkTables(nameTables([...tables.values()]));
}
