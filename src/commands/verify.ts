import type { Options } from '../config/options.js';
import { UsageError } from '../model/errors.js';
import type { Result } from '../model/result.js';
import { plural } from '../model/values.js';
import { carryOut, Plan } from '../pipeline/carry-out.js';
import { compareTarget, listDifferences } from '../pipeline/compare-target.js';
import { execute, type Story } from '../pipeline/execute.js';
import { deliverNews } from '../pipeline/news.js';
import { chooseTarget, connected, type OpenTarget, openTarget, recoverFromCrash } from '../pipeline/open-target.js';
import type { Services } from '../pipeline/services.js';
import { shortfall, type Verdict } from '../pipeline/verdicts.js';
import { ACCOUNTS } from '../state/checkpoint/outstanding.js';

/** Reports the groups that a run planned for and never reached, and returns the verdict on them, if there are any. */
function undoneWork({ ledger }: Services, { checkpoint, only }: OpenTarget): Verdict | undefined {
  const planned = checkpoint.outstanding.planned().filter(([key]) => only?.has(key) !== false);
  for (const [key, command] of planned) {
    const message = `The ${command} has not finished ${key === ACCOUNTS ? 'the accounts' : `group "${key}"`}`;
    ledger.finding({ code: 'work-undone', severity: 'error', message, group_id: key || undefined });
  }
  const groups = planned.filter(([key]) => key !== ACCOUNTS).length;
  if (!planned[0]) return undefined;
  return {
    status: 'partial',
    message: `Planned work is undone, in ${groups > 0 ? plural(groups, 'group') : 'the accounts'}`,
    remedy: `Run the ${planned[0][1]} again: it goes on from where it was.`,
  };
}

export async function* compare(services: Services): Story {
  const { settings, ledger, progress } = services;
  const { repair, accept, dryRun } = settings;
  if (repair && accept)
    throw new UsageError('--repair and --accept are opposites', 'Give one; --groups confines either.');
  const choice = chooseTarget(settings);
  yield { target: choice };
  const target = await openTarget(services, choice, { writes: !dryRun, connects: true, needsCheckpoint: true });
  const run = connected(target);
  const { tallies } = run;
  yield { target };
  if (!dryRun) await recoverFromCrash(services, run);
  yield { verification: tallies.verification };
  const plan = repair ? new Plan(services, target, !dryRun) : undefined;
  await compareTarget(progress, target, run, { repairs: plan, accepts: accept, saves: !dryRun });
  if (!run.target.readAccounts)
    ledger.notice(`${target.capabilities.title} has no call that shows accounts, so they are not compared.`);

  const { extra, unread, checked } = tallies.verification;
  if (unread === 0 && !target.only) target.backups?.markChecked();
  const differences = listDifferences(tallies.verification);
  const treated = plural(ledger.found('fixed'), 'difference');
  const matches = `The target matches the checkpoint: ${plural(checked.groups, 'group')} and ${plural(checked.members, 'membership')} read back`;
  if (!plan) {
    const undone = undoneWork(services, target);
    if (differences.length > 0) {
      const remedy =
        'verify --repair restores what is missing or different, and leaves people who joined on their own. verify --accept takes the differences as intended.';
      const message = `The target differs from the checkpoint: ${differences.join(', ')}`;
      return {
        status: 'partial',
        message,
        remedy: undone?.remedy ?? (accept ? 'Run the import or sync again.' : remedy),
      };
    }
    const accepted = dryRun ? `Dry run: ${treated} would be accepted. Nothing was recorded` : `Accepted ${treated}`;
    const message = ledger.found('fixed') > 0 ? accepted : matches;
    return undone ?? shortfall(services, tallies) ?? { status: accept && dryRun ? 'ready' : 'done', message };
  }
  const cost = plan.seal();
  const { calls } = cost;
  yield { cost };
  if (dryRun)
    return {
      status: 'ready',
      message: `Dry run: ${treated} would be repaired in ${plural(calls, 'request')}. Nothing was written`,
    };
  // What is read back after its repair has been counted once already.
  const counted = { ...checked };
  await carryOut(services, target, plan);
  Object.assign(checked, counted);
  yield { news: deliverNews(ledger, run.checkpoint) };
  const strangers = extra > 0 ? `; ${plural(extra, 'member')} who joined on their own left alone` : '';
  return (
    shortfall(services, tallies) ??
    undoneWork(services, target) ?? {
      status: 'done',
      message: (calls > 0 ? `Repaired and verified: ${treated}` : matches) + strangers,
    }
  );
}

/**
 * Reads the target afresh and compares it with the checkpoint. With `repair`, restores what is missing or different.
 * With `accept`, takes the differences as intended.
 */
export function verify(options: Options): Promise<Result> {
  return execute('verify', options, compare);
}
