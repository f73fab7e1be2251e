import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { Finding } from '../../model/findings.js';
import { KEPT_ON_TARGET, replaceOverrides } from '../../model/known.js';
import type { GroupState } from '../../model/target.js';
import type { Goal } from '../../plan/goal.js';
import { groupStays } from '../../plan/open-findings.js';
import { everyoneQuery, preDissolveQuery } from '../../plan/queries.js';
import { strangersIn } from '../../plan/removals.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import { rememberGroup } from './remember.js';

/** Returns whether a group must be kept because other users have joined it, and reports it if so. */
export function keepIfOthersJoined({ ledger, force }: RunContext, goal: Goal, state: GroupState): boolean {
  const strangers = force ? [] : strangersIn(goal, state.members.keys());
  const [example] = strangers;
  if (example === undefined) return false;
  const group_id = goal.group.key;
  const message = say('run.group.hasStrangers', { group: group_id, strangers: strangers.length, example });
  const finding: Finding = { code: 'group-spared', severity: 'warning', message, group_id, file: goal.at?.file };
  ledger.finding(finding);
  if (goal.at) {
    ledger.reject('group', 'skipped', { group_id }, finding);
    for (const { key } of goal.removals) ledger.reject('member', 'skipped', { group_id, user_id: key }, finding);
  }
  return true;
}

export function recordDissolved(
  { checkpoint, ledger, tallies }: RunContext,
  goal: Goal,
  outcome: 'written' | 'already',
): void {
  checkpoint.forgetGroup(goal.group.key);
  checkpoint.outstanding.finish(goal.group.key);
  tallies.removed.groups++;
  tallies.verification.checked.groups++;
  if (!goal.at) return;
  ledger.tally('group', outcome, 1);
  ledger.tally('member', outcome, goal.removals.length);
}

export type DissolveResult =
  | 'gone'
  | 'spared'
  /** The call was sent. `failure` is reported if the group is still there. */
  | { failure: GroupFailure; owner?: string };

/** Reads a group, and dissolves it unless it is gone or must be kept. */
export async function dissolve(context: RunContext, goal: Goal): Promise<DissolveResult> {
  const { checkpoint } = context;
  const isRollback = goal.at !== undefined;
  const state = await readGroup(context, isRollback ? everyoneQuery(goal) : preDissolveQuery(goal));
  const group = { ...goal.group, ...goal.base };
  if (state && keepIfOthersJoined(context, goal, state)) {
    // A sync records the decision, so that scheduled runs do not check again.
    const spared = { ...group, overrides: replaceOverrides(group, () => false, [KEPT_ON_TARGET]) };
    if (!isRollback) {
      checkpoint.outstanding.addNewFinding(groupStays(spared));
      checkpoint.saveGroup(spared);
    }
    if (goal.ifSpared) goal.ifSpared.group.overrides = spared.overrides;
    else checkpoint.outstanding.finish(group.key);
    return 'spared';
  }
  if (!isRollback) rememberGroup(context, goal, state);
  if (!state) {
    recordDissolved(context, goal, 'already');
    return 'gone';
  }
  let reason = say('run.group.stillThere');
  try {
    const onSend = (): void => checkpoint.saveGroup({ ...group, status: 'dissolving' });
    await context.target.apply(state, { op: 'dissolve' }, { onSend });
  } catch (error) {
    if (!isVendorError(error)) throw error;
    // A repeat of a call that worked is refused too.
    reason = say('run.group.notDissolved', { cause: error.reason });
  }
  return { failure: new GroupFailure('write-failed', reason), owner: state.values.owner };
}
