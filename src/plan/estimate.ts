import type { Capabilities, Limits } from '../model/capabilities.js';
import type { Result } from '../model/result.js';
import type { GroupQuery, GroupState, Step } from '../model/target.js';
import { chunks } from '../model/values.js';
import { type Goal, hasProfile, type UserGoal } from './goal.js';
import { ReadPack } from './read-pack.js';
import {
  absenceQuery,
  advance,
  batchOf,
  believedState,
  draftOf,
  queryFor,
  removalStage,
  stateAfterCreate,
  writeStages,
} from './steps.js';
import { accountPage, needsReadBack } from './users.js';

/** Counts the calls that a plan takes when nothing goes wrong. */
export class Estimate {
  private readonly calls = new Map<string, number>();
  private readonly silent = new Map<string, number>();
  private readonly users = { create: 0, update: 0, withProfile: 0, readBack: 0 };
  private readonly owners = new Set<string | undefined>();
  /** The runner reads back twice: after the writes, and after the removals. */
  private readonly packs: Record<'writes' | 'removals', ReadPack<GroupQuery>>;
  private newGroups = 0;

  constructor(
    private readonly capabilities: Capabilities,
    private readonly batch: Limits['batch'],
    private readonly now: number,
  ) {
    this.packs = { writes: new ReadPack(capabilities.readPack), removals: new ReadPack(capabilities.readPack) };
  }

  addUser(goal: UserGoal): void {
    this.users[goal.action]++;
    if (needsReadBack(this.capabilities, goal)) this.users.readBack++;
    if (goal.action === 'create' && hasProfile(goal)) this.users.withProfile++;
  }

  addGoal(goal: Goal): void {
    const { capabilities } = this;
    const { calls } = capabilities;
    const query = queryFor(goal, goal.group.id ?? '', capabilities.readPack.largestListed);
    let state = believedState(goal);
    if (goal.lookFirst) this.addRead([goal.action === 'dissolve' ? { ...query, whole: true } : query]);
    if (goal.action === 'create') {
      this.newGroups++;
      this.add(calls.createGroup);
      if (calls.listOwned) this.owners.add(goal.group.values.owner);
      state = stateAfterCreate('', draftOf(capabilities, goal, this.batch.create));
    }
    if (goal.action === 'dissolve') this.addSteps(state, [{ op: 'dissolve' }]);
    else {
      for (const stage of writeStages(capabilities, goal, state, this.now)) this.addSteps(state, stage);
      this.addSteps(state, removalStage(goal, state));
    }
    const readBack = goal.action === 'dissolve' ? absenceQuery(goal, undefined) : query;
    const isLate = goal.action === 'dissolve' || goal.removals.length > 0;
    this.addRead(this.packs[isLate ? 'removals' : 'writes'].add(readBack, readBack));
  }

  /** Ends the count. Returns the calls by name. */
  finish(): Map<string, number> {
    const { calls } = this.capabilities;
    for (const pack of Object.values(this.packs)) this.addRead(pack.take());
    this.addAccounts();
    if (calls.listOwned) this.add(calls.listOwned, this.owners.size);
    if (this.calls.size > 0) for (const call of calls.signIn) this.add(call);
    return this.calls;
  }

  notifications(): Result['notifications'] {
    return Object.entries(this.capabilities.notifies)
      .map(([call, effect]) => ({ call, effect, count: (this.calls.get(call) ?? 0) - (this.silent.get(call) ?? 0) }))
      .filter(({ count }) => count > 0);
  }

  /** The time that the rate limits impose. A slow connection can only add to it. */
  duration(rate: number): NonNullable<Result['estimate']> {
    const { rate: rates, count } = this.capabilities.limits;
    let total = 0;
    let slowest = 0;
    for (const [name, calls] of this.calls) {
      total += calls;
      slowest = Math.max(slowest, calls / (rates[name] ?? Infinity));
    }
    const days = Math.ceil(this.newGroups / count.groupsPerDay);
    return { seconds: Math.ceil(Math.max(total / rate, slowest)), rate, days: days > 1 ? days : undefined };
  }

  private addAccounts(): void {
    const { batch, users } = this;
    const { calls, accountsOverwrite } = this.capabilities;
    const page = accountPage(batch);
    const batches = (count: number, size: number): number =>
      Math.floor(count / page) * Math.ceil(page / size) + Math.ceil((count % page) / size);
    this.add(calls.createAccounts, batches(users.create, batch.accounts));
    this.add(calls.updateAccounts, batches(users.update, batch.accounts));
    const read = [users.readBack, accountsOverwrite ? users.withProfile : 0];
    for (const count of read) if (calls.readAccounts) this.add(calls.readAccounts, batches(count, batch.accountReads));
  }

  private addSteps(state: GroupState, steps: Step[]): void {
    for (const step of steps) {
      const parts =
        'members' in step
          ? [...chunks(step.members, this.batch[batchOf(step)])].map((members) => ({ ...step, members }))
          : [step];
      const { calls } = this.capabilities;
      for (const call of parts.flatMap((part) => calls.forStep(part, state.kind))) {
        this.add(call);
        if (calls.isSilent?.(step)) this.silent.set(call, (this.silent.get(call) ?? 0) + 1);
      }
      advance(this.capabilities, state, step);
    }
  }

  private addRead(queries: GroupQuery[]): void {
    if (queries.length > 0) for (const call of this.capabilities.calls.forRead(queries)) this.add(call);
  }

  private add(call: string, count = 1): void {
    if (count > 0) this.calls.set(call, (this.calls.get(call) ?? 0) + count);
  }
}
