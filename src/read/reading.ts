import { InputError } from '../model/errors.js';
import { CODES, type Finding } from '../model/findings.js';
import { FIELDS, type Field } from '../model/records.js';
import type { InputSummary, SourceSink } from '../model/source.js';
import type { Layout } from './columns/layout.js';
import { fieldsStatedBy } from './columns/targets.js';
import type { Settings } from './settings.js';

type Code = Finding['code'];
type Details = Pick<Finding, 'remedy' | 'field' | 'value' | 'group_id'>;

const MOST_NAMES_SHOWN = 200;
const MOST_WARNING_TOPICS = 1000;

/** The state of one file or sheet while it is read, and the account of how it was understood. */
export class Reading {
  format = '';
  encoding: string | undefined;
  /** Set once a time without a zone has been read. */
  timezone: string | undefined;
  corrections: true | undefined;
  records = 0;
  private readonly columns = new Map<string, InputSummary['columns'][number]>();
  private readonly ignored = new Set<string>();
  private readonly stated = new Set<Field>();
  private readonly warnings = new Map<string, { finding: Finding; count: number }>();

  constructor(
    readonly file: string,
    readonly settings: Settings,
    readonly sink: SourceSink,
  ) {}

  fault(code: Code, line: number | undefined, message: string, remedy?: string): InputError {
    return new InputError({ code, file: this.file, line, message, remedy: remedy ?? CODES[code].remedy });
  }

  /** Warns once a topic, at its first line, and counts the repeats. */
  warn(code: Code, topic: string, line: number | undefined, message: string, details?: Details): void {
    const key = this.warnings.size < MOST_WARNING_TOPICS ? `${code} ${topic}` : code;
    const known = this.warnings.get(key);
    if (known) known.count++;
    else {
      const finding: Finding = { code, severity: 'warning', file: this.file, line, message, ...details };
      this.warnings.set(key, { finding, count: 1 });
    }
  }

  /** Records that rows are read through this layout. */
  adopt(layout: Layout, line: number): void {
    for (const { column, target, note } of layout.bindings) {
      this.explain(column, target, note);
      for (const field of fieldsStatedBy(target)) this.stated.add(field);
    }
    for (const column of layout.ignored) this.ignore(column);
    for (const { code, message, remedy } of layout.doubts) {
      if (!this.warnings.has(`${code} ${message}`)) this.warn(code, message, line, message, { remedy });
    }
  }

  explain(column: string, field: string, note?: string): void {
    if (this.columns.size >= MOST_NAMES_SHOWN) return;
    this.columns.set(`${column} ${field}`, note ? { column, field, note } : { column, field });
  }

  ignore(column: string): void {
    if (column !== '' && this.ignored.size < MOST_NAMES_SHOWN) this.ignored.add(column);
  }

  stateEveryField(): void {
    for (const field of FIELDS) this.stated.add(field);
  }

  finish(): void {
    if (this.records === 0) this.warn('no-records', '', undefined, 'No user, group or membership was found here');
    for (const { finding, count } of this.warnings.values()) {
      const more = count > 1 ? ` (and ${(count - 1).toLocaleString('en-US')} more like it)` : '';
      this.sink.finding({ ...finding, message: finding.message + more });
    }
    const columns = [...this.columns.values()];
    this.sink.input({
      file: this.file,
      format: this.format,
      encoding: this.encoding,
      records: this.records,
      columns,
      ignored: [...this.ignored].filter((name) => !columns.some(({ column }) => column === name)),
      fields: FIELDS.filter((field) => this.stated.has(field)),
      timezone: this.timezone,
      corrections: this.corrections,
    });
  }
}
