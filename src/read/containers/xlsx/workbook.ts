import { posix } from 'node:path';
import { unescape as unescapeUrl } from 'node:querystring';
import { say } from '../../../lang/say.js';
import { formatMegabytes, LIMITS } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import type { Archive } from './archive.js';
import { type NumberStyle, readStyles } from './number-styles.js';

const USUAL_BOOK = 'xl/workbook.xml';

export type Sheet = { name: string; part: string; hidden: boolean };

export interface Workbook {
  sheets: Sheet[];
  strings: string[];
  styles: NumberStyle[];
  /** Day numbers count from 1904, as in old Mac workbooks. */
  from1904: boolean;
  /** The program that wrote it asks for every formula to be computed on opening. */
  awaitsCalculation: boolean;
}

/** Control characters are written as `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
}

function isSet(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}

/** The parts that a part points to; for '', those of the whole package. */
async function linksOf(archive: Archive, from: string): Promise<{ id: string; type: string; part: string }[]> {
  const { dir, base } = posix.parse(from);
  const links: { id: string; type: string; part: string }[] = [];
  await archive.parse(posix.join(dir, '_rels', `${base}.rels`), {
    open(name, { Id = '', Type = '', Target = '' }) {
      if (name !== 'Relationship') return;
      const path = posix.resolve('/', dir, Target.replaceAll('\\', '/')).slice(1);
      const part = archive.size(path) === undefined ? unescapeUrl(path) : path;
      links.push({ id: Id, type: posix.basename(Type), part });
    },
  });
  return links;
}

async function readStrings(archive: Archive, part: string, log: FileLog): Promise<string[]> {
  if ((archive.size(part) ?? 0) > LIMITS.workbookInMemory) {
    const message = say('workbooks.textTooLarge', { limit: formatMegabytes(LIMITS.workbookInMemory) });
    throw log.fault('input-too-large', undefined, message, say('workbooks.saveSheetsAsCsv'));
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
export async function loadWorkbook(archive: Archive, log: FileLog): Promise<Workbook> {
  const main = (await linksOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part ?? USUAL_BOOK;
  const links = await linksOf(archive, main);
  const sheets: Sheet[] = [];
  let isWorkbook = false;
  let from1904 = false;
  let awaitsCalculation = false;
  await archive.parse(/\.bin$/i.test(main) ? USUAL_BOOK : main, {
    open(name, attributes) {
      isWorkbook ||= name === 'workbook';
      if (name === 'workbookPr') from1904 ||= isSet(attributes.date1904);
      if (name === 'calcPr') awaitsCalculation = isSet(attributes.fullCalcOnLoad);
      if (name !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const link = links.find((candidate) => candidate.id === id);
      if (link && link.type !== 'worksheet') return;
      if (!link || archive.size(link.part) === undefined) {
        throw log.fault('file-truncated', undefined, say('workbooks.lacksSheet', { name: attributes.name ?? '' }));
      }
      sheets.push({ name: attributes.name ?? '', part: link.part, hidden: /hidden/i.test(attributes.state ?? '') });
    },
  });
  if (!isWorkbook) {
    const remedy = say('workbooks.saveAsXlsx');
    throw log.fault('unsupported-format', undefined, say('workbooks.otherDocument'), remedy);
  }
  const partOf = (type: string): string =>
    links.find((link) => link.type === type)?.part ?? posix.join(posix.dirname(main), `${type}.xml`);
  const strings = await readStrings(archive, partOf('sharedStrings'), log);
  return { sheets, from1904, awaitsCalculation, strings, styles: await readStyles(archive, partOf('styles')) };
}
