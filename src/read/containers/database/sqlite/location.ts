// Finds a way to open an SQLite file without changing its folder. Even a read-only connection would otherwise create
// -wal and -shm files there, owned by the wrong user.
import { createWriteStream, existsSync, realpathSync, statSync } from 'node:fs';
import { copyFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { pathToFileURL } from 'node:url';
import type { FileSource } from '../database.js';
import type { FaultMaker } from '../faults.js';
import { copyFailed, temporaryFolder } from '../temporary.js';

/** How to open an SQLite file, or a temporary copy of it. */
export interface FileLocation {
  uri: string;
  /** Of the main file, in bytes. */
  size: number;
  /** False if the file is read without locks, and has changed. */
  isUnchanged(): boolean;
  remove(): Promise<void>;
}

function stampOf(...paths: string[]): string {
  const stats = paths.map((path) => statSync(path, { throwIfNoEntry: false }));
  return stats.map((stat) => `${stat?.ino} ${stat?.size} ${stat?.mtimeMs}`).join();
}

function inPlace(path: string, parameters: string, isUnchanged = (): boolean => true): FileLocation {
  return {
    uri: `${pathToFileURL(path).href}?mode=ro${parameters}`,
    size: statSync(path).size,
    isUnchanged,
    remove: () => Promise.resolve(),
  };
}

async function copied(fill: (copy: string) => Promise<void>, fault: FaultMaker): Promise<FileLocation> {
  const folder = await temporaryFolder().catch((error: unknown) => Promise.reject(copyFailed(error, fault)));
  const remove = (): Promise<void> => rm(folder, { recursive: true, force: true });
  const copy = join(folder, 'source.db');
  try {
    await fill(copy);
  } catch (error) {
    await remove();
    throw copyFailed(error, fault);
  }
  return { ...inPlace(copy, ''), remove };
}

export async function locate(file: FileSource, header: Buffer, fault: FaultMaker): Promise<FileLocation> {
  if (!file.path) return copied((copy) => pipeline(file.bytes, createWriteStream(copy)), fault);
  // Closing any handle on a file drops all this process's locks on it, so close the caller's handle first.
  await file.release?.();
  const path = realpathSync(file.path);
  const log = `${path}-wal`;
  const usesLog = header[18] === 2;
  if (!usesLog) return inPlace(path, '');
  if (!existsSync(log)) {
    const before = stampOf(path);
    return inPlace(path, '&immutable=1', () => stampOf(path) === before);
  }
  if (existsSync(`${path}-shm`)) return inPlace(path, '&readonly_shm=1');
  const before = stampOf(path, log);
  const location = await copied(async (copy) => {
    await copyFile(path, copy);
    await copyFile(log, `${copy}-wal`);
  }, fault);
  const isWhole = stampOf(path, log) === before;
  return { ...location, isUnchanged: () => isWhole };
}
