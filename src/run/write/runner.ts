import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { GroupQuery, GroupState } from '../../model/target.js';
import { type Goal, isUntried, type WritePhase } from '../../plan/goal.js';
import { sizeOf } from '../../plan/merge.js';
import { ownerDeleted } from '../../plan/open-findings.js';
import { absenceQuery, preReadQuery } from '../../plan/queries.js';
import { believedState } from '../../plan/steps.js';
import type { PlanStore } from '../../state/scratch/plan-store.js';
import { andThen, Background, forEach, KeyedQueue, ownTurn } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { GroupFailure, GroupGone } from '../failures.js';
import { reportDuplicatedGroups } from '../find/duplicated-groups.js';
import { ExistingGroups } from '../find/existing-groups.js';
import { type ReadBack, ReadBacks } from '../read-back/queue.js';
import { type PreRead, readGroup, withPreReads } from '../read-back/read-groups.js';
import { AccountWriter } from './accounts.js';
import { createGroup } from './create.js';
import { dissolve, recordDissolved } from './dissolve.js';
import { dissolutionConflict, remakeOf } from './dissolved-on-target.js';
import { GroupJob } from './group-job.js';
import { recordFailure, recordGroup, recordUnwritten, restoreDissolved } from './group-outcomes.js';
import { saveCreated, saveCreateIntent, saveIntent } from './intents.js';
import { rememberLeavers, rememberNewOwner } from './remember.js';
import { WriteLog } from './write-log.js';

const MOST_MEMBERS_IN_BACKLOG = 20_000;
/** The minimum load of a group that writes its history, as it holds a page of messages. */
const LOAD_OF_HISTORY = 50;

/** What each writer of a run is given. */
export interface WriteContext {
  context: RunContext;
  accounts: AccountWriter;
}

/** Writes a kind of record other than groups: accounts, contacts or history. */
export interface KindWriter {
  /** Writes and reads back what is due at that moment. Once it calls `onAllStarted`, the next work can start. */
  write(moment: WritePhase, writing: WriteContext, onAllStarted: () => void): Promise<void>;
  /** Returns the write to make inside a group before anything posts a notice there, if it has one. */
  insideGroup?(goal: Goal, writing: WriteContext): ((group: GroupState) => Promise<void>) | undefined;
}

/** Runs a plan: groups and members, then removals, with the other kinds in between. Everything is read back. */
export class Runner {
  private readonly accounts: AccountWriter;
  private readonly readBacks: ReadBacks;
  private readonly sameNameGroups = new Map<string, string[] | GroupFailure>();
  private readonly creations = new KeyedQueue();
  private readonly backlog = new Background(MOST_MEMBERS_IN_BACKLOG);
  private readonly removing: GroupJob[] = [];
  private readonly repeated: Goal[] = [];

  constructor(
    private readonly context: RunContext,
    private readonly plan: PlanStore,
    private readonly kinds: readonly KindWriter[],
  ) {
    this.accounts = new AccountWriter(context);
    this.readBacks = new ReadBacks(context);
  }

  /** A step that fails halts the gateway, which ends the others. The cause is thrown once all have ended. */
  async run(): Promise<void> {
    const { gateway } = this.context;
    const halt = (error: unknown): void => gateway.halt(error);
    const writeKinds = async (moment: WritePhase): Promise<unknown> => Promise.all(await this.startKinds(moment));
    // Groups start while the last accounts are in flight, so that no slot is left idle between the two.
    const before = Promise.all(await this.startKinds('beforeGroups'));
    await Promise.all([before, this.writeAll(before).catch(halt)]);
    await this.backlog.drain();
    await this.readBacks.drain();
    await writeKinds('afterGroups');
    await this.removeAll().catch(halt);
    await this.readBacks.drain();
    await writeKinds('removals');
    await writeKinds('afterRemovals');
    await reportDuplicatedGroups(this.context, this.repeated);
  }

  /** Starts each kind once the one before it allows. Returns the work that may still be running. */
  private async startKinds(moment: WritePhase): Promise<Promise<void>[]> {
    const { context, accounts } = this;
    const underWay: Promise<void>[] = [];
    for (const kind of this.kinds) {
      if (context.gateway.signal.aborted) break;
      await new Promise<void>((allStarted) => {
        const writing = kind.write(moment, { context, accounts }, allStarted);
        underWay.push(writing.catch((error: unknown) => context.gateway.halt(error)).finally(allStarted));
      });
    }
    return underWay;
  }

