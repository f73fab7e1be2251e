import { parse } from 'postgres-array';
import { say } from '../../lang/say.js';
import { parseJson } from '../../model/parse-json.js';
import { Flaw } from './cell.js';
import { readId } from './ids.js';

/** WeChat's database separates ids with a control character, which shells print as `^G`. */
const SEPARATOR = /[,;|，；、｜\p{Cc}]|\^[A-G]/u;
/** Ids joined by one unusual separator. */
const ODDLY_JOINED =
  /^[\p{L}\p{N}_.@-]+(?:([/#+&^~$*]+|::)[\p{L}\p{N}_.@-]+(?:\1[\p{L}\p{N}_.@-]+)*|(?::[\p{L}\p{N}_.@-]+){2,})$/u;
const BRACKETED = /^(?:\[(.*)\]|\{(.*)\})$/s;
/** The bounds of a PostgreSQL array that does not start at 1. */
const BOUNDS = /^\[-?\d+:-?\d+\]=/;
const QUOTED_ITEM = /"[^"\\]*(?:\\.[^"\\]*)*"/gs;
const END = `(?:${SEPARATOR.source}|$)`;
/** A list item as Python or a person writes it: quoted (and may contain punctuation), or up to the next separator. */
const ITEM = new RegExp(
  String.raw`\s*(?:(["'])((?:\\.|(?!\1)[^\\]){0,2000})\1(?:\s*${END}|\s+(?=["']))|(.*?)${END})`,
  'gsu',
);
const NO_ITEM = /^(?:NULL|null|None|nil|nan)$/;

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

/** The items of a flat array as PostgreSQL prints it: with quotes around any item that has a space or a backslash. */
export function postgresArray(text: string): string[] | undefined {
  const array = text.replace(BOUNDS, '');
  if (!array.startsWith('{')) return undefined;
  const bare = array.replace(QUOTED_ITEM, '"');
  if (!/^\{[^ \t\n\r{}\\]*\}$/.test(bare) || /[{,]'|[^{,]"|"[^,}]/.test(bare)) return undefined;
  return parse(array, String).filter(Boolean);
}

function itemsOf(list: string, isBracketed: boolean): string[] {
  const items = /["']/.test(list)
    ? [...list.matchAll(ITEM)].map(([, quote, quoted = '', plain = '']) =>
        quote ? quoted.replace(/\\(["'\\])/g, '$1') : isBracketed && NO_ITEM.test(plain.trim()) ? '' : plain,
      )
    : list.split(SEPARATOR).filter((item) => !(isBracketed && NO_ITEM.test(item.trim())));
  return items.flatMap((item) => item.trim() || []);
}

/** Splits a cell that lists ids: a JSON, Python or PostgreSQL array, or ids with punctuation between them. */
export function splitList(cell: string, bySpaces: boolean): string[] | Flaw {
  const text = cell.trim();
  const json = text.startsWith('[') ? jsonList(text) : undefined;
  const ids = json?.filter((item) => item !== null);
  if (ids?.every((item) => typeof item === 'string' || typeof item === 'number')) return ids.map(String);
  // `{1;2}` would be an array of one item, but is more likely a list that someone has typed.
  const array = postgresArray(text);
  if (array && (/[,"]/.test(text) || typeof readId(array[0] ?? '') === 'string')) return array;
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
  if (!bySpaces || SEPARATOR.test(inner)) return itemsOf(inner, bracketed !== null);
  // NumPy prints a list with spaces alone.
  return (inner.match(/"[^"]*"(?!\S)|'[^']*'(?!\S)|\S+/g) ?? []).flatMap((item) => itemsOf(item, bracketed !== null));
}
