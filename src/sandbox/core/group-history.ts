import type { Body, GroupMessageContents } from '../types.js';

/** What messages in groups and between two users have in common. Times are Unix seconds. */
export interface SandboxMessage {
  from: string;
  time: number;
  random: number;
  body: Body[];
  /** When the server stored it. For an imported message this is later than `time`. */
  storedAt: number;
  /** It was past the retention period on arrival, so a longer period does not bring it back. */
  isLost?: true;
  isRecalled?: true;
}

export interface GroupMessage extends SandboxMessage {
  kind: GroupMessageContents['kind'];
}

/** `lastAt` is the time that the group then shows for its last message; null leaves it as it is. */
export type GroupHistoryChange =
  | [kind: 'post', group: string, message: GroupMessage, lastAt: number | null]
  | [kind: 'recall', group: string, seq: number]
  | [kind: 'read', group: string, user: string, seq: number];

/** One group's messages, and how far each member has read. Only `State` changes it. */
export class GroupHistory {
  lastAt = 0;
  newestChatAt = 0;
  newestNoticeAt = 0;
  /** A message's seq is its index plus 1. */
  readonly list: GroupMessage[] = [];
  private readonly byRandom = new Map<number, GroupMessage[]>();
  /** Most members share one read position, so an import can reset them all in one step. */
  private commonPosition = 0;
  private readonly positions = new Map<string, number>();

  get count(): number {
    return this.list.length;
  }

  at(seq: number): GroupMessage | undefined {
    return this.list[seq - 1];
  }

  withRandom(random: number): readonly GroupMessage[] {
    return this.byRandom.get(random) ?? [];
  }

  positionOf(user: string): number {
    return this.positions.get(user) ?? this.commonPosition;
  }

  setPosition(user: string, seq: number): void {
    if (seq === this.commonPosition) this.positions.delete(user);
    else this.positions.set(user, seq);
  }

  replay(change: GroupHistoryChange): void {
    if (change[0] === 'post') this.post(change[2], change[3]);
    else if (change[0] === 'read') this.setPosition(change[2], change[3]);
    else {
      const message = this.at(change[2]);
      if (message) message.isRecalled = true;
    }
  }

  /** Replays a message from an older store, which holds at most its time. */
  replayBare(at: number | null): void {
    const time = at ?? this.lastAt;
    this.post({ kind: 'notice', from: '', time, random: 0, body: [], storedAt: time }, at);
  }

  private post(message: GroupMessage, lastAt: number | null): void {
    this.list.push(message);
    this.lastAt = lastAt ?? this.lastAt;
    if (message.kind === 'notice') {
      this.newestNoticeAt = Math.max(this.newestNoticeAt, message.time);
      return;
    }
    this.newestChatAt = Math.max(this.newestChatAt, message.time);
    const sameRandom = this.byRandom.get(message.random);
    if (sameRandom) sameRandom.push(message);
    else this.byRandom.set(message.random, [message]);
    if (message.kind === 'live') this.setPosition(message.from, this.count);
    else {
      this.commonPosition = this.count;
      this.positions.clear();
    }
  }
}
