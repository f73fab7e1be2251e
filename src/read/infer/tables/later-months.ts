// Finds the monthly message tables that an app has added since `init` listed them.

import type { InputSettings } from '../../input-settings.js';
import type { JudgedTable } from './judge-table.js';
import { namesIn } from './parts.js';
import { isCalled, isIgnored } from './table-names.js';

const YEAR_AND_MORE = /(?<!\d)20\d\d\D{0,2}\d/;

function shapeOf(table: JudgedTable): string {
  return [table.names.at(-1)?.replace(/\d/g, '0'), ...namesIn(table).sort()].join();
}

/** Adds the tables that differ from the input's newest message table only by a later date, if no input names them. */
export function withLaterMonths(
  settings: InputSettings,
  inputs: readonly InputSettings[],
  found: readonly JudgedTable[],
): InputSettings {
  const { tables, pinned, input } = settings;
  if (pinned !== 'message' || !tables || !input.read) return settings;
  const isNamed = (table: JudgedTable): boolean =>
    inputs.some((one) => isCalled(table, one.tables) || isIgnored(table, one));
  const dated = found.filter(({ profile }) => YEAR_AND_MORE.test(profile.name));
  const later = dated.filter((table) => {
    if (isNamed(table)) return false;
    const named = dated.filter((other) => isNamed(other) && shapeOf(other) === shapeOf(table));
    const newest = named.sort((one, other) => one.profile.name.localeCompare(other.profile.name)).at(-1);
    return !!newest && isCalled(newest, tables) && newest.profile.name < table.profile.name;
  });
  return { ...settings, tables: [...tables, ...later.map(({ names }) => names[0] ?? '')] };
}
