// The way from inputs to records: open each source, choose its tables, map and read each, then audit the whole.

import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import type { SourceSink } from '../model/source.js';
import type { Output } from './apply/record-sender.js';
import type { TableResult } from './apply/records.js';
import type { Audited } from './audit/audit.js';
import { audit } from './audit/audit.js';
import type { Report } from './audit/judge-columns.js';
import { reportOn } from './audit/judge-columns.js';
import type { SourcePlan } from './audit/unread-tables.js';
import { accountForTables, checkColumnNames, checkTableNames } from './audit/unread-tables.js';
import { STDIN } from './containers/bytes/open.js';
import type { Batch, Database, Table, TableSelection } from './containers/database/database.js';
import { FileLog } from './containers/file-log.js';
import { chooseTables, doubterOf, tablesCalled } from './infer/tables/choose-tables.js';
import type { JudgedTable } from './infer/tables/judge-table.js';
import { judgeTables } from './infer/tables/judge-table.js';
import { linkerOf } from './infer/tables/link-tables.js';
import type { InputSpec, ReadOptions } from './options.js';
import { keyOf, labelOf, SERVER } from './options.js';
import type { FoundTable } from './profile/profile.js';
import type { Asked } from './questions/open-question.js';
import { OpenQuestion } from './questions/open-question.js';
import { readQuery } from './sources/database/database-file.js';
import { indexIds } from './sources/id-indexes.js';
import type { Job, Source } from './sources/job.js';
import { openSource } from './sources/open-file.js';
import { Pages } from './sources/paging/pages.js';
import { Tally } from './tally/tally.js';
import type { Wishes } from './wishes.js';
import { wishesFor } from './wishes.js';

export interface Survey extends Omit<Audited, 'stopped' | 'isInit'> {
  plans: SourcePlan[];
  questions: OpenQuestion[];
  /** What the audit has found and does not ask about. */
  doubts: Finding[];
}

type OpenPlan = SourcePlan & { source: Source };

/** Each path is opened once, so that all its inputs see one moment of it. */
async function planSources(
  all: readonly Wishes[],
  url: string | undefined,
  sink: SourceSink,
  plans: OpenPlan[],
): Promise<void> {
  const byPath = new Map<string, Wishes[]>();
  for (const wishes of all) byPath.set(wishes.input.path, [...(byPath.get(wishes.input.path) ?? []), wishes]);
  for (const inputs of byPath.values() as Iterable<[Wishes, ...Wishes[]]>) {
    const [first] = inputs;
    first.signal?.throwIfAborted();
    const source = await openSource(first, url);
    const plan: OpenPlan = { source, label: source.database?.label ?? labelOf(first.input), found: [], inputs: [] };
    plans.push(plan);
    const wishesOf = (table: FoundTable): Wishes =>
      inputs.find(({ tables }) => tables?.some((name) => tablesCalled(name, [table]).length > 0)) ?? first;
    plan.found = judgeTables(await source.list(inputs, sink), wishesOf);
    if (plan.found.length === 0 && inputs.some(({ input }) => input.query === undefined) && source.database)
      throw new FileLog(plan.label, first).fault(
        'missing-table',
        undefined,
        say('databases.table.none'),
        say('databases.table.checkDatabase'),
      );
    const isExact = (wishes: Wishes): boolean => inputs.length > 1 || wishes.pinned !== undefined;
    plan.inputs = inputs.map((wishes) => ({
      wishes,
      choice: wishes.input.query === undefined ? chooseTables(plan.found, wishes, isExact(wishes)) : { tables: [] },
    }));
  }
}

function queryOn({ source, label, found }: OpenPlan, query: string, name: string, job: Job): Promise<TableResult> {
  if (source.database) return readQuery(source.database, source.database.read({ query }), name, job);
  const tables = found.map(({ name, declared, profile }): Table => {
    const columns = profile.columns.map((column) => ({ name: column.name, type: '' }));
    return { columns, primaryKey: [], ...declared, name, path: [name] };
  });
  const read: Database['read'] = (selection) => {
    const { table, columns } = selection as TableSelection;
    return source.rows(found.find(({ name }) => name === table) as JudgedTable, job, columns);
  };
  async function* rows(): AsyncGenerator<Batch> {
    const { queryTables } = await import('./containers/database/loaded.js');
    yield* queryTables({ label, tables: tables.filter(({ columns }) => columns.length > 0), read }, query, job.wishes);
  }
  return readQuery({ label, format: say('tables.format.query') }, rows(), name, job);
}

/** The lists of one JSON document are read in one pass, and any other table in its own. */
function passesOver(tables: readonly JudgedTable[]): [JudgedTable, ...JudgedTable[]][] {
  const passes = new Map<unknown, [JudgedTable, ...JudgedTable[]]>();
  for (const table of tables) {
    const key = table.inDatabase ? table : table.file;
    passes.set(key, [...(passes.get(key) ?? []), table] as [JudgedTable]);
  }
  return [...passes.values()];
}

