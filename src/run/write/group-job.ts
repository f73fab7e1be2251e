import { say } from '../../lang/say.js';
import type { GroupQuery, GroupState, Step } from '../../model/target.js';
import { fieldsOf, foldCase, nowSeconds } from '../../model/values.js';
import type { Goal, GoalMember } from '../../plan/goal.js';
import { earlierMute, sizeOf, type Work, workFor } from '../../plan/merge.js';
import { queryFor } from '../../plan/queries.js';
import { removalWave, writeWaves } from '../../plan/steps.js';
import type { Conflict } from '../../plan/three-way.js';
import { type RunContext, rulesOf } from '../context.js';
import { GroupGone } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import type { AccountWriter } from './accounts.js';
import { noteFormerOwnerStays } from './intents.js';
import { Invitations } from './invitations.js';
import { StepSender } from './step-sender.js';
import { WriteLog } from './write-log.js';

const MOST_ROUNDS = 5;

/** Brings an existing group to its goal. Only the read-back proves a write, and a confirmed one is never repeated. */
export class GroupJob {
  readonly sender: StepSender;
  /** By member; the group's own are under `undefined`. */
  readonly conflicts = new Map<GoalMember | undefined, Conflict[]>();
  /** What was left to write when the group was last read. */
  work: Work = { profile: {}, members: new Map(), removals: [], conflicts: [] };
  /** Its history has been written in this run. */
  hasHistory = false;
  /** The part of the goal that no read has shown to be done. Later changes by users to the rest are ignored. */
  private open: Pick<Goal, 'fields' | 'members'>;
  private readonly invitations: Invitations;

  constructor(
    private readonly context: RunContext,
    readonly goal: Goal,
    readonly state: GroupState,
    private readonly accounts: Pick<AccountWriter, 'failures' | 'deleted'>,
    readonly log: WriteLog = new WriteLog(context, goal),
  ) {
    this.open = { fields: goal.fields, members: goal.members };
    this.invitations = new Invitations(context.target, goal, state);
    this.sender = new StepSender(context, this, accounts.failures);
  }

  get query(): GroupQuery {
    const query = queryFor(this.goal, this.state.id, this.context.capabilities.readPack.largestListed);
    const { owner } = this.state.values;
    return owner ? { ...query, readers: [...new Set([owner, ...query.readers])] } : query;
  }

  async read(): Promise<void> {
    this.see(await readGroup(this.context, this.query));
  }

  see(read: GroupState | undefined): void {
    if (!read) throw new GroupGone();
    const { sender } = this;
    if (read.members.get(sender.formerOwner ?? '') && read.values.owner !== sender.formerOwner)
      noteFormerOwnerStays(this.context);
    sender.formerOwner = undefined;
    sender.isRead = true;
    // Keep the believed value wherever the target shows none. Update in place, as `writeWaves` holds the state. Reuse
    // the read's member list, as a copy would hold a large group twice.
    const { members } = read;
    for (const [id, values] of members) members.set(id, Object.assign(this.state.members.get(id) ?? {}, values));
    Object.assign(this.state, read, {
      values: { ...this.state.values, ...read.values },
      messages: read.messages ?? this.state.messages,
    });
    this.invitations.noteOwner();
    this.log.seen(this.state);
  }

  /** Works out what is due. `basis` is where the state comes from: our create call, the pre-read, or a read-back. */
  async decide(basis: 'creation' | 'look' | 'read-back'): Promise<void> {
    const rules = rulesOf(this.context);
    this.work = workFor(rules, { ...this.goal, ...this.open }, this.state);
    if (basis === 'creation') return;
    if (basis === 'look') await this.invitations.cancelUnwanted();
    for (let round = 0; round < MOST_ROUNDS && this.missesWrite; round++) {
      const { owner } = this.state.values;
      await this.invitations.approveWaiting(this.work);
      // A replica may lag, so only a second read proves that users have undone the write.
      await this.context.gateway.backOff(3);
      await this.read();
      this.work = workFor(rules, { ...this.goal, ...this.open }, this.state);
      // An approval counts only if it was given in the name of the current owner.
      if (this.state.values.owner === owner) break;
    }
    const { work } = this;
    for (const member of basis === 'look' ? this.goal.members : []) {
      const conflict = earlierMute(rules, member, this.state.members.get(member.id));
      if (conflict) work.conflicts.push({ member, conflict });
    }
    this.open = { fields: fieldsOf(work.profile), members: [...work.members.keys()] };
    for (const { member, conflict } of work.conflicts) {
      // After our write, a value that the source overrules was more likely set by the vendor than by a user.
      if (basis === 'read-back' && conflict.winner === 'source') continue;
      const others = this.conflicts.get(member)?.filter(({ field }) => field !== conflict.field) ?? [];
      this.conflicts.set(member, [...others, conflict]);
    }
  }

