import type { Field } from './records.js';

export type Value = string | number;
export type Values = Partial<Record<Field, Value>>;

export function fieldsOf<V extends Values>(values: V): (keyof V & Field)[] {
  return Object.keys(values) as (keyof V & Field)[];
}

export function areIdentical<V extends Values>(a: V, b: V): boolean {
  for (const field in a) if (a[field] !== b[field]) return false;
  for (const field in b) if (a[field] !== b[field]) return false;
  return true;
}

export function pick<V extends Values>(values: V, fields: readonly Field[]): V {
  const picked: Values = {};
  for (const field of fields) if (values[field] !== undefined) picked[field] = values[field];
  return picked as V;
}

export function omit<V extends Values>(values: V, fields: readonly Field[]): V {
  const kept: Values = {};
  for (const field of fieldsOf(values)) if (!fields.includes(field)) kept[field] = values[field];
  return kept as V;
}

/** The value that means "not set", for the fields that have one. */
export const BLANKS: Readonly<Values> = {
  user_name: '',
  user_avatar: '',
  user_custom: '',
  introduction: '',
  announcement: '',
  group_avatar: '',
  group_custom: '',
  group_server_custom: '',
  mute_all: 'none',
  support_topic: 'off',
  name_card: '',
  muted_until: 0,
  notify: 'all',
  member_custom: '',
  remark: '',
  friend_group: '',
};

export function isCustomField(field: Field): boolean {
  return field.endsWith('_custom');
}

/** Keyed custom data is held as the text of a JSON object of strings, with sorted keys. */
export function parseKeyed(text: Value | undefined): Map<string, string> {
  return new Map(text ? Object.entries(JSON.parse(String(text)) as Record<string, string>) : []);
}

export function formatKeyed(entries: Iterable<[string, string]>): string {
  const sorted = [...entries].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.length === 0 ? '' : JSON.stringify(Object.fromEntries(sorted));
}

export function nowSeconds(): number {
  return Math.floor(Date.now() / 1000);
}

export function* chunks<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let chunk: T[] = [];
  for (const item of items) {
    chunk.push(item);
    if (chunk.length >= size) {
      yield chunk;
      chunk = [];
    }
  }
  if (chunk.length > 0) yield chunk;
}

/** Lower-cases ASCII letters only, as the servers do. */
export function foldCase(id: string): string {
  return id === id.toLowerCase() ? id : id.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

/** Copies a string. A slice keeps its whole parent string in memory, and a copy does not. */
export function detached(text: string): string {
  return Buffer.from(text, 'utf16le').toString('utf16le');
}

/** FNV-1a that ignores leading zeros and the case of ASCII letters. It may be negative. */
export function hashOf(id: string): number {
  let hash = 0x811c9dc5;
  let at = 0;
  while (id.charCodeAt(at) === 0x30) at++;
  for (; at < id.length; at++) hash = Math.imul(hash ^ (id.charCodeAt(at) | 0x20), 0x01000193);
  return hash ^ (hash >>> 15);
}
