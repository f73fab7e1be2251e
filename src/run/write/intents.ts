// What goes into the checkpoint before a group's writes, so that a run after a crash can tell them from people's acts.

import type { Capabilities } from '../../model/capabilities.js';
import type { CreateIntent, KnownGroup, KnownMember } from '../../model/known.js';
import type { MemberValues } from '../../model/records.js';
import type { GroupState } from '../../model/target.js';
import { fieldsOf, nowSeconds, omit, pick, type Values } from '../../model/values.js';
import { FIXED_FIELDS, holds, withoutBlanks } from '../../plan/differences.js';
import type { Goal, GoalMember } from '../../plan/goal.js';
import { memberBase, type Work } from '../../plan/merge.js';
import { owedAfterCreate } from '../../plan/steps.js';
import type { RunContext } from '../context.js';

const OWNER_STAYS = 'formerOwnerStays';

/** Until a hand-over has shown otherwise. From then on, a former owner who is missing has left or been kicked. */
function mayEvict({ capabilities, checkpoint }: Pick<RunContext, 'capabilities' | 'checkpoint'>): boolean {
  return capabilities.transferMayEvict && checkpoint.setting(OWNER_STAYS) === undefined;
}

export function noteFormerOwnerStays(context: RunContext): void {
  if (mayEvict(context)) context.checkpoint.saveSetting(OWNER_STAYS, 'yes');
}

/** The base, moved on to those earlier writes that the target shows to have worked. */
export function rebase<V extends Values>(capabilities: Capabilities, base: V, sent: V | undefined, actual: Values): V {
  const applied = fieldsOf(sent ?? {}).filter((field) =>
    holds(capabilities, field, sent?.[field], actual[field], nowSeconds()),
  );
  return { ...base, ...pick(sent ?? {}, applied) };
}

export function seenIn({ values }: GroupState, before?: KnownGroup['seen']): KnownGroup['seen'] {
  const createdAt = values.created_at ?? before?.createdAt;
  return {
    owner: values.owner || before?.owner,
    createdAt,
    createdBy: createdAt ? undefined : before?.createdBy,
    capacity: values.max_members ?? before?.capacity,
    joinPolicy: values.join_policy ?? before?.joinPolicy,
  };
}

function asAdding({ key, id, values, ours, corrected }: GoalMember): KnownMember {
  return { key, id, values, ours, corrected, status: 'adding' };
}

/** The record of a member who is in the group, and of whom `writes` are still to be proved. */
export function asEditing(
  capabilities: Capabilities,
  member: GoalMember,
  actual: MemberValues,
  writes: MemberValues,
): KnownMember {
  const { key, id, values, known, ours, corrected = known?.corrected } = member;
  const record = { ...known, key, id, ours, corrected, reason: undefined };
  if (known?.status === 'pending' || known?.status === 'different') return { ...record, values, status: 'different' };
  const { base, sent } = memberBase(member);
  const kept = { ...rebase(capabilities, base, sent, actual), ...pick(values, FIXED_FIELDS) };
  const writing = pick(values, fieldsOf(writes));
  return { ...record, values: withoutBlanks(capabilities, kept), sent: writing, status: 'editing' };
}

export function saveCreateIntent({ checkpoint }: RunContext, goal: Goal, intent: CreateIntent): void {
  const members = [...goal.members.map(asAdding), ...(goal.recorded ?? [])];
  checkpoint.saveGroup({ ...goal.group, id: undefined, status: 'creating', intent }, members, 'all');
}

export function asCreated(
  { capabilities }: RunContext,
  group: KnownGroup,
  id: string,
  seen: KnownGroup['seen'],
): KnownGroup {
  const unsettled = owedAfterCreate(capabilities, group.unsettled);
  return { ...group, id, seen, status: 'pending', unsettled, intent: undefined, reason: undefined };
}

export function saveCreated(context: RunContext, goal: Goal, id: string, seen: KnownGroup['seen']): void {
  const { group } = goal;
  context.checkpoint.saveGroup(asCreated(context, group, id, seen));
  // This run still proves every field, but never takes back a hand-over.
  Object.assign(group, { id, seen, unsettled: group.unsettled.filter((field) => field !== 'owner') });
  goal.base = { values: {}, sent: pick(group.values, ['owner']) };
}

/** Whether someone whom we did not add holds the admin role without our doing. */
function noteAdmin(member: GoalMember, actual: MemberValues, writes: MemberValues | undefined): void {
  const { base, sent } = memberBase(member);
  if (writes?.role === 'admin') member.foundAsAdmin = false;
  else if (actual.role === 'admin' && base.role === 'member' && sent?.role !== 'admin') member.foundAsAdmin = true;
}

/** The group's record while `writes` are still to be proved. */
export function whileEditing(capabilities: Capabilities, goal: Goal, state: GroupState, writes: Values): KnownGroup {
  const { group, base } = goal;
  const fields = fieldsOf(writes);
  const unsettled = group.unsettled.filter((field) => fields.includes(field));
  const sent = omit(pick(group.values, fields), unsettled);
  return {
    ...group,
    values: { ...rebase(capabilities, base.values, base.sent, state.values), ...pick(group.values, group.unsettled) },
    sent: fieldsOf(sent).length > 0 ? sent : undefined,
    status: 'pending',
    unsettled,
    reason: undefined,
  };
}

/** After the look at a group that exists. From here on, the goal's members go by the records that are saved. */
export function saveIntent({ checkpoint, capabilities }: RunContext, goal: Goal, state: GroupState, work: Work): void {
  goal.group.seen = seenIn(state, goal.group.seen);
  const members: KnownMember[] = [];
  for (const member of goal.members) {
    const actual = state.members.get(member.id);
    const writes = work.members.get(member);
    if (actual && (!member.known || member.known.status === 'left')) member.ours = false;
    if (actual && !member.ours) noteAdmin(member, actual, writes);
    if (!writes) continue;
    member.ours ||= !actual;
    const record = actual ? asEditing(capabilities, member, actual, writes) : asAdding(member);
    if (actual?.role === 'owner' && work.profile.owner && mayEvict({ checkpoint, capabilities }))
      Object.assign(record, { status: 'pending', values: member.values, sent: undefined });
    if (member.foundAsAdmin !== undefined) record.foundAsAdmin = member.foundAsAdmin || undefined;
    if (actual || (member.known && member.known.status !== 'left')) member.known = record;
    members.push(record);
  }
  for (const { known } of work.removals)
    if (known) members.push({ ...known, status: 'removing', leftSource: true, reason: undefined });
  checkpoint.saveGroup(whileEditing(capabilities, goal, state, work.profile), members);
}
