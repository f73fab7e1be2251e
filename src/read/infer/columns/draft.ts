import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import type { RecordKind } from '../../../model/records.js';
import type { InputSettings } from '../../input-settings.js';
import { isContactList, LIST_TARGETS, type Mappable, recordOf } from '../../mappable-fields.js';
import type { Doubt, FieldBinding, Mapping, TableKind } from '../../mapping.js';
import type { ColumnProfile, TableProfile } from '../../profile/profile.js';
import { mapFlag } from '../../questions/wording.js';
import { isListText } from '../../values/lists.js';
import type { StateOptions } from '../../values/row-state.js';
import { listsBlockers } from '../names/contact-names.js';
import { type Bare, type Meaning, meaningOf } from '../names/spellings.js';

/** A column, with what has been decided about it so far. */
export interface DraftColumn extends ColumnProfile, Meaning, Pick<StateOptions, 'gone' | 'direct' | 'codes'> {
  index: number;
  /** It is mapped, or ignored on purpose. */
  taken: boolean;
  /** The spellings by which options refer to it. */
  named: string[];
  /** The name used to infer its meaning, if that differs from its own. */
  judgedAs?: string | undefined;
  where?: ReadonlySet<string>;
  isCreator?: boolean;
}

/** A mapping under construction. */
export class MappingDraft {
  readonly table: string;
  readonly columns: DraftColumn[] = [];
  readonly bindings: FieldBinding[] = [];
  readonly cellKeys: NonNullable<Mapping['cellKeys']>[number][] = [];
  readonly doubts: Doubt[] = [];
  /** Targets that `--map field=-` keeps empty. */
  readonly barred = new Set<Mappable>();
  /** Ids that the row inherits, as members do when they are nested in their group. */
  readonly inherited = new Set<Mappable>();

  constructor(
    profile: TableProfile,
    private readonly settings: InputSettings,
    /** The options are the full mapping. */
    readonly isPinned: boolean,
  ) {
    this.table = profile.name;
    for (const column of profile.columns) this.add(column);
  }

  add(profile: ColumnProfile): DraftColumn {
    const column = { ...profile, index: this.columns.length, taken: false, named: [], ...meaningOf(profile.name) };
    this.columns.push(column);
    return column;
  }

  /** Whether `--map` names the column. */
  isMapped({ named }: DraftColumn): boolean {
    return [...this.settings.map.values()].flat().some((name) => named.includes(name));
  }

  /** Uses the values of a title line for targets that no column provides. */
  fallBackOn(titled: ReadonlyMap<Mappable, string> | undefined): void {
    for (const [target, constant] of titled ?? [])
      if (this.wants(target))
        this.bindings.push({ target, column: '(title line)', index: -1, constant, fromTitle: true });
  }

  has(target: Mappable): boolean {
    return this.inherited.has(target) || this.bindings.some((binding) => binding.target === target);
  }

  wants(target: Mappable): boolean {
    return !this.has(target) && !this.barred.has(target);
  }

  describes(kind: RecordKind): boolean {
    return this.bindings.some(({ target }) => recordOf(target) === kind);
  }

  free(bare?: Bare): DraftColumn[] {
    return this.columns.filter((column) => !column.taken && column.name !== '' && (!bare || column.bare === bare));
  }

  columnOf(target: Mappable): DraftColumn | undefined {
    return this.columns[this.bindings.find((binding) => binding.target === target)?.index ?? -1];
  }

  targetOf({ index }: DraftColumn): Mappable | undefined {
    return this.bindings.find((binding) => binding.index === index)?.target;
  }

  /** The draft's column for a profile, unless it is taken. */
  freeColumn(profile: ColumnProfile | undefined): DraftColumn | undefined {
    return this.free().find(({ name }) => name === profile?.name);
  }

  cellsOf(target: Mappable): readonly string[] {
    return this.columnOf(target)?.cells ?? [];
  }

  /** Maps the column to the target, unless the target has a column or is barred. Returns whether it did. */
  bind(target: Mappable, column: DraftColumn | undefined, note?: Message): boolean {
    // A group may have both admins and moderators, and a row may have both a flag and a time of leaving.
    const mayRepeat =
      ['admins', 'owners', 'outsiders', 'deleted', 'recalled', 'blocks', 'participant_id'].includes(target) &&
      !this.barred.has(target);
    if (!column || !(this.wants(target) || mayRepeat)) return false;
    column.taken = true;
    this.bindings.push({ target, column: column.name, index: column.index, note });
    return true;
  }

  unbind(unwanted: (binding: FieldBinding) => boolean): void {
    this.bindings.splice(0, Infinity, ...this.bindings.filter((binding) => !unwanted(binding)));
  }

  /** The part of the mapping that is the same for all kinds of table. */
  mapping(kind: TableKind): Omit<Mapping, 'watched'> {
    const { columns } = this;
    const bindings = this.bindings.map((binding) => ({ ...binding, codes: columns[binding.index]?.codes }));
    const reversed = bindings.filter(({ target, index }) => target === 'blocks' && listsBlockers(columns[index]));
    const lists = bindings.filter(({ target }) => LIST_TARGETS.has(target) || isContactList(target));
    return {
      kind,
      table: this.table,
      bindings: bindings.sort((a, b) => a.index - b.index),
      ignored: columns.flatMap(({ name, index }) => (bindings.some((binding) => binding.index === index) ? [] : name)),
      filters: columns.flatMap(({ name, index, where }) => (where ? { column: name, index, values: where } : [])),
      cellKeys: this.cellKeys,
      named: new Map(columns.flatMap(({ name, named }) => (named.length > 0 ? [[name, named]] : []))),
      spacedLists: !lists.some(({ target }) => this.cellsOf(target).some(isListText)),
      blockersIn: reversed.map(({ column }) => column),
      doubts: this.doubts,
    };
  }

  warn(code: Doubt['code'], message: Message, remedy?: Message): void {
    this.doubts.push({ code, message, remedy });
  }

  /** Warns that the column may be any of these targets. */
  doubt(column: DraftColumn, message: Message, ...choices: Mappable[]): void {
    const flags = choices.map((target) => mapFlag(target, column.name));
    this.warn('ambiguous-column', message, say('columns.sayWhatItIs', { flags }));
  }
}

/** Whether no option or comment has explained the column's values yet. */
export function isUnexplained({ gone, direct, where, codes }: DraftColumn): boolean {
  return !(gone ?? direct ?? where ?? codes);
}
