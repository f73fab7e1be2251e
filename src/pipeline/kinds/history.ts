import { rateOf } from '../../config/limits.js';
import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { HistoryRules } from '../../model/capabilities.js';
import { conversationOf, SECONDS_PER_DAY } from '../../model/history.js';
import { type KnownChat, type KnownGroupWithMembers, staysAbsent, type WorkKind } from '../../model/known.js';
import type { Ledger } from '../../model/ledger.js';
import type { GroupState, HistoryTarget } from '../../model/target.js';
import { nowSeconds } from '../../model/values.js';
import type { WantedGroup } from '../../model/wanted.js';
import { type Goal, goalFor, type WritePhase } from '../../plan/goal.js';
import { historyClosed } from '../../plan/history/goal.js';
import { preReadQuery } from '../../plan/queries.js';
import { forEach } from '../../run/calls/pool.js';
import type { RunContext } from '../../run/context.js';
import { ChatOutcomes, type HistoryRun, reportUnread } from '../../run/history/context.js';
import { hideMessages, MAY_BE_STORED } from '../../run/history/hide.js';
import { directReader, groupReader } from '../../run/history/read-back.js';
import { verifyChat } from '../../run/history/verify-chat.js';
import type { RecordVerifier } from '../../run/read-back/verify-record.js';
import type { WriteContext } from '../../run/write/runner.js';
import { HISTORY_DAYS } from '../../state/checkpoint/history.js';
import { WORK_KEYS } from '../../state/checkpoint/outstanding.js';
import { recordedDays } from '../load-history.js';
import { refusalToClose, reportUnreadHistory, unfinishedGroups } from '../unread-history.js';
import { HistoryPlan } from './history-plan.js';
import type { Kind, KindDeps, Planning } from './kind.js';
import { personOf } from './plan-contacts.js';
import { HistoryPlanner, type MessagePage } from './plan-history.js';
import { CHATS_PER_WORKER, HistoryWriter } from './write-history.js';

/** Message history. It is append-only, so nothing in it is ever changed or repaired. */
export class HistoryKind implements Kind<MessagePage> {
  readonly covers = new Set<WorkKind>();
  readonly work = new Set<WorkKind>();
  readonly followsGroups = true;
  private readonly goals: HistoryPlan;
  private readonly unfinished: ReadonlySet<string>;
  private planner?: HistoryPlanner;
  private writer?: HistoryWriter;
  /** Set in a rollback. */
  private hides = false;

  constructor(
    private readonly deps: KindDeps,
    private readonly rules: HistoryRules,
  ) {
    this.goals = new HistoryPlan(deps, rules);
    this.unfinished = unfinishedGroups(deps.target);
  }

  get messagesDue(): number {
    return this.goals.due;
  }

  noteGroup(planning: Planning, wanted: WantedGroup, known: KnownGroupWithMembers | undefined): void {
    const { key } = wanted;
    if (this.unfinished.has(key) && !planning.source.history?.firstTimes.has(key)) throw refusalToClose(key);
    this.plannerFor(planning)?.noteGroup(wanted, known);
  }

  check(planning: Planning): Iterable<MessagePage> {
    reportUnreadHistory(planning.context, planning.source, this.deps.target.checkpoint);
    return this.plannerFor(planning)?.pages() ?? [];
  }

  plan(_: Planning, page: MessagePage): void {
    this.planner?.plan(page);
  }

  /** What an earlier run has sent is read back, also where the source no longer has it. */
  *planAbsent({ context }: Planning): Generator<void> {
    const { goals, planner } = this;
    if (!planner) return;
    planner.finish();
    for (const chat of [...goals.open])
      if (this.isChosen(chat)) yield goals.addGoal({ chat, due: 0, people: this.peopleOf(chat) }, undefined);
    context.ledger.history.plan('added', goals.due);
    if (!this.deps.target.only) this.covers.add('messages');
    if (goals.hasWork) this.work.add('messages');
  }

  /** Only one-to-one messages are hidden. A group's messages are deleted with the group. */
  *planRollback(ledger: Ledger): Generator<void> {
    const { checkpoint, only } = this.deps.target;
    this.hides = true;
    if (!only) this.covers.add('messages');
    for (const { chat, last } of checkpoint.messages.chats()) {
      const { group } = conversationOf(chat);
      const isAdopted = group !== undefined && checkpoint.profile(group)?.ours === false;
      if (isAdopted && last && this.isChosen(chat)) ledger.notice(say('history.staysInAdopted'));
      const due = group === undefined ? checkpoint.messages.count(chat, MAY_BE_STORED) : 0;
      if (due > 0 && only) ledger.notice(say('history.outsideGroups'));
      if (due === 0 || only) continue;
      ledger.count('message', due);
      ledger.history.plan('removed', due);
      this.work.add('messages');
      this.goals.calls.addHiding(due);
      yield this.goals.direct.add({ chat, due, pages: [0, 0], isOpen: false }, 0);
    }
  }

