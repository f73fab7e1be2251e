import { say } from '../lang/say.js';
import type { Finding } from '../model/findings.js';
import type { AnyKind, Field } from '../model/records.js';
import type { Change } from '../model/result.js';
import type { Origin } from '../model/source.js';
import {
  BLANKS,
  fieldsOf,
  formatKeyed,
  isCustomField,
  omit,
  parseKeyed,
  type Value,
  type Values,
} from '../model/values.js';
import { CREATE_ONLY_FIELDS, changedFields } from './differences.js';
import type { PlanContext } from './goal.js';

/** Which record is meant, in the source's ids. */
export interface RecordIds {
  kind: AnyKind;
  group_id?: string;
  user_id?: string;
  other_id?: string;
  at?: Origin;
}

export function findingAt({ group_id, user_id, other_id, at }: RecordIds, finding: Finding): Finding {
  return { file: at?.file, line: at?.line || undefined, group_id, user_id, ...(other_id && { other_id }), ...finding };
}

export function changeAt({ at: _, ...record }: RecordIds, field: Field, from?: Value, to?: Value): Change {
  return { action: 'change', ...record, field, from, to };
}

/** The ids that name a record in a message. The origin is left out, so that two rows give equal messages. */
export function recordAt({ kind, group_id, user_id, other_id }: RecordIds): Omit<RecordIds, 'at'> {
  return { kind, group_id, user_id, other_id };
}

function isStated({ stated, capabilities }: PlanContext, field: Field): boolean {
  return stated.has(field) || stated.has(capabilities.fallbacks[field] ?? field);
}

/** The next values of an existing record: the source's values, and a blank for each one that it dropped. */
export function nextValues<V extends Values>(context: PlanContext, ids: RecordIds, wanted: V, known: V): V {
  const { capabilities, ledger } = context;
  const next: Values = omit(wanted, CREATE_ONLY_FIELDS);
  for (const field of fieldsOf(known)) {
    const held = known[field];
    if (next[field] === held) continue;
    if (next[field] === undefined) {
      next[field] = held;
      if (BLANKS[field] === undefined || CREATE_ONLY_FIELDS.includes(field)) continue;
      if (!isStated(context, field)) {
        if (context.updates) ledger.notice(say('plan.fieldAbsent', { field }));
        continue;
      }
      if (BLANKS[field] === '' && !capabilities.canClearText) {
        const message = say('plan.cannotClear', { field, record: recordAt(ids), vendor: capabilities.title });
        ledger.finding(findingAt(ids, { code: 'cannot-change', severity: 'warning', message, field }));
        continue;
      }
      next[field] = BLANKS[field];
    }
    if (capabilities.customKeys && isCustomField(field)) {
      const cleared = [...parseKeyed(held).keys()].map((key): [string, string] => [key, '']);
      next[field] = formatKeyed(new Map([...cleared, ...parseKeyed(next[field])]));
    }
  }
  return next as V;
}

/**
 * Adds the differences to the diff and returns their fields. A run that only adds reports them instead and resets
 * `next`, except in the fields that an earlier run left unfinished.
 */
export function planChanges<V extends Values>(
  context: PlanContext,
  ids: RecordIds,
  next: V,
  known: V,
  unfinished: (field: keyof V & Field) => boolean,
): (keyof V & Field)[] {
  const { capabilities, ledger, now, updates } = context;
  return changedFields(capabilities, next, known, now).filter((field) => {
    const [from, to] = [known[field], next[field]];
    if (updates || unfinished(field)) {
      ledger.change(changeAt(ids, field, from, to));
      return true;
    }
    const message = say('plan.needsSync', { field, record: recordAt(ids), from, to });
    ledger.finding(findingAt(ids, { code: 'needs-sync', severity: 'warning', message, field }));
    if (from === undefined) delete next[field];
    else next[field] = from;
    return false;
  });
}

/** Known values, with a blank for each field of `next` that was never set. */
export function withBlanks<V extends Values>(known: V, next: V): V {
  const filled: Values = { ...known };
  for (const field of fieldsOf(next)) filled[field] ??= BLANKS[field];
  return filled as V;
}
