import type { Capabilities, Limits } from '../model/capabilities.js';
import type { Result } from '../model/result.js';
import type { GroupQuery, GroupState, Step } from '../model/target.js';
import { chunks } from '../model/values.js';
import { type Goal, hasProfile, type UserGoal } from './goal.js';
import { type Work, workFor } from './merge.js';
import { absenceQuery, everyoneQuery, lookQuery, queryFor, ReadPack } from './queries.js';
import { peopleToAsk } from './recognise-group.js';
import {
  advance,
  batchOf,
  believedState,
  draftOf,
  needsMoreThanAdding,
  removalWave,
  stateAfterCreate,
  writeWaves,
} from './steps.js';
import type { SyncRules } from './three-way.js';
import { accountPage, needsReadBack } from './users.js';

/** Counts the calls that a plan takes when nothing goes wrong. */
export class Estimate {
  private readonly calls = new Map<string, number>();
  private readonly silent = new Map<string, number>();
  private readonly users = { create: 0, update: 0, withProfile: 0, bare: 0 };
  /** Where groups are found through accounts: those that will be new, and those whose groups will be listed. */
  private readonly accounts = { fresh: new Set<string>(), asked: new Set<string>() };
  /** The runner reads before the writes, after them, and after the removals. */
  private readonly packs: Record<'looks' | 'writes' | 'removals', ReadPack<GroupQuery>>;
  private readonly rules: SyncRules;
  private newGroups = 0;
  private largestAdd = 0;
  /** The further calls that adding members takes at the smallest documented batch. */
  private readonly atSmallest = new Map<string, number>();

  constructor(
    private readonly capabilities: Capabilities,
    private readonly batch: Limits['batch'],
    now: number,
    /** The most members that a call is known to add. */
    private readonly largestTaken: number,
  ) {
    this.rules = { capabilities, now, onConflict: 'source' };
    const pack = (): ReadPack<GroupQuery> => new ReadPack(capabilities.readPack);
    this.packs = { looks: pack(), writes: pack(), removals: pack() };
  }

  addUser(goal: UserGoal): void {
    if (goal.action === 'record') return;
    this.users[goal.action]++;
    if (goal.action === 'update') return;
    if (this.capabilities.calls.listJoined) this.accounts.fresh.add(goal.id);
    if (hasProfile(goal)) this.users.withProfile++;
    else if (needsReadBack(this.capabilities.provedByMembership, goal)) this.users.bare++;
  }

