// Checks the keys of a JSON object in an unread cell, by the same rules as the nested keys of a JSON record.

import { JsonArray, JsonObject } from '../../containers/json/tree.js';
import type { InputSettings } from '../../input-settings.js';
import { type CellKeys, isRecordTable, type Mapping, type WatchedColumn } from '../../mapping.js';
import { objectIn } from '../../values/json-cell.js';
import { isAmong } from '../../values/words.js';
import { stateHintOf } from '../names/column-meaning.js';
import { innerKeysOf } from '../names/inner-keys.js';
import { withoutTable } from './named-columns.js';
import { fieldOf } from './watched-columns.js';

/** In a JSON file these keys contain records. In a cell they contain more keys of the row, as `meta` does. */
const WRAPPER = /^(?:data|payload|content|body|value)$/i;

/** Parses one level only. A nested object or array becomes an empty list. */
function shallowObject(text: string): JsonObject {
  const entries = Object.entries(objectIn(text) ?? {});
  const scalars = entries.map(([key, value]) => [key, value && typeof value === 'object' ? new JsonArray(0) : value]);
  return new JsonObject(0).with(Object.fromEntries(scalars));
}

function watch(
  column: string,
  judgedAs: string,
  index: number,
  mapping: Mapping,
  settings: InputSettings,
): WatchedColumn | undefined {
  const { kind, table, hasRoles } = mapping;
  const { gone, values, ignore } = settings;
  const nameAmong = (names: Iterable<string>): string =>
    [...names].find((given) => isAmong(column, [given, withoutTable(given, table)])) ?? '';
  if (mapping.named?.has(column) || !isRecordTable(kind)) return undefined;
  const explained = { gone: gone.get(nameAmong(gone.keys())), codes: values.get(nameAmong(values.keys())) };
  const hint = stateHintOf(judgedAs, kind);
  const watched: WatchedColumn = { column, index, hint, field: fieldOf(hint), isInCell: true, ...explained };
  if (explained.gone || explained.codes) return watched;
  const isRank = ['role', 'is_owner', 'is_admin'].includes(watched.field);
  if (nameAmong(ignore) || hint.says === 'nothing' || (isRank && hasRoles)) return undefined;
  // The cell is often a copy of the user or the group, so its `is_admin` or `owner` is not this member's role.
  const isClear = !isRank && (hint.sure || hint.says === 'state');
  return isClear ? watched : { ...watched, doubted: true, hint: { ...hint, says: 'nothing' } };
}

/** Returns a function that finds the keys of a cell that may decide membership or role, with their values. */
export function cellKeysFor(mapping: Mapping, settings: InputSettings): CellKeys {
  const namedKeys = [...settings.gone.keys(), ...settings.values.keys()].map((name) =>
    withoutTable(name, mapping.table),
  );
  const known = new Map<string, WatchedColumn | undefined>();
  return ({ column, index }, cell) => {
    const object = shallowObject(cell);
    const outer = WRAPPER.test(column) ? 'meta' : column;
    const names = new Map(innerKeysOf(outer, object).map(({ path, name }) => [path.slice(outer.length + 1), name]));
    // The keys that `--gone` or `values` name are read whatever they hold.
    for (const key of namedKeys.length > 0 ? object.keys : [])
      if (isAmong(`${column}.${key}`, namedKeys)) names.set(key, key);
    return [...names].flatMap(([key, judgedAs]): [WatchedColumn, string][] => {
      const path = `${column}.${key}`;
      if (!known.has(path)) known.set(path, watch(path, judgedAs, index, mapping, settings));
      const watched = known.get(path);
      return watched ? [[watched, object.text(key) ?? '']] : [];
    });
  };
}
