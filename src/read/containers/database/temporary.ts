import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { reasonOf, say } from '../../../lang/say.js';
import { KnownError } from '../../../model/errors.js';
import type { FaultMaker } from './faults.js';

/** Makes a temporary folder that only its owner can open. */
export function temporaryFolder(): Promise<string> {
  return mkdtemp(join(tmpdir(), 'im-migrate-source-'));
}

export function copyFailed(error: unknown, fault: FaultMaker): Error {
  if (error instanceof KnownError) return error;
  const remedy = say('databases.freeSpace');
  return fault('unreadable', say('databases.copyFailed', { folder: tmpdir(), cause: reasonOf(error) }), remedy);
}
