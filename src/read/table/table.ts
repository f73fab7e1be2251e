import type { Field, RecordKind } from '../../model/records.js';
import { isRefusal, type Layout } from '../columns/layout.js';
import { mapColumns } from '../columns/map-columns.js';
import { foldName, meaningOf } from '../columns/spellings.js';
import { fieldsStatedBy, SKIP, type Target } from '../columns/targets.js';
import { LIMITS } from '../limits.js';
import { isExportHeader, OwnCsv } from '../own/own-csv.js';
import { quote, type Reading } from '../reading.js';
import { addProblem, type Notes } from '../records/outbox.js';
import { Records } from '../records/records.js';
import type { RowReader } from '../records/row-reader.js';
import { type Cell, cellText, Flaw, tableCell } from '../values/cell.js';
import { countKnownNames, findHeader, isIdName, titleValues } from './header.js';

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 4_000_000;
/** Rules under a header, and the counts that database shells and people put under a table. */
const DECORATION =
  /^(?:[-+=:| ]{3,}|\(\d+ (?:rows?(?: affected)?|行记录|行受影响)\)|\d+ rows? (?:in set|selected).*|\cZ)$/;
const TOTAL = /^(?:(?:grand )?totals?|合计|总计|共计?)(?:$|[\s:：\d])/i;

export interface TableRow {
  cells: (string | Flaw)[];
  line: number;
  unended?: boolean;
  multiline?: boolean;
}

function texts({ cells }: TableRow): string[] {
  return cells.map((cell) => (typeof cell === 'string' ? (tableCell(cell) ?? '') : cell.value).trim());
}

function isDecoration({ cells }: TableRow): boolean {
  return cells.every((cell) => cell === '' || (typeof cell === 'string' && DECORATION.test(cell)));
}

/** Reads rows of cells, from a text file or a sheet: finds the header, then makes records. */
export class Table {
  private readonly records: Records;
  private sample: TableRow[] = [];
  private sampleSize = 0;
  private reader: RowReader | OwnCsv | undefined;
  private header: string[] = [];
  private width = 0;
  private fallbacks = new Map<Target, string>();
  private hadShortRow = false;
  /** It was refused for having no column of ids at all, so it may be no table of records. */
  foreign = false;

  constructor(
    private readonly reading: Reading,
    /** What the name of the file or sheet says that the rows are. */
    private readonly hint: RecordKind | undefined,
    private readonly delimiter?: string,
  ) {
    this.records = new Records(reading);
  }

  add(row: TableRow): void {
    if (row.cells.length > LIMITS.columns) {
      throw this.reading.fault('input-too-large', row.line, `A row has over ${LIMITS.columns} cells`);
    }
    if (isDecoration(row)) return;
    if (this.reader) {
      this.read(row, this.reader);
      return;
    }
    this.sample.push(row);
    for (const cell of row.cells) this.sampleSize += cellText(cell).length + 16;
    if (this.sample.length >= SAMPLE_ROWS || this.sampleSize > SAMPLE_CHARACTERS) this.start();
  }

  get isEmpty(): boolean {
    return !this.reader;
  }

  finish(): void {
    if (!this.reader && this.sample.length > 0) this.start();
    this.records.outbox.flush();
  }

  private start(): void {
    const rows = this.sample;
    const sample = rows.map(texts);
    const { settings } = this.reading;
    const own = isExportHeader(sample[0] ?? []);
    const at = own ? 0 : settings.columns ? this.skippedHeader(sample, settings.columns) : findHeader(sample, settings);
    const line = rows[Math.max(at, 0)]?.line ?? 1;
    this.header = sample[at] ?? [];
    for (const title of rows.slice(0, Math.max(at, 0))) this.readTitle(title);
    if (own) {
      this.reader = new OwnCsv(this.header, line, this.records);
      this.width = this.header.length;
    } else this.useColumns(settings.columns ?? this.header, sample.slice(at + 1), line);
    this.sample = [];
    for (const row of rows.slice(at + 1)) this.add(row);
  }

