// Applies the columns that decide membership and role to each row.

import { say, sentences } from '../../lang/say.js';
import type { Vocabulary } from '../../model/vocabulary.js';
import type { FileLog } from '../containers/file-log.js';
import { type CellKeys, type Mapping, marksState, type WatchedColumn } from '../mapping.js';
import { roleAdvice } from '../questions/wording.js';
import type { UnclearRecord, ValueCounter } from '../tally/value-counter.js';
import { type Cell, cellText, Flaw, Numeral } from '../values/cell.js';
import { looksLikeObject } from '../values/json-cell.js';
import { isSurelyLater, type StateHint } from '../values/row-state.js';
import { EVENT_WORD, WAITING_EVENT } from '../values/state-words.js';
import { foldWord } from '../values/words.js';
import type { RowParts } from './extra-columns.js';
import { addProblem } from './record-sender.js';
import type { Records } from './records.js';

export interface StateColumn {
  index: number;
  constant: string | undefined;
  counter: ValueCounter;
  /** It is on member rows, but marks the whole group as gone. */
  endsGroup: boolean;
}

function unknownRole(text: string, column: string): Flaw {
  const message = /^-?\d+$/.test(foldWord(text))
    ? say('values.role.number', { text })
    : say('values.role.unknown', { text });
  const doubt = /^(?:type|kind|类型)$/i.test(column) && say('values.role.mayBeNone', { column });
  return new Flaw('unknown-role', text, message, sentences(roleAdvice(column, [text], true), doubt));
}

/** Whether a flag overrides a time. "Not quit" overrides a quit time, "active" any leave time, "not banned" neither. */
function outranks(flag: StateHint, time: StateHint): boolean {
  if (flag.parts.includes('time') || flag.of !== time.of) return false;
  const isGeneral = flag.says !== 'gone' && flag.topic !== 'asked';
  return flag.topic === time.topic || (isGeneral && (time.topic === 'leave' || time.topic === 'kick'));
}

/** Throws for a formula without a computed value, which would otherwise be read as "not gone". */
export function refuseUncomputed(cell: Cell, line: number, log: FileLog): void {
  if (cell instanceof Flaw && cell.code === 'formula-uncomputed')
    throw log.fault(cell.code, line, cell.message, cell.remedy);
}

function markGone({ kind, notes }: RowParts, ofGroup: boolean): void {
  notes.gone = true;
  if (ofGroup && kind === 'member') notes.groupGone = true;
}

export class StateColumns {
  readonly columns: StateColumn[];
  readonly mayEndGroup: boolean;
  /** The rows may be a log of joins and leaves, in which the last counts. */
  private readonly isLog: boolean;
  private readonly joinedAt: number;
  /** The index of the column that says when a row was written, if one member's rows may disagree. Otherwise -1. */
  readonly rowTimeAt: number;
  /** The columns that are neither read nor named by an option. Their cells may hold JSON. */
  private readonly unread: readonly WatchedColumn[];

  constructor(
    private readonly mapping: Mapping,
    private readonly words: Vocabulary | undefined,
    private readonly records: Records,
    private readonly keysIn: CellKeys | undefined,
  ) {
    this.columns = mapping.watched.map((watched) => this.columnFor(watched));
    this.unread = mapping.watched.filter(
      ({ settled, gone, direct, codes, column }) =>
        !settled && !(gone ?? direct ?? codes) && mapping.ignored.includes(column),
    );
    this.mayEndGroup = this.columns.some(({ endsGroup }) => endsGroup);
    this.joinedAt = mapping.bindings.find(({ target }) => target === 'join_time')?.index ?? -1;
    const needsTime = mapping.kind === 'member' && mapping.watched.some(marksState);
    this.rowTimeAt = (needsTime ? mapping.watched.find(({ tells }) => tells === 'time')?.index : undefined) ?? -1;
    this.isLog = mapping.watched.some(({ tells }) => tells === 'log');
  }

