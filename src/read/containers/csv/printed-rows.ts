import { say } from '../../../lang/say.js';
import { blankLinesAt } from '../blank-lines.js';
import type { FileLog } from '../file-log.js';
import { isDecoration, type TableRow, TITLE_ROWS } from '../row.js';
import { PrintedColumns, widthOnScreen } from './printed-columns.js';
import { checkRowSize } from './row-cutter.js';

const LINE_BREAK = /\r\n?|\n/;
const PROMPT = /^(?:mysql|sqlite|SQL|MariaDB \[.*\]|MySQL \[.*\]| +-)>|^\w+[=-]\*?[#>](?: |$)/;
/** DuckDB prints each column's type under its name, and the table's size under its rows. */
const TYPE_NAME = /^(?:varchar|u?int\d+|boolean|double|float|date|timestamp.*|uuid|json|blob|decimal\(.*)(?:\[\])?$/;
const SIZE_LINE = /^\d+ rows +\d+ columns$/;
/** sqlite3 breaks a longer value over lines. */
const WRAP_WIDTH = 60;

/** The rule under the header of a table that a database shell printed, or of a Markdown table. */
function headerRule(lines: readonly string[]): { columns: PrintedColumns; at: number } | undefined {
  for (const [at, line] of lines.slice(0, TITLE_ROWS).entries()) {
    const columns = PrintedColumns.under(line);
    const above = lines[at - 1] ?? '';
    if (!columns || above.includes('\t') || above.trim() === '') continue;
    const names = columns.cut(above).map((name) => name.trim());
    const fits = columns.barred
      ? /[|│┃║]/.test(above)
      : !/[,;|]/.test(above.replace(/\(.*\)/, '')) && names.every(Boolean);
    if (fits && names.length === columns.count && !PROMPT.test(above)) return { columns, at };
  }
  return undefined;
}

export function isPrinted(head: string): boolean {
  return headerRule(head.split(LINE_BREAK, TITLE_ROWS)) !== undefined;
}

/** Whether rows are separated by a rule or an empty line. sqlite3 does that if any value has several lines. */
function separatesRows(body: readonly string[], columns: PrintedColumns): boolean {
  const isSeparator = (line: string): boolean =>
    columns.barred ? PrintedColumns.under(line) !== undefined : line === '';
  const isRow = (line = ''): boolean => line.trim() !== '' && !isSeparator(line) && !isDecoration(line.trim());
  return body.some((line, at) => {
    const next = body[at + 1] ?? '';
    const isHeader = !columns.barred && PrintedColumns.under(body[at + 2] ?? '') !== undefined;
    return (
      isSeparator(line) && isRow(body[at - 1]) && isRow(next) && !isHeader && columns.cut(next).length === columns.count
    );
  });
}

/** Joins the lines of one value. A line that fills sqlite3's width was wrapped, so it had no line break. */
function joinLines(parts: readonly string[], mayWrap: boolean): string {
  let value = '';
  for (const part of parts) {
    const text = part.trim();
    value += mayWrap && (text.length === WRAP_WIDTH || widthOnScreen(text) === WRAP_WIDTH) ? text : `${text}\n`;
  }
  return value.trim();
}

/** Emits the rows of a table as mysql, psql or sqlite3 print it, or of a Markdown table. */
export class PrintedRows {
  private columns: PrintedColumns;
  private readonly hasSeparators: boolean;
  /** The lines of the current row. They are split only after the next line, which may be a new table's rule. */
  private pending: string[] = [];
  private pendingSize = 0;
  private pendingLine = 0;
  private marked = false;
  private line = 0;

  constructor(
    head: string,
    private readonly log: FileLog,
    private readonly add: (row: TableRow) => void,
  ) {
    const lines = head.split(LINE_BREAK);
    const { columns, at } = headerRule(lines) as { columns: PrintedColumns; at: number };
    this.columns = columns;
    this.hasSeparators = separatesRows(lines.slice(at + 1, -1), columns);
  }

  /** Takes complete lines. */
  push(chunk: string): void {
    const lineBreaks = new RegExp(LINE_BREAK, 'g');
    for (let start = 0; start < chunk.length; ) {
      lineBreaks.lastIndex = start;
      const found = lineBreaks.exec(chunk);
      this.take(chunk.slice(start, found?.index));
      start = found ? this.skipBlankLines(chunk, lineBreaks.lastIndex) : chunk.length;
    }
  }

  finish(): void {
    if (this.isOpen()) {
      throw this.log.fault('file-truncated', this.pendingLine, say('tables.printed.noClosingBar'));
    }
    this.flush();
  }

  /** Skips blank lines in bulk where they do not end a row: between rows, and within a value. Returns their end. */
  private skipBlankLines(chunk: string, start: number): number {
    const { end, count } = blankLinesAt(chunk, start, ' ');
    if (count === 0 || (this.pending.length > 0 && !this.isOpen())) return start;
    this.line += count;
    if (this.pending.length > 0) {
      const lines = chunk.slice(start, end).split(LINE_BREAK, count).join('\n');
      this.pending[0] += `\n${lines}`;
      this.pendingSize += lines.length + 1;
    }
    return end;
  }

  private take(line: string): void {
    this.line++;
    this.pendingSize += line.length + 1;
    checkRowSize(this.pendingSize, this.line, this.log);
    const rule = PrintedColumns.under(line);
    if (this.isOpen() && rule?.rule !== this.columns.rule) this.pending[0] += `\n${line}`;
    else if (rule) {
      this.columns = rule;
      this.flush();
    } else if (this.hasMark()) {
      this.marked = true;
      this.pending.push(line);
    } else if (line.trim() === '' || isDecoration(line.trim()) || PROMPT.test(line)) this.flush();
    else if (this.continuesRow(line)) this.pending.push(line);
    else {
      this.flush();
      this.pending = [line];
      this.pendingLine = this.line;
    }
  }

  /** Whether the row lacks its closing bar. mysql prints line breaks in a value as they are, so the bar comes later. */
  private isOpen(): boolean {
    const { framed, markdown, count } = this.columns;
    const [text] = this.pending;
    if (!framed || markdown || this.pending.length !== 1 || !text || !/^ *[|│┃║]/.test(text)) return false;
    return !/[|│┃║]$/.test(text.trimEnd()) || (text.startsWith('|') && text.split('|', count + 2).length < count + 2);
  }

  private hasMark(): boolean {
    const text = this.pending.at(-1) ?? '';
    return /[+↵](?:[|│]|$)/.test(text) && this.columns.cutWithoutMarks(text).join() !== this.columns.cut(text).join();
  }

  /** Whether the line continues the current row: some value, such as an id, has no second line. */
  private continuesRow(line: string): boolean {
    const [first] = this.pending;
    if (!this.hasSeparators || first === undefined) return false;
    const above = this.columns.cut(first);
    return this.columns.cut(line).some((cell, at) => cell.trim() === '' && above[at]?.trim());
  }

  private flush(): void {
    const { marked, columns } = this;
    const lines = this.pending.map((line) => (marked ? columns.cutWithoutMarks(line) : columns.cut(line)));
    const [first] = lines;
    this.pending = [];
    this.pendingSize = 0;
    this.marked = false;
    if (!first) return;
    const partsAt = (at: number): string[] => lines.map((parts) => parts[at] ?? '');
    const cells = first.map((cell, at) => (lines.length > 1 ? joinLines(partsAt(at), !marked) : cell.trim()));
    if (cells.length > 1 && cells.every((cell) => /^[·…]$/.test(cell))) {
      const message = say('tables.printed.rowsLeftOut');
      throw this.log.fault('file-truncated', this.pendingLine, message, say('tables.printed.exportAsCsv'));
    }
    if (cells.every((cell) => TYPE_NAME.test(cell)) || SIZE_LINE.test(cells.join(' '))) return;
    // MySQL 8 prints a BIT value in hexadecimal.
    const decoded = cells.map((cell) => (cell === '0x00' || cell === '0x01' ? cell.slice(3) : cell));
    this.add({ cells: decoded, line: this.pendingLine });
  }
}
