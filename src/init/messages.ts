// What `init` adds for messages: their inputs, and the meaning of each of their codes.

import type { JudgedColumn } from '../read/audit/judge-columns.js';
import type { UnreadData } from '../read/audit/passed-over.js';
import type { InputSpec } from '../read/options.js';
import { foldWord } from '../read/values/words.js';
import { withTables } from './contacts.js';

/** Opens a config that reads no messages to those that it passes over, and to the people of their conversations. */
export function withMessages(inputs: readonly InputSpec[], all: readonly UnreadData[]): InputSpec[] {
  const held = all.filter(({ list, isHint }) => (list === 'messages' || list === 'participants') && !isHint);
  return held.some(({ isRead }) => isRead) ? [...inputs] : withTables(inputs, held);
}

/** Every code that has been seen is listed, so that a new one is asked about and never guessed. */
export function messageCodesOf({ watched, counted }: JudgedColumn): Record<string, string> | undefined {
  const { codes = [], gone = [], direct = [], sense } = watched;
  const seen = counted.values.flatMap(({ value, standing }) =>
    sense.message?.marks || standing === 'silent' || standing === 'unclear' ? [] : [[foldWord(value), standing]],
  );
  const all = [
    ...codes,
    ...seen,
    ...[...direct].map((code) => [code, 'private']),
    ...[...gone].map((code) => [code, 'deleted']),
  ];
  return all.length > 0 ? Object.fromEntries(all) : undefined;
}
