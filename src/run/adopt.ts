import { isVendorError } from '../model/calls.js';
import { StopError } from '../model/errors.js';
import type { KnownMember } from '../model/known.js';
import type { GroupState } from '../model/target.js';
import { chunks, pick, plural } from '../model/values.js';
import type { Goal } from '../plan/goal.js';
import { pairUp } from '../plan/likeness.js';
import { queryFor } from '../plan/steps.js';
import type { PlanStore } from '../state/plan-store.js';
import type { RunContext } from './context.js';
import { GroupFailure } from './failures.js';
import { findNamesakes } from './namesakes.js';
import { forEach } from './pool.js';
import { readPack } from './reads.js';

/** Records a group that exists, with what the source says of it still to be written. Nothing in it becomes ours. */
function record({ checkpoint }: RunContext, { group, members, assumed = [] }: Goal, state: GroupState): void {
  const unsettled = (Object.keys(group.values) as Goal['fields']).filter(
    (field) => field !== 'created_at' && !assumed.includes(field),
  );
  const present = members.flatMap(({ key, id, values }): KnownMember[] => {
    const actual = state.members.get(id);
    const kept = actual && pick(actual, values.join_time ? ['role', 'join_time'] : ['role']);
    return kept ? [{ key, id, values: kept, status: 'pending', ours: false }] : [];
  });
  checkpoint.saveGroup(
    {
      ...group,
      id: state.id,
      kind: state.kind,
      values: pick(group.values, unsettled),
      status: 'pending',
      unsettled,
      ours: false,
      formerOwner: state.values.owner || undefined,
      seen: { createdAt: state.values.created_at, capacity: state.values.max_members },
    },
    present,
    'all',
  );
}

async function matchById(context: RunContext, goals: Goal[]): Promise<[Goal, GroupState][]> {
  const { largestListed } = context.capabilities.readPack;
  const readings = await readPack(
    context,
    goals.map((goal) => queryFor(goal, goal.group.id ?? '', largestListed)),
  );
  return goals.flatMap((goal, index): [Goal, GroupState][] => {
    const reading = readings[index];
    if (reading instanceof GroupFailure) throw reading;
    return reading ? [[goal, reading]] : [];
  });
}

async function matchByName(context: RunContext, goals: Goal[]): Promise<[Goal, GroupState][]> {
  return (await findNamesakes(context, goals)).flatMap(({ goals: wanted, states }) => [...pairUp(wanted, states)]);
}

/** Puts those of a plan's new groups that exist on the target into the checkpoint. It only reads from the target. */
export async function adopt(context: RunContext, plan: PlanStore): Promise<void> {
  const { target, capabilities, concurrency, ledger } = context;
  const byName = target.listOwned !== undefined;
  let adopted = 0;
  try {
    await forEach(
      byName ? plan.creationsByOwner() : chunks(plan.goals('creations'), capabilities.readPack.groups),
      concurrency,
      async (goals) => {
        for (const [goal, state] of await (byName ? matchByName : matchById)(context, goals)) {
          record(context, goal, state);
          adopted++;
        }
      },
    );
  } catch (error) {
    if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
    throw new StopError(`Cannot look for groups to adopt: ${error.message}`, 'Run the same command again.');
  }
  if (adopted > 0)
    ledger.notice(`Adopted ${plural(adopted, 'group')}. Neither they nor those already in them are ever removed.`);
}
