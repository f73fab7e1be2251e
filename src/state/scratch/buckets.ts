import { say } from '../../lang/say.js';
import { InputError } from '../../model/errors.js';
import { hashOf } from '../../model/values.js';
import type { Sql } from '../database.js';
import { Decoder, Encoder } from './codec.js';
import { Page } from './page.js';

const BUCKETS = 256;
const BLOCK_BYTES = 32 << 10;
/** The largest size of a bucket, which must fit in memory. */
const MOST_BYTES = 400_000_000;
/** With larger pages, objects outlive V8's young generation, and time grows faster than the input. */
const PAGE_BYTES = 256 << 10;

/** Ids that differ only by case or leading zeros share a bucket, and a page of it. */
export function bucketOf(key: string): number {
  return hashOf(key) & (BUCKETS - 1);
}

export const ALL_BUCKETS: readonly number[] = Array.from({ length: BUCKETS }, (_, bucket) => bucket);

/**
 * Spreads records over buckets on disk by their key, so that each bucket can be grouped in memory. Records are written
 * to SQLite in blocks: inserting and sorting them as rows takes longer than all the rest of a dry run.
 */
export class Buckets {
  private readonly encoders = ALL_BUCKETS.map(() => new Encoder(BLOCK_BYTES + 1024));
  private readonly stored = new Float64Array(BUCKETS);

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
    /** How many values follow the key in each record. */
    private readonly width: number,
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
        const message = say('checkpoint.scratch.tooManyBytes', { key });
        const remedy = say('checkpoint.scratch.tooManyBytesRemedy');
        throw new InputError({ code: 'input-too-large', message, remedy });
      }
      this.sql.run(`INSERT INTO ${this.table} VALUES (?, ?)`, [bucket, encoder.written]);
      encoder.clear();
    }
    return encoder.write(key);
  }

  /** Splits a bucket into pages of about the same size. All the records of a key are on one page. */
  *pages(bucket: number): Generator<Page> {
    const bytes = this.load(bucket);
    const decoder = new Decoder(bytes);
    const count = Math.ceil(bytes.length / PAGE_BYTES);
    if (count === 1) yield this.wholePage(decoder);
    if (count <= 1) return;
    const starts = Array.from({ length: count }, (): number[] => []);
    while (decoder.hasMore) {
      const start = decoder.at;
      starts[(hashOf(decoder.read()) >>> 8) % count]?.push(start);
      this.skipRest(decoder);
    }
    for (const pageStarts of starts) yield new Page(decoder, pageStarts);
  }

  whole(bucket: number): Page {
    return this.wholePage(new Decoder(this.load(bucket)));
  }

  private wholePage(decoder: Decoder): Page {
    const starts: number[] = [];
    while (decoder.hasMore) {
      starts.push(decoder.at);
      decoder.skip();
      this.skipRest(decoder);
    }
    return new Page(decoder, starts);
  }

  private skipRest(decoder: Decoder): void {
    for (let value = 0; value < this.width; value++) decoder.skip();
  }

  private load(bucket: number): Buffer {
    const blocks = this.stored[bucket]
      ? this.sql.all<[ArrayBuffer]>(`SELECT body FROM ${this.table} WHERE bucket = ? ORDER BY rowid`, [bucket])
      : [];
    return Buffer.concat([...blocks.map(([body]) => new Uint8Array(body)), (this.encoders[bucket] as Encoder).written]);
  }
}
