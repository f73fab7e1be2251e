import { createRequire } from 'node:module';
import type Database from 'libsql';
import { messageOf, UsageError } from '../model/errors.js';

/** Those for which libsql publishes a binary. */
const PLATFORMS = 'Linux (x64, arm64 or 32-bit ARM, with glibc or musl), macOS (x64 or arm64) and Windows (x64)';

/** Loaded on first use, so that a machine without the binary gets a message and not a stack trace. */
export function loadSqlite(): typeof Database {
  try {
    return createRequire(import.meta.url)('libsql') as typeof Database;
  } catch (error) {
    const [cause] = messageOf(error).split('\n');
    throw new UsageError(
      `The SQLite library libsql has no binary that loads on this machine, ${process.platform} ${process.arch} (${cause})`,
      `im-migrate runs on ${PLATFORMS}. On one of these, install it again on the machine itself, without --omit=optional.`,
    );
  }
}
