import { LIMITS } from '../limits.js';
import type { Reading } from '../reading.js';
import type { TableRow } from '../table/row.js';
import { Flaw, Numeral } from '../values/cell.js';
import { SERIAL_OF_1970 } from '../values/times.js';
import type { Archive } from './archive.js';
import { type NumberStyle, unescapeText, type Workbook } from './workbook.js';

const DAYS_FROM_1900_TO_1904 = 1462;
const SERIAL_OF_YEAR_10000 = 2_958_466;
const MERGED_RANGE = /<(?:\w+:)?mergeCell\s+ref="([A-Z]+)(\d+):[A-Z]+(\d+)"/g;

type SheetCell = TableRow['cells'][number];

function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) index = index * 26 + reference.charCodeAt(at) - 64;
  return index - 1;
}

/** The last row of each cell that is merged downwards. The list stands after the rows, so it takes a pass of its own. */
async function mergedCells(archive: Archive, part: string): Promise<Map<string, number>> {
  const lastRows = new Map<string, number>();
  let tail = '';
  for await (const chunk of archive.text(part)) {
    const text = tail + chunk;
    for (const [, column = '', first, last] of text.includes('mergeCell') ? text.matchAll(MERGED_RANGE) : []) {
      if (first !== last) lastRows.set(`${first} ${columnIndex(column)}`, Number(last));
    }
    tail = text.slice(-100);
  }
  return lastRows;
}

function numberCell(text: string, style: NumberStyle, from1904: boolean): SheetCell {
  const value = Number(text);
  if (text === '' || !Number.isFinite(value)) return text;
  if (style === 'date' && value >= 1 && value < SERIAL_OF_YEAR_10000) {
    const days = value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0) - SERIAL_OF_1970;
    return new Numeral(
      new Date(Math.round(days * 86_400) * 1000).toISOString().slice(0, 19).replace('T', ' '),
      'a date',
    );
  }
  // A spreadsheet keeps 15 digits. Only a program that wrote every digit itself can be trusted beyond them.
  if (value >= 1e15)
    return /^\d+$/.test(text) && !/^\d{15}0+$/.test(text) && Number.isSafeInteger(value)
      ? text
      : new Numeral(text, 'a number of 15 digits');
  return typeof style === 'number' && Number.isInteger(value) ? String(value).padStart(style, '0') : String(value);
}

function cellValue(text: string, { t: type, s: style }: Record<string, string>, book: Workbook): SheetCell {
  if (type === 's')
    return (
      book.strings[Number(text || -1)]?.trim() ??
      (text && new Flaw('unreadable-value', '', "The cell's text is missing from the workbook"))
    );
  if (type === 'b') return text === '1' ? 'true' : 'false';
  if (type === 'e')
    return text === '#N/A' ? text : new Flaw('unreadable-value', text, `The cell holds the error ${text}`);
  return type === undefined || type === 'n'
    ? numberCell(text.trim(), book.styles[Number(style ?? 0)], book.from1904)
    : unescapeText(text).trim();
}

/** Streams a sheet's rows. A cell that is merged downwards gives its value to every row that it spans. */
export async function readSheet(
  archive: Archive,
  part: string,
  book: Workbook,
  reading: Reading,
  add: (row: TableRow) => void,
): Promise<void> {
  const merged = await mergedCells(archive, part);
  const spanning = new Map<number, { value: SheetCell; lastRow: number }>();
  let row: TableRow = { cells: [], line: 0 };
  let attributes: Record<string, string> = {};
  let text = '';
  let inValue = false;
  let inPhonetic = false;
  let uncalculated = false;
  let hiddenRows = 0;

  const put = (column: number, value: SheetCell): void => {
    if (column < 0 || column >= LIMITS.columns)
      throw reading.fault('input-too-large', row.line, `A row has over ${LIMITS.columns} cells`);
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = value;
  };
  const closeCell = (): void => {
    const column = attributes.r ? columnIndex(attributes.r) : row.cells.length;
    const value = uncalculated
      ? new Flaw(
          'unreadable-value',
          '',
          'The cell is a formula with no saved result',
          'Open the workbook, and save it again.',
        )
      : cellValue(text, attributes, book);
    if (value !== '' || !attributes.r) put(column, value);
    const lastRow = merged.size > 0 ? merged.get(`${row.line} ${column}`) : undefined;
    if (lastRow) spanning.set(column, { value, lastRow });
  };
  const closeRow = (): void => {
    for (const [column, { value, lastRow }] of row.cells.length > 0 ? spanning : []) {
      if (row.line <= lastRow) put(column, value);
      else spanning.delete(column);
    }
    add(row);
  };

  await archive.parse(part, {
    open(name, found) {
      inValue = name === 'v' || (name === 't' && !inPhonetic);
      if (name === 'c') {
        attributes = found;
        text = '';
        uncalculated = false;
      } else if (name === 'row') {
        row = { cells: [], line: Math.abs(Math.trunc(Number(found.r))) || row.line + 1 };
        if (found.hidden === '1' || found.hidden === 'true') hiddenRows++;
      } else if (name === 'f') uncalculated = attributes.t !== 'str';
      else if (name === 'rPh') inPhonetic = true;
    },
    text(found) {
      if (!inValue) return;
      text += found;
      uncalculated = false;
    },
    close(name) {
      inValue = false;
      if (name === 'c') closeCell();
      else if (name === 'row') closeRow();
      else if (name === 'rPh') inPhonetic = false;
    },
  });
  if (hiddenRows > 0)
    reading.warn('hidden-rows', '', undefined, `Hidden rows were read like the others: ${hiddenRows}`);
}
