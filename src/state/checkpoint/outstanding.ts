// The checkpoint's unfinished work: what was planned but not done, and findings that were not yet reported.

import type { Finding } from '../../model/findings.js';
import type { KnownGroup, KnownMember, KnownUser, WorkKind } from '../../model/known.js';
import { keyOfMessage } from '../../model/message.js';
import { chunks } from '../../model/values.js';
import type { Sql } from '../database.js';
import { fromRows, PAGE, parseGroup, ROWS_OUT } from './rows.js';

/** The keys for planned work that is not a group's. No group has such a key. */
export const WORK_KEYS: Readonly<Record<WorkKind, string>> = {
  accounts: '',
  friends: '\x1ffriends',
  blocks: '\x1fblocks',
  messages: '\x1fmessages',
};

/** Returns undefined for a group's key. */
export function workKindOf(key: string): WorkKind | undefined {
  return (Object.keys(WORK_KEYS) as WorkKind[]).find((kind) => WORK_KEYS[kind] === key);
}

/** Only the first new findings are printed, so errors come first and the longest lists last. */
const URGENCY = `body ->> 'severity' <> 'error', body ->> 'code' IN ('account-left', 'removal-withheld'), body ->> 'code' = 'account-left'`;

export class Outstanding {
  constructor(private readonly sql: Sql) {}

  /** Replaces the earlier plans for the groups that this run has planned again. */
  plan(command: string, keys: Iterable<string>, isReplanned: (key: string, command: string) => boolean): void {
    const { sql } = this;
    const outdated = this.planned().flatMap(([key, earlier]) => (isReplanned(key, earlier) ? [key] : []));
    sql.transaction(() => {
      for (const page of chunks(outdated, PAGE))
        sql.run('DELETE FROM planned WHERE group_key IN (SELECT value FROM json_each(?))', [JSON.stringify(page)]);
      for (const page of chunks(keys, PAGE))
        sql.run('INSERT OR IGNORE INTO planned SELECT value, ? FROM json_each(?)', [command, JSON.stringify(page)]);
    });
  }

  planned(): [key: string, command: string][] {
    return this.sql.all<[string, string]>('SELECT group_key, command FROM planned');
  }

  isPlanned(key: string): boolean {
    return this.sql.value('SELECT 1 FROM planned WHERE group_key = ?', [key]) !== undefined;
  }

  finish(key: string): void {
    this.sql.run('DELETE FROM planned WHERE group_key = ?', [key]);
  }

  /** Saves a new finding until a run ends, so that a crash cannot lose it. It replaces any with the same `topic`. */
  addNewFinding(finding: Finding, topic: string = keyOfMessage(finding.message)): void {
    this.sql.run('INSERT OR REPLACE INTO news VALUES (?, ?)', [topic, JSON.stringify(finding)]);
  }

  *newFindings(): Generator<Finding> {
    for (const [body] of this.sql.iterate<[string]>(`SELECT body FROM news ORDER BY ${URGENCY}, rowid`))
      yield this.sql.parse(body);
  }

  forgetNewFindings(): void {
    this.sql.run('DELETE FROM news');
  }

  hasOverrides(): boolean {
    const anyIn = (table: string, column: string): string =>
      `EXISTS (SELECT 1 FROM ${table} WHERE ${column} ->> 'overrides' IS NOT NULL)`;
    const query = `SELECT ${anyIn('open_members', 'notes')} OR ${anyIn('groups', 'body')} OR ${anyIn('contacts', 'notes')}`;
    return this.sql.value(query) === 1;
  }

  notedUsers(): Iterable<KnownUser> {
    const rows = this.sql.value<string>(`SELECT ${ROWS_OUT} FROM users WHERE notes ->> 'overrides' IS NOT NULL`);
    return fromRows<KnownUser>(this.sql, rows).values();
  }

  /** The groups that may differ from the source, each with its members that may differ. */
  *notedGroups(): Generator<[KnownGroup, Iterable<KnownMember>]> {
    const { sql } = this;
    for (const [body, members] of sql.iterate<[string, string | null]>(
      `SELECT body, members FROM (SELECT body, (SELECT ${ROWS_OUT} FROM open_members
         WHERE group_key = groups.key AND notes IS NOT NULL) AS members FROM groups)
       WHERE members IS NOT NULL OR body ->> 'overrides' IS NOT NULL OR body ->> 'leftSource'
         OR body ->> 'mayStayOpen'`,
    )) {
      yield [parseGroup(sql, body), fromRows<KnownMember>(sql, members).values()];
    }
  }
}
