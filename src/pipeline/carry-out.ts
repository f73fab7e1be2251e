// Every command that writes adds its goals to a plan, estimates their cost, and carries them out here.

import { rateOf } from '../config/limits.js';
import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import type { WorkKind } from '../model/known.js';
import type { Result } from '../model/result.js';
import { nowSeconds } from '../model/values.js';
import { Estimate } from '../plan/estimate.js';
import type { Goal, GoalSink } from '../plan/goal.js';
import { WORK_KEYS, workKindOf } from '../state/checkpoint/outstanding.js';
import { PlanStore } from '../state/scratch/plan-store.js';
import { kindsFor } from './kinds/index.js';
import type { Kind } from './kinds/kind.js';
import type { LoadedSource } from './load-source.js';
import { connected, type OpenTarget } from './open-target.js';
import type { Services } from './services.js';

export interface Cost extends Pick<Result, 'notifications'> {
  calls: number;
  byCall: ReadonlyMap<string, number>;
  duration: Result['estimate'];
}

export function estimateFor({ limits }: Settings, { capabilities, batches, vendor }: OpenTarget): Estimate {
  // A batch size in the config file is trusted.
  const known = limits?.[vendor]?.batch?.add ?? limits?.batch?.add ?? batches.largestTaken;
  return new Estimate(capabilities, batches.sizes, nowSeconds(), known);
}

/** The writes of a run: the goals for groups, and the other kinds of record, which store their own goals. */
export class Plan implements GoalSink {
  readonly store: PlanStore;
  readonly kinds: Kind[];
  calls = 0;
  private readonly estimate: Estimate;

  constructor(
    private readonly services: Pick<Services, 'settings' | 'ledger' | 'scratch'>,
    private readonly target: OpenTarget,
    /** False for a plan that is only counted, and not carried out. */
    private readonly isKept: boolean,
  ) {
    const { settings, scratch, ledger } = services;
    this.estimate = estimateFor(settings, target);
    this.store = new PlanStore(scratch);
    const onNewAccount = (sourceId: string, targetId: string): void =>
      ledger.details?.plannedIds.add({ kind: 'user', sourceId, targetId }, 1, sourceId);
    this.kinds = kindsFor({ settings, scratch, ledger, target, estimate: this.estimate, isKept, onNewAccount });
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
    for (const kind of this.kinds) kind.seal?.();
    const byCall = estimate.finish();
    const duration = estimate.duration(rateOf(this.target.capabilities, this.services.settings));
    this.calls = [...byCall.values()].reduce((sum, count) => sum + count, 0);
    return { calls: this.calls, byCall, duration, notifications: estimate.notifications() };
  }
}

/** Whether this plan replaces what an earlier command planned for a group. */
type Replanned = (key: string, earlier: string) => boolean;

/** An import knows nothing of the groups that its source lacks, and does not do a sync's work. */
export function replannedBy(command: Result['command'], { only }: OpenTarget, source?: LoadedSource): Replanned {
  if (command !== 'import') return (key) => only?.has(key) !== false;
  return (key, earlier) => earlier !== 'sync' && (!!workKindOf(key) || source?.stage.hasGroup(key) === true);
}

/** Carries out a plan. A repair omits `isReplanned`: it replaces no earlier plan, and is not remembered as one. */
export async function carryOut(
  { command, settings, progress }: Pick<Services, 'command' | 'settings' | 'progress'>,
  target: OpenTarget,
  { calls, store, kinds }: Plan,
  isReplanned?: Replanned,
): Promise<void> {
  const { checkpoint, backups, only, address, capabilities } = target;
  const run = connected(target);
  const { recordUnwritten } = await import('../run/write/group-outcomes.js');
  const before = run.gateway.total;
  if (calls > 0) backups?.takeSnapshot();
  if (isReplanned) {
    checkpoint.memory.forgetExpired();
    checkpoint.forgetUnwritten(only ? [...only] : null);
    const work = kinds.flatMap((kind) => [...kind.work].map((name) => WORK_KEYS[name]));
    const isCovered = (name: WorkKind | undefined): boolean => !name || kinds.some(({ covers }) => covers.has(name));
    checkpoint.outstanding.plan(
      command,
      [...store.groupKeys(), ...work],
      (key, earlier) => isCovered(workKindOf(key)) && isReplanned(key, earlier),
    );
  }
  for (const kind of kinds) kind.saveRecords();
  for (const goal of store.goals('records')) recordUnwritten(run, goal, goal.conflict);
  if (calls === 0) return;
  const { Runner } = await import('../run/write/runner.js');
  const sandbox = settings.sandbox === true;
  settings.onFirstWrite?.(say('cli.firstWrite', { vendor: capabilities.title, sandbox, ...address }));
  const due = kinds.reduce((sum, { messagesDue = 0 }) => sum + messagesDue, 0);
  progress.show(() => {
    const done = run.gateway.total - before;
    const messages = due > 0 && { messages: { done: Math.min(run.tallies.messagesHandled, due), total: due } };
    return { phase: say('cli.phases.writing'), done, total: Math.max(calls, done), unit: 'requests', ...messages };
  });
  await new Runner(run, store, kinds).run();
}
