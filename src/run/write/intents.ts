// The records saved before a group's writes, so that a run after a crash can tell our writes from changes by users.

import { say } from '../../lang/say.js';
import type { Capabilities } from '../../model/capabilities.js';
import { groupChat } from '../../model/history.js';
import {
  type CreateIntent,
  hasNoBase,
  intended,
  type KnownGroup,
  type KnownMember,
  PRESENCE,
  unanswered,
} from '../../model/known.js';
import type { MemberValues } from '../../model/records.js';
import type { GroupState } from '../../model/target.js';
import { fieldsOf, nowSeconds, omit, pick, type Values } from '../../model/values.js';
import { CREATE_ONLY_FIELDS, changedFields, matchesTarget, withoutBlanks } from '../../plan/differences.js';
import { type Goal, type GoalMember, isToBeAdded, isUntried } from '../../plan/goal.js';
import { historyGone } from '../../plan/history/goal.js';
import { memberBase, type Work } from '../../plan/merge.js';
import { whenConfirmed, whenDue } from '../../plan/progress.js';
import { needsMoreThanAdding } from '../../plan/steps.js';
import type { RunContext } from '../context.js';

const OWNER_STAYS = 'formerOwnerStays';

/** Whether a transfer may remove the old owner. Once one has not, a missing old owner has left or was kicked. */
function mayEvict({ capabilities, checkpoint }: Pick<RunContext, 'capabilities' | 'checkpoint'>): boolean {
  return capabilities.transferMayEvict && checkpoint.setting(OWNER_STAYS) === undefined;
}

export function noteFormerOwnerStays(context: RunContext): void {
  if (mayEvict(context)) context.checkpoint.saveSetting(OWNER_STAYS, 'yes');
}

