// Reads the rows of INSERT statements. Almost all values are plain numbers and strings, so these have a fast path.

import { say } from '../../../../lang/say.js';
import type { DatabaseRow } from '../database.js';
import { undoEscapes } from '../sql/escapes.js';
import { APOSTROPHE, BACKSLASH, findQuote, statementAt } from '../sql/syntax.js';
import { SqlTokens } from '../sql/tokens.js';
import type { RowRun } from './catalog.js';
import { readLiteral } from './literals.js';
import type { RowParser, Slot, Slots } from './slots.js';
import { LineCounter, startsAt } from './window.js';

const COMMA = 44;
const OPEN = 40;
const CLOSE = 41;
/** Returned instead of a position when the window ends before the row does. */
const SHORT = -1;
const DAMAGED = say('dumps.row.dumpAgain');

export class InsertRows implements RowParser {
  line: number;
  private readonly lines: LineCounter;
  private bytes: Buffer = Buffer.alloc(0);
  /** The same bytes as a string, because slicing a string is several times faster than decoding. */
  private raw = '';
  private isLast = false;
  private atHead = true;

  constructor(
    private readonly slots: Slots,
    private readonly run: RowRun,
    private readonly insert: NonNullable<RowRun['insert']>,
  ) {
    this.line = run.line;
    this.lines = new LineCounter(run.line);
  }

  parse(bytes: Buffer, isLast: boolean, rows: DatabaseRow[], lines: number[]): number {
    this.bytes = bytes;
    this.raw = bytes.toString('latin1');
    this.isLast = isLast;
    let taken = 0;
    while (taken < bytes.length) {
      const row = this.slots.blank.slice();
      const end = this.readRow(taken, row);
      if (end === SHORT) break;
      rows.push(row);
      lines.push(this.line);
      taken = end;
    }
    if (isLast && taken < bytes.length)
      throw this.slots.fault('bad-dump', say('dumps.row.notClosed'), DAMAGED, this.line);
    this.lines.drop(bytes, taken);
    return taken;
  }

  /** The position of the next token. */
  private skip(from: number): number {
    const { bytes } = this;
    let at = from;
    while (at < bytes.length && (bytes[at] as number) <= 32) at++;
    const byte = at < bytes.length ? bytes[at] : 0;
    const mayBeComment = byte === 47 || byte === 42 || byte === 35 || (byte === 45 && bytes[at + 1] === 45);
    return mayBeComment ? new SqlTokens(bytes, this.run.syntax, at).peek().start : at;
  }

  /** Throws, except near the window's end, where a token or the start of a statement may only be incomplete. */
  private unexpected(at: number, expected: 'noBracket' | 'noSeparator'): number {
    if (!this.isLast && at + 200 >= this.bytes.length) return SHORT;
    throw this.slots.fault('bad-dump', say(`dumps.row.${expected}`), DAMAGED, this.line);
  }

  private readRow(from: number, row: DatabaseRow): number {
    const { bytes } = this;
    const { list } = this.slots;
    let at = this.skip(from) + (this.atHead ? this.insert.headLength - 1 : 0);
    if (at >= bytes.length) return SHORT;
    if (bytes[at] !== OPEN) return this.unexpected(at, 'noBracket');
    this.line = this.lines.lineAt(bytes, at);
    let count = 0;
    do {
      const start = bytes[at + 1] === 32 ? at + 2 : at + 1;
      const slot = count < list.length ? list[count] : undefined;
      at = this.readPlain(start, slot, row);
      if (at === SHORT) at = this.readOther(start, slot, row);
      if (at === SHORT) return SHORT;
      count++;
    } while (bytes[at] === COMMA);
    if (count !== list.length) throw this.slots.wrongWidth(count, this.line);
    return this.readSeparator(this.skip(at + 1));
  }

