import { isVendorError } from '../model/calls.js';
import type { GroupState } from '../model/target.js';
import type { Goal } from '../plan/goal.js';
import { likeness } from '../plan/likeness.js';
import { identityQuery } from '../plan/steps.js';
import type { RunContext } from './context.js';
import { GroupFailure } from './failures.js';
import { readGroup } from './reads.js';

/** Wanted groups of one owner and name, and the owner's groups of that name that the checkpoint does not know. */
export interface Namesakes {
  goals: Goal[];
  states: GroupState[];
}

/** For targets that assign group ids. `goals` are the new groups of one owner. */
export async function findNamesakes(context: RunContext, goals: Goal[]): Promise<Namesakes[]> {
  const byName = new Map<string | undefined, Namesakes>();
  for (const goal of goals) {
    const name = goal.group.values.group_name;
    const entry = byName.get(name) ?? { goals: [], states: [] };
    entry.goals.push(goal);
    byName.set(name, entry);
  }
  for (const { id, name } of (await context.target.listOwned?.(goals[0]?.group.values.owner ?? '')) ?? []) {
    const entry = byName.get(name);
    const goal = entry?.goals[0];
    if (!entry || !goal || context.checkpoint.groupKeyOf(id) !== undefined) continue;
    const state = await readGroup(context, identityQuery(id, goal.group, goal.size));
    if (state) entry.states.push(state);
  }
  return [...byName.values()].filter(({ states }) => states.length > 0);
}

/**
 * Notes, by group key, the namesakes that were there before, so that none is later taken for a group that we made.
 * A namesake with much the same members is an earlier import of the group, which must not be made again.
 */
export async function surveyOwner(
  context: RunContext,
  goals: Goal[],
  survey: Map<string, string[] | GroupFailure>,
): Promise<void> {
  try {
    for (const { goals: wanted, states } of await findNamesakes(context, goals)) {
      for (const goal of wanted) {
        const { key, values } = goal.group;
        const copy = states.find((state) => likeness(goal, state) > 0.5);
        const message = `"${values.owner}" already has group ${(copy ?? states[0])?.id}, named "${values.group_name}"`;
        if (copy) survey.set(key, new GroupFailure('group-exists', `${message}, with much the same members`));
        else {
          survey.set(
            key,
            states.map(({ id }) => id),
          );
          context.ledger.finding({
            code: 'namesake-exists',
            severity: 'warning',
            message,
            group_id: key,
            file: goal.at?.file,
            line: goal.at?.line || undefined,
          });
        }
      }
    }
  } catch (error) {
    if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
    const failure = new GroupFailure('target-unread', `the owner's groups could not be read (${error.message})`);
    for (const { group } of goals) survey.set(group.key, failure);
  }
}