/** The base, updated with those of the `later` values that the target shows, such as earlier writes that worked. */
export function rebase<V extends Values>(
  capabilities: Capabilities,
  base: V,
  actual: Values,
  ...later: (V | undefined)[]
): V {
  const moved = { ...base };
  for (const values of later)
    for (const field of fieldsOf(values ?? {}))
      if (matchesTarget(capabilities, field, values?.[field], actual[field], nowSeconds()))
        Object.assign(moved, { [field]: values?.[field] });
  return moved;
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

/** The record of someone who is still to be added. */
export function asPlanned({ key, id, values, known, ours, corrected = known?.corrected }: GoalMember): KnownMember {
  const record: KnownMember = { key, id, values, ours, corrected, status: 'planned' };
  const hasBase =
    known?.status === 'left' || (known?.sent && (known.status === 'planned' || known.status === 'adding'));
  return hasBase ? { ...record, values: known.values, sent: values } : record;
}

const ONLY_PRESENCE: KnownMember['confirmed'] = [PRESENCE];

/** The record of someone whom our call has added. With `hasRole`, that call also gave them their role. */
export function asAdded(capabilities: Capabilities, member: GoalMember, hasRole: boolean): KnownMember {
  const { key, id, values, known, ours, corrected = known?.corrected } = member;
  // Most members need nothing more, and there may be 100,000 of them in memory.
  if (!known?.sent && values.role === 'member' && !needsMoreThanAdding(values, false) && values === known?.values)
    return { key, id, values, ours, corrected, status: 'editing', confirmed: ONLY_PRESENCE };
  const { base: earlier, sent } = memberBase(member);
  const meant = known ? intended(known) : values;
  const changesFrom = (from: MemberValues): (keyof MemberValues)[] =>
    changedFields(capabilities, omit(meant, CREATE_ONLY_FIELDS), from, nowSeconds());
  // The mute that they had when they left may have ended since, so the same mute is due again.
  const base = changesFrom(earlier).includes('muted_until') ? earlier : { ...earlier, muted_until: 0 };
  const due = pick(meant, changesFrom(base));
  const before = { values: withoutBlanks(capabilities, { ...base, ...pick(meant, CREATE_ONLY_FIELDS) }) };
  const added = { ...before, ...whenDue({ sent, confirmed: ONLY_PRESENCE }, due) };
  const progress = hasRole && due.role ? whenConfirmed(added, { role: due.role }) : added;
  return { key, id, ours, corrected, status: 'editing', ...progress };
}

/** The record of a member who is in the group, and of whom `writes` are still to be made or proved. */
export function asEditing(
  capabilities: Capabilities,
  member: GoalMember,
  actual: MemberValues,
  writes: MemberValues,
): KnownMember {
  const { key, id, values, known, ours, corrected = known?.corrected } = member;
  const { base, sent } = memberBase(member);
  const confirmed = known?.status === 'removing' ? undefined : known?.confirmed;
  const due = whenDue({ sent, confirmed }, pick(values, fieldsOf(writes)));
  const record = { ...known, key, id, ours, corrected, reason: undefined, ...due };
  if (known && hasNoBase(known)) return { ...record, values, sent: undefined, unsent: undefined, status: 'different' };
  // A value that users already set as in the source needs no write. If mutes have no end time, theirs stays theirs.
  const unwritten = omit(values, [...fieldsOf(writes), ...(capabilities.timedMutes ? [] : (['muted_until'] as const))]);
  const found = rebase(capabilities, base, actual, sent, unwritten);
  const kept = { ...found, ...pick(values, CREATE_ONLY_FIELDS) };
  return { ...record, values: withoutBlanks(capabilities, kept), status: 'editing' };
}

export function saveCreateIntent({ checkpoint }: RunContext, goal: Goal, intent: CreateIntent): void {
  const coming = goal.members.filter(isToBeAdded);
  const members = coming.map((member) => (member.known?.status === 'adding' ? member.known : asPlanned(member)));
  const group: KnownGroup = { ...goal.group, id: undefined, status: 'creating', intent };
  const chat = groupChat(group.key);
  if (goal.remakes && checkpoint.messages.chat(chat)) {
    checkpoint.outstanding.addNewFinding(historyGone(group.key));
    checkpoint.messages.forgetChat(chat);
  }
  checkpoint.saveGroup(group, members.concat(goal.recorded ?? []), 'all');
}

/** Records that a group exists. The values in its create call and its owner's membership are confirmed. */
export function saveCreated(
  { capabilities, checkpoint }: RunContext,
  goal: Goal,
  id: string,
  seen: KnownGroup['seen'],
): void {
  const { group } = goal;
  const carried = pick(group.values, capabilities.createCarries);
  goal.base = whenConfirmed({ values: {}, ...whenDue({}, omit(group.values, fieldsOf(carried))) }, carried);
  Object.assign(group, { id, seen, unsettled: [], intent: undefined, reason: undefined });
  const owner = goal.members.find(({ id }) => id === group.values.owner);
  if (owner) owner.known = asAdded(capabilities, owner, true);
  checkpoint.saveGroup({ ...group, ...goal.base, status: 'pending' }, owner?.known ? [owner.known] : []);
}

/** Notes whether a member whom we did not add was made an admin by someone else. */
function noteAdmin(member: GoalMember, actual: MemberValues, writes: MemberValues | undefined): void {
  const { base, sent } = memberBase(member);
  if (writes?.role === 'admin') member.foundAsAdmin = false;
  else if (actual.role === 'admin' && base.role === 'member' && sent?.role !== 'admin') member.foundAsAdmin = true;
}

/** The group's record while `work` is still to be done or proved. */
export function whileEditing(capabilities: Capabilities, goal: Goal, state: GroupState, work: Work): KnownGroup {
  const { group, base } = goal;
  const sent = unanswered(base);
  // A write that must not be repeated stays uncertain until its conflict is saved, or a later run would repeat it.
  const refused = fieldsOf(sent ?? {}).filter((field) =>
    work.conflicts.some(({ member, conflict }) => !member && conflict.undone && conflict.field === field),
  );
  const fields = [...fieldsOf(work.profile), ...refused];
  const unsettled = group.unsettled.filter((field) => fields.includes(field));
  const unwritten = omit(pick(group.values, goal.fields), fields);
  const found = rebase(capabilities, base.values, state.values, sent, unwritten);
  return {
    ...group,
    values: { ...found, ...pick(group.values, group.unsettled) },
    ...whenDue(base, omit(pick(group.values, fields), unsettled)),
    status: 'pending',
    unsettled,
    reason: undefined,
  };
}

/** Warns that an earlier call may have added the member, and users may have removed them since. We cannot tell. */
function reportIfAddedAgain({ checkpoint }: RunContext, { group }: Goal, { key, known }: GoalMember): void {
  if (known?.status !== 'adding' && known?.status !== 'pending') return;
  const message = say('run.member.addedAgain', { user: key, group: group.key });
  checkpoint.outstanding.addNewFinding({
    code: 'added-again',
    severity: 'warning',
    message,
    group_id: group.key,
    user_id: key,
  });
}

/** Saves the intended writes after the pre-read of an existing group. From here on, the goal uses these records. */
export function saveIntent(context: RunContext, goal: Goal, state: GroupState, work: Work): void {
  const { checkpoint, capabilities } = context;
  goal.group.seen = seenIn(state, goal.group.seen);
  const members: KnownMember[] = [];
  for (const member of goal.members) {
    const actual = state.members.get(member.id);
    const writes = work.members.get(member);
    if (actual && isUntried(member)) member.ours = false;
    if (actual && !member.ours) noteAdmin(member, actual, writes);
    if (!writes) continue;
    if (!actual) reportIfAddedAgain(context, goal, member);
    member.ours ||= !actual;
    const record = actual ? asEditing(capabilities, member, actual, writes) : asPlanned(member);
    if (actual?.role === 'owner' && work.profile.owner && mayEvict(context))
      Object.assign(record, { status: 'pending', values: member.values, ...whenDue({}, {}) });
    if (member.foundAsAdmin !== undefined) record.foundAsAdmin = member.foundAsAdmin || undefined;
    member.known = record;
    if (!actual && member.returns === 'removed') member.returns = undefined;
    members.push(record);
  }
  for (const { known } of work.removals) if (known) members.push({ ...known, leftSource: true });
  const record = goal.keepsProfile ? { ...goal.group, ...goal.base } : whileEditing(capabilities, goal, state, work);
  const { values, sent, unsent, confirmed, unsettled } = record;
  goal.base = { values, sent, unsent, confirmed };
  goal.group.unsettled = unsettled;
  checkpoint.saveGroup(record, members);
}
