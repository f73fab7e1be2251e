// A cell of an unread column may hold a JSON object. Its keys are judged as those one level down in a JSON record are.
import { parseJson } from '../../model/parse-json.js';
import { type Json, JsonArray, JsonObject } from '../containers/json/tree.js';
import { withinTable, withoutTable } from '../infer/columns/named-columns.js';
import { fieldOf } from '../infer/columns/watched-columns.js';
import { senseOf } from '../infer/names/column-sense.js';
import { innerKeysOf } from '../infer/names/inner-keys.js';
import { isAmong } from '../infer/tables/table-rule.js';
import type { Layout, Watched } from '../mapping.js';
import type { Cell } from '../values/cell.js';
import type { Settings } from '../wishes.js';

const OBJECT_START = /^\s*\{\s*["}]/;
/** In a JSON file these lead to records. In a cell they gather keys of the row, as `meta` does. */
const WRAPPER = /^(?:data|payload|content|body|value)$/i;

export function looksLikeObject(cell: Cell): cell is string {
  return typeof cell === 'string' && OBJECT_START.test(cell);
}

/** One level only: any container in it stands as an empty list. */
function shallowObject(text: string): JsonObject | undefined {
  try {
    const entries = Object.entries(parseJson(text) as Record<string, Json>);
    const scalars = entries.map(([key, value]) => [key, value && typeof value === 'object' ? new JsonArray(0) : value]);
    return new JsonObject(0).with(Object.fromEntries(scalars));
  } catch {
    return undefined;
  }
}

export class JsonCells {
  /** The columns that nothing reads, and that the user has said nothing about. */
  readonly columns: readonly Watched[];
  /** By column: the keys in it that `--gone` or `values` name. These are read whatever they hold. */
  private readonly toldKeys = new Map<string, string[]>();
  private readonly known = new Map<string, Watched | undefined>();

  constructor(
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    const { gone, values, seen } = settings;
    this.columns = layout.watched.filter(
      (watched) => !watched.settled && !watched.gone && !watched.codes && layout.ignored.includes(watched.column),
    );
    for (const { column } of this.columns) {
      const keyIn = (name: string): string | undefined => withinTable(withoutTable(name, layout.table), column);
      this.toldKeys.set(
        column,
        [...gone.keys(), ...values.keys()].flatMap((name) => keyIn(name) ?? []),
      );
      // A reviewed config still holds on a day when no cell has the key.
      for (const name of values.keys()) if (keyIn(name)) seen.named.add(name);
    }
  }

  /** The keys of one cell that may decide who is in a group, or with what rank, and their values. */
  keysIn({ column, index }: Watched, cell: string): [Watched, string][] {
    const object = shallowObject(cell);
    if (!object) return [];
    const outer = WRAPPER.test(column) ? 'meta' : column;
    const names = new Map(innerKeysOf(outer, object).map(({ path, name }) => [path.slice(outer.length + 1), name]));
    for (const told of this.toldKeys.get(column) ?? []) {
      const key = object.keys.find((other) => isAmong(other, [told]));
      if (key !== undefined) names.set(key, key);
    }
    return [...names].flatMap(([key, judgedAs]): [Watched, string][] => {
      const path = `${column}.${key}`;
      if (!this.known.has(path)) this.known.set(path, this.watch(path, judgedAs, index));
      const watched = this.known.get(path);
      return watched ? [[watched, object.text(key) ?? '']] : [];
    });
  }

  private watch(column: string, judgedAs: string, index: number): Watched | undefined {
    const { kind, table, hasRoles } = this.layout;
    const { gone, values, ignore, seen } = this.settings;
    const nameAmong = (names: Iterable<string>): string | undefined => {
      const name = [...names].find((given) => isAmong(column, [given, withoutTable(given, table)]));
      if (name !== undefined) seen.named.add(name);
      return name;
    };
    const told = { gone: gone.get(nameAmong(gone.keys()) ?? ''), codes: values.get(nameAmong(values.keys()) ?? '') };
    const sense = senseOf(judgedAs, kind);
    const watched: Watched = { column, index, sense, field: fieldOf(sense), isInCell: true, ...told };
    if (told.gone || told.codes) return watched;
    const isRank = ['role', 'is_owner', 'is_admin'].includes(watched.field);
    if (nameAmong(ignore) || sense.says === 'nothing' || (isRank && hasRoles)) return undefined;
    // Such a cell often holds a copy of the user or the group, whose `is_admin` or `owner` is not this member's rank.
    const isClear = !isRank && (sense.sure || sense.says === 'state');
    return isClear ? watched : { ...watched, doubted: true, sense: { ...sense, says: 'nothing' } };
  }
}
