// Reports the friends, blocks and messages that a run does not migrate.

import { say } from '../../lang/say.js';
import { CONTACT_LISTS, type ContactList, type ExtraList, isContactKind, OTHER_FIELDS } from '../../model/contacts.js';
import { InputError } from '../../model/errors.js';
import type { SourceSink } from '../../model/source.js';
import { contactsListedIn, mayList } from '../infer/columns/contact-lists.js';
import { suspectIn } from '../infer/columns/contact-suspects.js';
import { topicOf } from '../infer/names/contact-names.js';
import { isData } from '../infer/tables/bundle-files.js';
import { listsParticipants } from '../infer/tables/choose-messages.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { usersOf } from '../infer/tables/side-lists.js';
import { isContactList } from '../mappable-fields.js';
import { columnFor } from '../mapping.js';
import type { TableProfile } from '../profile/profile.js';
import type { TableReport } from './judge-columns.js';
import { pathOrName, type SourceListing } from './unread-tables.js';

/** A table, or a column of the users, with data that is migrated only under `--with`. */
export interface UnreadData {
  list: ContactList | 'messages' | 'participants' | 'friend_group';
  /** What `--table` or `--ignore` calls it. */
  name: string;
  /** The path of its input. */
  path: string;
  file: string;
  isColumn?: true;
  isRead: boolean;
  /** It may hold something else instead. */
  isDoubted?: boolean;
  /** Even `--with` would not read it without other options, so it is only reported as lost. */
  isHint?: boolean | undefined;
  /** It is in another tool's format, from which messages cannot be read. */
  isVendors?: boolean;
  /** For a column that is only a hint: the name by which `--map` reads it. */
  mapAs?: string | undefined;
}

/** In a table with one row per user: the columns that list people, or may do so. */
function listsIn(
  profile: TableProfile,
  users: readonly string[],
): Pick<UnreadData, 'list' | 'name' | 'isHint' | 'mapAs'>[] {
  return profile.columns.flatMap((column) => {
    const { name } = column;
    const sure = contactsListedIn(column, users);
    const kind = sure ?? mayList(column, users);
    return kind
      ? { list: CONTACT_LISTS[kind], name, isHint: !sure, mapAs: sure ? undefined : `${profile.name}.${name}` }
      : [];
  });
}

function dataInTables({ found, inputs }: SourceListing): UnreadData[] {
  const path = inputs[0]?.settings.input.path ?? '';
  const chosen = inputs.flatMap(({ choice }) => choice.tables);
  const read = new Set(chosen.map((table) => table.found));
  const asContacts = new Set(chosen.flatMap((table) => (table.contacts ? table.found : [])));
  const asMessages = new Set(chosen.flatMap((table) => (table.messages ? table.found : [])));
  const queries = inputs.flatMap(
    ({ settings }) =>
      ((settings.contacts.length > 0 || settings.messages) && settings.input.query?.toLowerCase()) || [],
  );
  const histories = found.filter(({ messages }) => messages === 'messages');
  const isList = (table: JudgedTable): boolean =>
    inputs.some(({ settings }) => settings.messages) &&
    !read.has(table.found) &&
    !table.messages &&
    listsParticipants(table, histories);
  return found.flatMap((table): UnreadData | UnreadData[] => {
    const { contacts, profile, declared, isWholeFile, file } = table;
    const isRead =
      asContacts.has(table.found) ||
      asMessages.has(table.found) ||
      queries.some((query) => query.split(/[^\p{L}\p{N}_]+/u).includes(profile.name.toLowerCase()));
    const isVendors =
      table.messages === 'foreign' ||
      (table.holdsRecords === false && !isWholeFile && /^(?:direct_)?post$/.test(profile.name));
    const isMessages =
      table.messages === 'messages' ||
      (asMessages.has(table.found) && table.messages === 'doubted') ||
      (!read.has(table.found) &&
        (isVendors ||
          table.messages === 'doubted' ||
          [profile.name, declared?.comment ?? ''].map(topicOf).find(Boolean) === 'messages'));
    const list = contacts
      ? contacts.kind === 'folder'
        ? 'friend_group'
        : CONTACT_LISTS[contacts.kind]
      : isMessages && 'messages';
    if (table.path && isWholeFile && !isData(table.path)) return [];
    const location = { name: isWholeFile && !table.path ? file : pathOrName(table), path, file, isRead };
    if (asMessages.has(table.found) ? !isMessages : isList(table)) return { ...location, list: 'participants' };
    if (list === 'messages') return { ...location, list, isVendors, isHint: table.messages !== 'messages' };
    if (list) return { ...location, list, isDoubted: contacts?.isSure === false, isHint: contacts?.isEnded && !isRead };
    if (read.has(table.found) || isRead) return [];
    const users = usersOf(table);
    const lists = users ? listsIn(profile, users) : [];
    if (lists.length > 0) return lists.map(({ list, isHint, mapAs }) => ({ ...location, list, isHint, mapAs }));
    const suspect = suspectIn(profile, declared?.comment);
    const isHint = !suspect?.isAsked || inputs.some(({ settings }) => settings.contacts.length > 0);
    return suspect ? { ...location, list: CONTACT_LISTS[suspect.kind], isDoubted: true, isHint } : [];
  });
}

