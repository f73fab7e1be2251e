import {
  CONTACT_FIELDS,
  type ContactKind,
  FIELDS,
  type Field,
  FOREVER,
  ID_FIELDS,
  TIME_FIELDS,
} from '../model/records.js';
import { ESCAPE, KIND_COLUMN_STEM, LIST_COLUMN, MESSAGE_COLUMNS, PART_COLUMN, versionFor } from './format.js';

type CsvValue = string | number | undefined;
type CsvColumn = Field | typeof PART_COLUMN;
export type FlatValues = Partial<Record<CsvColumn, string | number>>;

/** The byte-order mark. Without it, Excel reads UTF-8 in the machine's code page. */
export const CSV_BOM = '\uFEFF';

const SHORT_INTEGER = /^(?:0|[1-9]\d{0,10})$/;
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';
const AT_RISK = new RegExp(
  [
    /^[=+\-@'#＝＋－＠\s]|\s$/.source,
    /^[(.$¥￥€£]?[\d０-９][\d０-９\s.,:/%)e+\-年月日时分秒]*(?:[ap]m?)?$/.source,
    `^(?:${MONTH}[\\s/-]?\\d[\\d\\s,/-]*|\\d+[\\s/-]?${MONTH}[\\d\\s/-]*)$`,
    /^(?:true|false|undefined|nan|\\n|[(<[]?null[)>\]]?)$/.source,
    /(?![\r\n])[\p{Cc}\p{Cf}\uFFFD]/u.source,
  ].join('|'),
  'iu',
);
/** Other delimiters are quoted too, as Excel splits on them in some locales. */
const NEEDS_QUOTES = /[",;\t\r\n]|^'.*\s$/s;

/** Fields that were added to format 1 later. They come last, so that no other column moves. */
const LATER_FIELDS: readonly Field[] = ['support_topic'];
const FIRST_FIELDS = FIELDS.filter((field) => !LATER_FIELDS.includes(field));

const END_OF_YEAR_9999 = 253402300799;

function csvCell(cell: CsvValue): string {
  const text = String(cell ?? '');
  if (SHORT_INTEGER.test(text) || (typeof cell === 'number' && text.length < 12)) return text;
  const safe = AT_RISK.test(text) ? ESCAPE + text : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** One line, with an apostrophe before whatever Excel would run as a formula or turn into a number or a date. */
export function csvLine(cells: readonly CsvValue[]): string {
  return `${cells.map(csvCell).join(',')}\r\n`;
}

function fieldCell(field: CsvColumn, value: CsvValue): string {
  // A message's time is ISO text already.
  if (field === 'sent_at') return String(value ?? '');
  if (value === '') return ID_FIELDS.has(field) ? '' : ESCAPE;
  if (typeof value !== 'number' || !TIME_FIELDS.has(field)) return csvCell(value);
  if (value === FOREVER || !(value > 0 && value <= END_OF_YEAR_9999)) return csvCell(value);
  // Excel leaves this form alone, and it needs no time zone to be read back.
  return `${new Date(value * 1000).toISOString().slice(0, 19)}Z`;
}

/** Formats the lines of one CSV file. It has columns for `contacts`, and `extraColumns` that are not fields. */
export class FlatCsv {
  private readonly laterFields: readonly CsvColumn[];

  constructor(
    private readonly contacts: readonly ContactKind[],
    private readonly extraColumns: readonly string[] = [],
    private readonly hasMessages = false,
  ) {
    const ofMessages: CsvColumn[] = hasMessages ? [PART_COLUMN, ...MESSAGE_COLUMNS] : [];
    this.laterFields = [...LATER_FIELDS, ...contacts.flatMap((kind) => CONTACT_FIELDS[kind]), ...ofMessages];
  }

  /** Without the byte-order mark. */
  header(): string {
    const kindColumn = KIND_COLUMN_STEM + versionFor(this.contacts, this.hasMessages);
    return csvLine([kindColumn, ...FIRST_FIELDS, LIST_COLUMN, ...this.extraColumns, ...this.laterFields]);
  }

  row(kind: string, values: FlatValues, list?: string, extraCells: readonly CsvValue[] = []): string {
    const cells = (fields: readonly CsvColumn[]): string =>
      fields.map((field) => fieldCell(field, values[field])).join(',');
    return `${kind},${cells(FIRST_FIELDS)},${[list, ...extraCells].map(csvCell).join(',')},${cells(this.laterFields)}\r\n`;
  }
}
