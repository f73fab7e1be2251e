// Applies the options that name columns: --set, --map, --ignore, --gone, --direct, --where and --values.

import type { InputSettings } from '../../input-settings.js';
import { type Mappable, SKIP } from '../../mappable-fields.js';
import { keyInCell } from '../../values/json-cell.js';
import { foldName } from '../../values/words.js';
import type { DraftColumn, MappingDraft } from './draft.js';

/** The name without the table's prefix, or undefined if it lacks that prefix: `id` for `members.id` in `members`. */
export function withinTable(name: string, table: string | undefined): string | undefined {
  const prefix = `${table}.`.toLowerCase();
  return table && name.toLowerCase().startsWith(prefix) ? name.slice(prefix.length) : undefined;
}

/** The name without the table's prefix, or unchanged if it lacks that prefix. */
export function withoutTable(name: string, table: string | undefined): string {
  return withinTable(name, table) ?? name;
}

export function findColumn<C extends { name: string }>(
  columns: readonly C[],
  name: string,
  table?: string,
): C | undefined {
  const find = (wanted: string): C | undefined => {
    const folded = foldName(wanted);
    return columns.find((c) => c.name === wanted) ?? columns.find((c) => folded !== '' && foldName(c.name) === folded);
  };
  const inner = withinTable(name, table);
  return inner === undefined ? find(name) : (find(inner) ?? find(name));
}

/** Adds a JSON key such as `setting.nospeak` as a column, if the column `setting` holds JSON. */
function addCellKey(draft: MappingDraft, name: string, isFlat: boolean): DraftColumn | undefined {
  const own = withoutTable(name, draft.table);
  const outer = draft.columns.find((column) => withinTable(own, column.name));
  const path = withinTable(own, outer?.name);
  const cells = outer?.cells.map((cell) => keyInCell(cell, path ?? ''));
  // A reviewed config must still work on a day when no cell has the key.
  if (!outer || !path || !((draft.isPinned && isFlat) || cells?.some((cell) => typeof cell === 'string')))
    return undefined;
  const column = draft.add({ name: own, cells: cells?.map((cell) => (typeof cell === 'string' ? cell : '')) ?? [] });
  draft.cellKeys.push({ index: column.index, from: outer.index, path });
  return Object.assign(column, { certain: undefined, bare: undefined });
}

/** `--map user_id=people.login` also says that `people` lists the members, and that the outer record is not a user. */
function bindNestedList(draft: MappingDraft, name: string): void {
  const list = draft.columns.find((column) => withinTable(name, column.name) && column.cells.some((c) => c[0] === '['));
  if (!list) return;
  if (!list.taken) draft.bind('members', list);
  draft.barred.add('user_id');
}

/** Returns the `--map` columns that this table lacks. `inRecord`: the rows are nested in another record. */
export function bindNamed(
  draft: MappingDraft,
  settings: InputSettings,
  { inRecord, isFlat }: { inRecord: boolean; isFlat: boolean },
): string[] {
  const { table } = draft;
  const find = (name: string, mayBeKey = false): DraftColumn | undefined => {
    const column = findColumn(draft.columns, name, table) ?? (mayBeKey ? addCellKey(draft, name, isFlat) : undefined);
    column?.named.push(name);
    return column;
  };
  // A name without a prefix refers to the outer record: `id` is the group's id, not the nested member's.
  const reaches = (name: string, target?: Mappable): boolean =>
    !inRecord ||
    withinTable(name, table) !== undefined ||
    !(settings.pinned ?? (target && draft.inherited.has(target)));
  for (const [target, constant] of settings.constants)
    draft.bindings.push({ target, column: '(set)', index: -1, constant });

  const absent: string[] = [];
  const hasOneId = draft.isPinned && !inRecord && (settings.pinned === 'user' || settings.pinned === 'group');
  for (const [field, all] of settings.map) {
    const target = field === 'creator' ? 'owner' : field;
    // For a pinned group, `user_id` refers to its nested members.
    if (hasOneId && field.endsWith('_id') && field !== `${settings.pinned}_id`) continue;
    const ours = all.filter((name) => withinTable(name, table) !== undefined);
    const names = (ours.length > 0 ? ours : all).filter((name) => reaches(name, target));
    const columns = names.flatMap((name) => find(name, true) ?? []);
    if (columns.length > 0) draft.inherited.delete(target);
    for (const column of new Set(columns)) if (draft.bind(target, column)) column.isCreator = field === 'creator';
    // The alias column may also be the user's name, so it stays available.
    for (const column of target === 'user_alias' ? columns : []) column.taken = false;
    if (columns.length > 0) continue;
    if (names.some((name) => withoutTable(name, table) === SKIP)) draft.barred.add(target);
    else absent.push(...names);
    for (const name of target === 'user_id' && !draft.isPinned ? names : []) bindNestedList(draft, name);
  }
  for (const name of settings.ignore) {
    const inner = draft.columns.filter((column) => column.judgedAs && withinTable(column.name, name));
    for (const column of inner) column.named.push(name);
    for (const column of [find(name), ...inner]) if (column) column.taken = true;
  }
  for (const [name, gone] of settings.gone) Object.assign(find(name) ?? {}, { gone });
  for (const [name, direct] of settings.direct) Object.assign(find(name, true) ?? {}, { direct });
  for (const [name, where] of settings.where) Object.assign(find(name, true) ?? {}, { where });
  for (const [name, codes] of settings.values) Object.assign(find(name) ?? {}, { codes });
  return absent;
}
