import { posix } from 'node:path';
import { LIMITS, megas } from '../limits.js';
import type { Reading } from '../reading.js';
import type { Archive } from './archive.js';

const BOOK = 'xl/workbook.xml';

/** How a number is shown: as a date, padded with zeros to so many digits, or as it is. */
export type NumberStyle = 'date' | number | undefined;

export interface Workbook {
  sheets: { name: string; part: string; hidden: boolean }[];
  strings: string[];
  styles: NumberStyle[];
  /** Day numbers count from 1904, as in old Mac workbooks. */
  from1904: boolean;
}

/** Control characters are written as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function styleOf(id: number, code: string | undefined): NumberStyle {
  // The built-in date formats, the East Asian ones among them.
  if (code === undefined)
    return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : undefined;
  if (/^0{2,30}$/.test(code)) return code.length;
  return /[yd]/i.test(code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, '')) ? 'date' : undefined;
}

async function readStyles(archive: Archive, part: string): Promise<NumberStyle[]> {
  const codes = new Map<string | undefined, string | undefined>();
  const styles: NumberStyle[] = [];
  let inCellStyles = false;
  await archive.parse(part, {
    open(name, { numFmtId, formatCode }) {
      if (name === 'numFmt') codes.set(numFmtId, formatCode);
      else if (name === 'cellXfs') inCellStyles = true;
      else if (name === 'xf' && inCellStyles) styles.push(styleOf(Number(numFmtId), codes.get(numFmtId)));
    },
    close(name) {
      if (name === 'cellXfs') inCellStyles = false;
    },
  });
  return styles;
}

async function readStrings(archive: Archive, part: string, reading: Reading): Promise<string[]> {
  if ((archive.size(part) ?? 0) > LIMITS.workbookInMemory) {
    const message = `The workbook's text is over the limit of ${megas(LIMITS.workbookInMemory)}`;
    throw reading.fault('input-too-large', undefined, message, 'Save the sheets as CSV.');
  }
  const strings: string[] = [];
  let current = '';
  let inText = false;
  let inPhonetic = false;
  await archive.parse(part, {
    open(name) {
      inText = name === 't' && !inPhonetic;
      inPhonetic ||= name === 'rPh';
    },
    text(text) {
      if (inText) current += text;
    },
    close(name) {
      inText = false;
      if (name === 'rPh') inPhonetic = false;
      if (name !== 'si') return;
      strings.push(unescapeText(current));
      current = '';
    },
  });
  return strings;
}

/** Everything that is needed to read the sheets. */
export async function loadWorkbook(archive: Archive, reading: Reading): Promise<Workbook> {
  if (archive.size(BOOK) === undefined) {
    const remedy = 'Unpack it and name the files inside; save an .ods, .xlsb or .numbers file as .xlsx or CSV.';
    throw reading.fault('unsupported-format', undefined, 'This is a zip archive, but not an .xlsx workbook', remedy);
  }
  const links: { id: string; type: string; part: string }[] = [];
  await archive.parse('xl/_rels/workbook.xml.rels', {
    open(name, { Id = '', Type = '', Target = '' }) {
      if (name === 'Relationship')
        links.push({ id: Id, type: posix.basename(Type), part: posix.resolve('/xl', Target).slice(1) });
    },
  });
  const sheets: Workbook['sheets'] = [];
  let from1904 = false;
  await archive.parse(BOOK, {
    open(name, attributes) {
      if (name === 'workbookPr') from1904 ||= attributes.date1904 === '1' || attributes.date1904 === 'true';
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const link = links.find((candidate) => candidate.id === id);
      if (link && link.type !== 'worksheet') return;
      if (!link || archive.size(link.part) === undefined) {
        throw reading.fault('file-truncated', undefined, `The workbook lacks its sheet "${attributes.name}"`);
      }
      sheets.push({ name: attributes.name ?? '', part: link.part, hidden: /hidden/i.test(attributes.state ?? '') });
    },
  });
  const partOf = (type: string): string => links.find((link) => link.type === type)?.part ?? `xl/${type}.xml`;
  const strings = await readStrings(archive, partOf('sharedStrings'), reading);
  return { sheets, from1904, strings, styles: await readStyles(archive, partOf('styles')) };
}
