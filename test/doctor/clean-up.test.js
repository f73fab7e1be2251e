import { cpSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startSandbox } from '../../src/index.js';
import { HASTE } from '../support/cli.js';
import { folder, VENDORS } from '../support/project.js';
import { LONG } from '../support/sweep.js';
import { ACCOUNTS, check, clinic, failures } from './support.js';

const CREATE = /import_group$|\/create$/;

test.each(VENDORS)('%s: after kill -9 with a create call unanswered, the next probe leaves nothing', async (vendor) => {
  const app = await clinic(vendor);
  app.write('im-migrate.json', { ...HASTE, to: vendor, state: 'state.db' });
  // The engine's own create call, and then the probe's.
  for (const fatal of [1, 2]) {
    let creates = 0;
    const run = app.spawn(['doctor', '--probe', ACCOUNTS.join()]);
    app.sandbox.onCall = ({ name }) => CREATE.test(name) && ++creates === fatal && run.child.kill('SIGKILL');
    expect(await run).toMatchObject({ signal: 'SIGKILL', stdout: expect.stringContaining('The probe will write') });
    expect(app.groups()).toHaveLength(2);
  }
  app.sandbox.onCall = undefined;
  expect(check(await app.doctor(), 'clean-up').outcome).toBe('warning');
  expect(app.groups()).toHaveLength(2);
  const result = await app.probe();
  expect(check(result, 'clean-up')).toMatchObject({ outcome: 'ok', detail: expect.stringContaining('1 group') });
  app.expectUntouched();
  expect(app.files()).toEqual(['im-migrate.json']);
});

// A kill leaves the files and the app as they are at that moment, so copies of both simulate a kill at every write.
test.each(VENDORS)('%s: after a kill at any write, the next probe cleans up', LONG, async (vendor) => {
  const copies = folder();
  const store = copies.path('store');
  const app = await clinic(vendor, {}, store);
  const before = structuredClone(app.sandbox.contents());
  let moments = 0;
  app.sandbox.onCall = ({ write, code }) => {
    if (!write || (code !== 0 && code !== 200)) return;
    cpSync(app.dir, copies.path(`${moments}`), { recursive: true, filter: (path) => !/\.(db|lock)\b/.test(path) });
    cpSync(store, copies.path(`${moments++}.store`));
  };
  await app.probe();
  expect(moments).toBeGreaterThan(15);
  for (let moment = 0; moment < moments; moment++) {
    const sandbox = await startSandbox(vendor, {
      store: copies.path(`${moment}.store`),
      settings: { rateLimits: false },
    });
    // With an account that does not exist, a probe ends after its first clean-up.
    const probe = ['nobody', ...ACCOUNTS.slice(1)];
    const result = await app.probe({ probe, env: sandbox.env, state: copies.path(`${moment}/state.db`) });
    await sandbox.close();
    expect(failures(result), `write ${moment}`).toEqual(['accounts']);
    expect(sandbox.contents(), `write ${moment}`).toEqual(before);
    rmSync(copies.path(`${moment}`), { recursive: true });
  }
});

test.each(VENDORS)('%s: lost replies leave no group', async (vendor) => {
  const app = await clinic(vendor, { dropCreateReplyEvery: 2 });
  const result = await app.probe();
  expect(failures(result)).toEqual([]);
  expect(result.limits.count.membersPerGroup).toBe(vendor === 'tencent' ? 6000 : 200);
  app.expectUntouched();
});

test("someone else's group with a probe's name is kept", async () => {
  const app = await clinic('netease');
  let theirs;
  app.sandbox.onCall = ({ name }) => {
    if (name === 'team/updateTeamNick') theirs ??= app.others.create(app.groups().at(-1).name, ACCOUNTS[0]);
  };
  expect(failures(await app.probe())).toEqual([]);
  expect(app.groups().map(({ id }) => id)).toEqual([expect.any(String), theirs]);
});

test('an interrupted probe dissolves its groups first', async () => {
  const app = await clinic('tencent');
  const aborter = new AbortController();
  app.sandbox.onCall = () => app.sandbox.calls.length === 30 && aborter.abort();
  expect(await app.probe({ signal: aborter.signal, save: true })).toMatchObject({
    status: 'interrupted',
    exitCode: 130,
  });
  app.expectUntouched();
  expect(app.files()).toEqual([]);
});

test('an outage midway names what may be left, and the next probe dissolves it', async () => {
  const app = await clinic('tencent');
  app.sandbox.onCall = () => app.sandbox.calls.length === 30 && app.sandbox.configure({ outage: true });
  const stopped = await app.probe();
  expect(failures(stopped)).toEqual(['probe', 'clean-up']);
  expect(check(stopped, 'clean-up').detail).toContain(app.groups()[1].name.slice(0, 12));
  app.sandbox.onCall = undefined;
  app.sandbox.configure({ outage: false });
  expect((await app.probe()).exitCode).toBe(0);
  app.expectUntouched();
});

test('when the calls run out, enough are left to clean up, and nothing is guessed', async () => {
  const app = await clinic('tencent', { batchLimit: 437, memberCap: 4321, communityCap: 87_654 });
  const result = await app.probe();
  expect(check(result, 'probe')).toMatchObject({ outcome: 'warning', detail: expect.stringContaining('100 calls') });
  expect(result.limits).toMatchObject({ batch: { add: 437 }, count: { membersPerGroup: 4321 } });
  expect([undefined, 87_654]).toContain(result.limits.count.membersPerLargeGroup);
  app.expectUntouched();
});

test('a second probe of one app waits for the first', async () => {
  const app = await clinic('tencent');
  const results = await Promise.all([app.probe(), app.probe()]);
  expect(results.map(({ exitCode }) => exitCode).sort()).toEqual([0, 75]);
  app.expectUntouched();
});
