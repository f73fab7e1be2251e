import { say } from '../../../lang/say.js';
import { isContainer, JsonArray, JsonObject } from '../../containers/json/tree.js';
import { isIdName } from '../../infer/columns/header.js';
import { type KeyRole, roleOfKey } from '../../infer/names/json-keys.js';
import { kindNamedBy, meaningOf } from '../../infer/names/spellings.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import { LISTED_AS } from '../../mappable-fields.js';
import type { MappingFailure } from '../../mapping.js';
import type { Cell } from '../../values/cell.js';
import { toCell } from './cells.js';
import type { JsonContext } from './context.js';
import { envelopeOf } from './dialects/index.js';
import { discard, readNamedList } from './named-lists.js';
import { Shape } from './shapes.js';
import type { Walk } from './walk.js';

const PERSONAL_KEY = /^(?:user_?id|uid|account|accid|role)$/i;

function rolesIn(object: JsonObject): (KeyRole | undefined)[] {
  return object.keys.map((key, index) => (isContainer(object.values[index]) ? roleOfKey(key) : undefined));
}

/** Whether something under a key such as `data` or `members` may be records. */
export function mayHoldRecords(object: JsonObject): boolean {
  return rolesIn(object).some((role) => role && role !== 'aside');
}

/** Whether the object only wraps groups. That is so even if it has an id or a name, unless it is a user or a member. */
export function wrapsGroups(object: JsonObject, context: JsonContext): boolean {
  if (!object.values.some(isContainer)) return false;
  const roles = rolesIn(object);
  if (!roles.includes('group') && !roles.includes('groups')) return false;
  if (context.groupId && !roles.includes('members')) return false;
  if (object.keys.some((key) => PERSONAL_KEY.test(key))) return false;
  if (roles.includes('group')) return !object.has('user') && !object.has('member');
  return context.hint !== 'user' && !object.has('username') && !object.has('email');
}

/** The group id in a wrapper, as in {"groupId": 1, "data": {...}} and {"group": {"id": 1}, "members": [...]}. */
function groupNamedIn(walk: Walk, object: JsonObject, { dialect }: JsonContext): Cell {
  for (const [index, value] of object.values.entries()) {
    const key = object.keys[index] ?? '';
    if (!isContainer(value) && meaningOf(key).certain === 'group_id') return toCell(value, 'group_id');
    if (!(value instanceof JsonObject) || value.open || roleOfKey(key) !== 'group') continue;
    const shape = walk.shapes.at(value, { path: key, hint: 'group', dialect });
    if (shape instanceof Shape) return shape.id('group_id', value, walk.file);
  }
  return undefined;
}

function under(key: string, role: KeyRole | undefined, { groupId }: JsonContext): Partial<JsonContext> {
  if (role === 'wrapper') return {};
  if (role === 'group' || role === 'groups') return { hint: 'group', groupId: undefined };
  if (role === 'users') return { hint: groupId ? 'member' : 'user' };
  return role ? { hint: 'member' } : { hint: kindNamedBy(key), groupId: undefined };
}

/** Makes the header the first row of a pandas table: {"columns": [...], "data": [[...]]}. */
function putHeaderOnRows(object: JsonObject, rows: JsonArray): void {
  const header = object.get('columns');
  const [first] = rows.values;
  if (!(header instanceof JsonArray) || !(first instanceof JsonArray) || first === header || rows.drained) return;
  rows.lines = [header.line, ...rows.lines];
  rows.values.unshift(header);
}

function readUnder(
  walk: Walk,
  key: string,
  role: KeyRole | undefined,
  value: JsonArray | JsonObject,
  context: JsonContext,
): void {
  const isOther = !role && tableMeaningOf(key) === 'other';
  const isList = value instanceof JsonArray || isOther || role === 'groups' || role === 'users' || role === 'members';
  if (context.table === undefined && role !== 'wrapper' && isList)
    readNamedList(walk, key, value, context, role ? true : undefined);
  else if (!isOther) walk.visit(value, value.line, context);
  else {
    discard(value);
    walk.records.log.warn('unread-content', key, value.line, say('json.unread.noMembers', { key }));
  }
}

/** Warns if a skipped list, such as `errors`, has items with ids, which may be records. */
function warnOfRecords(walk: Walk, key: string, list: JsonArray): void {
  const [first] = list.values;
  const hasIds = first instanceof JsonObject && first.keys.some((name) => isIdName(name));
  if (hasIds) walk.records.log.warn('unread-content', key, list.line, say('json.unread.noMembers', { key }));
}

/** Reads the lists within an object that is not a record itself. Returns false if it has none. */
export function readWrapper(
  walk: Walk,
  object: JsonObject,
  context: JsonContext,
  failure: MappingFailure | undefined,
): boolean {
  const envelope = envelopeOf(object);
  const roles = rolesIn(object);
  const page = walk.pages.open(object, context.page);
  const shared: JsonContext = {
    ...context,
    key: undefined,
    groupId: groupNamedIn(walk, object, context) || context.groupId || envelope?.groupOf?.(object),
    dialect: envelope ?? context.dialect,
    member: envelope?.listedBy?.(object) ?? context.member,
    page: page ?? context.page,
    unfinished: context.unfinished || object.open,
    groupFailure: object.values.some((value) => typeof value === 'string') && !envelope ? failure : undefined,
  };
  let found = false;
  for (const [index, value] of object.values.entries()) {
    const path = object.keys[index] ?? '';
    let role = roles[index];
    if (role === 'aside' && value instanceof JsonArray && !object.open) warnOfRecords(walk, path, value);
    if (!isContainer(value) || role === 'aside') continue;
    found = true;
    // Read a finished value only at the end of the object, because later keys may affect it.
    if (object.open && !value.open) continue;
    if (value instanceof JsonArray) {
      putHeaderOnRows(object, value);
      // Beside the groups, "members" with no group of their own are the app's users.
      if (role === 'members' && roles.includes('groups')) role = 'users';
    }
    const member = LISTED_AS[role ?? ''] ?? shared.member;
    readUnder(walk, path, role, value, { ...shared, ...under(path, role, shared), path, member });
  }
  const owner = context.groupId && !object.open ? object.get('owner') : undefined;
  if (found && owner && !isContainer(owner)) walk.visit(owner, object.line, { ...shared, member: LISTED_AS.owner });
  if (page) walk.pages.close(page, { file: walk.file, line: object.line });
  return found;
}
