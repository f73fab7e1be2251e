import { say, sentences } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import type { Values } from '../../../model/values.js';
import type { Notes } from '../../apply/record-sender.js';
import { Records } from '../../apply/records.js';
import { RowReader } from '../../apply/row-reader.js';
import { isBlank, isTotalOrComment, type TableRow, texts } from '../../containers/row.js';
import {
  findHeader,
  isAnotherHeader,
  isIdName,
  pageStatedIn,
  repeatsHeader,
  TITLE_ROWS,
  titleValues,
  totalStatedIn,
} from '../../infer/columns/header.js';
import { mapColumns } from '../../infer/columns/map-columns.js';
import { tableOfFile } from '../../infer/names/spellings.js';
import { tableSense } from '../../infer/tables/table-rule.js';
import { LIMITS } from '../../limits.js';
import { LISTED_AS, type Mappable, SKIP } from '../../mappable-fields.js';
import { isRefusal } from '../../mapping.js';
import type { Reading } from '../../reading.js';
import { type Cell, cellText, tableCell } from '../../values/cell.js';
import { listedNote } from '../notes.js';
import { isExportHeader, OwnCsv } from '../own/own-csv.js';
import { RowWidth } from './row-width.js';

const SAMPLE_ROWS = 1000;
const SAMPLE_CHARACTERS = 4_000_000;
/** The ids are kept only in case a last line states a total, so their memory is bounded. */
const MOST_GROUPS_KEPT = 100_000;

/** The rows under one header. */
interface Block {
  reader: RowReader | OwnCsv;
  width: RowWidth;
}

/** What is known of a table before its rows come. */
export interface TableFacts {
  /** Its name among the tables of one source. Left out, the table is the whole file. */
  name?: string | undefined;
}

/** Reads rows of cells, from a text file or a sheet: finds the header, then makes records. */
export class Table {
  /** It was refused for having no column of ids at all, so it may be no table of records. */
  foreign = false;
  private readonly records: Records;
  private sample: TableRow[] = [];
  private sampleSize = 0;
  header: string[] = [];
  /** What the table's name says of every member in it. */
  private listedAs: Values | undefined;
  private block: Block | undefined;
  private titled = new Map<Mappable, string>();
  /** The highest total that a line above or below the rows states. */
  private stated = { total: 0, line: 0 };
  private isPaged = false;
  private memberRows = 0;
  private readonly groups = new Set<string>();

  constructor(
    private readonly reading: Reading,
    /** What the name of the file or sheet says that the rows are. */
    private readonly hint: RecordKind | undefined,
    private readonly delimiter?: string,
    private readonly facts: TableFacts = {},
  ) {
    this.records = new Records(reading);
  }

  get isEmpty(): boolean {
    return !this.block;
  }

  add(row: TableRow): void {
    if (row.cells.length > LIMITS.columns) {
      throw this.reading.fault('input-too-large', row.line, say('tables.row.tooManyCells', { limit: LIMITS.columns }));
    }
    if (isBlank(row)) return;
    if (this.block) {
      this.read(row, this.block);
      return;
    }
    this.sample.push(row);
    for (const cell of row.cells) this.sampleSize += cellText(cell).length + 16;
    if (this.sample.length >= SAMPLE_ROWS || this.sampleSize > SAMPLE_CHARACTERS) this.start();
  }

  finish(): void {
    if (!this.block && this.sample.length > 0) this.start();
    this.records.sender.flush();
    const { stated, groups, memberRows, reading } = this;
    if (stated.total > memberRows && groups.size > 0)
      reading.settings.inquiry.totals.count(stated.total, groups, memberRows, stated.line, reading);
  }

  private start(): void {
    const rows = this.sample;
    const sample = rows.map(texts);
    const exportAt = sample.slice(0, TITLE_ROWS).findIndex(isExportHeader);
    const at = exportAt >= 0 ? exportAt : this.headerIndex(sample);
    const line = rows[Math.max(at, 0)]?.line ?? 1;
    this.header = sample[at] ?? [];
    for (const title of rows.slice(0, Math.max(at, 0))) this.readTitle(title);
    if (exportAt >= 0) this.begin(new OwnCsv(this.header, line, this.records), this.header.length);
    else this.useColumns(this.reading.settings.columns ?? this.header, sample.slice(at + 1), line);
    this.sample = [];
    for (const row of rows.slice(at + 1)) this.add(row);
  }

