import type { Settings } from '../config/options.js';
import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import { SILENT_LEDGER } from '../model/ledger.js';
import type { Adoption } from '../run/find/adopt.js';
import { PlanStore } from '../state/scratch/plan-store.js';
import { estimateFor } from './carry-out.js';
import { checkAndPlan } from './check-and-plan.js';
import { AccountKind } from './kinds/accounts.js';
import type { LoadedSource } from './load-source.js';
import type { OpenTarget } from './open-target.js';
import type { Services } from './services.js';

export async function adoptionOf({ adopt, ids: path, reclaim = false }: Settings): Promise<Adoption | undefined> {
  if (!adopt && (path || reclaim))
    throw new UsageError(say('commands.needsAdopt', { flag: path ? '--ids' : '--reclaim' }), say('commands.addAdopt'));
  const ids = path === undefined ? undefined : (await import('../config/id-file.js')).readIdFile(path);
  return adopt ? { ids, isRecovery: reclaim || ids !== undefined } : undefined;
}

/** Plans once, silently, to find the groups that would be new, and records those that already exist on the target. */
export async function adoptExisting(
  services: Services,
  target: OpenTarget,
  source: LoadedSource,
  adoption: Adoption,
): Promise<void> {
  const { settings, ledger, progress, scratch } = services;
  const { run } = target;
  if (!run) return ledger.notice(say('commands.dryAdoption'));
  const candidates = new PlanStore(scratch);
  const estimate = estimateFor(settings, target);
  const accounts = new AccountKind({ settings, scratch, ledger, target, estimate, isKept: false });
  const sink = { kinds: [accounts], addGoal: candidates.addGoal.bind(candidates) };
  await checkAndPlan({ ...services, ledger: SILENT_LEDGER }, target, source, sink);
  progress.showCalls(say('cli.phases.adopting'), run.gateway);
  const { adopt } = await import('../run/find/adopt.js');
  const adopted = await adopt(run, candidates, adoption);
  if (adopted > 0)
    ledger.notice(say(settings.reclaim ? 'commands.reclaimed' : 'commands.adopted', { groups: adopted }));
}
