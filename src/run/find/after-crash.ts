import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { StopError } from '../../model/errors.js';
import type { KnownGroup } from '../../model/known.js';
import { asGoalMember, goalFor } from '../../plan/goal.js';
import { everyoneQuery } from '../../plan/queries.js';
import { forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import { AmbiguousCreationError, findCreated } from '../write/create.js';
import { saveCreated, seenIn } from '../write/intents.js';

async function resolveUncertain(context: RunContext, group: KnownGroup): Promise<void> {
  const { checkpoint } = context;
  const known = checkpoint.group(group.key);
  if (!known) return;
  const memberIds = [...known.members.values()].map(({ id }) => id);
  const state = group.intent
    ? await findCreated(context, group, group.intent, memberIds)
    : await readGroup(context, everyoneQuery(goalFor(known)));
  if (state && group.intent) {
    const members = [...known.members.values()].map((member) => asGoalMember(member));
    saveCreated(context, { ...goalFor(known), members }, state.id, seenIn(state));
  } else if (state) checkpoint.saveGroup({ ...group, status: 'pending' });
  else checkpoint.forgetGroup(group.key);
  if (!state && group.intent) context.uncertainCreations.add(group.key);
}

/**
 * Finds out whether the groups that an earlier run was creating or dissolving exist, so that planning can rely on the
 * checkpoint. It only reads. With `adopts`, a group that cannot be told from others with the same name and owner is
 * left to adoption.
 */
export function recover(context: RunContext, groups: KnownGroup[], adopts: boolean): Promise<void> {
  return forEach(groups, context.concurrency, async (group) => {
    try {
      await resolveUncertain(context, group);
    } catch (error) {
      if (adopts && error instanceof AmbiguousCreationError) return context.checkpoint.forgetGroup(group.key);
      if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
      const message = say('run.create.cannotTellIfExists', { group: group.key, cause: error.reason });
      throw new StopError(message, say('common.runAgain'));
    }
  });
}
