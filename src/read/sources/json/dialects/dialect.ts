import type { Message } from '../../../../model/message.js';
import type { RecordKind } from '../../../../model/records.js';
import type { Lost } from '../../../../model/unmoved.js';
import type { Values } from '../../../../model/values.js';
import type { Vocabulary } from '../../../../model/vocabulary.js';
import type { Json, JsonObject } from '../../../containers/json/tree.js';
import type { Mappable } from '../../../mappable-fields.js';

export type Compute = (record: JsonObject, file: string) => Json | undefined;

/** Each entry is one way to match: a space-separated list of keys that must all be present. */
export type KeySets = readonly string[];

/** How to recognize and read one kind of record in another system's JSON. */
export interface RecordShape {
  kind: RecordKind;
  /** Keys that only this system's records have together. */
  when: KeySets;
  /** Keys that suffice once the system is known, from the reply around the record or from `--from`. */
  inside?: KeySets;
  /** The record must have no other key. */
  alone?: true;
  /**
   * For each field, a dotted path, with `|` between alternatives, or else the keys to compute it from and a function.
   * Keys that are not named here are read by their common spellings.
   */
  fields: Partial<Record<Mappable, string | readonly [keys: string, compute: Compute]>>;
  /** Space-separated keys to ignore, because the common spellings would misread them. */
  unused?: string;
  /** The parts of a record that are not read, each with the reason. */
  lostIn?(record: JsonObject): [Lost, Message][];
}

/** The JSON format of one chat system's API or export. */
export interface JsonDialect {
  name: string;
  words?: Vocabulary;
  /** Keys of the API reply that wraps the records. */
  envelope?: KeySets;
  /** The group that a reply is about, where its records do not say. */
  groupOf?(reply: JsonObject): string | undefined;
  /** Values that apply to every member in a reply. */
  listedBy?(reply: JsonObject): Values | undefined;
  /** The first that matches is used. */
  shapes: readonly RecordShape[];
}

/** For a format whose records say what they are, so that each has one shape. */
export function taggedDialect(name: string, shape: Omit<RecordShape, 'when'>): JsonDialect {
  return { name, shapes: [{ ...shape, when: [] }] };
}
