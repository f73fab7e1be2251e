// `import` and `sync`, which differ only in what they plan.

import type { Options } from '../config/options.js';
import type { Worded } from '../model/message.js';
import type { Result } from '../model/result.js';
import { adoptExisting, adoptionOf } from '../pipeline/adopt-existing.js';
import { applyBrakes } from '../pipeline/brakes.js';
import { carryOut, Plan, replannedBy } from '../pipeline/carry-out.js';
import { checkAndPlan } from '../pipeline/check-and-plan.js';
import { checkRestored } from '../pipeline/compare-target.js';
import { type CommandRun, execute } from '../pipeline/execute.js';
import { noteHexKinds } from '../pipeline/known-ids.js';
import { inputsOf, loadSource, noteCreators } from '../pipeline/load-source.js';
import { deliverNews, noteGuesses, noteNews, noteUnreportedAccounts } from '../pipeline/news.js';
import { chooseTarget, openTarget, recoverFromCrash } from '../pipeline/open-target.js';
import type { Services } from '../pipeline/services.js';
import { noteTables, refuseDroppedChildTables, refuseVanishedTables } from '../pipeline/vanished-tables.js';
import {
  doneVerdict,
  heldBy,
  incompleteVerdict,
  readyVerdict,
  refuseEmpty,
  refuseErrors,
  refuseManyHeld,
} from '../pipeline/verdicts.js';

export async function* migrate(services: Services): CommandRun {
  const { command, settings, ledger } = services;
  const writes = !settings.dryRun;
  inputsOf(settings);
  const adoption = await adoptionOf(settings);
  const choice = chooseTarget(settings);
  yield { target: choice };
  const target = await openTarget(services, choice, { writes, connects: writes, needsCheckpoint: false });
  const { run } = target;
  yield { target };

  const source = await loadSource(services, target.only, target);
  if (command === 'sync') refuseVanishedTables(target.checkpoint, source.tables);
  if (command === 'sync' && !settings.force) refuseDroppedChildTables(target.checkpoint, source.tables);
  if (run) await recoverFromCrash(services, run);
  if (adoption) await adoptExisting(services, target, source, adoption);

  const plan = new Plan(services, target, writes);
  const readErrors = ledger.found('error');
  const { brakes, notes, ...counts } = await checkAndPlan(services, target, source, plan);
  const held = heldBy(services, notes.heldRecords, readErrors);
  const cost = plan.seal();
  yield { ...counts, cost, held: held?.records };

  const refusal =
    refuseErrors(services, held) ??
    refuseEmpty(services) ??
    applyBrakes(brakes, target, plan.kinds, !writes) ??
    refuseManyHeld(services, held);
  if (refusal) return refusal;
  if (!run) return readyVerdict(ledger, cost);

  noteGuesses(ledger, run.checkpoint, [...source.doubts, ...source.caveats]);
  noteNews(run.checkpoint, brakes.leftOut.news());
  if (command === 'sync') {
    noteUnreportedAccounts(run.checkpoint);
    notes.save(target, ledger, settings);
  }
  noteTables(run.checkpoint, source.tables, command === 'sync');
  noteHexKinds(run.checkpoint, source.hexKinds);
  noteCreators(run.checkpoint, source);
  yield { verification: run.tallies.verification };
  await carryOut(services, target, plan, replannedBy(command, target, source));

  const doubts = await checkRestored(services, target, plan);
  const news = deliverNews(ledger, run.checkpoint);
  yield { news };
  const fault = incompleteVerdict(services, run.tallies, doubts, held && { ...held, news: news?.held ?? 0 });
  return fault ?? doneVerdict(services, run, cost, held);
}

/** Adds what the target is missing, and reads it back. Run again, it resumes. */
export function importData(options: Options): Promise<Worded<Result>> {
  return execute('import', options, migrate);
}

/** Like `importData`, and also applies changes and, on request, removals. */
export function sync(options: Options): Promise<Worded<Result>> {
  return execute('sync', options, migrate);
}
