import type { Finding } from './findings.js';
import type { Message } from './message.js';
import type { Status } from './result.js';

export const EXIT = { done: 0, ready: 0, stopped: 1, refused: 2, partial: 3, brake: 4, later: 75 } as const;

/** A failure that the user can act on: it is shown as a message and a remedy, never as a stack trace. */
export class KnownError extends Error {
  constructor(
    readonly reason: Message,
    readonly remedy: Message | undefined,
    readonly exitCode: number,
  ) {
    super(reason.says);
    this.name = new.target.name;
  }
}

/** A known error as the library throws it, with its message and remedy as text. */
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
export class UsageError extends KnownError {
  constructor(reason: Message, remedy?: Message) {
    super(reason, remedy, EXIT.refused);
  }
}

/** A whole input cannot be read, so not even `--skip-invalid` can go on. */
export class InputError extends KnownError {
  readonly finding: Finding;

  constructor(finding: Omit<Finding, 'severity'>) {
    super(finding.message, finding.remedy, EXIT.refused);
    this.finding = { ...finding, severity: 'error' };
  }
}

/** The run cannot go on. Its progress is saved. */
export class StopError extends KnownError {
  constructor(reason: Message, remedy?: Message) {
    super(reason, remedy, EXIT.stopped);
  }
}

export class TryLaterError extends KnownError {
  constructor(reason: Message, remedy?: Message) {
    super(reason, remedy, EXIT.later);
  }
}

/** An error's raw text, to compare errors. To show an error, use `reasonOf`. */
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
