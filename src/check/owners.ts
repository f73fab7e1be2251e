import { say } from '../lang/say.js';
import { type KnownGroupWithMembers, mayBePresent } from '../model/known.js';
import type { Message } from '../model/message.js';
import { type CheckContext, flag, flagRepairable, type Note } from './context.js';
import type { MergedGroup, MergedMember } from './merge-group.js';

export interface Ownership {
  /** Absent when the group has no owner, or keeps one who is not among the source's members. */
  owner?: MergedMember;
  picked: boolean;
}

function earliest(members: MergedMember[]): MergedMember | undefined {
  const joined = (member: MergedMember): number => member.values.join_time ?? Infinity;
  return members.reduce<MergedMember | undefined>(
    (best, member) => (!best || joined(member) < joined(best) ? member : best),
    undefined,
  );
}

function successor(group: MergedGroup): MergedMember | undefined {
  const valid = group.members.filter((member) => !member.error);
  return earliest(valid.filter((member) => member.values.role === 'admin')) ?? earliest(valid);
}

function firstOwner(context: CheckContext, group: MergedGroup): Ownership {
  if (!context.capabilities.needsOwner) return { picked: false };
  const owner = successor(group);
  const note = (message: Message): Note => ({ code: 'owner-needed', message, field: 'owner' });
  if (!owner) {
    flag(context.ledger, group, 'error', note(say('checks.owners.noCandidate', { group: group.groupKey })));
    return { picked: false };
  }
  const fault = note(say('checks.owners.needed', { group: group.groupKey }));
  const repair = say('checks.owners.picked', { user: owner.userKey });
  return flagRepairable(context, 'owners', group, fault, repair) ? { owner, picked: true } : { picked: false };
}

/** `willLeave` tells whether this run removes a member who is no longer in the source. */
export function chooseOwner(
  context: CheckContext,
  group: MergedGroup,
  known: KnownGroupWithMembers | undefined,
  willLeave: (userKey: string) => boolean,
): Ownership {
  const { ledger, fixes } = context;
  const named = group.members.find((member) => member.userKey === group.values.owner);
  if (named) return { owner: named, picked: false };
  if (!known?.values.owner) return known ? { picked: false } : firstOwner(context, group);

  const current = [...known.members.values()].find((member) => member.id === known.values.owner);
  const staying = group.members.find((member) => member.userKey === current?.key);
  const picked = known.ownerPicked === true;
  if (staying?.values.role && !picked && !staying.error) {
    const message = say('checks.owners.stays', { group: group.groupKey, owner: staying.userKey });
    flag(ledger, staying, 'warning', { code: 'cannot-change', message, field: 'role', value: staying.values.role });
  }
  if (staying || !mayBePresent(current) || current.id === known.formerOwner || !willLeave(current.key))
    return { owner: staying, picked };

  // The planner reports an owner who cannot be replaced.
  const owner = fixes.has('owners') ? successor(group) : undefined;
  if (!owner) return { picked };
  const message = say('checks.owners.succeeded', {
    owner: current.key,
    group: group.groupKey,
    successor: owner.userKey,
  });
  flag(ledger, group, 'fixed', { code: 'owner-left', message, field: 'owner', value: current.key });
  return { owner, picked: true };
}
