import type { Options } from '../config/options.js';
import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import { carryOut, Plan } from '../pipeline/carry-out.js';
import { compareTarget, differencesIn } from '../pipeline/compare-target.js';
import { type CommandRun, execute } from '../pipeline/execute.js';
import { deliverNews } from '../pipeline/news.js';
import { chooseTarget, connected, type OpenTarget, openTarget, recoverFromCrash } from '../pipeline/open-target.js';
import type { Services } from '../pipeline/services.js';
import { refusalToClose, unfinishedGroups } from '../pipeline/unread-history.js';
import { incompleteVerdict, type Verdict } from '../pipeline/verdicts.js';
import { workKindOf } from '../state/checkpoint/outstanding.js';

/** Reports the groups that a run planned for and never reached, and returns the verdict on them, if there are any. */
function undoneWork({ ledger }: Services, { checkpoint, only }: OpenTarget): Verdict | undefined {
  const planned = checkpoint.outstanding.planned().filter(([key]) => only?.has(key) !== false);
  for (const [key, command] of planned) {
    const kind = workKindOf(key);
    const message = kind
      ? say('commands.kindUndone', { command, kind })
      : say('commands.groupUndone', { command, group: key });
    ledger.finding({ code: 'work-undone', severity: 'error', message, group_id: kind ? undefined : key });
  }
  const groups = planned.filter(([key]) => !workKindOf(key)).length;
  if (!planned[0]) return undefined;
  return {
    status: 'partial',
    message: say('verdicts.verify.undone', { groups, kind: workKindOf(planned[0][0]) ?? 'accounts' }),
    remedy: say('verdicts.verify.resume', { command: planned[0][1] }),
  };
}

/** Reports what the last sync held back. A postponed removal leaves someone with access, so it gives a verdict. */
function postponedWork({ ledger }: Services, { checkpoint, only }: OpenTarget): Verdict | undefined {
  for (const finding of checkpoint.openFindings.all()) {
    const isChosen = finding.group_id === undefined ? !only : only?.has(finding.group_id) !== false;
    if (isChosen && (finding.held || finding.code === 'removal-withheld'))
      ledger.finding({ ...finding, severity: 'warning' });
  }
  const removals = ledger.found('warning', 'removal-withheld');
  if (removals === 0) return undefined;
  return {
    status: 'partial',
    message: say('verdicts.verify.withheld', { removals }),
    remedy: say('verdicts.verify.mendAndSync'),
  };
}

export async function* verifyTarget(services: Services): CommandRun {
  const { settings, ledger, progress } = services;
  const { repair, accept, dryRun } = settings;
  if (repair && accept) throw new UsageError(say('commands.repairAndAccept'), say('commands.giveOne'));
  const choice = chooseTarget(settings);
  yield { target: choice };
  const target = await openTarget(services, choice, { writes: !dryRun, connects: true, needsCheckpoint: true });
  const run = connected(target);
  const { tallies } = run;
  yield { target };
  const [unfinished] = repair ? unfinishedGroups(target) : [];
  if (unfinished !== undefined) throw refusalToClose(unfinished);
  if (!dryRun) await recoverFromCrash(services, run);
  yield { verification: tallies.verification };
  const plan = new Plan(services, target, !dryRun);
  await compareTarget(progress, target, run, plan.kinds, {
    repairs: repair ? plan : undefined,
    accepts: accept,
    saves: !dryRun,
  });
  if (!run.target.readAccounts) ledger.notice(say('commands.accountsUnseen', { vendor: target.capabilities.title }));

  const { extra, unread, checked } = tallies.verification;
  if (unread === 0 && !target.only) target.backups?.markChecked();
  const differences = differencesIn(tallies.verification);
  const count = ledger.found('fixed');
  const read = { ...checked };
  const postponed = postponedWork(services, target);
  if (!repair) {
    const undone = undoneWork(services, target);
    if (differences) {
      const remedy = undone?.remedy ?? say(accept ? 'verdicts.verify.runAgain' : 'verdicts.verify.repairOrAccept');
      return { status: 'partial', message: say('verdicts.verify.differs', differences), remedy };
    }
    const message =
      count > 0
        ? say(dryRun ? 'verdicts.verify.wouldAccept' : 'verdicts.verify.accepted', { count })
        : say('verdicts.verify.matches', { ...read, strangers: 0 });
    const status = accept && dryRun ? 'ready' : 'done';
    return undone ?? incompleteVerdict(services, tallies) ?? postponed ?? { status, message };
  }
  const cost = plan.seal();
  const { calls } = cost;
  yield { cost };
  if (dryRun) return { status: 'ready', message: say('verdicts.verify.wouldRepair', { count, calls }) };
  await carryOut(services, target, plan);
  // Records that are read back after a repair were already counted.
  Object.assign(checked, read);
  yield { news: deliverNews(ledger, run.checkpoint) };
  const message =
    calls > 0
      ? say('verdicts.verify.repaired', { count, strangers: extra })
      : say('verdicts.verify.matches', { ...read, strangers: extra });
  const incomplete = incompleteVerdict(services, tallies) ?? undoneWork(services, target) ?? postponed;
  return incomplete ?? { status: 'done', message };
}

/**
 * Reads the target again and compares it with the checkpoint. With `repair`, restores what is missing or different.
 * With `accept`, takes the differences as intended.
 */
export function verify(options: Options): Promise<Worded<Result>> {
  return execute('verify', options, verifyTarget);
}
