import { say } from '../../../lang/say.js';
import { addProblem } from '../../apply/record-sender.js';
import type { Records } from '../../apply/records.js';
import { HIDDEN } from '../../containers/file-log.js';
import type { TableRow } from '../../containers/row.js';
import type { Mapping } from '../../mapping.js';
import type { Notes } from '../../tally/tally.js';
import { cellText, Flaw } from '../../values/cell.js';

/** Checks rows that are shorter or longer than their header. */
export class RowWidth {
  private hadShortRow = false;

  constructor(
    readonly columns: number,
    private readonly mapping: Mapping,
    /** Undefined in a sheet, where cells cannot shift. */
    private readonly delimiter: string | undefined,
    private readonly records: Records,
  ) {}

  check(row: TableRow, notes: Notes): void {
    if (row.cells.length < this.columns) this.checkShort(row);
    else if (row.cells.length > this.columns && row.cells.slice(this.columns).some(Boolean)) this.checkLong(row, notes);
  }

  /** Warns if a cell seems to contain rows. Two stray quotes turn the rows between them into one valid cell. */
  checkSwallowedRows({ cells, line }: TableRow): void {
    const isRow = (text = ''): boolean =>
      text.split(this.delimiter ?? ',').length === this.columns && !/[,;] /.test(text);
    if (this.columns < 3 || !cells.some((cell) => isRow(cellText(cell).split(/[\r\n]+/, 2)[1]))) return;
    this.records.log.warn('bad-quote', '', line, say('tables.quotes.swallowsRows'));
  }

  private checkShort({ cells, line, unended }: TableRow): void {
    if (unended && !this.hadShortRow && this.records.sender.count > 0) {
      const message = say('tables.row.cutOff', { cells: cells.length, columns: this.columns });
      const remedy = say('tables.row.exportOrEndLine');
      throw this.records.log.fault('file-truncated', line, message, remedy);
    }
    this.hadShortRow = true;
  }

  private checkLong({ cells, line }: TableRow, notes: Notes): void {
    const { bindings } = this.mapping;
    const last = bindings.at(-1);
    const isMessage = this.mapping.kind === 'message';
    const spilled = isMessage ? [HIDDEN] : cells.slice(this.columns - 1).map(cellText);
    if (this.delimiter === undefined) {
      const message = say('tables.row.noHeading', { cell: spilled.findLast(Boolean) ?? '' });
      this.records.log.warn('extra-cells', '', line, message, { remedy: say('tables.row.addHeading') });
    } else if (last?.index === this.columns - 1 && (last.target === 'members' || last.target === 'groups')) {
      cells[last.index] = spilled.join(';');
    } else {
      // Any cell may have shifted, so put the problem on the id. That rejects the whole record.
      const id = isMessage ? 'message_id' : this.mapping.kind === 'group' ? 'group_id' : 'user_id';
      const value = isMessage ? '' : cellText(cells[bindings.find(({ target }) => target === id)?.index ?? -1]);
      const text = spilled.join(this.delimiter);
      const message = say('tables.row.extraCells', { cells: cells.length, columns: this.columns, text });
      const remedy = this.records.settings.columns && say('tables.row.nameEveryColumn');
      addProblem(notes, id, new Flaw('extra-cells', value, message, remedy));
    }
  }
}
