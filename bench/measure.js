import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseEnv } from 'node:util';
import { BIN, spawnCli, start } from '../test/support/cli.js';

export const dir = mkdtempSync(join(tmpdir(), 'im-migrate-bench-'));
process.on('exit', () => rmSync(dir, { recursive: true, force: true }));

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)];

/** Runs Node to a successful end. Returns its wall time in seconds and its peak memory in MB. */
export async function timed(args, { env, probes = [] } = {}) {
  const preloads = ['peak-memory', ...probes].map(
    (name) => `--import=${new URL(`probes/${name}.js`, import.meta.url)}`,
  );
  const started = performance.now();
  const { code, stdout, stderr } = await start(process.execPath, [...preloads, ...args], { cwd: dir, env });
  if (code !== 0) throw new Error(`${args.join(' ')} gave ${code}:\n${stdout.slice(0, 2000)}${stderr}`);
  return {
    seconds: (performance.now() - started) / 1000,
    megabytes: Number(/peak (\d+)/.exec(stderr)[1]) / 1024,
    stdout,
  };
}

/**
 * Runs two things in turn, several times. Gives the least time of each, as other load on the machine only ever adds
 * to it, and the most memory.
 */
export async function sideBySide(rounds, ...contenders) {
  const results = contenders.map(() => ({ seconds: Infinity, megabytes: 0 }));
  for (let round = 0; round < rounds; round++) {
    for (const [index, result] of results.entries()) {
      const { seconds, megabytes } = await contenders[index]();
      result.seconds = Math.min(result.seconds, seconds);
      result.megabytes = Math.max(result.megabytes, megabytes);
    }
  }
  return results;
}

let runs = 0;

/** A command against Tencent, with a new checkpoint unless one is named. */
export async function migrate(args, options) {
  const state = args.includes('--state') ? [] : ['--state', `run${++runs}.db`];
  const run = await timed([BIN, ...args, ...state, '--to', 'tencent', '--json', '--quiet'], options);
  return { ...run, result: JSON.parse(run.stdout) };
}

/** Gives `work` a sandbox in a process of its own. Adds the arrival times of its calls, in ms, to the result. */
export async function withServer(settings, work) {
  const server = spawnCli(
    ['sandbox', 'tencent', ...Object.entries(settings).flatMap(([name, value]) => ['--set', `${name}=${value}`])],
    { cwd: dir },
  );
  try {
    while (!server.output.stderr.includes('http://')) {
      if (server.child.exitCode !== null) throw new Error(server.output.stderr);
      await sleep(20);
    }
    const env = parseEnv(server.output.stdout);
    const result = await work(env);
    const calls = await (await fetch(`${env.TENCENT_IM_ENDPOINT}/_sandbox/calls`)).json();
    return { ...result, arrivals: calls.map(({ at }) => at).sort((a, b) => a - b) };
  } finally {
    server.child.kill();
    await server;
  }
}
