import { cellText, type Flaw, tableCell } from '../values/cell.js';

/** Rules and code fences, and the row counts and timings that database shells print. */
const DECORATION =
  /^(?:[-+=:| ]{3,}|-|```\w*|\(\d+ (?:rows?(?: affected)?|行记录|行受影响)\)|\d+ rows? (?:in set|selected).*|Time: [\d.]+ ms.*|\cZ)$/;
const TOTAL = /^(?:(?:grand )?totals?(?:$|[\s:])|(?:合计|总计|共计?)(?:$|[\s:：\d]))/i;
const COUNT = /^(?:\d+ ?\S{0,7})?$/;
const COMMENT = /^(?:# |\/\/|-- )/;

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

export function isTotalOrComment({ cells }: TableRow): boolean {
  const first = cellText(cells[0]);
  if (TOTAL.test(first)) return cells.slice(1).every((cell) => COUNT.test(cellText(cell)));
  return COMMENT.test(first) && !cells.slice(1).some(Boolean);
}
