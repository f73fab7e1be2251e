import { MessageFitter, rejectUnread } from '../../check/history/fit-message.js';
import { say } from '../../lang/say.js';
import { type HistoryRules, kindOf } from '../../model/capabilities.js';
import { conversationOf, SECONDS_PER_DAY, type SkipReason, secondOf } from '../../model/history.js';
import { type KnownChat, type KnownGroupWithMembers, type KnownMessage, staysAbsent } from '../../model/known.js';
import { SILENT_LEDGER } from '../../model/ledger.js';
import type { StagedMessage } from '../../model/staged.js';
import { detached } from '../../model/values.js';
import type { WantedGroup } from '../../model/wanted.js';
import { type ChatConditions, ChatPlanner, type HistoryContext } from '../../plan/history/chat.js';
import { historyClosed } from '../../plan/history/goal.js';
import { digestOf } from '../../run/history/identity.js';
import type { SourceHistory } from '../load-history.js';
import type { HistoryPlan } from './history-plan.js';
import type { KindDeps, Planning } from './kind.js';

const MESSAGES_PER_PAGE = 1000;

/** Some messages of one conversation, in order, and whether they are its last. */
export type MessagePage = [messages: StagedMessage[], isLast: boolean];

/** What is known of a group that the checks have passed. */
interface CheckedGroup {
  createdAt: number;
  /** The members who will not see all of its history: those with no join time, and those who joined later. */
  hiddenFrom?: { undated: number; later: number } | undefined;
}

/** The conversation that is being planned. */
interface OpenChat {
  planner: ChatPlanner;
  known: KnownChat | undefined;
  people?: [string, string];
  /** Its group was dissolved on the target, which deleted the imported messages. */
  isGone?: boolean;
  late: number;
}

/** Plans the source's messages against the checkpoint's, one conversation after another. */
export class HistoryPlanner {
  private readonly context: HistoryContext;
  private readonly groups = new Map<string, CheckedGroup>();
  private readonly hasKnown: boolean;
  private readonly tooOld = { messages: 0, oldest: Infinity };
  private current?: OpenChat;

  constructor(
    private readonly deps: KindDeps,
    private readonly planning: Planning,
    private readonly source: SourceHistory,
    private readonly rules: HistoryRules,
    private readonly sink: HistoryPlan,
  ) {
    const { context, accounts } = planning;
    const { checkpoint } = deps.target;
    const deleted = new Set([...checkpoint.outstanding.notedUsers()].filter(staysAbsent).map(({ id }) => id));
    const accountOf = (key: string): string | undefined => {
      const id = accounts.idOf(accounts.keyOf(key));
      return typeof id === 'string' && !deleted.has(id) ? id : undefined;
    };
    const fitter = new MessageFitter(context, rules);
    const quiet = new MessageFitter({ ...context, ledger: SILENT_LEDGER, holds: undefined }, rules);
    this.hasKnown = checkpoint.messages.hasAny();
    this.context = {
      ...context,
      oldest: source.oldest,
      accountOf,
      fit: (message, limit) => fitter.fit(message, limit),
      isAlike(message, { digest }) {
        const [from = '', fitted] = [accountOf(message.sender), quiet.fit(message, Infinity)];
        return !fitted || digestOf(rules, { from, body: fitted.body }) === digest;
      },
      noteLinks: (message) => fitter.noteLinks(message),
      onTooOld: (time) => this.noteTooOld(time),
    };
  }

  noteGroup({ key, kind, values, members }: WantedGroup, known: KnownGroupWithMembers | undefined): void {
    const first = this.source.firstTimes.get(key);
    if (first === undefined) return;
    const present = members.filter((member) => !staysAbsent(known?.members.get(member.key)));
    this.sink.noteUnread(key, present);
    const others = kindOf(this.deps.target.capabilities, kind).showsEarlierHistory
      ? []
      : members.filter(({ id }) => id !== values.owner);
    const undated = others.filter(({ values }) => !values.join_time).length;
    const later = others.filter(({ values }) => (values.join_time ?? 0) > first).length;
    this.groups.set(detached(key), {
      createdAt: known ? 0 : (values.created_at ?? 0),
      hiddenFrom: undated + later > 0 ? { undated, later } : undefined,
    });
  }

  *pages(): Generator<MessagePage> {
    const { context } = this.planning;
    for (const message of this.source.rows.unread) {
      const time = secondOf(message.sentAt);
      if (time === 0 || time >= this.source.oldest) rejectUnread(context, message);
      else {
        this.noteTooOld(time);
        context.ledger.history.skip('tooOld');
      }
    }
    let page: StagedMessage[] = [];
    for (const message of this.source.rows.inOrder()) {
      const isLast = page[0]?.chat !== message.chat;
      if (page.length > 0 && (isLast || page.length >= MESSAGES_PER_PAGE)) {
        yield [page, isLast];
        page = [];
      }
      page.push(message);
    }
    if (page.length > 0) yield [page, true];
  }

