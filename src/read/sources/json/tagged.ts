// Records that carry the name of their table, as in {"type": "member", "item": {...}}.

import { isContainer, type Json, JsonArray, JsonObject } from '../../containers/json/tree.js';
import { isContactRow, topicOf } from '../../infer/names/contact-names.js';
import { tableOfFile } from '../../infer/names/spellings.js';
import { tableMeaningOf } from '../../infer/names/table-meaning.js';
import { TABLE_TAG } from '../../infer/names/vocabulary.js';
import { LISTED_AS } from '../../mappable-fields.js';
import type { JsonContext } from './context.js';
import { Mattermost } from './mattermost.js';
import { flatRow } from './message-row.js';
import { discard, inTable, readNamedList } from './named-lists.js';
import { Shape } from './shapes.js';
import { Stream } from './stream.js';
import type { Walk } from './walk.js';
import { mayHoldRecords } from './wrapper.js';

/** Keys that may name a record's table, but may also be a role or a group type. The first one present is used. */
const TYPE_KEYS = ['type', 'model', 'kind', '_type', '__typename', 'record_type', 'recordType', 'entity', 'table'];

export class TaggedRecords {
  private readonly mattermost: Mattermost;
  private readonly stream: Stream;
  /** A cache: consecutive records share their list of keys. */
  private last: { keys: readonly string[]; length: number; tagKey: string | undefined } | undefined;

  constructor(private readonly walk: Walk) {
    this.mattermost = new Mattermost(walk);
    this.stream = new Stream(walk);
  }

  /** Returns false if the object is not a tagged record, or must be read as an ordinary one. */
  read(object: JsonObject, context: JsonContext, siblings: readonly Json[]): boolean {
    if (context.inRecord || context.key !== undefined) return false;
    const tagKey = this.tagKeyOf(object);
    const tag = tagKey && object.get(tagKey);
    if (!tagKey || typeof tag !== 'string') return false;
    if (!TYPE_KEYS.includes(tagKey)) return context.table === undefined && this.readRow(tag, object, context);
    if (context.table === undefined && this.readDump(tag, object, context)) return true;
    const body = object.get(tag) ?? object.get('item') ?? object.get('fields') ?? object.get('data');
    const isEnvelope = body instanceof JsonObject && object.keys.length === (object.has('pk') ? 3 : 2);
    if (!isEnvelope) return this.skipsFlat(tagKey, tag, object, context, siblings);
    if (object.open) return this.isSkipped(tag, body);
    if (object.has(tag) && this.mattermost.read(tag, body, context)) return true;
    if (object.has('item') && this.stream.read(tag, body, context)) return true;
    if (!this.walk.tables.admits(tag, object.line)) return true;
    const key = object.get('pk');
    this.walk.visit(key === undefined ? body : body.with({ id: key }), body.line, inTable(tag, context));
    return true;
  }

  /** Whether a message has a tag that names its table, as it does among records of other kinds. */
  namesMessages(object: JsonObject): boolean {
    const key = this.tagKeyOf(object);
    return key !== undefined && (!TYPE_KEYS.includes(key) || topicOf(object.text(key) ?? '') === 'messages');
  }

  private tagKeyOf({ keys }: JsonObject): string | undefined {
    const { last } = this;
    if (last?.length === keys.length && (last.keys === keys || keys.every((key, at) => key === last.keys[at])))
      return last.tagKey;
    const tagKey = keys.find((key) => TABLE_TAG.test(key)) ?? TYPE_KEYS.find((key) => keys.includes(key));
    this.last = { keys, length: keys.length, tagKey };
    return tagKey;
  }

  /** A flat record that names its table. */
  private readRow(table: string, object: JsonObject, context: JsonContext): true {
    if (object.open || !this.walk.tables.admits(table, object.line)) return true;
    const member = context.member ?? LISTED_AS[tableMeaningOf(table) ?? ''];
    this.walk.visit(object, object.line, { ...inTable(table, context), member });
    return true;
  }

  /** Leaves an unfinished record for later, or frees it if it is not wanted. */
  private isSkipped(tag: string, body: JsonObject): true {
    if (tableMeaningOf(tag) === 'other' && !this.walk.tables.admits(tag, body.line)) discard(body);
    return true;
  }

  /** phpMyAdmin writes a header, and then an object for each table. */
  private readDump(tag: string, object: JsonObject, context: JsonContext): boolean {
    const name = object.text('name');
    const rows = object.get('data');
    if (tag === 'table' && name !== undefined && rows instanceof JsonArray) {
      readNamedList(this.walk, name, rows, { ...inTable(name, context), unfinished: false });
      return true;
    }
    const isHeader = tag === 'version' || (/^(?:header|database)$/.test(tag) && !object.values.some(isContainer));
    if (tag === 'version' && object.has('version')) this.mattermost.expect();
    return isHeader;
  }

  /** A type may also be a member's role or a group's type, so only a value such as "message" makes a table. */
  private skipsFlat(
    key: string,
    tag: string,
    object: JsonObject,
    context: JsonContext,
    siblings: readonly Json[],
  ): boolean {
    const { tables, shapes, records } = this.walk;
    const { settings } = records;
    const isOther = tableMeaningOf(tag) === 'other';
    const isChosen =
      settings.tables !== undefined && context.table === undefined && (siblings.length > 1 || !mayHoldRecords(object));
    if (object.open || !(isOther || isChosen) || settings.where.has(key) || settings.gone.has(key)) return false;
    // In a table of contacts, "friend" and "blocked" are the row's state.
    if (isContactRow(context.table ?? tableOfFile(this.walk.file), object.keys)) return false;
    const shape = isChosen ? undefined : shapes.at(object, context, siblings);
    const bindings = shape instanceof Shape ? shape.mapping.bindings : [];
    if (bindings.length > 2 && bindings.some(({ target, column }) => target === 'group_type' && column === 'type'))
      return false;
    const isSkipped = !tables.admits(tag, object.line);
    tables.take?.(tag, topicOf(tag) === 'messages' ? flatRow(object) : object, true);
    return isSkipped || tables.take !== undefined;
  }
}
