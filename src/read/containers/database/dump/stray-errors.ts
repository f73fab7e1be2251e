// mysqldump writes the dump in blocks and its errors at once, so under `2>&1` an error may land within any line.

import { isToolError } from './tool-messages.js';

const NEEDLE = Buffer.from('dump: ');
const PROGRAM = /(?:mysql|mariadb-)$/;
const LONGEST_NAME = 'mariadb-dump: '.length;
const LONGEST_ERROR = 16 * 1024;
/** The tool writes no line break within a value, so a row that only quotes an error ends in a comma or semicolon. */
const FAILURE = /^(?!.*[,;]\s*$).*(?:error|n't)/is;

export class StrayErrors {
  /** The end of the chunks so far, from where an error may have started. */
  private rest: Buffer = Buffer.alloc(0);

  /** The first error whose line ends in this chunk, and where in the chunk it ends. */
  find(chunk: Buffer): { text: string; end: number } | undefined {
    const bytes = Buffer.concat([this.rest, chunk]);
    let keepFrom = Math.max(0, bytes.length - LONGEST_NAME);
    for (let at = bytes.indexOf(NEEDLE); at >= 0; at = bytes.indexOf(NEEDLE, at + 1)) {
      const name = PROGRAM.exec(bytes.toString('latin1', Math.max(0, at - LONGEST_NAME), at))?.[0];
      if (!name) continue;
      const start = at - name.length;
      const length = bytes.subarray(start, start + LONGEST_ERROR).indexOf(10);
      if (length < 0) {
        if (bytes.length - start < LONGEST_ERROR) keepFrom = Math.min(keepFrom, start);
        continue;
      }
      const text = bytes.toString('utf8', start, start + length);
      if (isToolError(text) && FAILURE.test(text)) return { text, end: start + length - this.rest.length };
      at = start + length;
    }
    this.rest = bytes.subarray(keepFrom);
    return undefined;
  }
}
