import type { RecordKind } from '../../model/records.js';
import type { Layout } from './layout.js';
import type { Column, Draft } from './layout-draft.js';

/** What a table shows of the keys that tie it to the others. */
export function keysOf(draft: Draft, kind: RecordKind): Pick<Layout, 'twoKeys' | 'pointers'> {
  const columnOf = (field: string): Column | undefined =>
    draft.columns[draft.bindings.find(({ target }) => target === field)?.index ?? -1];
  const sample = ({ name, cells }: Column): { column: string; values: string[] } => ({ column: name, values: cells });
  if (kind === 'member') {
    const pointers: Layout['pointers'] = [];
    for (const field of ['group_id', 'user_id'] as const) {
      const column = columnOf(field);
      if (column) pointers.push([field, sample(column)]);
    }
    return { pointers };
  }
  const field = `${kind}_id` as const;
  const chosen = columnOf(field);
  if (!chosen || chosen.named) return {};
  const differs = ({ cells }: Column): boolean => cells.join('\0') !== chosen.cells.join('\0');
  const [rival] = draft.free('id').slice(0, 1).filter(differs).map(sample);
  const isAlias = ({ vague, name }: Column): boolean => vague === 'user' || /mail|phone|mobile|邮箱|手机/i.test(name);
  const aliases = kind === 'user' ? draft.columns.filter(isAlias).filter(differs).map(sample) : [];
  return rival || aliases.length > 0 ? { twoKeys: { field, chosen: sample(chosen), rival, aliases } } : {};
}
