import { LIMITS } from '../limits.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
/** So many lines hold a whole number of any pattern of up to six. */
const PATTERN_LINES = 60;

export type LineEnding = '\n' | '\r\n' | '\r';

export interface BlankLines {
  /** Where the line after them starts. */
  end: number;
  count: number;
}

/** A quick look that spares most rows `blankLinesAt`. */
export function mayBeBlank(text: string, start: number, delimiter: string): boolean {
  const code = text.charCodeAt(start);
  return code <= SPACE || code === delimiter.charCodeAt(0);
}

/**
 * The whole lines from `start` on that hold only spaces, tabs and delimiters. Making a row of each would take a hundred
 * times as long. With an `ending`, other line breaks are text, except that CRLF may stand for LF.
 */
export function blankLinesAt(text: string, start: number, delimiter: string, ending?: LineEnding): BlankLines {
  const filler = delimiter.charCodeAt(0);
  const endsAtLf = ending === undefined || ending === '\n';
  const endsAtCr = ending === undefined || ending === '\r';
  const endsAtBoth = ending !== '\r';
  // The last character is left, as it may be half of a CRLF.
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
    // A line that may be over a limit is left to be judged as a row.
    if (at - end >= LIMITS.columns) break;
    end = at + 1;
    // A long run mostly repeats itself to the end of the text, which one comparison shows.
    if (++count === PATTERN_LINES && end <= limit && text.slice(end) === text.slice(start, start - end)) {
      const times = Math.floor((limit - start) / (end - start));
      [end, count] = [start + times * (end - start), times * count];
      at = end - 1;
    }
  }
  return { end, count };
}
