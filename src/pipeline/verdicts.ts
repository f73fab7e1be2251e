import type { Session, Verdict } from '../commands/session.js';
import { plural } from '../model/values.js';

export function refuseErrors({ ledger, settings, facts }: Session): Verdict | undefined {
  const errors = ledger.found('error');
  if (errors === 0 || settings.skipInvalid) return undefined;
  return {
    status: 'refused',
    message: `The source has ${plural(errors, 'error')}; nothing ${facts.dryRun ? 'would be' : 'was'} written`,
    remedy: 'Correct them, repair them with --fix, or leave those records out with --skip-invalid.',
  };
}

/** The verdict on a run that did not do all that it should have, if this one is such. */
export function shortfall({ ledger, tallies, settings }: Session, more: string[] = []): Verdict | undefined {
  const { outcomes } = ledger.summary();
  const total = (key: 'skipped' | 'failed'): number =>
    Object.values(outcomes).reduce((sum, counts) => sum + counts[key], 0);
  const spared = ledger.found('warning', 'group-spared');
  const conflicts = ledger.found('error', 'conflict');
  const stranded = settings.prune ? ledger.found('warning', 'owner-left') : 0;
  const others = ledger.found('error') - conflicts;
  const reasons = [
    conflicts > 0 && `${plural(conflicts, 'conflict')} that the target wins`,
    total('skipped') > 0 &&
      spared === 0 &&
      (others > 0 || conflicts === 0) &&
      `${plural(total('skipped'), 'record')} skipped`,
    total('failed') > 0 && `${plural(total('failed'), 'record')} failed`,
    total('failed') + total('skipped') === 0 && others > 0 && plural(others, 'error'),
    spared > 0 && `${plural(spared, 'group')} spared`,
    stranded > 0 && `${plural(stranded, 'owner')} could not be removed`,
    ledger.found('warning', 'source-unread') > 0 && 'part of the source unread',
    ...more,
  ].filter(Boolean);
  const quota = `day's quota of new groups is spent, with ${plural(tallies.postponed, 'group')} still to make`;
  if (reasons.length === 0) {
    if (tallies.postponed === 0) return undefined;
    return {
      status: 'later',
      message: `The ${quota}`,
      remedy: 'Run the same command again tomorrow: it goes on from here.',
    };
  }
  const isSettled =
    others === 0 && tallies.postponed === 0 && reasons.length === Number(conflicts > 0) + Number(stranded > 0);
  return {
    status: 'partial',
    message: `Finished, but not whole: ${reasons.join(', ')}${tallies.postponed > 0 ? `; and the ${quota}` : ''}`,
    remedy: isSettled
      ? 'This is now settled, and the next run is quiet about it.'
      : "Mend the findings and run the same command again. A report's rejected.csv lists the records.",
  };
}
