import { say } from '../../lang/say.js';
import { isVendorError, type VendorError } from '../../model/calls.js';
import { mayDropMembers } from '../../model/capabilities.js';
import type { Message } from '../../model/message.js';
import type { Field } from '../../model/records.js';
import type { GroupState, ItemResults, Membership, Step } from '../../model/target.js';
import { fieldsOf, pick } from '../../model/values.js';
import { type Goal, isUntried } from '../../plan/goal.js';
import { advance, type BatchStep, batchOf } from '../../plan/steps.js';
import { sendInBatches } from '../calls/batches.js';
import { forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { GroupGone } from '../failures.js';
import type { WriteLog } from './write-log.js';

const MOST_UNSORTED = 2000;

type SingleStep = Exclude<Step, BatchStep>;
type Edit = Extract<Step, { values: unknown }>;

/** What the sender needs of the group that it writes to. */
export interface WrittenGroup {
  readonly goal: Goal;
  readonly state: GroupState;
  readonly log: WriteLog;
  /** Reads the group into `state`. */
  read(): Promise<void>;
}

/** Sends the steps of one group, and keeps the vendor's answers. */
export class StepSender {
  /** The ids of the members whom this run wrote to. */
  readonly written = new Set<string>();
  wroteProfile = false;
  /** The vendor's last refusal for each member, by id, and for each profile field. */
  readonly reasons = new Map<string, Message>();
  readonly fieldReasons = new Map<Field, Message>();
  /** A call failed in a way that a retry may fix. */
  mayRetry = false;
  /** The refusal that says the group is full. While it is set, nobody is added. */
  full?: VendorError;
  /** Nothing has been sent since the group was last read. */
  isRead = false;
  /** The old owner, from a transfer until the next read. */
  formerOwner?: string;

  constructor(
    private readonly context: RunContext,
    private readonly group: WrittenGroup,
    private readonly accountFailures: ReadonlyMap<string, Message>,
  ) {}

  async send(wave: Step[]): Promise<void> {
    const steps = wave.flatMap((step): Step[] => ('values' in step ? this.byCall(step) : [step]));
    try {
      await forEach(steps, this.workers, (step) => ('members' in step ? this.sendBatches(step) : this.sendOne(step)));
    } catch (error) {
      throw isVendorError(error, 'absent') ? new GroupGone() : error;
    }
  }

  /** If a call may silently skip members, reads the group to see who was added. */
  async readAdded(): Promise<void> {
    const { capabilities, gateway } = this.context;
    if (mayDropMembers(capabilities, this.group.state.kind)) await gateway.readUrgently(() => this.group.read());
  }

  private get workers(): number {
    return this.context.capabilities.parallelWrites ? this.context.concurrency : 1;
  }

  /** Splits an edit that takes several calls, so that each is recorded when it is confirmed. */
  private byCall(step: Edit): Edit[] {
    const { calls } = this.context.capabilities;
    const fields = new Map<string, Field[]>();
    for (const field of fieldsOf(step.values) as Field[]) {
      const call = calls.forStep(withOnly(step, [field]), this.group.state.kind).join();
      fields.set(call, [...(fields.get(call) ?? []), field]);
    }
    return [...fields.values()].map((some) => withOnly(step, some));
  }

  private async sendOne(step: SingleStep): Promise<void> {
    const { target, capabilities } = this.context;
    const { state, log } = this.group;
    this.isRead = false;
    if (step.op === 'edit-member') this.written.add(step.id);
    else this.wroteProfile = true;
    if (step.op === 'transfer') {
      this.formerOwner = state.values.owner;
      for (const id of [step.to, this.formerOwner ?? '']) this.written.add(id);
    }
    try {
      await target.apply(state, step, { onSend: () => log.sent(step) });
      log.confirmed(step);
      if (step.op === 'transfer' && capabilities.transferDemotes) log.demoted(state.values.owner ?? '');
      advance(capabilities, state, step);
    } catch (error) {
      if (!isVendorError(error) || error.reaction === 'absent') throw error;
      this.mayRetry ||= error.reaction === 'retry';
      // A transfer that worked is refused when it is repeated.
      if (error.reaction !== 'retry' && !error.details.exhausted && step.op !== 'transfer') log.refused(step);
      const fields = 'values' in step ? (fieldsOf(step.values) as Field[]) : (['owner'] as const);
      if ('values' in step && fields.length > 1 && !error.details.exhausted) {
        for (const field of fields) await this.sendOne(withOnly(step, [field]));
      } else if (step.op === 'edit-member') this.reasons.set(step.id, error.reason);
      else for (const field of fields) this.fieldReasons.set(field, error.reason);
      // The next steps act as the owner, so they must know who that is.
      if (step.op === 'transfer') await this.group.read();
    }
  }

  private sendBatches(step: BatchStep): Promise<void> {
    const { op } = step;
    const members = step.members.filter(({ id }) => {
      const failure = op === 'add' ? this.accountFailures.get(id) : undefined;
      if (failure) this.reasons.set(id, say('run.account.notMade', { cause: failure }));
      return !failure;
    });
    // Each batch is recorded twice, and sorted ids share checkpoint pages. With join times, the order does not matter.
    if (members.length > MOST_UNSORTED && this.context.capabilities.fields.join_time)
      members.sort((a, b) => (a.id < b.id ? -1 : 1));
    return sendInBatches(this.context.batches, members, {
      name: batchOf(step),
      workers: this.workers,
      send: async (batch, untouched) => {
        if (op === 'add' && this.full) {
          for (const { id } of batch) this.reasons.set(id, this.full.reason);
          return 'unsent';
        }
        await this.sendBatch({ op, members: batch }, untouched);
        return undefined;
      },
      remaining: (batch, error) => this.stillToDo({ op, members: batch }, error),
      fail: ({ id }, error) => {
        this.reasons.set(id, error.reason);
        this.mayRetry ||= error.reaction === 'retry';
        if (error.reaction === 'full') this.full = error;
      },
    });
  }

  private async sendBatch(step: BatchStep, untouched: boolean): Promise<void> {
    const { state, log } = this.group;
    const untried = step.members.flatMap(({ id }) => {
      const member = log.member(id);
      return untouched && member && isUntried(member) ? [member] : [];
    });
    this.isRead = false;
    const results = await this.context.target
      .apply(state, step, {
        onSend: (id) => log.sent(id === undefined ? step : { op: step.op, members: [{ id, values: {} }] }),
        onJoined: (id) => log.added([id], false),
      })
      .catch((error: unknown) => {
        if (!isVendorError(error, 'too-big')) for (const { id } of step.members) this.written.add(id);
        throw error;
      });
    for (const { id } of step.members) this.written.add(id);
    // Members who were there before our first call joined on their own, so this tool never removes them.
    for (const member of untried.filter(({ id }) => results.get(id)?.outcome === 'already')) {
      this.written.delete(member.id);
      if (this.group.goal.action !== 'create') member.ours = false;
    }
    await this.record(step, results);
  }

  private async record({ op, members }: BatchStep, results: ItemResults): Promise<void> {
    const { capabilities } = this.context;
    const { state, log } = this.group;
    for (const [id, result] of results) if (result.outcome === 'refused') this.reasons.set(id, result.reason);
    const applied = members.filter(({ id }) => results.get(id)?.outcome !== 'refused');
    advance(capabilities, state, { op, members: applied });
    if (op !== 'add') return log.confirmed({ op, members: applied });
    if (mayDropMembers(capabilities, state.kind)) return this.readAdded();
    const ids = applied.map(({ id }) => id).filter((id) => log.member(id)?.known?.status === 'adding');
    const added = ids.filter((id) => !results.has(id));
    log.added(added, capabilities.addCarriesRole);
    const alreadyThere = ids.filter((id) => results.has(id));
    log.added(alreadyThere, false);
  }

  /** A failed call may have been applied in part, and some targets refuse a batch that repeats any of it. */
  private async stillToDo({ op, members }: BatchStep, error: VendorError): Promise<Membership[]> {
    if (!this.context.capabilities.rereadsAfterFailure || error.reaction === 'full') return members;
    await this.group.read();
    const from = { add: undefined, promote: 'member', demote: 'admin' } as const;
    return members.filter(({ id }) => {
      const role = this.group.state.members.get(id)?.role;
      if (op === 'add' && this.group.log.member(id)?.known?.status === 'editing') return false;
      return op === 'remove' ? role !== undefined : role === from[op];
    });
  }
}

function withOnly(step: Edit, fields: readonly Field[]): Edit {
  return { ...step, values: pick(step.values, fields) } as Edit;
}
