import type { Capabilities } from '../model/capabilities.js';
import type { Ledger } from '../model/ledger.js';
import type { Result, Verification } from '../model/result.js';
import type { Target } from '../model/target.js';
import type { Checkpoint } from '../state/checkpoint.js';
import type { BatchSizes } from './batches.js';
import type { Gateway } from './gateway.js';

/** What a run learns beside the fate of the source's records. */
export interface Tallies {
  verification: Verification;
  removed: Result['removed'];
  /** Groups left for another day, as the quota is spent. */
  postponed: number;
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
}
