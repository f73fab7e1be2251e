import { say } from '../../lang/say.js';
import type { Finding } from '../../model/findings.js';
import { keyOfMessage } from '../../model/message.js';
import type { Field } from '../../model/records.js';
import type { InputSummary } from '../../model/source.js';
import type { Values } from '../../model/values.js';
import type { Vocabulary } from '../../model/vocabulary.js';
import type { FileLog } from '../containers/file-log.js';
import type { InputSettings } from '../input-settings.js';
import type { Mapping, WatchedColumn } from '../mapping.js';
import type { Notes } from '../tally/tally.js';
import { ValueCounter } from '../tally/value-counter.js';
import { type Cell, cellText, Flaw } from '../values/cell.js';
import { isRuinedId } from '../values/ids.js';
import { isListText, splitList } from '../values/lists.js';
import { TimeColumn } from '../values/times.js';
import { ColumnUsage, type MappedTable } from './column-usage.js';
import { idFrom } from './field-readers.js';
import { addProblem, type Output, RecordSender } from './record-sender.js';

/** JSON may have any number of keys. Beyond this, only those that can decide something are counted. */
const MOST_COUNTERS = 5000;

/** The result of reading one file or table. */
export interface TableResult
  extends Pick<InputSummary, 'file' | 'format' | 'encoding' | 'records' | 'timezone' | 'corrections'> {
  /** Rows that `--where` left out. */
  filtered: number;
  warnings: Finding[];
  columns: ColumnUsage;
  counters: { counter: ValueCounter; mapping: Mapping }[];
}

/** Makes the records of one file or table, whatever its format. */
export class Records {
  readonly sender: RecordSender;
  readonly columns = new ColumnUsage();
  /** Groups with a member whose record has no key that could end the group. */
  readonly unmarked = new Set<string>();
  filtered = 0;
  corrections: true | undefined;
  private readonly timeColumns = new Map<string, TimeColumn>();
  private readonly counters = new Map<string, TableResult['counters'][number]>();
  private readonly doubts = new Set<string>();

  constructor(
    readonly log: FileLog,
    readonly settings: InputSettings,
    readonly output: Output,
    /** The rows come from a database, so hints about spreadsheet damage do not apply. */
    readonly isDatabase = false,
  ) {
    this.sender = new RecordSender(log.file, output, this.timeColumns);
  }

  /** Set once a time without a zone has been read. */
  get assumedZone(): string | undefined {
    return [...this.timeColumns.values()].find(({ assumedZone }) => assumedZone)?.assumedZone;
  }

  adopt(table: MappedTable, line: number): void {
    this.columns.adopt(table);
    for (const { code, message, remedy } of table.mapping.doubts) {
      const topic = keyOfMessage(message);
      if (!this.doubts.has(topic)) this.log.warn(code, topic, line, message, { remedy });
      this.doubts.add(topic);
    }
  }

  finish(): TableResult {
    const { log, sender, columns, filtered, corrections } = this;
    sender.flush();
    const counters = [...this.counters.values()];
    for (const { counter } of counters) counter.noteUnmarked(this.unmarked);
    const { file, format, encoding, warnings } = log;
    const summary = { file, format, encoding, records: sender.count, timezone: this.assumedZone, corrections };
    return { ...summary, filtered, warnings, columns, counters };
  }

  /** A column has one counter, however many of the file's mappings have it. */
  counterOf(watched: WatchedColumn, mapping: Mapping, vendor: Vocabulary | undefined): ValueCounter {
    const { column, constant, hint, isRole } = watched;
    const key = [mapping.kind, mapping.table, column, constant, hint.says, isRole, vendor?.role].join('\0');
    const counter =
      this.counters.get(key)?.counter ?? new ValueCounter(watched, { roleMap: this.settings.roleMap, vendor });
    const hasRoom = this.counters.size < MOST_COUNTERS || hint.says !== 'nothing';
    if (hasRoom && !this.counters.has(key)) this.counters.set(key, { counter, mapping });
    return counter;
  }

  timeColumn(field: Field, name: string): TimeColumn {
    const key = `${field} ${name}`;
    const column = this.timeColumns.get(key) ?? new TimeColumn(this.settings, name, field === 'muted_until');
    this.timeColumns.set(key, column);
    return column;
  }

  /** '' if there is no id, or none that can be used; the latter is noted as a problem. */
  id(cell: Cell, field: Field, line: number, notes: Notes): string {
    const id = idFrom(cell, field, line, this);
    if (typeof id === 'string') return id;
    addProblem(notes, field, id);
    return '';
  }

  /** A user's id, as the table of users spells it. */
  person(cell: Cell, field: Field, line: number, notes: Notes): string {
    const id = this.id(cell, field, line, notes);
    return this.output.ids.user?.find(id) ?? id;
  }

  requireId(id: string, field: Field, notes: Notes): void {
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

  /** Sends a member of a list, with the values that the list's name implies. */
  listed(group: Cell, user: Cell, as: Values | undefined, line: number): void {
    this.member(group, user, { ...as }, line, as ? { sublist: true } : {});
  }

  /** Sends a group that is known only as the container of a member list. */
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
      this.log.warn('suspect-id', column, line, message, {
        remedy: say('values.list.keepSpaces'),
      });
    } else if (ids.length > 1 && isRuinedId(text) && ids.some((id) => /^0|\.|e/i.test(id))) return [text];
    return ids;
  }
}
