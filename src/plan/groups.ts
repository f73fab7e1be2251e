import { type Capabilities, memberCap } from '../model/capabilities.js';
import { type KnownGroupWithMembers, type KnownMember, mayBePresent, presentMembers } from '../model/known.js';
import type { GroupField, GroupValues } from '../model/records.js';
import { areIdentical, fieldsOf } from '../model/values.js';
import type { WantedGroup, WantedMember } from '../model/wanted.js';
import { asGoalMember, type Goal, type GoalMember, goalFor, type PlanContext } from './goal.js';
import { admitChanges, nextValues, type Place, withBlanks } from './next-values.js';
import { planLeavers } from './removals.js';

/** A capacity for `size` members, or nothing when the present one will do. */
function roomFor(
  capabilities: Capabilities,
  kind: string,
  size: number,
  present: number | undefined,
): number | undefined {
  const cap = memberCap(capabilities, kind);
  if (!capabilities.fields.max_members || Math.min(size, cap) <= (present ?? capabilities.capacity.assumed))
    return undefined;
  return Math.min(cap, capabilities.capacity.steps.find((step) => step >= size) ?? cap);
}

export function planNewGroup({ capabilities, ledger }: PlanContext, wanted: WantedGroup): Goal {
  const { key, id, kind, values, members, at, ownerPicked } = wanted;
  const capacity = roomFor(capabilities, kind, members.length, values.max_members);
  if (capacity) values.max_members = capacity;
  ledger.change({ action: 'add', kind: 'group', group_id: key, members: members.length });
  return {
    action: 'create',
    group: { key, id, kind, values, status: 'creating', unsettled: [], ours: true, ownerPicked },
    from: {},
    fields: fieldsOf(values),
    assumed: capacity ? [...wanted.assumed, 'max_members'] : wanted.assumed,
    members: members.map(({ key, id, values, at }) => ({ key, id, values, ours: true, at })),
    removals: [],
    size: members.length,
    whole: true,
    lookFirst: false,
    readers: values.owner ? [values.owner] : [],
    at,
  };
}

function planProfile(
  context: PlanContext,
  wanted: WantedGroup,
  known: KnownGroupWithMembers,
  size: number,
  goal: Goal,
): void {
  const place: Place = { kind: 'group', group_id: wanted.key, at: wanted.at };
  const stated: GroupValues = { ...wanted.values };
  // Our defaults never replace what an adopted group has, or what a richer source gave.
  for (const field of wanted.assumed) {
    if (!known.ours || !context.updates || !context.stated.has(field)) delete stated[field];
  }
  const next = nextValues(context, place, stated, known.values);
  const capacity = roomFor(context.capabilities, known.kind, size, next.max_members ?? known.seen?.capacity);
  if (capacity) next.max_members = capacity;
  const unfinished = (field: GroupField): boolean =>
    known.unsettled.includes(field) || (field === 'max_members' && capacity !== undefined);
  goal.fields = [...new Set([...admitChanges(context, place, next, known.values, unfinished), ...known.unsettled])];
  goal.group.values = next;
  if (next.owner === wanted.values.owner) goal.group.ownerPicked = wanted.ownerPicked;
  goal.from = withBlanks(goal.from, next);
  for (const field of known.unsettled) delete goal.from[field];
}

function planMember(
  context: PlanContext,
  goal: Goal,
  wanted: WantedMember,
  known: KnownMember | undefined,
): GoalMember | undefined {
  const { key, id, at } = wanted;
  const place: Place = { kind: 'member', group_id: goal.group.key, user_id: key, at };
  const returns = known?.status === 'left';
  const present = mayBePresent(known);
  const stated = { ...wanted.values };
  if (present && wanted.roleAssumed && !context.stated.has('role')) stated.role = known.values.role;
  // The group's owner may not be the source's: an import never hands a group over.
  if (id === goal.group.values.owner) stated.role = 'owner';
  else if (stated.role === 'owner') stated.role = 'member';
  if (!present) {
    context.ledger.change({ action: 'add', kind: 'member', group_id: goal.group.key, user_id: key, to: stated.role });
    return { key, id, values: returns ? { muted_until: 0, ...stated } : stated, ours: true, isNew: true, at };
  }
  const unfinished = known.status !== 'done';
  const values = nextValues(context, place, stated, known.values);
  const changed = admitChanges(context, place, values, known.values, () => unfinished);
  if (unfinished) goal.lookFirst = true;
  else if (changed.length === 0) return undefined;
  return { key, id, values, from: unfinished ? undefined : withBlanks(known.values, values), ours: known.ours, at };
}

function unlistedMembers({ members }: WantedGroup, known: KnownGroupWithMembers): KnownMember[] {
  if (members.length === known.members.size && members.every(({ key }) => known.members.has(key))) return [];
  const listed = new Set(members.map(({ key }) => key));
  return presentMembers(known).filter(({ key }) => !listed.has(key));
}

/** Returns nothing when the group is as it should be. */
export function planKnownGroup(
  context: PlanContext,
  wanted: WantedGroup,
  known: KnownGroupWithMembers,
): Goal | undefined {
  const { ledger, capabilities } = context;
  const goal = goalFor(known);
  goal.lookFirst = capabilities.readBeforeChange || !known.ours || known.unsettled.length > 0;
  const unlisted = unlistedMembers(wanted, known);
  const owner = wanted.values.owner ?? known.values.owner;
  const leaving = new Set(context.updates ? planLeavers(context, wanted, unlisted, owner) : []);
  goal.size = wanted.members.length + unlisted.length - leaving.size;
  planProfile(context, wanted, known, goal.size, goal);

  for (const member of wanted.members) {
    const before = known.members.get(member.key);
    // Nearly every member of nearly every sync ends here.
    const keepsRank = (member.values.role === 'owner') === (member.id === goal.group.values.owner);
    if (before?.status === 'done' && keepsRank && areIdentical(member.values, before.values)) continue;
    const planned = planMember(context, goal, member, before);
    if (planned) goal.members.push(planned);
  }
  ledger.settle('member', 'already', wanted.members.length - goal.members.length);
  goal.whole = goal.members.length === goal.size && known.unsettled.length > 0;
  for (const member of unlisted) {
    if (leaving.has(member)) {
      goal.removals.push(asGoalMember(member));
      goal.lookFirst ||= member.status !== 'done';
    } else if (member.values.role === 'owner' && member.id !== goal.group.values.owner) {
      goal.members.push({ ...asGoalMember(member), values: { ...member.values, role: 'member' } });
    }
  }
  if (goal.fields.length > 0) goal.at = wanted.at;
  else ledger.settle('group', 'already', 1);
  const idle = goal.fields.length + goal.members.length + goal.removals.length === 0 && known.status === 'done';
  return idle ? undefined : goal;
}
