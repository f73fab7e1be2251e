// Detects a file's format from its content, and opens it as a source of tables.

import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { say } from '../../lang/say.js';
import { UsageError } from '../../model/errors.js';
import { decodeText } from '../containers/bytes/decode.js';
import { listFolder } from '../containers/bytes/list-folder.js';
import { type ByteSource, fileSource, openInput, peek, STDIN } from '../containers/bytes/open.js';
import { isZip, refuseForeignFormat } from '../containers/bytes/signatures.js';
import type { RowBatch } from '../containers/database/database.js';
import { recognizeDatabase } from '../containers/database/recognize.js';
import { FileLog } from '../containers/file-log.js';
import { isJunkFile } from '../infer/tables/bundle-files.js';
import type { InputSettings } from '../input-settings.js';
import { isServerKind, labelOf, type ReadOptions, SERVER } from '../options.js';
import { databaseFile } from './database/database-file.js';
import { csvFile } from './grid/grid-file.js';
import type { Source } from './job.js';

const SAMPLE_SIZE = 64 * 1024;
const COMMENTS = /^(?:\s*(?:(?:\/\/|#).*\n|\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/))*\s*/;
/** A table may start with a bracket too, as in `[group id],[user id]`. */
const JSON_START = /^(?:\{\s*(?:["'}/]|\w+\s*:|$)|\[\s*(?:[[\]{"/]|\d+\s*,|$))/;
const JSON_NAME = /\.(?:json[lc]?|ndjson)(?:\.gz)?$/i;

function isJson(head: string, path: string): boolean {
  const start = head.replace(COMMENTS, '');
  return JSON_START.test(start) || (JSON_NAME.test(path) && !/^[^[{\n]*[,;\t|]/.test(start));
}

async function openText(source: ByteSource, bytes: AsyncIterable<Buffer>, log: FileLog): Promise<Source> {
  const start = (await peek(decodeText(bytes, log), SAMPLE_SIZE)).head.join('');
  if (start.trim() === '' && start.length < SAMPLE_SIZE)
    throw log.fault('file-empty', undefined, say('columns.input.empty'));
  if (/^\s*<(?:[?!]|html|table)/i.test(start)) throw log.fault('unsupported-format', 1, say('columns.input.markup'));
  async function* text(pass: FileLog): AsyncGenerator<string> {
    const input = await openInput(source, pass);
    try {
      yield* decodeText(input.bytes, pass);
    } finally {
      void input.close();
    }
  }
  if (isJson(start, log.file)) return (await import('./json/json-file.js')).jsonFile(log.file, text);
  return csvFile(log.file, start, text);
}

async function openZip(source: string | AsyncIterable<Buffer>, log: FileLog, isInZip: boolean): Promise<Source> {
  const zip = await (await import('../containers/bytes/zip.js')).Zip.open(source, log);
  try {
    if (zip.isDocument) return await (await import('./workbook.js')).openWorkbook(zip, log);
    if (isInZip)
      throw log.fault('unsupported-format', undefined, say('columns.input.nestedZip'), say('columns.input.unpack'));
    const open = (path: string, own: FileLog): Promise<Source> => openFile(zip.source(path), own, true);
    return (await import('./bundle.js')).bundleOf(zip.paths, log, open, () => zip.close());
  } catch (error) {
    zip.close();
    throw error;
  }
}

/** Refuses a packed SQLite file that has a log or a journal. SQLite would not find it, and would read other rows. */
function refusePackedLog({ location }: ByteSource, log: FileLog): void {
  if (!location) return;
  const { path, sizeOf } = location;
  const plain = path.replace(/\.gz$/i, '');
  // If the unpacked file is there too, an unpacked log belongs to that file.
  const endings = plain !== path && sizeOf(plain) !== undefined ? ['.gz'] : ['', '.gz'];
  const found = endings.flatMap((end) => [`${plain}-wal${end}`, `${plain}-journal${end}`]).find((name) => sizeOf(name));
  if (!found) return;
  const message = say('databases.sqlite.packedLog', { log: found });
  throw log.fault('unsupported-format', undefined, message, say('databases.sqlite.unpackBoth'));
}

async function openFile(source: ByteSource, log: FileLog, isInZip = false): Promise<Source> {
  const input = await openInput(source, log);
  let { checkUnchanged } = input;
  /** A file that is being written looks damaged, so report the change rather than the damage. */
  const checkingUnchanged = async <T>(work: Promise<T>): Promise<T> =>
    work.finally(() => (log.options.signal?.aborted ? undefined : checkUnchanged()));

  async function open(): Promise<Source> {
    const { head, all } = await peek(input.bytes, SAMPLE_SIZE);
    const start = Buffer.concat(head);
    const kind = recognizeDatabase(start);
    // An application may write to its SQLite file while a snapshot is being read.
    if (kind === 'sqlite' && input.path) checkUnchanged = async () => {};
    if (kind === 'sqlite' && !input.path) refusePackedLog(source, log);
    if (kind) {
      const { openDatabaseFile } = await import('../containers/database/index.js');
      const file = { label: log.file, bytes: all, path: input.path, release: input.close, reopen: input.reopen };
      return databaseFile(await openDatabaseFile(file, log.options));
    }
    if (isZip(start)) return openZip(input.path ?? all, log, isInZip);
    refuseForeignFormat(start, log);
    return openText(source, all, log);
  }
  const file = await open()
    .catch((error: unknown) => checkingUnchanged(Promise.reject(error)))
    .finally(() => void input.close());
  async function* rows(...asked: Parameters<Source['rows']>): AsyncGenerator<RowBatch> {
    yield* file.rows(...asked);
    await checkUnchanged();
  }
  return {
    ...file,
    list: (inputs, sink) => checkingUnchanged(file.list(inputs, sink)),
    read: (tables, job) => checkingUnchanged(file.read(tables, job)),
    rows,
  };
}

/** `env` has the address of the server, for an input that is on one. */
export async function openSource(settings: InputSettings, env: ReadOptions['env']): Promise<Source> {
  const { input, from } = settings;
  const { path } = input;
  if (path === SERVER) {
    if (!isServerKind(from)) throw new UsageError(say('columns.input.noPath'), say('columns.input.givePath'));
    const { openLiveDatabase } = await import('../containers/database/index.js');
    return databaseFile(await openLiveDatabase(from, env?.[SERVER], { ...settings, env }));
  }
  const log = new FileLog(labelOf(input), settings);
  if (path !== STDIN && (await stat(path).catch(() => undefined))?.isDirectory()) {
    const open = async (inner: string, own: FileLog): Promise<Source> =>
      openFile(await fileSource(join(path, inner), own), own);
    return (await import('./bundle.js')).bundleOf(await listFolder(path, log, isJunkFile), log, open);
  }
  const bytes = await fileSource(path, log);
  const file = await openFile(bytes, log).catch(async (error: unknown) => {
    await bytes.close?.();
    throw error;
  });
  return { ...file, close: () => file.close().finally(bytes.close) };
}
