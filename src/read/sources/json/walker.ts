import { say } from '../../../lang/say.js';
import type { InputError } from '../../../model/errors.js';
import type { Records } from '../../apply/records.js';
import { isContainer, isOpen, type Json, JsonArray, JsonObject } from '../../containers/json/tree.js';
import { contactEvidence } from '../../infer/columns/contact-evidence.js';
import { kindOfFile, tableOfFile } from '../../infer/names/spellings.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import { LISTED_AS } from '../../mappable-fields.js';
import type { MappingFailure } from '../../mapping.js';
import { profileOf } from '../../profile/profile.js';
import { type Cell, cellText } from '../../values/cell.js';
import { Grid } from '../grid/grid.js';
import { mappingError } from '../job.js';
import { countOnPage, type Pages, UnwrappedRecords } from '../paging/pages.js';
import { rawText, toCell } from './cells.js';
import { takeContacts } from './contact-shapes.js';
import type { JsonContext } from './context.js';
import { isKeyedById, isRoleMap, readKeyed } from './keyed-by-id.js';
import { flatRow, isMessageRow } from './message-row.js';
import { isKeyedByTable } from './named-lists.js';
import { readRecord } from './record.js';
import { failureOf } from './replies.js';
import { Shape, Shapes } from './shapes.js';
import { TaggedRecords } from './tagged.js';
import type { TableHandler, Walk } from './walk.js';
import { mayHoldRecords, readWrapper, wrapsGroups } from './wrapper.js';

const BARE_VALUES: MappingFailure = {
  code: 'missing-column',
  message: say('json.bareValues'),
  remedy: say('json.setGroup'),
};

function isAmbiguous(failure: MappingFailure): boolean {
  return 'subject' in failure ? failure.subject.about === 'key' : failure.code === 'ambiguous-column';
}

function rowUnder(header: JsonArray, row: JsonArray): JsonObject {
  const entries = header.values.map((key, index) => [String(key), row.values[index] ?? null]);
  return new JsonObject(row.line).with(Object.fromEntries(entries));
}

/** Finds the records in a JSON tree of any layout. While the tree is still growing, it reads only what is certain. */
export class Walker implements Walk {
  readonly shapes: Shapes;
  readonly lists = new Set<string>();
  readonly loose = new UnwrappedRecords();
  private readonly tagged: TaggedRecords;
  private readonly ownTable: string;
  private readonly grids = new Map<JsonArray, Grid>();
  /** The header row of each table of contacts. Its other rows are walked as objects. */
  private readonly headers = new Map<JsonArray, JsonArray>();
  /** The reason to give if nothing at all can be read. */
  private firstSkipped: InputError | undefined;

  constructor(
    readonly file: string,
    readonly records: Records,
    readonly pages: Pages,
    readonly tables: TableHandler,
  ) {
    this.ownTable = tableOfFile(file);
    this.shapes = new Shapes(this);
    this.tagged = new TaggedRecords(this);
  }

  walk(root: JsonArray): void {
    const { file } = this;
    const member = LISTED_AS[tableMeaningOf(this.ownTable) ?? ''];
    const groupId = this.records.settings.constants.get('group_id');
    this.array(root, { path: '', hint: kindOfFile(file), member, groupId }, true);
  }

  finish(): void {
    const { records, tables } = this;
    for (const grid of this.grids.values()) grid.finish();
    if (this.firstSkipped && records.sender.count === 0 && !tables.mayBeForeign && !tables.take)
      throw this.firstSkipped;
    this.loose.close(this.pages, records.log.file);
  }

  visit(value: Json, line: number, context: JsonContext, siblings: readonly Json[] = []): void {
    if (value instanceof JsonObject) this.object(value, context, siblings);
    else if (
      value instanceof JsonArray &&
      !(this.isAmongMembers(context, siblings) && !value.values.every(isContainer))
    )
      this.array(value, context);
    else if (isOpen(value)) return;
    else if (context.groupId) this.member(context.groupId, toCell(value, 'user_id'), line, context);
    else if (context.userId) this.member(toCell(value, 'group_id'), context.userId, line, context);
    else if (context.hint === 'user') this.records.user(toCell(value, 'user_id'), line);
    else if (context.hint === 'group' && context.path) this.records.wrapper(toCell(value, 'group_id'), undefined, line);
    else if (context.hint === 'member') throw this.fault(context.groupFailure ?? BARE_VALUES, line);
    else if (value !== null) this.skip(BARE_VALUES, line, context);
  }

