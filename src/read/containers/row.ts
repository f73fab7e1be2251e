import { cellText, type Flaw, tableCell } from '../values/cell.js';

/** Rules and code fences, and the row counts and timings that database shells print. */
const DECORATION =
  /^(?:[-+=:| ]{3,}|-|```\w*|\(\d+ (?:rows?(?: affected)?|行记录|行受影响)\)|\d+ rows? (?:in set|selected).*|Time: [\d.]+ ms.*|\cZ)$/;
const TOTAL = /^(?:(?:grand )?totals?(?:$|[\s:])|(?:合计|总计|共计?)(?:$|[\s:：\d]))/i;
/** Matches a name that starts with "total", such as "Total War". */
const NAMED_TOTAL = /^total (?!(?:member|user|row|record|count|people|number|of)s?\b)\p{L}[^:]*$/iu;
const COUNT = /^(?:\d+ ?\S{0,7})?$/;
const COMMENT = /^(?:# |\/\/|-- )/;

/** A header is within this many rows of the top. */
export const TITLE_ROWS = 30;

/** One row of a CSV file, a printed table or a sheet. */
export interface TableRow {
  cells: (string | Flaw)[];
  line: number;
  /** The file ends in this row, with no line break. */
  unended?: boolean;
  multiline?: boolean;
}

export function texts({ cells }: TableRow): string[] {
  return cells.map((cell) => (typeof cell === 'string' ? (tableCell(cell) ?? '') : cell.value).trim());
}

export function isDecoration(text: string): boolean {
  return DECORATION.test(text);
}

export function isBlank({ cells }: TableRow): boolean {
  return cells.every((cell) => cell === '' || (typeof cell === 'string' && isDecoration(cell)));
}

/** `ids` are the indexes of the id columns. A row that has all its ids is a record, whatever it starts with. */
export function isTotalOrComment({ cells }: TableRow, ids: readonly number[]): boolean {
  const first = cellText(cells[0]);
  if (!TOTAL.test(first)) return COMMENT.test(first) && !cells.slice(1).some(Boolean);
  const hasIds = ids.every((at) => (at === 0 ? NAMED_TOTAL.test(first) : cellText(cells[at]) !== ''));
  return !hasIds && cells.slice(1).every((cell) => COUNT.test(cellText(cell)));
}

export function sizeOf({ cells }: TableRow): number {
  return cells.reduce((size, cell) => size + cellText(cell).length + 16, 0);
}
