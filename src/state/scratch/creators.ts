import { ownerOn, type StagedRow } from '../../model/staged.js';
import { isNobody } from '../../model/vocabulary.js';

/** Finds out whether a source lists creators among the members. If it does, a creator with no row has left. */
export class CreatorTally {
  private groups = 0;
  private withCreatorRow = 0;

  /** Takes the rows of one group. It counts if it has a creator and a list of members, not only one of admins. */
  add(rows: readonly StagedRow[]): void {
    const creator = rows.map((row) => (row.notes?.creator ? ownerOn(row) : undefined)).find(Boolean);
    if (!creator || isNobody(creator) || !rows.some((row) => row.kind === 'member' && !row.notes?.sublist)) return;
    this.groups++;
    if (rows.some((row) => row.kind === 'member' && row.userId === creator)) this.withCreatorRow++;
  }

  get areListed(): boolean {
    return this.withCreatorRow > 0 && this.withCreatorRow * 2 >= this.groups;
  }
}

/** Whether some row of a group names an owner who has no member row in it. */
export function namesUnlistedOwner(rows: readonly StagedRow[]): boolean {
  const owners = new Set<string>();
  for (const row of rows) {
    const owner = ownerOn(row);
    if (owner) owners.add(owner);
  }
  for (const row of rows) if (row.kind === 'member') owners.delete(row.userId);
  return owners.size > 0;
}