  apply(cells: readonly Cell[], line: number, parts: RowParts, userId: string): void {
    let dated: StateHint[] | undefined;
    let present: StateHint[] | undefined;
    let role: 'owner' | 'admin' | 'member' | undefined;
    let event: string | undefined;
    for (const { index, constant, counter, endsGroup } of this.columnsIn(cells)) {
      if (counter.isDone) continue;
      const cell = index < 0 ? constant : cells[index];
      const { watched } = counter;
      if (watched.isRole && cell instanceof Flaw && !(cell instanceof Numeral)) {
        addProblem(parts.notes, 'role', cell);
        continue;
      }
      if (cell instanceof Flaw && counter.mayDecide) refuseUncomputed(cell, line, this.records.log);
      const text = cellText(cell);
      const state = counter.count(text, line);
      if (endsGroup) counter.noteGroup(parts.groupId, state !== 'silent' && state !== 'present', line);
      if (
        (state === 'gone' || state === 'present') &&
        event === undefined &&
        (watched.tells === 'event' || EVENT_WORD.test(text))
      )
        event = text;
      switch (state) {
        case 'owner':
        case 'admin':
        case 'member':
          if (role !== 'owner' && (role !== 'admin' || state === 'owner')) role = state;
          break;
        case 'gone':
        case 'dissolved':
          markGone(parts, state === 'dissolved' || watched.hint.of === 'group');
          if (watched.hint.topic === 'delete') parts.notes.erased = true;
          break;
        case 'direct':
          parts.notes.direct = true;
          break;
        case 'dated':
          if (this.hasRejoined(cells, text, watched.hint)) break;
          dated = [...(dated ?? []), watched.hint];
          break;
        case 'present':
          present = present ? [...present, watched.hint] : [watched.hint];
          break;
        case 'deactivated':
          this.reportDeactivated(userId, line);
          break;
        case 'unclear':
          if (watched.isRole) addProblem(parts.notes, 'role', unknownRole(text.trim(), watched.column));
          else if (this.records.settings.keepsGoing && counter.mayAskAbout(text))
            counter.noteUnclear({ ...this.idsOf(parts, userId, watched.hint), value: text.trim(), line });
      }
    }
    if (role && (parts.kind === 'member' || parts.kind === 'user')) {
      parts.member ??= {};
      parts.member.role = role;
    }
    const { version } = parts.notes;
    if (this.isLog) parts.notes.version ??= line;
    const ended = dated?.find((time) => !present?.some((flag) => outranks(flag, time)));
    if (ended) markGone(parts, ended.of === 'group');
    if (ended?.topic === 'delete') parts.notes.erased = true;
    if (this.rowTimeAt >= 0 && (event !== undefined || this.joinedAt < 0))
      parts.notes.when = cellText(cells[this.rowTimeAt]);
    // A log without times is assumed to be in chronological order.
    else if (event !== undefined && this.joinedAt < 0 && parts.kind === 'member') {
      parts.notes.when = String(++this.records.output.tally.events);
      if (version === undefined && !(parts.notes.gone && WAITING_EVENT.test(event))) parts.notes.untimed = true;
    }
  }

  /** The ids of the record that a column describes. A flat row can describe a user, a group and a member. */
  private idsOf(
    { kind, groupId }: RowParts,
    userId: string,
    { of }: StateHint,
  ): Pick<UnclearRecord, 'group_id' | 'user_id'> {
    const { group, user } = this.records.output.ids;
    const record = kind === 'member' ? of : kind;
    return {
      group_id: record === 'user' ? undefined : (group?.find(groupId) ?? groupId),
      user_id: record === 'group' ? undefined : (user?.find(userId) ?? userId),
    };
  }

  private reportDeactivated(user_id: string, line: number): void {
    const { output, log } = this.records;
    const message = say('values.record.deactivated', { user: user_id });
    output.sink.finding({ code: 'user-deactivated', severity: 'warning', file: log.file, line, user_id, message });
  }

  private columnFor(watched: WatchedColumn): StateColumn {
    return {
      index: watched.index,
      constant: watched.constant,
      counter: this.records.counterOf(watched, this.mapping, this.words),
      endsGroup: this.mapping.kind === 'member' && watched.hint.of === 'group' && watched.hint.says === 'gone',
    };
  }

  /** The state columns of a row. A JSON cell is replaced by its relevant keys. */
  private columnsIn(cells: readonly Cell[]): readonly StateColumn[] {
    let { columns } = this;
    for (const outer of this.unread) {
      const cell = cells[outer.index];
      if (!looksLikeObject(cell)) continue;
      const keys = this.keysIn?.(outer, cell) ?? [];
      if (keys.length === 0) continue;
      columns = [
        ...columns.filter(({ index }) => index !== outer.index),
        ...keys.map(([watched, constant]) => ({ ...this.columnFor(watched), index: -1, constant })),
      ];
    }
    return columns;
  }

  /** Whether the member joined after leaving. Some systems keep the old time of leaving when someone comes back. */
  private hasRejoined(cells: readonly Cell[], left: string, { of, topic }: StateHint): boolean {
    if (this.joinedAt < 0 || of !== 'member' || (topic !== 'leave' && topic !== 'kick')) return false;
    return isSurelyLater(cellText(cells[this.joinedAt]).trim(), left.trim());
  }
}
