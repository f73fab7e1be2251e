// Reading tables of chat messages. No line here may quote what someone wrote.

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
  outgoing: 'the user of the row wrote it',
  incoming: 'the user of the row got it',
  other: 'a card, a call or anything else',
  group_id: 'groups',
  recipient_id: 'the person who got a private message',
  conversation_id: 'private conversations, whose people another table lists',
};

const names = (all: readonly string[]): string => all.map(quote).join(', ');
const holds = ({ values, comment }: Codes): string =>
  (values.length > 0 ? `; it holds ${showCounts(values)}` : '') + (comment ? `, and its comment is "${comment}"` : '');

export const messageTables = {
  noSource: ({ table }: WithTable) =>
    `The messages in "${table}" are in another tool's format, which is not a source of history yet; only tables of messages are`,
  leftOut: ({ table }: WithTable) =>
    `"${table}" holds messages, and is not among the tables that --with messages reads`,
  notHistory: ({ table }: WithTable) =>
    `"${table}" does not look like chat history, and is not read; if it is, give --map sender_id=${table}.COLUMN`,
  onlyMessages: 'The inputs hold only messages, which are moved on request',
  giveWith: 'Add --with messages, and give the groups and their members too.',
  notInConfig: ({ tables }: { tables: string[] }) => `No input of the config reads the messages in ${names(tables)}`,
  initAgain: ({ lists }: { lists: string[] }) =>
    `Run im-migrate init --force --with ${lists.join(',')}, or add an input whose kind is "messages".`,
  fields: ({
    table,
    fields,
    columns,
    wrapper,
  }: WithTable & { fields: string[]; columns: string[]; wrapper?: string | undefined }) =>
    `"${table}" is read for messages, but no column is known to give ${fields.join(', ')}` +
    (wrapper
      ? `; "${wrapper}" holds JSON with no key that is known to be the text`
      : `; its columns are ${names(columns)}`),
  place: ({ table, column, isReceiver }: WithTable & WithColumn & { isReceiver: boolean }) =>
    `Nothing shows whether "${column}" of "${table}" names groups or ${isReceiver ? 'people' : 'private conversations'}, and the same id may be both`,
  detour: ({ table, column, target }: WithTable & WithColumn & { target: string }) =>
    `"${column}" of "${table}" is declared to point at "${target}", so its values may not be the ids of users`,
  codes: {
    audience: ({ column }: Codes) =>
      `Some messages to groups have "${column}" set, so perhaps only some of the members saw them`,
    removal: ({ column }: Codes) => `Some messages have "${column}" set, so perhaps they are no longer shown`,
    direction: (about: Codes) =>
      `"${about.column}" seems to say whether the user of each row wrote the message or got it${holds(about)}`,
    route: (about: Codes) =>
      `"${about.column}" seems to tell group messages from private ones, and not all its codes are understood${holds(about)}`,
    type: (about: Codes) =>
      `"${about.column}" seems to give the type of each message, and not all its codes are understood${holds(about)}`,
    state: (about: Codes) =>
      `"${about.column}" may mark messages as recalled or deleted, and not all its codes are understood${holds(about)}`,
    both: ({ column }: Codes) =>
      `Some messages have both a group and a recipient in "${column}", so perhaps only that person saw them`,
  },
  advice: {
    audience: ({ gone }: { gone: string }) => `To keep them from the rest of the group, leave them out with ${gone}.`,
    removal: ({ gone }: { gone: string }) => `To leave them out, give ${gone}.`,
    direction: ({ flag, where }: { flag: string; where: string }) =>
      `Give ${flag}, with each word outgoing or incoming. If both people have a row for each message, give ${where} with the outgoing code instead.`,
    detour: ({ target, field, flag }: { target: string; field: string; flag: string }) =>
      `Read the messages with a query that joins "${target}" and gives the user's id as ${field}. If the values are the ids of users already, give ${flag}.`,
    codes: ({ flag, choices }: { flag: string; choices: string[] }) =>
      `Give ${flag}, with each word one of ${choices.join(', ')}.`,
    both: ({ direct, group, gone }: { direct: string; group: string; gone: string }) =>
      `If they are private, give ${direct}. If the whole group saw them, give ${group}. To leave them out, give ${gone}.`,
    fields: ({ flags, needsPlace, ignore }: { flags: string; needsPlace: boolean; ignore: string }) =>
      `Give ${flags}${needsPlace ? ', or group_id in place of recipient_id for messages to groups' : ''}. If another table has the column, join the two in a query. To leave the table out, give ${ignore}.`,
    place: ({ group, other, isReceiver }: { group: string; other: string; isReceiver: boolean }) =>
      `If it names groups, give ${group}. If it names ${isReceiver ? 'people' : 'private conversations'}, give ${other}` +
      (isReceiver
        ? '. If it names both, give --map chat_type=COLUMN for the column that tells which.'
        : ', and --map participant_id=TABLE.COLUMN for each column that names their people. If groups have it as a second key, add --map group_alias=TABLE.COLUMN to the first.'),
  },
  evidence: {
    route:
      'Among the first rows, the receivers of a group code are groups that the senders are in, and those of a private code are users.',
    type: 'The first rows with these codes have no text and no link.',
    people: 'Among the first rows the receivers are users, and hardly any is a group that the sender is in.',
    place: 'Each sender is a member of the group with that id, and some of them have more than two senders.',
  },
  otherKey: ({ kind, column, key }: WithColumn & { kind: 'user' | 'group'; key: string }) =>
    `Messages name their ${kind === 'user' ? 'senders' : 'groups'} by "${column}", while the ${kind}s' id is "${key}"`,
  marksElsewhere: ({ table }: WithTable) =>
    `"${table}" may mark messages as recalled or deleted, and is not read, so those messages would be moved`,
  joinMarks: ({ table }: WithTable) => `Leave them out with a query that joins it, or give --ignore ${table}.`,
  nested: ({ table }: WithTable) =>
    `"${table}" holds messages within other records, which is not a source of history yet; give them as a list of their own, each with its group_id`,
  noId: ({ table }: WithTable) =>
    `No column of "${table}" gives message_id, so ids are made from the rows, and two messages that agree in everything count as one`,
  mapId: ({ table }: WithTable) => `Give --map message_id=${table}.COLUMN, or --map message_id=- to accept that.`,
  newCode: ({ column }: WithColumn) =>
    `"${column}" has a value that is not understood, so the message may be private or withdrawn; explain it under "values" in the config`,
  unknownMark: ({ column }: WithColumn) =>
    `"${column}" sets a few messages apart and is not read, so they are moved even if it marks them as removed or as notices`,
  senderKinds: ({ column }: WithColumn) =>
    `"${column}" has several kinds of sender, and each sender's id is taken for a user's`,
  onlyUsers: ({ column }: WithColumn) =>
    `To read only what users wrote, give --where ${column}=VALUE; else --ignore ${column}.`,
  onlyDays: ({ column }: WithColumn) => `Every time in "${column}" is midnight, so the order within a day is lost`,
  mapClock: ({ column }: WithColumn) =>
    `Give --map sent_at=${column}, and --map sent_at=COLUMN too if another column has the time of day.`,
  noTextKey: ({ id }: { id: string }) =>
    `The JSON of message "${id}" has no key that is known to be its text or its link`,
  mapKey: ({ column }: WithColumn) => `Name the key with --map text=${column}.KEY, or choose among several in a query.`,
  noneInConfig: ({ path, tables }: { path: string; tables: string[] }) =>
    `Wrote ${path}, but it reads no messages, as no table was recognised as chat history` +
    (tables.length > 0 ? `; they may be in ${names(tables)}` : ''),
  nameTable: ({ table = 'TABLE' }: { table?: string | undefined }) =>
    `Run init on the inputs again with --force --with messages --map sender_id=${table}.COLUMN.`,
  noTime: 'The message has no sent_at',
  badTime: 'The sent_at of the message is no time that can be read',
  unreadableText: 'The text of the message cannot be read from its cell',
  decodeFirst: 'It is binary. Decode it into a column of text, and give that with --map text=COLUMN.',
  garbled: ({ id }: { id: string }) =>
    `The text of message "${id}" looks as if it has passed through the wrong encoding`,
  undoDoubleEncoding: 'It can be repaired with --encoding utf8-in-latin1.',
  jsonText: ({ id }: { id: string }) => `The text of message "${id}" is JSON, and is sent as it stands`,
  mapPayload: ({ column }: WithColumn) =>
    `If the app wraps its messages so, --map payload=${column} takes the text and the link out of each.`,
  init: {
    word: ({ code }: { code: string }) => [code, MEANINGS[code]].filter(Boolean).join(': '),
    place: 'What does the column that says where a message went name?',
    key: ({ column }: WithColumn) => `Which key of the JSON in "${column}" holds the text?`,
    heading: 'Messages',
    optIn: ({ command }: { command: string }) =>
      `They are not moved, and history must come with the first import. To move them, run ${command}`,
  },
};
