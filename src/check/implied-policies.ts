// A group's type implies how people get in. Where the source states no policy, a new group takes the implied one if
// that opens nothing to strangers. An implied policy that the group does not get is reported as lost.

import { say } from '../lang/say.js';
import type { Capabilities, GroupKind } from '../model/capabilities.js';
import { IMPLIED_POLICIES, type Policies } from '../model/implied-policies.js';
import { type GroupValues, OPENNESS } from '../model/records.js';
import { fieldsOf, type Value, type Values } from '../model/values.js';
import type { CheckContext } from './context.js';

/** Whether a policy would let strangers apply or join, or get past a join policy that the source has tightened. */
function opensToStrangers(field: keyof Policies, implied: Policies, { join_policy: stated }: GroupValues): boolean {
  if (field === 'join_policy') return implied.join_policy !== 'closed';
  const isTightened = stated && implied.join_policy && OPENNESS[stated] < OPENNESS[implied.join_policy];
  return Boolean(isTightened) && implied[field] === 'all';
}

/** The value, or the nearest one that is no more open. Nothing if the target has no such field. */
function asHeld({ fields, nearest }: Capabilities, field: keyof Policies, value: Value): Value | undefined {
  return fields[field] && (nearest[field]?.[value] ?? value);
}

/** The policies to write to a new group, beside `fitted`: the values that it gets anyway. */
export function impliedPolicies(
  { capabilities, ledger }: CheckContext,
  source: GroupValues,
  kind: GroupKind,
  fitted: GroupValues,
): Policies {
  const type = source.group_type;
  if (!type) return {};
  const implied = IMPLIED_POLICIES[type];
  const unasked: Values = { ...kind.defaults, join_policy: fitted.join_policy ?? kind.joinPolicy };
  const written: Values = {};
  for (const field of fieldsOf(implied)) {
    const value = implied[field];
    if (!value || source[field] || value === unasked[field]) continue;
    const opens = opensToStrangers(field, implied, source);
    const becomes = (opens ? undefined : asHeld(capabilities, field, value)) ?? unasked[field];
    if (becomes !== unasked[field]) written[field] = becomes;
    const facts = { type, value, becomes: String(becomes), vendor: capabilities.title };
    if (becomes === value) ledger.notice(say('checks.policy.implied', { type, field, value }));
    else ledger.lose(field, say(opens ? 'checks.lost.impliedOpens' : 'checks.lost.impliedLacking', facts));
  }
  return written as Policies;
}
