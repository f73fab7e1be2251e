import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { KnownGroup } from '../../model/known.js';
import type { GroupState } from '../../model/target.js';
import type { Goal } from '../../plan/goal.js';
import { identityQuery } from '../../plan/queries.js';
import { overlapOf } from '../../plan/recognise-group.js';
import { forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import { groupsOfOwner } from './joined-groups.js';

// If the server assigns group ids, the group of an unanswered create call can be found only by its owner and name.

/** A few users may have joined the group before the next run finds it. */
const MOST_NEWCOMERS = 2;

/** The groups that such a call may have created, and that are not in the checkpoint. */
export async function unclaimedGroups(
  context: RunContext,
  group: KnownGroup,
  namesakes: string[],
  memberIds: string[],
): Promise<GroupState[]> {
  const { owner = '', group_name } = group.values;
  const found: GroupState[] = [];
  for (const { id, name, owner: actualOwner } of await groupsOfOwner(context.target, owner, memberIds)) {
    if (actualOwner !== owner) continue;
    if (name !== group_name || namesakes.includes(id) || context.checkpoint.groupKeyOf(id) !== undefined) continue;
    const state = await readGroup(context, identityQuery(id, group, memberIds.length));
    const overlap = state && overlapOf(memberIds, owner, state);
    if (overlap && state.kind === group.kind && overlap.strangers <= overlap.shared + MOST_NEWCOMERS) found.push(state);
  }
  return found;
}

/** Reports each duplicate group that a create call made after it was given up as lost. It only reads. */
export function reportDuplicatedGroups(context: RunContext, goals: Goal[]): Promise<void> {
  const reported = new Set<string>();
  return forEach(goals, context.concurrency, async ({ group, members }) => {
    if (!group.repeatedCreate) return;
    const { namesakes, ...values } = group.repeatedCreate;
    const memberIds = members.map(({ id }) => id);
    try {
      for (const { id } of await unclaimedGroups(context, { ...group, values }, namesakes, memberIds)) {
        if (reported.has(id)) continue;
        reported.add(id);
        const message = say('run.create.doubled', {
          group: group.key,
          id: group.id,
          owner: values.owner,
          second: id,
          name: values.group_name,
        });
        context.ledger.finding({ code: 'group-doubled', severity: 'error', message, group_id: group.key, value: id });
      }
    } catch (error) {
      if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
      const message = say('run.create.cannotTellIfDoubled', { group: group.key, cause: error.reason });
      const remedy = say('run.create.verifyLooksAgain');
      context.ledger.finding({ code: 'target-unread', severity: 'error', message, remedy, group_id: group.key });
    }
  });
}
