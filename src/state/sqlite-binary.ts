import { createRequire } from 'node:module';
import type Database from 'libsql';
import { say } from '../lang/say.js';
import { messageOf, UsageError } from '../model/errors.js';

/** Loaded on first use, so that a machine without the binary gets a message and not a stack trace. */
export function loadSqlite(): typeof Database {
  try {
    return createRequire(import.meta.url)('libsql') as typeof Database;
  } catch (error) {
    const [cause = ''] = messageOf(error).split('\n');
    const message = say('checkpoint.noSqlite', { platform: process.platform, arch: process.arch, cause });
    throw new UsageError(message, say('checkpoint.noSqliteRemedy'));
  }
}
