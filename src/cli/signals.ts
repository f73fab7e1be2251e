import { InterruptedError } from '../pipeline/interruption.js';

/** The first signal lets the calls in flight finish. A second ends the process, which is just as safe to resume. */
export function abortOnSignals(onFirst: () => void): AbortSignal {
  const aborter = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM'] as const) {
    process.on(name, () => {
      const interruption = new InterruptedError(name);
      if (aborter.signal.aborted) process.exit(interruption.exitCode);
      onFirst();
      aborter.abort(interruption);
    });
  }
  return aborter.signal;
}
