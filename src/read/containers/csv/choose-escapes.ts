import { InputError } from '../../../model/errors.js';
import type { FileLog } from '../file-log.js';
import type { BackslashEvidence, BackslashStyle } from './backslashes.js';
import { type CsvDialect, CsvRows } from './csv-rows.js';
import { type EscapedDialect, EscapedRows } from './escaped-rows.js';
import type { RowCutter } from './row-cutter.js';

const SAMPLE_SIZE = 64 * 1024;

/** The text from the first backslash that may be an escape, and what is known of its table. */
export interface Undecided {
  chunks: readonly string[];
  line: number;
  dialect: CsvDialect;
  backslashes: BackslashEvidence;
  log: FileLog;
}

/** How many rows are not as wide as the table. */
function countWrongWidths(cutter: RowCutter, { chunks, dialect }: Undecided): number {
  let count = 0;
  try {
    for (const chunk of [...chunks, '\r\n\r\n']) {
      for (const { cells } of cutter.push(chunk, false))
        if (cells.length !== dialect.width && cells.some(Boolean)) count++;
    }
  } catch (error) {
    if (error instanceof InputError) return Number.MAX_SAFE_INTEGER;
    throw error;
  }
  // The sample may end within a row, but an unfinished row still counts against this parser.
  return count + (cutter.unread.trim() === '' ? 0 : 1);
}

/** Whether ENCLOSED BY '"' was used. MySQL then quotes all text, and escapes the quotes in it. */
function looksEnclosed(sample: string, { backslashes, dialect }: Undecided): boolean {
  if (backslashes.sawEscapedQuote) return true;
  if (backslashes.sawLetterEscape && dialect.delimiter === '\t') return sample.startsWith('"');
  const bare = sample.replace(/\\./gs, '').replace(/"[^"]*(?:"|$)/g, '"');
  return bare.includes('"') && !/\p{L}/u.test(bare.slice(bare.indexOf('\n')).replaceAll('NULL', ''));
}

/** The MySQL dialect that the text suggests, unless another gives more rows of the right width. */
function mysqlDialect(undecided: Undecided): EscapedDialect {
  const { chunks, dialect, log } = undecided;
  const sample = chunks.slice(0, 4).join('').slice(0, SAMPLE_SIZE);
  const ending = sample.includes('\r') && !sample.includes('\n') ? '\r' : '\n';
  let best: EscapedDialect = { delimiter: dialect.delimiter, enclosed: looksEnclosed(sample, undecided), ending };
  const tryOther = (other: EscapedDialect): void => {
    const count = countWrongWidths(new EscapedRows(best, log), undecided);
    if (count > 0 && countWrongWidths(new EscapedRows(other, log), undecided) < count) best = other;
  };
  if (sample.includes('\r\n')) tryOther({ ...best, ending: '\r\n' });
  if (chunks.some((chunk) => chunk.includes('"'))) tryOther({ ...best, enclosed: !best.enclosed });
  return best;
}

/** Chooses how to read backslashes. Rows of the right width count for more than the escape sequences. */
export function chooseEscapes(undecided: Undecided): { style: BackslashStyle | 'quotes'; cutter: RowCutter } {
  const { line, dialect, backslashes, log } = undecided;
  let mysql: EscapedDialect | undefined;
  const cutterFor = (style: BackslashStyle | 'quotes'): RowCutter => {
    if (style !== 'mysql') return new CsvRows({ ...dialect, backslashes: style === 'quotes' }, log, line);
    mysql ??= mysqlDialect(undecided);
    return new EscapedRows(mysql, log, line);
  };
  let style: BackslashStyle | 'quotes' = log.options.escapes ?? backslashes.style();
  if (!log.options.escapes && backslashes.sawEscapedEdge) {
    const others: (BackslashStyle | 'quotes')[] = ['none'];
    // Some programs escape only quotes. If the text seems to have paths, that is more likely than MySQL.
    if (!backslashes.sawNonMysql && !backslashes.sawPath) others.push('mysql');
    if (backslashes.sawEscapedQuote) others.push('quotes');
    if (!backslashes.sawNonMysql) others.push('mysql');
    let fewest = countWrongWidths(cutterFor(style), undecided);
    for (const other of new Set(others)) {
      const count = fewest > 0 ? countWrongWidths(cutterFor(other), undecided) : 0;
      if (count < fewest) [style, fewest] = [other, count];
    }
  }
  return { style, cutter: cutterFor(style) };
}
