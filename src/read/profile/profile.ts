// What a table's declarations and its first rows show of each column.

import type { DatabaseColumn, DatabaseTable } from '../containers/database/database.js';

export const SAMPLE_ROWS = 1000;
export const SAMPLE_CHARACTERS = 4_000_000;

/** A column's declaration and its sampled cells. */
export interface ColumnProfile extends Omit<DatabaseColumn, 'type'> {
  /** The sample's cells, row by row; '' where there is none. */
  readonly cells: readonly string[];
  /** Its type or its sample shows binary values. */
  readonly isBinary?: boolean;
}

/** A table's columns, with a sample of its first rows. */
export interface TableProfile {
  /** Without its file or schema. A file's table has the file's name. */
  readonly name: string;
  readonly columns: readonly ColumnProfile[];
  readonly primaryKey: readonly string[];
  readonly rows: number;
  /** The sample has every row of the table. */
  readonly isWhole: boolean;
}

/** A table that an input holds, whether or not it will be read. */
export interface FoundTable {
  readonly profile: TableProfile;
  /** What `--table` calls it within its file; the first is the shortest. */
  readonly names: readonly string[];
  /** Its file as findings show it, and that file's path within a folder or zip. */
  readonly file: string;
  readonly path?: string | undefined;
  readonly line?: number | undefined;
  /** It is the file's only table, or all that is outside the file's named lists. */
  readonly isWholeFile?: boolean;
  readonly inDatabase?: boolean;
  /** As its database describes it. */
  readonly declared?: DatabaseTable;
  readonly isView?: boolean | undefined;
  /** Whether it holds records, according to its format. This overrides its name and its columns. */
  readonly holdsRecords?: boolean | undefined;
  readonly isHidden?: boolean;
  /** It is a JSON list with nothing in it. */
  readonly isEmpty?: boolean | undefined;
  /** It is JSON whose lists are keyed by id. */
  readonly isKeyed?: boolean;
}

export function profileOf(
  name: string,
  columns: readonly (string | DatabaseColumn)[],
  sample: readonly (readonly string[])[],
  { isWhole = false, primaryKey = [] }: Partial<Pick<TableProfile, 'isWhole' | 'primaryKey'>> = {},
): TableProfile {
  const profiles = columns.map((column, index) => ({
    ...(typeof column === 'string' ? { name: column } : column),
    cells: sample.map((row) => row[index] ?? ''),
  }));
  return { name, columns: profiles, primaryKey, rows: sample.length, isWhole };
}

export function filled(cells: readonly string[]): string[] {
  return cells.filter((cell) => cell !== '');
}

export function distinct(cells: readonly string[]): string[] {
  return [...new Set(filled(cells))];
}

export function repeats(cells: readonly string[]): boolean {
  return distinct(cells).length < filled(cells).length;
}

/** Whether rows with one key have different values. */
export function variesWithin(keys: readonly string[], cells: readonly string[]): boolean {
  const first = new Map<string, string>();
  return keys.some((key, row) => {
    const cell = cells[row];
    if (!cell) return false;
    if (!first.has(key)) first.set(key, cell);
    return first.get(key) !== cell;
  });
}

export function shortened(profile: TableProfile, rows = 20): TableProfile {
  const columns = profile.columns.map((column) => ({ ...column, cells: structuredClone(column.cells.slice(0, rows)) }));
  return profile.rows <= rows ? profile : { ...profile, columns, rows, isWhole: false };
}
