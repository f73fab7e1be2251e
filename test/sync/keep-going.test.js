// `--keep-going` holds back only the uncertain part, reports it once, and does all the rest.

import { describe, expect, test } from 'vitest';
import { club, crowd, expectExit, imported, RICH, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';
import { bystanders, expectMail, KEEP_GOING, membersOf, standing } from './support.js';

const LIMITS = { text: { group_name: 10 } };
const LONG_NAME = '一二三四五六七八九十百';

sweepSuites(VENDORS)('%s', (vendor) => {
  test('a bad value holds back its field, and a bad row its record', async () => {
    const scene = await imported(vendor, [club('a'), club('b'), club('c')], { limits: LIMITS });
    const { source } = scene;
    source.set('a', { group_name: LONG_NAME, announcement: 'New' });
    source.drop('a/eve');
    source.add('a/new');
    source.set('b/cat', { role: 'owner' });
    source.drop('b/eve');
    source.set('c/dan', { role: 'whatever' });
    source.add('c/odd', { role: 'whatever' });
    source.drop('c/eve');
    expectExit(await scene.cron(), 2);
    expect(scene.writes()).toEqual([]);

    expectMail(
      await scene.cron(KEEP_GOING),
      3,
      'Held back group_name of group "a"',
      'owner of group "b"',
      '"odd" in "c"',
    );
    expect(scene.group('a')).toMatchObject({ name: 'Club a', announcement: 'New' });
    expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'cat', 'dan', 'new']);
    expect([scene.group('b').owner, scene.member('b', 'cat').role]).toEqual(['ann', 'member']);
    for (const key of ['b', 'c']) expect(membersOf(scene, key)).toEqual(['ann', 'bob', 'cat', 'dan']);
    // A finding is not new just because its line number changed.
    source.rows.reverse();
    await scene.expectSettled(KEEP_GOING);
    expect(await standing(scene, 'account-left')).toEqual([
      'several-owners b/',
      'text-too-long a/',
      'unknown-role c/dan',
      'unknown-role c/odd',
    ]);

    source.set('a', { group_name: 'New' });
    source.set('b/ann', { role: 'member' });
    for (const user of ['dan', 'odd']) source.set(`c/${user}`, { role: 'member' });
    expect(await scene.cron(KEEP_GOING)).toMatchObject({ code: 0, text: '' });
    expect([scene.group('a').name, scene.group('b').owner]).toEqual(['New', 'cat']);
    expect(membersOf(scene, 'c')).toContain('odd');
    expect(await standing(scene, 'account-left')).toEqual([]);
  });

  test('a new group is made without a bad name, and not made with a second owner or an unreadable policy', async () => {
    const scene = await imported(vendor, club('a'), { limits: LIMITS });
    const { source } = scene;
    source.rows.push(...club('n', ['fay', 'gus']), ...club('two', ['hal', 'ivy']), ...club('odd', ['joy', 'kim']));
    source.set('n', { group_name: LONG_NAME });
    source.set('two/ivy', { role: 'owner' });
    source.set('odd', { join_policy: 'perhaps' });
    source.add('a/bad\u0007id');
    expectExit(await scene.cron(KEEP_GOING), 3);
    expect(
      scene
        .groups()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Club a', 'n']);
    await scene.expectSettled(KEEP_GOING);
    source.set('n', { group_name: 'Club n' });
    source.set('two/ivy', { role: 'admin' });
    expectExit(await scene.cron(KEEP_GOING), 0);
    expect(
      scene
        .groups()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['Club a', 'Club n', 'Club two']);
  });

  test.runIf(RICH.includes(vendor))('an unreadable mute neither lifts a mute nor lets a new member in', async () => {
    const scene = await stage(vendor, club('a'));
    scene.source.set('a/cat', { muted_until: 4294967295 });
    await scene.prepare();
    scene.source.set('a/cat', { muted_until: 'soon', name_card: 'New' });
    scene.source.add('a/new', { muted_until: 'soon' });
    scene.source.add('a/x'.padEnd(50, 'x'));
    expectMail(await scene.cron(KEEP_GOING), 3, 'muted_until of "cat"', 'id-refused');
    expect(scene.member('a', 'cat')).toMatchObject({ mutedUntil: 4294967295, nameCard: 'New' });
    expect(membersOf(scene, 'a')).toHaveLength(5);
  });

  test('a group that would lose over half is held back, though its members who are marked as gone are still removed', async () => {
    const rows = [club('a', crowd(10)), club('b'), bystanders()].flat().map((row) => ({ ...row, is_quit: 0 }));
    const scene = await imported(vendor, rows);
    for (const user of crowd(10).slice(4, 8)) scene.source.drop(`a/${user}`);
    for (const user of ['u8', 'u9']) scene.source.set(`a/${user}`, { is_quit: 1 });
    scene.source.add('a/new');
    scene.source.drop('b/eve');
    expectExit(await scene.cron(), 4);

    expectMail(await scene.cron(KEEP_GOING), 3, 'it would lose 6 of its 10 members', '--max-removals 7');
    expect([membersOf(scene, 'a'), membersOf(scene, 'b').length]).toEqual([crowd(8), 4]);
    await scene.expectSettled(KEEP_GOING);
    expect(await standing(scene, 'account-left')).toEqual([
      'group-held a/',
      ...[4, 5, 6, 7].map((index) => `removal-withheld a/u${index}`),
    ]);
    expectExit(await scene.cron(KEEP_GOING, '--max-removals', '7'), 0);
    expect(membersOf(scene, 'a')).toEqual(['new', ...crowd(4)]);
    expect(await standing(scene, 'account-left')).toEqual([]);
  });

  test('only the members for whom a group has no room are held back', async () => {
    const scene = await imported(vendor, club('a'), {
      settings: { memberCap: 6 },
      limits: { count: { membersPerGroup: 6 } },
    });
    scene.source.set('a', { announcement: 'New' });
    for (const user of ['one', 'two']) scene.source.add(`a/${user}`);
    expectMail(await scene.cron(KEEP_GOING), 3, 'Held back "two" in "a"');
    expect(scene.group('a')).toMatchObject({ announcement: 'New', members: { one: {} } });
    await scene.expectSettled(KEEP_GOING);
  });
});

