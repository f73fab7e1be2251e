import { say } from '../../lang/say.js';
import { isVendorError, type VendorError } from '../../model/calls.js';
import type { Message } from '../../model/message.js';
import type { Field } from '../../model/records.js';
import type { GroupQuery, GroupState, ItemResults, Membership, Step } from '../../model/target.js';
import { fieldsOf, foldCase, nowSeconds, pick } from '../../model/values.js';
import type { Goal, GoalMember } from '../../plan/goal.js';
import { earlierMute, sizeOf, type Work, workFor } from '../../plan/merge.js';
import { queryFor } from '../../plan/queries.js';
import { advance, type BatchStep, batchOf, removalWave, writeWaves } from '../../plan/steps.js';
import type { Conflict } from '../../plan/three-way.js';
import { sendInBatches } from '../calls/batches.js';
import { forEach } from '../calls/pool.js';
import { type RunContext, rulesOf } from '../context.js';
import { GroupGone } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import { noteFormerOwnerStays } from './intents.js';

const MOST_ROUNDS = 5;

/** Brings one group that exists to its goal. No reply is trusted: only the read-back decides what worked. */
export class GroupJob {
  /** The ids of the members whom this run wrote to. */
  readonly written = new Set<string>();
  wroteProfile = false;
  /** The vendor's last word on a member, by id, and on a profile field. */
  readonly reasons = new Map<string, Message>();
  readonly fieldReasons = new Map<Field, Message>();
  /** By member; the group's own are under `undefined`. */
  readonly conflicts = new Map<GoalMember | undefined, Conflict[]>();
  /** What was left to write when the group was last read. */
  work: Work = { profile: {}, members: new Map(), removals: [], conflicts: [] };
  /** The part of the goal that no read has shown to be done. What people do to the rest is no longer our matter. */
  private open: Pick<Goal, 'fields' | 'members'>;
  /** A call failed in a way that trying again may mend. */
  private doubt = false;
  private full?: VendorError;
  /** From a hand-over until the next read. */
  private formerOwner?: string;

  constructor(
    private readonly context: RunContext,
    readonly goal: Goal,
    public state: GroupState,
    private readonly accountFailures: ReadonlyMap<string, Message>,
  ) {
    this.open = { fields: goal.fields, members: goal.members };
  }

  get query(): GroupQuery {
    const query = queryFor(this.goal, this.state.id, this.context.capabilities.readPack.largestListed);
    const { owner } = this.state.values;
    return owner ? { ...query, readers: [...new Set([owner, ...query.readers])] } : query;
  }

  async look(): Promise<void> {
    this.see(await readGroup(this.context, this.query));
  }

  see(read: GroupState | undefined): void {
    if (!read) throw new GroupGone();
    if (read.members.get(this.formerOwner ?? '') && read.values.owner !== this.formerOwner)
      noteFormerOwnerStays(this.context);
    this.formerOwner = undefined;
    // The believed value stays wherever the target shows none. In place, as a walk through the waves holds the state.
    // The job takes over the read's list: a copy would hold a large group twice.
    const { members } = read;
    for (const [id, values] of members) members.set(id, Object.assign(this.state.members.get(id) ?? {}, values));
    Object.assign(this.state, read, {
      values: { ...this.state.values, ...read.values },
      messages: read.messages ?? this.state.messages,
    });
  }

  /** Works out what is due. `basis` says what the state rests on: our create call, the first look, or a read-back. */
  decide(basis: 'creation' | 'look' | 'read-back'): void {
    const rules = rulesOf(this.context);
    const work = workFor(rules, { ...this.goal, ...this.open }, this.state);
    this.work = work;
    if (basis === 'creation') return;
    for (const member of basis === 'look' ? this.goal.members : []) {
      const conflict = earlierMute(rules, member, this.state.members.get(member.id));
      if (conflict) work.conflicts.push({ member, conflict });
    }
    this.open = { fields: fieldsOf(work.profile), members: [...work.members.keys()] };
    for (const { member, conflict } of work.conflicts) {
      // After our write, a value that the source overrules is more likely the vendor's doing than a person's.
      if (basis === 'read-back' && conflict.winner === 'source') continue;
      const others = this.conflicts.get(member)?.filter(({ field }) => field !== conflict.field) ?? [];
      this.conflicts.set(member, [...others, conflict]);
    }
  }

  /** Records that these members were there before this tool added them, so that it never removes them. */
  private disown(ids: string[]): void {
    const already = new Set(ids);
    const members = this.goal.members.filter(
      ({ id, known }) => !known && already.has(id) && this.goal.action !== 'create',
    );
    for (const member of members) member.ours = false;
    this.context.checkpoint.disown(
      this.goal.group.key,
      members.map(({ key }) => key),
    );
  }

  /** `onBacklog` is called before a wave that has to queue. */
  async write(onBacklog?: () => void): Promise<void> {
    this.full = undefined;
    for (const wave of writeWaves(this.context.capabilities, this.work, this.state, nowSeconds())) {
      if (wave[0] && this.mustQueue(wave[0])) onBacklog?.();
      await this.apply(wave);
    }
  }

  /** For a scarce call, or until another call has proved the size of a batch. */
  private mustQueue(step: Step): boolean {
    const { capabilities, gateway, batches } = this.context;
    if (step.op === 'add') return !batches.isProven('add', Math.min(step.members.length, batches.sizes.add));
    return (
      step.op === 'edit-member' &&
      capabilities.calls.forStep(step, this.state.kind).some((call) => gateway.isScarce(call))
    );
  }

