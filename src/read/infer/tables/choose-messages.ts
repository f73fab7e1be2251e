// Adds the tables of messages, and of the people in their conversations, to those that an input reads.

import type { InputSettings } from '../../input-settings.js';
import { participantsIn } from '../columns/map-messages.js';
import { columnsFor } from '../columns/message-evidence.js';
import { namesConversations, routeNamed } from '../names/message-names.js';
import { EARLIER_COPY } from '../names/vocabulary.js';
import { chooseWithContacts } from './choose-contacts.js';
import type { ChosenTables } from './choose-tables.js';
import { type JudgedTable, nounOf } from './judge-table.js';
import { isCopy } from './parts.js';
import { isCalled, isIgnored, tablesCalled } from './table-names.js';

/** One table may give members to one input, and messages to another. */
function asRead(table: JudgedTable, { pinned, tables, messages }: InputSettings): JudgedTable {
  if (pinned && (!tables || isCalled(table, tables))) {
    const kind = pinned === 'message' || pinned === 'participant' ? (`${pinned}s` as const) : undefined;
    return kind === table.messages ? table : { ...table, messages: kind };
  }
  if (table.messages !== 'doubted') return table;
  return { ...table, messages: messages && isCalled(table, tables) ? 'messages' : undefined };
}

/** Whether the table is a backup, which would bring back deleted messages. Monthly tables have no undated twin. */
function isBackup(table: JudgedTable, all: readonly JudgedTable[]): boolean {
  const plain = all.filter((other) => !isCopy(other));
  if (EARLIER_COPY.test(table.profile.name)) return plain.length > 0;
  return (
    isCopy(table) && plain.some(({ stem }) => stem === table.stem) && /\d{8}|\d{4}\D\d\d\D\d\d/.test(table.profile.name)
  );
}

/** Whether the table lists the people of the conversations that these messages name. */
export function listsParticipants(table: JudgedTable, messages: readonly JudgedTable[]): boolean {
  const { profile, names, stem, isWholeFile, path, holdsRecords } = table;
  const { columns, name } = profile;
  if (holdsRecords !== undefined || !namesConversations(name) || isCopy(table)) return false;
  const people = participantsIn(profile).length;
  // With a type or a group, some of its rows are not of two people.
  const isMixed = (['route', 'type', 'group'] as const).some((part) => columnsFor(part, columns).length > 0);
  const isList = /participant|member|user|成员/i.test(name);
  if (people === 0 || isMixed || (people === 1 && !isList)) return false;
  if (isWholeFile && !path) return people === 2 || routeNamed(name) === 'private';
  return messages.some(({ profile: own }) => {
    const hasPerson = columnsFor('recipient', own.columns).length + columnsFor('receiver', own.columns).length > 0;
    const declared = own.columns.filter(({ references }) => references && namesConversations(references.table));
    return (
      !hasPerson &&
      [...columnsFor('place', own.columns), ...declared].some(({ name: place, references }) =>
        references
          ? names.includes(references.table) || columns.some((one) => one.references?.table === references.table)
          : columns.some((one) => one.name === place) || (people === 2 && stem.endsWith(nounOf(place))),
      )
    );
  });
}

/** `isExact`: the input reads no table that it does not name. */
export function chooseWithMessages(
  judged: readonly JudgedTable[],
  settings: InputSettings,
  isExact: boolean,
): ChosenTables {
  const all = judged.map((table) => asRead(table, settings));
  const isClosed = (isExact && settings.tables !== undefined) || settings.byNamesOnly;
  const isOffered = (table: JudgedTable): boolean =>
    isCalled(table, settings.tables) ||
    (!(isClosed && settings.tables) && !isIgnored(table, settings) && !table.isHidden && !table.isView);
  const held = all.filter(({ messages }) => messages === 'messages');
  // `--table` chooses among the tables of one kind. It does not exclude other kinds.
  const named = held.filter((table) => isCalled(table, settings.tables));
  const offered = held.filter(isOffered);
  const messages = named.length > 0 ? named : offered.filter((table) => !isBackup(table, offered));
  const lists = all.filter(
    (table) =>
      table.messages === 'participants' ||
      (settings.messages && !settings.pinned && !table.messages && listsParticipants(table, held)),
  );
  // A list of who is in which conversation may be the members, unless it is named as private.
  const apart = lists.filter(
    ({ messages: kind, profile }) =>
      kind || participantsIn(profile).length > 1 || routeNamed(profile.name) === 'private',
  );
  const own = [...held, ...apart, ...all.filter(({ messages: kind }) => kind === 'foreign')];
  if (own.length + lists.length === 0) return chooseWithContacts(all, settings, isExact);

  const isOwnName = (name: string): boolean => {
    const called = tablesCalled(name, all);
    return called.length > 0 && called.every((table) => own.includes(table));
  };
  const tables = settings.tables?.filter((name) => !isOwnName(name));
  // If a source has messages and no groups, only the messages are read.
  const rest = all.filter((table) => !own.includes(table) || (!settings.messages && table.inDatabase && !tables));
  const isOnlyOwn = rest.length === 0 || (tables?.length === 0 && (isClosed || !settings.messages));
  const found: ChosenTables = isOnlyOwn
    ? { tables: [] }
    : chooseWithContacts(rest, { ...settings, tables: tables?.length ? tables : undefined }, isExact);
  const choice = { ...found, tables: found.tables.filter((table) => !table.messages) };
  if (choice.question || !settings.messages) return choice;
  const participants = lists
    .filter((table) => isOffered(table) && !choice.tables.some((other) => other.found === table.found))
    .map((table): JudgedTable => ({ ...table, holds: 'other', contacts: undefined, messages: 'participants' }));
  return { tables: [...choice.tables, ...participants, ...messages] };
}
