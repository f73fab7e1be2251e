// Fits one message to the target. No finding here contains its text.

import { say } from '../../lang/say.js';
import type { HistoryRules } from '../../model/capabilities.js';
import type { Finding } from '../../model/findings.js';
import { type MessageContent, MICROS_PER_SECOND, namesOf, secondOf } from '../../model/history.js';
import type { Message } from '../../model/message.js';
import type { StagedMessage, UnreadMessage } from '../../model/staged.js';
import { WEB_ADDRESS, withBaseUrl } from '../avatars.js';
import type { CheckContext, Fix, MergeContext } from '../context.js';
import { cutTo } from '../text.js';
import { CLOCK_MARGIN } from '../times.js';

/** The source's clock may be this far ahead of ours, in seconds. The run then waits for the time to pass. */
const MOST_CLOCK_LEAD = 60;
const MEDIA_TYPES: ReadonlySet<string | undefined> = new Set(['image', 'audio', 'video', 'file']);
/** A path or an address, and not a caption. */
const LIKE_LINK = /^(?:https?:\/\/\S+|[^\s[\]{}]*[/.][^\s[\]{}]*\w)$/i;

export interface Fitted {
  body: string;
  sentAt: number;
}

type Fault = Pick<Finding, 'code' | 'message' | 'remedy' | 'field'>;

function reject({ ledger, holds }: MergeContext, errors: Finding[]): void {
  for (const error of errors) ledger.finding(error);
  ledger.history.skip('invalid');
  holds?.add(
    errors.map((error) => [error, undefined]),
    'message',
  );
}

export function rejectUnread(context: MergeContext, { id, at, problems }: UnreadMessage): void {
  const errors = problems.map((one): Finding => ({ ...one, ...at, severity: 'error', message_id: id || undefined }));
  reject(context, errors);
}

function linksOf(lines: string): string[] {
  return lines.match(/[^\r\n]+/g) ?? [];
}

/** Splits a message into its text and its media addresses, one per line. Many systems store the address as the text. */
export function partsOf(content: MessageContent, baseUrl: string | undefined): { text: string; link: string } {
  const { text = '', media_url, message_type } = content;
  const given = media_url?.trim() || (MEDIA_TYPES.has(message_type) && LIKE_LINK.test(text.trim()) ? text.trim() : '');
  const links = baseUrl ? linksOf(given).map((link) => withBaseUrl(link, baseUrl)) : undefined;
  return { text: given && text.trim() === given ? '' : text, link: links?.join('\n') ?? given };
}

export class MessageFitter {
  private readonly emptyBytes: number;

  constructor(
    private readonly context: CheckContext,
    private readonly rules: HistoryRules,
  ) {
    this.emptyBytes = Buffer.byteLength(rules.bodyOf(''));
  }

  /** Returns undefined for a skipped message, and counts it. `limit` is the longest body in bytes. */
  fit(message: StagedMessage, limit: number): Fitted | undefined {
    const { now } = this.context;
    let { sentAt } = message;
    if (secondOf(sentAt) > now + MOST_CLOCK_LEAD) {
      const fault = say('history.inFuture', { id: message.id, time: secondOf(sentAt) });
      const repair = say('checks.times.moved', { to: now - CLOCK_MARGIN });
      if (!this.flagRepairable(message, 'times', { code: 'time-in-future', message: fault, field: 'sent_at' }, repair))
        return undefined;
      sentAt = (now - CLOCK_MARGIN) * MICROS_PER_SECOND;
    }
    const body = message.content.body?.trim() ? this.fitBody(message, limit) : this.fitText(message, limit);
    if (body === undefined) return undefined;
    this.noteLinks(message);
    return { body, sentAt };
  }

  noteLinks({ id, content }: StagedMessage): void {
    const { ledger, baseUrl } = this.context;
    const ready = content.body?.trim() ? this.rules.checkBody(content.body) : undefined;
    const links = ready && 'links' in ready && ready.body ? ready.links : linksOf(partsOf(content, baseUrl).link);
    for (const link of links) if (link) ledger.history.link(id, link);
  }

  private fitBody(message: StagedMessage, limit: number): string | undefined {
    const { id, content } = message;
    const ready = this.rules.checkBody(content.body ?? '');
    if ('says' in ready) {
      const [fault, remedy] = [say('history.badBody', { id, cause: ready }), say('history.mendBody')];
      return this.refuse(message, { code: 'unreadable-value', message: fault, remedy, field: 'body' });
    }
    if (!ready.body) return this.fitText(message, limit);
    const bytes = Buffer.byteLength(ready.body);
    if (bytes <= limit) return ready.body;
    const [fault, remedy] = [say('history.tooLong', { id, bytes, limit }), say('history.shortenBody')];
    return this.refuse(message, { code: 'text-too-long', message: fault, remedy, field: 'body' });
  }

  private fitText(message: StagedMessage, limit: number): string | undefined {
    const { ledger, baseUrl } = this.context;
    const { id, content } = message;
    const { text, link } = partsOf(content, baseUrl);
    if (!text.trim() && !link) {
      ledger.history.skip('empty');
      return undefined;
    }
    const bodyWith = (words: string): string =>
      this.rules.bodyOf((words.trim() && link ? `${words}\n${link}` : link || words).toWellFormed());
    let body = bodyWith(text);
    const bytes = Buffer.byteLength(body);
    if (bytes > limit) {
      const tooLong = say('history.tooLong', { id, bytes, limit });
      const fault: Fault = { code: 'text-too-long', message: tooLong, field: 'text' };
      // A link is never cut, so one that is too long by itself cannot be fixed.
      const room = limit - Buffer.byteLength(bodyWith('.')) + 1;
      if (room < 0) return this.refuse(message, { ...fault, remedy: say('history.shortenLink'), field: 'media_url' });
      if (!this.flagRepairable(message, 'text', fault, say('history.cut'))) return undefined;
      body = bodyWith(
        cutTo(room, text.toWellFormed(), (part) => Buffer.byteLength(this.rules.bodyOf(part)) - this.emptyBytes),
      );
    }
    if (linksOf(link).some((one) => !WEB_ADDRESS.test(one))) ledger.lose('media_url', say('history.lost.noAddress'));
    if ((content.message_type ?? 'text') !== 'text' || link) ledger.lose('message_type', say('history.lost.asText'));
    return body;
  }

  /** Reports a fault that `fix` can repair, and returns whether to repair it. */
  private flagRepairable(message: StagedMessage, fix: Fix, fault: Fault, repair: Message): boolean {
    const { fixes, ledger } = this.context;
    if (!fixes.has(fix)) return this.refuse(message, fault) ?? false;
    const names = namesOf(message.chat, message);
    const repaired = say('checks.repaired', { fault: fault.message, repair });
    ledger.finding({ ...fault, ...message.at, ...names, severity: 'fixed', message: repaired });
    return true;
  }

  private refuse(message: StagedMessage, fault: Fault): undefined {
    reject(this.context, [{ ...fault, ...message.at, ...namesOf(message.chat, message), severity: 'error' }]);
  }
}
