import { inflateSync } from 'node:zlib';
import { Api } from 'tls-sig-api-v2';
import { describe, expect, test } from 'vitest';
import { signUserSig } from '../../src/providers/tencent/user-sig.js';
import { HASTE } from '../support/cli.js';
import { codes, example, project, table } from '../support/project.js';

const decode = (sig) =>
  JSON.parse(inflateSync(Buffer.from(sig.replaceAll('*', '+').replaceAll('-', '/').replaceAll('_', '='), 'base64')));

describe('signatures', () => {
  test("generated signatures decode to what Tencent's own signer gives", () => {
    const theirs = decode(new Api(1400000000, '0123456789abcdef').genUserSig('administrator', 86400));
    const fields = { appId: 1400000000, identifier: 'administrator', time: theirs['TLS.time'], expire: 86400 };
    expect(decode(signUserSig('0123456789abcdef', fields))).toEqual(theirs);
  });

  test('a ready-made signature can replace the key', async () => {
    const target = await project();
    const { TENCENT_IM_SECRET_KEY: key, ...env } = target.sandbox.env;
    env.TENCENT_IM_USERSIG = new Api(Number(env.TENCENT_IM_SDKAPPID), key).genUserSig('administrator', 600);
    expect((await target.import(table({ a: 2 }), { env })).status).toBe('done');
  });
});

describe('batches', () => {
  test.each([500, 300, 20])('1,500 members all arrive at a server limit of %i', async (batchLimit) => {
    const target = await project('tencent', { batchLimit });
    expect(await target.import(table({ big: 1500 }))).toMatchObject({
      status: 'done',
      outcomes: { members: { written: 1500 } },
    });
    expect(Object.keys(target.group('big').members)).toHaveLength(1500);
    expect(target.calls('get_specified_group_member_info')).toHaveLength(30);

    await target.import(table({ next: 601 }));
    expect(target.calls('import_group_member').map(({ code }) => code)).toEqual(
      Array(Math.ceil(600 / batchLimit)).fill(0),
    );
  });

  test('small groups share their read-back', async () => {
    const target = await project();
    await target.import(table(Object.fromEntries(Array.from({ length: 100 }, (_, index) => [`g${index}`, 5]))));
    expect(target.calls('get_group_info')).toHaveLength(2);
    expect(target.calls('get_specified_group_member_info')).toEqual([]);
  });

  test('a read-back that is too big is split, down to pages', async () => {
    const target = await project('tencent', { replyLimitBytes: 9000 });
    expect((await target.import(table({ a: 90, b: 90, c: 400 }))).verification).toMatchObject({
      checked: { members: 580 },
      unread: 0,
    });
  });

  test('a capacity that fits is asked for, and grows with the group', async () => {
    const target = await project();
    await target.import(table({ big: 2000 }));
    expect((await target.sync(table({ big: 2001 }))).status).toBe('done');
    expect(target.group('big').capacity).toBe(5000);
  });

  test.each(['skip', 'batch', 'partial'])(
    'only the faulty member fails when the server answers "%s"',
    async (memberFailure) => {
      const target = await project('tencent', { memberFailure, groupsPerUser: 1 });
      await target.import('group_id,user_id\nfirst,u17\n');
      const result = await target.import(table({ a: 40 }));
      expect(result).toMatchObject({ exitCode: 3, outcomes: { members: { written: 39, failed: 1 } } });
      expect(example(result, 'write-failed')).toMatchObject({ user_id: 'u17', line: 19 });
      expect(target.status().failures).toMatchObject([{ kind: 'member', user_id: 'u17' }]);

      target.sandbox.configure({ groupsPerUser: 2 });
      expect(await target.import(table({ a: 40 }))).toMatchObject({
        exitCode: 0,
        outcomes: { members: { written: 1, already: 39 } },
      });
      expect(target.status().failures).toEqual([]);
    },
  );

  test('an account in FailAccounts fails with its memberships', async () => {
    const target = await project('tencent', { accountAlphabet: 'word' });
    const result = await target.import('group_id,user_id\na,u1\na,u.2\n');
    expect(result.outcomes).toMatchObject({ users: { written: 1, failed: 1 }, members: { written: 1, failed: 1 } });
  });
});

