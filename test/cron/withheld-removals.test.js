// Nobody keeps access in silence.
import { describe, expect, test } from 'vitest';
import { VENDORS } from '../support/project.js';
import { club, expectExit, imported, stage } from '../two-writers/support.js';
import { expectMail, membersOf, standing } from './support.js';

const PEOPLE = ['ann', 'bob', 'cat', 'dan', 'eve'];

/** Three tables. `members` has each group's people, `quit` those who are marked as gone, and `counts` the stored sizes. */
async function tables(vendor, members) {
  const scene = await stage(vendor, []);
  const data = { members, quit: [], deleted: [], counts: {} };
  const files = () => {
    const groups = Object.entries(data.members);
    const lines = (header, rows) => `${header}\n${rows.join('\n')}\n`;
    return [
      scene.write(
        'users.csv',
        lines(
          'user_id,user_name,is_deleted',
          PEOPLE.map((id) => `${id},${id},${+data.deleted.includes(id)}`),
        ),
      ),
      scene.write(
        'groups.csv',
        lines(
          'group_id,group_name,owner_id,member_count',
          groups.map(([key, ids]) => `${key},Club ${key},ann,${data.counts[key] ?? ids.length}`),
        ),
      ),
      scene.write(
        'members.csv',
        lines(
          'group_id,user_id,is_quit',
          groups.flatMap(([key, ids]) => ids.map((id) => `${key},${id},${+data.quit.includes(id)}`)),
        ),
      ),
    ];
  };
  const cron = (...flags) => scene.run('sync', files(), '--prune', '--quiet', ...flags);
  expect(await cron()).toMatchObject({ code: 0, text: '' });
  const expectSettled = async (...flags) =>
    expect([await cron(...flags), scene.sandbox.calls]).toMatchObject([{ code: 0, text: '' }, []]);
  return { ...scene, data, cron, expectSettled };
}

describe.each(VENDORS)('%s', (vendor) => {
  test('a count that has drifted withholds only the doubtful removals, and says so once', async () => {
    const scene = await tables(vendor, { a: PEOPLE });
    Object.assign(scene.data, {
      members: { a: ['ann', 'bob', 'cat'] },
      quit: ['cat'],
      deleted: ['dan'],
      counts: { a: 9 },
    });
    expectMail(await scene.cron(), 0, /"eve" is no longer listed in "a", and keeps access/, /account-left: "dan"/);
    expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'eve']);
    await scene.expectSettled();
    expect(await standing(scene)).toEqual(['account-left /dan', 'removal-withheld a/eve']);
    expectMail(await scene.verify('--quiet'), 3, '"eve"', 'withheld 1 removal');
    expect(scene.read('report/left-accounts.csv')).toBe('\ufeffsource_id,target_id\r\ndan,dan\r\n');

    Object.assign(scene.data, { counts: {}, deleted: [] });
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    expect([membersOf(scene, 'a'), await standing(scene)]).toEqual([['ann', 'bob'], []]);
    expectExit(await scene.verify(), 0);
  });

  test.each([
    ['without --prune-groups', [], 0],
    ['within --grace', ['--prune-groups', '--grace', '24h'], 0],
    ['as others have joined it', ['--prune-groups'], 3],
  ])('a deleted user leaves a group that the source has dropped and that stays %s', async (_, flags, exitCode) => {
    const scene = await tables(vendor, { a: PEOPLE, b: PEOPLE });
    scene.people.join('b', 'local');
    Object.assign(scene.data, { members: { a: PEOPLE }, deleted: ['dan'] });
    expectMail(await scene.cron(...flags), exitCode, 'Group "b"');
    expect(membersOf(scene, 'b')).toEqual(['ann', 'bob', 'cat', 'eve', 'local']);
    await scene.expectSettled(...flags);
    scene.data.deleted.push('eve');
    const later = await scene.cron(...flags);
    expect([later.code, later.text.includes('Group "b"'), membersOf(scene, 'b')]).toEqual([
      0,
      false,
      ['ann', 'bob', 'cat', 'local'],
    ]);
    expect(await standing(scene, 'account-left')).toEqual([`${exitCode ? 'group-spared' : 'group-kept'} b/`]);
  });
});

test('--skip-invalid tells of the removals that an invalid group withholds, and makes those that are marked', async () => {
  const scene = await imported(
    'tencent',
    club('a').map((row) => ({ ...row, is_quit: 0 })),
  );
  scene.source.set('a', { group_name: 'x'.repeat(31) });
  scene.source.set('a/dan', { is_quit: 1 });
  scene.source.drop('a/eve');
  expectMail(await scene.cron('--skip-invalid'), 3, '"eve" is no longer listed in "a"');
  expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'cat', 'eve']);
});

test('a group that a partial source lacks is not dissolved, and that is told once', async () => {
  const scene = await imported('tencent', [club('a'), club('b')]);
  scene.source.drop('b');
  scene.source.add('a/cat', { group_id: '' });
  const flags = ['--prune-groups', '--keep-going'];
  expectMail(await scene.cron(flags), 3, 'Group "b" is no longer in the source, and stays');
  await scene.expectSettled(flags);
  expect(await standing(scene)).toContain('removal-withheld b/');
});
