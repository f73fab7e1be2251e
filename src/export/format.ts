import type { ContactKind } from '../model/records.js';

/** What the writers of an export and its readers agree on. */
export const FORMAT_NAME = 'im-migrate';
/** Format 2 adds friends and blocks. A file that has none stays in format 1, which earlier releases read. */
export const FORMAT_VERSION = 2;

export function versionFor(contacts: readonly ContactKind[]): number {
  return contacts.length > 0 ? FORMAT_VERSION : 1;
}

/** The first column of our CSV. Its name marks the file and gives the version; its cells give each row's kind. */
export const KIND_COLUMN_STEM = 'im_migrate_v';
export const KIND_COLUMN_PATTERN = /^im[ _-]?migrate[ _-]?v(\d+)$/i;

/** On a group: `complete`, or `incomplete` when its member list is unknown or partial. */
export const LIST_COLUMN = 'member_list';
/** The kind of a record which says only that friends or blocks may be missing from the file. */
export const CONTACTS_INCOMPLETE = 'contacts_incomplete';

/** Put before a cell that a spreadsheet or a reader would otherwise change. Alone, it is the empty text. */
export const ESCAPE = "'";