test('the brakes on the whole source still stop everything, and so does holding back over a tenth', async () => {
  const scene = await imported('tencent', [club('a', crowd(20)), club('b')]);
  const spoil = (count) => {
    for (const user of crowd(count + 2).slice(2)) scene.source.set(`a/${user}`, { role: 'whatever' });
  };
  scene.source.drop('b/eve');
  spoil(6);
  expectMail(await scene.cron(KEEP_GOING), 4, '6 of 26 records would be held back');
  expect(scene.writes()).toEqual([]);
  scene.source.set('a/u7', { role: 'member' });
  expectExit(await scene.cron(KEEP_GOING), 3);
  for (const user of crowd(20).slice(8)) scene.source.drop(`a/${user}`);
  expectMail(await scene.cron(KEEP_GOING), 4, 'memberships would be removed');
  expect(scene.writes()).toEqual([]);
});

test.each(VENDORS)('%s: a group that turns private while it is held back is reported once', async (vendor) => {
  const scene = await imported(vendor, [club('a', crowd(10)), bystanders()]);
  for (const user of crowd(10).slice(4)) scene.source.drop(`a/${user}`);
  expectExit(await scene.cron(KEEP_GOING), 3);
  scene.source.set('a', { group_type: 'private', join_policy: 'closed' });
  expectMail(await scene.cron(KEEP_GOING), 0, 'Group "a" has become more private', 'held back');
  await scene.expectSettled(KEEP_GOING);
  expect(await standing(scene)).toContain('may-stay-open a/');
});

test('a row without a group id keeps only the groups of its user from being dissolved', async () => {
  const scene = await imported('tencent', [club('a'), club('b'), club('c', ['ann', 'zed']), bystanders()]);
  for (const key of ['b', 'c']) scene.source.drop(key);
  scene.source.add('a/cat', { group_id: '' });
  expectMail(await scene.cron(KEEP_GOING, '--prune-groups'), 3, 'Group "b" is no longer', 'has a group id');
  expect(
    scene
      .groups()
      .map(({ id }) => id)
      .sort(),
  ).toEqual(['a', 'b', 'rest']);
});

test('a repair does not bring back a member whose row is held back', async () => {
  const scene = await imported('tencent');
  for (const user of ['cat', 'dan']) scene.people.kick('a', user);
  scene.source.set('a/cat', { role: 'whatever' });
  scene.source.set('a/dan', { name_card: 'x'.repeat(200) });
  expectExit(await scene.cron(KEEP_GOING), 3);
  await scene.verify('--repair');
  expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'dan', 'eve']);
  await scene.expectSettled(KEEP_GOING);
});

