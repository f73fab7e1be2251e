// Checking, planning and writing friends and blocks.

import type { ContactList } from '../../model/contacts.js';
import type { ContactKind } from '../../model/records.js';
import { count, plural, show } from './format.js';
import { type NamedRecord, nameOf } from './record-names.js';

type Two = { user: string; other: string };
type One = { record: NamedRecord };

const opening = (record: NamedRecord): string => nameOf(record).replace(/^./, (letter) => letter.toUpperCase());

export const contacts = {
  tooManyRows: ({ user, most }: { user: string; most: number }) =>
    `"${user}" appears in more than ${count(most)} friend and block rows`,
  leaveThemOut: "Leave that account's rows out, with --where or a query.",
  repeated: ({ record }: One) => `${opening(record)} is listed again`,
  gone: ({ record }: One) => `${opening(record)} is pending, refused or deleted`,
  ofDeleted: ({ record, user }: One & { user: string }) =>
    `${opening(record)} is left out, because "${user}" is deleted`,
  goneIsFine: 'Nothing to do: such rows are not migrated.',
  self: ({ kind, user }: { kind: ContactKind; user: string }) =>
    kind === 'friend' ? `"${user}" is listed as their own friend` : `"${user}" is listed as blocking themselves`,
  lacksId: 'The row does not name two users',
  unsettled: ({ friends, unsettled, user, other }: Two & { friends: number; unsettled: number }) =>
    `Of ${plural(friends, 'friend row')}, ${count(friends - unsettled)} ${friends - unsettled === 1 ? 'has' : 'have'} a reverse row and ${count(unsettled)} ${unsettled === 1 ? 'has' : 'have'} none. For example, "${user}" lists "${other}", but "${other}" does not list "${user}"`,
  noMirror: ({ user, other }: Two) => `"${user}" lists "${other}" as a friend, but "${other}" does not list "${user}"`,
  oneWay: ({ user, other, vendor }: Two & { vendor: string }) =>
    `"${user}" lists "${other}" as a friend, but "${other}" does not list "${user}". ${vendor} has only mutual friends, so the row is skipped`,
  endedByOther: ({ user, other }: Two) =>
    `"${user}" lists "${other}" as a friend, but the row of "${other}" is deleted, so "${other}" does not get "${user}" as a friend`,
  deleteEndedRow: 'If the two became friends again, remove the deleted row from the source.',
  blockWins: ({ user, other }: Two) =>
    `"${other}" is not made a friend of "${user}": one blocks the other in the source`,
  blockedOnTarget: ({ user, other }: Two) =>
    `"${other}" is not made a friend of "${user}": one blocks the other on the target`,
  blocksFriend: ({ user, other }: Two) =>
    `"${user}" blocks "${other}" in the source, although they are friends on the target. The block is written, and may end the friendship`,
  lostToBlock: 'one of the two blocks the other',
  lostAsOneWay: ({ vendor }: { vendor: string }) => `${vendor} has no one-way friends`,
  blockStays: ({ user, other }: Two) =>
    `"${other}" is not made a friend of "${user}": im-migrate wrote a block between them, and has not lifted it`,
  liftFirst: 'Sync with --with friends,blocks --prune-blocks to lift the blocks that are no longer in the source.',
  leftOutWith: ({ cause }: { cause: string }) => `It depends on a record that has an error: ${cause}`,
  tooLong: ({
    kind,
    user,
    size,
    vendor,
    most,
  }: {
    kind: ContactKind;
    user: string;
    size: number;
    vendor: string;
    most: number;
  }) => `"${user}" has ${plural(size, kind)}, but ${vendor} allows only ${count(most)}`,
  addedInFuture: ({ record, added }: One & { added: number }) =>
    `${opening(record)} was added at ${show('added_at', added)}, which is in the future`,
  datedByImport: 'the time of the import is used instead',
  tooManyFolders: ({ most }: { most: number }) => `a user can have at most ${count(most)} friend folders`,
  noRoomForFolder: 'the user has reached the limit of friend folders',
  folderNotSet: ({ record }: One) =>
    `${opening(record)} is not put in their folder: the user has reached the limit of folders`,
  deleteFolders: "Empty folders count towards the limit. Delete them in the user's client, or with the vendor.",
  blocksUnread: 'the block list of one of the two users could not be read',
  existedAlready: 'the friendship was already on the target, and is not changed',
  notHeld: ({ list, vendor }: { list: ContactList; vendor: string }) =>
    `${vendor} does not support ${list === 'friends' ? 'friends' : 'block lists'}`,
  noneInSource: ({ list, known }: { list: ContactList; known: boolean }) =>
    `--with ${list} is given, but no input has ${list}${known ? ', so those on the target stay as they are' : ''}`,
  notSynced: ({ list }: { list: ContactList }) => `Earlier runs migrated ${list}, but this sync does not update them`,
  addWith: ({ list }: { list: ContactList }) => `To keep them in sync, add ${list} to --with.`,
  onlyAmongChosen: 'With --groups, friends and blocks are migrated only between users who are both in those groups.',
  outsideGroups: 'With --groups, friends and blocks are not changed.',
  blocksStay: ({ blocks }: { blocks: number }) =>
    `${plural(blocks, 'block')} created by im-migrate ${blocks === 1 ? 'is' : 'are'} kept. Add --prune-blocks to lift ${blocks === 1 ? 'it' : 'them'}.`,
  withheld: ({ record }: One) =>
    `${opening(record)} is no longer listed, but is not removed: the source may be incomplete`,
  notOurs: ({ record }: One) =>
    `${opening(record)} is no longer in the source, but is not removed: im-migrate did not create it`,
  noAccount: ({ record }: One) =>
    `${opening(record)} is not written: one of the two accounts was deleted on the target`,
  accountNotMade: ({ cause }: { cause: string }) => `one of the two accounts could not be created: ${cause}`,
  undoneEachTime: 'none of the writes took effect',
  blockPrevents: 'One user blocks the other, so the friendship is not restored. Run verify --accept to accept this.',
  addedAgain: ({ record }: One) => `${opening(record)} is written again: the result of an earlier call is unknown`,
  undoAgain: 'If the user undid it in the meantime, they have to undo it again.',
  listUnread: ({ user, reason }: { user: string; reason: string }) =>
    `The friends and blocks of "${user}" could not be read: ${reason}`,
  foundThroughPeople: ({ title }: { title: string }) =>
    `${title} cannot list its accounts. Friends and blocks are read for the members of its groups, the accounts in --users, and everyone on their lists.`,
  keepsChanging: 'the list changed every time it was read',
  miscounted: ({ stated, listed }: { stated: number; listed: number }) =>
    `the list should have ${count(stated)} friends, but has ${count(listed)}`,
};
