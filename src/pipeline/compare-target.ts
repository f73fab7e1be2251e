import type { Differences } from '../lang/en/verdicts.js';
import { say } from '../lang/say.js';
import { type Ledger, SILENT_LEDGER } from '../model/ledger.js';
import type { Verification } from '../model/result.js';
import { newTallies, type RunContext } from '../run/context.js';
import { RecordVerifier, type VerifyMode } from '../run/read-back/verify-record.js';
import type { Plan } from './carry-out.js';
import type { Kind } from './kinds/kind.js';
import { knownGroups, type OpenTarget } from './open-target.js';
import type { ProgressTicker, Services } from './services.js';

/** Reads every record in the checkpoint from the target, and compares them. */
export async function compareTarget(
  progress: ProgressTicker,
  target: OpenTarget,
  run: RunContext,
  kinds: readonly Kind[],
  treatment: VerifyMode,
): Promise<void> {
  const judge = new RecordVerifier(run, treatment);
  progress.showCalls(say('cli.phases.readingTarget'), run.gateway);
  for (const kind of kinds) await kind.verify(judge);
  const { verifyGroups } = await import('../run/read-back/verify-groups.js');
  await verifyGroups(judge, knownGroups(target));
}

/** The counts of what differs, if anything does. */
export function differencesIn({ missing, different, extra, unread }: Verification): Differences | undefined {
  return missing + different + extra + unread > 0 ? { missing, different, extra, unread } : undefined;
}

/** Compares a restored backup with the target. Returns the differences that make the checkpoint uncertain. */
export async function checkRestored(
  services: Pick<Services, 'ledger' | 'progress'>,
  target: OpenTarget,
  { kinds }: Plan,
): Promise<Differences | undefined> {
  const { backups, run } = target;
  if (!run || !backups?.restored) return undefined;
  const tallies = newTallies();
  const ledger: Ledger = {
    ...SILENT_LEDGER,
    finding: (finding) => services.ledger.finding({ ...finding, severity: 'warning' }),
  };
  await compareTarget(services.progress, target, { ...run, ledger, tallies }, kinds, { saves: true });
  // If the lost runs were replayed, the differences were made on the target. If not, those runs may have made them.
  const isUncertain = tallies.verification.unread > 0 || backups.restored === 'behind';
  if (tallies.verification.unread === 0 && !target.only) backups.markChecked();
  return isUncertain ? differencesIn(tallies.verification) : undefined;
}
