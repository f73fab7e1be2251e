import type { Message } from '../../../../model/message.js';
import type { RecordKind } from '../../../../model/records.js';
import type { Lost } from '../../../../model/unmoved.js';
import type { Values } from '../../../../model/values.js';
import type { Vocabulary } from '../../../../model/vocabulary.js';
import type { Json, JsonObject } from '../../../containers/json/tree.js';
import type { Mappable } from '../../../mappable-fields.js';

export type Compute = (record: JsonObject, file: string) => Json | undefined;

/** Each entry is one way to match: keys, parted by spaces, that must all be there. */
export type KeySets = readonly string[];

export interface DumpShape {
  kind: RecordKind;
  /** Keys that only this system's records have together. */
  when: KeySets;
  /** Keys that suffice once the system is known, from the reply around the record or from `--from`. */
  inside?: KeySets;
  /** The record must have no other key. */
  alone?: true;
  /**
   * A dotted path, with `|` between alternatives; or the keys that a value is worked out from, and how.
   * Keys that are not named here are read by their common spellings.
   */
  fields: Partial<Record<Mappable, string | readonly [keys: string, compute: Compute]>>;
  /** Keys that the common spellings would misread, parted by spaces. */
  unused?: string;
  /** What a record has that is not read, and why. */
  lostIn?(record: JsonObject): [Lost, Message][];
}

export interface JsonDialect {
  name: string;
  words?: Vocabulary;
  /** Keys of the reply that stands around the records. */
  envelope?: KeySets;
  /** The group that a reply is about, where its records do not say. */
  groupOf?(reply: JsonObject): string | undefined;
  /** What holds for every member that a reply lists. */
  listedBy?(reply: JsonObject): Values | undefined;
  /** The first that matches is used. */
  shapes: readonly DumpShape[];
}

/** For a format whose records say what they are, so that each has one shape. */
export function taggedDialect(name: string, shape: Omit<DumpShape, 'when'>): JsonDialect {
  return { name, shapes: [{ ...shape, when: [] }] };
}
