import { randomUUID } from 'node:crypto';
import type { Body } from '../types.js';

// Random, so that no text from a client can be mistaken for a number.
const MARK = randomUUID();
const MARKED = new RegExp(`"${MARK}(\\d+)"`, 'g');

/** A placeholder for a JSON number with more digits than a double holds. */
export function bareNumber(digits: string | bigint): string {
  return `${MARK}${digits}`;
}

export function encode(body: Body): string {
  return JSON.stringify(body).replace(MARKED, '$1');
}

/** A plain copy, with long numbers as text. */
export function plain(body: Body): Body {
  return JSON.parse(JSON.stringify(body).replace(MARKED, '"$1"'));
}

export function parseObject(text: string): Body | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Body) : undefined;
  } catch {
    return undefined;
  }
}

/** Copies a body, passing every value that sits under one of `fields`, alone or in a list, through `convert`. */
export function mapFields(body: Body, fields: ReadonlySet<string>, convert: (value: unknown) => unknown): Body {
  const visit = (value: unknown, field: string): unknown => {
    if (Array.isArray(value)) return value.map((item) => visit(item, field));
    if (typeof value === 'object' && value !== null) return mapFields(value as Body, fields, convert);
    return fields.has(field) && value !== undefined ? convert(value) : value;
  };
  return Object.fromEntries(Object.entries(body).map(([field, value]) => [field, visit(value, field)]));
}
