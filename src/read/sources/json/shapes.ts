import { say } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import type { Records } from '../../apply/records.js';
import type { RowReader } from '../../apply/row-reader.js';
import { type Json, JsonArray, JsonObject, scalarText } from '../../containers/json/tree.js';
import { mapTable } from '../../infer/columns/map-table.js';
import { withoutTable } from '../../infer/columns/named-columns.js';
import { listNamed } from '../../infer/names/contact-names.js';
import { innerKeysOf } from '../../infer/names/inner-keys.js';
import { meaningOf, tableOfFile } from '../../infer/names/spellings.js';
import { columnsNamedIn } from '../../input-settings.js';
import type { Mappable } from '../../mappable-fields.js';
import { isMapping, type Mapping, type MappingFailure } from '../../mapping.js';
import { profileOf, type TableProfile } from '../../profile/profile.js';
import type { Cell } from '../../values/cell.js';
import { foldName } from '../../values/words.js';
import { readerOf } from '../job.js';
import { toCell } from './cells.js';
import { innerLists, isIdMap } from './contact-shapes.js';
import type { JsonContext } from './context.js';
import type { Compute, JsonDialect, RecordShape } from './dialects/dialect.js';
import { recognise } from './dialects/index.js';
import type { Walk } from './walk.js';

const ITEMS_SAMPLED = 10;
const MOST_SHAPES = 2000;
const SIBLINGS_SAMPLED = 200;
/** An object with more keys than this is a map of ids, not a record. */
const MOST_KEYS = 300;
const NO_RECORD: MappingFailure = { code: 'missing-column', message: say('json.tooManyKeys', { most: MOST_KEYS }) };
/** Objects under these keys hold fields of the record around them. */
const INLINE =
  /^(?:user|member|account|group|team|room|channel|profile|settings|config|configuration|userinfo|userinformation|groupinfo)$/;

/** What an object's position in its document says about it. */
interface Position extends Pick<JsonContext, 'hint' | 'dialect' | 'table' | 'inRecord'> {
  /** The ids that it inherits from the values around it. */
  inherited: readonly Mappable[];
}

/** How to read objects that have the same keys and the same kind of position. */
export class Shape {
  readonly namesGroup: boolean;
  private rows: RowReader | undefined;

  constructor(
    readonly mapping: Mapping,
    /** One for each of the mapping's columns. */
    readonly getters: readonly Compute[],
    readonly dialect: JsonDialect | undefined,
    private readonly profile: TableProfile,
    readonly lostIn: RecordShape['lostIn'],
  ) {
    this.namesGroup = mapping.bindings.some(({ target, index }) => target === 'group_id' && index >= 0);
  }

  /** The row reader. It is made on first use, so that the summary shows only what was really read. */
  reader(records: Records, line: number): RowReader {
    this.rows ??= readerOf({ mapping: this.mapping, profile: this.profile }, records, line, this.dialect?.words);
    return this.rows;
  }

  valueOf(target: Mappable, object: JsonObject, file: string): Json | undefined {
    const binding = this.mapping.bindings.find((candidate) => candidate.target === target);
    return binding && (binding.constant ?? this.getters[binding.index]?.(object, file));
  }

  id(target: 'group_id' | 'user_id', object: JsonObject, file: string): Cell {
    return toCell(this.valueOf(target, object, file), target);
  }
}

/** An object's columns. `judged` receives the nested keys that map to no field, each with the name to check it by. */
export function columnsOf(object: JsonObject, judged?: Map<string, string>): string[] {
  if (!object.values.some((value) => value instanceof JsonObject)) return object.keys;
  return object.keys.flatMap((key, index) => {
    const value = object.values[index];
    const mayInline = value instanceof JsonObject && key.length < 20 && value.keys.length <= MOST_KEYS;
    if (mayInline && key === 'content' && value.has('membership')) return 'content.membership';
    if (mayInline && INLINE.test(foldName(key))) return value.keys.map((inner) => `${key}.${inner}`);
    const inner = value instanceof JsonObject ? innerKeysOf(key, value) : [];
    for (const { path, name } of inner) judged?.set(path, name);
    return inner.length > 0 ? [key, ...inner.map(({ path }) => path)] : key;
  });
}