  /** `--columns` also renames the columns of a table that does have a header. */
  private skippedHeader(sample: string[][], columns: readonly string[]): number {
    return columns.some((name, index) => isIdName(name) && isIdName(sample[0]?.[index])) ? 0 : -1;
  }

  private readTitle(row: TableRow): void {
    const cells = texts(row);
    const values = titleValues(cells);
    if (values.size > 0) this.fallbacks = values;
    else if (cells.filter(Boolean).length >= Math.max(2, this.header.filter(Boolean).length)) {
      this.reading.warn(
        'unread-content',
        'title',
        row.line,
        `A row above the header was skipped: ${quote(cells.join(', '))}`,
      );
    }
  }

  private useColumns(columns: readonly string[], sample: string[][], line: number): RowReader {
    const { settings } = this.reading;
    const names = columns.map((name) => (name === SKIP ? '' : name));
    const preset = settings.columns && new Map(names.flatMap((name, index) => (name ? [[name as Target, index]] : [])));
    const data = sample.filter((cells) => !this.isRepeatedHeader(cells));
    const layout = mapColumns({ names, sample: data, preset, hint: this.hint, fallbacks: this.fallbacks }, settings);
    if (isRefusal(layout)) {
      const headless = !settings.columns && layout.code === 'missing-column' && !layout.kind;
      this.foreign = headless;
      const advice = headless
        ? ' If the table has no header, name its columns, as in --columns group_id,user_id,role.'
        : '';
      throw this.reading.fault(layout.code, line, layout.message, layout.remedy + advice);
    }
    for (const [index, name] of names.entries()) {
      if (name === '' && data.some((cells) => cells[index])) this.reading.ignore(`(column ${index + 1})`);
    }
    const reader = this.records.rowReader(layout, line);
    reader.observe(data);
    this.reader = reader;
    this.width = names.length;
    return reader;
  }

  private isRepeatedHeader(cells: readonly Cell[]): boolean {
    const first = cells[0];
    const expected = this.header[0];
    if (typeof first !== 'string' || expected === undefined || Math.abs(first.length - expected.length) > 3)
      return false;
    // Most rows differ in their last letter already, which spares folding them.
    if (
      (first.charCodeAt(first.length - 1) | 32) !== (expected.charCodeAt(expected.length - 1) | 32) &&
      first.charCodeAt(0) !== 0xfeff &&
      first !== expected
    )
      return false;
    return this.header.every((name, index) => foldName(cellText(cells[index])) === foldName(name));
  }

  /** Files that were joined end to end bring their headers along, perhaps with the columns in another order. */
  private isNewHeader(row: TableRow, layout: Layout): boolean {
    const id = layout.bindings.find(
      ({ target, index }) => index >= 0 && (target === 'group_id' || target === 'user_id'),
    );
    const cell = row.cells[id?.index ?? -1];
    if (typeof cell !== 'string' || cell.length > 24 || /\d/.test(cell) || this.reading.settings.columns) return false;
    if ((!this.header.includes(cell) && !/id$|号$/i.test(cell)) || countKnownNames([cell], this.reading.settings) === 0)
      return false;
    const cells = texts(row);
    const hasId = cells.some(isIdName);
    return (
      hasId &&
      countKnownNames(cells, this.reading.settings) >= Math.max(2, cells.filter(Boolean).length * 0.6) &&
      !cells.some((name) => /\d/.test(name))
    );
  }

