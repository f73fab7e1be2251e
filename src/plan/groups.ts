import { type Capabilities, kindOf, memberCap } from '../model/capabilities.js';
import {
  confirmedValues,
  intended,
  type KnownGroupWithMembers,
  type KnownMember,
  overrideOf,
  PRESENCE,
  PRESENT,
  presentMembers,
  replaceOverrides,
  staysAbsent,
} from '../model/known.js';
import { isMoreClosed } from '../model/policies.js';
import type { GroupField, GroupValues } from '../model/records.js';
import { areIdentical, BLANKS, fieldsOf } from '../model/values.js';
import { hasLeft, type WantedGroup } from '../model/wanted.js';
import { creationOf, type Goal, goalFor, type PlanContext } from './goal.js';
import { planMember } from './members.js';
import { nextValues, planChanges, type RecordIds } from './next-values.js';
import { mayStayOpen } from './open-findings.js';
import { notePostponed, planUnlisted } from './removals.js';
import { recallGroup } from './returns.js';

/** A capacity for `size` members, or undefined if the present one is enough. */
export function roomFor(
  capabilities: Capabilities,
  kind: string,
  size: number,
  present: number | undefined,
): number | undefined {
  const cap = memberCap(capabilities, kind);
  if (!capabilities.fields.max_members || Math.min(size, cap) <= (present ?? capabilities.capacity.assumed))
    return undefined;
  if (kindOf(capabilities, kind).large) return cap;
  return Math.min(cap, capabilities.capacity.steps.find((step) => step >= size) ?? cap);
}

export function planNewGroup(context: PlanContext, wanted: WantedGroup): Goal {
  const { capabilities, ledger, corrections } = context;
  const { key, id, kind, values, members, at, ownerPicked, implied, datedByHistory } = wanted;
  const capacity = roomFor(capabilities, kind, members.length, values.max_members);
  if (capacity) values.max_members = capacity;
  const corrected = corrections.has(at.file) || undefined;
  const notes = { ownerPicked, corrected, sourcePolicy: wanted.openness?.stated, implied, datedByHistory };
  const goal = creationOf(
    { key, id, kind, values, status: 'creating', unsettled: fieldsOf(values), ours: true, ...notes },
    members.map(({ key, id, values, at }) =>
      corrected ? { key, id, values, ours: true, at, corrected } : { key, id, values, ours: true, at },
    ),
  );
  goal.assumed = capacity ? [...wanted.assumed, 'max_members'] : wanted.assumed;
  goal.at = at;
  const recalled = recallGroup(context, goal);
  if (recalled.action === 'create')
    ledger.change({ action: 'add', kind: 'group', group_id: key, members: members.length });
  return recalled;
}

function planProfile(context: PlanContext, wanted: WantedGroup, known: KnownGroupWithMembers, goal: Goal): void {
  const ids: RecordIds = { kind: 'group', group_id: wanted.key, at: wanted.at };
  const before = intended(known);
  const stated: GroupValues = { ...wanted.values };
  // Our defaults never replace what an adopted group has, or what a richer source gave.
  for (const field of wanted.assumed) {
    if (!known.ours || !before[field] || !context.updates || !context.stated.has(field)) delete stated[field];
  }
  const next = nextValues(context, ids, stated, before);
  const capacity = roomFor(context.capabilities, known.kind, goal.size, next.max_members ?? known.seen?.capacity);
  if (capacity) next.max_members = capacity;
  const open = [...known.unsettled, ...fieldsOf(known.sent ?? {})];
  const unfinished = (field: GroupField): boolean =>
    open.includes(field) || (field === 'max_members' && capacity !== undefined);
  const changed = planChanges(context, ids, next, before, unfinished);
  goal.fields = [...new Set([...changed, ...open, ...fieldsOf(confirmedValues(known))])];
  goal.assumed = capacity ? [...wanted.assumed, 'max_members'] : wanted.assumed;
  // The source asks for a blank by giving no value.
  const outdated = open.filter(
    (field) => wanted.values[field] === undefined && next[field] === before[field] && next[field] !== BLANKS[field],
  );
  if (outdated.length > 0) goal.outdated = outdated;
  goal.group.values = next;
  goal.group.implied = wanted.implied;
  if (next.owner === wanted.values.owner) goal.group.ownerPicked = wanted.ownerPicked;
}

