import { existsSync } from 'node:fs';
import { capabilitiesOf } from '../config/limits.js';
import type { Settings } from '../config/options.js';
import { checkpointPath } from '../config/paths.js';
import { readIdList } from '../config/small-files.js';
import { say } from '../lang/say.js';
import type { Capabilities } from '../model/capabilities.js';
import { UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import type { KnownGroupWithMembers } from '../model/known.js';
import type { Vendor } from '../model/result.js';
import { VENDORS } from '../providers/index.js';
import type { Connection } from '../providers/provider.js';
import { BatchSizes } from '../run/calls/batch-sizes.js';
import { newTallies, type RunContext } from '../run/context.js';
import { Backups, isRestored } from '../state/checkpoint/backups.js';
import { type AppBinding, bind, checkBinding } from '../state/checkpoint/binding.js';
import { Checkpoint } from '../state/checkpoint/checkpoint.js';
import {
  DamagedCheckpointError,
  makeFolderFor,
  mergeLog,
  openForReading,
  openForWriting,
  setAside,
} from '../state/checkpoint/file.js';
import { RunHistory } from '../state/checkpoint/history.js';
import { lockCheckpoint } from '../state/checkpoint/lock.js';
import { followLinks } from '../state/checkpoint/private-files.js';
import type { Sql } from '../state/database.js';
import { bindingFor, connect, sandboxVariables, variablesFor } from './connect.js';
import { recordedDays } from './load-history.js';
import type { Services } from './services.js';

export interface TargetChoice {
  vendor: Vendor;
  capabilities: Capabilities;
  /** The path of the checkpoint. */
  path: string;
  /** The groups that `--groups` names. */
  only?: ReadonlySet<string>;
}

/** The chosen target with its open checkpoint and, if the run sends, its connection. */
export interface OpenTarget extends TargetChoice {
  checkpoint: Checkpoint;
  /** Present when the checkpoint is open for writing. */
  backups?: Backups;
  batches: BatchSizes;
  /** Both are absent when nothing is to be sent. */
  run?: RunContext;
  address?: Connection['address'];
}

export interface TargetAccess {
  /** Take the lock, and change the checkpoint. */
  writes: boolean;
  /** Make calls to the target. */
  connects: boolean;
  needsCheckpoint: boolean;
}

export function chooseTarget(settings: Settings): TargetChoice {
  const { to: vendor } = settings;
  if (!vendor) throw new UsageError(say('commands.noTarget'), say('commands.giveTarget', { vendors: VENDORS }));
  const capabilities = capabilitiesOf(vendor, settings, 'target');
  return { vendor, capabilities, path: checkpointPath(settings, vendor), only: groupFilter(settings) };
}

export function groupFilter({ groups, encoding }: Settings): ReadonlySet<string> | undefined {
  return groups === undefined ? undefined : new Set(readIdList(groups, '--groups', encoding));
}

function openDatabase(
  { settings, ledger, cleanups }: Services,
  path: string,
  { writes, needsCheckpoint }: TargetAccess,
): Sql {
  if (!writes) return openForReading(path);
  makeFolderFor(path);
  cleanups.defer(lockCheckpoint(path));
  const rebuilds = settings.adopt === true && !needsCheckpoint;
  try {
    return openForWriting(path, rebuilds);
  } catch (error) {
    if (!(error instanceof DamagedCheckpointError) || !rebuilds) throw error;
    ledger.notice(say('commands.setAside', { path: setAside(path) }));
    return openForWriting(path);
  }
}

function openCheckpoint(
  services: Services,
  path: string,
  binding: AppBinding,
  access: TargetAccess,
): Pick<OpenTarget, 'checkpoint' | 'backups'> {
  const { ledger, cleanups, runLog } = services;
  if (access.needsCheckpoint && !existsSync(path)) {
    throw new UsageError(say('commands.noCheckpoint', { path }), say('commands.giveCheckpoint'));
  }
  const sql = openDatabase(services, path, access);
  cleanups.defer(() => sql.close());
  if (access.writes) cleanups.defer(() => mergeLog(sql));
  const checkpoint = new Checkpoint(sql, path);
  checkBinding(checkpoint, binding);
  if (isRestored(checkpoint)) {
    const message = say('commands.restored', { path });
    const finding: Finding = { code: 'checkpoint-restored', severity: 'warning', message };
    ledger.finding(finding);
    if (access.writes) checkpoint.outstanding.addNewFinding(finding);
  }
  if (access.writes) bind(checkpoint, binding);
  const backups = access.writes ? new Backups(checkpoint) : undefined;
  cleanups.defer(() => backups?.close());
  runLog.open(new RunHistory(sql), access.writes);
  return { checkpoint, backups };
}

/** Opens the checkpoint and prepares the connection. It sends nothing. */
export async function openTarget(services: Services, choice: TargetChoice, access: TargetAccess): Promise<OpenTarget> {
  const { settings, ledger } = services;
  const { vendor, capabilities, path } = choice;
  // Missing credentials are refused before any file is made.
  let connection =
    access.connects && !settings.sandbox
      ? await connect(services, vendor, capabilities, variablesFor(settings, 'target'))
      : undefined;
  const { checkpoint, backups } = openCheckpoint(services, followLinks(path), bindingFor(vendor, settings), access);
  if (access.connects && !connection) {
    const variables = await sandboxVariables(services, vendor, recordedDays(settings, checkpoint));
    connection = await connect(services, vendor, capabilities, variables);
  }
  const batches = new BatchSizes(capabilities, checkpoint);
  const run = connection && {
    capabilities,
    target: connection.target,
    gateway: connection.gateway,
    concurrency: connection.concurrency,
    checkpoint,
    ledger,
    tallies: newTallies(),
    batches,
    uncertainCreations: new Set<string>(),
    force: settings.force === true,
    createsAnyway: settings.createAnyway === true,
    onConflict: settings.onConflict,
  };
  return { ...choice, checkpoint, backups, batches, run, address: connection?.address };
}

/** Finds out the outcome of the uncertain writes of an earlier run. */
export async function recoverFromCrash(
  { settings, progress }: Pick<Services, 'settings' | 'progress'>,
  run: RunContext,
): Promise<void> {
  const doubts = run.checkpoint.uncertainGroups();
  if (doubts.length === 0) return;
  progress.showCalls(say('cli.phases.recovering'), run.gateway);
  const { recover } = await import('../run/find/after-crash.js');
  await recover(run, doubts, settings.adopt === true);
}

/** The checkpoint's groups within `--groups`. */
export function* knownGroups(
  { checkpoint, only }: OpenTarget,
  wanted: (key: string) => boolean = () => true,
): Generator<KnownGroupWithMembers> {
  for (const key of checkpoint.groupKeys()) {
    const group = only?.has(key) !== false && wanted(key) ? checkpoint.group(key) : undefined;
    if (group) yield group;
  }
}

/** For a target that was opened with `connects`. */
export function connected({ run }: OpenTarget): RunContext {
  if (!run) throw new Error('The target was opened without a connection');
  return run;
}
