// How our messages are told apart on the target, and from other people's.

import { hash } from 'node:crypto';
import type { HistoryRules } from '../../model/capabilities.js';
import type { KnownMessage } from '../../model/known.js';
import type { SentMessage, StoredMessage } from '../../model/target.js';
import { type DueMessage, timeAfter } from '../../plan/history/goal.js';

function hash32(...parts: (string | number)[]): number {
  return hash('sha256', JSON.stringify(parts), 'buffer').readUInt32BE();
}

/** The same in every run and for every export. A `salt` gives another, where that one cannot be used. */
export function randomOf(chat: string, id: string, salt = 0): number {
  // Some SDKs take 0 for no value.
  return hash32(chat, id, salt) || 1;
}

export function digestOf(rules: HistoryRules, { from, body }: Pick<SentMessage, 'from' | 'body'>): number {
  return hash32(from, rules.essenceOf(body));
}

/** The record of a message that goes into a group after one of the time `previous`. */
export function asSentToGroup(rules: HistoryRules, chat: string, message: DueMessage, previous?: number): KnownMessage {
  const { id, sentAt } = message;
  const [time, random] = [timeAfter(previous, message), randomOf(chat, id)];
  return { id, sentAt, time, seq: 0, random, digest: digestOf(rules, message), status: 'sent' };
}

/** A message of the target's, without its text. */
export type Seen = Omit<StoredMessage, 'from' | 'body'> & { digest: number };

export function asSeen(rules: HistoryRules, { from, body, ...rest }: StoredMessage): Seen {
  return { ...rest, digest: digestOf(rules, { from, body }) };
}

/** The docs do not promise that `random` comes back, and a recalled message may have lost its content. */
export function isOurs(known: KnownMessage, seen: Seen): boolean {
  if (seen.state === 'notice' || seen.state === 'placeholder') return false;
  if (seen.random === known.random) return seen.time === known.time || seen.digest === known.digest;
  return (
    seen.time === known.time && (seen.digest === known.digest || (seen.state === 'recalled' && seen.seq === known.seq))
  );
}

/** Finds our messages among those of a read. Each is found once, as two may be alike in all but `random`. */
export class SeenMessages {
  private readonly byTime = new Map<number, Seen[]>();
  private readonly byRandom = new Map<number, Seen>();
  private readonly taken = new Set<Seen>();

  constructor(readonly all: Seen[]) {
    for (const seen of all) {
      const sameSecond = this.byTime.get(seen.time);
      if (sameSecond) sameSecond.push(seen);
      else this.byTime.set(seen.time, [seen]);
      this.byRandom.set(seen.random, seen);
    }
  }

  take(known: KnownMessage): Seen | undefined {
    const isFree = (seen: Seen | undefined): boolean => !!seen && !this.taken.has(seen) && isOurs(known, seen);
    const byRandom = this.byRandom.get(known.random);
    const isInPlace = (seen: Seen): boolean => known.seq === 0 || seen.seq === known.seq;
    const found = isFree(byRandom)
      ? byRandom
      : this.byTime.get(known.time)?.find((one) => isFree(one) && isInPlace(one));
    if (found) this.taken.add(found);
    return found;
  }
}
