import { count } from './format.js';

export interface NamedApp {
  vendor: string;
  place: 'live' | 'loopback' | 'sandbox';
}

function nameOf({ vendor, place }: NamedApp): string {
  return {
    live: `a live ${vendor} app`,
    loopback: `a ${vendor} sandbox on loopback`,
    sandbox: `a ${vendor} rehearsal (--sandbox)`,
  }[place];
}

export const checkpoint = {
  damaged: ({ path, cause }: { path: string; cause: string }) => `The checkpoint ${path} is damaged (${cause})`,
  damagedRemedy: ({ path }: { path: string }) =>
    `Copy ${path}.previous or another backup over it. If you have no backup, run the import or sync again with --adopt --reclaim: it renames this file and rebuilds the checkpoint from the target.`,
  failsIntegrityCheck: 'it fails its integrity check',
  unusable: ({ path, cause }: { path: string; cause: string }) =>
    `The checkpoint ${path} cannot be read or written: ${cause}`,
  unusableRemedy: 'If the disk is full, free some space. Then run the same command again to resume.',
  unsaved: ({ path, cause }: { path: string; cause: string }) => `The checkpoint ${path} cannot be saved: ${cause}`,
  unsavedRemedy: 'Check the disk.',
  unwritable: ({ path, cause }: { path: string; cause: string }) => `${path} cannot be written: ${cause}`,
  unwritableRemedy:
    'Check that its folder is writable and the disk is not full. Then run the same command again to resume.',
  foreign: ({ path }: { path: string }) => `${path} is not an im-migrate checkpoint`,
  foreignRemedy: 'Name another file with --state.',
  tooNew: ({ path, format, newest }: { path: string; format: number; newest: number }) =>
    `The checkpoint ${path} has format ${format}, but this release reads only formats up to ${newest}`,
  tooNewRemedy: 'Upgrade im-migrate.',
  isFolder: ({ path }: { path: string }) => `${path} is a folder`,
  isFolderRemedy: ({ path }: { path: string }) => `Give --state a file name, such as ${path}/checkpoint.db.`,
  ofAnotherApp: ({ path, vendor }: { path: string; vendor: string }) =>
    `The checkpoint ${path} belongs to another ${vendor} app`,
  ofAnotherKind: ({ path, bound, wanted }: { path: string; bound: NamedApp; wanted: NamedApp }) =>
    `The checkpoint ${path} belongs to ${nameOf(bound)}, not to ${nameOf(wanted)}`,
  ofAnotherAppRemedy: 'Give each app its own checkpoint with --state, or correct the credentials.',
  held: ({ path }: { path: string }) => `Another run is using the checkpoint ${path}`,
  heldRemedy: 'Wait for it to end; "im-migrate status" shows its progress.',
  cannotLock: ({ path, cause }: { path: string; cause: string }) => `Cannot lock the checkpoint ${path}: ${cause}`,
  cannotLockRemedy: 'Check that its folder is writable, or name another with --state.',
  noSqlite: ({ platform, arch, cause }: { platform: string; arch: string; cause: string }) =>
    `The SQLite library libsql has no binary that loads on this machine, ${platform} ${arch} (${cause})`,
  noSqliteRemedy:
    'im-migrate runs on Linux (x64, arm64 or 32-bit ARM, with glibc or musl), macOS (x64 or arm64) and Windows (x64). If this machine is one of these, install im-migrate again on this machine, without --omit=optional.',
  scratch: {
    failed: ({ cause }: { cause: string }) => `Cannot use the temporary disk space: ${cause}`,
    failedRemedy:
      'Free about five times the size of the input, or point SQLITE_TMPDIR at a larger disk, and run again.',
    tooManyBytes: ({ key }: { key: string }) =>
      `The records of "${key}" are over the limit of 400 MB for one group or user`,
    tooManyBytesRemedy: 'Check that the right columns are read as group_id and user_id.',
    tooManyRows: ({ group, most }: { group: string; most: number }) =>
      `Group "${group}" is over the limit of ${count(most)} rows for one group`,
    tooManyRowsRemedy: 'Check that the right column is read as group_id.',
  },
};
