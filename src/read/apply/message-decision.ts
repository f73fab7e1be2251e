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

export function applyCode(counter: ValueCounter, code: string, line: number, decision: MessageDecision): void {
  const word = counter.count(code, line);
  if (word === 'unclear') decision.unclear = counter;
  // If any column says that a message is private, it is private.
  else if (isRoute(word)) decision.route = decision.route === 'private' ? 'private' : word;
  else if (isWithdrawal(word)) decision.withdrawn = decision.withdrawn === 'recalled' ? 'recalled' : word;
  else if (isMessageType(word)) decision.type = word;
  else if (word === 'incoming') decision.isIncoming = true;
}

function applyCell(counter: ValueCounter, text: string, line: number, decision: MessageDecision): void {
  const hint = counter.watched.hint.message;
  if (!hint || !isMark(hint)) applyCode(counter, codeOf(text), line, decision);
  // Such a column may hold anything, so its values are not kept.
  else if (hint.tells !== 'audience') applyCode(counter, isSet(text) ? '*' : '', line, decision);
  else if (isSet(text)) decision.limits = [...(decision.limits ?? []), [counter, text]];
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
      ...watched.filter(({ hint }) => hint.message?.hasKeys),
    ];
  }

  judge(cells: readonly Cell[], line: number): MessageDecision {
    const decision: MessageDecision = {};
    for (const { index, counter } of this.columns) {
      const hint = counter.watched.hint.message;
      if (hint?.hasKeys) continue;
      if (hint?.tells !== 'unknown') refuseUncomputed(cells[index], line, this.records.log);
      applyCell(counter, cellText(cells[index]), line, decision);
    }
    for (const outer of this.wrappers) {
      const cell = cells[outer.index];
      for (const [watched, text] of (looksLikeObject(cell) && this.keysIn?.(outer, cell)) || [])
        applyCell(this.records.counterOf(watched, this.mapping, undefined), text, line, decision);
    }
    return decision;
  }
}
