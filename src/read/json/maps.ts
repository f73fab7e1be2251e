import { meaningOf } from '../columns/spellings.js';
import { commonWord } from '../values/words.js';
import { roleOfKey } from './keys.js';
import { isContainer, type Json, JsonArray, JsonObject, scalarText } from './tree.js';

const ENTRIES_SAMPLED = 60;

function holdsObjects(value: Json | undefined): boolean {
  return value instanceof JsonObject || (value instanceof JsonArray && value.values.slice(0, 1).every(isContainer));
}

function isRole(value: Json | undefined): boolean {
  const text = scalarText(value);
  return text !== undefined && (commonWord('role', text) !== undefined || /^(?:\d{1,3}|true|false)$/.test(text));
}

/** Whether the keys of an object are ids, rather than names such as `data` and `groups`. */
export function isKeyedById(object: JsonObject, mayHoldRoles: boolean): boolean {
  const keys = object.keys.slice(0, ENTRIES_SAMPLED);
  const { values } = object;
  // A group may well be called "admins", so such a key marks a wrapper only when records stand under it.
  if (keys.some((key, index) => holdsObjects(values[index]) && (roleOfKey(key) ?? 'aside') !== 'aside')) return false;
  if (keys.every((key) => roleOfKey(key))) return false;
  const scalars = keys.filter((_, index) => values[index] !== null && !isContainer(values[index]));
  if (scalars.length === 0) return true;
  const isFieldName = (key: string): boolean => Object.values(meaningOf(key)).some(Boolean);
  return (
    mayHoldRoles &&
    scalars.length === keys.length &&
    !keys.every(isFieldName) &&
    values.slice(0, ENTRIES_SAMPLED).some(isRole)
  );
}

/** False for one member on its own, as an update event gives it. */
export function isListOfMembers(value: JsonArray | JsonObject): boolean {
  return (
    value instanceof JsonArray ||
    value.drained ||
    value.keys.length === 0 ||
    (isKeyedById(value, true) && !value.keys.some((key) => meaningOf(key).certain === 'user_id'))
  );
}
