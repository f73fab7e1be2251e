// Reads the values of an INSERT that are not a plain number or string.
import { realText } from '../cells.js';
import { DUMP_LIMITS } from '../limits.js';
import { rawOf } from '../sql/escapes.js';
import type { SqlTokens } from '../sql/tokens.js';

export interface SqlLiteral {
  /** `text` is in the dump's encoding. `plain` needs no conversion. */
  kind: 'text' | 'bytes' | 'plain' | 'null' | 'default';
  raw: string;
}

const NUMBER = /^(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;
const UNISTR_ESCAPE = /\\(?:u([\da-fA-F]{4})|\\)/g;

function hex(digits: string): SqlLiteral | undefined {
  if (!/^[\da-f]*$/i.test(digits)) return undefined;
  return { kind: 'bytes', raw: Buffer.from(digits.length % 2 ? `0${digits}` : digits, 'hex').toString('latin1') };
}

function bits(digits: string, tokens: SqlTokens): SqlLiteral | undefined {
  if (tokens.syntax.dialect === 'postgres') return { kind: 'plain', raw: digits };
  return /^[01]{0,64}$/.test(digits) ? { kind: 'plain', raw: BigInt(`0b0${digits}`).toString() } : undefined;
}

function number(text: string, tokens: SqlTokens): SqlLiteral {
  return { kind: 'plain', raw: tokens.syntax.dialect === 'sqlite' && /[.e]/i.test(text) ? realText(text) : text };
}

/** The functions with which sqlite3 writes line breaks and other control characters. */
function call(name: string, [first, second, third, ...more]: SqlLiteral[]): SqlLiteral | undefined {
  if (!first || more.length > 0) return undefined;
  if (name === 'REPLACE' && first.kind === 'text' && second?.raw && third && third.raw.length <= second.raw.length) {
    return { kind: 'text', raw: first.raw.split(second.raw).join(third.raw) };
  }
  if (second) return undefined;
  if ((name === 'CHAR' || name === 'CHR') && /^\d\d?$/.test(first.raw)) {
    return { kind: 'text', raw: String.fromCharCode(Number(first.raw)) };
  }
  if (name !== 'UNISTR') return undefined;
  const decode = (_: string, code?: string): string =>
    code ? rawOf(String.fromCharCode(Number.parseInt(code, 16))) : '\\';
  return { kind: 'text', raw: first.raw.replace(UNISTR_ESCAPE, decode) };
}

function readTerm(tokens: SqlTokens, depth: number): SqlLiteral | undefined {
  const { kind, key, raw } = tokens.next();
  if (kind === 'string') return { kind: 'text', raw };
  if (key === '-' || key === '+') {
    const digits = tokens.next().raw;
    return NUMBER.test(digits) ? number(key === '-' ? key + digits : digits, tokens) : undefined;
  }
  if (kind !== 'word' || depth > DUMP_LIMITS.nesting) return undefined;
  if (raw.startsWith('0x')) return hex(raw.slice(2));
  if (raw.startsWith('0b')) return bits(raw.slice(2), tokens);
  if (raw.length <= 400 && NUMBER.test(raw)) return number(raw, tokens);
  if (key === 'NULL' || key === 'DEFAULT') return { kind: key === 'NULL' ? 'null' : 'default', raw: '' };
  if (key === 'TRUE' || key === 'FALSE') {
    const digit = key === 'TRUE' ? '1' : '0';
    return { kind: 'plain', raw: tokens.syntax.dialect === 'postgres' ? key.toLowerCase() : digit };
  }
  if (/^_(?:BINARY|UTF8(?:MB[34])?)$/.test(key)) {
    const value = readTerm(tokens, depth + 1);
    return value && key === '_BINARY' && value.kind === 'text' ? { kind: 'bytes', raw: value.raw } : value;
  }
  if (tokens.peek().kind === 'string') {
    const text = tokens.next().raw;
    if (key === 'X') return hex(text);
    if (key === 'B') return bits(text, tokens);
    return ['E', 'N', 'DATE', 'TIMESTAMP'].includes(key) ? { kind: 'text', raw: text } : undefined;
  }
  if (!tokens.take('(')) return undefined;
  const values: SqlLiteral[] = [];
  do {
    const value = readLiteral(tokens, depth + 1);
    if (!value || value.kind === 'null') return undefined;
    values.push(value);
  } while (values.length < 4 && tokens.take(','));
  return tokens.take(')') ? call(key, values) : undefined;
}

/** Returns undefined for an expression that only a database can evaluate, such as NOW(). */
export function readLiteral(tokens: SqlTokens, depth = 0): SqlLiteral | undefined {
  const value = readTerm(tokens, depth);
  if (tokens.take(':') && tokens.take(':')) {
    while (tokens.peek().kind === 'word' || tokens.peek().kind === 'name' || tokens.peek().key === '.') tokens.next();
  }
  return value;
}
