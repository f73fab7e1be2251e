// Finds the columns in which a user's row lists their friends, or those whom they block.

import { CONTACT_LISTS } from '../../../model/contacts.js';
import type { ContactKind } from '../../../model/records.js';
import type { ColumnProfile } from '../../profile/profile.js';
import { filled } from '../../profile/profile.js';
import { timeIn } from '../../values/standing.js';
import { readBoolean } from '../../values/words.js';
import { listNamed, personNamed } from '../names/contact-names.js';
import type { Draft } from './draft.js';
import { looksLikeCounts } from './owner-columns.js';

/** `friends` may be a count, and `blocked` a yes or no. */
export function contactsListedIn({ name, cells }: ColumnProfile): ContactKind | undefined {
  const kind = listNamed(name);
  if (!kind || cells.some((cell) => /^[[{]/.test(cell))) return kind;
  const values = filled(cells);
  const saysIds = /ids$|users$|list$|列表$/i.test(name) && !/^black_?list$/i.test(name);
  const isOther = values.every((cell) => readBoolean(cell) !== undefined || timeIn(cell)) || looksLikeCounts(values);
  const isEmptyList = values.length === 0 && kind === 'friend';
  return personNamed(name)?.isList && (saysIds || isEmptyList || !isOther) ? kind : undefined;
}

export function bindContactLists(draft: Draft): void {
  for (const column of draft.has('group_id') ? [] : draft.free()) {
    const kind = contactsListedIn(column);
    if (kind) draft.bind(CONTACT_LISTS[kind], column);
  }
}
