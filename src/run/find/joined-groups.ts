import { say } from '../../lang/say.js';
import { VendorError } from '../../model/calls.js';
import type { ListedGroup, Target } from '../../model/target.js';

const MOST_WITNESSES = 3;

export function ownerMissing(id: string): VendorError {
  return new VendorError('refused', say('vendors.ownerMissing', { id }));
}

/**
 * The groups of a user who is known to have existed, or undefined if unclear. A fault may be worded as "no such user",
 * so the account counts as deleted only if one of the `witnesses` can be read and it is then still missing.
 */
async function joinedBy(
  target: Target,
  id: string,
  witnesses: string[],
): Promise<ListedGroup[] | 'deleted' | undefined> {
  const groups = await target.listJoined?.(id);
  if (groups) return groups;
  for (const witness of witnesses.filter((other) => other !== id).slice(0, MOST_WITNESSES)) {
    if (!(await target.listJoined?.(witness))) continue;
    const again = await target.listJoined?.(id);
    if (again || (await target.listJoined?.(witness))) return again ?? 'deleted';
  }
  return undefined;
}

export async function groupsOfOwner(target: Target, owner: string, witnesses: string[]): Promise<ListedGroup[]> {
  const groups = await joinedBy(target, owner, witnesses);
  if (!groups) throw ownerMissing(owner);
  return groups === 'deleted' ? [] : groups;
}

export async function isDeleted(target: Target, id: string, witnesses: string[]): Promise<boolean> {
  return (await joinedBy(target, id, witnesses)) === 'deleted';
}
