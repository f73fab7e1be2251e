import type { Session } from '../commands/session.js';
import { rateOf } from '../config/limits.js';
import { chunks, nowSeconds } from '../model/values.js';
import { Estimate } from '../plan/estimate.js';
import type { Goal, GoalSink, UserGoal } from '../plan/goal.js';
import type { RunContext } from '../run/context.js';
import { settleUnwritten } from '../run/write/group-outcomes.js';
import { Runner } from '../run/write/runner.js';
import { ACCOUNTS } from '../state/checkpoint/outstanding.js';
import { PlanStore } from '../state/scratch/plan-store.js';
import type { OpenTarget } from './open-target.js';

const USERS_PER_SAVE = 1000;
const UNFINISHED =
  'An earlier run left groups unfinished. Each is read first, so some of the planned calls and notices will not be needed.';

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
    if (goal.action === 'change' && goal.group.status !== 'done') this.session.ledger.notice(UNFINISHED);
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

  /** `isReplanned` tells the groups whose earlier plans this one replaces. A repair has none. */
  async carryOut(run: RunContext, isReplanned?: (key: string, command: string) => boolean): Promise<void> {
    const { session, calls, store } = this;
    const { checkpoint } = run;
    const before = run.gateway.total;
    session.facts.verification = session.tallies.verification;
    if (calls > 0) this.target.backups?.takeSnapshot();
    if (isReplanned) {
      checkpoint.forgetUnwritten(this.target.only ? [...this.target.only] : null);
      const keys = store.groupKeys().concat(store.writesAccounts() ? ACCOUNTS : []);
      checkpoint.outstanding.plan(session.command, keys, isReplanned);
    }
    for (const page of chunks(store.users('record'), USERS_PER_SAVE))
      checkpoint.saveUsers(page.flatMap(({ known }) => known ?? []));
    for (const goal of store.goals('records')) settleUnwritten(run, goal);
    if (calls === 0) return;
    const { title, app, host } = session.facts.target ?? {};
    session.settings.onFirstWrite?.(
      `Writing to ${session.settings.sandbox ? 'the sandbox of ' : ''}${title}, app ${app}, at ${host}`,
    );
    session.showProgress(() => {
      const done = run.gateway.total - before;
      return { phase: 'Writing and verifying', done, total: Math.max(calls, done), unit: 'requests' };
    });
    await new Runner(run, this.store).run().finally(() => this.dropUnsentNotifications(run));
  }

  /** Nobody should be told that people were notified by calls that proved needless or were never reached. */
  private dropUnsentNotifications({ gateway }: RunContext): void {
    const { facts } = this.session;
    facts.notifications = facts.notifications
      ?.map((planned) => ({ ...planned, count: Math.min(planned.count, gateway.sent.get(planned.call) ?? 0) }))
      .filter(({ count }) => count > 0);
  }
}