  private member(group: Cell, user: Cell, line: number, { member, page }: JsonContext): void {
    this.records.listed(group, user, member, line);
    countOnPage(page, cellText(group));
  }

  private array(array: JsonArray, context: JsonContext, isRoot = false): void {
    const { values, lines } = array;
    if (array.open && context.unfinished && !this.standsAlone(values, context)) return;
    if (array.drained && context.groupId && !array.readAsMembers) {
      const message = say('json.limit.idTooLate');
      throw this.records.log.fault('input-too-large', array.line, message, say('json.limit.putIdFirst'));
    }
    if (array.drained && !context.groupId && array.readAsMembers) {
      const message = say('json.tableTakenForGroup', { path: context.path });
      throw this.records.log.fault('unclear-table', array.line, message);
    }
    array.readAsMembers = Boolean(context.groupId);
    const table = this.tableOf(array, context, isRoot);
    for (const [index, value] of values.entries()) {
      const line = lines[index] ?? array.line;
      const header = this.headers.get(array);
      if (header && value instanceof JsonArray) {
        if (value !== header && !value.open) this.visit(rowUnder(header, value), line, context, values);
      } else if (!table || !(value instanceof JsonArray)) this.visit(value, line, context, values);
      else if (!value.open) table.add({ line, cells: value.values.map(rawText) });
    }
    if (array.open) array.release();
  }

  /** An array of arrays of plain values is a table. */
  private tableOf(array: JsonArray, context: JsonContext, isRoot: boolean): Grid | undefined {
    const [first, second] = array.values;
    const isRow = first instanceof JsonArray && first.values.length > 1 && !first.values.some(isContainer);
    if (isRow && !context.groupId && (second || !isRoot) && !this.grids.has(array) && !this.headers.has(array)) {
      const profile = profileOf(context.table ?? this.ownTable, first.values.map(String), []);
      if (contactEvidence(profile, this.records.settings, { isFile: true, isAlone: false })?.isSure) {
        this.headers.set(array, first);
        return undefined;
      }
      const hint = context.hint === 'member' ? undefined : context.hint;
      this.grids.set(
        array,
        new Grid(profile.name, { likelyKind: hint, isNamed: context.table !== undefined }, this.records),
      );
    }
    return this.grids.get(array);
  }

  /** Whether the items of a list need nothing from the object around them. */
  private standsAlone(items: readonly Json[], context: JsonContext): boolean {
    const [first] = items;
    if (context.groupId || isOpen(first) || first instanceof JsonArray) return true;
    if (first instanceof JsonObject && this.isMessage(first, context)) return true;
    const shape = first instanceof JsonObject ? this.shapes.at(first, context, items) : undefined;
    return shape instanceof Shape && (shape.mapping.kind !== 'user' || context.hint === 'user');
  }

  private object(object: JsonObject, context: JsonContext, siblings: readonly Json[]): void {
    if (this.takeMessage(object, context) || this.tagged.read(object, context, siblings)) return;
    if (this.tables.take && this.records.settings.contacts.length > 0 && takeContacts(this, object, context)) return;
    const mayBeKeyed = !this.isAmongMembers(context, siblings);
    const mayHoldRoles = Boolean(context.groupId) || context.key !== undefined;
    const isPlainlyNoRecord = (mayBeKeyed && mayHoldRoles && isRoleMap(object)) || wrapsGroups(object, context);
    const shape = isPlainlyNoRecord ? undefined : this.shapes.at(object, context, siblings);
    // Within a group, an object without any id is not a second copy of that group.
    const isRecord = shape instanceof Shape && (shape.mapping.kind !== 'group' || !context.groupId || shape.namesGroup);
    const errorReply = object.open || context.key !== undefined ? undefined : failureOf(object, isRecord);
    if (errorReply)
      throw this.records.log.fault('error-reply', object.line, say('json.failedReply', { failure: errorReply }));
    if (this.tables.take && this.emitRow(object, isRecord ? shape : undefined, context, siblings)) return;
    if (isRecord) {
      readRecord(this, object, shape, context);
      return;
    }
    const failure = shape instanceof Shape ? undefined : shape;
    const mayBeTables = context.table === undefined && context.key === undefined && !object.drained;
    const hasTables = mayBeTables && isKeyedByTable(object, this.records.settings);
    if (mayBeKeyed && !hasTables && isKeyedById(object, mayHoldRoles)) {
      readKeyed(this, object, context);
    } else if (failure && !object.open && (failure.kind || isAmbiguous(failure)) && !mayHoldRecords(object)) {
      this.refuse(object, failure, context, siblings);
    } else if (!readWrapper(this, object, context, failure) && !object.open && object.keys.length > 0) {
      if (context.groupId) this.member(context.groupId, undefined, object.line, context);
      else if (failure && (context.page || !this.loose.describe(object))) this.skip(failure, object.line, context);
    }
  }

