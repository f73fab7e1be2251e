import { InputError } from '../../model/errors.js';
import { keyOfMessage } from '../../model/message.js';
import type { Question, Subject } from '../../model/questions.js';
import type { InputSummary } from '../../model/source.js';
import type { ColumnAccount } from '../apply/column-account.js';
import { StatedPages } from '../audit/stated-pages.js';
import { StatedTotals } from '../audit/stated-totals.js';
import { foldName } from '../infer/names/spellings.js';
import { isFileInDoubt, type MemberFile } from '../infer/tables/file-rule.js';
import { type KeySample, rivalKeyOf, type TwoKeys } from '../infer/tables/key-rule.js';
import { kindOfTable, tableSense } from '../infer/tables/table-rule.js';
import type { Layout } from '../mapping.js';
import { type Wording, wordingOf } from './wording.js';

const MOST_SAMPLES_KEPT = 50;
const MOST_NAMES_KEPT = 20_000;

export type Place = Pick<Question, 'input' | 'file' | 'line'>;

export interface Read {
  input: string;
  summary: InputSummary;
  columns: ColumnAccount;
  comments: ReadonlyMap<string, string>;
}

/** A question as an error: thrown where an input cannot be read any further without its answer. */
export class OpenQuestion extends InputError {
  readonly question: Question;

  constructor(subject: Subject, place: Place, wording: Wording = wordingOf(subject)) {
    super({ ...wording, file: place.file, line: place.line });
    this.question = { ...subject, ...place, message: wording.message, remedy: wording.remedy };
  }
}

/** What is learnt across all the inputs of a run: the open questions, the tables, and the keys that tie them. */
export class Inquiry {
  readonly open: OpenQuestion[] = [];
  readonly tables: { input: string; name: string; read: boolean; inDatabase?: true }[] = [];
  /** The inputs of which some part could not be read for want of an answer. */
  readonly stopped = new Set<string>();
  readonly readings: Read[] = [];
  readonly totals = new StatedTotals();
  readonly pages = new StatedPages();
  /** Numbers the rows of logs that have no times, across their files. */
  events = 0;
  /** Every table and list of group and user ids, by its file and name. `place` is set where it may be asked about. */
  private readonly memberTables = new Map<string, MemberFile & { file: string; place: Place | undefined }>();
  private readonly asked: { subject: Subject; place: Place; table: string | undefined }[] = [];
  private readonly twoKeys: { keys: TwoKeys; place: Place; table: string | undefined }[] = [];
  private readonly pointers = { group_id: [] as KeySample[], user_id: [] as KeySample[] };
  /** By folded name: the kinds of record that have such a column. */
  private readonly kindsWith = new Map<string, Set<string>>();

  /** A survey keeps the account of every reading, and asks about unknown roles, which are otherwise errors of their records. */
  constructor(readonly isSurvey = false) {}

  ask(subject: Subject, place: Place, table?: string): void {
    this.asked.push({ subject, place, table });
  }

  stop(question: OpenQuestion): void {
    this.open.push(question);
    this.stopped.add(question.question.input);
  }

  /** A question that ends one part of the work leaves the other parts to be read. */
  async attempt(work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof OpenQuestion)) throw error;
      this.stop(error);
    }
  }

  noteLayout({ kind, table, twoKeys, pointers = [], ignored, bindings }: Layout, place: Place): void {
    if (twoKeys && this.twoKeys.length < MOST_SAMPLES_KEPT) this.twoKeys.push({ keys: twoKeys, table, place });
    for (const [field, sample] of pointers) {
      if (this.pointers[field].length < MOST_SAMPLES_KEPT) this.pointers[field].push(sample);
    }
    if (this.kindsWith.size >= MOST_NAMES_KEPT) return;
    for (const name of [...ignored, ...bindings.map(({ column }) => column)].map(foldName)) {
      this.kindsWith.set(name, (this.kindsWith.get(name) ?? new Set()).add(kind));
    }
  }

  /** `isOpen`: it is a whole file, and no option says whether to read it. */
  noteMembers({ table: name = '', bindings, ignored, watched }: Layout, place: Place, isOpen: boolean): void {
    const key = `${place.file}\0${name}`;
    if (this.memberTables.has(key) || this.memberTables.size >= MOST_NAMES_KEPT) return;
    const columns = [...bindings.map(({ column }) => column), ...ignored];
    const hasStates = watched.some(
      ({ sense, gone, codes }) => gone ?? codes ?? /^(?:gone|present|state)$/.test(sense.says),
    );
    this.memberTables.set(key, { name, columns, hasStates, file: place.file, place: isOpen ? place : undefined });
  }

  noteReading(read: Read): void {
    if (this.isSurvey) this.readings.push(read);
  }

  /** A name that groups and members both have, as `status` often is, gets its table's name, so that a flag reaches only this one. */
  nameOf(column: string, table: string | undefined): string {
    return table && (this.kindsWith.get(foldName(column))?.size ?? 0) > 1 ? `${table}.${column}` : column;
  }

  /** Asks what only all the inputs together can show, and opens each question once. */
  finish(): void {
    this.totals.report();
    this.pages.report();
    this.askAboutFiles();
    for (const { keys, table, place } of this.twoKeys) {
      const rival = rivalKeyOf(keys, this.pointers[keys.field]);
      if (!rival) continue;
      const candidates = [rival, keys.chosen].map(({ column }) => this.nameOf(column, table));
      this.ask({ about: 'key', field: keys.field, candidates }, place);
    }
    for (const { subject, place, table } of this.asked) {
      const named = 'column' in subject ? { ...subject, column: this.nameOf(subject.column, table) } : subject;
      const asked = new OpenQuestion(named, place);
      const key = keyOfMessage(asked.reason);
      if (!this.open.some(({ reason }) => keyOfMessage(reason) === key)) this.open.push(asked);
    }
  }

  private askAboutFiles(): void {
    const all = [...this.memberTables.values()];
    // One table of each sense stands for the rest, so that many files take no longer than their number.
    const kinds = [...new Map(all.map((table) => [`${tableSense(table.name)} ${kindOfTable(table)}`, table])).values()];
    for (const table of all) {
      const { name, place } = table;
      if (
        place &&
        isFileInDoubt(
          table,
          kinds.filter(({ file }) => file !== table.file),
        )
      ) {
        this.asked.unshift({
          subject: { about: 'tables', candidates: [name], likely: [], settled: [], isFile: true },
          place,
          table: name,
        });
      }
    }
  }
}
