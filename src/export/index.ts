import { CONTACT_KINDS, CONTACT_LISTS, OTHER_FIELDS } from '../model/contacts.js';
import { CONTACT_FIELDS, type ContactKind, type ContactValues, FIELDS, type UserValues } from '../model/records.js';
import type { GroupSnapshot } from '../model/source.js';
import { CSV_BOM, FlatCsv, type FlatValues } from './flat-csv.js';
import { CONTACTS_INCOMPLETE, FORMAT_NAME, LIST_COLUMN, MESSAGE_COLUMNS, PART_COLUMN, versionFor } from './format.js';
import { type ExportedMessage, messageValues } from './message-values.js';

/** Turns records into text. One instance serves one export, from `header` to `footer`. */
export interface ExportFormat {
  header(): string;
  user(userId: string, values: UserValues): string;
  group(group: GroupSnapshot): Iterable<string>;
  /** One direction. A mutual friendship needs two records. */
  contact(kind: ContactKind, userId: string, otherId: string, values: ContactValues): string;
  contactsIncomplete(): string;
  message(message: ExportedMessage): string;
  footer(): string;
}

interface LineFormat extends Pick<ExportFormat, 'header' | 'footer'> {
  record(kind: string, values: FlatValues, list?: 'complete' | 'incomplete'): string;
}

/** Fixes the order of keys, so that equal models give equal bytes. */
const JSON_KEYS = ['type', ...FIELDS, LIST_COLUMN];
const CONTACT_KEYS = ['type', 'user_id', ...CONTACT_KINDS.flatMap((kind) => CONTACT_FIELDS[kind])];
const MESSAGE_KEYS = ['type', 'group_id', PART_COLUMN, ...MESSAGE_COLUMNS];

function keysOf(type: string): string[] {
  if (type === 'message') return MESSAGE_KEYS;
  return type in OTHER_FIELDS ? CONTACT_KEYS : JSON_KEYS;
}

function jsonLines(contacts: readonly ContactKind[], hasMessages: boolean): LineFormat {
  const lists = [...contacts.map((kind) => CONTACT_LISTS[kind]), ...(hasMessages ? ['messages'] : [])];
  const version = versionFor(contacts, hasMessages);
  let records = 0;
  return {
    header: () =>
      `${JSON.stringify({ type: 'header', format: FORMAT_NAME, version, with: lists.length > 0 ? lists : undefined })}\n`,
    record(type, values, list) {
      records++;
      return `${JSON.stringify({ type, ...values, [LIST_COLUMN]: list }, keysOf(type))}\n`;
    },
    footer: () => `${JSON.stringify({ type: 'end', records })}\n`,
  };
}

function flatCsv(contacts: readonly ContactKind[], hasMessages: boolean): LineFormat {
  const csv = new FlatCsv(contacts, [], hasMessages);
  return { header: () => CSV_BOM + csv.header(), record: csv.row.bind(csv), footer: () => '' };
}

/** `contacts` are the kinds for which the export has complete lists. */
export function createExportFormat(
  format: 'jsonl' | 'csv',
  contacts: readonly ContactKind[] = [],
  hasMessages = false,
): ExportFormat {
  const { header, record, footer } = (format === 'csv' ? flatCsv : jsonLines)(contacts, hasMessages);
  return {
    header,
    footer,
    user: (userId, values) => record('user', { ...values, user_id: userId }),
    *group({ groupId, values, members, listComplete }) {
      yield record('group', { ...values, group_id: groupId }, listComplete ? 'complete' : 'incomplete');
      for (const member of members) {
        yield record('member', { ...member.values, group_id: groupId, user_id: member.userId });
      }
    },
    contact: (kind, userId, otherId, values) =>
      record(kind, { ...values, user_id: userId, [OTHER_FIELDS[kind]]: otherId }),
    contactsIncomplete: () => record(CONTACTS_INCOMPLETE, {}),
    message: (message) => record('message', messageValues(message)),
  };
}
