import { z } from 'zod';
import { INPUT_CODES } from './input-codes.js';
import { RUN_CODES } from './run-codes.js';

export const CODES = { ...INPUT_CODES, ...RUN_CODES } as const;

export type FindingCode = keyof typeof CODES;

export const findingSchema = z.object({
  code: z.enum(Object.keys(CODES) as [FindingCode, ...FindingCode[]]),
  severity: z.enum(['error', 'warning', 'fixed']),
  message: z.string(),
  /** Left out, the code's general remedy applies. */
  remedy: z.string().optional(),
  file: z.string().optional(),
  line: z.int().optional(),
  group_id: z.string().optional(),
  user_id: z.string().optional(),
  field: z.string().optional(),
  value: z.string().optional(),
});

export type Finding = z.infer<typeof findingSchema>;
