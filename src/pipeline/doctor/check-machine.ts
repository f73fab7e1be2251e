// The checks of this machine. They change no file, and make none.

import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Settings } from '../../config/options.js';
import { checkpointPath } from '../../config/paths.js';
import { KnownError } from '../../model/errors.js';
import type { Vendor } from '../../model/result.js';
import { checkBinding } from '../../state/checkpoint/binding.js';
import { Checkpoint } from '../../state/checkpoint/checkpoint.js';
import { openForReading } from '../../state/checkpoint/file.js';
import { followLinks } from '../../state/checkpoint/private-files.js';
import { bindingFor } from '../connect.js';
import { type Check, failed, passed, skipped, warned } from './result.js';

const MEGABYTE = 1 << 20;
const DISK_PER_INPUT_BYTE = 5;
const LEAST_DISK = 50 * MEGABYTE;

function isWritableFolder(path: string): boolean {
  try {
    accessSync(path, constants.W_OK | constants.X_OK);
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

export function checkCheckpoint(settings: Settings, vendor: Vendor): Check {
  const path = checkpointPath(settings, vendor);
  let folder = dirname(resolve(path));
  while (!existsSync(folder)) folder = dirname(folder);
  if (!isWritableFolder(folder))
    return failed('checkpoint', `${folder} is no writable folder`, 'Correct that, or name another with --state.');
  if (!existsSync(path)) return passed('checkpoint', `none yet; the first import makes ${path}`);
  if (statSync(path).isDirectory()) return failed('checkpoint', `${path} is a folder`, 'Give --state a file name.');
  const binding = bindingFor(vendor, settings);
  try {
    const file = followLinks(path);
    const sql = openForReading(file, !existsSync(`${file}-wal`));
    try {
      checkBinding(new Checkpoint(sql, path), binding);
    } finally {
      sql.close();
    }
  } catch (error) {
    if (!(error instanceof KnownError)) throw error;
    return failed('checkpoint', error.message, error.remedy);
  }
  return binding.app || settings.sandbox
    ? passed('checkpoint', `${path} is sound, and fits this app`)
    : skipped('checkpoint', `${path} is sound; its app needs the variables`);
}

export function checkDisk({ files = [], inputs = [] }: Settings): Check {
  const name = 'temporary disk';
  const { SQLITE_TMPDIR, TMPDIR } = process.env;
  // The order in which SQLite looks.
  const usual = process.platform === 'win32' ? [] : [SQLITE_TMPDIR, TMPDIR, '/var/tmp', '/usr/tmp', '/tmp'];
  const folder = [...usual, tmpdir(), '.'].find((path) => path && isWritableFolder(path));
  if (!folder) return failed(name, 'no temporary folder is writable', 'Point SQLITE_TMPDIR at one that is.');
  const sizes = (files.length > 0 ? files : inputs.map(({ path }) => path)).map((path) =>
    existsSync(path) ? statSync(path).size : 0,
  );
  const needed = Math.max(LEAST_DISK, DISK_PER_INPUT_BYTE * sizes.reduce((sum, size) => sum + size, 0));
  const { bavail, bsize } = statfsSync(folder);
  const megabytes = (bytes: number): string => `${Math.round(bytes / MEGABYTE).toLocaleString('en')} MB`;
  const detail = `${megabytes(bavail * bsize)} free in ${folder}, and about ${megabytes(needed)} needed`;
  if (bavail * bsize < needed) return failed(name, detail, 'Free some, or point SQLITE_TMPDIR at a larger disk.');
  const meant = usual.slice(0, 2).find(Boolean) ?? folder;
  return meant === folder
    ? passed(name, detail)
    : warned(name, detail, `${meant} is passed over: correct SQLITE_TMPDIR or TMPDIR, or make it a writable folder.`);
}
