// Finds a group's owner, admins, member count and excluded users, by the words in the column names.

import type { RecordKind } from '../../../model/records.js';
import { filled, variesWithin } from '../../profile/profile.js';
import { isListText } from '../../values/lists.js';
import { isCode } from '../../values/row-state.js';
import { isBoolean } from '../../values/words.js';
import { countsMembers, stateHintOf } from '../names/column-meaning.js';
import { partsOf } from '../names/name-parts.js';
import { isTotalOfList } from '../names/paging.js';
import { tableMeaningOf } from '../names/table-meaning.js';
import type { MappingDraft } from './draft.js';
import { allAre, variesWithinGroup } from './sample-tests.js';

export function looksLikeCounts(cells: readonly string[]): boolean {
  return cells.every((cell) => /^(?:0|[1-9]\d{0,4})$/.test(cell)) && cells.some((cell) => cell.length < 4);
}

export function bindLeaders(draft: MappingDraft, kind: RecordKind): void {
  // The columns of a nested member describe only that member, and a user has no owner.
  if (kind === 'user' || (kind === 'member' && draft.inherited.has('group_id'))) return;
  for (const column of draft.free()) {
    const { says, sure, parts, topic } = stateHintOf(column.name, 'group');
    const cells = filled(column.cells);
    const holdsIds = parts.includes('id');
    const isSure = sure || (topic === 'chief' && holdsIds && !parts.includes('unknown'));
    if ((says !== 'owner' && says !== 'admin') || !isSure || column.bare || column.judgedAs) continue;
    const isPlural = /(?:s|list|列表|名单)$/i.test(column.name) || cells.some(isListText);
    const areCounts = looksLikeCounts(cells) && (isPlural || kind === 'member');
    const mayBeOther = cells.length > 0 ? cells.every(isBoolean) || areCounts : !isPlural && kind === 'member';
    if (!holdsIds && mayBeOther) continue;
    if (kind === 'member' && (variesWithin(draft.cellsOf('group_id'), column.cells) || (says === 'admin' && !isPlural)))
      continue;
    draft.bind(says === 'admin' ? 'admins' : isPlural ? 'owners' : 'owner', column);
  }
}

/** Maps lists such as `banned_users` and `pending`, whose people may also be in the list of members. */
export function bindOutsiders(draft: MappingDraft): void {
  for (const column of draft.free()) {
    const parts = partsOf(column.name);
    const isList =
      column.cells.some(isListText) || parts.some((part) => part === 'user' || part === 'member' || part === 'id');
    if (!isList || column.judgedAs || tableMeaningOf(column.name) !== 'other' || allAre(column.cells, isCode)) continue;
    const bars =
      parts.some((part) => part === 'ban' || part === 'pending') &&
      !parts.some((part) => ['elsewhere', 'cause', 'remark', 'count'].includes(part));
    if (bars) draft.bind('outsiders', column);
    // People who left or applied earlier may be members today, so such a list is ignored.
    else if (column.cells.some(isListText)) column.taken = true;
  }
}

export function bindMemberCount(draft: MappingDraft, kind: RecordKind): void {
  if (kind === 'user' || (kind === 'member' && draft.inherited.has('group_id'))) return;
  const isBare = (name: string): boolean =>
    draft.has('members') &&
    (draft.has('group_name') || draft.has('owner')) &&
    /^(?:count|total|total_?count|size)$/i.test(name);
  const numbers = draft.free().filter(({ cells }) => filled(cells).every((cell) => /^\d+$/.test(cell)));
  const counts = numbers.filter(({ name }) => countsMembers(name) || isBare(name));
  draft.bind('member_count', counts.find(({ name }) => countsMembers(name)) ?? counts[0]);
  if (kind !== 'member' || draft.has('member_count')) return;
  // A paged query repeats its total on every row. A total that belongs to a person differs from row to row.
  const total = numbers.find(({ name, cells }) => isTotalOfList(name) && !variesWithinGroup(draft, cells));
  draft.bind('list_total', total);
}