describe('fields', () => {
  const until = Math.floor(Date.now() / 1000) + 7200;
  const rich = (group_type) => ({
    group_id: 'g',
    group_type,
    group_name: '名字',
    owner: 'u0',
    introduction: 'About',
    announcement: 'Notice',
    group_avatar: 'https://example.com/g.png',
    max_members: 300,
    invite_policy: 'approval',
    mute_all: 'members',
    group_custom: { level: 3, 'not a key': 'x' },
    members: [
      { user_id: 'u0', role: 'owner', name_card: 'Boss' },
      { user_id: 'u1', role: 'admin', notify: 'none', member_custom: { desk: '7F' }, unread: 4 },
      { user_id: 'u2', muted_until: until },
      { user_id: 'u3', muted_until: 1_500_000_000 },
    ],
  });

  test.each([
    ['public', 'Public', 'g'],
    ['chatroom', 'ChatRoom', 'g'],
    ['community', 'Community', '@TGS#_g'],
  ])('a %s group keeps them all, at a vendor whose clock is off', async (type, kind, id) => {
    const target = await project('tencent', { clockSkewSeconds: 900 });
    const result = await target.import([rich(type)]);
    expect(result.status).toBe('done');
    expect(result.lost).toContainEqual({ field: 'group_custom', count: 1, reason: expect.stringContaining('key') });
    const group = target.group(id);
    expect(group).toMatchObject({
      type: kind,
      name: '名字',
      introduction: 'About',
      announcement: 'Notice',
      avatar: 'https://example.com/g.png',
      capacity: 300,
      settings: { InviteJoinOption: 'NeedPermission', MuteAllMember: 'On', AppDefinedData: { level: '3' } },
      members: {
        u0: { nameCard: 'Boss' },
        u1: { role: 'admin', notify: 'AcceptNotNotify', custom: { desk: '7F' } },
        u3: { mutedUntil: 0 },
      },
    });
    expect(Math.abs(group.members.u2.mutedUntil - until)).toBeLessThan(30);
    expect((await target.sync([rich(type)])).requests.sent).toBe(0);
  });

  test('a key that leaves the source is deleted', async () => {
    const target = await project();
    await target.sync([{ group_id: 'g', group_custom: { a: '1', b: '2' }, members: ['u1'] }]);
    expect((await target.sync([{ group_id: 'g', group_custom: { b: '3' }, members: ['u1'] }])).status).toBe('done');
    expect(target.group('g').settings.AppDefinedData).toEqual({ b: '3' });
  });

  test.each(['refuse', 'drop'])(
    'a key that the console lacks is a failure when the server would %s it',
    async (undeclaredKey) => {
      const target = await project('tencent', { undeclaredKey, groupKeys: 'other' });
      const result = await target.import([rich('public')]);
      expect(result).toMatchObject({ exitCode: 3, outcomes: { groups: { failed: 1 }, members: { written: 4 } } });
      expect(example(result, 'write-failed').message).toContain('group_custom');
      expect(target.group('g').settings.MuteAllMember).toBe('On');
    },
  );

  test('a plain import notifies nobody', async () => {
    const target = await project();
    expect((await target.import(table({ a: 5 }))).notifications).toEqual([]);
    expect(new Set(target.writes())).toEqual(new Set(['multiaccount_import', 'import_group', 'import_group_member']));
  });
});

test('when the daily quota is used up, the other work is done, and the next run continues', async () => {
  const target = await project('tencent', { dailyGroupQuota: 2 });
  await target.sync(table({ a: 2 }));
  const source = table({ a: 4, b: 2, c: 2, d: 2 });
  const result = await target.sync(source, { limits: { seconds: { ...HASTE.limits.seconds, quota: 0.5 } } });
  expect(result).toMatchObject({
    exitCode: 75,
    outcomes: { groups: { written: 1, already: 1, failed: 0, pending: 2 } },
  });
  expect(codes(result)).toEqual({});
  expect(Object.keys(target.group('a').members)).toHaveLength(4);

  target.sandbox.configure({ dailyGroupQuota: 100 });
  expect((await target.sync(source)).exitCode).toBe(0);
  expect(target.groups()).toHaveLength(4);
});

test('a stopped run reports unverified writes, and the resumed run reports no notice that it did not cause', async () => {
  const target = await project();
  const source = table({ a: 3, b: 3 });
  const options = { report: target.path('report'), limits: { seconds: { retry: 0.3 } } };
  target.sandbox.onCall = () => target.groups().length === 1 && target.sandbox.configure({ outage: true });
  expect(await target.import(source, options)).toMatchObject({ exitCode: 1, outcomes: { groups: { written: 0 } } });
  expect(target.read('report/report.html')).toContain('but were not read back');

  target.sandbox.onCall = undefined;
  target.sandbox.configure({ outage: false });
  expect((await target.import(source, { dryRun: true })).notices).toContainEqual(expect.stringContaining('unfinished'));
  expect(await target.import(source, options)).toMatchObject({ exitCode: 0, notifications: [] });
  expect(target.sandbox.calls.filter(({ notified }) => notified)).toEqual([]);
  expect(target.read('report/report.html')).not.toContain('but were not read back');
});

test('groups of thousands arrive complete, and a refused member is reported with their line', async () => {
  const target = await project();
  target.sandbox.intercept = ({ name, body }) =>
    name === 'import_group_member' && body.MemberList.some((member) => member.Member_Account === 'u4000')
      ? { code: 10004 }
      : undefined;
  const result = await target.import(table({ a: 2000, b: 4001 }));
  expect(['a', 'b'].map((id) => Object.keys(target.group(id).members).length)).toEqual([2000, 4000]);
  expect(example(result, 'write-failed')).toMatchObject({ file: target.path('source.csv'), line: 6002 });
});
