// The rules of quoting and comments. They work on bytes, as a dump mixes text with raw binary values.
// A "raw" string has one byte per character.
import type { SqlDialect } from '../database.js';
import { type Charset, NO_LEADS } from './charsets.js';

/** How to tokenize one dump or query. */
export interface Syntax {
  dialect: SqlDialect | undefined;
  /** Whether a backslash escapes in an ordinary string. Undefined if unknown. */
  backslashes: boolean | undefined;
  charset: Charset;
}

export const APOSTROPHE = 39;
export const BACKSLASH = 92;
const SHORT_STRING = 24;

export function isWordByte(byte: number): boolean {
  const letter = byte | 32;
  return (letter >= 97 && letter <= 122) || (byte >= 48 && byte <= 57) || byte === 95 || byte === 36 || byte > 127;
}

/** The byte that closes what this one opens, or 0. */
export function closingQuote(byte: number, { dialect }: Syntax): number {
  if (byte === APOSTROPHE || byte === 34 || (byte === 96 && dialect !== 'postgres')) return byte;
  return byte === 91 && dialect === 'sqlite' ? 93 : 0;
}

export function takesEscapes(bytes: Buffer, quoteAt: number, { dialect, backslashes }: Syntax): boolean {
  if (bytes[quoteAt] !== APOSTROPHE) return bytes[quoteAt] === 34 && dialect === 'mysql' && backslashes === true;
  if (backslashes) return true;
  return dialect === 'postgres' && ((bytes[quoteAt - 1] ?? 0) | 32) === 101 && !isWordByte(bytes[quoteAt - 2] ?? 0);
}

/** Jumps to the next quote, or to the backslashes before it. The native search is faster only in long text. */
function leap(bytes: Buffer, from: number, limit: number, quote: number): number {
  const found = bytes.indexOf(quote, from);
  let at = found < 0 || found >= limit ? limit - 1 : found;
  while (at > from && bytes[at - 1] === BACKSLASH) at--;
  return at;
}

/** The position of the closing quote. A result at or past `limit` is where to resume the search. */
export function findQuote(
  bytes: Buffer,
  from: number,
  limit: number,
  quote: number,
  escapes: boolean,
  leads: Uint8Array,
): number {
  let at = from;
  let leapAt = leads === NO_LEADS ? from + SHORT_STRING : limit;
  for (; at < limit; at++) {
    if (at >= leapAt) {
      at = leap(bytes, at, limit, quote);
      leapAt = at + SHORT_STRING;
    }
    const byte = bytes[at] as number;
    if (byte === quote) {
      if (bytes[at + 1] !== quote) return at;
      at++;
    } else if (byte === BACKSLASH) {
      if (escapes) at++;
    } else if (byte > 128 && leads[byte] === 1 && (bytes[at + 1] ?? 0) >= 64) at++;
  }
  return at;
}

const STATEMENT =
  /^(?:(?:INSERT|REPLACE)\s+(?:\w+\s+){0,2}INTO\b|INSERT\s+\S+\s*(?:\([^()]*\)\s*)?VALUES?\b|CREATE\s|(?:DROP|ALTER|TRUNCATE|LOCK|UNLOCK)\s+TABLES?\b|DELETE\s+FROM\b|UPDATE\s+\S+\s+SET\b|LOAD\s+DATA\b|SET\s+NAMES\s+['\w]|(?:(?:USE|TRUNCATE)\s+[^\s,]+|COMMIT|ROLLBACK)\s*;)/i;

/** Whether a statement that affects tables starts here. If so, the previous one lacks its semicolon. */
export function statementAt(bytes: Buffer, at: number): boolean {
  let first = at;
  while (bytes[first] === 32 || bytes[first] === 9) first++;
  return (bytes[first] ?? 0) >= 65 && STATEMENT.test(bytes.toString('latin1', first, first + 200));
}

const CONDITIONAL = /\/\*M?!(?!999999)\d*/y;
const DOLLAR_TAG = /\$(?:[A-Za-z_\x80-\xff][\w\x80-\xff]{0,62})?\$/y;

/** The length of a conditional comment's start, such as `/*!40101`, or 0. MySQL runs the text after it. */
export function conditionalAt(bytes: Buffer, at: number, { dialect }: Syntax): number {
  if (dialect !== 'mysql' || bytes[at] !== 47 || bytes[at + 1] !== 42) return 0;
  CONDITIONAL.lastIndex = 0;
  return CONDITIONAL.exec(bytes.toString('latin1', at, at + 12))?.[0].length ?? 0;
}

/** What ends the comment that starts here, if one does. */
export function commentAt(bytes: Buffer, at: number, syntax: Syntax): '\n' | '*/' | undefined {
  const isMysql = syntax.dialect === 'mysql';
  if (bytes[at] === 45) return bytes[at + 1] === 45 && !(isMysql && isWordByte(bytes[at + 2] ?? 0)) ? '\n' : undefined;
  if (bytes[at] === 35) return isMysql || !syntax.dialect ? '\n' : undefined;
  return bytes[at] === 47 && bytes[at + 1] === 42 && !conditionalAt(bytes, at, syntax) ? '*/' : undefined;
}

/** The `$tag$` that opens a string here, if one does. */
export function dollarTagAt(bytes: Buffer, at: number, { dialect }: Syntax): string | undefined {
  if (bytes[at] !== 36 || dialect === 'mysql' || dialect === 'sqlite' || isWordByte(bytes[at - 1] ?? 0))
    return undefined;
  DOLLAR_TAG.lastIndex = 0;
  return DOLLAR_TAG.exec(bytes.toString('latin1', at, at + 66))?.[0];
}
