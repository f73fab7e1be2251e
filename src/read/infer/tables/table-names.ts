// Which tables the names in `--table` and `--ignore` stand for.

import type { InputSettings } from '../../input-settings.js';
import type { FoundTable } from '../../profile/profile.js';
import { memoizeByObject } from '../../values/memoize.js';
import { foldName, isAmong } from '../../values/words.js';
import { findColumn } from '../columns/named-columns.js';
import { tableOfFile } from '../names/spellings.js';

export function callsFile(name: string, path: string | undefined): boolean {
  return path !== undefined && isAmong(name, [path, tableOfFile(path)]);
}

function spellingsOf({ names, path, isWholeFile }: FoundTable): readonly string[] {
  return path ? [...names, ...names.map((own) => `${path}#${own}`), ...(isWholeFile ? [path] : [])] : names;
}

/** Indexes the tables by each spelling of their names, exact and folded. */
const indexOf = memoizeByObject((all: readonly FoundTable[]): Map<string, Set<FoundTable>> => {
  const index = new Map<string, Set<FoundTable>>();
  for (const table of all)
    for (const key of spellingsOf(table).flatMap((name) => [name, `\0${foldName(name) || name}`]))
      index.set(key, (index.get(key) ?? new Set()).add(table));
  return index;
});

/** The tables that a name refers to. An exact match wins over one with different case or punctuation. */
export function tablesCalled<T extends FoundTable>(name: string, all: readonly T[]): T[] {
  return [...(indexOf(all).get(name) ?? indexOf(all).get(`\0${foldName(name)}`) ?? [])] as T[];
}

export function isCalled(table: FoundTable, names: readonly string[] = []): boolean {
  const spellings = spellingsOf(table);
  return names.some((name) => isAmong(name, spellings));
}

/** Whether `--ignore` names the table. Ignoring a column called `role` does not ignore the file of that name. */
export function isIgnored(table: FoundTable, { ignore }: InputSettings): boolean {
  const isColumn = (name: string): boolean =>
    !table.inDatabase && findColumn(table.profile.columns, name) !== undefined;
  return ignore.some((name) => (isCalled(table, [name]) && !isColumn(name)) || callsFile(name, table.path));
}
