import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { KnownError, messageOf } from '../../model/errors.js';
import type { Fault } from './faults.js';

/** Only its owner may enter it. */
export function temporaryFolder(): Promise<string> {
  return mkdtemp(join(tmpdir(), 'im-migrate-source-'));
}

export function copyFailed(error: unknown, fault: Fault): Error {
  if (error instanceof KnownError) return error;
  const remedy = 'Free some space there, set TMPDIR to another folder, or give an unpacked file.';
  return fault('unreadable', `A temporary copy cannot be made in ${tmpdir()}: ${messageOf(error)}`, remedy);
}
