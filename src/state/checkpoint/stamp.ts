// A small file beside the checkpoint. Restoring a backup does not change it, so it shows the restore. A stored format.

import { readFileSync } from 'node:fs';
import { replacePrivately } from './private-files.js';

export interface Stamp {
  /** Counts up with every run, in the checkpoint and here. */
  generation: number;
  /** The newest generation that is in the checkpoint's own file, and not only in SQLite's log. */
  folded: number;
  /** The redo file is complete from this generation on. */
  redoFrom: number;
  binding?: string;
}

export function readStamp(checkpointPath: string): Stamp | undefined {
  try {
    const stamp = JSON.parse(readFileSync(`${checkpointPath}.stamp`, 'utf8')) as Stamp;
    return Number.isInteger(stamp.generation) ? stamp : undefined;
  } catch {
    return undefined;
  }
}

export function writeStamp(checkpointPath: string, stamp: Stamp): void {
  replacePrivately(`${checkpointPath}.stamp`, `${JSON.stringify(stamp)}\n`);
}
