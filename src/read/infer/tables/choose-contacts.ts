// Adds the tables of friends and blocks to those that an input reads, or takes them out.

import { CONTACT_KINDS } from '../../../model/contacts.js';
import type { InputSettings } from '../../input-settings.js';
import { bindingOf, isContactTable, isMapping } from '../../mapping.js';
import { isFolderColumn } from '../columns/contact-evidence.js';
import { mapContacts } from '../columns/map-contacts.js';
import { topicOf } from '../names/contact-names.js';
import { type ChosenTables, chooseTables } from './choose-tables.js';
import type { JudgedTable } from './judge-table.js';
import { areParts, isCopy } from './parts.js';
import { sideLists } from './side-lists.js';
import { isCalled, isIgnored } from './table-names.js';

/** Whether the table holds contacts. A table of folders counts only once chosen, as its name may also mean groups. */
export function listsContacts({ contacts }: JudgedTable): boolean {
  return contacts !== undefined && (contacts.kind !== 'folder' || contacts.isSure);
}

/** What a table of folders provides: only their names, or their owners too. Undefined if it cannot be mapped. */
export function foldersGiven(
  { profile, contacts }: JudgedTable,
  settings: InputSettings,
): 'names' | 'owners' | undefined {
  const mapping = contacts?.kind === 'folder' ? mapContacts(profile, contacts, undefined, settings) : undefined;
  return isMapping(mapping) ? (bindingOf(mapping, 'user_id') ? 'owners' : 'names') : undefined;
}

function byEvidence(tables: readonly JudgedTable[], { map }: InputSettings): JudgedTable[] {
  const kept = tables.some((table) => !isCopy(table)) ? tables.filter((table) => !isCopy(table)) : tables;
  const sure = kept.filter(({ contacts }) => contacts?.isSure);
  // Next to a clear table of friends, `friend_details` is something else. A possible block list is never skipped.
  const open = kept.filter(
    ({ contacts, inDatabase }) => !contacts?.isSure && (contacts?.kind === 'block' || !inDatabase || sure.length === 0),
  );
  if (areParts(sure) || !sure.every(({ inDatabase }) => inDatabase)) return [...sure, ...open];
  const isMapped = ({ profile }: JudgedTable): boolean =>
    [...map.values()].flat().some((name) => name.startsWith(`${profile.name}.`));
  const doubted = sure.map((table) => ({
    ...table,
    contacts: table.contacts && { ...table.contacts, isSure: isMapped(table) },
  }));
  return [...doubted, ...open];
}

/** One table may list members for one input, and friends for another. */
function asRead(table: JudgedTable, { pinned, tables, contacts }: InputSettings): JudgedTable {
  if (pinned && (!tables || isCalled(table, tables)))
    return { ...table, contacts: isContactTable(pinned) ? { kind: pinned, isSure: true } : undefined };
  return table.contacts?.isMixed && contacts.length === 0 ? { ...table, contacts: undefined } : table;
}

/** `isExact`: the input reads no table that it does not name. */
export function chooseWithContacts(
  judged: readonly JudgedTable[],
  settings: InputSettings,
  isExact: boolean,
): ChosenTables {
  const all = judged.map((table) => asRead(table, settings));
  if (settings.contacts.length === 0) {
    const choice = chooseTables(all, settings, isExact);
    return { ...choice, tables: choice.tables.filter((table) => !listsContacts(table)) };
  }
  const offered = all.filter((table) => !isIgnored(table, settings) && !table.isHidden);
  const hasContacts = offered.some(listsContacts);
  // An app may have friends and no groups. Its contact and message tables must then not count as possible members.
  const rest = all.filter(
    (table) =>
      !(hasContacts && !settings.tables && (listsContacts(table) || topicOf(table.profile.name) === 'messages')),
  );
  const choice = chooseTables(rest, settings, isExact);
  if (choice.question) return choice;
  const isClosed = (isExact && settings.tables !== undefined) || settings.byNamesOnly;
  const isNamed = (table: JudgedTable): boolean =>
    choice.tables.some(({ found }) => found === table.found) && (isClosed || isCalled(table, settings.tables));
  // `--table` chooses among the tables of one kind. It does not exclude other kinds.
  const lists = CONTACT_KINDS.flatMap((kind) => {
    const ofKind = (tables: readonly JudgedTable[]): JudgedTable[] =>
      tables.filter(({ contacts }) => contacts?.kind === kind);
    const named = ofKind(all).filter(isNamed);
    const possible = ofKind(offered).filter(({ isView, contacts }) => !isView && !contacts?.isEnded);
    return named.length > 0 || isClosed ? named : byEvidence(possible, settings);
  });
  const folders = offered.filter(
    (table) => foldersGiven(table, settings) && (isNamed(table) || table.contacts?.isSure || !isClosed),
  );
  const usesFolders = lists.some(
    ({ contacts, profile }) => contacts?.kind === 'friend' && profile.columns.some(isFolderColumn),
  );
  const used = folders.filter(
    (table) => isNamed(table) || (!isClosed && (table.contacts?.isSure || (usesFolders && folders.length === 1))),
  );
  const asFolders = used.map(
    (table): JudgedTable => ({ ...table, holds: 'other', contacts: { kind: 'folder', isSure: true } }),
  );
  const others = choice.tables.filter(
    (table) => !listsContacts(table) && !used.some(({ found }) => found === table.found),
  );
  const unchosen = isClosed ? [] : offered.filter((table) => !choice.tables.some(({ found }) => found === table.found));
  return { tables: [...others, ...asFolders, ...lists, ...sideLists(unchosen, settings)] };
}
