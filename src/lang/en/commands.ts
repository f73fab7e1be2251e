// What the commands refuse or point out on their way. How they end is in verdicts.

import type { WorkKind } from '../../model/known.js';
import { plural } from './format.js';

export const commands = {
  noSource: 'No source is given',
  giveSource:
    'Name the files to read, pipe one in with --from csv or json, or read a live app or database with --from VENDOR, mysql or postgres.',
  onlyFiles: ({ from }: { from: string }) => `--from ${from} is given, but every input of the config is a file`,
  leaveOutPath: 'Leave out the "path" of each input that is to come from the server.',
  sameApp: 'The source and the target are the same app',
  nameSourceApp: ({ variable }: { variable: string }) =>
    `Name the source app with SOURCE_${variable} and its other SOURCE_ variables.`,
  sourceIsSandbox: ({ vendor }: { vendor: string }) => `The source is the sandbox of ${vendor}.`,
  sourceIsReal: ({ vendor }: { vendor: string }) => `The source is the real app of ${vendor}.`,
  cannotListGroups: ({ vendor }: { vendor: string }) => `${vendor} cannot list an app's groups`,
  giveStart: 'Give --users FILE with accounts to start from, or --groups FILE with group ids.',
  userDeleted: ({ user }: { user: string }) =>
    `User "${user}" is marked as deleted, and brings no account and no membership`,
  groupNotInSource: ({ group }: { group: string }) => `The source has no group "${group}"`,
  noGroups: 'The source holds no groups or members',
  checkExport: 'Check the export, and the --groups file if there is one.',
  noRecords: 'The source holds no records',
  checkSource: 'Check that it is the right one.',
  noTarget: 'No target is given',
  giveTarget: ({ vendors }: { vendors: string[] }) => `Add --to with one of: ${vendors.join(', ')}.`,
  setAside: ({ path }: { path: string }) => `The damaged checkpoint was set aside as ${path}.`,
  noCheckpoint: ({ path }: { path: string }) => `There is no checkpoint at ${path}`,
  giveCheckpoint:
    'Give the --state or --sandbox of the import. If the file is lost, import again with --adopt --reclaim.',
  restored: ({ path }: { path: string }) =>
    `The checkpoint ${path} is older than the last run beside it, as a restored backup is`,
  needsAdopt: ({ flag }: { flag: string }) => `${flag} goes with --adopt`,
  addAdopt: 'Add --adopt.',
  dryAdoption: 'A dry run does not look at the target, so groups that --adopt would take over count as new.',
  adopted: ({ groups }: { groups: number }) =>
    `Adopted ${plural(groups, 'group')}. Neither they nor those already in them are ever removed; --reclaim would change that.`,
  reclaimed: ({ groups }: { groups: number }) =>
    `Adopted ${plural(groups, 'group')}. They and the source's people in them count as this tool's own.`,
  noneGone: 'Some groups are not in the source, but part of it is unread or invalid, so none counts as gone.',
  assignsIds: ({ vendor }: { vendor: string }) =>
    `${vendor} assigns the group ids. Your app needs the map: ids.csv, among the files of --report.`,
  unfinished:
    'An earlier run left groups unfinished. Each is read first, so some of the planned calls and notices will not be needed.',
  repairAndAccept: '--repair and --accept are opposites',
  giveOne: 'Give one; --groups confines either.',
  accountsUnseen: ({ vendor }: { vendor: string }) =>
    `${vendor} has no call that shows accounts, so they are not compared.`,
  kindUndone: ({ command, kind }: { command: string; kind: WorkKind }) => `The ${command} has not finished the ${kind}`,
  groupUndone: ({ command, group }: { command: string; group: string }) =>
    `The ${command} has not finished group "${group}"`,
  holdsMessages: ({ group, messages }: { group: string; messages: number }) =>
    `Group "${group}" holds ${plural(messages, 'message')}, counting the vendor's own notices`,
  targetUnread: 'The target was not read. Groups that others have joined will be spared.',
  accountsStay: 'Accounts are never deleted.',
  exportUnwritable: ({ cause }: { cause: string }) => `The export cannot be written: ${cause}`,
  checkOut: 'Check --out and the free space.',
  sharedOutput: '--json and the export cannot share standard output',
  addOut: 'Add --out FILE.',
  outIsInput: ({ path }: { path: string }) => `--out would replace the input ${path}`,
  nameAnother: 'Name another file.',
};