  addGoal(goal: Goal): void {
    if (goal.action === 'record') return;
    const { readPack } = this.capabilities;
    const query = queryFor(goal, goal.group.id ?? '', readPack.largestListed);
    if (goal.action === 'create') this.addCreation(goal);
    else if (goal.action === 'change') {
      const look = lookQuery(goal, readPack.largestListed);
      this.addRead(this.packs.looks.add(look, look));
      const state = believedState(goal);
      this.addWork(workFor(this.rules, goal, state), state);
    } else {
      this.addRead([everyoneQuery(goal)]);
      this.addStep({ op: 'dissolve' }, goal.group.kind);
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
    if (calls.listJoined) this.add(calls.listJoined, this.accounts.asked.size);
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
    const { limits, batchSteps } = this.capabilities;
    const days = Math.ceil(this.newGroups / limits.count.groupsPerDay);
    const size = batchSteps.at(-1);
    const isUnsure = size !== undefined && this.largestAdd > this.largestTaken && this.atSmallest.size > 0;
    return {
      seconds: this.cost(rate).seconds,
      rate,
      days: days > 1 ? days : undefined,
      ...(isUnsure && { smallestBatch: { size, ...this.cost(rate, this.atSmallest) } }),
    };
  }

  private cost(rate: number, further?: ReadonlyMap<string, number>): { requests: number; seconds: number } {
    let requests = 0;
    let slowest = 0;
    for (const [name, planned] of this.calls) {
      const calls = planned + (further?.get(name) ?? 0);
      requests += calls;
      slowest = Math.max(slowest, calls / (this.capabilities.limits.rate[name] ?? Infinity));
    }
    return { requests, seconds: Math.ceil(Math.max(requests / rate, slowest)) };
  }

  private addAccounts(): void {
    const { batch, users } = this;
    const { calls, accountsOverwrite } = this.capabilities;
    const page = accountPage(batch);
    const batches = (count: number, size: number): number =>
      Math.floor(count / page) * Math.ceil(page / size) + Math.ceil((count % page) / size);
    this.add(calls.createAccounts, batches(users.create, batch.accounts));
    this.add(calls.updateAccount, users.update);
    const { readAccounts, readProfiles } = calls;
    if (!readAccounts || !readProfiles) return;
    const reads = (count: number): number => batches(count, batch.accountReads);
    if (accountsOverwrite) this.add(readAccounts, reads(users.withProfile));
    // Those with a profile come first, and the last of their pages is filled with others.
    this.add(readProfiles, reads(users.withProfile) + 2 * reads(users.update));
    this.add(readAccounts, reads(users.withProfile + users.bare) - reads(users.withProfile));
  }

  private addCreation(goal: Goal): void {
    const { capabilities } = this;
    const { calls, addCarriesRole, createCarries } = capabilities;
    this.newGroups++;
    this.add(calls.createGroup);
    if (calls.listJoined) for (const id of peopleToAsk(goal, this.accounts.fresh)) this.accounts.asked.add(id);
    const state = stateAfterCreate('', draftOf(capabilities, goal, this.batch.create));
    const added = goal.members.filter(({ id }) => !state.members.has(id));
    if (added.length > 0) this.addStep({ op: 'add', members: added }, state.kind);
    // Most members and most groups need no more than that, and are spared the walk.
    const members = goal.members.filter(({ values }) => needsMoreThanAdding(values, addCarriesRole));
    if (members.length === 0 && goal.fields.every((field) => createCarries.includes(field))) return;
    const work = workFor(this.rules, { ...goal, members }, state);
    advance(capabilities, state, { op: 'add', members: members.filter(({ id }) => !state.members.has(id)) });
    this.addWork(work, state);
  }

  private addWork(work: Work, state: GroupState): void {
    const { capabilities, now } = this.rules;
    const take = (steps: Step[]): void => {
      for (const step of steps) {
        this.addStep(step, state.kind);
        advance(capabilities, state, step);
      }
    };
    for (const wave of writeWaves(capabilities, work, state, now)) take(wave);
    take(removalWave(work, state));
  }

  private addStep(step: Step, kind: string): void {
    const { calls } = this.capabilities;
    const size = 'members' in step ? this.batch[batchOf(step)] : 0;
    const parts =
      'members' in step && step.members.length > size
        ? [...chunks(step.members, size)].map((members) => ({ ...step, members }))
        : [step];
    for (const part of parts) {
      for (const call of calls.forStep(part, kind)) {
        this.add(call);
        if (calls.isSilent?.(step)) this.silent.set(call, (this.silent.get(call) ?? 0) + 1);
      }
    }
    if (step.op === 'add') this.addAtSmallest(step, kind, parts.length);
  }

  private addAtSmallest(step: Extract<Step, { op: 'add' }>, kind: string, planned: number): void {
    const { batchSteps, calls } = this.capabilities;
    const { length } = step.members;
    this.largestAdd = Math.max(this.largestAdd, Math.min(length, this.batch.add));
    const more = Math.ceil(length / (batchSteps.at(-1) ?? Infinity)) - planned;
    for (const call of more > 0 ? calls.forStep(step, kind) : [])
      this.atSmallest.set(call, (this.atSmallest.get(call) ?? 0) + more);
  }

  private addRead(queries: GroupQuery[]): void {
    if (queries.length > 0) for (const call of this.capabilities.calls.forRead(queries)) this.add(call);
  }

  private add(call: string, count = 1): void {
    if (count > 0) this.calls.set(call, (this.calls.get(call) ?? 0) + count);
  }
}
