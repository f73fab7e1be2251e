import type { Sql } from '../database.js';

/** How many characters are sorted in memory at once. */
const RUN_LENGTH = 4 << 20;
/** One block of each run is in memory while the runs are merged. */
const BLOCK_LENGTH = 12 << 10;

interface Head {
  line: string;
  rest: Iterator<string>;
}

/** Replaces the top of a binary heap with `head`, and sifts it down. */
function sink(heap: Head[], head: Head): void {
  let at = 0;
  for (let child = 1; child < heap.length; child = at * 2 + 1) {
    const right = heap[child + 1];
    if (right && right.line < (heap[child] as Head).line) child++;
    const least = heap[child] as Head;
    if (head.line <= least.line) break;
    heap[at] = least;
    at = child;
  }
  heap[at] = head;
}

/**
 * An external merge sort of lines, on temporary disk. Unlike `Buckets`, it works even if most lines share a key. Lines
 * take less memory than objects, and compare faster.
 */
export class Sorter implements Iterable<string> {
  private lines: string[] = [];
  private length = 0;
  private blocks = 0;
  private readonly runs: [firstBlock: number, end: number][] = [];

  constructor(
    private readonly sql: Sql,
    private readonly table: string,
    private readonly runLength = RUN_LENGTH,
  ) {
    sql.exec(`CREATE TEMP TABLE ${table} (block INTEGER PRIMARY KEY, body TEXT)`);
  }

  /** The line is well-formed text with no line feed. */
  add(line: string): void {
    this.lines.push(line);
    this.length += line.length;
    if (this.length >= this.runLength) this.saveRun();
  }

  *[Symbol.iterator](): Generator<string> {
    this.saveRun();
    // Sorted once, the list is a heap with the least line on top.
    const heap = this.runs
      .map((run): Head => {
        const rest = this.linesOf(...run);
        return { line: rest.next().value as string, rest };
      })
      .sort((one, other) => (one.line < other.line ? -1 : 1));
    for (let top = heap[0]; top; top = heap[0]) {
      yield top.line;
      const next = top.rest.next();
      if (!next.done) top.line = next.value;
      const sinking = next.done ? heap.pop() : top;
      if (sinking && heap.length > 0) sink(heap, sinking);
    }
  }

  private saveRun(): void {
    const lines = this.lines.sort();
    const first = this.blocks;
    for (let start = 0, end = 0; start < lines.length; start = end) {
      for (let length = 0; end < lines.length && length < BLOCK_LENGTH; end++) length += lines[end]?.length ?? 0;
      const body = lines.slice(start, end).join('\n');
      this.sql.run(`INSERT INTO ${this.table} VALUES (?, ?)`, [this.blocks++, body]);
    }
    if (lines.length > 0) this.runs.push([first, this.blocks]);
    this.lines = [];
    this.length = 0;
  }

  private *linesOf(firstBlock: number, end: number): Generator<string> {
    for (let block = firstBlock; block < end; block++)
      yield* (this.sql.value<string>(`SELECT body FROM ${this.table} WHERE block = ?`, [block]) ?? '').split('\n');
  }
}
