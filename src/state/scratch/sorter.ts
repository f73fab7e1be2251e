import type { Sql } from '../database.js';
import { Decoder, Encoder } from './codec.js';

/** How much is sorted in memory at once. */
const RUN_BYTES = 12 << 20;
/** One block of each run is in memory while the runs are merged. */
const BLOCK_BYTES = 16 << 10;

export interface Ordering<T> {
  compare(one: T, other: T): number;
  /** About how much memory an item takes. */
  bytesOf(item: T): number;
  write(item: T, to: Encoder): void;
  read(from: Decoder): T;
}

interface Head<T> {
  item: T;
  rest: Iterator<T>;
}

/** A merge sort on temporary disk. Unlike `Buckets`, it does not mind if most items share a key. */
export class Sorter<T> implements Iterable<T> {
  private items: T[] = [];
  private bytes = 0;
  private blocks = 0;
  private readonly runs: [firstBlock: number, end: number][] = [];

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
    private readonly ordering: Ordering<T>,
  ) {
    sql.exec(`CREATE TEMP TABLE ${table} (block INTEGER PRIMARY KEY, body BLOB)`);
  }

  add(item: T): void {
    this.items.push(item);
    this.bytes += this.ordering.bytesOf(item);
    if (this.bytes >= RUN_BYTES) this.saveRun();
  }

  *[Symbol.iterator](): Generator<T> {
    this.saveRun();
    const { compare } = this.ordering;
    // Sorted once, the list is a binary heap with the least item on top.
    const heap = this.runs
      .map((run): Head<T> => {
        const rest = this.itemsOf(...run);
        return { item: rest.next().value as T, rest };
      })
      .sort((one, other) => compare(one.item, other.item));
    for (let [top] = heap; top; [top] = heap) {
      yield top.item;
      const next = top.rest.next();
      if (!next.done) top.item = next.value;
      const sinking = next.done ? heap.pop() : top;
      if (sinking && heap.length > 0) this.sink(heap, sinking);
    }
  }

  /** Puts `head` in the place of the top, and then as far down as it belongs. */
  private sink(heap: Head<T>[], head: Head<T>): void {
    const { compare } = this.ordering;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      const right = heap[child + 1];
      if (right && compare(right.item, (heap[child] as Head<T>).item) < 0) child++;
      const least = heap[child] as Head<T>;
      if (compare(head.item, least.item) <= 0) break;
      heap[at] = least;
      at = child;
    }
    heap[at] = head;
  }

  private saveRun(): void {
    const { items, ordering } = this;
    if (items.length === 0) return;
    const first = this.blocks;
    const encoder = new Encoder(BLOCK_BYTES + 1024);
    for (const item of items.sort(ordering.compare)) {
      ordering.write(item, encoder);
      if (encoder.length < BLOCK_BYTES && item !== items.at(-1)) continue;
      this.sql.run(`INSERT INTO ${this.table} VALUES (?, ?)`, [this.blocks++, encoder.written]);
      encoder.clear();
    }
    this.runs.push([first, this.blocks]);
    this.items = [];
    this.bytes = 0;
  }

  private *itemsOf(firstBlock: number, end: number): Generator<T> {
    for (let block = firstBlock; block < end; block++) {
      const body = this.sql.value<ArrayBuffer>(`SELECT body FROM ${this.table} WHERE block = ?`, [block]);
      for (const decoder = new Decoder(Buffer.from(body as ArrayBuffer)); decoder.hasMore; )
        yield this.ordering.read(decoder);
    }
  }
}
