import { say } from '../../../lang/say.js';
import { detached } from '../../../model/values.js';
import type { Records } from '../../apply/records.js';
import { RowReader } from '../../apply/row-reader.js';
import { HIDDEN } from '../../containers/file-log.js';
import { isBlank, isTotalOrComment, sizeOf, type TableRow, TITLE_ROWS, texts } from '../../containers/row.js';
import {
  findHeader,
  isAnotherHeader,
  isDataRow,
  isIdName,
  namesOf,
  pageStatedIn,
  presetOf,
  repeatsHeader,
  titleValues,
  totalStatedIn,
} from '../../infer/columns/header.js';
import type { TableContext } from '../../infer/columns/map-table.js';
import type { InputSettings } from '../../input-settings.js';
import { LIMITS } from '../../limits.js';
import type { Mappable } from '../../mappable-fields.js';
import type { FieldBinding } from '../../mapping.js';
import { profileOf, SAMPLE_CHARACTERS, SAMPLE_ROWS, type TableProfile } from '../../profile/profile.js';
import { EVERY_GROUP } from '../../tally/incomplete.js';
import type { Notes } from '../../tally/tally.js';
import { type Cell, Flaw, tableCell } from '../../values/cell.js';
import { isPlainId } from '../../values/ids.js';
import { mapped, readerOf } from '../job.js';
import { isExportHeader, OwnCsv } from '../own/own-csv.js';
import { RowWidth } from './row-width.js';

/** Group ids are kept in case a last line states a total. With more groups than this, the total applies to all. */
const MOST_GROUPS_KEPT = 1000;

/** The rows under one header. */
interface Block {
  reader: RowReader | OwnCsv;
  width: RowWidth;
  /** The indexes of the id columns. */
  ids: number[];
}

/** Splits the first rows of a grid at its header. `--columns` also renames the columns of a table that has one. */
export function headOf(rows: readonly TableRow[], settings: InputSettings) {
  const all = rows.slice(0, SAMPLE_ROWS).map(texts);
  const exportAt = all.slice(0, TITLE_ROWS).findIndex(isExportHeader);
  const { columns } = settings;
  const hasHeader = columns?.some((name, index) => isIdName(name) && isIdName(all[0]?.[index]));
  const at = exportAt >= 0 ? exportAt : !columns ? findHeader(all, settings) : hasHeader ? 0 : -1;
  const header = all[at] ?? [];
  if (settings.messages && !columns && exportAt < 0 && isDataRow(header, settings)) {
    // The table has no header, and the first row must not be used for names, because it holds a chat message.
    const names = header.map((_, index) => `(column ${index + 1})`);
    return { above: [], header: [], line: rows[0]?.line ?? 1, names, below: [...rows], sample: all, isExport: false };
  }
  return {
    above: rows.slice(0, Math.max(at, 0)),
    header,
    line: rows[Math.max(at, 0)]?.line ?? 1,
    names: columns && exportAt < 0 ? namesOf(columns) : header,
    below: rows.slice(at + 1),
    sample: all.slice(at + 1).filter((cells) => !repeatsHeader(cells, header)),
    isExport: exportAt >= 0,
  };
}

/** Reads rows of cells, from a text file or a sheet: finds the header, then makes records. */
export class Grid {
  private sample: TableRow[] = [];
  private sampleSize = 0;
  private header: string[] = [];
  private block: Block | undefined;
  private titled = new Map<Mappable, string>();
  /** The highest total that a line above or below the rows states. */
  private stated = { total: 0, line: 0 };
  private isPaged = false;
  private memberRows = 0;
  private hasTooManyGroups = false;
  private readonly groups = new Set<string>();
  /** The index of the message text. Users can type "NULL", so there it is null only if other columns use it too. */
  private textAt = -1;
  private readonly nullWords = new Set(['\\N']);

  constructor(
    private readonly name: string,
    private readonly clues: Omit<TableContext, 'profile'>,
    private readonly records: Records,
    private readonly delimiter?: string,
  ) {}

  add(row: TableRow): void {
    if (row.cells.length > LIMITS.columns) {
      const message = say('tables.row.tooManyCells', { limit: LIMITS.columns });
      throw this.records.log.fault('input-too-large', row.line, message);
    }
    const [first] = row.cells;
    // Most rows start with an id such as `1001` or `g7`, which no header, title, total or comment does.
    const startsWithId = typeof first === 'string' && isPlainId(first);
    if (this.block?.reader instanceof RowReader && startsWithId && !repeatsHeader(row.cells, this.header)) {
      this.readData(row, this.block.reader, this.block.width);
      return;
    }
    if (isBlank(row)) return;
    if (this.block) {
      this.read(row, this.block);
      return;
    }
    this.sample.push(row);
    this.sampleSize += sizeOf(row);
    if (this.sample.length >= SAMPLE_ROWS || this.sampleSize > SAMPLE_CHARACTERS) this.start();
  }

  finish(): void {
    if (!this.block && this.sample.length > 0) this.start(true);
    const { stated, groups, memberRows } = this;
    const { output, log } = this.records;
    if (stated.total > memberRows && groups.size > 0)
      output.tally.totals.count(stated.total, groups, memberRows, { file: log.file, line: stated.line });
  }

