// The checkpoint stores several of these as a record's reason, so their codes and values must last.

import { plural } from './format.js';
import { type NamedRecord, nameOf } from './record-names.js';

export interface ExistingGroup {
  id: string;
  name?: string;
  owner?: string;
}

export const run = {
  failed: ({ record, reason }: { record: NamedRecord; reason: string }) =>
    `${nameOf(record).replace(/^./, (first) => first.toUpperCase())}: ${reason}`,
  differsBecause: ({ found, cause }: { found: string; cause: string }) => `${found} (${cause})`,
  differsThoughAccepted: ({ found }: { found: string }) => `${found}, though the write was accepted`,
  calls: {
    allFail: ({ cause }: { cause: string }) => `Every call fails alike (${cause})`,
    allOfNameFail: ({ call, cause }: { call: string; cause: string }) => `Every ${call} call fails alike (${cause})`,
    checkApp: 'Check the app with the vendor.',
    stillThrottled: ({ cause }: { cause: string }) => `${cause}, and waiting has not helped`,
    lowerRate: 'Lower --rate.',
    notAnswering: ({ vendor, cause }: { vendor: string; cause: string }) => `${vendor} is not answering (${cause})`,
    failedRepeatedly: ({ cause, times }: { cause: string; times: number }) => `${cause}, ${times} times over`,
    quotaSpent: ({ vendor }: { vendor: string }) => `${vendor} takes no more new groups today`,
  },
  account: {
    missing: 'the account is not there after it was written',
    notMade: ({ cause }: { cause: string }) => `the account could not be made (${cause})`,
  },
  group: {
    gone: 'it is no longer on the target',
    unread: ({ cause }: { cause: string }) => `it could not be read (${cause})`,
    hasStrangers: ({ group, strangers, example }: { group: string; strangers: number; example: string }) =>
      `Group "${group}" has ${plural(strangers, 'member')} whom this tool did not add, such as "${example}"`,
    stillThere: 'it is still there, though the call to dissolve it was accepted',
    notDissolved: ({ cause }: { cause: string }) => `it could not be dissolved (${cause})`,
  },
  member: {
    missing: 'not in the group, though the write was accepted',
    already: ({ record, found }: { record: NamedRecord; found: string }) =>
      `${nameOf(record)} was a member already: ${found}`,
    notRemoved: ({ cause }: { cause: string }) => `could not be removed (${cause})`,
    addedAgain: ({ user, group }: { user: string; group: string }) =>
      `"${user}" is added to "${group}" again: an earlier run sent that call, and did not learn whether it worked`,
    ownsGroup: 'they own the group',
    callAccepted: 'the call was accepted',
    sameButForCase: ({ spelling }: { spelling: string }) =>
      `the target may take them for "${spelling}"; restore the id's case in the source`,
  },
  create: {
    idTaken: ({ id }: { id?: string }) => `the id "${id}" is taken on the target`,
    ownerNotMade: ({ cause }: { cause: string }) => `its owner's account could not be made (${cause})`,
    peopleUnread: ({ cause }: { cause: string }) => `its people's groups could not be read (${cause})`,
    copyExists: ({ id, name, owner }: ExistingGroup) =>
      `group ${id}, named "${name}" and owned by "${owner}", has much the same people`,
    copyExistsRemedy:
      'If it is this group, run again with --adopt, and add --reclaim if this tool made it. If not, --create-anyway makes a new one.',
    namesakeExists: ({ id, name, owner }: ExistingGroup) =>
      `The target already has group ${id}, named "${name}" and owned by "${owner}"`,
    ambiguous: ({ group, owner, ids }: { group: string; owner?: string; ids: string[] }) =>
      `The reply to making group "${group}" was lost, and "${owner}" now has several new groups of its name: ${ids.join(', ')}`,
    ambiguousRemedy:
      'Dissolve those that are not wanted and run again, or run again with --adopt --reclaim to take the one whose members fit best.',
    doubled: (at: { group: string; id?: string; owner?: string; second: string; name?: string }) =>
      `Group "${at.group}" is ${at.id}, but "${at.owner}" also has ${at.second}, named "${at.name}"`,
    cannotTellIfExists: ({ group, cause }: { group: string; cause: string }) =>
      `Cannot tell whether group "${group}" exists: ${cause}`,
    cannotTellIfDoubled: ({ group, cause }: { group: string; cause: string }) =>
      `Cannot tell whether group "${group}" was made twice: ${cause}`,
    verifyLooksAgain: 'Run verify, which looks again.',
  },
  adopt: {
    ownerKept: ({ group, target, source }: { group: string; target?: string; source?: string }) =>
      `Group "${group}" is owned by "${target}" on the target, not by "${source}", and stays so`,
    noneOfIds: ({ groups }: { groups: number }) =>
      `The target has none of the ${plural(groups, 'group')} that --ids names`,
    noneOfIdsRemedy: 'Check that the file is from this app. If they were rolled back, leave out --ids.',
    cannotLook: ({ cause }: { cause: string }) => `Cannot look for groups to adopt: ${cause}`,
  },
  verify: {
    found: ({ record, reason }: { record: NamedRecord; reason: string }) => `${nameOf(record)}: ${reason}`,
    accepted: ({ found }: { found: string }) => `${found}; accepted`,
    missing: 'not on the target',
    notMade: 'it has not been made yet',
    extra: ({ user, group }: { user: string; group: string }) => `"${user}" is in "${group}"`,
    stillToRemove: 'left the source, and is still to be removed',
    formerOwnerToRemove: 'no longer owns the group, and is still to be removed',
    unfinished: 'This write was never finished. Run the import or sync again.',
    noOwner: 'Its owner has left the source, and the target needs one. Name an owner in the source and sync first.',
    syncFirst: 'A sync has not finished this group, and may have seen people leave. Run the sync again first.',
  },
};
