import { closeSync, existsSync, mkdirSync, openSync, renameSync, rmSync, statSync, writeSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { reasonOf, say } from '../../lang/say.js';
import { KnownError, messageOf, StopError, UsageError } from '../../model/errors.js';
import type { Message } from '../../model/message.js';
import { Sql } from '../database.js';
import { isLocked } from './lock.js';
import { createPrivately, onDisk } from './private-files.js';
import { APPLICATION_ID, CHECKPOINT_FORMAT, upgrade, viewAsUpgraded } from './schema.js';
import { readStamp } from './stamp.js';

export class DamagedCheckpointError extends UsageError {
  constructor(path: string, cause: Message) {
    super(say('checkpoint.damaged', { path, cause }), say('checkpoint.damagedRemedy', { path }));
  }
}

function translator(path: string): (error: unknown) => unknown {
  return (error) => {
    if (error instanceof KnownError) return error;
    const code = (error as { code?: unknown }).code;
    const damaged = error instanceof SyntaxError || /CORRUPT|NOTADB|malformed/.test(`${code} ${messageOf(error)}`);
    if (damaged) return new DamagedCheckpointError(path, reasonOf(error));
    const message = say('checkpoint.unusable', { path, cause: reasonOf(error) });
    return new StopError(message, say('checkpoint.unusableRemedy'));
  };
}

/** Returns the file's format, or 0 if it is empty. */
function inspect(sql: Sql, path: string): number {
  if (sql.value<number>('SELECT count(*) FROM file.sqlite_schema') === 0) return 0;
  if (sql.value<number>('PRAGMA file.application_id') !== APPLICATION_ID) {
    throw new UsageError(say('checkpoint.foreign', { path }), say('checkpoint.foreignRemedy'));
  }
  const format = sql.value<number>('PRAGMA file.user_version') ?? 0;
  if (format > CHECKPOINT_FORMAT) {
    const message = say('checkpoint.tooNew', { path, format, newest: CHECKPOINT_FORMAT });
    throw new UsageError(message, say('checkpoint.tooNewRemedy'));
  }
  const integrity = sql.value<string>('PRAGMA file.quick_check(1)');
  if (integrity !== 'ok') throw new DamagedCheckpointError(path, say('checkpoint.failsIntegrityCheck'));
  return format;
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
    throw new UsageError(say('checkpoint.isFolder', { path }), say('checkpoint.isFolderRemedy', { path }));
  }
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw translator(path)(error);
  }
}

/** `immutable` reads the file alone, without its log. */
type ReadOnly = 'mode=ro' | 'immutable=1';

function addressOf(path: string, how: ReadOnly): string {
  return `${pathToFileURL(path).href}?${how}`;
}

/**
 * Attaches the checkpoint instead of opening it. libsql keeps a closed connection until garbage collection, and may
 * then delete the log that a killed run of another process has left. Detaching releases the file at once.
 */
function attach(address: string, path: string): Sql {
  const sql = new Sql(':memory:', translator(path));
  return prepare(sql, () => sql.attach(address));
}

/** Checks a file and returns its generation. */
function peek(path: string, how: ReadOnly): number | undefined {
  const sql = attach(addressOf(path, how), path);
  try {
    if (inspect(sql, path) === 0) return undefined;
    return Number(sql.value<string>("SELECT value FROM settings WHERE name = 'generation'") ?? 0);
  } finally {
    sql.close();
  }
}

/** Like `peek`, but returns undefined if the file is damaged. */
function generationIn(path: string, how: ReadOnly): number | undefined {
  try {
    return peek(path, how);
  } catch (error) {
    if (error instanceof DamagedCheckpointError) return undefined;
    throw error;
  }
}

/** Whether a killed run left SQLite's log, and a backup has since been copied over the file that it belongs to. */
function hasForeignLog(path: string): boolean {
  if (!existsSync(path) || !statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) return false;
  const folded = readStamp(path)?.folded ?? 0;
  const alone = generationIn(path, 'immutable=1');
  return alone !== undefined && (alone < folded || generationIn(path, 'mode=ro') === undefined);
}

/** With `mayBeSetAside`, it checks for damage before it opens the file, so that the file can still be moved. */
export function openForWriting(path: string, mayBeSetAside = false): Sql {
  if (hasForeignLog(path)) for (const suffix of ['-wal', '-shm']) rmSync(path + suffix, { force: true });
  if (mayBeSetAside && existsSync(path)) peek(path, 'mode=ro');
  createPrivately(path);
  // SQLite gives a meaning to names such as `:memory:` and `file:x`, but not to a full path.
  const sql = attach(resolve(path), path);
  return prepare(sql, () => {
    const format = inspect(sql, path);
    sql.exec('PRAGMA file.journal_mode = WAL; PRAGMA file.synchronous = NORMAL; PRAGMA file.cache_size = -8000');
    // Merging the log into the file blocks the calls, and each call adds to the log, so do it rarely.
    sql.exec('PRAGMA wal_autocheckpoint = 8000');
    upgrade(sql, format);
  });
}

/**
 * Never changes the file. Where there is none, the result is an empty checkpoint in memory. `alone` reads it without
 * its log, and so makes no side file.
 */
export function openForReading(path: string, alone = false): Sql {
  if (existsSync(path)) {
    let format = 0;
    const how = alone || (!isLocked(path) && hasForeignLog(path)) ? 'immutable=1' : 'mode=ro';
    const sql = attach(addressOf(path, how), path);
    prepare(sql, () => {
      format = inspect(sql, path);
      if (format > 0 && format < CHECKPOINT_FORMAT) viewAsUpgraded(sql, format);
    });
    if (format > 0) return sql;
    sql.close();
  }
  const empty = attach(':memory:', path);
  upgrade(empty, 0);
  return empty;
}

export function setAside(path: string): string {
  const aside = `${path}.damaged-${Date.now()}`;
  for (const suffix of ['', '-wal', '-shm'])
    if (existsSync(path + suffix)) onDisk(path, () => renameSync(path + suffix, aside + suffix));
  return aside;
}

/** Merges the write-ahead log into the file, so that a copy of that file is a complete backup. Returns success. */
export function mergeLog(sql: Sql): boolean {
  sql.exec('PRAGMA busy_timeout = 500');
  return sql.value<number>('PRAGMA file.wal_checkpoint(TRUNCATE)') === 0;
}

/**
 * Sets the two header bytes that mark a file as using a write-ahead log. Switching a restored copy to that mode would
 * need a lock, which a connection that libsql has not fully closed can hold forever.
 */
export function markAsLogging(path: string): void {
  const file = openSync(path, 'r+');
  writeSync(file, Buffer.from([2, 2]), 0, 2, 18);
  closeSync(file);
}
