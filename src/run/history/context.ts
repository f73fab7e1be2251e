import { say } from '../../lang/say.js';
import type { HistoryRules } from '../../model/capabilities.js';
import type { Finding } from '../../model/findings.js';
import { namesOf, type SkipReason } from '../../model/history.js';
import type { Message } from '../../model/message.js';
import type { Origin } from '../../model/source.js';
import type { HistoryTarget } from '../../model/target.js';
import type { RunContext } from '../context.js';

export interface HistoryRun extends RunContext {
  rules: HistoryRules;
  history: HistoryTarget;
  /** How many seconds the target keeps a message. */
  retention: number;
  /** The checkpoint was lost or restored, so the target may hold messages of ours that have no record. */
  mayLackRecords: boolean;
}

/** How far the vendor's view of a message's age may differ from ours, in seconds. */
const EXPIRY_MARGIN = 60;

/** Whether a message is past the retention. The oldest messages of a plan can expire during a long run. */
export function hasExpired({ history, retention }: HistoryRun, time: number): boolean {
  return time < history.now() - retention;
}

export function mayHaveExpired(run: HistoryRun, time: number): boolean {
  return hasExpired(run, time - EXPIRY_MARGIN);
}

/** Counts the outcomes of the messages that are due in one conversation. */
export class ChatOutcomes {
  constructor(
    private readonly run: Pick<RunContext, 'ledger'>,
    readonly chat: string,
    /** How many have no outcome yet. 0 for the messages of an earlier run, which the plan has counted. */
    private left: number,
  ) {}

  tally(outcome: 'written' | 'already', messages = 1): void {
    this.run.ledger.tally('message', outcome, this.take(messages));
  }

  skip(why: SkipReason, messages = 1): void {
    this.run.ledger.history.skip(why, this.take(messages));
  }

  fail(
    { id, at }: { id: string; at?: Origin },
    reason: Message,
    code: Finding['code'] = 'write-failed',
    remedy: Message = say('history.afterRefusal'),
  ): void {
    const { ledger } = this.run;
    const message = say('history.failed', { id, reason });
    ledger.finding({ code, severity: 'error', message, remedy, ...at, ...namesOf(this.chat, { id }) });
    ledger.history.fail(this.take(1));
  }

  skipRest(why: SkipReason): void {
    this.skip(why, this.left);
  }

  /** Fails the messages that are left unsent or unread when the whole conversation fails. */
  failRest(): void {
    this.run.ledger.history.fail(this.take(this.left));
  }

  private take(messages: number): number {
    const taken = Math.min(messages, this.left);
    this.left -= taken;
    return taken;
  }
}

/** Reports a conversation that failed as a whole. The next run tries it again. */
export function reportUnread(
  { ledger, tallies }: RunContext,
  outcomes: ChatOutcomes,
  reason: Message,
  code: Finding['code'] = 'target-unread',
): void {
  const names = namesOf(outcomes.chat);
  if (code === 'target-unread') tallies.verification.unread++;
  ledger.finding({ code, severity: 'error', message: say('history.chatFailed', { ...names, reason }), ...names });
  outcomes.failRest();
}
