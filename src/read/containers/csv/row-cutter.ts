import { say } from '../../../lang/say.js';
import type { InputError } from '../../../model/errors.js';
import { formatMegabytes, LIMITS } from '../../limits.js';
import { blankLinesAt, type LineEnding, mayBeBlank } from '../blank-lines.js';
import type { FileLog } from '../file-log.js';
import type { TableRow } from '../row.js';

export interface CsvRow extends TableRow {
  cells: string[];
}

export function checkRowSize(size: number, line: number, log: FileLog): void {
  if (size <= LIMITS.row) return;
  const remedy = say('tables.quotes.lookForOpen');
  throw log.fault('input-too-large', line, say('tables.row.tooLong', { limit: formatMegabytes(LIMITS.row) }), remedy);
}

export function unclosedQuote(text: string, opening: number, never: boolean, line: number, log: FileLog): InputError {
  const message = say(never ? 'tables.quotes.neverClosed' : 'tables.quotes.notClosedInCell');
  const remedy = /^"N[,;\t|\r\n]/.test(text.slice(opening, opening + 3)) ? say('tables.quotes.mysqlNull') : undefined;
  return log.fault('bad-quote', line, message, remedy);
}

/** Splits chunks of text into rows, and keeps an unfinished row for the next chunk. */
export abstract class RowCutter {
  /** The text from `line` on, which has not been returned as rows yet. */
  unread = '';
  private retryAt = 0;

  constructor(
    protected readonly log: FileLog,
    public line: number,
  ) {}

  /** The rows that are complete once this text is added. */
  push(chunk: string, last: boolean): CsvRow[] {
    this.unread += chunk;
    const rows: CsvRow[] = [];
    // Scanning a long row again for every chunk would take quadratic time.
    if (!last && this.unread.length < this.retryAt) return rows;
    this.unread = this.unread.slice(this.cut(this.unread, last, rows));
    this.retryAt = Math.min(this.unread.length * 2, LIMITS.row + 1);
    checkRowSize(this.unread.length, this.line, this.log);
    return rows;
  }

  /** Skips the blank lines at `start`, and returns where they end. */
  protected skipBlankLines(text: string, start: number, delimiter: string, ending?: LineEnding): number {
    if (!mayBeBlank(text, start, delimiter)) return start;
    const { end, count } = blankLinesAt(text, start, delimiter, ending);
    this.line += count;
    return end;
  }

  /** Adds the complete rows of the text to `rows`, and returns where they end. */
  protected abstract cut(text: string, last: boolean, rows: CsvRow[]): number;
}
