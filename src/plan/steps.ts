import type { Capabilities, Limits } from '../model/capabilities.js';
import { unanswered } from '../model/known.js';
import { MEMBER_FIELDS, type MemberField, type MemberValues, type Role } from '../model/records.js';
import type { GroupDraft, GroupState, Membership, Step } from '../model/target.js';
import { fieldsOf, pick } from '../model/values.js';
import { CREATE_ONLY_FIELDS, matchesTarget } from './differences.js';
import { type Goal, isToBeAdded } from './goal.js';
import { memberBase, NEW_MEMBER, profileBase, type Work } from './merge.js';

// Turns the remaining work into steps. The runner and the estimate use the same steps.

export type BatchStep = Extract<Step, { members: Membership[] }>;

const BATCH_OF = { add: 'add', promote: 'roles', demote: 'roles', remove: 'remove' } as const;
const EDITABLE = MEMBER_FIELDS.filter((field) => field !== 'role' && !CREATE_ONLY_FIELDS.includes(field));

function newMember(role: Role): MemberValues {
  return { ...NEW_MEMBER, role };
}

export function needsMoreThanAdding(values: MemberValues, addCarriesRole: boolean): boolean {
  for (const field in values) if (EDITABLE.includes(field as MemberField)) return true;
  return values.role === 'admin' && !addCarriesRole;
}

export function batchOf(step: BatchStep): keyof Limits['batch'] {
  return BATCH_OF[step.op];
}

export function draftOf(capabilities: Capabilities, { group, members }: Goal, most: number): GroupDraft {
  const others = (): string[] =>
    members.flatMap((member) => (member.id === group.values.owner || !isToBeAdded(member) ? [] : [member.id]));
  return {
    id: capabilities.groupIds && group.id,
    kind: group.kind,
    values: pick(group.values, capabilities.createCarries),
    members: most > 0 ? others().slice(0, most) : [],
  };
}

/** What a group holds once its create call has worked. */
export function stateAfterCreate(id: string, { kind, values, members }: GroupDraft): GroupState {
  const state: GroupState = { id, kind, values: { ...values }, members: new Map() };
  for (const member of members) state.members.set(member, newMember('member'));
  if (values.owner) state.members.set(values.owner, newMember('owner'));
  return state;
}

/** The expected state of a group if nobody has changed it, for what the goal covers. Uncertain values are left out. */
export function believedState(goal: Goal): GroupState {
  const { group, base, members, removals } = goal;
  const state: GroupState = { id: group.id ?? '', kind: group.kind, values: profileBase(goal), members: new Map() };
  for (const field of fieldsOf(unanswered(base) ?? {})) delete state.values[field];
  for (const member of [...members.filter((member) => !isToBeAdded(member)), ...removals]) {
    const { base: values, sent = {} } = memberBase(member);
    const believed = { role: 'member' as const, ...values };
    for (const field of fieldsOf(sent)) if (field !== 'role') delete believed[field];
    state.members.set(member.id, believed);
  }
  return state;
}

/** Brings a state up to date with a write that worked. */
export function advance(capabilities: Capabilities, state: GroupState, step: Step): void {
  const update = (id: string | undefined, values: MemberValues): void => {
    const member = state.members.get(id ?? '');
    if (member) Object.assign(member, values);
  };
  if (step.op === 'edit-group') Object.assign(state.values, step.values);
  else if (step.op === 'edit-member') update(step.id, step.values);
  else if (step.op === 'transfer') {
    for (const member of state.members.values()) if (member.role === 'owner') member.role = 'member';
    update(step.to, { role: 'owner' });
    state.values.owner = step.to;
  } else if (step.op !== 'dissolve') {
    for (const { id, values } of step.members) {
      if (step.op === 'remove') state.members.delete(id);
      else if (step.op !== 'add') update(id, { role: step.op === 'promote' ? 'admin' : 'member' });
      else {
        const added = newMember(values.role === 'admin' && capabilities.addCarriesRole ? 'admin' : 'member');
        // A mute can outlast leaving, so someone who returns is not assumed to be free of it.
        if (values.muted_until === 0) delete added.muted_until;
        state.members.set(id, added);
      }
    }
  }
}

/**
 * The steps of some work, except removals, in waves. The steps of one wave do not depend on each other. Each wave is
 * computed on demand, from `state` at that time.
 */
export function* writeWaves(capabilities: Capabilities, work: Work, state: GroupState, now: number): Generator<Step[]> {
  const members = [...work.members].map(([member, values]): Membership => {
    return values === member.values ? member : { id: member.id, values };
  });
  const batch = (op: BatchStep['op'], members: Membership[]): Step[] => (members.length > 0 ? [{ op, members }] : []);
  const withRole = (actual: Role, wanted: Role): Membership[] =>
    members.filter((member) => member.values.role === wanted && state.members.get(member.id)?.role === actual);
  const edits = (members: Membership[]): Step[] =>
    members.flatMap(({ id, values }): Step[] => {
      if (!needsMoreThanAdding(values, true)) return [];
      const actual = state.members.get(id);
      const fields = EDITABLE.filter(
        (field) =>
          values[field] !== undefined &&
          actual &&
          !matchesTarget(capabilities, field, values[field], actual[field], now),
      );
      return fields.length > 0 ? [{ op: 'edit-member', id, values: pick(values, fields) }] : [];
    });

  // The profile goes first: it may raise the capacity, and fewer members are there to be notified.
  const { owner: newOwner, ...profile } = work.profile;
  if (fieldsOf(profile).length > 0) yield [{ op: 'edit-group', values: profile }];
  const newcomers = members.filter(({ id }) => !state.members.has(id));
  yield batch('add', newcomers);
  // An owner cannot be unmuted, so the new owner is edited while still a member.
  yield edits(members.filter(({ id }) => id === newOwner));
  if (newOwner && state.members.has(newOwner)) yield [{ op: 'transfer', to: newOwner }];
  yield batch('demote', withRole('admin', 'member'));
  yield batch('promote', withRole('member', 'admin'));
  yield edits(members.filter(({ id }) => id !== newOwner));
}

export function removalWave({ removals }: Work, state: GroupState): Step[] {
  const members = removals.filter(({ id }) => state.members.has(id) && state.members.get(id)?.role !== 'owner');
  return members.length > 0 ? [{ op: 'remove', members }] : [];
}
