import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { StopError, UsageError } from '../../model/errors.js';
import { type KnownMember, REMOVED_ON_TARGET } from '../../model/known.js';
import type { GroupState } from '../../model/target.js';
import { chunks, fieldsOf, pick } from '../../model/values.js';
import { type Goal, type GoalMember, MOST_READERS } from '../../plan/goal.js';
import { queryFor } from '../../plan/queries.js';
import { type Candidate, isSameGroup, pairUp } from '../../plan/recognise-group.js';
import type { PlanStore } from '../../state/scratch/plan-store.js';
import { forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { readPack } from '../read-back/read-groups.js';
import { settleConflicts } from '../write/conflicts.js';
import { seenIn } from '../write/intents.js';
import { ExistingGroups } from './existing-groups.js';

/** How to match the source's groups with existing ones on the target. */
export interface Adoption {
  /** Source keys to target ids, from an earlier run's report. */
  ids?: ReadonlyMap<string, string>;
  /** The groups are known to be an earlier import of this source. */
  isRecovery: boolean;
}

/** Whether to keep the target's owner. With no base, we assume a transfer if another member now owns the group. */
function keepsOwner({ onConflict }: RunContext, { isRecovery }: Adoption, goal: Goal, state: GroupState): boolean {
  const { owner } = state.values;
  if (!owner || !goal.group.values.owner || owner === goal.group.values.owner) return false;
  return onConflict ? onConflict === 'target' : isRecovery || goal.members.some(({ id }) => id === owner);
}

/** Records an existing group, with the source's values still to be written. Nothing in it becomes ours. */
function record(context: RunContext, adoption: Adoption, goal: Goal, state: GroupState): void {
  const { checkpoint } = context;
  const { group, members, assumed = [] } = goal;
  const keepsAll = context.onConflict === 'target';
  const isTransferred = keepsOwner(context, adoption, goal, state);
  const stated = fieldsOf(group.values).filter((field) => field !== 'created_at' && !assumed.includes(field));
  const asKnown = ({ key, id, values }: GoalMember): KnownMember[] => {
    const actual = state.members.get(id);
    const isSettled = keepsAll || (isTransferred && (id === group.values.owner || id === state.values.owner));
    if (!actual)
      return isSettled ? [{ key, id, values, status: 'done', ours: false, overrides: [REMOVED_ON_TARGET] }] : [];
    const found = pick(actual, values.join_time ? ['role', 'join_time'] : ['role']);
    const foundAsAdmin = actual.role === 'admin' || undefined;
    return isSettled
      ? [{ key, id, values: { ...values, ...pick(found, ['join_time']) }, status: 'done', ours: false, foundAsAdmin }]
      : [{ key, id, values: found, status: 'different', ours: false, foundAsAdmin }];
  };
  const [source, target] = [group.values.owner, state.values.owner];
  if (isTransferred) {
    const message = say('run.adopt.ownerKept', { group: group.key, target, source });
    checkpoint.outstanding.addNewFinding({ code: 'owner-kept', severity: 'warning', message, group_id: group.key });
  }
  checkpoint.saveGroup(
    {
      ...group,
      id: state.id,
      kind: state.kind,
      values: pick(group.values, stated),
      status: 'pending',
      unsettled: keepsAll ? [] : stated.filter((field) => field !== 'owner' || !isTransferred),
      overrides: isTransferred ? [{ field: 'owner', source, target }] : undefined,
      ours: false,
      formerOwner: (!isTransferred && target) || undefined,
      seen: seenIn(state),
    },
    members.flatMap(asKnown),
    'all',
  );
}

/** Records a group that we created and users have since dissolved. No group with its id, now or later, is ours. */
function recordAsDissolved(context: RunContext, { group, members, at }: Goal, id: string): void {
  const recordIds = { kind: 'group', group_id: group.key, at } as const;
  const { overrides } = settleConflicts(context, recordIds, undefined, [{ ...REMOVED_ON_TARGET, winner: 'target' }]);
  context.checkpoint.saveGroup(
    { ...group, id, status: 'done', unsettled: [], overrides, seen: { createdBy: 0 } },
    members.map(({ key, id, values }) => ({ key, id, values, status: 'done', ours: true })),
    'all',
  );
}

function idOf({ ids }: Adoption, { group }: Goal): string | undefined {
  return ids?.get(group.key) ?? group.id;
}

/** No other group can take an id that the vendor assigned, so the owner is enough to rule out a wrong file. */
function isOurs({ capabilities }: RunContext, goal: Goal, state: GroupState): boolean {
  return isSameGroup(goal, state) || (!capabilities.groupIds && state.values.owner === goal.group.values.owner);
}

/** Adopts the groups whose id is known. Returns how many, and the goals of those that we created and that are gone. */
async function adoptById(context: RunContext, adoption: Adoption, plan: PlanStore): Promise<[number, Goal[]]> {
  const { capabilities, checkpoint, concurrency } = context;
  const { groups, largestListed } = capabilities.readPack;
  const gone: Goal[] = [];
  let adopted = 0;
  await forEach(chunks(plan.goals('creations'), groups), concurrency, async (pack) => {
    const goals = pack.filter((goal) => idOf(adoption, goal) && !checkpoint.groupKeyOf(idOf(adoption, goal) ?? ''));
    const queries = goals.map((goal) => ({
      ...queryFor(goal, idOf(adoption, goal) ?? '', largestListed),
      readers: [...goal.readers, ...goal.members.slice(0, MOST_READERS).map(({ id }) => id)],
    }));
    for (const [index, reading] of (await readPack(context, queries)).entries()) {
      const goal = goals[index] as Goal;
      if (reading instanceof GroupFailure) throw reading;
      const isLost = reading
        ? adoption.isRecovery && !isOurs(context, goal, reading)
        : adoption.ids?.has(goal.group.key);
      if (isLost) gone.push(goal);
      else if (reading) {
        record(context, adoption, goal, reading);
        adopted++;
      }
    }
  });
  return [adopted, gone];
}

async function adoptByResemblance(context: RunContext, adoption: Adoption, plan: PlanStore): Promise<number> {
  const existing = new ExistingGroups(context);
  const candidates: Candidate[] = [];
  await forEach(plan.goals('creations'), context.concurrency, async (goal) => {
    if (!adoption.ids?.has(goal.group.key)) candidates.push(...(await existing.candidates(goal)));
  });
  const pairs = pairUp(candidates);
  for (const goal of plan.goals('creations')) {
    const state = pairs.get(goal.group.key);
    if (state) record(context, adoption, goal, state);
  }
  return pairs.size;
}

/** Records those of the plan's new groups that already exist on the target, and counts them. It only reads there. */
export async function adopt(context: RunContext, plan: PlanStore, adoption: Adoption): Promise<number> {
  try {
    const [adopted, gone] = await adoptById(context, adoption, plan);
    if (adoption.ids && gone.length > 0 && adopted === 0 && context.checkpoint.groupCount() === 0) {
      throw new UsageError(say('run.adopt.noneOfIds', { groups: gone.length }), say('run.adopt.noneOfIdsRemedy'));
    }
    if (context.onConflict !== 'source')
      for (const goal of gone) recordAsDissolved(context, goal, idOf(adoption, goal) ?? '');
    return adopted + (context.target.listJoined ? await adoptByResemblance(context, adoption, plan) : 0);
  } catch (error) {
    if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
    throw new StopError(say('run.adopt.cannotLook', { cause: error.reason }), say('common.runAgain'));
  }
}
