// Checking, writing and reading back chat history. A message is named by its id, and never quoted.

import type { MessageNames, SkipReason } from '../../model/history.js';
import type { Closure } from '../../model/known.js';
import { count, duration, plural, quote, show } from './format.js';

type One = { id: string };
type Caused = { cause: string };

const SKIPS: Record<Exclude<SkipReason, 'tooOld'>, string> = {
  invalid: 'with an error',
  closed: 'for groups that a live message or a notice has closed',
  late: 'older than their group, or than its newest message',
  failedEarlier: 'failed in an earlier run',
  recalled: 'recalled',
  deleted: 'deleted',
  notice: 'system notices',
  repeat: 'repeats of an id',
  empty: 'empty',
  toSelf: 'sent to oneself',
  deletedUser: 'from or to deleted users',
  noAccount: 'from or to users who have no account on the target',
  dissolvedGroup: 'in dissolved groups',
  unknownGroup: 'in groups that the source does not have',
  groupLeftOut: 'in groups that are left out',
  unknownRecipient: 'private, with no known recipient',
  wasPrivate: 'now in a group, and imported earlier as private',
  notChosen: 'outside --groups',
  unsupported: 'the target has no call that imports messages',
};

const CLOSURES: Record<Closure, string> = {
  message: 'holds a live message, or another that the source does not have',
  notice: 'holds a notice, such as that of a mute or a removal',
  dissolved: 'was dissolved on the target',
};