export function sampleText(value: Json | undefined): string {
  if (!(value instanceof JsonArray)) return scalarText(value)?.trim() ?? '';
  if (value.values[0] instanceof JsonObject) return '[{';
  return JSON.stringify(value.values.slice(0, ITEMS_SAMPLED).flatMap((item) => scalarText(item) ?? []));
}

/** A `type` of "user" or "group" tells records of several kinds apart. */
function statedKind(object: JsonObject, position: Position): RecordKind | undefined {
  const type = position.inherited.length === 0 ? (object.get('type') ?? object.get('kind')) : undefined;
  if (type === 'group') return type;
  return type === 'user' && !object.keys.some((key) => /^(?:group|team)_?id$/i.test(key)) ? type : undefined;
}

/** An object's columns, with those that its dialect adds. */
function tabulate(model: JsonObject, paths: Iterable<string>, recordShape: RecordShape | undefined) {
  const names: string[] = [];
  const getters: Compute[] = [];
  const preset = new Map<Mappable, number>();
  const sources: string[] = [];
  const add = (name: string, get: Compute): number => Math.min(names.push(name), getters.push(get)) - 1;
  const addPath = (path: string): number =>
    names.includes(path) ? names.indexOf(path) : add(path, (record) => record.at(path));
  for (const path of paths) addPath(path);
  for (const [target, source] of Object.entries(recordShape?.fields ?? {})) {
    const keys = typeof source === 'string' ? source.split('|') : source[0].split(', ');
    const key = keys.find((path) => model.at(path) !== undefined);
    if (key === undefined) continue;
    if (typeof source !== 'string') sources.push(...keys);
    preset.set(target as Mappable, typeof source === 'string' ? addPath(key) : add(key, source[1]));
  }
  return { names, getters, preset, sources };
}

/** Computes and caches the shape of each object. */
export class Shapes {
  readonly dialects = new Set<string>();
  private readonly known = new Map<string, Shape | MappingFailure>();
  private readonly recent: { position: string; columns: readonly string[]; shape: Shape | MappingFailure }[] = [];

  constructor(private readonly walk: Walk) {}

  /** The object's shape, or a failure if it is not a record or cannot be read. */
  at(object: JsonObject, context: JsonContext, siblings: readonly Json[] = []): Shape | MappingFailure {
    const { hint, dialect, table, inRecord, groupId, userId, key } = context;
    const inherited: Mappable[] = [];
    if (groupId) inherited.push('group_id');
    if (userId) inherited.push('user_id');
    const shape = this.of(object, { hint, dialect, table, inRecord, inherited }, siblings);
    if (key === undefined || (shape instanceof Shape && (shape.mapping.kind !== 'group' || !groupId))) return shape;
    // It has no id of its own, so its key may be one.
    const id = groupId || (hint === 'user' && !userId) ? 'user_id' : 'group_id';
    const keyed = this.of(object, { hint, dialect, table, inRecord, inherited: [...inherited, id] }, siblings);
    const isRecord =
      keyed instanceof Shape && (keyed.mapping.bindings.length > 0 || object.keys.length === 0 || groupId);
    return isRecord ? keyed : shape;
  }

  of(object: JsonObject, position: Position, siblings: readonly Json[]): Shape | MappingFailure {
    if (object.keys.length > MOST_KEYS || object.drained) return NO_RECORD;
    const kind = statedKind(object, position);
    const columns = this.columnsOf(object);
    const positionKey = `${kind ?? ''} ${position.hint ?? ''} ${position.inherited.join()} ${position.dialect?.name ?? ''} ${position.table ?? ''}`;
    const repeat = this.recent.find(
      (entry) =>
        entry.columns.length === columns.length &&
        entry.position === positionKey &&
        (entry.columns === columns || entry.columns.every((name, index) => name === columns[index])),
    );
    if (repeat) return repeat.shape;
    const signature = `${positionKey} ${columns.join('\0')}`;
    const shape = this.known.get(signature) ?? this.derive(object, position, kind, siblings);
    if (this.known.size >= MOST_SHAPES) this.known.clear();
    this.known.set(signature, shape);
    if (this.recent.unshift({ position: positionKey, columns: object.open ? [...columns] : columns, shape }) > 4)
      this.recent.pop();
    return shape;
  }

