// Which tables the names in `--table` and `--ignore` stand for.

import type { InputSettings } from '../../input-settings.js';
import type { FoundTable } from '../../profile/profile.js';
import { once } from '../../values/remembered.js';
import { foldName, isAmong } from '../../values/words.js';
import { findColumn } from '../columns/named-columns.js';
import { tableOfFile } from '../names/spellings.js';

export function callsFile(name: string, path: string | undefined): boolean {
  return path !== undefined && isAmong(name, [path, tableOfFile(path)]);
}

function spellingsOf({ names, path, isWholeFile }: FoundTable): readonly string[] {
  return path ? [...names, ...names.map((own) => `${path}#${own}`), ...(isWholeFile ? [path] : [])] : names;
}

/** By each spelling, and by that folded. */
const indexOf = once((all: readonly FoundTable[]): Map<string, Set<FoundTable>> => {
  const index = new Map<string, Set<FoundTable>>();
  for (const table of all)
    for (const key of spellingsOf(table).flatMap((name) => [name, `\0${foldName(name) || name}`]))
      index.set(key, (index.get(key) ?? new Set()).add(table));
  return index;
});

/** The tables that a name stands for. An exact spelling outranks one in another case or with other punctuation. */
export function tablesCalled<T extends FoundTable>(name: string, all: readonly T[]): T[] {
  return [...(indexOf(all).get(name) ?? indexOf(all).get(`\0${foldName(name)}`) ?? [])] as T[];
}

export function isCalled(table: FoundTable, names: readonly string[] = []): boolean {
  const spellings = spellingsOf(table);
  return names.some((name) => isAmong(name, spellings));
}

/** To ignore a column called `role` is not to ignore the file of that name. */
export function isIgnored(table: FoundTable, { ignore }: InputSettings): boolean {
  const isColumn = (name: string): boolean =>
    !table.inDatabase && findColumn(table.profile.columns, name) !== undefined;
  return ignore.some((name) => (isCalled(table, [name]) && !isColumn(name)) || callsFile(name, table.path));
}
