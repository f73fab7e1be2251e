import { say } from '../../../lang/say.js';
import type { Message } from '../../../model/message.js';
import type { RecordKind } from '../../../model/records.js';
import { type Mappable, recordOf } from '../../mappable-fields.js';
import type { Binding, Doubt } from '../../mapping.js';
import { mapFlag } from '../../questions/wording.js';
import { type Bare, type Meaning, meaningOf } from '../names/spellings.js';

export interface Column extends Meaning {
  name: string;
  index: number;
  /** The sample's cells, row by row; '' where there is none. */
  cells: string[];
  /** Read, or set aside on purpose. */
  taken: boolean;
  /** An option names it. */
  named?: boolean;
  /** For a key one level down in a record: the name by which it is judged. */
  judgedAs?: string | undefined;
  gone?: ReadonlySet<string>;
  where?: ReadonlySet<string>;
  codes?: ReadonlyMap<string, string>;
}

/** A layout in the making. */
export class Draft {
  readonly columns: Column[];
  readonly bindings: Binding[] = [];
  readonly doubts: Doubt[] = [];
  /** Targets that `--map field=-` keeps empty. */
  readonly barred = new Set<Mappable>();
  /** Ids that come from around the row, as with members nested in their group. */
  readonly inherited = new Set<Mappable>();

  constructor(names: readonly string[], sample: readonly (readonly string[])[]) {
    this.columns = names.map((name, index) => ({
      name,
      index,
      cells: sample.map((row) => row[index] ?? ''),
      taken: false,
      ...meaningOf(name),
    }));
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

  free(bare?: Bare): Column[] {
    return this.columns.filter((column) => !column.taken && column.name !== '' && (!bare || column.bare === bare));
  }

  cellsOf(target: Mappable): string[] {
    const binding = this.bindings.find((candidate) => candidate.target === target);
    return this.columns[binding?.index ?? -1]?.cells ?? [];
  }

  /** Reads the column as the target, unless another one is already. */
  bind(target: Mappable, column: Column | undefined, note?: Message): boolean {
    // A group may have admins and moderators.
    const mayRepeat = ['admins', 'owners', 'outsiders'].includes(target) && !this.barred.has(target);
    if (!column || !(this.wants(target) || mayRepeat)) return false;
    column.taken = true;
    this.bindings.push({ target, column: column.name, index: column.index, note });
    return true;
  }

  unbind(unwanted: (binding: Binding) => boolean): void {
    this.bindings.splice(0, Infinity, ...this.bindings.filter((binding) => !unwanted(binding)));
  }

  doubt(column: Column, message: Message, ...choices: Mappable[]): void {
    const flags = choices.map((target) => mapFlag(target, column.name));
    this.doubts.push({ code: 'ambiguous-column', message, remedy: say('columns.sayWhatItIs', { flags }) });
  }
}

export function filled(cells: readonly string[]): string[] {
  return cells.filter((cell) => cell !== '');
}

export function repeats(cells: readonly string[]): boolean {
  const values = filled(cells);
  return new Set(values).size < values.length;
}

/** Whether rows with one key have different values. */
export function variesWithin(keys: readonly string[], cells: readonly string[]): boolean {
  const first = new Map<string, string>();
  return keys.some((key, row) => {
    const cell = cells[row];
    if (!cell) return false;
    if (!first.has(key)) first.set(key, cell);
    return first.get(key) !== cell;
  });
}
