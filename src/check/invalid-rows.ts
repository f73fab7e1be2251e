import type { KnownGroupWithMembers } from '../model/known.js';
import type { WantedGroup } from '../model/wanted.js';
import type { MergedGroup } from './merge-group.js';

/**
 * Tracks invalid rows. A record that was imported from a corrected rejected.csv is in the source only as its invalid
 * row. While the source has an invalid row that could be that one, the record has not left.
 */
export class InvalidRows {
  hasGroups = false;
  private readonly groupsWithInvalid = new Set<string>();
  private readonly usersOnInvalid = new Set<string>();

  /** `corrected` are the users who have a corrected membership. */
  constructor(private readonly corrected: ReadonlySet<string>) {}

  note({ groupKey, error, members }: MergedGroup): void {
    this.hasGroups ||= error !== undefined;
    if (this.corrected.size === 0) return;
    for (const member of members) {
      // The correction changed the user's id, or the group's.
      if (member.error) this.groupsWithInvalid.add(groupKey);
      if (error && this.corrected.has(member.userKey)) this.usersOnInvalid.add(member.userKey);
    }
  }

  /** Whether the group has corrected members, and so must wait until all rows are noted. */
  mayExplain({ members }: KnownGroupWithMembers): boolean {
    return this.corrected.size > 0 && [...members.values()].some(({ corrected }) => corrected);
  }

  keepingCorrected(wanted: WantedGroup, { members }: KnownGroupWithMembers): WantedGroup {
    const isExplained = (key: string): boolean =>
      members.get(key)?.corrected === true && (this.groupsWithInvalid.has(wanted.key) || this.usersOnInvalid.has(key));
    return {
      ...wanted,
      presenceOf: (key) => (isExplained(key) && wanted.presenceOf(key) !== 'gone' ? 'listed' : wanted.presenceOf(key)),
    };
  }
}
