import { ESCAPE, KIND_COLUMN_PATTERN } from '../../../export/format.js';
import { say } from '../../../lang/say.js';
import { CONTACT_KINDS, OTHER_FIELDS } from '../../../model/contacts.js';
import { ID_FIELDS, TIME_FIELDS } from '../../../model/records.js';
import type { Records } from '../../apply/records.js';
import { RowReader } from '../../apply/row-reader.js';
import { ALL_FIELDS } from '../../mappable-fields.js';
import type { Mapping } from '../../mapping.js';
import type { Notes } from '../../tally/tally.js';
import { type Cell, cellText, type Flaw, Literal } from '../../values/cell.js';
import { isRuinedId } from '../../values/ids.js';
import { foldName, recordKindOf } from '../../values/words.js';
import { OwnContacts } from './own-contacts.js';
import { checkVersion, ownMapping } from './own-mapping.js';
import { OwnMessages } from './own-messages.js';

export function isExportHeader(cells: readonly string[]): boolean {
  return cells.some((cell) => KIND_COLUMN_PATTERN.test(cell));
}

/** Reads the flat CSV that `export` writes, and `rejected.csv`. */
export class OwnCsv {
  readonly mapping: Mapping;
  private readonly reader: RowReader;
  /** The file is a `rejected.csv`: only part of a source, and its ids may still be invalid. */
  private readonly rejected: boolean;
  private readonly kindIndex: number;
  private readonly codeIndex: number;
  private readonly contacts: OwnContacts;
  private readonly messages: OwnMessages;
  /** By column, the field that it gives. */
  private readonly fields: (string | undefined)[];

  constructor(header: readonly string[], line: number, records: Records) {
    this.kindIndex = header.findIndex((name) => KIND_COLUMN_PATTERN.test(name));
    checkVersion(Number(KIND_COLUMN_PATTERN.exec(header[this.kindIndex] ?? '')?.[1]), line, records.log);
    records.log.format = say('tables.format.own', { format: records.log.format });
    this.mapping = ownMapping(header, this.kindIndex);
    this.reader = new RowReader({ mapping: this.mapping, profile: undefined }, records, line);
    this.rejected = header.some((name) => foldName(name) === 'reason');
    this.codeIndex = this.rejected ? header.findIndex((name) => foldName(name) === 'code') : -1;
    if (this.rejected) records.corrections = true;
    this.fields = header.map((name) => ALL_FIELDS.find((field) => foldName(field) === foldName(name)));
    const kinds = CONTACT_KINDS.filter((kind) => this.fields.includes(OTHER_FIELDS[kind]));
    this.contacts = new OwnContacts(header, records);
    this.contacts.declare(kinds, line);
    if (this.rejected && kinds.length > 0) records.output.sink.lacksContacts?.();
    this.messages = new OwnMessages(header, records);
    if (this.fields.includes('sender_id')) this.messages.declare();
  }

  read(row: readonly (string | Flaw)[], line: number, notes: Notes): void {
    if (this.rejected && recordKindOf(cellText(row[this.kindIndex])) === 'group') notes.implied = true;
    const cells = row.map((cell, index) =>
      typeof cell === 'string' ? this.unescape(cell, this.fields[index] ?? '') : cell,
    );
    const kind = cellText(cells[this.kindIndex]).trim().toLowerCase();
    // The block that conflicted with this friendship is not in the file.
    if (cellText(row[this.codeIndex]) === 'friend-blocked') notes.gone = true;
    if (kind === 'message') this.messages.read(cells, line, notes);
    else if (!this.contacts.read(kind, cells, line, notes)) this.reader.read(cells, line, { notes });
  }

  private unescape(cell: string, column: string): Cell {
    if (cell === '') return undefined;
    const escaped = cell.startsWith(ESCAPE);
    const text = escaped ? cell.slice(ESCAPE.length) : cell;
    const needsCheck = ID_FIELDS.has(column) && (this.rejected || (!escaped && isRuinedId(text)));
    return needsCheck || TIME_FIELDS.has(column) ? text : new Literal(text);
  }
}
