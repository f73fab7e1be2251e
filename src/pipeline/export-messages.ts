import type { MergeContext } from '../check/context.js';
import { partsOf, rejectUnread } from '../check/history/fit-message.js';
import type { ExportedMessage } from '../export/message-values.js';
import { say } from '../lang/say.js';
import { type Conversation, conversationOf, type SkipReason } from '../model/history.js';
import type { StagedMessage } from '../model/staged.js';
import type { GroupExport } from './export-groups.js';
import type { SourceHistory } from './load-history.js';

type Judged = [message: StagedMessage, conversation: Conversation, skipped: SkipReason | undefined];

/** Exports the messages. They are already sorted on disk, so they are not copied but read twice: to count and write. */
export class MessageExport {
  private readonly tables = new Set<string>();
  /** Some conversation has messages from more than one table. */
  private spansTables = false;

  constructor(
    private readonly history: SourceHistory,
    private readonly groups: GroupExport,
  ) {}

  get hasAny(): boolean {
    return this.tables.size > 0;
  }

  /** Counts the skipped messages. Yields after each message. */
  *check(context: MergeContext): Generator<void> {
    const { ledger } = context;
    if (!this.history.isStated) {
      const message = say('history.unreadAs.noneInSource');
      ledger.finding({ code: 'history-unread', severity: 'warning', message, field: 'messages' });
    }
    for (const message of this.history.rows.unread) yield rejectUnread(context, message);
    let last: StagedMessage | undefined;
    for (const [message, , skipped] of this.judged()) {
      if (skipped) ledger.history.skip(skipped);
      else {
        this.tables.add(message.at.file);
        this.spansTables ||= last?.chat === message.chat && last.at.file !== message.at.file;
        last = message;
      }
      yield;
    }
  }

  /** The messages that passed `check`, by conversation and time. */
  *messages(baseUrl: string | undefined): Generator<ExportedMessage> {
    // Sorted by name, as the name orders messages that have the same time.
    const parts = new Map(this.spansTables ? [...this.tables].sort().map((file, index) => [file, index + 1]) : []);
    for (const [{ id, sender, sentAt, content, at }, { group, people }, skipped] of this.judged()) {
      if (skipped) continue;
      const { text, link } = partsOf(content, baseUrl);
      yield {
        id,
        sender,
        to: people ? 'recipient' : 'group',
        toId: people ? people[people[0] === sender ? 1 : 0] : group,
        sentAt,
        content: { ...content, text, media_url: link },
        part: parts.get(at.file),
      };
    }
  }

  private *judged(): Generator<Judged> {
    let current: [chat: string, Conversation] | undefined;
    for (const message of this.history.rows.inOrder()) {
      if (current?.[0] !== message.chat) current = [message.chat, conversationOf(message.chat)];
      yield [message, current[1], message.withdrawn ?? this.groups.whyLeftOut(current[1], message.sender)];
    }
  }
}
