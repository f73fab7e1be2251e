// Which tables the names in `--table` and `--ignore` stand for.

import type { FoundTable } from '../../profile/profile.js';
import { isAmong } from '../../values/words.js';
import type { Wishes } from '../../wishes.js';
import { findColumn } from '../columns/named-columns.js';
import { tableOfFile } from '../names/spellings.js';

export function callsFile(name: string, path: string | undefined): boolean {
  return path !== undefined && isAmong(name, [path, tableOfFile(path)]);
}

/** The tables that a name stands for. An exact spelling outranks one in another case or with other punctuation. */
export function tablesCalled<T extends FoundTable>(name: string, all: readonly T[]): T[] {
  const spellings = ({ names, path, isWholeFile }: T): string[] =>
    path ? [...names, ...names.map((own) => `${path}#${own}`), ...(isWholeFile ? [path] : [])] : [...names];
  const exact = all.filter((table) => spellings(table).includes(name));
  return exact.length > 0 ? exact : all.filter((table) => isAmong(name, spellings(table)));
}

/** To ignore a column called `role` is not to ignore the file of that name. */
export function isIgnored(table: FoundTable, { ignore }: Wishes): boolean {
  const isColumn = (name: string): boolean =>
    !table.inDatabase && findColumn(table.profile.columns, name) !== undefined;
  return ignore.some(
    (name) => (tablesCalled(name, [table]).length > 0 && !isColumn(name)) || callsFile(name, table.path),
  );
}
