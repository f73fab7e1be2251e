import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { MICROS_PER_SECOND, namesOf, type SkipReason, secondOf, serialOf } from '../../model/history.js';
import type { KnownChat, KnownMessage } from '../../model/known.js';
import type { StagedMessage } from '../../model/staged.js';
import type { PlanContext } from '../goal.js';
import { asLate, comesBefore, type DueMessage, timeAfter } from './goal.js';

/** A `seq` below this comes from a message's id. One above it comes from the fraction of its second. */
const FIRST_SEQ_OF_FRACTIONS = 2_000_000_000;
/** The statuses of a message that is not on the target, or may not be. */
const DUE_AGAIN: ReadonlySet<KnownMessage['status']> = new Set(['sent', 'refused', 'blocked', 'hiding']);

export interface HistoryContext extends Pick<PlanContext, 'ledger' | 'noteOpen'> {
  /** The oldest time that the target keeps, in seconds. */
  oldest: number;
  /** Undefined for a user who has no account and gets none. */
  accountOf(userKey: string): string | undefined;
  /** Returns undefined for a skipped message, and counts it. */
  fit(message: StagedMessage, limit: number): Pick<DueMessage, 'body' | 'sentAt'> | undefined;
  /** Whether it has the same sender and content as a known message. */
  isAlike(message: StagedMessage, known: KnownMessage): boolean;
  onTooOld(time: number): void;
  /** Lists the media of a message that is already on the target, so that each report has the full list. */
  noteLinks(message: StagedMessage): void;
}

/** What applies to all messages of one conversation. */
export interface ChatConditions {
  known: KnownChat | undefined;
  /** Why its new messages are skipped, if they are. */
  skipReason: SkipReason | undefined;
  /** The longest body, in bytes. */
  limit: number;
  /** For a group: its creation time, as far as that is known. */
  createdAt?: number | undefined;
  /** For two people: whether the checkpoint has a block between them. */
  isBlocked?(): boolean;
}

/** Decides which messages of one conversation must be sent, one message at a time. */
export class ChatPlanner {
  due = 0;
  /** The time that the newest message has or gets on the target. */
  lastTime: number | undefined;
  hasLooseKeys = false;
  private lastSeq = 0;

  constructor(
    private readonly context: HistoryContext,
    private readonly conditions: ChatConditions,
  ) {
    this.lastTime = conditions.known?.last?.time;
  }

  /** Returns the message to send, or its record if it is too late. `sameId`: the checkpoint's messages with its id. */
  plan(message: StagedMessage, sameId: KnownMessage[] | undefined): DueMessage | KnownMessage | undefined {
    const { context, conditions } = this;
    const { ledger } = context;
    const time = secondOf(message.sentAt);
    const known = this.recordOf(message, sameId);
    if (message.withdrawn)
      return this.reportChanged(message, known, 'history.withdrawn') ?? this.skip(message.withdrawn);
    const seq = conditions.createdAt === undefined ? this.nextSeq(message, known) : undefined;
    if (known?.status === 'done' || known?.status === 'stored') {
      ledger.tally('message', 'already', 1);
      context.noteLinks(message);
      return undefined;
    }
    if (known?.status === 'blocked' && conditions.isBlocked?.()) return this.skip('failedEarlier');
    if (known && !DUE_AGAIN.has(known.status)) return this.skip(known.status === 'late' ? 'late' : 'failedEarlier');
    if (time < context.oldest) {
      context.onTooOld(time);
      return this.skip('tooOld');
    }
    if (conditions.skipReason) return this.skip(conditions.skipReason);
    const isLate =
      conditions.createdAt !== undefined &&
      (time <= conditions.createdAt || comesBefore(message, conditions.known?.last));
    if (isLate && known) return this.skip('failedEarlier');
    const from = context.accountOf(message.sender);
    if (from === undefined) return this.skip('noAccount');
    const fitted = context.fit(message, conditions.limit);
    if (!fitted) return undefined;
    // Checked last, or a message that is skipped for its own error would be reported twice.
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

  /** Skips a group's message if it was already imported as one of `direct`, the one-to-one messages. */
  skipIfPrivate(message: StagedMessage, direct: KnownMessage[] = []): boolean {
    const known = direct.find((one) => one.sentAt === message.sentAt && this.context.isAlike(message, one));
    if (!known || message.withdrawn) return false;
    this.reportChanged(message, known, 'history.wasPrivate');
    this.skip('wasPrivate');
    return true;
  }

  /** Finds a message's record. --timezone or an edit may change its time, and it is still the same message. */
  private recordOf(message: StagedMessage, sameId: KnownMessage[] = []): KnownMessage | undefined {
    const { context } = this;
    const known =
      sameId.find(({ sentAt }) => secondOf(sentAt) === secondOf(message.sentAt)) ??
      sameId.find((one) => context.isAlike(message, one));
    if (known || message.sharesId) return known;
    this.reportChanged(message, sameId[0], 'history.edited');
    return sameId[0];
  }

  /**
   * The `seq` that orders a one-to-one message within its second. It is part of the key, so it comes from the message
   * alone where possible, and never changes after the message is sent.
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

  /** History is append-only, so a change to an imported message is only reported. */
  private reportChanged(
    message: StagedMessage,
    known: KnownMessage | undefined,
    says: `history.${'withdrawn' | 'edited' | 'wasPrivate'}`,
  ): undefined {
    const { ledger, noteOpen, oldest } = this.context;
    if (known && (known.status === 'done' || known.status === 'stored') && known.time >= oldest) {
      const finding: Finding = {
        code: 'message-withdrawn',
        severity: 'warning',
        message: say(says, { id: message.id }),
        ...message.at,
        ...namesOf(message.chat, message),
      };
      ledger.finding(finding);
      noteOpen(finding);
    }
  }

  private skip(why: SkipReason): undefined {
    this.context.ledger.history.skip(why);
  }
}
