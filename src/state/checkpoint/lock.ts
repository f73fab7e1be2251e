import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { reasonOf, say } from '../../lang/say.js';
import { messageOf, StopError, TryLaterError } from '../../model/errors.js';
import { Sql } from '../database.js';
import { createPrivately } from './private-files.js';

/**
 * Takes the checkpoint's lock, and returns a function that releases it. It is an operating system lock on a small side
 * file, so it is released however the process ends.
 */
export function lockCheckpoint(path: string, waitMs = 100): () => void {
  createPrivately(`${path}.lock`);
  const sql = new Sql(resolve(`${path}.lock`), (error) => {
    if (/locked|busy/i.test(messageOf(error)))
      return new TryLaterError(say('checkpoint.held', { path }), say('checkpoint.heldRemedy'));
    const message = say('checkpoint.cannotLock', { path, cause: reasonOf(error) });
    return new StopError(message, say('checkpoint.cannotLockRemedy'));
  });
  try {
    // The short wait covers a status command that is testing the lock.
    sql.exec(`PRAGMA busy_timeout = ${waitMs}; PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE`);
  } catch (error) {
    sql.close();
    throw error;
  }
  return () => sql.close();
}

export function isLocked(path: string): boolean {
  if (!existsSync(`${path}.lock`)) return false;
  try {
    lockCheckpoint(path, 0)();
    return false;
  } catch (error) {
    return error instanceof TryLaterError;
  }
}
