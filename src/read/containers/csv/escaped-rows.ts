import { LIMITS } from '../../limits.js';
import type { LineEnding } from '../blank-lines.js';
import type { FileLog } from '../file-log.js';
import { inPattern } from './backslashes.js';
import { type CsvRow, checkRowSize, RowCutter, unclosedQuote } from './row-cutter.js';

const ESCAPES: Readonly<Record<string, string>> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' };

/** The options that MySQL wrote a table with. */
export interface EscapedDialect {
  delimiter: string;
  /** ENCLOSED BY '"'. Without it, quotes are ordinary characters. */
  enclosed: boolean;
  /** LINES TERMINATED BY. Under '\r\n', a lone line feed is text. */
  ending: LineEnding;
}

function unescaped(text: string): string {
  if (text === '\\N' || !text.includes('\\')) return text;
  return text.replace(/\\(.)/gs, (_, escaped: string) => ESCAPES[escaped] ?? escaped);
}

/** Splits the output of `mysql -B` or `SELECT ... INTO OUTFILE` into rows. */
export class EscapedRows extends RowCutter {
  private readonly bareStops: RegExp;
  private readonly enclosedStops = /\\.|""|"/gs;

  constructor(
    private readonly dialect: EscapedDialect,
    log: FileLog,
    line = 1,
  ) {
    super(log, line);
    const ending = dialect.ending === '\n' ? '\r?\n' : dialect.ending;
    this.bareStops = new RegExp(`\\\\\\r\\n|\\\\.|${inPattern(dialect.delimiter)}|${ending}`, 'gs');
  }

  protected cut(text: string, last: boolean, rows: CsvRow[]): number {
    const lineEnd = this.dialect.ending.slice(-1);
    let start = 0;
    while (start < text.length) {
      start = this.skipBlankLines(text, start, this.dialect.delimiter, this.dialect.ending);
      if (start === text.length) break;
      const row: CsvRow = { cells: [], line: this.line };
      const end = this.readRow(text, start, row, last);
      if (end === undefined) break;
      checkRowSize(end - start, this.line, this.log);
      for (let at = text.indexOf(lineEnd, start); at >= 0 && at < end; at = text.indexOf(lineEnd, at + 1)) this.line++;
      rows.push(row);
      start = end;
    }
    return start;
  }

  /** Fills the row, and returns where the next one starts. */
  private readRow(text: string, start: number, row: CsvRow, last: boolean): number | undefined {
    for (let at = start; ; ) {
      const opens = this.dialect.enclosed && text[at] === '"';
      const closing = opens ? nextStop(this.enclosedStops, text, at + 1) : undefined;
      const from = closing ? closing.index + 1 : at;
      const stop = opens && !closing ? undefined : nextStop(this.bareStops, text, from);
      if (!stop && !last) return undefined;
      const bare = text.slice(from, stop?.index);
      if (opens && (!closing || bare.trim() !== '')) throw unclosedQuote(text, at, !closing, this.line, this.log);
      const raw = closing ? text.slice(at + 1, closing.index).replace(/\\.|""/gs, escapeQuote) : withoutPadding(bare);
      if (row.cells.length <= LIMITS.columns) row.cells.push(unescaped(raw));
      if (!stop) row.unended = true;
      at = stop ? stop.index + stop[0].length : text.length;
      if (stop?.[0] !== this.dialect.delimiter) return at;
    }
  }
}

function escapeQuote(pair: string): string {
  return pair === '""' ? '\\"' : pair;
}

/** Trims only spaces. Other white space, escaped or raw, belongs to the value. */
function withoutPadding(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text[start] === ' ') start++;
  while (end > start && text[end - 1] === ' ') end--;
  return text.slice(start, end);
}

/** The next match that is not an escape. */
function nextStop(stops: RegExp, text: string, from: number): RegExpExecArray | undefined {
  stops.lastIndex = from;
  let match = stops.exec(text);
  while (match && (match[0].startsWith('\\') || match[0] === '""')) match = stops.exec(text);
  return match ?? undefined;
}
