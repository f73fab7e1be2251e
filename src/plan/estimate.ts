import { type Capabilities, type Limits, mayDropMembers } from '../model/capabilities.js';
import type { Result } from '../model/result.js';
import type { GroupQuery, GroupState, Step } from '../model/target.js';
import { chunks } from '../model/values.js';
import { type Goal, isToBeAdded } from './goal.js';
import { type Work, workFor } from './merge.js';
import { absenceQuery, everyoneQuery, preReadQuery, queryFor, ReadPack } from './queries.js';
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

/** Counts the calls that a plan takes when nothing goes wrong. */
export class Estimate {
  private readonly calls = new Map<string, number>();
  private readonly silent = new Map<string, number>();
  /** The accounts that the plan creates. Filled where groups are found through accounts, or contacts need it. */
  readonly newAccounts = new Set<string>();
  /** The least time that the plan takes, whatever the rate. */
  leastSeconds = 0;
  /** The accounts whose groups will be listed. */
  private readonly asked = new Set<string>();
  /** The runner reads before the writes, after them, and after the removals. */
  private readonly packs: Record<'looks' | 'writes' | 'history' | 'removals', ReadPack<GroupQuery>>;
  private readonly rules: SyncRules;
  private newGroups = 0;
  private largestAdd = 0;
  /** The extra calls needed to add members at the smallest documented batch size. */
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
    this.packs = { looks: pack(), writes: pack(), history: pack(), removals: pack() };
  }

  add(call: string, count = 1): void {
    if (count > 0) this.calls.set(call, (this.calls.get(call) ?? 0) + count);
  }

  addGoal(goal: Goal): void {
    if (goal.action === 'record') return;
    const { readPack } = this.capabilities;
    const query = queryFor(goal, goal.group.id ?? '', readPack.largestListed);
    const steps = goal.action === 'create' ? this.addCreation(goal) : this.addPreRead(goal);
    const readsAdds = mayDropMembers(this.capabilities, goal.group.kind);
    // A read that no write follows serves as the read-back.
    let isRead = goal.action !== 'create' || (readsAdds && this.batch.create > 0 && goal.members.length > 1);
    if (isRead && goal.action === 'create') this.addRead([query]);
    for (const step of steps) {
      const parts = this.addStep(step, goal.group.kind);
      isRead = readsAdds && step.op === 'add';
      for (let part = 0; isRead && part < parts; part++) this.addRead([query]);
    }
    if (isRead) return;
    const readBack = goal.action === 'dissolve' ? absenceQuery(goal, undefined) : query;
    const isLate = goal.action === 'dissolve' || goal.removals.length > 0;
    this.addRead(this.packs[isLate ? 'removals' : 'writes'].add(readBack, readBack));
  }

  /** Counts the read before the write, for a group that gets only history. */
  addHistoryPreRead(query: GroupQuery): void {
    this.addRead(this.packs.history.add(query, query));
  }

  /** Ends the count. Returns the calls by name. */
  finish(): Map<string, number> {
    const { calls } = this.capabilities;
    for (const pack of Object.values(this.packs)) this.addRead(pack.take());
    if (calls.listJoined) this.add(calls.listJoined, this.asked.size);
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
    let slowest = this.leastSeconds;
    for (const [name, planned] of this.calls) {
      const calls = planned + (further?.get(name) ?? 0);
      requests += calls;
      slowest = Math.max(slowest, calls / (this.capabilities.limits.rate[name] ?? Infinity));
    }
    return { requests, seconds: Math.ceil(Math.max(requests / rate, slowest)) };
  }

  /** Counts the read before the writes to an existing group, and returns the steps that follow it. */
  private addPreRead(goal: Goal): Step[] {
    if (goal.action === 'dissolve') {
      this.addRead([everyoneQuery(goal)]);
      return [{ op: 'dissolve' }];
    }
    const preRead = preReadQuery(goal, this.capabilities.readPack.largestListed);
    this.addRead(this.packs.looks.add(preRead, preRead));
    const state = believedState(goal);
    return this.stepsOf(workFor(this.rules, goal, state), state);
  }

  /** Counts the creation of a group, and returns the steps that follow it. */
  private addCreation(goal: Goal): Step[] {
    const { capabilities } = this;
    const { calls, addCarriesRole, createCarries } = capabilities;
    this.newGroups++;
    this.add(calls.createGroup);
    if (calls.listJoined) for (const id of peopleToAsk(goal, this.newAccounts)) this.asked.add(id);
    const state = stateAfterCreate('', draftOf(capabilities, goal, this.batch.create));
    const added = goal.members.filter((member) => !state.members.has(member.id) && isToBeAdded(member));
    const adding: Step[] = added.length > 0 ? [{ op: 'add', members: added }] : [];
    // Most members and most groups need nothing more, so they skip the merge.
    const members = goal.members.filter(({ values }) => needsMoreThanAdding(values, addCarriesRole));
    if (members.length === 0 && goal.fields.every((field) => createCarries.includes(field))) return adding;
    const work = workFor(this.rules, { ...goal, members }, state);
    advance(capabilities, state, { op: 'add', members: members.filter(({ id }) => !state.members.has(id)) });
    const steps = this.stepsOf(work, state);
    return steps.toSpliced(Number(steps[0]?.op === 'edit-group'), 0, ...adding);
  }

  private stepsOf(work: Work, state: GroupState): Step[] {
    const { capabilities, now } = this.rules;
    const steps: Step[] = [];
    const take = (wave: Step[]): void => {
      for (const step of wave) {
        steps.push(step);
        advance(capabilities, state, step);
      }
    };
    for (const wave of writeWaves(capabilities, work, state, now)) take(wave);
    take(removalWave(work, state));
    return steps;
  }

  /** Returns into how many batches the step is split. */
  private addStep(step: Step, kind: string): number {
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
    return parts.length;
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
}
