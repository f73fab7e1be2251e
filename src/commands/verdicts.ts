import { plural } from '../model/values.js';
import type { Session, Verdict } from './session.js';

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
export function shortfall({ ledger, tallies }: Session, others: string[] = []): Verdict | undefined {
  const { outcomes } = ledger.summary();
  const total = (key: 'skipped' | 'failed'): number =>
    Object.values(outcomes).reduce((sum, counts) => sum + counts[key], 0);
  const spared = ledger.found('warning', 'group-spared');
  const reasons = [
    total('skipped') > 0 && spared === 0 && `${plural(total('skipped'), 'record')} skipped`,
    total('failed') > 0 && `${plural(total('failed'), 'record')} failed`,
    total('failed') + total('skipped') === 0 && ledger.found('error') > 0 && plural(ledger.found('error'), 'error'),
    spared > 0 && `${plural(spared, 'group')} spared`,
    ledger.found('warning', 'source-unread') > 0 && 'part of the source unread',
    ...others,
  ].filter(Boolean);
  if (tallies.postponed > 0) {
    return {
      status: 'later',
      message: [
        `The day's quota of new groups is spent, with ${plural(tallies.postponed, 'group')} still to make`,
        ...reasons,
      ].join('; '),
      remedy: 'Run the same command again tomorrow: it goes on from here.',
    };
  }
  if (reasons.length === 0) return undefined;
  return {
    status: 'partial',
    message: `Finished, but not whole: ${reasons.join(', ')}`,
    remedy: "Mend the findings and run the same command again. A report's rejected.csv lists the records.",
  };
}
