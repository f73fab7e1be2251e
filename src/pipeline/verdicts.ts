import { InputError } from '../model/errors.js';
import { plural } from '../model/values.js';
import type { Recorder } from '../report/recorder.js';
import type { RunContext, Tallies } from '../run/context.js';
import type { Cost } from './carry-out.js';
import type { Services } from './services.js';

export interface Verdict {
  status: 'done' | 'ready' | 'partial' | 'refused' | 'brake' | 'later';
  message: string;
  remedy?: string;
}

type Given = Pick<Services, 'command' | 'settings' | 'ledger'>;

export function describeSource({ source: { users, groups, members } }: Recorder): string {
  return `${plural(groups, 'group')}, ${plural(members, 'membership')} and ${plural(users, 'user')}`;
}

export function refuseErrors({ ledger, settings }: Given): Verdict | undefined {
  const errors = ledger.found('error');
  if (errors === 0 || settings.skipInvalid) return undefined;
  return {
    status: 'refused',
    message: `The source has ${plural(errors, 'error')}; nothing ${settings.dryRun ? 'would be' : 'was'} written`,
    remedy: 'Correct them, repair them with --fix, or leave those records out with --skip-invalid.',
  };
}

export function refuseEmpty({ ledger: { source }, settings, command }: Given): undefined {
  if (source.groups > 0 || (source.users > 0 && !(command === 'sync' && settings.pruneGroups))) return;
  throw new InputError({
    code: 'empty-source',
    message: 'The source holds no groups or members',
    remedy: 'Check the export, and the --groups file if there is one.',
  });
}

export function readiness(ledger: Recorder, { calls }: Cost): Verdict {
  const skipping = ledger.found('error') > 0 ? ', without the invalid records' : '';
  const message = `Dry run: this would go through in ${plural(calls, 'request')}${skipping}. Nothing was written`;
  return { status: 'ready', message };
}

export function success(
  { ledger, settings }: Given,
  { capabilities, checkpoint, tallies }: RunContext,
  { calls }: Cost,
): Verdict {
  const { groups, members } = tallies.removed;
  const held = `${describeSource(ledger)} are in ${settings.sandbox ? 'the sandbox of ' : ''}${capabilities.title}`;
  const gone = groups + members > 0 ? `; removed ${plural(members, 'member')} and ${plural(groups, 'group')}` : '';
  const except = checkpoint.outstanding.hasOverrides() ? ', except where people on the target decided otherwise' : '';
  const message =
    calls === 0 ? `Nothing to write: ${held} already${except}` : `Done and verified: ${held}${except}${gone}`;
  return { status: 'done', message };
}

/** The verdict on a run that did not do all that it should have, if this one is such. */
export function shortfall(
  { ledger, settings }: Given,
  { postponed = 0 }: Partial<Tallies> = {},
  more: string[] = [],
): Verdict | undefined {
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
  const quota = `day's quota of new groups is spent, with ${plural(postponed, 'group')} still to make`;
  if (reasons.length === 0) {
    if (postponed === 0) return undefined;
    return {
      status: 'later',
      message: `The ${quota}`,
      remedy: 'Run the same command again tomorrow: it goes on from here.',
    };
  }
  const isSettled = others === 0 && postponed === 0 && reasons.length === Number(conflicts > 0) + Number(stranded > 0);
  return {
    status: 'partial',
    message: `Finished, but not whole: ${reasons.join(', ')}${postponed > 0 ? `; and the ${quota}` : ''}`,
    remedy: isSettled
      ? 'This is now settled, and the next run is quiet about it.'
      : "Mend the findings and run the same command again. A report's rejected.csv lists the records.",
  };
}
