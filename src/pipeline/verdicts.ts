import type { Differences, Shortfall } from '../lang/en/verdicts.js';
import { say } from '../lang/say.js';
import { InputError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { Recorder } from '../report/recorder.js';
import type { RunContext, Tallies } from '../run/context.js';
import type { Cost } from './carry-out.js';
import type { Services } from './services.js';

export interface Verdict {
  status: 'done' | 'ready' | 'partial' | 'refused' | 'brake' | 'later';
  message: Message;
  remedy?: Message;
}

type Given = Pick<Services, 'command' | 'settings' | 'ledger'>;

export function refuseErrors({ ledger, settings }: Given): Verdict | undefined {
  const errors = ledger.found('error');
  if (errors === 0 || settings.skipInvalid) return undefined;
  return {
    status: 'refused',
    message: say('verdicts.errors', { errors, dryRun: settings.dryRun === true }),
    remedy: say('verdicts.mendErrors'),
  };
}

export function refuseEmpty({ ledger: { source }, settings, command }: Given): undefined {
  if (source.groups > 0 || (source.users > 0 && !(command === 'sync' && settings.pruneGroups))) return;
  throw new InputError({
    code: 'empty-source',
    message: say('commands.noGroups'),
    remedy: say('commands.checkExport'),
  });
}

export function readiness(ledger: Recorder, { calls }: Cost): Verdict {
  return { status: 'ready', message: say('verdicts.ready', { calls, skips: ledger.found('error') > 0 }) };
}

export function success(
  { ledger, settings }: Given,
  { capabilities, checkpoint, tallies }: RunContext,
  { calls }: Cost,
): Verdict {
  const arrived = {
    held: ledger.source,
    vendor: capabilities.title,
    sandbox: settings.sandbox === true,
    overridden: checkpoint.outstanding.hasOverrides(),
  };
  const message =
    calls === 0
      ? say('verdicts.nothingToWrite', arrived)
      : say('verdicts.done', { ...arrived, removed: tallies.removed });
  return { status: 'done', message };
}

/** The verdict on a run that did not do all that it should have, if this one is such. */
export function shortfall(
  { ledger, settings }: Given,
  { postponed = 0 }: Partial<Tallies> = {},
  restored?: Differences,
): Verdict | undefined {
  const { outcomes } = ledger.summary();
  const total = (key: 'skipped' | 'failed'): number =>
    Object.values(outcomes).reduce((sum, counts) => sum + counts[key], 0);
  const spared = ledger.found('warning', 'group-spared');
  const conflicts = ledger.found('error', 'conflict');
  const stranded = settings.prune ? ledger.found('warning', 'owner-left') : 0;
  const others = ledger.found('error') - conflicts;
  const counts: [Shortfall, number][] = [
    ['conflicts', conflicts],
    ['skipped', spared === 0 && (others > 0 || conflicts === 0) ? total('skipped') : 0],
    ['failed', total('failed')],
    ['errors', total('failed') + total('skipped') === 0 ? others : 0],
    ['spared', spared],
    ['owners', stranded],
    ['sourceUnread', ledger.found('warning', 'source-unread')],
  ];
  const reasons = counts.flatMap(([kind, count]) => (count > 0 ? [{ kind, count }] : []));
  if (reasons.length === 0 && !restored) {
    if (postponed === 0) return undefined;
    return { status: 'later', message: say('verdicts.quotaSpent', { postponed }), remedy: say('verdicts.tomorrow') };
  }
  const isSettled =
    others + postponed === 0 && !restored && reasons.every(({ kind }) => kind === 'conflicts' || kind === 'owners');
  return {
    status: 'partial',
    message: say('verdicts.notWhole', { reasons, restored, postponed }),
    remedy: say(isSettled ? 'verdicts.settled' : 'verdicts.mendFindings'),
  };
}
