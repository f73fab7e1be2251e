import { INPUT_CODES } from './input-codes.js';
import { RUN_CODES } from './run-codes.js';

export const CODES = { ...INPUT_CODES, ...RUN_CODES } as const;

export type FindingCode = keyof typeof CODES;

export interface Finding {
  code: FindingCode;
  severity: 'error' | 'warning' | 'fixed';
  message: string;
  /** Left out, the code's general remedy applies. */
  remedy?: string;
  file?: string;
  line?: number;
  group_id?: string;
  user_id?: string;
  field?: string;
  value?: string;
}
