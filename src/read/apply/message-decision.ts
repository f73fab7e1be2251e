// Combines what the codes, flags and JSON keys of a message's row say about it.

import type { MessageType, Withdrawal } from '../../model/history.js';
import type { CellKeys, Mapping, WatchedColumn } from '../mapping.js';
import type { ValueCounter } from '../tally/value-counter.js';
import { type Cell, cellText } from '../values/cell.js';
import { looksLikeObject } from '../values/json-cell.js';
import { codeOf, isMark, isMessageType, isRoute, isSet, isWithdrawal, type Route } from '../values/message-states.js';
import type { Records } from './records.js';
import { refuseUncomputed, type StateColumn } from './state-columns.js';

/** The combined result of one row's state columns. */
export interface MessageDecision {
  route?: Route;
  type?: MessageType;
  withdrawn?: Withdrawal;
  /** The row's user received the message. */
  isIncoming?: true;
  /** The set columns that may limit who saw it, with their cells. They count only for a group message. */
  limits?: [ValueCounter, string][];
  /** A column whose code is not understood. */
  unclear?: ValueCounter;
}

export function weigh(counter: ValueCounter, code: string, line: number, verdict: MessageDecision): void {
  const word = counter.count(code, line);
  if (word === 'unclear') verdict.unclear = counter;
  // If any column says that a message is private, it is private.
  else if (isRoute(word)) verdict.route = verdict.route === 'private' ? 'private' : word;
  else if (isWithdrawal(word)) verdict.withdrawn = verdict.withdrawn === 'recalled' ? 'recalled' : word;
  else if (isMessageType(word)) verdict.type = word;
  else if (word === 'incoming') verdict.isIncoming = true;
}

function weighCell(counter: ValueCounter, text: string, line: number, verdict: MessageDecision): void {
  const sense = counter.watched.sense.message;
  if (!sense || !isMark(sense)) weigh(counter, codeOf(text), line, verdict);
  // Such a column may hold anything, so its values are not kept.
  else if (sense.tells !== 'audience') weigh(counter, isSet(text) ? '*' : '', line, verdict);
  else if (isSet(text)) verdict.limits = [...(verdict.limits ?? []), [counter, text]];
}

export class MessageJudge {
  /** The columns whose JSON keys are checked too. */
  private readonly wrappers: Pick<WatchedColumn, 'column' | 'index'>[];

  constructor(
    private readonly mapping: Mapping,
    private readonly columns: readonly StateColumn[],
    private readonly records: Records,
    private readonly keysIn: CellKeys | undefined,
  ) {
    const { bindings, watched, cellKeys = [] } = mapping;
    const text = bindings.find(({ target }) => target === 'text');
    const around = cellKeys.find(({ index }) => index === text?.index);
    this.wrappers = [
      ...bindings.filter(({ target }) => target === 'payload'),
      ...(text && around ? [{ column: text.column.slice(0, -around.path.length - 1), index: around.from }] : []),
      ...watched.filter(({ sense }) => sense.message?.hasKeys),
    ];
  }

  judge(cells: readonly Cell[], line: number): MessageDecision {
    const verdict: MessageDecision = {};
    for (const { index, counter } of this.columns) {
      const sense = counter.watched.sense.message;
      if (sense?.hasKeys) continue;
      if (sense?.tells !== 'unknown') refuseUncomputed(cells[index], line, this.records.log);
      weighCell(counter, cellText(cells[index]), line, verdict);
    }
    for (const outer of this.wrappers) {
      const cell = cells[outer.index];
      for (const [watched, text] of (looksLikeObject(cell) && this.keysIn?.(outer, cell)) || [])
        weighCell(this.records.counterOf(watched, this.mapping, undefined), text, line, verdict);
    }
    return verdict;
  }
}
