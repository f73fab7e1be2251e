// A group's newest messages. They show the outcome of an unclear call, and whether anything else was posted.

import { secondOf } from '../../model/history.js';
import type { Closure, KnownChat, KnownMessage } from '../../model/known.js';
import type { DueMessage } from '../../plan/history/goal.js';
import { ChatOutcomes, type HistoryRun } from './context.js';
import { asSeen, asSentToGroup, isOurs, type SeenMessage, SeenMessages } from './identity.js';
import { groupReader, readBack } from './read-back.js';

export class GroupTail extends SeenMessages {
  /** Reads from the newest message back to the cursor, or to the second `from` if that is later. */
  static async read(run: HistoryRun, groupId: string, { held = 0 }: KnownChat, from: number): Promise<GroupTail> {
    const all: SeenMessage[] = [];
    for (let next: number | undefined; ; ) {
      const page = (await run.history.readGroup(groupId, next)).map((stored) => asSeen(run.rules, stored));
      all.push(...page);
      const oldest = page.findLast(({ state }) => state !== 'placeholder');
      const below = (page.at(-1)?.seq ?? 0) - 1;
      if (!oldest || oldest.time < from || below <= held || below >= (next ?? Infinity)) return new GroupTail(all);
      next = below;
    }
  }

  /** Returns the message as stored if the group has it, and moves the cursor to it. */
  claim(cursor: KnownChat, sent: KnownMessage): KnownMessage | undefined {
    const seen = this.take(sent);
    if (!seen) return undefined;
    const stored: KnownMessage = { ...sent, time: seen.time, seq: seen.seq, random: seen.random, status: 'stored' };
    if (stored.time > (cursor.last?.time ?? 0)) cursor.last = stored;
    return stored;
  }

  /** Call after claiming all of ours. Returns what closed the group to history, or else updates `cursor.held`. */
  closure(cursor: KnownChat): Closure | undefined {
    const { last, held = 0 } = cursor;
    const newest = this.all.find(({ state }) => state !== 'placeholder');
    // If our last message was silently dropped, the newest is an earlier one of ours.
    const isEarlier = newest && last && newest.state !== 'notice' && newest.seq <= held && newest.time < last.time;
    if (newest && !isEarlier && !(last && isOurs(last, newest)))
      return newest.state === 'notice' ? 'notice' : 'message';
    cursor.held = this.all[0]?.seq ?? 0;
    return undefined;
  }
}

export interface CaughtUp {
  /** For the first due messages, whether each is already in the group. The last value is always true. */
  there: boolean[];
  closed: Closure | undefined;
}

/** Moves the cursor to what the group holds, and reads back what earlier runs left unread. */
export async function catchUp(
  run: HistoryRun,
  groupId: string,
  cursor: KnownChat,
  due: () => Iterable<DueMessage>,
): Promise<CaughtUp> {
  const { messages } = run.checkpoint;
  const sent = [...messages.pages(cursor.chat, ['sent'])].flat();
  const [first] = due();
  const from = Math.min(sent[0]?.time ?? Infinity, first ? secondOf(first.sentAt) : Infinity);
  const tail = await GroupTail.read(run, groupId, cursor, from);
  const claimed = sent.flatMap((one) => tail.claim(cursor, one) ?? []);
  const claimedIds = new Set(claimed.map(({ id }) => id));
  // After a lost or restored checkpoint, the group may hold messages of ours that have no record.
  const there: boolean[] = [];
  for (const message of due()) {
    if (secondOf(message.sentAt) > (tail.all[0]?.time ?? 0)) break;
    const isClaimed = claimedIds.has(message.id);
    const stored = !isClaimed && tail.claim(cursor, asSentToGroup(run.rules, cursor.chat, message, cursor.last?.time));
    if (stored) claimed.push(stored);
    there.push(isClaimed || !!stored);
  }
  const closed = tail.closure(cursor);
  const unsent = sent.filter(({ id }) => !claimedIds.has(id));
  messages.save(cursor, claimed, unsent);
  await readBack(run, cursor, groupReader(run, groupId), new ChatOutcomes(run, cursor.chat, 0));
  return { there: there.slice(0, there.lastIndexOf(true) + 1), closed };
}