  /** -1 for none. `--columns` also renames the columns of a table that does have a header. */
  private headerIndex(sample: string[][]): number {
    const { settings } = this.reading;
    if (!settings.columns) return findHeader(sample, settings);
    return settings.columns.some((name, index) => isIdName(name) && isIdName(sample[0]?.[index])) ? 0 : -1;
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

  /** Without a `group` of its own, the line speaks of every group in the table. */
  private notePage(row: TableRow, group = this.titled.get('group_id')): void {
    const stated = pageStatedIn(texts(row).join(' '));
    if (!stated) return;
    const { file, sink, settings } = this.reading;
    const groups = group ? new Set([group]) : this.groups;
    this.isPaged = true;
    settings.inquiry.pages.add({ ...stated, groups, at: { file, line: row.line }, sink });
  }

  private useColumns(columns: readonly string[], sample: string[][], line: number): void {
    const { settings } = this.reading;
    const names = columns.map((name) => (name === SKIP ? '' : name));
    const preset =
      settings.columns && new Map(names.flatMap((name, index) => (name ? [[name as Mappable, index]] : [])));
    const data = sample.filter((cells) => !repeatsHeader(cells, this.header));
    const table = this.facts.name ?? tableOfFile(this.reading.file);
    const layout = mapColumns(
      {
        names,
        table,
        isNamed: this.facts.name !== undefined,
        sample: data,
        preset,
        hint: this.hint,
        fallbacks: this.titled,
      },
      settings,
    );
    if (isRefusal(layout)) {
      this.foreign = !this.block && !settings.columns && layout.code === 'missing-column' && !layout.kind;
      const remedy = this.foreign ? sentences(layout.remedy, say('tables.nameColumns')) : layout.remedy;
      throw this.reading.refuse({ ...layout, remedy }, line);
    }
    // Rows of group and user ids may be the admins alone, which only the name shows.
    this.listedAs = layout.kind === 'member' && !layout.hasRoles ? LISTED_AS[tableSense(table) ?? ''] : undefined;
    if (this.listedAs) this.reading.columns.explain('(name)', 'role', listedNote(table, this.listedAs));
    for (const [index, name] of names.entries()) {
      if (name === '' && data.some((cells) => cells[index])) this.reading.columns.ignore(`(column ${index + 1})`);
    }
    const reader = new RowReader(layout, this.records, line);
    reader.observe(data);
    this.begin(reader, names.length);
  }

  private begin(reader: Block['reader'], columns: number): void {
    this.block = { reader, width: new RowWidth(columns, reader.layout, this.delimiter, this.reading) };
  }

  private read(row: TableRow, { reader, width }: Block): void {
    const notes: Notes = {};
    if (repeatsHeader(row.cells, this.header)) return;
    else if (reader instanceof OwnCsv) {
      width.check(row, notes);
      reader.read(row.cells, row.line, notes);
    } else if (isAnotherHeader(row, this.header, reader.layout, this.reading.settings)) {
      this.header = texts(row);
      this.useColumns(this.header, [], row.line);
    } else if (width.columns > 1 && isTotalOrComment(row)) {
      this.noteTotal(row);
      this.notePage(row);
      this.skip(row, 'totalOrComment');
    } else if (!this.startsTitledBlock(row, reader)) {
      width.check(row, notes);
      if (row.multiline) width.checkSwallowedRows(row);
      const cells: Cell[] = row.cells.map((cell) => (typeof cell === 'string' ? tableCell(cell) : cell));
      while (cells.length < width.columns) cells.push('');
      this.readData(cells, row.line, reader, notes);
    }
  }

  private readData(cells: readonly Cell[], line: number, reader: RowReader, notes: Notes): void {
    const isMember = reader.layout.kind === 'member';
    if (isMember) this.memberRows++;
    if (!reader.admits(cells, line)) {
      this.reading.filtered++;
      return;
    }
    const groupId = reader.read(cells, line, { notes, member: this.listedAs });
    if (!isMember || this.groups.has(groupId)) return;
    // A copy, since a slice would keep its whole chunk of the file alive.
    if (this.stated.total > 0 || this.isPaged || this.groups.size < MOST_GROUPS_KEPT)
      this.groups.add(structuredClone(groupId));
  }

  /** Where a title line gave the group, a later one gives the group of the rows after it. */
  private startsTitledBlock(row: TableRow, reader: RowReader): boolean {
    const values = this.titled.size > 0 ? titleValues(texts(row)) : undefined;
    if (!values?.size) return false;
    this.titled = values;
    this.notePage(row);
    for (const binding of reader.layout.bindings) {
      if (binding.fromTitle) binding.constant = values.get(binding.target) ?? '';
    }
    return true;
  }

  private skip(row: TableRow, what: 'aboveHeader' | 'totalOrComment'): void {
    const message = say(`tables.row.${what}`, { cells: texts(row).filter(Boolean) });
    this.reading.warn('unread-content', what, row.line, message);
  }
}
