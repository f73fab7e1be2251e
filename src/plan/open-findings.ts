// The findings that are reported once, and that `status` lists while they still apply.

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
import { findingAt, type RecordIds, recordAt } from './next-values.js';
import type { Conflict } from './three-way.js';

/** What a finding gives as its field when the conflict is over the record itself. */
const FIELD_OF_PRESENCE = {
  user: 'account',
  group: 'existence',
  member: 'membership',
  friend: 'friendship',
  block: 'block',
} as const;

export function conflictAt(ids: RecordIds, { field, base, source, target, winner, undone }: Conflict): Finding {
  const record = recordAt(ids);
  const message =
    field === PRESENCE
      ? say('plan.conflict.presence', {
          record,
          was: base !== ABSENT,
          inSource: source !== ABSENT,
          onTarget: target !== ABSENT,
          changed: source === base,
          undone,
          winner,
        })
      : say('plan.conflict.value', { record, field, base, source, target, winner, undone });
  const contactRemedy = ids.other_id ? say('plan.conflict.acceptOrRepair') : undefined;
  return findingAt(ids, {
    code: 'conflict',
    severity: winner === 'target' ? 'error' : 'warning',
    message,
    remedy: winner === 'source' ? say('plan.conflict.sourceWritten') : contactRemedy,
    field: field === PRESENCE ? FIELD_OF_PRESENCE[ids.kind] : field,
    value: target === undefined ? undefined : String(target),
  });
}

export function keepsAccess(group_id: string, user_id: string): Finding {
  const message = say('plan.left.keepsAccess', { user: user_id, group: group_id });
  return { code: 'not-ours', severity: 'warning', message, group_id, user_id };
}

export function ownerStays({ key: group_id, leftSource, graceEnds }: KnownGroup, user_id: string): Finding {
  const message = say('plan.left.ownerStays', { owner: user_id, group: group_id });
  const remedy = leftSource && say('plan.left.replaceOwner', { waits: graceEnds !== undefined });
  return { code: 'owner-left', severity: 'warning', message, remedy, group_id, user_id };
}

/** Why a removal is postponed: the member list may be incomplete, the group has an error, or a brake holds it. */
export type PostponeReason = 'list' | 'invalid' | 'brake';

export function removalPostponed(group_id: string, user_id: string, why: PostponeReason): Finding {
  const message = say('plan.left.withheld', { user: user_id, group: group_id, why });
  const remedy = say(`plan.left.release.${why}`);
  return { code: 'removal-withheld', severity: 'warning', message, remedy, group_id, user_id };
}

export function dissolutionPostponed(group_id: string): Finding {
  const message = say('plan.left.groupWithheld', { group: group_id });
  return { code: 'removal-withheld', severity: 'warning', message, remedy: say('plan.left.release.group'), group_id };
}

export function userRowGone(user_id: string): Finding {
  const [message, remedy] = [say('plan.left.rowGone', { user: user_id }), say('plan.left.release.row')];
  return { code: 'removal-withheld', severity: 'warning', message, remedy, user_id };
}

export function accountLeft({ key, id, spelling }: KnownUser): Finding {
  const user_id = spelling ?? key;
  const message = say('plan.left.account', { user: user_id, id });
  return { code: 'account-left', severity: 'warning', message, user_id };
}

export function ownerDeleted(group_id: string, user_id: string): Finding {
  const message = say('plan.conflict.ownerDeleted', { group: group_id, owner: user_id });
  const remedy = say('plan.conflict.restoreOwner');
  return { code: 'owner-invalid', severity: 'warning', message, remedy, group_id, user_id };
}

export function mayStayOpen(group_id: string): Finding {
  const message = say('plan.mayStayOpen', { group: group_id });
  return { code: 'may-stay-open', severity: 'warning', message, group_id };
}

export function groupStays({ key: group_id, ours, overrides, graceEnds }: KnownGroup): Finding {
  if (graceEnds) {
    const message = say('plan.left.groupWaits', { group: group_id, until: Math.ceil(graceEnds / 1000) });
    return { code: 'group-kept', severity: 'warning', message, remedy: say('plan.left.skipGrace'), group_id };
  }
  const isKept = overrides?.some(({ field }) => field === PRESENCE);
  const [code, says] = !ours
    ? (['not-ours', 'plan.left.adoptedStays'] as const)
    : isKept
      ? (['group-spared', 'plan.left.joinedStays'] as const)
      : (['group-kept', 'plan.left.groupStays'] as const);
  return { code, severity: 'warning', message: say(says, { group: group_id }), group_id };
}

export function conflictsIn(ids: RecordIds, overrides: Override[] = []): Finding[] {
  return overrides.filter(({ accepted }) => !accepted).map((one) => conflictAt(ids, { ...one, winner: 'target' }));
}

export function openFindingsOfUser({ key, overrides, leftSource }: KnownUser): Finding[] {
  return leftSource ? [] : conflictsIn({ kind: 'user', user_id: key }, overrides);
}

export function openFindingsOfGroup(group: KnownGroup): Finding[] {
  if (group.leftSource) return staysAbsent(group) ? [] : [groupStays(group)];
  const overrides = group.overrides?.filter(({ field }) => field === PRESENCE || !staysAbsent(group));
  const conflicts = conflictsIn({ kind: 'group', group_id: group.key }, overrides);
  return group.mayStayOpen && !staysAbsent(group) ? [...conflicts, mayStayOpen(group.key)] : conflicts;
}

export function openFindingsOfMember(group: KnownGroup, member: KnownMember): Finding[] {
  const { key: group_id, values } = group;
  const { key: user_id, id, leftSource, ours } = member;
  if (leftSource && staysAbsent(member)) return [];
  if (leftSource && !ours) return [keepsAccess(group_id, user_id)];
  const overrides = member.overrides?.filter(({ field }) => field === PRESENCE || !leftSource);
  if (leftSource && overrides?.length && values.owner === id) return [ownerStays(group, user_id)];
  return conflictsIn({ kind: 'member', group_id, user_id }, overrides);
}
