import type { Ora } from 'ora';
import type { Progress } from '../model/result.js';
import { count, duration } from '../report/wording.js';
import { print } from './print.js';

const PLAIN_LINE_EVERY_MS = 5000;
/** The rate is that of the last few seconds, so that the time left follows a slow-down. */
const RATE_SPAN_MS = 10_000;

/** A spinner on a terminal, and a plain line now and then elsewhere. Both go to standard error. */
export class ProgressDisplay {
  private phase = '';
  private samples: { at: number; done: number }[] = [];
  private lastLineAt = 0;

  private constructor(private readonly spinner: Ora | undefined) {}

  static async open(): Promise<ProgressDisplay> {
    if (!process.stderr.isTTY || process.env.TERM === 'dumb') return new ProgressDisplay(undefined);
    const { default: ora } = await import('ora');
    // Left to discard standard input, the spinner would swallow Ctrl-C during long computations.
    return new ProgressDisplay(ora({ discardStdin: false, isEnabled: true }));
  }

  update(progress: Progress): void {
    const now = performance.now();
    const isNewPhase = progress.phase !== this.phase;
    if (isNewPhase) this.samples = [];
    this.phase = progress.phase;
    this.samples = [...this.samples.filter(({ at }) => now - at < RATE_SPAN_MS), { at: now, done: progress.done }];
    const text = this.describe(progress, now);
    if (this.spinner) {
      this.spinner.text = text;
      if (!this.spinner.isSpinning) this.spinner.start();
      return;
    }
    if (isNewPhase) this.lastLineAt = now;
    // A short run gets one line, when it starts to send.
    if (now - this.lastLineAt < PLAIN_LINE_EVERY_MS && !(isNewPhase && progress.unit === 'requests')) return;
    this.lastLineAt = now;
    print(process.stderr, [text]);
  }

  log(line: string): void {
    this.spinner?.clear();
    print(process.stderr, [line]);
  }

  close(): void {
    this.spinner?.stop();
  }

  private describe({ phase, done, total, unit }: Progress, now: number): string {
    const [first] = this.samples;
    const rate = first && now - first.at > 500 ? ((done - first.done) * 1000) / (now - first.at) : 0;
    return [
      `${phase}: ${count(done)}${total === undefined ? '' : ` of ${count(total)}`} ${unit}`,
      rate > 0 && `${count(Math.round(rate))} a second`,
      rate > 0 && total !== undefined && `${duration(Math.ceil(Math.max(0, total - done) / rate))} left`,
    ]
      .filter(Boolean)
      .join(', ');
  }
}
