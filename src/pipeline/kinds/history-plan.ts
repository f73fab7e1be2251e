import type { HistoryRules } from '../../model/capabilities.js';
import { conversationOf, groupChat } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { Membership } from '../../model/target.js';
import { HistoryCalls } from '../../plan/history/calls.js';
import type { ChatGoal, DueMessage, UnreadCount } from '../../plan/history/goal.js';
import { type PageRange, PageStore } from '../../state/scratch/page-store.js';
import { Spool } from '../../state/scratch/scratch.js';
import type { KindDeps } from './kind.js';

/** Hundreds of conversations each hold a page while they are written. */
const PAGE_BYTES = 24 << 10;
const BYTES_PER_MESSAGE = 100;

/** The goals for history. Their messages go to temporary disk, but only if the plan will be carried out. */
export class HistoryPlan {
  readonly calls: HistoryCalls;
  due = 0;
  hasWork = false;
  /** By the group's key. */
  readonly groups = new Map<string, ChatGoal>();
  /** Sorted by the time of their last message, so that the most recent conversations end up on top of users' lists. */
  readonly direct: Spool<ChatGoal>;
  /** The records of late messages. A conversation's last page has how many there are in all. */
  readonly late: Spool<[chat: string, KnownMessage[], total: number]>;
  readonly messages: PageStore<DueMessage>;
  /** The conversations in which an earlier run left work, and that have no goal yet. */
  readonly open: Set<string>;
  private readonly unread: PageStore<UnreadCount>;
  private readonly unreadPages = new Map<string, { pages: PageRange; counts: number }>();
  private page: DueMessage[] = [];
  private pageBytes = 0;
  private firstPage = 0;

  constructor(
    private readonly deps: KindDeps,
    rules: HistoryRules,
  ) {
    const { scratch, target } = deps;
    this.calls = new HistoryCalls(target.capabilities, rules);
    this.direct = new Spool(scratch, 'direct_goals');
    this.late = new Spool(scratch, 'late_messages');
    this.messages = new PageStore(scratch, 'due_messages');
    this.unread = new PageStore(scratch, 'unread_counts');
    this.open = target.checkpoint.messages.openChats();
  }

  noteUnread(groupKey: string, members: Membership[]): void {
    const counts = members.flatMap(({ id, values }): UnreadCount[] => (values.unread ? [[id, values.unread]] : []));
    if (counts.length === 0) return;
    const first = this.unread.end;
    if (this.deps.isKept) this.unread.add(counts);
    this.unreadPages.set(groupChat(groupKey), { pages: [first, this.unread.end], counts: counts.length });
  }

  unreadCounts(chat: string): Iterable<UnreadCount> {
    return this.unread.items(this.unreadPages.get(chat)?.pages ?? [0, 0]);
  }

  addMessage(message: DueMessage): void {
    if (!this.deps.isKept) return;
    this.page.push(message);
    this.pageBytes += BYTES_PER_MESSAGE + message.body.length;
    if (this.pageBytes >= PAGE_BYTES) this.savePage();
  }

  addLate(chat: string, messages: KnownMessage[], total: number): void {
    if (this.deps.isKept && messages.length + total > 0) this.late.add([chat, messages, total], 0);
  }

  /** Makes a goal of the messages added since the last goal. `secondsAhead`: how far the last one is in the future. */
  addGoal(
    given: Pick<ChatGoal, 'chat' | 'due' | 'people' | 'hasLooseKeys'>,
    known: KnownChat | undefined,
    secondsAhead = 0,
  ): void {
    const { chat, due, people } = given;
    const { group } = conversationOf(chat);
    const { estimate, isKept, target } = this.deps;
    this.savePage();
    const pages: PageRange = [this.firstPage, this.messages.end];
    this.firstPage = this.messages.end;
    if (group === undefined && !people) return;
    const goal: ChatGoal = { ...given, pages, isOpen: this.open.delete(chat) };
    const unreadCounts = due > 0 || known?.owesUnread ? (this.unreadPages.get(chat)?.counts ?? 0) : 0;
    if (due + unreadCounts === 0 && !goal.isOpen) return;
    this.due += due;
    this.hasWork = true;
    if (group !== undefined) {
      this.groups.set(group, goal);
      this.calls.addGroup(goal, unreadCounts, due > 0 ? secondsAhead : 0);
      return;
    }
    const isNew = target.checkpoint.isEmpty() || people?.some((id) => estimate.newAccounts.has(id));
    this.calls.addDirect(goal, (!known || !!goal.hasLooseKeys) && !isNew);
    if (isKept) this.direct.add(goal, secondsAhead);
  }

  private savePage(): void {
    if (this.page.length > 0) this.messages.add(this.page);
    this.page = [];
    this.pageBytes = 0;
  }
}
