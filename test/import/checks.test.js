import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { codes, example, meddler, project, roles, table } from '../support/project.js';

const T = 1_600_000_000;
const TIMED = 'group_id,user_id,role,created_at,join_time\n';

describe('before the first write', () => {
  const faulty = `group_id,group_name,group_type,user_id,role,created_at,join_time
a,一二三四五六七八九十一,,u1,owner,${T},
a,,,u2,owner,${T},${T + 9}
b,,,u1,7,,
b,,,u2,member,,someday
b,,,u3,member,,4102444800
c,,,u1,member,${T},${T - 1}
c,,,张三,member,${T},
d,,AVChatRoom,u1,member,,
e,,,u1,member,,
e,,,u1,admin,,
ok,,,u1,owner,,
`;

  test('one pass finds every error, with its location and remedy, and nothing is sent', async () => {
    const target = await project();
    const result = await target.import(faulty);
    expect(result).toMatchObject({ status: 'refused', exitCode: 2 });
    expect(target.sandbox.calls).toEqual([]);
    const errors = result.findings.kinds.filter(({ severity }) => severity === 'error');
    expect(Object.fromEntries(errors.map(({ code, examples }) => [code, examples.map(({ line }) => line)]))).toEqual({
      'text-too-long': [2],
      'several-owners': [3],
      'unknown-role': [4],
      'unreadable-time': [5],
      'time-in-future': [6],
      'join-before-creation': [7],
      'id-refused': [8],
      'type-unsupported': [9],
      'conflicting-rows': [11],
    });
    for (const { examples } of errors)
      expect(examples[0]).toMatchObject({
        file: target.path('source.csv'),
        remedy: expect.stringMatching(/\w/),
        value: expect.any(String),
      });
  });

  test('--skip-invalid writes the rest, and the counts add up', async () => {
    const target = await project();
    const result = await target.import(faulty, { skipInvalid: true });
    expect(result).toMatchObject({ exitCode: 3, source: { users: 4, groups: 6, members: 10 } });
    expect(result.outcomes.members).toEqual({ written: 1, already: 0, skipped: 9, failed: 0, pending: 0 });
    expect(result.outcomes.groups).toEqual({ written: 4, already: 0, skipped: 2, failed: 0, pending: 0 });
    expect(roles(target.group('ok'))).toEqual({ u1: 'owner' });
  });

  test('a dry run needs no credentials and makes no checkpoint', async () => {
    const target = await project();
    const result = await target.import(table({ a: 3 }), { dryRun: true, env: {} });
    expect(result).toMatchObject({ status: 'ready', exitCode: 0, requests: { planned: 4, sent: 0 } });
    expect(target.status().status).toBe('none');
  });

  test('the estimate is in days if the daily quota is the limit', async () => {
    const target = await project();
    const result = await target.import(table({ a: 1, b: 1, c: 1, d: 1, e: 1 }), {
      dryRun: true,
      limits: { count: { groupsPerDay: 2 } },
    });
    expect(result.estimate.days).toBe(3);
  });

  test('members of an undeclared group are an error, and an unlisted owner is added', async () => {
    const target = await project();
    const files = [
      target.write('groups.csv', 'group_id,owner\na,boss\n'),
      target.write('members.csv', 'group_id,user_id\na,u1\nzz,u1\n'),
    ];
    const result = await target.import(undefined, { files, skipInvalid: true });
    expect(codes(result)).toEqual({ 'error undeclared-group': 1, 'warning owner-added': 1 });
    expect(target.groups().map(roles)).toEqual([{ boss: 'owner', u1: 'member' }]);
  });

  test('an id that is a placeholder gets a warning', async () => {
    const result = await (await project()).import('group_id,user_id\na,u1\nNaN,u1\n', { dryRun: true });
    expect(example(result, 'suspect-id')).toMatchObject({ line: 3, message: expect.stringContaining('missing value') });
  });

  test('a repeated row counts once', async () => {
    const result = await (await project()).import('group_id,user_id\na,u1\na,u1\n');
    expect(result).toMatchObject({ status: 'done', source: { members: 1 } });
    expect(example(result, 'duplicate-row').line).toBe(3);
  });

  test('a group over the cap is refused until the limit is raised', async () => {
    const target = await project('netease', { memberCap: 500 });
    expect(codes(await target.import(table({ big: 201 })))).toEqual({ 'error group-too-large': 1 });
    const limits = { count: { membersPerGroup: 500 }, rate: { total: 2000 } };
    expect((await target.import(table({ big: 201 }), { limits })).status).toBe('done');
    expect(target.group('big').capacity).toBe(500);
  });

  test.each([
    ['netease', table({ big: 201 }), { count: { membersPerGroup: 500 } }],
    [
      'tencent',
      `group_id,group_name,user_id\na,${'x'.repeat(90)},u1\n`,
      { text: { group_name: 100 }, count: { membersPerGroup: 200 } },
    ],
  ])("a rehearsal on %s has the limits of the user's plan", async (vendor, source, limits) => {
    expect((await (await project(vendor)).import(source, { sandbox: true, rate: 95, limits })).status).toBe('done');
  });

  test('a rule applies only to targets that have it', async () => {
    const source = 'group_id,user_id,join_time\na,u1,someday\n';
    const netease = await (await project('netease')).import(source);
    expect(codes(netease)).toEqual({ 'error owner-needed': 1, 'warning unreadable-time': 1 });
    const tencent = await project();
    expect((await tencent.import('group_id,user_id\na,u1\n')).status).toBe('done');
    expect(tencent.group('a').owner).toBe('');
  });
});

