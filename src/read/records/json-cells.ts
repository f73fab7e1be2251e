// A cell of an unread column may hold a JSON object. Its keys are judged as those one level down in a JSON record are.
import type { Layout, Watched } from '../columns/layout.js';
import { withinTable } from '../columns/named-columns.js';
import { fieldOf } from '../columns/watched-columns.js';
import { innerKeysOf } from '../json/inner-keys.js';
import { type Json, JsonArray, JsonObject } from '../json/tree.js';
import { senseOf } from '../meaning/column-names.js';
import { isAmong } from '../meaning/table-rule.js';
import type { Settings } from '../settings.js';
import type { Cell } from '../values/cell.js';

const OBJECT_START = /^\s*\{\s*["}]/;

export function looksLikeObject(cell: Cell): cell is string {
  return typeof cell === 'string' && OBJECT_START.test(cell);
}

/** One level only: any container in it stands as an empty list. */
function shallowObject(text: string): JsonObject | undefined {
  try {
    const entries = Object.entries(JSON.parse(text) as Record<string, Json>);
    const scalars = entries.map(([key, value]) => [key, value && typeof value === 'object' ? new JsonArray(0) : value]);
    return new JsonObject(0).with(Object.fromEntries(scalars));
  } catch {
    return undefined;
  }
}

export class JsonCells {
  /** The columns that nothing reads, and that the user has said nothing about. */
  readonly columns: readonly Watched[];
  private readonly known = new Map<string, Watched | undefined>();

  constructor(
    private readonly layout: Layout,
    private readonly settings: Settings,
  ) {
    this.columns = layout.watched.filter(
      ({ column, settled, gone, codes }) => !settled && !gone && !codes && layout.ignored.includes(column),
    );
  }

  /** The keys of one cell that may decide who is in a group, or with what rank, and their values. */
  keysIn(outer: Watched, cell: string): [Watched, string][] {
    const object = shallowObject(cell);
    if (!object) return [];
    return innerKeysOf(outer.column, object).flatMap(({ path, name }): [Watched, string][] => {
      if (!this.known.has(path)) this.known.set(path, this.watch(path, name, outer.index));
      const watched = this.known.get(path);
      return watched ? [[watched, object.text(path.slice(outer.column.length + 1)) ?? '']] : [];
    });
  }

  private watch(column: string, judgedAs: string, index: number): Watched | undefined {
    const { kind, table, hasRoles } = this.layout;
    const { gone, values, ignore, seen } = this.settings;
    const nameAmong = (names: Iterable<string>): string | undefined => {
      const name = [...names].find((given) => isAmong(column, [given, withinTable(given, table) ?? given]));
      if (name !== undefined) seen.named.add(name);
      return name;
    };
    const told = { gone: gone.get(nameAmong(gone.keys()) ?? ''), codes: values.get(nameAmong(values.keys()) ?? '') };
    const sense = senseOf(judgedAs, kind);
    const field = fieldOf(sense);
    const isOverruled = hasRoles && (field === 'role' || field === 'is_owner' || field === 'is_admin');
    if (!told.gone && !told.codes && (nameAmong(ignore) || isOverruled)) return undefined;
    return { column, index, sense, field, ...told };
  }
}
