// The checks of this machine. They do not create or change any file.

import { accessSync, constants, existsSync, readdirSync, statfsSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import type { Settings } from '../config/options.js';
import { checkpointPath } from '../config/paths.js';
import { reasonOf, say } from '../lang/say.js';
import { KnownError } from '../model/errors.js';
import type { Vendor } from '../model/result.js';
import { bindingFor } from '../pipeline/connect.js';
import { VENDORS } from '../providers/index.js';
import { isJunkFile } from '../read/infer/tables/bundle-files.js';
import { isServerKind, SERVER } from '../read/options.js';
import { checkBinding } from '../state/checkpoint/binding.js';
import { Checkpoint } from '../state/checkpoint/checkpoint.js';
import { openForReading } from '../state/checkpoint/file.js';
import { followLinks } from '../state/checkpoint/private-files.js';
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

/** The size of a file, or of the files that a run would read in a folder. Links to folders may loop, so are skipped. */
function bytesIn(path: string): number {
  const stats = statSync(path);
  accessSync(path, constants.R_OK);
  if (!stats.isDirectory()) return stats.size;
  let bytes = 0;
  for (const entry of readdirSync(path, { withFileTypes: true })) {
    const inner = join(path, entry.name);
    if (!isJunkFile(entry.name) && !(entry.isSymbolicLink() && statSync(inner).isDirectory())) bytes += bytesIn(inner);
  }
  return bytes;
}

/** Checks the temporary disk space for the inputs, and adds a failure for each input that cannot be read. */
export function checkInputsAndDisk({ files = [], inputs = [], from }: Settings): Check[] {
  const checks: Check[] = [];
  let bytes = 0;
  const paths = files.length > 0 ? files : inputs.map(({ path }) => path);
  const isLive = files.length === 0 && (isServerKind(from) || VENDORS.some((vendor) => vendor === from));
  for (const path of isLive ? [] : paths.filter((one) => one !== '-' && one !== SERVER)) {
    try {
      bytes += bytesIn(path);
    } catch (error) {
      const detail = say('doctor.disk.inputUnreadable', { path, cause: reasonOf(error) });
      checks.push(failed('source', detail, say('config.file.checkPath')));
    }
  }
  return [checkDisk(bytes), ...checks];
}

function checkDisk(inputBytes: number): Check {
  const name = 'temporary disk';
  const { SQLITE_TMPDIR, TMPDIR } = process.env;
  // SQLite tries these folders in this order.
  const usual = process.platform === 'win32' ? [] : [SQLITE_TMPDIR, TMPDIR, '/var/tmp', '/usr/tmp', '/tmp'];
  const folder = [...usual, tmpdir(), '.'].find((path) => path && isWritableFolder(path));
  if (!folder) return failed(name, say('doctor.disk.unwritable'), say('doctor.disk.nameFolder'));
  const needed = Math.max(LEAST_DISK, DISK_PER_INPUT_BYTE * inputBytes);
  const { bavail, bsize } = statfsSync(folder);
  const megabytes = (bytes: number): number => Math.round(bytes / MEGABYTE);
  const detail = say('doctor.disk.room', { folder, freeMb: megabytes(bavail * bsize), neededMb: megabytes(needed) });
  if (bavail * bsize < needed) return failed(name, detail, say('doctor.disk.freeSome'));
  const meant = usual.slice(0, 2).find(Boolean) ?? folder;
  return meant === folder ? passed(name, detail) : warned(name, detail, say('doctor.disk.passedOver', { meant }));
}
