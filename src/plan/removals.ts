import { type KnownGroupWithMembers, type KnownMember, presentMembers } from '../model/known.js';
import type { Ledger } from '../model/ledger.js';
import type { Origin } from '../model/source.js';
import type { WantedGroup } from '../model/wanted.js';
import { asGoalMember, type Goal, goalFor, type PlanContext } from './goal.js';
import { findingAt, type Place } from './next-values.js';

/** Those of a group's unlisted members whom this run removes. The others who have left are counted as kept. */
export function planLeavers(
  { ledger, prunesMembers }: PlanContext,
  wanted: WantedGroup,
  unlisted: KnownMember[],
  owner: string | undefined,
): KnownMember[] {
  return unlisted.filter(({ key, id, ours }) => {
    if (!wanted.hasLeft(key)) return false;
    const record = { kind: 'member', group_id: wanted.key, user_id: key } as const;
    const place: Place = { ...record, at: wanted.at };
    if (!ours) {
      const message = `"${key}" left "${wanted.key}" in the source, but was on the target before this tool added anyone`;
      ledger.finding(findingAt(place, { code: 'not-ours', severity: 'warning', message }));
      return false;
    }
    if (id === owner) {
      const message = `Owner "${key}" left "${wanted.key}" with no successor, and stays on the target`;
      ledger.finding(findingAt(place, { code: 'owner-left', severity: 'warning', message }));
    }
    const removed = prunesMembers && id !== owner;
    ledger.change({ action: removed ? 'remove' : 'keep', ...record });
    return removed;
  });
}

export function dissolution(known: KnownGroupWithMembers, at?: Origin): Goal {
  const removals = presentMembers(known).map((member) => asGoalMember(member, at));
  return { ...goalFor(known), action: 'dissolve', removals, whole: true, at };
}

function dissolve(ledger: Ledger, known: KnownGroupWithMembers, at?: Origin): Goal {
  const goal = dissolution(known, at);
  ledger.change({ action: 'remove', kind: 'group', group_id: known.key, members: goal.removals.length });
  return goal;
}

/** For a group that is no longer in the source. */
export function planAbsentGroup({ ledger, prunesGroups }: PlanContext, known: KnownGroupWithMembers): Goal | undefined {
  if (known.ours && prunesGroups) return dissolve(ledger, known);
  if (known.ours)
    ledger.change({ action: 'keep', kind: 'group', group_id: known.key, members: presentMembers(known).length });
  else {
    const message = `Group "${known.key}" left the source, but was adopted, not made by this tool`;
    ledger.finding({ code: 'not-ours', severity: 'warning', message, group_id: known.key });
  }
  return undefined;
}

/** Undoes what was written to one group: ours is dissolved, and an adopted one is handed back without our members. */
export function planRollback(ledger: Ledger, known: KnownGroupWithMembers, at: Origin): Goal | undefined {
  if (known.ours) return dissolve(ledger, known, at);

  const members = presentMembers(known);
  const goal = goalFor(known);
  goal.removals = members.filter((member) => member.ours).map((member) => asGoalMember(member, at));
  for (const { key } of goal.removals)
    ledger.change({ action: 'remove', kind: 'member', group_id: known.key, user_id: key });
  ledger.settle('member', 'already', members.length - goal.removals.length);
  const { formerOwner: to, values } = known;
  if (to && (to !== values.owner || known.unsettled.includes('owner'))) {
    ledger.change({ action: 'change', kind: 'group', group_id: known.key, field: 'owner', from: values.owner, to });
    return { ...goal, group: { ...goal.group, values: { ...values, owner: to } }, fields: ['owner'], at };
  }
  ledger.settle('group', 'already', 1);
  return goal.removals.length > 0 ? goal : undefined;
}

/** The people in a group whom this tool did not put there. */
export function strangersIn(goal: Goal, memberIds: Iterable<string>): string[] {
  const ours = new Set(goal.removals.filter((member) => member.ours).map((member) => member.id));
  return [...memberIds].filter((id) => !ours.has(id));
}
