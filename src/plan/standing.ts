// The findings that a person is told once, and that `status` lists for as long as they stand.

import { say } from '../lang/say.js';
import type { Finding } from '../model/findings.js';
import {
  ABSENT,
  type KnownGroup,
  type KnownMember,
  type KnownUser,
  type Override,
  PRESENCE,
  staysAbsent,
} from '../model/known.js';
import { findingAt, type Place, recordAt } from './next-values.js';
import type { Conflict } from './three-way.js';

/** What a finding gives as its field when the conflict is over the record itself. */
const FIELD_OF_PRESENCE = { user: 'account', group: 'existence', member: 'membership' } as const;

export function conflictAt(place: Place, { field, base, source, target, winner }: Conflict): Finding {
  const record = recordAt(place);
  const message =
    field === PRESENCE
      ? say('plan.conflict.presence', {
          record,
          was: base !== ABSENT,
          inSource: source !== ABSENT,
          onTarget: target !== ABSENT,
          changed: source === base,
          winner,
        })
      : say('plan.conflict.value', { record, field, base, source, target, winner });
  return findingAt(place, {
    code: 'conflict',
    severity: winner === 'target' ? 'error' : 'warning',
    message,
    remedy: winner === 'source' ? say('plan.conflict.sourceWritten') : undefined,
    field: field === PRESENCE ? FIELD_OF_PRESENCE[place.kind] : field,
    value: target === undefined ? undefined : String(target),
  });
}

export function keepsAccess(group_id: string, user_id: string): Finding {
  const message = say('plan.left.keepsAccess', { user: user_id, group: group_id });
  return { code: 'not-ours', severity: 'warning', message, group_id, user_id };
}

export function ownerStays(group_id: string, user_id: string): Finding {
  const message = say('plan.left.ownerStays', { owner: user_id, group: group_id });
  return { code: 'owner-left', severity: 'warning', message, group_id, user_id };
}

export function groupStays({ key: group_id, ours, overrides }: KnownGroup): Finding {
  const isSpared = overrides?.some(({ field }) => field === PRESENCE);
  const [code, says] = !ours
    ? (['not-ours', 'plan.left.adoptedStays'] as const)
    : isSpared
      ? (['group-spared', 'plan.left.joinedStays'] as const)
      : (['group-kept', 'plan.left.groupStays'] as const);
  return { code, severity: 'warning', message: say(says, { group: group_id }), group_id };
}

function conflictsIn(place: Place, overrides: Override[] = []): Finding[] {
  return overrides.filter(({ accepted }) => !accepted).map((one) => conflictAt(place, { ...one, winner: 'target' }));
}

export function standingOfUser({ key, overrides, leftSource }: KnownUser): Finding[] {
  return leftSource ? [] : conflictsIn({ kind: 'user', user_id: key }, overrides);
}

export function standingOfGroup(group: KnownGroup): Finding[] {
  if (group.leftSource) return staysAbsent(group) ? [] : [groupStays(group)];
  const overrides = group.overrides?.filter(({ field }) => field === PRESENCE || !staysAbsent(group));
  return conflictsIn({ kind: 'group', group_id: group.key }, overrides);
}

export function standingOfMember({ key: group_id, values }: KnownGroup, member: KnownMember): Finding[] {
  const { key: user_id, id, leftSource, ours } = member;
  if (leftSource && staysAbsent(member)) return [];
  if (leftSource && !ours) return [keepsAccess(group_id, user_id)];
  const overrides = member.overrides?.filter(({ field }) => field === PRESENCE || !leftSource);
  if (leftSource && overrides?.length && values.owner === id) return [ownerStays(group_id, user_id)];
  return conflictsIn({ kind: 'member', group_id, user_id }, overrides);
}