  plan([messages, isLast]: MessagePage): void {
    const { sink } = this;
    const chat = messages[0]?.chat ?? '';
    this.current ??= this.open(chat);
    const { planner, known } = this.current;
    const records = this.deps.target.checkpoint.messages;
    const ids = messages.map(({ id }) => id);
    const byId = known && !this.current.isGone ? records.withIds(chat, ids) : undefined;
    // A chat of two may have become a group since its messages were imported.
    const isGroup = conversationOf(chat).group !== undefined;
    const direct =
      this.hasKnown && isGroup ? records.directLike(messages.filter(({ id }) => !byId?.has(id))) : undefined;
    const late: KnownMessage[] = [];
    for (const message of messages) {
      if (planner.skipIfPrivate(message, direct?.get(message.id))) continue;
      const outcome = planner.plan(message, byId?.get(message.id));
      if (outcome && 'body' in outcome) sink.addMessage(outcome);
      else if (outcome) late.push(outcome);
    }
    this.current.late += late.length;
    sink.addLate(chat, late, isLast ? this.current.late : 0);
    if (isLast) this.close(chat, this.current);
  }

  /** Reports what is too old, once all has been planned. */
  finish(): void {
    const { ledger, now } = this.planning.context;
    const { messages, oldest } = this.tooOld;
    if (messages === 0) return;
    const daysNeeded = Math.floor((now - oldest) / SECONDS_PER_DAY) + 1;
    const days = Math.round((now - this.source.oldest) / SECONDS_PER_DAY);
    ledger.history.complete({ daysNeeded });
    const [message, remedy] = [say('history.tooOld', { messages, days }), say('history.extend', { days: daysNeeded })];
    ledger.finding({ code: 'history-too-old', severity: 'warning', message, remedy });
  }

  private noteTooOld(time: number): void {
    this.tooOld.messages++;
    this.tooOld.oldest = Math.min(this.tooOld.oldest, time);
  }

  private open(chat: string): OpenChat {
    const { checkpoint, capabilities } = this.deps.target;
    const known = this.hasKnown ? checkpoint.messages.chat(chat) : undefined;
    const limit = capabilities.limits.text.body ?? Infinity;
    const { group, people: keys } = conversationOf(chat);
    if (!keys) {
      const conditions = { known, limit, ...this.conditionsOf(group, known) };
      const isGone = conditions.skipReason === 'dissolvedGroup';
      return { planner: new ChatPlanner(this.context, conditions), known, isGone, late: 0 };
    }
    const [one, other] = keys.map(this.context.accountOf);
    const people: [string, string] | undefined = one && other ? [one, other] : undefined;
    const isChosen = keys.every((key) => this.planning.source.stage.isChosen(key));
    const skipReason = !isChosen ? 'notChosen' : people ? undefined : 'noAccount';
    const isBlocked = (): boolean => checkpoint.contacts.hasBlockBetween(...keys);
    const room = limit - this.rules.directOverheadBytes - JSON.stringify(people ?? []).length;
    const planner = new ChatPlanner(this.context, { known, skipReason, limit: room, isBlocked });
    return { planner, known, people, late: 0 };
  }

  private conditionsOf(key: string, chat: KnownChat | undefined): Pick<ChatConditions, 'skipReason' | 'createdAt'> {
    const checked = this.groups.get(key);
    const { checkpoint } = this.deps.target;
    const group = checkpoint.profile(key);
    const known = group?.id === undefined ? undefined : group;
    // An import may get only the messages, and it still resets the unread counts.
    if (!checked && known) {
      const members = [...(checkpoint.group(key)?.members.values() ?? [])];
      const present = members.filter((member) => !member.leftSource && !staysAbsent(member));
      this.sink.noteUnread(key, present);
    }
    let skipReason: SkipReason | undefined;
    if (staysAbsent(known) || chat?.closed === 'dissolved') skipReason = 'dissolvedGroup';
    else if (chat?.closed) skipReason = 'closed';
    else if (!checked && this.planning.source.stage.hasGroup(key)) skipReason = 'groupLeftOut';
    return { skipReason, createdAt: known?.seen?.createdAt ?? known?.values.created_at ?? checked?.createdAt ?? 0 };
  }

  private close(chat: string, { planner, known, people, late }: OpenChat): void {
    const { ledger, now, dryRun } = this.planning.context;
    const { group: group_id } = conversationOf(chat);
    this.current = undefined;
    const { due, hasLooseKeys, lastTime = 0 } = planner;
    this.sink.addGoal({ chat, due, people, hasLooseKeys }, known, lastTime - now);
    // A real run reports it once, among the new findings.
    if (late > 0 && dryRun) ledger.finding({ ...historyClosed({ chat }, late), severity: 'warning' });
    const hiddenFrom = group_id === undefined ? undefined : this.groups.get(group_id)?.hiddenFrom;
    if (!hiddenFrom || due === 0 || known?.last) return;
    const message = say('history.hidden', { group: group_id ?? '', ...hiddenFrom });
    const remedy = this.rules.earlierHistorySwitch;
    ledger.finding({ code: 'history-hidden', severity: 'warning', message, remedy, group_id });
  }
}
