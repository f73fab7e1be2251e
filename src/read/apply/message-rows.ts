// Turns a row into a chat message, or into the people of a private conversation.

import { createHash } from 'node:crypto';
import { say } from '../../lang/say.js';
import type { ChatMessage } from '../../model/history.js';
import type { MessageNotes } from '../../model/source.js';
import type { Values } from '../../model/values.js';
import type { Mappable } from '../mappable-fields.js';
import { type CellKeys, cellOf, type FieldBinding } from '../mapping.js';
import type { Notes } from '../tally/tally.js';
import type { ValueCounter } from '../tally/value-counter.js';
import { type Cell, cellText, Flaw, Numeral, trimPadding } from '../values/cell.js';
import { joinTime } from '../values/dates.js';
import { isEmptyId, isRoute, isUniqueId, isWithdrawal, type Route } from '../values/message-states.js';
import { microsOf } from '../values/micros.js';
import { type TimeColumn, UNSETTLED } from '../values/times.js';
import type { MappedTable } from './column-usage.js';
import { ContentReader } from './message-content.js';
import { applyCode, type MessageDecision, MessageJudge } from './message-decision.js';
import { addProblem } from './record-sender.js';
import type { Records } from './records.js';
import type { StateColumn } from './state-columns.js';

const SYSTEM = /^(?:system|sys|系统|系统消息)$/i;
/** In a broken row any cell may hold message text, so only values that look like an id or a date are shown. */
const ID = /^(?=.*\d)[\w@#.-]{1,64}$/;
const DATE = /^\d{1,4}[-/.年]\d\d?[-/.月]\d{1,4}[\d\s:.+TZ日-]{0,24}$/;

export class MessageRows {
  private readonly at: Partial<Record<Mappable, FieldBinding>>;
  private readonly people: FieldBinding[];
  private readonly codes: readonly StateColumn[];
  private readonly both: ValueCounter | undefined;
  private readonly judge: MessageJudge;
  /** The second column, if the date and the time of day are in separate columns. */
  private readonly halfTime: FieldBinding | undefined;
  private readonly content: ContentReader;
  private readonly times: TimeColumn;
  /** One column holds both groups and people. */
  private readonly isShared: boolean;

  constructor(
    { mapping, profile }: MappedTable,
    columns: readonly StateColumn[],
    private readonly records: Records,
    keysIn: CellKeys | undefined,
  ) {
    this.at = Object.fromEntries(mapping.bindings.map((binding) => [binding.target, binding]));
    const { sent_at, group_id, recipient_id } = this.at;
    this.people = mapping.bindings.filter(({ target }) => target === 'participant_id');
    this.both = columns.find(({ counter }) => counter.watched.hint.message?.tells === 'both')?.counter;
    this.codes = columns.filter(({ counter }) => counter !== this.both);
    this.judge = new MessageJudge(mapping, this.codes, records, keysIn);
    this.halfTime = mapping.bindings.find((one) => one.target === 'sent_at' && one !== sent_at);
    this.content = new ContentReader(mapping, records);
    this.times = records.timeColumn('sent_at', sent_at?.column ?? '');
    for (const cell of profile?.columns[sent_at?.index ?? -1]?.cells ?? []) this.times.observe(cell);
    this.isShared = group_id !== undefined && group_id.index >= 0 && group_id.index === recipient_id?.index;
  }

  read(cells: readonly Cell[], line: number, notes: Notes): void {
    if (this.people.length > 0) {
      this.readPeople(cells, line);
      return;
    }
    const { at, records } = this;
    const message: ChatMessage = { id: '', sender: '', to: 'conversation', toId: '', sentAt: 0, content: {} };
    // The cells of such a row may have shifted.
    if (notes.problems) {
      const id = cellText(cellOf(at.message_id, cells));
      records.sender.message({ ...message, id: at.message_id?.index === 0 && ID.test(id) ? id : '' }, line, notes);
      return;
    }
    const stamp = cellOf(at.sent_at, cells);
    let time = trimPadding(stamp instanceof Numeral ? (stamp.exact ?? stamp.value) : cellText(stamp));
    if (this.halfTime) time = joinTime(time, trimPadding(cellText(cellOf(this.halfTime, cells))));
    const seconds = time === '' ? undefined : this.times.read(time);
    const isBroken = typeof seconds !== 'number' && seconds !== UNSETTLED;
    if (typeof seconds === 'number') message.sentAt = microsOf(time, seconds);
    else if (isBroken) addProblem(notes, 'sent_at', this.timeFlaw(seconds));
    const row = isBroken ? this.withoutText(cells) : cells;

    const decision = this.judge.judge(row, line);
    message.id = records.id(cellOf(at.message_id, row), 'message_id', line, notes);
    const sender = cellOf(at.sender_id, row);
    if (!this.isSystem(cellText(sender))) message.sender = records.person(sender, 'sender_id', line, notes);
    // A truncated row also lacks a sender, but it is not a notice.
    else if (!isBroken) decision.withdrawn ??= 'notice';
    // A copy that one side deleted also removes the other side's copy, so a withdrawn message needs its address too.
    this.address(message, row, decision, line, isBroken ? {} : notes);
    if (decision.limits && message.to === 'group' && !decision.withdrawn)
      for (const [counter, cell] of decision.limits) if (cell !== message.toId) applyCode(counter, '*', line, decision);
    // For an incoming group message, the row does not say who wrote it.
    if (decision.isIncoming && message.to !== 'recipient') message.sender = '';
    else if (decision.isIncoming) [message.sender, message.toId] = [message.toId, message.sender];
    if (decision.unclear) [message.to, message.toId] = ['conversation', ''];
    if (decision.withdrawn) {
      records.sender.message(message, line, { withdrawn: decision.withdrawn });
      return;
    }
    if (isBroken) {
      records.sender.message(message, line, notes);
      return;
    }
    if (decision.unclear) {
      const { column } = decision.unclear.watched;
      addProblem(notes, 'message_type', new Flaw('unreadable-value', '', say('messageTables.newCode', { column })));
    } else message.content = this.content.read(cells, decision.type, message.id, line, notes);
    if (!at.message_id) message.id = idOf(message, time);
    records.requireId(message.id, 'message_id', notes);
    records.requireId(message.sender, 'sender_id', notes);
    if (seconds === UNSETTLED) this.postpone(message, time, line, notes);
    else records.sender.message(message, line, notes);
  }

  private readPeople(cells: readonly Cell[], line: number): void {
    const { records } = this;
    const id = records.id(cellOf(this.at.conversation_id, cells), 'group_id', line, {});
    records.sender.count++;
    for (const binding of this.people) {
      const userId = records.person(cellOf(binding, cells), 'user_id', line, {});
      if (id !== '' && userId !== '') records.output.sink.participant?.(id, userId);
    }
  }

  /** Blanks every cell that may be message text, because the cells of a broken row in a file may have shifted. */
  private withoutText(cells: readonly Cell[]): readonly Cell[] {
    const { isDatabase, output } = this.records;
    const isKnown = (text: string, at: number): boolean =>
      this.codes.some(({ index }) => index === at)
        ? /^\d\d?$|^true$|^false$/i.test(text) || DATE.test(text) || isWithdrawal(text) || isRoute(text)
        : at === this.at.message_id?.index
          ? at === 0 && ID.test(text)
          : output.tally.isUser(text) === true || Boolean(output.ids.allGroups?.find(text, ''));
    return isDatabase ? cells : cells.map((cell, at) => (isKnown(cellText(cell), at) ? cell : ''));
  }

  private timeFlaw(flaw: Flaw | undefined): Flaw {
    if (flaw && DATE.test(flaw.value)) return flaw;
    return new Flaw(flaw?.code ?? 'unreadable-time', '', say(flaw ? 'messageTables.badTime' : 'messageTables.noTime'));
  }

  /** A later row may show whether the day or the month comes first. */
  private postpone(message: ChatMessage, text: string, line: number, notes: Notes): void {
    const values: Values = {};
    this.records.sender.holdFor({ column: this.times, text, field: 'sent_at', values, notes });
    this.records.sender.message(message, line, notes as MessageNotes, () => {
      if (typeof values.sent_at === 'number') message.sentAt = microsOf(text, values.sent_at);
    });
  }

  private isSystem(sender: string): boolean {
    const isReserved = isEmptyId(sender) || (sender.length <= 6 && SYSTEM.test(sender));
    // Some apps number their users from 0.
    return isReserved && !(sender === '0' && this.records.output.tally.isUser(sender));
  }

  private routeById(id: string): Route | undefined {
    const { ids, tally } = this.records.output;
    if (!ids.allGroups?.find(ids.group?.find(id) ?? id, '')) return 'private';
    return isUniqueId(id) && !tally.isUser(id) ? 'group' : undefined;
  }

  /** Sets the destination. A message goes to a group only if it has a group id and no column marks it private. */
  private address(
    message: ChatMessage,
    cells: readonly Cell[],
    decision: MessageDecision,
    line: number,
    notes: Notes,
  ): void {
    const { at, records } = this;
    const { ids, tally } = records.output;
    const [inGroup, toPerson] = [cellOf(at.group_id, cells), cellOf(at.recipient_id, cells)];
    if (this.isShared && !at.chat_type) decision.route ??= this.routeById(cellText(inGroup).trim());
    const isNone = (cell: Cell): boolean => isEmptyId(cellText(cell));
    const hasGroup = this.isShared ? decision.route === 'group' : !isNone(inGroup);
    const hasPerson = this.isShared
      ? decision.route === 'private'
      : !isNone(toPerson) || (toPerson === '0' && !hasGroup && tally.isUser('0') === true);
    const given = hasGroup ? records.id(inGroup, 'group_id', line, notes) : '';
    const aliased = ids.groupAlias?.find(given, '');
    const groupId = aliased ?? ids.group?.find(given) ?? given;
    // An alias that matches no group may belong to a private conversation.
    const isElsewhere = aliased === '';
    const mayBePrivate = hasGroup && (hasPerson || decision.route === 'private');
    const isChat = mayBePrivate && (isElsewhere || ids.chats?.find(groupId, '') === groupId);
    if (hasGroup && hasPerson && !isChat && decision.route !== 'private' && !decision.withdrawn && this.both)
      applyCode(this.both, '*', line, decision);

    if (hasPerson && (!hasGroup || isChat || decision.route === 'private')) {
      message.to = 'recipient';
      message.toId = records.person(toPerson, 'recipient_id', line, notes);
      if (decision.route === 'group' && !hasGroup) message.toId = '';
    } else if (isElsewhere && hasGroup) message.toId = given;
    else if (hasGroup && (decision.route !== 'private' || isChat)) [message.to, message.toId] = ['group', groupId];
    else if (!isNone(cellOf(at.conversation_id, cells)) && decision.route !== 'group')
      message.toId = records.id(cellOf(at.conversation_id, cells), 'group_id', line, notes);
    if (
      message.toId !== '' ||
      decision.unclear ||
      notes.problems?.some(({ field }) => /^(?:group|recipient)_id$/.test(field))
    )
      return;
    const field = decision.route === 'private' || (!decision.route && at.recipient_id) ? 'recipient_id' : 'group_id';
    records.requireId('', field, notes);
  }
}

/** An id for a message that has none in its table. It is the same on every run. */
function idOf({ sender, to, toId, content }: ChatMessage, time: string): string {
  return createHash('sha256')
    .update(JSON.stringify([sender, to, toId, time, content]))
    .digest('hex')
    .slice(0, 20);
}
