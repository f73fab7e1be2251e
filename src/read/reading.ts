import { generalRemedy, say, verbatim } from '../lang/say.js';
import { InputError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import { keyOfMessage, type Message } from '../model/message.js';
import type { Subject } from '../model/questions.js';
import type { SourceSink } from '../model/source.js';
import { ColumnAccount } from './apply/column-account.js';
import { ValueCounters } from './apply/value-counters.js';
import { tableOfFile } from './infer/names/spellings.js';
import { isAmong } from './infer/tables/table-rule.js';
import type { Layout, Refusal } from './mapping.js';
import { OpenQuestion, type Place } from './questions/inquiry.js';
import { doubtAbout } from './questions/wording.js';
import type { Settings } from './wishes.js';

type Code = Finding['code'];
type Details = Pick<Finding, 'remedy' | 'field' | 'value' | 'group_id'>;

const MOST_WARNING_TOPICS = 1000;

/** The state of one file or sheet while it is read, and the account of how it was understood. */
export class Reading {
  format: Message = verbatim('');
  encoding: string | undefined;
  /** Set once a time without a zone has been read. */
  timezone: string | undefined;
  corrections: true | undefined;
  records = 0;
  /** Rows that `--where` left out. */
  filtered = 0;
  /** `--ignore` names the whole file. */
  isLeftOut = false;
  /** No spreadsheet is to blame for its values. */
  isDatabase = false;
  readonly columns = new ColumnAccount();
  /** By column, as a database has them. */
  readonly comments = new Map<string, string>();
  readonly counters: ValueCounters;
  private readonly warnings = new Map<string, { finding: Finding; count: number }>();

  constructor(
    readonly file: string,
    readonly settings: Settings,
    readonly sink: SourceSink,
  ) {
    this.counters = new ValueCounters(settings.roleMap, settings.inquiry.isSurvey);
  }

  fault(code: Code, line: number | undefined, message: Message, remedy?: Message): InputError {
    return new InputError({ code, file: this.file, line, message, remedy: remedy ?? generalRemedy(code) });
  }

  refuse({ code, message, remedy, subject }: Refusal, line: number): InputError {
    if (!subject) return this.fault(code, line, message, remedy);
    return new OpenQuestion(this.commented(subject), this.place(line), {
      code,
      message,
      remedy: remedy ?? generalRemedy(code),
    });
  }

  /** Reading goes on, so that one run shows every question; the run is refused at its end. */
  ask(subject: Subject, line?: number, table?: string): void {
    this.settings.inquiry.ask(this.commented(subject), this.place(line), table);
  }

  reportDeactivated(user_id: string, line: number): void {
    const message = say('values.record.deactivated', { user: user_id });
    this.sink.finding({ code: 'user-deactivated', severity: 'warning', file: this.file, line, user_id, message });
  }

  /** Warns once a topic, at its first line, and counts the repeats. */
  warn(code: Code, topic: string, line: number | undefined, message: Message, details?: Details): void {
    const key = this.warnings.size < MOST_WARNING_TOPICS ? `${code} ${topic}` : code;
    const known = this.warnings.get(key);
    if (known) known.count++;
    else {
      const finding: Finding = {
        code,
        severity: 'warning',
        file: this.file,
        line: line || undefined,
        message,
        ...details,
      };
      this.warnings.set(key, { finding, count: 1 });
    }
  }

  /** Records that rows are read through this layout. */
  adopt(layout: Layout, line: number): void {
    this.columns.adopt(layout);
    this.settings.inquiry.noteLayout(layout, this.place(line));
    if (layout.kind === 'member') this.noteMembers(layout, line);
    for (const { code, message, remedy } of layout.doubts) {
      const topic = keyOfMessage(message);
      if (!this.warnings.has(`${code} ${topic}`)) this.warn(code, topic, line, message, { remedy });
    }
  }

  finish(): void {
    const { file, format, encoding, records, timezone, columns, settings } = this;
    for (const outcome of this.isLeftOut ? [] : this.counters.outcomes()) {
      const { watched, verdict, line, table } = outcome;
      columns.record(outcome);
      if (typeof verdict === 'object') this.ask(verdict, line, table);
      if (verdict !== 'doubted') continue;
      const { code, message, remedy } = doubtAbout(watched);
      this.warn(code, watched.column, line, message, { remedy });
    }
    const unnamed = settings.strict && !this.isLeftOut ? columns.unnamed(settings) : undefined;
    if (unnamed) this.ask(unnamed);
    if (this.filtered > 0 && !this.isLeftOut)
      this.warn('rows-filtered', '', undefined, say('values.record.filtered', { rows: this.filtered }));
    if (records === 0 && !this.isLeftOut) this.warn('no-records', '', undefined, say('values.record.none'));
    for (const { finding, count } of this.warnings.values()) {
      const { message } = finding;
      this.sink.finding(
        count > 1 ? { ...finding, message: say('values.repeated', { message, more: count - 1 }) } : finding,
      );
    }
    const summary = { file, format, encoding, records, ...columns.summary(), timezone, corrections: this.corrections };
    settings.inquiry.noteReading({ input: settings.path, summary, columns, comments: this.comments });
    this.sink.input(summary);
  }

  private commented(subject: Subject): Subject {
    const { comments } = this;
    if (comments.size === 0) return subject;
    if (subject.about !== 'ids')
      return 'column' in subject ? { ...subject, comment: comments.get(subject.column) } : subject;
    return {
      ...subject,
      columns: subject.columns.map((column) => ({ ...column, comment: comments.get(column.name) })),
    };
  }

  private place(line: number | undefined): Place {
    return { input: this.settings.path, file: this.file, line: line || undefined };
  }

  /** Applications and block lists have group and user ids too, so a file of those is judged like a table. */
  private noteMembers(layout: Layout, line: number): void {
    const { tables, ignore, seen, inquiry, path } = this.settings;
    const name = tableOfFile(this.file);
    // Our own exports and corrections name no table.
    if (layout.table === undefined) return;
    const isFile = layout.table === name && !layout.isNested;
    const chosen = isFile ? tables?.find((given) => isAmong(name, [given])) : undefined;
    if (chosen) seen.named.add(chosen);
    this.isLeftOut ||= isFile && !chosen && isAmong(name, ignore) && !isAmong(name, layout.named);
    if (chosen || this.isLeftOut) inquiry.tables.push({ input: path, name, read: !this.isLeftOut });
    if (!this.isLeftOut) inquiry.noteMembers(layout, this.place(line), isFile && !chosen && !this.settings.isChosen);
  }
}
