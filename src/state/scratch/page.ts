import type { Decoder } from './codec.js';

const NONE = -1;

/** Records grouped by key. They are decoded only on demand. */
export class Page {
  /** Each key's first record. */
  private readonly firsts = new Map<string, number>();
  /** For each record, the next one with its key. */
  private readonly nexts: number[];

  /** `starts` says where each record begins, with its key. */
  constructor(
    private readonly decoder: Decoder,
    private readonly starts: readonly number[],
  ) {
    this.nexts = starts.map(() => NONE);
    // A hash table of each key's latest record. It compares bytes, which is much faster than making each key a string.
    const latest = new Int32Array(2 ** Math.ceil(Math.log2(starts.length * 2 + 1))).fill(NONE);
    const mask = latest.length - 1;
    for (let record = 0; record < starts.length; record++) {
      const start = starts[record] as number;
      decoder.at = start;
      let slot = decoder.hash() & mask;
      let before = latest[slot] as number;
      while (before !== NONE && !decoder.repeats(start, starts[before] as number)) {
        slot = (slot + 1) & mask;
        before = latest[slot] as number;
      }
      latest[slot] = record;
      if (before !== NONE) this.nexts[before] = record;
      else {
        decoder.at = start;
        this.firsts.set(decoder.read(), record);
      }
    }
  }

  keys(): string[] {
    return [...this.firsts.keys()];
  }

  count(key: string): number {
    let count = 0;
    for (let record = this.firsts.get(key) ?? NONE; record !== NONE; record = this.nexts[record] as number) count++;
    return count;
  }

  /** Gives `read` each record of a key, in the order added. */
  each(key: string, read: (rest: Decoder) => void): void {
    const { decoder } = this;
    for (let record = this.firsts.get(key) ?? NONE; record !== NONE; record = this.nexts[record] as number) {
      decoder.at = this.starts[record] as number;
      decoder.skip();
      read(decoder);
    }
  }

  map<T>(key: string, read: (rest: Decoder) => T): T[] {
    const results: T[] = [];
    this.each(key, (rest) => results.push(read(rest)));
    return results;
  }
}
