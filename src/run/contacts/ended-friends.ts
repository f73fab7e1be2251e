import { say } from '../../lang/say.js';
import type { KnownContact } from '../../model/known.js';
import type { ContactSides, ContactTarget } from '../../model/target.js';
import type { Person } from '../../model/wanted.js';
import { type ContactGoal, contactIdsOf, isRemovable } from '../../plan/contacts/goal.js';
import { findingAt } from '../../plan/next-values.js';
import type { ListChange } from '../../state/checkpoint/contacts.js';
import type { RunContext } from '../context.js';

/** Tracks the friendships that one user's new blocks may end, so that this is not mistaken for a change by users. */
export class EndedFriends {
  /** By the other person's id. */
  private readonly before = new Map<string, ContactSides>();

  constructor(
    private readonly context: RunContext,
    private readonly lists: ContactTarget,
    private readonly goal: ContactGoal,
  ) {}

  /** Finds out who is a friend, and reports it unless this run would remove that friendship anyway. */
  async findFriends(others: Person[]): Promise<void> {
    const { owner, prunesFriends } = this.goal;
    const found = await this.sidesWith(others);
    for (const other of others) {
      const sides = found.get(other.id);
      if (!sides) continue;
      this.before.set(other.id, sides);
      if (
        prunesFriends &&
        this.rowsWith(other).every(({ side, known }) => !sides[side] || (known && isRemovable(known)))
      )
        continue;
      const message = say('contacts.blocksFriend', { user: owner.key, other: other.key });
      const finding = findingAt(contactIdsOf('block', owner.key, other), {
        code: 'friend-blocked',
        severity: 'warning',
        message,
      });
      this.context.checkpoint.outstanding.addNewFinding(finding);
    }
  }

  /** Marks the friendships as `blocked`. Called at the moment the blocks are sent. */
  mark(others: Person[]): void {
    const changes = others.flatMap((other) =>
      this.rowsWith(other).flatMap(({ side, owner, known }): ListChange[] =>
        known && this.before.get(other.id)?.[side] ? [[owner, [{ ...known, status: 'blocked' }]]] : [],
      ),
    );
    this.context.checkpoint.contacts.saveContacts('friend', changes);
  }

  /** Forgets the marked friendships that have ended, and removes the mark from the others. */
  async settle(others: Person[]): Promise<void> {
    const marked = (other: Person): ReturnType<typeof this.rowsWith> =>
      this.rowsWith(other).filter(({ known }) => known?.status === 'blocked');
    const uncertain = others.filter((other) => marked(other).length > 0);
    const found = await this.sidesWith(uncertain);
    const changes = uncertain.flatMap((other) =>
      marked(other).map(({ side, owner, known }): ListChange => {
        const friend = known as KnownContact;
        if (!found.get(other.id)?.[side]) return [owner, [], [friend.key]];
        return [owner, [{ ...friend, status: friend.sent || friend.confirmed ? 'editing' : 'done' }]];
      }),
    );
    this.context.checkpoint.contacts.saveContacts('friend', changes);
  }

  private sidesWith(others: Person[]): Promise<Map<string, ContactSides>> {
    const ids = others.map(({ id }) => id);
    return this.lists.between('friend', this.goal.owner.id, ids);
  }

  private rowsWith({ key }: Person): { side: keyof ContactSides; owner: string; known: KnownContact | undefined }[] {
    const { contacts } = this.context.checkpoint;
    const { key: own } = this.goal.owner;
    return [
      { side: 'own', owner: own, known: contacts.one('friend', own, key) },
      { side: 'theirs', owner: key, known: contacts.one('friend', key, own) },
    ];
  }
}
