// The one place that builds a command's result, also for a run that stopped midway.

import { reasonOf, say } from '../lang/say.js';
import { EXIT } from '../model/errors.js';
import type { Result } from '../model/result.js';
import { writeReport } from '../report/files.js';
import type { IdPair } from '../state/checkpoint/history.js';
import type { Cost } from './carry-out.js';
import type { OpenTarget, TargetChoice } from './open-target.js';
import type { Services } from './services.js';

/** What a command yields as its stages end. */
export interface RunFacts
  extends Partial<Pick<Result, 'dryRun' | 'groupSizes' | 'groupsWithoutOwner' | 'verification' | 'news' | 'held'>> {
  target?: TargetChoice & Partial<OpenTarget>;
  cost?: Cost;
}

export type Ending = Pick<Result, 'status' | 'exitCode' | 'message' | 'remedy'>;

function buildResult(services: Services, { target, cost, ...rest }: RunFacts, ending: Ending): Result {
  const { command, settings, ledger, traffic, runLog } = services;
  const dryRun = rest.dryRun ?? settings.dryRun === true;
  // Do not report notifications for calls that were not needed or never sent.
  const sent = rest.verification && !dryRun ? target?.run?.gateway.sent : undefined;
  return {
    command,
    ...ending,
    sandbox: settings.sandbox === true,
    startedAt: runLog.startedAt,
    seconds: (Date.now() - Date.parse(runLog.startedAt)) / 1000,
    timezone: settings.timezone,
    ...ledger.summary(),
    removed: target?.run?.tallies.removed ?? { groups: 0, members: 0 },
    notifications: (cost?.notifications ?? [])
      .map((one) => (sent ? { ...one, count: Math.min(one.count, sent.get(one.call) ?? 0) } : one))
      .filter(({ count }) => count > 0),
    requests: traffic.requests(cost?.byCall),
    dryRun,
    ...(target && {
      target: { vendor: target.vendor, title: target.capabilities.title, ...target.address },
      checkpoint: target.path,
    }),
    ...(cost && { estimate: cost.duration }),
    ...rest,
  };
}

function withError(result: Result, code: 'verdicts.butNoReport' | 'verdicts.butNotRecorded', error: unknown): Result {
  const message = say(code, { verdict: result.message, cause: reasonOf(error) });
  return { ...result, ...(result.exitCode === EXIT.done && { status: 'stopped', exitCode: EXIT.stopped }), message };
}

/** Builds the result, writes the report, and records the run. */
export async function finish(services: Services, facts: RunFacts, ending: Ending): Promise<Result> {
  const { settings, ledger, progress, runLog } = services;
  const { details } = ledger;
  const { history } = runLog;
  progress.stop();
  let result = buildResult(services, facts, ending);
  // A run that could not take the lock must not replace the report of the one that holds it.
  if (settings.report && details && (ending.status !== 'later' || history)) {
    const { errors, warnings, fixed } = result.findings;
    settings.onProgress?.({ phase: say('cli.phases.reporting'), done: errors + warnings + fixed, unit: 'findings' });
    const ids = function* (): Generator<IdPair> {
      yield* history?.ids() ?? [];
      yield* details.plannedIds;
    };
    const leftAccounts = function* (): Generator<IdPair> {
      for (const { key, id, spelling } of facts.target?.checkpoint?.usersWhoLeft() ?? [])
        yield { kind: 'user', sourceId: spelling ?? key, targetId: id };
    };
    await writeReport(settings.report, result, settings.lang, details, history && { ids, leftAccounts }).catch(
      (error) => {
        result = withError(result, 'verdicts.butNoReport', error);
      },
    );
  }
  try {
    runLog.close(result);
    if (facts.news) facts.target?.checkpoint?.outstanding.forgetNewFindings();
  } catch (error) {
    if (ending.status !== 'stopped') result = withError(result, 'verdicts.butNotRecorded', error);
  }
  return result;
}
