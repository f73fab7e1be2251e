import type { ChatMessage } from '../../model/history.js';
import type { ContactKind, Field, RecordKind } from '../../model/records.js';
import type { MessageNotes, SourceSink } from '../../model/source.js';
import type { Values } from '../../model/values.js';
import type { Notes, SourceRow, Tally } from '../tally/tally.js';
import { Flaw } from '../values/cell.js';
import type { TimeColumn } from '../values/times.js';
import type { IdIndex } from './id-index.js';

/** How many records may wait for a later row to show whether the day or the month comes first. */
const MOST_HELD = 50_000;

/** Where a run's records go. */
export interface Output {
  sink: SourceSink;
  tally: Tally;
  /** Indexes for ids that members and owners may spell differently from the main table, and for friend folders. */
  ids: {
    group?: IdIndex;
    user?: IdIndex;
    folder?: IdIndex;
    /** For messages: the groups by their alias, all group ids, and the ids of one-to-one chats. */
    groupAlias?: IdIndex;
    allGroups?: IdIndex;
    chats?: IdIndex;
  };
}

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

function findOwners(users: IdIndex, values: Values, notes: Notes): void {
  for (const group of [values, notes.group]) if (group?.owner) group.owner = users.find(String(group.owner));
  if (notes.outsiders) notes.outsiders = notes.outsiders.map((id) => users.find(id));
}

/** Sends records to the sink in input order. Buffers them while the order of day and month in a date is unknown. */
export class RecordSender {
  private held: (() => void)[] = [];
  private dates: UnsettledDate[] = [];
  private readonly waitingOn = new Set<TimeColumn>();

  count = 0;

  constructor(
    private readonly file: string,
    private readonly output: Output,
    private readonly timeColumns: ReadonlyMap<string, TimeColumn>,
  ) {}

  holdFor(date: UnsettledDate): void {
    this.dates.push(date);
    this.waitingOn.add(date.column);
  }

  send(
    kind: RecordKind,
    givenGroup: string,
    givenUser: string,
    values: Values,
    line: number,
    notes: Notes,
    row?: SourceRow,
  ): void {
    const { sink, tally, ids } = this.output;
    this.count++;
    const groupId = ids.group?.find(givenGroup) ?? givenGroup;
    const userId = kind === 'member' ? (ids.user?.find(givenUser) ?? givenUser) : givenUser;
    if (ids.user) findOwners(ids.user, values, notes);
    if (kind === 'user') tally.addUser(userId);
    else tally.add(groupId, userId, values, notes, row);
    if (kind !== 'user' && ids.allGroups?.find(groupId, '') === '' && groupId !== '')
      ids.allGroups.add(groupId, groupId);
    if (notes.direct && groupId !== '') {
      sink.leaveOut?.(groupId, 'direct', { file: this.file, line }, kind === 'member');
      ids.chats?.add(groupId, groupId);
    }
    if (this.dates.length === 0) this.deliver(kind, groupId, userId, values, line, notes);
    else this.hold(() => this.deliver(kind, groupId, userId, values, line, notes));
  }

  contact(kind: ContactKind, userId: string, otherId: string, values: Values, line: number, notes: Notes): void {
    const at = { file: this.file, line };
    const deliver = (): void =>
      this.output.sink.contact?.(kind, userId, otherId, values as object, at, isEmpty(notes) ? undefined : notes);
    this.count++;
    if (this.dates.length === 0) deliver();
    else this.hold(deliver);
  }

  /** `settle` runs once the pending dates are resolved. */
  message(message: ChatMessage, line: number, notes: MessageNotes, settle?: () => void): void {
    const { sink } = this.output;
    const at = { file: this.file, line };
    this.count++;
    if (this.dates.length === 0) {
      sink.message?.(message, at, isEmpty(notes) ? undefined : notes);
      return;
    }
    this.hold(() => {
      settle?.();
      sink.message?.(message, at, isEmpty(notes) ? undefined : notes);
    });
  }

  private hold(deliver: () => void): void {
    this.held.push(deliver);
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
    const { file } = this;
    const { sink } = this.output;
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
