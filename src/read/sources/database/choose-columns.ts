// Which columns are asked of a database: those that are read, those that the rule must judge, and the key.

import { looksLikeObject } from '../../apply/json-cells.js';
import { FEW } from '../../apply/value-counter.js';
import type { Table } from '../../containers/database/database.js';
import { withoutTable } from '../../infer/columns/named-columns.js';
import { isRemark, senseOf } from '../../infer/names/column-sense.js';
import { isSecret } from '../../infer/names/name-parts.js';
import { meaningOf } from '../../infer/names/spellings.js';
import { isAmong } from '../../infer/tables/table-rule.js';
import type { Layout, Watched } from '../../mapping.js';
import type { Settings } from '../../wishes.js';

const BULKY = /blob|bytea|geometry|vector/;

/** The places of the columns whose first rows are looked at. */
export function columnsToSample({ name: table, columns, primaryKey }: Table, settings: Settings): number[] {
  const own = (names: Iterable<string>): string[] => [...names].map((name) => withoutTable(name, table));
  const { map, gone, where, values, ignore } = settings;
  const wanted = own([...map.values(), ...gone.keys(), ...where.keys(), ...values.keys()]);
  const unwanted = own(ignore);
  return columns.flatMap(({ name, type }, index) => {
    if (isAmong(name, wanted)) return index;
    if (isAmong(name, unwanted)) return [];
    const { certain, bare = '' } = meaningOf(name);
    if (certain || ['id', 'group', 'user'].includes(bare)) return index;
    if (isSecret(name)) return senseOf(name, 'member').sure ? index : [];
    // Only its own name shows that a bulky column holds ids.
    return BULKY.test(type) && !primaryKey.includes(name) && !/id$/i.test(name) ? [] : index;
  });
}

/** Whether more rows could change the verdict on a column, or the counts that are shown of it. */
function isOpen({ index, sense, settled, gone, codes }: Watched, sample: readonly string[][], layout: Layout): boolean {
  if (index < 0 || gone || codes) return true;
  if (settled) return false;
  if (sense.says !== 'nothing' || sense.parts.includes('shown') || layout.filters?.length) return true;
  if (isRemark(sense) || sample.some((row) => looksLikeObject(row[index]))) return true;
  return new Set(sample.map((row) => row[index])).size <= FEW;
}

/** Gives the places of the columns to select, and the layout of rows that have only those. */
export function narrow(
  layout: Layout,
  sample: readonly string[][],
  sampled: readonly number[],
  key: readonly number[],
): { places: number[]; layout: Layout } {
  const { bindings, filters = [] } = layout;
  const isAtHand = ({ index }: Watched): boolean =>
    index < 0 || sampled.includes(index) || bindings.some((binding) => binding.index === index);
  const watched = layout.watched.filter((column) => isAtHand(column) && isOpen(column, sample, layout));
  const needed = [...bindings, ...filters, ...watched].map(({ index }) => index);
  const places = [...new Set([...needed, ...key])].filter((index) => index >= 0).sort((a, b) => a - b);
  const moved = <T extends { index: number }>(items: readonly T[]): T[] =>
    items.map((item) => ({ ...item, index: places.indexOf(item.index) }));
  return { places, layout: { ...layout, bindings: moved(bindings), filters: moved(filters), watched: moved(watched) } };
}
