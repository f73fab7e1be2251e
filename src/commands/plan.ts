import { nowSeconds, plural } from '../model/values.js';
import { Estimate } from '../plan/estimate.js';
import type { Goal, GoalSink, UserGoal } from '../plan/goal.js';
import type { RunContext } from '../run/context.js';
import { Runner } from '../run/runner.js';
import { PlanStore } from '../state/plan-store.js';
import { rateOf } from './limits.js';
import type { Session, Verdict } from './session.js';
import type { OpenTarget } from './target.js';

/** Takes a command's goals, says what they will cost, and carries them out. Every command that writes goes through it. */
export class Plan implements GoalSink {
  private readonly estimate: Estimate;
  private readonly store: PlanStore;
  private calls = 0;

  constructor(
    private readonly session: Session,
    private readonly target: OpenTarget,
  ) {
    this.estimate = new Estimate(target.capabilities, target.batches.sizes, nowSeconds());
    this.store = new PlanStore(session.scratch);
  }

  addUser(goal: UserGoal): void {
    this.estimate.addUser(goal);
    if (!this.session.facts.dryRun) this.store.addUser(goal);
    else if (goal.action === 'create')
      this.session.ledger.details?.plannedIds.add({ kind: 'user', sourceId: goal.key, targetId: goal.id }, 1, goal.key);
  }

  addGoal(goal: Goal): void {
    const { key, id = '' } = goal.group;
    this.estimate.addGoal(goal);
    if (!this.session.facts.dryRun) this.store.addGoal(goal);
    else if (goal.action === 'create')
      this.session.ledger.details?.plannedIds.add({ kind: 'group', sourceId: key, targetId: id }, 0, key);
  }

  /** Ends the planning. Returns the number of calls. */
  seal(): number {
    const { session, estimate } = this;
    session.planned = estimate.finish();
    session.facts.estimate = estimate.duration(rateOf(this.target.capabilities, session.settings));
    session.facts.notifications = estimate.notifications();
    this.calls = [...session.planned.values()].reduce((sum, count) => sum + count, 0);
    return this.calls;
  }

  async carryOut(run: RunContext): Promise<void> {
    const { session, calls } = this;
    const before = run.gateway.total;
    session.facts.verification = session.tallies.verification;
    if (calls === 0) return;
    session.showProgress(() => {
      const done = run.gateway.total - before;
      return { phase: 'Writing and verifying', done, total: Math.max(calls, done), unit: 'requests' };
    });
    await new Runner(run, this.store).run();
  }
}

/** The verdict on a run that did not do all that it should have, if this one is such. */
export function shortfall({ ledger, tallies }: Session, others: string[] = []): Verdict | undefined {
  const { outcomes } = ledger.summary();
  const total = (key: 'skipped' | 'failed'): number =>
    Object.values(outcomes).reduce((sum, counts) => sum + counts[key], 0);
  const spared = ledger.found('warning', 'group-spared');
  const reasons = [
    total('skipped') > 0 && spared === 0 && `${plural(total('skipped'), 'record')} skipped`,
    total('failed') > 0 && `${plural(total('failed'), 'record')} failed`,
    total('failed') + total('skipped') === 0 && ledger.found('error') > 0 && plural(ledger.found('error'), 'error'),
    spared > 0 && `${plural(spared, 'group')} spared`,
    ledger.found('warning', 'source-unread') > 0 && 'part of the source unread',
    ...others,
  ].filter(Boolean);
  if (tallies.postponed > 0) {
    return {
      status: 'later',
      message: [
        `The day's quota of new groups is spent, with ${plural(tallies.postponed, 'group')} still to make`,
        ...reasons,
      ].join('; '),
      remedy: 'Run the same command again tomorrow: it goes on from here.',
    };
  }
  if (reasons.length === 0) return undefined;
  return {
    status: 'partial',
    message: `Finished, but not whole: ${reasons.join(', ')}`,
    remedy: "Mend the findings and run the same command again. A report's rejected.csv lists the records.",
  };
}
