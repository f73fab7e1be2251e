import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import { namesOf } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import { countChecked } from '../context.js';
import type { VerifyMode } from '../read-back/verify-record.js';
import { ChatOutcomes, type HistoryRun, reportUnread } from './context.js';
import { type MessageReader, readStatuses, reportMismatch } from './read-back.js';

const JUDGED: readonly KnownMessage['status'][] = ['stored', 'done', 'refused', 'blocked', 'missing', 'different'];

/** Compares one conversation with the checkpoint, as far as the target keeps it. Nothing in it can be repaired. */
export async function verifyChat(
  run: HistoryRun,
  { accepts, saves }: VerifyMode,
  chat: KnownChat,
  read: MessageReader,
): Promise<void> {
  const { ledger, checkpoint } = run;
  for (const page of checkpoint.messages.pages(chat.chat, JUDGED, run.history.now() - run.retention)) {
    const outcomes = new ChatOutcomes(run, chat.chat, page.length);
    const revised: KnownMessage[] = [];
    try {
      const statuses = await readStatuses(run, read, page);
      ledger.count('message', page.length);
      countChecked(run, 'messages', page.length);
      for (const [known, found] of statuses) {
        const isWrong = found === 'missing' || found === 'different';
        if (isWrong && !accepts) {
          reportMismatch(run, outcomes, known, found, known.status === 'blocked');
          continue;
        }
        outcomes.tally('already');
        if (found === 'removed') ledger.notice(say('history.removedByPeople'));
        if (isWrong) {
          const fault = say('history.failed', { id: known.id, reason: say(`history.found.${found}`) });
          const message = say('run.verify.accepted', { found: fault });
          ledger.finding({ code: `target-${found}`, severity: 'fixed', message, ...namesOf(chat.chat, known) });
        }
        const status = isWrong ? 'accepted' : 'done';
        if (status !== known.status) revised.push({ ...known, status });
      }
    } catch (error) {
      if (!isVendorError(error)) throw error;
      // A group that is gone is reported as a group.
      if (error.reaction === 'absent') return;
      ledger.count('message', page.length);
      return reportUnread(run, outcomes, say('history.unread', { cause: error.reason }));
    }
    if (saves && revised.length > 0) checkpoint.messages.save(chat, revised);
  }
}