  /** If friends and blocks are read, a list of them is one column, at any depth and in any shape. */
  private columnsOf(object: JsonObject, judged?: Map<string, string>): string[] {
    const columns = columnsOf(object, judged);
    if (this.walk.records.settings.contacts.length === 0 || columns === object.keys) return columns;
    const maps = object.keys.filter((key) => this.listsIds(key, object.get(key)));
    return [...columns.filter((path) => !maps.some((key) => path.startsWith(`${key}.`))), ...innerLists(object)];
  }

  private listsIds(name: string, value: Json | undefined): boolean {
    // In a list of friends, an object of any other shape must at least be reported as an error.
    const kind = this.walk.records.settings.contacts.length > 0 && value instanceof JsonObject && listNamed(name);
    return Boolean(kind) && (isIdMap(value) || /(?:s|list)$/i.test(name));
  }

  private derive(
    object: JsonObject,
    position: Position,
    kind: RecordKind | undefined,
    siblings: readonly Json[],
  ): Shape | MappingFailure {
    const { file, tables } = this.walk;
    const { settings } = this.walk.records;
    const twice = object.keys.find((key, index) => object.keys.indexOf(key) !== index && meaningOf(key).certain);
    if (twice)
      return { code: 'ambiguous-column', message: say('json.keyTwice', { key: twice }), remedy: say('json.removeKey') };
    const peers = siblings
      .slice(0, SIBLINGS_SAMPLED)
      .filter(
        (peer): peer is JsonObject => peer instanceof JsonObject && peer !== object && peer.keys.length <= MOST_KEYS,
      )
      .filter((peer) => object.keys.every((key) => peer.has(key)) && statedKind(peer, position) === kind);
    // Read a record that omits keys like its fullest sibling, so that a missing id is reported as missing.
    const fullest = peers.reduce((best, peer) => (peer.keys.length > best.keys.length ? peer : best), object);
    const match =
      recognise(object, position.dialect, settings.from) ?? recognise(fullest, position.dialect, settings.from);
    const table = position.table ?? tableOfFile(file);
    const mapped = columnsNamedIn(settings)
      .map((path) => withoutTable(path, table))
      .filter((path) => fullest.at(path) !== undefined);
    const inner = new Map<string, string>();
    // For a recognized format, its dialect says which keys matter.
    const own = [...this.columnsOf(object, inner), ...this.columnsOf(fullest, inner)].filter(
      (path) => !match || !inner.has(path),
    );
    const paths = [...own, ...mapped];
    const { names, getters, preset, sources } = tabulate(fullest, paths, match?.shape);
    const textOf = (value: Json | undefined, at: number): string =>
      this.listsIds(names[at] ?? '', value) ? '[]' : sampleText(value);
    const sample = [object, ...peers].map((peer) => getters.map((get) => get(peer, file)).map(textOf));
    const knownKind = match?.shape.kind;
    const profile = profileOf(table, names, sample);
    const links = position.inRecord || match ? {} : tables.linksOf(position.table);
    const mapping = mapTable(
      {
        ...links,
        profile,
        isNamed: position.table !== undefined && !position.inRecord,
        inRecord: position.inRecord,
        likelyKind: links.likelyKind ?? position.hint,
        kind: knownKind ?? kind,
        inherited: position.inherited.filter((id) => (knownKind ?? 'member') === 'member' || id === `${knownKind}_id`),
        preset: match && preset,
        inner,
        unused: [...sources, ...(match?.shape.unused?.split(' ') ?? []), ...(kind ? ['type', 'kind'] : [])],
      },
      settings,
    );
    if (!isMapping(mapping)) return { ...mapping, profile };
    const ignored = mapping.ignored.filter((name) => !sources.includes(name));
    if (match) this.dialects.add(match.dialect.name);
    return new Shape({ ...mapping, ignored }, getters, match?.dialect, profile, match?.shape.lostIn);
  }
}
