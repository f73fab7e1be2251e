import type { Finding } from './findings.js';
import type { Status } from './result.js';

export const EXIT = { done: 0, ready: 0, stopped: 1, refused: 2, partial: 3, brake: 4, later: 75 } as const;

/** A failure that the user can act on: it is shown as a message and a remedy, never as a stack trace. */
export class MigrationError extends Error {
  constructor(
    message: string,
    readonly remedy: string | undefined,
    readonly exitCode: number,
  ) {
    super(message);
    this.name = new.target.name;
  }
}

/** The options or the configuration are wrong. Nothing was written. */
export class UsageError extends MigrationError {
  constructor(message: string, remedy?: string) {
    super(message, remedy, EXIT.refused);
  }
}

/** A whole input cannot be read, so not even `--skip-invalid` can go on. */
export class InputError extends MigrationError {
  readonly finding: Finding;

  constructor(finding: Omit<Finding, 'severity'>) {
    const place = [finding.file, finding.line].filter(Boolean).join(':');
    super(place ? `${place}: ${finding.message}` : finding.message, finding.remedy, EXIT.refused);
    this.finding = { ...finding, severity: 'error' };
  }
}

/** The run cannot go on. Its progress is saved. */
export class StopError extends MigrationError {
  constructor(message: string, remedy?: string) {
    super(message, remedy, EXIT.stopped);
  }
}

export class TryLaterError extends MigrationError {
  constructor(message: string, remedy?: string) {
    super(message, remedy, EXIT.later);
  }
}

/** Ctrl-C, or a library caller's abort signal. */
export class InterruptedError extends MigrationError {
  constructor(signal: 'SIGINT' | 'SIGTERM' = 'SIGINT') {
    super('Interrupted; progress is saved', 'Run the same command again to resume.', signal === 'SIGINT' ? 130 : 143);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The status of a run that ended with an error. */
export function statusOf(exitCode: number): Status {
  const statuses: Record<number, Status> = {
    [EXIT.stopped]: 'stopped',
    [EXIT.refused]: 'refused',
    [EXIT.later]: 'later',
  };
  return statuses[exitCode] ?? 'interrupted';
}
