import type { INPUT_CODES, RUN_CODES } from './finding-codes.js';
import type { Message } from './message.js';

export type FindingCode = (typeof INPUT_CODES | typeof RUN_CODES)[number];

/** An error, warning or repair that a run reports, with the row and the record that it is about. */
export interface Finding {
  code: FindingCode;
  severity: 'error' | 'warning' | 'fixed';
  message: Message;
  /** Defaults to the code's general remedy. */
  remedy?: Message;
  file?: string;
  line?: number;
  group_id?: string;
  user_id?: string;
  /** The friend of `user_id`, the person whom they block, or the recipient of their message. */
  other_id?: string;
  message_id?: string;
  field?: string;
  value?: string;
  /** Only in `news`: `--keep-going` held something back because of it. */
  held?: true;
}

/** Whether an error affects its whole record, and not only one field. */
export function isAboutRecord({ code, field }: Finding): boolean {
  // An unknown role may mean that the member has left. In a row with extra cells, any value may be wrong.
  return field === undefined || field.endsWith('_id') || field === 'role' || code === 'extra-cells';
}
