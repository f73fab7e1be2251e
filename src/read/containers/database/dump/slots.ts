// Maps each value of a row in the dump to a cell of the requested row.

import { say } from '../../../../lang/say.js';
import { createZone, parseOffset } from '../../../values/zone.js';
import { markedBytes } from '../binary.js';
import { bitsText, type CellFormatter, postgresFormatter, withOffset, withZone } from '../cells.js';
import type { DatabaseRow } from '../database.js';
import type { FaultMaker } from '../faults.js';
import { UTF8 } from '../sql/charsets.js';
import type { DumpColumn, RowRun } from './catalog.js';
import type { SqlLiteral } from './literals.js';

const BINARY = /^(?:(?:var)?binary|(?:tiny|medium|long)?blob)\b/;
const NUMERIC = /^(?:bit|(?:tiny|small|medium|big)?int)\b/;
const TEXT = /char|text|json/;

/** Where one value goes, and how it is converted. */
export interface Slot {
  column: DumpColumn;
  /** Where the cell goes in the row. */
  index: number;
  /** Set where a quoted value is bytes, not text. */
  fromBytes: ((bytes: Buffer) => string) | undefined;
  finish: CellFormatter | undefined;
}

function zoneFormatter(name: string, run: RowRun, fault: FaultMaker): CellFormatter {
  const offset = parseOffset(name);
  if (offset !== undefined) return withOffset(offset);
  const zone = createZone(name);
  if (!zone) throw fault('bad-dump', say('dumps.unknownZone', { name }), say('dumps.dumpInUtc'), run.line);
  return withZone(zone);
}

function slotOf(column: DumpColumn, index: number, run: RowRun, fault: FaultMaker): Slot {
  const { type } = column;
  const slot: Slot = { column, index, fromBytes: undefined, finish: undefined };
  if (run.syntax.dialect === 'postgres') slot.finish = postgresFormatter(type);
  else if (run.syntax.dialect === 'sqlite') return slot;
  else if (/^bit\b/.test(type)) slot.fromBytes = bitsText;
  else if (BINARY.test(type)) slot.fromBytes = markedBytes;
  else if (/^timestamp\b/.test(type) && run.zone) slot.finish = zoneFormatter(run.zone, run, fault);
  // Without a column definition, a BIT(1) appears as a single byte, 0 or 1.
  else if (type === '') slot.finish = (text) => (text === '\0' || text === '\x01' ? String(text.charCodeAt(0)) : text);
  return slot;
}

/** The slots for one run of rows. */
export class Slots {
  /** One for each value of a row in the dump; undefined for a value that is not wanted. */
  readonly list: (Slot | undefined)[];
  /** A row before its values are read. */
  readonly blank: DatabaseRow;

  constructor(
    wanted: readonly DumpColumn[],
    readonly run: RowRun,
    readonly fault: FaultMaker,
  ) {
    const indexes = new Map(wanted.map(({ name }, index) => [name, index]));
    this.blank = wanted.map(({ fallback }) => fallback ?? null);
    this.list = run.columns.map((column) => {
      const index = indexes.get(column.name);
      return index === undefined ? undefined : slotOf(column, index, run, fault);
    });
  }

  /** `line` is the row's, for the error. */
  decode(slot: Slot, bytes: Buffer, start: number, end: number, line: number): string {
    const { charset } = this.run.syntax;
    const text = charset.decode(bytes, start, end);
    if (text !== undefined) return text;
    const message = say('dumps.row.badText', { column: slot.column.name, encoding: charset.name });
    throw this.fault('encoding', message, undefined, line);
  }

  cell(slot: Slot, { kind, raw }: SqlLiteral, line: number): string | null {
    if (kind === 'null') return null;
    if (kind === 'default') return slot.column.fallback ?? null;
    if (kind === 'plain') return raw;
    const bytes = Buffer.from(raw, 'latin1');
    if (slot.fromBytes) return slot.fromBytes(bytes);
    if (kind === 'text') {
      const text = this.decode(slot, bytes, 0, bytes.length, line);
      return slot.finish ? slot.finish(text) : text;
    }
    if (this.run.syntax.dialect === 'sqlite') return markedBytes(bytes);
    if (NUMERIC.test(slot.column.type)) return bitsText(bytes);
    // Navicat writes text with a binary collation in hex.
    if (!TEXT.test(slot.column.type)) return markedBytes(bytes);
    return UTF8.decode(bytes, 0, bytes.length) ?? this.decode(slot, bytes, 0, bytes.length, line);
  }

  wrongWidth(found: number, line: number): Error {
    const message = say('dumps.row.wrongWidth', { found, columns: this.list.length });
    return this.fault('bad-dump', message, say('dumps.row.dumpAgain'), line);
  }
}

/** Parses complete rows from the start of a window, and returns how many bytes it used. */
export interface RowParser {
  parse(bytes: Buffer, isLast: boolean, rows: DatabaseRow[], lines: number[]): number;
  /** The line of the first row that is not yet parsed. */
  readonly line: number;
}
