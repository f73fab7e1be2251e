import { say } from '../../lang/say.js';
import { type Field, type GroupValues, type RecordKind, TIME_FIELDS, type UserValues } from '../../model/records.js';
import type { Values } from '../../model/values.js';
import type { Vocabulary } from '../../model/vocabulary.js';
import { isContactList, LIST_TARGETS, LISTED_AS, recordOf } from '../mappable-fields.js';
import {
  bindingOf,
  type CellKeys,
  cellOf,
  type FieldBinding,
  isContactTable,
  isMessageTable,
  type Mapping,
  readsCreator,
} from '../mapping.js';
import type { Notes } from '../tally/tally.js';
import { type Cell, cellText, Flaw, Literal, Numeral } from '../values/cell.js';
import { keyInCell } from '../values/json-cell.js';
import { type TimeColumn, UNSETTLED } from '../values/times.js';
import { commonWord, foldWord } from '../values/words.js';
import type { MappedTable } from './column-usage.js';
import { ContactRows } from './contact-rows.js';
import { EXTRA_COLUMNS, type RowParts } from './extra-columns.js';
import { decoding, type FieldReader, fieldReader, timeReader } from './field-readers.js';
import { MessageRows } from './message-rows.js';
import { addProblem } from './record-sender.js';
import type { Records } from './records.js';
import { refuseUncomputed, StateColumns } from './state-columns.js';

interface BoundField {
  binding: FieldBinding;
  field: Field;
  record: RecordKind | 'friend';
  read: FieldReader;
  times: TimeColumn | undefined;
}

/** What a row inherits from the records around it. */
export interface RowDefaults {
  groupId?: Cell;
  userId?: Cell;
  /** Default member values, which the row can override. */
  member?: Values | undefined;
  notes?: Notes;
  /** A group with no values of its own is only the wrapper of its members. */
  mayBeWrapper?: boolean;
}

/** Turns the rows of one table into records, as its mapping says. */
export class RowReader {
  private readonly groupId: FieldBinding | undefined;
  private readonly userId: FieldBinding | undefined;
  private readonly fields: BoundField[] = [];
  private readonly extras: FieldBinding[];
  private readonly lists: FieldBinding[];
  private readonly statesKind: boolean;
  private readonly versioned: boolean;
  private readonly listedAs: Values | undefined;
  private readonly byCreator: boolean;
  private readonly isSublist: boolean;
  private readonly contacts: ContactRows | undefined;
  private readonly messages: MessageRows | undefined;
  readonly mapping: Mapping;
  readonly stateColumns: StateColumns;
  private lastLists = '';

  constructor(
    { mapping, profile }: MappedTable,
    private readonly records: Records,
    line: number,
    { words = records.settings.words, keysIn }: { words?: Vocabulary | undefined; keysIn?: CellKeys } = {},
  ) {
    const { bindings } = mapping;
    this.mapping = mapping;
    records.adopt({ mapping, profile }, line);
    this.stateColumns = new StateColumns(mapping, words, records, keysIn);
    const hasContacts = isContactTable(mapping.kind) || bindings.some(({ target }) => isContactList(target));
    this.contacts = hasContacts ? new ContactRows(mapping, this.stateColumns.columns, records) : undefined;
    this.messages = isMessageTable(mapping.kind)
      ? new MessageRows({ mapping, profile }, this.stateColumns.columns, records, keysIn)
      : undefined;
    this.listedAs = LISTED_AS[mapping.listedAs ?? ''];
    this.byCreator = readsCreator(mapping);
    // One role for every row makes a list of admins, not of all the members.
    this.isSublist = bindings.some(
      ({ target, constant }) => target === 'role' && /^(?:admin|owner)$/.test(commonWord('role', constant ?? '') ?? ''),
    );
    this.groupId = bindingOf(mapping, 'group_id');
    this.userId = bindingOf(mapping, 'user_id');
    this.extras = bindings.filter(({ target }) => EXTRA_COLUMNS[target]);
    this.lists = bindings.filter(({ target }) => LIST_TARGETS.has(target));
    this.versioned = bindings.some(({ target }) => target === 'version');
    this.statesKind = bindings.some(({ target }) => target === 'record');
    for (const binding of bindings) {
      const { target, column, index } = binding;
      const record = /^(?:remark|friend_group|added_at)$/.test(target) ? 'friend' : recordOf(target);
      const givesRole = target === 'role' || target === 'is_owner' || target === 'is_admin';
      if (!record || EXTRA_COLUMNS[target] || givesRole || LIST_TARGETS.has(target) || isContactList(target)) continue;
      const field = target as Field;
      const times = TIME_FIELDS.has(field) ? records.timeColumn(field, column) : undefined;
      for (const cell of (times && profile?.columns[index]?.cells) ?? []) times?.observe(cell);
      const read = times ? timeReader(times) : fieldReader(field, binding, words, records);
      this.fields.push({ binding, field, record, read: decoding(read, binding), times });
    }
  }

