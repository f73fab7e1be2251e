import { LIMITS } from '../limits.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
/** 60 is a multiple of every pattern length from 1 to 6 lines. */
const PATTERN_LINES = 60;

export type LineEnding = '\n' | '\r\n' | '\r';

export interface BlankLines {
  /** The start of the next line. */
  end: number;
  count: number;
}

/** A fast check, so that most rows do not need `blankLinesAt`. */
export function mayBeBlank(text: string, start: number, delimiter: string): boolean {
  const code = text.charCodeAt(start);
  return code <= SPACE || code === delimiter.charCodeAt(0);
}

/**
 * Finds the complete lines from `start` on that have only spaces, tabs and delimiters. Making a row of each would take
 * 100 times as long. If `ending` is given, other line breaks count as text, but CRLF is accepted for LF.
 */
export function blankLinesAt(text: string, start: number, delimiter: string, ending?: LineEnding): BlankLines {
  const filler = delimiter.charCodeAt(0);
  const endsAtLf = ending === undefined || ending === '\n';
  const endsAtCr = ending === undefined || ending === '\r';
  const endsAtBoth = ending !== '\r';
  // Stop before the last character, because it may be half of a CRLF.
  const limit = text.length - 1;
  let end = start;
  let count = 0;
  for (let at = start; at < limit; at++) {
    const code = text.charCodeAt(at);
    if (code === LF) {
      if (!endsAtLf) break;
    } else if (code === CR) {
      if (endsAtBoth && text.charCodeAt(at + 1) === LF) at++;
      else if (!endsAtCr) break;
    } else if (code === SPACE || code === TAB || code === filler) continue;
    else break;
    // Leave a line that may be over a limit to the row checks.
    if (at - end >= LIMITS.columns) break;
    end = at + 1;
    // Many blank lines usually repeat one pattern to the end of the text. One comparison detects that.
    if (++count === PATTERN_LINES && end <= limit && text.slice(end) === text.slice(start, start - end)) {
      const times = Math.floor((limit - start) / (end - start));
      [end, count] = [start + times * (end - start), times * count];
      at = end - 1;
    }
  }
  return { end, count };
}
