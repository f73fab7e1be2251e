import { open } from 'node:fs/promises';
import { messageOf, StopError } from '../model/errors.js';
import type { KnownGroup, KnownGroupWithMembers, KnownMember, KnownState, KnownUser } from '../model/known.js';
import { chunks } from '../model/values.js';
import type { Sql } from './database.js';

type Item = KnownUser | KnownMember;
type PackedItem = string | [key: string, id: string, status: string, ours: number, reason: string | null];

// Rows cross into and out of SQLite as one JSON text, as each call into libsql costs far more than a row does.
// The usual row, which is done, ours and under its own id, is only its key and values.
const PACK = `'[' || group_concat(CASE WHEN status = 'done' AND ours AND id = key THEN json_quote(key) || ',' || vals
  ELSE json_array(key, id, status, ours, reason) || ',' || vals END) || ']'`;
const UNPACK = 'value ->> 0, value ->> 1, value -> 2, value ->> 3, value ->> 4, value ->> 5 FROM json_each(?)';
const PAGE = 1000;

function pack(items: Item[]): string {
  return JSON.stringify(items.map((item) => [item.key, item.id, item.values, item.status, +item.ours, item.reason]));
}

/** What has been written to one target app, and what is about to be. */
export class Checkpoint implements KnownState {
  private lastFlush: Promise<void> = Promise.resolve();
  private nextFlush?: Promise<void>;

  constructor(
    readonly sql: Sql,
    readonly path: string,
  ) {}

  setting(name: string): string | undefined {
    return this.sql.value<string>('SELECT value FROM settings WHERE name = ?', [name]);
  }

  saveSetting(name: string, value: string): void {
    this.sql.run('INSERT OR REPLACE INTO settings VALUES (?, ?)', [name, value]);
  }

  isEmpty(): boolean {
    return !this.sql.value('SELECT EXISTS (SELECT 1 FROM users) OR EXISTS (SELECT 1 FROM groups)');
  }

  users(keys: string[]): Map<string, KnownUser> {
    return this.unpack(
      this.sql.value<string>(`SELECT ${PACK} FROM users WHERE key IN (SELECT value FROM json_each(?))`, [
        JSON.stringify(keys),
      ]),
    );
  }

  *allUsers(): Generator<KnownUser> {
    for (const keys of chunks(this.keys('users'), PAGE)) yield* this.users(keys).values();
  }

  userKeyOf(id: string): string | undefined {
    return this.sql.value<string>('SELECT key FROM users WHERE id = ?', [id]);
  }

  saveUsers(users: KnownUser[]): void {
    if (users.length > 0) this.sql.run(`INSERT OR REPLACE INTO users SELECT ${UNPACK}`, [pack(users)]);
  }

  profile(key: string): KnownGroup | undefined {
    const body = this.sql.value<string>('SELECT body FROM groups WHERE key = ?', [key]);
    return body === undefined ? undefined : this.sql.parse<KnownGroup>(body);
  }

  group(key: string): KnownGroupWithMembers | undefined {
    const [row] = this.sql.all<[string, string | null]>(
      `SELECT body, (SELECT ${PACK} FROM members WHERE group_key = groups.key) FROM groups WHERE key = ?`,
      [key],
    );
    return row && Object.assign(this.sql.parse<KnownGroup>(row[0]), { members: this.unpack<KnownMember>(row[1]) });
  }

  groupKeyOf(id: string): string | undefined {
    return this.sql.value<string>('SELECT key FROM groups WHERE id = ?', [id]);
  }

  groupCount(): number {
    return this.sql.value<number>('SELECT count(id) FROM groups') ?? 0;
  }

  groupKeys(): Iterable<string> {
    return this.keys('groups');
  }

  /** Groups that may or may not exist: a call to make or dissolve them has no recorded outcome. */
  doubts(): KnownGroup[] {
    return this.sql
      .all<[string]>(
        "SELECT body FROM groups WHERE status = 'dissolving' OR (id IS NULL AND body ->> 'intent' IS NOT NULL)",
      )
      .map(([body]) => this.sql.parse<KnownGroup>(body));
  }

