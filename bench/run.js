// The benchmark: npm run bench -- [night] [queue] [rows] [large] [databases] [contacts] [history] [start].
// It exits 1 if a target is missed.
import '../test/support/loopback-only.js';
import { rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { BIN, ROOT, start } from '../test/support/cli.js';
import { withDatabases } from './database-sources.js';
import { history } from './history.js';
import { busiestSecond, MOST_MEGABYTES, round, row, seconds, shareOfRate } from './lines.js';
import { dir, here, median, migrate, sideBySide, timed, withServer } from './measure.js';
import { community, friendLists, friendPairs, jsonArray, night, nightWithCards, shuffledCsv } from './workloads.js';

const UNLIMITED = { rateLimits: false, dailyGroupQuota: 1e6, groupsPerUser: 1e6 };
const LIFTED_CALLS = [
  'account_check',
  'multiaccount_import',
  'import_group',
  'import_group_member',
  'get_group_info',
  'get_specified_group_member_info',
];
const LIFTED = ['--config', join(dir, 'lifted.json')];
writeFileSync(
  LIFTED[1],
  JSON.stringify({ rate: 50_000, limits: { rate: Object.fromEntries(LIFTED_CALLS.map((call) => [call, 50_000])) } }),
);

const dryRun = (file) => migrate(['import', file, '--dry-run']);

/** Other load on the machine only ever adds to a time. The rate is still checked on every run. */
async function fastestOfThree(run) {
  const runs = [await run(), await run(), await run()];
  const busiest = Math.max(...runs.map(({ arrivals }) => busiestSecond(arrivals)));
  return { ...runs.sort((a, b) => a.seconds - b.seconds)[0], busiest };
}

function growth(name, small, large) {
  row(
    `${name}: time against a tenth the size`,
    large.seconds / small.seconds,
    ['at most', 12],
    `${seconds(large)}, ${seconds(small)}`,
  );
  row(`${name}: peak MB`, large.megabytes, ['at most', MOST_MEGABYTES]);
}

const PARTS = {
  async night() {
    const file = night(join(dir, 'night.csv'));
    const imported = (latencyMs, probes) =>
      fastestOfThree(() => withServer({ latencyMs }, (env) => migrate(['import', file], { env, probes })));
    const baseline = await fastestOfThree(() =>
      withServer({ latencyMs: 50, rateLimits: false }, (env) => timed([here('baseline.js'), file], { env })),
    );
    const runs = {
      '50 ms': await imported(50),
      '250 ms': await imported(250),
      '50 ms with stalls': await imported(50, ['stalls']),
    };
    const ours = runs['50 ms'];
    const { groups, members } = ours.result.source;
    const calls = (run) => `${seconds(run)} and ${run.arrivals.length} calls`;
    row(
      `Import of ${groups} groups and ${members} memberships, time against the baseline`,
      ours.seconds / baseline.seconds,
      ['at most', 0.7],
      `${calls(ours)}; baseline ${calls(baseline)}`,
    );
    const sending = (ours.arrivals.at(-1) - ours.arrivals[0]) / 1000;
    row('Seconds of that import before its first call and after its last', ours.seconds - sending);
    for (const [name, { arrivals, busiest }] of Object.entries(runs)) {
      if (!name.includes('stalls'))
        row(`Share of the rate in use at ${name}, %`, shareOfRate(arrivals), ['at least', 95]);
      row(`Most calls in one second at ${name}`, busiest, ['at most', 102]);
    }
    const { planned } = (await dryRun(file)).result.requests;
    row(
      "Dry run's request count against the real one, % off",
      100 * Math.abs(planned / ours.arrivals.length - 1),
      ['at most', 2],
      `${planned}, ${ours.arrivals.length}`,
    );
  },

  async queue() {
    const file = nightWithCards(join(dir, 'cards.csv'));
    const run = await fastestOfThree(() =>
      withServer({ latencyMs: 50 }, (env) => migrate(['import', file, '--rate', '1000'], { env })),
    );
    const { planned } = run.result.requests.byCall.modify_group_member_info;
    row(
      'Import with name cards at `--rate 1000`, time against its rate-limited call alone',
      run.seconds / (planned / 200),
      ['at most', 1.15],
      `${seconds(run)}; ${planned} edits at 200 a second`,
    );
  },

  async rows() {
    const file = shuffledCsv(join(dir, 'million.csv'), 1e6);
    const config = join(dir, 'million.json');
    await timed([BIN, 'init', file, '--to', 'tencent', '--yes', '--config', config]);
    const [dry, pinned, bare] = await sideBySide(
      5,
      () => dryRun(file),
      () => migrate(['import', '--config', config, '--dry-run']),
      () => timed([here('probes/bare-parse.js'), file]),
    );
    row(
      'Dry run of 1M shuffled rows, time against csv-parse',
      dry.seconds / bare.seconds,
      ['at most', 3],
      `${seconds(dry)}, ${seconds(bare)}`,
    );
    row('The same on the config of `init`', pinned.seconds / bare.seconds, ['at most', 2.5], seconds(pinned));
    row('Dry run of 1M rows: peak MB', dry.megabytes, ['at most', MOST_MEGABYTES]);
    const { lifted, pair, arrivals } = await withServer(UNLIMITED, async (env) => ({
      lifted: await migrate(['import', file, '--state', 'million.db', ...LIFTED], { env }),
      pair: await sideBySide(
        5,
        () => migrate(['sync', file, '--state', 'million.db', '--prune'], { env }),
        () => dryRun(file),
      ),
    }));
    const { sent } = lifted.result.requests;
    row('Sync of 1M unchanged rows: calls', arrivals.length - sent, ['at most', 0]);
    row(
      'Sync of 1M unchanged rows, time against the dry run',
      pair[0].seconds / pair[1].seconds,
      ['at most', 1.5],
      pair.map(seconds).join(', '),
    );
    const sending = (arrivals.at(-1) - arrivals[0]) / 1000;
    row(
      'Memberships written and verified a second, rate lifted',
      1e6 / sending,
      undefined,
      `${round(sent / sending)} calls a second, ${round(lifted.megabytes)} MB`,
    );
  },

  async large() {
    const tenfold = async (name, make, size, run) => {
      const files = [size / 10, size].map((part) => make(join(dir, `large${part}`), part));
      growth(name, ...(await sideBySide(3, ...files.map((file) => () => run(file)))));
      for (const file of files) rmSync(file);
    };
    await tenfold('Dry run of 10M rows', shuffledCsv, 1e7, dryRun);
    await tenfold('Dry run of a 1 GB JSON array', jsonArray, 1e9, dryRun);
    await tenfold('Import of a Community of 100,000, rate lifted', community, 1e5, (file) =>
      withServer(UNLIMITED, (env) => migrate(['import', file, ...LIFTED], { env })),
    );
  },

  async databases() {
    const size = Number(process.env.BENCH_MEMBERSHIPS ?? 1e6);
    const read = async ({ args, env }, expected) => {
      const run = await migrate(['import', ...args, '--dry-run'], { env });
      if (run.result.source.members !== expected) throw new Error(`${args} gave ${run.result.source.members} members`);
      return run;
    };
    await withDatabases(async (sourcesOf) => {
      const sources = Object.entries(await sourcesOf(size));
      const [csv, ...runs] = await sideBySide(
        1,
        ...sources.map(
          ([, source]) =>
            () =>
              read(source, size),
        ),
      );
      for (const [index, run] of runs.entries()) {
        const name = `Dry run of ${size / 1e6}M memberships from ${sources[index + 1][0]}, time against the CSV`;
        row(name, run.seconds / csv.seconds, ['at most', 1.5], `${seconds(run)}, ${seconds(csv)}`);
      }
      // Only memory is measured here, so they run at once.
      const large = Object.entries(await sourcesOf(size * 10, { few: true }));
      const peaks = await Promise.all(large.map(([, source]) => read(source, size * 10)));
      for (const [index, { megabytes }] of peaks.entries()) {
        const name = `Dry run of ${size / 1e5}M memberships from ${large[index][0]}: peak MB`;
        row(name, megabytes, ['at most', MOST_MEGABYTES]);
      }
    });
  },

  async contacts() {
    const users = 3000;
    const lists = [friendLists(join(dir, 'friends.csv'), users), '--with', 'friends', '--state', 'friends.db'];
    const { imported, arrivals } = await withServer({ latencyMs: 50 }, async (env) => ({
      imported: await migrate(['import', ...lists], { env }),
      synced: await migrate(['sync', ...lists, '--prune'], { env }),
    }));
    const { source, requests, outcomes } = imported.result;
    if (outcomes.friends.written !== source.friends) throw new Error(`${outcomes.friends.written} friends are written`);
    row(
      `Import of ${source.friends} friends, calls a user`,
      requests.sent / source.users,
      ['at most', 2.2],
      `${requests.sent} calls for ${source.users} users, ${seconds(imported)}`,
    );
    row('Sync of the same friends: calls', arrivals.length - requests.sent, ['at most', 0]);

    const pairs = Number(process.env.BENCH_FRIENDSHIPS ?? 5e6);
    const file = friendPairs(join(dir, 'friends.csv'), pairs);
    const dry = await migrate(['import', file, '--with', 'friends', '--friendship', 'mutual', '--dry-run']);
    rmSync(file);
    const read = dry.result.source;
    if (read.friends !== 2 * pairs) throw new Error(`${pairs} pairs gave ${read.friends} friends`);
    row(
      `Dry run of ${pairs / 1e6}M friendships, one row a pair: peak MB`,
      dry.megabytes,
      ['at most', MOST_MEGABYTES],
      `${seconds(dry)}; ${read.users} users`,
    );
  },

  history,

  async start() {
    const dry = ['import', join(ROOT, 'samples/members.csv'), '--to', 'tencent', '--dry-run'];
    const compare = async (name, target, ...commands) => {
      const times = commands.map(() => []);
      for (let repeat = 0; repeat < 41; repeat++) {
        for (const [index, args] of commands.entries()) {
          const started = performance.now();
          const { code, text } = await start(process.execPath, args, { cwd: dir, env: { NODE_OPTIONS: '' } });
          if (code !== 0) throw new Error(`${args.join(' ')} gave ${code}:\n${text}`);
          times[index].push(performance.now() - started);
        }
      }
      const [ours, other] = times.map(median);
      row(name, ours / other, target && ['at most', target], `${round(ours)} ms, ${round(other)} ms`);
    };
    await compare('`--help` against `node -e 0`', 3, [BIN, '--help'], ['-e', '0']);
    const { BENCH_FIRST_RELEASE: release } = process.env;
    if (!release) return compare('Dry run of 12 rows against `node -e 0`', undefined, [BIN, ...dry], ['-e', '0']);
    const first = resolve(release, 'bin/im-migrate.js');
    await compare('`--help` against the first release', undefined, [BIN, '--help'], [first, '--help']);
    await compare('Dry run of 12 rows against the first release', 0.8, [BIN, ...dry], [first, ...dry]);
  },
};

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
console.log('| Measure | Result | Target | Behind it |\n|---|---|---|---|');
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) await PARTS[name]();