  /** Emits a message as a row, whatever it holds. Its `type` is not a table name. Returns false for other objects. */
  private takeMessage(object: JsonObject, context: JsonContext): boolean {
    if (!this.isMessage(object, context)) return false;
    if (!object.open) this.tables.take?.(context.table, flatRow(object), true);
    return true;
  }

  private isMessage(object: JsonObject, { table, inRecord, key }: JsonContext): boolean {
    if (!this.tables.take || inRecord || key !== undefined) return false;
    if (table === undefined && this.tagged.namesMessages(object)) return false;
    return isMessageRow(table ?? this.ownTable, object, this.records.settings);
  }

  /** Emits the object as a row. Returns false if it is not a row of a table, or must be walked further. */
  private emitRow(
    object: JsonObject,
    shape: Shape | undefined,
    context: JsonContext,
    siblings: readonly Json[],
  ): boolean {
    const { table, inRecord, key, groupId, dialect } = context;
    const isFlat = !object.values.some((value) => isContainer(value) && value.values.some(isContainer));
    const isItem = siblings.length > 0 && isFlat && !mayHoldRecords(object) && !isKeyedById(object, false);
    if (inRecord || (table === undefined && (key !== undefined || !(shape || isItem)))) return false;
    if (object.open) return Boolean(this.tables.keepsWhole && (shape || siblings.length > 0));
    const isKnown = (shape?.dialect ?? dialect) !== undefined || key !== undefined;
    const inherits = groupId !== undefined && !this.records.settings.constants.has('group_id');
    this.tables.take?.(table, object, !isKnown && !inherits && (shape !== undefined || isItem));
    countOnPage(context.page, '');
    return true;
  }

  /** Whether the value is an item of a member list. It then counts as one member, whatever it looks like. */
  private isAmongMembers({ groupId, hint }: JsonContext, siblings: readonly Json[]): boolean {
    return Boolean(groupId) && hint === 'member' && siblings.length > 0;
  }

  /** If one member lacks an id, only that record is rejected. If all do, the user must name the key. */
  private refuse(object: JsonObject, failure: MappingFailure, context: JsonContext, siblings: readonly Json[]): void {
    const isMember = (peer: Json): boolean => {
      const shape = peer instanceof JsonObject ? this.shapes.at(peer, context, siblings) : undefined;
      return shape === undefined || (shape instanceof Shape && shape.mapping.kind === 'member');
    };
    if (context.groupId && !isAmbiguous(failure) && siblings.slice(0, 200).some(isMember)) {
      this.member(context.groupId, undefined, object.line, context);
    } else
      throw this.fault((!context.groupId && context.hint === 'member' && context.groupFailure) || failure, object.line);
  }

  private skip(failure: MappingFailure, line: number, context: JsonContext): void {
    const { path, hint, groupFailure } = context;
    if (hint === 'member') throw this.fault(groupFailure ?? failure, line);
    this.firstSkipped ??= this.fault(failure, line);
    const { message: cause, remedy } = this.fault(failure, line).finding;
    const message = path ? say('json.unread.content', { path, cause }) : say('json.unread.value', { cause });
    this.records.log.warn('unread-content', path, line, message, { remedy });
  }

  private fault(failure: MappingFailure, line: number): InputError {
    return mappingError(failure, this.records, line);
  }
}
