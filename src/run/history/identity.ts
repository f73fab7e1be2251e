// Identifies our messages on the target, among each other and among those of users.

import { hash } from 'node:crypto';
import type { HistoryRules } from '../../model/capabilities.js';
import type { KnownMessage } from '../../model/known.js';
import type { SentMessage, StoredMessage } from '../../model/target.js';
import { type DueMessage, timeAfter } from '../../plan/history/goal.js';

function hash32(...parts: (string | number)[]): number {
  return hash('sha256', JSON.stringify(parts), 'buffer').readUInt32BE();
}

/** A message's `random`: the same in every run and for every export. A `salt` gives another value if needed. */
export function randomOf(chat: string, id: string, salt = 0): number {
  // Some SDKs treat 0 as no value.
  return hash32(chat, id, salt) || 1;
}

export function digestOf(rules: HistoryRules, { from, body }: Pick<SentMessage, 'from' | 'body'>): number {
  return hash32(from, rules.canonicalBody(body));
}

/** The record of a message that is sent to a group. `previous` is the time of the message before it. */
export function asSentToGroup(rules: HistoryRules, chat: string, message: DueMessage, previous?: number): KnownMessage {
  const { id, sentAt } = message;
  const [time, random] = [timeAfter(previous, message), randomOf(chat, id)];
  return { id, sentAt, time, seq: 0, random, digest: digestOf(rules, message), status: 'sent' };
}

/** A message read from the target, with a digest instead of its text. */
export type SeenMessage = Omit<StoredMessage, 'from' | 'body'> & { digest: number };

export function asSeen(rules: HistoryRules, { from, body, ...rest }: StoredMessage): SeenMessage {
  return { ...rest, digest: digestOf(rules, { from, body }) };
}

/** The docs do not promise that `random` comes back, and a recalled message may have lost its content. */
export function isOurs(known: KnownMessage, seen: SeenMessage): boolean {
  if (seen.state === 'notice' || seen.state === 'placeholder') return false;
  if (seen.random === known.random) return seen.time === known.time || seen.digest === known.digest;
  return (
    seen.time === known.time && (seen.digest === known.digest || (seen.state === 'recalled' && seen.seq === known.seq))
  );
}

/** Finds our messages in the result of a read. Each is matched once, as two may differ only in `random`. */
export class SeenMessages {
  private readonly byTime = new Map<number, SeenMessage[]>();
  private readonly byRandom = new Map<number, SeenMessage>();
  private readonly taken = new Set<SeenMessage>();

  constructor(readonly all: SeenMessage[]) {
    for (const seen of all) {
      const sameSecond = this.byTime.get(seen.time);
      if (sameSecond) sameSecond.push(seen);
      else this.byTime.set(seen.time, [seen]);
      this.byRandom.set(seen.random, seen);
    }
  }

  take(known: KnownMessage): SeenMessage | undefined {
    const isFree = (seen: SeenMessage | undefined): boolean => !!seen && !this.taken.has(seen) && isOurs(known, seen);
    const byRandom = this.byRandom.get(known.random);
    const isInPlace = (seen: SeenMessage): boolean => known.seq === 0 || seen.seq === known.seq;
    const found = isFree(byRandom)
      ? byRandom
      : this.byTime.get(known.time)?.find((one) => isFree(one) && isInPlace(one));
    if (found) this.taken.add(found);
    return found;
  }
}
