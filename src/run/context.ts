import type { Capabilities } from '../model/capabilities.js';
import type { Ledger } from '../model/ledger.js';
import { byKind, type Result, type Verification } from '../model/result.js';
import type { Target } from '../model/target.js';
import { nowSeconds } from '../model/values.js';
import type { Side, SyncRules } from '../plan/three-way.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import type { BatchSizes } from './calls/batch-sizes.js';
import type { Gateway } from './calls/gateway.js';

/** The counts of a run other than the outcomes of the source's records. */
export interface Tallies {
  verification: Verification;
  removed: Result['removed'];
  /** Groups left for another day, as the daily quota is used up. */
  postponed: number;
  /** How many of the due messages the run has handled, for the progress display. */
  messagesHandled: number;
}

export function newTallies(): Tallies {
  return {
    verification: { checked: byKind(() => 0), missing: 0, extra: 0, different: 0, unread: 0, notShown: [] },
    removed: { groups: 0, members: 0 },
    postponed: 0,
    messagesHandled: 0,
  };
}

export function countChecked({ tallies }: RunContext, kind: keyof Verification['checked'], records: number): void {
  const { checked } = tallies.verification;
  checked[kind] = (checked[kind] ?? 0) + records;
}

/** The services and options that every part of a run shares. */
export interface RunContext {
  capabilities: Capabilities;
  target: Target;
  gateway: Gateway;
  checkpoint: Checkpoint;
  ledger: Ledger;
  tallies: Tallies;
  batches: BatchSizes;
  concurrency: number;
  /** The groups that an earlier run tried to create and that were not found. That call may still take effect. */
  uncertainCreations: Set<string>;
  /** Dissolve a group even if others have joined it. */
  force: boolean;
  /** Create a group even if one with mostly the same members exists. */
  createsAnyway: boolean;
  onConflict?: Side;
}

export function rulesOf({ capabilities, onConflict }: RunContext): SyncRules {
  return { capabilities, onConflict, now: nowSeconds() };
}
