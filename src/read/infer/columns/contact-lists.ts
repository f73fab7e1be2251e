// Finds the columns of a user's row that list friends or blocked users.

import { CONTACT_LISTS } from '../../../model/contacts.js';
import type { ContactKind } from '../../../model/records.js';
import { parseComment } from '../../profile/comments.js';
import { type ColumnProfile, filled } from '../../profile/profile.js';
import { isListText } from '../../values/lists.js';
import { timeIn } from '../../values/row-state.js';
import { readBoolean } from '../../values/words.js';
import { listNamed, personNamed, topicOf } from '../names/contact-names.js';
import { partsOf } from '../names/name-parts.js';
import { hasMirrors } from './contact-pair.js';
import type { MappingDraft } from './draft.js';
import { looksLikeCounts } from './owner-columns.js';

/** Whether cells with one short value each are user ids, and not counts or codes. `users` are the ids of the rows. */
function pointAtUsers(kind: ContactKind, cells: readonly string[], users: readonly string[]): boolean {
  const known = new Set(users);
  const rows = cells.flatMap((cell, row) => (cell ? { cell, user: users[row] ?? '' } : []));
  if (!rows.every(({ cell, user }) => known.has(cell) && cell !== user)) return false;
  if (kind === 'block') return cells.includes('') && rows.some(({ cell }) => !/^[012]$/.test(cell));
  return hasMirrors(
    rows.map(({ user }) => user),
    rows.map(({ cell }) => cell),
    true,
  );
}

/** The kind of contact that a column lists. `friends` may be a count, and `blocked` a flag. `users` are the row ids. */
export function contactsListedIn({ name, cells }: ColumnProfile, users: readonly string[]): ContactKind | undefined {
  const kind = listNamed(name);
  if (!kind || cells.some((cell) => /^[[{]/.test(cell))) return kind;
  const values = filled(cells);
  const isCount = /users$/i.test(name) && values.includes('0') && looksLikeCounts(values);
  const saysIds = /ids$|users$|list$|列表$/i.test(name) && !/^black_?list$/i.test(name) && !isCount;
  const isOther = values.every((cell) => readBoolean(cell) !== undefined || timeIn(cell)) || looksLikeCounts(values);
  const isEmptyList = values.length === 0 && kind === 'friend';
  const holdsIds = saysIds || isEmptyList || !isOther || pointAtUsers(kind, cells, users);
  return personNamed(name)?.isList && holdsIds ? kind : undefined;
}

/** The kind of contact that a column may list, when its name or its values are not conclusive. */
export function mayList({ name, cells, comment }: ColumnProfile, users: readonly string[]): ContactKind | undefined {
  const topic = listNamed(name) ?? topicOf(name) ?? topicOf(parseComment(comment).head) ?? '';
  const kind = /block/i.test(topic) ? 'block' : /friend/i.test(topic) ? 'friend' : undefined;
  if (!kind || partsOf(name).some((part) => /^(?:count|time|state|kind|label)$/.test(part)) || /^is/i.test(name))
    return undefined;
  const known = new Set(users);
  const values = filled(cells);
  const lists = values.filter(isListText).flatMap((cell) => cell.split(/[^\p{L}\p{N}_.@-]+/u));
  const isSingle = !values.includes('0') && values.some((cell) => known.has(cell) && cell !== '1');
  const isUserOne = values.includes('1') && known.has('1') && !values.includes('0') && personNamed(name)?.isList;
  return lists.some((id) => known.has(id)) || isSingle || isUserOne ? kind : undefined;
}

export function bindContactLists(draft: MappingDraft): void {
  const wanted = Object.values(CONTACT_LISTS).filter((list) => draft.wants(list));
  for (const column of draft.has('group_id') ? [] : draft.free()) {
    const kind = contactsListedIn(column, draft.cellsOf('user_id'));
    // A JSON list of objects is read as a table of its own.
    if (kind && wanted.includes(CONTACT_LISTS[kind]) && !column.cells.includes('[{'))
      draft.bind(CONTACT_LISTS[kind], column);
  }
}
