import { say } from '../../../lang/say.js';
import { Flaw } from '../../values/cell.js';
import type { FileLog } from '../file-log.js';
import type { TableRow } from '../row.js';
import { Backslashes, type BackslashStyle } from './backslashes.js';
import { chooseEscapes } from './choose-escapes.js';
import { type CsvDialect, CsvRows } from './csv-rows.js';
import type { RowCutter } from './row-cutter.js';

const LEAST_HELD = 256 * 1024;
const MOST_HELD = 32 * 1024 * 1024;

/**
 * Emits the rows of delimited text. From the first backslash that may be an escape, it buffers the text until it can
 * tell how backslashes are used.
 */
export class DelimitedRows {
  private readonly plain: CsvRows;
  private readonly backslashes: Backslashes;
  private cutter: RowCutter;
  private verdict: BackslashStyle | 'quotes' | undefined;
  private held: string[] = [];
  private heldSize = 0;

  constructor(
    private readonly dialect: CsvDialect,
    private readonly stated: 'mysql' | 'none' | undefined,
    line: number,
    private readonly log: FileLog,
    private readonly add: (row: TableRow) => void,
  ) {
    this.plain = new CsvRows(dialect, log, line);
    this.cutter = this.plain;
    this.backslashes = new Backslashes(dialect.delimiter, log.options.columns !== undefined);
    if (stated === 'none') this.verdict = stated;
  }

  /** Takes complete lines. */
  push(chunk: string): void {
    if (this.verdict) {
      this.checkVerdict(chunk);
      this.cut(chunk, false);
    } else if (this.backslashes.observe(chunk) || this.held.length > 0 || this.stated) {
      this.held.push(chunk);
      this.heldSize += chunk.length;
      if (this.heldSize > (this.stated || this.backslashes.isSettled ? LEAST_HELD : MOST_HELD)) this.releaseHeld();
    } else this.cut(chunk, false);
  }

  finish(): void {
    if (this.held.length > 0) this.releaseHeld();
    this.cut('', true);
  }

  private releaseHeld(): void {
    const { plain, dialect, backslashes, log } = this;
    const chunks = [plain.unread, ...this.held];
    this.held = [];
    const { verdict, cutter } = chooseEscapes({ chunks, line: plain.line, dialect, backslashes, log });
    this.verdict = verdict;
    this.cutter = cutter;
    if (verdict === 'mysql' || verdict === 'quotes') {
      log.format = say('tables.format.escaped', { format: log.format });
    }
    for (let chunk = chunks.shift(); chunk !== undefined; chunk = chunks.shift()) this.cut(chunk, false);
  }

  /** Throws if later text contradicts the chosen style, because emitted rows cannot be taken back. */
  private checkVerdict(chunk: string): void {
    const { backslashes, verdict } = this;
    if (this.stated || backslashes.foreign || verdict === 'quotes') return;
    const before = backslashes.verdict();
    backslashes.observe(chunk);
    if (verdict === 'mysql' ? !backslashes.foreign : before === 'mysql' || backslashes.verdict() !== 'mysql') return;
    const message = say('tables.backslashes.contradicted', { readAs: verdict === 'mysql' ? 'escapes' : 'text' });
    throw this.log.fault('escapes-unclear', undefined, message);
  }

  private cut(chunk: string, last: boolean): void {
    const inDoubt = this.verdict === 'unclear' || this.verdict === 'doubtful';
    for (const row of this.cutter.push(chunk, last)) this.add(inDoubt ? this.markDoubts(row) : row);
  }

  /** Flags the cells that have a backslash. A flawed cell stops the run only if its column is read. */
  private markDoubts(row: TableRow): TableRow {
    for (const [index, cell] of row.cells.entries()) {
      if (typeof cell !== 'string' || cell === '\\N' || !cell.includes('\\')) continue;
      const shown = { cell: this.log.shown(cell) };
      if (this.verdict === 'unclear') {
        row.cells[index] = new Flaw('escapes-unclear', cell, say('tables.backslashes.unclear', shown));
      } else this.log.warn('escapes-unclear', '', row.line, say('tables.backslashes.kept', shown));
    }
    return row;
  }
}
