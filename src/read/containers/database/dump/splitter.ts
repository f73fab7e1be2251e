// Splits a stream of SQL into statements. It keeps only the start of each, so they may be of any size.

import { say } from '../../../../lang/say.js';
import type { FaultMaker } from '../faults.js';
import { DUMP_LIMITS } from '../limits.js';
import {
  BACKSLASH,
  closingQuote,
  commentAt,
  conditionalAt,
  dollarTagAt,
  findQuote,
  type Syntax,
  statementAt,
  takesEscapes,
} from '../sql/syntax.js';
import { messageKindOf, PROMPT } from '../tool-messages.js';
import { StrayErrors } from './stray-errors.js';
import { LineCounter, startsAt } from './window.js';

export interface Statement {
  /** Without the delimiter, and truncated to `DUMP_LIMITS.definition`. */
  bytes: Buffer;
  /** Offsets in the dump. The end is past the delimiter. */
  start: number;
  end: number;
  line: number;
  endLine: number;
  delimiter: Buffer;
}

/** What follows a statement: the data of a COPY, or perhaps more INSERTs that start with the same bytes. */
export type FollowingData = 'copy' | Buffer | undefined;

/** Receives what the splitter finds. */
export interface SplitterListener {
  readonly syntax: Syntax;
  /** How many lines at the start are known to have no statement. */
  readonly preamble: number;
  /** The start of a comment or a psql command, between statements. */
  comment(line: Buffer): void;
  statement(statement: Statement): FollowingData;
  /** The rows of the last statement continue to this offset. */
  extend(end: number): void;
}