describe('times', () => {
  test('a join in the second of creation moves the creation back by one', async () => {
    const target = await project();
    expect((await target.import(`${TIMED}a,u1,member,${T},${T}\n`)).findings).toMatchObject({ errors: 0, fixed: 0 });
    expect(target.group('a')).toMatchObject({ createdAt: T - 1, members: { u1: { joinTime: T } } });
  });

  test('with no creation time, it comes from the earliest join', async () => {
    const target = await project();
    await target.import(`${TIMED}a,u1,member,,${T + 50}\na,u2,member,,${T}\n`);
    expect(target.group('a')).toMatchObject({
      createdAt: T - 1,
      members: { u1: { joinTime: T + 50 }, u2: { joinTime: T } },
    });
  });

  test('--fix times moves to the nearest valid time, once, even if the vendor is slow', async () => {
    const target = await project('tencent', { clockSkewSeconds: -120 });
    const source = `${TIMED}a,early,member,${T},${T - 99}\na,late,member,${T},4102444800\n`;
    expect(await target.import(source, { fix: 'times' })).toMatchObject({ status: 'done', findings: { fixed: 2 } });
    const { early, late } = target.group('a').members;
    expect(early.joinTime).toBe(T + 1);
    expect(Date.now() / 1000 - late.joinTime).toBeLessThan(300);
    expect(await target.sync(source, { fix: 'times' })).toMatchObject({
      findings: { warnings: 0 },
      requests: { sent: 0 },
    });
  });
});

describe('repairs', () => {
  test('--fix text never splits a character', async () => {
    const target = await project();
    const pieces = ['a', '中', 'é', 'e\u0301', '😀', '👩‍👩‍👧'];
    const names = fc.sample(fc.array(fc.constantFrom(...pieces), { minLength: 31, maxLength: 40 }), {
      seed: 5,
      numRuns: 40,
    });
    const result = await target.import(
      names.map((name, index) => ({ group_id: `g${index}`, group_name: name.join(''), members: [] })),
      { fix: 'text' },
    );
    expect(result.status).toBe('done');
    for (const [index, name] of names.entries()) {
      const longest = name.findLastIndex((_, end) => Buffer.byteLength(name.slice(0, end + 1).join('')) <= 30);
      expect(target.group(`g${index}`).name).toBe(name.slice(0, longest + 1).join(''));
    }
  });

  test('--fix owners keeps the first of several, and picks the earliest admin for none', async () => {
    const target = await project('netease');
    await target.import(
      `${TIMED}a,u1,owner,,\na,u2,owner,,\nb,u1,member,,${T}\nb,u2,admin,,${T + 9}\nb,u3,admin,,${T + 5}\nc,u1,,,${T + 1}\nc,u2,,,${T}\n`,
      { fix: 'owners' },
    );
    expect(roles(target.group('a'))).toEqual({ u1: 'owner', u2: 'admin' });
    expect([target.group('b').owner, target.group('c').owner]).toEqual(['u3', 'u2']);
  });

  test('--fix ids gives ids that never change', async () => {
    const target = await project();
    await target.import('group_id,user_id\n@TGS#1,张三\n', { fix: 'ids' });
    expect(target.groups()).toMatchObject([
      { id: 'tgs1_ba8411472164e72e8f24', members: { id_1d841bc0ee98309cb791: {} } },
    ]);
  });

  test('--fix ids avoids a source id that equals a replacement', async () => {
    const target = await project();
    await target.import('group_id,user_id\na,张三\na,id_1d841bc0ee98309cb791\n', { fix: 'ids' });
    expect(Object.keys(target.group('a').members)).toHaveLength(2);
  });

  test('ids that the server treats as equal collide, also with an earlier run', async () => {
    const target = await project('netease');
    const source = 'group_id,user_id,role\na,Bob,member\na,bob,owner\n';
    expect(example(await target.import(source), 'id-collision')).toMatchObject({ user_id: 'Bob', severity: 'error' });
    await target.import(source, { fix: 'ids' });
    expect(Object.values(roles(target.group('a'))).sort()).toEqual(['member', 'owner']);
    expect(example(await target.import('group_id,user_id\na,BOB\n'), 'id-collision').user_id).toBe('BOB');
  });
});

