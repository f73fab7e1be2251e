// Uses a column's values to correct or complete what its name suggests.

import { say } from '../../../lang/say.js';
import type { RecordKind } from '../../../model/records.js';
import type { InputSettings } from '../../input-settings.js';
import { LIST_TARGETS, type Mappable } from '../../mappable-fields.js';
import { filled } from '../../profile/profile.js';
import { isBoolean, readBoolean } from '../../values/words.js';
import { tableMeaningOf } from '../names/table-meaning.js';
import type { DraftColumn, MappingDraft } from './draft.js';
import { looksLikeCounts } from './owner-columns.js';
import { allAre } from './sample-tests.js';

function isOneUnknownCode({ cells, codes }: DraftColumn, { words }: InputSettings): boolean {
  const values = new Set(filled(cells));
  return !words && !codes && values.size === 1 && /^\d$/.test([...values].join());
}

/** Corrects bindings that the values contradict: `members` may be a count, and `owner` a yes/no flag. */
export function correctByValues(draft: MappingDraft, settings: InputSettings): void {
  for (const binding of [...draft.bindings]) {
    const column = draft.columns[binding.index];
    const readAs = (target: Mappable): unknown =>
      draft.bindings.splice(draft.bindings.indexOf(binding), 1, { ...binding, target });
    const cells = filled(column?.cells ?? []);
    if (!column || cells.length === 0 || draft.isMapped(column) || settings.columns) continue;
    if (binding.target === 'members' && cells.every((cell) => cell === 'complete' || cell === 'incomplete')) {
      // These are lines copied from an export of im-migrate.
      readAs('member_list');
    } else if (LIST_TARGETS.has(binding.target) && !/id/i.test(column.name) && looksLikeCounts(cells)) {
      draft.unbind((other) => other === binding);
      draft.doubt(column, say('columns.doubt.seemsCount', { column: column.name }), binding.target);
      if (binding.target === 'members') draft.bind('member_count', column);
    } else if (binding.target === 'group_type' && isOneUnknownCode(column, settings)) {
      draft.unbind((other) => other === binding);
      const message = say('columns.oneCode', { column: column.name, code: cells[0] ?? '' });
      draft.warn('unread-column', message, say('columns.explainCode'));
    } else if (binding.target === 'join_time' && cells.every(isBoolean) && cells.some(readBoolean)) {
      readAs('valid');
    } else if (binding.target === 'owner' && cells.some((cell) => cell.startsWith('['))) {
      readAs('owners');
    } else if (binding.target === 'owner' && draft.has('user_id') && cells.every(isBoolean)) {
      const groups = draft.cellsOf('group_id');
      const allOne =
        cells.every((cell) => cell === '1') &&
        (cells.length === groups.length || draft.cellsOf('user_id').includes('1'));
      const mayBeIds = allOne || (draft.has('role') && cells.every((cell) => /^\d$/.test(cell)));
      if (!mayBeIds) readAs('is_owner');
    }
  }
}

/** Finds an avatar column with an unusual name: its values are URLs or image files. */
export function bindPictures(draft: MappingDraft, kind: RecordKind): void {
  const isPicture = ({ name, cells }: DraftColumn): boolean =>
    /avat|head|icon|logo|photo|portrait|face|pic|im(?:g|age)/i.test(name) &&
    !/back|bg|cover|qr|banner|wall/i.test(name) &&
    allAre(cells, (cell) => /^https?:\/\/|\.(?:png|jpe?g|gif|webp|svg)$/i.test(cell));
  const [picture] = draft.free().filter(isPicture);
  if (kind !== 'member') draft.bind(`${kind}_avatar`, picture, say('columns.note.pictures'));
}

/** Warns about ignored lists in a group's row, which may be lists of members. */
export function doubtUnreadLists(draft: MappingDraft, kind: RecordKind): void {
  for (const column of kind === 'group' ? draft.free() : []) {
    const { name, cells } = column;
    if (draft.wants('members') && tableMeaningOf(name) !== 'other' && cells.some((cell) => cell.startsWith('['))) {
      draft.doubt(column, say('columns.doubt.mayListMembers', { column: name }), 'members');
    } else if (cells.some((cell) => cell.startsWith('[{'))) {
      draft.warn('unread-content', say('columns.listsObjects', { column: name }));
    }
  }
}
