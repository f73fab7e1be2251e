import { shortened } from '../lang/format.js';
import { say } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import type { Message } from '../model/message.js';
import { type Field, FOREVER } from '../model/records.js';
import { BLANKS, fieldsOf, formatKeyed, isCustomField, parseKeyed, type Value, type Values } from '../model/values.js';

/** A mute is sent as a duration, so its end moves with the delay and with the vendor's clock. */
const MUTE_TOLERANCE = 330;

/** These are set when a record is created, and cannot change. */
export const CREATE_ONLY_FIELDS: readonly Field[] = ['created_at', 'join_time', 'unread', 'support_topic', 'added_at'];

/**
 * Normalizes a value. A custom key with no value and a mute that has ended both count as unset. Where mutes have no end
 * time, all mutes are equal.
 */
export function normalize(
  capabilities: Capabilities,
  field: Field,
  value: Value | undefined,
  now: number,
): Value | undefined {
  if (field === 'muted_until' && !capabilities.timedMutes) return value ? FOREVER : 0;
  if (field === 'muted_until') return Number(value) > now ? Math.min(Number(value), FOREVER) : 0;
  if (!value || !capabilities.customKeys || !isCustomField(field)) return value ?? BLANKS[field];
  return formatKeyed([...parseKeyed(value)].filter(([, text]) => text !== ''));
}

/** The fields in which `next` differs from the checkpoint's record. */
export function changedFields<V extends Values>(
  capabilities: Capabilities,
  next: V,
  known: V,
  now: number,
): (keyof V & Field)[] {
  return fieldsOf(next).filter(
    (field) =>
      next[field] !== known[field] &&
      normalize(capabilities, field, next[field], now) !== normalize(capabilities, field, known[field], now),
  );
}

/** Whether the target has the wanted value. False if the target's value is unknown. */
export function matchesTarget(
  capabilities: Capabilities,
  field: Field,
  wanted: Value | undefined,
  actual: Value | undefined,
  now: number,
): boolean {
  if (wanted === actual) return true;
  if (actual === undefined) return false;
  if (capabilities.customKeys && isCustomField(field)) {
    // The app may keep other keys of its own.
    const held = parseKeyed(actual);
    return [...parseKeyed(wanted)].every(([key, text]) => (held.get(key) ?? '') === text);
  }
  const [meant, found] = [wanted, actual].map((value) => normalize(capabilities, field, value, now));
  if (field !== 'muted_until' || meant === found) return meant === found;
  return Number(actual) > 0 && Number(wanted) > 0 && Math.abs(Number(wanted) - Number(actual)) <= MUTE_TOLERANCE;
}

/** Values as the checkpoint stores them after the read-back. Until then, blanks mark the fields to clear. */
export function withoutBlanks<V extends Values>(capabilities: Capabilities, values: V): V {
  const kept: Values = {};
  for (const field of fieldsOf(values)) {
    const value = field === 'muted_until' ? values[field] : normalize(capabilities, field, values[field], 0);
    // Not every kind of group starts its members with every alert on.
    if (value && (value !== BLANKS[field] || field === 'notify')) kept[field] = value;
  }
  return kept as V;
}

export interface Difference {
  field: Field;
  wanted: Value | undefined;
  actual: Value | undefined;
}

/** How the target differs from `wanted`, in the fields that it shows. */
export function differencesIn(capabilities: Capabilities, wanted: Values, actual: Values, now: number): Difference[] {
  return fieldsOf(wanted)
    .filter(
      (field) => actual[field] !== undefined && !matchesTarget(capabilities, field, wanted[field], actual[field], now),
    )
    .filter((field) => !CREATE_ONLY_FIELDS.includes(field) || capabilities.fields[field] === 'read')
    .map((field) => ({ field, wanted: wanted[field], actual: actual[field] }));
}

/** The differences for writes that the target does not show as applied. */
export function unproven(writes: Values, actual: Values): Difference[] {
  return fieldsOf(writes).map((field) => ({ field, wanted: writes[field], actual: actual[field] }));
}

export function isChangeable({ field }: Difference): boolean {
  return !CREATE_ONLY_FIELDS.includes(field);
}

/** Describes differences. The checkpoint may store the message, so it has only the shortened texts. */
export function describeDifferences(differences: Difference[]): Message {
  const shown = (value: Value | undefined): Value | undefined => (typeof value === 'string' ? shortened(value) : value);
  return say('plan.differences', {
    differences: differences.map(({ field, wanted, actual }) => ({
      field,
      wanted: shown(wanted),
      actual: shown(actual),
    })),
  });
}
