// Checking, writing and reading back message history. These texts give a message's id, and never its content.

import type { MessageNames, SkipReason } from '../../model/history.js';
import type { Closure } from '../../model/known.js';
import { count, duration, plural, quote, show } from './format.js';

type One = { id: string };
type Caused = { cause: string };

const SKIPS: Record<Exclude<SkipReason, 'tooOld'>, string> = {
  invalid: 'with an error',
  closed: 'in groups that already have a live message or a notice',
  late: 'older than their group or its newest message',
  failedEarlier: 'failed in an earlier run',
  recalled: 'recalled',
  deleted: 'deleted',
  notice: 'system notices',
  repeat: 'duplicate ids',
  empty: 'empty',
  toSelf: 'sent to oneself',
  deletedUser: 'from or to deleted users',
  noAccount: 'from or to users who have no account on the target',
  dissolvedGroup: 'in dissolved groups',
  unknownGroup: 'in groups that the source does not have',
  groupLeftOut: 'in groups that are left out',
  unknownRecipient: 'private, with no known recipient',
  wasPrivate: 'now in a group, but imported earlier as private',
  notChosen: 'outside --groups',
  unsupported: 'the target has no API to import messages',
};

const CLOSURES: Record<Closure, string> = {
  message: 'has a live message, or another message that is not in the source',
  notice: 'has a notice, for example about a mute or a removal',
  dissolved: 'was dissolved on the target',
};