  async verify({ context, treatment }: RecordVerifier): Promise<void> {
    const run = this.runIn(context);
    const { checkpoint } = context;
    await forEach(checkpoint.messages.chats(), run.concurrency, async (known) => {
      const { group: key } = conversationOf(known.chat);
      const people = this.peopleOf(known.chat);
      const group = key === undefined ? undefined : checkpoint.profile(key);
      if (!this.isChosen(known.chat) || group?.leftSource || staysAbsent(group)) return;
      if (known.owesUntil && treatment.accepts && treatment.saves)
        checkpoint.messages.save(Object.assign(known, { owesUntil: undefined }));
      if (people) await verifyChat(run, treatment, known, directReader(run, people));
      else if (group?.id !== undefined) await verifyChat(run, treatment, known, groupReader(run, group.id));
    });
  }

  seal(): void {
    const { settings, target, estimate, ledger } = this.deps;
    const cost = this.goals.calls.addTo(estimate, rateOf(target.capabilities, settings));
    ledger.history.complete(cost);
    for (const [key, { due, isOpen }] of this.goals.groups) {
      const known = due > 0 || isOpen ? target.checkpoint.profile(key) : undefined;
      if (known?.id !== undefined)
        estimate.addHistoryPreRead(preReadQuery({ ...goalFor({ ...known, members: new Map() }), size: Infinity }, 0));
    }
  }

  saveRecords(): void {
    const { settings, target } = this.deps;
    const { checkpoint } = target;
    // This plan replaces what an earlier one left.
    for (const known of this.hides || this.planner ? checkpoint.messages.unfinishedGroups() : [])
      if (this.isChosen(known.chat) && !this.goals.groups.get(conversationOf(known.chat).group ?? '')?.due)
        checkpoint.messages.save({ ...known, owesUntil: undefined });
    if (!this.planner) return;
    const days = recordedDays(settings, checkpoint);
    checkpoint.saveSetting(HISTORY_DAYS, String(days));
    const owesUntil = nowSeconds() + days * SECONDS_PER_DAY;
    for (const { chat, due } of this.goals.groups.values())
      if (due > 0) checkpoint.messages.save({ ...checkpoint.messages.chat(chat), chat, owesUntil });
    for (const [chat, late, total] of this.goals.late) {
      const known: KnownChat = checkpoint.messages.chat(chat) ?? { chat };
      if (total > 0) checkpoint.outstanding.addNewFinding(historyClosed({ chat }, total));
      checkpoint.messages.save({ ...known, late: (known.late ?? 0) + late.length }, late);
    }
  }

  insideGroup(goal: Goal, writing: WriteContext): ((group: GroupState) => Promise<void>) | undefined {
    return this.goals.groups.size > 0 ? this.writerFor(writing).insideGroup(goal) : undefined;
  }

  async write(moment: WritePhase, writing: WriteContext): Promise<void> {
    if (this.work.size === 0 || moment !== (this.hides ? 'removals' : 'afterGroups')) return;
    if (this.hides) await this.hideAll(this.runIn(writing.context));
    else await this.writerFor(writing).writeRest();
    const { messages, outstanding } = writing.context.checkpoint;
    if (this.hides || messages.unfinishedGroups().length === 0) outstanding.finish(WORK_KEYS.messages);
  }

  private hideAll(run: HistoryRun): Promise<void> {
    const { checkpoint, tallies } = run;
    return forEach(this.goals.direct, run.concurrency * CHATS_PER_WORKER, async ({ chat, due }) => {
      const account = new ChatOutcomes(run, chat, due);
      const [known, people] = [checkpoint.messages.chat(chat) as KnownChat, this.peopleOf(chat) as [string, string]];
      try {
        const hidden = await hideMessages(run, known, people, MAY_BE_STORED, account);
        account.tally('written', hidden);
        tallies.removed.messages = (tallies.removed.messages ?? 0) + hidden;
        for (const page of checkpoint.messages.pages(chat, ['refused', 'blocked']))
          checkpoint.messages.save(known, [], page);
      } catch (error) {
        if (!isVendorError(error)) throw error;
        reportUnread(run, account, error.reason, 'write-failed');
      }
    });
  }

  private plannerFor(planning: Planning): HistoryPlanner | undefined {
    const { history } = planning.source;
    if (history) this.planner ??= new HistoryPlanner(this.deps, planning, history, this.rules, this.goals);
    return this.planner;
  }

  private writerFor({ context, accounts }: WriteContext): HistoryWriter {
    this.writer ??= new HistoryWriter(this.runIn(context), accounts, this.goals);
    return this.writer;
  }

  private runIn(context: RunContext): HistoryRun {
    const { settings, target } = this.deps;
    const retention = recordedDays(settings, context.checkpoint) * SECONDS_PER_DAY;
    const mayLackRecords = !!settings.adopt || target.backups?.restored === 'behind';
    const history = context.target.history as HistoryTarget;
    return { ...context, rules: this.rules, history, retention, mayLackRecords };
  }

  /** The two accounts of a one-to-one chat. Undefined for a group. */
  private peopleOf(chat: string): [string, string] | undefined {
    const accountOf = (key: string): string => personOf(this.deps.target.checkpoint, key).id;
    const { people } = conversationOf(chat);
    return people && [accountOf(people[0]), accountOf(people[1])];
  }

  /** Whether `--groups` includes a chat. It never includes a one-to-one chat. */
  private isChosen(chat: string): boolean {
    const { only } = this.deps.target;
    return !only || only.has(conversationOf(chat).group ?? '');
  }
}
