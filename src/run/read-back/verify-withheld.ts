import { type Finding, isAboutRecord } from '../../model/findings.js';
import { type KnownGroupWithMembers, REMOVED_ON_TARGET } from '../../model/known.js';
import type { GroupState } from '../../model/target.js';
import type { Checkpoint } from '../../state/checkpoint/checkpoint.js';

/** Members whose removal or record the last sync held back. They may have left the source, so none is restored. */
export class WithheldMembers {
  /** By group, then by user. */
  private readonly findings = new Map<string, Map<string, Finding>>();

  constructor(private readonly checkpoint: Checkpoint) {
    for (const finding of checkpoint.openFindings.all()) {
      const { code, group_id, user_id, held } = finding;
      const isHeldBack = code === 'removal-withheld' || (held && isAboutRecord(finding));
      if (isHeldBack && group_id && user_id)
        this.findings.set(group_id, (this.findings.get(group_id) ?? new Map()).set(user_id, finding));
    }
  }

  /** The group as if these members had left the source. */
  asLeft(known: KnownGroupWithMembers): KnownGroupWithMembers {
    const withheld = this.findings.get(known.key);
    if (!withheld) return known;
    const members = new Map(known.members);
    for (const [key, member] of members) if (withheld.has(key)) members.set(key, { ...member, leftSource: true });
    return { ...known, members };
  }

  /** Closes the postponed removals that users have made themselves. These members stay out if the source lists them. */
  settleRemoved(groupKey: string, state: GroupState): void {
    const { checkpoint } = this;
    const withheld = this.findings.get(groupKey);
    const known = withheld && checkpoint.group(groupKey);
    if (!known) return;
    const removed = [...known.members.values()].filter(
      ({ key, id }) => withheld.get(key)?.code === 'removal-withheld' && !state.members.has(id),
    );
    if (removed.length === 0) return;
    const override = { ...REMOVED_ON_TARGET, accepted: true } as const;
    const accepted = removed.map((member) => ({ ...member, overrides: [override] }));
    checkpoint.saveGroup(known, accepted);
    for (const { key } of removed) checkpoint.openFindings.remove(withheld.get(key) as Finding);
  }
}
