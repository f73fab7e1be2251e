import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { secondOf } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import type { ChatGoal, DueMessage } from '../../plan/history/goal.js';
import type { AccountWriter } from '../write/accounts.js';
import { ChatOutcomes, type HistoryRun, hasExpired, reportUnread } from './context.js';
import { hideMessages } from './hide.js';
import { digestOf, randomOf, type SeenMessages } from './identity.js';
import { directReader, lacksAccount, READ_LAG_MS, readBack, readSide } from './read-back.js';

/** Sends the due messages between two users, oldest first, and reads them back. */
export class DirectLog {
  private readonly chat: KnownChat;
  /** Read before sending: the checkpoint may be lost or restored, and lack the keys that an earlier import used. */
  private readonly readsFirst: boolean;
  private readonly outcomes: ChatOutcomes;
  private readonly refusals = new Map<string, Message>();
  private lacksAccount = false;
  private wroteAt = 0;

  constructor(
    private readonly run: HistoryRun,
    private readonly accounts: AccountWriter,
    private readonly goal: ChatGoal,
    private readonly people: readonly [string, string],
  ) {
    const known = run.checkpoint.messages.chat(goal.chat);
    this.chat = known ?? { chat: goal.chat };
    this.readsFirst =
      (!known || run.mayLackRecords || !!goal.hasLooseKeys) && !people.some((id) => accounts.fresh.has(id));
    this.outcomes = new ChatOutcomes(run, goal.chat, goal.due);
  }

  async write(pages: Iterable<DueMessage[]>): Promise<void> {
    const { run, goal, chat, outcomes, people } = this;
    const read = directReader(run, people);
    const cause = people.map((id) => this.accounts.failures.get(id)).find(Boolean);
    if (cause) return reportUnread(run, outcomes, say('run.account.notMade', { cause }), 'write-failed');
    try {
      if (goal.isOpen) await hideMessages(run, chat, people, ['hiding'], new ChatOutcomes(run, goal.chat, 0));
      const arrived = goal.isOpen ? await readBack(run, chat, read, new ChatOutcomes(run, goal.chat, 0)) : undefined;
      for (const page of pages) await this.sendPage(page, arrived);
      await run.gateway.wait(Math.max(0, this.wroteAt + READ_LAG_MS - Date.now()));
      await readBack(run, chat, read, outcomes, { refusals: this.refusals });
    } catch (error) {
      if (!isVendorError(error)) throw error;
      reportUnread(run, outcomes, say('history.unread', { cause: error.reason }));
    }
  }

  private async sendPage(page: DueMessage[], arrived: ReadonlySet<string> | undefined): Promise<void> {
    const { run, chat, outcomes } = this;
    const records = page.map((message) => this.asSent(message));
    const sides = await this.preRead(records);
    for (const [index, sent] of records.entries()) {
      // It may have been sent with another `seq`.
      const found = sides.map((seen) => seen.take({ ...sent, seq: 0 })).find(Boolean);
      if (found) run.checkpoint.messages.save(chat, [{ ...sent, seq: found.seq, status: 'done' }]);
      if (found || arrived?.has(sent.id)) outcomes.tally('already');
      else if (this.lacksAccount) outcomes.skip('noAccount');
      else if (hasExpired(run, sent.time)) outcomes.skip('tooOld');
      else await this.send(page[index] as DueMessage, sent);
      run.tallies.messagesHandled++;
    }
  }

  /** Reads the conversation's existing messages. After a recovery it reads both sides, as one may have deleted some. */
  private async preRead(records: KnownMessage[]): Promise<SeenMessages[]> {
    const { run, people } = this;
    if (!this.readsFirst) return [];
    const sides = run.mayLackRecords ? [people, [people[1], people[0]] as const] : [people];
    return Promise.all(sides.map((side) => readSide(run, side, records))).catch(async (error: unknown) => {
      if (await lacksAccount(run, error, people)) return [];
      throw error;
    });
  }

  private async send({ from, body }: DueMessage, sent: KnownMessage): Promise<void> {
    const { run, chat, people } = this;
    const { messages } = run.checkpoint;
    const to = people[0] === from ? people[1] : people[0];
    while (run.history.now() < sent.time) await run.gateway.wait(READ_LAG_MS);
    try {
      await run.history.sendDirect(to, { ...sent, from, body }, () => messages.save(chat, [sent]));
      messages.save(chat, [{ ...sent, status: 'stored' }]);
    } catch (error) {
      if (!isVendorError(error)) throw error;
      this.lacksAccount = (await this.accounts.deleted.among([...people], [])).size > 0;
      // The read-back decides, as a repeat of a call that worked may be refused.
      if (!this.lacksAccount) this.refusals.set(sent.id, error.reason);
      else {
        messages.save(chat, [], [sent]);
        this.outcomes.skip('noAccount');
      }
    }
    this.wroteAt = Date.now();
  }

  private asSent(message: DueMessage): KnownMessage {
    const { id, sentAt, seq = 0 } = message;
    const random = randomOf(this.chat.chat, id, this.chat.rollbacks);
    return {
      id,
      sentAt,
      time: secondOf(sentAt),
      seq,
      random,
      digest: digestOf(this.run.rules, message),
      status: 'sent',
    };
  }
}
