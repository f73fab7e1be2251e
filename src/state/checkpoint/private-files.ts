// The checkpoint and its side files say who is in which group, so only their owner may read them.

import {
  closeSync,
  existsSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { reasonOf, say } from '../../lang/say.js';
import { StopError } from '../../model/errors.js';

export const OWNER_ONLY = 0o600;
const MOST_LINKS = 40;

export function onDisk<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof StopError) throw error;
    const message = say('checkpoint.unwritable', { path, cause: reasonOf(error) });
    throw new StopError(message, say('checkpoint.unwritableRemedy'));
  }
}

/** Never opens a file that exists: closing it would release SQLite's locks on it. */
export function createPrivately(path: string): void {
  if (!existsSync(path)) onDisk(path, () => closeSync(openSync(path, 'a', OWNER_ONLY)));
}

export function replacePrivately(path: string, text: string): void {
  onDisk(path, () => {
    writeFileSync(`${path}.partial`, text, { mode: OWNER_ONLY });
    renameSync(`${path}.partial`, path);
  });
}

/** SQLite keeps its log beside the file that a link points to, so every side file goes there. */
export function followLinks(path: string): string {
  let followed = path;
  for (let hops = 0; hops < MOST_LINKS && existsSync(dirname(followed)) && isLink(followed); hops++)
    followed = resolve(realpathSync(dirname(followed)), readlinkSync(followed));
  return followed;
}

function isLink(path: string): boolean {
  try {
    return lstatSync(path).isSymbolicLink();
  } catch {
    return false;
  }
}
