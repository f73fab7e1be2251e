import { existsSync } from 'node:fs';
import type { Session } from '../commands/session.js';
import { capabilitiesOf } from '../config/limits.js';
import { VENDORS } from '../config/options.js';
import { checkpointPath } from '../config/paths.js';
import { readIdList } from '../config/small-files.js';
import type { Capabilities } from '../model/capabilities.js';
import { UsageError } from '../model/errors.js';
import type { Finding } from '../model/findings.js';
import type { KnownGroupWithMembers } from '../model/known.js';
import type { Vendor } from '../model/result.js';
import { BatchSizes } from '../run/calls/batches.js';
import type { RunContext } from '../run/context.js';
import { recover } from '../run/find/after-crash.js';
import { Backups, isRestored } from '../state/checkpoint/backups.js';
import { type Binding, bind, checkBinding } from '../state/checkpoint/binding.js';
import { Checkpoint } from '../state/checkpoint/checkpoint.js';
import {
  DamagedCheckpointError,
  foldLog,
  makeFolderFor,
  openForReading,
  openForWriting,
  setAside,
} from '../state/checkpoint/file.js';
import { History } from '../state/checkpoint/history.js';
import { lockCheckpoint } from '../state/checkpoint/lock.js';
import { followLinks } from '../state/checkpoint/private-files.js';
import type { Sql } from '../state/database.js';
import { bindingFor, openLink, sandboxVariables, variablesFor } from './connect.js';

export interface OpenTarget {
  vendor: Vendor;
  capabilities: Capabilities;
  checkpoint: Checkpoint;
  /** Present when the checkpoint is open for writing. */
  backups?: Backups;
  batches: BatchSizes;
  /** The groups that `--groups` names. */
  only?: ReadonlySet<string>;
  /** Absent when nothing is to be sent. */
  run?: RunContext;
}

export interface Access {
  /** Take the lock, and change the checkpoint. */
  writes: boolean;
  /** Make calls to the target. */
  connects: boolean;
  needsCheckpoint: boolean;
}

export function targetVendor({ settings }: Session): Vendor {
  if (settings.to) return settings.to;
  throw new UsageError('No target is given', `Add --to with one of: ${VENDORS.join(', ')}.`);
}

export function groupFilter({ settings: { groups, encoding } }: Session): ReadonlySet<string> | undefined {
  return groups === undefined ? undefined : new Set(readIdList(groups, '--groups', encoding));
}

function openDatabase(session: Session, path: string, { writes, needsCheckpoint }: Access): Sql {
  if (!writes) return openForReading(path);
  makeFolderFor(path);
  session.defer(lockCheckpoint(path));
  try {
    return openForWriting(path);
  } catch (error) {
    if (!(error instanceof DamagedCheckpointError) || !session.settings.adopt || needsCheckpoint) throw error;
    session.ledger.notice(`The damaged checkpoint was set aside as ${setAside(path)}.`);
    return openForWriting(path);
  }
}

function openCheckpoint(
  session: Session,
  path: string,
  binding: Binding,
  access: Access,
): Pick<OpenTarget, 'checkpoint' | 'backups'> {
  if (access.needsCheckpoint && !existsSync(path)) {
    throw new UsageError(
      `There is no checkpoint at ${path}`,
      'Give the --state or --sandbox of the import. If the file is lost, import again with --adopt --reclaim.',
    );
  }
  const sql = openDatabase(session, path, access);
  session.defer(() => sql.close());
  if (access.writes) session.defer(() => foldLog(sql));
  const checkpoint = new Checkpoint(sql, path);
  checkBinding(checkpoint, binding);
  session.history = new History(sql);
  if (isRestored(checkpoint)) {
    const message = `The checkpoint ${path} is older than the last run beside it, as a restored backup is`;
    const finding: Finding = { code: 'checkpoint-restored', severity: 'warning', message };
    session.ledger.finding(finding);
    if (access.writes) checkpoint.outstanding.tell(finding);
  }
  if (!access.writes) return { checkpoint };
  bind(checkpoint, binding);
  const backups = new Backups(checkpoint);
  session.recordRun(session.history);
  return { checkpoint, backups };
}

/** Opens the checkpoint and prepares the connection. It sends nothing. */
export async function openTarget(session: Session, access: Access): Promise<OpenTarget> {
  const { settings, ledger, tallies, facts } = session;
  const vendor = targetVendor(session);
  const capabilities = capabilitiesOf(vendor, settings, 'target');
  const path = checkpointPath(settings, vendor);
  const only = groupFilter(session);
  Object.assign(facts, { target: { vendor, title: capabilities.title }, checkpoint: path });
  // Missing credentials are refused before any file is made.
  let link =
    access.connects && !settings.sandbox
      ? openLink(session, vendor, capabilities, variablesFor(settings, 'target'))
      : undefined;
  const { checkpoint, backups } = openCheckpoint(session, followLinks(path), bindingFor(vendor, settings), access);
  if (access.connects) link ??= openLink(session, vendor, capabilities, await sandboxVariables(session, vendor));
  const batches = new BatchSizes(capabilities, checkpoint);
  if (!link) return { vendor, capabilities, checkpoint, backups, batches, only };
  const { gateway, concurrency, connection } = link;
  facts.target = { vendor, title: capabilities.title, ...connection.address };
  const run = {
    capabilities,
    target: connection.target,
    gateway,
    checkpoint,
    ledger,
    tallies,
    batches,
    concurrency,
    doubted: new Set<string>(),
    force: settings.force === true,
    createsAnyway: settings.createAnyway === true,
    onConflict: settings.onConflict,
  };
  return { vendor, capabilities, checkpoint, backups, batches, only, run };
}

/** Settles what an earlier run left in doubt. */
export async function recoverFromCrash(session: Session, run: RunContext): Promise<void> {
  const doubts = run.checkpoint.doubts();
  if (doubts.length === 0) return;
  session.showProgress(() => ({
    phase: 'Looking at what the last run left',
    done: run.gateway.total,
    unit: 'requests',
  }));
  await recover(run, doubts, session.settings.adopt === true);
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
