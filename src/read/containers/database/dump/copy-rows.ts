// Reads the rows of PostgreSQL's COPY: one row per line, with tabs between the values.
import type { DatabaseRow } from '../database.js';
import { undoEscapes } from '../sql/escapes.js';
import { BACKSLASH } from '../sql/syntax.js';
import type { RowRun } from './catalog.js';
import type { RowParser, Slots } from './slots.js';

export class CopyRows implements RowParser {
  line: number;

  constructor(
    private readonly slots: Slots,
    private readonly run: RowRun,
  ) {
    this.line = run.line;
  }

  parse(bytes: Buffer, _isLast: boolean, rows: DatabaseRow[], lines: number[]): number {
    const raw = bytes.toString('latin1');
    let start = 0;
    for (let end = raw.indexOf('\n'); end >= 0; end = raw.indexOf('\n', start)) {
      // The first line is the rest of the COPY statement's line.
      if (this.line > this.run.line) {
        rows.push(this.readRow(bytes, raw, start, end > start && bytes[end - 1] === 13 ? end - 1 : end));
        lines.push(this.line);
      }
      this.line++;
      start = end + 1;
    }
    return start;
  }

  private readRow(bytes: Buffer, raw: string, from: number, to: number): DatabaseRow {
    const { slots, line } = this;
    const row = slots.blank.slice();
    let count = 0;
    for (let at = from; at <= to; at++) {
      const start = at;
      let seen = 0;
      let hasEscapes = false;
      for (; at < to; at++) {
        const byte = bytes[at] as number;
        if (byte === 9) break;
        if (byte === BACKSLASH) hasEscapes = true;
        seen |= byte;
      }
      const slot = slots.list[count++];
      if (!slot) continue;
      if (!hasEscapes) {
        const text = seen < 128 ? raw.slice(start, at) : slots.decode(slot, bytes, start, at, line);
        row[slot.index] = slot.finish ? slot.finish(text) : text;
      } else if (at - start === 2 && bytes[start + 1] === 78) row[slot.index] = null;
      else {
        const text = undoEscapes(raw.slice(start, at), -1, true, this.run.syntax);
        row[slot.index] = slots.cell(slot, { kind: 'text', raw: text }, line);
      }
    }
    if (count !== slots.list.length) throw slots.wrongWidth(count, line);
    return row;
  }
}
