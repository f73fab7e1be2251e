import { parseJson } from '../../model/parse-json.js';
import { quote } from '../../model/values.js';
import { Flaw } from './cell.js';

const SEPARATOR = /[,;|，；、\r\n\t]/;
const BRACKETED = /^(?:\[(.*)\]|\{(.*)\})$/s;

export function isListText(text: string): boolean {
  return SEPARATOR.test(text) || text.startsWith('[');
}

function jsonList(text: string): unknown[] | undefined {
  try {
    const value = parseJson(text);
    return Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** Splits a cell that lists ids: a JSON, Python or PostgreSQL array, or ids with punctuation between them. */
export function splitList(cell: string, bySpaces: boolean): string[] | Flaw {
  const text = cell.trim();
  const json = text.startsWith('[') ? jsonList(text) : undefined;
  if (json?.every((item) => typeof item === 'string' || typeof item === 'number')) return json.map(String);
  const bracketed = BRACKETED.exec(text);
  const inner = bracketed?.[1] ?? bracketed?.[2] ?? text;
  if (/^[[{]/.test(inner) || json) {
    return new Flaw(
      'unreadable-value',
      cell,
      `${quote(text)} is not a whole list of plain ids`,
      'List the ids alone, as in a;b;c.',
    );
  }
  return inner
    .split(bySpaces && !SEPARATOR.test(inner) ? /\s+/ : SEPARATOR)
    .map((item) => item.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter((item) => item !== '');
}
