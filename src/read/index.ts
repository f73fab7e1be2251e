// Reads inputs into records: opens each source, chooses its tables, maps and reads each table, then audits the result.

import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import type { SourceSink } from '../model/source.js';
import { IdIndex } from './apply/id-index.js';
import type { Output } from './apply/record-sender.js';
import { type Audited, audit } from './audit/audit.js';
import { warnOfMarks } from './audit/audit-messages.js';
import { newColumnsOf, reportOn, type TableReport } from './audit/judge-columns.js';
import { checkColumnNames, checkTableNames } from './audit/unknown-names.js';
import { refuseIfNoneRead, reportLosses, type UnreadData, unreadDataIn } from './audit/unread-data.js';
import { reportUnreadTables, type SourceListing } from './audit/unread-tables.js';
import { STDIN } from './containers/bytes/open.js';
import type { RecordLookups } from './infer/columns/message-routes.js';
import { foldersGiven, listsContacts } from './infer/tables/choose-contacts.js';
import { doubtfulFileFinder } from './infer/tables/doubtful-files.js';
import type { JudgedTable } from './infer/tables/judge-table.js';
import { messageLinks } from './infer/tables/link-messages.js';
import { linkerOf } from './infer/tables/link-tables.js';
import { type InputSettings, settingsFor } from './input-settings.js';
import { groupIntoPasses, listSources, type OpenListing, reportDatabases } from './list-sources.js';
import { isContactTable, isMessageTable } from './mapping.js';
import { type InputSpec, keyOf, type ReadOptions } from './options.js';
import { type Asked, OpenQuestion } from './questions/open-question.js';
import { BinaryIds } from './sources/binary-ids.js';
import { indexIds, observeBinaryIds } from './sources/id-indexes.js';
import type { Job } from './sources/job.js';
import { Pages } from './sources/paging/pages.js';
import { queryOn } from './sources/query.js';
import { Tally } from './tally/tally.js';

/** The result of reading all inputs: how each table was read, and what is still unclear. */
export interface SourceOverview extends Omit<Audited, 'aboutTables' | 'stopped' | 'isInit'> {
  listings: SourceListing[];
  /** The friends, blocks and messages that the inputs contain, whether or not they were read. */
  unreadData: UnreadData[];
  questions: OpenQuestion[];
  /** Audit results that are reported as warnings, not as questions. */
  doubts: Finding[];
}

/** One input, with its source and the tables that it reads. */
type InputStep = SourceListing['inputs'][number] & { listing: OpenListing };

