import { say } from '../lang/say.js';
import { VendorError } from '../model/calls.js';
import { fieldsOf, pick, type Values } from '../model/values.js';

// Replies are read leniently: any field may be absent or null, and an id may be a number.

export type Reply = Record<string, unknown>;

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

/** A success that lacks its payload says nothing, and must not read as "empty". */
export function incomplete(field: string): VendorError {
  return new VendorError('retry', say('vendors.replyLacks', { field }));
}

/** The same, for a reply that leaves out one of the accounts or groups that were asked for. */
export function unanswered(kind: 'status' | 'profile' | 'record' | 'role', id: string): VendorError {
  return new VendorError('retry', say('vendors.replyLacksItem', { kind, id }));
}

/** A few of those expected in a group whom a reply without its member list leaves out. Their own lists can tell. */
export function witnesses(expected: string[], listed: ReadonlyMap<string, unknown>): string[] {
  return [...new Set(expected)].filter((id) => id && !listed.has(id)).slice(0, 3);
}
