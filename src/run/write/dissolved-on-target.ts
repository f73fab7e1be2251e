// Handles a group that is to be changed, but that users have dissolved on the target.

import { overrideOf, PRESENCE, REMOVED_ON_TARGET } from '../../model/known.js';
import type { Goal } from '../../plan/goal.js';
import { planRemake } from '../../plan/remake.js';
import type { Conflict, Side } from '../../plan/three-way.js';
import type { RunContext } from '../context.js';
import { countOutcome, settleConflicts } from './conflicts.js';
import { asFinished } from './group-outcomes.js';
import { asDone } from './member-outcomes.js';

/** There is no conflict if the goal only removes members or rights, as dissolving has done that too. */
export function dissolutionConflict({ fields, members, group }: Goal, winner: Side): Conflict | undefined {
  const adds = fields.length > 0 || members.some(({ leaves, muteEnded }) => !leaves && !muteEnded);
  return adds && !group.leftSource ? { ...REMOVED_ON_TARGET, winner } : undefined;
}

/** The goal of creating the group again with the source's changes, if the source wins. */
export function remakeOf(context: RunContext, goal: Goal): Goal | undefined {
  const { checkpoint, capabilities, onConflict } = context;
  const { key: group_id } = goal.group;
  const conflict = dissolutionConflict(goal, 'source');
  if (onConflict !== 'source' || !conflict || overrideOf(goal.group, PRESENCE)?.accepted) return undefined;
  const members = checkpoint.group(group_id)?.members ?? new Map();
  for (const record of [...goal.members.map((member) => asDone(context, member)), ...(goal.recorded ?? [])])
    members.set(record.key, record);
  for (const { key } of goal.removals) members.delete(key);
  const remake = planRemake(capabilities, { ...asFinished(context, goal), members });
  if (!remake) return undefined;

  settleConflicts(context, { kind: 'group', group_id, at: goal.at }, undefined, [conflict]);
  const changed = new Map([...goal.members, ...goal.removals].map((member) => [member.key, member]));
  for (const member of remake.members) {
    member.at = changed.get(member.key)?.at;
    changed.delete(member.key);
  }
  for (const { key, values, at } of changed.values())
    countOutcome(context, { kind: 'member', group_id, user_id: key, at }, values, false);
  return { ...remake, at: goal.at };
}
