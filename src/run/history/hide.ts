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
  try {
    const seen = await readSide(run, side, messages);
    return new Map(
      messages.flatMap((known) => [seen.take(known)].flatMap((one) => (one ? [[known, one.key] as const] : []))),
    );
  } catch (error) {
    if (await lacksAccount(run, error, side)) return new Map();
    throw error;
  }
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
    const left = new Set([...(await hideFrom(run, [one, other], page)), ...(await hideFrom(run, [other, one], page))]);
    for (const known of left) account.fail(known, say('history.found.stillShown'), 'work-undone');
    run.tallies.verification.extra += left.size;
    countChecked(run, page.length);
    messages.save(
      chat,
      [],
      page.filter((known) => !left.has(known)),
    );
    hidden += page.length - left.size;
  }
  return hidden;
}
