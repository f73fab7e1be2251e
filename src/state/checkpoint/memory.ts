import type { Remembered } from '../../model/known.js';
import { nowSeconds } from '../../model/values.js';
import type { Sql } from '../database.js';
import { within } from './rows.js';

const SECONDS_REMEMBERED = 30 * 86_400;

/** What is remembered of a member. `null` forgets it. */
export type MemoryEntry = [key: string, Remembered | null];

/** A call that changed the memory, as the redo file holds it. This is a stored format. */
export type MemoryMutation = ['remember', string, MemoryEntry[], until: number] | ['forgetRemembered', string[] | null];

/** Remembers what users on the target did to members that the source has since dropped. */
export class Memory {
  constructor(
    private readonly sql: Sql,
    private readonly onMutation: (mutation: MemoryMutation) => void,
  ) {}

  isEmpty(): boolean {
    return this.sql.value('SELECT 1 FROM remembered LIMIT 1') === undefined;
  }

  ofGroup(groupKey: string): Map<string, Remembered> {
    const query = 'SELECT key, body FROM remembered WHERE group_key = ? AND until > ?';
    const rows = this.sql.all<[string, string]>(query, [groupKey, nowSeconds()]);
    return new Map(rows.map(([key, body]) => [key, this.sql.parse(body)]));
  }

  /** Replaces what is remembered of some members of a group. */
  remember(groupKey: string, entries: MemoryEntry[], until = nowSeconds() + SECONDS_REMEMBERED): void {
    if (entries.length === 0) return;
    const { sql } = this;
    sql.transaction(() => {
      const insert = 'INSERT OR REPLACE INTO remembered SELECT ?, value ->> 0, ?, value -> 1 FROM json_each(?)';
      sql.run(insert, [groupKey, until, JSON.stringify(entries)]);
      sql.run("DELETE FROM remembered WHERE group_key = ? AND body = 'null'", [groupKey]);
    });
    this.onMutation(['remember', groupKey, entries, until]);
  }

  forgetExpired(): void {
    this.sql.run('DELETE FROM remembered WHERE until <= ?', [nowSeconds()]);
  }

  /** `null` means every group. */
  forgetRemembered(groupKeys: string[] | null): void {
    this.sql.run(`DELETE FROM remembered WHERE ${within('group_key')}`, [JSON.stringify(groupKeys)]);
    this.onMutation(['forgetRemembered', groupKeys]);
  }
}
