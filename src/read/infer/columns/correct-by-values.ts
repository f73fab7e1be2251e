import { say } from '../../../lang/say.js';
import { LIST_TARGETS } from '../../mappable-fields.js';
import { readBoolean } from '../../values/words.js';
import type { Settings } from '../../wishes.js';
import { type Column, type Draft, filled } from './layout-draft.js';
import { looksLikeCounts } from './owner-columns.js';

function isOneUnknownCode({ cells, codes }: Column, { words }: Settings): boolean {
  const values = new Set(filled(cells));
  return !words && !codes && values.size === 1 && /^\d$/.test([...values].join());
}

/** `members` may be a count, and `owner` a yes or no. Their values tell. */
export function correctByValues(draft: Draft, settings: Settings): void {
  for (const binding of [...draft.bindings]) {
    const column = draft.columns[binding.index];
    const cells = filled(column?.cells ?? []);
    if (!column || cells.length === 0 || settings.map.has(binding.target) || settings.columns) continue;
    if (binding.target === 'members' && cells.every((cell) => cell === 'complete' || cell === 'incomplete')) {
      // Lines picked out of one of our exports.
      binding.target = 'member_list';
    } else if (LIST_TARGETS.has(binding.target) && !/id/i.test(column.name) && looksLikeCounts(cells)) {
      draft.unbind((other) => other === binding);
      draft.doubt(column, say('columns.doubt.seemsCount', { column: column.name }), binding.target);
      if (binding.target === 'members') draft.bind('member_count', column);
    } else if (binding.target === 'group_type' && isOneUnknownCode(column, settings)) {
      draft.unbind((other) => other === binding);
      const message = say('columns.oneCode', { column: column.name, code: cells[0] ?? '' });
      draft.doubts.push({
        code: 'unread-column',
        message,
        remedy: say('columns.explainCode'),
      });
    } else if (
      binding.target === 'join_time' &&
      cells.every((cell) => readBoolean(cell) !== undefined) &&
      cells.some(readBoolean)
    ) {
      binding.target = 'valid';
    } else if (binding.target === 'owner' && cells.some((cell) => cell.startsWith('['))) {
      binding.target = 'owners';
    } else if (
      binding.target === 'owner' &&
      draft.has('user_id') &&
      cells.every((cell) => readBoolean(cell) !== undefined)
    ) {
      const groups = draft.cellsOf('group_id');
      const allOne =
        cells.every((cell) => cell === '1') &&
        (cells.length === groups.length || draft.cellsOf('user_id').includes('1'));
      const mayBeIds = allOne || (draft.has('role') && cells.every((cell) => /^\d$/.test(cell)));
      if (!mayBeIds) binding.target = 'is_owner';
    }
  }
}
