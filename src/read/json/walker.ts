import { FOREVER, type RecordKind } from '../../model/records.js';
import type { Values } from '../../model/values.js';
import type { Refusal } from '../columns/layout.js';
import { kindNamedBy } from '../columns/spellings.js';
import type { Target } from '../columns/targets.js';
import { quote, type Reading } from '../reading.js';
import type { Notes } from '../records/outbox.js';
import type { Records } from '../records/records.js';
import { Table } from '../table/table.js';
import { type Cell, cellText, Literal } from '../values/cell.js';
import { toCell } from './cells.js';
import { type Dialect, envelopeOf } from './dialects/index.js';
import { type KeyRole, roleOfKey } from './keys.js';
import { isKeyedById, isListOfMembers } from './maps.js';
import { type Page, type Pages, pageOf } from './pages.js';
import { failureOf } from './replies.js';
import { Shape, Shapes } from './shapes.js';
import { isContainer, isOpen, type Json, JsonArray, JsonObject, scalarText } from './tree.js';

const LISTS: ReadonlySet<Target> = new Set(['members', 'admins', 'groups']);
/** Stands for the id of a group that has none, so that its members are reported too. */
const MISSING = new Literal('');
const MEMBER_VALUES: Partial<Record<KeyRole | Target, Values>> = {
  admins: { role: 'admin' },
  owner: { role: 'owner' },
  mutes: { muted_until: FOREVER },
};

/** What a value takes from the values around it. */
interface Context {
  /** For messages: the key that the value stands under. */
  path: string;
  hint?: RecordKind | undefined;
  groupId?: Cell;
  userId?: Cell;
  /** The value's key in an object that is keyed by id. */
  key?: string | undefined;
  member?: Values | undefined;
  dialect?: Dialect | undefined;
  page?: Page | undefined;
  /** An object around the value is unfinished, and may yet name the group. */
  unfinished?: boolean;
}

/** Finds the records in a JSON tree of any layout. From a tree that is still growing it takes what is certain. */
export class Walker {
  private readonly reading: Reading;
  private readonly shapes: Shapes;
  private readonly keyed = new WeakMap<JsonObject, boolean>();
  private readonly tables = new Map<JsonArray, Table>();
  private refusal: (Refusal & { line: number }) | undefined;

  constructor(
    private readonly records: Records,
    private readonly pages: Pages,
  ) {
    this.reading = records.reading;
    this.shapes = new Shapes(records);
  }

  walk(root: JsonArray): void {
    const hint = kindNamedBy(this.reading.file.replace(/^.*[\\/]/, ''));
    this.array(root, { path: '', hint, groupId: this.reading.settings.constants.get('group_id') });
  }

  finish(): void {
    for (const table of this.tables.values()) table.finish();
    if (!this.refusal || this.reading.records > 0) return;
    const { code, line, message, remedy } = this.refusal;
    throw this.reading.fault(code, line, message, remedy);
  }

  formats(): string[] {
    return [...this.shapes.dialects];
  }

  private value(value: Json, line: number, context: Context, siblings: readonly Json[]): void {
    if (value instanceof JsonObject) this.object(value, context, siblings);
    else if (value instanceof JsonArray) this.array(value, context);
    else if (context.groupId) this.member(context.groupId, toCell(value, 'user_id'), line, context);
    else if (context.userId) this.member(toCell(value, 'group_id'), context.userId, line, context);
    else if (context.hint === 'user') this.records.user(toCell(value, 'user_id'), line);
    else if (value !== null) {
      const remedy =
        'If they are the members of one group, give this input "set": {"group_id": "..."} in the config file.';
      this.skip({ code: 'missing-column', message: 'Bare values stand outside any group', remedy }, line, context);
    }
  }

  private member(group: Cell, user: Cell, line: number, { member, page }: Context): void {
    this.records.member(group, user, { ...member }, line);
    this.count(page, cellText(group));
  }

  private count(page: Page | undefined, groupId: string): void {
    if (!page) return;
    page.records++;
    if (groupId) page.groups.add(groupId);
  }

  private array(array: JsonArray, context: Context): void {
    const { values, lines } = array;
    if (array.open && context.unfinished && !this.standsAlone(values, context)) return;
    const [first] = values;
    const holdsRows = first instanceof JsonArray && first.values.length > 1 && !first.values.some(isContainer);
    if (holdsRows && !context.groupId && !this.tables.has(array))
      this.tables.set(array, new Table(this.reading, context.path));
    const table = this.tables.get(array);
    for (const [index, value] of values.entries()) {
      const line = lines[index] ?? array.line;
      if (!table || !(value instanceof JsonArray)) this.value(value, line, context, values);
      else if (!value.open)
        table.add({ cells: value.values.map((cell) => scalarText(cell) ?? (cell === null ? 'NULL' : '')), line });
    }
    if (array.open) array.release();
  }

