import { type KnownGroupWithMembers, mayBePresent } from '../model/known.js';
import { type CheckContext, flag, repairable } from './context.js';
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
  const note = { code: 'owner-needed', message: `Group "${group.groupKey}" has no owner`, field: 'owner' } as const;
  if (owner && repairable(context, 'owners', group, note, `"${owner.userKey}" becomes it`))
    return { owner, picked: true };
  if (!owner) flag(context.ledger, group, 'error', { ...note, message: `${note.message}, and no member to become it` });
  return { picked: false };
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
    const message = `The source names no owner of "${group.groupKey}", so "${staying.userKey}" stays the owner`;
    flag(ledger, staying, 'warning', { code: 'cannot-change', message, field: 'role', value: staying.values.role });
  }
  if (staying || !mayBePresent(current) || current.id === known.formerOwner || !willLeave(current.key))
    return { owner: staying, picked };

  // The planner reports an owner who cannot be replaced.
  const owner = fixes.has('owners') ? successor(group) : undefined;
  if (!owner) return { picked };
  const message = `Owner "${current.key}" left "${group.groupKey}" with no successor; "${owner.userKey}" takes over`;
  flag(ledger, group, 'fixed', { code: 'owner-left', message, field: 'owner', value: current.key });
  return { owner, picked: true };
}