  private async writeAll(accounts: Promise<unknown>): Promise<void> {
    const { context, plan } = this;
    if (context.target.listJoined) {
      await accounts;
      await this.findExisting(plan.goals('creations'));
    }
    const goals = andThen(withPreReads(context, plan.goals('writes')), () => this.readBacks.releaseHeld());
    await forEach(goals, context.concurrency, ([goal, preRead]) => this.start(goal, preRead));
  }

  private async findExisting(creations: Iterable<Goal>): Promise<void> {
    const existing = new ExistingGroups(this.context, this.accounts.fresh);
    await forEach(creations, this.context.concurrency, async (goal) => {
      const found = await existing.check(goal);
      if (found instanceof GroupFailure || found.length > 0) this.sameNameGroups.set(goal.group.key, found);
    });
  }

  /**
   * A new group that only waits in a queue gives up its worker. The next groups can then make their other calls, and a
   * rate-limited call never runs out of work. An existing group keeps its worker, or its pre-read would go stale.
   */
  private async start(goal: Goal, preRead?: PreRead): Promise<void> {
    let writing = Promise.resolve();
    const load = await new Promise<number | undefined>((resolve, reject) => {
      const onBacklog = preRead ? undefined : (least = 0): void => resolve(Math.max(goal.size, least));
      writing = this.guard(goal, () => this.write(goal, preRead, onBacklog)).then(() => resolve(undefined), reject);
    });
    if (load !== undefined) await this.backlog.add(writing, load);
  }

  private async removeAll(): Promise<void> {
    const { concurrency } = this.context;
    const removeMembers = (): Promise<void> =>
      forEach(this.removing.splice(0), concurrency, (job) => this.guard(job.goal, () => this.remove(job)));
    await removeMembers();
    await forEach(this.plan.goals('dissolutions'), concurrency, (goal) => this.guard(goal, () => this.dissolve(goal)));
    // A group that was kept instead of dissolved may have added more removals.
    await removeMembers();
  }

  /** One group's failure is recorded and the run goes on. Any other error stops every worker. */
  private async guard(goal: Goal, work: () => Promise<void>): Promise<void> {
    const { context } = this;
    try {
      await ownTurn();
      context.gateway.signal.throwIfAborted();
      await work().catch((error: unknown) => {
        if (isVendorError(error, 'quota')) {
          if (goal.remakes) restoreDissolved(context, goal, goal.remakes);
          else context.checkpoint.forgetGroup(goal.group.key);
          context.tallies.postponed++;
        } else if (error instanceof GroupGone && goal.action === 'change')
          recordUnwritten(context, goal, dissolutionConflict(goal, 'target'));
        else if (isVendorError(error)) recordFailure(context, goal, new GroupFailure('target-unread', error.reason));
        else if (error instanceof GroupFailure) recordFailure(context, goal, error);
        else throw error;
      });
    } catch (error) {
      context.gateway.halt(error);
      throw error;
    }
  }

  private async write(goal: Goal, preRead?: PreRead, onBacklog?: (leastLoad?: number) => void): Promise<void> {
    const job = preRead
      ? await this.resume(goal, preRead)
      : await this.create(goal).catch((error) => this.handleDeletedOwner(goal, error));
    if (!job) return;
    await this.accounts.ready(goal.members.map(({ id }) => id));
    const { context, accounts } = this;
    for (const write of this.kinds.flatMap((kind) => kind.insideGroup?.(goal, { context, accounts }) ?? [])) {
      onBacklog?.(LOAD_OF_HISTORY);
      await job.writeHistory(() => write(job.state));
    }
    await job.write(onBacklog);
    if (job.work.removals.length > 0) this.removing.push(job);
    else if (preRead && sizeOf(job.work, job.state) === 0) recordGroup(this.context, job);
    else if (job.sender.isRead) await this.finish(job);
    else await this.verify(job);
  }

  /** Reads a group that exists, just before it is written to. */
  private async resume(goal: Goal, preRead: PreRead): Promise<GroupJob | undefined> {
    const { context } = this;
    await this.accounts.ready(goal.members.map(({ id }) => id));
    const reading = await preRead();
    if (reading instanceof GroupFailure) throw reading;
    const remake = reading ? undefined : remakeOf(context, goal);
    if (remake) {
      await this.guard(remake, () => this.write(remake));
      return undefined;
    }
    const job = new GroupJob(context, goal, believedState(goal), this.accounts);
    job.see(reading);
    // Someone who came back on their own keeps the mute that users gave them, or has none.
    for (const member of goal.members)
      if (member.returns === 'muted' && isUntried(member) && job.state.members.has(member.id))
        member.values = member.record?.values ?? member.values;
    await job.decide('look');
    rememberLeavers(context, goal, job.state);
    rememberNewOwner(context, goal, job.state, job.work);
    saveIntent(context, goal, job.state, job.work);
    return job;
  }

