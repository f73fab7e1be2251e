import type { INPUT_CODES, RUN_CODES } from './finding-codes.js';
import type { Message } from './message.js';

export type FindingCode = (typeof INPUT_CODES | typeof RUN_CODES)[number];

export interface Finding {
  code: FindingCode;
  severity: 'error' | 'warning' | 'fixed';
  message: Message;
  /** Left out, the code's general remedy applies. */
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
  /** In the news: `--keep-going` has held something back for it. */
  held?: true;
}

/** Whether an error puts its whole record in doubt, and not just one field. */
export function isAboutRecord({ code, field }: Finding): boolean {
  // A role that is not understood may mean that the member has left. Cells that do not fit their row may be anything.
  return field === undefined || field.endsWith('_id') || field === 'role' || code === 'extra-cells';
}
