import { existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { MigrationError, messageOf, StopError, UsageError } from '../model/errors.js';
import { Sql } from './database.js';

export const CHECKPOINT_FORMAT = 1;
/** "IMMG", which tells a checkpoint from any other SQLite file. */
const APPLICATION_ID = 0x494d4d47;

const SCHEMA = `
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
  PRAGMA application_id = ${APPLICATION_ID};
  PRAGMA user_version = ${CHECKPOINT_FORMAT};`;

export class DamagedCheckpointError extends UsageError {
  constructor(path: string, cause: string) {
    super(
      `The checkpoint ${path} is damaged (${cause})`,
      'Restore a copy, or run the import or sync again with --adopt: it sets this file aside and rebuilds it from the target.',
    );
  }
}

function translator(path: string): (error: unknown) => unknown {
  return (error) => {
    if (error instanceof MigrationError) return error;
    const code = (error as { code?: unknown }).code;
    const damaged = error instanceof SyntaxError || /CORRUPT|NOTADB|malformed/.test(`${code} ${messageOf(error)}`);
    if (damaged) return new DamagedCheckpointError(path, messageOf(error));
    return new StopError(
      `The checkpoint ${path} cannot be read or written: ${messageOf(error)}`,
      'If the disk is full, free some space. Then run the same command again to resume.',
    );
  };
}

/** Returns whether the file holds a checkpoint already. */
function inspect(sql: Sql, path: string): boolean {
  sql.exec('PRAGMA busy_timeout = 5000');
  if (sql.value<number>('SELECT count(*) FROM sqlite_schema') === 0) return false;
  if (sql.value<number>('PRAGMA application_id') !== APPLICATION_ID) {
    throw new UsageError(`${path} is not an im-migrate checkpoint`, 'Name another file with --state.');
  }
  const format = sql.value<number>('PRAGMA user_version') ?? 0;
  if (format > CHECKPOINT_FORMAT) {
    throw new UsageError(
      `The checkpoint ${path} has format ${format}, and this release reads up to ${CHECKPOINT_FORMAT}`,
      'Upgrade im-migrate.',
    );
  }
  const verdict = sql.value<string>('PRAGMA quick_check(1)');
  if (verdict !== 'ok') throw new DamagedCheckpointError(path, 'it fails its integrity check');
  return true;
}

function prepare(sql: Sql, work: () => void): Sql {
  try {
    work();
    return sql;
  } catch (error) {
    sql.close();
    throw error;
  }
}

export function makeFolderFor(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`${path} is a folder`, `Give --state a file name, such as ${path}/checkpoint.db.`);
  }
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw translator(path)(error);
  }
}

export function openForWriting(path: string): Sql {
  const sql = new Sql(path, translator(path));
  return prepare(sql, () => {
    const exists = inspect(sql, path);
    sql.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA cache_size = -16000');
    if (!exists) sql.transaction(() => sql.exec(SCHEMA));
  });
}

/** Never changes the file. Where there is none, the result is an empty checkpoint in memory. */
export function openForReading(path: string): Sql {
  if (existsSync(path)) {
    let exists = false;
    const sql = new Sql(`${pathToFileURL(path).href}?mode=ro`, translator(path));
    prepare(sql, () => {
      exists = inspect(sql, path);
    });
    if (exists) return sql;
    sql.close();
  }
  const empty = new Sql(':memory:', translator(path));
  empty.exec(SCHEMA);
  return empty;
}

export function setAside(path: string): string {
  const aside = `${path}.damaged-${Date.now()}`;
  for (const suffix of ['', '-wal', '-shm']) if (existsSync(path + suffix)) renameSync(path + suffix, aside + suffix);
  return aside;
}

/** Moves the write-ahead log into the file itself, so that a copy of that one file is a whole backup. */
export function foldLog(sql: Sql): void {
  sql.exec('PRAGMA busy_timeout = 500; PRAGMA wal_checkpoint(TRUNCATE)');
}
