// The first pass over the messages. It needs no target: it finds each one's conversation, or skips the message.

import { say } from '../../lang/say.js';
import { directChat, groupChat, type SkipReason, secondOf } from '../../model/history.js';
import type { Ledger } from '../../model/ledger.js';
import type { Origin } from '../../model/source.js';
import type { MessageRow, PeopleOf, StagedMessageRows } from '../../model/staged.js';

/** The most conversations that get a warning each. The rest are only counted. */
const MOST_WARNED = 1000;

export interface MessageFilterOptions {
  ledger: Ledger;
  /** The oldest time that the target keeps, in seconds. */
  oldest: number;
  /** No earlier run has shown that the messages are mapped correctly, and this run may be refused. */
  isUnproven: boolean;
  /** Why a group's messages are skipped, if they are. */
  faultOf(groupKey: string): SkipReason | undefined;
  isDeleted(userKey: string): boolean;
  /** Called for each user of a message that is kept, or that is skipped only because it is too old. */
  onPerson(key: string, at: Origin, where: 'group' | 'direct', isTooOld: boolean): void;
}

export interface FilteredMessages {
  /** By group, the time of its first message that the target would keep, in seconds. */
  firstTimes: ReadonlyMap<string, number>;
  hasDirect: boolean;
}

/** Where a message goes: into a group, or to one person. */
type ResolvedChat = { chat: string; recipient?: string };

function isEmpty({ content: { text, media_url, body } }: MessageRow): boolean {
  return !(text?.trim() || media_url?.trim() || body?.trim());
}

/** Whether two rows with one id are the same message. Two tables may use one id for different messages. */
function isSameMessage(one: MessageRow, other: MessageRow): boolean {
  return (
    one.at.file === other.at.file || (one.sender === other.sender && secondOf(one.sentAt) === secondOf(other.sentAt))
  );
}

function byTime(one: MessageRow, other: MessageRow): number {
  return one.sentAt - other.sentAt || one.at.line - other.at.line;
}

export class MessageFilter implements FilteredMessages {
  readonly firstTimes = new Map<string, number>();
  hasDirect = false;
  /** Whether any message names a group of the source, and the first that names another. */
  private hasKnownGroup = false;
  private firstOfUnknownGroup?: MessageRow;
  private readonly warned = new Set<string>();

  constructor(
    private readonly options: MessageFilterOptions,
    private readonly rows: StagedMessageRows,
  ) {}

  /** Yields after each page. */
  *run(): Generator<void> {
    for (const [lists, peopleOf] of this.rows.pagesById()) {
      for (const list of lists) this.filterCopies(list, peopleOf);
      yield;
    }
    const unknown = this.firstOfUnknownGroup;
    // The column more likely holds another kind of id than groups that are all gone.
    if (unknown && !this.hasKnownGroup && this.options.isUnproven)
      this.options.ledger.finding({
        code: 'message-unplaced',
        severity: 'error',
        message: say('history.noGroupMatches', { example: unknown.toId }),
        remedy: say('history.checkGroupColumn'),
        field: 'group_id',
        ...unknown.at,
      });
  }

  private filterCopies(list: MessageRow[], peopleOf: PeopleOf): void {
    const { history } = this.options.ledger;
    const messages: [MessageRow, ResolvedChat][] = [];
    // The earliest copy counts, whatever the order of the rows.
    for (const row of list.length > 1 ? list.sort(byTime) : list) {
      const resolved = this.resolveChat(row, peopleOf);
      if (typeof resolved === 'string') {
        history.skip(row.withdrawn ?? resolved);
        if (!row.withdrawn) this.noteUnplaced(row, resolved);
        continue;
      }
      const [first] =
        messages.find(([one, { chat }]) => chat === resolved.chat && one.id === row.id && isSameMessage(one, row)) ??
        [];
      if (first) this.dropRepeat(first, row);
      else messages.push([row, resolved]);
    }
    for (const [row, resolved] of messages) {
      const hasSameId = ([other, { chat }]: [MessageRow, ResolvedChat]): boolean =>
        other !== row && chat === resolved.chat;
      this.admit(row, resolved, messages.some(hasSameId));
    }
  }

  private resolveChat({ to, toId, sender }: MessageRow, peopleOf: PeopleOf): ResolvedChat | SkipReason {
    const people = to === 'recipient' ? [sender, toId] : peopleOf(to, toId);
    if (!people && to === 'group') {
      const fault = this.options.faultOf(toId);
      this.hasKnownGroup ||= fault !== 'unknownGroup';
      return fault ?? { chat: groupChat(toId) };
    }
    if (people?.length !== 2 || !people.includes(sender)) return 'unknownRecipient';
    const recipient = people.find((person) => person !== sender);
    return recipient === undefined ? 'toSelf' : { chat: directChat(sender, recipient), recipient };
  }

  /** Drops a repeated row. If each user has a copy, one recalled or deleted copy withdraws the message. */
  private dropRepeat(first: MessageRow, row: MessageRow): void {
    const { ledger } = this.options;
    ledger.history.skip('repeat');
    first.withdrawn ??= row.withdrawn;
    if (first.withdrawn || (first.sender === row.sender && first.content.text === row.content.text)) return;
    const message = say('history.repeatDiffers', { id: row.id, line: first.at.line });
    const remedy = say('history.mapUniqueId');
    ledger.finding({ code: 'conflicting-rows', severity: 'warning', message, remedy, message_id: row.id, ...row.at });
  }

  private admit(row: MessageRow, { chat, recipient }: ResolvedChat, sharesId: boolean): void {
    const { ledger, isDeleted, onPerson, oldest } = this.options;
    const { sender, sentAt, toId, at, withdrawn } = row;
    const lacksPerson = isDeleted(sender) || (recipient !== undefined && isDeleted(recipient));
    const fault = withdrawn ? undefined : lacksPerson ? 'deletedUser' : isEmpty(row) && 'empty';
    if (fault) ledger.history.skip(fault);
    else this.rows.keep(row, chat, sharesId);
    if (fault || withdrawn) return;
    const time = secondOf(sentAt);
    onPerson(sender, at, recipient === undefined ? 'group' : 'direct', time < oldest);
    if (recipient !== undefined) {
      this.hasDirect = true;
      onPerson(recipient, at, 'direct', time < oldest);
    } else if (time >= oldest && time < (this.firstTimes.get(toId) ?? Infinity)) this.firstTimes.set(toId, time);
  }

  private noteUnplaced(row: MessageRow, why: SkipReason): void {
    if (why !== 'unknownGroup' && why !== 'unknownRecipient') return;
    const { id, toId, at } = row;
    if (why === 'unknownGroup') this.firstOfUnknownGroup ??= row;
    if (this.warned.size >= MOST_WARNED || this.warned.has(why + toId)) return;
    this.warned.add(why + toId);
    const message = say(`history.${why}`, { id, chat: toId });
    this.options.ledger.finding({ code: 'message-unplaced', severity: 'warning', message, message_id: id, ...at });
  }
}
