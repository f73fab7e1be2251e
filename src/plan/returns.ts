// When a record leaves the source and comes back, the changes made to it on the target still apply.

import { type Capabilities, kindOf } from '../model/capabilities.js';
import {
  intended,
  type KnownGroup,
  type KnownMember,
  REMOVED_ON_TARGET,
  type Remembered,
  WHOLE_GROUP,
} from '../model/known.js';
import { isMoreClosed, POLICY_FIELDS, type Policies } from '../model/policies.js';
import type { GroupValues, MemberValues } from '../model/records.js';
import { fieldsOf, omit, pick } from '../model/values.js';
import type { Goal, GoalMember, PlanContext } from './goal.js';

/** The moderator's mute to restore, unless it has expired or the source's own mute lasts as long. */
export function muteToRestore(
  { now, onConflict }: PlanContext,
  { muted_until: own = 0 }: MemberValues,
  remembered: Remembered | undefined,
): number | undefined {
  const until = remembered?.muted_until ?? 0;
  return onConflict !== 'source' && until > Math.max(now, own) ? until : undefined;
}

/** Keeps the source's base, so the mute stays a moderator's. If the source also mutes them, it is an override. */
export function noteRestoredMute(member: GoalMember, source: number | undefined): void {
  const { values } = member;
  member.returns = 'muted';
  member.record = source
    ? {
        values: { ...values, muted_until: source },
        overrides: [{ field: 'muted_until', base: 0, source, target: values.muted_until }],
      }
    : { values: omit(values, ['muted_until']) };
}

/**
 * What is remembered of a member who is in the checkpoint. A run may have stopped while restoring a moderator's mute,
 * and someone we made the owner gets their mute back when they stop being the owner.
 */
export function stillRemembered(
  context: PlanContext,
  groupKey: string,
  known: KnownMember,
  stated: MemberValues,
): Remembered | undefined {
  const { role, muted_until } = intended(known);
  if (known.status === 'done' && role !== 'owner') return undefined;
  const remembered = context.remembered(groupKey).get(known.key);
  if (!remembered?.asHeir) return known.status === 'done' ? undefined : remembered;
  const isDue = stated.role !== 'owner' && (role === 'owner' || muted_until === remembered.muted_until);
  return isDue ? remembered : undefined;
}

/** Applies what is remembered to a member who is not in the checkpoint. */
export function recallMember(context: PlanContext, member: GoalMember, remembered: Remembered | undefined): void {
  const { values } = member;
  const muted_until = muteToRestore(context, values, remembered);
  if (remembered?.removed)
    Object.assign(member, {
      returns: 'removed',
      ours: !remembered.notOurs,
      record: { values, overrides: remembered.overrides },
    });
  else if (muted_until) {
    member.values = { ...values, muted_until };
    noteRestoredMute(member, values.muted_until);
  }
}

/** A group's policies, with the vendor's default for each that we do not write. */
export function policiesOf(capabilities: Capabilities, { kind, values }: KnownGroup): Policies {
  return pick({ ...kindOf(capabilities, kind).defaults, ...values } as Policies, POLICY_FIELDS);
}

/** The settings that moderators had made, where they are stricter than the source's. */
function restrictionsOf(remembered: Remembered, source: Policies): GroupValues {
  const { mute_all } = remembered;
  const closed = POLICY_FIELDS.filter((field) => isMoreClosed(field, remembered[field], source[field]));
  return { ...(mute_all && { mute_all }), ...pick<Policies>(remembered, closed) };
}

/** Applies what is remembered to a new group. It is not created if it was dissolved, or its owner was removed. */
export function recallGroup(context: PlanContext, goal: Goal): Goal {
  const { group, members } = goal;
  const memory = context.remembered(group.key);
  const whole = memory.get(WHOLE_GROUP);
  if (!whole) return goal;
  const owner = members.find(({ id }) => id === group.values.owner);
  const staysOut = (remembered: Remembered | undefined): boolean =>
    remembered?.removed === true && (context.onConflict !== 'source' || remembered.overrides?.[0]?.accepted === true);
  if (staysOut(whole) || (owner && staysOut(memory.get(owner.key)))) {
    // Any group that has its id, now or later, is not ours.
    const dissolved = { ...group, id: group.id ?? whole.id, overrides: whole.overrides, seen: { createdBy: 0 } };
    return { ...goal, action: 'record', group: dissolved, conflict: { ...REMOVED_ON_TARGET, winner: 'target' } };
  }
  for (const member of members) {
    const remembered = memory.get(member.key);
    if (member !== owner && (staysOut(remembered) || !remembered?.removed)) recallMember(context, member, remembered);
  }
  const kept = context.onConflict === 'source' ? {} : restrictionsOf(whole, policiesOf(context.capabilities, group));
  if (fieldsOf(kept).length === 0) return goal;
  return {
    ...goal,
    group: { ...group, values: { ...group.values, ...kept } },
    fields: [...new Set([...goal.fields, ...fieldsOf(kept)])],
    sourceValues: group.values,
  };
}
