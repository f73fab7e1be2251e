import type { ContactKind, Field } from '../model/records.js';

/** The `format` in the header of a JSON Lines export. */
export const FORMAT_NAME = 'im-migrate';
/** Format 2 adds friends, blocks and messages. A file that has none stays in format 1, which earlier releases read. */
export const FORMAT_VERSION = 2;

export function versionFor(contacts: readonly ContactKind[], hasMessages: boolean): number {
  return contacts.length > 0 || hasMessages ? FORMAT_VERSION : 1;
}

/** The first column of an exported CSV. Its name marks the file and has the version. Its cells give each row's kind. */
export const KIND_COLUMN_STEM = 'im_migrate_v';
export const KIND_COLUMN_PATTERN = /^im[ _-]?migrate[ _-]?v(\d+)$/i;

/** On a group: `complete`, or `incomplete` when its member list is unknown or partial. */
export const LIST_COLUMN = 'member_list';
/** The kind of a record which says only that friends or blocks may be missing from the file. */
export const CONTACTS_INCOMPLETE = 'contacts_incomplete';

/** The fields of a message beside `group_id`. Those that may be long come last. */
export const MESSAGE_COLUMNS: readonly Field[] = [
  'message_id',
  'sender_id',
  'recipient_id',
  'sent_at',
  'message_type',
  'media_url',
  'text',
  'body',
];
/**
 * On a message: the number of its source table, if a conversation spans several. Two tables may use one id for
 * different messages, and in one file the second would be mistaken for a duplicate.
 */
export const PART_COLUMN = 'message_table';

/** The prefix for a cell that a spreadsheet or a reader would otherwise change. Alone, it means empty text. */
export const ESCAPE = "'";
