import { say } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import { intended, type KnownGroupWithMembers, presentMembers, type Tracked } from '../model/known.js';
import type { Message } from '../model/message.js';
import type { Field } from '../model/records.js';
import { BLANKS, fieldsOf, type Values } from '../model/values.js';
import { changedFields, normalize } from './differences.js';
import type { Goal, GoalMember } from './goal.js';
import type { BrakeLimit } from './removal-brake.js';

/** A rule trips above `percent` of its records, unless no more than `few` change. */
const RULES = {
  owners: { percent: 20, few: 2 },
  rights: { percent: 10, few: 5 },
  blanks: { percent: 50, few: 5 },
} as const;

type Share = Record<'some' | 'all' | 'percent', number>;

/** All records in the checkpoint, for the rare run that must count how many have a field set. */
export interface KnownRecords {
  /** The records other than groups. */
  others(): Iterable<Tracked<Values>>;
  groups(): Iterable<KnownGroupWithMembers>;
}

/** A safety brake: stops a sync whose changes look like a broken export. Resumed work does not count again. */
export class ChangeBrake {
  private readonly known = { groups: 0, members: 0 };
  private owners = 0;
  private rights = 0;
  private readonly blanked = new Map<Field, number>();

  constructor(
    private readonly capabilities: Capabilities,
    private readonly now: number,
    private readonly limit: BrakeLimit | undefined,
  ) {}

  /** Called for each record whose values change. */
  weighValues(values: Values, before: Values): void {
    for (const field of fieldsOf(before)) {
      if (values[field] !== undefined && this.isSet(field, before) && !this.isSet(field, values)) this.noteBlank(field);
    }
  }

  /** Called once for each group on the target, with the goal for it, if any. */
  weigh(known: KnownGroupWithMembers, size: number, goal: Goal | undefined): void {
    this.known.groups++;
    this.known.members += size;
    if (goal?.action !== 'change') return;
    const before = intended(known);
    const changed = changedFields(this.capabilities, goal.group.values, before, this.now).filter(
      (field) => !known.unsettled.includes(field),
    );
    if (changed.includes('owner')) this.owners++;
    for (const field of changed) {
      const isDefault = field !== 'max_members' && goal.assumed?.includes(field);
      if (isDefault || !this.isSet(field, goal.group.values)) this.noteBlank(field);
    }
    for (const member of goal.members) this.weighMember(member);
  }

  /** Why the run must not go on, and the number that `--max-changes` would have to allow. */
  objections(records: KnownRecords): { reasons: Message[]; needed: number } {
    const { known, owners, rights, limit } = this;
    const objections = { reasons: [] as Message[], needed: 0 };
    const judge = (
      rule: keyof typeof RULES,
      count: number,
      total: number,
      describe: (share: Share) => Message,
    ): void => {
      const { percent, few } = RULES[rule];
      const isAllowed = limit && ('count' in limit ? count <= limit.count : count * 100 <= total * limit.percent);
      if (count <= few || count * 100 <= total * percent || isAllowed) return;
      objections.reasons.push(describe({ some: count, all: total, percent }));
      objections.needed = Math.max(objections.needed, count);
    };
    judge('owners', owners, known.groups, (share) => say('plan.brake.owners', share));
    judge('rights', rights, known.members, (share) => say('plan.brake.rights', share));
    const fields = [...this.blanked].filter(([, count]) => count > RULES.blanks.few);
    const holders = fields.length > 0 ? this.countHolders(records) : undefined;
    for (const [field, count] of fields)
      judge('blanks', count, Math.max(count, holders?.get(field) ?? 0), (share) =>
        say('plan.brake.blanks', { ...share, field }),
      );
    return objections;
  }

  private weighMember({ known, values, roleAssumed, muteEnded }: GoalMember): void {
    if (!known || known.status === 'left') {
      this.known.members++;
      if (values.role === 'admin') this.rights++;
    }
    if ((known?.status !== 'done' && known?.status !== 'editing') || muteEnded) return;
    const before = intended(known);
    // Role changes from a hand-over are counted with the owners.
    const changesRank = before.role !== values.role && before.role !== 'owner' && values.role !== 'owner';
    const isUnmuted = Number(before.muted_until) > this.now && !values.muted_until;
    if (changesRank || isUnmuted) this.rights++;
    if (changesRank && roleAssumed) this.noteBlank('role');
    this.weighValues(values, before);
  }

  private isSet(field: Field, values: Values): boolean {
    if (field === 'muted_until') return Number(values[field]) > this.now;
    const value = normalize(this.capabilities, field, values[field], this.now);
    return value !== undefined && value !== BLANKS[field];
  }

  private noteBlank(field: Field): void {
    this.blanked.set(field, (this.blanked.get(field) ?? 0) + 1);
  }

  /** Counts the records that have each field set. Our defaults, such as a name that repeats the id, do not count. */
  private countHolders(records: KnownRecords): Map<Field, number> {
    const holders = new Map<Field, number>();
    const count = (values: Values, defaults: Values = {}): void => {
      for (const field of fieldsOf(values)) {
        if (values[field] !== defaults[field] && this.isSet(field, values))
          holders.set(field, (holders.get(field) ?? 0) + 1);
      }
    };
    for (const { values, leftSource } of records.others()) if (!leftSource) count(values);
    for (const group of records.groups()) {
      if (group.leftSource) continue;
      count(group.values, { group_name: group.key, join_policy: 'closed' });
      for (const { values, leftSource } of presentMembers(group))
        if (!leftSource) count(values, { role: values.role === 'owner' ? 'owner' : 'member' });
    }
    return holders;
  }
}
