import { isContainer, JsonArray, JsonObject, scalarText } from '../../containers/json/tree.js';
import { roleOfKey } from '../../infer/names/json-keys.js';
import { LIST_TARGETS, LISTED_AS, type Mappable } from '../../mappable-fields.js';
import type { Notes } from '../../tally/tally.js';
import { type Cell, Literal } from '../../values/cell.js';
import { countOnPage } from '../paging/pages.js';
import { stateText, toCell } from './cells.js';
import type { JsonContext } from './context.js';
import { envelopeOf } from './dialects/index.js';
import { isListOfMembers } from './keyed-by-id.js';
import { discard } from './named-lists.js';
import { Shape } from './shapes.js';
import type { Walk } from './walk.js';

/** The id of a record that has none, so that the members under it are reported too. */
const MISSING = new Literal('');

interface Nested {
  value: JsonArray | JsonObject;
  context: JsonContext;
}

interface Parts {
  cells: Cell[];
  notes: Notes;
  nested: Nested[];
}

/** Splits a record into its own cells and the lists of members within it. */
function splitRecord(
  walk: Walk,
  object: JsonObject,
  shape: Shape,
  around: JsonContext,
  groupId: Cell,
  userId: Cell,
): Parts {
  const { file } = walk;
  const { kind, bindings } = shape.mapping;
  const parts: Parts = { cells: [], notes: {}, nested: [] };
  const within = (path: string, target: Mappable): JsonContext => ({
    path,
    table: path,
    inRecord: true,
    hint: 'member',
    dialect: shape.dialect ?? envelopeOf(object) ?? around.dialect,
    member: LISTED_AS[target],
    ...(target === 'groups' ? { userId: userId || MISSING } : { groupId: groupId || MISSING }),
  });
  for (const { target, index, column, isCreator } of bindings) {
    if (index < 0) continue;
    const value = shape.getters[index]?.(object, file);
    if (target === 'owner' && value instanceof JsonObject) {
      const context = within(column, target);
      const owner = walk.shapes.at(value, context);
      parts.cells[index] = toCell(owner instanceof Shape ? owner.valueOf('user_id', value, file) : value, target);
      if (kind === 'group' && owner instanceof Shape && !isCreator) parts.nested.push({ value, context });
    } else if (isContainer(value) && LIST_TARGETS.has(target)) {
      parts.nested.push({ value, context: within(column, target) });
      if (target === 'members' && kind === 'group' && isListOfMembers(value)) parts.notes.list = 'complete';
    } else
      parts.cells[index] =
        LIST_TARGETS.has(target) && shape.mapping.named?.has(column) && typeof value !== 'boolean'
          ? (scalarText(value) ?? toCell(value, target))
          : toCell(value, target);
  }
  if (kind !== 'group' || parts.nested.length > 0) return parts;
  // As in {"groupId": 1, "data": [...]}.
  for (const [index, value] of object.values.entries()) {
    const key = object.keys[index] ?? '';
    if (value instanceof JsonArray && roleOfKey(key) === 'wrapper')
      parts.nested.push({ value, context: within(key, 'members') });
  }
  return parts;
}

/** Reads an object that is a user, a group or a membership, and then the members within it. */
export function readRecord(walk: Walk, object: JsonObject, shape: Shape, context: JsonContext): void {
  const { file } = walk;
  const { kind } = shape.mapping;
  const keyIsUser = kind === 'user' || (kind === 'member' && Boolean(context.groupId));
  const groupId = shape.id('group_id', object, file) || context.groupId || (keyIsUser ? undefined : context.key);
  const userId = shape.id('user_id', object, file) || context.userId || (keyIsUser ? context.key : undefined);
  if (object.open && !(kind === 'user' ? userId : groupId)) return;
  const { cells, notes, nested } = splitRecord(walk, object, shape, context, groupId, userId);
  const reader = object.open && !shape.mapping.filters?.length ? undefined : shape.reader(walk.records, object.line);
  for (const { index } of shape.mapping.filters ?? []) cells[index] ??= stateText(shape.getters[index]?.(object, file));
  for (const { from } of shape.mapping.cellKeys ?? []) cells[from] ??= stateText(shape.getters[from]?.(object, file));
  if (reader && !reader.admits(cells, object.line)) {
    if (object.open) discard(object.values.at(-1));
    else {
      reader.leaveOut(cells, object.line, groupId);
      countOnPage(context.page, '');
    }
    return;
  }
  if (object.open || !reader) {
    // Only the list that is being parsed can be read and freed now. The record is read when it is complete.
    const page = walk.pages.open(object, undefined);
    for (const list of nested) if (list.value.open) walk.visit(list.value, object.line, { ...list.context, page });
    return;
  }
  const mayBeWrapper = nested.length > 0 || cells.includes(null);
  for (const { index, counter } of reader.stateColumns.columns) {
    if ((!counter.isDone || kind === 'group' || index === reader.stateColumns.rowTimeAt) && index >= 0)
      cells[index] ??= stateText(shape.getters[index]?.(object, file));
  }
  const member = kind === 'member' ? context.member : undefined;
  const around = { groupId, userId, notes, member, mayBeWrapper };
  const id = reader.read(cells, object.line, around);
  if (kind === 'member' && !member && !reader.stateColumns.mayEndGroup) walk.records.unmarked.add(id);
  for (const lost of shape.lostIn?.(object) ?? [])
    walk.records.output.sink.lose?.(...lost, kind === 'group' ? id : undefined);
  // A page of groups counts groups; a page that wraps one group's list counts its members.
  const ownPage =
    kind === 'group' && nested.length > 0 ? walk.pages.open(object, undefined, !notes.implied) : undefined;
  const wraps = notes.implied && context.hint !== 'group' && !context.page?.facts?.total;
  const page = ownPage ?? (wraps ? context.page : undefined);
  if (kind === 'member' && !context.page && !context.inRecord) walk.loose.count(id);
  if (!page || ownPage) countOnPage(context.page, kind === 'member' ? id : '');
  for (const list of nested) walk.visit(list.value, object.line, { ...list.context, page });
  if (!ownPage) return;
  // An empty page still belongs to its group.
  ownPage.groups.add(id);
  walk.pages.close(ownPage, { file, line: object.line });
}
