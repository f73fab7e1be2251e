import { say } from '../../lang/say.js';
import { isVendorError, type VendorError } from '../../model/calls.js';
import type { KnownChat } from '../../model/known.js';
import type { ChatGoal, UnreadCount } from '../../plan/history/goal.js';
import { forEach } from '../calls/pool.js';
import type { HistoryRun } from './context.js';

/** Whether users have posted in a group after its history. Their messages must not be marked as read. */
async function isLive(
  { history }: HistoryRun,
  groupId: string,
  { held = 0, closed }: KnownChat,
  { due }: ChatGoal,
): Promise<boolean> {
  if (due > 0 && !closed) return false;
  return (await history.readGroup(groupId)).some(({ seq, state }) => seq > held && state === 'ordinary');
}

/** Gives a group's members their unread counts, which an import of messages has reset. */
export async function setUnreadCounts(
  run: HistoryRun,
  group_id: string,
  goal: ChatGoal,
  given: Iterable<UnreadCount>,
): Promise<void> {
  const { checkpoint, history, ledger, concurrency } = run;
  const [cursor, id] = [checkpoint.messages.chat(goal.chat), checkpoint.profile(group_id)?.id];
  // A group whose history is unfinished gets them when that is done.
  if (!cursor?.owesUnread || cursor.owesUntil || id === undefined) return;
  const counts = [...given];
  const failures: VendorError[] = [];
  const noteFailure = (error: unknown): undefined => {
    if (!isVendorError(error)) throw error;
    failures.push(error);
  };
  const isTooLate = counts.length > 0 && (await isLive(run, id, cursor, goal).catch(noteFailure));
  if (isTooLate) ledger.lose('unread', say('history.lost.groupIsLive'), counts.length);
  else if (failures.length === 0)
    await forEach(counts, concurrency, ([member, count]) => history.setUnread(id, member, count).catch(noteFailure));
  const [first] = failures;
  if (first) {
    const message = say('history.unreadNotSet', { group: group_id, calls: failures.length, cause: first.reason });
    ledger.finding({ code: 'write-failed', severity: 'error', message, group_id, field: 'unread' });
  }
  if (!failures.some(({ details }) => details.exhausted))
    checkpoint.messages.save({ ...cursor, owesUnread: undefined });
}
