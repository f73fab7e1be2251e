import { describe, expect, test } from 'vitest';
import { codes, meddler, project, roles, table, VENDORS } from '../support/project.js';

describe.each(VENDORS)('%s', (vendor) => {
  async function imported() {
    const target = await project(vendor);
    await target.import(table({ a: 3, b: 2, c: 2 }));
    return { target, someone: meddler(target.sandbox, vendor) };
  }

  test('verify finds what is missing, extra and different, and --repair leaves the newcomer', async () => {
    const { target, someone } = await imported();
    someone.remove(target.group('a'), 'u1');
    someone.add(target.group('a'), 'local');
    someone.rename(target.group('b'), 'renamed');
    someone.dissolve(target.group('c'));

    expect(await target.verify()).toMatchObject({ exitCode: 3, verification: { missing: 2, extra: 1, different: 1 } });
    expect((await target.verify({ repair: true, dryRun: true })).findings.fixed).toBe(3);
    expect(target.writes()).toEqual([]);

    const repaired = await target.verify({ repair: true });
    expect(repaired).toMatchObject({
      exitCode: 0,
      outcomes: { groups: { written: 2, already: 1 }, members: { written: 3, already: 4, pending: 0 } },
    });
    expect(Object.keys(target.group('a').members).sort()).toEqual(['local', 'u0', 'u1', 'u2']);
    expect([target.group('b'), target.group('c')].map(roles)).toEqual(Array(2).fill({ u0: 'owner', u1: 'member' }));
    expect((await target.verify()).verification).toMatchObject({ missing: 0, extra: 1, different: 0 });
  });

  test('a sync does not remake a group that was dissolved on the target', async () => {
    const { target, someone } = await imported();
    someone.dissolve(target.group('c'));
    expect(codes(await target.sync(table({ a: 3, b: 2, c: 3 })))).toEqual({ 'error conflict': 1 });
    expect(target.groups()).toHaveLength(2);
  });

  test('rollback previews, keeps a group that others joined, and keeps the accounts', async () => {
    const { target, someone } = await imported();
    someone.add(target.group('b'), 'local');
    someone.create('theirs', 'u0');

    const preview = await target.rollback();
    expect(preview).toMatchObject({ exitCode: 0, dryRun: true, changes: { groups: { removed: 2 } } });
    expect([codes(preview), target.writes()]).toEqual([{ 'warning group-spared': 1 }, []]);
    expect((await target.rollback({ env: {} })).changes.groups.removed).toBe(3);

    expect((await target.rollback({ yes: true })).exitCode).toBe(3);
    expect(
      target
        .groups()
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['b', 'theirs']);
    expect((await target.rollback({ yes: true, force: true })).exitCode).toBe(0);
    expect(target.groups().map(({ name }) => name)).toEqual(['theirs']);
    expect(Object.keys(target.sandbox.contents().users)).toHaveLength(4);

    expect((await target.import(table({ a: 3 }))).outcomes.groups.written).toBe(1);
  });
});

test('verify names what the vendor cannot show', async () => {
  const target = await project('iflytek');
  await target.import([
    {
      group_id: 'a',
      owner: 'u0',
      group_avatar: 'https://example.com/a.png',
      members: [{ user_id: 'u0', user_name: 'Zero' }],
    },
  ]);
  expect(await target.verify()).toMatchObject({
    exitCode: 0,
    verification: { notShown: ['user_name', 'group_avatar'] },
  });
});

test('--repair restores a role, a name card, a mute and an owner in a large group', async () => {
  const target = await project();
  const rows = table({ a: 1500 })
    .replace('role', 'role,name_card,muted_until')
    .replace('a,u1,member', 'a,u1,admin,Card')
    .replace('a,u2,member', 'a,u2,member,,4294967295');
  await target.import(rows);
  const before = target.groups();
  target.sandbox.call('modify_group_member_info', {
    GroupId: 'a',
    Member_Account: 'u1',
    Role: 'Member',
    NameCard: 'Other',
  });
  target.sandbox.call('modify_group_member_info', { GroupId: 'a', Member_Account: 'u2', MuteTime: 0 });
  target.sandbox.call('change_group_owner', { GroupId: 'a', NewOwner_Account: 'u599' });
  expect((await target.verify()).verification.different).toBe(5);
  expect((await target.verify({ repair: true })).exitCode).toBe(0);
  expect(target.groups()).toEqual(before);
});

test('a group that cannot be read is not reported as missing', async () => {
  const target = await project();
  await target.import(table({ a: 2, b: 2 }));
  target.sandbox.intercept = ({ body }) => (body.GroupIdList?.includes('a') ? { code: 10007 } : undefined);
  expect(await target.verify({ repair: true })).toMatchObject({
    exitCode: 3,
    verification: { unread: 1, missing: 0, checked: { groups: 1 } },
  });
  expect(target.writes()).toEqual([]);
});

test('--groups confines a rollback to a pilot', async () => {
  const target = await project();
  await target.import(table({ a: 2, b: 2 }));
  await target.rollback({ yes: true, groups: target.write('pilot.txt', 'a\n') });
  expect(target.groups().map(({ id }) => id)).toEqual(['b']);
});

test('verify and rollback need a checkpoint', async () => {
  const target = await project();
  expect([(await target.verify()).exitCode, (await target.rollback({ yes: true })).exitCode]).toEqual([2, 2]);
});