function tellOfDatabases({ found, inputs }: SourcePlan, sink: SourceSink): void {
  const own = (tables: readonly JudgedTable[], file: string): string[] =>
    tables.flatMap((table) => (table.file === file ? (table.names[0] ?? '') : []));
  const read = inputs.flatMap(({ choice }) => choice.tables);
  const isGuessed = inputs.some(({ wishes }) => !wishes.tables && wishes.input.query === undefined);
  for (const file of new Set(found.flatMap((table) => (table.inDatabase ? table.file : []))))
    sink.tables?.({ file, all: own(found, file), read: own(read, file), isGuessed });
}

/** Streams every input into the sink, and returns how each was read and what could not be settled. */
export async function surveyInputs(
  inputs: InputSpec[],
  options: ReadOptions,
  sink: SourceSink,
  isInit = false,
): Promise<Survey> {
  if (inputs.filter(({ path }) => path === STDIN).length > 1)
    throw new UsageError(say('columns.input.stdinTwice'), say('columns.input.giveStdinOnce'));
  if (inputs.some(({ query, table }) => query !== undefined && table))
    throw new UsageError(say('databases.query.withTable'), say('databases.query.splitInput'));
  const all = inputs.map((input) => wishesFor(input, options));
  const [tally, replies] = [new Tally(), new Pages()];
  const output: Output = { sink, tally, ids: {} };
  const plans: OpenPlan[] = [];
  const reports: Report[] = [];
  const stopped: Asked[] = [];
  try {
    await planSources(all, options.env?.[SERVER], sink, plans);
    const found = plans.flatMap((plan) => plan.found);
    const steps = plans.flatMap((plan) => plan.inputs.map((input) => ({ plan, ...input })));
    const chosen = steps.flatMap(({ choice }) => choice.tables);
    for (const { plan, wishes } of steps) checkTableNames(wishes.input, plan.found);
    checkTableNames(steps.some(({ wishes }) => !wishes.input.table) ? options : {}, found);

    const [linksOf, doubtedIn] = [linkerOf(chosen), doubterOf(chosen)];
    const jobFor = (wishes: Wishes): Job => ({
      wishes,
      output,
      replies,
      linksOf: (table) => linksOf(table as JudgedTable, wishes),
    });
    for (const { plan, wishes, choice } of steps) {
      const place = { input: keyOf(wishes.input), file: plan.label };
      if (choice.question) stopped.push({ subject: choice.question, ...place });
      for (const [{ file }, subject] of doubtedIn(choice.tables, wishes)) stopped.push({ subject, ...place, file });
      for (const table of choice.tables) await indexIds(plan.source, table, chosen, jobFor(wishes));
    }
    const ofTables = plans.flatMap((plan): (Finding | Asked)[] => [accountForTables(plan)].flat());
    for (const one of ofTables) if ('code' in one) sink.finding(one);
    for (const plan of plans) tellOfDatabases(plan, sink);

    for (const { plan, wishes, choice } of steps) {
      const { query } = wishes.input;
      const number =
        plan.inputs
          .filter((other) => other.wishes.input.query !== undefined)
          .findIndex((other) => other.wishes === wishes) + 1;
      for (const tables of query === undefined ? passesOver(choice.tables) : [undefined]) {
        try {
          const job = jobFor(wishes);
          const result = await (tables
            ? plan.source.read(tables, job)
            : queryOn(plan, query ?? '', `query${number}`, job));
          const report = reportOn(result, wishes, tables ?? [], isInit);
          for (const finding of report.findings) sink.finding(finding);
          sink.input(report.summary);
          reports.push(report);
        } catch (error) {
          // A question that stops one table leaves the others to be read, so that one run shows every question.
          if (!(error instanceof OpenQuestion)) throw error;
          stopped.push(error.asked);
        }
      }
    }

    const isStopped = ({ input, subject }: Asked, wishes?: Wishes): boolean =>
      (!wishes || input === keyOf(wishes.input)) && !(subject.about === 'tables' && subject.isFile);
    for (const wishes of all)
      if (!stopped.some((one) => isStopped(one, wishes)))
        checkColumnNames(
          wishes.input,
          reports.filter((report) => report.wishes === wishes),
        );
    if (!stopped.some((one) => isStopped(one))) checkColumnNames(options, reports);
    for (const lists of [tally.totals, tally.pages, replies]) lists.report(sink);
    const { questions, doubts } = audit({ reports, tally, found, chosen, stopped, isInit });
    const unnamed = ofTables.flatMap((one) => ('subject' in one ? new OpenQuestion(one) : []));
    return { plans, reports, tally, found, chosen, doubts, questions: [...unnamed, ...questions] };
  } finally {
    for (const { source } of plans) await source.close();
  }
}

/** Streams every input into the sink. The format of each follows from its content. An open question refuses them all. */
export async function readInputs(inputs: InputSpec[], options: ReadOptions, sink: SourceSink): Promise<void> {
  const { questions, doubts } = await surveyInputs(inputs, options, sink);
  const [first, ...others] = questions;
  for (const finding of [...doubts, ...others.map(({ finding }) => finding)]) sink.finding(finding);
  if (first) throw first;
}
