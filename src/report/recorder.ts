import { generalRemedy, say } from '../lang/say.js';
import { EXTRA_LISTS, isContactKind } from '../model/contacts.js';
import type { Finding } from '../model/findings.js';
import type { Ledger, RejectedRow } from '../model/ledger.js';
import { keyOfMessage, type Message } from '../model/message.js';
import type { AnyKind, CountedKind } from '../model/records.js';
import {
  type ByKind,
  byKind,
  type Change,
  type ChangeCounts,
  eachKind,
  type FindingKind,
  KIND_KEYS,
  type Outcomes,
  type Result,
} from '../model/result.js';
import type { Lost } from '../model/unmoved.js';
import type { IdPair } from '../state/checkpoint/history.js';
import type { Sql } from '../state/database.js';
import type { RowKeys } from '../state/scratch/row-keys.js';
import { Spool } from '../state/scratch/scratch.js';
import { HistoryRecord, type MediaLink } from './history-record.js';

export interface Rejection {
  kind: AnyKind;
  outcome: 'skipped' | 'failed';
  row: RejectedRow;
  cause: Finding;
}

/** The lists that only the report's files hold in full. Each can be read more than once. */
export interface Details {
  /** Errors first, then warnings, then repairs. */
  findings: Spool<Finding>;
  rejections: Spool<Rejection>;
  rejectsContacts?: true;
  changes: Spool<Change>;
  /** The ids that a dry run would give. */
  plannedIds: Spool<IdPair>;
  media: Spool<MediaLink>;
}

const EXAMPLES_A_KIND = 5;
const DIFF_LINES = 1000;
const LONGEST_VALUE = 2000;
const SEVERITY_RANK = { error: 0, warning: 1, fixed: 2 } as const;
/** What cannot be undone comes first, so that it is never among the lines left out. */
const ACTION_RANK = { remove: 0, change: 1, add: 2, keep: 3 } as const;
const COUNT_OF_ACTION = { add: 'added', change: 'changed', remove: 'removed', keep: 'kept' } as const;

type Summary = Pick<
  Result,
  'inputs' | 'source' | 'outcomes' | 'findings' | 'changes' | 'diff' | 'lost' | 'notices' | 'history'
>;

const noChanges = (): ChangeCounts => ({ added: 0, changed: 0, removed: 0, kept: 0 });
const noOutcomes = (): Omit<Outcomes, 'pending'> => ({ written: 0, already: 0, skipped: 0, failed: 0 });

function byText(a = '', b = ''): number {
  return a < b ? -1 : Number(a > b);
}

function byLocation(a: Finding, b: Finding): number {
  return byText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0);
}

/** The ledger of one run. It keeps counts and examples in memory, and whole lists on disk if a report is wanted. */
export class Recorder implements Ledger {
  details?: Details;
  rowKeys?: RowKeys;
  readonly inputs: Result['inputs'] = [];
  readonly source = byKind(() => 0);
  readonly changes = byKind(noChanges);
  readonly history = new HistoryRecord({
    outcomes: () => this.outcomesOf('messages'),
    changes: () => this.changesOf('messages'),
    onLink: (link) => this.details?.media.add(link, 0),
  });
  private contactsSkippedByDesign = 0;
  private readonly outcomes = byKind(noOutcomes);
  private readonly kinds = new Map<string, FindingKind>();
  private readonly losses = new Map<string, Result['lost'][number]>();
  private readonly notices = new Map<string, Message>();
  private readonly lines: Change[][] = [[], [], [], []];
  private lineCount = 0;
  private lastChange?: Change;

  keepDetails(scratch: Sql): void {
    const spool = <T>(table: string): Spool<T> => new Spool(scratch, table);
    this.details = {
      findings: spool('findings'),
      rejections: spool('rejections'),
      changes: spool('changes'),
      plannedIds: spool('planned_ids'),
      media: spool('media'),
    };
  }

  finding(given: Finding): void {
    const { code, severity, value } = given;
    const finding = {
      ...given,
      value: value?.slice(0, LONGEST_VALUE).toWellFormed(),
      remedy: given.remedy ?? generalRemedy(code),
    };
    const key = `${severity} ${code}`;
    const kind = this.kinds.get(key) ?? {
      code,
      severity,
      title: say(`findings.${code}.title`),
      remedy: generalRemedy(code),
      count: 0,
      examples: [],
    };
    this.kinds.set(key, kind);
    kind.count++;
    // Records are checked in no set order, and a reader starts at the top of the file.
    const last = kind.examples[EXAMPLES_A_KIND - 1];
    if (!last || byLocation(finding, last) < 0)
      kind.examples = [...kind.examples, this.withRowKey(finding)].sort(byLocation).slice(0, EXAMPLES_A_KIND);
    this.details?.findings.add(this.withRowKey(finding), SEVERITY_RANK[severity], finding.file, finding.line);
  }

