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
  field?: string;
  value?: string;
  /** In the news: `--keep-going` has held something back for it. */
  held?: true;
}
