import { say } from '../../../lang/say.js';
import { addProblem, type Notes } from '../../apply/record-sender.js';
import type { TableRow } from '../../containers/row.js';
import type { Layout } from '../../mapping.js';
import type { Reading } from '../../reading.js';
import { cellText, Flaw } from '../../values/cell.js';

/** Judges rows that are shorter or longer than their header. */
export class RowWidth {
  private hadShortRow = false;

  constructor(
    readonly columns: number,
    private readonly layout: Layout,
    /** Undefined in a sheet, where cells cannot shift. */
    private readonly delimiter: string | undefined,
    private readonly reading: Reading,
  ) {}

  check(row: TableRow, notes: Notes): void {
    if (row.cells.length < this.columns) this.checkShort(row);
    else if (row.cells.length > this.columns && row.cells.slice(this.columns).some(Boolean)) this.checkLong(row, notes);
  }

  /** Two stray quotes make valid CSV of the rows between them. */
  checkSwallowedRows({ cells, line }: TableRow): void {
    const isRow = (text = ''): boolean =>
      text.split(this.delimiter ?? ',').length === this.columns && !/[,;] /.test(text);
    if (this.columns < 3 || !cells.some((cell) => isRow(cellText(cell).split(/[\r\n]+/, 2)[1]))) return;
    this.reading.warn('bad-quote', '', line, say('tables.quotes.swallowsRows'));
  }

  private checkShort({ cells, line, unended }: TableRow): void {
    if (unended && !this.hadShortRow && this.reading.records > 0) {
      const message = say('tables.row.cutOff', { cells: cells.length, columns: this.columns });
      const remedy = say('tables.row.exportOrEndLine');
      throw this.reading.fault('file-truncated', line, message, remedy);
    }
    this.hadShortRow = true;
  }

  private checkLong({ cells, line }: TableRow, notes: Notes): void {
    const { bindings } = this.layout;
    const last = bindings.at(-1);
    const spilled = cells.slice(this.columns - 1).map(cellText);
    if (this.delimiter === undefined) {
      const message = say('tables.row.noHeading', { cell: spilled.findLast(Boolean) ?? '' });
      this.reading.warn('extra-cells', '', line, message, { remedy: say('tables.row.addHeading') });
    } else if (last?.index === this.columns - 1 && (last.target === 'members' || last.target === 'groups')) {
      cells[last.index] = spilled.join(';');
    } else {
      // Any cell may have shifted, so the fault is laid on the id: that keeps the whole record out.
      const id = this.layout.kind === 'group' ? 'group_id' : 'user_id';
      const value = cellText(cells[bindings.find(({ target }) => target === id)?.index ?? -1]);
      const message = say('tables.row.extraCells', {
        cells: cells.length,
        columns: this.columns,
        text: spilled.join(this.delimiter),
      });
      const remedy = this.reading.settings.columns && say('tables.row.nameEveryColumn');
      addProblem(notes, id, new Flaw('extra-cells', value, message, remedy));
    }
  }
}
