import { say } from '../../lang/say.js';
import type { Field } from '../../model/records.js';
import type { Values } from '../../model/values.js';
import type { Reading } from '../reading.js';
import { type Cell, cellText, Flaw } from '../values/cell.js';
import { isRuinedId } from '../values/ids.js';
import { isListText, splitList } from '../values/lists.js';
import { TimeColumn } from '../values/times.js';
import { idFrom } from './field-readers.js';
import { addProblem, type Notes, RecordSender } from './record-sender.js';

type IdField = 'group_id' | 'user_id';

/** Makes the records of one file or sheet, whatever its format. */
export class Records {
  private readonly timeColumns = new Map<string, TimeColumn>();
  readonly sender: RecordSender;

  constructor(readonly reading: Reading) {
    this.sender = new RecordSender(reading, this.timeColumns);
  }

  timeColumn(field: Field, name: string): TimeColumn {
    const key = `${field} ${name}`;
    const column = this.timeColumns.get(key) ?? new TimeColumn(this.reading, name, field === 'muted_until');
    this.timeColumns.set(key, column);
    return column;
  }

  /** '' if there is no id, or none that can be used; the latter is noted as a problem. */
  id(cell: Cell, field: IdField, line: number, notes: Notes): string {
    const id = idFrom(cell, field, line, this.reading);
    if (typeof id === 'string') return id;
    addProblem(notes, field, id);
    return '';
  }

  requireId(id: string, field: IdField, notes: Notes): void {
    if (id !== '' || notes.problems?.some((problem) => problem.field === field)) return;
    addProblem(notes, field, new Flaw('missing-id', '', say('values.id.missing', { field })));
  }

  /** A membership that is given by its ids alone. */
  member(group: Cell, user: Cell, values: Values, line: number, notes: Notes = {}): void {
    const groupId = this.id(group, 'group_id', line, notes);
    const userId = this.id(user, 'user_id', line, notes);
    this.requireId(groupId, 'group_id', notes);
    this.requireId(userId, 'user_id', notes);
    this.sender.send('member', groupId, userId, values, line, notes);
  }

  /** A member in a list, with what the list's name says of everyone in it. */
  listed(group: Cell, user: Cell, as: Values | undefined, line: number): void {
    this.member(group, user, { ...as }, line, as ? { sublist: true } : {});
  }

  /** A group that is known only as the holder of a member list. */
  wrapper(group: Cell, list: Notes['list'], line: number): void {
    const notes: Notes = { list, implied: true };
    const groupId = this.id(group, 'group_id', line, notes);
    this.requireId(groupId, 'group_id', notes);
    this.sender.send('group', groupId, '', {}, line, notes);
  }

  user(user: Cell, line: number): void {
    const notes: Notes = {};
    const userId = this.id(user, 'user_id', line, notes);
    this.requireId(userId, 'user_id', notes);
    this.sender.send('user', '', userId, {}, line, notes);
  }

  listedIds(cell: Cell, column: string, line: number, bySpaces: boolean): (string | Flaw)[] {
    if (cell instanceof Flaw) return [cell];
    const text = cellText(cell).trim();
    if (text === '' || /^(?:-|无)$/.test(text)) return [];
    const ids = splitList(text, bySpaces);
    if (ids instanceof Flaw) return [ids];
    if (ids.length > 1 && !isListText(text)) {
      const message = say('values.list.splitAtSpaces', { text, column, ids: ids.length });
      this.reading.warn('suspect-id', column, line, message, {
        remedy: say('values.list.keepSpaces'),
      });
    } else if (ids.length > 1 && isRuinedId(text) && ids.some((id) => /^0|\.|e/i.test(id))) return [text];
    return ids;
  }
}
