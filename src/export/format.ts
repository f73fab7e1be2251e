/** What the writers of an export and its readers agree on. */
export const FORMAT_NAME = 'im-migrate';
export const FORMAT_VERSION = 1;

/** The first column of our CSV. Its name marks the file and gives the version; its cells give each row's kind. */
export const KIND_COLUMN = `im_migrate_v${FORMAT_VERSION}`;
export const KIND_COLUMN_PATTERN = /^im[ _-]?migrate[ _-]?v(\d+)$/i;

/** On a group: `complete`, or `incomplete` when its member list is unknown or partial. */
export const LIST_COLUMN = 'member_list';

/** Put before a cell that a spreadsheet or a reader would otherwise change. Alone, it is the empty text. */
export const ESCAPE = "'";
