import { format, getFormatInfo } from 'numfmt';
import { say } from '../../../lang/say.js';
import { type Flaw, Numeral } from '../../values/cell.js';
import type { Archive } from './archive.js';

const LONGEST_CODE = 255;

/** How a number is shown: as a date, as the id that a format makes of a whole number, or as it is. */
export type NumberStyle = 'date' | ((whole: number) => string | Flaw) | undefined;

/** The built-in date formats, the East Asian ones among them. */
function isBuiltInDate(id: number): boolean {
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58);
}

function show(code: string, whole: number): string {
  const shown = format(code, whole, { nbsp: false }).trim();
  // A format may also hide a number, or put a word in its place.
  return shown.replace(/\D/g, '').includes(String(whole)) ? shown : String(whole);
}

/** The style of a format code. Padding and fixed text belong to an id. Decimals, thousands and currency do not. */
function styleOf(code: string): NumberStyle {
  const symbols = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  if (/[yd]/i.test(symbols.replace(/G\/\p{L}+/gu, ''))) return 'date';
  if (!/[0#?@]|general/i.test(symbols) || /^(?:general|@)$/i.test(code) || /[%,$¥￥€£]|\.[0#?]|e[+-]|s/i.test(symbols))
    return undefined;
  try {
    return getFormatInfo(code).type === 'fraction' ? undefined : (whole) => show(code, whole);
  } catch {
    return (whole) => new Numeral(String(whole), say('workbooks.idStoredAs.unknownFormat', { code, whole }));
  }
}

/** The style of each index that a cell can name. */
export async function readStyles(archive: Archive, part: string): Promise<NumberStyle[]> {
  const custom = new Map<string | undefined, NumberStyle>();
  const styles: NumberStyle[] = [];
  let inCellStyles = false;
  await archive.parse(part, {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'numFmt') custom.set(numFmtId, styleOf(formatCode.slice(0, LONGEST_CODE)));
      else if (name === 'cellXfs') inCellStyles = true;
      else if (name === 'xf' && inCellStyles)
        styles.push(!custom.has(numFmtId) && isBuiltInDate(Number(numFmtId)) ? 'date' : custom.get(numFmtId));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}
