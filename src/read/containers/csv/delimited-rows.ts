import { say } from '../../../lang/say.js';
import { Flaw } from '../../values/cell.js';
import type { FileLog } from '../file-log.js';
import type { TableRow } from '../row.js';
import { BackslashEvidence, type BackslashStyle } from './backslashes.js';
import { chooseEscapes } from './choose-escapes.js';
import { type CsvDialect, CsvRows } from './csv-rows.js';
import type { RowCutter } from './row-cutter.js';

const LEAST_BUFFERED = 256 * 1024;
const MOST_BUFFERED = 32 * 1024 * 1024;

/**
 * Emits the rows of delimited text. From the first backslash that may be an escape, it buffers the text until it can
 * tell how backslashes are used.
 */
export class DelimitedRows {
  private readonly plain: CsvRows;
  private readonly backslashes: BackslashEvidence;
  private cutter: RowCutter;
  private style: BackslashStyle | 'quotes' | undefined;
  private buffered: string[] = [];
  private bufferedSize = 0;

  constructor(
    private readonly dialect: CsvDialect,
    private readonly stated: 'mysql' | 'none' | undefined,
    line: number,
    private readonly log: FileLog,
    private readonly add: (row: TableRow) => void,
  ) {
    this.plain = new CsvRows(dialect, log, line);
    this.cutter = this.plain;
    this.backslashes = new BackslashEvidence(dialect.delimiter, log.options.columns !== undefined);
    if (stated === 'none') this.style = stated;
  }

  /** Takes complete lines. */
  push(chunk: string): void {
    if (this.style) {
      this.checkStyle(chunk);
      this.cut(chunk, false);
    } else if (this.backslashes.observe(chunk) || this.buffered.length > 0 || this.stated) {
      this.buffered.push(chunk);
      this.bufferedSize += chunk.length;
      if (this.bufferedSize > (this.stated || this.backslashes.isSettled ? LEAST_BUFFERED : MOST_BUFFERED))
        this.flushBuffer();
    } else this.cut(chunk, false);
  }

  finish(): void {
    if (this.buffered.length > 0) this.flushBuffer();
    this.cut('', true);
  }

  private flushBuffer(): void {
    const { plain, dialect, backslashes, log } = this;
    const chunks = [plain.unread, ...this.buffered];
    this.buffered = [];
    const { style, cutter } = chooseEscapes({ chunks, line: plain.line, dialect, backslashes, log });
    this.style = style;
    this.cutter = cutter;
    if (style === 'mysql' || style === 'quotes') {
      log.format = say('tables.format.escaped', { format: log.format });
    }
    for (let chunk = chunks.shift(); chunk !== undefined; chunk = chunks.shift()) this.cut(chunk, false);
  }

  /** Throws if later text contradicts the chosen style, because emitted rows cannot be taken back. */
  private checkStyle(chunk: string): void {
    const { backslashes, style } = this;
    if (this.stated || backslashes.sawNonMysql || style === 'quotes') return;
    const before = backslashes.style();
    backslashes.observe(chunk);
    if (style === 'mysql' ? !backslashes.sawNonMysql : before === 'mysql' || backslashes.style() !== 'mysql') return;
    const message = say('tables.backslashes.contradicted', { readAs: style === 'mysql' ? 'escapes' : 'text' });
    throw this.log.fault('escapes-unclear', undefined, message);
  }

  private cut(chunk: string, last: boolean): void {
    const isUncertain = this.style === 'unclear' || this.style === 'doubtful';
    for (const row of this.cutter.push(chunk, last)) this.add(isUncertain ? this.flagBackslashes(row) : row);
  }

  /** Flags the cells that have a backslash. A flawed cell stops the run only if its column is read. */
  private flagBackslashes(row: TableRow): TableRow {
    for (const [index, cell] of row.cells.entries()) {
      if (typeof cell !== 'string' || cell === '\\N' || !cell.includes('\\')) continue;
      const shown = { cell: this.log.shown(cell) };
      if (this.style === 'unclear') {
        row.cells[index] = new Flaw('escapes-unclear', cell, say('tables.backslashes.unclear', shown));
      } else this.log.warn('escapes-unclear', '', row.line, say('tables.backslashes.kept', shown));
    }
    return row;
  }
}
