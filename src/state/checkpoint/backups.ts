// Keeps a snapshot of the checkpoint, detects a restored copy, and brings that copy up to date.

import { appendFileSync, closeSync, existsSync, openSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Checkpoint, Mutation } from './checkpoint.js';
import { markAsLogging, mergeLog } from './file.js';
import { createPrivately, OWNER_ONLY, onDisk, replacePrivately } from './private-files.js';
import { readStamp, type Stamp, writeStamp } from './stamp.js';

const MOST_REDO_BYTES = 32 << 20;
/** Writing a larger group to the redo file would double its memory use. */
const MOST_REDO_MEMBERS = 10_000;
const RESTORED = 'restored';

/** `replayed`: the redo file supplied what the copy lacked. `behind`: the redo file does not go back far enough. */
export type Restored = 'replayed' | 'behind';

function generationOf(checkpoint: Checkpoint): number {
  return Number(checkpoint.setting('generation') ?? 0);
}

/** The stamp, unless the checkpoint is a new one or another app's. */
function ownStamp(checkpoint: Checkpoint): Stamp | undefined {
  const stamp = readStamp(checkpoint.path);
  const isNew = generationOf(checkpoint) === 0 && checkpoint.isEmpty();
  return isNew || stamp?.binding !== checkpoint.setting('binding') ? undefined : stamp;
}

/** Whether the checkpoint is a restored older copy, and the target has not been read since it was restored. */
export function isRestored(checkpoint: Checkpoint): boolean {
  // A run writes the checkpoint's generation before the stamp's, so read them in the opposite order.
  const last = ownStamp(checkpoint)?.generation ?? 0;
  return generationOf(checkpoint) < last || Boolean(checkpoint.setting(RESTORED));
}

/** Logs every change of the checkpoint to a redo file, up to a size limit. Use it only while holding the lock. */
export class Backups {
  private readonly redoPath: string;
  private readonly stamp: Stamp;
  private redoBytes: number;
  /** Kept open, as every call to the vendor adds two lines. */
  private redoFile?: number;

  constructor(private readonly checkpoint: Checkpoint) {
    this.redoPath = `${checkpoint.path}.redo`;
    const stamp = ownStamp(checkpoint);
    const own = generationOf(checkpoint);
    const generation = Math.max(own, readStamp(checkpoint.path)?.generation ?? 0);
    const hasRedo = stamp !== undefined && existsSync(this.redoPath);
    if (stamp && own < stamp.generation) this.catchUp(own, hasRedo && stamp.redoFrom <= own + 1);
    this.stamp = { folded: 0, redoFrom: 0, ...stamp, generation, binding: checkpoint.setting('binding') };
    this.redoBytes = hasRedo ? statSync(this.redoPath).size : Infinity;
    if (this.redoBytes > MOST_REDO_BYTES / 2) this.dropRedo();
    this.advance();
    checkpoint.onMutation = (mutation) => this.note(mutation);
  }

  get restored(): Restored | undefined {
    return (this.checkpoint.setting(RESTORED) as Restored | '' | undefined) || undefined;
  }

  /** The target has been read, so the checkpoint is trusted again. */
  markChecked(): void {
    this.checkpoint.saveSetting(RESTORED, '');
  }

  /** Copies the checkpoint to `.previous`. Call this before a run's first write to the target. */
  takeSnapshot(): void {
    const { sql, path } = this.checkpoint;
    const draft = `${path}.previous.partial`;
    try {
      rmSync(draft, { force: true });
      createPrivately(draft);
      sql.run('VACUUM file INTO ?', [resolve(draft)]);
      onDisk(draft, () => {
        markAsLogging(draft);
        renameSync(draft, `${path}.previous`);
      });
    } finally {
      rmSync(draft, { force: true });
    }
    this.advance();
  }

  close(): void {
    if (this.redoFile !== undefined) closeSync(this.redoFile);
    this.redoFile = undefined;
  }

  private catchUp(from: number, canReplay: boolean): void {
    const { checkpoint } = this;
    checkpoint.saveSetting(RESTORED, canReplay && this.restored !== 'behind' ? 'replayed' : 'behind');
    for (const line of canReplay ? readFileSync(this.redoPath, 'utf8').split('\n') : []) {
      const [generation, mutation] = parseLine(line) ?? [];
      // Changes of the copy's own generation are replayed too. Those that it already has change nothing.
      if (mutation && Number(generation) >= from) checkpoint.replay(mutation);
    }
  }

  private advance(): void {
    const { checkpoint, stamp } = this;
    checkpoint.saveSetting('generation', String(++stamp.generation));
    if (mergeLog(checkpoint.sql)) stamp.folded = stamp.generation;
    writeStamp(checkpoint.path, stamp);
  }

  /** Empties the redo file. It is complete again from the next generation on. */
  private dropRedo(): void {
    this.stamp.redoFrom = this.stamp.generation + 1;
    writeStamp(this.checkpoint.path, this.stamp);
    this.close();
    replacePrivately(this.redoPath, '');
    this.redoBytes = 0;
  }

  private note(mutation: Mutation): void {
    const { stamp, redoPath } = this;
    if (stamp.redoFrom > stamp.generation) return;
    const isHuge = mutation[0] === 'saveGroup' && mutation[2].length > MOST_REDO_MEMBERS;
    if (isHuge || this.redoBytes > MOST_REDO_BYTES) {
      this.dropRedo();
      return;
    }
    // The line break goes first, to end a line that a crash cut short.
    const line = `\n${JSON.stringify([stamp.generation, mutation])}`;
    onDisk(redoPath, () => {
      this.redoFile ??= openSync(redoPath, 'a', OWNER_ONLY);
      appendFileSync(this.redoFile, line);
    });
    this.redoBytes += line.length;
  }
}

function parseLine(line: string): [number, Mutation] | undefined {
  try {
    return JSON.parse(line) as [number, Mutation];
  } catch {
    return undefined;
  }
}