  private read(row: TableRow, reader: RowReader | OwnCsv): void {
    const { line } = row;
    if (this.isRepeatedHeader(row.cells)) return;
    if (!(reader instanceof OwnCsv) && this.isNote(row, reader)) return;
    if (row.cells.length < this.width) {
      if (row.unended && !this.hadShortRow && this.reading.records > 0) {
        const message = `The last row has ${row.cells.length} of ${this.width} cells and no line break, so the file seems cut off`;
        throw this.reading.fault(
          'file-truncated',
          line,
          message,
          'Export it again. If it is whole, add a line break at its end.',
        );
      }
      this.hadShortRow = true;
    }
    const notes: Notes = {};
    if (row.cells.length > this.width) this.checkExtraCells(row, reader.layout, notes);
    if (reader instanceof OwnCsv) reader.read(row.cells, line, notes);
    else {
      if (row.multiline) this.checkSwallowedRows(row);
      const cells: Cell[] = row.cells.map((cell) => (typeof cell === 'string' ? tableCell(cell) : cell));
      while (cells.length < this.width) cells.push('');
      reader.read(cells, line, { notes });
    }
  }

  /** Deals with a row that is no record: a new header, a title between blocks, a total or a comment. */
  private isNote(row: TableRow, reader: RowReader): boolean {
    if (this.isNewHeader(row, reader.layout)) {
      this.header = texts(row);
      this.useColumns(this.header, [], row.line);
      return true;
    }
    const first = cellText(row.cells[0]);
    if (this.fallbacks.size > 0) {
      const values =
        /[:：=]/.test(first) || meaningOf(first).certain === 'group_id' ? titleValues(texts(row)) : undefined;
      if (values?.size) {
        for (const binding of reader.layout.bindings) {
          if (binding.index < 0 && binding.column !== '(set)') binding.constant = values.get(binding.target) ?? '';
        }
        this.fallbacks = values;
        return true;
      }
    }
    const alone = this.width > 1 && !row.cells[1] && row.cells.filter(Boolean).length === 1;
    const isTotal =
      first.length < 40 &&
      TOTAL.test(first) &&
      row.cells.slice(1).every((cell) => /^(?:\d+ ?\S{0,7})?$/.test(cellText(cell)));
    if (!isTotal && !(alone && /^(?:# |\/\/|-- )/.test(first))) return false;
    this.reading.warn(
      'unread-content',
      'note',
      row.line,
      `A total or a comment was skipped: ${quote(texts(row).filter(Boolean).join(', '))}`,
    );
    return true;
  }

  /** Two stray quotes make valid CSV of the rows between them. */
  private checkSwallowedRows({ cells, line }: TableRow): void {
    const isRow = (text: string): boolean =>
      text.split(this.delimiter ?? ',').length === this.width && !/[,;] /.test(text);
    if (this.width < 3 || !cells.some((cell) => isRow(cellText(cell).split(/[\r\n]+/, 2)[1] ?? ''))) return;
    this.reading.warn('bad-quote', '', line, 'A quoted cell runs over lines that look like rows of their own');
  }

  private checkExtraCells(row: TableRow, layout: Layout, notes: Notes): void {
    if (row.cells.slice(this.width).every((cell) => cell === '')) return;
    const last = layout.bindings.at(-1);
    const spilled = row.cells.slice(this.width - 1).map(cellText);
    if (this.delimiter === undefined) {
      // In a sheet nothing has shifted: the cell merely has no heading.
      this.reading.warn(
        'extra-cells',
        '',
        row.line,
        `A cell with no heading was not read: ${quote(spilled.findLast(Boolean) ?? '')}`,
        { remedy: 'Give its column a heading.' },
      );
    } else if (last?.index === this.width - 1 && (last.target === 'members' || last.target === 'groups')) {
      row.cells[last.index] = spilled.join(';');
    } else {
      const fields = layout.bindings.flatMap(({ target }) => fieldsStatedBy(target));
      const field: Field = fields.findLast((name) => !name.endsWith('_id')) ?? fields.at(-1) ?? 'user_id';
      const message = `The row has ${row.cells.length} cells, but there are ${this.width} columns`;
      const remedy = this.reading.settings.columns && 'Name every column in --columns, with - for those to skip.';
      addProblem(notes, field, new Flaw('extra-cells', spilled.join(this.delimiter), message, remedy));
    }
  }
}
