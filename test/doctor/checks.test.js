import { once } from 'node:events';
import { readFileSync, truncateSync } from 'node:fs';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { sandboxFor, table, VENDORS } from '../support/project.js';
import { ACCOUNTS, check, clinic, failures, outcomes } from './support.js';

const NAMES = [
  'variables',
  'connection',
  'credentials',
  'admin rights',
  'region',
  'clock',
  'latency',
  'checkpoint',
  'temporary disk',
];

test.each(VENDORS)('%s: a healthy app passes, with no write and no file', async (vendor) => {
  const app = await clinic(vendor, vendor === 'netease' ? { unknownAccounts: 'fail' } : {});
  const result = await app.doctor();
  expect(outcomes(result)).toEqual(Object.fromEntries(NAMES.map((name) => [name, 'ok'])));
  expect(result).toMatchObject({
    status: 'done',
    exitCode: 0,
    source: { users: 0, groups: 0, members: 0 },
    findings: { errors: 0, warnings: 0, fixed: 0 },
    requests: { sent: app.sandbox.calls.length },
  });
  expect([app.writes(), app.files()]).toEqual([[], []]);
});

test.each([
  ['tencent', {}, { TENCENT_IM_SDKAPPID: '' }, 'variables', '.env'],
  ['tencent', {}, { TENCENT_IM_SECRET_KEY: 'wrong-key' }, 'credentials', 'TENCENT_IM_SECRET_KEY'],
  ['tencent', {}, { TENCENT_IM_ADMIN: ACCOUNTS[0] }, 'admin rights', 'TENCENT_IM_ADMIN'],
  ['tencent', { regionMismatch: true }, {}, 'region', 'TENCENT_IM_REGION'],
  ['tencent', { clockSkewSeconds: -900 }, {}, 'clock', 'NTP'],
  ['tencent', { outage: true }, {}, 'connection', 'later'],
  ['netease', {}, { NETEASE_APP_SECRET: 'wrong-key' }, 'credentials', 'NETEASE_APP_SECRET'],
  ['netease', { regionMismatch: true }, {}, 'region', 'NETEASE_REGION'],
  ['netease', { clockSkewSeconds: 900 }, {}, 'clock', 'NTP'],
  ['iflytek', {}, { IFLYTEK_API_KEY: 'wrong-key' }, 'credentials', 'IFLYTEK_API_KEY'],
  ['iflytek', { clockSkewSeconds: 900 }, {}, 'clock', 'NTP'],
])('%s with %j %j fails in %s, and is not probed', async (vendor, settings, env, name, remedy) => {
  const app = await clinic(vendor, settings);
  const result = await app.probe({ env: { ...app.sandbox.env, ...env } });
  expect(failures(result)).toEqual([name]);
  expect(result).toMatchObject({ status: 'stopped', exitCode: 1, remedy: expect.stringContaining(remedy) });
  expect(app.sandbox.calls.length).toBeLessThan(5);
  expect([app.writes(), app.files()]).toEqual([[], []]);
});

test('an unknown 414 on every call does not pass the check', async () => {
  const app = await clinic('netease');
  app.sandbox.intercept = () => ({ code: 414, message: 'something new' });
  expect(failures(await app.doctor())).toEqual(['credentials']);
});

test('a proxy that never answers is tried once, and named without its password', async () => {
  const sockets = [];
  const proxy = createServer((socket) => sockets.push(socket.on('error', () => {}))).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  onTestFinished(() => {
    for (const socket of sockets) socket.destroy();
    proxy.close();
  });
  const app = await clinic('tencent');
  const env = {
    TENCENT_IM_ENDPOINT: app.sandbox.url.replace('http:', 'https:'),
    HTTPS_PROXY: `http://me:hunter22@127.0.0.1:${proxy.address().port}`,
  };
  app.write('im-migrate.json', { limits: { seconds: { timeout: 1 } } });
  const { code, stdout, text } = await app.cli(['doctor', '--to', 'tencent'], { env });
  expect(code).toBe(1);
  expect(stdout).toMatch(/failed +connection .*\n +-> .*HTTPS_PROXY/);
  expect(text).not.toContain('hunter22');
  expect(sockets).toHaveLength(1);
});

test("the checkpoint's app is checked, and the checkpoint is left as it is", async () => {
  const app = await clinic('tencent');
  app.write('members.csv', table({ g1: 2 }));
  await app.cli(['import', 'members.csv', '--to', 'tencent', '--state', 'state.db']);
  const snapshot = () => app.files().map((name) => [name, readFileSync(app.path(name), 'base64')]);
  const before = snapshot();
  expect(check(await app.probe(), 'checkpoint').outcome).toBe('ok');
  const other = await app.doctor({ env: { ...app.sandbox.env, TENCENT_IM_SDKAPPID: '1400000999' } });
  expect(check(other, 'checkpoint')).toMatchObject({ outcome: 'failed', detail: expect.stringContaining('another') });
  expect(snapshot()).toEqual(before);
  const damaged = await app.doctor({ state: app.write('bad.db', 'not a database, by far'.repeat(50)) });
  expect(failures(damaged)).toEqual(['checkpoint']);
});

test('an input too large for the temporary disk fails', async () => {
  const app = await clinic('tencent');
  const huge = app.write('huge.csv', '');
  // A sparse file, which takes no room.
  truncateSync(huge, 2 ** 40);
  expect(failures(await app.doctor({ inputs: Array(20).fill(huge) }))).toEqual(['temporary disk']);
});

test('a live source is checked too', async () => {
  const app = await clinic('tencent');
  const source = await sandboxFor('netease');
  const env = { ...app.sandbox.env, ...source.env };
  expect(outcomes(await app.doctor({ from: 'netease', env }))).toMatchObject({ 'source credentials': 'ok' });
  const wrong = await app.doctor({ from: 'netease', env: { ...env, SOURCE_NETEASE_APP_SECRET: 'wrong-key' } });
  expect(failures(wrong)).toEqual(['source credentials']);
  expect(wrong.remedy).toContain('SOURCE_NETEASE_APP_SECRET');
  expect(failures(await app.doctor({ from: 'tencent' }))).toEqual(['source variables']);
});

test.each(VENDORS)('%s: an account that does not exist is not created', async (vendor) => {
  const app = await clinic(vendor);
  const result = await app.probe({ probe: [ACCOUNTS[0], 'nobody', ACCOUNTS[2]] });
  expect(check(result, 'accounts')).toMatchObject({
    outcome: 'failed',
    detail: expect.stringContaining('account 2 of --probe'),
  });
  expect([app.writes(), app.files()]).toEqual([[], []]);
});

test.each([
  { probe: 'a,b' },
  { probe: 'a,b,B' },
  { probe: 'a,b,名' },
  { save: true },
  { probe: 'a,b,c', save: true, sandbox: true },
  { to: undefined },
  { rate: 'x' },
])('%j is refused before any call', async (options) => {
  const app = await clinic('netease');
  expect(await app.doctor(options)).toMatchObject({ status: 'refused', exitCode: 2, requests: { sent: 0 } });
});
