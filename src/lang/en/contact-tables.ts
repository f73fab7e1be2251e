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
      `"${table}" ${isDoubted ? 'may hold' : 'holds'} ${list}, which only --with ${list} moves`,
    leftOut: ({ table, list }: WithTable & { list: ContactList }) =>
      `"${table}" may hold ${list}, and is not among the tables that --with ${list} reads`,
    mayList: ({ column, list }: WithColumn & { list: ContactList }) =>
      `"${column}" may list ${list}, and is not read; if it holds ids of users, give --with ${list} --map ${list}=${column}`,
    messages: ({ table }: WithTable) => `"${table}" holds messages, which only --with messages moves`,
    folders: ({ table }: WithTable) => `"${table}" may hold the folders of friends, and is not read`,
    folderIds: ({ table, column }: WithTable & WithColumn) =>
      `"${column}" of "${table}" holds ids of folders whose names were not found; an input of kind "folders" gives them`,
    remarks: ({ table, columns }: WithTable & { columns: string[] }) =>
      `Nothing shows who wrote ${names(columns)} of "${table}"; --map remark=COLUMN reads that of user_id, and --map reverse_remark=COLUMN that of the friend`,
  },
  onlyContacts: 'The inputs hold only friends or blocks, which are moved on request',
  giveWith: ({ lists }: WithLists) => `Add --with ${lists.join(',')}.`,
  notInConfig: ({ tables }: { tables: string[] }) =>
    `No input of the config reads the friends or blocks in ${names(tables)}`,
  initAgain: ({ lists }: { lists: ExtraList[] }) =>
    `Run im-migrate init --force --with ${lists.join(',')}, or add an input whose kind is "friends" or "blocks".`,
  pair: ({ table, kind, isSure, columns }: WithTable & { kind: ContactKind; isSure: boolean; columns: string[] }) =>
    (isSure
      ? `"${table}" lists ${kind}s, but nothing shows which column names the list's owner and which the other person`
      : `"${table}" may list ${kind}s, but its name and columns do not prove it`) +
    (columns.length > 0 ? `; its columns are ${names(columns)}` : '; it has no rows with named columns'),
  namePair: ({ kind, flags, ignore }: { kind: ContactKind; flags: string; ignore: string }) =>
    `To read it, give ${flags}, where user_id ${kind === 'block' ? 'is the one who blocks' : 'owns the list'}. If another table names the owner, join the two in a query; if the whole list is one person's, give --set user_id=ID. To leave it out, give ${ignore}.`,
  pairEvidence: 'The table is named for contacts, and two of its columns are named for people.',
  states: (about: States) =>
    `"${about.column}" may say which rows are ${about.kind === 'friend' ? 'friends, requests or blocks' : 'blocks'}, and not all its values are understood${holds(about)}`,
  whoBlocks: (about: States) =>
    `"${about.column}" marks blocks, but nothing shows which of the two people blocks the other${holds(about)}`,
  explainStates: ({ example, choices, gone }: { example: string; choices: string[]; gone?: string | undefined }) =>
    `In the config, give "values": ${example}, each as one of ${choices.join(', ')}. With "blocked", user_id blocks the other person. ` +
    (gone
      ? `If the column only marks rows that do not count, ${gone} names those.`
      : "If each row is its user_id's own, --friendship directed says so too."),
  actorUnknown: ({ column }: WithColumn) => `The row is a block, but "${column}" names neither of its two people`,
  listsObjects:
    'If it lists friends or blocks, give them as rows of their own, each with user_id, the other person and any state, so that no request passes as a friend.',
  otherRow: 'The row is about a group or something else, so it is no friend or block',
  folderColumns: 'The table of folders lacks a column for their ids or their names',
  mapFolders: 'Map folder_id and friend_group in its input.',
  otherKey: ({ column, key }: WithColumn & { key: string }) =>
    `Friends or blocks name their people by "${column}", while the users' id is "${key}"`,
  otherKeyEvidence: ({ column }: WithColumn) => `Their ids are found in "${column}".`,
  sayFriendship:
    'Give --friendship mutual if one row stands for both people, or --friendship directed if each has a row of their own.',
  noMirrors: 'No row has a mirror, so the table seems to hold one row a pair.',
  mostMirrors: 'Nearly every row has its mirror, so the few others seem to be one-way.',
  init: {
    heading: 'Friends and blocks',
    found: ({ table, list }: WithTable & { list: ContactList }) => `"${table}" holds ${list}`,
    optIn: ({ command }: { command: string }) => `They are not moved. To move them, run ${command}`,
    ask: 'Move them too?',
    no: 'No: only users, groups and members',
    yes: ({ lists }: WithLists) => `Yes: ${lists.join(' and ')}`,
    owner: ({ kind }: { kind: ContactKind }): string =>
      kind === 'block' ? 'Which column names the one who blocks?' : 'Which column names the owner of the list?',
    other: ({ kind }: { kind: ContactKind }): string =>
      kind === 'block' ? 'Which column names the one who is blocked?' : 'Which column names the friend?',
    friendship: 'What does a row without its mirror stand for?',
    mutual: 'mutual: each of the two has the other as a friend',
    directed: 'directed: only its user_id has the other as a friend',
    state: ({ code }: { code: string }) => [code, MEANINGS[code]].filter(Boolean).join(': '),
  },
};
