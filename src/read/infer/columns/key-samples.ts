import type { RecordKind } from '../../../model/records.js';
import type { Layout } from '../../mapping.js';
import { splitList } from '../../values/lists.js';
import type { Column, Draft } from './layout-draft.js';

const LONGEST_LIST_SAMPLED = 2000;
const MOST_IDS_SAMPLED = 1000;

const sample = ({ name, cells }: Column): { column: string; values: string[] } => ({ column: name, values: cells });

/** What a table shows of the keys that tie it to the others. */
export function keysOf(draft: Draft, kind: RecordKind): Pick<Layout, 'twoKeys' | 'pointers'> {
  const columnOf = (field: string): Column | undefined =>
    draft.columns[draft.bindings.find(({ target }) => target === field)?.index ?? -1];
  const ownKeys = kind === 'member' ? {} : twoKeysOf(draft, kind, columnOf(`${kind}_id`));
  const list = kind === 'group' ? columnOf('members') : undefined;
  if (list) {
    const ids = list.cells.map((cell) => splitList(cell.slice(0, LONGEST_LIST_SAMPLED), true));
    const values = ids.flatMap((some) => (Array.isArray(some) ? some : [])).slice(0, MOST_IDS_SAMPLED);
    return { ...ownKeys, pointers: [['user_id', { column: list.name, values }]] };
  }
  if (kind === 'member') {
    const pointers: Layout['pointers'] = [];
    for (const field of ['group_id', 'user_id'] as const) {
      const column = columnOf(field);
      if (column) pointers.push([field, sample(column)]);
    }
    return { pointers };
  }
  return ownKeys;
}

function twoKeysOf(draft: Draft, kind: 'user' | 'group', chosen: Column | undefined): Pick<Layout, 'twoKeys'> {
  const field = `${kind}_id` as const;
  if (!chosen || chosen.named) return {};
  const differs = ({ cells }: Column): boolean => cells.join('\0') !== chosen.cells.join('\0');
  const [rival] = draft.free('id').slice(0, 1).filter(differs).map(sample);
  const isAlias = ({ bare, name }: Column): boolean => bare === 'user' || /mail|phone|mobile|邮箱|手机/i.test(name);
  const aliases = kind === 'user' ? draft.columns.filter(isAlias).filter(differs).map(sample) : [];
  return rival || aliases.length > 0 ? { twoKeys: { field, chosen: sample(chosen), rival, aliases } } : {};
}
