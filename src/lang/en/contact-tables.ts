// Reading friends and blocks, and offering them in `init`.

import type { ContactList, ExtraList } from '../../model/contacts.js';
import type { ContactKind } from '../../model/records.js';
import type { CountedValue } from '../format.js';
import { quote, showCounts } from './format.js';

type WithTable = { table: string };
type WithColumn = { column: string };
type WithLists = { lists: ContactList[] };
type States = WithColumn & { kind: ContactKind; values: CountedValue[]; comment?: string | undefined };

const MEANINGS: Record<string, string> = {
  blocked: 'user_id blocks the other person',
  blocked_by: 'the other person blocks user_id',
  blocked_both: 'each blocks the other',
  other: 'the row is about something else, such as a group',
};

const names = (all: readonly string[]): string => all.map(quote).join(', ');
const holds = ({ values, comment }: States): string =>
  (values.length > 0 ? `; it holds ${showCounts(values)}` : '') + (comment ? `, and its comment is "${comment}"` : '');

export const contactTables = {
  lost: {
    notAsked: ({ table, list, isDoubted }: WithTable & { list: ContactList; isDoubted?: boolean | undefined }) =>
      `"${table}" ${isDoubted ? 'may hold' : 'holds'} ${list}, which are migrated only if you add --with ${list}`,
    leftOut: ({ table, list }: WithTable & { list: ContactList }) =>
      `"${table}" may hold ${list}, but is not among the tables that --with ${list} reads`,
    mayList: ({ column, list }: WithColumn & { list: ContactList }) =>
      `"${column}" may list ${list}, but is not read; if it holds user ids, add --with ${list} --map ${list}=${column}`,
    messages: ({ table }: WithTable) => `"${table}" holds messages, which are migrated only if you add --with messages`,
    folders: ({ table }: WithTable) => `"${table}" may hold friend folders, but is not read`,
    folderIds: ({ table, column }: WithTable & WithColumn) =>
      `"${column}" of "${table}" holds ids of folders whose names were not found; to supply the names, add an input of kind "folders"`,
    remarks: ({ table, columns }: WithTable & { columns: string[] }) =>
      `It is not clear who wrote the remarks in ${names(columns)} of "${table}"; use --map remark=COLUMN for remarks by user_id, and --map reverse_remark=COLUMN for remarks by the friend`,
  },
  onlyContacts: 'The inputs hold only friends or blocks, which are not migrated by default',
  giveWith: ({ lists }: WithLists) => `Add --with ${lists.join(',')}.`,
  notInConfig: ({ tables }: { tables: string[] }) =>
    `No input in the config file reads the friends or blocks in ${names(tables)}`,
  initAgain: ({ lists }: { lists: ExtraList[] }) =>
    `Run im-migrate init --force --with ${lists.join(',')}, or add an input whose kind is "friends" or "blocks".`,
  pair: ({ table, kind, isSure, columns }: WithTable & { kind: ContactKind; isSure: boolean; columns: string[] }) =>
    (isSure
      ? `"${table}" lists ${kind}s, but it is not clear which column is the list's owner and which is the other person`
      : `"${table}" may list ${kind}s, but its name and columns are not enough to be sure`) +
    (columns.length > 0 ? `; its columns are ${names(columns)}` : '; it has no rows with named columns'),
  namePair: ({ kind, flags, ignore }: { kind: ContactKind; flags: string; ignore: string }) =>
    `To read it, give ${flags}, where user_id ${kind === 'block' ? 'is the one who blocks' : 'owns the list'}. If another table names the owner, join the two in a query; if the whole list is one person's, give --set user_id=ID. To leave it out, give ${ignore}.`,
  pairEvidence: 'The table name suggests contacts, and two column names suggest users.',
  states: (about: States) =>
    `"${about.column}" may say which rows are ${about.kind === 'friend' ? 'friends, requests or blocks' : 'blocks'}, and not all its values are understood${holds(about)}`,
  whoBlocks: (about: States) =>
    `"${about.column}" marks blocks, but it is not clear which of the two people blocks the other${holds(about)}`,
  explainStates: ({ example, choices, gone }: { example: string; choices: string[]; gone?: string | undefined }) =>
    `In the config file, add "values": ${example}, and replace each ... with one of ${choices.join(', ')}. With "blocked", user_id blocks the other person. ` +
    (gone
      ? `If the column only marks rows to leave out, list those values with ${gone}.`
      : 'If each row belongs only to its user_id, you can use --friendship directed instead.'),
  actorUnknown: ({ column }: WithColumn) =>
    `The row is a block, but "${column}" is not one of the two users in the row`,
  listsObjects:
    'If it lists friends or blocks, export them as separate rows, each with user_id, the other person and any state, so that friend requests are not read as friends.',
  otherRow: 'The row is about a group or something else, so it is not a friend or a block',
  folderColumns: 'The folder table has no column for the folder id, or none for the folder name',
  mapFolders: 'Map folder_id and friend_group in its input.',
  otherKey: ({ column, key }: WithColumn & { key: string }) =>
    `Friends or blocks refer to users by "${column}", but the user id is "${key}"`,
  otherKeyEvidence: ({ column }: WithColumn) => `Their ids are found in "${column}".`,
  sayFriendship:
    'Give --friendship mutual if one row makes both users friends, or --friendship directed if each user has a separate row.',
  noMirrors: 'No row has a reverse row, so the table seems to hold one row per pair.',
  mostMirrors: 'Nearly every row has a reverse row, so the few others seem to be one-way.',
  init: {
    heading: 'Friends and blocks',
    found: ({ table, list }: WithTable & { list: ContactList }) => `"${table}" holds ${list}`,
    optIn: ({ command }: { command: string }) => `They are not migrated. To migrate them, run ${command}`,
    ask: 'Migrate them too?',
    no: 'No: only users, groups and members',
    yes: ({ lists }: WithLists) => `Yes: ${lists.join(' and ')}`,
    owner: ({ kind }: { kind: ContactKind }): string =>
      kind === 'block' ? 'Which column names the one who blocks?' : 'Which column names the owner of the list?',
    other: ({ kind }: { kind: ContactKind }): string =>
      kind === 'block' ? 'Which column names the one who is blocked?' : 'Which column names the friend?',
    friendship: 'What does a row (A, B) mean if there is no reverse row (B, A)?',
    mutual: 'mutual: both users have each other as a friend',
    directed: 'directed: only user_id has the other user as a friend',
    state: ({ code }: { code: string }) => [code, MEANINGS[code]].filter(Boolean).join(': '),
  },
};
