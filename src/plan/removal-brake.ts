import { staysPresent } from '../model/known.js';
import { plural } from '../model/values.js';
import type { Goal } from './goal.js';

/** What a flag allows in place of a brake's own limits. */
export type Allowance = { count: number } | { percent: number };

const DEFAULT_PERCENT = 10;
const MEMBERS_ALWAYS_ALLOWED = 5;
const GROUPS_ALWAYS_ALLOWED = 1;
const DISSOLVED_MEMBERS_ALWAYS_ALLOWED = 20;
const SMALLEST_GUARDED_GROUP = 10;

/** Stops a sync that would remove so much that its input is more likely wrong than right. */
export class RemovalBrake {
  private readonly known = { groups: 0, members: 0 };
  private readonly going = { groups: 0, members: 0 };
  private dissolvedMembers = 0;
  private readonly halved: string[] = [];

  constructor(private readonly limit: Allowance | undefined) {}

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
      if (size >= SMALLEST_GUARDED_GROUP && leaving * 2 > size)
        this.halved.push(`"${goal.group.key}" (${leaving} of ${size})`);
    }
  }

  /** The number of removals that `--max-removals` would have to allow. */
  get total(): number {
    return this.going.groups + this.going.members;
  }

  /** Why the run must not go on. Empty when it may. */
  objections(): string[] {
    const { limit, known, going, halved } = this;
    if (limit && 'count' in limit) {
      return this.total > limit.count ? [`${plural(this.total, 'removal')}, and --max-removals is ${limit.count}`] : [];
    }
    const percent = limit?.percent ?? DEFAULT_PERCENT;
    const over = (kind: 'groups' | 'members', noun: string, allowed: number): string[] =>
      going[kind] > (limit ? 0 : allowed) && going[kind] * 100 > known[kind] * percent
        ? [`${going[kind].toLocaleString('en-US')} of ${plural(known[kind], noun)} would go, which is over ${percent}%`]
        : [];
    const objections = [
      ...over('members', 'membership', MEMBERS_ALWAYS_ALLOWED),
      ...over('groups', 'group', GROUPS_ALWAYS_ALLOWED),
    ];
    if (!limit && halved.length > 0) {
      objections.push(`${plural(halved.length, 'group')} would lose over half of the members, such as ${halved[0]}`);
    }
    const { dissolvedMembers: held } = this;
    if (!limit && held > DISSOLVED_MEMBERS_ALWAYS_ALLOWED && held * 100 > known.members * percent) {
      objections.push(
        `the groups to dissolve hold ${held.toLocaleString('en-US')} of ${plural(known.members, 'membership')}, which is over ${percent}%`,
      );
    }
    return objections;
  }
}
