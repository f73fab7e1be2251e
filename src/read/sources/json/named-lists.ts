// Reads lists whose keys are table names, as in a dump of a whole database.

import { isContainer, type Json, JsonArray, JsonObject } from '../../containers/json/tree.js';
import { topicOf } from '../../infer/names/contact-names.js';
import { kindNamedBy, meaningOf } from '../../infer/names/spellings.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import type { InputSettings } from '../../input-settings.js';
import { LISTED_AS } from '../../mappable-fields.js';
import { isAmong } from '../../values/words.js';
import { isKeyedByOwner } from './contact-shapes.js';
import type { JsonContext } from './context.js';
import type { Walk } from './walk.js';

const LISTS_COMPARED = 50;
const ROWS_SAMPLED = 20;
/** Names that tables have and groups do not. */
const TABLE_NAME =
  /^(?:t|tb|tbl|sys)_\D+$|^[a-z_]+_(?:user|userprofile|member|membership|subscription|message)$|^messages$/;

function columnsIn(list: Json | undefined): string[] {
  const rows = list instanceof JsonArray ? list.values.slice(0, ROWS_SAMPLED) : [];
  return [...new Set(rows.flatMap((row) => (row instanceof JsonObject && !row.open ? row.keys : [])))];
}

function differ(a: readonly string[], b: readonly string[]): boolean {
  const shared = a.filter((column) => b.includes(column)).length;
  return shared < Math.min(a.length, b.length) && shared * 2 <= a.length + b.length - shared;
}

/** Whether an object's keys are table names. Members of different groups look alike, but rows of tables do not. */
export function isKeyedByTable({ keys, values }: JsonObject, { tables, ignore, contacts }: InputSettings): boolean {
  const holdsContacts = (key: string, at: number): boolean => {
    const value = values[at];
    return value instanceof JsonObject && /^(?:friend|block)$/.test(topicOf(key) ?? '') && isKeyedByOwner(value, key);
  };
  if (contacts.length > 0 && keys.slice(0, LISTS_COMPARED).some(holdsContacts)) return true;
  const lists = values.slice(0, LISTS_COMPARED).map(columnsIn);
  if (lists.some((columns, at) => columns.length > 0 && isAmong(keys[at] ?? '', [...(tables ?? []), ...ignore])))
    return true;
  if (lists.some((columns, at) => columns.length > 0 && TABLE_NAME.test(keys[at] ?? ''))) return true;
  const filled = lists.filter((columns, at) => columns.length > 0 && !/\d/.test(keys[at] ?? ''));
  const ids = (columns: string[]): string[] => columns.map((column) => meaningOf(column).certain ?? '');
  if (filled.every((columns) => ids(columns).includes('user_id') && !ids(columns).includes('group_id'))) return false;
  return filled.some((columns) => differ(columns, filled[0] ?? []));
}

/** Frees an unwanted value that is still being parsed. */
export function discard(value: Json | undefined): void {
  if (!isContainer(value) || !value.open) return;
  discard(value.values.at(-1));
  value.release();
}

/** Reads a list as a table. `holdsRecords` overrides what the name suggests. */
export function readNamedList(
  walk: Walk,
  name: string,
  list: JsonArray | JsonObject,
  context: JsonContext,
  holdsRecords?: boolean,
): void {
  walk.lists.add(name);
  if (!walk.tables.admits(name, list.line, holdsRecords, !list.open && !list.drained && list.values.length === 0)) {
    discard(list);
    return;
  }
  const member = context.member ?? LISTED_AS[tableMeaningOf(name) ?? ''];
  walk.visit(list, list.line, { ...context, path: name, table: name, member });
}

export function inTable(name: string, context: JsonContext): JsonContext {
  return { ...context, path: name, table: name, hint: kindNamedBy(name) };
}
