import type { Capabilities } from '../model/capabilities.js';
import type { Ledger } from '../model/ledger.js';
import { byKind, type Result, type Verification } from '../model/result.js';
import type { Target } from '../model/target.js';
import { nowSeconds } from '../model/values.js';
import type { Side, SyncRules } from '../plan/three-way.js';
import type { Checkpoint } from '../state/checkpoint/checkpoint.js';
import type { BatchSizes } from './calls/batch-sizes.js';
import type { Gateway } from './calls/gateway.js';

/** What a run learns beside the fate of the source's records. */
export interface Tallies {
  verification: Verification;
  removed: Result['removed'];
  /** Groups left for another day, as the quota is spent. */
  postponed: number;
  /** How many of the due messages the run has come to, for the progress. */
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

export interface RunContext {
  capabilities: Capabilities;
  target: Target;
  gateway: Gateway;
  checkpoint: Checkpoint;
  ledger: Ledger;
  tallies: Tallies;
  batches: BatchSizes;
  concurrency: number;
  /** The groups whose creation an earlier run left without a trace. Its call may yet take effect. */
  doubted: Set<string>;
  /** Dissolve a group even if others have joined it. */
  force: boolean;
  /** Make a group even if one with much the same people exists. */
  createsAnyway: boolean;
  onConflict?: Side;
}

export function rulesOf({ capabilities, onConflict }: RunContext): SyncRules {
  return { capabilities, onConflict, now: nowSeconds() };
}
