import { chmodSync, lstatSync, mkdirSync, readdirSync, renameSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { roles, VENDORS } from '../support/project.js';
import { club, crowd, expectExit, imported, stage } from './support.js';

const modeOf = (path) => statSync(path).mode & 0o777;

describe.each(VENDORS)('%s', (vendor) => {
  test('a symlinked checkpoint takes new groups, and stays a link', async () => {
    const scene = await stage(vendor, club('a'));
    expectExit(await scene.import(), 0);
    mkdirSync(scene.path('volume'));
    renameSync(scene.path('state.db'), scene.path('volume/real.db'));
    for (const name of readdirSync(scene.dir)) {
      if (name.startsWith('state.db-')) renameSync(scene.path(name), scene.path(`volume/real.db${name.slice(8)}`));
    }
    symlinkSync('volume/real.db', scene.path('state.db'));
    scene.source.rows.push(...club('b', crowd(3)));
    expectExit(await scene.cron(), 0);
    expect([scene.groups().length, lstatSync(scene.path('state.db')).isSymbolicLink()]).toEqual([2, true]);
    await scene.expectSettled('--state', 'volume/real.db');
  });

  test('a real run names the app and host before its first write', async () => {
    const scene = await stage(vendor, club('a'));
    const { text } = await scene.kill(['import', scene.file()]);
    const { url, env } = scene.sandbox;
    expect(text).toContain(new URL(url).host);
    // NetEase's app is known only by its key, which is never printed whole.
    if (vendor === 'netease') expect(text).not.toContain(env.NETEASE_APP_KEY);
    else expect(text).toContain(env.TENCENT_IM_SDKAPPID ?? env.IFLYTEK_APP_ID);
  });
});

test('a new checkpoint and its log are readable by their owner only', async () => {
  const scene = await stage('tencent', club('a'));
  await scene.kill(['import', scene.file()]);
  expect(['state.db', 'state.db-wal'].map((name) => modeOf(scene.path(name)))).toEqual([0o600, 0o600]);
});

test.each([0o600, 0o664])('a replaced report or export keeps mode %d', async (mode) => {
  const scene = await imported('tencent');
  const files = [
    scene.write('out.jsonl', ''),
    ...readdirSync(scene.path('report')).map((name) => scene.path(`report/${name}`)),
  ];
  for (const file of files) chmodSync(file, mode);
  expectExit(await scene.sync(), 0);
  expectExit(await scene.run('export', scene.file(), '--out', 'out.jsonl', '--report', 'other'), 0);
  expect(files.map(modeOf)).toEqual(files.map(() => mode));
});

test('a failure outranks a spent quota', async () => {
  const scene = await imported('tencent', club('a'), { settings: { dailyGroupQuota: 1 } });
  scene.source.rows.push(...club('b'));
  scene.source.set('a/cat', { role: 'admin' });
  scene.sandbox.intercept = ({ name }) => (name === 'modify_group_member_info' ? { code: 10007 } : undefined);
  expectExit(await scene.cron(), 3);
  scene.sandbox.intercept = undefined;
  expectExit(await scene.cron(), 75);
});

test.each([
  ['member', 2],
  ['owner', 0],
])('a NetEase %s "Alice" who becomes "alice" is the same account', async (_, place) => {
  const scene = await imported('netease', club('a', ['ann', 'bob', 'cat'].with(place, 'Alice')));
  const before = scene.sandbox.contents();
  scene.source.set('/Alice', { user_id: 'alice' });
  expect([await scene.cron(), scene.writes()]).toMatchObject([{ code: 0, text: '' }, []]);
  expect(scene.sandbox.contents()).toEqual(before);

  if (place === 0) scene.source.handOver('a', 'bob');
  scene.source.drop('/alice');
  expectExit(await scene.cron(), 0);
  expect(scene.member('a', 'alice')).toBeUndefined();
});

test.each([
  ['tencent', 'a user id that is refused', 'b/cat', 'user_id', '张三', 'zhang'],
  ['netease', 'a user id that is refused', 'b/cat', 'user_id', 'z#s', 'zhang'],
  ['iflytek', 'a user id that is ruined', 'b/cat', 'user_id', '9.00720E+15', 'zhang'],
  ['tencent', 'an unknown role', 'b/cat', 'role', 'wizard', 'admin'],
  ['tencent', 'a group id that is refused', 'b', 'group_id', '棋社', 'chess'],
])('on %s, %s that was corrected in rejected.csv is not pruned', async (vendor, _, place, field, wrong, right) => {
  const scene = await stage(vendor, [club('a'), club('b')]);
  const invalid = scene.source.at(place);
  scene.source.set(place, { [field]: wrong });
  await scene.prepare({ skipInvalid: true }, 3);
  const count = () => scene.groups().flatMap((group) => Object.keys(roles(group))).length;
  const without = count();
  const corrected = scene.read('report/rejected.csv').replaceAll(`'${wrong}`, right).replaceAll(wrong, right);
  expectExit(await scene.run('import', scene.write('corrected.csv', corrected)), 0);
  expect(count()).toBe(10);

  await scene.cron('--prune-groups', '--skip-invalid');
  expect(count()).toBe(10);
  scene.source.rows = scene.source.rows.filter((row) => !invalid.includes(row));
  expectExit(await scene.cron('--prune-groups'), 0);
  expect(count()).toBe(without);
});
