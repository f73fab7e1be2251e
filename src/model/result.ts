import { CONTACT_LISTS } from './contacts.js';
import type { Finding, FindingCode } from './findings.js';
import type { SkipReason } from './history.js';
import type { Message } from './message.js';
import type { AnyKind, Field } from './records.js';
import type { InputSummary } from './source.js';
import type { Lost } from './unmoved.js';

// What a command returns, `--json` prints and report.json holds. This is public: add, never rename.

export type Vendor = 'tencent' | 'iflytek' | 'netease';

export type Status =
  /** Written and read back. */
  | 'done'
  /** A dry run or preview that would go through. */
  | 'ready'
  | 'partial'
  | 'refused'
  | 'brake'
  | 'later'
  | 'stopped'
  | 'interrupted';

export interface ByKind<T> {
  users: T;
  groups: T;
  members: T;
  /** These two are present only in a run that has them. A mutual friendship counts once on each side. */
  friends?: T;
  blocks?: T;
  /** Present only in a run that has history. */
  messages?: T;
}

/** These add up to the source's count. `pending` is what a dry run would write, or what a stopped run has left. */
export interface Outcomes {
  written: number;
  already: number;
  skipped: number;
  failed: number;
  pending: number;
}

export interface FindingKind {
  code: FindingCode;
  severity: Finding['severity'];
  title: Message;
  remedy: Message;
  count: number;
  /** The first few. findings.csv has them all. */
  examples: Finding[];
}

/** One line of the diff, in the source's ids. */
export interface Change {
  /** `keep`: gone from the source, but kept because no flag prunes it. */
  action: 'add' | 'change' | 'remove' | 'keep';
  kind: AnyKind;
  group_id?: string;
  user_id?: string;
  other_id?: string;
  field?: Field;
  from?: string | number;
  to?: string | number;
  /** How many members are added or removed with a whole group. */
  members?: number;
}

export interface ChangeCounts {
  added: number;
  changed: number;
  removed: number;
  kept: number;
}

export interface Verification {
  /** Records read back from the target. */
  checked: ByKind<number>;
  missing: number;
  extra: number;
  different: number;
  /** Groups or accounts whose read failed. */
  unread: number;
  /** Fields that were written, but that the vendor does not show. */
  notShown: Field[];
}

export interface GroupSizes {
  /** The member cap of an ordinary group on the target. */
  cap: number;
  /** Groups of `from` to `to` members, smallest first. No bucket straddles the cap. */
  buckets: { from: number; to: number; groups: number }[];
  largest: { group_id: string; size: number; cap: number }[];
}

/** What a run does with message history, beside the counts in `outcomes.messages`. */
export interface HistorySummary {
  /** The retention period of the run. An export has none. */
  days?: number;
  skipped: Partial<Record<SkipReason, number>>;
  /** The `--history-days` that would keep every message that is too old. */
  daysNeeded?: number;
  /** The messages of groups that get a later time, and the largest move. */
  moved: number;
  mostSecondsMoved: number;
  /** The addresses in media.csv. */
  mediaLinks: number;
  /** History's part of `requests.planned`, and the time that it takes. */
  requests: number;
  seconds: number;
}

export interface Result {
  command: 'import' | 'sync' | 'verify' | 'rollback' | 'export';
  status: Status;
  exitCode: number;
  /** The verdict in one line, and what to do next. */
  message: Message;
  remedy?: Message;
  dryRun: boolean;
  sandbox: boolean;
  /** `app` and `host` are set when the run connects. */
  target?: { vendor: Vendor; title: Message; app?: string; host?: string };
  checkpoint?: string;
  startedAt: string;
  seconds: number;
  timezone: string;
  inputs: InputSummary[];
  /** `members` counts owners. For verify and rollback the source is the checkpoint. */
  source: ByKind<number>;
  outcomes: ByKind<Outcomes>;
  findings: { errors: number; warnings: number; fixed: number; kinds: FindingKind[] };
  /**
   * The findings that no earlier run has reported: conflicts that the target won, access that stays, and what is held
   * back. `held` counts the last kind.
   */
  news?: { findings: Finding[]; omitted: number; held?: number };
  /** Under `--keep-going`: how many records are held back for an error of their own, in whole or in part. */
  held?: number;
  /** What the plan adds, changes and removes. */
  changes: ByKind<ChangeCounts>;
  /** The first lines of the diff; `omitted` counts the rest, which changes.csv has. */
  diff: { lines: Change[]; omitted: number };
  /** Removals that were read back. */
  removed: Omit<ByKind<number>, 'users'>;
  lost: { field: Lost; reason: Message; count: number }[];
  /** The planned calls that notify users. After a real run, only those that were sent. */
  notifications: { call: string; effect: Message; count: number }[];
  notices: Message[];
  requests: {
    planned: number;
    sent: number;
    retried: number;
    byCall: Record<string, { planned: number; sent: number }>;
  };
  estimate?: {
    seconds: number;
    rate: number;
    /** Set when the daily group quota makes the run take several days. */
    days?: number;
    /** The cost at the smallest documented batch. Set until the vendor has shown how many members a call takes. */
    smallestBatch?: { size: number; requests: number; seconds: number };
  };
  history?: HistorySummary;
  verification?: Verification;
  groupSizes?: GroupSizes;
  /** For import and sync: how many groups have no owner in the source. */
  groupsWithoutOwner?: number;
}

export interface Progress {
  phase: Message;
  done: number;
  total?: number;
  unit: 'records' | 'requests' | 'findings';
  /** While history is written. */
  messages?: { done: number; total: number };
}

export const KIND_KEYS = {
  user: 'users',
  group: 'groups',
  member: 'members',
  ...CONTACT_LISTS,
  message: 'messages',
} as const;

export function byKind<T>(make: (kind: 'users' | 'groups' | 'members') => T): ByKind<T> {
  return { users: make('users'), groups: make('groups'), members: make('members') };
}

/** The kinds that are present, each with its value, in the usual order. */
export function eachKind<T>(values: ByKind<T>): [keyof ByKind<T>, T][] {
  return Object.values(KIND_KEYS).flatMap((kind) => {
    const value = values[kind];
    return value === undefined ? [] : [[kind, value] as [keyof ByKind<T>, T]];
  });
}
