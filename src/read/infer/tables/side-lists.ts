// Finds extra tables such as `user_settings`, in which each user's row lists friends or blocks.

import { CONTACT_KINDS, CONTACT_LISTS } from '../../../model/contacts.js';
import type { ContactKind } from '../../../model/records.js';
import type { InputSettings } from '../../input-settings.js';
import { repeats } from '../../profile/profile.js';
import { contactsListedIn } from '../columns/contact-lists.js';
import { withinTable } from '../columns/named-columns.js';
import { meaningOf } from '../names/spellings.js';
import type { JudgedTable } from './judge-table.js';
import { isCopy } from './parts.js';

/** The ids of the users, if the table has one row for each. */
export function usersOf({ profile, group, contacts }: JudgedTable): readonly string[] | undefined {
  const user = profile.columns.find(({ name }) => meaningOf(name).certain === 'user_id');
  return user && !group && !contacts && !repeats(user.cells) ? user.cells : undefined;
}

function kindListed(table: JudgedTable, { map }: InputSettings): ContactKind | undefined {
  const { columns, name } = table.profile;
  const users = usersOf(table);
  if (!users || table.isView || isCopy(table)) return undefined;
  // A `friends` column that is empty on every row could also be a count.
  const used = columns.filter(({ cells }) => cells.some(Boolean) && !cells.includes('[{'));
  return CONTACT_KINDS.find(
    (kind) =>
      map.get(CONTACT_LISTS[kind])?.some((column) => withinTable(column, name)) ||
      used.some((column) => contactsListedIn(column, users) === kind),
  );
}

export function sideLists(tables: readonly JudgedTable[], settings: InputSettings): JudgedTable[] {
  return tables.flatMap((table): JudgedTable | [] => {
    const kind = kindListed(table, settings);
    return kind ? { ...table, holds: 'other', contacts: { kind, isSure: true, hasLists: true } } : [];
  });
}
