// Imports messages into one of the probe's groups. Only reading tells what became of them: a reply may hide a loss.

import { randomInt } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { isVendorError } from '../model/calls.js';
import type { HistoryRules } from '../model/capabilities.js';
import type { SendOutcome } from '../model/doctor.js';
import type { GroupState, HistoryTarget, SentMessage, StoredMessage } from '../model/target.js';
import { foldCase } from '../model/values.js';
import { codeOf, refusalOf } from '../providers/probe.js';

/** A read may lag behind a write. */
const LAG_MS = 1000;

export class OwnChat {
  private newest = 0;

  constructor(
    private readonly target: HistoryTarget,
    private readonly rules: HistoryRules,
    private readonly group: GroupState,
    /** Not the owner, whom a server might put in place of the sender. */
    private readonly sender: string,
  ) {}

  /** Each text is its own, as a server may drop a repeat. */
  message(time: number, body?: string): SentMessage {
    const random = randomInt(1, 2 ** 32);
    return { from: this.sender, time, random, body: body ?? this.rules.bodyOf(`im-migrate probe ${random}`) };
  }

  /** What the group has gained since the last look. The probe never adds more than two at a time. */
  async news(): Promise<StoredMessage[]> {
    const page = await this.target.readGroup(this.group.id);
    const [only] = page;
    if (only && page.length === 1 && only.seq > this.newest + 1)
      page.push(...(await this.target.readGroup(this.group.id, only.seq - 1)));
    const news = page.filter(({ seq }) => seq > this.newest);
    this.newest = news[0]?.seq ?? this.newest;
    return news;
  }

  /** One call. A passing fault is no answer, and is thrown unless the messages are there. */
  async send(...messages: SentMessage[]): Promise<SendOutcome> {
    let code: number | undefined;
    let fault: unknown;
    try {
      code = codeOf(await refusalOf(this.append(messages)));
    } catch (error) {
      if (!isVendorError(error, 'retry')) throw error;
      fault = error;
    }
    const news = await this.news();
    if (code === undefined && news.length < messages.length) {
      await sleep(LAG_MS);
      news.push(...(await this.news()));
    }
    const shown = news.filter(({ state }) => state === 'ordinary');
    if (messages.every((sent) => shown.some((stored) => this.isSame(sent, stored)))) return { code, found: 'kept' };
    if (fault) throw fault;
    const isChanged = shown.some((stored) => !messages.some((sent) => this.isSame(sent, stored)));
    return { code, found: isChanged ? 'changed' : 'lost' };
  }

  private async append(messages: SentMessage[]): Promise<void> {
    // The last call would put the group into the accounts' lists of conversations.
    const results = await this.target.append(this.group, messages, { isLast: false });
    const failure = results?.find((result) => isVendorError(result));
    if (failure) throw failure;
  }

  private isSame(sent: SentMessage, stored: StoredMessage): boolean {
    const { essenceOf } = this.rules;
    return (
      foldCase(sent.from) === foldCase(stored.from) &&
      sent.time === stored.time &&
      essenceOf(sent.body) === essenceOf(stored.body)
    );
  }
}
