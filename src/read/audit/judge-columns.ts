// Decides how to treat each column of one table, once all its rows are counted.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import type { QuestionSubject } from '../../model/questions.js';
import type { InputSummary } from '../../model/source.js';
import type { ColumnUsage, MappedTable } from '../apply/column-usage.js';
import type { TableResult } from '../apply/records.js';
import { FileLog } from '../containers/file-log.js';
import { withinTable } from '../infer/columns/named-columns.js';
import { namesDestination } from '../infer/names/message-names.js';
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
  decision: ColumnDecision;
  /** Under `--keep-going`: the errors that replace the question about a new code. */
  held?: { question: QuestionSubject; errors: Finding[] } | undefined;
  /** The first line whose value is not understood. */
  line: number | undefined;
  /** The values to show. Undefined if there are many, or if they may be secret. */
  values: NonNullable<InputSummary['values']>[number]['values'] | undefined;
}

/** How one file or table was read. */
export interface TableReport {
  settings: InputSettings;
  /** None for a query. */
  tables: readonly JudgedTable[];
  columns: ColumnUsage;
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
  let decision = watched.settled
    ? 'ignored'
    : watched.doubted
      ? 'doubted'
      : watched.hint.message
        ? judgeMessageColumn(counted, watched.hint.message, keepsGoing && pinned !== undefined)
        : watched.hint.contact
          ? judgeContactColumn(counted, watched.hint.contact)
          : judgeColumn(counted, mapping.hasRoles ?? false);
  if (watched.isRole) {
    const about = new ColumnCounts(counted).about(!counter.has('member'));
    const isAsked = asksRoles && about.open.length > 0;
    decision = isAsked ? { about: 'rank', ...about, isMapped: true } : 'read';
  }
  if (typeof decision === 'object' && 'values' in decision && !watched.hint.message && isSecret(watched.column))
    decision = { ...decision, values: [], open: [], ...('undecided' in decision && { undecided: [] }) };
  const errors = typeof decision === 'object' ? newCodes(file, counter, counted, decision) : undefined;
  const held = errors && typeof decision === 'object' ? { question: decision, errors } : undefined;
  if (held) decision = counter.mayDecide ? 'read' : 'ignored';
  const values = counted.values.map(({ value, count, state }) =>
    decision === 'read' && state !== 'silent' && state !== 'unclear'
      ? { value, count, meaning: state }
      : { value, count },
  );
  const isPrivate = isSecret(watched.column) || values.some(({ value }) => looksSecret(value));
  const isUnread = watched.hint.message !== undefined && typeof decision === 'string' && decision !== 'read';
  const isShown =
    !isPrivate && !isUnread && !counted.many && watched.index >= 0 && values.some(({ value }) => value !== '');
  return { watched, mapping, counted, decision, held, line, values: isShown ? values : undefined };
}

export function reportOn(
  result: TableResult,
  settings: InputSettings,
  tables: readonly JudgedTable[],
  isInit: boolean,
): TableReport {
  const { counters, columns, warnings, filtered, ...facts } = result;
  // A comment may explain the codes, and a question can show it.
  const commented = settings.skipsInvalid
    ? []
    : columns.tables.flatMap(({ profile }) => profile?.columns.filter(({ comment }) => /\d/.test(comment ?? '')) ?? []);
  const outcomes = counters.map((one) =>
    outcomeOf(one, facts.file, isInit || commented.some(({ name }) => name === one.counter.watched.column), settings),
  );
  const log = new FileLog(facts.file, {});
  for (const { watched, decision, counted, line } of outcomes) {
    if (decision === 'doubted') {
      const { code, message, remedy } = watched.hint.message ? doubtAboutMark(watched) : doubtAbout(watched);
      log.warn(code, watched.column, line, message, { remedy });
    }
    if (decision !== 'read') continue;
    if (watched.hint.message) {
      // A JSON key may first appear in any later run, so a config does not have to name it.
      if (!watched.isInCell && !columns.read.includes(watched.column)) columns.explain(watched.column, '(state)');
      continue;
    }
    const has = (...wanted: string[]): boolean => counted.values.some(({ state }) => wanted.includes(state));
    columns.explain(
      watched.column,
      marksChats(watched) ? '(filter)' : watched.hint.contact ? '(state)' : watched.field,
    );
    columns.state(fieldsStatedBy(has('owner', 'admin') ? 'role' : watched.field));
  }
  if (filtered > 0) log.warn('rows-filtered', '', undefined, say('values.record.filtered', { rows: filtered }));
  if (facts.records === 0) log.warn('no-records', '', undefined, say('values.record.none'));
  const values = outcomes.flatMap(({ watched, values }) => (values ? { column: watched.column, values } : []));
  const summary = { ...facts, ...columns.summary(), values: values.length > 0 ? values.slice(0, 200) : undefined };
  return { settings, tables, columns, outcomes, summary, filtered, findings: [...warnings, ...log.warnings] };
}

