import { say } from '../../lang/say.js';
import { VendorError } from '../../model/calls.js';
import type { ListedGroup, Target } from '../../model/target.js';

const MOST_WITNESSES = 3;

export function ownerMissing(id: string): VendorError {
  return new VendorError('refused', say('vendors.ownerMissing', { id }));
}

/**
 * The groups of an owner who is known to have existed. A fault may be worded as "no such user", so the account counts
 * as deleted only if one of the `witnesses` can be read, and it is then still missing.
 */
export async function groupsOfOwner(target: Target, owner: string, witnesses: string[]): Promise<ListedGroup[]> {
  const groups = await target.listJoined?.(owner);
  if (groups) return groups;
  for (const witness of witnesses.filter((id) => id !== owner).slice(0, MOST_WITNESSES)) {
    if (!(await target.listJoined?.(witness))) continue;
    const again = await target.listJoined?.(owner);
    if (again || (await target.listJoined?.(witness))) return again ?? [];
  }
  throw ownerMissing(owner);
}
