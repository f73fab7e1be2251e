import type { Message } from '../../model/message.js';
import type { Subject } from '../../model/questions.js';
import { FIELDS, type Field } from '../../model/records.js';
import type { InputSummary } from '../../model/source.js';
import { isAmong } from '../infer/tables/table-rule.js';
import { fieldsStatedBy } from '../mappable-fields.js';
import type { Layout } from '../mapping.js';
import type { Outcome } from './value-counters.js';

const MOST_NAMES_KEPT = 20_000;
const MOST_NAMES_SHOWN = 200;

/** How each column of one file or sheet was read, or that it was not. */
export class ColumnAccount {
  /** The first two, which is enough to tell a flat table. */
  readonly layouts: Layout[] = [];
  readonly outcomes: Outcome[] = [];
  private readonly explained = new Map<string, InputSummary['columns'][number]>();
  private readonly passedOver = new Set<string>();
  /** Columns that an option names. */
  private readonly named = new Set<string>();
  private readonly stated = new Set<Field>();

  get read(): string[] {
    return [...new Set([...this.explained.values()].map(({ column }) => column))];
  }

  get ignored(): string[] {
    const read = new Set(this.read);
    return [...this.passedOver].filter((name) => !read.has(name));
  }

  adopt(layout: Layout): void {
    if (this.layouts.length < 2) this.layouts.push(layout);
    for (const { column, target, note } of layout.bindings) {
      this.explain(column, target, note);
      this.state(fieldsStatedBy(target));
    }
    for (const column of layout.ignored) this.ignore(column);
    for (const column of layout.named ?? []) this.named.add(column);
    for (const { column } of layout.filters ?? []) this.explain(column, '(filter)');
  }

  /** Takes in the verdict on a column whose values were counted. */
  record(outcome: Outcome): void {
    this.outcomes.push(outcome);
    if (outcome.verdict !== 'read') return;
    const { column, field } = outcome.watched;
    if (!this.explained.has(`${column} ${field}`)) this.explain(column, field);
    this.state(fieldsStatedBy(outcome.givesRoles ? 'role' : field));
  }

  explain(column: string, field: string, note?: Message): void {
    if (this.explained.size >= MOST_NAMES_KEPT) return;
    this.explained.set(`${column} ${field}`, note ? { column, field, note } : { column, field });
  }

  ignore(column: string): void {
    if (column !== '' && this.passedOver.size < MOST_NAMES_KEPT) this.passedOver.add(column);
  }

  state(fields: readonly Field[]): void {
    for (const field of fields) this.stated.add(field);
  }

  /** What `strict` asks: the columns that are neither read nor ignored by name. */
  unnamed({
    read: listed,
    ignore,
    columns,
  }: Record<'read' | 'ignore' | 'columns', readonly string[] | undefined>): Subject | undefined {
    const guessed = listed && !columns ? this.read.filter((name) => !name.startsWith('(')) : [];
    // A column that has a question of its own needs no second one.
    const asked = this.outcomes.flatMap(({ verdict, watched }) => (typeof verdict === 'object' ? watched.column : []));
    const names = [...guessed, ...this.ignored].filter(
      (name) => !this.named.has(name) && !asked.includes(name) && !isAmong(name, listed) && !isAmong(name, ignore),
    );
    return names.length > 0 ? { about: 'unnamed', what: 'column', names, closed: listed !== undefined } : undefined;
  }

  summary(): Pick<InputSummary, 'columns' | 'ignored' | 'values' | 'fields'> {
    const values = this.outcomes.flatMap(({ watched, values }) => (values ? { column: watched.column, values } : []));
    return {
      columns: [...this.explained.values()].slice(0, MOST_NAMES_SHOWN),
      ignored: this.ignored.slice(0, MOST_NAMES_SHOWN),
      values: values.length > 0 ? values.slice(0, MOST_NAMES_SHOWN) : undefined,
      fields: FIELDS.filter((field) => this.stated.has(field)),
    };
  }
}
