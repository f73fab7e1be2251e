// How a command ends: its last line, and what to do next.

import type { WorkKind } from '../../model/known.js';
import { andList, plural } from './format.js';

export type ContactCounts = { friends?: number; blocks?: number; messages?: number };
export type Removed = ContactCounts & { groups: number; members: number };
export type RecordCounts = Removed & { users: number };
export type Differences = { missing: number; different: number; extra: number; unread: number };
type Arrived = { held: RecordCounts; vendor: string; sandbox: boolean; overridden: boolean };

/** Why a run is not complete. Each counts records, groups or users. */
export type Shortfall =
  'conflicts' | 'held' | 'skipped' | 'failed' | 'errors' | 'closed' | 'spared' | 'owners' | 'sourceUnread';

const SHORTFALLS: Record<Shortfall, (count: number) => string> = {
  conflicts: (count) => `${plural(count, 'conflict')} won by the target`,
  held: (count) => `changes held back for ${plural(count, 'new error')}`,
  skipped: (count) => `${plural(count, 'record')} skipped`,
  failed: (count) => `${plural(count, 'record')} failed`,
  errors: (count) => plural(count, 'error'),
  closed: (count) => `${plural(count, 'group')} with history that could not be imported`,
  spared: (count) => `${plural(count, 'group')} not dissolved`,
  owners: (count) => `${plural(count, 'owner')} could not be removed`,
  sourceUnread: () => 'part of the source could not be read',
};

/** Joins the parts, followed by the counts of friends, blocks and messages that are not zero. */
const andContacts = (parts: string[], { friends, blocks, messages }: ContactCounts): string =>
  andList([
    ...parts,
    ...(friends ? [plural(friends, 'friend')] : []),
    ...(blocks ? [plural(blocks, 'block')] : []),
    ...(messages ? [plural(messages, 'message')] : []),
  ]);
const removals = ({ groups, members, ...contacts }: Removed): string =>
  andContacts(groups + members > 0 ? [plural(members, 'member'), plural(groups, 'group')] : [], contacts);
const alsoRemoved = (contacts: ContactCounts, opening: string): string =>
  contacts.friends || contacts.blocks || contacts.messages ? `${opening} ${andContacts([], contacts)}` : '';
const holdings = (held: RecordCounts): string =>
  andContacts([plural(held.groups, 'group'), plural(held.members, 'membership'), plural(held.users, 'user')], held);
const arrived = ({ held, vendor, sandbox }: Arrived): string =>
  `${holdings(held)} are in ${sandbox ? 'the sandbox of ' : ''}${vendor}`;
const except = ({ overridden }: Arrived): string =>
  overridden ? ', except for changes made by users on the target' : '';
const quota = (groups: number): string =>
  `daily quota of new groups is used up, with ${plural(groups, 'group')} still to create`;
const differences = (counts: Differences): string =>
  Object.entries(counts)
    .flatMap(([name, count]) => (count > 0 ? [`${count} ${name}`] : []))
    .join(', ');
const leftAlone = (strangers: number): string =>
  strangers > 0 ? `; kept ${plural(strangers, 'member')} who joined on their own` : '';

