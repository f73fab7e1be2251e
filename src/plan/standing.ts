// The findings that a person is told once, and that `status` lists for as long as they stand.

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
import { show, type Value } from '../model/values.js';
import { findingAt, nameOf, type Place } from './next-values.js';
import type { Conflict } from './three-way.js';

const WORDS_OF_PRESENCE = {
  user: ['account', 'there', 'deleted'],
  group: ['existence', 'there', 'dissolved'],
  member: ['membership', 'a member', 'no member'],
} as const;

export function conflictAt(place: Place, { field, base, source, target, winner }: Conflict): Finding {
  const [name, present, absent] = WORDS_OF_PRESENCE[place.kind];
  const say = (value: Value | undefined): string =>
    field === PRESENCE ? (value === ABSENT ? absent : present) : show(field, value);
  const changed = field === PRESENCE && source === base ? ' and changed' : '';
  const values = `was ${say(base)}, is ${say(source)}${changed} in the source, and ${say(target)} on the target`;
  const isKeptAsOwner = field === PRESENCE && source === ABSENT ? ', where they own the group' : '';
  return findingAt(place, {
    code: 'conflict',
    severity: winner === 'target' ? 'error' : 'warning',
    message: `${field === PRESENCE ? name : field} of ${nameOf(place)} ${values}${isKeptAsOwner}; the ${winner} wins`,
    remedy:
      winner === 'source' ? "The source's value is written. --on-conflict target would keep the target's." : undefined,
    field: field === PRESENCE ? name : field,
    value: target === undefined ? undefined : String(target),
  });
}

export function keepsAccess(group_id: string, user_id: string): Finding {
  const message = `"${user_id}" left "${group_id}" in the source, and keeps access: this tool did not add them`;
  return { code: 'not-ours', severity: 'warning', message, group_id, user_id };
}

export function ownerStays(group_id: string, user_id: string): Finding {
  const message = `Owner "${user_id}" left "${group_id}" with no successor, and stays on the target`;
  return { code: 'owner-left', severity: 'warning', message, group_id, user_id };
}

export function groupStays({ key: group_id, ours, overrides }: KnownGroup): Finding {
  const isSpared = overrides?.some(({ field }) => field === PRESENCE);
  const why = ours ? (isSpared ? ', as others have joined it' : '') : ', as it was adopted';
  const message = `Group "${group_id}" left the source, and stays on the target${why}`;
  return {
    code: ours ? (isSpared ? 'group-spared' : 'group-kept') : 'not-ours',
    severity: 'warning',
    message,
    group_id,
  };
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
