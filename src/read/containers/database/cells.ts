// Formats values that are not text as cells. Every source uses these functions, so that all give the same rows.
import { isListText } from '../../values/lists.js';
import type { Zone } from '../../values/zone.js';
import { markedBytes } from './binary.js';

/** Converts a database's text for a value to the final cell. */
export type CellFormatter = (text: string) => string;

export function bitsText(bytes: Buffer): string {
  return bytes.length <= 1 ? String(bytes[0] ?? 0) : BigInt(`0x${bytes.toString('hex')}`).toString();
}

/** Formats a float. One too large to be exact keeps its exponent, so that it is not mistaken for an id. */
export function realText(text: string): string {
  const value = Number(text);
  if (!Number.isFinite(value)) return text;
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

export function offsetText(seconds: number): string {
  const clock = new Date(Math.abs(seconds) * 1000).toISOString().slice(11, 16);
  return `${seconds < 0 ? '-' : '+'}${clock}`;
}

/** Appends the UTC offset to a time, except to MySQL's zero date. */
export function withOffset(seconds: number): CellFormatter {
  const suffix = seconds === 0 ? 'Z' : offsetText(seconds);
  return (text) => (text.length < 19 || text.startsWith('0000') ? text : text + suffix);
}

const BOOLEANS = new Map(Object.entries({ t: 'true', f: 'false' }));

function byteaText(text: string): string {
  if (text.startsWith('\\x')) return markedBytes(Buffer.from(text.slice(2), 'hex'));
  const raw = Buffer.from(text)
    .toString('latin1')
    .replace(/\\([0-3][0-7]{2}|\\)/g, (_, code: string) =>
      code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 8)),
    );
  return markedBytes(Buffer.from(raw, 'latin1'));
}

function withoutPadding(text: string): string {
  let end = text.length;
  while (text.charCodeAt(end - 1) === 32) end--;
  return text.slice(0, end);
}

/** Quotes the item of a one-item array. Otherwise `{a;b}` would be mistaken for a typed list of two items. */
function withOnlyItemQuoted(text: string): string {
  return /^\{[^",{}]*\}$/.test(text) && isListText(text) ? `{"${text.slice(1, -1)}"}` : text;
}

export function postgresFormatter(type: string): CellFormatter | undefined {
  if (type.endsWith('[]')) return withOnlyItemQuoted;
  if (/^bool(?:ean)?$/.test(type)) return (text) => BOOLEANS.get(text) ?? text;
  if (/^(?:bpchar|char|character)(?:\(\d+\))?$/.test(type)) return withoutPadding;
  return type === 'bytea' ? byteaText : undefined;
}

/** Whether an SQLite default is the current time in UTC. */
export function isUtcDefault(expression: string): boolean {
  return (
    /^[(\s]*(?:current_timestamp|(?:datetime|strftime)\s*\()/i.test(expression) &&
    !/localtime|hour|%s/.test(expression.toLowerCase().replaceAll(':%s', ''))
  );
}

/** Appends the offset that the zone had at that local time. */
export function withZone(zone: Zone): CellFormatter {
  return (text) => {
    const local = Date.parse(`${text.slice(0, 19).replace(' ', 'T')}Z`) / 1000;
    return local > 0 ? withOffset(local - zone.toUnix(local))(text) : text;
  };
}