/** Reads the tables of one input. A question stops only its own table, so one run shows every question. */
async function readStep(
  { listing, settings, choice }: InputStep,
  job: Job,
  isInit: boolean,
): Promise<(TableReport | Asked)[]> {
  const { query } = settings.input;
  const queries = listing.inputs.flatMap((other) => (other.settings.input.query === undefined ? [] : other.settings));
  const results: (TableReport | Asked)[] = [];
  if (settings.pinned && isContactTable(settings.pinned) && settings.contacts.length === 0) return results;
  if (isMessageTable(settings.pinned) && !settings.messages) return results;
  for (const tables of query === undefined ? groupIntoPasses(choice.tables) : [undefined]) {
    try {
      const result = await (tables
        ? listing.source.read(tables, job)
        : queryOn(listing, query ?? '', `query${queries.indexOf(settings) + 1}`, job));
      const report = reportOn(result, settings, tables ?? [], isInit);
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
function foldersOf({ choice, settings }: InputStep): 'names' | 'owners' | undefined {
  if (settings.pinned === 'folder') return settings.map.has('user_id') ? 'owners' : 'names';
  return choice.tables.flatMap((table) => (listsContacts(table) && foldersGiven(table, settings)) || [])[0];
}

/** Moves message tables to the end, because the users and groups are needed to decide where a message went. */
function messagesLast(steps: readonly InputStep[]): InputStep[] {
  const part = (step: InputStep, isLate: boolean): InputStep[] => {
    const { choice, settings } = step;
    const tables = choice.tables.filter(({ messages }) => Boolean(messages) === isLate);
    const isLateQuery =
      settings.messages && settings.input.query !== undefined && (!settings.pinned || isMessageTable(settings.pinned));
    const isWanted = choice.tables.length > 0 ? tables.length > 0 : isLate === isLateQuery;
    return isWanted ? [{ ...step, choice: { ...choice, tables } }] : [];
  };
  return [false, true].flatMap((isLate) => steps.flatMap((step) => part(step, isLate)));
}

function knownIn({ tally, ids }: Output): RecordLookups {
  const user = (id: string): string => ids.user?.find(id) ?? id;
  const group = (id: string): string => ids.groupAlias?.find(id, '') ?? ids.group?.find(id) ?? id;
  return {
    isUser: (id) => tally.isUser(user(id)),
    isGroup: (id) => (tally.hasGroups ? ids.allGroups?.find(group(id), '') !== '' : undefined),
    isMember: (groupId, userId) => tally.isMember(group(groupId), user(userId)),
  };
}

async function readListings(
  listings: OpenListing[],
  options: ReadOptions,
  sink: SourceSink,
  isInit: boolean,
): Promise<SourceOverview> {
  const steps = listings.flatMap((listing) => listing.inputs.map((input) => ({ listing, ...input })));
  const isOnlyFolders = (step: InputStep): number =>
    Number(step.choice.tables.length < 2 && foldersOf(step) !== undefined);
  const folders = steps.map(foldersOf).find(Boolean);
  const found = listings.flatMap((listing) => listing.found);
  const chosen = steps.flatMap(({ choice }) => choice.tables);
  for (const { listing, settings } of steps) checkTableNames(settings.input, listing.found);
  if (steps.some(({ settings }) => !settings.input.table)) checkTableNames(options, found);
  const unread = listings.flatMap((listing): (Finding | Asked)[] => [reportUnreadTables(listing)].flat());
  for (const finding of listings.flatMap(warnOfMarks)) sink.finding(finding);
  for (const one of unread) if ('code' in one) sink.finding(one);
  for (const listing of listings) reportDatabases(listing, sink);

  const [tally, replies, findDoubtfulFiles] = [new Tally(), new Pages(), doubtfulFileFinder(chosen)];
  const output: Output = {
    sink,
    tally,
    ids: options.with?.includes('messages') ? { allGroups: new IdIndex(undefined), chats: new IdIndex(undefined) } : {},
  };
  const ofMessages = messageLinks(found, steps, knownIn(output));
  const linker = linkerOf(chosen, folders, ofMessages);
  const binaryIds = new BinaryIds(
    sink.knownIds,
    steps.some(({ settings }) => settings.map.has('user_alias')),
  );
  const jobOf = ({ settings }: InputStep): Job => ({
    settings,
    output,
    replies,
    binaryIds,
    ofMessages,
    linksOf: (table) => linker(table as JudgedTable, settings),
  });
  const mayBeBinary =
    chosen.some(({ profile }) => profile.columns.some(({ isBinary }) => isBinary)) ||
    steps.some(({ settings }) => settings.input.query !== undefined);
  for (const step of mayBeBinary ? steps : [])
    for (const table of step.choice.tables) await observeBinaryIds(step.listing.source, table, jobOf(step));
  for (const step of steps)
    for (const table of step.choice.tables) await indexIds(step.listing.source, table, chosen, jobOf(step));

  const reports: TableReport[] = [];
  const stopped: Asked[] = [];
  const doubted: Asked[] = [];
  const byInput = new Map<InputSettings, (TableReport | Asked)[]>();
  for (const step of messagesLast(steps.toSorted((a, b) => isOnlyFolders(b) - isOnlyFolders(a)))) {
    const { listing, settings, choice } = step;
    const input = keyOf(settings.input);
    for (const [{ file }, subject] of findDoubtfulFiles(choice.tables, settings))
      doubted.push({ subject, input, file });
    const results = choice.question
      ? [{ subject: choice.question, input, file: listing.label }]
      : await readStep(step, jobOf(step), isInit);
    byInput.set(settings, [...(byInput.get(settings) ?? []), ...results]);
  }
  for (const [settings, results] of byInput) {
    const read = results.filter((result) => 'summary' in result);
    if (read.length === results.length && read.length > 0) checkColumnNames(settings.input, read);
    for (const report of read) reports.push(report);
    for (const result of results) if ('subject' in result) stopped.push(result);
  }
  const held = unreadDataIn(listings, reports);
  reportLosses(held, reports, options.with ?? [], sink);
  if (stopped.length === 0 && !isInit) refuseIfNoneRead(held, reports, listings, options.with ?? []);
  if (stopped.length === 0) checkColumnNames(options, reports);
  for (const lists of [tally.totals, tally.pages, replies]) lists.report(sink);

  const aboutTables = [...unread.filter((one) => 'subject' in one), ...doubted];
  const read = { reports, tally, found, chosen };
  return { listings, unreadData: held, ...read, ...audit({ ...read, aboutTables, stopped, isInit }) };
}

/** Streams every input into the sink. Returns how each input was read, and the open questions. */
export async function readWithOverview(
  inputs: InputSpec[],
  options: ReadOptions,
  sink: SourceSink,
  isInit = false,
): Promise<SourceOverview> {
  if (inputs.filter(({ path }) => path === STDIN).length > 1)
    throw new UsageError(say('columns.input.stdinTwice'), say('columns.input.giveStdinOnce'));
  if (inputs.some(({ query, table }) => query !== undefined && table))
    throw new UsageError(say('databases.query.withTable'), say('databases.query.splitInput'));
  const settings = inputs.map((input) => settingsFor(input, options));
  const listings: OpenListing[] = [];
  try {
    await listSources(settings, options.env, sink, listings);
    return await readListings(listings, options, sink, isInit);
  } finally {
    for (const { source } of listings) await source.close();
  }
}

/** Streams every input into the sink, detecting each format from the content. Throws if any question is open. */
export async function readInputs(inputs: InputSpec[], options: ReadOptions, sink: SourceSink): Promise<void> {
  const { questions, doubts } = await readWithOverview(inputs, options, sink);
  const [first, ...others] = questions;
  for (const finding of [...doubts, ...others.map(({ finding }) => finding)]) sink.finding(finding);
  if (first) throw first;
}
