import type { MergedGroup } from '../check/merge-group.js';
import type { Message } from '../model/message.js';
import type { Field } from '../model/records.js';
import type { Vendor } from '../model/result.js';
import { fieldsOf, pick, type Values } from '../model/values.js';
import { PROVIDERS } from '../providers/index.js';

const MEMBERS_SHOWN = 10;
const ROLE_ORDER = ['owner', 'admin'];

/** One group with the values that the target can hold. */
export interface SampleGroup {
  target: Message;
  group_id: string;
  values: Values;
  /** The first few, owner and admins first. */
  members: { user_id: string; values: Values }[];
  size: number;
  /** The number of its rows that are marked as gone. */
  departed: number;
  lost: Field[];
}

/** Picks the most informative group to show: if possible, one with admins and with people who have left. */
export class SampleChooser {
  private best: { group: MergedGroup; score: number } | undefined;

  offer(group: MergedGroup): void {
    const roles = new Set(group.members.map(({ values }) => values.role ?? 'member'));
    const score = roles.size + Math.sign(group.departed.length) - (group.error ? 5 : 0);
    const { best } = this;
    const isEarlier = score === best?.score && group.at.line < best.group.at.line;
    if (!best || score > best.score || isEarlier) this.best = { group, score };
  }

  sample(vendor: Vendor): SampleGroup | undefined {
    if (!this.best) return undefined;
    const { groupKey, values, members, departed } = this.best.group;
    const { title, fields, fallbacks: standsInFor } = PROVIDERS[vendor].capabilities;
    const lost = new Set<Field>();
    const held = (given: Values): Values => {
      const holds = (field: Field): boolean =>
        Boolean(fields[field]) ||
        field === 'group_type' ||
        field === 'join_policy' ||
        Object.values(standsInFor).includes(field);
      for (const field of fieldsOf(given)) if (!holds(field)) lost.add(field);
      return pick(given, fieldsOf(given).filter(holds));
    };
    const rank = (role = ''): number => (ROLE_ORDER.indexOf(role) + 3) % 3;
    const shown = members.toSorted((a, b) => rank(a.values.role) - rank(b.values.role)).slice(0, MEMBERS_SHOWN);
    return {
      target: title,
      group_id: groupKey,
      values: held(values),
      members: shown.map((member) => ({ user_id: member.userKey, values: held(member.values) })),
      size: members.length,
      departed: departed.length,
      lost: [...lost],
    };
  }
}
