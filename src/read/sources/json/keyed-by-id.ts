import { say } from '../../../lang/say.js';
import { isContainer, isOpen, type Json, JsonArray, JsonObject, scalarText } from '../../containers/json/tree.js';
import { roleOfKey } from '../../infer/names/json-keys.js';
import { kindNamedBy, meaningOf } from '../../infer/names/spellings.js';
import { commonWord } from '../../values/words.js';
import type { JsonContext } from './context.js';
import { readNamedList } from './named-lists.js';
import { Shape } from './shapes.js';
import type { Walk } from './walk.js';

const ENTRIES_SAMPLED = 50;
const MOST_TABLES = 500;

function holdsObjects(value: Json | undefined): boolean {
  return value instanceof JsonObject || (value instanceof JsonArray && value.values.slice(0, 1).every(isContainer));
}

function isRole(value: Json | undefined): boolean {
  const text = scalarText(value);
  return text !== undefined && (commonWord('role', text) !== undefined || /^(?:\d{1,3}|true|false)$/.test(text));
}

function isFieldName(key: string): boolean {
  return Object.values(meaningOf(key)).some(Boolean);
}

/** Whether the keys of an object are ids, rather than names such as `data` and `groups`. */
export function isKeyedById(object: JsonObject, mayHoldRoles: boolean): boolean {
  // No other kind of object is ever drained.
  if (object.drained) return true;
  const keys = object.keys.slice(0, ENTRIES_SAMPLED);
  const values = object.values.slice(0, ENTRIES_SAMPLED);
  // A group may be called "admins", so such a key marks a wrapper only if there are records under it.
  if (keys.some((key, index) => holdsObjects(values[index]) && (roleOfKey(key) ?? 'aside') !== 'aside')) return false;
  if (keys.every((key) => roleOfKey(key))) return false;
  const scalars = values.filter((value) => value !== null && !isContainer(value));
  if (scalars.length === 0) return true;
  const roles = scalars.filter(isRole).length;
  const mostlyRoles = roles * 2 > values.length || (roles > 0 && !keys.some(isFieldName));
  return mayHoldRoles && !values.some(isContainer) && mostlyRoles && !keys.every(isFieldName);
}

/** Whether it maps users to roles: {"ann": "owner"}. That is not a record, even with a user "admin" or "name". */
export function isRoleMap({ keys, values }: JsonObject): boolean {
  const allRoles = values.every((value) => typeof value === 'string' && commonWord('role', value));
  return allRoles && !keys.every(isFieldName);
}

/** False for one member on its own, as an update event gives it. */
export function isListOfMembers(value: JsonArray | JsonObject): boolean {
  return value instanceof JsonArray || value.keys.length === 0 || isKeyedById(value, true);
}

/** Whether it holds a group's members, as in {"g1": {"ann": "owner"}}, but not in {"export": {"g1": [...]}}. */
function holdsMembers(walk: Walk, map: JsonObject, { dialect }: JsonContext): boolean {
  const [first] = map.values;
  if (!(first instanceof JsonObject)) return !isContainer(first) && first !== null;
  const shape = walk.shapes.of(first, { inherited: ['group_id', 'user_id'], dialect }, map.values);
  return (
    shape instanceof Shape && shape.mapping.bindings.some(({ target }) => target === 'role' || target === 'join_time')
  );
}

/** Whether a list holds whole records, rather than the members of a group that its key names. */
function holdsOtherGroups(walk: Walk, list: JsonArray, key: string, context: JsonContext): boolean {
  const [first] = list.values;
  if (!(first instanceof JsonObject)) return first instanceof JsonArray;
  const shape = walk.shapes.at(first, { ...context, hint: undefined }, list.values);
  if (!(shape instanceof Shape)) return !shape.kind && kindNamedBy(key) === 'group' && !/\d/.test(key);
  const { kind } = shape.mapping;
  return kind === 'group' || (kind === 'member' && shape.id('group_id', first, walk.file) !== key);
}

/** Makes a member from an entry such as {"ann": "owner"} or {"ann": true}. */
function memberOf(key: string, value: Json, line: number): JsonObject {
  return JsonObject.of(line, ['user_id', typeof value === 'boolean' ? 'valid' : 'role'], [key, value]);
}

function readList(
  walk: Walk,
  key: string,
  list: JsonArray | null,
  line: number,
  context: JsonContext,
  isName: boolean,
): void {
  const { records } = walk;
  if (list?.open && list.values.every(isOpen) && !list.drained) return;
  if (list && context.hint === 'user' && !(list.values[0] instanceof JsonObject)) {
    records.columns.explain('(key)', 'user_id');
    walk.visit(list, line, { ...context, hint: 'member', userId: key });
  } else if (list && (walk.lists.has(key) || holdsOtherGroups(walk, list, key, context))) {
    if (isName) readNamedList(walk, key, list, context);
    else walk.visit(list, line, { ...context, path: key });
  } else if (!(list?.drained && list.values.length === 0 && !list.readAsMembers)) {
    records.columns.explain('(key)', 'group_id');
    if (!list?.open) records.wrapper(key, list ? 'complete' : 'incomplete', line);
    if (list) walk.visit(list, line, { ...context, hint: 'member', groupId: key });
  }
}

function readEntry(walk: Walk, map: JsonObject, index: number, context: JsonContext): void {
  const key = map.keys[index] ?? '';
  const value = map.values[index] ?? null;
  const line = map.lines[index] ?? map.line;
  const inner = { ...context, key: undefined };
  // The key may be an id rather than a table's name, and there may be millions of those.
  const isName = context.table === undefined && !map.drained && map.keys.length < MOST_TABLES && !/^\W*\d/.test(key);
  if (value instanceof JsonObject) walk.visit(value, line, { ...context, key }, map.values);
  else if (context.groupId) {
    if (!isOpen(value)) walk.visit(memberOf(key, value, line), line, inner);
  } else if (value instanceof JsonArray || value === null) readList(walk, key, value, line, inner, isName);
  else walk.records.log.warn('unread-content', 'entry', line, say('json.unread.entry', { key: key.slice(0, 60) }));
}

/** Reads an object whose keys are group ids or, within a group, user ids. */
export function readKeyed(walk: Walk, map: JsonObject, context: JsonContext): void {
  // A few entries are not enough to tell a map of ids from a wrapper, or from a record whose id comes later.
  if (map.open && !map.drained && map.keys.length < ENTRIES_SAMPLED) {
    if (isOpen(map.values.at(-1))) readEntry(walk, map, map.keys.length - 1, { ...context, unfinished: true });
    return;
  }
  const isGroup = context.key !== undefined && !context.groupId && holdsMembers(walk, map, context);
  const inner = isGroup ? { ...context, groupId: context.key } : context;
  for (const index of map.keys.keys()) readEntry(walk, map, index, inner);
  if (map.open) map.release();
}
