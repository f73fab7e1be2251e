import { askedLanguage } from '../config/asked-language.js';
import type { Options, Settings } from '../config/options.js';
import { DEFAULT_TIMEZONE, resolveSettings } from '../config/settings.js';
import { forPrograms } from '../lang/language.js';
import { reasonOf } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { EXIT, InputError, KnownError, statusOf } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import { prepareReport } from '../report/files.js';
import { Recorder } from '../report/recorder.js';
import { openScratch } from '../state/scratch/scratch.js';
import { interruptionFor } from './interruption.js';
import { finish, type RunFacts } from './result.js';
import { RunLog } from './run-log.js';
import { Cleanups, ProgressTicker, type Services, Traffic } from './services.js';
import type { Verdict } from './verdicts.js';

/** A running command. It yields the facts from each stage, and returns its verdict. */
export type CommandRun = AsyncGenerator<RunFacts, Verdict>;
export type Command = (services: Services) => CommandRun;

/** The caller's signal, with a reason that can be shown. */
function interruptionBy(given: AbortSignal | undefined, cleanups: Cleanups): AbortSignal {
  const aborter = new AbortController();
  const abort = (): void => aborter.abort(interruptionFor(given?.reason));
  if (given?.aborted) abort();
  given?.addEventListener('abort', abort);
  cleanups.defer(() => given?.removeEventListener('abort', abort));
  return aborter.signal;
}

/** Runs a command. Every failure that the user can act on ends in a result, never in an exception. */
export async function executeWith(command: Result['command'], settings: Settings, work: Command): Promise<Result> {
  const facts: RunFacts = {};
  const [scratch, cleanups, traffic] = [openScratch(), new Cleanups(), new Traffic()];
  const signal = interruptionBy(settings.signal, cleanups);
  const progress = new ProgressTicker(settings.onProgress, signal);
  const runLog = new RunLog(command, () => traffic.requests(facts.cost?.byCall));
  const ledger = new Recorder();
  const services: Services = { command, settings, signal, ledger, scratch, progress, cleanups, traffic, runLog };
  try {
    if (settings.report) {
      await prepareReport(settings.report);
      ledger.keepDetails(scratch);
    }
    for (const run = work(services); ; ) {
      const { done, value } = await run.next();
      if (done) return await finish(services, facts, { ...value, exitCode: EXIT[value.status] });
      Object.assign(facts, value);
    }
  } catch (error) {
    if (!(error instanceof KnownError)) throw error;
    if (error instanceof InputError) ledger.finding(error.finding);
    const { exitCode, remedy } = error;
    return await finish(services, facts, { status: statusOf(exitCode), exitCode, message: reasonOf(error), remedy });
  } finally {
    progress.stop();
    runLog.close();
    await cleanups.run();
    scratch.close();
  }
}

/** Runs a command for the library. Invalid options also end in a result. */
export async function execute(command: Result['command'], options: Options, work: Command): Promise<Worded<Result>> {
  const worded = async (settings: Settings, run: Command): Promise<Worded<Result>> =>
    inWords(await executeWith(command, settings, run), forPrograms(settings.lang));
  try {
    return worded(resolveSettings(options), work);
  } catch (error) {
    const settings = { env: {}, timezone: DEFAULT_TIMEZONE, dryRun: options.dryRun, sandbox: options.sandbox };
    return worded({ ...settings, lang: askedLanguage(options) }, () => {
      throw error;
    });
  }
}
