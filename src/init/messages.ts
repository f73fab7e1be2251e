// What `init` adds for messages: their inputs, and the meaning of each of their codes.

import type { JudgedColumn } from '../read/audit/judge-columns.js';
import type { UnreadData } from '../read/audit/unread-data.js';
import type { InputSpec } from '../read/options.js';
import { foldWord } from '../read/values/words.js';
import { withTables } from './contacts.js';

/** Extends a config that reads no messages to the message tables that it skips, and to their participant tables. */
export function withMessages(inputs: readonly InputSpec[], all: readonly UnreadData[]): InputSpec[] {
  const held = all.filter(({ list, isHint }) => (list === 'messages' || list === 'participants') && !isHint);
  return held.some(({ isRead }) => isRead) ? [...inputs] : withTables(inputs, held);
}

/** Lists every code that has been seen, so that a later run asks about a new one and never guesses. */
export function messageCodesOf({ watched, counted }: JudgedColumn): Record<string, string> | undefined {
  const { codes = [], gone = [], direct = [], hint } = watched;
  const seen = counted.values.flatMap(({ value, state }) =>
    hint.message?.marks || state === 'silent' || state === 'unclear' ? [] : [[foldWord(value), state]],
  );
  const all = [
    ...codes,
    ...seen,
    ...[...direct].map((code) => [code, 'private']),
    ...[...gone].map((code) => [code, 'deleted']),
  ];
  return all.length > 0 ? Object.fromEntries(all) : undefined;
}