  /** Whether the items of a list need nothing from the object around them. */
  private standsAlone(items: readonly Json[], context: Context): boolean {
    const [first] = items;
    if (context.groupId || isOpen(first) || first instanceof JsonArray) return true;
    const shape = first instanceof JsonObject ? this.shapeOf(first, context, items) : undefined;
    if (!(shape instanceof Shape)) return false;
    return shape.layout.kind !== 'user' || context.hint === 'user';
  }

  private shapeOf(object: JsonObject, context: Context, siblings: readonly Json[]): Shape | Refusal {
    const { hint, dialect, groupId, userId, key } = context;
    const inherited: Target[] = [];
    if (groupId) inherited.push('group_id');
    if (userId) inherited.push('user_id');
    const shape = this.shapes.of(object, { hint, dialect, inherited }, siblings);
    if (key === undefined || (shape instanceof Shape && (shape.layout.kind !== 'group' || !groupId))) return shape;
    const id = groupId || (hint === 'user' && !userId) ? 'user_id' : 'group_id';
    const keyed = this.shapes.of(object, { hint, dialect, inherited: [...inherited, id] }, siblings);
    const isRecord =
      keyed instanceof Shape && (keyed.layout.bindings.length > 0 || object.keys.length === 0 || groupId);
    return isRecord ? keyed : shape;
  }

  private object(object: JsonObject, context: Context, siblings: readonly Json[]): void {
    const isMap = this.keyed.get(object) === true;
    const shape = isMap || this.wrapsRecords(object, context) ? undefined : this.shapeOf(object, context, siblings);
    const isRecord =
      shape instanceof Shape && !(shape.layout.kind === 'group' && context.groupId && !this.namesGroup(shape));
    const failure = object.open || isMap ? undefined : failureOf(object, isRecord);
    if (failure) throw this.reading.fault('error-reply', object.line, `The saved reply reports a failure: ${failure}`);
    if (isRecord) this.record(object, shape, context);
    else if (shape instanceof Shape || !shape || object.open || !this.refuse(object, shape, context, siblings)) {
      this.container(object, context, shape instanceof Shape ? undefined : shape);
    }
  }

  private namesGroup(shape: Shape): boolean {
    return shape.layout.bindings.some(({ target }) => target === 'group_id');
  }

  /** An object with a list of groups in it is an export's cover, whatever id or name it has, unless it is a user. */
  private wrapsRecords(object: JsonObject, context: Context): boolean {
    if (!object.values.some(isContainer)) return false;
    const roles = object.keys
      .slice(0, 50)
      .map((key, index) => (isContainer(object.values[index]) ? roleOfKey(key) : undefined));
    if (!roles.includes('group') && !roles.includes('groups')) return false;
    if (object.keys.some((key) => /^(?:user_?id|uid|account|accid|role)$/i.test(key))) return false;
    if (roles.includes('group')) return !object.has('user') && !object.has('member');
    return context.hint !== 'user' && !object.has('username') && !object.has('email');
  }

  /** Deals with an object that should have been a record. Returns false if it may hold records instead. */
  private refuse(object: JsonObject, refusal: Refusal, context: Context, siblings: readonly Json[]): boolean {
    const holdsLists = object.values.some(
      (value, index) => isContainer(value) && (object.keys.length < 4 || roleOfKey(object.keys[index] ?? '')),
    );
    if (
      refusal.code === 'ambiguous-column' ||
      (refusal.kind && !context.groupId && !holdsLists && context.key === undefined)
    ) {
      throw this.reading.fault(refusal.code, object.line, refusal.message, refusal.remedy);
    }
    if (holdsLists || !siblings.length || context.key !== undefined || !context.groupId) return false;
    if (
      siblings
        .slice(0, 200)
        .every(
          (peer) =>
            peer instanceof JsonObject &&
            !(this.shapeOf(peer, context, siblings) instanceof Shape && this.isMember(peer, context, siblings)),
        )
    ) {
      throw this.reading.fault(refusal.code, object.line, refusal.message, refusal.remedy);
    }
    this.member(context.groupId, undefined, object.line, context);
    return true;
  }

  private isMember(object: JsonObject, context: Context, siblings: readonly Json[]): boolean {
    const shape = this.shapeOf(object, context, siblings);
    return shape instanceof Shape && shape.layout.kind === 'member';
  }

