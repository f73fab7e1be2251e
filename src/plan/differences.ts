import type { Capabilities } from '../model/capabilities.js';
import type { Field, MemberValues } from '../model/records.js';
import type { GroupState } from '../model/target.js';
import { fieldsOf, show, type Value, type Values } from '../model/values.js';
import { holds } from './compare.js';
import type { Goal, GoalMember } from './goal.js';
import { FIXED_FIELDS } from './next-values.js';

export interface Difference {
  field: Field;
  wanted: Value | undefined;
  actual: Value | undefined;
}

/** Where a group on the target departs from its goal. */
export interface Differences {
  profile: Difference[];
  missing: GoalMember[];
  different: Map<GoalMember, Difference[]>;
  /** Those who should have been removed. */
  lingering: GoalMember[];
}

export function differencesIn(
  capabilities: Capabilities,
  fields: readonly Field[],
  wanted: Values,
  actual: Values,
  now: number,
): Difference[] {
  const differs = (field: Field): boolean =>
    FIXED_FIELDS.includes(field)
      ? capabilities.fields[field] === 'read' && actual[field] !== undefined && actual[field] !== wanted[field]
      : !holds(capabilities, field, wanted[field], actual[field], now);
  return fields.filter(differs).map((field) => ({ field, wanted: wanted[field], actual: actual[field] }));
}

export function compareGroup(capabilities: Capabilities, goal: Goal, state: GroupState, now: number): Differences {
  const differences: Differences = {
    profile: differencesIn(capabilities, goal.fields, goal.group.values, state.values, now),
    missing: [],
    different: new Map(),
    lingering: goal.removals.filter(({ id }) => state.members.has(id)),
  };
  for (const member of goal.members) {
    const actual = state.members.get(member.id);
    if (!actual) {
      differences.missing.push(member);
      continue;
    }
    // No call takes ownership away without giving it to someone.
    const staysOwner = actual.role === 'owner' && !goal.group.values.owner;
    const fields = fieldsOf(member.values).filter((field) => field !== 'role' || !staysOwner);
    const found = differencesIn(capabilities, fields, member.values, actual, now);
    if (found.length > 0) differences.different.set(member, found);
  }
  return differences;
}

export function isMendable({ field }: Difference): boolean {
  return !FIXED_FIELDS.includes(field);
}

/** How many of the differences a write could still mend. */
export function countMendable({ profile, missing, different, lingering }: Differences): number {
  const fields = [...profile, ...[...different.values()].flat()].filter(isMendable).length;
  return fields + missing.length + lingering.length;
}

export function describe(differences: Difference[]): string {
  return differences
    .map(({ field, wanted, actual }) => `${field} is ${show(field, actual)}, not ${show(field, wanted)}`)
    .join('; ');
}

/** A fresh read, with the believed value wherever the target shows none. It takes over the believed members. */
export function overlay(believed: GroupState, read: GroupState): GroupState {
  const members = new Map<string, MemberValues>();
  for (const [id, values] of read.members) members.set(id, Object.assign(believed.members.get(id) ?? {}, values));
  return { ...read, values: { ...believed.values, ...read.values }, members };
}
