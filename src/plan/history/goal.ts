import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { compareSerials, namesOf, secondOf, serialOf } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { Origin } from '../../model/source.js';

/** A message that is to be sent. */
export interface DueMessage {
  id: string;
  /** The sender's account. */
  from: string;
  sentAt: number;
  body: string;
  /** Its id is a serial number, which orders messages that have the same time. */
  isNumbered: boolean;
  /** For a one-to-one message: its order within its second. */
  seq?: number;
  /** An earlier run has reported it as refused. */
  wasRefused?: true;
  at: Origin;
}

export type UnreadCount = [account: string, count: number];

/** The work in one conversation. Its messages and unread counts are in pages on temporary disk. */
export interface ChatGoal {
  chat: string;
  due: number;
  pages: [first: number, end: number];
  /** An earlier run left messages that are not read back. */
  isOpen: boolean;
  /** Some `seq` depends on the other messages of its second, so another export may have given a different one. */
  hasLooseKeys?: boolean;
  /** The two accounts of a one-to-one chat. */
  people?: [string, string] | undefined;
}

/** A message's time in a group. Each must be newer than the last, so messages of the same second move forward. */
export function timeAfter(previous: number | undefined, { sentAt }: Pick<DueMessage, 'sentAt'>): number {
  return Math.max(secondOf(sentAt), (previous ?? 0) + 1);
}

/** Whether a message belongs before one that a group holds already. */
export function comesBefore(
  { id, sentAt, isNumbered }: Pick<DueMessage, 'id' | 'sentAt' | 'isNumbered'>,
  last: KnownMessage | undefined,
): boolean {
  if (!last) return false;
  if (sentAt !== last.sentAt || !isNumbered) return sentAt < last.sentAt;
  return compareSerials(serialOf(id), serialOf(last.id)) < 0;
}

export function asLate({ id, sentAt }: Pick<DueMessage, 'id' | 'sentAt'>): KnownMessage {
  return { id, sentAt, time: secondOf(sentAt), seq: 0, random: 0, digest: 0, status: 'late' };
}

/** For messages that a group cannot take. Without `closed`, they are older than the group or its newest message. */
export function historyClosed({ chat, closed }: Pick<KnownChat, 'chat' | 'closed'>, messages?: number): Finding {
  const names = namesOf(chat);
  const group = names.group_id ?? '';
  const message = closed
    ? say('history.closed', { group, closed, messages })
    : say('history.late', { group, messages: messages ?? 0 });
  return { code: 'history-closed', severity: 'error', message, ...names };
}

/** For a group that is created again, without the messages that it had. */
export function historyGone(group_id: string): Finding {
  const [message, remedy] = [say('history.remade', { group: group_id }), say('history.importAgain')];
  return { code: 'history-closed', severity: 'error', message, remedy, group_id };
}
