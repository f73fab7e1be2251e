import { staysAbsent } from '../../model/known.js';
import type { GroupState } from '../../model/target.js';
import { type Goal, goalFor } from '../../plan/goal.js';
import { type ChatGoal, historyClosed } from '../../plan/history/goal.js';
import { forEach } from '../../run/calls/pool.js';
import { GroupFailure } from '../../run/failures.js';
import { ChatOutcomes, type HistoryRun, reportUnread } from '../../run/history/context.js';
import { DirectLog } from '../../run/history/direct-log.js';
import { GroupLog } from '../../run/history/group-log.js';
import { setUnreadCounts } from '../../run/history/unread-counts.js';
import { type PreRead, withPreReads } from '../../run/read-back/read-groups.js';
import type { AccountWriter } from '../../run/write/accounts.js';
import type { HistoryPlan } from './history-plan.js';

/** A conversation spends most of its time waiting: for its group's pace, or for a read to catch up. */
export const CHATS_PER_WORKER = 4;

/** Carries out the plan for history. */
export class HistoryWriter {
  /** The groups whose history is written with their other work. */
  private readonly taken = new Set<string>();

  constructor(
    private readonly run: HistoryRun,
    private readonly accounts: AccountWriter,
    private readonly plan: HistoryPlan,
  ) {}

  /** Returns a function that writes the history of a group with other work. The runner calls it between the steps. */
  insideGroup({ group, action, remakes }: Goal): ((state: GroupState) => Promise<void>) | undefined {
    const goal = this.plan.groups.get(group.key);
    if (!goal || (goal.due === 0 && !goal.isOpen)) return undefined;
    this.taken.add(group.key);
    if (!remakes) return (state) => this.writeGroup(goal, action === 'create' ? { ...state, messages: 0 } : state);
    // The plan relied on messages that were deleted with the dissolved group. Creating it again is reported.
    new ChatOutcomes(this.run, goal.chat, goal.due).skipRest('closed');
    return undefined;
  }

  /** Writes the other groups, then the unread counts, then the one-to-one messages. */
  async writeRest(): Promise<void> {
    const { run, accounts, plan } = this;
    const workers = run.concurrency * CHATS_PER_WORKER;
    await forEach(withPreReads(run, this.otherGroups()), workers, ([goal, preRead]) =>
      this.halting(this.writeOther(plan.groups.get(goal.group.key) as ChatGoal, preRead as PreRead)),
    );
    await forEach(plan.groups, run.concurrency, ([key, goal]) =>
      this.halting(setUnreadCounts(run, key, goal, plan.unreadCounts(goal.chat))),
    );
    await forEach(plan.direct, workers, (goal) =>
      this.halting(
        new DirectLog(run, accounts, goal, goal.people as [string, string]).write(plan.messages.pages(goal.pages)),
      ),
    );
  }

  /** If one conversation stops the run, this also stops the others, which may have hours to go. */
  private halting(work: Promise<void>): Promise<void> {
    return work.catch((error: unknown) => {
      this.run.gateway.halt(error);
      throw error;
    });
  }

  private async writeGroup(goal: ChatGoal, state: GroupState): Promise<void> {
    const { run, accounts, plan } = this;
    await accounts.allReady();
    await new GroupLog(run, accounts, goal, () => plan.messages.items(goal.pages), state).write();
  }

  private *otherGroups(): Generator<Goal> {
    const { run, plan } = this;
    for (const [key, { chat, due, isOpen }] of plan.groups) {
      if (this.taken.has(key) || (due === 0 && !isOpen)) continue;
      const known = run.checkpoint.profile(key);
      const account = new ChatOutcomes(run, chat, due);
      if (known?.id !== undefined && !staysAbsent(known) && !run.checkpoint.outstanding.isPlanned(key))
        yield { ...goalFor({ ...known, members: new Map() }), size: Infinity };
      else if (known && !staysAbsent(known)) account.failRest();
      else if (known || run.tallies.postponed === 0) this.dropGroup(chat, account);
    }
  }

  private async writeOther(goal: ChatGoal, preRead: PreRead): Promise<void> {
    const { run } = this;
    const state = await preRead();
    const account = new ChatOutcomes(run, goal.chat, goal.due);
    if (!state) {
      if (goal.due > 0)
        run.checkpoint.outstanding.addNewFinding(historyClosed({ ...goal, closed: 'dissolved' }, goal.due));
      return this.dropGroup(goal.chat, account, 'dissolved');
    }
    if (state instanceof GroupFailure) return reportUnread(run, account, state.reason);
    await this.writeGroup(goal, state).catch((error: unknown) => {
      if (!(error instanceof GroupFailure)) throw error;
      reportUnread(run, new ChatOutcomes(run, goal.chat, 0), error.reason, error.code);
    });
  }

  /** For a group that was dissolved on the target, which deleted its messages. */
  private dropGroup(chat: string, account: ChatOutcomes, closed?: 'dissolved'): void {
    const { messages } = this.run.checkpoint;
    account.skipRest('dissolvedGroup');
    messages.forgetChat(chat);
    if (closed) messages.save({ chat, closed });
  }
}
