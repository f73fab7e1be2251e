import { existsSync, readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN, cli, HASTE, spawnCli, start } from '../support/cli.js';
import { folder, project, table } from '../support/project.js';
import { World } from '../support/world.js';

const IMPORT = ['import', 'source.csv', '--to', 'tencent'];

/** Starts an import, and resolves once the sandbox has applied the given number of writes. */
async function midway(target, writes, args = []) {
  const reached = new Promise((resolve) => {
    target.sandbox.onCall = () => target.writes().length >= writes && resolve();
  });
  const running = target.spawn([...IMPORT, ...args]);
  await Promise.race([reached, running]);
  return { running };
}

describe('an interrupted run', () => {
  async function prepared() {
    const target = await project('tencent', { latencyMs: 20 });
    const world = new World(5, { groups: 40 });
    target.write('source.csv', world.toCsv());
    return { target, world };
  }

  test('by kill -9 leaves no lock, and ends like an uninterrupted run', async () => {
    const { target, world } = await prepared();
    const { running } = await midway(target, 30);
    running.child.kill('SIGKILL');
    expect((await running).signal).toBe('SIGKILL');
    expect(JSON.parse((await target.cli(['status', '--json'])).stdout)).toMatchObject({
      status: 'killed',
      next: expect.stringContaining('again to resume'),
    });
    expect((await target.cli(IMPORT)).code).toBe(0);

    const unbroken = await project();
    await unbroken.import(world.toCsv());
    const byId = (groups) => Object.fromEntries(groups.map((group) => [group.id, group]));
    expect(byId(target.groups())).toEqual(byId(unbroken.groups()));
  });

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
  ])('by %s says how to resume', async (signal, code) => {
    const { target, world } = await prepared();
    const { running } = await midway(target, 10);
    running.child.kill(signal);
    expect(await running).toMatchObject({ code, stderr: expect.stringContaining('Run the same command again') });
    expect(target.groups().length).toBeLessThan(40);
    expect((await target.cli(IMPORT)).code).toBe(0);
    expect(world.discrepancies('tencent', target.sandbox.contents())).toEqual([]);
  });

  test('by a disk that fills up stops with a remedy, and resumes', async () => {
    const { target, world } = await prepared();
    const full = await start('sh', ['-c', 'ulimit -f 400; exec "$@"', 'sh', process.execPath, BIN, ...IMPORT], {
      cwd: target.dir,
      env: target.sandbox.env,
    });
    expect(full).toMatchObject({ code: 1, stderr: expect.stringContaining('free some space') });
    expect((await target.cli(IMPORT)).code).toBe(0);
    expect(world.discrepancies('tencent', target.sandbox.contents())).toEqual([]);
  });

  test('locks the checkpoint against a second run, but not against status or a dry run', async () => {
    const { target } = await prepared();
    const { running } = await midway(target, 2, ['--rate', '1']);
    expect((await target.cli(IMPORT)).code).toBe(75);
    expect((await target.cli([...IMPORT, '--dry-run'])).code).toBe(0);
    expect(JSON.parse((await target.cli(['status', '--json'])).stdout)).toMatchObject({
      status: 'running',
      requests: { planned: expect.any(Number) },
    });
    running.child.kill('SIGKILL');
    await running;
  });
});

test.skipIf(process.platform === 'win32').each(['file:a.db', 'file:b.db?mode=memory', ':memory:'])(
  'a checkpoint called %s is a file of that name',
  async (name) => {
    const target = await project('tencent', { rateLimits: false });
    const run = (command) => target.cli([command, 'source.csv', '--to', 'tencent', '--state', name, '--json']);
    target.write('source.csv', table({ g1: 2 }));
    expect((await run('import')).code).toBe(0);
    target.write('source.csv', table({ g1: 2, g2: 2 }));
    expect((await run('sync')).code).toBe(0);
    expect(JSON.parse((await run('sync')).stdout).requests.sent).toBe(0);
    expect(readdirSync(target.dir).filter((file) => !file.startsWith(name))).toEqual(['source.csv']);
  },
);

test('a rehearsal is kept between runs, and does not count as progress on the real app', async () => {
  const target = await project();
  target.write('source.csv', table({ a: 3 }));
  target.write('im-migrate.json', { ...HASTE, state: 'night.db' });
  const rehearse = async (...args) =>
    JSON.parse((await cli([...args, '--to', 'tencent', '--sandbox', '--json'], { cwd: target.dir })).stdout);
  expect((await rehearse('import', 'source.csv')).outcomes.members.written).toBe(3);
  expect(await rehearse('verify')).toMatchObject({ status: 'done', verification: { checked: { members: 3 } } });
  expect(existsSync(target.path('night.db'))).toBe(false);

  expect((await target.cli(IMPORT)).code).toBe(0);
  expect(Object.keys(target.group('a').members)).toHaveLength(3);
});

test('the sandbox command serves a sandbox, and prints what a client needs', async () => {
  const files = folder();
  const server = spawnCli(['sandbox', 'netease', '--set', 'latencyMs=1'], { cwd: files.dir });
  try {
    await expect.poll(() => server.output.stderr, { timeout: 60_000 }).toContain('http://127.0.0.1');
    files.write('.env', server.output.stdout);
    const { code } = await cli(['import', '--from', 'csv', '--to', 'netease'], {
      cwd: files.dir,
      input: table({ a: 2 }),
    });
    expect(code).toBe(0);
  } finally {
    server.child.kill('SIGINT');
  }
  expect((await server).code).toBe(0);
});
