import { parse } from 'csv-parse/sync';
import { say } from '../../../lang/say.js';
import { LIMITS } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import { type CsvRow, checkRowSize, RowCutter, unclosedQuote } from './row-cutter.js';

const QUOTE = 34;
const LINE_BREAKS = /\r\n?|\n/g;
const INCOMPLETE = -1;

export interface CsvDialect {
  delimiter: string;
  /** Quotes inside a cell are written `\"`. */
  backslashes?: boolean;
  /** Quotes are ordinary characters, as in the tab-separated output of database shells. */
  unquoted?: boolean;
  /** The number of columns, where it is known. */
  width?: number;
}

/**
 * Splits CSV text into rows, with line numbers. A row with no quotes, or with quotes only around each cell, is split
 * directly, which is several times faster than parsing it. csv-parse reads the other rows.
 */
export class CsvRows extends RowCutter {
  constructor(
    private readonly dialect: CsvDialect,
    log: FileLog,
    line = 1,
  ) {
    super(log, line);
  }

  protected cut(text: string, last: boolean, rows: CsvRow[]): number {
    const quoted: { row: CsvRow; text: string }[] = [];
    const next = { quote: this.dialect.unquoted ? Infinity : -1, cr: -1, lf: -1 };
    const find = (character: string, from: number): number => text.indexOf(character, from) >>> 0;
    let start = 0;
    while (start < text.length) {
      start = this.skipBlankLines(text, start, this.dialect.delimiter);
      if (start === text.length) break;
      if (next.quote < start) next.quote = find('"', start);
      if (next.cr < start) next.cr = find('\r', start);
      if (next.lf < start) next.lf = find('\n', start);
      let end = Math.min(next.cr, next.lf, text.length);
      const allQuoted =
        next.quote === start && next.quote < end ? this.splitAllQuoted(text.slice(start, end)) : undefined;
      const hasQuotes = next.quote < end && !allQuoted && !this.hasBareQuotes(text, start, end);
      if (hasQuotes) end = this.endOfQuotedRow(text, start, last);
      if (end === INCOMPLETE || (!last && end >= text.length - 1)) break;
      checkRowSize(end - start, this.line, this.log);
      const rowText = text.slice(start, end);
      const row: CsvRow = { cells: allQuoted ?? (hasQuotes ? [] : this.split(rowText)), line: this.line++ };
      if (end === text.length) row.unended = true;
      rows.push(row);
      if (hasQuotes) quoted.push({ row, text: rowText });
      if (end > next.cr || end > next.lf) {
        row.multiline = true;
        this.line += rowText.match(LINE_BREAKS)?.length ?? 0;
      }
      start = end + (text.charCodeAt(end) === 13 && text.charCodeAt(end + 1) === 10 ? 2 : 1);
    }
    if (quoted.length > 0) this.parseQuoted(quoted);
    return start;
  }

  private split(text: string): string[] {
    // Twice as fast as String.split, which leaves compiled code on every call.
    const { delimiter } = this.dialect;
    const cells: string[] = [];
    let start = 0;
    let end = text.indexOf(delimiter);
    while (end >= 0 && cells.length < LIMITS.columns) {
      cells.push(text.slice(start, end).trim());
      start = end + delimiter.length;
      end = text.indexOf(delimiter, start);
    }
    cells.push(text.slice(start).trim());
    return cells;
  }

  /** Database clients quote every cell, and most of their rows hold no other quote. */
  private splitAllQuoted(text: string): string[] | undefined {
    if (text.length < 2 || !text.endsWith('"') || this.dialect.backslashes) return undefined;
    const cells = text.slice(1, -1).split(`"${this.dialect.delimiter}"`, LIMITS.columns + 1);
    return cells.some((cell) => cell.includes('"')) ? undefined : cells;
  }

  /**
   * Database shells separate cells with tabs and do not escape quotes. So a tab-separated line with invalid CSV quoting
   * is read literally, if it and the next line both have the right number of cells.
   */
  private hasBareQuotes(text: string, start: number, end: number): boolean {
    const { delimiter, width, backslashes } = this.dialect;
    if (delimiter !== '\t' || backslashes || end === text.length) return false;
    const cells = this.split(text.slice(start, end));
    const isMalformed = (cell: string): boolean =>
      cell.startsWith('"') &&
      (cell.length < 2 || !cell.endsWith('"') || cell.slice(1, -1).replaceAll('""', '').includes('"'));
    if (cells.length !== width || !cells.some(isMalformed)) return false;
    const nextStart = end + (text.startsWith('\r\n', end) ? 2 : 1);
    const nextEnd = text.indexOf('\n', nextStart);
    return (
      nextStart === text.length || this.split(text.slice(nextStart, nextEnd < 0 ? undefined : nextEnd)).length === width
    );
  }

  /** A quote opens a cell only at its start, so `5" disk` and `="007"` are plain text. */
  private endOfQuotedRow(text: string, start: number, last: boolean): number {
    const delimiter = this.dialect.delimiter.charCodeAt(0);
    const endsCell = (code: number): boolean => code === delimiter || code === 10 || code === 13 || Number.isNaN(code);
    const skipSpaces = (from: number): number => {
      let at = from;
      for (let code = text.charCodeAt(at); !endsCell(code) && isSpace(code); ) code = text.charCodeAt(++at);
      return at;
    };
    for (let at = start; ; at++) {
      at = skipSpaces(at);
      if (text.charCodeAt(at) === QUOTE) {
        const opening = at;
        const closing = this.closingQuote(text, opening);
        if (closing === INCOMPLETE && !last) return INCOMPLETE;
        at = skipSpaces(closing + 1);
        if (closing === INCOMPLETE || !endsCell(text.charCodeAt(at))) {
          const line = this.line + (text.slice(start, opening).match(LINE_BREAKS)?.length ?? 0);
          throw unclosedQuote(text, opening, closing === INCOMPLETE, line, this.log);
        }
      } else while (!endsCell(text.charCodeAt(at))) at++;
      if (text.charCodeAt(at) !== delimiter) return at;
    }
  }

  private closingQuote(text: string, opening: number): number {
    for (let at = opening + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE && text.charCodeAt(at + 1) !== QUOTE) return at;
      if (code === QUOTE || (code === 92 && this.dialect.backslashes)) at++;
    }
    return INCOMPLETE;
  }

  private parseQuoted(quoted: { row: CsvRow; text: string }[]): void {
    const { delimiter, backslashes } = this.dialect;
    let text = quoted.map((entry) => entry.text).join('\n');
    if (backslashes) text = text.replace(/\\(["\\\n])/g, (_, escaped: string) => (escaped === '"' ? '""' : escaped));
    let parsed: string[][] = [];
    try {
      parsed = parse(text, {
        delimiter,
        record_delimiter: '\n',
        relax_quotes: true,
        relax_column_count: true,
        trim: true,
      });
    } catch {
      // Reported below, with the line.
    }
    if (parsed.length !== quoted.length) {
      if (quoted.length === 1) throw this.log.fault('bad-quote', quoted[0]?.row.line, say('tables.quotes.unreadable'));
      for (const entry of quoted) this.parseQuoted([entry]);
    } else for (const [index, { row }] of quoted.entries()) row.cells = parsed[index] ?? [];
  }
}

function isSpace(code: number): boolean {
  return (code <= 32 || code >= 0xa0) && String.fromCharCode(code).trim() === '';
}
