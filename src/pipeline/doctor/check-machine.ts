// The checks of this machine. They change no file, and make none.

import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Settings } from '../../config/options.js';
import { checkpointPath } from '../../config/paths.js';
import { say } from '../../lang/say.js';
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
    return failed('checkpoint', say('doctor.checkpoint.unwritable', { folder }), say('doctor.checkpoint.nameAnother'));
  if (!existsSync(path)) return passed('checkpoint', say('doctor.checkpoint.none', { path }));
  if (statSync(path).isDirectory())
    return failed('checkpoint', say('doctor.checkpoint.isFolder', { path }), say('doctor.checkpoint.nameFile'));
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
    return failed('checkpoint', error.reason, error.remedy);
  }
  return binding.app || settings.sandbox
    ? passed('checkpoint', say('doctor.checkpoint.fits', { path }))
    : skipped('checkpoint', say('doctor.checkpoint.sound', { path }));
}

export function checkDisk({ files = [], inputs = [] }: Settings): Check {
  const name = 'temporary disk';
  const { SQLITE_TMPDIR, TMPDIR } = process.env;
  // The order in which SQLite looks.
  const usual = process.platform === 'win32' ? [] : [SQLITE_TMPDIR, TMPDIR, '/var/tmp', '/usr/tmp', '/tmp'];
  const folder = [...usual, tmpdir(), '.'].find((path) => path && isWritableFolder(path));
  if (!folder) return failed(name, say('doctor.disk.unwritable'), say('doctor.disk.nameFolder'));
  const sizes = (files.length > 0 ? files : inputs.map(({ path }) => path)).map((path) =>
    existsSync(path) ? statSync(path).size : 0,
  );
  const needed = Math.max(LEAST_DISK, DISK_PER_INPUT_BYTE * sizes.reduce((sum, size) => sum + size, 0));
  const { bavail, bsize } = statfsSync(folder);
  const megabytes = (bytes: number): number => Math.round(bytes / MEGABYTE);
  const detail = say('doctor.disk.room', { folder, freeMb: megabytes(bavail * bsize), neededMb: megabytes(needed) });
  if (bavail * bsize < needed) return failed(name, detail, say('doctor.disk.freeSome'));
  const meant = usual.slice(0, 2).find(Boolean) ?? folder;
  return meant === folder ? passed(name, detail) : warned(name, detail, say('doctor.disk.passedOver', { meant }));
}
