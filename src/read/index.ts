import { UsageError } from '../model/errors.js';
import type { SourceSink } from '../model/source.js';
import { decodeText } from './bytes/decode.js';
import { openInput, peek, STDIN } from './bytes/open.js';
import { isZip, refuseForeignFormat } from './bytes/signatures.js';
import { Pages } from './json/pages.js';
import type { InputSpec, ReadOptions } from './options.js';
import { Inquiry, OpenQuestion } from './questions/inquiry.js';
import { Reading } from './reading.js';
import { checkNamesWereFound, resolveSettings } from './settings.js';
import { readCsv } from './table/read-csv.js';

const SAMPLE_SIZE = 64 * 1024;
const COMMENTS = /^(?:\s*(?:(?:\/\/|#).*\n|\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/))*\s*/;
/** A table may start with a bracket too, as in `[group id],[user id]`. */
const JSON_START = /^(?:\{\s*(?:["'}/]|\w+\s*:|$)|\[\s*(?:[[\]{"/]|\d+\s*,|$))/;
const JSON_NAME = /\.(?:json[lc]?|ndjson)(?:\.gz)?$/i;

function isJson(head: string, path: string): boolean {
  const start = head.replace(COMMENTS, '');
  return JSON_START.test(start) || (JSON_NAME.test(path) && !/^[^[{\n]*[,;\t|]/.test(start));
}

async function readText(bytes: AsyncIterable<Buffer>, reading: Reading, pages: Pages): Promise<void> {
  const { head, all } = await peek(decodeText(bytes, reading), SAMPLE_SIZE);
  const start = head.join('');
  if (start.trim() === '' && start.length < SAMPLE_SIZE)
    throw reading.fault('file-empty', undefined, 'The file is empty');
  if (/^\s*<(?:[?!]|html|table)/i.test(start)) {
    throw reading.fault('unsupported-format', 1, 'This is an XML or HTML document');
  }
  if (/^(?:-- .*dump|(?:CREATE TABLE|INSERT INTO) )/im.test(start.slice(0, 200))) {
    throw reading.fault('unsupported-format', 1, 'This is an SQL script', 'Load it, and export the tables as CSV.');
  }
  if (isJson(start, reading.file)) await (await import('./json/read-json.js')).readJson(all, reading, pages);
  else await readCsv(all, start, reading);
  reading.finish();
}

async function readInput(path: string, reading: Reading, pages: Pages): Promise<void> {
  const input = await openInput(path, reading);
  try {
    const { head, all } = await peek(input.bytes, SAMPLE_SIZE);
    const start = Buffer.concat(head);
    if (isZip(start)) {
      const { readWorkbook } = await import('./xlsx/read-workbook.js');
      await readWorkbook(input.seekable ? path : all, reading);
    } else {
      refuseForeignFormat(start, reading);
      await readText(all, reading, pages);
    }
  } catch (error) {
    // A file that is still being written looks damaged; the cause is the better message.
    if (!reading.settings.signal?.aborted) await input.checkUnchanged();
    throw error;
  } finally {
    input.close();
  }
  await input.checkUnchanged();
}

/** Streams every input into the sink, and leaves in the inquiry what could not be settled. */
export async function surveyInputs(
  inputs: InputSpec[],
  options: ReadOptions,
  sink: SourceSink,
  inquiry: Inquiry,
): Promise<void> {
  if (inputs.filter(({ path }) => path === STDIN).length > 1) {
    throw new UsageError('Standard input can be read only once', 'Give - once.');
  }
  const jobs = inputs.map((input) => ({ input, settings: resolveSettings(input, options, inquiry) }));
  const pages = new Pages();
  let isWhole = true;
  for (const { input, settings } of jobs) {
    options.signal?.throwIfAborted();
    try {
      await readInput(input.path, new Reading(input.path === STDIN ? 'stdin' : input.path, settings, sink), pages);
      checkNamesWereFound(input, [settings]);
    } catch (error) {
      if (!(error instanceof OpenQuestion)) throw error;
      inquiry.open.push(error);
      isWhole = false;
    }
  }
  if (isWhole)
    checkNamesWereFound(
      options,
      jobs.map(({ settings }) => settings),
    );
  inquiry.finish();
  pages.report(sink);
}

/** Streams every input into the sink. The format of each follows from its content. An open question refuses them all. */
export async function readInputs(inputs: InputSpec[], options: ReadOptions, sink: SourceSink): Promise<void> {
  const inquiry = new Inquiry();
  await surveyInputs(inputs, options, sink, inquiry);
  const [first, ...others] = inquiry.open;
  for (const { finding } of others) sink.finding(finding);
  if (first) throw first;
}