describe('access never widens', () => {
  const typed = (type, policy, role = 'member') =>
    `group_id,group_type,join_policy,user_id,role\ng,${type},${policy},u0,owner\ng,${type},${policy},u1,${role}\n`;

  test.each([
    ['tencent', '', '', 'admin', { type: 'Public', settings: { ApplyJoinOption: 'DisableApply' } }],
    ['tencent', 'public', 'open', 'member', { type: 'Public', settings: { ApplyJoinOption: 'FreeAccess' } }],
    ['tencent', 'private', 'open', 'member', { type: 'Private' }],
    ['netease', '', '', 'member', { settings: { joinmode: 2 } }],
    ['netease', 'private', 'open', 'member', { settings: { joinmode: 2 } }],
    ['netease', 'public', 'approval', 'member', { settings: { joinmode: 1 } }],
    ['iflytek', '', '', 'member', { type: '0' }],
    ['iflytek', '', '', 'admin', { type: '1' }],
  ])('%s: type "%s", policy "%s", with a %s', async (vendor, type, policy, role, expected) => {
    const target = await project(vendor);
    expect((await target.import(typed(type, policy, role))).status).toBe('done');
    expect(target.group('g')).toMatchObject(expected);
    expect(roles(target.group('g')).u1).toBe(role);
  });

  test('a private group stays private, and the loss of its admins is reported', async () => {
    const target = await project();
    const result = await target.import(typed('private', '', 'admin'));
    expect(codes(result)).toEqual({ 'warning admin-unsupported': 1 });
    expect(result.lost).toMatchObject([{ field: 'role', count: 1 }]);
    expect(target.group('g').type).toBe('Private');
  });

  test('a closed group does not become a Community', async () => {
    expect(codes(await (await project()).import(typed('community', 'closed')))).toEqual({
      'error policy-unsupported': 1,
    });
  });

  test.each(['tencent', 'iflytek', 'netease'])('%s: an account that exists keeps its profile', async (vendor) => {
    const target = await project(vendor);
    meddler(target.sandbox, vendor).account('u0');
    const source = 'group_id,user_id,user_name,role\na,u0,Ours,owner\na,u1,Ours,member\n';
    expect((await target.import(source)).outcomes.users).toMatchObject({ written: 1, already: 1 });
    await target.sync(source);
    await target.verify({ repair: true });
    expect(target.sandbox.contents().users).toMatchObject({ u0: { name: 'Theirs' }, u1: { name: 'Ours' } });
  });
});

test('records that share temporary storage with very large ones still come together', async () => {
  const pairs = [...Array(3000).keys()];
  const rows = [
    ...pairs.map((index) => `g${index},u${index},owner,${index < 4 ? 'x'.repeat(600_000) : ''},`),
    ...pairs.map((index) => `g${index},U${index},member,,${index < 4 ? 'y'.repeat(600_000) : ''}`),
  ];
  const source = `group_id,user_id,role,user_custom,member_custom\n${rows.join('\n')}\n`;
  const result = await (await project()).import(source, { dryRun: true });
  expect(result.source).toEqual({ users: 6000, groups: 3000, members: 6000 });
  expect(codes(result)).toEqual({ 'warning id-differs-by-case': 3000 });
});
