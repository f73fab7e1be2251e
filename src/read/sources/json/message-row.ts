// A JSON object that is a chat message, as a flat row.

import { isContainer, type Json, JsonObject, stringify } from '../../containers/json/tree.js';
import { findColumn } from '../../infer/columns/named-columns.js';
import { historyNamed, isOfMessageRows, type MessagePart, rankAs } from '../../infer/names/message-names.js';
import type { InputSettings } from '../../input-settings.js';
import { memoize } from '../../values/memoize.js';

const MOST_KEYS = 100;
const PARTIES: readonly MessagePart[] = ['sender', 'recipient', 'receiver', 'group', 'place'];

const isParty = memoize((key: string): boolean => PARTIES.some((part) => rankAs(part, key) >= 0));
const isText = memoize((key: string): boolean => rankAs('text', key) >= 0);
const isTime = memoize((key: string): boolean => rankAs('time', key) >= 0);

/** Whether an item of the list `table` is a message. Only its keys are checked, not its values. */
export function isMessageRow(table: string, { keys }: JsonObject, { map }: InputSettings): boolean {
  if (keys.length > MOST_KEYS) return false;
  const mapped = map.get('sender_id');
  const columns = mapped && keys.map((name) => ({ name }));
  if (columns && mapped.some((name) => findColumn(columns, name, table))) return true;
  if (!keys.some(isTime)) return false;
  return historyNamed(table) === 'yes' ? keys.some(isParty) : keys.some(isOfMessageRows) && keys.some(isText);
}

/** Flattens a message. A nested user or group becomes its id, and any other container becomes its JSON text. */
export function flatRow(object: JsonObject): JsonObject {
  if (!object.values.some(isContainer)) return object;
  const flat = (value: Json, at: number): Json => {
    if (!isContainer(value)) return value;
    const id =
      value instanceof JsonObject && isParty(object.keys[at] ?? '') ? (value.get('id') ?? value.get('_id')) : undefined;
    return id !== undefined && !isContainer(id) ? id : stringify(value);
  };
  return JsonObject.of(object.line, object.keys, object.values.map(flat));
}
