// Cells that hold a JSON object.

import { say } from '../../lang/say.js';
import { parseJson } from '../../model/parse-json.js';
import { type Cell, cellText, Flaw } from './cell.js';

export function looksLikeObject(cell: Cell): cell is string {
  return typeof cell === 'string' && /^\s*\{\s*["}]/.test(cell);
}

export function objectIn(text: string): Record<string, unknown> | undefined {
  try {
    return Object(parseJson(text));
  } catch {
    return undefined;
  }
}

/** The value at a dotted path, as text. Undefined where the cell is empty or lacks the key. */
export function keyInCell(cell: Cell, path: string): Cell {
  const text = cellText(cell).trim();
  let value: unknown = text === '' ? {} : objectIn(text);
  if (!value) return new Flaw('unreadable-value', text, say('values.field.notJson', { text, key: path }));
  for (const key of Object.hasOwn(value, path) ? [path] : path.split('.'))
    value = Object.hasOwn(Object(value), key) ? (value as Record<string, unknown>)[key] : undefined;
  if (value === undefined || value === null) return value;
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
