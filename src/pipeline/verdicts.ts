import type { Differences, Shortfall } from '../lang/en/verdicts.js';
import { say } from '../lang/say.js';
import { InputError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import { eachKind } from '../model/result.js';
import type { Recorder } from '../report/recorder.js';
import type { RunContext, Tallies } from '../run/context.js';
import type { Cost } from './carry-out.js';
import type { Services } from './services.js';

/** How a command ends. */
export interface Verdict {
  status: 'done' | 'ready' | 'partial' | 'refused' | 'brake' | 'later';
  message: Message;
  remedy?: Message;
}

type Given = Pick<Services, 'command' | 'settings' | 'ledger'>;

/** The errors and the skipped records that `--keep-going` accounts for, and the records that it holds back. */
export type HeldCounts = Record<'errors' | 'skipped' | 'records', number>;

const MOST_HELD = { percent: 10, few: 5 };

function totalOf(ledger: Recorder, outcome: 'skipped' | 'failed'): number {
  const total = eachKind(ledger.summary().outcomes).reduce((sum, [, counts]) => sum + counts[outcome], 0);
  return outcome === 'skipped' ? total - ledger.skippedByDesign : total;
}

/** Call it after the checks. `unheld` counts the errors from before them, which belong to no single record. */
export function heldBy({ command, settings, ledger }: Given, records: number, unheld: number): HeldCounts | undefined {
  if (command !== 'sync' || !settings.keepGoing) return undefined;
  return { errors: ledger.found('error') - unheld, skipped: totalOf(ledger, 'skipped'), records };
}

export function refuseErrors({ ledger, settings }: Given, held?: HeldCounts): Verdict | undefined {
  const errors = ledger.found('error');
  if (errors === (held?.errors ?? 0) || settings.skipInvalid) return undefined;
  return {
    status: 'refused',
    message: say('verdicts.errors', { errors, dryRun: settings.dryRun === true }),
    remedy: say('verdicts.mendErrors'),
  };
}

/** Refuses a source with so many errors that it is probably broken as a whole. */
export function refuseManyHeld(
  { ledger: { source }, settings }: Given,
  held: HeldCounts | undefined,
): Verdict | undefined {
  const { percent, few } = MOST_HELD;
  const { groups, members, users, friends = 0, blocks = 0, messages = 0 } = source;
  // A row names a user and a membership, and has its error only once.
  const all = groups + Math.max(members, users) + friends + blocks + messages;
  if (!held || held.records <= few || held.records * 100 <= all * percent || settings.skipInvalid) return undefined;
  const reasons = [say('plan.brake.held', { some: held.records, all, percent })];
  return {
    status: 'brake',
    message: say('verdicts.braked', { reasons, onlyRemovals: false, dryRun: settings.dryRun === true }),
    remedy: say('verdicts.allowHeld'),
  };
}

export function refuseEmpty({ ledger: { source }, settings, command }: Given): undefined {
  if (source.groups > 0 || (source.users + (source.messages ?? 0) > 0 && !(command === 'sync' && settings.pruneGroups)))
    return;
  throw new InputError({
    code: 'empty-source',
    message: say('commands.noGroups'),
    remedy: say('commands.checkExport'),
  });
}

export function readyVerdict(ledger: Recorder, { calls }: Cost): Verdict {
  return { status: 'ready', message: say('verdicts.ready', { calls, skips: ledger.found('error') > 0 }) };
}

export function doneVerdict(
  { ledger, settings }: Given,
  { capabilities, checkpoint, tallies }: RunContext,
  { calls }: Cost,
  held?: HeldCounts,
): Verdict {
  const arrived = {
    held: ledger.moved,
    vendor: capabilities.title,
    sandbox: settings.sandbox === true,
    overridden: checkpoint.outstanding.hasOverrides(),
  };
  const message =
    calls === 0
      ? say('verdicts.nothingToWrite', arrived)
      : say('verdicts.done', { ...arrived, removed: tallies.removed });
  return { status: 'done', message: held?.records ? say('verdicts.doneButHeld', { records: held.records }) : message };
}

/** The verdict on an incomplete run. Undefined if the run did all that it should. */
export function incompleteVerdict(
  { ledger, settings }: Given,
  { postponed = 0 }: Partial<Tallies> = {},
  restored?: Differences,
  /** What is held back counts only in the run that first reports it. */
  held?: HeldCounts & { news: number },
): Verdict | undefined {
  const [skipped, failed] = [totalOf(ledger, 'skipped') - (held?.skipped ?? 0), totalOf(ledger, 'failed')];
  const keptGroups = ledger.found('warning', 'group-spared');
  const conflicts = ledger.found('error', 'conflict');
  const keptOwners = settings.prune ? ledger.found('warning', 'owner-left') : 0;
  const closed = ledger.found('error', 'history-closed');
  const others = ledger.found('error') - conflicts - closed - (held?.errors ?? 0);
  const counts: [Shortfall, number][] = [
    ['conflicts', conflicts],
    ['skipped', keptGroups === 0 && (others > 0 || conflicts === 0) ? skipped : 0],
    ['held', held?.news ?? 0],
    ['failed', failed],
    ['errors', failed + skipped === 0 ? others : 0],
    ['closed', closed],
    ['spared', keptGroups],
    ['owners', keptOwners],
    ['sourceUnread', ledger.found('warning', 'source-unread')],
  ];
  const reasons = counts.flatMap(([kind, count]) => (count > 0 ? [{ kind, count }] : []));
  if (reasons.length === 0 && !restored) {
    if (postponed === 0) return undefined;
    return { status: 'later', message: say('verdicts.quotaSpent', { postponed }), remedy: say('verdicts.tomorrow') };
  }
  const reportedOnce: Shortfall[] = ['conflicts', 'owners', 'held', 'closed', 'spared'];
  const isSettled = others + postponed === 0 && !restored && reasons.every(({ kind }) => reportedOnce.includes(kind));
  return {
    status: 'partial',
    message: say('verdicts.notWhole', { reasons, restored, postponed }),
    remedy: say(isSettled ? 'verdicts.settled' : 'verdicts.mendFindings'),
  };
}
