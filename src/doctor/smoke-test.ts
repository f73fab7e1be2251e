// Migrates one group with the real commands, on a separate checkpoint.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Options } from '../config/options.js';
import { resolveSettings } from '../config/settings.js';
import { say } from '../lang/say.js';
import { kindOf } from '../model/capabilities.js';
import { EXIT } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { Result } from '../model/result.js';
import { type Command, executeWith } from '../pipeline/execute.js';
import { Checkpoint } from '../state/checkpoint/checkpoint.js';
import { openForWriting } from '../state/checkpoint/file.js';
import type { App, DoctorContext } from './check-app.js';
import { type OwnGroups, SMALL_CAPACITY } from './own-groups.js';
import { CallsUsedUpError } from './probe-client.js';
import { type Check, failed, passed, skipped } from './result.js';

export type Engine = Record<'import' | 'sync' | 'verify' | 'rollback', Command>;

/** A normal run needs 15 to 30 calls. */
const MOST_CALLS = 45;
/** Short waits, as the defaults are meant for a run that lasts all night. */
const SECONDS = { retry: 2, quota: 1 };

function inCheckpoint<T>(path: string, work: (checkpoint: Checkpoint) => T): T {
  const sql = openForWriting(path);
  try {
    return work(new Checkpoint(sql, path));
  } finally {
    sql.close();
  }
}

function failureMessage({ message, findings }: Result): Message {
  const example = findings.kinds.find(({ severity }) => severity === 'error')?.examples[0];
  return example ? say('probe.steps.failed', { verdict: message, example: example.message }) : message;
}

export async function runSmokeTest(
  { settings, budget }: DoctorContext,
  app: App,
  groups: OwnGroups,
  folder: string,
  engine: Engine,
): Promise<Check[]> {
  const { accounts } = groups;
  const { vendor, capabilities, prober } = app;
  const { mark, id = mark } = groups.note(prober.kind);
  const [source, state] = [join(folder, `${mark}.jsonl`), join(folder, `${mark}.db`)];
  const writeSource = (introduction: string, size: number): void => {
    const rows = accounts.slice(0, size).map((user_id, index) => ({
      group_id: id,
      group_name: mark,
      group_type: kindOf(capabilities, prober.kind).type,
      introduction,
      ...(capabilities.fields.max_members && { max_members: SMALL_CAPACITY, join_policy: 'closed' }),
      user_id,
      role: ['owner', 'admin', 'member'][index],
    }));
    writeFileSync(source, rows.map((row) => `${JSON.stringify(row)}\n`).join(''), { mode: 0o600 });
  };
  // The accounts are already in the checkpoint, so the commands make no call that could create or change one.
  inCheckpoint(state, (checkpoint) =>
    checkpoint.saveUsers(accounts.map((key) => ({ key, id: key, values: {}, status: 'done', ours: false }))),
  );

  const overBudget = new AbortController();
  const lastCall = budget.sent + Math.min(MOST_CALLS, budget.left);
  const { env, allowHttp, rate } = settings;
  const { timeout, settle } = capabilities.limits.seconds;
  const limits = { ...settings.limits, seconds: { timeout, settle, ...SECONDS } };
  const shared: Options = {
    ...{ to: vendor, state, env, allowHttp, rate, concurrency: 1, limits },
    signal: AbortSignal.any([overBudget.signal, ...(settings.signal ? [settings.signal] : [])]),
  };
  const onCall = (message: Message): void => {
    if (++budget.sent >= lastCall) overBudget.abort(new CallsUsedUpError());
    settings.onCall?.(message);
  };
  // The test accounts may share other groups, which must not be mistaken for this one.
  const reading = { files: [source], createAnyway: true };
  const pruning = { ...reading, prune: true, maxRemovals: '100%' };
  const steps: [keyof Engine, Options, Message, (() => void)?][] = [
    ['import', reading, say('probe.steps.imported'), () => writeSource('first', 3)],
    ['sync', pruning, say('probe.steps.synced'), () => writeSource('second', 2)],
    ['verify', {}, say('probe.steps.verified')],
    ['rollback', { yes: true }, say('probe.steps.rolledBack')],
  ];
  const checks: Check[] = [];
  for (const [name, options, success, prepare] of steps) {
    if (checks.some(({ outcome }) => outcome !== 'ok')) {
      checks.push(skipped(name, say('probe.steps.skipped')));
      continue;
    }
    prepare?.();
    const stepSettings = { ...resolveSettings({ ...shared, ...options }, false), onCall };
    const result = await executeWith(name, stepSettings, engine[name]);
    if (name === 'import') {
      const isClear =
        result.exitCode === EXIT.done && result.requests.byCall[capabilities.calls.createGroup]?.sent === 1;
      if (isClear)
        groups.amend(mark, { doubtedAt: undefined, id: inCheckpoint(state, (saved) => saved.group(id)?.id) });
      else groups.amend(mark, { doubtedAt: Date.now() });
    }
    if (name === 'rollback' && result.exitCode === EXIT.done) groups.amend(mark, { dissolved: true });
    if (budget.interruption) throw budget.interruption;
    const remedy = (result.exitCode === EXIT.stopped && result.remedy) || say('probe.steps.report');
    checks.push(result.exitCode === EXIT.done ? passed(name, success) : failed(name, failureMessage(result), remedy));
  }
  return checks;
}
