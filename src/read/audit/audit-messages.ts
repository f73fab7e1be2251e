// The verdict on a column of codes in a table of messages.

import type { Counted } from '../tally/value-counter.js';
import { MESSAGE_CHOICES, type MessageSense } from '../values/message-states.js';
import { foldWord } from '../values/words.js';
import { Evidence } from './column-counts.js';
import type { Verdict } from './column-verdict.js';

/** `mayGoOn`: a code that is not understood is an error of its own messages only. */
export function judgeMessageColumn(counted: Counted, { tells, likely = {} }: MessageSense, mayGoOn: boolean): Verdict {
  const evidence = new Evidence(counted);
  const { open } = evidence;
  if (open.length === 0 || mayGoOn) return 'read';
  const guesses = open.flatMap((code) => (likely[foldWord(code)] ? [[code, likely[foldWord(code)]]] : []));
  return {
    about: 'messageCodes',
    // To ignore the route, or the recipient, would send private messages to a group.
    ...evidence.about(tells !== 'route' && tells !== 'both'),
    tells,
    choices: [...MESSAGE_CHOICES[tells]],
    likely: Object.fromEntries(guesses),
  };
}
