import { FORMAT_NAME, LIST_COLUMN, MESSAGE_COLUMNS, PART_COLUMN } from '../../../export/format.js';
import { say } from '../../../lang/say.js';
import { contactKindsOf } from '../../../model/contacts.js';
import { CONTACT_FIELDS, FIELDS, TIME_FIELDS } from '../../../model/records.js';
import type { Records } from '../../apply/records.js';
import { RowReader } from '../../apply/row-reader.js';
import { isOpen, type Json, JsonArray, JsonObject, scalarText } from '../../containers/json/tree.js';
import { type Cell, cellText, Flaw, Literal } from '../../values/cell.js';
import { OwnContacts } from './own-contacts.js';
import { checkVersion, ownMapping } from './own-mapping.js';
import { OwnMessages } from './own-messages.js';

const KEYS = ['type', ...FIELDS, LIST_COLUMN];
const ALL_KEYS = [...KEYS, ...CONTACT_FIELDS.friend, ...CONTACT_FIELDS.block, ...MESSAGE_COLUMNS, PART_COLUMN];
const KEY_INDEXES = new Map(ALL_KEYS.map((key, index) => [key, index]));

export function isExportStart(value: Json | undefined): boolean {
  return value instanceof JsonObject && value.get('type') === 'header' && value.get('format') === FORMAT_NAME;
}

function exactCell(key: string, value: Json): Cell {
  if (value === null) return undefined;
  const text = scalarText(value);
  if (text === undefined) return new Flaw('unreadable-value', '', say('files.own.notScalar', { key }));
  const isSeconds = typeof value === 'number' && value > 0 && value < 1e11;
  return TIME_FIELDS.has(key) && !isSeconds ? text : new Literal(text);
}

/** Reads the JSON Lines that `export` writes. Several exports may follow one another. */
export class OwnJsonLines {
  private readonly reader: RowReader;
  private readonly contacts: OwnContacts;
  private readonly messages: OwnMessages;
  /** Records since the header; undefined after an end record. */
  private count: number | undefined;

  constructor(private readonly records: Records) {
    this.reader = new RowReader({ mapping: ownMapping(KEYS, 0), profile: undefined }, records, 1);
    this.contacts = new OwnContacts(ALL_KEYS, records);
    this.messages = new OwnMessages(ALL_KEYS, records);
  }

  /** Reads the finished values of a list, and frees them. */
  readFinished(list: JsonArray): void {
    for (const [index, value] of list.values.entries()) {
      if (value instanceof JsonArray) this.readFinished(value);
      else if (!isOpen(value)) this.read(value, list.lines[index] ?? list.line);
    }
    list.release();
  }

  private read(value: Json, line: number): void {
    const { log, columns } = this.records;
    if (!(value instanceof JsonObject)) throw log.fault('bad-json', line, say('files.own.notObject'));
    if (isExportStart(value)) {
      this.finish(line);
      checkVersion(Number(scalarText(value.get('version') ?? null) ?? Number.NaN), line, log);
      const lists = value.get('with');
      const held = lists instanceof JsonArray ? lists.values.map(String) : [];
      this.contacts.declare(contactKindsOf(held), line);
      if (held.includes('messages')) this.messages.declare();
      this.count = 0;
    } else if (this.count === undefined) {
      throw log.fault('bad-json', line, say('files.own.afterEnd'), say('files.own.moveBeforeEnd'));
    } else if (value.get('type') === 'end') {
      const stated = value.get('records');
      if (typeof stated === 'number' && stated !== this.count) {
        const message = say('files.own.wrongCount', { stated, found: this.count });
        throw log.fault('file-truncated', line, message, say('files.own.exportOrCorrect'));
      }
      this.count = undefined;
    } else {
      this.count++;
      const cells: Cell[] = [];
      for (const [index, key] of value.keys.entries()) {
        const column = KEY_INDEXES.get(key);
        if (column === undefined) columns.ignore(key);
        else cells[column] = exactCell(key, value.values[index] ?? null);
      }
      const kind = cellText(cells[0]);
      if (kind === 'message') this.messages.read(cells, line);
      else if (!this.contacts.read(kind, cells, line)) this.reader.read(cells, line);
    }
  }

  finish(line: number): void {
    if (this.count === undefined) return;
    throw this.records.log.fault('file-truncated', line, say('files.own.noEnd'));
  }
}
