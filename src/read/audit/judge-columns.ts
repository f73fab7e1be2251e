// Decides how to treat each column of one table, once all its rows are counted.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import type { Subject } from '../../model/questions.js';
import type { InputSummary } from '../../model/source.js';
import type { ColumnAccount, MappedTable } from '../apply/column-account.js';
import type { TableResult } from '../apply/records.js';
import { FileLog } from '../containers/file-log.js';
import { withinTable } from '../infer/columns/named-columns.js';
import { mayAddress } from '../infer/names/message-names.js';
import { isSecret, looksSecret } from '../infer/names/name-parts.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import type { InputSettings } from '../input-settings.js';
import { fieldsStatedBy } from '../mappable-fields.js';
import { isRecordTable, type Mapping, marksChats, type WatchedColumn } from '../mapping.js';
import { keyOf } from '../options.js';
import type { TableProfile } from '../profile/profile.js';
import type { Asked } from '../questions/open-question.js';
import { doubtAbout, doubtAboutMark } from '../questions/wording.js';
import type { Counted } from '../tally/value-counter.js';
import { isAmong } from '../values/words.js';
import { judgeContactColumn } from './audit-contacts.js';
import { judgeMessageColumn } from './audit-messages.js';
import { ColumnCounts } from './column-counts.js';
import { type ColumnDecision, judgeColumn } from './column-decision.js';
import { mayDecideMembers, newCodes } from './keep-going.js';

/** A watched column, with its counts and the decision about it. */
export interface JudgedColumn {
  watched: WatchedColumn;
  mapping: Mapping;
  counted: Counted;
  verdict: ColumnDecision;
  /** Under `--keep-going`: the errors that replace the question about a new code. */
  held?: { question: Subject; errors: Finding[] } | undefined;
  /** The first line whose value is not understood. */
  line: number | undefined;
  /** The values to show. Undefined if there are many, or if they may be secret. */
  values: NonNullable<InputSummary['values']>[number]['values'] | undefined;
}

/** How one file or table was read. */
export interface Report {
  wishes: InputSettings;
  /** None for a query. */
  tables: readonly JudgedTable[];
  columns: ColumnAccount;
  outcomes: JudgedColumn[];
  summary: InputSummary;
  findings: Finding[];
  filtered: number;
}

/** `asksRoles`: an unknown role raises a question. Otherwise it is an error of its record. */
function outcomeOf(
  { counter, mapping }: TableResult['counters'][number],
  file: string,
  asksRoles: boolean,
  { keepsGoing, pinned }: InputSettings,
): JudgedColumn {
  const { watched, line } = counter;
  const counted = counter.counted();
  let verdict = watched.settled
    ? 'ignored'
    : watched.doubted
      ? 'doubted'
      : watched.sense.message
        ? judgeMessageColumn(counted, watched.sense.message, keepsGoing && pinned !== undefined)
        : watched.sense.contact
          ? judgeContactColumn(counted, watched.sense.contact)
          : judgeColumn(counted, mapping.hasRoles ?? false);
  if (watched.isRole) {
    const about = new ColumnCounts(counted).about(!counter.has('member'));
    const isAsked = asksRoles && about.open.length > 0;
    verdict = isAsked ? { about: 'rank', ...about, isMapped: true } : 'read';
  }
  if (typeof verdict === 'object' && 'values' in verdict && !watched.sense.message && isSecret(watched.column))
    verdict = { ...verdict, values: [], open: [], ...('undecided' in verdict && { undecided: [] }) };
  const errors = typeof verdict === 'object' ? newCodes(file, counter, counted, verdict) : undefined;
  const held = errors && typeof verdict === 'object' ? { question: verdict, errors } : undefined;
  if (held) verdict = counter.mayDecide ? 'read' : 'ignored';
  const values = counted.values.map(({ value, count, standing }) =>
    verdict === 'read' && standing !== 'silent' && standing !== 'unclear'
      ? { value, count, meaning: standing }
      : { value, count },
  );
  const isPrivate = isSecret(watched.column) || values.some(({ value }) => looksSecret(value));
  const isIdle = watched.sense.message !== undefined && typeof verdict === 'string' && verdict !== 'read';
  const isShown =
    !isPrivate && !isIdle && !counted.many && watched.index >= 0 && values.some(({ value }) => value !== '');
  return { watched, mapping, counted, verdict, held, line, values: isShown ? values : undefined };
}

