import type { Result } from '../model/result.js';
import type { RunHistory, RunRecord } from '../state/checkpoint/history.js';

const SAVE_EVERY_MS = 1000;

/** This run's entry in the checkpoint's history, where `status` can watch it. */
export class RunLog {
  readonly startedAt = new Date().toISOString();
  /** Set once a checkpoint is open. */
  history?: RunHistory;
  private save?: (run: RunRecord) => void;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly command: Result['command'],
    private readonly requests: () => RunRecord['requests'],
  ) {}

  open(history: RunHistory, writes: boolean): void {
    this.history = history;
    if (!writes) return;
    this.save = history.startRun(this.record());
    this.timer = setInterval(() => {
      try {
        this.save?.(this.record());
      } catch {
        // A failing disk stops the run at its next write of something that matters.
      }
    }, SAVE_EVERY_MS).unref();
  }

  /** Without a result, the entry looks like that of a killed run. */
  close(result?: Result): void {
    clearInterval(this.timer);
    if (!result) return;
    const { status, exitCode, message, remedy } = result;
    this.save?.({ ...this.record(), endedAt: new Date().toISOString(), status, exitCode, message, remedy });
  }

  private record(): RunRecord {
    const { planned, sent } = this.requests();
    return { command: this.command, startedAt: this.startedAt, requests: { planned, sent }, status: 'running' };
  }
}
