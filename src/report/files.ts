import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { CSV_BOM, csvLine, FlatCsv } from '../export/flat-csv.js';
import { forPeople, forPrograms, type Language } from '../lang/language.js';
import { reasonOf, say } from '../lang/say.js';
import { inWords, loadCatalogue } from '../lang/words.js';
import { contactKindsOf } from '../model/contacts.js';
import { UsageError } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import type { IdPair } from '../state/checkpoint/history.js';
import type { Details } from './recorder.js';
import { toJson } from './safe-text.js';
import { writeAtomically } from './write-atomically.js';

const FINDING_COLUMNS = [
  'severity',
  'code',
  'file',
  'line',
  'group_id',
  'user_id',
  'field',
  'value',
  'message',
  'remedy',
] as const;
const CHANGE_COLUMNS = ['action', 'kind', 'group_id', 'user_id', 'field', 'from', 'to', 'members'] as const;

function* eachInWords<T>(items: Iterable<T>, language: Language): Generator<Worded<T>> {
  for (const item of items) yield inWords(item, language);
}

function* table<T>(header: string, rows: Iterable<T>, line: (row: T) => string): Generator<string> {
  yield CSV_BOM + header;
  for (const row of rows) yield line(row);
}

/** Ids are loaded into databases, so digits are not escaped. Only what looks like a formula gets an apostrophe. */
function idCell(id: string): string {
  return /^\w[\w.@-]*$/.test(id) ? id : csvLine([id]).trimEnd();
}

function* jsonLines(pairs: Iterable<IdPair>): Generator<string> {
  for (const { kind, sourceId, targetId } of pairs)
    yield `${JSON.stringify({ kind, source_id: sourceId, target_id: targetId })}\n`;
}

/** Tests the report folder before the run, so that a wrong path does not lose the report of a long run. */
export async function prepareReport(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await writeAtomically(join(folder, 'report.json'), [], { trial: true });
  } catch (error) {
    throw new UsageError(say('report.unwritable', { folder, reason: reasonOf(error) }), say('report.giveWritable'));
  }
}

/** The lists that come from the checkpoint. */
export type Recorded = Record<'ids' | 'leftAccounts', () => Iterable<IdPair>>;

/** Without `recorded`, as when no checkpoint was opened, those lists of an earlier run are left in place. */
export async function writeReport(
  folder: string,
  result: Result,
  asked: Language | undefined,
  details: Details,
  recorded: Recorded | undefined,
): Promise<void> {
  const { renderHtml } = await import('./html/index.js');
  const programs = forPrograms(asked);
  const contacts = contactKindsOf(Object.keys(result.source));
  const hasMessages = result.source.messages !== undefined;
  const last = contacts.length > 0 || hasMessages ? (['other_id'] as const) : [];
  const findingColumns = [...FINDING_COLUMNS, ...last, ...(hasMessages ? (['message_id'] as const) : [])];
  const changeColumns = [...CHANGE_COLUMNS, ...last];
  const rejected = new FlatCsv(details.rejectsContacts ? contacts : [], ['reason', 'code', 'file', 'line']);
  await loadCatalogue(forPeople(asked));
  const files: Record<string, Iterable<string>> = {
    'report.json': [toJson(inWords(result, programs))],
    'report.html': [renderHtml(result, details.findings, forPeople(asked))],
    'findings.csv': table(csvLine(findingColumns), eachInWords(details.findings, programs), (finding) =>
      csvLine(findingColumns.map((column) => finding[column])),
    ),
    'changes.csv': table(csvLine(changeColumns), details.changes, (change) =>
      csvLine(changeColumns.map((column) => change[column])),
    ),
    'rejected.csv': table(rejected.header(), details.rejections, ({ kind, outcome, row, cause }) =>
      rejected.row(kind, row, undefined, [
        `${outcome}: ${inWords(cause.message, programs)}`,
        cause.code,
        cause.file,
        cause.line,
      ]),
    ),
  };
  if (result.history?.days) files['media.csv'] = table(csvLine(['message_id', 'address']), details.media, csvLine);
  const lists: Record<string, Iterable<string>> = {
    'left-accounts.csv': table(
      csvLine(['source_id', 'target_id']),
      recorded?.leftAccounts() ?? [],
      ({ sourceId, targetId }) => `${idCell(sourceId)},${idCell(targetId)}\r\n`,
    ),
    'ids.csv': table(
      csvLine(['kind', 'source_id', 'target_id']),
      recorded?.ids() ?? [],
      ({ kind, sourceId, targetId }) => `${kind},${idCell(sourceId)},${idCell(targetId)}\r\n`,
    ),
    'ids.jsonl': jsonLines(recorded?.ids() ?? []),
  };
  for (const [name, pieces] of Object.entries({ ...files, ...lists })) {
    const path = join(folder, name);
    if (recorded || name in files || !existsSync(path)) await writeAtomically(path, pieces);
  }
}