export const verdicts = {
  errors: ({ errors, dryRun }: { errors: number; dryRun: boolean }) =>
    `The source has ${plural(errors, 'error')}; nothing ${dryRun ? 'would be' : 'was'} written`,
  mendErrors:
    'Correct the source, repair the errors with --fix, or skip those records with --skip-invalid. A sync can hold them back with --keep-going.',
  ready: ({ calls, skips }: { calls: number; skips: boolean }) =>
    `Dry run: this would take ${plural(calls, 'request')}${skips ? ', without the invalid records' : ''}. Nothing was written`,
  nothingToWrite: (all: Arrived) => `Nothing to write: ${arrived(all)} already${except(all)}`,
  done: ({ removed, ...all }: Arrived & { removed: Removed }) =>
    `Done and verified: ${arrived(all)}${except(all)}${removals(removed) && `; removed ${removals(removed)}`}`,
  doneButHeld: ({ records }: { records: number }) =>
    `Done, except for ${plural(records, 'record')} still fully or partly held back; im-migrate status lists them`,
  quotaSpent: ({ postponed }: { postponed: number }) => `The ${quota(postponed)}`,
  tomorrow: 'Run the same command again tomorrow to continue.',
  notWhole: (why: { reasons: { kind: Shortfall; count: number }[]; restored?: Differences; postponed: number }) => {
    const reasons = why.reasons.map(({ kind, count }) => SHORTFALLS[kind](count));
    if (why.restored) reasons.push(`the target differs from the restored checkpoint (${differences(why.restored)})`);
    return `Finished with problems: ${reasons.join(', ')}${why.postponed > 0 ? `; and the ${quota(why.postponed)}` : ''}`;
  },
  settled: 'Later runs will not report this again. im-migrate status still lists it.',
  mendFindings: 'Fix the problems and run the same command again. With --report, rejected.csv lists the records.',
  braked: ({ reasons, onlyRemovals, dryRun }: { reasons: string[]; onlyRemovals: boolean; dryRun: boolean }) =>
    `The safety brake ${dryRun ? 'would stop' : 'stopped'} the run${onlyRemovals ? ' because of its removals' : ''}, and nothing ${dryRun ? 'would be' : 'was'} written: ${reasons.join('; ')}`,
  releaseBrake: ({ flags }: { flags: string }) =>
    `Check that the source is complete and was read correctly. If the changes are intended, allow them with ${flags}.`,
  allowHeld:
    'Correct the source, or repair it with --fix. To allow this many records to be held back, sync with --skip-invalid from now on.',
  butNoReport: ({ verdict, cause }: { verdict: string; cause: string }) =>
    `${verdict}. But the report could not be written: ${cause}`,
  butNotRecorded: ({ verdict, cause }: { verdict: string; cause: string }) =>
    `${verdict}. But the run could not be recorded: ${cause}`,
  verify: {
    matches: ({ groups, members, strangers, ...contacts }: Removed & { strangers: number }) =>
      `The target matches the checkpoint: ${andContacts([plural(groups, 'group'), plural(members, 'membership')], contacts)} read back${leftAlone(strangers)}`,
    differs: (counts: Differences) => `The target differs from the checkpoint: ${differences(counts)}`,
    repairOrAccept:
      'verify --repair restores what is missing or different, except messages, and keeps members who joined on their own. verify --accept accepts the differences.',
    runAgain: 'Run the import or sync again.',
    undone: ({ groups, kind }: { groups: number; kind: WorkKind }) =>
      `Planned work is unfinished for ${groups > 0 ? plural(groups, 'group') : `the ${kind}`}`,
    withheld: ({ removals }: { removals: number }) =>
      `The last sync postponed ${plural(removals, 'removal')}, so some users may still have access that they should not have`,
    mendAndSync: 'Correct the source, and sync again.',
    resume: ({ command }: { command: string }) => `Run the ${command} again to resume.`,
    wouldAccept: ({ count }: { count: number }) =>
      `Dry run: ${plural(count, 'difference')} would be accepted. Nothing was recorded`,
    accepted: ({ count }: { count: number }) => `Accepted ${plural(count, 'difference')}`,
    wouldRepair: ({ count, calls }: { count: number; calls: number }) =>
      `Dry run: ${plural(count, 'difference')} would be repaired in ${plural(calls, 'request')}. Nothing was written`,
    repaired: ({ count, strangers }: { count: number; strangers: number }) =>
      `Repaired and verified: ${plural(count, 'difference')}${leftAlone(strangers)}`,
  },
  rollback: {
    preview: ({ groups, members, ...contacts }: Removed) =>
      `Preview: this would dissolve ${plural(groups, 'group')} and end ${plural(members, 'membership')}${alsoRemoved(contacts, ', and remove')}. Nothing was written`,
    addYes: 'Add --yes to do it. It cannot be undone.',
    done: ({ groups, members, ...contacts }: Removed) =>
      `Rolled back and verified: ${plural(groups, 'group')} dissolved, ${plural(members, 'member')} removed from adopted groups${alsoRemoved(contacts, '; also removed')}`,
    addForce: 'Add --force to dissolve those groups too.',
  },
  export: {
    ready: (held: RecordCounts) => `Dry run: the source has ${holdings(held)}. Nothing was written`,
    done: (held: RecordCounts) => `Exported ${holdings(held)}`,
  },
};
