// A group's type implies how people get in. Where the source states no policy, a new group takes the implied one if
// that opens nothing to strangers. An implied policy that the group does not get is reported as lost.

import { say } from '../lang/say.js';
import type { Capabilities, GroupKind } from '../model/capabilities.js';
import { intended, type KnownGroup, WHOLE_GROUP } from '../model/known.js';
import { IMPLIED_POLICIES, isMoreClosed, POLICY_FIELDS, type Policies } from '../model/policies.js';
import type { GroupValues } from '../model/records.js';
import { fieldsOf, type Value, type Values } from '../model/values.js';
import type { CheckContext, CheckedRecord } from './context.js';

/** A group's values in the source, its type on the target, and its fitted values. */
interface Group {
  source: GroupValues;
  kind: GroupKind;
  fitted: GroupValues;
}

/** Whether a policy would let strangers apply or join, or get past a join policy that the source has tightened. */
function opensToStrangers(field: keyof Policies, implied: Policies, { join_policy: stated }: GroupValues): boolean {
  if (field === 'join_policy') return implied.join_policy !== 'closed';
  return implied[field] === 'all' && isMoreClosed('join_policy', stated, implied.join_policy);
}

/** The value, or the nearest one that is not more open. Undefined if the target has no such field. */
function asStored({ fields, nearest }: Capabilities, field: keyof Policies, value: Value): Value | undefined {
  return fields[field] && (nearest[field]?.[value] ?? value);
}

function defaultValues({ kind, fitted }: Group): Values {
  return { ...kind.defaults, join_policy: fitted.join_policy ?? kind.joinPolicy };
}

/** Fills the policies that the source leaves out from `--set`, before the type can imply them. */
export function applySetPolicies(context: CheckContext, { values, at }: CheckedRecord<GroupValues>): void {
  for (const field of POLICY_FIELDS) {
    const value = values[field] || context.setPolicy(at.file, field);
    if (value) Object.assign(values, { [field]: value });
  }
}

/** The policies to write to a new group. If the group existed before, its type does not make it more open. */
export function impliedPolicies(context: CheckContext, key: string, group: Group): Policies {
  const { capabilities, ledger, unreadPolicy } = context;
  const { source } = group;
  const type = source.group_type;
  if (!type) return {};
  const implied = IMPLIED_POLICIES[type];
  const byDefault = defaultValues(group);
  const before = context.remembered(key).get(WHOLE_GROUP)?.given;
  const written: Values = {};
  for (const field of fieldsOf(implied)) {
    const value = implied[field];
    if (!value || source[field] || value === byDefault[field]) continue;
    const opens = opensToStrangers(field, implied, source);
    const held = opens || unreadPolicy ? undefined : asStored(capabilities, field, value);
    const reopens = isMoreClosed(field, before?.[field], held);
    const becomes = (reopens ? before?.[field] : held) ?? byDefault[field];
    if (becomes !== byDefault[field]) written[field] = becomes;
    const facts = { type, value, becomes: String(becomes), vendor: capabilities.title };
    if (becomes === value) ledger.notice(say('checks.policy.implied', { type, field, value }));
    else if (opens) ledger.lose(field, say('checks.lost.impliedOpens', facts));
    else if (reopens) ledger.lose(field, say('checks.lost.impliedReopens', facts));
    else if (unreadPolicy) ledger.lose(field, say('checks.lost.impliedUnsure', { ...facts, column: unreadPolicy }));
    else ledger.lose(field, say('checks.lost.impliedLacking', facts));
  }
  return written as Policies;
}

/** The policies to reset because the group's type has stopped implying them. A type never opens an existing group. */
export function withdrawnPolicies(group: Group, known: KnownGroup): Policies {
  const { source } = group;
  if (!source.group_type) return {};
  const implied = IMPLIED_POLICIES[source.group_type];
  const withdrawn: Values = {};
  for (const field of known.implied ?? []) {
    const held = intended(known)[field];
    const stillHolds =
      implied[field] && !isMoreClosed(field, implied[field], held) && !opensToStrangers(field, implied, source);
    const byDefault = defaultValues(group)[field];
    if (!source[field] && !stillHolds && isMoreClosed(field, byDefault, held)) withdrawn[field] = byDefault;
  }
  return withdrawn as Policies;
}