function dataInColumns({ columns, settings, summary }: TableReport): UnreadData[] {
  const location = { path: settings.input.path, file: summary.file, isColumn: true } as const;
  return columns.tables.flatMap(({ mapping, profile }): UnreadData[] => {
    const nested = profile?.columns.find(({ name, cells }) => topicOf(name) === 'messages' && cells.includes('[{'));
    if (nested && mapping.kind === 'group')
      return [{ ...location, name: nested.name, list: 'messages', isRead: false, isHint: true }];
    if (!profile || (mapping.kind !== 'user' && !mapping.bindings.some(({ target }) => isContactList(target))))
      return [];
    const users = columnFor('user_id', mapping, profile)?.cells ?? [];
    return listsIn(profile, users).map((one) => ({ ...one, ...location, isRead: !mapping.ignored.includes(one.name) }));
  });
}

export function unreadDataIn(listings: readonly SourceListing[], reports: readonly TableReport[]): UnreadData[] {
  const tables = listings.flatMap(dataInTables);
  // A JSON list of objects in a user's row is a table of its own.
  const columns = reports
    .flatMap(dataInColumns)
    .filter(({ name, path }) => !tables.some((table) => table.path === path && table.name.endsWith(`.${name}`)));
  return [...new Map([...tables, ...columns].map((held) => [`${held.file}#${held.name}#${held.list}`, held])).values()];
}

export function isContacts(held: UnreadData): held is UnreadData & { list: ContactList } {
  return (held.list === 'friends' || held.list === 'blocks') && !held.isHint;
}

export function reportLosses(
  all: readonly UnreadData[],
  reports: readonly TableReport[],
  asked: readonly ExtraList[],
  sink: SourceSink,
): void {
  for (const { list, name: table, isRead, isDoubted, isHint, isVendors, isColumn, mapAs } of all) {
    if (list === 'participants') continue;
    if (list === 'messages') {
      if (!asked.includes(list)) sink.lose?.(list, say('contactTables.lost.messages', { table }));
      else if (isColumn) sink.lose?.(list, say('messageTables.nested', { table }));
      else if (isVendors) sink.lose?.(list, say('messageTables.noSource', { table }));
      else if (!isRead)
        sink.lose?.(list, say(isHint ? 'messageTables.notHistory' : 'messageTables.leftOut', { table }));
    } else if (list === 'friend_group') {
      if (!isRead && asked.includes('friends')) sink.lose?.(list, say('contactTables.lost.folders', { table }));
    } else if (mapAs && !isRead) sink.lose?.(list, say('contactTables.lost.mayList', { column: mapAs, list }));
    else if (isHint && !isRead) sink.lose?.(list, say('contactTables.lost.leftOut', { table, list }));
    else if (!asked.includes(list)) sink.lose?.(list, say('contactTables.lost.notAsked', { table, list, isDoubted }));
    else if (!isRead) sink.lose?.(list, say('contactTables.lost.leftOut', { table, list }));
  }
  for (const { summary, columns } of asked.includes('blocks') ? [] : reports) {
    const blocksToo =
      columns.tables.some(({ mapping }) => mapping.kind === 'friend' && mapping.table) &&
      summary.fields.includes('blocked_id');
    if (blocksToo) sink.lose?.('blocks', say('contactTables.lost.notAsked', { table: summary.file, list: 'blocks' }));
  }
}

function refuseIfNoMessagesRead(
  all: readonly UnreadData[],
  reports: readonly TableReport[],
  listings: readonly SourceListing[],
  asked: readonly ExtraList[],
): void {
  const isAsked = asked.includes('messages');
  const held = all.filter(({ list, isHint }) => list === 'messages' && !isHint);
  const location = { code: 'messages-unread', file: held[0]?.file } as const;
  if (held.length === 0 || reports.some(({ summary }) => summary.fields.includes('sender_id'))) return;
  if (!isAsked && reports.length === 0 && !all.some(isContacts))
    throw new InputError({
      ...location,
      message: say('messageTables.onlyMessages'),
      remedy: say('messageTables.giveWith'),
    });
  if (!isAsked || !listings.some(({ inputs }) => inputs.some(({ settings }) => settings.input.read))) return;
  const message = say('messageTables.notInConfig', { tables: held.map(({ name }) => name) });
  throw new InputError({ ...location, message, remedy: say('messageTables.initAgain', { lists: [...asked] }) });
}

/** Throws if the run would read nothing of what was asked for, as if the source had none of it. */
export function refuseIfNoneRead(
  all: readonly UnreadData[],
  reports: readonly TableReport[],
  listings: readonly SourceListing[],
  asked: readonly ExtraList[],
): void {
  refuseIfNoMessagesRead(all, reports, listings, asked);
  const code = 'contacts-unread';
  const held = all.filter(isContacts);
  const hasInputs = listings.some(({ inputs }) => inputs.some(({ settings }) => isContactKind(settings.pinned ?? '')));
  if (!asked.some((list) => list !== 'messages') && reports.length === 0 && (held.length > 0 || hasInputs)) {
    const lists = held.length > 0 ? [...new Set(held.map(({ list }) => list))] : Object.values(CONTACT_LISTS);
    const remedy = say('contactTables.giveWith', { lists });
    throw new InputError({ code, file: held[0]?.file, message: say('contactTables.onlyContacts'), remedy });
  }
  const wanted = held.filter(({ list }) => asked.includes(list));
  const isAnyRead = reports.some(({ summary }) =>
    Object.values(OTHER_FIELDS).some((field) => summary.fields.includes(field)),
  );
  const isConfigured = listings.some(({ inputs }) =>
    inputs.some(({ settings: { input } }) => input.read ?? input.kind ?? input.table ?? input.query),
  );
  if (wanted.length === 0 || isAnyRead || !isConfigured) return;
  const message = say('contactTables.notInConfig', { tables: wanted.map(({ name }) => name) });
  const remedy = say('contactTables.initAgain', { lists: [...asked] });
  throw new InputError({ code, file: wanted[0]?.file, message, remedy });
}
