// Records on disk what the probe is about to create, so that the next probe can remove it if this one is killed.

import { existsSync, readFileSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import type { Settings } from '../config/options.js';
import { checkpointPath, stateFolder } from '../config/paths.js';
import { reasonOf, say } from '../lang/say.js';
import { StopError, TryLaterError } from '../model/errors.js';
import type { Vendor } from '../model/result.js';
import { bindingFor } from '../pipeline/connect.js';
import { makeFolderFor } from '../state/checkpoint/file.js';
import { lockCheckpoint } from '../state/checkpoint/lock.js';

const FILE = 'groups.json';
const PAIR_FILE = 'pair.json';

const entrySchema = z.object({
  /** Random. The group's name always starts with it. */
  mark: z.string().regex(/^probe-\w{6}$/),
  kind: z.string(),
  /** If the server assigns ids, it is unknown until the reply arrives. */
  id: z.string().optional(),
  /** The accounts that may own the group. */
  holders: z.array(z.string()),
  /** When the last unanswered create call was sent, in milliseconds. */
  doubtedAt: z.number().optional(),
  /** The vendor has confirmed that this group is gone. */
  dissolved: z.boolean().optional(),
});
export type JournalEntry = z.infer<typeof entrySchema>;

/** Two accounts that had no friendship and no block before the probe wrote to their lists. */
const pairSchema = z.object({
  owner: z.string(),
  other: z.string(),
  stranger: z.string(),
  /** When the last unanswered write was sent, in milliseconds. */
  doubtedAt: z.number().optional(),
});
export type PairEntry = z.infer<typeof pairSchema>;

/** The probe's folder, next to the checkpoint. Each app has its own. */
export function probeFolder(settings: Settings, vendor: Vendor): string {
  const { place, app } = bindingFor(vendor, settings);
  return join(dirname(checkpointPath(settings, vendor)), ['probe', vendor, place, app].filter(Boolean).join('-'));
}

export function hasJournal(folder: string): boolean {
  return existsSync(join(folder, FILE));
}

export class ProbeJournal {
  entries: JournalEntry[];
  pair: PairEntry | null;
  readonly folder: string;
  private readonly ownsParent: boolean;
  private readonly unlock: () => void;

  constructor(settings: Settings, vendor: Vendor) {
    this.folder = probeFolder(settings, vendor);
    const parent = dirname(this.folder);
    this.ownsParent = !existsSync(parent) || basename(parent) === basename(stateFolder(settings));
    const path = join(this.folder, FILE);
    makeFolderFor(path);
    try {
      this.unlock = lockCheckpoint(path);
    } catch (error) {
      throw error instanceof TryLaterError
        ? new TryLaterError(say('probe.journal.running'), say('probe.journal.wait'))
        : error;
    }
    this.entries = this.load(FILE, z.array(entrySchema)) ?? [];
    this.pair = this.load(PAIR_FILE, pairSchema.nullable());
  }

  save(entries = this.entries): void {
    this.entries = entries;
    this.store(FILE, entries);
  }

  savePair(pair: PairEntry | null): void {
    this.pair = pair;
    this.store(PAIR_FILE, pair);
  }

  private load<T>(file: string, schema: z.ZodType<T>): T | null {
    const path = join(this.folder, file);
    try {
      return existsSync(path) ? schema.parse(JSON.parse(readFileSync(path, 'utf8'))) : null;
    } catch {
      this.unlock();
      throw new StopError(say('probe.journal.damaged', { path }), say('probe.journal.dissolveByHand'));
    }
  }

  private store(file: string, content: unknown): void {
    const path = join(this.folder, file);
    try {
      writeFileSync(`${path}.partial`, JSON.stringify(content), { mode: 0o600, flush: true });
      renameSync(`${path}.partial`, path);
    } catch (error) {
      throw new StopError(say('probe.unwritable', { path, reason: reasonOf(error) }), say('probe.journal.freeSpace'));
    }
  }

  /** Deletes the folder, unless a group, friend or block may be left on the target. */
  close(): void {
    try {
      if (this.entries.length > 0 || this.pair) return;
      // Delete this file first, under the lock: Windows cannot delete the databases next to it until the process ends.
      rmSync(join(this.folder, FILE), { force: true });
      rmSync(this.folder, { recursive: true, force: true });
      if (this.ownsParent) rmdirSync(dirname(this.folder));
    } catch {
      // Still open, or not empty.
    } finally {
      this.unlock();
    }
  }
}
