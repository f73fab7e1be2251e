import type { SkipReason } from '../model/history.js';
import type { HistoryLedger } from '../model/ledger.js';
import type { ChangeCounts, HistorySummary, Outcomes } from '../model/result.js';

export type MediaLink = [messageId: string, address: string];

/** Access to the run's message counts. Each is created on first use, so call these only when needed. */
interface Counts {
  outcomes(): Pick<Outcomes, 'skipped' | 'failed'>;
  changes(): ChangeCounts;
  onLink(link: MediaLink): void;
}

/** The part of a run's ledger that is about messages. */
export class HistoryRecord implements HistoryLedger {
  /** Present in a run that reads messages. */
  summary?: HistorySummary;
  /** How many messages are skipped by design. They do not make a run incomplete. */
  skippedByDesign = 0;

  constructor(private readonly counts: Counts) {}

  begin(days: number | undefined): void {
    this.summary = { days, skipped: {}, moved: 0, mostSecondsMoved: 0, mediaLinks: 0, requests: 0, seconds: 0 };
  }

  skip(why: SkipReason, messages = 1): void {
    if (messages === 0) return;
    this.counts.outcomes().skipped += messages;
    if (why !== 'invalid') this.skippedByDesign += messages;
    if (this.summary) this.summary.skipped[why] = (this.summary.skipped[why] ?? 0) + messages;
  }

  fail(messages = 1): void {
    if (messages > 0) this.counts.outcomes().failed += messages;
  }

  plan(change: 'added' | 'removed', messages: number): void {
    this.counts.changes()[change] += messages;
  }

  move(seconds: number): void {
    const { summary } = this;
    if (!summary) return;
    summary.moved++;
    summary.mostSecondsMoved = Math.max(summary.mostSecondsMoved, seconds);
  }

  link(messageId: string, address: string): void {
    if (this.summary) this.summary.mediaLinks++;
    this.counts.onLink([messageId, address]);
  }

  complete(facts: Partial<Pick<HistorySummary, 'daysNeeded' | 'requests' | 'seconds'>>): void {
    if (this.summary) Object.assign(this.summary, facts);
  }
}
