import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { MICROS_PER_SECOND, namesOf, type SkipReason, secondOf, serialOf } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { StagedMessage } from '../../model/staged.js';
import type { PlanContext } from '../goal.js';
import { asLate, comesBefore, type DueMessage, timeAfter } from './goal.js';

/** The numbers below this order the messages of a whole second by their ids, and those above it the fractions. */
const FIRST_SEQ_OF_FRACTIONS = 2_000_000_000;
/** The statuses of a message that is not on the target, or may not be. */
const DUE_AGAIN: ReadonlySet<KnownMessage['status']> = new Set(['sent', 'refused', 'blocked', 'hiding']);

export interface HistoryContext extends Pick<PlanContext, 'ledger' | 'noteStanding'> {
  /** The oldest time that the target keeps, in seconds. */
  oldest: number;
  /** Nothing for someone who has no account and gets none. */
  accountOf(userKey: string): string | undefined;
  /** Returns nothing for a message that stays out, which it accounts for. */
  fit(message: StagedMessage, limit: number): Pick<DueMessage, 'body' | 'sentAt'> | undefined;
  /** Whether it says what a known message said. */
  isAlike(message: StagedMessage, known: KnownMessage): boolean;
  onTooOld(time: number): void;
  /** For a message that is on the target already, so that each report has the whole list of media. */
  noteLinks(message: StagedMessage): void;
}

/** What holds for all the messages of one conversation. */
export interface ChatSetting {
  known: KnownChat | undefined;
  /** Why no new message goes into it, if none does. */
  barred: SkipReason | undefined;
  /** The longest body, in bytes. */
  limit: number;
  /** For a group: its creation time, as far as that is known. */
  createdAt?: number | undefined;
  /** For two people: whether the checkpoint has a block between them. */
  isBlocked?(): boolean;
}

/** Decides, for each message of one conversation in turn, whether it is due. */
export class ChatPlanner {
  due = 0;
  /** The time that the newest message has or gets on the target. */
  lastTime: number | undefined;
  hasLooseKeys = false;
  private lastSeq = 0;

  constructor(
    private readonly context: HistoryContext,
    private readonly setting: ChatSetting,
  ) {
    this.lastTime = setting.known?.last?.time;
  }

  /** `sameId` are the checkpoint's messages with its id. Returns it as due, or its record if it has come too late. */
  plan(message: StagedMessage, sameId: KnownMessage[] | undefined): DueMessage | KnownMessage | undefined {
    const { context, setting } = this;
    const { ledger } = context;
    const time = secondOf(message.sentAt);
    const known = this.recordOf(message, sameId);
    if (message.withdrawn) return this.tellChanged(message, known, 'history.withdrawn') ?? this.skip(message.withdrawn);
    const seq = setting.createdAt === undefined ? this.nextSeq(message, known) : undefined;
    if (known?.status === 'done' || known?.status === 'stored') {
      ledger.tally('message', 'already', 1);
      context.noteLinks(message);
      return undefined;
    }
    if (known?.status === 'blocked' && setting.isBlocked?.()) return this.skip('failedEarlier');
    if (known && !DUE_AGAIN.has(known.status)) return this.skip(known.status === 'late' ? 'late' : 'failedEarlier');
    if (time < context.oldest) {
      context.onTooOld(time);
      return this.skip('tooOld');
    }
    if (setting.barred) return this.skip(setting.barred);
    const isLate =
      setting.createdAt !== undefined && (time <= setting.createdAt || comesBefore(message, setting.known?.last));
    if (isLate && known) return this.skip('failedEarlier');
    const from = context.accountOf(message.sender);
    if (from === undefined) return this.skip('noAccount');
    const fitted = context.fit(message, setting.limit);
    if (!fitted) return undefined;
    // Only now, or a message that stays out for its own fault would be told of a second time.
    if (isLate) return this.skip('late') ?? asLate(message);
    const due = {
      id: message.id,
      from,
      sentAt: known?.sentAt ?? fitted.sentAt,
      body: fitted.body,
      isNumbered: message.isNumbered,
      seq,
      at: message.at,
      wasRefused: known?.status === 'refused' || undefined,
    };
    this.due++;
    if (seq === undefined) {
      this.lastTime = timeAfter(this.lastTime, due);
      if (this.lastTime > time) ledger.history.move(this.lastTime - time);
    }
    return due;
  }

  /** For a group's message: whether it is one of `direct`, which went in between two people. It then stays out. */
  skipIfPrivate(message: StagedMessage, direct: KnownMessage[] = []): boolean {
    const known = direct.find((one) => one.sentAt === message.sentAt && this.context.isAlike(message, one));
    if (!known || message.withdrawn) return false;
    this.tellChanged(message, known, 'history.wasPrivate');
    this.skip('wasPrivate');
    return true;
  }

  /** Its time changes with --timezone, or when it is edited. Neither makes it a new message. */
  private recordOf(message: StagedMessage, sameId: KnownMessage[] = []): KnownMessage | undefined {
    const { context } = this;
    const known =
      sameId.find(({ sentAt }) => secondOf(sentAt) === secondOf(message.sentAt)) ??
      sameId.find((one) => context.isAlike(message, one));
    if (known || message.sharesId) return known;
    this.tellChanged(message, sameId[0], 'history.edited');
    return sameId[0];
  }

  /**
   * What orders a one-to-one message within its second. It is part of the key, so wherever it can it follows from the
   * message alone, and once it has been sent it stays.
   */
  private nextSeq({ id, sentAt }: StagedMessage, known: KnownMessage | undefined): number {
    const time = secondOf(sentAt);
    const fraction = sentAt % MICROS_PER_SECOND;
    const serial = Number(serialOf(id));
    const byId = serial < FIRST_SEQ_OF_FRACTIONS ? serial : 0;
    const own = fraction > 0 ? FIRST_SEQ_OF_FRACTIONS + fraction : byId;
    const least = time === this.lastTime ? this.lastSeq + 1 : 0;
    this.lastTime = time;
    this.hasLooseKeys ||= !known && (own === 0 || least > own);
    this.lastSeq = known?.seq ?? Math.max(own, least);
    return this.lastSeq;
  }

  /** History is only appended to, so a change to a message that was imported is only told. */
  private tellChanged(
    message: StagedMessage,
    known: KnownMessage | undefined,
    says: `history.${'withdrawn' | 'edited' | 'wasPrivate'}`,
  ): undefined {
    const { ledger, noteStanding, oldest } = this.context;
    if (known && (known.status === 'done' || known.status === 'stored') && known.time >= oldest) {
      const finding: Finding = {
        code: 'message-withdrawn',
        severity: 'warning',
        message: say(says, { id: message.id }),
        ...message.at,
        ...namesOf(message.chat, message),
      };
      ledger.finding(finding);
      noteStanding(finding);
    }
  }

  private skip(why: SkipReason): undefined {
    this.context.ledger.history.skip(why);
  }
}
