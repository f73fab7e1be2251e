import { say } from '../lang/say.js';
import { type Call, VendorError } from '../model/calls.js';
import { fieldsOf, pick, type Values } from '../model/values.js';

// Replies are read leniently: any field may be absent or null, and an id may be a number.

export type Reply = Record<string, unknown>;

/** The options that every vendor's client takes for a call. */
export interface CallOptions {
  effect?: Call<Reply>['effect'];
  onSend?: Call<Reply>['onSend'];
  /** A field that a successful reply must have. */
  expect?: string;
}

export function isReply(value: unknown): value is Reply {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function textOf(value: unknown): string {
  return typeof value === 'string' || typeof value === 'number' ? String(value) : '';
}

export function numberOf(value: unknown): number | undefined {
  const number = Number(textOf(value) || Number.NaN);
  return Number.isFinite(number) ? number : undefined;
}

export function itemsOf(value: unknown): Reply[] {
  return Array.isArray(value) ? value.filter(isReply) : [];
}

export function idsOf(value: unknown): string[] {
  return Array.isArray(value) ? value.map(textOf).filter(Boolean) : [];
}

/** Unix seconds, from seconds or milliseconds. */
export function secondsOf(value: unknown): number | undefined {
  const time = numberOf(value);
  return time && time > 0 ? Math.floor(time < 1e11 ? time : time / 1000) : undefined;
}

/** Values without the fields that a reply did not show. */
export function shown<V extends Values>(values: Values): V {
  return pick(values, fieldsOf(values)) as V;
}

/** The error for a successful reply without its payload, which must not be read as "empty". */
export function incomplete(field: string): VendorError {
  return new VendorError('retry', say('vendors.replyLacks', { field }));
}

/** The error for a reply that leaves out one of the accounts or groups that were asked for. */
export function unanswered(kind: 'status' | 'profile' | 'record' | 'role', id: string): VendorError {
  return new VendorError('retry', say('vendors.replyLacksItem', { kind, id }));
}

/** Up to three expected members who are not listed. Their own group lists show whether the member list failed. */
export function witnesses(expected: string[], listed: ReadonlyMap<string, unknown>): string[] {
  return [...new Set(expected)].filter((id) => id && !listed.has(id)).slice(0, 3);
}
