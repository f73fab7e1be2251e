import { kindOf } from '../model/capabilities.js';
import {
  intended,
  isUnfinished,
  type KnownMember,
  mayBePresent,
  overrideOf,
  PRESENCE,
  PRESENT,
  replaceOverrides,
} from '../model/known.js';
import type { MemberValues } from '../model/records.js';
import { areIdentical } from '../model/values.js';
import type { WantedMember } from '../model/wanted.js';
import { withoutBlanks } from './differences.js';
import type { Goal, GoalMember, PlanContext } from './goal.js';
import { changeAt, nextValues, planChanges, type RecordIds } from './next-values.js';
import { muteToRestore, noteRestoredMute, recallMember, stillRemembered } from './returns.js';

export function recordOnly(goal: Goal, member: KnownMember): void {
  goal.recorded ??= [];
  goal.recorded.push(member);
}

/** A member's record, updated because the source lists them. Returns the same object if nothing changes. */
function inSource(context: PlanContext, { at }: WantedMember, known: KnownMember): KnownMember {
  const corrected = (known.corrected && context.corrections.has(at.file)) || undefined;
  const ours = known.ours || context.reclaims;
  if (!known.leftSource && corrected === known.corrected && ours === known.ours) return known;
  const overrides = replaceOverrides(known, ({ field, target }) => field === PRESENCE && target === PRESENT);
  // A member we had not added counted as removed when they left the source. Their return is a change, unless it comes
  // so soon that the source may only have been an older copy.
  const status = known.leftSource && !known.ours && known.status === 'done' ? 'removing' : known.status;
  return { ...known, status, leftSource: undefined, corrected, ours, overrides };
}

/** Whether our own mute has expired, on a target that does not end mutes by itself. */
function hasMuteEnded({ capabilities, now }: PlanContext, wanted: WantedMember, known: KnownMember): boolean {
  const until = known.values.muted_until;
  return !capabilities.timedMutes && !wanted.values.muted_until && until !== undefined && until > 0 && until <= now;
}

/** Adds to the goal what one of the source's members needs, if anything. */
export function planMember(
  context: PlanContext,
  goal: Goal,
  wanted: WantedMember,
  recorded: KnownMember | undefined,
): void {
  const { key, id, at, roleAssumed } = wanted;
  const group_id = goal.group.key;
  const stated = { ...wanted.values };
  const present = mayBePresent(recorded) ? recorded : undefined;
  if (present && roleAssumed && !context.stated.has('role')) stated.role = intended(present).role;
  // The group's owner may not be the source's: an import never hands a group over.
  if (id === goal.group.values.owner) stated.role = 'owner';
  else if (stated.role === 'owner') stated.role = 'member';
  if (!present) {
    const known = recorded?.status === 'left' ? recorded : undefined;
    const values = known ? { muted_until: 0, ...stated } : stated;
    const corrected = context.corrections.has(at.file) || undefined;
    const member: GoalMember = { key, id, values, known, ours: true, corrected, at };
    recallMember(context, member, context.remembered(group_id).get(key));
    if (member.returns !== 'removed' || context.onConflict === 'source')
      context.ledger.change({ action: 'add', kind: 'member', group_id, user_id: key, to: stated.role });
    goal.members.push(member);
    return;
  }

  let known = inSource(context, wanted, present);
  const remembered = stillRemembered(context, group_id, known, stated);
  const restored = muteToRestore(context, stated, remembered);
  if (restored) stated.muted_until = restored;
  // In a type with its own default for `notify`, a member with no stated value has that default, not the usual blank.
  const usual = kindOf(context.capabilities, goal.group.kind).defaults?.notify as MemberValues['notify'];
  if (usual && stated.notify && !known.values.notify && known.status === 'done')
    known = { ...known, values: { ...known.values, notify: usual } };
  if (usual && intended(known).notify && context.stated.has('notify')) stated.notify ??= usual;
  const ids: RecordIds = { kind: 'member', group_id, user_id: key, at };
  const muteEnded = hasMuteEnded(context, wanted, known);
  const before = muteEnded ? { ...intended(known), muted_until: 0 } : intended(known);
  const values = nextValues(context, ids, stated, before);
  const changed = planChanges(context, ids, values, before, (field) => isUnfinished(known, field));
  const member: GoalMember = { key, id, values, known, ours: known.ours, roleAssumed, at };
  if (restored) noteRestoredMute(member, wanted.values.muted_until);
  else if (remembered?.removed && !present.ours && present.leftSource) member.returns = 'removed';
  if (muteEnded) {
    // We never lift a moderator's mute, and an import lifts no mute at all.
    const lifts = context.updates && !overrideOf(known, 'muted_until');
    values.muted_until = lifts ? 0 : known.values.muted_until;
    if (lifts) context.ledger.change(changeAt(ids, 'muted_until', known.values.muted_until, 0));
    if (lifts && changed.length === 0 && known.status === 'done') member.muteEnded = true;
  }
  if (changed.length > 0 || member.muteEnded || known.status !== 'done') goal.members.push(member);
  else {
    const base = withoutBlanks(context.capabilities, values);
    if (known !== recorded || !areIdentical(base, known.values)) recordOnly(goal, { ...known, values: base });
  }
}
