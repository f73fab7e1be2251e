// Under `--keep-going`, an error holds back as little as possible: a field, or else its record.

import { type Finding, isAboutRecord } from '../model/findings.js';
import type { Field } from '../model/records.js';
import type { Values } from '../model/values.js';
import { type CheckedRecord, flag, type MergeContext } from './context.js';

/** A new record can be written without these: they give nobody access, and can be written later. */
const OPTIONAL: ReadonlySet<string> = new Set<Field>([
  'user_name',
  'user_avatar',
  'user_custom',
  'group_name',
  'introduction',
  'announcement',
  'group_avatar',
  'group_custom',
  'group_server_custom',
  'max_members',
  'name_card',
  'notify',
  'member_custom',
  'remark',
  'friend_group',
]);

/** The field that an error holds back, or undefined if it holds back the whole record. */
function fieldHeldBy(error: Finding, isOnTarget: boolean): Field | undefined {
  if (error.code === 'several-owners') return isOnTarget ? 'owner' : undefined;
  const field = error.field as Field;
  return !isAboutRecord(error) && (isOnTarget || OPTIONAL.has(field)) ? field : undefined;
}

/** Flags a record that has a code which is not understood. */
export function flagUnclear({ holds, ledger }: MergeContext, record: CheckedRecord<unknown>): void {
  const finding = holds?.unclear(record.groupKey, record.userKey, record.otherKey);
  if (!finding) return;
  const { code, message, remedy, value, file = '', line = 0 } = finding;
  flag(ledger, record, 'error', { code, message, remedy, value, at: { file, line } });
}

/** Clears a record's error if each of its errors holds back only a field. Returns those fields. */
export function holdFields({ holds }: MergeContext, record: CheckedRecord<unknown>, isOnTarget: boolean): Field[] {
  const { error, errors } = record;
  if (!holds || !errors || (error && !errors.includes(error))) return [];
  record.error = errors.find((one) => !fieldHeldBy(one, isOnTarget));
  return errors.flatMap((one) => fieldHeldBy(one, isOnTarget) ?? []);
}

/** Gives each held field its last migrated value, so that the planner sees no change in it. */
export function keepKnown({ capabilities }: MergeContext, values: Values, held: Field[], known: Values = {}): void {
  const fallbacks = Object.entries(capabilities?.fallbacks ?? {}) as [Field, Field][];
  const targetFields = fallbacks.flatMap(([home, field]) => (held.includes(field) ? home : []));
  // A private type closes the group, so the join policy is held back with the type.
  for (const field of [...held, ...targetFields, ...(held.includes('group_type') ? (['join_policy'] as const) : [])]) {
    if (known[field]) values[field] = known[field];
    else delete values[field];
  }
}

/** Reports what is held back of a record, once all its checks are done. */
export function noteHolds({ holds }: MergeContext, { error, errors, kind }: CheckedRecord<unknown>): void {
  if (!holds || !errors) return;
  const held = errors.map((one): [Finding, Field | undefined] => [one, error ? undefined : fieldHeldBy(one, true)]);
  holds.add(held, kind);
}
