import { isContactKind, OTHER_FIELDS } from './contacts.js';
import type { Finding } from './findings.js';
import type { SkipReason } from './history.js';
import type { Message } from './message.js';
import type { AnyKind, CountedKind, Field } from './records.js';
import type { Change, HistorySummary } from './result.js';
import type { Lost } from './unmoved.js';

export type RejectedRow = Partial<Record<Field, string | number>>;

/** A record as a row of rejected.csv. */
export function rowAt(
  { kind, group_id, user_id, other_id }: Pick<Change, 'kind' | `${'group' | 'user' | 'other'}_id`>,
  values: RejectedRow,
): RejectedRow {
  return { ...values, group_id, user_id, ...(isContactKind(kind) && { [OTHER_FIELDS[kind]]: other_id }) };
}

/** Counts what happens to messages. It only counts, as no report may contain their text. */
export interface HistoryLedger {
  skip(why: SkipReason, messages?: number): void;
  fail(messages?: number): void;
  plan(change: 'added' | 'removed', messages: number): void;
  /** A message of a group gets a later time than it had. */
  move(seconds: number): void;
  /** The address of a message's media. */
  link(messageId: string, address: string): void;
  /** Adds the facts that are known only after all history is planned. */
  complete(facts: Partial<Pick<HistorySummary, 'daysNeeded' | 'requests' | 'seconds'>>): void;
}

/** Where each stage reports its findings, and what happened to the source's records. */
export interface Ledger {
  readonly history: HistoryLedger;
  finding(finding: Finding): void;
  /** A value that the target will not hold as given. */
  lose(field: Lost, reason: Message, count?: number): void;
  /** Something that the operator should know. Repeats are shown once. */
  notice(text: Message): void;
  /** One line of the plan's diff. */
  change(change: Change): void;
  /** Records found in the source. */
  count(kind: CountedKind, records: number): void;
  tally(kind: CountedKind, outcome: 'written' | 'already', records: number): void;
  reject(kind: AnyKind, outcome: 'skipped' | 'failed', row: RejectedRow, cause: Finding): void;
}

const ignore = (): void => {};

/** For a pass whose findings another pass reports. */
export const SILENT_LEDGER: Ledger = {
  history: { skip: ignore, fail: ignore, plan: ignore, move: ignore, link: ignore, complete: ignore },
  finding: ignore,
  lose: ignore,
  notice: ignore,
  change: ignore,
  count: ignore,
  tally: ignore,
  reject: ignore,
};
