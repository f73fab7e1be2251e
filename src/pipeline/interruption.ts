import { say, verbatim } from '../lang/say.js';
import { KnownError, MigrationError } from '../model/errors.js';

/** Ctrl-C, or a library caller's abort signal. */
export class InterruptedError extends KnownError {
  constructor(signal: 'SIGINT' | 'SIGTERM' = 'SIGINT') {
    super(say('common.interrupted'), say('common.resume'), signal === 'SIGINT' ? 130 : 143);
  }
}

/** Turns a signal's reason into an error that can be shown. */
export function interruptionFor(reason: unknown): KnownError {
  if (reason instanceof KnownError) return reason;
  if (!(reason instanceof MigrationError)) return new InterruptedError();
  const { message, remedy, exitCode } = reason;
  return new KnownError(verbatim(message), remedy === undefined ? undefined : verbatim(remedy), exitCode);
}