  lose(field: Lost, reason: Message, count = 1): void {
    if (count === 0) return;
    const key = field + keyOfMessage(reason);
    const loss = this.losses.get(key) ?? { field, reason, count: 0 };
    this.losses.set(key, loss);
    loss.count += count;
  }

  notice(text: Message): void {
    this.notices.set(keyOfMessage(text), text);
  }

  change(change: Change): void {
    const { action, kind, group_id, user_id, other_id, members = 0 } = change;
    const last = this.lastChange;
    // A record counts once, however many of its fields change.
    const sameRecord =
      last?.action === action &&
      last.kind === kind &&
      last.group_id === group_id &&
      last.user_id === user_id &&
      last.other_id === other_id;
    if (!sameRecord) this.changesOf(KIND_KEYS[kind])[COUNT_OF_ACTION[action]]++;
    this.changes.members[COUNT_OF_ACTION[action]] += members;
    this.lastChange = change;
    // New accounts follow from new members, and would crowd everything else out.
    const lines = kind === 'user' && action === 'add' ? undefined : this.lines[ACTION_RANK[action]];
    if (lines) this.lineCount++;
    if (lines && lines.length < DIFF_LINES) lines.push(change);
    this.details?.changes.add(change, ACTION_RANK[action], group_id ?? (other_id && user_id));
  }

  count(kind: CountedKind, records: number): void {
    const key = KIND_KEYS[kind];
    this.source[key] = (this.source[key] ?? 0) + records;
  }

  tally(kind: CountedKind, outcome: 'written' | 'already', records: number): void {
    this.outcomesOf(KIND_KEYS[kind])[outcome] += records;
  }

  reject(kind: AnyKind, outcome: 'skipped' | 'failed', row: RejectedRow, cause: Finding): void {
    this.outcomesOf(KIND_KEYS[kind])[outcome]++;
    if (isContactKind(kind) && cause.severity === 'warning') this.contactsSkippedByDesign++;
    if (isContactKind(kind) && this.details) this.details.rejectsContacts = true;
    this.details?.rejections.add({ kind, outcome, row, cause: this.withRowKey(cause) }, 0, cause.file, cause.line);
  }

  /** How many contacts and messages are skipped by design. They do not make a run incomplete. */
  get skippedByDesign(): number {
    return this.contactsSkippedByDesign + this.history.skippedByDesign;
  }

  /** The source's records, without the contacts and messages that were skipped. */
  get moved(): ByKind<number> {
    const moved = { ...this.source };
    for (const list of EXTRA_LISTS) if (moved[list]) moved[list] -= this.outcomesOf(list).skipped;
    return moved;
  }

  /** Adds the key of its database row to a finding. The lookup is slow, so do it only for findings that are kept. */
  withRowKey(finding: Finding): Finding {
    return this.rowKeys?.named(finding) ?? finding;
  }

  /** How many findings there are of a severity, or of one code at it. */
  found(severity: Finding['severity'], code?: Finding['code']): number {
    return [...this.kinds.values()].reduce(
      (sum, kind) => sum + (kind.severity === severity && (code ?? kind.code) === kind.code ? kind.count : 0),
      0,
    );
  }

  examples(severity: Finding['severity'], code: Finding['code']): Finding[] {
    return this.kinds.get(`${severity} ${code}`)?.examples ?? [];
  }

  summary(): Summary {
    const lines = this.lines
      .flatMap((lines) => lines.toSorted((a, b) => byText(a.group_id, b.group_id)))
      .slice(0, DIFF_LINES);
    const kinds = [...this.kinds.values()].sort(
      (a, b) => SEVERITY_RANK[a.severity] - SEVERITY_RANK[b.severity] || b.count - a.count,
    );
    const outcomes = byKind(() => ({ ...noOutcomes(), pending: 0 }));
    for (const [kind, total] of eachKind(this.source)) {
      const settled = this.outcomesOf(kind);
      outcomes[kind] = { ...settled, pending: total - Object.values(settled).reduce((sum, count) => sum + count) };
      this.changesOf(kind);
    }
    return {
      inputs: this.inputs,
      source: this.source,
      outcomes,
      findings: { errors: this.found('error'), warnings: this.found('warning'), fixed: this.found('fixed'), kinds },
      changes: this.changes,
      diff: { lines, omitted: this.lineCount - lines.length },
      lost: [...this.losses.values()],
      notices: [...this.notices.values()],
      ...(this.history.summary && { history: this.history.summary }),
    };
  }

  private changesOf(kind: keyof ByKind<unknown>): ChangeCounts {
    this.changes[kind] ??= noChanges();
    return this.changes[kind];
  }

  private outcomesOf(kind: keyof ByKind<unknown>): Omit<Outcomes, 'pending'> {
    this.outcomes[kind] ??= noOutcomes();
    return this.outcomes[kind];
  }
}
