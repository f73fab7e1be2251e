import type { Capabilities } from '../model/capabilities.js';
import { type Field, FOREVER } from '../model/records.js';
import { BLANKS, fieldsOf, formatKeyed, isCustomField, parseKeyed, type Value, type Values } from '../model/values.js';

/** A mute is sent as a duration, so its end moves with the delay and with the vendor's clock. */
const MUTE_TOLERANCE = 330;

/** One form for values that mean the same: a mute that has ended is none, and so is a key with no value. */
function normal(capabilities: Capabilities, field: Field, value: Value | undefined, now: number): Value | undefined {
  if (field === 'muted_until') return Number(value) > now ? Math.min(Number(value), FOREVER) : 0;
  if (!value || !capabilities.customKeys || !isCustomField(field)) return value ?? BLANKS[field];
  return formatKeyed([...parseKeyed(value)].filter(([, text]) => text !== ''));
}

/** The fields in which `next` departs from the checkpoint's record. */
export function changedFields<V extends Values>(
  capabilities: Capabilities,
  next: V,
  known: V,
  now: number,
): (keyof V & Field)[] {
  return fieldsOf(next).filter(
    (field) =>
      next[field] !== known[field] &&
      normal(capabilities, field, next[field], now) !== normal(capabilities, field, known[field], now),
  );
}

/** Whether the target holds a value. One that is not known does not count as held. */
export function holds(
  capabilities: Capabilities,
  field: Field,
  wanted: Value | undefined,
  actual: Value | undefined,
  now: number,
): boolean {
  if (wanted === actual) return true;
  if (actual === undefined) return false;
  if (field === 'muted_until' && wanted) {
    // A mute that ran out while we worked reads as none.
    return (
      Math.abs(Math.max(Number(wanted), now) - Math.max(Math.min(Number(actual), FOREVER), now)) <= MUTE_TOLERANCE &&
      (Number(actual) > 0 || Number(wanted) <= now)
    );
  }
  return normal(capabilities, field, wanted, now) === normal(capabilities, field, actual, now);
}

/** Values as the checkpoint keeps them once read back. Until then blanks stay, as they are still to be cleared. */
export function withoutBlanks<V extends Values>(capabilities: Capabilities, values: V): V {
  const kept: Values = {};
  for (const field of fieldsOf(values)) {
    const value = normal(capabilities, field, values[field], 0);
    if (value && value !== BLANKS[field]) kept[field] = value;
  }
  return kept as V;
}
