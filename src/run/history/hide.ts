import { say } from '../../lang/say.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import { chunks } from '../../model/values.js';
import { countChecked } from '../context.js';
import type { ChatOutcomes, HistoryRun } from './context.js';
import { lacksAccount, READ_LAG_MS, readSide } from './read-back.js';

/** The statuses of a message that is on the target, or may be. */
export const MAY_BE_STORED: readonly KnownMessage['status'][] = [
  'sent',
  'stored',
  'done',
  'missing',
  'different',
  'accepted',
  'hiding',
];

/** The messages that one user still sees, each with the target's key. */
async function visibleTo(
  run: HistoryRun,
  side: readonly [string, string],
  messages: KnownMessage[],
): Promise<Map<KnownMessage, string>> {
  const seen = await readSide(run, side, messages);
  return new Map(
    messages.flatMap((known) => [seen.take(known)].flatMap((one) => (one ? [[known, one.key] as const] : []))),
  );
}

/** Hides messages from one user. Returns those that the user still sees afterwards. */
async function hideFrom(
  run: HistoryRun,
  side: readonly [string, string],
  messages: KnownMessage[],
): Promise<KnownMessage[]> {
  const visible = await visibleTo(run, side, messages);
  if (visible.size === 0) return [];
  for (const keys of chunks(visible.values(), run.rules.batch.hideDirect)) await run.history.hideDirect(...side, keys);
  const left = [...(await visibleTo(run, side, [...visible.keys()])).keys()];
  if (left.length === 0) return [];
  await run.gateway.wait(READ_LAG_MS);
  return [...(await visibleTo(run, side, left)).keys()];
}

/** Hides our messages from both users, and forgets them. Their own messages stay. */
export async function hideMessages(
  run: HistoryRun,
  chat: KnownChat,
  [one, other]: readonly [string, string],
  statuses: readonly KnownMessage['status'][],
  outcomes: ChatOutcomes,
): Promise<number> {
  const { messages } = run.checkpoint;
  let hidden = 0;
  for (const page of messages.pages(chat.chat, statuses)) {
    // A killed run may have sent one only just now.
    if (page.some(({ status }) => status === 'sent' || status === 'stored')) await run.gateway.wait(READ_LAG_MS);
    if (page.some(({ status }) => status !== 'hiding')) {
      chat.rollbacks = (chat.rollbacks ?? 0) + 1;
      const hiding = page.map((known): KnownMessage => ({ ...known, status: 'hiding' }));
      messages.save(chat, hiding);
    }
    const left = new Set<KnownMessage>();
    try {
      for (const side of [
        [one, other],
        [other, one],
      ] as const)
        for (const known of await hideFrom(run, side, page)) left.add(known);
      for (const known of left)
        outcomes.fail(known, say('history.found.stillShown'), 'work-undone', say('common.runAgain'));
      run.tallies.verification.extra += left.size;
      countChecked(run, 'messages', page.length);
      hidden += page.length - left.size;
    } catch (error) {
      if (!(await lacksAccount(run, error, [one, other]))) throw error;
      // No later run could do better, so they are forgotten.
      for (const known of page)
        outcomes.fail(known, say('history.found.outOfReach'), 'work-undone', say('history.nothingHides'));
    }
    const gone = page.filter((known) => !left.has(known));
    messages.save(chat, [], gone);
  }
  return hidden;
}
