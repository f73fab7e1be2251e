// The crash campaign: npm run chaos -- [groups] [history] [--kills 1000] [--seed 1] [--vendor NAME] [--parallel 5]
// Each part makes that many kills. Only Tencent takes history.
import '../test/support/loopback-only.js';
import { parseArgs } from 'node:util';
import { playHistory } from './campaign/history/play.js';
import { playScenario } from './campaign.js';

const KILLS_PER_PHASE = 6;

const text = (fallback) => ({ type: 'string', default: fallback });
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { kills: text('1000'), seed: text('1'), vendor: text('tencent,iflytek,netease'), parallel: text('5') },
});
const vendors = values.vendor.split(',');
const sum = (key, table) => Object.values(table).reduce((total, tally) => total + (tally[key] ?? 0), 0);
const tableOf = (names) => Object.fromEntries(names.map((name) => [name, {}]));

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

/** Plays scenarios for each name in turn until there are enough kills. Gives the totals by name. */
async function playAll(names, play) {
  const totals = tableOf(names);
  let next = 0;
  async function worker() {
    // Bounded, even if no run lives long enough to be killed.
    while (sum('kills', totals) < Number(values.kills) && next < Number(values.kills)) {
      const [name, seed] = [names[next % names.length], Number(values.seed) + next++];
      const { tally, problems, dir } = await play(name, seed);
      add(totals[name], { scenarios: 1, discrepancies: problems.length, ...tally });
      console.error(
        `${name} seed ${seed}: ${tally.kills} kills, ${problems.length > 0 ? `PROBLEMS, kept in ${dir}` : 'clean'}; ${sum('kills', totals)} so far`,
      );
      for (const problem of problems) console.error(`  ${problem}`);
    }
  }
  await Promise.all(Array.from({ length: Number(values.parallel) }, worker));
  return totals;
}

const PARTS = {
  async groups() {
    const contactTotals = tableOf(vendors);
    const totals = await playAll(vendors, async (vendor, seed) => {
      const played = await playScenario(vendor, seed, KILLS_PER_PHASE);
      add(contactTotals[vendor], played.contacts);
      return played;
    });
    print(totals);
    console.log('\nFriends and blocks');
    print(contactTotals);
    console.log(`${sum('alike', contactTotals)} rows that people made anew could not be told from ours\n`);
    return totals;
  },

  async history() {
    const totals = await playAll(['history'], (_, seed) => playHistory(seed, KILLS_PER_PHASE));
    console.table(totals);
    return totals;
  },
};

const usualParts = vendors.includes('tencent') ? Object.keys(PARTS) : ['groups'];
for (const name of positionals.length > 0 ? positionals : usualParts) {
  const started = performance.now();
  const totals = await PARTS[name]();
  const [kills, discrepancies] = [sum('kills', totals), sum('discrepancies', totals)];
  console.log(
    `${kills} kills, ${discrepancies} discrepancies, ${Math.round((performance.now() - started) / 1000)} s\n`,
  );
  if (discrepancies > 0 || kills < Number(values.kills)) process.exitCode = 1;
}
