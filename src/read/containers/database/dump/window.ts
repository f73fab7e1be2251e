// Helpers for a window of bytes that moves through a dump.

import { countLineFeeds } from '../../bytes/line-feeds.js';

/** Over more bytes than this, the line feeds are counted at once and not searched for one by one. */
const FAR = 256;

export function startsAt(bytes: Buffer, at: number, prefix: Buffer): boolean {
  if (at + prefix.length > bytes.length) return false;
  for (let index = 0; index < prefix.length; index++) if (bytes[at + index] !== prefix[index]) return false;
  return true;
}

/** Counts lines up to positions that only move forward. */
export class LineCounter {
  /** The first line feed not yet counted, or the window's length if it has none. */
  private next = -1;
  private from = 0;

  constructor(private line: number) {}

  lineAt(bytes: Buffer, at: number): number {
    const end = Math.min(at, bytes.length);
    while (true) {
      if (this.next < 0) {
        const found = bytes.indexOf(10, this.from);
        this.next = found < 0 ? bytes.length : found;
      }
      if (this.next >= end) return this.line;
      const isFar = end - this.next > FAR;
      this.line += isFar ? countLineFeeds(bytes.subarray(this.next, end)) : 1;
      this.from = isFar ? end : this.next + 1;
      this.next = -1;
    }
  }

  /** The window is about to lose its first `count` bytes, and to grow. */
  drop(bytes: Buffer, count: number): void {
    this.lineAt(bytes, count);
    this.from = this.next - count;
    this.next = -1;
  }
}
