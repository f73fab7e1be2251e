import { say } from '../../../lang/say.js';
import { LIMITS } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import { drawsPicture, isPictureText, withoutPicture } from '../pictures.js';
import type { TableRow } from '../row.js';
import type { Archive } from './archive.js';
import { cellValue, type SheetCell, type StoredCell } from './cells.js';
import type { Workbook } from './workbook.js';

const MERGED_RANGE = /<(?:\w+:)?mergeCell\s+ref="([A-Z]+)(\d+):[A-Z]+(\d+)"/g;
const FORMULA_RESULT = /(?:<\/(?:\w+:)?f>|<(?:\w+:)?f\s[^<>]*\/>)\s*<(?:\w+:)?v>(?!0(?:\.0)?<)[^<]+</;

/** What must be known before the first row is read. Finding it takes an extra pass. */
interface SheetLayout {
  /** The last row of each cell that is merged downwards. */
  merged: Map<string, number>;
  /** Some formula has a result other than 0. */
  hasResults: boolean;
}

const NOT_SCANNED: SheetLayout = { merged: new Map(), hasResults: true };

function columnIndex(reference: string): number {
  let index = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) index = index * 26 + reference.charCodeAt(at) - 64;
  return index - 1;
}

async function scanLayout(archive: Archive, part: string, book: Workbook): Promise<SheetLayout> {
  const merged = new Map<string, number>();
  let hasResults = !book.awaitsCalculation;
  let tail = '';
  for await (const chunk of archive.text(part)) {
    const text = tail + chunk;
    for (const [, column = '', first, last] of text.includes('mergeCell') ? text.matchAll(MERGED_RANGE) : []) {
      if (first !== last) merged.set(`${first} ${columnIndex(column)}`, Number(last));
    }
    hasResults ||= FORMULA_RESULT.test(text);
    tail = text.slice(-100);
  }
  return { merged, hasResults };
}

/** Excel saves a picture that is placed in a cell as an error that points to it. */
function holdsPicture({ attributes, formula }: StoredCell): boolean {
  return (attributes.t === 'e' && attributes.vm !== undefined) || (formula !== undefined && drawsPicture(formula));
}

/** Streams a sheet's rows. A cell that is merged downwards gives its value to every row that it spans. */
export async function* sheetRows(
  archive: Archive,
  part: string,
  book: Workbook,
  log: FileLog,
  isSample = false,
): AsyncGenerator<TableRow[]> {
  const { merged, hasResults } = isSample ? NOT_SCANNED : await scanLayout(archive, part, book);
  const rows: TableRow[] = [];
  const spanning = new Map<number, { value: SheetCell; lastRow: number }>();
  let row: TableRow = { cells: [], line: 0 };
  let cell: StoredCell = { attributes: {}, value: undefined, inline: undefined, formula: undefined };
  let within: 'value' | 'inline' | 'formula' | undefined;
  let inPhonetic = false;
  let hiddenRows = 0;

  const put = (column: number, value: SheetCell): void => {
    if (column < 0 || column >= LIMITS.columns)
      throw log.fault('input-too-large', row.line, say('tables.row.tooManyCells', { limit: LIMITS.columns }));
    while (row.cells.length < column) row.cells.push('');
    row.cells[column] = value;
  };
  const closeCell = (): void => {
    const { attributes } = cell;
    const column = attributes.r ? columnIndex(attributes.r) : row.cells.length;
    if (attributes.t === 's' && cell.value && book.strings.length === 0)
      throw log.fault('file-truncated', row.line, say('workbooks.cell.textMissing'));
    const saved = cellValue(cell, book, hasResults);
    const value = holdsPicture(cell) || isPictureText(saved) ? withoutPicture(row.line, log) : saved;
    if (value !== '' || !attributes.r) put(column, value);
    const lastRow = merged.size > 0 ? merged.get(`${row.line} ${column}`) : undefined;
    if (lastRow) spanning.set(column, { value, lastRow });
  };
  const closeRow = (): void => {
    for (const [column, { value, lastRow }] of row.cells.length > 0 ? spanning : []) {
      if (row.line <= lastRow) put(column, value);
      else spanning.delete(column);
    }
    rows.push(row);
  };

  const steps = archive.parseInSteps(part, {
    open(name, found) {
      if (name === 'v') within = 'value';
      else if (name === 'f') within = 'formula';
      else within = name === 't' && !inPhonetic ? 'inline' : undefined;
      if (within) cell[within] ??= '';
      else if (name === 'c') cell = { attributes: found, value: undefined, inline: undefined, formula: undefined };
      else if (name === 'is') cell.inline = '';
      else if (name === 'row') {
        row = { cells: [], line: Math.abs(Math.trunc(Number(found.r))) || row.line + 1 };
        if (found.hidden === '1' || found.hidden === 'true') hiddenRows++;
      } else if (name === 'rPh') inPhonetic = true;
    },
    text(found) {
      if (within) cell[within] += found;
    },
    close(name) {
      within = undefined;
      if (name === 'c') closeCell();
      else if (name === 'row') closeRow();
      else if (name === 'rPh') inPhonetic = false;
    },
  });
  for await (const _ of steps) yield rows.splice(0);
  if (hiddenRows > 0) log.warn('hidden-rows', '', undefined, say('workbooks.hiddenRows', { rows: hiddenRows }));
}
