// What only Tencent has: ids that someone else can take, profile calls, and message counts.
import { describe, expect, test } from 'vitest';
import { club, expectExit, imported, NO_BRAKE } from '../support/club.js';

describe.each([
  ['a dated group, by a stranger', { created_at: 1_600_000_000 }, ['local', 'cat', 'dan']],
  ['an undated group, by its old owner', {}, ['ann', 'cat', 'dan']],
])('an id that was dissolved and taken: %s', (_, dated, newcomers) => {
  const edit = (source) => {
    source.add('a/new');
    source.drop('a/dan');
    source.set('a/cat', { role: 'admin' });
    source.set('a', { announcement: 'Secret' });
  };

  test.each([
    ['sync', edit, (scene) => scene.cron()],
    ['sync --on-conflict source', edit, (scene) => scene.cron('--on-conflict', 'source')],
    ['sync --prune-groups', (source) => source.drop('a'), (scene) => scene.cron('--prune-groups', '--force', NO_BRAKE)],
    ['verify --repair', undefined, (scene) => scene.verify('--repair')],
    ['rollback', undefined, (scene) => scene.run('rollback', '--yes', '--force')],
  ])('%s leaves it alone', async (command, change, run) => {
    const rows = [...club('a'), ...club('b')].map((row) => ({ ...row, ...dated }));
    const scene = await imported('tencent', rows);
    scene.sandbox.configure({ clockSkewSeconds: 20 });
    scene.people.dissolve('a');
    scene.people.makeGroup('Club a', newcomers, 'a');
    const theirs = scene.group('a');
    change?.(scene.source);
    const ended = await run(scene);
    expect(scene.group('a')).toEqual(theirs);
    if (change === edit || command.startsWith('verify')) expectExit(ended, 3);
    if (command === 'sync') await scene.expectSettled();
  });
});

describe.each([{}, { unsetTags: 'absent', unknownProfiles: 'call' }])('profiles %j', (settings) => {
  test('are edited by portrait_set, verified and repaired', async () => {
    const scene = await imported('tencent', club('a'), { settings });
    scene.source.set('/bob', { user_name: 'New', user_avatar: '' });
    expectExit(await scene.cron(), 0);
    expect([scene.writes(), scene.user('bob')]).toMatchObject([['portrait_set'], { name: 'New', avatar: '' }]);

    scene.people.setProfile('cat', { name: 'Mine' });
    expectExit(await scene.verify(), 3);
    expect(scene.findings('target-different')).toMatchObject([
      { user_id: 'cat', message: expect.stringContaining('Mine') },
    ]);
    expectExit(await scene.verify('--repair'), 0);
    expect(scene.user('cat').name).toBe('Old cat');
  });

  test('come with a live source', async () => {
    const scene = await imported('tencent', club('a'), { settings });
    scene.people.setProfile('cat', { name: '猫', avatar: '' });
    const ended = await scene.run('export', '--from', 'tencent', '--format', 'jsonl');
    expectExit(ended, 0);
    const records = ended.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const user = (id) => records.find(({ type, user_id }) => type === 'user' && user_id === id);
    expect(user('bob')).toMatchObject({ user_name: 'Old bob', user_avatar: 'https://example.com/old.png' });
    expect(user('cat')).toMatchObject({ user_name: '猫' });
  });
});

test('a profile that the target did not keep is not reported as verified', async () => {
  const scene = await imported('tencent');
  scene.source.set('/bob', { user_name: 'New' });
  scene.sandbox.onCall = ({ write }) => write && scene.people.setProfile('bob', { name: 'Old bob' });
  expectExit(await scene.cron(), 3);
});

test('the rollback preview says which groups hold messages', async () => {
  const scene = await imported('tencent', [club('lively'), club('unused')]);
  scene.people.post('lively');
  const ended = await scene.run('rollback');
  const lines = ended.text.split('\n').filter((line) => /message/i.test(line));
  expect(lines.join('\n')).toContain('lively');
  expect(lines.join('\n')).not.toContain('unused');
  expect([ended.code, scene.writes()]).toEqual([0, []]);
});
