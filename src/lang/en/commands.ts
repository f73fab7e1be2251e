// The commands' usage errors and notes. Their last lines are in verdicts.ts.

import type { WorkKind } from '../../model/known.js';
import { plural } from './format.js';

export const commands = {
  noSource: 'No source is given',
  giveSource:
    'Name the files to read, pipe one in with --from csv or json, or read a live app or database with --from VENDOR, mysql or postgres.',
  onlyFiles: ({ from }: { from: string }) => `--from ${from} is given, but every input of the config is a file`,
  leaveOutPath: 'Leave out the "path" of each input that should be read from the database server.',
  sameApp: 'The source and the target are the same app',
  nameSourceApp: ({ variable }: { variable: string }) =>
    `Name the source app with SOURCE_${variable} and its other SOURCE_ variables.`,
  sourceIsSandbox: ({ vendor }: { vendor: string }) => `The source is the sandbox of ${vendor}.`,
  sourceIsReal: ({ vendor }: { vendor: string }) => `The source is the real app of ${vendor}.`,
  cannotListGroups: ({ vendor }: { vendor: string }) => `${vendor} cannot list an app's groups`,
  giveStart: 'Give --users FILE with accounts to start from, or --groups FILE with group ids.',
  userDeleted: ({ user }: { user: string }) =>
    `User "${user}" is marked as deleted, so their account and memberships are not migrated`,
  groupNotInSource: ({ group }: { group: string }) => `The source has no group "${group}"`,
  noGroups: 'The source has no groups or members',
  checkExport: 'Check the export, and the --groups file if there is one.',
  noRecords: 'The source has no records',
  checkSource: 'Check that it is the right source.',
  noTarget: 'No target is given',
  giveTarget: ({ vendors }: { vendors: string[] }) => `Add --to with one of: ${vendors.join(', ')}.`,
  setAside: ({ path }: { path: string }) => `The damaged checkpoint was set aside as ${path}.`,
  noCheckpoint: ({ path }: { path: string }) => `There is no checkpoint at ${path}`,
  giveCheckpoint:
    'Use the same --state or --sandbox as in the import. If the file is lost, import again with --adopt --reclaim.',
  restored: ({ path }: { path: string }) =>
    `The checkpoint ${path} is older than the last run in its folder. It may have been restored from a backup`,
  needsAdopt: ({ flag }: { flag: string }) => `${flag} needs --adopt`,
  addAdopt: 'Add --adopt.',
  dryAdoption: 'A dry run does not read the target, so groups that --adopt would take over count as new.',
  adopted: ({ groups }: { groups: number }) =>
    `Adopted ${plural(groups, 'group')}. im-migrate never dissolves an adopted group or removes its existing members, unless you add --reclaim.`,
  reclaimed: ({ groups }: { groups: number }) =>
    `Adopted ${plural(groups, 'group')}. Each group, and its members that are in the source, now count as created by im-migrate.`,
  noneGone:
    'Some groups are missing from the source. They do not count as removed, because part of the source is invalid or could not be read.',
  assignsIds: ({ vendor }: { vendor: string }) =>
    `${vendor} assigns the group ids. Your app needs the mapping from old ids to new ids: --report writes it to ids.csv.`,
  unfinished:
    'An earlier run left groups unfinished. Each is read first, so some of the planned calls and notifications will not be needed.',
  repairAndAccept: '--repair and --accept cannot be used together',
  giveOne: 'Use one of them. To limit it to some groups, add --groups.',
  accountsUnseen: ({ vendor }: { vendor: string }) =>
    `${vendor} has no API to read accounts, so they are not compared.`,
  kindUndone: ({ command, kind }: { command: string; kind: WorkKind }) => `The ${command} has not finished the ${kind}`,
  groupUndone: ({ command, group }: { command: string; group: string }) =>
    `The ${command} has not finished group "${group}"`,
  holdsMessages: ({ group, messages }: { group: string; messages: number }) =>
    `Group "${group}" has ${plural(messages, 'message')} that im-migrate did not import, counting the vendor's own notices`,
  targetUnread: 'The target was not read. Groups that other users have joined will not be dissolved.',
  accountsStay: 'Accounts are never deleted.',
  exportUnwritable: ({ cause }: { cause: string }) => `The export cannot be written: ${cause}`,
  checkOut: 'Check --out and the free space.',
  sharedOutput: '--json and the export cannot share standard output',
  addOut: 'Add --out FILE.',
  outIsInput: ({ path }: { path: string }) => `--out would replace the input ${path}`,
  nameAnother: 'Name another file.',
};
