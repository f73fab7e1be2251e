import type { Field, RecordKind } from '../../model/records.js';
import type { GroupNotes, MemberNotes } from '../../model/source.js';
import type { Values } from '../../model/values.js';
import type { Reading } from '../reading.js';
import { Flaw } from '../values/cell.js';
import type { TimeColumn } from '../values/times.js';

/** How many records may wait for a later row to show whether the day or the month comes first. */
const MOST_HELD = 50_000;

export type Notes = GroupNotes & MemberNotes;

interface UnsettledDate {
  column: TimeColumn;
  text: string;
  field: Field;
  values: Values;
  notes: Notes;
}

export function addProblem(notes: Notes, field: Field, { code, value, message, remedy }: Flaw): void {
  notes.problems ??= [];
  notes.problems.push(remedy ? { code, field, value, message, remedy } : { code, field, value, message });
}

/** Hands records to the sink in the order read, holding them back while a date among them is unsettled. */
export class RecordSender {
  private held: (() => void)[] = [];
  private dates: UnsettledDate[] = [];
  private readonly waitingOn = new Set<TimeColumn>();

  constructor(
    private readonly reading: Reading,
    private readonly timeColumns: ReadonlyMap<string, TimeColumn>,
  ) {}

  holdFor(date: UnsettledDate): void {
    this.dates.push(date);
    this.waitingOn.add(date.column);
  }

  send(kind: RecordKind, groupId: string, userId: string, values: Values, line: number, notes: Notes): void {
    this.reading.records++;
    if (this.dates.length === 0) {
      this.deliver(kind, groupId, userId, values, line, notes);
      return;
    }
    this.held.push(() => this.deliver(kind, groupId, userId, values, line, notes));
    if (this.held.length >= MOST_HELD || [...this.waitingOn].every(({ order }) => order)) this.flush();
  }

  flush(): void {
    const orders = new Set([...this.timeColumns.values()].flatMap(({ order }) => order ?? []));
    for (const { column, text, field, values, notes } of this.dates) {
      const time = column.readPostponed(text, orders.size === 1 ? [...orders][0] : undefined);
      if (typeof time === 'number') values[field] = time;
      else delete values[field];
      if (time instanceof Flaw) addProblem(notes, field, time);
    }
    for (const deliver of this.held) deliver();
    this.dates = [];
    this.held = [];
    this.waitingOn.clear();
  }

  private deliver(kind: RecordKind, groupId: string, userId: string, values: object, line: number, all: Notes): void {
    const { sink, file } = this.reading;
    const notes = isEmpty(all) ? undefined : all;
    if (kind === 'member') sink.member(groupId, userId, values, { file, line }, notes);
    else if (kind === 'group') sink.group(groupId, values, { file, line }, notes);
    else sink.user(userId, values, { file, line }, notes);
  }
}

function isEmpty(object: object): boolean {
  for (const _ in object) return false;
  return true;
}