  /** Saves a group, upserts some of its members and deletes others, all or nothing. */
  saveGroup(group: KnownGroup, members: KnownMember[] = [], forgotten: string[] | 'all' = []): void {
    const body = JSON.stringify({ ...group, members: undefined });
    this.sql.transaction(() => {
      // Not REPLACE: on a clash of ids that would delete the other group's record.
      this.sql.run(
        `INSERT INTO groups VALUES (?, ?, ?, ?)
         ON CONFLICT (key) DO UPDATE SET id = excluded.id, status = excluded.status, body = excluded.body`,
        [group.key, group.id ?? null, group.status, body],
      );
      if (forgotten === 'all') this.sql.run('DELETE FROM members WHERE group_key = ?', [group.key]);
      else if (forgotten.length > 0) {
        this.sql.run('DELETE FROM members WHERE group_key = ? AND key IN (SELECT value FROM json_each(?))', [
          group.key,
          JSON.stringify(forgotten),
        ]);
      }
      for (const page of chunks(members, PAGE)) {
        this.sql.run(`INSERT OR REPLACE INTO members SELECT ?, ${UNPACK}`, [group.key, pack(page)]);
      }
    });
  }

  /** Records that these members were there before this tool tried to add them. */
  disown(groupKey: string, keys: string[]): void {
    this.sql.run('UPDATE members SET ours = 0 WHERE group_key = ? AND key IN (SELECT value FROM json_each(?))', [
      groupKey,
      JSON.stringify(keys),
    ]);
  }

  /** Drops the failures that left nothing on the target. The coming run tries them anew if they are still wanted. */
  forgetUnwritten(): void {
    this.sql.transaction(() =>
      this.sql.exec(`
        DELETE FROM users WHERE status = 'creating' AND reason IS NOT NULL;
        DELETE FROM groups WHERE id IS NULL AND body ->> 'intent' IS NULL;
        DELETE FROM members WHERE status = 'missing'`),
    );
  }

  forgetGroup(key: string): void {
    this.sql.transaction(() => {
      this.sql.run('DELETE FROM members WHERE group_key = ?', [key]);
      this.sql.run('DELETE FROM groups WHERE key = ?', [key]);
    });
  }

  /**
   * Makes what is saved survive a power cut as well as a kill. SQLite's own sync would block the event loop and
   * bunch the calls. It holds no lock on its log file, so opening that file here is safe.
   */
  sync(): Promise<void> {
    // Callers who arrive during one flush share the next.
    this.nextFlush ??= this.lastFlush.then(() => {
      this.nextFlush = undefined;
      return this.flush();
    });
    this.lastFlush = this.nextFlush;
    return this.nextFlush;
  }

  private async flush(): Promise<void> {
    try {
      const log = await open(`${this.path}-wal`, 'r+');
      await log.datasync().finally(() => log.close());
    } catch (error) {
      throw new StopError(`The checkpoint ${this.path} cannot be saved: ${messageOf(error)}`, 'Check the disk.');
    }
  }

  /** Paged rather than one cursor, so that the caller may write while it reads. */
  private *keys(table: 'users' | 'groups'): Generator<string> {
    for (let last: string | undefined = ''; last !== undefined; ) {
      const page: string[] = this.sql
        .all<[string]>(`SELECT key FROM ${table} WHERE key > ? ORDER BY key LIMIT ${PAGE}`, [last])
        .flat();
      yield* page;
      last = page[PAGE - 1];
    }
  }

  private unpack<T extends Item>(text: string | null | undefined): Map<string, T> {
    const items = new Map<string, T>();
    const packed = this.sql.parse<unknown[]>(text ?? '[]');
    for (let at = 0; at < packed.length; at += 2) {
      const head = packed[at] as PackedItem;
      const [key, id, status, ours, reason] = typeof head === 'string' ? [head, head, 'done', 1, null] : head;
      items.set(key, { key, id, values: packed[at + 1], status, ours: ours === 1, reason: reason ?? undefined } as T);
    }
    return items;
  }
}
