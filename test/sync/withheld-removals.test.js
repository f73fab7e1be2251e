// If someone keeps access because a removal was not made, that is always reported.

import { expect, test } from 'vitest';
import { club, expectExit, imported, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';
import { expectMail, membersOf, standing } from './support.js';

const PEOPLE = ['ann', 'bob', 'cat', 'dan', 'eve'];
const NOTHING_PENDING = 31008;

/**
 * Three tables. `members` has each group's members, its owner first, `quit` those who are marked as gone, and `counts`
 * the stored sizes.
 */
async function tables(vendor, members) {
  const scene = await stage(vendor, []);
  const data = { members, quit: [], deleted: [], purged: [], dissolved: [], counts: {} };
  const hasQuit = (key, id) => data.quit.includes(id) || data.quit.includes(`${key}/${id}`);
  const files = () => {
    const groups = Object.entries(data.members);
    const lines = (header, rows) => `${header}\n${rows.join('\n')}\n`;
    return [
      scene.write(
        'users.csv',
        lines(
          'user_id,user_name,is_deleted',
          PEOPLE.filter((id) => !data.purged.includes(id)).map((id) => `${id},${id},${+data.deleted.includes(id)}`),
        ),
      ),
      scene.write(
        'groups.csv',
        lines(
          'group_id,group_name,owner_id,member_count,is_deleted',
          groups.map(
            ([key, ids]) =>
              `${key},Club ${key},${ids[0]},${data.counts[key] ?? ids.length},${+data.dissolved.includes(key)}`,
          ),
        ),
      ),
      scene.write(
        'members.csv',
        lines(
          'group_id,user_id,is_quit',
          groups.flatMap(([key, ids]) => ids.map((id) => `${key},${id},${+hasQuit(key, id)}`)),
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

sweepSuites(VENDORS)('%s', (vendor) => {
  test('a deleted user stays out when their row is purged and their memberships are not', async () => {
    const scene = await tables(vendor, { a: PEOPLE });
    scene.data.deleted = ['bob'];
    expectMail(await scene.cron(), 0, /account-left: "bob"/);
    scene.data.purged = ['bob'];
    await scene.expectSettled();
    expect(await standing(scene)).toEqual(['account-left /bob']);
    Object.assign(scene.data, { deleted: [], purged: [] });
    expectExit(await scene.cron(), 0);
    expect([membersOf(scene, 'a'), await standing(scene)]).toEqual([PEOPLE, []]);
  });

  test('a user who loses their row and keeps their memberships is reported once', async () => {
    const scene = await tables(vendor, { a: PEOPLE });
    scene.data.purged = ['eve'];
    expectMail(await scene.cron(), 0, '"eve" is no longer in the user table');
    expect(scene.writes()).toEqual([]);
    await scene.expectSettled();
    expect(await standing(scene)).toEqual(['removal-withheld /eve']);
  });

  test('a user who is erased leaves a group that the source has dropped', async () => {
    const scene = await tables(vendor, { a: PEOPLE, b: ['ann', 'bob', 'cat'] });
    Object.assign(scene.data, { members: { a: ['ann', 'cat', 'dan', 'eve'] }, purged: ['bob'] });
    expectExit(await scene.cron(), 0);
    expect(membersOf(scene, 'b')).toEqual(['ann', 'cat']);
    await scene.expectSettled();
  });

  test('a repair does not bring back someone whose removal is postponed, and whom users have removed', async () => {
    const scene = await tables(vendor, { a: PEOPLE });
    Object.assign(scene.data, { members: { a: PEOPLE.slice(0, 4) }, counts: { a: 9 } });
    expectMail(await scene.cron(), 0, '"eve" is no longer listed');
    scene.people.kick('a', 'eve');
    expectExit(await scene.verify('--repair'), 0);
    expect([scene.member('a', 'eve'), await standing(scene)]).toEqual([undefined, []]);
    await scene.expectSettled();
  });

  test('a count that has drifted postpones only the uncertain removals, and says so once', async () => {
    const scene = await tables(vendor, { a: PEOPLE });
    Object.assign(scene.data, {
      members: { a: ['ann', 'bob', 'cat'] },
      quit: ['cat'],
      deleted: ['dan'],
      counts: { a: 9 },
    });
    expectMail(
      await scene.cron(),
      0,
      /"eve" is no longer listed in "a", but is not removed and still has access/,
      /account-left: "dan"/,
    );
    expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'eve']);
    await scene.expectSettled();
    expect(await standing(scene)).toEqual(['account-left /dan', 'removal-withheld a/eve']);
    expectMail(await scene.verify('--quiet'), 3, '"eve"', 'postponed 1 removal');
    expect(scene.read('report/left-accounts.csv')).toBe('\ufeffsource_id,target_id\r\ndan,dan\r\n');

    Object.assign(scene.data, { counts: {}, deleted: [] });
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    expect([membersOf(scene, 'a'), await standing(scene)]).toEqual([['ann', 'bob'], []]);
    expectExit(await scene.verify(), 0);
  });

  test('a member who is marked as gone leaves a dissolved group that is kept', async () => {
    const scene = await tables(vendor, { a: ['ann'], b: PEOPLE });
    scene.people.join('b', 'local');
    Object.assign(scene.data, { dissolved: ['b'], quit: ['eve'] });
    expectMail(await scene.cron('--prune-groups'), 3, 'Group "b"');
    scene.data.quit.push('bob');
    expectExit(await scene.cron('--prune-groups'), 0);
    expect(membersOf(scene, 'b')).toEqual(['ann', 'cat', 'dan', 'local']);
    await scene.expectSettled('--prune-groups');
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

test('members marked as gone by the dissolution are not removed from a group that is kept', async () => {
  const scene = await tables('tencent', { a: PEOPLE, b: ['ann', 'dan', 'eve'] });
  Object.assign(scene.data, { dissolved: ['b'], quit: ['b/dan', 'b/eve'] });
  expectMail(await scene.cron(), 0, 'Group "b" is no longer in the source, but stays on the target');
  expect(membersOf(scene, 'b')).toEqual(['ann', 'dan', 'eve']);
});

test('--skip-invalid reports the removals that an invalid group postpones, and makes those that are marked', async () => {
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

test('a group that a partial source lacks is not dissolved, and that is reported once', async () => {
  const scene = await imported('tencent', [club('a'), club('b')]);
  scene.source.drop('b');
  scene.source.add('a/cat', { group_id: '' });
  const flags = ['--prune-groups', '--keep-going'];
  expectMail(await scene.cron(flags), 3, 'Group "b" is no longer in the source, but is not dissolved');
  await scene.expectSettled(flags);
  expect(await standing(scene)).toContain('removal-withheld b/');
});

test.each([
  ['member_count', 'Member Count'],
  ['member_count', 'source.member_count'],
  ['member.count', 'source.member.count'],
])('no account counts as gone until --ignore switches off the mapped count %s, as %s', async (column, ignored) => {
  const scene = await stage(
    'tencent',
    club('a').map((row) => ({ ...row, [column]: 5 })),
  );
  expectExit(await scene.run('init', scene.file(), '--to', 'tencent', '--yes', '--force'), 0);
  expectExit(await scene.import(), 0);
  scene.source.drop('a/eve');
  scene.source.set('a', { [column]: 9 });
  expectMail(await scene.cron(), 0, '--ignore COLUMN');
  expect(await standing(scene)).toEqual(['removal-withheld a/eve']);
  expectMail(await scene.cron('--ignore', ignored), 0, /account-left: "eve"/);
  expect(membersOf(scene, 'a')).toEqual(PEOPLE.slice(0, 4));
});

test('an account is not reported as gone if the run that found it was killed, and its user is back', async () => {
  const scene = await imported('tencent', [club('a'), club('b', ['ann', 'bob', 'zed'])]);
  scene.source.drop('/zed');
  await scene.kill(['sync', scene.file(), '--prune']);
  scene.source.add('b/zed');
  const { code, text } = await scene.cron();
  expect([code, text.includes('account-left'), await standing(scene)]).toEqual([0, false, []]);
});

test('a deleted user who owns a group that the source has dropped is reported, with a remedy', async () => {
  const scene = await tables('tencent', { a: PEOPLE, b: ['dan', 'ann'] });
  Object.assign(scene.data, { members: { a: PEOPLE }, deleted: ['dan'] });
  expectMail(await scene.cron(), 3, /owner-left: .*"dan"/, '--prune-groups --force');
  expect(scene.group('b').owner).toBe('dan');
  await scene.expectSettled();
});

test('the remedy for such an owner also ends the wait of --grace', async () => {
  const scene = await tables('tencent', { a: PEOPLE, b: ['dan', 'ann'] });
  Object.assign(scene.data, { members: { a: PEOPLE }, deleted: ['dan'] });
  expectMail(await scene.cron('--prune-groups', '--grace', '24h'), 3, '--prune-groups --force --grace 0');
  await scene.cron('--prune-groups', '--force', '--grace', '0');
  expect(scene.group('b')).toBeUndefined();
});

test('iflytek: an invitation that a killed run left open is cancelled when its member leaves the source', async () => {
  const scene = await imported('iflytek');
  scene.source.add('a/new');
  await scene.kill(['sync', scene.file()], ({ name }) => name === 'group/add');
  scene.source.drop('a/new');
  expectExit(await scene.cron(), 0);
  expect(scene.sandbox.calls.filter(({ name }) => name === 'group/verify')).toMatchObject([{ code: 0 }]);
  const acceptance = { type: 1, oper: 0, gid: scene.group('a').id, uid: 'new', inviter: 'ann', invitee: 'new' };
  expect(scene.sandbox.call('group/verify', acceptance).ret).toBe(NOTHING_PENDING);
  expect(membersOf(scene, 'a')).toEqual(PEOPLE);
  await scene.expectSettled();
});
