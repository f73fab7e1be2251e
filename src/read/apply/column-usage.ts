import { say } from '../../lang/say.js';
import type { Message } from '../../model/message.js';
import type { Field } from '../../model/records.js';
import type { InputSummary } from '../../model/source.js';
import { ALL_FIELDS, fieldsStatedBy } from '../mappable-fields.js';
import type { Mapping } from '../mapping.js';
import type { TableProfile } from '../profile/profile.js';

const MOST_NAMES_KEPT = 20_000;
const MOST_NAMES_SHOWN = 200;
const MOST_MAPPINGS_KEPT = 200;

/** A table, and how it was read. */
export interface MappedTable {
  mapping: Mapping;
  profile: TableProfile | undefined;
}

/** Records how each column of one file or table was read, and which columns were ignored. */
export class ColumnUsage {
  readonly tables: MappedTable[] = [];
  /** The columns that options name, and the spellings that the options use. */
  readonly named = new Set<string>();
  private readonly explained = new Map<string, InputSummary['columns'][number]>();
  private readonly skipped = new Set<string>();
  private readonly stated = new Set<Field>();

  get read(): string[] {
    return [...new Set([...this.explained.values()].map(({ column }) => column))];
  }

  get ignored(): string[] {
    const read = new Set(this.read);
    return [...this.skipped].filter((name) => !read.has(name));
  }

  adopt(table: MappedTable): void {
    const { bindings, ignored, named = [], filters = [], listedAs, table: name = '' } = table.mapping;
    if (this.tables.length < MOST_MAPPINGS_KEPT) this.tables.push(table);
    for (const { column, target, note } of bindings) {
      this.explain(column, target, note);
      // A folder is not a record, so it provides no field by itself.
      if (table.mapping.kind !== 'folder') this.state(fieldsStatedBy(target));
    }
    for (const column of ignored) this.ignore(column);
    for (const name of [...named].flat(2)) this.named.add(name);
    for (const { column } of filters) this.explain(column, '(filter)');
    const note = listedAs && say(listedAs === 'owners' ? 'tables.allOwners' : 'tables.allAdmins', { table: name });
    if (note) this.explain('(name)', 'role', note);
  }

  explain(column: string, field: string, note?: Message): void {
    const key = `${column} ${field}`;
    if (this.explained.size >= MOST_NAMES_KEPT || this.explained.has(key)) return;
    this.explained.set(key, note ? { column, field, note } : { column, field });
  }

  ignore(column: string): void {
    if (column !== '' && this.skipped.size < MOST_NAMES_KEPT) this.skipped.add(column);
  }

  state(fields: readonly Field[]): void {
    for (const field of fields) this.stated.add(field);
  }

  summary(): Pick<InputSummary, 'columns' | 'ignored' | 'fields'> {
    return {
      columns: [...this.explained.values()].slice(0, MOST_NAMES_SHOWN),
      ignored: this.ignored.slice(0, MOST_NAMES_SHOWN),
      fields: ALL_FIELDS.filter((field) => this.stated.has(field)),
    };
  }
}
