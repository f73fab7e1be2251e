// Every command that writes puts its goals into a plan, learns what they will cost, and carries them out here.

import { rateOf } from '../config/limits.js';
import { say } from '../lang/say.js';
import type { Result } from '../model/result.js';
import { chunks, nowSeconds } from '../model/values.js';
import { Estimate } from '../plan/estimate.js';
import type { Goal, GoalSink, UserGoal } from '../plan/goal.js';
import { recordUnwritten } from '../run/write/group-outcomes.js';
import { Runner } from '../run/write/runner.js';
import { WORK_KEYS } from '../state/checkpoint/outstanding.js';
import { PlanStore } from '../state/scratch/plan-store.js';
import type { Source } from './load-source.js';
import { connected, type OpenTarget } from './open-target.js';
import type { Services } from './services.js';

const USERS_PER_SAVE = 1000;

export interface Cost extends Pick<Result, 'notifications'> {
  calls: number;
  byCall: ReadonlyMap<string, number>;
  duration: Result['estimate'];
}

export class Plan implements GoalSink {
  readonly store: PlanStore;
  calls = 0;
  private readonly estimate: Estimate;

  constructor(
    private readonly services: Pick<Services, 'settings' | 'ledger' | 'scratch'>,
    private readonly target: OpenTarget,
    /** A plan that is not to be carried out is only counted. */
    private readonly isKept: boolean,
  ) {
    const { capabilities, batches, vendor } = target;
    const { limits } = services.settings;
    // Whoever states a size in the config file knows it.
    const known = limits?.[vendor]?.batch?.add ?? limits?.batch?.add ?? batches.largestTaken;
    this.estimate = new Estimate(capabilities, batches.sizes, nowSeconds(), known);
    this.store = new PlanStore(services.scratch);
  }

  addUser(goal: UserGoal): void {
    const { key, id, action } = goal;
    this.estimate.addUser(goal);
    if (this.isKept) this.store.addUser(goal);
    else if (action === 'create')
      this.services.ledger.details?.plannedIds.add({ kind: 'user', sourceId: key, targetId: id }, 1, key);
  }

  addGoal(goal: Goal): void {
    const { ledger, settings } = this.services;
    const { key, id = '', status } = goal.group;
    this.estimate.addGoal(goal);
    if (goal.action === 'change' && status !== 'done' && !settings.adopt) ledger.notice(say('commands.unfinished'));
    if (this.isKept) this.store.addGoal(goal);
    else if (goal.action === 'create')
      ledger.details?.plannedIds.add({ kind: 'group', sourceId: key, targetId: id }, 0, key);
  }

  /** Ends the planning. */
  seal(): Cost {
    const { estimate } = this;
    const byCall = estimate.finish();
    const duration = estimate.duration(rateOf(this.target.capabilities, this.services.settings));
    this.calls = [...byCall.values()].reduce((sum, count) => sum + count, 0);
    return { calls: this.calls, byCall, duration, notifications: estimate.notifications() };
  }
}

/** Tells the groups for which a plan replaces that of an earlier command. */
type Replanned = (key: string, earlier: string) => boolean;

/** An import knows nothing of the groups that its source lacks, and does not do a sync's work. */
export function replannedBy(command: Result['command'], { only }: OpenTarget, source?: Source): Replanned {
  if (command !== 'import') return (key) => only?.has(key) !== false;
  return (key, earlier) =>
    earlier !== 'sync' && (key === WORK_KEYS.accounts ? !only : source?.stage.hasGroup(key) === true);
}

/** A repair replaces no earlier plan, and is not remembered as one. */
export async function carryOut(
  { command, settings, progress }: Pick<Services, 'command' | 'settings' | 'progress'>,
  target: OpenTarget,
  { calls, store }: Plan,
  isReplanned?: Replanned,
): Promise<void> {
  const { checkpoint, backups, only, address, capabilities } = target;
  const run = connected(target);
  const before = run.gateway.total;
  if (calls > 0) backups?.takeSnapshot();
  if (isReplanned) {
    checkpoint.memory.forgetExpired();
    checkpoint.forgetUnwritten(only ? [...only] : null);
    checkpoint.outstanding.plan(
      command,
      store.groupKeys().concat(store.writesAccounts() ? WORK_KEYS.accounts : []),
      isReplanned,
    );
  }
  for (const page of chunks(store.users('record'), USERS_PER_SAVE))
    checkpoint.saveUsers(page.flatMap(({ known }) => known ?? []));
  for (const goal of store.goals('records')) recordUnwritten(run, goal, goal.conflict);
  if (calls === 0) return;
  const sandbox = settings.sandbox === true;
  settings.onFirstWrite?.(say('cli.firstWrite', { vendor: capabilities.title, sandbox, ...address }));
  progress.show(() => {
    const done = run.gateway.total - before;
    return { phase: say('cli.phases.writing'), done, total: Math.max(calls, done), unit: 'requests' };
  });
  await new Runner(run, store).run();
}
