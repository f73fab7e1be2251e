import { say } from '../../lang/say.js';
import { isVendorError, type VendorError } from '../../model/calls.js';
import { secondOf } from '../../model/history.js';
import type { Closure, KnownChat, KnownMessage } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { GroupState } from '../../model/target.js';
import { asLate, type ChatGoal, comesBefore, type DueMessage, historyClosed } from '../../plan/history/goal.js';
import { GroupFailure, GroupGone } from '../failures.js';
import type { AccountWriter } from '../write/accounts.js';
import { ChatOutcomes, type HistoryRun, hasExpired, mayHaveExpired } from './context.js';
import { GroupPace } from './group-pace.js';
import { catchUp, GroupTail } from './group-tail.js';
import { asSentToGroup, randomOf } from './identity.js';
import { groupReader, readBack } from './read-back.js';

const MOST_TRIES = 7;
/** After this many refusals in a row, the cause is more likely the group than the messages. */
const MOST_REFUSED_IN_A_ROW = 50;
/** The vendor drops a message whose `random` it saw in the last five minutes. This many cover that time. */
const RANDOMS_REMEMBERED = 20_000;
/** How far our estimate of the vendor's clock may be off, in seconds. */
const CLOCK_ERROR = 6;

/** A call's result: each message's `seq` or refusal, a refusal of the whole call, or undefined if unclear. */
type CallResult = (number | VendorError)[] | VendorError | undefined;

/** Appends the due messages to one group, one call at a time, and reads them back. */
export class GroupLog {
  private readonly cursor: KnownChat;
  private readonly outcomes: ChatOutcomes;
  private readonly pace: GroupPace;
  private readonly randoms = new Set<number>();
  private readonly deletedSenders = new Set<string>();
  /** Why the group accepts no more history. `leftOut` counts the messages that this leaves out. */
  private closed: Closure | undefined;
  private leftOut = 0;
  private refusedInARow = 0;

  constructor(
    private readonly run: HistoryRun,
    private readonly accounts: AccountWriter,
    private readonly goal: ChatGoal,
    private readonly due: () => Iterable<DueMessage>,
    private readonly group: Pick<GroupState, 'id' | 'kind' | 'messages'>,
  ) {
    this.cursor = run.checkpoint.messages.chat(goal.chat) ?? { chat: goal.chat };
    this.outcomes = new ChatOutcomes(run, goal.chat, goal.due);
    // A call that a killed run had in flight may have arrived only just now.
    this.pace = new GroupPace(run, goal.isOpen ? Date.now() : this.cursor.wroteAt);
  }

  /** Throws a GroupFailure if a later run could get further, so that no notice blocks the history before then. */
  async write(): Promise<void> {
    const { run, cursor, goal, group } = this;
    try {
      const isAsLeft = !goal.isOpen && group.messages === (cursor.held ?? 0);
      const { there = [], closed } = isAsLeft ? {} : await catchUp(run, group.id, cursor, this.due);
      this.closed = closed;
      const from = (cursor.last?.time ?? 0) + 1;
      await this.append(there);
      if (cursor.last) await readBack(run, cursor, groupReader(run, group.id), this.outcomes, { from });
    } catch (error) {
      if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
      this.outcomes.failRest();
      if (isVendorError(error, 'absent')) throw new GroupGone();
      throw isVendorError(error)
        ? new GroupFailure('target-unread', say('history.unread', { cause: error.reason }))
        : error;
    }
  }

  private async append(there: boolean[]): Promise<void> {
    const { run, cursor, goal, outcomes } = this;
    const late: KnownMessage[] = [];
    let batch: DueMessage[] = [];
    let index = 0;
    for (const message of this.due()) {
      const isThere = there[index++];
      if (isThere) outcomes.tally('already');
      else if (isThere === false || (there.length > 0 && comesBefore(message, cursor.last))) late.push(asLate(message));
      else batch.push(message);
      // A group may refuse media. If such a message is last in its call, it can be sent again in order, as a link.
      if (batch.length < this.pace.batchSize && index < goal.due && !run.rules.withMediaAsLinks(message.body)) continue;
      await this.send(batch, index === goal.due);
      batch = [];
    }
    run.tallies.messagesHandled += there.length;
    outcomes.skip('late', late.length);
    outcomes.skip('closed', this.leftOut);
    const { outstanding, messages } = run.checkpoint;
    if (late.length > 0) {
      cursor.late = (cursor.late ?? 0) + late.length;
      outstanding.addNewFinding(historyClosed({ chat: goal.chat }, late.length));
    }
    if (this.leftOut > 0) {
      cursor.closed = this.closed;
      outstanding.addNewFinding(historyClosed(cursor, this.leftOut));
    }
    cursor.owesUntil = undefined;
    messages.save(cursor, late);
  }

  private async send(messages: DueMessage[], isLast: boolean): Promise<void> {
    this.run.tallies.messagesHandled += messages.length;
    let [batch, size] = [messages, messages.length];
    for (let tries = 0; ; ) {
      batch = batch.filter((message) => this.canSend(message));
      if (this.closed) this.leftOut += batch.length;
      if (this.closed || batch.length === 0) return;
      const part = batch.slice(0, size);
      const sent = this.allAsSent(part);
      const answer = await this.call(part, sent, isLast && part.length === batch.length);
      const done = await this.settle(part, sent, answer, tries);
      batch = batch.slice(done);
      const refusal = Array.isArray(answer) ? answer[done] : answer;
      const [next] = batch;
      if (done > 0) [tries, this.refusedInARow] = [0, 0];
      if (done === part.length || this.closed || !next) continue;
      if (!isVendorError(refusal) || refusal.reaction === 'retry' || refusal.reaction === 'slow-down') {
        const cause = isVendorError(refusal) ? refusal.reason : say('history.found.missing');
        if (++tries >= MOST_TRIES) throw this.stuck(cause);
      } else if (refusal === answer && part.length > 1) size = 1;
      else batch = [...(await this.afterRefusal(next, sent[done] as KnownMessage, refusal)), ...batch.slice(1)];
    }
  }

