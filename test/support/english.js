// For tests of a stage, which reports messages as data and leaves the wording to others.

import { inWords } from '../../src/lang/words.js';

export const english = (value) => inWords(value, 'en');

/** Throws an error again with its reason, remedy and finding as sentences. */
export function rethrowInEnglish(error) {
  if (!error?.reason?.says) throw error;
  const { reason, remedy, finding } = error;
  throw Object.assign(error, english({ message: reason, remedy, ...(finding && { finding }) }));
}