export function unlistedMembers({ members }: WantedGroup, known: KnownGroupWithMembers): KnownMember[] {
  if (members.length === known.members.size && members.every(({ key }) => known.members.has(key))) return [];
  const listed = new Set(members.map(({ key }) => key));
  return presentMembers(known).filter(({ key }) => !listed.has(key));
}

/** Notes that the source names the group. Returns whether that changes its record. */
function noteInSource(context: PlanContext, { at }: WantedGroup, { group }: Goal): boolean {
  const returned = group.leftSource === true;
  const proved = group.corrected === true && !context.corrections.has(at.file);
  const reclaimed = context.reclaims && !group.ours;
  const isReleased = group.sizeWhenHeld !== undefined && context.prunesMembers;
  if (isReleased) group.sizeWhenHeld = undefined;
  if (returned) {
    Object.assign(group, { leftSource: undefined, missingSince: undefined, graceEnds: undefined });
    group.overrides = replaceOverrides(group, ({ field, target }) => field === PRESENCE && target === PRESENT);
  }
  if (proved) group.corrected = undefined;
  if (reclaimed) Object.assign(group, { ours: true, formerOwner: undefined });
  return returned || proved || reclaimed || isReleased;
}

/** Reports once that the source has closed a group more than its type allows. Returns whether its record changes. */
function noteOpenness(
  { updates, reportOnce }: PlanContext,
  { openness }: WantedGroup,
  known: KnownGroupWithMembers,
  { group }: Goal,
): boolean {
  if (!openness || !updates || staysAbsent(known)) return false;
  const { stated, isTooOpen, fitsOtherKind } = openness;
  // Checkpoints of earlier formats have no `sourcePolicy`.
  const before = known.sourcePolicy ?? known.values.join_policy ?? (fitsOtherKind ? 'open' : stated);
  const hasTurned = isTooOpen && isMoreClosed('join_policy', stated, before);
  group.sourcePolicy = stated;
  group.mayStayOpen = hasTurned || (isTooOpen && known.mayStayOpen) || undefined;
  if (hasTurned) reportOnce(mayStayOpen(group.key));
  return stated !== known.sourcePolicy;
}

/** Returns undefined if the group needs no change. */
export function planKnownGroup(
  context: PlanContext,
  wanted: WantedGroup,
  known: KnownGroupWithMembers,
): Goal | undefined {
  const { ledger } = context;
  const goal = goalFor(known);
  const isNoted = [noteInSource(context, wanted, goal), noteOpenness(context, wanted, known, goal)].includes(true);
  const unlisted = unlistedMembers(wanted, known);
  const leavers = new Set(context.updates ? unlisted.filter((member) => hasLeft(wanted.presenceOf(member.key))) : []);
  const going = context.prunesMembers ? [...leavers].filter(({ ours }) => ours).length : 0;
  goal.size = wanted.members.length + unlisted.length - going;
  planProfile(context, wanted, known, goal);

  for (const member of wanted.members) {
    const before = known.members.get(member.key);
    // Nearly every member of nearly every sync ends here.
    const keepsRank = (member.values.role === 'owner') === (member.id === goal.group.values.owner);
    const isPlain = before?.status === 'done' && !before.leftSource && !before.corrected && !context.reclaims;
    if (!isPlain || !keepsRank || !areIdentical(member.values, before.values))
      planMember(context, goal, member, before);
  }
  ledger.tally('member', 'already', wanted.members.length - goal.members.length);
  goal.whole = goal.members.length === goal.size && (known.unsettled.length > 0 || known.confirmed !== undefined);
  if (unlisted.length > 0) planUnlisted(context, goal, wanted.at, unlisted, leavers);
  const doubtful = unlisted.filter(({ key }) => wanted.presenceOf(key) === 'doubtful');
  notePostponed(context, known, doubtful, 'list');
  if (goal.fields.length > 0) goal.at = wanted.at;
  else ledger.tally('group', 'already', 1);

  const idle = goal.fields.length + goal.members.length + goal.removals.length === 0 && known.status === 'done';
  if (idle) return isNoted || goal.recorded ? { ...goal, action: 'record' } : undefined;
  // A group dissolved on the target stays dissolved. Its base follows the source, in case it is created again.
  const mayReturn = context.onConflict === 'source' && !overrideOf(known, PRESENCE)?.accepted;
  return staysAbsent(known) && !mayReturn ? { ...goal, action: 'record' } : goal;
}
