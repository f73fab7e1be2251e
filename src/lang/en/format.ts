// How English writes numbers, lists and users' values. Only the English catalogue uses these.

import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import { type CountedValue, count, isPlainWord, shortened, shownNumber } from '../format.js';

export { count };

export function plural(number: number, noun: string, nouns = `${noun}s`): string {
  return `${count(number)} ${number === 1 ? noun : nouns}`;
}

/** As in `a, b and c`. */
export function andList(parts: readonly string[]): string {
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : parts.join();
}

export function quote(text: string): string {
  return `"${shortened(text)}"`;
}

export function show(field: Field, value: Value | undefined): string {
  if (!value) return 'empty';
  return typeof value === 'string' ? quote(value) : shownNumber(field, value);
}

/** The values of a column, as in `1 (20), 2 (3), empty (1)`. */
export function showCounts(values: readonly CountedValue[], most = 12): string {
  const shown = values.slice(0, most).map(({ value, count: times, meaning }) => {
    const text = isPlainWord(value) ? value : value === '' ? 'empty' : quote(value);
    return `${text}${meaning && meaning !== value ? ` = ${meaning}` : ''} (${count(times)})`;
  });
  return shown.join(', ') + (values.length > most ? ' and more' : '');
}

export function duration(seconds: number): string {
  const rounded = Math.round(seconds);
  if (rounded < 90) return `${seconds < 10 ? Number(seconds.toFixed(1)) : rounded} s`;
  const minutes = Math.round(rounded / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
