// Finds which columns join, from their sampled values.

import { isListText, splitList } from '../values/lists.js';
import { memoizeByObject } from '../values/memoize.js';
import { type ColumnProfile, distinct, filled, repeats, type TableProfile } from './profile.js';

const LONGEST_LIST = 2000;

/** Ids are compared as loosely as any database compares them. */
export function looseId(id: string): string {
  return id.toLowerCase().replace(/^0+(?=\d+$)/, '');
}

const idsIn = memoizeByObject(({ cells }: ColumnProfile): string[] => {
  const items = cells.flatMap((cell) => (isListText(cell) ? splitList(cell.slice(0, LONGEST_LIST), true) : cell));
  return distinct(items.flatMap((item) => (typeof item === 'string' ? looseId(item) : [])));
});
const valuesOf = memoizeByObject(({ cells }: ColumnProfile): Set<string> => new Set(cells.map(looseId)));

/** The share of one column's ids that the other holds. Undefined where there are no ids to look for. */
export function shareIn(pointer: ColumnProfile, key: ColumnProfile): number | undefined {
  const [ids, known] = [idsIn(pointer), valuesOf(key)];
  return ids.length === 0 ? undefined : ids.filter((id) => known.has(id)).length / ids.length;
}

/** The columns that have a different value in every row. */
export const keysOf = memoizeByObject(({ columns, rows }: TableProfile): ColumnProfile[] =>
  columns.filter(({ name, cells }) => name !== '' && filled(cells).length === rows && !repeats(cells)),
);

/** How well a column points at a table, from 0 to 1. Undefined where the samples cannot tell. */
export function joinOf(pointer: ColumnProfile, table: TableProfile): number | undefined {
  if (pointer.references) return Number(pointer.references.table.split('.').at(-1) === table.name);
  if (idsIn(pointer).length === 0 || table.columns.length === 0) return undefined;
  const best = Math.max(0, ...keysOf(table).map((key) => shareIn(pointer, key) ?? 0));
  return table.isWhole ? best : best > 0 ? 1 : undefined;
}
