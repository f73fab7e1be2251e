import { say } from '../lang/say.js';
import type { ContactList } from '../model/contacts.js';
import { staysPresent } from '../model/known.js';
import type { Message } from '../model/message.js';
import type { Goal } from './goal.js';

/** The limit that a flag sets in place of a brake's own limits. */
export type BrakeLimit = { count: number } | { percent: number };

const DEFAULT_PERCENT = 10;
const MEMBERS_ALWAYS_ALLOWED = 5;
const CONTACTS_ALWAYS_ALLOWED = 5;
const GROUPS_ALWAYS_ALLOWED = 1;
const DISSOLVED_MEMBERS_ALWAYS_ALLOWED = 20;
const SMALLEST_GUARDED_GROUP = 10;

/** A safety brake: stops a sync that would remove so much that its input is probably wrong. */
export class RemovalBrake {
  private readonly known = { groups: 0, members: 0, friends: 0, blocks: 0 };
  private readonly going = { groups: 0, members: 0, friends: 0, blocks: 0 };
  private dissolvedMembers = 0;
  private readonly halved: { group: string; leaving: number; size: number }[] = [];

  constructor(private readonly limit: BrakeLimit | undefined) {}

  /** Called once for each group on the target, with its size there and the goal for it, if any. */
  weigh(size: number, goal?: Goal): void {
    this.known.groups++;
    this.known.members += size;
    if (goal?.action === 'dissolve') {
      this.going.groups++;
      this.dissolvedMembers += size;
    } else if (goal?.action === 'change') {
      const leaving = goal.removals.filter(
        ({ id, known }) => id !== goal.group.values.owner && !staysPresent(known),
      ).length;
      this.going.members += leaving;
      // A group that has left the source has no members there, so that is not a sign of a broken export.
      if (this.losesHalf(leaving, size) && !goal.group.leftSource)
        this.halved.push({ group: goal.group.key, leaving, size });
    }
  }

  /** Adds to the counts of the contacts that we wrote, and of those that are to be removed. */
  weighContacts(list: ContactList, known: number, going: number): void {
    this.known[list] += known;
    this.going[list] += going;
  }

  /** The rule for one group, which `--max-removals` replaces. */
  losesHalf(leaving: number, size: number): boolean {
    return !this.limit && size >= SMALLEST_GUARDED_GROUP && leaving * 2 > size;
  }

  /** Removals that are held back still count against the whole source. */
  weighHeld(leaving: number): void {
    this.going.members += leaving;
  }

  /** The number of removals that `--max-removals` would have to allow. */
  get total(): number {
    return Object.values(this.going).reduce((sum, count) => sum + count);
  }

  /** Why the run must not go on. Empty when it may. */
  objections(): Message[] {
    const { limit, known, going, halved } = this;
    if (limit && 'count' in limit) {
      return this.total > limit.count
        ? [say('plan.brake.overMaxRemovals', { removals: this.total, most: limit.count })]
        : [];
    }
    const percent = limit?.percent ?? DEFAULT_PERCENT;
    const over = (kind: keyof typeof known, allowed: number): Message[] =>
      going[kind] > (limit ? 0 : allowed) && going[kind] * 100 > known[kind] * percent
        ? [say('plan.brake.removals', { kind, some: going[kind], all: known[kind], percent })]
        : [];
    const objections = [
      ...over('members', MEMBERS_ALWAYS_ALLOWED),
      ...over('groups', GROUPS_ALWAYS_ALLOWED),
      ...over('friends', CONTACTS_ALWAYS_ALLOWED),
      ...over('blocks', CONTACTS_ALWAYS_ALLOWED),
    ];
    if (halved[0]) {
      objections.push(say('plan.brake.halved', { groups: halved.length, example: halved[0] }));
    }
    const { dissolvedMembers: held } = this;
    if (!limit && held > DISSOLVED_MEMBERS_ALWAYS_ALLOWED && held * 100 > known.members * percent) {
      objections.push(say('plan.brake.dissolvedMembers', { some: held, all: known.members, percent }));
    }
    return objections;
  }
}
