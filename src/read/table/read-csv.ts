import { InputError } from '../../model/errors.js';
import { kindOfFile } from '../columns/spellings.js';
import type { Reading } from '../reading.js';
import { type CsvDialect, type CsvRow, CsvRows } from './csv-rows.js';
import { countKnownNames } from './header.js';
import { Table } from './table.js';

const DELIMITERS: Readonly<Record<string, string>> = {
  ',': 'comma',
  '\t': 'tab',
  ';': 'semicolon',
  '|': 'pipe',
  '，': 'full-width comma',
};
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

function detectDialect(head: string, declared: string | undefined, reading: Reading): CsvDialect {
  const [best] = Object.keys(DELIMITERS)
    .filter((delimiter) => head.includes(delimiter))
    .map((delimiter) => ({ delimiter, fitness: fitness(head, delimiter, reading) }))
    .sort((a, b) => b.fitness - a.fitness);
  const delimiter = declared ?? (best?.fitness ? best.delimiter : ',');
  if (sampleRows(head, { delimiter }, reading)) return { delimiter };
  if (head.includes('\\"') && sampleRows(head, { delimiter, backslashes: true }, reading))
    return { delimiter, backslashes: true };
  // Safe only if every line then has the same cells: otherwise the quote is a fault to report.
  const plain = delimiter === '\t' ? sampleRows(head, { delimiter, unquoted: true }, reading)?.slice(0, -1) : undefined;
  const even = plain?.every(
    ({ cells }) => cells.length === plain[0]?.cells.length && !cells.some((cell) => /^".*"$/.test(cell)),
  );
  return { delimiter, unquoted: even === true && head.split('"').length % 2 === 1 };
}

export async function readCsv(text: AsyncIterable<string>, head: string, reading: Reading): Promise<void> {
  const sepLine = SEP_LINE.exec(head);
  let toSkip = sepLine?.[0].length ?? 0;
  const dialect = detectDialect(head.slice(toSkip), sepLine?.[1], reading);
  const delimiterName = DELIMITERS[dialect.delimiter] ?? `"${dialect.delimiter}"`;
  reading.format = `csv, ${delimiterName}${dialect.backslashes ? ', backslash escapes' : ''}`;
  const rows = new CsvRows(dialect, reading, sepLine ? 2 : 1);
  const table = new Table(reading, kindOfFile(reading.file), dialect.delimiter);
  for await (const chunk of text) {
    for (const row of rows.push(chunk.slice(toSkip), false)) table.add(row);
    toSkip = Math.max(0, toSkip - chunk.length);
  }
  for (const row of rows.push('', true)) table.add(row);
  table.finish();
}
