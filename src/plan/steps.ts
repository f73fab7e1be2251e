import type { Capabilities, Limits } from '../model/capabilities.js';
import type { KnownGroup } from '../model/known.js';
import { type GroupField, MEMBER_FIELDS, type MemberField, type MemberValues, type Role } from '../model/records.js';
import type { GroupDraft, GroupQuery, GroupState, Membership, Step } from '../model/target.js';
import { pick } from '../model/values.js';
import { holds } from './compare.js';
import type { Goal } from './goal.js';
import { FIXED_FIELDS } from './next-values.js';

// From a goal and a group's state to writes. The runner and the estimate both walk these same steps.

export type BatchStep = Extract<Step, { members: Membership[] }>;

const BATCH_OF = { add: 'add', promote: 'roles', demote: 'roles', remove: 'remove' } as const;
const EDITABLE = MEMBER_FIELDS.filter((field) => field !== 'role' && !FIXED_FIELDS.includes(field));

function newMember(role: Role): MemberValues {
  return { role, name_card: '', muted_until: 0, notify: 'all', member_custom: '' };
}

export function batchOf(step: BatchStep): keyof Limits['batch'] {
  return BATCH_OF[step.op];
}

export function draftOf(capabilities: Capabilities, { group, members }: Goal, most: number): GroupDraft {
  return {
    id: capabilities.groupIds && group.id,
    kind: group.kind,
    values: pick(group.values, capabilities.createCarries),
    members: members
      .filter(({ id }) => id !== group.values.owner)
      .slice(0, most)
      .map(({ id }) => id),
  };
}

/** What a group holds once its create call has worked. */
export function stateAfterCreate(id: string, { kind, values, members }: GroupDraft): GroupState {
  const state: GroupState = { id, kind, values: { ...values }, members: new Map() };
  for (const member of members) state.members.set(member, newMember('member'));
  if (values.owner) state.members.set(values.owner, newMember('owner'));
  return state;
}

/** What the checkpoint says that a group holds, as far as the goal touches it. */
export function believedState({ group, from, members, removals }: Goal): GroupState {
  const state: GroupState = { id: group.id ?? '', kind: group.kind, values: { ...from }, members: new Map() };
  for (const member of [...members, ...removals]) if (member.from) state.members.set(member.id, { ...member.from });
  return state;
}

export function queryFor(goal: Goal, id: string, largestListed: number): GroupQuery {
  const { group, size, readers, fields, members, removals } = goal;
  return {
    id,
    kind: group.kind,
    size,
    readers,
    values: pick(group.values, fields),
    members: goal.action === 'dissolve' ? [] : [...members, ...removals.map(({ id }) => ({ id, values: {} }))],
    whole: goal.whole && size <= largestListed,
  };
}

export function identityQuery(id: string, { kind, values }: KnownGroup, size: number): GroupQuery {
  const readers = values.owner ? [values.owner] : [];
  return {
    id,
    kind,
    size,
    readers,
    values: pick(values, ['group_name', 'owner', 'created_at']),
    members: [],
    whole: true,
  };
}

export function everyoneQuery(goal: Goal): GroupQuery {
  return queryFor(goal, goal.group.id ?? '', Infinity);
}

/** Asks only whether a dissolved group is still there. */
export function absenceQuery(goal: Goal, owner: string | undefined): GroupQuery {
  return { ...queryFor(goal, goal.group.id ?? '', 0), readers: owner ? [owner] : [], whole: false, expectedGone: true };
}

/** Brings a state up to date with a write that worked. */
export function advance(capabilities: Capabilities, state: GroupState, step: Step): void {
  const update = (id: string | undefined, values: MemberValues): void => {
    const member = state.members.get(id ?? '');
    if (member) Object.assign(member, values);
  };
  if (step.op === 'edit-group') Object.assign(state.values, pick(step.values, step.fields));
  else if (step.op === 'edit-member') update(step.id, pick(step.values, step.fields));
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
 * The writes that bring a group to its goal, removals aside. The steps of one stage do not depend on each other.
 * Each stage is worked out only when asked for, from what `state` holds by then.
 */
export function* writeStages(
  capabilities: Capabilities,
  goal: Goal,
  state: GroupState,
  now: number,
): Generator<Step[]> {
  const { values } = goal.group;
  const batch = (op: BatchStep['op'], members: Membership[]): Step[] => (members.length > 0 ? [{ op, members }] : []);
  const withRole = (actual: Role, wanted: Role): Membership[] =>
    goal.members.filter((member) => member.values.role === wanted && state.members.get(member.id)?.role === actual);
  const edits = (members: Membership[]): Step[] =>
    members
      .filter(({ values }) => EDITABLE.some((field) => values[field] !== undefined))
      .flatMap(({ id, values }): Step[] => {
        const actual = state.members.get(id);
        const differs = (field: MemberField): boolean =>
          values[field] !== undefined && !holds(capabilities, field, values[field], actual?.[field], now);
        const fields = actual ? EDITABLE.filter(differs) : [];
        return fields.length > 0 ? [{ op: 'edit-member', id, fields, values }] : [];
      });

  // The profile goes first: it makes room, and fewer people are there to be told of it.
  const differs = (field: GroupField): boolean =>
    field !== 'owner' &&
    !FIXED_FIELDS.includes(field) &&
    !holds(capabilities, field, values[field], state.values[field], now);
  const fields = goal.fields.filter(differs);
  if (fields.length > 0) yield [{ op: 'edit-group', fields, values }];
  yield batch(
    'add',
    goal.members.filter(({ id }) => !state.members.has(id)),
  );
  const { owner } = values;
  const handsOver = owner !== undefined && goal.fields.includes('owner') && state.values.owner !== owner;
  const heir = handsOver ? goal.members.filter(({ id }) => id === owner) : [];
  // An owner cannot be unmuted, so the heir is edited while still a member.
  yield edits(heir);
  if (handsOver && heir.every(({ id }) => state.members.has(id))) yield [{ op: 'transfer', to: owner }];
  yield batch('demote', withRole('admin', 'member'));
  yield batch('promote', withRole('member', 'admin'));
  yield edits(goal.members.filter((member) => !heir.includes(member)));
}

export function removalStage(goal: Goal, state: GroupState): Step[] {
  const members = goal.removals.filter(({ id }) => state.members.has(id) && state.members.get(id)?.role !== 'owner');
  return members.length > 0 ? [{ op: 'remove', members }] : [];
}
