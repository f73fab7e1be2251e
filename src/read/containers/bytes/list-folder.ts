import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { say } from '../../../lang/say.js';
import { LIMITS } from '../../limits.js';
import type { FileLog } from '../file-log.js';
import { unreadable } from './open.js';

/** Lists the files in a folder, at any depth. Links to files count. Links to folders do not: they may form a loop. */
export async function listFolder(root: string, log: FileLog, isLitter: (name: string) => boolean): Promise<string[]> {
  const paths: string[] = [];
  const folders = [''];
  const fail = (error: unknown): never => {
    throw unreadable(error, log);
  };
  for (const folder of folders) {
    log.options.signal?.throwIfAborted();
    for (const entry of await readdir(join(root, folder), { withFileTypes: true }).catch(fail)) {
      const path = folder + entry.name;
      if (isLitter(entry.name)) continue;
      if (entry.isDirectory()) folders.push(`${path}/`);
      else if (entry.isFile()) paths.push(path);
      // Keep a broken link, so that reading it reports the missing file.
      else if (entry.isSymbolicLink() && ((await stat(join(root, path)).catch(() => {}))?.isFile() ?? true))
        paths.push(path);
    }
    if (paths.length + folders.length > LIMITS.files) {
      const message = say('files.bundle.tooManyFiles', { limit: LIMITS.files });
      throw log.fault('input-too-large', undefined, message, say('files.bundle.nameFiles'));
    }
  }
  return paths;
}
