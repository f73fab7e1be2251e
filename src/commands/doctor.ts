import { askedLanguage } from '../config/asked-language.js';
import type { Options, Settings } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import { checkApp, type DoctorContext } from '../doctor/check-app.js';
import { checkCheckpoint, checkInputsAndDisk } from '../doctor/check-machine.js';
import { checkSource } from '../doctor/check-source.js';
import { blankResult, conclude, differingLimits } from '../doctor/conclusion.js';
import { hideIn, hiderFor } from '../doctor/hide.js';
import { hasJournal, ProbeJournal, probeFolder } from '../doctor/journal.js';
import { accountsIn, mostCallsOn, probe, probeSteps } from '../doctor/probe.js';
import { CallBudget } from '../doctor/probe-client.js';
import { type DoctorResult, hasFailure, skipped, warned } from '../doctor/result.js';
import { saveLimits } from '../doctor/save-limits.js';
import { startTemporarySandbox } from '../doctor/temporary-sandbox.js';
import { forPrograms } from '../lang/language.js';
import { say } from '../lang/say.js';
import { inWords } from '../lang/words.js';
import { KnownError, UsageError } from '../model/errors.js';
import type { Message, Worded } from '../model/message.js';
import { variablesFor } from '../pipeline/connect.js';
import { chooseTarget } from '../pipeline/open-target.js';
import { Cleanups } from '../pipeline/services.js';
import { migrate } from './import.js';
import { undo } from './rollback.js';
import { verifyTarget } from './verify.js';

export type { WordedResult as DoctorResult };

type WordedResult = Worded<DoctorResult>;

const ENGINE = { import: migrate, sync: migrate, verify: verifyTarget, rollback: undo };

/** Fills in the result as it goes, so that a run that stops still shows what it found. */
async function examine(context: DoctorContext, result: DoctorResult): Promise<void> {
  const { settings, budget, cleanups } = context;
  const { checks } = result;
  const { vendor, capabilities } = chooseTarget({ ...settings, groups: undefined });
  result.target = { vendor, title: capabilities.title };
  const accounts = settings.probe && accountsIn(settings.probe, capabilities);
  if (settings.save && (!accounts || settings.sandbox))
    throw new UsageError(say('probe.save.needsProbe'), say('probe.save.giveProbe'));

  const variables = settings.sandbox
    ? await startTemporarySandbox(context, vendor, accounts ?? [])
    : variablesFor(settings, 'target');
  const [{ app, ...target }, source] = await Promise.all([
    checkApp(context, vendor, 'target', variables),
    checkSource(context),
  ]);
  checks.push(...target.checks, checkCheckpoint(settings, vendor), ...checkInputsAndDisk(settings), ...source);
  if (accounts && app) result.plan = probeSteps(app);
  if (!accounts || !app || settings.dryRun) {
    if (accounts) checks.push(skipped('probe', app ? say('probe.dryRun') : say('probe.targetFailed')));
    if (hasJournal(probeFolder(settings, vendor)))
      checks.push(warned('clean-up', say('probe.cleanUp.unfinished'), say('probe.runAgain')));
    return;
  }

  const journal = new ProbeJournal(settings, vendor);
  cleanups.defer(() => journal.close());
  result.requests.planned = mostCallsOn(app);
  for (const line of result.plan ?? []) settings.onFirstWrite?.(line);
  const onApp = { ...context, settings: { ...settings, env: variables.environment } };
  const { facts, ...probed } = await probe(onApp, app, accounts, journal, ENGINE);
  checks.push(...probed.checks);
  Object.assign(result, facts);
  if (budget.interruption) throw budget.interruption;
  if (!facts || Object.keys(facts.limits).length === 0) return;
  // Whatever made a check fail may have distorted the measurements too.
  if (settings.save && hasFailure(checks))
    checks.push(warned('limits', say('probe.save.withheld'), say('probe.save.mendFirst')));
  else if (settings.save) result.saved = await saveLimits(settings.config, facts.limits, vendor);
  else checks.push(...differingLimits(facts.limits, capabilities));
}

/** Every failure that the user can act on ends in a result, never in an exception. */
export async function doctorWith(given: Settings): Promise<DoctorResult> {
  const hide = hiderFor(given);
  const settings = { ...given, onCall: given.onCall && ((line: Message): void => given.onCall?.(hide(line))) };
  const context = { settings, budget: new CallBudget(settings.signal), cleanups: new Cleanups() };
  const result = blankResult();
  let stop: KnownError | undefined;
  try {
    await examine(context, result);
  } catch (error) {
    if (!(error instanceof KnownError)) throw error;
    stop = error;
  } finally {
    await context.cleanups.run();
  }
  return hideIn(conclude(result, context.budget.sent, stop), hide);
}

/**
 * Checks the credentials, the connection and this machine. With `probe`, three existing accounts, it also measures the
 * app's limits in groups that it makes and dissolves, tries message history in one, and tries friends and blocks
 * between two of the accounts.
 */
export async function doctor(options: Options): Promise<WordedResult> {
  try {
    const settings = resolveSettings(options);
    return inWords(await doctorWith(settings), forPrograms(settings.lang));
  } catch (error) {
    if (!(error instanceof KnownError)) throw error;
    return inWords(conclude(blankResult(), 0, error), forPrograms(askedLanguage(options)));
  }
}
