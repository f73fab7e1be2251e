// Accounts for the tables that no input reads, and for the names in the options that nothing has.

import { say } from '../../lang/say.js';
import { UsageError } from '../../model/errors.js';
import type { Finding } from '../../model/findings.js';
import { someNames } from '../containers/some-names.js';
import { withinTable, withoutTable } from '../infer/columns/named-columns.js';
import type { Choice } from '../infer/tables/choose-tables.js';
import { callsFile, isIgnored, tablesCalled } from '../infer/tables/choose-tables.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import type { InputOptions } from '../options.js';
import { keyOf } from '../options.js';
import type { Asked } from '../questions/open-question.js';
import { foldName, isAmong } from '../values/words.js';
import type { Wishes } from '../wishes.js';
import type { Outcome, Report } from './judge-columns.js';

const MOST_NAMES_SHOWN = 60;

/** The inputs that name one path, with what it holds and what each of them reads. */
export interface SourcePlan {
  label: string;
  found: JudgedTable[];
  inputs: { wishes: Wishes; choice: Choice }[];
}

/** To ignore a table called `role` would be to ignore such a column too, so it needs no naming. */
export function unreadTables({ found, inputs }: SourcePlan): JudgedTable[] {
  const read = inputs.flatMap(({ choice }) => choice.tables);
  const columns = new Set(read.flatMap(({ profile }) => profile.columns.map(({ name }) => foldName(name))));
  const tables = new Set(read.map((table) => table.found));
  return found.filter((table) => !tables.has(table.found) && !(table.inDatabase && columns.has(foldName(table.name))));
}

export function pathOrName({ isWholeFile, path, name }: JudgedTable): string {
  return (isWholeFile && path) || name;
}

const isPart = ({ inDatabase, isWholeFile }: JudgedTable): boolean => !inDatabase && !isWholeFile;

/** Warnings; or under `strict`, a question. */
export function accountForTables(plan: SourcePlan): Finding[] | Asked {
  const all = plan.inputs.map(({ wishes }) => wishes);
  // A query may read any table.
  if (plan.inputs.some(({ choice, wishes }) => choice.question ?? wishes.input.query)) return [];
  const isGuessed = all.some(({ tables }) => !tables);
  const closed = all.some(({ input }) => input.read !== undefined);
  // An app gains tables all the time, so a reviewed config stops only for one that may hold records.
  const mayHoldRecords = ({ holds, holdsRecords }: JudgedTable): boolean =>
    holdsRecords ?? (holds !== 'other' && holds !== 'unknown');
  const unread = unreadTables(plan).filter(
    (table) => !all.some((wishes) => isIgnored(table, wishes)) && (isGuessed || (closed && mayHoldRecords(table))),
  );
  if (unread.length === 0 || !all[0]) return [];
  const [names, file] = [unread.map(pathOrName), plan.label];
  if (all.some(({ strict }) => strict))
    return { subject: { about: 'unnamed', what: 'table', names, closed }, input: keyOf(all[0].input), file };
  const warning = (tables: JudgedTable[], place: { file: string; line?: number | undefined }): Finding => {
    const message = say('tables.unread', {
      unread: someNames(tables.map(pathOrName)),
      isHidden: Boolean(tables[0]?.isHidden),
    });
    return {
      code: 'unread-content',
      severity: 'warning',
      file: place.file,
      line: place.line,
      message,
      remedy: say('tables.nameToRead'),
    };
  };
  // A sheet or a list has a place of its own.
  const [parts, rest] = [unread.filter(isPart), unread.filter((table) => !isPart(table))];
  return [...parts.map((table) => warning([table], table)), ...(rest.length > 0 ? [warning(rest, { file })] : [])];
}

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
  if (missing !== undefined)
    throw notFound(
      `--table ${missing}`,
      'table',
      missing,
      found.map(({ name }) => name),
    );
}

/** A misspelt name would otherwise drop a field, or let in those who left, without a word. */
export function checkColumnNames(given: InputOptions, reports: readonly Report[]): void {
  const tables = reports.flatMap(({ columns }) => columns.tables);
  const columns = tables.flatMap(({ profile }) => profile?.columns.flatMap(({ name }) => name || []) ?? []);
  const check = (name: string, flag: string | undefined, mayBeUnused = false): void => {
    const isKey = ({ watched, mapping }: Outcome): boolean =>
      watched.isInCell
        ? isAmong(watched.column, [withoutTable(name, mapping.table)])
        : mayBeUnused && withinTable(withoutTable(name, mapping.table), watched.column) !== undefined;
    if (!reports.some((report) => report.columns.named.has(name) || report.outcomes.some(isKey)))
      throw notFound(flag, 'column', name, columns);
  };
  // JSON may leave a key out, so on a reviewed config its absence proves nothing.
  const checked = reports.filter(({ wishes, summary }) => !(wishes.pinned && summary.format.says === 'json.format'));
  if (checked.length < reports.length && checked.length === 0) return;
  for (const [field, names] of Object.entries(given.map ?? {})) {
    const applies =
      columns.length > 0 && checked.some(({ wishes }) => given === wishes.input || !wishes.input.map?.[field]);
    for (const name of applies ? [names].flat() : [])
      if (!/(?:^|\.)-$/.test(name)) check(name, `--map ${field}=${name}`);
  }
  for (const option of ['gone', 'direct', 'where'] as const)
    for (const name of Object.keys(given[option] ?? {})) check(name, `--${option} ${name}`);
  // A reviewed config still holds on a day when no cell has the key.
  for (const name of Object.keys(given.values ?? {})) check(name, undefined, true);
}