export function reportOn(
  result: TableResult,
  wishes: InputSettings,
  tables: readonly JudgedTable[],
  isInit: boolean,
): Report {
  const { counters, columns, warnings, filtered, ...facts } = result;
  // A comment may explain the codes, and a question can show it.
  const commented = wishes.skipsInvalid
    ? []
    : columns.tables.flatMap(({ profile }) => profile?.columns.filter(({ comment }) => /\d/.test(comment ?? '')) ?? []);
  const outcomes = counters.map((one) =>
    outcomeOf(one, facts.file, isInit || commented.some(({ name }) => name === one.counter.watched.column), wishes),
  );
  const log = new FileLog(facts.file, {});
  for (const { watched, verdict, counted, line } of outcomes) {
    if (verdict === 'doubted') {
      const { code, message, remedy } = watched.sense.message ? doubtAboutMark(watched) : doubtAbout(watched);
      log.warn(code, watched.column, line, message, { remedy });
    }
    if (verdict !== 'read') continue;
    if (watched.sense.message) {
      // A JSON key may first appear in any later run, so a config does not have to name it.
      if (!watched.isInCell && !columns.read.includes(watched.column)) columns.explain(watched.column, '(state)');
      continue;
    }
    const has = (...wanted: string[]): boolean => counted.values.some(({ standing }) => wanted.includes(standing));
    columns.explain(
      watched.column,
      marksChats(watched) ? '(filter)' : watched.sense.contact ? '(state)' : watched.field,
    );
    columns.state(fieldsStatedBy(has('owner', 'admin') ? 'role' : watched.field));
  }
  if (filtered > 0) log.warn('rows-filtered', '', undefined, say('values.record.filtered', { rows: filtered }));
  if (facts.records === 0) log.warn('no-records', '', undefined, say('values.record.none'));
  const values = outcomes.flatMap(({ watched, values }) => (values ? { column: watched.column, values } : []));
  const summary = { ...facts, ...columns.summary(), values: values.length > 0 ? values.slice(0, 200) : undefined };
  return { wishes, tables, columns, outcomes, summary, filtered, findings: [...warnings, ...log.warnings] };
}

export function tablesIn(reports: readonly Report[]): (MappedTable & { report: Report })[] {
  return reports.flatMap((report) => report.columns.tables.map((table) => ({ ...table, report })));
}

export function profileFor({ columns }: Report, { table, kind }: Mapping): TableProfile | undefined {
  return columns.tables.find(({ mapping, profile }) => profile && mapping.table === table && mapping.kind === kind)
    ?.profile;
}

export function askedAt(report: Report, subject: Subject, mapping?: Mapping, line?: number): Asked {
  return {
    subject,
    input: keyOf(report.wishes.input),
    file: report.summary.file,
    line,
    table: mapping && profileFor(report, mapping),
  };
}

/** Under `strict`: the columns that no option reads or ignores by name. */
function unnamedColumns({ wishes, columns }: Report): string[] {
  const listed = wishes.input.read;
  const guessed = listed && !wishes.columns ? columns.read.filter((name) => !name.startsWith('(')) : [];
  return (wishes.strict ? [...guessed, ...columns.ignored] : []).filter(
    (name) => !columns.named.has(name) && !isAmong(name, listed) && !isAmong(name, wishes.ignore),
  );
}

/** Under `--keep-going`: the unnamed columns that do not need to stop the run. */
function harmlessColumns(report: Report): string[] {
  const { wishes, columns, outcomes } = report;
  return (wishes.keepsGoing ? unnamedColumns(report) : []).filter((name) => {
    const judged = outcomes
      .filter(({ watched }) => watched.sense.message?.tells !== 'unknown')
      .filter(({ watched }) => watched.column === name || withinTable(watched.column, name) !== undefined)
      .map(({ watched, verdict, held }) => ({ sense: watched.sense, verdict: held?.question ?? verdict }));
    return !columns.tables.some(
      ({ mapping, profile }) =>
        (mapping.kind === 'message' && mayAddress(name)) ||
        mayDecideMembers(
          profile?.columns.find((column) => column.name === name) ?? { name },
          isRecordTable(mapping.kind) ? mapping.kind : 'member',
          judged,
        ),
    );
  });
}

export function newColumnsOf(report: Report): Finding[] {
  const { file, columns } = report.summary;
  return harmlessColumns(report).map((value) => {
    const field = columns.find(({ column }) => column === value)?.field;
    const message = say('questions.newColumn', { column: value, field });
    return { code: 'new-column', severity: 'warning', file, value, message };
  });
}

/** The questions about a table's columns, including the columns that no option names. */
export function questionsOn(report: Report): Asked[] {
  const harmless = harmlessColumns(report);
  const open = report.outcomes.filter(
    ({ verdict, watched }) => typeof verdict === 'object' && !harmless.includes(watched.column),
  );
  const asked = open.map(({ verdict, mapping, line }) => askedAt(report, verdict as Subject, mapping, line));
  // A column that has a question of its own needs no second one.
  const names = unnamedColumns(report).filter(
    (name) => !harmless.includes(name) && !open.some(({ watched }) => watched.column === name),
  );
  const closed = report.wishes.input.read !== undefined;
  return names.length === 0 ? asked : [...asked, askedAt(report, { about: 'unnamed', what: 'column', names, closed })];
}
