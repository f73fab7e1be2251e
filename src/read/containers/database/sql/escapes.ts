// Undoes escapes, from raw string to raw string.
import type { Syntax } from './syntax.js';

const MYSQL: Record<string, string> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a', '%': '\\%', _: '\\_' };
const POSTGRES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };
const POSTGRES_CODE = /^(?:[0-7]{1,3}|x[\da-f]{1,2}|u(?:d[89ab][\da-f]{2}\\u)?[\da-f]{4}|U00(?:0[\da-f]|10)[\da-f]{4})/;

export function rawOf(text: string): string {
  return Buffer.from(text).toString('latin1');
}

function postgresCode(code: string): string {
  if (code[0] === 'x') return String.fromCharCode(Number.parseInt(code.slice(1), 16));
  if (code[0] !== 'u' && code[0] !== 'U') return String.fromCharCode(Number.parseInt(code, 8) & 255);
  return rawOf(String.fromCodePoint(...code.split('\\').map((part) => Number.parseInt(part.slice(1), 16))));
}

/** `quote` is the byte that is doubled inside the text, or -1. */
export function undoEscapes(raw: string, quote: number, escapes: boolean, { dialect, charset }: Syntax): string {
  let result = '';
  let from = 0;
  for (let at = 0; at < raw.length; at++) {
    const byte = raw.charCodeAt(at);
    if (byte === quote) {
      result += raw.slice(from, ++at);
      from = at + 1;
    } else if (byte === 92 && escapes) {
      result += raw.slice(from, at);
      const next = raw.charAt(++at);
      let code: string | undefined;
      if (dialect === 'postgres' && /[0-7xuU]/.test(next)) {
        code = POSTGRES_CODE.exec(next + raw.slice(at + 1, at + 11).toLowerCase())?.[0];
      }
      result += code ? postgresCode(code) : ((dialect === 'postgres' ? POSTGRES : MYSQL)[next] ?? next);
      at += code ? code.length - 1 : 0;
      from = at + 1;
    } else if (charset.leads[byte] === 1 && raw.charCodeAt(at + 1) >= 64) at++;
  }
  return result + raw.slice(from);
}
