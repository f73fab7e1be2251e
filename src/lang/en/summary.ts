// What the terminal's summary and the report's page both say.

import type { ByKind, Change } from '../../model/result.js';
import { duration, plural, show } from './format.js';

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
  return new Intl.ListFormat('en-GB').format(parts.filter((part) => typeof part === 'string'));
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
      action === 'keep' && 'left the source, stays on the target',
    ].filter(Boolean);
    return notes.length > 0 ? `${name} (${notes.join('; ')})` : name;
  },
  pruneHint: ({ friends, blocks }: Partial<ByKind<unknown>>) =>
    `--prune removes members ${friends ? 'and friends ' : ''}who left the source; --prune-groups dissolves groups that did${blocks ? '; --prune-blocks lifts blocks that did' : ''}.`,
  unproven: 'Some of what is left may be done on the target, but was not read back. The next run looks first.',
  atSmallestBatch: ({ size, requests, seconds }: BatchCost) =>
    `If the app takes only ${size} members a call, as some of the vendor's pages say: ${plural(requests, 'request')}, about ${duration(seconds)}`,
  duration: ({ seconds }: { seconds: number }) => duration(seconds),
  /** A value that no named column gives has a code in brackets in its place, such as `(set)`. */
  column: ({ name }: { name: string }) => name,
  /** Adds the full stop that a verdict or a reason goes without. */
  sentence: ({ text }: { text: string }) => (/[.?!]$/.test(text) ? text : `${text}.`),
};