  /** Whether `--where` lets the row through. */
  admits(given: readonly Cell[], line: number): boolean {
    const { filters = [] } = this.mapping;
    const cells = filters.length > 0 ? this.withCellKeys(given) : given;
    for (const { index, values } of filters) {
      refuseUncomputed(cells[index], line, this.records.log);
      if (!values.has(foldWord(cellText(cells[index])))) return false;
    }
    return true;
  }

  /** Counts a row that `--where` excludes. Excluding a group's own row also excludes its members. */
  leaveOut(cells: readonly Cell[], line: number, around?: Cell): void {
    const { output, log } = this.records;
    this.records.filtered++;
    const isOnlyList = this.fields.length === 0 && this.lists.length > 0;
    if (this.mapping.kind !== 'group' || this.statesKind || isOnlyList) return;
    const groupId = this.records.id(cellOf(this.groupId, cells) || around, 'group_id', line, {});
    if (groupId !== '') output.sink.leaveOut?.(groupId, 'filtered', { file: log.file, line });
  }

  /** Returns the group's id, or '' if the row has none. */
  read(given: readonly Cell[], line: number, around: RowDefaults = {}): string {
    const cells = this.withCellKeys(given);
    const listedAs = around.member ?? this.listedAs;
    const { records } = this;
    const notes = around.notes ?? {};
    if (isMessageTable(this.mapping.kind)) {
      this.messages?.read(cells, line, notes);
      return '';
    }
    if (isContactTable(this.mapping.kind)) {
      const parts: RowParts = { kind: 'user', groupId: '', notes };
      this.readFields(cells, line, parts);
      this.contacts?.read(cells, line, parts.friend ?? {}, notes);
      return '';
    }
    const groupCell = cellOf(this.groupId, cells) || around.groupId;
    const userCell = cellOf(this.userId, cells) || around.userId;
    const groupId = records.id(groupCell, 'group_id', line, notes);
    const userId = records.id(userCell, 'user_id', line, notes);
    const member = listedAs && { ...listedAs };
    const parts: RowParts = { kind: this.mapping.kind, groupId, notes, member, group: undefined, user: undefined };
    this.readFields(cells, line, parts);
    for (const binding of this.extras) {
      const text = cellText(cellOf(binding, cells)).trim();
      const word = binding.codes?.get(foldWord(text)) ?? text;
      if (word !== '') EXTRA_COLUMNS[binding.target]?.(word, parts, binding, line, records);
    }
    this.stateColumns.apply(cells, line, parts, userId);
    if (parts.kind === 'member' && groupId && !userId && !this.statesKind) this.noteEmptyGroup(parts, cells, line);

    const { kind } = parts;
    if (kind !== 'user') records.requireId(groupId, 'group_id', notes);
    if (kind !== 'group') records.requireId(userId, 'user_id', notes);
    const listed = this.lists.length > 0 ? this.readLists(cells, line, parts, userId) : undefined;
    if (kind === 'member') {
      if (listedAs || this.isSublist) notes.sublist = true;
      if (parts.user) notes.user = parts.user as UserValues;
      if (parts.group) notes.group = parts.group as GroupValues;
    } else if (kind === 'group' && around.mayBeWrapper && !parts.group) {
      notes.implied = true;
    }
    if (this.byCreator && parts.group?.owner) notes.creator = true;
    // A row that only lists someone's friends is not a user profile.
    const isOnlyContacts = this.contacts && this.fields.length + this.lists.length === 0 && !notes.gone;
    if (!isOnlyContacts)
      records.sender.send(kind, groupId, userId, parts[kind] ?? {}, line, notes, { mapping: this.mapping, cells });
    this.contacts?.readLists(cells, line, userId, notes);
    listed?.();
    return groupId;
  }