test('nor one whose row has too many cells', async () => {
  const scene = await imported('tencent');
  scene.people.kick('a', 'cat');
  const file = scene.write('source.csv', scene.source.toCsv().replace(/^.*,cat,.*$/m, '$&,one,more'));
  expectMail(await scene.run('sync', file, '--quiet', KEEP_GOING), 3, 'Held back "cat" in "a"');
  await scene.verify('--repair');
  expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'dan', 'eve']);
});

test('the mail about held-back records does not offer --skip-invalid, which would lift the limit on them', async () => {
  const scene = await imported('tencent');
  scene.source.add('a/b\u0007ad');
  expectMail(await scene.cron(), 2, 'Correct the id', '--skip-invalid');
  const held = await scene.cron(KEEP_GOING);
  expectMail(held, 3, 'Correct the id');
  expect(held.text).not.toContain('--skip-invalid');
});

test('a held-back record that a killed run found is reported by the next', async () => {
  const scene = await imported('tencent');
  scene.source.set('a', { group_name: LONG_NAME, announcement: 'New' });
  await scene.kill(['sync', scene.file(), ...KEEP_GOING]);
  expectMail(await scene.cron(KEEP_GOING), 3, 'group_name');
  await scene.expectSettled(KEEP_GOING);
});

describe('on the config of init', () => {
  const MEMBERS = [
    'a,ann,owner,active',
    'a,bob,member,active',
    'a,cat,member,active',
    'a,dan,member,active',
    'a,old,member,left',
  ];

  async function initialised() {
    const scene = await stage('tencent', []);
    const write = (rows, column, cell = () => '') =>
      scene.write(
        'members.csv',
        [
          `group_id,user_id,role,status${column ? `,${column}` : ''}`,
          ...rows.map((row, at) => (column ? `${row},${cell(at)}` : row)),
        ].join('\n'),
      );
    write(MEMBERS);
    expectExit(await scene.run('init', 'members.csv', '--to', 'tencent', '--yes', '--force'), 0);
    expect(JSON.parse(scene.read('im-migrate.json'))['keep-going']).toBe(true);
    expectExit(await scene.run('import'), 0);
    return { ...scene, write, cron: () => scene.run('sync', '--prune', '--quiet') };
  }

  test('a new code holds back its records, and import still refuses it', async () => {
    const scene = await initialised();
    const rows = [
      ...MEMBERS.slice(0, 2),
      'a,cat,member,zzz',
      'a,dan,member,left',
      'a,new,member,zzz',
      'a,fay,member,active',
    ];
    scene.write(rows);
    expectExit(await scene.run('import'), 2);
    expectMail(await scene.cron(), 3, /members.csv:4: Held back "cat" in "a": "status" has the value "zzz"/);
    expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'cat', 'fay']);
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    scene.write(rows.map((row) => row.replace('cat,member,zzz', 'cat,member,left').replace('zzz', 'active')));
    expectExit(await scene.cron(), 0);
    expect(membersOf(scene, 'a')).toEqual(['ann', 'bob', 'fay', 'new']);
  });

  test('a new column stops the run only if it may decide who is in a group', async () => {
    const scene = await initialised();
    const rows = MEMBERS.filter((row) => !row.includes('dan'));
    for (const [column, cell] of [
      ['is_banned', () => 0],
      ['kicked_at', () => ''],
      ['xyz', (at) => (at === 1 ? 'banned' : 'active')],
      ['is_admin', () => 1],
    ]) {
      scene.write(rows, column, cell);
      expectMail(await scene.cron(), 2, column);
      expect(scene.writes()).toEqual([]);
    }
    scene.write(rows, 'city', (at) => `City ${at}`);
    expectMail(await scene.cron(), 0, 'The column "city" is new');
    expect(membersOf(scene, 'a')).not.toContain('dan');
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    expect(await standing(scene, 'account-left')).toEqual(['new-column /']);
  });
});

test('a column whose codes were never explained is still a question', async () => {
  const scene = await imported('tencent');
  for (const [index, row] of scene.source.rows.entries()) row.status = index % 2;
  expectMail(await scene.cron(KEEP_GOING), 2, 'status');
});
