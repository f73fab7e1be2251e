// Decides whether several tables are parts of one list, such as shards, and not copies or unrelated tables.

import type { Mappable } from '../../mappable-fields.js';
import { columnFor } from '../../mapping.js';
import { distinct, repeats } from '../../profile/profile.js';
import { foldName } from '../../values/words.js';
import { hasColumnsOfMembers, hasColumnsOfOthers, tableMeaningOf } from '../names/table-meaning.js';
import { EARLIER_COPY } from '../names/vocabulary.js';
import type { JudgedTable } from './judge-table.js';

/** Names that people give to an additional part of a list. */
export const PART_NAME =
  /^(?:[^\p{L}]|extra|more|new|added|additional|rest|other|part|page|batch|chunk|delta|export|data|input|stdin|copy|补充|新增|副本|导出|\b[a-z]\b)*$/iu;
const DATED = /\d{6}|\d{4}\D\d\d/;

export function namesIn({ profile }: JudgedTable): string[] {
  return profile.columns.map(({ name }) => name);
}

/** A signature for comparing tables: what the name means, and whether it is plain, an old copy or has other columns. */
export function signatureOf(table: JudgedTable): string {
  const { name } = table.profile;
  const variant = hasColumnsOfOthers(namesIn(table)) ? 'others' : EARLIER_COPY.test(name) ? 'earlier' : 'plain';
  return `${tableMeaningOf(name)} ${variant}`;
}

export function isCopy({ profile }: JudgedTable): boolean {
  return EARLIER_COPY.test(profile.name) || DATED.test(profile.name);
}

/** Whether the tables are like `member_0` to `member_63`. A backup has a date, a word or an unnumbered twin. */
function areShards(tables: readonly JudgedTable[]): boolean {
  const shape = (table: JudgedTable): string =>
    [table.names.at(-1)?.replace(/\d+$/, ''), ...namesIn(table).sort()].join();
  const numbers = tables.map(({ profile }) => Number(/\d+$/.exec(profile.name)?.[0])).sort((a, b) => a - b);
  const isRun = numbers.every((number, index) => number === index + Math.min(numbers[0] ?? 0, 1));
  return isRun && new Set(tables.map(shape)).size === 1;
}

export function haveSameColumns(tables: readonly JudgedTable[]): boolean {
  const sets = tables.map((table) => new Set(namesIn(table).map(foldName).filter(Boolean)));
  const widest = sets.reduce((a, b) => (b.size > a.size ? b : a));
  return sets.every((set) => [...set].every((column) => widest.has(column)));
}

/** Whether two of the tables have a row with the same ids. */
function overlap(tables: readonly JudgedTable[], ids: readonly Mappable[]): boolean {
  const keys = tables.flatMap(({ alone, profile }) => {
    const columns = ids.flatMap((id) => columnFor(id, alone, profile) ?? []);
    return distinct(columns[0]?.cells.map((_, row) => columns.map(({ cells }) => cells[row]).join('\0')) ?? []);
  });
  return repeats(keys);
}

export function areParts(tables: readonly JudgedTable[]): boolean {
  if (tables.length < 2 || areShards(tables)) return true;
  // People make one sheet or file per department, but not one database table.
  if (tables.every(({ inDatabase }) => inDatabase) || new Set(tables.map(isCopy)).size > 1) return false;
  const named = tables.filter(({ profile }) => !PART_NAME.test(profile.name));
  const areAlike = named.length < 2 || (new Set(named.map(signatureOf)).size === 1 && haveSameColumns(named));
  const isMembers = (table: JudgedTable): boolean => table.holds === 'members' || hasColumnsOfMembers(namesIn(table));
  const areEquals = tables.every(isMembers) || !tables.some(({ holds }) => holds === 'members');
  const haveOwnGroups = areEquals && !overlap(tables, ['group_id']);
  return (areAlike || haveOwnGroups) && !overlap(tables, ['group_id', 'user_id']);
}
