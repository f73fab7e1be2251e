// The checkpoint stores several of these as a record's reason, so their codes and values must not change.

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
  differsThoughAccepted: ({ found }: { found: string }) => `${found}, although the write was accepted`,
  calls: {
    allFail: ({ cause }: { cause: string }) => `Every call fails with the same error (${cause})`,
    allOfNameFail: ({ call, cause }: { call: string; cause: string }) =>
      `Every ${call} call fails with the same error (${cause})`,
    checkApp: "Check the app's status with the vendor.",
    stillThrottled: ({ cause }: { cause: string }) => `${cause}, and waiting has not helped`,
    lowerRate: 'Lower --rate.',
    notAnswering: ({ vendor, cause }: { vendor: string; cause: string }) => `${vendor} is not answering (${cause})`,
    failedRepeatedly: ({ cause, times }: { cause: string; times: number }) => `${cause}, ${times} times in a row`,
    quotaSpent: ({ vendor }: { vendor: string }) => `${vendor} accepts no more new groups today`,
  },
  account: {
    missing: 'the account was not found after it was written',
    notMade: ({ cause }: { cause: string }) => `the account could not be created (${cause})`,
  },
  group: {
    gone: 'it is no longer on the target',
    unread: ({ cause }: { cause: string }) => `it could not be read (${cause})`,
    hasStrangers: ({ group, strangers, example }: { group: string; strangers: number; example: string }) =>
      `Group "${group}" has ${plural(strangers, 'member')} that im-migrate did not add, such as "${example}"`,
    stillThere: 'it still exists, although the call to dissolve it was accepted',
    notDissolved: ({ cause }: { cause: string }) => `it could not be dissolved (${cause})`,
  },
  member: {
    missing: 'not in the group, although the write was accepted',
    already: ({ record, found }: { record: NamedRecord; found: string }) =>
      `${nameOf(record)} was already a member: ${found}`,
    notRemoved: ({ cause }: { cause: string }) => `could not be removed (${cause})`,
    addedAgain: ({ user, group }: { user: string; group: string }) =>
      `"${user}" is added to "${group}" again: an earlier run sent the same call, and its result is unknown`,
    ownsGroup: 'they own the group',
    callAccepted: 'the call was accepted',
    sameButForCase: ({ spelling }: { spelling: string }) =>
      `the target may treat them as the same user as "${spelling}"; restore the id's case in the source`,
  },
  create: {
    idTaken: ({ id }: { id?: string }) => `the id "${id}" is taken on the target`,
    ownerNotMade: ({ cause }: { cause: string }) => `its owner's account could not be created (${cause})`,
    peopleUnread: ({ cause }: { cause: string }) => `the groups of its members could not be read (${cause})`,
    copyExists: ({ id, name, owner }: ExistingGroup) =>
      `group ${id}, named "${name}" and owned by "${owner}", has mostly the same members`,
    copyExistsRemedy:
      'If it is the same group, run again with --adopt, and add --reclaim if im-migrate created it. If not, use --create-anyway to create a new one.',
    namesakeExists: ({ id, name, owner }: ExistingGroup) =>
      `The target already has group ${id}, named "${name}" and owned by "${owner}"`,
    ambiguous: ({ group, owner, ids }: { group: string; owner?: string; ids: string[] }) =>
      `The call to create group "${group}" got no reply, and "${owner}" now has several new groups with that name: ${ids.join(', ')}`,
    ambiguousRemedy:
      'Dissolve the extra groups and run again, or run again with --adopt --reclaim to adopt the one whose members match best.',
    doubled: (at: { group: string; id?: string; owner?: string; second: string; name?: string }) =>
      `Group "${at.group}" was created as ${at.id}, but "${at.owner}" also has group ${at.second}, named "${at.name}"`,
    cannotTellIfExists: ({ group, cause }: { group: string; cause: string }) =>
      `Cannot tell whether group "${group}" exists: ${cause}`,
    cannotTellIfDoubled: ({ group, cause }: { group: string; cause: string }) =>
      `Cannot tell whether group "${group}" was created twice: ${cause}`,
    verifyLooksAgain: 'Run verify to check again.',
  },
  adopt: {
    ownerKept: ({ group, target, source }: { group: string; target?: string; source?: string }) =>
      `Group "${group}" is owned by "${target}" on the target, not by "${source}". The owner is not changed`,
    noneOfIds: ({ groups }: { groups: number }) =>
      `The target has none of the ${plural(groups, 'group')} listed in --ids`,
    noneOfIdsRemedy: 'Check that the file is from this app. If the groups were rolled back, leave out --ids.',
    cannotLook: ({ cause }: { cause: string }) => `Cannot look for groups to adopt: ${cause}`,
  },
  verify: {
    found: ({ record, reason }: { record: NamedRecord; reason: string }) => `${nameOf(record)}: ${reason}`,
    accepted: ({ found }: { found: string }) => `${found}; accepted`,
    missing: 'not on the target',
    notMade: 'it has not been created yet',
    extra: ({ user, group }: { user: string; group: string }) => `"${user}" is in "${group}"`,
    stillToRemove: 'no longer in the source, but not yet removed',
    formerOwnerToRemove: 'no longer the owner, but not yet removed',
    unfinished: 'This write was never finished. Run the import or sync again.',
    noOwner:
      "The group's owner is no longer in the source, and the target requires an owner. Name an owner in the source and sync first.",
    syncFirst:
      'A sync has not finished this group, and some members may have left the source. Run the sync again first.',
  },
};
