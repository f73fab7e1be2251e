// Checks for a run that leaves history unread. Its writes post notices, after which a group takes no older messages.

import { say } from '../lang/say.js';
import { UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import { conversationOf } from '../model/history.js';
import { nowSeconds } from '../model/values.js';
import type { PlanContext } from '../plan/goal.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import type { LoadedSource } from './load-source.js';
import type { OpenTarget } from './open-target.js';

export function reportUnreadHistory(context: PlanContext, source: LoadedSource, checkpoint: Checkpoint): void {
  const { history, hasUnreadMessages } = source;
  const isKnown = context.updates && checkpoint.messages.hasAny();
  if (history ? history.isStated : !isKnown && !hasUnreadMessages) return;
  const why = history ? 'noneInSource' : isKnown ? 'notSynced' : 'notAsked';
  const [message, remedy] = [say(`history.unreadAs.${why}`), history ? undefined : say('history.addWith')];
  const finding: Finding = { code: 'history-unread', severity: 'warning', message, remedy, field: 'messages' };
  context.ledger.finding(finding);
  if (isKnown) context.noteOpen(finding);
}

/** The chosen groups whose history an earlier run did not finish, while some of it is recent enough to import. */
export function unfinishedGroups({ checkpoint, only }: OpenTarget): Set<string> {
  const owing = checkpoint.messages.unfinishedGroups().filter(({ owesUntil = 0 }) => owesUntil > nowSeconds());
  return new Set(owing.map(({ chat }) => conversationOf(chat).group ?? '').filter((key) => only?.has(key) !== false));
}

export function refusalToClose(group: string): UsageError {
  return new UsageError(say('history.unfinished', { group }), say('history.finishFirst'));
}