export const history = {
  notLive: ({ vendor }: { vendor: string }) => `Messages cannot be read from a live app of ${vendor} yet`,
  giveTables: 'Leave messages out of --with, or give all the data as files or a database.',
  unreadAs: {
    notAsked:
      'The source has messages, but this run does not import them. It may be impossible to import them later: a group refuses messages older than its creation time or its newest notice',
    notSynced: 'Earlier runs imported messages, but this sync does not read them',
    noneInSource: 'No messages were found in the source',
  },
  addWith: 'To import them, add --with messages now.',
  unfinished: ({ group }: { group: string }) =>
    `An earlier run has not finished the history of group ${quote(group)}. This run has no messages for the group, and its writes could make the rest impossible to import`,
  finishFirst:
    "Run the import or sync again with --with messages and the group's messages. To skip the rest permanently, run verify --accept.",
  unknownGroup: ({ id, chat }: One & { chat: string }) =>
    `The source has no group ${quote(chat)}, so message ${quote(id)} and the group's other messages are skipped`,
  unknownRecipient: ({ id, chat }: One & { chat: string }) =>
    `Message ${quote(id)} is skipped: the source does not show its sender as one of exactly two users in chat ${quote(chat)}`,
  noGroupMatches: ({ example }: { example: string }) =>
    `No message belongs to a group in the source; for example, one has the group id ${quote(example)}`,
  checkGroupColumn: 'Give the groups as well, and map group_id to the column that has the ids of those groups.',
  repeatDiffers: ({ id, line }: One & { line: number }) =>
    `Message ${quote(id)} appears again with a different sender or text; the one on line ${line} is used`,
  mapUniqueId: 'If these are two messages, map message_id to a column that tells them apart.',
  inFuture: ({ id, time }: One & { time: number }) =>
    `Message ${quote(id)} is dated ${show('created_at', time)}, in the future`,
  tooLong: ({ id, bytes, limit }: One & { bytes: number; limit: number }) =>
    `Message ${quote(id)} is ${count(bytes)} bytes when sent, but the limit is ${count(limit)}`,
  cut: 'its text is cut to fit',
  shortenBody: 'Shorten it in the source: --fix text does not cut a ready-made body.',
  shortenLink: 'Give an address instead of the media itself.',
  badBody: ({ id, cause }: One & Caused) => `The body of message ${quote(id)} is not valid: ${cause}`,
  mendBody: 'Correct it. If the column has plain text, map it to text instead.',
  tooOld: ({ messages, days }: { messages: number; days: number }) =>
    `Skipped as older than ${plural(days, 'day')}: ${plural(messages, 'message')}`,
  extend: ({ days }: { days: number }) =>
    `To keep them, extend your plan's retention in the vendor's console, and add --history-days ${days} (or the new retention in days). Do this before the first import: a group refuses messages older than its newest message.`,
  datedByMessage:
    "A new group's creation time is set before its first message, because a group refuses messages from before its creation.",
  hidden: ({ group, undated, later }: { group: string; undated: number; later: number }) =>
    `In group ${quote(group)}, ${[
      undated > 0 && `${plural(undated, 'member')} with no join time will see none of the history`,
      later > 0 && `${plural(later, 'member')} who joined later will see only part of the history`,
    ]
      .filter(Boolean)
      .join(', and ')}`,
  closed: ({ group, closed, messages }: { group: string; closed: Closure; messages?: number }) =>
    `Group ${quote(group)} ${CLOSURES[closed]}, so no more history can be imported into it${messages ? `; left out so far: ${plural(messages, 'message')}` : ''}`,
  late: ({ group, messages }: { group: string; messages: number }) =>
    `Group ${quote(group)} cannot accept ${plural(messages, 'message')} from before its creation time or its newest message`,
  withdrawn: ({ id }: One) => `Message ${quote(id)} is now recalled or deleted in the source, but stays on the target`,
  wasPrivate: ({ id }: One) =>
    `Message ${quote(id)} was imported as private. The source now has it in a group, but it is not imported into that group`,
  edited: ({ id }: One) =>
    `Message ${quote(id)} now has a different time and content in the source, but is not changed on the target`,
  failed: ({ id, reason }: One & { reason: string }) => `Message ${quote(id)}: ${reason}`,
  chatFailed: ({ group_id, user_id, other_id, reason }: MessageNames & { reason: string }) =>
    `The messages ${group_id === undefined ? `between "${user_id}" and "${other_id}"` : `of group "${group_id}"`}: ${reason}`,
  found: {
    missing: 'the target does not have it',
    different: 'the target has it with a different sender, time or content',
    outOfReach: 'it cannot be hidden, because one of its two accounts was deleted',
    stillShown: 'it is still shown after it was hidden',
  },
  afterRefusal:
    'Fix the cause and run again. In a group, this works only if there is no later message or notice. To skip the message permanently, run verify --accept.',
  afterMismatch:
    "It is not sent again. Check that --history-days is not longer than your plan's retention. In a one-to-one chat, the cause may also be a block, or a rollback whose checkpoint was lost; in that last case, roll back and import again. To accept the difference, run verify --accept.",
  unread: ({ cause }: Caused) => `the history could not be read: ${cause}`,
  stuck: ({ cause }: Caused) => `its history could not be finished, so nothing else was written to it: ${cause}`,
  runAgainSoon: 'Run the same command again, before users write in the group.',
  remade: ({ group }: { group: string }) => `Group ${quote(group)} was created again, without its earlier history`,
  importAgain:
    'The next sync imports its history, unless the group already has a notice, for example about a mute. In that case, roll it back with --groups and import it again.',
  unreadNotSet: ({ group, calls, cause }: Caused & { group: string; calls: number }) =>
    `The unread counts of group ${quote(group)} could not all be set; ${plural(calls, 'call')} failed: ${cause}`,
  afterBlock: 'One user blocks the other. The first sync after the block is lifted sends the message again.',
  nothingHides: 'There is no way to hide it. The other user may still see it.',
  removedByPeople: 'Messages that users have recalled, or that one side has deleted, do not count as differences.',
  staysInAdopted:
    "Messages imported into adopted groups are kept: the vendor's API cannot remove them without members noticing.",
  outsideGroups: 'One-to-one messages belong to no group, so a run with --groups skips them.',
  lost: {
    noImport: ({ vendor }: { vendor: string }) => `${vendor} has no API to import messages`,
    groupIsLive: 'users have written in the group since the import, and their messages must stay unread',
    asText: 'media and other kinds of message become text, with their link if they have one',
    noAddress: 'the link is not a web address, so nobody can open it; use --base-url to complete relative paths',
    mediaRefused: 'the group refused the media in a ready-made body, so its link was sent as text',
  },
  summary: {
    title: 'Message history',
    cost: ({ requests, seconds }: { requests: number; seconds: number }) =>
      `History alone takes ${plural(requests, 'request')}, about ${duration(seconds)}`,
    skipped: ({ why, messages, days = 0 }: { why: SkipReason; messages: number; days?: number }) =>
      `${count(messages)} skipped: ${why === 'tooOld' ? `older than ${plural(days, 'day')}` : SKIPS[why]}`,
    moved: ({ messages, seconds }: { messages: number; seconds: number }) =>
      `${count(messages)} moved forward by up to ${duration(seconds)}, because a group accepts only one message for each second`,
    media: ({ links }: { links: number }) =>
      `${plural(links, 'media link')} may stop working when the old system is shut down; with --report, media.csv lists them`,
  },
};
