// Reading tables of chat messages. These entries must never quote the text of a chat message.

import type { CountedValue } from '../format.js';
import { quote, showCounts } from './format.js';

type WithTable = { table: string };
type WithColumn = { column: string };
type Codes = WithColumn & { values: CountedValue[]; comment?: string | undefined };

const MEANINGS: Record<string, string> = {
  group: 'everyone in the group saw it',
  private: 'it is between two people',
  notice: 'the system wrote it, and it is left out',
  present: 'it is shown',
  outgoing: 'the user in this row sent it',
  incoming: 'the user in this row received it',
  other: 'a card, a call or anything else',
  group_id: 'groups',
  recipient_id: 'the recipient of a private message',
  conversation_id: 'private conversations, with their participants in another table',
};

const names = (all: readonly string[]): string => all.map(quote).join(', ');
const holds = ({ values, comment }: Codes): string =>
  (values.length > 0 ? `; it holds ${showCounts(values)}` : '') + (comment ? `, and its comment is "${comment}"` : '');

export const messageTables = {
  noSource: ({ table }: WithTable) =>
    `The messages in "${table}" are in another tool's format, which is not supported yet; history is read only from message tables`,
  leftOut: ({ table }: WithTable) =>
    `"${table}" holds messages, but is not among the tables that --with messages reads`,
  notHistory: ({ table }: WithTable) =>
    `"${table}" does not look like chat history, and is not read; if it is chat history, add --map sender_id=${table}.COLUMN`,
  onlyMessages: 'The inputs hold only messages, which are not migrated by default',
  giveWith: 'Add --with messages, and give the groups and their members too.',
  notInConfig: ({ tables }: { tables: string[] }) =>
    `No input in the config file reads the messages in ${names(tables)}`,
  initAgain: ({ lists }: { lists: string[] }) =>
    `Run im-migrate init --force --with ${lists.join(',')}, or add an input whose kind is "messages".`,
  fields: ({
    table,
    fields,
    columns,
    wrapper,
  }: WithTable & { fields: string[]; columns: string[]; wrapper?: string | undefined }) =>
    `"${table}" is read as a message table, but no column was found for ${fields.join(', ')}` +
    (wrapper
      ? `; "${wrapper}" holds JSON, but no key for the text was found in it`
      : `; its columns are ${names(columns)}`),
  place: ({ table, column, isReceiver }: WithTable & WithColumn & { isReceiver: boolean }) =>
    `It is not clear whether "${column}" of "${table}" refers to groups or ${isReceiver ? 'users' : 'private conversations'}, and the same id may be both`,
  detour: ({ table, column, target }: WithTable & WithColumn & { target: string }) =>
    `"${column}" of "${table}" is declared as a reference to "${target}", so its values may not be user ids`,
  codes: {
    audience: ({ column }: Codes) =>
      `Some messages to groups have "${column}" set, so perhaps only some of the members saw them`,
    removal: ({ column }: Codes) => `Some messages have "${column}" set, so perhaps they are no longer shown`,
    direction: (about: Codes) =>
      `"${about.column}" seems to show whether the user in each row sent or received the message${holds(about)}`,
    route: (about: Codes) =>
      `"${about.column}" seems to separate group messages from private messages, and not all its codes are understood${holds(about)}`,
    type: (about: Codes) =>
      `"${about.column}" seems to give the type of each message, and not all its codes are understood${holds(about)}`,
    state: (about: Codes) =>
      `"${about.column}" may mark messages as recalled or deleted, and not all its codes are understood${holds(about)}`,
    both: ({ column }: Codes) =>
      `Some messages have both a group and a recipient in "${column}", so perhaps only that person saw them`,
  },
  advice: {
    audience: ({ gone }: { gone: string }) => `To hide them from the rest of the group, leave them out with ${gone}.`,
    removal: ({ gone }: { gone: string }) => `To leave them out, give ${gone}.`,
    direction: ({ flag, where }: { flag: string; where: string }) =>
      `Give ${flag}, where each WORD is outgoing or incoming. If both people have a row for each message, give ${where} with the outgoing code instead.`,
    detour: ({ target, field, flag }: { target: string; field: string; flag: string }) =>
      `Read the messages with a query that joins "${target}" and gives the user's id as ${field}. If the values are already user ids, give ${flag}.`,
    codes: ({ flag, choices }: { flag: string; choices: string[] }) =>
      `Give ${flag}, where each WORD is one of ${choices.join(', ')}.`,
    both: ({ direct, group, gone }: { direct: string; group: string; gone: string }) =>
      `If they are private, give ${direct}. If the whole group saw them, give ${group}. To leave them out, give ${gone}.`,
    fields: ({ flags, needsPlace, ignore }: { flags: string; needsPlace: boolean; ignore: string }) =>
      `Give ${flags}${needsPlace ? ', or group_id in place of recipient_id for messages to groups' : ''}. If another table has the column, join the two in a query. To leave the table out, give ${ignore}.`,
    place: ({ group, other, isReceiver }: { group: string; other: string; isReceiver: boolean }) =>
      `If it refers to groups, give ${group}. If it refers to ${isReceiver ? 'users' : 'private conversations'}, give ${other}` +
      (isReceiver
        ? '. If it refers to both, give --map chat_type=COLUMN for the column that shows the chat type.'
        : ', and --map participant_id=TABLE.COLUMN for each column of participants. If it is a second key of the groups, use the flag for groups and add --map group_alias=TABLE.COLUMN.'),
  },
  evidence: {
    route:
      'In the first rows, messages with a group code go to groups that the senders are in, and messages with a private code go to users.',
    type: 'The first rows with these codes have no text and no link.',
    people: 'In the first rows, the recipients are users, and almost none is a group that the sender is in.',
    place: 'Each sender is a member of the group with that id, and some of the groups have more than two senders.',
  },
  otherKey: ({ kind, column, key }: WithColumn & { kind: 'user' | 'group'; key: string }) =>
    `Messages refer to their ${kind === 'user' ? 'senders' : 'groups'} by "${column}", but the ${kind} id is "${key}"`,
  marksElsewhere: ({ table }: WithTable) =>
    `"${table}" may mark messages as recalled or deleted, but is not read, so those messages would be migrated`,
  joinMarks: ({ table }: WithTable) => `Leave them out with a query that joins it, or give --ignore ${table}.`,
  nested: ({ table }: WithTable) =>
    `"${table}" holds messages nested in other records, which is not supported yet; export them as a separate list, each with its group_id`,
  noId: ({ table }: WithTable) =>
    `No column of "${table}" gives message_id, so ids are computed from the rows, and two identical messages count as one`,
  mapId: ({ table }: WithTable) => `Give --map message_id=${table}.COLUMN, or --map message_id=- to accept that.`,
  newCode: ({ column }: WithColumn) =>
    `"${column}" has a value that is not understood, so the message may be private or recalled; define the value under "values" in the config file`,
  unknownMark: ({ column }: WithColumn) =>
    `"${column}" has a different value for a few messages, but is not read. They are migrated even if that value means removed or system notice`,
  senderKinds: ({ column }: WithColumn) =>
    `"${column}" has several kinds of sender, and each sender's id is read as a user id`,
  onlyUsers: ({ column }: WithColumn) =>
    `To read only what users wrote, give --where ${column}=VALUE. Otherwise, give --ignore ${column}.`,
  onlyDays: ({ column }: WithColumn) => `Every time in "${column}" is midnight, so the order within a day is lost`,
  mapClock: ({ column }: WithColumn) =>
    `Give --map sent_at=${column}, and --map sent_at=COLUMN too if another column has the time of day.`,
  noTextKey: ({ id }: { id: string }) => `The JSON of message "${id}" has no known key for its text or its link`,
  mapKey: ({ column }: WithColumn) => `Name the key with --map text=${column}.KEY, or choose among several in a query.`,
  noneInConfig: ({ path, tables }: { path: string; tables: string[] }) =>
    `Wrote ${path}, but it reads no messages, as no table was recognised as chat history` +
    (tables.length > 0 ? `; they may be in ${names(tables)}` : ''),
  nameTable: ({ table = 'TABLE' }: { table?: string | undefined }) =>
    `Run init on the inputs again with --force --with messages --map sender_id=${table}.COLUMN.`,
  noTime: 'The message has no sent_at',
  badTime: 'The sent_at of the message is not a valid time',
  unreadableText: 'The text of the message cannot be read from its cell',
  decodeFirst: 'It is binary. Decode it into a column of text, and give that with --map text=COLUMN.',
  garbled: ({ id }: { id: string }) => `The text of message "${id}" looks garbled by a wrong encoding`,
  undoDoubleEncoding: 'It can be repaired with --encoding utf8-in-latin1.',
  jsonText: ({ id }: { id: string }) => `The text of message "${id}" is JSON, and is sent unchanged`,
  mapPayload: ({ column }: WithColumn) =>
    `If your app wraps its messages in JSON, use --map payload=${column} to extract the text and the link.`,
  init: {
    word: ({ code }: { code: string }) => [code, MEANINGS[code]].filter(Boolean).join(': '),
    place: 'What does the destination column of the messages refer to?',
    key: ({ column }: WithColumn) => `Which key of the JSON in "${column}" holds the text?`,
    heading: 'Messages',
    optIn: ({ command }: { command: string }) =>
      `They are not migrated, and history must be part of the first import. To migrate them, run ${command}`,
  },
};