  private skip(refusal: Refusal, line: number, { path }: Context): void {
    this.refusal ??= { ...refusal, line };
    const message = `${path ? `Content under ${quote(path)}` : 'A value'} was not read. ${refusal.message}`;
    this.reading.warn('unread-content', path, line, message, { remedy: refusal.remedy });
  }

  private record(object: JsonObject, shape: Shape, context: Context): void {
    const { file } = this.reading;
    const { kind, bindings } = shape.layout;
    const keyIsUser = kind === 'user' || (kind === 'member' && Boolean(context.groupId));
    const groupId =
      toCell(shape.valueOf('group_id', object, file), 'group_id') ||
      context.groupId ||
      (keyIsUser ? undefined : context.key);
    const userId =
      toCell(shape.valueOf('user_id', object, file), 'user_id') ||
      context.userId ||
      (keyIsUser ? context.key : undefined);
    const dialect = shape.dialect ?? envelopeOf(object) ?? context.dialect;
    const nested: [Json, Context][] = [];
    const notes: Notes = {};
    const cells: Cell[] = [];
    for (const { target, index, column } of bindings) {
      let value = shape.getters[index]?.(object, file);
      if (isContainer(value) && (LISTS.has(target) || (target === 'owner' && value instanceof JsonObject))) {
        const ids = target === 'groups' ? { userId } : { groupId };
        const inner: Context = { path: column, hint: 'member', ...ids, dialect, member: MEMBER_VALUES[target] };
        if (target !== 'owner' || kind === 'group') nested.push([value, inner]);
        if (target === 'members' && kind === 'group' && isListOfMembers(value)) notes.list = 'complete';
        value = target === 'owner' ? this.idOfMember(value as JsonObject, inner) : undefined;
      }
      if (index >= 0 && !object.open) cells[index] = toCell(value, target);
    }
    if (kind === 'group' && nested.length === 0) {
      // As in {"groupId": 1, "data": [...]}.
      for (const [index, value] of object.values.entries()) {
        const path = object.keys[index] ?? '';
        if (isContainer(value) && roleOfKey(path) === 'wrapper')
          nested.push([value, { path, hint: 'member', groupId, dialect }]);
      }
    }
    if (object.open) {
      // Only the list being parsed can be let go; the record itself is read when it is whole.
      for (const [value, inner] of nested)
        if (isOpen(value) && (inner.groupId || inner.userId)) this.value(value, 0, inner, []);
      return;
    }
    const around = {
      groupId,
      userId,
      notes,
      member: kind === 'member' ? context.member : undefined,
      mayBeWrapper: true,
    };
    const id = shape.reader(this.records, object.line).read(cells, object.line, around);
    const isWrapper = kind === 'group' && nested.length > 0 && (notes.implied || bindings.length === 1);
    const page =
      isWrapper && !nested.some(([value]) => isContainer(value) && value.drained)
        ? (pageOf(object) ?? context.page)
        : undefined;
    if (!isWrapper) this.count(context.page, kind === 'member' ? id : '');
    for (const [value, inner] of nested) {
      this.value(
        value,
        object.line,
        { ...inner, page, ...(inner.userId || inner.groupId ? {} : { groupId: MISSING }) },
        [],
      );
    }
    if (page && page !== context.page) this.pages.add(page, { file, line: object.line });
  }

  private idOfMember(object: JsonObject, context: Context): Json | undefined {
    const shape = this.shapeOf(object, context, []);
    return shape instanceof Shape ? shape.valueOf('user_id', object, this.reading.file) : object;
  }

  private container(object: JsonObject, context: Context, refusal: Refusal | undefined): void {
    // One entry is too few to tell a map of ids from a wrapper, or from a record whose id is still to come.
    const isMap = this.keyed.get(object) ?? isKeyedById(object, Boolean(context.groupId) || context.key !== undefined);
    if (isMap && object.open && object.keys.length < 50 && !object.drained) {
      const last = object.values.at(-1);
      if (last !== undefined && isOpen(last))
        this.entry(object.keys.at(-1) ?? '', last, 0, { ...context, unfinished: true }, object);
      return;
    }
    if (isMap) {
      if (object.open) this.keyed.set(object, true);
      const outer =
        context.key !== undefined && !context.groupId && this.holdsMembers(object, context)
          ? { ...context, groupId: context.key }
          : context;
      for (const [index, value] of object.values.entries()) {
        this.entry(object.keys[index] ?? '', value, object.lines[index] ?? object.line, outer, object);
      }
      if (object.open) object.release();
    } else this.wrapper(object, context, refusal);
  }

