import { copyFileSync, readFileSync, statSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { club, crowd, expectExit, imported, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';

const copy = (scene, from, to) => copyFileSync(scene.path(from), scene.path(to));
const size = (group) => Object.keys(group.members).length;

describe.each(VENDORS)('%s', (vendor) => {
  test('a backup from before a removal is not trusted', async () => {
    const scene = await imported(vendor);
    copy(scene, 'state.db', 'backup');
    scene.source.drop('a/cat');
    await scene.prepare({ prune: true });
    copy(scene, 'backup', 'state.db');
    scene.source.add('a/cat');
    const ended = await scene.cron();
    expect(scene.sandbox.calls).not.toEqual([]);
    // Whether cat was pruned or kicked cannot be known. Either cat is added, or a finding is reported.
    expectExit(ended, scene.member('a', 'cat') ? 0 : 3);
    await scene.expectSettled();
  });

  test('a backup from before a rollback does not report the groups as done', async () => {
    const scene = await imported(vendor);
    copy(scene, 'state.db', 'backup');
    await scene.rollback({ yes: true });
    copy(scene, 'backup', 'state.db');
    const ended = await scene.import();
    expectExit(ended, scene.groups().length === 1 ? 0 : 3);
  });

  test('the snapshot is from before the last run that wrote, and resumes without duplicates', async () => {
    const scene = await imported(vendor);
    scene.source.add('a/new');
    scene.source.rows.push(...club('b', crowd(5)));
    expectExit(await scene.cron(), 0);
    const snapshot = readFileSync(scene.path('state.db.previous'));
    await scene.prepare();
    await scene.verify();
    expect(readFileSync(scene.path('state.db.previous')).equals(snapshot)).toBe(true);
    expect(statSync(scene.path('state.db.previous')).mode & 0o077).toBe(0);

    copy(scene, 'state.db.previous', 'state.db');
    expect((await scene.status()).source).toMatchObject({ groups: 1, members: 5 });
    await scene.cron();
    expect(scene.groups().map(size)).toEqual([6, 5]);
    expectExit(await scene.cron('--adopt'), 0);
    expect(scene.groups().map(size)).toEqual([6, 5]);
  });
});

test("a backup gets back the moderator's mute that was remembered after it", async () => {
  const scene = await imported('netease');
  copy(scene, 'state.db', 'backup');
  scene.people.mute('a', 'cat');
  scene.source.drop('a/cat');
  await scene.prepare({ prune: true });
  copy(scene, 'backup', 'state.db');
  scene.source.add('a/cat');
  expectExit(await scene.cron(), 0);
  expect(scene.member('a', 'cat').mutedUntil).toBeTruthy();
});

test("a killed run's log does not corrupt a backup", async () => {
  // Only commands touch the file: a run through the library would leave it open in this process for a while.
  const scene = await stage('tencent', club('a'));
  expectExit(await scene.import(), 0);
  copy(scene, 'state.db', 'backup');
  const { rows } = scene.source;
  scene.source.rows = [...rows, ...crowd(40, 'g').flatMap((id) => club(id, crowd(20, id)))];
  expectExit(await scene.sync(), 0);
  for (const id of crowd(40, 'g')) scene.source.add(`${id}/${id}new`);
  await scene.kill(['sync', scene.file()], ({ name }) => name === 'import_group_member');
  expect(statSync(scene.path('state.db-wal')).size).toBeGreaterThan(0);

  copy(scene, 'backup', 'state.db');
  expect((await scene.status()).source).toEqual({ users: 5, groups: 1, members: 5 });
  scene.source.rows = rows;
  scene.source.add('a/new');
  const ended = await scene.sync();
  expectExit(ended, 0);
  expect([ended.text, size(scene.group('a'))]).toEqual([expect.not.stringContaining('damaged'), 6]);
});

test('a checkpoint that was moved to another folder is trusted', async () => {
  const [scene, elsewhere] = [await imported('tencent'), await imported('iflytek')];
  copyFileSync(scene.path('state.db'), elsewhere.path('moved.db'));
  await scene.expectSettled('--state', elsewhere.path('moved.db'));
});
