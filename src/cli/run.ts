import { setFlagsFromString } from 'node:v8';
import type { Options } from '../commands/options.js';
import { resolveSettings } from '../commands/settings.js';
import { EXIT, InterruptedError, MigrationError, messageOf } from '../model/errors.js';
import type { Result } from '../model/result.js';
import { printJsonFailure, printResult, printVerdict, type Style } from './print.js';
import { ProgressDisplay } from './progress.js';

const COMMANDS: Record<string, () => Promise<(options: Options) => Promise<Result>>> = {
  import: async () => (await import('../commands/migrate.js')).importData,
  sync: async () => (await import('../commands/migrate.js')).sync,
  verify: async () => (await import('../commands/verify.js')).verify,
  rollback: async () => (await import('../commands/rollback.js')).rollback,
  export: async () => (await import('../commands/export.js')).exportData,
};

/** The first signal lets the calls in flight finish. A second ends the process, which is just as safe to resume. */
function abortOnSignals(onFirst: () => void): AbortSignal {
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

async function runCommand(name: string, options: Options, style: Style & { out?: string }): Promise<number> {
  const display = style.quiet ? undefined : await ProgressDisplay.open();
  const signal = abortOnSignals(() =>
    display?.log('Finishing the calls in flight. Press Ctrl-C again to leave at once.'),
  );
  const stdoutIsTaken = name === 'export' && (style.out ?? '-') === '-';
  // A spinner would tear an export that is going to the same terminal.
  const showsProgress = !(stdoutIsTaken && process.stdout.isTTY);
  const command = await COMMANDS[name]?.();
  if (!command) throw new Error(`There is no command ${name}`);
  const result = await command({
    ...options,
    signal,
    onProgress: showsProgress ? (progress) => display?.update(progress) : undefined,
    onCall: style.verbose ? (line) => display?.log(line) : undefined,
  }).finally(() => display?.close());
  printResult(result, style, stdoutIsTaken);
  return result.exitCode;
}

/** The one error boundary: nothing reaches the user as a stack trace unless they ask with --verbose. */
export async function run(name: string, flags: Record<string, unknown>): Promise<void> {
  // Left alone, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  let style: Style = flags;
  try {
    if (name === 'sandbox') return await (await import('./sandbox.js')).serve(flags);
    style = resolveSettings(flags);
    if (name === 'status') (await import('./status.js')).showStatus(flags, style);
    else process.exitCode = await runCommand(name, flags, style);
  } catch (error) {
    const known = error instanceof MigrationError;
    const exitCode = known ? error.exitCode : EXIT.stopped;
    const message = known ? error.message : `Unexpected failure: ${messageOf(error)}`;
    const remedy = known ? error.remedy : 'Progress is saved. Run again; --verbose shows where it failed.';
    if (style.json) printJsonFailure(message, exitCode, remedy);
    if (!known && style.verbose && error instanceof Error) process.stderr.write(`${error.stack?.replace(/^.*/, '')}\n`);
    printVerdict(process.stderr, { message, remedy, exitCode });
    process.exitCode = exitCode;
  }
}
