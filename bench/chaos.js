// The crash campaign: npm run chaos -- [--kills 1000] [--seed 1] [--vendor NAME] [--parallel 5]
import '../test/support/loopback-only.js';
import { parseArgs } from 'node:util';
import { playScenario } from './campaign.js';

const KILLS_PER_PHASE = 6;

const text = (fallback) => ({ type: 'string', default: fallback });
const { values } = parseArgs({
  options: { kills: text('1000'), seed: text('1'), vendor: text('tencent,iflytek,netease'), parallel: text('5') },
});
const vendors = values.vendor.split(',');
const totals = Object.fromEntries(vendors.map((vendor) => [vendor, { scenarios: 0, discrepancies: 0 }]));
const sum = (key) => Object.values(totals).reduce((total, tally) => total + (tally[key] ?? 0), 0);
const started = performance.now();
let next = 0;

async function worker() {
  // Bounded, even if no run lives long enough to be killed.
  while (sum('kills') < Number(values.kills) && next < Number(values.kills)) {
    const [vendor, seed] = [vendors[next % vendors.length], Number(values.seed) + next++];
    const { tally, problems, dir } = await playScenario(vendor, seed, KILLS_PER_PHASE);
    for (const [key, count] of Object.entries({ ...tally, scenarios: 1, discrepancies: problems.length })) {
      totals[vendor][key] = (totals[vendor][key] ?? 0) + count;
    }
    console.error(
      `${vendor} seed ${seed}: ${tally.kills} kills, ${problems.length > 0 ? `PROBLEMS, kept in ${dir}` : 'clean'}; ${sum('kills')} so far`,
    );
    for (const problem of problems) console.error(`  ${problem}`);
  }
}

await Promise.all(Array.from({ length: Number(values.parallel) }, worker));
console.table({ ...totals, all: Object.fromEntries(Object.keys(totals[vendors[0]]).map((key) => [key, sum(key)])) });
console.log(
  `${sum('acts')} acts by people: ${sum('overruled')} overruled by the conflict rule; lost to races: ${sum('raced')} between a read and its write, ${sum('unrecorded')} around a write with no recorded reply`,
);
console.log(
  `${sum('kills')} kills, ${sum('discrepancies')} discrepancies, ${Math.round((performance.now() - started) / 1000)} s`,
);
process.exitCode = sum('discrepancies') === 0 && sum('kills') >= Number(values.kills) ? 0 : 1;
