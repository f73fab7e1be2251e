// Decides who owns a group, from its owner fields, its creator and its members' roles.

import { say } from '../lang/say.js';
import type { Origin } from '../model/source.js';
import { isNobody } from '../model/vocabulary.js';
import { flag, flagRepairable, type MergeContext } from './context.js';
import type { MergedGroup, MergedMember } from './merge-group.js';

/** What a group's rows say of its owner. */
export interface OwnerClaims {
  group: MergedGroup;
  /** Everyone with a row, also those who are gone. */
  members: Map<string | symbol, MergedMember>;
  /** Everyone whom an `owner` field names. */
  owners: Map<string, Origin>;
  /** For each of them, whether they are named only as the group's creator. */
  isCreator: Map<string, boolean>;
}

function dropOwner({ group, members, owners }: OwnerClaims, userKey: string): void {
  owners.delete(userKey);
  if (group.values.owner === userKey) delete group.values.owner;
  if (!members.has(userKey)) group.departed.push(userKey);
}

/** Why a user who is named as the owner cannot be the owner, if there is a reason. */
function absenceOf(
  { members, isCreator }: OwnerClaims,
  userKey: string,
  listsCreators: boolean,
): 'hasLeft' | 'isNobody' | 'creatorLeft' | undefined {
  const member = members.get(userKey);
  if (member) return member.gone ? 'hasLeft' : undefined;
  if (isNobody(userKey)) return 'isNobody';
  return listsCreators && isCreator.get(userKey) ? 'creatorLeft' : undefined;
}

/** `listsCreators`: the source has member rows for creators, so one with no row has left. */
export function mergeOwner(context: MergeContext, claims: OwnerClaims, listsCreators: boolean): void {
  const { group, members, owners, isCreator } = claims;
  if (group.values.owner && !owners.has(group.values.owner)) owners.set(group.values.owner, group.at);
  for (const [userKey, onlyCreated] of isCreator) {
    if (onlyCreated && group.members.some(({ values }) => values.role === 'owner')) dropOwner(claims, userKey);
    if (absenceOf(claims, userKey, listsCreators) === 'creatorLeft') group.absentCreator = userKey;
  }
  for (const member of group.members) {
    if (member.values.role === 'owner' && member.userKey) owners.set(member.userKey, member.at);
  }
  for (const [userKey, at] of owners) {
    const absence = absenceOf(claims, userKey, listsCreators);
    if (!absence) continue;
    dropOwner(claims, userKey);
    const message = say(`checks.owners.${absence}`, { owner: userKey, group: group.groupKey });
    flag(context.ledger, group, 'warning', { code: 'owner-absent', message, field: 'owner', value: userKey, at });
  }
  for (const [userKey, at] of owners) {
    const isFirst = group.values.owner === undefined || group.values.owner === userKey;
    let member = members.get(userKey);
    if (!member) {
      member = { groupKey: group.groupKey, userKey, values: {}, at };
      group.members.push(member);
      if (group.list) {
        const message = say('checks.owners.notMember', { owner: userKey, group: group.groupKey });
        flag(context.ledger, member, 'warning', { code: 'owner-added', message });
      }
    }
    member.values.role = 'owner';
    if (isFirst) {
      group.values.owner = userKey;
      continue;
    }
    const message = say('checks.owners.several', { group: group.groupKey, other: userKey, owner: group.values.owner });
    const note = { code: 'several-owners', message, field: 'role', value: userKey, at } as const;
    // An export has no need to choose.
    if (!context.capabilities && !context.fixes.has('owners')) flag(context.ledger, group, 'warning', note);
    else if (flagRepairable(context, 'owners', group, note, say('checks.owners.demoted'))) member.values.role = 'admin';
  }
}