  /** Adds the members, which posts no notice, and then writes the history. Any other write may block the history. */
  async writeHistory(write: () => Promise<void>): Promise<void> {
    // Raising the capacity is an edit, so in that case the history comes before the members too.
    if (!this.work.profile.max_members) {
      const withoutProfile = { ...this.work, profile: {} };
      const [adds = []] = writeWaves(this.context.capabilities, withoutProfile, this.state, nowSeconds());
      await this.sender.send(adds);
    }
    await write();
    this.hasHistory = true;
    if (this.goal.action === 'create') return;
    // Users have had time to make changes since the pre-read.
    await this.read();
    await this.decide('read-back');
  }

  /** `onBacklog` is called before a wave that has to queue. */
  async write(onBacklog?: () => void): Promise<void> {
    this.sender.full = undefined;
    const { owner } = this.state.values;
    for (const wave of writeWaves(this.context.capabilities, this.work, this.state, nowSeconds())) {
      // A read between two waves has shown that users transferred the group. The read-back decides again.
      if (wave[0]?.op === 'transfer' && this.state.values.owner !== owner) continue;
      if (wave[0] && this.mustQueue(wave[0])) onBacklog?.();
      await this.sender.send(wave);
    }
  }

  async remove(): Promise<void> {
    if (this.work.removals.length === 0) return;
    // A target may ignore case without saying so. Until the new spelling shows as a member, the old one is that user.
    const spellings = new Map(this.goal.members.map(({ id }) => [foldCase(id), id]));
    if (this.work.removals.some(({ id }) => spellings.has(foldCase(id)))) await this.read();
    const removals = this.work.removals.filter(({ id }) => {
      const spelling = spellings.get(foldCase(id));
      if (!spelling || this.state.members.has(spelling)) return true;
      this.sender.reasons.set(id, say('run.member.sameButForCase', { spelling }));
      return false;
    });
    await this.sender.send(removalWave({ ...this.work, removals }, this.state));
  }

  /** After a read-back, resends what was refused or may be lost, while that helps. `work` then holds what failed. */
  async converge(): Promise<void> {
    const { sender } = this;
    for (let round = 1, before = Infinity; ; round++) {
      await this.decide('read-back');
      if (round === 1 && (await this.findDeletedAccounts())) await this.decide('read-back');
      const left = sizeOf(this.work, this.state);
      if (left === 0 || round === MOST_ROUNDS || (left === before && !sender.mayRetry)) return;
      before = left;
      sender.mayRetry = false;
      // This wait also covers a replica that lags, and a join time that the vendor's clock has not passed yet.
      await this.context.gateway.backOff(round + 2);
      await this.write();
      await this.remove();
      await this.read();
    }
  }

  /** Whether the last read lacks one of our writes that no earlier read was found to lack. */
  private get missesWrite(): boolean {
    return this.work.conflicts.some(
      ({ member, conflict }) =>
        conflict.undone && !this.conflicts.get(member)?.some(({ field }) => field === conflict.field),
    );
  }

  /** Whether a step must wait: for a rate-limited call, or until another call has proved the batch size. */
  private mustQueue(step: Step): boolean {
    const { capabilities, gateway, batches } = this.context;
    if (step.op === 'add') return !batches.isProven('add', Math.min(step.members.length, batches.sizes.add));
    return (
      step.op === 'edit-member' &&
      capabilities.calls.forStep(step, this.state.kind).some((call) => gateway.isRateLimited(call))
    );
  }

  /** Marks the members who could not be added because their account is deleted. Returns whether there are any. */
  private async findDeletedAccounts(): Promise<boolean> {
    const { members } = this.state;
    const absent = this.sender.full ? [] : [...this.work.members.keys()].filter(({ id }) => !members.has(id));
    if (absent.length === 0) return false;
    const ids = absent.map(({ id }) => id);
    const deleted = await this.accounts.deleted.among(ids, [...members.keys()]);
    for (const member of absent) if (deleted.has(member.id)) member.lacksAccount = true;
    return deleted.size > 0;
  }
}
