import type { HistoryRun } from './context.js';

const SPAN_MS = 1000;

/** Keeps one group under its limit of messages per second. The vendor drops the excess but reports success. */
export class GroupPace {
  /** The last calls: when each was answered (so it had arrived by then), and how many messages it had. */
  private readonly calls: [answeredAt: number, messages: number][] = [];
  private readonly most: number;

  /** `wroteAt` is when an earlier run last wrote. */
  constructor(
    private readonly run: HistoryRun,
    wroteAt: number | undefined,
  ) {
    this.most = run.capabilities.limits.rate.groupMessages ?? Infinity;
    if (wroteAt) this.calls.push([Math.min(wroteAt, Date.now()), this.most]);
  }

  get batchSize(): number {
    return Math.max(1, Math.min(this.run.rules.batch.append, Math.floor(this.most)));
  }

  /** Waits until the rate allows this many messages, and until the vendor's clock has passed the second `time`. */
  async waitFor(messages: number, time: number): Promise<void> {
    const { calls, run } = this;
    while (calls[0] && calls.reduce((sum, [, count]) => sum + count, messages) > this.most) {
      const waitMs = Math.min(SPAN_MS, calls[0][0] + SPAN_MS - Date.now());
      if (waitMs > 0) await run.gateway.wait(waitMs + 2);
      calls.shift();
    }
    while (run.history.now() <= time) await run.gateway.wait(SPAN_MS / 4);
  }

  note(messages: number): void {
    this.calls.push([Date.now(), messages]);
  }
}