  private async call(messages: DueMessage[], sent: KnownMessage[], isLast: boolean): Promise<CallResult> {
    const { run, cursor, pace } = this;
    await pace.waitFor(sent.length, sent.at(-1)?.time ?? 0);
    const onSend = (): void => run.checkpoint.messages.save(Object.assign(cursor, { owesUnread: true }), sent);
    const outgoing = sent.map(({ time, random }, index) => ({ ...(messages[index] as DueMessage), time, random }));
    try {
      return await run.history.append(this.group, outgoing, { isLast, onSend });
    } catch (error) {
      if (!isVendorError(error) || error.reaction === 'absent') throw error;
      return error;
    } finally {
      pace.note(sent.length);
      cursor.wroteAt = Date.now();
    }
  }

  /** Saves the outcome of a call's messages. Returns how many are finished: the rest can be sent again. */
  private async settle(
    messages: DueMessage[],
    sent: KnownMessage[],
    answer: CallResult,
    tries: number,
  ): Promise<number> {
    const { run, cursor } = this;
    const { held = 0 } = cursor;
    let stored: (KnownMessage | undefined)[];
    if (Array.isArray(answer) && answer.every((seq, index) => seq === held + index + 1)) {
      stored = sent.map((one, index) => ({ ...one, seq: held + index + 1, status: 'stored' }));
      Object.assign(cursor, { last: stored.at(-1), held: held + sent.length });
    } else {
      await run.gateway.backOff(tries);
      const tail = await GroupTail.read(run, this.group.id, cursor, sent[0]?.time ?? 0);
      stored = sent.map((one) => tail.claim(cursor, one));
      this.closed = tail.closure(cursor);
    }
    const done = stored.findLastIndex(Boolean) + 1;
    const saved = sent.slice(0, done).map((one, index): KnownMessage => {
      const refusal = Array.isArray(answer) && answer[index];
      const reason = isVendorError(refusal) ? refusal.reason : say('history.found.missing');
      return stored[index] ?? this.giveUp(messages[index] as DueMessage, one, reason);
    });
    for (const { random } of saved) this.remember(random);
    run.checkpoint.messages.save(cursor, saved, sent.slice(done));
    return done;
  }

  /** Handles a refused message while no later one is stored. Returns what to send in its place, if anything. */
  private async afterRefusal(message: DueMessage, sent: KnownMessage, error: VendorError): Promise<DueMessage[]> {
    const { run } = this;
    if (sent.time + CLOCK_ERROR >= run.history.now()) {
      await this.pace.waitFor(0, sent.time + CLOCK_ERROR);
      return [message];
    }
    if ((await this.accounts.deleted.among([message.from], [])).size > 0) {
      this.deletedSenders.add(message.from);
      return [message];
    }
    const body = run.rules.withMediaAsLinks(message.body);
    if (body) {
      run.ledger.lose('body', say('history.lost.mediaRefused'));
      return [{ ...message, body }];
    }
    const record = this.giveUp(message, sent, error.reason);
    run.checkpoint.messages.save(this.cursor, [record]);
    // Those that an earlier run has tried do not count, so that each run gets further.
    const isNew = record.status === 'refused' && !message.wasRefused;
    if (isNew && ++this.refusedInARow >= MOST_REFUSED_IN_A_ROW) throw this.stuck(error.reason);
    return [];
  }

  /** Counts a message that the group did not store, and returns its record. It may have expired on the way. */
  private giveUp(message: DueMessage, sent: KnownMessage, reason: Message): KnownMessage {
    if (mayHaveExpired(this.run, sent.time)) {
      this.outcomes.skip('tooOld');
      return asLate(message);
    }
    this.outcomes.fail(message, reason);
    return { ...sent, status: 'refused' };
  }

  /** Whether a message can still be sent. If not, counts it as failed or skipped. */
  private canSend(message: DueMessage): boolean {
    const cause = this.accounts.failures.get(message.from);
    if (cause) this.outcomes.fail(message, say('run.account.notMade', { cause }));
    else if (this.deletedSenders.has(message.from)) this.outcomes.skip('noAccount');
    else if (hasExpired(this.run, secondOf(message.sentAt))) this.outcomes.skip('tooOld');
    else return true;
    return false;
  }

  private stuck(cause: Message): GroupFailure {
    return new GroupFailure('write-failed', say('history.stuck', { cause }), say('history.runAgainSoon'));
  }

  private allAsSent(messages: DueMessage[]): KnownMessage[] {
    const sent: KnownMessage[] = [];
    for (const message of messages) {
      const one = asSentToGroup(this.run.rules, this.goal.chat, message, (sent.at(-1) ?? this.cursor.last)?.time);
      for (let salt = 1; this.randoms.has(one.random) || sent.some(({ random }) => random === one.random); salt++)
        one.random = randomOf(this.goal.chat, one.id, salt);
      sent.push(one);
    }
    return sent;
  }

  private remember(random: number): void {
    const { randoms } = this;
    if (randoms.add(random).size > RANDOMS_REMEMBERED) randoms.delete(randoms.values().next().value as number);
  }
}
