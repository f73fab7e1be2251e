import { say } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import { LIMITS } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import { type TableRow, TITLE_ROWS } from '../row.js';
import { type CsvDialect, CsvRows } from './csv-rows.js';
import { DelimitedRows } from './delimited-rows.js';
import { isPrinted, PrintedRows } from './printed-rows.js';
import { fixRawCells, hasRawCells } from './raw-cells.js';
import type { CsvRow } from './row-cutter.js';

const DELIMITERS = [',', '\t', ';', '|', '，'];
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t ]*(?:\r\n?|\n)/i;
const ROWS_SAMPLED = 60;

/** The caller's tests for a header row. They help to choose the delimiter and the quoting. */
export interface HeaderRules {
  countKnown(cells: readonly string[]): number;
  /** Whether this is the header of an im-migrate export. */
  isOwn(cells: readonly string[]): boolean;
}

/** The first rows as this dialect reads them, or undefined if it cannot. */
function sampleRows(head: string, dialect: CsvDialect, log: FileLog): CsvRow[] | undefined {
  try {
    return new CsvRows(dialect, log).push(`${head}\n\n`, false).filter(({ cells }) => cells.some(Boolean));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Scores a delimiter: first by known column names, then by rows of equal width. */
function fitness(head: string, delimiter: string, log: FileLog, headers: HeaderRules): number {
  const lines = head.slice(0, 16_384);
  const rows = sampleRows(lines, { delimiter }, log) ?? sampleRows(lines, { delimiter, unquoted: true }, log) ?? [];
  const wide = rows.slice(0, ROWS_SAMPLED).filter(({ cells }) => cells.length > 1);
  const widths = wide.map(({ cells }) => cells.length);
  const wanted = log.options.columns?.length;
  const agreeing = Math.max(0, ...widths.map((width) => widths.filter((other) => other === (wanted ?? width)).length));
  const names = Math.max(0, ...wide.map(({ cells }) => headers.countKnown(cells)));
  return names * ROWS_SAMPLED * 2 + agreeing + (wanted === 1 ? 0 : wide.length / ROWS_SAMPLED);
}

function detectDelimiter(head: string, log: FileLog, headers: HeaderRules): string {
  const [best] = DELIMITERS.filter((delimiter) => head.includes(delimiter))
    .map((delimiter) => ({ delimiter, fitness: fitness(head, delimiter, log, headers) }))
    .sort((a, b) => b.fitness - a.fitness);
  if (best?.fitness) return best.delimiter;
  // Lines with only bars are empty rows, not one column of rules.
  return DELIMITERS.find((delimiter) => head.replaceAll(delimiter, '').trim() === '') ?? ',';
}

/** The first lines, which may hold the header. Each is parsed alone, as later ones may fail with the wrong quoting. */
function topRows(head: string, delimiter: string, log: FileLog): string[][] {
  const lines = head.split(/[\r\n]+/, TITLE_ROWS);
  return lines.flatMap((line) => sampleRows(line, { delimiter }, log) ?? []).map(({ cells }) => cells);
}

function widthOf(top: string[][], { options }: FileLog, headers: HeaderRules): number | undefined {
  const header = top.find((cells) => headers.countKnown(cells) > 1) ?? top.find((cells) => cells.length > 1);
  return options.columns?.length ?? header?.length;
}

/** Yields chunks that end at a line end, so that no cell or escape is split between two chunks. */
async function* wholeLines(text: AsyncIterable<string>, skip: number): AsyncGenerator<string> {
  let toSkip = skip;
  let rest = '';
  for await (const whole of text) {
    const chunk = whole.slice(toSkip);
    toSkip = Math.max(0, toSkip - whole.length);
    // Check with `includes` first: `lastIndexOf` is much slower when it finds nothing.
    const lineEnd = (chunk.includes('\n') ? chunk.lastIndexOf('\n') : chunk.lastIndexOf('\r', chunk.length - 2)) + 1;
    const end = lineEnd || (rest.length > LIMITS.row ? chunk.length : 0);
    if (end > 0) yield rest + chunk.slice(0, end);
    rest = end > 0 ? chunk.slice(end) : rest + chunk;
  }
  yield rest;
}

/** `head` is the start of the text. */
export function readCsv(
  text: AsyncIterable<string>,
  head: string,
  log: FileLog,
  headers: HeaderRules,
): { delimiter: string; batches: AsyncIterable<TableRow[]> } {
  const sepLine = SEP_LINE.exec(head);
  const skip = sepLine?.[0].length ?? 0;
  const line = sepLine ? 2 : 1;
  const delimiter = sepLine?.[1] ?? detectDelimiter(head, log, headers);
  const top = topRows(head.slice(skip), delimiter, log);
  // An im-migrate export is plain CSV, whatever its text is and whatever the flags say about other inputs.
  const isOwn = top.some(headers.isOwn);
  const isShellOutput = !isOwn && !sepLine && isPrinted(head);
  log.format = isShellOutput ? say('tables.format.printed') : say('tables.format.csv', { delimiter });

  async function* batches(): AsyncGenerator<TableRow[]> {
    const batch: TableRow[] = [];
    let mayHaveRawCells = false;
    const add = (row: TableRow): void => void batch.push(mayHaveRawCells ? fixRawCells(row, log) : row);
    const dialect = { delimiter, width: widthOf(top, log, headers) };
    const rows = isShellOutput
      ? new PrintedRows(head, log, add)
      : new DelimitedRows(dialect, isOwn ? 'none' : log.options.escapes, line, log, add);
    for await (const chunk of wholeLines(text, skip)) {
      mayHaveRawCells ||= !isOwn && hasRawCells(chunk);
      rows.push(chunk);
      yield batch.splice(0);
    }
    rows.finish();
    yield batch;
  }
  return { delimiter: isShellOutput ? '|' : delimiter, batches: batches() };
}
