// Applies what the user has said about columns by name: --set, --map, --ignore, --gone, --where and `values`.

import { type Mappable, SKIP } from '../../mappable-fields.js';
import type { Settings } from '../../wishes.js';
import { foldName } from '../names/spellings.js';
import type { Column, Draft } from './layout-draft.js';

const MOST_NAMES_KEPT = 200;

/** `members.id` is the column `id` of the table, or the nested list, called `members`. */
export function withinTable(name: string, table: string | undefined): string | undefined {
  const prefix = `${table}.`.toLowerCase();
  return table && name.toLowerCase().startsWith(prefix) ? name.slice(prefix.length) : undefined;
}

/** An option's name for a column, without the prefix of this table if it has that. */
export function withoutTable(name: string, table: string | undefined): string {
  return withinTable(name, table) ?? name;
}

function findColumn({ columns }: Draft, name: string, table: string | undefined): Column | undefined {
  const find = (wanted: string): Column | undefined => {
    const folded = foldName(wanted);
    return columns.find((c) => c.name === wanted) ?? columns.find((c) => folded !== '' && foldName(c.name) === folded);
  };
  const inner = withinTable(name, table);
  return inner === undefined ? find(name) : (find(inner) ?? find(name));
}

/** `--map user_id=people.login` also says that `people` lists the members, and that the record around it is no user. */
function bindNestedList(draft: Draft, target: Mappable, name: string): void {
  const list = draft.columns.find((column) => withinTable(name, column.name) && column.cells.some((c) => c[0] === '['));
  if (!list || target !== 'user_id') return;
  if (!list.taken) draft.bind('members', list);
  draft.barred.add('user_id');
}

/** Returns the mapped columns that are not here. `inRecord`: the ids from around the row came from a record. */
export function bindNamed(draft: Draft, settings: Settings, table: string | undefined, inRecord: boolean): string[] {
  const { constants, map, seen } = settings;
  const find = (name: string): Column | undefined => {
    const column = findColumn(draft, name, table);
    if (!column) return undefined;
    seen.named.add(name);
    column.named = true;
    return column;
  };
  for (const { name } of draft.columns) if (name && seen.columns.size < MOST_NAMES_KEPT) seen.columns.add(name);
  for (const [target, constant] of constants) draft.bindings.push({ target, column: '(set)', index: -1, constant });
  const absent: string[] = [];
  for (const [target, name] of map) {
    // A member's own `id` is not the `id` that named the group around it.
    if (inRecord && draft.inherited.has(target) && !withinTable(name, table)) continue;
    const column = find(name);
    if (name === SKIP) draft.barred.add(target);
    else if (!column) {
      absent.push(name);
      bindNestedList(draft, target, name);
    } else {
      const inherited = draft.inherited.delete(target);
      if (!draft.bind(target, column) && inherited) draft.inherited.add(target);
    }
  }
  for (const name of settings.ignore) Object.assign(find(name) ?? {}, { taken: true });
  for (const column of draft.columns) {
    if (column.judgedAs && settings.ignore.some((name) => withinTable(column.name, name))) {
      Object.assign(column, { taken: true, named: true });
    }
  }
  for (const [name, gone] of settings.gone) Object.assign(find(name) ?? {}, { gone });
  for (const [name, where] of settings.where) Object.assign(find(name) ?? {}, { where });
  for (const [name, codes] of settings.values) Object.assign(find(name) ?? {}, { codes });
  return absent;
}
