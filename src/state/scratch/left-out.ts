import type { LeaveReason } from '../../model/source.js';
import { isOwnRow, type StagedRow } from '../../model/staged.js';
import { chunks } from '../../model/values.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets } from './buckets.js';

const KEYS_PER_INSERT = 2000;

/** A reader's request to leave a group out. `originCode` identifies the row that made it. */
export interface Mark {
  why: LeaveReason;
  originCode: number;
}

/** Whether the request applies, given the group's rows. A row in a table of groups overrides a filter. */
export function markApplies({ why }: Mark, rows: readonly StagedRow[]): boolean {
  return why === 'direct' || !rows.some(isOwnRow);
}

/** The groups that are left out entirely. They are on disk, as there may be millions of one-to-one chats. */
export class LeftOutGroups {
  readonly totals = { filtered: { groups: 0, members: 0 }, direct: { groups: 0, members: 0 } };
  hasMarks = false;
  private readonly marks: Buckets;
  private readonly confirmed: Buckets;
  private last: { key: string; why: LeaveReason } | undefined;
  private isIndexed = false;

  constructor(private readonly sql: Sql) {
    this.marks = new Buckets(sql, 'left_out_marks', 2);
    this.confirmed = new Buckets(sql, 'left_out', 3);
  }

  mark(key: string, { why, originCode }: Mark): void {
    if (key === this.last?.key && why === this.last.why) return;
    this.last = { key, why };
    this.hasMarks = true;
    this.marks.add(key).write(why).write(originCode);
  }

  /** One mark for each marked group of a bucket: its first, unless a later one says `direct`. */
  marksIn(bucket: number): Map<string, Mark> {
    const page = this.marks.whole(bucket);
    const found = new Map<string, Mark>();
    for (const key of page.keys()) {
      page.each(key, (rest) => {
        const mark: Mark = { why: rest.read(), originCode: rest.read() };
        const first = found.get(key);
        if (!first || (first.why !== 'direct' && mark.why === 'direct')) found.set(key, mark);
      });
    }
    return found;
  }

  confirm(key: string, { why, originCode }: Mark, members: number): void {
    this.confirmed.add(key).write(why).write(originCode).write(members);
    this.totals[why].groups++;
    this.totals[why].members += members;
  }

  /** Gives a filter that drops the left-out groups from keys of this bucket. */
  keptIn(bucket: number): (keys: string[]) => string[] {
    if (!this.hasMarks) return (keys) => keys;
    const page = this.confirmed.whole(bucket);
    return (keys) => keys.filter((key) => page.count(key) === 0);
  }

  *all(): Generator<Mark & { key: string; members: number }> {
    for (const bucket of this.hasMarks ? ALL_BUCKETS : []) {
      const page = this.confirmed.whole(bucket);
      for (const key of page.keys())
        yield* page.map(key, (rest) => ({
          key,
          why: rest.read<LeaveReason>(),
          originCode: rest.read<number>(),
          members: rest.read<number>(),
        }));
    }
  }

  /** Most runs never ask, so the index is built by the first call. */
  reasonFor(key: string): LeaveReason | undefined {
    if (!this.hasMarks) return undefined;
    const { sql } = this;
    if (!this.isIndexed) {
      sql.exec('CREATE TEMP TABLE left_out_keys (key TEXT PRIMARY KEY, why TEXT) WITHOUT ROWID');
      for (const page of chunks(this.all(), KEYS_PER_INSERT))
        sql.run('INSERT OR IGNORE INTO left_out_keys SELECT value ->> 0, value ->> 1 FROM json_each(?)', [
          JSON.stringify(page.map(({ key, why }) => [key, why])),
        ]);
      this.isIndexed = true;
    }
    return sql.value<LeaveReason>('SELECT why FROM left_out_keys WHERE key = ?', [key]);
  }
}
