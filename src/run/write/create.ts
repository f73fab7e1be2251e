import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { StopError } from '../../model/errors.js';
import type { CreateIntent, KnownGroup } from '../../model/known.js';
import { keyOfMessage, type Message } from '../../model/message.js';
import type { GroupDraft, GroupState } from '../../model/target.js';
import type { Goal } from '../../plan/goal.js';
import { identityQuery } from '../../plan/queries.js';
import { draftOf, stateAfterCreate } from '../../plan/steps.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { unclaimedGroups } from '../find/duplicated-groups.js';
import { readGroup } from '../read-back/read-groups.js';
import { saveCreateIntent, seenIn } from './intents.js';
import type { WriteLog } from './write-log.js';

const MOST_ATTEMPTS = 6;
/** How far the vendor's clock may be from ours when it dates a group. */
const CLOCK_TOLERANCE = 600;

export class AmbiguousCreationError extends StopError {
  constructor({ key, values }: KnownGroup, found: GroupState[]) {
    const ids = found.map(({ id }) => id);
    super(say('run.create.ambiguous', { group: key, owner: values.owner, ids }), say('run.create.ambiguousRemedy'));
  }
}

/** Nothing else is written to a group before its id is recorded, so ours still matches the create call exactly. */
function isAsDrafted({ kind, values }: KnownGroup, intent: CreateIntent, state: GroupState): boolean {
  const created = state.values.created_at;
  const datedAlike = values.created_at
    ? created === values.created_at
    : (created ?? Infinity) >= intent.at / 1000 - CLOCK_TOLERANCE;
  return (
    datedAlike &&
    state.kind === kind &&
    state.values.group_name === values.group_name &&
    (state.values.owner || undefined) === values.owner &&
    [...state.members.keys()].every((id) => id === values.owner)
  );
}

async function findOnce(
  context: RunContext,
  group: KnownGroup,
  intent: CreateIntent,
  memberIds: string[],
): Promise<GroupState | undefined> {
  if (!context.target.listJoined) {
    const state = await readGroup(context, identityQuery(intent.id ?? '', group, 1));
    return state && isAsDrafted(group, intent, state) ? state : undefined;
  }
  const found = await unclaimedGroups(context, group, intent.namesakes, memberIds);
  if (found.length > 1) throw new AmbiguousCreationError(group, found);
  return found[0];
}

/** Finds the group that an unanswered create call made, if it made one. */
export async function findCreated(
  context: RunContext,
  group: KnownGroup,
  intent: CreateIntent,
  memberIds: string[],
): Promise<GroupState | undefined> {
  const settleMs = context.capabilities.limits.seconds.settle * 1000;
  const leftMs = Math.min(settleMs, intent.at + settleMs - Date.now());
  const state = await findOnce(context, group, intent, memberIds);
  // If we chose the id, a late call cannot create a second group.
  if (state || leftMs <= 0 || !context.target.listJoined) return state;
  await context.gateway.wait(leftMs);
  return findOnce(context, group, intent, memberIds);
}

export interface Created {
  state: GroupState;
  /** Why the create call did not add some members, by id. */
  refusals: Map<string, Message>;
  seen: KnownGroup['seen'];
}

/** Records a repeated create call. The earlier one may still take effect, and a run after a crash must wait again. */
function noteRepeat(context: RunContext, goal: Goal, intent: CreateIntent): void {
  const { owner, group_name } = goal.group.values;
  goal.group.repeatedCreate = { owner, group_name, namesakes: intent.namesakes };
  saveCreateIntent(context, goal, { ...intent, at: Date.now() });
}

/**
 * The member lists to try after a refused create call, as one member may be the cause. It receives each further
 * refusal. The members left out are added afterwards, where a refused batch is split.
 */
function* fewerMembers(members: string[]): Generator<string[], undefined, string> {
  if (members.length === 0) return;
  const withFirst = members.length > 1 ? yield members.slice(0, 1) : undefined;
  // The same refusal with no members is not about a member. A different one may only mean that one is required.
  if ((yield []) === withFirst) return;
  for (const member of members.slice(1)) yield [member];
}

/** Creates a group exactly once. Its intent must be in the checkpoint already. */
export async function createGroup(
  context: RunContext,
  goal: Goal,
  intent: CreateIntent,
  withoutAccount: ReadonlyMap<string, Message>,
  log: WriteLog,
): Promise<Created> {
  const { target, gateway, capabilities, batches } = context;
  const members = goal.members.filter(({ id }) => !withoutAccount.has(id));
  let draft: GroupDraft = draftOf(capabilities, { ...goal, members }, batches.sizes.create);
  const fallbacks = fewerMembers(draft.members);
  let uncertainCalls = Number(context.uncertainCreations.has(goal.group.key));
  await context.checkpoint.sync();
  for (;;) {
    if (uncertainCalls > 0 && target.listJoined) noteRepeat(context, goal, intent);
    try {
      const { id, results, createdBy } = await target.createGroup(draft, () =>
        log.sent({ op: 'add', members: draft.members.map((id) => ({ id, values: {} })) }),
      );
      const refusals = new Map<string, Message>();
      for (const [member, result] of results) if (result.outcome === 'refused') refusals.set(member, result.reason);
      return {
        state: stateAfterCreate(id, { ...draft, members: draft.members.filter((member) => !refusals.has(member)) }),
        refusals,
        seen: { owner: draft.values.owner, createdAt: draft.values.created_at, createdBy },
      };
    } catch (error) {
      if (!isVendorError(error) || error.reaction === 'quota') throw error;
      if (error.reaction === 'retry' || (error.reaction === 'taken' && uncertainCalls > 0)) {
        await gateway.backOff(uncertainCalls++);
        const state = await findCreated(
          context,
          goal.group,
          { ...intent, at: target.listJoined ? Date.now() : intent.at },
          draft.members,
        );
        if (state) return { state, refusals: new Map(), seen: seenIn(state) };
      }
      if (error.reaction === 'taken')
        throw new GroupFailure('group-exists', say('run.create.idTaken', { id: draft.id }));
      if (error.reaction === 'retry' && uncertainCalls < MOST_ATTEMPTS) continue;
      if (error.reaction === 'retry') gateway.countFailure(capabilities.calls.createGroup, error);
      const fewer = error.reaction === 'retry' ? undefined : fallbacks.next(keyOfMessage(error.reason)).value;
      if (!fewer) throw new GroupFailure('write-failed', error.reason);
      draft = { ...draft, members: fewer };
    }
  }
}
