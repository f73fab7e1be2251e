import { open } from 'node:fs/promises';
import { reasonOf, say } from '../../lang/say.js';
import { StopError } from '../../model/errors.js';
import { groupChat } from '../../model/history.js';
import {
  hasAccount,
  type KnownGroup,
  type KnownGroupWithMembers,
  type KnownMember,
  type KnownState,
  type KnownUser,
} from '../../model/known.js';
import { chunks } from '../../model/values.js';
import type { Sql } from '../database.js';
import { type ContactMutation, KnownContacts } from './contacts.js';
import { MEMBERS_OF_GROUP, MemberTables } from './members.js';
import { Memory, type MemoryMutation } from './memory.js';
import { KnownMessages, type MessageMutation } from './messages.js';
import { OpenFindings } from './open-findings.js';
import { Outstanding } from './outstanding.js';
import { fromRows, PAGE, pagedKeys, parseGroup, ROWS_IN, ROWS_OUT, toRows, within } from './rows.js';

/** A call that changed the records, as the redo file holds it. This is a stored format. */
export type Mutation =
  | ['saveUsers', KnownUser[]]
  | ['saveGroup', KnownGroup, KnownMember[], string[] | 'all']
  | ['saveProgress', string, KnownMember[]]
  | MemoryMutation
  | ContactMutation
  | MessageMutation
  | ['disown', string, string[]]
  | ['forgetUnwritten', string[] | null]
  | ['forgetGroup', string];

/** What has been written to one target app, and what is about to be. */
export class Checkpoint implements KnownState {
  readonly outstanding: Outstanding;
  readonly openFindings: OpenFindings;
  readonly memory: Memory;
  readonly contacts: KnownContacts;
  readonly messages: KnownMessages;
  onMutation?: (mutation: Mutation) => void;
  private readonly members: MemberTables;
  private lastFlush: Promise<void> = Promise.resolve();
  private nextFlush?: Promise<void>;

  constructor(
    readonly sql: Sql,
    readonly path: string,
  ) {
    this.members = new MemberTables(sql);
    this.outstanding = new Outstanding(sql);
    this.openFindings = new OpenFindings(sql);
    this.memory = new Memory(sql, (mutation) => this.onMutation?.(mutation));
    this.contacts = new KnownContacts(sql, (mutation) => this.onMutation?.(mutation));
    this.messages = new KnownMessages(sql, (mutation) => this.onMutation?.(mutation));
  }

