import type { CallOutcome } from '../../model/doctor.js';

type Listed = CallOutcome & { isListed: boolean };

/** The result of a call. A successful call has no code. */
export function answer(code: number | undefined): string {
  return code === undefined ? 'success' : `code ${code}`;
}

const listed = (isListed: boolean): string => `the other account is ${isListed ? '' : 'not '}on the list`;

export const contacts = {
  points: {
    mark: 'Whether `AddSource` is read back',
    reimport: 'Importing a friend again may overwrite the row',
    emptyFolders: "Whether `[]` clears a friend's folders",
    unknownInBatch: 'An unknown friend may fail its item or the call',
    overlong: 'An overlong remark may fail its item or the call',
    namedTwice: 'A friend named twice in one call',
    futureTime: 'An `AddTime` in the future',
    mutual: 'Whether one add makes both users friends',
    repeatedAdd: 'Adding a friend again',
    unknownFriend: 'Adding an unknown account as a friend',
    blockedFriend: 'A block may end a friendship',
    repeatedBlock: 'Blocking someone again',
    acrossBlock: 'Adding a friend when one blocks the other',
    repeatedUnblock: 'Unblocking someone who is not blocked',
    emptyRemark: 'Whether `""` clears a remark',
    editStranger: 'Updating someone who is not a friend',
    repeatedDelete: 'Deleting someone who is not a friend',
    oneself: 'Adding or blocking oneself',
    fullList: 'The error for a full list',
    emptyList: 'An empty list of friends or blocks may be left out',
    notices: 'What users see when friends and blocks change',
    overlap: 'Writes to one list may conflict (30008)',
    pages: 'The size of a page or a batch of friends or blocks',
    cutList: '`friend/get` may stop at 3,000 rows',
  },
  seen: {
    mark: ({ isMarked }: { isMarked: boolean }) => `the row ${isMarked ? 'shows' : 'does not show'} the mark`,
    mutual: ({ isMutual }: { isMutual: boolean }) => `it is on ${isMutual ? 'both lists' : 'only one list'}`,
    listed: ({ code, isListed }: Listed) => `it gave ${answer(code)}, and ${listed(isListed)}`,
    batch: ({ code, isItem, isListed }: Listed) =>
      `${isItem ? 'the item' : 'the call'} gave ${answer(code)}, and ${listed(isListed)}`,
    reimport: ({ code, isReplaced }: CallOutcome & { isReplaced: boolean }) =>
      `it gave ${answer(code)}, and the remark was ${isReplaced ? 'overwritten' : 'kept'}`,
    time: ({ code, isStored }: CallOutcome & { isStored: boolean }) =>
      `it gave ${answer(code)}, and the time was ${isStored ? '' : 'not '}stored`,
    afterBlock: ({ rows }: { rows: number }) => `the friendship ${['ended', 'ended on one side', 'stayed'][rows]}`,
    acrossBlock: ({ blocker, blocked, isKept }: { blocker?: number; blocked?: number; isKept: boolean }) =>
      `it gave ${answer(blocker)} for the blocker and ${answer(blocked)} for the blocked user, and the block ${isKept ? 'stayed' : 'was lifted'}`,
    oneself: ({ friend, block }: { friend?: number; block?: number }) =>
      `adding gave ${answer(friend)}, and blocking gave ${answer(block)}`,
    notStored: ({ code }: CallOutcome) => `setting it gave ${answer(code)}, and it did not read back`,
    notCleared: ({ code }: CallOutcome) => `clearing it gave ${answer(code)}, but the value stayed`,
    cleared: 'it was set, and then cleared',
  },
  untried: {
    noPair: ({ most }: { most: number }) =>
      `it needs two accounts with no friendship or block between them, and at most ${most} users on each list`,
    noFolder: 'the account has no friend folder, and a new one could not be deleted afterwards',
    oldRemark: 'a remark from an earlier friendship came back, and the probe does not change it',
    needsMany: 'it needs more than three accounts',
    needsClient: 'only a signed-in client can show this',
    needsRace: 'the probe cannot trigger such a conflict',
  },
  plan: {
    pair: '  create and remove friendships and blocks between the first two accounts that have neither, and remove any that a killed probe left',
    notified: '    those two are notified several times, as the friendship is added and removed',
  },
  restored: 'the friend lists and block lists are the same as before',
  left: ({ reason }: { reason: string }) => `${reason}. A friendship or a block may remain between the test accounts`,
  runAgain: 'Run doctor --probe again from this folder to remove them.',
  onlyIfMoved: 'This matters only if you migrate friends or blocks.',
};
