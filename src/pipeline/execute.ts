import { EXIT_OF_STATUS, Session, type Verdict } from '../commands/session.js';
import type { Options, Settings } from '../config/options.js';
import { DEFAULT_TIMEZONE, resolveSettings } from '../config/settings.js';
import { InputError, MigrationError, statusOf } from '../model/errors.js';
import type { Result } from '../model/result.js';
import { prepareReport } from '../report/files.js';
import { openScratch } from '../state/scratch/scratch.js';

export type Work = (session: Session) => Promise<Verdict>;

/** Runs a command. Whatever the user can act on ends in a result, never in an exception. */
export async function executeWith(command: Result['command'], settings: Settings, work: Work): Promise<Result> {
  const scratch = openScratch();
  let session: Session | undefined;
  try {
    if (settings.report) await prepareReport(settings.report);
    session = new Session(command, settings, scratch);
    const verdict = await work(session);
    return await session.finish({ ...verdict, exitCode: EXIT_OF_STATUS[verdict.status] });
  } catch (error) {
    if (!(error instanceof MigrationError)) throw error;
    session ??= new Session(command, { ...settings, report: undefined }, scratch);
    if (error instanceof InputError) session.ledger.finding(error.finding);
    const { exitCode, message, remedy } = error;
    return await session.finish({ status: statusOf(exitCode), exitCode, message, remedy });
  } finally {
    await session?.close();
    scratch.close();
  }
}

/** For the library, where options that are refused end in a result too. */
export function execute(command: Result['command'], options: Options, work: Work): Promise<Result> {
  try {
    return executeWith(command, resolveSettings(options), work);
  } catch (error) {
    const settings = { env: {}, timezone: DEFAULT_TIMEZONE, dryRun: options.dryRun, sandbox: options.sandbox };
    return executeWith(command, settings, () => Promise.reject(error));
  }
}
