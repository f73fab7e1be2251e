// Reads inputs into records: opens each source, chooses its tables, maps and reads each table, then audits the result.

import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import type { SourceSink } from '../model/source.js';
import { IdIndex } from './apply/id-index.js';
import type { Output } from './apply/record-sender.js';
import { type Audited, audit } from './audit/audit.js';
import { warnOfMarks } from './audit/audit-messages.js';
import { newColumnsOf, type Report, reportOn } from './audit/judge-columns.js';
import { heldIn, refuseIfNoneRead, tellOfLosses, type UnreadData } from './audit/passed-over.js';
import { checkColumnNames, checkTableNames } from './audit/unknown-names.js';
import { accountForTables, type SourcePlan } from './audit/unread-tables.js';
import { STDIN } from './containers/bytes/open.js';
import type { KnownRecords } from './infer/columns/message-routes.js';
import { foldersGiven, listsContacts } from './infer/tables/choose-contacts.js';
import { doubterOf } from './infer/tables/doubtful-files.js';
import type { JudgedTable } from './infer/tables/judge-table.js';
import { messageLinks } from './infer/tables/link-messages.js';
import { linkerOf } from './infer/tables/link-tables.js';
import { type InputSettings, wishesFor } from './input-settings.js';
import { isContactTable, isMessageTable } from './mapping.js';
import { type InputSpec, keyOf, type ReadOptions } from './options.js';
import { type OpenPlan, passesOver, planSources, tellOfDatabases } from './plan-sources.js';
import { type Asked, OpenQuestion } from './questions/open-question.js';
import { BinaryIds } from './sources/binary-ids.js';
import { indexIds, observeBinaryIds } from './sources/id-indexes.js';
import type { Job } from './sources/job.js';
import { Pages } from './sources/paging/pages.js';
import { queryOn } from './sources/query.js';
import { Tally } from './tally/tally.js';

/** The result of reading all inputs: how each table was read, and what is still unclear. */
export interface SourceOverview extends Omit<Audited, 'aboutTables' | 'stopped' | 'isInit'> {
  plans: SourcePlan[];
  /** The friends, blocks and messages that the inputs contain, whether or not they were read. */
  held: UnreadData[];
  questions: OpenQuestion[];
  /** Audit results that are reported as warnings, not as questions. */
  doubts: Finding[];
}

/** One input, with its source and the tables that it reads. */
type Step = SourcePlan['inputs'][number] & { plan: OpenPlan };

/** Reads the tables of one input. A question stops only its own table, so one run shows every question. */
async function readStep({ plan, wishes, choice }: Step, job: Job, isInit: boolean): Promise<(Report | Asked)[]> {
  const { query } = wishes.input;
  const queries = plan.inputs.flatMap((other) => (other.wishes.input.query === undefined ? [] : other.wishes));
  const results: (Report | Asked)[] = [];
  if (wishes.pinned && isContactTable(wishes.pinned) && wishes.contacts.length === 0) return results;
  if (isMessageTable(wishes.pinned) && !wishes.messages) return results;
  for (const tables of query === undefined ? passesOver(choice.tables) : [undefined]) {
    try {
      const result = await (tables
        ? plan.source.read(tables, job)
        : queryOn(plan, query ?? '', `query${queries.indexOf(wishes) + 1}`, job));
      const report = reportOn(result, wishes, tables ?? [], isInit);
      for (const finding of [...report.findings, ...newColumnsOf(report)]) job.output.sink.finding(finding);
      for (const { held } of report.outcomes) for (const error of held?.errors ?? []) job.output.sink.hold?.(error);
      job.output.sink.input(report.summary);
      results.push(report);
    } catch (error) {
      if (!(error instanceof OpenQuestion)) throw error;
      results.push(error.asked);
    }
  }
  return results;
}

/** What the input's table of friend folders provides, if it has one. Folders are read before the friends in them. */
function foldersOf({ choice, wishes }: Step): 'names' | 'owners' | undefined {
  if (wishes.pinned === 'folder') return wishes.map.has('user_id') ? 'owners' : 'names';
  return choice.tables.flatMap((table) => (listsContacts(table) && foldersGiven(table, wishes)) || [])[0];
}

/** Moves message tables to the end, because the users and groups are needed to decide where a message went. */
function messagesLast(steps: readonly Step[]): Step[] {
  const part = (step: Step, isLate: boolean): Step[] => {
    const { choice, wishes } = step;
    const tables = choice.tables.filter(({ messages }) => Boolean(messages) === isLate);
    const isLateQuery =
      wishes.messages && wishes.input.query !== undefined && (!wishes.pinned || isMessageTable(wishes.pinned));
    const isWanted = choice.tables.length > 0 ? tables.length > 0 : isLate === isLateQuery;
    return isWanted ? [{ ...step, choice: { ...choice, tables } }] : [];
  };
  return [false, true].flatMap((isLate) => steps.flatMap((step) => part(step, isLate)));
}

function knownIn({ tally, ids }: Output): KnownRecords {
  const user = (id: string): string => ids.user?.find(id) ?? id;
  const group = (id: string): string => ids.groupAlias?.find(id, '') ?? ids.group?.find(id) ?? id;
  return {
    isUser: (id) => tally.isUser(user(id)),
    isGroup: (id) => (tally.hasGroups ? ids.allGroups?.find(group(id), '') !== '' : undefined),
    isMember: (groupId, userId) => tally.isMember(group(groupId), user(userId)),
  };
}

