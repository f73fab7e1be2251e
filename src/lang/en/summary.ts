// Texts that the terminal's summary and the HTML report share.

import type { ByKind, Change } from '../../model/result.js';
import { andList, duration, plural, show } from './format.js';

export interface BatchCost {
  size: number;
  requests: number;
  seconds: number;
}

/** Such as "2 groups and 5 members", without the kinds that have none. */
export function listed({ users, groups, members, friends, blocks, messages }: Partial<ByKind<number>>): string {
  const parts = [
    users && plural(users, 'user'),
    groups && plural(groups, 'group'),
    members && plural(members, 'member'),
    friends && plural(friends, 'friend'),
    blocks && plural(blocks, 'block'),
    messages && plural(messages, 'message'),
  ];
  return andList(parts.filter((part) => typeof part === 'string'));
}

export const summary = {
  kinds: {
    users: 'users',
    groups: 'groups',
    members: 'members',
    friends: 'friends',
    blocks: 'blocks',
    messages: 'messages',
  },
  outcomes: {
    written: 'written',
    undone: 'undone',
    repaired: 'repaired',
    exported: 'exported',
    already: 'already there',
    nothingToUndo: 'nothing to undo',
    asRecorded: 'as recorded',
    invalid: 'invalid',
    skipped: 'skipped',
    wrong: 'wrong',
    failed: 'failed',
    toUndo: 'to undo',
    toWrite: 'to write',
    left: 'left',
  },
  changes: { added: 'add', changed: 'change', removed: 'remove', kept: 'gone but kept' },
  change: ({ action, kind, group_id, user_id, other_id, field, from, to, members }: Change) => {
    const name = {
      user: `user ${user_id}`,
      group: `group ${group_id}`,
      member: `${user_id} in ${group_id}`,
      friend: `friend ${other_id} of ${user_id}`,
      block: `block of ${other_id} by ${user_id}`,
    }[kind];
    if (field) return `${name}: ${field} ${show(field, from)} -> ${show(field, to)}`;
    const notes = [
      members !== undefined && plural(members, 'member'),
      to && to !== 'member' && String(to),
      action === 'keep' && 'no longer in the source, kept on the target',
    ].filter(Boolean);
    return notes.length > 0 ? `${name} (${notes.join('; ')})` : name;
  },
  pruneHint: ({ friends, blocks }: Partial<ByKind<unknown>>) =>
    `For records that are no longer in the source: --prune removes members${friends ? ' and friends' : ''}; --prune-groups dissolves groups${blocks ? '; --prune-blocks lifts blocks' : ''}.`,
  unproven:
    'Some records counted as "left" may already be on the target, but were not read back. The next run checks them first.',
  atSmallestBatch: ({ size, requests, seconds }: BatchCost) =>
    `If the app accepts only ${size} members per call, as some of the vendor's pages say: ${plural(requests, 'request')}, about ${duration(seconds)}`,
  duration: ({ seconds }: { seconds: number }) => duration(seconds),
  /** If a value does not come from a named column, the name is a code in brackets, such as `(set)`. */
  column: ({ name }: { name: string }) => name,
  /** Adds a full stop, which verdicts and reasons do not have. */
  sentence: ({ text }: { text: string }) => (/[.?!]$/.test(text) ? text : `${text}.`),
};
