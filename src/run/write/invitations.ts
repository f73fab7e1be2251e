import type { GroupState, Target } from '../../model/target.js';
import { type Goal, isToBeAdded } from '../../plan/goal.js';
import type { Work } from '../../plan/merge.js';

/** The invitations to one group that may still be open, on a target that adds members by inviting them. */
export class Invitations {
  /** The users who owned the group while members were invited in the owner's name. */
  private readonly inviters = new Set<string>();

  constructor(
    private readonly target: Target,
    private readonly goal: Goal,
    private readonly state: GroupState,
  ) {
    if (goal.group.seen?.owner) this.inviters.add(goal.group.seen.owner);
    this.noteOwner();
  }

  noteOwner(): void {
    if (this.state.values.owner) this.inviters.add(this.state.values.owner);
  }

  /** If users transfer the group meanwhile, a confirmed invitation may still need the new owner's approval. */
  async approveWaiting({ conflicts }: Work): Promise<void> {
    const { state } = this;
    const absent = conflicts.flatMap(({ member, conflict }) =>
      member && conflict.undone && !state.members.has(member.id) ? [member.id] : [],
    );
    for (const inviter of this.inviters)
      if (inviter !== state.values.owner) await this.target.settleInvitations?.(state, inviter, absent, 'approve');
  }

  /** An unfinished run may have invited users who have since left the source, and who could still accept. */
  async cancelUnwanted(): Promise<void> {
    const { goal, state } = this;
    const invitees = goal.removals
      .filter((member) => isToBeAdded(member) && !state.members.has(member.id))
      .map(({ id }) => id);
    for (const inviter of this.inviters) await this.target.settleInvitations?.(state, inviter, invitees, 'cancel');
  }
}