  private readSeparator(from: number): number {
    const { bytes } = this;
    const { delimiter } = this.insert;
    let at = from;
    if (bytes[at] === COMMA) {
      this.atHead = false;
      return at + 1;
    }
    const endsAt = (position: number): boolean =>
      startsAt(bytes, position, delimiter) || statementAt(bytes, position) || (this.isLast && position >= bytes.length);
    if (!endsAt(at)) {
      const tokens = new SqlTokens(bytes, this.run.syntax, at);
      if (!tokens.take('ON')) return this.unexpected(at, 'noSeparator');
      while (!tokens.ended && !endsAt(tokens.peek().start)) tokens.next();
      at = tokens.peek().start;
      if (!endsAt(at)) return SHORT;
    }
    this.atHead = true;
    return startsAt(bytes, at, delimiter) ? at + delimiter.length : at;
  }

  /** Returns the position of the comma or bracket after the value, or SHORT if it is not a plain one. */
  private readPlain(start: number, slot: Slot | undefined, row: DatabaseRow): number {
    const { bytes } = this;
    const { length } = bytes;
    if (start >= length) return SHORT;
    const first = bytes[start] as number;
    if (first === APOSTROPHE) return this.readString(start + 1, slot, row);
    let at = start;
    if (first === 78 && this.raw.startsWith('NULL', start)) at += 4;
    else {
      if (first === 45) at++;
      const digits = at;
      while (at < length && (bytes[at] as number) >= 48 && (bytes[at] as number) <= 57) at++;
      if (at === digits) return SHORT;
    }
    if (at >= length || (bytes[at] !== COMMA && bytes[at] !== CLOSE)) return SHORT;
    if (slot) row[slot.index] = first === 78 ? null : this.raw.slice(start, at);
    return at;
  }

  private readString(start: number, slot: Slot | undefined, row: DatabaseRow): number {
    const { bytes, slots } = this;
    const { syntax } = this.run;
    let end = start;
    let seen = 0;
    for (; end < bytes.length; end++) {
      const byte = bytes[end] as number;
      if (byte === APOSTROPHE || byte === BACKSLASH) break;
      seen |= byte;
    }
    if (end + 1 >= bytes.length) return SHORT;
    const isSimple = bytes[end] === APOSTROPHE && bytes[end + 1] !== APOSTROPHE;
    const escapes = syntax.backslashes === true;
    if (!isSimple) end = findQuote(bytes, start, bytes.length, APOSTROPHE, escapes, syntax.charset.leads);
    if (end + 1 >= bytes.length || (bytes[end + 1] !== COMMA && bytes[end + 1] !== CLOSE)) return SHORT;
    if (!slot) return end + 1;
    if (isSimple && !slot.fromBytes) {
      const text = seen < 128 ? this.raw.slice(start, end) : slots.decode(slot, bytes, start, end, this.line);
      row[slot.index] = slot.finish ? slot.finish(text) : text;
    } else {
      const raw = undoEscapes(this.raw.slice(start, end), APOSTROPHE, escapes, syntax);
      row[slot.index] = slots.cell(slot, { kind: 'text', raw }, this.line);
    }
    return end + 1;
  }

  private readOther(start: number, slot: Slot | undefined, row: DatabaseRow): number {
    const { bytes } = this;
    let tokens = new SqlTokens(bytes, this.run.syntax, start);
    const literal = slot && readLiteral(tokens);
    if (slot && literal && (tokens.peek().key === ',' || tokens.peek().key === ')')) {
      row[slot.index] = this.slots.cell(slot, literal, this.line);
      return tokens.peek().start;
    }
    tokens = new SqlTokens(bytes, this.run.syntax, start);
    const isEmpty = tokens.item().length === 0;
    if (tokens.ended) return SHORT;
    if (isEmpty) throw this.slots.fault('bad-dump', say('dumps.row.lacksValue'), DAMAGED, this.line);
    if (!slot) return tokens.peek().start;
    const message = say('dumps.row.expression', { column: slot.column.name });
    throw this.slots.fault('bad-dump', message, say('dumps.row.loadScript'), this.line);
  }
}
