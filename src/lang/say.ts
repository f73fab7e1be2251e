// How a stage makes a message. Only the catalogue's types are imported, so a stage cannot word anything.

import { VendorError } from '../model/calls.js';
import { InputError, KnownError } from '../model/errors.js';
import type { FindingCode } from '../model/findings.js';
import type { Message } from '../model/message.js';
import type { Catalogue } from './en/index.js';

type Entry = string | ((values: never) => string);

type CodesIn<Subject> = {
  [Key in keyof Subject & string]: Subject[Key] extends Entry ? Key : `${Key}.${CodesIn<Subject[Key]>}`;
}[keyof Subject & string];

type EntryAt<Subject, Path> = Path extends `${infer Key extends keyof Subject & string}.${infer Rest}`
  ? EntryAt<Subject[Key], Rest>
  : Subject[Path & keyof Subject];

/** Where the catalogue takes free text, a message may stand: it is worded first. */
type Given<T> = T extends string
  ? string extends T
    ? string | Message
    : T
  : T extends readonly (infer Item)[]
    ? readonly Given<Item>[]
    : T extends object
      ? { [Key in keyof T]: Given<T[Key]> }
      : T;

export type Code = CodesIn<Catalogue>;

type ValuesOf<C extends Code> = EntryAt<Catalogue, C> extends (values: infer V) => string ? [values: Given<V>] : [];

export function say<C extends Code>(code: C, ...[values]: ValuesOf<C>): Message {
  return values ? { says: code, values: values as object } : { says: code };
}

/** Text that is not ours to translate: a name, a vendor's reply, a driver's complaint. */
export function verbatim(text: string): Message {
  return say('common.verbatim', { text });
}

/** Whole sentences, one after the other. */
export function sentences(...parts: (Message | false | undefined)[]): Message {
  return say('common.sentences', { parts: parts.filter((part) => !!part) });
}

export function generalRemedy(code: FindingCode): Message {
  return say(`findings.${code}.remedy`);
}

export function reasonOf(error: unknown): Message {
  if (error instanceof InputError) {
    const { file, line, message } = error.finding;
    return say('common.located', { file, line, message });
  }
  if (error instanceof KnownError || error instanceof VendorError) return error.reason;
  if (!(error instanceof Error)) return verbatim(String(error));
  const { code, path } = error as NodeJS.ErrnoException;
  return say('common.systemError', { text: error.message, code: typeof code === 'string' ? code : undefined, path });
}
