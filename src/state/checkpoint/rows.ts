import { verbatim } from '../../lang/say.js';
import type { KnownContact, KnownGroup, KnownMember, KnownUser } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { Sql } from '../database.js';

// The rows of `users`, `open_members` and `contacts` are passed to and from SQLite as one JSON text, because each call
// into libsql costs far more than a row.

/** How many rows or keys one statement handles. */
export const PAGE = 1000;

type Item = KnownUser | KnownMember | KnownContact;
type Head =
  string | [key: string, id: string, status: string, ours: number, reason: string | null, notes: object | null];

/** An aggregate for `fromRows`. The usual row (done, `ours`, and id equal to key) is only its key and values. */
export const ROWS_OUT = `'[' || group_concat(
  CASE WHEN status = 'done' AND ours AND id = key AND notes IS NULL THEN json_quote(key) || ',' || vals
  ELSE json_array(key, id, status, ours, reason, json(notes)) || ',' || vals END) || ']'`;

/** The columns to insert, from the parameter that `toRows` gives. */
export const ROWS_IN =
  'value ->> 0, value ->> 1, value -> 2, value ->> 3, value ->> 4, value ->> 5, value ->> 6 FROM json_each(?)';

/** The fields that few records have. They share the `notes` column. */
export function notesOf(item: Item): object | undefined {
  const all = item as Partial<
    Omit<KnownUser, 'status'> & Omit<KnownMember, 'status' | 'values' | 'sent'> & Pick<KnownContact, 'madeAt'>
  >;
  const { sent, unsent, confirmed, overrides, leftSource, corrected, spelling, foundAsAdmin, deleted, madeAt } = all;
  const hasAny =
    sent || unsent || confirmed || overrides || leftSource || corrected || spelling || foundAsAdmin || madeAt;
  return hasAny
    ? { sent, unsent, confirmed, overrides, leftSource, corrected, spelling, foundAsAdmin, deleted, madeAt }
    : undefined;
}

export function toRows(items: Item[]): string {
  return JSON.stringify(
    items.map((item) => [item.key, item.id, item.values, item.status, +item.ours, item.reason, notesOf(item)]),
  );
}

/** Parses a stored reason. Format 1 has an English sentence instead of a message code. */
export function storedReason(text: string): Message {
  return text.startsWith('{"says":') ? JSON.parse(text) : verbatim(text);
}

/** The same for a message inside a JSON body. */
export function storedMessage(stored: Message | string): Message {
  return typeof stored === 'string' ? verbatim(stored) : stored;
}

export function parseGroup(sql: Sql, body: string): KnownGroup {
  const group = sql.parse<KnownGroup>(body);
  if (group.reason) group.reason = storedMessage(group.reason);
  return group;
}

export function fromRows<T extends Item>(sql: Sql, text: string | null | undefined): Map<string, T> {
  const items = new Map<string, T>();
  const packed = sql.parse<unknown[]>(text ?? '[]');
  for (let at = 0; at < packed.length; at += 2) {
    const head = packed[at] as Head;
    const [key, id, status, ours, reason, notes] =
      typeof head === 'string' ? [head, head, 'done', 1, null, null] : head;
    const message = reason === null ? undefined : storedReason(reason);
    const item = { key, id, values: packed[at + 1], status, ours: ours === 1, reason: message } as T;
    items.set(key, notes ? Object.assign(item, notes) : item);
  }
  return items;
}

/**
 * Reads keys a page at a time, not with one cursor, so that the caller may write while it reads. `query` is sorted, and
 * its last parameter is the key to start after.
 */
export function* pagedKeys(sql: Sql, query: string, ...parameters: string[]): Generator<string> {
  for (let last: string | undefined = ''; last !== undefined; ) {
    const page = sql.column(`${query} LIMIT ${PAGE}`, [...parameters, last]);
    yield* page;
    last = page[PAGE - 1];
  }
}

/** A condition on a column of group keys. The parameter is a JSON list of keys, or null for all. */
export function within(column: string): string {
  return `(?1 = 'null' OR ${column} IN (SELECT value FROM json_each(?1)))`;
}
