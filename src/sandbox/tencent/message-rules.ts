import { randomInt } from 'node:crypto';
import type { SandboxMessage } from '../core/group-history.js';
import { Refusal } from '../core/service.js';
import type { Body } from '../types.js';
import type { TencentContext } from './settings.js';

const DAY = 86_400;
/** Room for a reply's status and cursor fields. */
const ENVELOPE_BYTES = 200;

export type FittedPage = { page: Body[]; isCut: boolean };
export type TimeContext = Pick<TencentContext, 'settings' | 'now'>;

export function anyRandom(): number {
  return randomInt(2 ** 32);
}

export function jsonBytes(value: unknown): number {
  return Buffer.byteLength(JSON.stringify(value));
}

export function isPastRetention({ settings, now }: TimeContext, time: number): boolean {
  return settings.retentionDays > 0 && time < now - settings.retentionDays * DAY;
}

export function isExpired(clock: TimeContext, { isLost, time, storedAt }: SandboxMessage): boolean {
  return isLost ?? isPastRetention(clock, clock.settings.retentionFrom === 'sent' ? time : storedAt);
}

/** The time fields of a message that arrives now and is dated `time`. */
export function dated(clock: TimeContext, time: number): Pick<SandboxMessage, 'time' | 'storedAt' | 'isLost'> {
  const isLost = clock.settings.retentionFrom === 'sent' && isPastRetention(clock, time);
  return { time, storedAt: clock.now, isLost: isLost || undefined };
}

/** Takes rows up to a count and a size, but always at least one, so that paging ends. */
export function fillPage(rows: Iterable<Body>, most: number, bytes: number): FittedPage {
  const page: Body[] = [];
  let size = ENVELOPE_BYTES;
  for (const row of rows) {
    size += jsonBytes(row) + 1;
    if (page.length >= most || (size > bytes && page.length > 0)) return { page, isCut: true };
    page.push(row);
  }
  return { page, isCut: false };
}

/** For calls that imitate a chat client. They would reach real users in a migration, so HTTP does not offer them. */
export function requireDirectCall({ direct }: TencentContext, code: number): void {
  if (!direct) throw new Refusal(code, 'no such command');
}
