// Reads the messages of an im-migrate export, in CSV or JSON Lines. Their content must never appear in a finding.

import { MESSAGE_COLUMNS, PART_COLUMN } from '../../../export/format.js';
import { say } from '../../../lang/say.js';
import { type ChatMessage, MESSAGE_TYPES, type MessageContent } from '../../../model/history.js';
import { MESSAGE_FIELDS, type MessageField } from '../../../model/records.js';
import { addProblem } from '../../apply/record-sender.js';
import type { Records } from '../../apply/records.js';
import type { Notes } from '../../tally/tally.js';
import { type Cell, cellText, Flaw, Numeral } from '../../values/cell.js';
import { microsOf } from '../../values/micros.js';
import { foldName } from '../../values/words.js';

const COLUMNS = [...MESSAGE_FIELDS, PART_COLUMN] as const;
type ColumnName = (typeof COLUMNS)[number];
type CellReader = (column: ColumnName) => Cell;

/** Table numbers are padded to this many digits, so that they sort as text. */
const PART_DIGITS = 5;

export class OwnMessages {
  private readonly indexes: ReadonlyMap<ColumnName, number>;
  private isDeclared = false;

  /** `names` are the column names. */
  constructor(
    private readonly names: readonly string[],
    private readonly records: Records,
  ) {
    const folded = names.map((name) => foldName(name));
    this.indexes = new Map(COLUMNS.map((column) => [column, folded.indexOf(foldName(column))]));
  }

  /** The file says that it holds messages. */
  declare(): void {
    if (this.isDeclared) return;
    this.isDeclared = true;
    const { settings, output, log, columns } = this.records;
    if (!settings.messages) {
      output.sink.lose?.('messages', say('contactTables.lost.messages', { table: log.file }));
      for (const field of MESSAGE_COLUMNS) columns.ignore(field);
      return;
    }
    columns.state(MESSAGE_FIELDS);
    for (const [column, index] of this.indexes) if (index >= 0) columns.explain(this.names[index] ?? '', column);
  }

  /** `given` has a problem if the row has too many cells. */
  read(cells: readonly Cell[], line: number, given: Notes = {}): void {
    const { settings, output, log, sender } = this.records;
    this.declare();
    if (!settings.messages) return;
    const row: CellReader = (column) => cells[this.indexes.get(column) ?? -1];
    const notes: Notes = {};
    // In such a row, any cell may hold part of the message text, and so may the given problem.
    if (given.problems) addProblem(notes, 'message_id', new Flaw('extra-cells', '', say('historyExport.extraCells')));
    const message: ChatMessage = given.problems
      ? { id: '', sender: '', to: 'conversation', toId: '', sentAt: 0, content: {} }
      : this.messageIn(row, line, notes);
    const part = cellText(row(PART_COLUMN));
    const file = /^\d+$/.test(part) ? `${log.file}#${part.padStart(PART_DIGITS, '0')}` : log.file;
    sender.count++;
    output.sink.message?.(message, { file, line }, notes.problems && { problems: notes.problems });
  }

  private messageIn(row: CellReader, line: number, notes: Notes): ChatMessage {
    const idIn = (field: MessageField): string => {
      const id = this.records.id(row(field), field, line, notes);
      this.records.requireId(id, field, notes);
      return id;
    };
    // Any sign of a recipient, even one that cannot be read, keeps a message out of groups.
    const isPrivate = row('recipient_id') instanceof Flaw || cellText(row('recipient_id')) !== '' || !row('group_id');
    return {
      id: idIn('message_id'),
      sender: idIn('sender_id'),
      to: isPrivate ? 'recipient' : 'group',
      toId: idIn(isPrivate ? 'recipient_id' : 'group_id'),
      sentAt: this.timeIn(row('sent_at'), notes),
      content: this.contentIn(row, notes),
    };
  }

  private timeIn(cell: Cell, notes: Notes): number {
    const text = cell instanceof Numeral ? (cell.exact ?? cell.value) : cellText(cell).trim();
    const seconds = text === '' ? undefined : this.records.timeColumn('sent_at', 'sent_at').read(text);
    if (typeof seconds === 'number') return microsOf(text, seconds);
    const message = say(text === '' ? 'messageTables.noTime' : 'messageTables.badTime');
    addProblem(notes, 'sent_at', new Flaw('unreadable-time', '', message));
    return 0;
  }

  private contentIn(row: CellReader, notes: Notes): MessageContent {
    const content: MessageContent = {};
    for (const field of ['text', 'media_url', 'body'] as const) {
      const cell = row(field);
      if (cell instanceof Flaw && !(cell instanceof Numeral))
        addProblem(notes, field, new Flaw(cell.code, '', say('historyExport.unreadable', { field })));
      else if (cellText(cell) !== '') content[field] = cellText(cell);
    }
    const word = cellText(row('message_type')) || 'text';
    const type = MESSAGE_TYPES.find((one) => one === word);
    if (!type) {
      const message = say('historyExport.unknownType', { types: [...MESSAGE_TYPES] });
      addProblem(notes, 'message_type', new Flaw('unreadable-value', '', message));
    } else if (type !== 'text') content.message_type = type;
    return content;
  }
}
