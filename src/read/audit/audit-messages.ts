// Decides how to treat a code column of messages, and finds other tables that may recall or delete messages.

import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { rankAs } from '../infer/names/message-names.js';
import type { JudgedTable } from '../infer/tables/judge-table.js';
import { isIgnored } from '../infer/tables/table-names.js';
import { parseComment } from '../profile/comments.js';
import type { Counted } from '../tally/value-counter.js';
import { isMark, MESSAGE_CHOICES, type MessageHint, messageWordOf } from '../values/message-states.js';
import { foldWord } from '../values/words.js';
import { ColumnCounts } from './column-counts.js';
import type { ColumnDecision } from './column-decision.js';
import type { SourceListing } from './unread-tables.js';

/** Whether a table has rows that name a message, and says that they are recalled or deleted. */
export function marksMessages({ profile: { name, columns }, messages }: JudgedTable): boolean {
  const withdraws = (word: string): boolean => /^(?:recalled|deleted)$/.test(messageWordOf(word) ?? '');
  const states = columns.flatMap(({ name, comment, choices = [] }) => [
    // Any table may have a flag that deletes its own rows.
    ...(/recall|revok|撤回/i.test(name) ? [name] : []),
    ...[...parseComment(comment).labels.values()].filter((label) => messageWordOf(label) === 'recalled'),
    ...choices,
  ]);
  return (
    messages !== 'messages' &&
    columns.some((column) => rankAs('id', column.name) === 0) &&
    [name, ...states].some(withdraws)
  );
}

export function warnOfMarks({ found, inputs }: SourceListing): Finding[] {
  const reads = inputs.some(({ choice }) => choice.tables.some(({ messages }) => messages));
  return found
    .filter((table) => reads && marksMessages(table) && !inputs.some(({ settings }) => isIgnored(table, settings)))
    .map(({ name: table, file }) => ({
      code: 'unread-content',
      severity: 'warning',
      file,
      message: say('messageTables.marksElsewhere', { table }),
      remedy: say('messageTables.joinMarks', { table }),
    }));
}

/** Whether the column is set on few rows or unset on few rows, like a flag that withdraws a message. */
function isRareFlag({ values }: Counted): boolean {
  const [most, rest] = values;
  return most !== undefined && rest !== undefined && rest.count * 2 <= most.count;
}

/** `mayGoOn`: an unknown code is only an error for the messages that have it. */
export function judgeMessageColumn(
  counted: Counted,
  { tells, likely = {} }: MessageHint,
  skipsUnknownCodes: boolean,
): ColumnDecision {
  if (tells === 'unknown') return isRareFlag(counted) ? 'doubted' : 'ignored';
  const counts = new ColumnCounts(counted);
  const { open } = counts;
  if (isMark({ tells }) && !counted.isExplained && open.length === 0) return 'ignored';
  if (open.length === 0 || skipsUnknownCodes) return 'read';
  const guesses = open.flatMap((code) => (likely[foldWord(code)] ? [[code, likely[foldWord(code)]]] : []));
  return {
    about: 'messageCodes',
    // Ignoring the route or the recipient would send private messages to a group.
    ...counts.about(tells !== 'route' && tells !== 'both'),
    tells,
    choices: [...MESSAGE_CHOICES[tells]],
    likely: Object.fromEntries(guesses),
  };
}