  private async create(goal: Goal): Promise<GroupJob> {
    const { context, accounts } = this;
    const { key, id, values } = goal.group;
    const namesakes = this.sameNameGroups.get(key) ?? [];
    await accounts.ready([values.owner]);
    const ownerFailure = accounts.failures.get(values.owner ?? '');
    if (ownerFailure) throw new GroupFailure('write-failed', say('run.create.ownerNotMade', { cause: ownerFailure }));
    if (namesakes instanceof GroupFailure) throw namesakes;

    // Groups that could not be told apart after a lost reply are created one at a time.
    const identity = context.target.listJoined ? `${values.owner}\n${values.group_name}` : key;
    const job = await this.creations.run(identity, async () => {
      context.gateway.signal.throwIfAborted();
      const intent = { at: Date.now(), id: context.capabilities.groupIds && id, namesakes };
      saveCreateIntent(context, goal, intent);
      const log = new WriteLog(context, goal);
      const { state, refusals, seen } = await createGroup(context, goal, intent, accounts.failures, log);
      saveCreated(context, goal, state.id, seen);
      if (goal.group.repeatedCreate) this.repeated.push(goal);
      const job = new GroupJob(context, goal, state, accounts, log);
      job.sender.wroteProfile = true;
      for (const member of state.members.keys()) job.sender.written.add(member);
      for (const [member, reason] of refusals) job.sender.reasons.set(member, reason);
      return job;
    });
    if (goal.members.some(({ known }) => known?.status === 'adding')) await job.sender.readAdded();
    await job.decide('creation');
    return job;
  }

  /** Handles a failed creation. If the owner's account was deleted on the target, it is a conflict, not a failure. */
  private async handleDeletedOwner(goal: Goal, error: unknown): Promise<GroupJob | undefined> {
    const { key, values, seen } = goal.group;
    const { owner } = values;
    const isUnmade = error instanceof GroupFailure && error.code !== 'group-exists' && !seen && !goal.remakes;
    if (!isUnmade || !owner || this.accounts.failures.has(owner)) throw error;
    const others = goal.members.map(({ id }) => id);
    const { deleted } = this.accounts;
    if (!(await deleted.among([owner], others)).has(owner)) {
      if (!deleted.remade.has(owner)) throw error;
      if (this.sameNameGroups.delete(key)) await this.findExisting([goal]);
      return this.create(goal);
    }
    const { checkpoint, ledger } = this.context;
    checkpoint.forgetGroup(key);
    checkpoint.outstanding.finish(key);
    const finding = ownerDeleted(key, checkpoint.userKeyOf(owner) ?? owner);
    checkpoint.openFindings.add(finding);
    checkpoint.outstanding.addNewFinding(finding);
    ledger.tally('group', 'already', 1);
    ledger.tally('member', 'already', goal.members.length);
    return undefined;
  }

  private async remove(job: GroupJob): Promise<void> {
    await job.remove();
    await this.verify(job);
  }

  private async dissolve(goal: Goal): Promise<void> {
    const attempt = await dissolve(this.context, goal);
    const { ifSpared } = goal;
    if (attempt === 'spared' && ifSpared) {
      const query = preReadQuery(ifSpared, this.context.capabilities.readPack.largestListed);
      await this.guard(ifSpared, () => this.write(ifSpared, () => readGroup(this.context, query)));
    }
    if (typeof attempt === 'string') return;
    await this.readBacks.add(
      this.readBack(goal, absenceQuery(goal, attempt.owner), async (state) => {
        if (state) throw attempt.failure;
        recordDissolved(this.context, goal, 'written');
      }),
    );
  }

  private async verify(job: GroupJob): Promise<void> {
    const item = this.readBack(job.goal, job.query, async (state) => {
      job.see(state);
      await this.finish(job);
    });
    const mayWait = job.goal.action === 'create' && !item.query.whole && !job.log.hasUnconfirmed;
    if (!(mayWait && this.readBacks.hold(item))) await this.readBacks.add(item);
  }

  /** Finishes a group that has just been read. */
  private async finish(job: GroupJob): Promise<void> {
    await job.converge();
    recordGroup(this.context, job);
  }

  private readBack(goal: Goal, query: GroupQuery, judge: (state: GroupState | undefined) => Promise<void>): ReadBack {
    return {
      query,
      finish: (reading) =>
        this.guard(goal, () => (reading instanceof GroupFailure ? Promise.reject(reading) : judge(reading))),
    };
  }
}
