// Turns the validation errors of the options into messages.

import type { z } from 'zod';
import type { ValueForm } from '../lang/en/config.js';
import { say } from '../lang/say.js';
import type { Message } from '../model/message.js';

const EXPECTING = 'form:';

/** A schema's error can only be a string, so this encodes the expected form in one. */
export function expecting(form: ValueForm): string {
  return EXPECTING + form;
}

export function faultOf(issue: z.core.$ZodIssue): Message {
  const { code, message: text } = issue;
  if (text.startsWith(EXPECTING)) return say('config.expected', { form: text.slice(EXPECTING.length) as ValueForm });
  if (code === 'invalid_type') return say('config.issue', { code, text, type: issue.expected });
  if (code === 'invalid_value') return say('config.issue', { code, text, allowed: issue.values.map(String) });
  if (code === 'unrecognized_keys') return say('config.issue', { code, text, unknown: issue.keys });
  if (code !== 'too_small' && code !== 'too_big') return say('config.issue', { code, text });
  const bound = { value: Number(code === 'too_small' ? issue.minimum : issue.maximum), inclusive: !!issue.inclusive };
  return say('config.issue', { code, text, type: issue.origin, bound });
}