export const history = {
  notLive: ({ vendor }: { vendor: string }) => `Messages cannot be read from a live app of ${vendor} yet`,
  giveTables: 'Leave messages out of --with, or give all the data as files or a database.',
  unreadAs: {
    notAsked:
      'The source has messages, and they are not imported. Afterwards the groups may be closed to their history for good: a group refuses what is older than its creation time or its newest notice',
    notSynced: 'Earlier runs imported messages, and this sync does not read them',
    noneInSource: 'No messages were found in the source',
  },
  addWith: 'To import them, add --with messages now.',
  unfinished: ({ group }: { group: string }) =>
    `An earlier run has not finished the history of group ${quote(group)}. This run has no messages for it, and could close it to the rest`,
  finishFirst:
    'Run the import or sync again with --with messages and its messages. To give up the rest, run verify --accept.',
  unknownGroup: ({ id, chat }: One & { chat: string }) =>
    `The source has no group ${quote(chat)}, so message ${quote(id)} and the others in it stay out`,
  unknownRecipient: ({ id, chat }: One & { chat: string }) =>
    `Message ${quote(id)} stays out: the source does not show its sender as one of exactly two people in chat ${quote(chat)}`,
  noGroupMatches: ({ example }: { example: string }) =>
    `No message names a group of the source; one names ${quote(example)}`,
  checkGroupColumn: 'Give the groups as well, and map group_id to the column that holds the same ids as theirs.',
  repeatDiffers: ({ id, line }: One & { line: number }) =>
    `Message ${quote(id)} comes again with another sender or text; the one on line ${line} counts`,
  mapUniqueId: 'If these are two messages, map message_id to a column that tells them apart.',
  inFuture: ({ id, time }: One & { time: number }) =>
    `Message ${quote(id)} is dated ${show('created_at', time)}, in the future`,
  tooLong: ({ id, bytes, limit }: One & { bytes: number; limit: number }) =>
    `Message ${quote(id)} takes ${count(bytes)} bytes as it is sent, and the limit is ${count(limit)}`,
  cut: 'its text is cut to fit',
  shortenBody: 'Shorten it in the source: --fix text does not cut a ready body.',
  shortenLink: 'Give an address in place of the media itself.',
  badBody: ({ id, cause }: One & Caused) => `The body of message ${quote(id)} is not valid: ${cause}`,
  mendBody: 'Correct it. If the column holds plain text, map it to text instead.',
  tooOld: ({ messages, days }: { messages: number; days: number }) =>
    `Skipped as older than ${plural(days, 'day')}: ${plural(messages, 'message')}`,
  extend: ({ days }: { days: number }) =>
    `To keep them, extend your plan's retention in the vendor's console, and add --history-days ${days} or as many as it then keeps. Do it before the first import: a group takes nothing older than its newest message.`,
  datedByMessage: 'A new group is dated before its first message, as it would refuse anything older.',
  hidden: ({ group, undated, later }: { group: string; undated: number; later: number }) =>
    `In group ${quote(group)}, ${[
      undated > 0 && `${plural(undated, 'member')} with no join time will see none of the history`,
      later > 0 && `${plural(later, 'member')} who joined later will see only part of the history`,
    ]
      .filter(Boolean)
      .join(', and ')}`,
  closed: ({ group, closed, messages }: { group: string; closed: Closure; messages?: number }) =>
    `Group ${quote(group)} ${CLOSURES[closed]}, so it takes no more history${messages ? `; left out so far: ${plural(messages, 'message')}` : ''}`,
  late: ({ group, messages }: { group: string; messages: number }) =>
    `Group ${quote(group)} cannot take ${plural(messages, 'message')} from before its creation time or its newest message`,
  withdrawn: ({ id }: One) => `Message ${quote(id)} is now recalled or deleted in the source, and stays on the target`,
  wasPrivate: ({ id }: One) =>
    `Message ${quote(id)} was imported as private. The source now has it in a group, and it stays out of that group`,
  edited: ({ id }: One) =>
    `Message ${quote(id)} now has another time and content in the source, and stays on the target as it was`,
  failed: ({ id, reason }: One & { reason: string }) => `Message ${quote(id)}: ${reason}`,
  chatFailed: ({ group_id, user_id, other_id, reason }: MessageNames & { reason: string }) =>
    `The messages ${group_id === undefined ? `between "${user_id}" and "${other_id}"` : `of group "${group_id}"`}: ${reason}`,
  found: {
    missing: 'the target does not have it',
    different: 'the target has it with another sender, time or content',
    outOfReach: 'it cannot be hidden, as one of its two accounts was deleted',
    stillShown: 'it is still shown after it was hidden',
  },
  afterRefusal:
    'Correct the cause and run again. In a group that works only while no later message or notice is there. verify --accept gives the message up.',
  afterMismatch:
    'It is not sent again. Check that --history-days is no more than your plan keeps. Between two people, a block also causes this, and so does a rollback whose checkpoint was lost: then roll back and import again. verify --accept takes it as intended.',
  unread: ({ cause }: Caused) => `the history could not be read: ${cause}`,
  stuck: ({ cause }: Caused) => `its history could not be finished, so nothing else was written to it: ${cause}`,
  runAgainSoon: 'Run the same command again, before people write in the group.',
  remade: ({ group }: { group: string }) => `Group ${quote(group)} was made again, without the history that it had`,
  importAgain:
    'The next sync imports its history, unless a mute or another notice has closed it. In that case, roll it back with --groups and import it again.',
  unreadNotSet: ({ group, calls, cause }: Caused & { group: string; calls: number }) =>
    `The unread counts of group ${quote(group)} could not all be set; ${plural(calls, 'call')} failed: ${cause}`,
  afterBlock: 'One of the two blocks the other. It is sent again by the first sync after that block is lifted.',
  nothingHides: 'Nothing can hide it. The other person may still see it.',
  removedByPeople: 'Messages that people have recalled, or that one side has deleted, count as recorded.',
  staysInAdopted: 'The messages that were imported into adopted groups stay: no call takes them out unseen.',
  outsideGroups: 'One-to-one messages belong to no group, so --groups leaves them alone.',
  lost: {
    noImport: ({ vendor }: { vendor: string }) => `${vendor} has no call that imports messages`,
    groupIsLive: 'people have written in the group since, and their messages must stay unread',
    asText: 'media and other kinds of message become text, with their link if they have one',
    noAddress: 'the link is not a web address, and nobody can open it; --base-url completes a path',
    mediaRefused: 'the group refused the media of a ready body, so its link was sent as text',
  },
  summary: {
    title: 'Message history',
    cost: ({ requests, seconds }: { requests: number; seconds: number }) =>
      `History alone takes ${plural(requests, 'request')}, about ${duration(seconds)}`,
    skipped: ({ why, messages, days = 0 }: { why: SkipReason; messages: number; days?: number }) =>
      `${count(messages)} skipped: ${why === 'tooOld' ? `older than ${plural(days, 'day')}` : SKIPS[why]}`,
    moved: ({ messages, seconds }: { messages: number; seconds: number }) =>
      `${count(messages)} moved forward by up to ${duration(seconds)}, as a group takes one message for each second`,
    media: ({ links }: { links: number }) =>
      `${plural(links, 'media link')} may stop working with the old system; with --report, media.csv lists them`,
  },
};