  private withCellKeys(cells: readonly Cell[]): readonly Cell[] {
    const { cellKeys } = this.mapping;
    if (!cellKeys?.length) return cells;
    const all = [...cells];
    for (const { index, from, path } of cellKeys) all[index] = keyInCell(cells[from], path);
    return all;
  }

  private readFields(cells: readonly Cell[], line: number, parts: RowParts): void {
    // Where the newest record wins, its empty text or lifted mute must be able to replace an older value.
    const keepsEmpty = this.versioned;
    for (const { binding, field, record, read, times } of this.fields) {
      const cell = cellOf(binding, cells);
      if (cell === undefined || cell === null || (cell === '' && !(keepsEmpty && record === parts.kind))) continue;
      const usable = cell instanceof Numeral && field !== 'owner' ? cell.value : cell;
      const lifted = keepsEmpty && field === 'muted_until' ? 0 : undefined;
      const value = usable instanceof Flaw ? usable : (read(usable, line) ?? lifted);
      if (value === undefined || (value === '' && field === 'group_name' && !(cell instanceof Literal))) continue;
      if (value instanceof Flaw) {
        addProblem(parts.notes, field, value);
        continue;
      }
      const values = parts[record] ?? {};
      parts[record] = values;
      if (value !== UNSETTLED) values[field] = value;
      else if (times)
        this.records.sender.holdFor({ column: times, text: cellText(cell).trim(), field, values, notes: parts.notes });
    }
  }

  /** An outer join gives an empty group as a row with no member. A blank group id more often means "as above". */
  private noteEmptyGroup(parts: RowParts, cells: readonly Cell[], line: number): void {
    const describesGroup = parts.group || this.lists.some((binding) => cellOf(binding, cells));
    if (!describesGroup || parts.user || parts.member || parts.notes.problems) return;
    parts.kind = 'group';
    parts.notes.implied = true;
    this.records.log.warn('row-kind-guessed', '', line, say('values.record.groupAlone'));
  }

  /** Reads the row's list cells into its notes. Returns a function that sends the listed members. */
  private readLists(cells: readonly Cell[], line: number, parts: RowParts, userId: string): (() => void) | undefined {
    const { groupId, notes, kind } = parts;
    if (kind === 'member') {
      // A flat table repeats a group's lists on each of its rows.
      const lists = [groupId, ...this.lists.map((binding) => cellText(cellOf(binding, cells)))].join('\0');
      if (lists === this.lastLists) return undefined;
      this.lastLists = lists;
    }
    const steps = this.lists.map((binding) => {
      const cell = cellOf(binding, cells);
      const ids = this.records.listedIds(cell, binding.column, line, this.mapping.spacedLists ?? false);
      if (binding.target === 'members' && kind === 'group' && cell !== undefined) {
        notes.list ??= cell === null || ids.some((id) => id instanceof Flaw) ? 'incomplete' : 'complete';
      }
      return (): void => {
        for (const id of ids) {
          if (binding.target === 'groups') {
            this.records.member(id, new Literal(userId), { ...parts.member }, line, notes.gone ? { gone: true } : {});
          } else this.records.listed(new Literal(groupId), id, LISTED_AS[binding.target], line);
        }
      };
    });
    return () => {
      for (const step of steps) step();
    };
  }
}
