// The checkpoint's tables, and the upgrades from each earlier format.

import type { Sql } from '../database.js';

export const CHECKPOINT_FORMAT = 3;
/** "IMMG", which distinguishes a checkpoint from other SQLite files. */
export const APPLICATION_ID = 0x494d4d47;

const FORMAT_1 = `
  CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE users (
    key TEXT PRIMARY KEY, id TEXT NOT NULL, vals TEXT NOT NULL, status TEXT NOT NULL, ours INTEGER NOT NULL, reason TEXT
  ) WITHOUT ROWID;
  CREATE INDEX users_by_id ON users (id);
  CREATE TABLE groups (key TEXT PRIMARY KEY, id TEXT UNIQUE, status TEXT NOT NULL, body TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE done_members (group_key TEXT PRIMARY KEY, size INTEGER NOT NULL, body TEXT NOT NULL);
  CREATE TABLE open_members (
    group_key TEXT NOT NULL, key TEXT NOT NULL, id TEXT NOT NULL, vals TEXT NOT NULL, status TEXT NOT NULL,
    ours INTEGER NOT NULL, reason TEXT, PRIMARY KEY (group_key, key)
  ) WITHOUT ROWID;
  CREATE TABLE runs (number INTEGER PRIMARY KEY, body TEXT NOT NULL);
  PRAGMA file.application_id = ${APPLICATION_ID};`;

const NEW_IN_FORMAT_2 = `
  CREATE TABLE news (message TEXT PRIMARY KEY, body TEXT NOT NULL);
  CREATE TABLE planned (group_key TEXT PRIMARY KEY, command TEXT NOT NULL) WITHOUT ROWID;`;
const NOTED_TABLES = ['users', 'open_members'];

/** Whether a message waits for a read-back, or for the end of a rollback. */
export const IS_OPEN = "status IN ('sent', 'stored', 'hiding')";

/** Whether a message is between two people. See `directChat`. */
export const IS_DIRECT = "chat >= '['";

const NEW_IN_FORMAT_3 = `
  CREATE TABLE remembered (
    group_key TEXT NOT NULL, key TEXT NOT NULL, until INTEGER NOT NULL, body TEXT NOT NULL, PRIMARY KEY (group_key, key)
  ) WITHOUT ROWID;
  CREATE TABLE standing (
    topic TEXT PRIMARY KEY, code TEXT NOT NULL, group_key TEXT, run INTEGER NOT NULL, body TEXT NOT NULL
  );
  CREATE TABLE contacts (
    kind TEXT NOT NULL, owner TEXT NOT NULL, key TEXT NOT NULL, id TEXT NOT NULL, vals TEXT NOT NULL,
    status TEXT NOT NULL, ours INTEGER NOT NULL, reason TEXT, notes TEXT, PRIMARY KEY (kind, owner, key)
  ) WITHOUT ROWID;
  CREATE INDEX blocks_by_key ON contacts (key) WHERE kind = 'block';
  CREATE TABLE chats (chat TEXT PRIMARY KEY, body TEXT NOT NULL) WITHOUT ROWID;
  CREATE TABLE messages (
    chat TEXT NOT NULL, id TEXT NOT NULL, sent_at INTEGER NOT NULL, time INTEGER NOT NULL, seq INTEGER NOT NULL,
    random INTEGER NOT NULL, digest INTEGER NOT NULL, status TEXT NOT NULL, PRIMARY KEY (chat, time, id, sent_at)
  ) WITHOUT ROWID;
  CREATE UNIQUE INDEX messages_by_id ON messages (chat, id, sent_at);
  CREATE INDEX direct_messages ON messages (sent_at, id) WHERE ${IS_DIRECT};
  CREATE INDEX open_messages ON messages (chat) WHERE ${IS_OPEN};`;

/** Earlier formats record a new group's join policy as not yet written, although its create call had set it. */
const CONFIRM_JOIN_POLICIES = `
  UPDATE groups SET body = json_set(body, '$.confirmed', json_array('join_policy'), '$.unsettled',
    json((SELECT json_group_array(value) FROM json_each(body, '$.unsettled') WHERE value <> 'join_policy')))
  WHERE id IS NOT NULL AND body ->> 'ours' AND 'join_policy' IN (SELECT value FROM json_each(body, '$.unsettled'));`;

/** Prefixes new tables and indexes with `file`, the checkpoint's attached name. Other statements need no prefix. */
function inFile(statements: string): string {
  return statements.replace(/CREATE (TABLE|(UNIQUE )?INDEX) /g, '$&file.');
}

/** `format` is 0 for an empty file. */
export function upgrade(sql: Sql, format: number): void {
  if (format === CHECKPOINT_FORMAT) return;
  sql.transaction(() => {
    if (format < 1) sql.exec(inFile(FORMAT_1));
    if (format < 2) {
      for (const table of NOTED_TABLES) sql.exec(`ALTER TABLE ${table} ADD COLUMN notes TEXT`);
      sql.exec(inFile(NEW_IN_FORMAT_2));
    }
    sql.exec(`${inFile(NEW_IN_FORMAT_3)} ${CONFIRM_JOIN_POLICIES} PRAGMA file.user_version = ${CHECKPOINT_FORMAT}`);
  });
}

/** Shows a file of an earlier format as the present format, without changing it. */
export function viewAsUpgraded(sql: Sql, format: number): void {
  for (const table of format < 2 ? NOTED_TABLES : [])
    sql.exec(`CREATE TEMP VIEW ${table} AS SELECT *, NULL AS notes FROM file.${table}`);
  const added = (format < 2 ? NEW_IN_FORMAT_2 : '') + NEW_IN_FORMAT_3;
  sql.exec(added.replaceAll('CREATE TABLE', 'CREATE TEMP TABLE'));
}