  replay([method, ...parameters]: Mutation): void {
    type Method = (...given: typeof parameters) => void;
    if (method === 'remember' || method === 'forgetRemembered') (this.memory[method] as Method)(...parameters);
    else if (method === 'saveContacts' || method === 'forgetFailures') (this.contacts[method] as Method)(...parameters);
    else if (method === 'saveRows' || method === 'forgetChat') (this.messages[method] as Method)(...parameters);
    else (this[method] as Method)(...parameters);
  }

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
    const query = `SELECT ${ROWS_OUT} FROM (SELECT value FROM json_each(?)) CROSS JOIN users ON key = value`;
    return fromRows(this.sql, this.sql.value<string>(query, [JSON.stringify(keys)]));
  }

  *allUsers(): Generator<KnownUser> {
    for (const keys of chunks(this.userKeys(), PAGE)) yield* this.users(keys).values();
  }

  userKeyOf(id: string): string | undefined {
    return this.sql.value<string>('SELECT key FROM users WHERE id = ?', [id]);
  }

  saveUsers(users: KnownUser[]): void {
    if (users.length === 0) return;
    this.sql.run(`INSERT OR REPLACE INTO users SELECT ${ROWS_IN}`, [toRows(users)]);
    this.onMutation?.(['saveUsers', users]);
  }

  /** Counts the users who are not marked as gone from the source. */
  currentUserCount(): number {
    return this.sql.value<number>("SELECT count(*) FROM users WHERE notes ->> 'leftSource' IS NULL") ?? 0;
  }

  /** The users who have left the source, and whose account is on the target as far as is known. */
  *usersWhoLeft(): Generator<KnownUser> {
    const keys = this.sql.column("SELECT key FROM users WHERE notes ->> 'leftSource' ORDER BY key");
    for (const page of chunks(keys, PAGE))
      for (const user of this.users(page).values()) if (hasAccount(user)) yield user;
  }

  deletedUserKeys(): string[] {
    return this.sql.column("SELECT coalesce(notes ->> 'spelling', key) FROM users WHERE notes ->> 'deleted'");
  }

  userKeys(): Iterable<string> {
    return pagedKeys(this.sql, 'SELECT key FROM users WHERE key > ? ORDER BY key');
  }

  /** The users with a membership that came from a corrected rejected.csv. */
  correctedUserKeys(): Set<string> {
    return new Set(this.sql.column("SELECT DISTINCT key FROM open_members WHERE notes ->> 'corrected'"));
  }

  profile(key: string): KnownGroup | undefined {
    const body = this.sql.value<string>('SELECT body FROM groups WHERE key = ?', [key]);
    return body === undefined ? undefined : parseGroup(this.sql, body);
  }

  groups(keys: string[]): (key: string) => KnownGroupWithMembers | undefined {
    const rows = this.sql.all<[key: string, body: string, done: string | null, open: string | null]>(
      `SELECT groups.key, body, ${MEMBERS_OF_GROUP} FROM json_each(?) AS wanted CROSS JOIN groups ON groups.key = wanted.value`,
      [JSON.stringify(keys)],
    );
    const byKey = new Map(rows.map((row) => [row[0], row]));
    return (key) => {
      const row = byKey.get(key);
      return row && Object.assign(parseGroup(this.sql, row[1]), { members: this.members.parse(row[2], row[3]) });
    };
  }

  group(key: string): KnownGroupWithMembers | undefined {
    return this.groups([key])(key);
  }

  groupKeyOf(id: string): string | undefined {
    return this.sql.value<string>('SELECT key FROM groups WHERE id = ?', [id]);
  }

  groupCount(): number {
    return this.sql.value<number>('SELECT count(id) FROM groups') ?? 0;
  }

  groupKeys(): Iterable<string> {
    return pagedKeys(this.sql, 'SELECT key FROM groups WHERE key > ? ORDER BY key');
  }

  /** The groups that may or may not exist: a call to create or dissolve them has no recorded outcome. */
  uncertainGroups(): KnownGroup[] {
    return this.groupsWhere("status = 'dissolving' OR (id IS NULL AND body ->> 'intent' IS NOT NULL)");
  }

  /** The groups that wait for the end of `--grace`. */
  waitingGroups(): KnownGroup[] {
    return this.groupsWhere("body ->> 'graceEnds'");
  }

  /** Saves a group, upserts some of its members and deletes others, all or nothing. */
  saveGroup(group: KnownGroup, members: KnownMember[] = [], forgotten: string[] | 'all' = []): void {
    const profile = { ...group, members: undefined };
    const body = JSON.stringify(profile);
    this.sql.transaction(() => {
      // Not REPLACE: on a clash of ids that would delete the other group's record.
      this.sql.run(
        `INSERT INTO groups VALUES (?, ?, ?, ?)
         ON CONFLICT (key) DO UPDATE SET id = excluded.id, status = excluded.status, body = excluded.body`,
        [group.key, group.id ?? null, group.status, body],
      );
      if (forgotten === 'all') this.members.forgetAll(group.key);
      this.members.save(group.key, members, forgotten === 'all' ? [] : forgotten);
    });
    this.onMutation?.(['saveGroup', profile, members, forgotten]);
  }

  /** Saves members while they are being written. Unlike `saveGroup`, its time does not grow with the group. */
  saveProgress(groupKey: string, members: KnownMember[]): void {
    if (members.length === 0) return;
    this.members.saveOpen(groupKey, members);
    this.onMutation?.(['saveProgress', groupKey, members]);
  }

  /** Marks members as not `ours`: they were there before im-migrate added them. Only format 2 redo files use this. */
  disown(groupKey: string, keys: string[]): void {
    const query = 'UPDATE open_members SET ours = 0 WHERE group_key = ? AND key IN (SELECT value FROM json_each(?))';
    this.sql.run(query, [groupKey, JSON.stringify(keys)]);
    this.onMutation?.(['disown', groupKey, keys]);
  }

  /** Drops the failures that left nothing on the target. The next run tries them again if they are still wanted. */
  forgetUnwritten(groupKeys: string[] | null): void {
    let changes = 0;
    this.sql.transaction(() => {
      for (const deletion of [
        "users WHERE status = 'creating' AND reason IS NOT NULL AND ?1 = 'null'",
        `groups WHERE id IS NULL AND body ->> 'intent' IS NULL AND ${within('key')}`,
        `open_members WHERE status = 'missing' AND ${within('group_key')}`,
      ]) {
        this.sql.run(`DELETE FROM ${deletion}`, [JSON.stringify(groupKeys)]);
        changes += this.sql.value<number>('SELECT changes()') ?? 0;
      }
    });
    if (changes > 0) this.onMutation?.(['forgetUnwritten', groupKeys]);
  }

  forgetGroup(key: string): void {
    this.messages.forgetChat(groupChat(key));
    this.sql.transaction(() => {
      this.members.forgetAll(key);
      this.sql.run('DELETE FROM groups WHERE key = ?', [key]);
    });
    this.onMutation?.(['forgetGroup', key]);
  }

  /**
   * Flushes to disk, so that saved data survives a power cut as well as a kill. SQLite's own sync would block the event
   * loop and send the calls in bursts. SQLite holds no lock on its log file, so opening that file here is safe.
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
      const message = say('checkpoint.unsaved', { path: this.path, cause: reasonOf(error) });
      throw new StopError(message, say('checkpoint.unsavedRemedy'));
    }
  }

  private groupsWhere(condition: string): KnownGroup[] {
    return this.sql.column(`SELECT body FROM groups WHERE ${condition}`).map((body) => parseGroup(this.sql, body));
  }
}
