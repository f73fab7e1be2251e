// The states of a write in a record: due, then sent, then confirmed. A confirmed write becomes the base.

import { type Override, type Tracked, unanswered } from '../model/known.js';
import type { Field } from '../model/records.js';
import { fieldsOf, omit, type Values } from '../model/values.js';

export type WriteProgress<V extends Values> = Pick<Tracked<V>, 'values' | 'sent' | 'unsent' | 'confirmed'>;

/** An empty list is left out, so that a finished record needs no notes. */
function without<T>(list: readonly T[] | undefined, dropped: readonly T[]): T[] | undefined {
  const rest = list?.filter((item) => !dropped.includes(item));
  return rest?.length ? rest : undefined;
}

/** Marks `due` as all that is left to write. What an earlier call may have written stays uncertain. */
export function whenDue<V extends Values>(before: Partial<WriteProgress<V>>, due: V): Omit<WriteProgress<V>, 'values'> {
  const fields = fieldsOf(due);
  return {
    sent: fields.length > 0 ? due : undefined,
    unsent: without<Field>(fields, fieldsOf(unanswered(before) ?? {})),
    confirmed: without<Override['field']>(before.confirmed, fields),
  };
}

export function whenSent<V extends Values>(
  { values, sent, unsent, confirmed }: WriteProgress<V>,
  written: V,
): WriteProgress<V> {
  const fields = fieldsOf(written);
  return {
    values,
    sent: { ...sent, ...written },
    unsent: without<Field>(unsent, fields),
    confirmed: without<Override['field']>(confirmed, fields),
  };
}

export function whenRefused<V extends Values>(progress: WriteProgress<V>, written: V): WriteProgress<V> {
  return { ...progress, unsent: [...new Set([...(progress.unsent ?? []), ...fieldsOf(written)])] };
}

export function whenConfirmed<V extends Values>(progress: WriteProgress<V>, written: V): WriteProgress<V> {
  const fields = fieldsOf(written);
  const sent = progress.sent && omit(progress.sent, fields);
  return {
    values: { ...progress.values, ...written },
    sent: sent && fieldsOf(sent).length > 0 ? sent : undefined,
    unsent: without<Field>(progress.unsent, fields),
    confirmed: [...new Set([...(progress.confirmed ?? []), ...fields])],
  };
}
