// Turns messages into sentences. Only the code that shows or returns a result uses it.

import type { Message, Worded } from '../model/message.js';
import { type Catalogue, en } from './en/index.js';
import type { Language } from './language.js';

export type { Catalogue };

/** Every language has English until its own catalogue is loaded: by `loadCatalogue`, or by the library's entry. */
export const CATALOGUES: Record<Language, Catalogue> = { en, zh: en };

export async function loadCatalogue(language: Language): Promise<void> {
  if (language === 'zh') CATALOGUES.zh = (await import('./zh/index.js')).zh;
}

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
