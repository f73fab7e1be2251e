import { rmSync } from 'node:fs';
import { startSandbox } from '../dist/index.js';
import { seeded } from '../test/support/world.js';
import { Scenario } from './campaign/scenario.js';

const FAULT_RATE = 0.05;
const SKEWS = [0, 0, 120, -120, 900, -900];

/** Plays one scenario. If it found a problem, its folder is kept, with a log of every run and call. */
export async function playScenario(vendor, seed, killsPerPhase) {
  const settings = {
    seed,
    faultRate: FAULT_RATE,
    latencyMs: 6,
    hangMs: 1500,
    rateLimits: vendor === 'tencent',
    clockSkewSeconds: seeded(seed).pick(SKEWS),
  };
  const sandbox = await startSandbox(vendor, { settings });
  const scenario = new Scenario(vendor, seed, sandbox);
  try {
    await scenario.play(killsPerPhase);
  } finally {
    await sandbox.close();
  }
  const { counts, badRows, crowd, judge, runs, problems, log } = scenario;
  if (problems.length === 0) rmSync(runs.dir, { recursive: true });
  else runs.write('campaign.log', log.join('\n'));
  return { tally: { ...counts, badRows: badRows.count, acts: crowd.acts, ...judge.tally }, problems, dir: runs.dir };
}
