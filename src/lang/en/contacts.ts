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
    `"${user}" is named in over ${count(most)} rows of friends and blocks`,
  leaveThemOut: "Leave that account's rows out, with --where or a query.",
  repeated: ({ record }: One) => `${opening(record)} is listed again`,
  gone: ({ record }: One) => `${opening(record)} is pending, refused or deleted`,
  ofDeleted: ({ record, user }: One & { user: string }) => `${opening(record)} is left out, as "${user}" is deleted`,
  goneIsFine: 'Nothing to do: such rows are not migrated.',
  self: ({ kind, user }: { kind: ContactKind; user: string }) =>
    kind === 'friend' ? `"${user}" is listed as their own friend` : `"${user}" is listed as blocking themselves`,
  lacksId: 'The row does not name two people',
  unsettled: ({ friends, unsettled, user, other }: Two & { friends: number; unsettled: number }) =>
    `Of ${plural(friends, 'row')} of friends, ${count(friends - unsettled)} have their mirror and ${count(unsettled)} ${unsettled === 1 ? 'has' : 'have'} none. For example, "${user}" lists "${other}", and "${other}" does not list "${user}"`,
  noMirror: ({ user, other }: Two) => `"${user}" lists "${other}" as a friend, and "${other}" does not list "${user}"`,
  oneWay: ({ user, other, vendor }: Two & { vendor: string }) =>
    `"${user}" lists "${other}" as a friend, and "${other}" does not list "${user}". ${vendor} has only mutual friends, so the row is skipped`,
  endedByOther: ({ user, other }: Two) =>
    `"${user}" lists "${other}" as a friend, but the row of "${other}" is deleted, so "${other}" does not get "${user}" as a friend`,
  deleteEndedRow: 'If the two became friends again, take the deleted row out of the source.',
  blockWins: ({ user, other }: Two) =>
    `"${other}" is not made a friend of "${user}": the source has a block between them`,
  blockedOnTarget: ({ user, other }: Two) =>
    `"${other}" is not made a friend of "${user}": there is a block between them on the target`,
  blocksFriend: ({ user, other }: Two) =>
    `"${user}" blocks "${other}" in the source, although they are friends on the target. The block is written, and may end the friendship`,
  lostToBlock: 'one of the two blocks the other',
  lostAsOneWay: ({ vendor }: { vendor: string }) => `${vendor} has no one-way friends`,
  blockStays: ({ user, other }: Two) =>
    `"${other}" is not made a friend of "${user}": this tool wrote a block between them, and has not lifted it`,
  liftFirst: 'Sync with --with friends,blocks --prune-blocks to lift the blocks that have left the source.',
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
  }) => `"${user}" has ${plural(size, kind)}, and ${vendor} allows ${count(most)}`,
  addedInFuture: ({ record, added }: One & { added: number }) =>
    `${opening(record)} was added at ${show('added_at', added)}, which is in the future`,
  datedByImport: 'it gets the time of the import',
  tooManyFolders: ({ most }: { most: number }) => `a user may have ${count(most)} folders of friends`,
  noRoomForFolder: 'the user has no room for another folder of friends',
  folderNotSet: ({ record }: One) => `${opening(record)} is not put in their folder: the user has no room for another`,
  deleteFolders: "Folders that were emptied still count. Delete them in the user's client, or with the vendor.",
  blocksUnread: 'the block list of one of the two could not be read',
  existedAlready: 'the friendship was on the target already, and is left as it is',
  notHeld: ({ list, vendor }: { list: ContactList; vendor: string }) =>
    `${vendor} has no ${list === 'friends' ? 'friends' : 'block lists'}`,
  noneInSource: ({ list, known }: { list: ContactList; known: boolean }) =>
    `--with ${list} is given, but no input holds ${list}${known ? ', so those on the target stay as they are' : ''}`,
  notSynced: ({ list }: { list: ContactList }) => `Earlier runs moved ${list}, and this sync leaves them as they are`,
  addWith: ({ list }: { list: ContactList }) => `To keep them in step, add ${list} to --with.`,
  onlyAmongChosen: 'With --groups, friends and blocks are moved only between people who are both in those groups.',
  outsideGroups: 'With --groups, friends and blocks are left alone.',
  blocksStay: ({ blocks }: { blocks: number }) =>
    `${plural(blocks, 'block')} that this tool wrote ${blocks === 1 ? 'stays' : 'stay'}. Add --prune-blocks to lift ${blocks === 1 ? 'it' : 'them'}.`,
  withheld: ({ record }: One) => `${opening(record)} is no longer listed, and stays: the source may be incomplete`,
  notOurs: ({ record }: One) => `${opening(record)} left the source, and stays: this tool did not write it`,
  noAccount: ({ record }: One) =>
    `${opening(record)} is not written: one of the two accounts was deleted on the target`,
  accountNotMade: ({ cause }: { cause: string }) => `one of the two accounts could not be made: ${cause}`,
  undoneEachTime: 'no write to it took effect',
  blockPrevents:
    'A block stands between the two, so the friendship is not restored. verify --accept takes that as intended.',
  addedAgain: ({ record }: One) => `${opening(record)} is written again: an earlier call for it has no recorded reply`,
  undoAgain: 'If the user undid it in the meantime, they have to undo it again.',
  listUnread: ({ user, reason }: { user: string; reason: string }) =>
    `The friends and blocks of "${user}" could not be read: ${reason}`,
  foundThroughPeople: ({ title }: { title: string }) =>
    `${title} cannot list its accounts. Friends and blocks are read for the members of its groups, the accounts in --users, and everyone on their lists.`,
  keepsChanging: 'the list changed each time that it was read',
  miscounted: ({ stated, listed }: { stated: number; listed: number }) =>
    `the list should have ${count(stated)} friends, and has ${count(listed)}`,
};
