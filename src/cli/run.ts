import { askedLanguage } from '../config/asked-language.js';
import type { Settings } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import { forPrograms, forStream } from '../lang/language.js';
import { reasonOf, say } from '../lang/say.js';
import { inWords, loadCatalogue } from '../lang/words.js';
import { EXIT, KnownError } from '../model/errors.js';
import type { Result } from '../model/result.js';
import type { Command } from '../pipeline/execute.js';
import { printJsonFailure, printResult, printVerdict, type Style } from './print.js';
import { ProgressDisplay } from './progress.js';
import { abortOnSignals } from './signals.js';

const COMMANDS: Record<Result['command'], () => Promise<Command>> = {
  import: async () => (await import('../commands/import.js')).migrate,
  sync: async () => (await import('../commands/import.js')).migrate,
  verify: async () => (await import('../commands/verify.js')).verifyTarget,
  rollback: async () => (await import('../commands/rollback.js')).undo,
  export: async () => (await import('../commands/export.js')).exportSource,
};

export type CommandName = Result['command'] | 'status' | 'sandbox' | 'init' | 'doctor';

async function runCommand(name: Result['command'], settings: Settings): Promise<number> {
  const display = settings.quiet ? undefined : await ProgressDisplay.open(forStream(settings.lang, process.stderr));
  const signal = abortOnSignals(() => display?.log(say('cli.finishing')));
  const stdoutIsTaken = name === 'export' && (settings.out ?? '-') === '-';
  // A spinner would garble an export that is going to the same terminal.
  const showsProgress = !(stdoutIsTaken && process.stdout.isTTY);
  const [{ executeWith }, work] = await Promise.all([import('../pipeline/execute.js'), COMMANDS[name]()]);
  const result = await executeWith(
    name,
    {
      ...settings,
      signal,
      onProgress: showsProgress ? (progress) => display?.update(progress) : undefined,
      onFirstWrite: (line) => display?.log(line),
      onCall: settings.verbose ? (line) => display?.log(line) : undefined,
    },
    work,
  ).finally(() => display?.close());
  printResult(result, settings, stdoutIsTaken);
  return result.exitCode;
}

async function loadCatalogues({ lang }: Style): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) await loadCatalogue(forStream(lang, stream));
}

/** The one error boundary: nothing reaches the user as a stack trace unless they ask with --verbose. */
export async function run(name: CommandName, flags: Record<string, unknown>): Promise<void> {
  let style: Style = { ...flags, lang: askedLanguage(flags) };
  await loadCatalogues(style);
  try {
    if (name === 'sandbox') return await (await import('./sandbox.js')).serve(flags);
    if (name === 'init') {
      process.exitCode = await (await import('./init.js')).runInit(flags);
      return;
    }
    // Read once: the config may come through a pipe.
    const settings = resolveSettings(flags);
    style = settings;
    await loadCatalogues(style);
    if (name === 'status') (await import('./status.js')).showStatus(settings);
    else if (name === 'doctor') process.exitCode = await (await import('./doctor.js')).runDoctor(settings);
    else process.exitCode = await runCommand(name, settings);
  } catch (error) {
    const known = error instanceof KnownError;
    const exitCode = known ? error.exitCode : EXIT.stopped;
    const message = known ? reasonOf(error) : say('cli.unexpected', { cause: reasonOf(error) });
    const remedy = known ? error.remedy : say('cli.afterUnexpected');
    if (style.json) printJsonFailure(inWords({ message, remedy, exitCode }, forPrograms(style.lang)));
    if (!known && style.verbose && error instanceof Error) process.stderr.write(`${error.stack?.replace(/^.*/, '')}\n`);
    printVerdict(process.stderr, { message, remedy, exitCode }, style.lang);
    process.exitCode = exitCode;
  }
}
