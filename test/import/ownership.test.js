import { readFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { clock } from '../../src/run/calls/clock.js';
import { codes, meddler, project, roles, table, VENDORS } from '../support/project.js';

const NAMESAKES = `group_id,group_name,user_id,role\n${Array.from({ length: 8 }, (_, index) => `g${index},同名,boss,owner\ng${index},同名,a${index},member\ng${index},同名,b${index},member\n`).join('')}`;

describe.each(['iflytek', 'netease'])('%s assigns the ids', (vendor) => {
  test('eight groups with the same name and owner stay eight when every third reply is lost, and the id map is right', async () => {
    const target = await project(vendor, { dropCreateReplyEvery: 3 });
    expect((await target.import(NAMESAKES, { report: target.path('report') })).status).toBe('done');
    expect(target.groups()).toHaveLength(8);
    const pairs = target
      .read('report/ids.csv')
      .split('\r\n')
      .filter((line) => line.startsWith('group,'))
      .map((line) => line.split(','));
    expect(pairs).toHaveLength(8);
    for (const [, key, id] of pairs)
      expect(Object.keys(target.group(id).members).sort()).toEqual([`a${key[1]}`, `b${key[1]}`, 'boss']);
  });

  test("someone else's group with the same name and owner is not mistaken for the migrated one after a lost reply", async () => {
    const target = await project(vendor, { dropCreateReplyEvery: 1 });
    const theirs = meddler(target.sandbox, vendor).create('a', 'u0');
    expect(await target.import(table({ a: 3 }))).toMatchObject({ status: 'done', findings: { warnings: 1 } });
    expect(roles(target.group(theirs))).toEqual({ u0: 'owner' });
    expect(target.groups()).toHaveLength(2);
  });

  test('a run that never opens the checkpoint leaves the id map alone', async () => {
    const target = await project(vendor);
    const report = target.path('report');
    await target.import(table({ a: 2 }), { report });
    expect((await target.import(table({ a: 2 }), { report, env: {} })).exitCode).toBe(2);
    expect(target.read('report/ids.csv')).toContain(`group,a,${target.group('a').id}`);
  });

  test('a creation that takes effect late is still found', async () => {
    const target = await project(vendor);
    const call = vendor === 'netease' ? 'team/create' : 'group/create';
    target.sandbox.intercept = ({ name, body }) => {
      if (name !== call) return undefined;
      clock.sleep(300).then(() => target.sandbox.call(name, body));
      return 'bad-gateway';
    };
    expect((await target.import(table({ a: 3 }), { limits: { seconds: { settle: 2, retry: 3 } } })).status).toBe(
      'done',
    );
    expect(target.groups()).toHaveLength(1);
  });
});

describe.each(VENDORS)('%s', (vendor) => {
  test('a lost checkpoint duplicates nothing, and --adopt rebuilds it', async () => {
    const target = await project(vendor);
    await target.import(NAMESAKES);
    const before = target.groups();
    const state = target.path('other.db');

    const refused = await target.import(NAMESAKES, { state });
    expect(codes(refused)).toEqual({ 'error group-exists': 8 });
    expect(await target.import(NAMESAKES, { state, adopt: true })).toMatchObject({
      status: 'done',
      outcomes: { members: { already: 24 } },
    });
    expect(target.writes()).toEqual([]);
    expect(target.groups()).toEqual(before);
    expect((await target.verify({ state })).status).toBe('done');
  });

  test('an adopted group keeps its own members and settings, and a rollback removes only the members that im-migrate added', async () => {
    const target = await project(vendor);
    const id = meddler(target.sandbox, vendor).create('a', 'u0', ['local', 'u1']);
    const before = target.group(id);
    expect((await target.import(table({ a: 4 }), { adopt: true })).outcomes.members).toMatchObject({
      written: 2,
      already: 2,
    });
    expect(target.group(id).settings).toEqual(before.settings);

    const pruned = await target.sync(table({ a: 4 }).replace('a,u1,member\n', ''), { prune: true });
    expect(codes(pruned)).toEqual({ 'warning not-ours': 1, 'warning account-left': 1 });
    expect((await target.rollback({ yes: true })).removed).toEqual({ groups: 0, members: 2 });
    expect(target.groups()).toEqual([before]);
  });
});

test("members never go into someone else's group, even when the reply to the create call is lost", async () => {
  const target = await project();
  meddler(target.sandbox, 'tencent').create('a', 'u0');
  let first = true;
  target.sandbox.intercept = ({ name }) => {
    if (name !== 'import_group' || !first) return undefined;
    first = false;
    return 'lost-reply';
  };
  expect(codes(await target.import(table({ a: 3 })))).toEqual({ 'error group-exists': 1 });
  expect(roles(target.group('a'))).toEqual({ u0: 'owner' });
});

test('a NetEase team that is made with only some of its members is not made again', async () => {
  const target = await project('netease');
  target.sandbox.intercept = ({ name, body }) => {
    if (name !== 'team/create') return undefined;
    target.sandbox.call(name, { ...body, members: ['u1'] });
    return { code: 813 };
  };
  expect((await target.import(table({ a: 3 }))).status).toBe('done');
  expect(target.groups().map(roles)).toEqual([{ u0: 'owner', u1: 'member', u2: 'member' }]);
});

test('an adopted group goes back to its former owner', async () => {
  const target = await project();
  meddler(target.sandbox, 'tencent').create('a', 'former');
  await target.import(table({ a: 2 }), { adopt: true });
  expect(target.group('a').owner).toBe('u0');
  expect((await target.rollback({ yes: true })).status).toBe('done');
  expect(roles(target.group('a'))).toEqual({ former: 'owner' });
});

describe('the checkpoint', () => {
  test('belongs to one app', async () => {
    const target = await project();
    await target.import(table({ a: 2 }));
    const env = { ...target.sandbox.env, TENCENT_IM_SDKAPPID: '1400999999' };
    for (const options of [{ env }, { sandbox: true }, { to: 'netease', dryRun: true }]) {
      expect(await target.import(table({ a: 2 }), options)).toMatchObject({
        exitCode: 2,
        message: expect.stringContaining('belongs to'),
      });
    }
  });

  test('is complete in its one file after a run, and a dry run leaves that as it is', async () => {
    const target = await project();
    await target.import(table({ a: 2 }));
    const bytes = readFileSync(target.path('state.db'));
    await target.sync(table({ a: 3 }), { dryRun: true });
    expect(readFileSync(target.path('state.db')).equals(bytes)).toBe(true);
    expect((await target.sync(table({ a: 2 }), { state: target.write('copy.db', bytes) })).requests.sent).toBe(0);
  });

  test('when damaged is refused, and --adopt is the way back', async () => {
    const target = await project();
    await target.import(table({ a: 2 }));
    for (const end of ['-wal', '-shm', '']) rmSync(target.path(`state.db${end}`), { force: true });
    target.write('state.db', Buffer.alloc(8192, 7));
    expect(await target.import(table({ a: 3 }))).toMatchObject({
      exitCode: 2,
      remedy: expect.stringContaining('--adopt'),
    });
    expect((await target.import(table({ a: 3 }), { adopt: true })).outcomes.members).toMatchObject({
      already: 2,
      written: 1,
    });
  });
});
