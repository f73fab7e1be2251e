// Rejects table and column names in the options that no input has.

import { say } from '../../lang/say.js';
import { UsageError } from '../../model/errors.js';
import { withinTable, withoutTable } from '../infer/columns/named-columns.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { callsFile, tablesCalled } from '../infer/tables/table-names.js';
import type { InputOptions } from '../options.js';
import { isAmong } from '../values/words.js';
import type { JudgedColumn, TableReport } from './judge-columns.js';

const MOST_NAMES_SHOWN = 60;

function notFound(
  flag: string | undefined,
  what: 'column' | 'table',
  name: string,
  all: readonly string[],
): UsageError {
  const names = [...new Set(all)].slice(0, MOST_NAMES_SHOWN);
  const remedy =
    names.length > 0 ? say('columns.option.found', { what, names }) : say('columns.option.noneNamed', { what });
  return new UsageError(
    flag ? say('columns.option.notFound', { flag, what }) : say('columns.option.valuesNotFound', { column: name }),
    remedy,
  );
}

export function checkTableNames({ table = [] }: InputOptions, found: readonly JudgedTable[]): void {
  const missing = table.find(
    (name) => tablesCalled(name, found).length === 0 && !found.some(({ path }) => callsFile(name, path)),
  );
  const names = found.map(({ name }) => name);
  if (missing !== undefined) throw notFound(`--table ${missing}`, 'table', missing, names);
}

/** Without this check, a misspelt name would silently drop a field or import people who have left. */
export function checkColumnNames(given: InputOptions, reports: readonly TableReport[]): void {
  const tables = reports.flatMap(({ columns }) => columns.tables);
  const columns = tables.flatMap(({ profile }) => profile?.columns.flatMap(({ name }) => name || []) ?? []);
  const check = (name: string, flag: string | undefined, mayBeUnused = false): void => {
    const isKey = ({ watched, mapping }: JudgedColumn): boolean =>
      watched.isInCell
        ? isAmong(watched.column, [withoutTable(name, mapping.table)])
        : mayBeUnused && withinTable(withoutTable(name, mapping.table), watched.column) !== undefined;
    if (!reports.some((report) => report.columns.named.has(name) || report.outcomes.some(isKey)))
      throw notFound(flag, 'column', name, columns);
  };
  // JSON may omit a key, so a missing key is not an error in a reviewed config.
  const checked = reports.filter(
    ({ settings, summary }) => !(settings.pinned && summary.format.says === 'json.format'),
  );
  if (checked.length < reports.length && checked.length === 0) return;
  for (const [field, names] of Object.entries(given.map ?? {})) {
    const applies =
      columns.length > 0 && checked.some(({ settings }) => given === settings.input || !settings.input.map?.[field]);
    for (const name of applies ? [names].flat() : [])
      if (!/(?:^|\.)-$/.test(name)) check(name, `--map ${field}=${name}`);
  }
  for (const option of ['gone', 'direct', 'where'] as const)
    for (const name of Object.keys(given[option] ?? {})) check(name, `--${option} ${name}`);
  // A reviewed config must still work on a day when no cell has the key.
  for (const name of Object.keys(given.values ?? {})) check(name, undefined, true);
}
