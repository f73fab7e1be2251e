// Fixes cells that are not real text: MySQL's BIT values, and formulas that show a picture.
import type { FileLog } from '../file-log.js';
import { isPictureText, withoutPicture } from '../pictures.js';
import type { TableRow } from '../row.js';

const LARGEST_BIT = 8;
const SIGNS = [
  ...Array.from({ length: LARGEST_BIT + 1 }, (_, code) => String.fromCharCode(code)),
  '\\0',
  'IMG(',
  'IMAGE(',
];

/** A fast check, so that most files do not need `fixRawCells`. */
export function hasRawCells(text: string): boolean {
  return SIGNS.some((sign) => text.includes(sign));
}

export function fixRawCells(row: TableRow, log: FileLog): TableRow {
  for (const [index, cell] of row.cells.entries()) {
    if (typeof cell !== 'string') continue;
    const last = cell.charCodeAt(cell.length - 1);
    if (last <= LARGEST_BIT && /^\0{0,7}.$/s.test(cell)) row.cells[index] = String(last);
    else if (isPictureText(cell)) row.cells[index] = withoutPicture(row.line, log);
  }
  return row;
}