/** No marker is longer than these, so a step never has to wait for the next chunk. */
const LOOK_AHEAD = 256;
const LOOK_BEHIND = 2;
/** A command of psql, or the one that sqlite3 writes in `.recover`. */
const COMMAND = /^(?:\\|\.dbconfig )/;
/** Statements that may contain the keywords of another statement. */
const NESTS =
  /^(?:GRANT|REVOKE|PREPARE|EXPLAIN|(?:CREATE|ALTER)\s(?!\s*(?:TABLE|DATABASE)\b)[^(]*?\b(?:TRIGGER|FUNCTION|PROCEDURE|EVENT|RULE))\b/i;
const END_OF_COPY = '\n\\.';
const COMMA = 44;

function stopsFor(delimiter: Buffer): Uint8Array {
  const stops = new Uint8Array(256);
  for (const byte of Buffer.from(`'"\`[-#/$)\n`)) stops[byte] = 1;
  stops[delimiter[0] ?? 0] = 1;
  return stops;
}

export class Splitter {
  private bytes: Buffer = Buffer.alloc(0);
  private offset = 0;
  private at = 0;
  private readonly lines = new LineCounter(1);
  private delimiter = Buffer.from(';');
  private stops = stopsFor(this.delimiter);
  private following: FollowingData;
  /** The last statement was only a delimiter. */
  private wasEmpty = false;
  /** The last line was a warning of the dump tool, which may continue on the next line. */
  private wasWarning = false;
  private readonly strays = new StrayErrors();
  /** The current statement: its start, or -1, and its bytes so far, unless it repeats the last INSERT. */
  private start = -1;
  private startLine = 0;
  private parts: Buffer[] | undefined;
  private kept = 0;
  /** The open quote, or the text that closes the current comment, dollar-quoted string or COPY data. */
  private quote = 0;
  private escapes = false;
  private closer = '';

  constructor(
    private readonly listener: SplitterListener,
    private readonly fault: FaultMaker,
  ) {}

  get line(): number {
    return this.lines.lineAt(this.bytes, this.at);
  }

  push(chunk: Buffer): void {
    const passed = Math.max(0, this.at - LOOK_BEHIND);
    this.lines.drop(this.bytes, passed);
    this.bytes = Buffer.concat([this.bytes.subarray(passed), chunk]);
    this.offset += passed;
    this.at -= passed;
    const stray = this.listener.syntax.dialect === 'mysql' ? this.strays.find(this.bytes, chunk.length) : undefined;
    if (stray) throw this.toolError(stray.text, stray.end);
    this.scan(this.bytes.length - LOOK_AHEAD);
  }

  finish(): void {
    this.scan(this.bytes.length);
    const line = this.start < 0 ? this.line : this.startLine;
    if (this.closer === END_OF_COPY) throw this.fault('truncated', say('dumps.end.inCopy'), undefined, line);
    if (this.start >= 0 || this.closer === '*/') {
      const message = say(this.start < 0 ? 'dumps.end.inComment' : 'dumps.end.inStatement');
      throw this.fault('truncated', message, this.start < 0 ? undefined : say('dumps.end.dumpOrEnd'), line);
    }
  }

  private scan(limit: number): void {
    while (this.at < limit) {
      if (this.closer) this.skipToCloser(limit);
      else if (this.start >= 0) this.scanCode(limit);
      else this.scanGap(limit);
    }
    this.keep(this.at);
  }

  private scanGap(limit: number): void {
    const { bytes, at, listener, following } = this;
    if ((bytes[at] as number) <= 32) this.skipBlank(limit);
    else if (typeof following === 'object' && startsAt(bytes, at, following)) {
      this.begin(undefined);
      this.at += following.length;
    } else if (bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf) {
      this.at += 3;
      this.following = undefined;
    } else if (conditionalAt(bytes, at, listener.syntax)) this.at += conditionalAt(bytes, at, listener.syntax);
    else {
      const line = bytes.subarray(at, at + LOOK_AHEAD);
      const text = line.toString('latin1');
      if (this.skipMessage(line, text)) return;
      const delimiter = /^delimiter[ \t]+(\S{1,16})/i.exec(text)?.[1];
      if (delimiter) {
        this.delimiter = Buffer.from(delimiter, 'latin1');
        this.stops = stopsFor(this.delimiter);
      }
      const isCommand = delimiter !== undefined || COMMAND.test(text);
      if (isCommand) this.following = undefined;
      this.closer = isCommand ? '\n' : (commentAt(bytes, at, listener.syntax) ?? '');
      if (this.closer) listener.comment(line);
      if (this.closer) this.at += this.closer.length;
      else this.begin([]);
    }
  }

  /** Skips a warning or a password prompt of the dump tool, if one starts here. Throws at an error message. */
  private skipMessage(line: Buffer, text: string): boolean {
    const prompt = PROMPT.exec(text)?.[0];
    const isEarly = this.line <= this.listener.preamble;
    const kind = prompt ? undefined : messageKindOf(text, this.wasWarning || isEarly);
    if (kind === 'error') throw this.toolError(line.toString(), this.at);
    this.wasWarning = kind === 'warning';
    if (!prompt && !kind) return false;
    this.following = undefined;
    if (prompt) this.at += prompt.length;
    else this.closer = '\n';
    return true;
  }

  private toolError(text: string, at: number): Error {
    const message = say('dumps.toolError', { text: text.slice(0, LOOK_AHEAD).split(/[\r\n]/, 1)[0] ?? '' });
    return this.fault('truncated', message, say('dumps.mendToolError'), this.lines.lineAt(this.bytes, at));
  }

  /** Skips white space, and all empty statements after the first. */
  private skipBlank(limit: number): void {
    const { bytes, delimiter } = this;
    const filler = this.wasEmpty && delimiter.length === 1 ? delimiter[0] : 32;
    let { at } = this;
    while (at < limit && ((bytes[at] as number) <= 32 || bytes[at] === filler)) at++;
    this.at = at;
  }

  private begin(parts: Buffer[] | undefined): void {
    this.start = this.offset + this.at;
    this.startLine = this.line;
    this.parts = parts;
    this.kept = 0;
  }

  private scanCode(limit: number): void {
    const { bytes, stops, delimiter } = this;
    const { syntax } = this.listener;
    let { at } = this;
    while (at < limit && !this.closer) {
      if (this.quote) {
        const end = findQuote(bytes, at, limit, this.quote, this.escapes, syntax.charset.leads);
        if (syntax.backslashes === undefined) this.refuseBackslash(at, end);
        if (end < limit) this.quote = 0;
        at = end < limit ? end + 1 : end;
      }
      while (at < limit && stops[bytes[at] as number] === 0) at++;
      if (at >= limit) break;
      this.quote = closingQuote(bytes[at] as number, syntax);
      if (this.quote) this.escapes = takesEscapes(bytes, at++, syntax);
      else if (startsAt(bytes, at, delimiter)) {
        this.end(at, delimiter.length);
        return;
      } else if (bytes[at] === 10 || bytes[at] === 41) {
        at = bytes[at] === 10 ? this.afterBlankLines(at + 1, limit) : at + 1;
        if (this.endsUnmarked(at)) return;
      } else {
        this.closer = commentAt(bytes, at, syntax) ?? dollarTagAt(bytes, at, syntax) ?? '';
        at += this.closer.length || 1;
      }
    }
    this.at = at;
  }

  /** The start of the first line from here on that holds more than white space and commas. */
  private afterBlankLines(from: number, limit: number): number {
    const { bytes } = this;
    const filler = this.stops[COMMA] ? 32 : COMMA;
    let start = from;
    for (let at = from; at < limit; at++) {
      const byte = bytes[at] as number;
      if (byte === 10) start = at + 1;
      else if (byte > 32 && byte !== filler) break;
    }
    return start;
  }

  /** Ends a statement that lacks its semicolon, as in a script that was run a statement at a time. */
  private endsUnmarked(at: number): boolean {
    if (!statementAt(this.bytes, at) || this.delimiter.toString() !== ';') return false;
    this.keep(at);
    if (this.parts && NESTS.test(Buffer.concat(this.parts, Math.min(this.kept, 400)).toString('latin1'))) return false;
    this.end(at, 0);
    return true;
  }

  private refuseBackslash(from: number, to: number): void {
    for (let at = from; at < to; at++) {
      if (this.bytes[at] !== BACKSLASH) continue;
      const message = say('dumps.unknownEscapes');
      throw this.fault('escapes', message, undefined, this.lines.lineAt(this.bytes, at));
    }
  }

  private skipToCloser(limit: number): void {
    const isCopy = this.closer === END_OF_COPY;
    // A search for a COPY's end slows down at every line feed, so start it just before the first backslash.
    const from = isCopy ? this.bytes.indexOf(BACKSLASH, this.at + 1) - 1 : this.at;
    const next = from < 0 ? -1 : this.bytes.indexOf(this.closer, from, 'latin1');
    const found = next < limit ? next : -1;
    if (isCopy) this.listener.extend(this.offset + (found < 0 ? limit : found + 1));
    this.at = found < 0 ? limit : found + this.closer.length;
    if (found >= 0) this.closer = '';
    if (found >= 0 && this.start >= 0) this.endsUnmarked(this.at);
  }

  private keep(to: number): void {
    if (this.start < 0) return;
    const from = this.start + this.kept - this.offset;
    const length = Math.min(to - from, DUMP_LIMITS.definition - this.kept);
    if (!this.parts) this.listener.extend(this.offset + to);
    else if (length > 0) {
      this.parts.push(this.bytes.subarray(from, from + length));
      this.kept += length;
    }
  }

  private end(at: number, markLength: number): void {
    const { start, parts, delimiter } = this;
    this.at = at + markLength;
    const end = this.offset + this.at;
    this.wasEmpty = this.offset + at === start;
    if (parts) {
      this.keep(at);
      const bytes = Buffer.concat(parts);
      const statement = { bytes, start, end, line: this.startLine, endLine: this.line, delimiter };
      this.following = this.listener.statement(statement);
      if (this.following === 'copy') this.closer = END_OF_COPY;
    } else this.listener.extend(end);
    this.start = -1;
  }
}
