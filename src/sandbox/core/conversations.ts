import type { DirectMessageContents } from '../types.js';
import { Lists } from './contacts.js';
import type { SandboxMessage } from './group-history.js';

/** Identifies a message within its conversation. Messages are sorted by these fields, in this order. */
export interface DirectKey {
  time: number;
  seq: number;
  random: number;
}

export interface SandboxDirectMessage extends SandboxMessage, DirectKey {
  kind: DirectMessageContents['kind'];
  to: string;
  custom: string;
  /** `Date.now()` at an import over HTTP. Reads may show the message only after a delay. */
  writtenMs?: number;
  hiddenFrom?: string[];
}

export type ConversationChange =
  | [kind: 'direct', message: SandboxDirectMessage]
  | [kind: 'direct-mark', user: string, peer: string, key: DirectKey, mark: 'hidden' | 'shown' | 'recalled']
  | [kind: 'direct-clear', user: string, peer: string]
  | [kind: 'recent', user: string, peer: string, time: number | null];

export function compareKeys(a: DirectKey, b: DirectKey): number {
  return a.time - b.time || a.seq - b.seq || a.random - b.random;
}

/** How many of the sorted messages come before `key`. */
export function countBefore(messages: readonly DirectKey[], key: DirectKey): number {
  let [low, high] = [0, messages.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (compareKeys(messages[middle] ?? key, key) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

function hide(message: SandboxDirectMessage, user: string): void {
  if (!message.hiddenFrom?.includes(user)) message.hiddenFrom = [...(message.hiddenFrom ?? []), user];
}

/** One-to-one messages. Only `State` changes it, so that every change reaches the journal. */
export class Conversations {
  /** Each user's conversation list: the time shown for each peer. */
  readonly recent = new Lists<number>();
  /** Both sides share one sorted array. */
  private readonly sides = new Lists<SandboxDirectMessage[]>();

  between(user: string, peer: string): readonly SandboxDirectMessage[] {
    return this.sides.of(user).get(peer) ?? [];
  }

  find(user: string, peer: string, key: DirectKey): SandboxDirectMessage | undefined {
    const messages = this.between(user, peer);
    const message = messages[countBefore(messages, key)];
    return message && compareKeys(message, key) === 0 ? message : undefined;
  }

  all(): SandboxDirectMessage[] {
    const shared = new Set([...this.sides.byOwner.values()].flatMap((peers) => [...peers.values()]));
    return [...shared].flat().sort(compareKeys);
  }

  replay(change: ConversationChange): void {
    switch (change[0]) {
      case 'direct':
        this.add(change[1]);
        break;
      case 'direct-mark': {
        const message = this.find(change[1], change[2], change[3]);
        if (!message) throw new Error('no such message');
        if (change[4] === 'hidden') hide(message, change[1]);
        else if (change[4] === 'shown') message.hiddenFrom = undefined;
        else message.isRecalled = true;
        break;
      }
      case 'direct-clear':
        for (const message of this.between(change[1], change[2])) hide(message, change[1]);
        break;
      case 'recent':
        this.recent.put(change[1], change[2], change[3]);
    }
  }

  /** Removes a user. The peers keep their copies, and a new account with the same id starts with none. */
  forget(user: string): void {
    this.recent.byOwner.delete(user);
    for (const peer of this.sides.of(user).keys()) this.replay(['direct-clear', user, peer]);
  }

  private add(message: SandboxDirectMessage): void {
    const { from, to } = message;
    let messages = this.sides.of(from).get(to);
    if (!messages) {
      messages = [];
      this.sides.put(from, to, messages);
      this.sides.put(to, from, messages);
    }
    messages.splice(countBefore(messages, message), 0, message);
  }
}
