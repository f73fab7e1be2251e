// The small objects that the stages of one run share. None of them holds any of the result.

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Settings } from '../config/options.js';
import type { Message } from '../model/message.js';
import type { Progress, Result } from '../model/result.js';
import type { Recorder } from '../report/recorder.js';
import type { Gateway } from '../run/calls/gateway.js';
import type { Sql } from '../state/database.js';
import type { RunLog } from './run-log.js';

const PAUSE_EVERY_MS = 100;
const TICK_MS = 200;

export interface Services {
  readonly command: Result['command'];
  readonly settings: Settings;
  readonly signal: AbortSignal;
  readonly ledger: Recorder;
  readonly scratch: Sql;
  readonly progress: ProgressTicker;
  readonly cleanups: Cleanups;
  readonly traffic: Traffic;
  readonly runLog: RunLog;
}

/** Clean-up functions. They run in reverse order, after the report is written. */
export class Cleanups {
  private readonly stack: (() => unknown)[] = [];

  defer(cleanup: () => unknown): void {
    this.stack.unshift(cleanup);
  }

  async run(): Promise<void> {
    // Errors are ignored: everything is saved by now, and a failing store has already stopped the run.
    for (const cleanup of this.stack) await Promise.allSettled([Promise.resolve().then(cleanup)]);
  }
}

/** Reports progress on a timer, and lets long computations pause for it. */
export class ProgressTicker {
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref();
  private current?: () => Progress;
  private lastPause = 0;

  constructor(
    private readonly onProgress: Settings['onProgress'],
    private readonly signal: AbortSignal,
  ) {}

  show(progress: () => Progress): void {
    this.current = progress;
    this.tick();
  }

  showCalls(phase: Message, gateway: Gateway): void {
    this.show(() => ({ phase, done: gateway.total, unit: 'requests' }));
  }

  /** Whether a long computation should pause, so that signals and the spinner can run. */
  get needsPause(): boolean {
    return performance.now() - this.lastPause > PAUSE_EVERY_MS;
  }

  async pause(): Promise<void> {
    await nextTurn();
    this.signal.throwIfAborted();
    this.lastPause = performance.now();
  }

  /** Runs work that yields between its steps. */
  async through(steps: Iterable<unknown>): Promise<void> {
    for (const _ of steps) if (this.needsPause) await this.pause();
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private tick(): void {
    if (this.current) this.onProgress?.(this.current());
  }
}

/** Counts the calls of a run, to the source and to the target. */
export class Traffic {
  private readonly gateways: Gateway[] = [];

  watch(gateway: Gateway): void {
    this.gateways.push(gateway);
  }

  requests(planned: ReadonlyMap<string, number> = new Map()): Result['requests'] {
    const requests: Result['requests'] = { planned: 0, sent: 0, retried: 0, byCall: {} };
    const add = (key: 'planned' | 'sent', calls: ReadonlyMap<string, number>): void => {
      for (const [name, count] of calls) {
        requests.byCall[name] ??= { planned: 0, sent: 0 };
        requests.byCall[name][key] += count;
        requests[key] += count;
      }
    };
    add('planned', planned);
    for (const gateway of this.gateways) {
      add('sent', gateway.sent);
      requests.retried += gateway.retried;
    }
    return requests;
  }
}
