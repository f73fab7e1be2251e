import type { RecordKind } from '../../model/records.js';
import { isRefusal, type Layout, type Refusal } from '../columns/layout.js';
import { mapColumns } from '../columns/map-columns.js';
import { foldName } from '../columns/spellings.js';
import type { Target } from '../columns/targets.js';
import type { Records } from '../records/records.js';
import type { RowReader } from '../records/row-reader.js';
import { recordKindOf } from '../values/words.js';
import { type Compute, type Dialect, recognise } from './dialects/index.js';
import { type Json, JsonArray, JsonObject, scalarText } from './tree.js';

const MOST_SHAPES = 2000;
const SIBLINGS_SAMPLED = 200;
/** An object with more keys than this is a map of ids, not a record. */
const MOST_KEYS = 300;
/** Objects under these keys hold fields of the record around them. */
const INLINE =
  /^(?:user|member|account|group|team|room|channel|profile|settings|config|configuration|userinfo|userinformation|groupinfo)$/;

/** What the place of an object in its document says about it. */
export interface Place {
  hint?: RecordKind | undefined;
  /** The ids that the surroundings give. */
  inherited: readonly Target[];
  dialect?: Dialect | undefined;
}

/** How objects with the same keys, in the same kind of place, are read. */
export class Shape {
  private rows: RowReader | undefined;

  constructor(
    readonly layout: Layout,
    /** One for each of the layout's columns. */
    readonly getters: readonly Compute[],
    readonly dialect: Dialect | undefined,
    private readonly sample: string[][],
  ) {}

  /** Made on first use, so that only what is really read shows in the summary. */
  reader(records: Records, line: number): RowReader {
    if (!this.rows) {
      this.rows = records.rowReader(this.layout, line, this.dialect?.words);
      this.rows.observe(this.sample.splice(0));
    }
    return this.rows;
  }

  valueOf(target: Target, object: JsonObject, file: string): Json | undefined {
    const binding = this.layout.bindings.find((candidate) => candidate.target === target);
    return binding?.constant ?? this.getters[binding?.index ?? -1]?.(object, file);
  }
}

function columnsOf(object: JsonObject): string[] {
  return object.keys.flatMap((key, index) => {
    const value = object.values[index];
    const inline =
      value instanceof JsonObject && key.length < 20 && value.keys.length <= MOST_KEYS && INLINE.test(foldName(key));
    return inline ? value.keys.map((inner) => `${key}.${inner}`) : key;
  });
}

function sampleText(value: Json | undefined): string {
  return value instanceof JsonArray ? '[' : (scalarText(value)?.trim() ?? '');
}

/** A `type` of "user" or "group" tells records of several kinds apart. */
function statedKind(object: JsonObject, place: Place): RecordKind | undefined {
  const type = place.inherited.length === 0 ? (object.get('type') ?? object.get('kind')) : undefined;
  const kind = type === 'user' || type === 'group' ? recordKindOf(type) : undefined;
  return kind === 'user' && object.keys.some((key) => /^(?:group|team)_?id$/i.test(key)) ? undefined : kind;
}

/** Works out, and remembers, the shape of each object. */
export class Shapes {
  readonly dialects = new Set<string>();
  private readonly known = new Map<string, Shape | Refusal>();

  constructor(private readonly records: Records) {}

  /** A refusal if the object is not a record, or not one that can be read. */
  of(object: JsonObject, place: Place, siblings: readonly Json[]): Shape | Refusal {
    if (object.keys.length > MOST_KEYS || object.drained)
      return { code: 'missing-column', message: 'An object has too many keys to be a record' };
    const kind = statedKind(object, place);
    const columns = object.values.some((value) => value instanceof JsonObject) ? columnsOf(object) : object.keys;
    const signature = `${kind} ${place.hint} ${place.inherited} ${place.dialect?.name} ${columns.join('\0')}`;
    let shape = this.known.get(signature);
    if (!shape) {
      if (this.known.size >= MOST_SHAPES) this.known.clear();
      shape = this.derive(object, columns, place, kind, siblings);
      this.known.set(signature, shape);
    }
    return shape;
  }

  private derive(
    object: JsonObject,
    own: string[],
    place: Place,
    kind: RecordKind | undefined,
    siblings: readonly Json[],
  ): Shape | Refusal {
    const { settings, file } = this.records.reading;
    const peers = siblings
      .slice(0, SIBLINGS_SAMPLED)
      .filter((peer): peer is JsonObject => peer instanceof JsonObject && peer.keys.length <= MOST_KEYS)
      .filter((peer) => object.keys.every((key) => peer.has(key)) && statedKind(peer, place) === kind);
    // A record that leaves keys out is read like its fuller neighbours, so that a missing id shows as one.
    const fullest = peers.reduce((best, peer) => (peer.keys.length > best.keys.length ? peer : best), object);
    const match = recognise(object, place.dialect, settings.from) ?? recognise(fullest, place.dialect, settings.from);
    const getters = new Map<string, Compute>();
    const addPath = (path: string): Map<string, Compute> => getters.set(path, (record) => record.at(path));
    for (const path of [...own, ...columnsOf(fullest)]) addPath(path);
    for (const path of settings.map.values()) if (fullest.at(path) !== undefined) addPath(path);

    const preset = new Map<Target, string>();
    for (const [target, source] of Object.entries(match?.shape.fields ?? {}) as [
      Target,
      string | [string, Compute],
    ][]) {
      const name =
        typeof source === 'string'
          ? source.split('|').find((path) => fullest.at(path) !== undefined)
          : `(${source[0]})`;
      if (name === undefined) continue;
      if (typeof source === 'string') addPath(name);
      else getters.set(name, source[1]);
      preset.set(target, name);
    }
    const computedFrom = [...preset.values()].flatMap((name) =>
      name.startsWith('(') ? name.slice(1, -1).split(', ') : [],
    );
    const sample = [object, ...peers.filter((peer) => peer !== object)].map((peer) =>
      [...getters.values()].map((get) => sampleText(get(peer, file))),
    );
    const layout = mapColumns(
      {
        names: [...getters.keys()],
        sample,
        hint: place.hint,
        kind: match?.shape.kind ?? kind,
        inherited:
          match && match.shape.kind !== 'member'
            ? place.inherited.filter((id) => id === `${match.shape.kind}_id`)
            : place.inherited,
        preset: match && preset,
        unused: [...computedFrom, ...(match?.shape.unused?.split(' ') ?? []), ...(kind ? ['type', 'kind'] : [])],
      },
      settings,
    );
    if (isRefusal(layout)) return layout;
    layout.ignored = layout.ignored.filter((name) => !computedFrom.includes(name) && !name.startsWith('('));
    if (match) this.dialects.add(match.dialect.name);
    return new Shape(layout, [...getters.values()], match?.dialect, sample);
  }
}
