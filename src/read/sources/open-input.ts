// Tells what one input is from its content, and hands it to the reader of that format.

import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { say } from '../../lang/say.js';
import { UsageError } from '../../model/errors.js';
import { decodeText } from '../containers/bytes/decode.js';
import { type ByteSource, fileSource, type OpenInput, openInput, peek, STDIN } from '../containers/bytes/open.js';
import { isZip, refuseForeignFormat } from '../containers/bytes/signatures.js';
import { readCsv } from '../containers/csv/read-csv.js';
import type { Database } from '../containers/database/database.js';
import { recognizeDatabase } from '../containers/database/recognize.js';
import { isServerKind, SERVER } from '../options.js';
import type { Reading } from '../reading.js';
import type { Job } from '../wishes.js';
import type { DatabaseStep } from './bundle.js';
import type { Pages } from './json/pages.js';

const SAMPLE_SIZE = 64 * 1024;
const COMMENTS = /^(?:\s*(?:(?:\/\/|#).*\n|\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/))*\s*/;
/** A table may start with a bracket too, as in `[group id],[user id]`. */
const JSON_START = /^(?:\{\s*(?:["'}/]|\w+\s*:|$)|\[\s*(?:[[\]{"/]|\d+\s*,|$))/;
const JSON_NAME = /\.(?:json[lc]?|ndjson)(?:\.gz)?$/i;

export interface Context {
  pages: Pages;
  /** The input that is being read. */
  job: Job;
  /** Takes over every input with this path, as a database is opened once for all. Within a folder or zip, there is none. */
  claim?: (() => Job[]) | undefined;
  isInZip?: boolean;
  step?: DatabaseStep;
}

function isJson(head: string, path: string): boolean {
  const start = head.replace(COMMENTS, '');
  return JSON_START.test(start) || (JSON_NAME.test(path) && !/^[^[{\n]*[,;\t|]/.test(start));
}

async function readText(bytes: AsyncIterable<Buffer>, reading: Reading, pages: Pages): Promise<void> {
  const { head, all } = await peek(decodeText(bytes, reading), SAMPLE_SIZE);
  const start = head.join('');
  if (start.trim() === '' && start.length < SAMPLE_SIZE)
    throw reading.fault('file-empty', undefined, say('columns.input.empty'));
  if (/^\s*<(?:[?!]|html|table)/i.test(start)) {
    throw reading.fault('unsupported-format', 1, say('columns.input.markup'));
  }
  if (isJson(start, reading.file)) await (await import('./json/read-json.js')).readJson(all, reading, pages);
  else await readCsv(all, start, reading);
  reading.finish();
}

async function readTables(
  open: () => Promise<Database>,
  reading: Reading,
  { job, claim, step }: Context,
): Promise<void> {
  if (step?.instead) return step.instead(open);
  const { readDatabase } = await import('./database/read-database.js');
  const jobs = claim?.() ?? [{ input: { path: job.input.path }, settings: reading.settings }];
  await readDatabase(await open(), jobs, reading.sink, step?.share);
}

async function readZip(source: string | AsyncIterable<Buffer>, reading: Reading, context: Context): Promise<void> {
  const zip = await (await import('../containers/bytes/zip.js')).Zip.open(source, reading);
  try {
    if (zip.isDocument) return await (await import('./workbook.js')).readWorkbook(zip, reading);
    if (context.isInZip)
      throw reading.fault('unsupported-format', undefined, say('columns.input.nestedZip'), say('columns.input.unpack'));
    const { readBundle } = await import('./bundle.js');
    const inner = { ...context, claim: undefined, isInZip: true };
    await readBundle(zip.paths, reading, (path, own, step) => readFile(zip.source(path), own, { ...inner, step }));
  } finally {
    zip.close();
  }
}

function refuseQuery({ job }: Context): void {
  if (job.input.query === undefined) return;
  throw new UsageError(say('columns.input.cannotQuery', { path: job.input.path }), say('columns.input.queriesNeed'));
}

/** SQLite finds a log or a journal only beside the file itself, and without it the rows are of another moment. */
function refusePackedLog({ place }: ByteSource, reading: Reading): void {
  if (!place) return;
  const { path, sizeOf } = place;
  const plain = path.replace(/\.gz$/i, '');
  // Beside the unpacked file, an unpacked log is that file's.
  const endings = plain !== path && sizeOf(plain) !== undefined ? ['.gz'] : ['', '.gz'];
  const log = endings.flatMap((end) => [`${plain}-wal${end}`, `${plain}-journal${end}`]).find((name) => sizeOf(name));
  if (!log) return;
  const message = say('databases.sqlite.packedLog', { log });
  throw reading.fault('unsupported-format', undefined, message, say('databases.sqlite.unpackBoth'));
}

async function readFile(source: ByteSource, reading: Reading, context: Context): Promise<void> {
  const input: OpenInput = await openInput(source, reading);
  let { checkUnchanged } = input;
  try {
    const { head, all } = await peek(input.bytes, SAMPLE_SIZE);
    const start = Buffer.concat(head);
    const kind = recognizeDatabase(start);
    // An application may write to its SQLite file under our snapshot.
    if (kind === 'sqlite' && input.path) checkUnchanged = async () => {};
    if (kind === 'sqlite' && !input.path) refusePackedLog(source, reading);
    if (!kind) refuseQuery(context);
    if (kind) {
      const { openDatabaseFile } = await import('../containers/database/index.js');
      const file = { label: reading.file, bytes: all, path: input.path, release: input.close, reopen: input.reopen };
      await readTables(() => openDatabaseFile(file, reading.settings), reading, context);
    } else if (isZip(start)) await readZip(input.path ?? all, reading, context);
    else {
      refuseForeignFormat(start, reading);
      await readText(all, reading, context.pages);
    }
  } catch (error) {
    // A file that is still being written looks damaged; the cause is the better message.
    if (!reading.settings.signal?.aborted) await checkUnchanged();
    throw error;
  } finally {
    void input.close();
  }
  await checkUnchanged();
}

async function readServer(url: string | undefined, reading: Reading, context: Context): Promise<void> {
  const { settings } = reading;
  const { from } = settings;
  if (!isServerKind(from)) {
    throw new UsageError(say('columns.input.noPath'), say('columns.input.givePath'));
  }
  const { openLiveDatabase } = await import('../containers/database/index.js');
  await readTables(() => openLiveDatabase(from, url, settings), reading, context);
}

/** `url` is the address of the server, for an input that is on one. */
export async function readInput(reading: Reading, context: Context, url: string | undefined): Promise<void> {
  const { path } = context.job.input;
  if (path === SERVER) return readServer(url, reading, context);
  const isFolder = path !== STDIN && (await stat(path).catch(() => undefined))?.isDirectory();
  if (!isFolder) return readFile(await fileSource(path, reading), reading, context);
  refuseQuery(context);
  const [{ listFolder }, { readBundle }] = [
    await import('../containers/bytes/list-folder.js'),
    await import('./bundle.js'),
  ];
  await readBundle(await listFolder(path, reading), reading, async (inner, own, step) =>
    readFile(await fileSource(join(path, inner), own), own, { ...context, claim: undefined, step }),
  );
}
