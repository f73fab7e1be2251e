// Puts messages into words. Only what shows or returns a result comes here.

import type { Message, Worded } from '../model/message.js';
import { type Catalogue, en } from './en/index.js';
import type { Language } from './language.js';
import { zh } from './zh/index.js';

export type { Catalogue };

export const CATALOGUES: Readonly<Record<Language, Catalogue>> = { en, zh };

function isMessage(value: object): value is Message {
  return /^\w+\.\S+$/.test(String((value as Partial<Message>).says)) && Object.keys(value).length <= 2;
}

function sentenceOf({ says, values }: Message, language: Language): string {
  const entry = says.split('.').reduce<unknown>((found, key) => Object(found)[key], CATALOGUES[language]);
  if (typeof entry === 'function') return entry(inWords(values, language));
  // A checkpoint may hold a code that this release does not have.
  return typeof entry === 'string' ? entry : `${says} ${JSON.stringify(values ?? {})}`;
}

/** A copy of a value in which each message, however deep, has become its sentence. */
export function inWords<T>(value: T, language: Language): Worded<T> {
  if (typeof value !== 'object' || value === null) return value as Worded<T>;
  if (Array.isArray(value)) return value.map((item) => inWords(item, language)) as Worded<T>;
  if (isMessage(value)) return sentenceOf(value, language) as Worded<T>;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, inWords(item, language)])) as Worded<T>;
}