  /** As in {"g1": {"ann": "owner"}}, but not {"export": {"g1": [...]}}. */
  private holdsMembers(map: JsonObject, context: Context): boolean {
    const [first] = map.values;
    if (!(first instanceof JsonObject)) return !isContainer(first);
    const shape = this.shapes.of(first, { inherited: ['group_id', 'user_id'], dialect: context.dialect }, map.values);
    return (
      shape instanceof Shape && shape.layout.bindings.some(({ target }) => target === 'role' || target === 'join_time')
    );
  }

  /** One entry of an object that is keyed by id. */
  private entry(key: string, value: Json, line: number, context: Context, map: JsonObject): void {
    if (value instanceof JsonObject) {
      this.object(value, { ...context, key }, map.values);
      return;
    }
    const inner: Context = { ...context, key: undefined };
    if (context.groupId) {
      // As in {"ann": "owner"}.
      const entry = new JsonObject(line);
      entry.keys = ['user_id', typeof value === 'boolean' ? 'valid' : 'role'];
      entry.values = [key, value];
      entry.open = false;
      if (!isOpen(value)) this.object(entry, inner, []);
    } else if (value instanceof JsonArray && context.hint === 'user' && !(value.values[0] instanceof JsonObject)) {
      this.array(value, { ...inner, hint: 'member', userId: key });
    } else if (value instanceof JsonArray && this.holdsOtherGroups(value, key, inner))
      this.array(value, { ...inner, path: key });
    else if (value instanceof JsonArray || value === null) {
      this.reading.explain('(key)', 'group_id');
      if (!isOpen(value)) this.records.wrapper(key, value ? 'complete' : 'incomplete', line);
      if (value) this.array(value, { ...inner, hint: 'member', groupId: key });
    } else this.reading.ignore(key);
  }

  /** Whether a list under an unknown key is a list of whole records rather than the members of a group of that name. */
  private holdsOtherGroups(list: JsonArray, key: string, context: Context): boolean {
    const [first] = list.values;
    if (!(first instanceof JsonObject)) return first instanceof JsonArray;
    const shape = this.shapeOf(first, { ...context, hint: undefined }, list.values);
    if (!(shape instanceof Shape) || shape.layout.kind === 'user')
      return kindNamedBy(key) === 'group' && !/\d/.test(key) && !(shape instanceof Shape) && !shape.kind;
    return shape.layout.kind === 'group' || scalarText(shape.valueOf('group_id', first, this.reading.file)) !== key;
  }

  private wrapper(object: JsonObject, context: Context, refusal: Refusal | undefined): void {
    const envelope = envelopeOf(object);
    const drained = object.values.some((value) => isContainer(value) && value.drained);
    const page = object.open || drained ? undefined : pageOf(object);
    const groupId = context.groupId || envelope?.groupOf?.(object) || this.groupBeside(object, context);
    const shared: Context = {
      ...context,
      key: undefined,
      groupId,
      dialect: envelope ?? context.dialect,
      member: envelope?.listedBy?.(object) ?? context.member,
      page: page ?? context.page,
      unfinished: context.unfinished || object.open,
    };
    let found = false;
    for (const [index, value] of object.values.entries()) {
      const path = object.keys[index] ?? '';
      const role = roleOfKey(path);
      if (!isContainer(value) || role === 'aside') continue;
      found = true;
      if (object.open && !value.open) continue;
      const inner: Context = { ...shared, path, member: (role && MEMBER_VALUES[role]) ?? shared.member };
      if (role === 'group' || role === 'groups') Object.assign(inner, { hint: 'group', groupId: undefined });
      else if (role === 'users') inner.hint = groupId ? 'member' : 'user';
      else if (role !== 'wrapper')
        Object.assign(inner, role ? { hint: 'member' } : { hint: kindNamedBy(path), groupId: undefined });
      this.value(value, value.line, inner, []);
    }
    if (page) this.pages.add(page, { file: this.reading.file, line: object.line });
    if (found || object.open || object.keys.length === 0) return;
    if (context.groupId) this.member(context.groupId, undefined, object.line, context);
    else if (refusal) this.skip(refusal, object.line, context);
  }

  /** As in {"group": {"id": 1}, "members": [...]}. */
  private groupBeside(object: JsonObject, context: Context): Cell {
    const group = object.values.find(
      (value, index) => value instanceof JsonObject && roleOfKey(object.keys[index] ?? '') === 'group',
    );
    if (!(group instanceof JsonObject) || group.open) return undefined;
    const shape = this.shapeOf(group, { path: '', hint: 'group', dialect: context.dialect }, []);
    return shape instanceof Shape ? toCell(shape.valueOf('group_id', group, this.reading.file), 'group_id') : undefined;
  }
}
