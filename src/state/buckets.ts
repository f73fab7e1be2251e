import { InputError } from '../model/errors.js';
import { Decoder, Encoder } from './codec.js';
import type { Sql } from './database.js';

const BUCKETS = 256;
const BLOCK_BYTES = 32 << 10;
/** A bucket is read into memory whole. */
const MOST_BYTES = 400_000_000;

/** FNV-1a that ignores the case of ASCII letters, so that ids which differ only by case share a bucket. */
export function bucketOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ (key.charCodeAt(at) | 0x20), 0x01000193);
  return (hash ^ (hash >>> 15)) & (BUCKETS - 1);
}

export const ALL_BUCKETS: readonly number[] = Array.from({ length: BUCKETS }, (_, bucket) => bucket);

/**
 * Spreads records over buckets on disk by their key, so that each bucket can be grouped in memory. Records cross into
 * SQLite in blocks: inserting and sorting them as rows took longer than all the rest of a dry run.
 */
export class Buckets {
  private readonly encoders = ALL_BUCKETS.map(() => new Encoder(BLOCK_BYTES + 1024));
  private readonly stored = new Float64Array(BUCKETS);

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
  ) {
    sql.exec(
      `CREATE TEMP TABLE ${table} (bucket INTEGER, body BLOB); CREATE INDEX ${table}_by_bucket ON ${table} (bucket)`,
    );
  }

  /** Starts a record with its key. The caller writes the rest of it at once. */
  add(key: string): Encoder {
    const bucket = bucketOf(key);
    const encoder = this.encoders[bucket] as Encoder;
    if (encoder.length >= BLOCK_BYTES) {
      this.stored[bucket] = (this.stored[bucket] ?? 0) + encoder.length;
      if (this.stored[bucket] > MOST_BYTES) {
        const message = `The records of "${key}" are over the limit of 400 MB for one group or user`;
        throw new InputError({
          code: 'input-too-large',
          message,
          remedy: 'Check that the right columns are read as group_id and user_id.',
        });
      }
      this.sql.run(`INSERT INTO ${this.table} VALUES (?, ?)`, [bucket, encoder.written]);
      encoder.clear();
    }
    return encoder.write(key);
  }

  /** Calls `take` with each key of a bucket, in the order added. It must read the rest of that record. */
  read(bucket: number, take: (key: string, rest: Decoder) => void): void {
    const blocks = this.stored[bucket]
      ? this.sql.all<[ArrayBuffer]>(`SELECT body FROM ${this.table} WHERE bucket = ? ORDER BY rowid`, [bucket])
      : [];
    for (const block of [...blocks.map(([body]) => Buffer.from(body)), (this.encoders[bucket] as Encoder).written]) {
      for (const decoder = new Decoder(block); decoder.hasMore; ) take(decoder.read(), decoder);
    }
  }
}
