import { say } from '../../../lang/say.js';
import { InputError } from '../../../model/errors.js';
import { countKnownNames, TITLE_ROWS } from '../../infer/columns/header.js';
import { kindOfFile } from '../../infer/names/spellings.js';
import { LIMITS } from '../../limits.js';
import type { Reading } from '../../reading.js';
import { Table } from '../../sources/grid/grid.js';
import { isExportHeader } from '../../sources/own/own-csv.js';
import type { TableRow } from '../row.js';
import { type CsvDialect, CsvRows } from './csv-rows.js';
import { DelimitedRows } from './delimited-rows.js';
import { isPrinted, PrintedRows } from './printed-rows.js';
import { hasRawCells, mendCells } from './raw-cells.js';
import type { CsvRow } from './row-cutter.js';

const DELIMITERS = [',', '\t', ';', '|', '，'];
const SEP_LINE = /^"?sep=([^\r\n])"?[,;\t ]*(?:\r\n?|\n)/i;
const ROWS_SAMPLED = 60;

/** The first rows as this dialect reads them, or undefined if it cannot. */
function sampleRows(head: string, dialect: CsvDialect, reading: Reading): CsvRow[] | undefined {
  try {
    return new CsvRows(dialect, reading).push(`${head}\n\n`, false).filter(({ cells }) => cells.some(Boolean));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Known column names count most; then rows that agree on their width. */
function fitness(head: string, delimiter: string, reading: Reading): number {
  const lines = head.slice(0, 16_384);
  const rows =
    sampleRows(lines, { delimiter }, reading) ?? sampleRows(lines, { delimiter, unquoted: true }, reading) ?? [];
  const wide = rows.slice(0, ROWS_SAMPLED).filter(({ cells }) => cells.length > 1);
  const widths = wide.map(({ cells }) => cells.length);
  const wanted = reading.settings.columns?.length;
  const agreeing = Math.max(0, ...widths.map((width) => widths.filter((other) => other === (wanted ?? width)).length));
  const names = Math.max(0, ...wide.map(({ cells }) => countKnownNames(cells, reading.settings)));
  return names * ROWS_SAMPLED * 2 + agreeing + (wanted === 1 ? 0 : wide.length / ROWS_SAMPLED);
}

function detectDelimiter(head: string, reading: Reading): string {
  const [best] = DELIMITERS.filter((delimiter) => head.includes(delimiter))
    .map((delimiter) => ({ delimiter, fitness: fitness(head, delimiter, reading) }))
    .sort((a, b) => b.fitness - a.fitness);
  return best?.fitness ? best.delimiter : ',';
}

/** The first lines that may be the header, each read alone, as later ones may break under the wrong quoting. */
function topRows(head: string, delimiter: string, reading: Reading): string[][] {
  const lines = head.split(/[\r\n]+/, TITLE_ROWS);
  return lines.flatMap((line) => sampleRows(line, { delimiter }, reading) ?? []).map(({ cells }) => cells);
}

function widthOf(top: string[][], { settings }: Reading): number | undefined {
  const header = top.find((cells) => countKnownNames(cells, settings) > 1) ?? top.find((cells) => cells.length > 1);
  return settings.columns?.length ?? header?.length;
}

/** Chunks that end where a line does, so that no cell or escape is looked at in halves. */
async function* wholeLines(text: AsyncIterable<string>, skip: number): AsyncGenerator<string> {
  let toSkip = skip;
  let rest = '';
  for await (const whole of text) {
    const chunk = whole.slice(toSkip);
    toSkip = Math.max(0, toSkip - whole.length);
    const lineEnd = chunk.lastIndexOf('\n') + 1 || chunk.lastIndexOf('\r', chunk.length - 2) + 1;
    const end = lineEnd || (rest.length > LIMITS.row ? chunk.length : 0);
    if (end > 0) yield rest + chunk.slice(0, end);
    rest = end > 0 ? chunk.slice(end) : rest + chunk;
  }
  yield rest;
}

export async function readCsv(text: AsyncIterable<string>, head: string, reading: Reading): Promise<void> {
  const sepLine = SEP_LINE.exec(head);
  const skip = sepLine?.[0].length ?? 0;
  const line = sepLine ? 2 : 1;
  const delimiter = sepLine?.[1] ?? detectDelimiter(head, reading);
  const top = topRows(head.slice(skip), delimiter, reading);
  // Our own export is plain CSV, whatever its text holds and whatever the flags say of other inputs.
  const isOwn = top.some(isExportHeader);
  const isShellOutput = !isOwn && !sepLine && isPrinted(head);
  const table = new Table(reading, kindOfFile(reading.file), isShellOutput ? '|' : delimiter);
  let mayNeedMending = false;
  const add = (row: TableRow): void => table.add(mayNeedMending ? mendCells(row, reading) : row);
  const dialect = { delimiter, width: widthOf(top, reading) };
  reading.format = isShellOutput ? say('tables.format.printed') : say('tables.format.csv', { delimiter });
  const rows = isShellOutput
    ? new PrintedRows(head, reading, add)
    : new DelimitedRows(dialect, isOwn ? 'none' : reading.settings.escapes, line, reading, add);
  for await (const chunk of wholeLines(text, skip)) {
    mayNeedMending ||= !isOwn && hasRawCells(chunk);
    rows.push(chunk);
  }
  rows.finish();
  table.finish();
}
