import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type ByKind, byKind } from '../model/result.js';
import { type Binding, bindingOf } from '../state/binding.js';
import { Checkpoint } from '../state/checkpoint.js';
import { openForReading } from '../state/checkpoint-file.js';
import { type Failure, History, type RunRecord, type Tally } from '../state/history.js';
import { isLocked } from '../state/lock.js';
import type { Options, Settings } from './options.js';
import { checkpointPath, stateFolder } from './paths.js';
import { resolveSettings } from './settings.js';

const RUNS_SHOWN = 10;
const FAILURES_SHOWN = 50;

export interface CheckpointStatus {
  command: 'status';
  /** `none`, `running`, `killed`, or how the last run ended. */
  status: string;
  next: string;
  checkpoint?: string;
  /** The other checkpoints in the default folder. */
  others: string[];
  target?: Omit<Binding, 'app'>;
  /** The records that the checkpoint knows of, and how far each kind is. */
  source: ByKind<number>;
  progress: ByKind<Tally>;
  findings: { errors: number; warnings: number; fixed: number };
  /** The first few. `findings.errors` counts them all. */
  failures: Failure[];
  /** Of the last run. */
  requests: RunRecord['requests'];
  /** Newest first. */
  runs: RunRecord[];
}

/** The checkpoints that could be meant, the one last used first. */
function candidates(settings: Settings): string[] {
  if (settings.state) return existsSync(settings.state) ? [settings.state] : [];
  const folder = stateFolder(settings);
  const changed = (path: string): number =>
    Math.max(
      ...['', '-wal']
        .map((end) => statSync(path + end, { throwIfNoEntry: false }))
        .map((stats) => (stats?.size ? stats.mtimeMs : 0)),
    );
  const named = settings.to && checkpointPath(settings, settings.to);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => name.endsWith(settings.sandbox ? '.sandbox.db' : '.db') && name.startsWith(settings.to ?? ''))
    .map((name) => join(folder, name))
    .sort((a, b) => Number(b === named) - Number(a === named) || changed(b) - changed(a));
}

function nextStep(last: RunRecord | undefined, progress: ByKind<Tally>): string {
  const tallies = Object.values(progress);
  if (!last) return 'Nothing has run yet. Start with: im-migrate import FILE --to TARGET --dry-run';
  if (last.status === 'running') return `Wait for the ${last.command} to end.`;
  if (last.status === 'killed') return `Run the same ${last.command} command again: it resumes.`;
  if (last.status !== 'done') return last.remedy ?? `Run the same ${last.command} command again.`;
  if (tallies.some(({ failed, pending }) => failed + pending > 0))
    return 'Run the import or sync again: it retries what failed or was left.';
  return progress.groups.done > 0
    ? 'Nothing is outstanding. sync carries changes over, and verify reads the target afresh.'
    : 'Nothing is outstanding.';
}

export function readStatus(settings: Settings): CheckpointStatus {
  const [path, ...others] = candidates(settings);
  const sql = openForReading(path ?? '');
  try {
    const history = new History(sql);
    const running = path !== undefined && isLocked(path);
    const runs = history
      .recentRuns(RUNS_SHOWN)
      .map((run, index) => (run.endedAt || (running && index === 0) ? run : { ...run, status: 'killed' }));
    const progress = byKind((kind) => history.tally(kind));
    const binding = bindingOf(new Checkpoint(sql, path ?? ''));
    return {
      command: 'status',
      status: running ? 'running' : (runs[0]?.status ?? 'none'),
      next: nextStep(runs[0], progress),
      checkpoint: path,
      others,
      target: binding && { vendor: binding.vendor, place: binding.place },
      source: byKind((kind) => progress[kind].done + progress[kind].pending + progress[kind].failed),
      progress,
      findings: { errors: Object.values(progress).reduce((sum, { failed }) => sum + failed, 0), warnings: 0, fixed: 0 },
      failures: history.failures(FAILURES_SHOWN),
      requests: runs[0]?.requests ?? { planned: 0, sent: 0 },
      runs,
    };
  } finally {
    sql.close();
  }
}

/** Reads the checkpoint, offline and even during a run. Throws a MigrationError if it cannot be read. */
export function status(options: Options = {}): CheckpointStatus {
  return readStatus(resolveSettings(options));
}