export function tablesIn(reports: readonly TableReport[]): (MappedTable & { report: TableReport })[] {
  return reports.flatMap((report) => report.columns.tables.map((table) => ({ ...table, report })));
}

export function profileFor({ columns }: TableReport, { table, kind }: Mapping): TableProfile | undefined {
  return columns.tables.find(({ mapping, profile }) => profile && mapping.table === table && mapping.kind === kind)
    ?.profile;
}

export function askedAt(report: TableReport, subject: QuestionSubject, mapping?: Mapping, line?: number): Asked {
  return {
    subject,
    input: keyOf(report.settings.input),
    file: report.summary.file,
    line,
    table: mapping && profileFor(report, mapping),
  };
}

/** Under `strict`: the columns that no option reads or ignores by name. */
function unnamedColumns({ settings, columns }: TableReport): string[] {
  const listed = settings.input.read;
  const guessed = listed && !settings.columns ? columns.read.filter((name) => !name.startsWith('(')) : [];
  return (settings.strict ? [...guessed, ...columns.ignored] : []).filter(
    (name) => !columns.named.has(name) && !isAmong(name, listed) && !isAmong(name, settings.ignore),
  );
}

/** Under `--keep-going`: the unnamed columns that do not need to stop the run. */
function harmlessColumns(report: TableReport): string[] {
  const { settings, columns, outcomes } = report;
  return (settings.keepsGoing ? unnamedColumns(report) : []).filter((name) => {
    const judged = outcomes
      .filter(({ watched }) => watched.hint.message?.tells !== 'unknown')
      .filter(({ watched }) => watched.column === name || withinTable(watched.column, name) !== undefined)
      .map(({ watched, decision, held }) => ({ hint: watched.hint, decision: held?.question ?? decision }));
    return !columns.tables.some(
      ({ mapping, profile }) =>
        (mapping.kind === 'message' && namesDestination(name)) ||
        mayDecideMembers(
          profile?.columns.find((column) => column.name === name) ?? { name },
          isRecordTable(mapping.kind) ? mapping.kind : 'member',
          judged,
        ),
    );
  });
}

export function newColumnsOf(report: TableReport): Finding[] {
  const { file, columns } = report.summary;
  return harmlessColumns(report).map((value) => {
    const field = columns.find(({ column }) => column === value)?.field;
    const message = say('questions.newColumn', { column: value, field });
    return { code: 'new-column', severity: 'warning', file, value, message };
  });
}

/** The questions about a table's columns, including the columns that no option names. */
export function questionsOn(report: TableReport): Asked[] {
  const harmless = harmlessColumns(report);
  const open = report.outcomes.filter(
    ({ decision, watched }) => typeof decision === 'object' && !harmless.includes(watched.column),
  );
  const asked = open.map(({ decision, mapping, line }) => askedAt(report, decision as QuestionSubject, mapping, line));
  // A column that has a question of its own needs no second one.
  const names = unnamedColumns(report).filter(
    (name) => !harmless.includes(name) && !open.some(({ watched }) => watched.column === name),
  );
  const closed = report.settings.input.read !== undefined;
  return names.length === 0 ? asked : [...asked, askedAt(report, { about: 'unnamed', what: 'column', names, closed })];
}
