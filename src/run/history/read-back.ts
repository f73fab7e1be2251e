// Compares the checkpoint's messages with the target's. No message is ever sent again because of what is found here.

import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { conversationOf } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import { countChecked } from '../context.js';
import { type ChatOutcomes, type HistoryRun, mayHaveExpired } from './context.js';
import { asSeen, type SeenMessage, SeenMessages } from './identity.js';

/** A read may lack what was written within the last second. */
export const READ_LAG_MS = 1200;

/** `removed` means that it was recalled or has expired, or that one of the users deleted it or their account. */
export type MessageStatus = 'same' | 'different' | 'removed' | 'missing';
/** Reads messages of one conversation, which are given oldest first. */
export type MessageReader = (messages: KnownMessage[]) => Promise<MessageStatus[]>;

function statusOf(known: KnownMessage, seen: SeenMessage | undefined): MessageStatus {
  if (!seen) return 'missing';
  if (seen.state === 'recalled') return 'removed';
  return seen.time === known.time && seen.digest === known.digest ? 'same' : 'different';
}

export function groupReader({ history, rules }: HistoryRun, groupId: string): MessageReader {
  return async (messages) => {
    const all: SeenMessage[] = [];
    let lowest = Infinity;
    for (const seq of messages.map(({ seq }) => seq).sort((one, other) => other - one)) {
      if (seq >= lowest || seq < 1) continue;
      const page = await history.readGroup(groupId, seq);
      all.push(...page.map((stored) => asSeen(rules, stored)));
      lowest = Math.min(seq, page.at(-1)?.seq ?? seq);
    }
    const seen = new SeenMessages(all);
    return messages.map((known) => statusOf(known, seen.take(known)));
  };
}

/** Reads what one user sees in the time range of some messages. */
export async function readSide(
  { history, rules }: HistoryRun,
  [reader, peer]: readonly [string, string],
  messages: Pick<KnownMessage, 'time'>[],
): Promise<SeenMessages> {
  const times = messages.map(({ time }) => time);
  const stored = await history.readDirect(reader, peer, Math.min(...times), Math.max(...times));
  return new SeenMessages(stored.map((one) => asSeen(rules, one)));
}

/** Whether a call was refused because one of its accounts no longer exists. */
export async function lacksAccount(
  { target }: HistoryRun,
  error: unknown,
  people: readonly string[],
): Promise<boolean> {
  if (!isVendorError(error, 'refused') || error.details.exhausted || !target.readAccounts) return false;
  return (await target.readAccounts([...people], false)).size < people.length;
}

export function directReader(run: HistoryRun, [one, other]: readonly [string, string]): MessageReader {
  return async (messages) => {
    try {
      const own = await readSide(run, [one, other], messages);
      const found = messages.map((known) => statusOf(known, own.take(known)));
      const missing = messages.filter((_, index) => found[index] === 'missing');
      if (missing.length === 0) return found;
      const theirs = await readSide(run, [other, one], missing);
      return messages.map((known, index) =>
        found[index] === 'missing' && theirs.take(known) ? 'removed' : (found[index] ?? 'missing'),
      );
    } catch (error) {
      if (await lacksAccount(run, error, [one, other])) return messages.map(() => 'removed');
      throw error;
    }
  };
}

/** Reads the status of each message. Those that seem to be missing are read a second time. */
export async function readStatuses(
  run: HistoryRun,
  read: MessageReader,
  messages: KnownMessage[],
): Promise<Map<KnownMessage, MessageStatus>> {
  const statuses = new Map<KnownMessage, MessageStatus>();
  const readSome = async (some: KnownMessage[]): Promise<void> => {
    const found = await read(some);
    for (const [index, known] of some.entries()) {
      const status = found[index] ?? 'missing';
      const isExpired = status === 'missing' && known.status !== 'sent' && mayHaveExpired(run, known.time);
      statuses.set(known, isExpired ? 'removed' : status);
    }
  };
  await readSome(messages);
  const missing = messages.filter((known) => statuses.get(known) === 'missing');
  if (missing.length === 0) return statuses;
  await run.gateway.wait(READ_LAG_MS);
  await readSome(missing);
  return statuses;
}

export function reportMismatch(
  run: HistoryRun,
  outcomes: ChatOutcomes,
  known: KnownMessage,
  found: 'missing' | 'different',
  isBlocked = false,
): void {
  run.tallies.verification[found]++;
  const remedy = say(isBlocked ? 'history.afterBlock' : 'history.afterMismatch');
  outcomes.fail(known, say(`history.found.${found}`), `target-${found}`, remedy);
}

/**
 * Reads back a conversation's unchecked messages, and saves the results. A missing one that is only `sent` is
 * forgotten, or has failed if `refusals` has a reason for it. Returns the ids of the `sent` ones that were found.
 */
export async function readBack(
  run: HistoryRun,
  chat: KnownChat,
  read: MessageReader,
  outcomes: ChatOutcomes,
  { from, refusals }: { from?: number; refusals?: ReadonlyMap<string, Message> } = {},
): Promise<Set<string>> {
  const { messages } = run.checkpoint;
  const { people } = conversationOf(chat.chat);
  const arrived = new Set<string>();
  for (const page of messages.pages(chat.chat, ['sent', 'stored'], from)) {
    const [saved, forgotten]: [KnownMessage[], KnownMessage[]] = [[], []];
    for (const [known, found] of await readStatuses(run, read, page)) {
      const refusal = refusals?.get(known.id);
      if (known.status === 'sent' && found === 'missing') {
        if (refusal) outcomes.fail(known, refusal);
        if (refusal) saved.push({ ...known, status: 'refused' });
        else forgotten.push(known);
        continue;
      }
      if (known.status === 'sent') arrived.add(known.id);
      const isWrong = found === 'missing' || found === 'different';
      const isBlocked = found === 'missing' && !!people && run.checkpoint.contacts.hasBlockBetween(...people);
      if (isWrong) reportMismatch(run, outcomes, known, found, isBlocked);
      else outcomes.tally('written');
      saved.push({ ...known, status: isBlocked ? 'blocked' : isWrong ? found : 'done' });
    }
    countChecked(run, 'messages', page.length);
    messages.save(chat, saved, forgotten);
  }
  return arrived;
}
