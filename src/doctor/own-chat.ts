// Imports messages into one of the probe's groups and reads them back, as a reply may hide that one was lost.

import { randomInt } from 'node:crypto';
import { isVendorError } from '../model/calls.js';
import type { HistoryRules } from '../model/capabilities.js';
import type { SendOutcome } from '../model/doctor.js';
import type { GroupState, HistoryTarget, SentMessage, StoredMessage } from '../model/target.js';
import { foldCase } from '../model/values.js';
import { codeOf, refusalOf } from '../providers/probe.js';
import { clock } from '../run/calls/clock.js';

/** A read may lag behind a write. */
const LAG_MS = 1000;

export class OwnChat {
  private newest = 0;

  constructor(
    private readonly target: HistoryTarget,
    private readonly rules: HistoryRules,
    private readonly group: GroupState,
    /** Not the owner, because a server might replace the sender with the owner. */
    private readonly sender: string,
  ) {}

  /** Makes a message with a unique text, as a server may drop duplicates. */
  message(time: number, body?: string): SentMessage {
    const random = randomInt(1, 2 ** 32);
    return { from: this.sender, time, random, body: body ?? this.rules.bodyOf(`im-migrate probe ${random}`) };
  }

  /** Reads the messages added since the last read. The probe never adds more than two at a time. */
  async readNew(): Promise<StoredMessage[]> {
    const page = await this.target.readGroup(this.group.id);
    const [only] = page;
    if (only && page.length === 1 && only.seq > this.newest + 1)
      page.push(...(await this.target.readGroup(this.group.id, only.seq - 1)));
    const added = page.filter(({ seq }) => seq > this.newest);
    this.newest = added[0]?.seq ?? this.newest;
    return added;
  }

  /** Sends the messages in one call. A temporary fault proves nothing, so it is thrown unless they were stored. */
  async send(...messages: SentMessage[]): Promise<SendOutcome> {
    let code: number | undefined;
    let fault: unknown;
    try {
      code = codeOf(await refusalOf(this.append(messages)));
    } catch (error) {
      if (!isVendorError(error, 'retry')) throw error;
      fault = error;
    }
    const added = await this.readNew();
    if (code === undefined && added.length < messages.length) {
      await clock.sleep(LAG_MS);
      added.push(...(await this.readNew()));
    }
    const shown = added.filter(({ state }) => state === 'ordinary');
    if (messages.every((sent) => shown.some((stored) => this.isSame(sent, stored)))) return { code, found: 'kept' };
    if (fault) throw fault;
    const isChanged = shown.some((stored) => !messages.some((sent) => this.isSame(sent, stored)));
    return { code, found: isChanged ? 'changed' : 'lost' };
  }

  private async append(messages: SentMessage[]): Promise<void> {
    // With `isLast`, the group would appear in the accounts' conversation lists.
    const results = await this.target.append(this.group, messages, { isLast: false });
    const failure = results?.find((result) => isVendorError(result));
    if (failure) throw failure;
  }

  private isSame(sent: SentMessage, stored: StoredMessage): boolean {
    const { canonicalBody } = this.rules;
    return (
      foldCase(sent.from) === foldCase(stored.from) &&
      sent.time === stored.time &&
      canonicalBody(sent.body) === canonicalBody(stored.body)
    );
  }
}
