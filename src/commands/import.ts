import type { Options } from '../config/options.js';
import { InputError, UsageError } from '../model/errors.js';
import { SILENT_LEDGER } from '../model/ledger.js';
import type { Result } from '../model/result.js';
import { plural } from '../model/values.js';
import { applyBrakes } from '../pipeline/brakes.js';
import { Plan } from '../pipeline/carry-out.js';
import { planSource } from '../pipeline/check-and-plan.js';
import { checkRestored } from '../pipeline/compare-target.js';
import { execute } from '../pipeline/execute.js';
import { inputsOf, loadSource, type Source } from '../pipeline/load-source.js';
import { deliverNews, noteGuesses } from '../pipeline/news.js';
import { type OpenTarget, openTarget, recoverFromCrash } from '../pipeline/open-target.js';
import { refuseErrors, shortfall } from '../pipeline/verdicts.js';
import type { RunContext } from '../run/context.js';
import { type Adoption, adopt } from '../run/find/adopt.js';
import { ACCOUNTS } from '../state/checkpoint/outstanding.js';
import { PlanStore } from '../state/scratch/plan-store.js';
import type { Session, Verdict } from './session.js';

/** A quiet first pass finds the groups that would be new. Those that exist are recorded, and the real pass sees them. */
async function adoptExisting(
  session: Session,
  target: OpenTarget,
  source: Source,
  run: RunContext,
  ids: Adoption['ids'],
): Promise<void> {
  const candidates = new PlanStore(session.scratch);
  await planSource(session, target, source, SILENT_LEDGER, {
    addUser() {},
    addGoal: (goal) => candidates.addGoal(goal),
  });
  session.showProgress(() => ({ phase: 'Looking for groups to adopt', done: run.gateway.total, unit: 'requests' }));
  const { reclaim = false } = session.settings;
  const adopted = await adopt(run, candidates, { ids, isRecovery: reclaim || ids !== undefined });
  const consequence = reclaim
    ? "They and the source's people in them count as this tool's own."
    : 'Neither they nor those already in them are ever removed; --reclaim would change that.';
  if (adopted > 0) session.ledger.notice(`Adopted ${plural(adopted, 'group')}. ${consequence}`);
}

function refuseEmpty({ ledger: { source }, settings, command }: Session): void {
  if (source.groups > 0 || (source.users > 0 && !(command === 'sync' && settings.pruneGroups))) return;
  throw new InputError({
    code: 'empty-source',
    message: 'The source holds no groups or members',
    remedy: 'Check the export, and the --groups file if there is one.',
  });
}

function success(
  { ledger, tallies, settings }: Session,
  { capabilities, checkpoint }: OpenTarget,
  calls: number,
): Verdict {
  const { users, groups, members } = ledger.source;
  const where = settings.sandbox ? `the sandbox of ${capabilities.title}` : capabilities.title;
  const held = `${plural(groups, 'group')}, ${plural(members, 'membership')} and ${plural(users, 'user')}`;
  const { removed } = tallies;
  const gone =
    removed.groups + removed.members > 0
      ? `; removed ${plural(removed.members, 'member')} and ${plural(removed.groups, 'group')}`
      : '';
  const except = checkpoint.outstanding.hasOverrides() ? ', except where people on the target decided otherwise' : '';
  return {
    status: 'done',
    message:
      calls === 0
        ? `Nothing to write: ${held} are in ${where} already${except}`
        : `Done and verified: ${held} are in ${where}${except}${gone}`,
  };
}

export async function migrate(session: Session): Promise<Verdict> {
  const { settings, ledger, facts } = session;
  inputsOf(settings);
  if (!settings.adopt && (settings.ids || settings.reclaim))
    throw new UsageError(`${settings.ids ? '--ids' : '--reclaim'} goes with --adopt`, 'Add --adopt.');
  const ids = settings.ids === undefined ? undefined : (await import('../config/id-file.js')).readIdFile(settings.ids);
  const target = await openTarget(session, { writes: !facts.dryRun, connects: !facts.dryRun, needsCheckpoint: false });
  const { run, capabilities } = target;
  const source = await loadSource(session, target.only, target);
  if (run) await recoverFromCrash(session, run);
  if (run && settings.adopt) await adoptExisting(session, target, source, run, ids);
  else if (settings.adopt)
    ledger.notice('A dry run does not look at the target, so groups that --adopt would take over count as new.');

  const plan = new Plan(session, target);
  const { brakes, groupSizes } = await planSource(session, target, source, ledger, plan);
  facts.groupSizes = groupSizes;
  const calls = plan.seal();
  if (!capabilities.groupIds && ledger.changes.groups.added > 0) {
    ledger.notice(
      `${capabilities.title} assigns the group ids. Your app needs the map: ids.csv, among the files of --report.`,
    );
  }
  const refusal = refuseErrors(session);
  if (refusal) return refusal;
  refuseEmpty(session);
  const braked = applyBrakes(brakes, target, facts.dryRun);
  if (braked) return braked;
  if (!run) {
    const skipping = ledger.found('error') > 0 ? ', without the invalid records' : '';
    return {
      status: 'ready',
      message: `Dry run: this would go through in ${plural(calls, 'request')}${skipping}. Nothing was written`,
    };
  }

  noteGuesses(session, run.checkpoint);
  // An import knows nothing of the groups that its source lacks, and does not do a sync's work.
  await plan.carryOut(run, (key, command) =>
    session.command === 'sync'
      ? target.only?.has(key) !== false
      : command !== 'sync' && (key === ACCOUNTS ? !target.only : source.stage.hasGroup(key)),
  );
  const doubts = await checkRestored(session, target, run);
  deliverNews(session, run.checkpoint);
  return shortfall(session, doubts) ?? success(session, target, calls);
}

/** Adds what the target is missing, and reads it back. Run again, it resumes. */
export function importData(options: Options): Promise<Result> {
  return execute('import', options, migrate);
}

/** Like `importData`, and also applies changes and, on request, removals. */
export function sync(options: Options): Promise<Result> {
  return execute('sync', options, migrate);
}
