import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSandbox } from '../dist/index.js';
import { BIN, cli, HASTE, start } from '../test/support/cli.js';
import { seeded, World } from '../test/support/world.js';

const FAULT_RATE = 0.05;
const SKEWS = [0, 0, 120, -120, 900, -900];
const MOST_TRIES_TO_FINISH = 4;
const SYNC = ['sync', 'source.csv', '--prune', '--prune-groups', '--max-removals', '100%'];

/** One migration from import to rollback, through the real CLI, killed again and again on the way. */
class Scenario {
  tally = { runs: 0, kills: 0, killsAfterWrite: 0, fullDisks: 0, reruns: 0, calls: 0, faults: 0 };
  problems = [];

  constructor(vendor, seed, sandbox) {
    Object.assign(this, { vendor, seed, sandbox });
    this.random = seeded(seed ^ 0x5eed);
    this.world = new World(seed);
    this.dir = mkdtempSync(join(tmpdir(), 'im-migrate-chaos-'));
    const limits = { ...HASTE.limits, seconds: { ...HASTE.limits.seconds, timeout: 1, retry: 8 } };
    writeFileSync(
      join(this.dir, 'im-migrate.json'),
      JSON.stringify({ to: vendor, rate: 400, report: 'report', limits }),
    );
  }

  async play(killsPerPhase) {
    const { world, random } = this;
    const edit = (count) => {
      for (let edits = 0; edits < count; edits++) world.edit();
      writeFileSync(join(this.dir, 'source.csv'), world.toCsv());
    };
    edit(0);
    await this.phase(['import', 'source.csv'], killsPerPhase);
    edit(25);
    await this.phase(SYNC, killsPerPhase);
    edit(15);
    // The source also moves on between a crash and the next run.
    await this.phase(SYNC, killsPerPhase, () => edit(random.below(8)));
    world.groups = [];
    await this.phase(['rollback', '--yes'], Math.ceil(killsPerPhase / 2));
    this.searchForSecrets();
  }

  async phase(args, kills, between = () => {}) {
    if (this.problems.length > 0) return;
    for (let kill = 0; kill < kills; kill++) {
      await (this.random.chance(0.1) ? this.runOnFullDisk(args) : this.runAndKill(args));
      between();
    }
    let ended = await this.watch(cli(args, this.options));
    for (let tries = 1; ended.code !== 0 && tries < MOST_TRIES_TO_FINISH; tries++) {
      this.tally.reruns++;
      ended = await this.watch(cli(args, this.options));
    }
    if (ended.code !== 0) this.problems.push(`${args[0]} does not finish: ${ended.text}`);
    this.problems.push(
      ...this.world.discrepancies(this.vendor, this.sandbox.contents()).map((text) => `after ${args[0]}: ${text}`),
    );
    const repeat = await this.watch(cli(args, this.options));
    if (repeat.code !== 0 || repeat.calls > 0)
      this.problems.push(`a finished ${args[0]}, repeated, made ${repeat.calls} calls and gave ${repeat.code}`);
  }

  get options() {
    return { cwd: this.dir, env: this.sandbox.env };
  }

  async runAndKill(args) {
    const { random, sandbox, tally } = this;
    const running = cli(args, this.options);
    const kill = () => running.child.kill('SIGKILL');
    const afterWrite = random.chance(0.7);
    let timer;
    let writesLeft = 1 + random.below(args[0] === 'import' ? 20 : args[0] === 'sync' ? 8 : 3);
    // The hook runs once the write is applied and before its reply leaves.
    sandbox.onCall = ({ write }) => {
      if (!afterWrite) timer ??= setTimeout(kill, random.below(120));
      else if (write && --writesLeft === 0) kill();
    };
    if (!afterWrite && random.chance(0.3)) timer = setTimeout(kill, 200 + random.below(600));
    const { signal } = await this.watch(running);
    clearTimeout(timer);
    sandbox.onCall = undefined;
    if (signal !== 'SIGKILL') return;
    tally.kills++;
    if (afterWrite) tally.killsAfterWrite++;
  }

  /** A limit on file size makes the checkpoint's writes fail partway, as a full disk does, and needs no privileges. */
  async runOnFullDisk(args) {
    const blocks = 64 + this.random.below(500);
    const { code } = await this.watch(
      start('sh', ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', process.execPath, BIN, ...args], this.options),
    );
    if (code !== 0) this.tally.fullDisks++;
  }

  async watch(running) {
    const ended = await running;
    // Calls that were on their way when the process ended belong to it.
    await new Promise((resolve) => setTimeout(resolve, 30));
    const calls = this.sandbox.calls.splice(0);
    this.tally.runs++;
    this.tally.calls += calls.length;
    this.tally.faults += calls.filter(({ fault }) => fault).length;
    const sane = ended.signal === 'SIGKILL' || [0, 1, 3].includes(ended.code);
    if (!sane || /Unexpected failure|\n\s+at /.test(ended.text))
      this.problems.push(`exit ${ended.code ?? ended.signal}: ${ended.text}`);
    this.search('the output', ended.text);
    return { ...ended, calls: calls.length };
  }

  search(where, text) {
    const secrets = Object.entries(this.sandbox.env)
      .filter(([name]) => /KEY|SECRET/.test(name))
      .map(([, value]) => value);
    if (secrets.some((secret) => text.includes(secret)) || /sandbox-token-|usersig=/.test(text))
      this.problems.push(`a credential is in ${where}`);
  }

  searchForSecrets() {
    for (const name of readdirSync(this.dir, { recursive: true })) {
      const path = join(this.dir, name);
      if (statSync(path).isFile()) this.search(name, readFileSync(path, 'latin1'));
    }
  }
}

/** Plays one scenario. Its folder is kept if it found a problem. */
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
  if (scenario.problems.length === 0) rmSync(scenario.dir, { recursive: true });
  return { tally: scenario.tally, problems: scenario.problems, dir: scenario.dir };
}
