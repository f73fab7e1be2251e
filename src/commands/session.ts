import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Settings } from '../config/options.js';
import { EXIT, InterruptedError, MigrationError, messageOf } from '../model/errors.js';
import type { Progress, Result } from '../model/result.js';
import { openDetails } from '../report/details.js';
import { writeReport } from '../report/files.js';
import { Recorder } from '../report/recorder.js';
import type { Gateway } from '../run/calls/gateway.js';
import { newTallies, type Tallies } from '../run/context.js';
import type { History, IdPair, RunRecord } from '../state/checkpoint/history.js';
import type { Sql } from '../state/database.js';

export const EXIT_OF_STATUS = {
  done: EXIT.done,
  ready: EXIT.done,
  partial: EXIT.partial,
  refused: EXIT.refused,
  brake: EXIT.brake,
  later: EXIT.later,
} as const;
const BREATH_MS = 100;
const TICK_MS = 200;
const TICKS_BETWEEN_SAVES = 5;

export interface Verdict {
  status: keyof typeof EXIT_OF_STATUS;
  message: string;
  remedy?: string;
}

type Ending = Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy'>;

/** One run of one command: what it has opened, how far it is, and its result. */
export class Session {
  readonly ledger: Recorder;
  readonly signal: AbortSignal;
  readonly gateways: Gateway[] = [];
  readonly tallies: Tallies = newTallies();
  /** The parts of the result that the command fills in as it learns them. */
  readonly facts: Pick<Result, 'inputs' | 'dryRun'> & Partial<Result>;
  planned = new Map<string, number>();
  history?: History;
  afterRecording?: () => void;
  private saveRun?: (run: RunRecord) => void;
  private progress?: () => Progress;
  private readonly cleanups: (() => unknown)[] = [];
  private readonly started = new Date();
  private lastBreath = 0;

  constructor(
    readonly command: Result['command'],
    readonly settings: Settings,
    readonly scratch: Sql,
  ) {
    this.ledger = new Recorder(settings.report ? openDetails(scratch) : undefined);
    this.facts = { inputs: [], dryRun: settings.dryRun === true };
    const aborter = new AbortController();
    const abort = (): void =>
      aborter.abort(
        settings.signal?.reason instanceof MigrationError ? settings.signal.reason : new InterruptedError(),
      );
    if (settings.signal?.aborted) abort();
    settings.signal?.addEventListener('abort', abort);
    this.signal = aborter.signal;
    let ticks = 0;
    const ticker = setInterval(() => this.tick(++ticks), TICK_MS).unref();
    this.defer(() => settings.signal?.removeEventListener('abort', abort));
    this.defer(() => clearInterval(ticker));
  }

  /** Cleanups run last to first, after the report is written. */
  defer(cleanup: () => unknown): void {
    this.cleanups.push(cleanup);
  }

  showProgress(progress: () => Progress): void {
    this.progress = progress;
    this.settings.onProgress?.(progress());
  }

  /** Whether a long computation should let signals and the spinner have a turn. */
  get needsBreath(): boolean {
    return performance.now() - this.lastBreath > BREATH_MS;
  }

  async breathe(): Promise<void> {
    await nextTurn();
    this.signal.throwIfAborted();
    this.lastBreath = performance.now();
  }

  /** From here on the run is in the checkpoint's history, where `status` can watch it. */
  recordRun(history: History): void {
    this.saveRun = history.startRun(this.runRecord());
  }

  async finish(ending: Ending): Promise<Result> {
    const { report } = this.settings;
    const { details } = this.ledger;
    this.progress = undefined;
    let result = this.result(ending);
    const spoil = (what: string, error: unknown): void => {
      const message = `${result.message}. But ${what}: ${messageOf(error)}`;
      result =
        result.exitCode === EXIT.done
          ? { ...result, status: 'stopped', exitCode: EXIT.stopped, message }
          : { ...result, message };
    };
    // A run that could not take the lock must not replace the report of the one that holds it.
    if (report && details && (ending.status !== 'later' || this.history)) {
      this.settings.onProgress?.({
        phase: 'Writing the report',
        done: result.findings.errors + result.findings.warnings + result.findings.fixed,
        unit: 'findings',
      });
      await writeReport(report, result, details, this.history && (() => this.ids())).catch((error) =>
        spoil('the report could not be written', error),
      );
    }
    try {
      this.saveRun?.(this.runRecord(result));
      this.afterRecording?.();
    } catch (error) {
      if (ending.status !== 'stopped') spoil('the run could not be recorded', error);
    }
    return result;
  }

  async close(): Promise<void> {
    // What was to be saved is saved, and a failing store has already stopped the run.
    for (const cleanup of this.cleanups.reverse())
      await Promise.resolve()
        .then(cleanup)
        .catch(() => {});
  }

  private result(ending: Ending): Result {
    const { command, settings, started, tallies, facts } = this;
    return {
      command,
      ...ending,
      sandbox: settings.sandbox === true,
      startedAt: started.toISOString(),
      seconds: (Date.now() - started.getTime()) / 1000,
      timezone: settings.timezone,
      ...this.ledger.summary(),
      removed: tallies.removed,
      notifications: [],
      requests: this.requests(),
      ...facts,
    };
  }

  private *ids(): Generator<IdPair> {
    yield* this.history?.ids() ?? [];
    yield* this.ledger.details?.plannedIds ?? [];
  }

  private requests(): Result['requests'] {
    const requests: Result['requests'] = { planned: 0, sent: 0, retried: 0, byCall: {} };
    const add = (key: 'planned' | 'sent', calls: Map<string, number>): void => {
      for (const [name, count] of calls) {
        requests.byCall[name] ??= { planned: 0, sent: 0 };
        requests.byCall[name][key] += count;
        requests[key] += count;
      }
    };
    add('planned', this.planned);
    for (const gateway of this.gateways) {
      add('sent', gateway.sent);
      requests.retried += gateway.retried;
    }
    return requests;
  }

  private runRecord(result?: Result): RunRecord {
    const { planned, sent } = this.requests();
    const run = { command: this.command, startedAt: this.started.toISOString(), requests: { planned, sent } };
    if (!result) return { ...run, status: 'running' };
    return {
      ...run,
      endedAt: new Date().toISOString(),
      status: result.status,
      exitCode: result.exitCode,
      message: result.message,
      remedy: result.remedy,
    };
  }

  private tick(ticks: number): void {
    if (!this.progress) return;
    this.settings.onProgress?.(this.progress());
    try {
      if (ticks % TICKS_BETWEEN_SAVES === 0) this.saveRun?.(this.runRecord());
    } catch {
      // A failing disk stops the run at its next write of something that matters.
    }
  }
}
