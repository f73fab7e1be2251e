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
const contactTotals = Object.fromEntries(vendors.map((vendor) => [vendor, {}]));
const sum = (key, table = totals) => Object.values(table).reduce((total, tally) => total + (tally[key] ?? 0), 0);
const started = performance.now();
let next = 0;

function add(total, tally) {
  for (const [key, count] of Object.entries(tally)) total[key] = (total[key] ?? 0) + count;
}

function print(table) {
  const all = Object.fromEntries(Object.keys(table[vendors[0]]).map((key) => [key, sum(key, table)]));
  console.table({ ...table, all });
  console.log(
    `${all.acts} acts by people: ${all.overruled} overruled by the conflict rule; lost to races: ${all.raced} between a read and its write, ${all.unrecorded} around a write with no recorded reply`,
  );
}

async function worker() {
  // Bounded, even if no run lives long enough to be killed.
  while (sum('kills') < Number(values.kills) && next < Number(values.kills)) {
    const [vendor, seed] = [vendors[next % vendors.length], Number(values.seed) + next++];
    const { tally, contacts, problems, dir } = await playScenario(vendor, seed, KILLS_PER_PHASE);
    add(totals[vendor], { ...tally, scenarios: 1, discrepancies: problems.length });
    add(contactTotals[vendor], contacts);
    console.error(
      `${vendor} seed ${seed}: ${tally.kills} kills, ${problems.length > 0 ? `PROBLEMS, kept in ${dir}` : 'clean'}; ${sum('kills')} so far`,
    );
    for (const problem of problems) console.error(`  ${problem}`);
  }
}

await Promise.all(Array.from({ length: Number(values.parallel) }, worker));
print(totals);
console.log('\nFriends and blocks');
print(contactTotals);
console.log(`${sum('alike', contactTotals)} rows that people made anew could not be told from ours\n`);
console.log(
  `${sum('kills')} kills, ${sum('discrepancies')} discrepancies, ${Math.round((performance.now() - started) / 1000)} s`,
);
process.exitCode = sum('discrepancies') === 0 && sum('kills') >= Number(values.kills) ? 0 : 1;
