import { rmSync } from 'node:fs';
import { startSandbox } from '../dist/index.js';
import { CONTACT_MODES } from '../dist/sandbox/index.js';
import { seeded } from '../test/support/world.js';
import { Scenario } from './campaign/scenario.js';

const FAULT_RATE = 0.05;
const SKEWS = [0, 0, 120, -120, 900, -900];

/** Each unconfirmed vendor behaviour for contacts uses its other setting in about a third of the scenarios. */
function contactModes(vendor, seed) {
  const random = seeded(seed ^ 0x0de5);
  return Object.assign({}, ...CONTACT_MODES[vendor].filter(() => random.chance(0.35)));
}

/** Plays one scenario. If it found a problem, its folder is kept, with a log of every run and call. */
export async function playScenario(vendor, seed, killsPerPhase) {
  const settings = {
    ...contactModes(vendor, seed),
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
  const { counts, badRows, crowd, judge, contactCrowd, contactJudge, runs, problems, log } = scenario;
  if (problems.length === 0) rmSync(runs.dir, { recursive: true });
  else runs.write('campaign.log', [JSON.stringify(settings), ...log].join('\n'));
  const tally = { ...counts, badRows: badRows.count, acts: crowd.acts, ...judge.tally };
  return { tally, contacts: { acts: contactCrowd.acts, ...contactJudge.tally }, problems, dir: runs.dir };
}