  async remove(): Promise<void> {
    if (this.work.removals.length === 0) return;
    // A target may fold case without saying so. Until a new spelling shows as a member, the old one is that person.
    const spellings = new Map(this.goal.members.map(({ id }) => [foldCase(id), id]));
    if (this.work.removals.some(({ id }) => spellings.has(foldCase(id)))) await this.look();
    const removals = this.work.removals.filter(({ id }) => {
      const spelling = spellings.get(foldCase(id));
      if (!spelling || this.state.members.has(spelling)) return true;
      this.reasons.set(id, say('run.member.sameButForCase', { spelling }));
      return false;
    });
    await this.apply(removalWave({ ...this.work, removals }, this.state));
  }

  /** After a read-back: writes again and reads again for as long as that helps. `work` then holds what failed. */
  async converge(): Promise<void> {
    for (let round = 1, before = Infinity; ; round++) {
      this.decide('read-back');
      const left = sizeOf(this.work, this.state);
      if (left === 0 || round === MOST_ROUNDS || (left === before && !this.doubt)) return;
      before = left;
      this.doubt = false;
      // Also outlasts a replica that lags, and a join time that the vendor's clock has yet to pass.
      await this.context.gateway.backOff(round + 2);
      await this.write();
      await this.remove();
      await this.look();
    }
  }

  private get workers(): number {
    return this.context.capabilities.parallelWrites ? this.context.concurrency : 1;
  }

  private async apply(wave: Step[]): Promise<void> {
    try {
      await forEach(wave, this.workers, (step) => ('members' in step ? this.applyBatch(step) : this.applyOne(step)));
    } catch (error) {
      throw isVendorError(error, 'absent') ? new GroupGone() : error;
    }
  }

  private async applyOne(step: Exclude<Step, BatchStep>): Promise<void> {
    const { target, capabilities } = this.context;
    if (step.op === 'edit-member') this.written.add(step.id);
    else this.wroteProfile = true;
    if (step.op === 'transfer') {
      this.formerOwner = this.state.values.owner;
      for (const id of [step.to, this.formerOwner ?? '']) this.written.add(id);
    }
    try {
      await target.apply(this.state, step);
      advance(capabilities, this.state, step);
    } catch (error) {
      if (!isVendorError(error) || error.reaction === 'absent') throw error;
      this.doubt ||= error.reaction === 'retry';
      const fields = 'values' in step ? (Object.keys(step.values) as Field[]) : (['owner'] as const);
      if ('values' in step && fields.length > 1 && !error.details.exhausted) {
        for (const field of fields) await this.applyOne({ ...step, values: pick(step.values, [field]) } as typeof step);
      } else if (step.op === 'edit-member') this.reasons.set(step.id, error.reason);
      else for (const field of fields) this.fieldReasons.set(field, error.reason);
      // The next steps act as the owner, so they must know who that is.
      if (step.op === 'transfer') await this.look();
    }
  }

  private applyBatch(step: BatchStep): Promise<void> {
    const { target, batches } = this.context;
    const adding = step.op === 'add';
    const members = step.members.filter(({ id }) => {
      const failure = adding ? this.accountFailures.get(id) : undefined;
      if (failure) this.reasons.set(id, say('run.account.notMade', { cause: failure }));
      return !failure;
    });
    return sendInBatches(batches, members, {
      name: batchOf(step),
      workers: this.workers,
      send: async (batch, untouched) => {
        if (adding && this.full) {
          for (const { id } of batch) this.reasons.set(id, this.full.reason);
          return 'unsent';
        }
        const fresh = new Set(untouched ? batch.map(({ id }) => id).filter((id) => !this.written.has(id)) : []);
        const results = await target.apply(this.state, { op: step.op, members: batch }).catch((error: unknown) => {
          if (!isVendorError(error, 'too-big')) for (const { id } of batch) this.written.add(id);
          throw error;
        });
        this.record({ op: step.op, members: batch }, results, fresh);
        return undefined;
      },
      remaining: (batch, error) => this.stillToDo({ op: step.op, members: batch }, error),
      fail: ({ id }, error) => {
        this.reasons.set(id, error.reason);
        this.doubt ||= error.reaction === 'retry';
        if (error.reaction === 'full') this.full = error;
      },
    });
  }

  /** `fresh` are those whom no earlier call of ours can have added. */
  private record(step: BatchStep, results: ItemResults, fresh: ReadonlySet<string>): void {
    const theirs: string[] = [];
    const applied = step.members.filter(({ id }) => {
      const result = results.get(id);
      if (result?.outcome === 'refused') this.reasons.set(id, result.reason);
      if (result?.outcome === 'already' && fresh.has(id)) theirs.push(id);
      else this.written.add(id);
      return result?.outcome !== 'refused';
    });
    advance(this.context.capabilities, this.state, { op: step.op, members: applied });
    if (theirs.length > 0) this.disown(theirs);
  }

  /** A failed call may have been applied in part, and some targets refuse a batch that repeats any of it. */
  private async stillToDo({ op, members }: BatchStep, error: VendorError): Promise<Membership[]> {
    if (!this.context.capabilities.looksAfterFailure || error.reaction === 'full') return members;
    await this.look();
    const from = { add: undefined, promote: 'member', demote: 'admin' } as const;
    return members.filter(({ id }) => {
      const role = this.state.members.get(id)?.role;
      return op === 'remove' ? role !== undefined : role === from[op];
    });
  }
}
