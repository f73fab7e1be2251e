import type { Ora } from 'ora';
import type { Language } from '../lang/language.js';
import { say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { keyOfMessage, type Message } from '../model/message.js';
import type { Progress } from '../model/result.js';
import { print } from './print.js';

const PLAIN_LINE_EVERY_MS = 5000;
/** The rate is that of the last few seconds, so that the time left follows a slow-down. */
const RATE_SPAN_MS = 10_000;

/** A spinner on a terminal, and a plain line now and then elsewhere. Both go to standard error. */
export class ProgressDisplay {
  private phase = '';
  private samples: { at: number; done: number }[] = [];
  private lastLineAt = 0;

  private constructor(
    private readonly language: Language,
    private readonly spinner?: Ora,
  ) {}

  static async open(language: Language): Promise<ProgressDisplay> {
    // In a terminal that reports no width, the spinner would clear lines without end.
    if (!process.stderr.isTTY || !process.stderr.columns || process.env.TERM === 'dumb')
      return new ProgressDisplay(language);
    const { default: ora } = await import('ora');
    // If it discarded standard input, the spinner would swallow Ctrl-C during long computations.
    return new ProgressDisplay(language, ora({ discardStdin: false, isEnabled: true }));
  }

  update(progress: Progress): void {
    const now = performance.now();
    const phase = keyOfMessage(progress.phase);
    const isNewPhase = phase !== this.phase;
    if (isNewPhase) this.samples = [];
    this.phase = phase;
    this.samples = [...this.samples.filter(({ at }) => now - at < RATE_SPAN_MS), { at: now, done: progress.done }];
    const text = inWords(this.describe(progress, now), this.language);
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

  log(line: Message): void {
    this.spinner?.clear();
    print(process.stderr, [inWords(line, this.language)]);
  }

  close(): void {
    this.spinner?.stop();
  }

  private describe(progress: Progress, now: number): Message {
    const { done, total } = progress;
    const [first] = this.samples;
    const rate = first && now - first.at > 500 ? ((done - first.done) * 1000) / (now - first.at) : 0;
    if (rate <= 0) return say('cli.progress', progress);
    const secondsLeft = total === undefined ? undefined : Math.ceil(Math.max(0, total - done) / rate);
    return say('cli.progress', { ...progress, rate: Math.round(rate), secondsLeft });
  }
}