async function readPlans(
  plans: OpenPlan[],
  options: ReadOptions,
  sink: SourceSink,
  isInit: boolean,
): Promise<SourceOverview> {
  const steps = plans.flatMap((plan) => plan.inputs.map((input) => ({ plan, ...input })));
  const isOnlyFolders = (step: Step): number => Number(step.choice.tables.length < 2 && foldersOf(step) !== undefined);
  const folders = steps.map(foldersOf).find(Boolean);
  const found = plans.flatMap((plan) => plan.found);
  const chosen = steps.flatMap(({ choice }) => choice.tables);
  for (const { plan, wishes } of steps) checkTableNames(wishes.input, plan.found);
  if (steps.some(({ wishes }) => !wishes.input.table)) checkTableNames(options, found);
  const unread = plans.flatMap((plan): (Finding | Asked)[] => [accountForTables(plan)].flat());
  for (const finding of plans.flatMap(warnOfMarks)) sink.finding(finding);
  for (const one of unread) if ('code' in one) sink.finding(one);
  for (const plan of plans) tellOfDatabases(plan, sink);

  const [tally, replies, doubter] = [new Tally(), new Pages(), doubterOf(chosen)];
  const output: Output = {
    sink,
    tally,
    ids: options.with?.includes('messages') ? { allGroups: new IdIndex(undefined), chats: new IdIndex(undefined) } : {},
  };
  const ofMessages = messageLinks(found, steps, knownIn(output));
  const linker = linkerOf(chosen, folders, ofMessages);
  const binaryIds = new BinaryIds(
    sink.knownIds,
    steps.some(({ wishes }) => wishes.map.has('user_alias')),
  );
  const jobOf = ({ wishes }: Step): Job => ({
    wishes,
    output,
    replies,
    binaryIds,
    ofMessages,
    linksOf: (table) => linker(table as JudgedTable, wishes),
  });
  const mayBeBinary =
    chosen.some(({ profile }) => profile.columns.some(({ isBinary }) => isBinary)) ||
    steps.some(({ wishes }) => wishes.input.query !== undefined);
  for (const step of mayBeBinary ? steps : [])
    for (const table of step.choice.tables) await observeBinaryIds(step.plan.source, table, jobOf(step));
  for (const step of steps)
    for (const table of step.choice.tables) await indexIds(step.plan.source, table, chosen, jobOf(step));

  const reports: Report[] = [];
  const stopped: Asked[] = [];
  const doubted: Asked[] = [];
  const byInput = new Map<InputSettings, (Report | Asked)[]>();
  for (const step of messagesLast(steps.toSorted((a, b) => isOnlyFolders(b) - isOnlyFolders(a)))) {
    const { plan, wishes, choice } = step;
    const input = keyOf(wishes.input);
    for (const [{ file }, subject] of doubter(choice.tables, wishes)) doubted.push({ subject, input, file });
    const results = choice.question
      ? [{ subject: choice.question, input, file: plan.label }]
      : await readStep(step, jobOf(step), isInit);
    byInput.set(wishes, [...(byInput.get(wishes) ?? []), ...results]);
  }
  for (const [wishes, results] of byInput) {
    const read = results.filter((result) => 'summary' in result);
    if (read.length === results.length && read.length > 0) checkColumnNames(wishes.input, read);
    for (const report of read) reports.push(report);
    for (const result of results) if ('subject' in result) stopped.push(result);
  }
  const held = heldIn(plans, reports);
  tellOfLosses(held, reports, options.with ?? [], sink);
  if (stopped.length === 0 && !isInit) refuseIfNoneRead(held, reports, plans, options.with ?? []);
  if (stopped.length === 0) checkColumnNames(options, reports);
  for (const lists of [tally.totals, tally.pages, replies]) lists.report(sink);

  const aboutTables = [...unread.filter((one) => 'subject' in one), ...doubted];
  const read = { reports, tally, found, chosen };
  return { plans, held, ...read, ...audit({ ...read, aboutTables, stopped, isInit }) };
}

/** Streams every input into the sink. Returns how each input was read, and the open questions. */
export async function surveyInputs(
  inputs: InputSpec[],
  options: ReadOptions,
  sink: SourceSink,
  isInit = false,
): Promise<SourceOverview> {
  if (inputs.filter(({ path }) => path === STDIN).length > 1)
    throw new UsageError(say('columns.input.stdinTwice'), say('columns.input.giveStdinOnce'));
  if (inputs.some(({ query, table }) => query !== undefined && table))
    throw new UsageError(say('databases.query.withTable'), say('databases.query.splitInput'));
  const wishes = inputs.map((input) => wishesFor(input, options));
  const plans: OpenPlan[] = [];
  try {
    await planSources(wishes, options.env, sink, plans);
    return await readPlans(plans, options, sink, isInit);
  } finally {
    for (const { source } of plans) await source.close();
  }
}

/** Streams every input into the sink, detecting each format from the content. Throws if any question is open. */
export async function readInputs(inputs: InputSpec[], options: ReadOptions, sink: SourceSink): Promise<void> {
  const { questions, doubts } = await surveyInputs(inputs, options, sink);
  const [first, ...others] = questions;
  for (const finding of [...doubts, ...others.map(({ finding }) => finding)]) sink.finding(finding);
  if (first) throw first;
}
