import { rmSync } from 'node:fs';
import { startSandbox } from '../../../dist/index.js';
import { HISTORY_MODES } from '../../../dist/sandbox/index.js';
import { seeded } from '../../../test/support/world.js';
import { HistoryScenario } from './scenario.js';

const FAULT_RATE = 0.05;
const SKEWS = [0, 0, 120, -120, 900, -900];

/**
 * Each unconfirmed vendor behaviour uses its other setting in a quarter of the scenarios. In every scenario one of
 * them, chosen in turn, always does.
 */
function modesOf(seed) {
  const [modes, random] = [HISTORY_MODES.tencent, seeded(seed ^ 0x0de5)];
  return Object.assign({}, ...modes.filter(() => random.chance(0.25)), modes[seed % modes.length]);
}

/** Plays one scenario. If it found a problem, its folder is kept, with a log of every run and call. */
export async function playHistory(seed, killsPerPhase) {
  const settings = {
    ...modesOf(seed),
    seed,
    faultRate: FAULT_RATE,
    latencyMs: 6,
    hangMs: 1500,
    clockSkewSeconds: seeded(seed).pick(SKEWS),
  };
  const sandbox = await startSandbox('tencent', { settings });
  const scenario = new HistoryScenario(seed, sandbox, settings);
  try {
    await scenario.play(killsPerPhase);
  } finally {
    await sandbox.close();
  }
  const { counts, crowd, runs, problems, log } = scenario;
  if (problems.length === 0) rmSync(runs.dir, { recursive: true });
  else runs.write('campaign.log', [JSON.stringify(settings), ...log].join('\n'));
  return { tally: { ...counts, acts: crowd.acts }, problems, dir: runs.dir };
}
