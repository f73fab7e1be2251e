import type { CheckContext } from '../../check/context.js';
import type { Accounts } from '../../check/users.js';
import type { KnownGroupWithMembers, Tracked, WorkKind } from '../../model/known.js';
import type { Ledger } from '../../model/ledger.js';
import type { Values } from '../../model/values.js';
import type { WantedGroup } from '../../model/wanted.js';
import type { Estimate } from '../../plan/estimate.js';
import type { PlanContext } from '../../plan/goal.js';
import type { RecordVerifier } from '../../run/read-back/verify-record.js';
import type { KindWriter } from '../../run/write/runner.js';
import type { Brakes } from '../brakes.js';
import type { LoadedSource } from '../load-source.js';
import type { OpenTarget } from '../open-target.js';
import type { Services } from '../services.js';
import type { SyncNotes } from '../sync-notes.js';

/** What each kind is constructed with. */
export interface KindDeps extends Pick<Services, 'settings' | 'scratch'> {
  ledger: Ledger;
  target: OpenTarget;
  estimate: Estimate;
  /** False for a plan that is only counted, and not carried out. */
  isKept: boolean;
  /** Called for each account that would be created, in a plan that is only counted. */
  onNewAccount?(key: string, id: string): void;
}

/** What all kinds share while a source is planned. */
export interface Planning {
  context: CheckContext & PlanContext;
  source: LoadedSource;
  /** Knows each user's account, once the accounts have been checked. */
  accounts: Accounts;
  brakes: Brakes;
  notes: SyncNotes;
}

/**
 * A kind of record other than groups, for one run. It checks, plans, writes and verifies its records, and stores its
 * own goals. Methods that return an iterable work step by step, so that the caller can handle signals in between.
 */
export interface Kind<Checked = unknown> extends KindWriter {
  /** It is checked and planned after the groups. `noteGroup` gets each group that passed the checks. */
  readonly followsGroups?: true;
  noteGroup?(planning: Planning, wanted: WantedGroup, known: KnownGroupWithMembers | undefined): void;
  /** Gives the source's records as the target would store them, each beside its record in the checkpoint. */
  check(planning: Planning): Iterable<Checked>;
  plan(planning: Planning, checked: Checked): void;
  /** Plans what the source no longer has. It comes after everything else has been planned. */
  planAbsent(planning: Planning): Iterable<unknown>;
  planRollback(ledger: Ledger): Iterable<unknown>;
  /** Compares the target with the checkpoint, and plans the repairs if the judge wants any. */
  verify(judge: RecordVerifier): Promise<void>;
  /** Ends the planning, and completes the estimate. */
  seal?(): void;
  /** The kinds of work that this run has planned again, and those of them that need calls. */
  readonly covers: ReadonlySet<WorkKind>;
  readonly work: ReadonlySet<WorkKind>;
  /** How many messages it has to send, for the progress. */
  readonly messagesDue?: number;
  /** Saves what needs no call, just before the first write. */
  saveRecords(): void;
  /** All its records in the checkpoint, if they have fields. */
  known?(): Iterable<Tracked<Values>>;
}
