import { say } from '../../lang/say.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import { chunks } from '../../model/values.js';
import type { ChatAccount, HistoryRun } from './context.js';
import { countChecked, lacksAccount, READ_LAG_MS, readSide } from './read-back.js';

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

/** By message, the target's keys of those that one person still sees. */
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

/** Returns those that the person still sees afterwards. */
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

/** Hides our messages from both people, and forgets them. Their own messages stay. */
export async function hideMessages(
  run: HistoryRun,
  chat: KnownChat,
  [one, other]: readonly [string, string],
  statuses: readonly KnownMessage['status'][],
  account: ChatAccount,
): Promise<number> {
  const { messages } = run.checkpoint;
  let hidden = 0;
  for (const page of messages.pages(chat.chat, statuses)) {
    // A killed run may have sent one only just now.
    if (page.some(({ status }) => status === 'sent' || status === 'stored')) await run.gateway.wait(READ_LAG_MS);
    if (page.some(({ status }) => status !== 'hiding')) {
      chat.rollbacks = (chat.rollbacks ?? 0) + 1;
      messages.save(
        chat,
        page.map((known) => ({ ...known, status: 'hiding' })),
      );
    }
    const left = new Set<KnownMessage>();
    try {
      for (const side of [
        [one, other],
        [other, one],
      ] as const)
        for (const known of await hideFrom(run, side, page)) left.add(known);
      for (const known of left)
        account.fail(known, say('history.found.stillShown'), 'work-undone', say('common.runAgain'));
      run.tallies.verification.extra += left.size;
      countChecked(run, page.length);
      hidden += page.length - left.size;
    } catch (error) {
      if (!(await lacksAccount(run, error, [one, other]))) throw error;
      // No later run could do better, so they are forgotten.
      for (const known of page)
        account.fail(known, say('history.found.outOfReach'), 'work-undone', say('history.nothingHides'));
    }
    messages.save(
      chat,
      [],
      page.filter((known) => !left.has(known)),
    );
  }
  return hidden;
}
