import { ESCAPE, KIND_COLUMN_PATTERN, LIST_COLUMN } from '../../export/format.js';
import { FIELDS, type Field } from '../../model/records.js';
import type { Binding, Layout } from '../columns/layout.js';
import type { Target } from '../columns/targets.js';
import type { Notes } from '../records/outbox.js';
import type { Records } from '../records/records.js';
import type { RowReader } from '../records/row-reader.js';
import { type Cell, cellText, type Flaw, Literal } from '../values/cell.js';
import { isRuinedId } from '../values/ids.js';
import { recordKindOf } from '../values/words.js';
import { checkVersion } from './version.js';

const ID_FIELDS: ReadonlySet<string> = new Set<Field>(['group_id', 'user_id', 'owner']);
const TIME_FIELDS: ReadonlySet<string> = new Set<Field>(['join_time', 'created_at', 'muted_until']);

export function isExportHeader(cells: readonly string[]): boolean {
  return KIND_COLUMN_PATTERN.test(cells[0] ?? '');
}

/** Our own names, the first of which gives each row's kind. `--map` has no say here. */
export function ownLayout(names: readonly string[]): Layout {
  const isOurs = (name: string): boolean => name === LIST_COLUMN || FIELDS.includes(name as Field);
  const bindings = names.flatMap((column, index): Binding[] => {
    if (index === 0) return [{ target: 'record', column, index }];
    return isOurs(column) && names.indexOf(column) === index ? [{ target: column as Target, column, index }] : [];
  });
  return { kind: 'member', bindings, ignored: names.slice(1).filter((name) => !isOurs(name)), doubts: [] };
}

/** Reads the flat CSV that `export` writes, and `rejected.csv`. */
export class OwnCsv {
  readonly layout: Layout;
  private readonly reader: RowReader;
  /** Rejected records are a part of a source, and their ids may still be the faulty ones. */
  private readonly rejected: boolean;

  constructor(
    private readonly header: readonly string[],
    line: number,
    records: Records,
  ) {
    checkVersion(Number(KIND_COLUMN_PATTERN.exec(header[0] ?? '')?.[1]), line, records.reading);
    records.reading.format += ', im-migrate export';
    this.layout = ownLayout(header);
    this.reader = records.rowReader(this.layout, line);
    this.rejected = header.includes('reason');
  }

  read(row: readonly (string | Flaw)[], line: number, notes: Notes): void {
    if (this.rejected && recordKindOf(cellText(row[0])) === 'group') notes.implied = true;
    const cells = row.map((cell, index) =>
      typeof cell === 'string' ? this.unescape(cell, this.header[index] ?? '') : cell,
    );
    this.reader.read(cells, line, { notes });
  }

  private unescape(cell: string, column: string): Cell {
    if (cell === '') return undefined;
    const escaped = cell.startsWith(ESCAPE);
    const text = escaped ? cell.slice(ESCAPE.length) : cell;
    const needsCheck = ID_FIELDS.has(column) && (this.rejected || (!escaped && isRuinedId(text)));
    return needsCheck || TIME_FIELDS.has(column) ? text : new Literal(text);
  }
}
