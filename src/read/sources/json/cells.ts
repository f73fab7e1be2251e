import { say } from '../../../lang/say.js';
import { formatKeyed } from '../../../model/values.js';
import { isContainer, type Json, JsonArray, JsonObject, scalarText, stringify } from '../../containers/json/tree.js';
import { isContactList, type Mappable } from '../../mappable-fields.js';
import { type Cell, Flaw } from '../../values/cell.js';
import { idsIn, isIdMap } from './contact-shapes.js';

const MOST_ROLES = 300;
const USER_KEYS = ['user_id', 'userId', 'uid', 'user.user_id', 'user.id', 'id'];

/** Tencent's custom data: a list of `{Key, Value}`, in which unset keys come back empty. */
function keyedText(value: Json): string | undefined {
  if (!(value instanceof JsonArray)) return undefined;
  const entries: [string, string][] = [];
  for (const item of value.values) {
    const key = item instanceof JsonObject ? item.text('Key') : undefined;
    if (key === undefined) return undefined;
    const text = (item as JsonObject).text('Value');
    if (text) entries.push([key, text]);
  }
  return formatKeyed(entries);
}

/** A value as text for the state columns. A list of roles gives its items, and an object gives undefined. */
export function stateText(value: Json | undefined): string | undefined {
  if (!(value instanceof JsonArray)) return scalarText(value);
  const name = (item: Json): string =>
    (item instanceof JsonObject ? (item.text('name') ?? item.text('id')) : scalarText(item)) ?? '';
  return value.values.slice(0, MOST_ROLES).map(name).join(',');
}

/** A scalar's own text, or else the value's JSON. */
export function rawText(value: Json): string {
  return scalarText(value) ?? stringify(value);
}

export function toCell(value: Json | undefined, target: Mappable): Cell {
  if (value === undefined || value === null) return value;
  if (typeof value === 'boolean' && target.endsWith('_id')) {
    return new Flaw('unreadable-id', String(value), say('json.cell.booleanId', { value }));
  }
  if ((target === 'members' || target === 'admins' || target === 'owners') && typeof value !== 'string') {
    const message = say('json.cell.notAList', { field: target });
    return new Flaw('unreadable-value', stringify(value), message, say('json.cell.leaveOut', { field: target }));
  }
  if (isContactList(target) && isIdMap(value)) return JSON.stringify(idsIn(value));
  if (isContactList(target) && isContainer(value) && (value instanceof JsonObject || value.values.some(isContainer))) {
    const text = stringify(value).slice(0, 1000);
    return new Flaw('unreadable-value', text, say('values.list.notPlain', { text }), say('contactTables.listsObjects'));
  }
  if ((isContactList(target) || target === 'friend_group') && value instanceof JsonArray) return stringify(value);
  if (target === 'outsiders' && isContainer(value)) {
    const idOf = (item: Json): string | undefined =>
      item instanceof JsonObject ? USER_KEYS.map((key) => item.text(key)).find(Boolean) : scalarText(item);
    return JSON.stringify(value instanceof JsonObject ? value.keys : value.values.flatMap((item) => idOf(item) ?? []));
  }
  const text =
    target === 'role' ? stateText(value instanceof JsonObject ? value.get('name') : value) : scalarText(value);
  if (text !== undefined) return text;
  if (target.endsWith('_custom')) return keyedText(value) ?? stringify(value);
  const code = target.endsWith('_id') ? 'unreadable-id' : 'unreadable-value';
  const message = say('json.cell.notOneValue', { field: target, isList: value instanceof JsonArray });
  return new Flaw(code, stringify(value).slice(0, 1000), message, say('json.cell.nameInner', { field: target }));
}
