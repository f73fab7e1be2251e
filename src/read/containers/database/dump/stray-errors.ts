// Finds errors of mysqldump inside the dump. It buffers rows but not errors, so `2>&1` may put one inside any line.

import { isToolError } from '../tool-messages.js';

/** Searching for the two long names is faster than searching for their short common ending. */
const NAMES = ['mysqldump: ', 'mariadb-dump: '].map((name) => Buffer.from(name));
const LONGEST_NAME = Math.max(...NAMES.map(({ length }) => length));
const LONGEST_ERROR = 16 * 1024;
/** The tool writes no line break within a value, so a row that only quotes an error ends in a comma or semicolon. */
const FAILURE = /^(?!.*[,;]\s*$).*(?:error|n't)/is;

export class StrayErrors {
  /** An unfinished line, from the tool's name on. */
  private pending: Buffer | undefined;

  /** An error whose line ends in the last `fresh` bytes of the window, and where in the window it ends. */
  find(window: Buffer, fresh: number): { text: string; end: number } | undefined {
    const bytes = this.pending
      ? Buffer.concat([this.pending, window.subarray(window.length - fresh)])
      : window.subarray(Math.max(0, window.length - fresh - LONGEST_NAME));
    let keepFrom = bytes.length;
    for (const name of NAMES) {
      for (let at = bytes.indexOf(name); at >= 0; at = bytes.indexOf(name, at + 1)) {
        const length = bytes.subarray(at, at + LONGEST_ERROR).indexOf(10);
        if (length < 0 && bytes.length - at < LONGEST_ERROR) keepFrom = Math.min(keepFrom, at);
        if (length < 0) continue;
        const text = bytes.toString('utf8', at, at + length);
        at += length;
        if (isToolError(text) && FAILURE.test(text)) return { text, end: window.length - (bytes.length - at) };
      }
    }
    this.pending = keepFrom < bytes.length ? bytes.subarray(keepFrom) : undefined;
    return undefined;
  }
}
