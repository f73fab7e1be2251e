import { setFlagsFromString } from 'node:v8';
import type { Settings } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import { reasonOf } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { EXIT, KnownError, messageOf } from '../model/errors.js';
import type { Result } from '../model/result.js';
import type { Command } from '../pipeline/execute.js';
import { printJsonFailure, printResult, printVerdict, type Style } from './print.js';
import { ProgressDisplay } from './progress.js';
import { abortOnSignals } from './signals.js';

const COMMANDS: Record<Result['command'], () => Promise<Command>> = {
  import: async () => (await import('../commands/import.js')).migrate,
  sync: async () => (await import('../commands/import.js')).migrate,
  verify: async () => (await import('../commands/verify.js')).compare,
  rollback: async () => (await import('../commands/rollback.js')).undo,
  export: async () => (await import('../commands/export.js')).exportSource,
};

export type CommandName = Result['command'] | 'status' | 'sandbox' | 'init' | 'doctor';

async function runCommand(name: Result['command'], settings: Settings): Promise<number> {
  const display = settings.quiet ? undefined : await ProgressDisplay.open();
  const signal = abortOnSignals(() =>
    display?.log('Finishing the calls in flight. Press Ctrl-C again to leave at once.'),
  );
  const stdoutIsTaken = name === 'export' && (settings.out ?? '-') === '-';
  // A spinner would tear an export that is going to the same terminal.
  const showsProgress = !(stdoutIsTaken && process.stdout.isTTY);
  const [{ executeWith }, work] = await Promise.all([import('../pipeline/execute.js'), COMMANDS[name]()]);
  const result = await executeWith(
    name,
    {
      ...settings,
      signal,
      onProgress: showsProgress ? (progress) => display?.update(inWords(progress, 'en')) : undefined,
      onFirstWrite: (line) => display?.log(String(line)),
      onCall: settings.verbose ? (line) => display?.log(String(line)) : undefined,
    },
    work,
  ).finally(() => display?.close());
  printResult(inWords(result, 'en'), settings, stdoutIsTaken);
  return result.exitCode;
}

/** The one error boundary: nothing reaches the user as a stack trace unless they ask with --verbose. */
export async function run(name: CommandName, flags: Record<string, unknown>): Promise<void> {
  // Left alone, V8 lets the heap grow to four times what is in use before it collects.
  setFlagsFromString('--heap-growing-percent=30');
  let style: Style = flags;
  try {
    if (name === 'sandbox') return await (await import('./sandbox.js')).serve(flags);
    if (name === 'init') {
      process.exitCode = await (await import('./init.js')).runInit(flags);
      return;
    }
    // Read once: the config may come through a pipe.
    const settings = resolveSettings(flags);
    style = settings;
    if (name === 'status') (await import('./status.js')).showStatus(settings);
    else if (name === 'doctor') process.exitCode = await (await import('./doctor.js')).runDoctor(settings);
    else process.exitCode = await runCommand(name, settings);
  } catch (error) {
    const known = error instanceof KnownError;
    const exitCode = known ? error.exitCode : EXIT.stopped;
    const message = known ? inWords(reasonOf(error), 'en') : `Unexpected failure: ${messageOf(error)}`;
    const remedy = known
      ? inWords(error.remedy, 'en')
      : 'Progress is saved. Run again; --verbose shows where it failed.';
    if (style.json) printJsonFailure(message, exitCode, remedy);
    if (!known && style.verbose && error instanceof Error) process.stderr.write(`${error.stack?.replace(/^.*/, '')}\n`);
    printVerdict(process.stderr, { message, remedy, exitCode });
    process.exitCode = exitCode;
  }
}