  private start(isWhole = false): void {
    const { above, header, line, names, below, sample, isExport } = headOf(this.sample, this.records.settings);
    this.header = header;
    for (const title of above) this.readTitle(title);
    if (isExport) this.begin(new OwnCsv(header, line, this.records), header.length);
    else this.useColumns(profileOf(this.name, names, sample, { isWhole }), line);
    for (const { cells } of this.textAt < 0 ? [] : below)
      for (const [at, cell] of cells.entries())
        if (at !== this.textAt && typeof cell === 'string' && tableCell(cell) === null) this.nullWords.add(cell);
    this.sample = [];
    for (const row of below) this.add(row);
  }

  private readTitle(row: TableRow): void {
    const cells = texts(row).filter(Boolean);
    const values = titleValues(cells);
    if (values.size === 0) this.noteTotal(row);
    this.notePage(row, values.get('group_id'));
    if (values.size > 0) this.titled = values;
    else if (cells.length >= Math.max(2, this.header.filter(Boolean).length)) this.skip(row, 'aboveHeader');
  }

  private noteTotal(row: TableRow): void {
    const total = Math.max(0, ...texts(row).map(totalStatedIn));
    if (total > this.stated.total) this.stated = { total, line: row.line };
  }

  /** Records a line that states a page number. Without a `group`, it applies to every group in the table. */
  private notePage(row: TableRow, group = this.titled.get('group_id')): void {
    const stated = pageStatedIn(texts(row).join(' '));
    if (!stated) return;
    const { output, log } = this.records;
    const groups = group ? new Set([group]) : this.groups;
    this.isPaged = true;
    output.tally.pages.add({ ...stated, groups, at: { file: log.file, line: row.line } });
  }

  private useColumns(profile: TableProfile, line: number): void {
    const { records } = this;
    const preset = presetOf(records.settings.columns);
    const table = mapped({ ...this.clues, profile, preset, fallbacks: this.titled }, records, line);
    for (const [index, { name, cells }] of profile.columns.entries())
      if (name === '' && cells.some(Boolean)) records.columns.ignore(`(column ${index + 1})`);
    this.begin(readerOf(table, records, line), profile.columns.length);
  }

  private begin(reader: Block['reader'], columns: number): void {
    const { bindings, kind } = reader.mapping;
    const needed = kind === 'message' ? /^sender_id$/ : /_id$/;
    const ids = bindings.flatMap(({ target, index }) => (needed.test(target) && index >= 0 ? index : []));
    this.textAt = bindings.find(({ target }) => target === 'text' || target === 'payload')?.index ?? -1;
    this.block = { reader, ids, width: new RowWidth(columns, reader.mapping, this.delimiter, this.records) };
  }

  private read(row: TableRow, block: Block): void {
    const { reader, width, ids } = block;
    if (repeatsHeader(row.cells, this.header)) return;
    if (reader instanceof OwnCsv) {
      const notes: Notes = {};
      width.check(row, notes);
      reader.read(row.cells, row.line, notes);
    } else if (isAnotherHeader(row, this.header, reader.mapping, this.records.settings)) {
      this.header = texts(row);
      this.useColumns(profileOf(this.name, this.header, []), row.line);
    } else if (width.columns > 1 && isTotalOrComment(row, ids)) {
      this.noteTotal(row);
      this.notePage(row);
      this.skip(row, 'totalOrComment');
    } else if (!this.startsTitledBlock(row, block)) this.readData(row, reader, width);
  }

  private readData(row: TableRow, reader: RowReader, width: RowWidth): void {
    const notes: Notes = {};
    width.check(row, notes);
    if (row.multiline) width.checkSwallowedRows(row);
    const cells: Cell[] = row.cells;
    const { textAt } = this;
    const text = cells[textAt];
    for (let at = 0; at < width.columns; at++)
      if (!(cells[at] instanceof Flaw)) cells[at] = tableCell((cells[at] as string) ?? '');
    if (typeof text === 'string' && !this.nullWords.has(text)) cells[textAt] = text;
    const isMember = reader.mapping.kind === 'member';
    if (isMember) this.memberRows++;
    if (!reader.admits(cells, row.line)) {
      reader.leaveOut(cells, row.line);
      return;
    }
    const groupId = reader.read(cells, row.line, { notes });
    if (!isMember || this.hasTooManyGroups || this.groups.has(groupId)) return;
    // A copy, since a slice would keep its whole chunk of the file alive.
    this.groups.add(detached(groupId));
    this.hasTooManyGroups = this.groups.size > MOST_GROUPS_KEPT && this.stated.total === 0 && !this.isPaged;
    if (this.hasTooManyGroups) this.groups.add(EVERY_GROUP);
  }

  /** If a title line named the group, a later title line names the group of the rows after it. */
  private startsTitledBlock(row: TableRow, block: Block): boolean {
    const { reader } = block;
    const values = this.titled.size > 0 ? titleValues(texts(row)) : undefined;
    if (!values?.size) return false;
    this.titled = values;
    this.notePage(row);
    const retitled = (binding: FieldBinding): FieldBinding =>
      binding.fromTitle ? { ...binding, constant: values.get(binding.target) ?? '' } : binding;
    const mapping = { ...reader.mapping, bindings: reader.mapping.bindings.map(retitled) };
    block.reader = readerOf({ mapping, profile: undefined }, this.records, row.line);
    return true;
  }

  private skip(row: TableRow, what: 'aboveHeader' | 'totalOrComment'): void {
    const message = say(`tables.row.${what}`, { cells: this.clues.messages ? [HIDDEN] : texts(row).filter(Boolean) });
    this.records.log.warn('unread-content', what, row.line, message);
  }
}
