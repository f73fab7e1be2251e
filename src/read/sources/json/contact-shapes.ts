// Converts friends and blocks in nested JSON to flat rows.

import { OTHER_FIELDS } from '../../../model/contacts.js';
import type { ContactKind } from '../../../model/records.js';
import { isContainer, type Json, JsonArray, JsonObject } from '../../containers/json/tree.js';
import { isContactRow, listNamed, listsBlockers, personNamed, topicOf } from '../../infer/names/contact-names.js';
import { roleOfKey } from '../../infer/names/json-keys.js';
import { partsOf } from '../../infer/names/name-parts.js';
import { tableOfFile } from '../../infer/names/spellings.js';
import type { JsonContext } from './context.js';
import type { Walk } from './walk.js';

const ID_KEYS = ['user_id', 'userId', 'uid', 'user.id', 'id', '_id'];

const mayBeId = (key: string): boolean =>
  /\d/.test(key) || (partsOf(key).includes('unknown') && !topicOf(key) && !roleOfKey(key));

/** Whether this is a list in Firebase's style: {"u2": true}. */
export function isIdMap(value: Json | undefined): value is JsonObject {
  return (
    value instanceof JsonObject && value.values.every((one) => typeof one === 'boolean') && value.keys.every(mayBeId)
  );
}

export function idsIn({ keys, values }: JsonObject): string[] {
  return keys.filter((_, at) => values[at] === true);
}

/** The paths one level down that list people, as `privacy.blockedUsers` does. */
export function innerLists({ keys, values }: JsonObject): string[] {
  return values.flatMap((value, at) =>
    value instanceof JsonObject && !listNamed(keys[at] ?? '')
      ? value.keys.flatMap((key, index) =>
          isContainer(value.values[index]) && listNamed(key) ? `${keys[at]}.${key}` : [],
        )
      : [],
  );
}

/** Makes a row from one item of a user's list, with both users under their field names. */
function rowOf(owner: Json, item: Json, kind: ContactKind, line: number, isReversed = false): JsonObject {
  const object = item instanceof JsonObject ? item : new JsonObject(line).with({ id: item });
  const named = object.keys.filter((key) => (personNamed(key)?.rank ?? -1) >= 0);
  const sided = named.filter((key) => /^(?:friend|blocked|other)$/.test(personNamed(key)?.side ?? ''));
  const key = [
    ...sided.flatMap((one) => [`${one}.id`, one]),
    ...ID_KEYS,
    ...named.filter((one) => personNamed(one)?.side === 'plain'),
  ].find((path) => typeof object.at(path) !== 'boolean' && object.text(path) !== undefined);
  const other = object.at(key ?? '') ?? null;
  const rest = object.keys.flatMap((name, at) =>
    name === key || ID_KEYS.includes(name) ? [] : [[name, object.values[at]]],
  );
  const [user_id, second] = isReversed ? [other, owner] : [owner, other];
  return new JsonObject(object.line).with({ ...Object.fromEntries(rest), user_id, [OTHER_FIELDS[kind]]: second });
}

/** Reads {"id": 1, "friends": [{"id": 2, "status": "pending"}]}. The table is called `users.friends`. */
function takeNested({ tables }: Walk, user: JsonObject, { table = 'users', key }: JsonContext): void {
  for (const path of [...user.keys, ...innerLists(user)]) {
    const [kind, list] = [listNamed(path), user.at(path)];
    if (!kind || !(list instanceof JsonArray) || !list.values.some(isContainer)) continue;
    const owner = ID_KEYS.map((name) => user.text(name)).find(Boolean) ?? key;
    const name = `${table}.${path}`;
    if (!owner || !tables.admits(name, list.line)) continue;
    for (const item of list.values)
      tables.take?.(name, rowOf(owner, item, kind, list.line, listsBlockers({ name: path })), true);
  }
}

/** Whether it maps each user to their contacts, as in {"1": [2]} and {"1": {"2": true}}. */
export function isKeyedByOwner({ keys, values }: JsonObject, table: string): boolean {
  const isList = (value: Json, at: number): boolean => {
    if (!(value instanceof JsonArray)) return isIdMap(value);
    const [first] = value.values;
    return (
      !isContainer(first) ||
      (first instanceof JsonObject && /\d/.test(keys[at] ?? '') && !isContactRow(table, first.keys))
    );
  };
  return keys.length > 0 && keys.every(mayBeId) && values.every(isList);
}

/** Emits the contact rows in an object. Returns true if the object is done, or must be parsed to its end first. */
export function takeContacts(walk: Walk, object: JsonObject, context: JsonContext): boolean {
  const { table, inRecord, groupId, hint, dialect, key } = context;
  if (inRecord || groupId || dialect || hint === 'group' || object.drained) return false;
  const name = table ?? tableOfFile(walk.file);
  const kind = topicOf(name);
  const take = (row: JsonObject): void => walk.tables.take?.(table, row, true);
  if (kind === 'friend' || kind === 'block') {
    if (key === undefined && isKeyedByOwner(object, name)) {
      for (const [at, list] of (object.open ? [] : object.values).entries())
        for (const item of list instanceof JsonObject ? idsIn(list) : (list as JsonArray).values)
          take(rowOf(object.keys[at] ?? '', item, kind, object.lines[at] ?? object.line));
      return true;
    }
    // As in {"users": [1, 2], "status": "accepted"}.
    const pair = object.values.find((_, at) =>
      /^(?:user|member|participant|pair|between|u?ids)/i.test(object.keys[at] ?? ''),
    );
    const isPair = pair instanceof JsonArray && pair.values.length === 2 && !pair.values.some(isContainer);
    if (isPair && !object.keys.some((one) => personNamed(one) && !isContainer(object.get(one)))) {
      if (!object.open) take(object.with({ user1: pair.values[0] ?? null, user2: pair.values[1] ?? null }));
      return true;
    }
  }
  if (!object.open && object.values.some(isContainer)) takeNested(walk, object, context);
  return false;
}
