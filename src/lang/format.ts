// What every language writes alike.

import { type Field, TIME_FIELDS } from '../model/records.js';

const LONGEST_QUOTE = 80;

export interface CountedValue {
  value: string;
  count: number;
  meaning?: string | undefined;
}

export function count(number: number): string {
  // Intl takes 10 ms to start, which a small run can do without.
  return Number.isInteger(number) && number < 1000 ? String(number) : number.toLocaleString('en-US');
}

export function shortened(text: string): string {
  return text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE - 3).toWellFormed()}...` : text;
}

/** Whether a value can stand in a list without quotes. */
export function isPlainWord(value: string): boolean {
  return /^[\p{L}\p{N}_.-]{1,40}$/u.test(value);
}

export function shownNumber(field: Field, value: number): string {
  return TIME_FIELDS.has(field) ? new Date(value * 1000).toISOString().replace('.000', '') : String(value);
}

export function placeOf({ file, line }: { file?: string | undefined; line?: number | undefined }): string {
  return [file, line].filter(Boolean).join(':');
}
