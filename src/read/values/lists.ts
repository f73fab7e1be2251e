import { say } from '../../lang/say.js';
import { parseJson } from '../../model/parse-json.js';
import { Flaw } from './cell.js';

/** WeChat's database parts ids with a control character, which shells print as `^G`. */
const SEPARATOR = /[,;|，；、｜\p{Cc}]|\^[A-G]/u;
/** Ids of one form, with the same odd mark between them. */
const ODDLY_JOINED =
  /^[\p{L}\p{N}_.@-]+(?:([/#+&^~$*]+|::)[\p{L}\p{N}_.@-]+(?:\1[\p{L}\p{N}_.@-]+)*|(?::[\p{L}\p{N}_.@-]+){2,})$/u;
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
    return new Flaw('unreadable-value', cell, say('values.list.notPlain', { text }), say('values.list.idsAlone'));
  }
  // `users/7`, `a+b@c.d` and `name#1234` are single ids.
  const isOneId = /^(?:users?|people)\/[^/]+$|^[^@/]+@[^@]+$|^@[^@]+$|^\D[^#]*#\d{4}$/.test(inner);
  if (bySpaces && !isOneId && !SEPARATOR.test(inner) && ODDLY_JOINED.test(inner.slice(0, 500).replace(/\W+$/, ''))) {
    return new Flaw('unreadable-id', cell, say('values.list.oddlyJoined', { text }), say('values.list.separate'));
  }
  return inner
    .split(bySpaces && !SEPARATOR.test(inner) ? /\s+/ : SEPARATOR)
    .map((item) => item.trim().replace(/^(["'])(.*)\1$/, '$2'))
    .filter((item) => item !== '');
}
