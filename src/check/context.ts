import { say } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import type { Finding } from '../model/findings.js';
import type { Remembered } from '../model/known.js';
import { type Ledger, type RejectedRow, rowAt } from '../model/ledger.js';
import type { Message } from '../model/message.js';
import type { Policies } from '../model/policies.js';
import type { ContactKind, Field } from '../model/records.js';
import type { Origin } from '../model/source.js';
import type { CustomKeys } from './custom-keys.js';

export const FIXES = ['text', 'times', 'owners', 'ids'] as const;
export type Fix = (typeof FIXES)[number];

export interface MergeContext {
  ledger: Ledger;
  fixes: ReadonlySet<Fix>;
  /** Completes avatars that are relative addresses. */
  baseUrl?: string | undefined;
  /** Absent for an export, which has no target. */
  capabilities?: Capabilities;
  /** Present under `--keep-going`. */
  holds?: HeldRecords | undefined;
}

/** What `--keep-going` holds back. */
export interface HeldRecords {
  /** The error of a record that has a code which is not understood. */
  unclear(groupKey: string | undefined, userKey: string | undefined, otherKey?: string): Finding | undefined;
  /** Adds a record's errors, each with the field that it holds back, or undefined for the whole record. */
  add(errors: [Finding, Field | undefined][], kind?: ContactKind | 'message'): void;
}

export interface CheckContext extends MergeContext {
  capabilities: Capabilities;
  now: number;
  /** Collects the keys of custom data, which must be declared on the target first. */
  customKeys: CustomKeys;
  /** The policy that `--set` gives to the groups of a file that have none. */
  setPolicy(file: string, field: keyof Policies): string | undefined;
  /** A column that may say who invites, and is not read as a policy. */
  unreadPolicy: string | undefined;
  /** Present when history is imported: the oldest time that the target keeps, and each group's first message time. */
  history?: { oldest: number; firstTimes: ReadonlyMap<string, number> } | undefined;
  /** What is remembered of a group that the source had dropped, and of its members. */
  remembered(groupKey: string): ReadonlyMap<string, Remembered>;
}

/** A source record on its way through the checks. */
export interface CheckedRecord<V> {
  groupKey?: string;
  userKey?: string;
  /** For a contact: its kind, and the person on the list of `userKey`. */
  kind?: ContactKind;
  otherKey?: string;
  values: V;
  at: Origin;
  /** Its first error. A record with an error is not written. */
  error?: Finding;
  /** All its own errors, without those inherited from a record that it depends on. */
  errors?: Finding[];
  /** Unreadable values as they were given, for rejected.csv. */
  raw?: RejectedRow;
}

export type Note = Pick<Finding, 'code' | 'message' | 'remedy'> & { field?: Field; value?: string; at?: Origin };

export function findingOn(
  record: CheckedRecord<unknown>,
  severity: Finding['severity'],
  { at, ...note }: Note,
): Finding {
  const { file, line } = at ?? record.at;
  return {
    ...note,
    severity,
    file,
    line: line || undefined,
    group_id: record.groupKey || undefined,
    user_id: record.userKey || undefined,
    ...(record.otherKey && { other_id: record.otherKey }),
  };
}

/** Reports a finding about a record. An error also marks the record as invalid. */
export function flag(ledger: Ledger, record: CheckedRecord<unknown>, severity: Finding['severity'], note: Note): void {
  const finding = findingOn(record, severity, note);
  if (severity === 'error') {
    record.error ??= finding;
    record.errors = [...(record.errors ?? []), finding];
  }
  ledger.finding(finding);
}

/** Reports a fault that `fix` can repair, and returns whether to repair it. */
export function flagRepairable(
  { ledger, fixes }: MergeContext,
  fix: Fix,
  record: CheckedRecord<unknown>,
  note: Note,
  repair: Message,
): boolean {
  const allowed = fixes.has(fix);
  const message = allowed ? say('checks.repaired', { fault: note.message, repair }) : note.message;
  flag(ledger, record, allowed ? 'fixed' : 'error', { ...note, message });
  return allowed;
}

/** Counts and lists a record that is skipped because of its own error or its group's. */
export function skip(ledger: Ledger, record: CheckedRecord<RejectedRow>, cause: Finding): void {
  const { groupKey, userKey, otherKey, values, raw, at } = record;
  const kind = record.kind ?? (groupKey === undefined ? 'user' : userKey === undefined ? 'group' : 'member');
  const reason = record.error ?? {
    ...cause,
    message: say('checks.groupLeftOut', { cause: cause.message }),
    file: at.file,
    line: at.line || undefined,
  };
  const row = rowAt({ kind, group_id: groupKey, user_id: userKey, other_id: otherKey }, values);
  ledger.reject(kind, 'skipped', { ...row, ...raw }, reason);
}

/** Whether a field's value would reach the target. If not, a fault in it does not stop the run. */
export function reachesTarget({ capabilities }: MergeContext, field: Field): boolean {
  if (!capabilities || field.endsWith('_id') || capabilities.fields[field]) return true;
  // These decide who gets in even where the target has no such field.
  return field === 'group_type' || field === 'join_policy' || Object.values(capabilities.fallbacks).includes(field);
}
