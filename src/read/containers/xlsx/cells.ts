import { say } from '../../../lang/say.js';
import { Flaw, Numeral } from '../../values/cell.js';
import { SERIAL_OF_1970 } from '../../values/times.js';
import type { TableRow } from '../row.js';
import type { NumberStyle } from './number-styles.js';
import { unescapeText, type Workbook } from './workbook.js';

const DAYS_FROM_1900_TO_1904 = 1462;
const SERIAL_OF_YEAR_10000 = 2_958_466;

export type SheetCell = TableRow['cells'][number];

/** A cell as its XML has it. */
export interface StoredCell {
  attributes: Record<string, string>;
  value: string | undefined;
  inline: string | undefined;
  formula: string | undefined;
}

function numberCell(text: string, style: NumberStyle, from1904: boolean): SheetCell {
  const value = Number(text);
  if (text === '' || !Number.isFinite(value)) return text;
  if (style === 'date' && value >= 1 && value < SERIAL_OF_YEAR_10000) {
    const days = value + (from1904 ? DAYS_FROM_1900_TO_1904 : 0) - SERIAL_OF_1970;
    const date = new Date(Math.round(days * 86_400) * 1000).toISOString().slice(0, 19).replace('T', ' ');
    return new Numeral(date, say('workbooks.idStoredAs.date', { text: date }), String(days + SERIAL_OF_1970));
  }
  // A spreadsheet keeps 15 digits. Trust more digits only if a program wrote all of them.
  if (value >= 1e15 && !(/^\d+$/.test(text) && !/^\d{15}0+$/.test(text) && Number.isSafeInteger(value)))
    return new Numeral(text, say('workbooks.idStoredAs.longNumber', { text }));
  return typeof style === 'function' && Number.isInteger(value) ? style(value) : String(value);
}

function savedValue({ attributes: { t: type, s: style }, value = '', inline }: StoredCell, book: Workbook): SheetCell {
  // An editor may leave the former value beside the text that replaced it.
  if (inline !== undefined && (type === 'inlineStr' || value === '')) return unescapeText(inline).trim();
  if (type === 's')
    return (
      book.strings[Number(value || -1)]?.trim() ??
      (value && new Flaw('unreadable-value', '', say('workbooks.cell.textMissing')))
    );
  if (type === 'b') return value === '1' ? 'true' : 'false';
  if (type === 'e')
    return value === '#N/A' ? value : new Flaw('unreadable-value', value, say('workbooks.cell.error', { value }));
  return type === undefined || type === 'n'
    ? numberCell(value.trim(), book.styles[Number(style ?? 0)], book.from1904)
    : unescapeText(value).trim();
}

/**
 * The value of a cell. Libraries that write formulas do not compute them: they save no result, or a 0, and ask for a
 * calculation on opening. If other formulas of the sheet have results, a 0 may be real, but is not accepted as an id.
 */
export function cellValue(cell: StoredCell, book: Workbook, hasResults: boolean): SheetCell {
  const { formula, value, inline, attributes } = cell;
  if (formula === undefined || inline !== undefined) return savedValue(cell, book);
  const missing = value === undefined || (value === '' && attributes.t !== 'str');
  const placeholder = book.awaitsCalculation && attributes.t !== 's' && Number(value) === 0;
  if (missing || (placeholder && !hasResults)) {
    // The value is not empty, because a column that reads it as a word would take an empty one for "no".
    const message = say('workbooks.cell.uncomputed', { formula: formula.slice(0, 60) });
    return new Flaw('formula-uncomputed', '(formula-uncomputed)', message);
  }
  const saved = savedValue(cell, book);
  return placeholder && value !== '' && attributes.t !== 'b'
    ? new Numeral('0', say('workbooks.idStoredAs.formula'))
    : saved;
}
