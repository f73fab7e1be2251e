import { describe, expect, test } from 'vitest';
import { codes, project, table } from '../support/project.js';
import { edited, lost } from './support.js';

const groups = (count, size) => table(Object.fromEntries(Array.from({ length: count }, (_, at) => [`g${at}`, size])));
const team = (values, members = [{ user_id: 'u1' }]) => [
  { group_id: 'a', group_name: 'A', owner: 'u0', ...values, members: [{ user_id: 'u0' }, ...members] },
];
const refusals = (target) => target.calls('import_group_member').filter(({ code }) => code !== 0);

async function exported(target, options) {
  const result = await target.export(undefined, { from: 'tencent', out: target.path('out.jsonl'), ...options });
  return [
    result,
    target
      .read('out.jsonl')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ];
}

test.each([10018, 10054])('%i on one group falls back to paging', async (bigGroupCode) => {
  const target = await project('tencent', { listedMembers: 200, bigGroupCode });
  expect(await target.import(table({ big: 300, small: 3 }))).toMatchObject({
    status: 'done',
    outcomes: { members: { written: 303 } },
  });
  expect((await exported(target))[0]).toMatchObject({ status: 'done', source: { members: 303 } });
});

test('60013 may have applied', async () => {
  const target = await project('tencent', { unparsedWrites: ['import_group', 'import_group_member'] });
  expect(await target.import(table({ a: 3 }))).toMatchObject({ status: 'done', outcomes: { groups: { written: 1 } } });
  expect(target.calls('import_group').map(({ code }) => code)).toEqual([60013]);
});

describe('@TLS#NOT_FOUND is not a user', () => {
  const NOBODY = '@TLS#NOT_FOUND';
  const MemberList = [NOBODY, 'ann', NOBODY].map((Member_Account, at) => ({
    Member_Account,
    Role: at ? 'Member' : 'Owner',
  }));

  test.each([
    [
      'a dump',
      { GroupInfo: [{ GroupId: 'a', Type: 'Public', Name: 'A', Owner_Account: NOBODY, MemberNum: 3, MemberList }] },
    ],
    ['a table', `group_id,user_id,owner\na,ann,${NOBODY}\na,${NOBODY},${NOBODY}\n`],
  ])('in %s', async (_, source) => {
    const target = await project();
    const result = await target.import(source);
    expect(result.status).toBe('done');
    expect(Object.keys(codes(result)).sort()).toEqual(['warning owner-absent', 'warning record-gone']);
    expect(Object.keys(target.sandbox.contents().users)).toEqual(['ann']);
    expect(target.group('a').owner).toBe('');
  });

  test.each([5, 250])('in a live group of %i', async (size) => {
    const target = await project();
    await target.import(table({ a: size }));
    target.sandbox.configure({ unresolvedAccounts: ['u0', 'u2', 'u3'] });
    const [result, records] = await exported(target);
    expect(result).toMatchObject({ status: 'done', source: { users: size - 3, members: size - 3 } });
    expect(JSON.stringify(records)).not.toContain(NOBODY);
    expect(records.find(({ type }) => type === 'group').member_list).toBe('complete');
  });
});

describe('the size of a batch', () => {
  test.each([
    [10005, 20, 3],
    [10004, 20, 3],
    [10004, 100, 2],
  ])('is learnt from %i at a limit of %i with %i refusals, and kept', async (bigBatchCode, batchLimit, wasted) => {
    const target = await project('tencent', { batchLimit, bigBatchCode, latencyMs: 30 });
    expect((await target.import(groups(4, 402))).status).toBe('done');
    expect(refusals(target)).toHaveLength(wasted);
    await target.import(table({ next: 201 }));
    expect(target.calls('import_group_member')).toHaveLength(200 / batchLimit);
  });

  test('is not learnt from a 10004 that one member causes', async () => {
    const target = await project();
    target.sandbox.intercept = ({ name, body }) =>
      name === 'import_group_member' && body.MemberList.some(({ Member_Account }) => Member_Account === 'u149')
        ? { code: 10004 }
        : undefined;
    expect((await target.import(table({ a: 150 }))).outcomes.members).toMatchObject({ written: 149, failed: 1 });
    await target.import(table({ next: 140 }));
    expect(target.calls('import_group_member')).toHaveLength(1);
  });

  test('is also estimated at its smallest, until it is known', async () => {
    const estimate = async (target, source) => (await target.import(source, { dryRun: true })).estimate.smallestBatch;
    const target = await project('tencent', { batchLimit: 20 });
    const source = groups(3, 101);
    const smallest = await estimate(target, source);
    const { stdout } = await target.cli(['import', 'source.csv', '--to', 'tencent', '--dry-run']);
    expect(stdout).toContain(
      `only 20 members per call, as some of the vendor's pages say: ${smallest.requests} requests`,
    );
    await target.import(source);
    expect(smallest).toMatchObject({ size: 20, requests: target.sandbox.calls.length - refusals(target).length });
    expect(await estimate(target, table({ next: 101 }))).toBeUndefined();

    const generous = await project();
    await generous.import(source);
    expect(await estimate(generous, table({ next: 101 }))).toBeUndefined();
    expect(await estimate(generous, table({ next: 400 }))).toBeDefined();
  });
});

describe('defaults depend on group type', () => {
  test("a ChatRoom's members get the alerts that the source states", async () => {
    const target = await project();
    const room = (...settings) =>
      team(
        { group_type: 'chatroom' },
        settings.map((notify, at) => ({ user_id: `u${at + 1}`, notify })),
      );
    const flags = () => ['u1', 'u2'].map((id) => target.group('a').members[id].notify);
    await target.import(room('all', undefined));
    expect(flags()).toEqual(['AcceptAndNotify', 'AcceptNotNotify']);
    expect((await target.sync(room('all', undefined))).requests.sent).toBe(0);
    const swapped = await target.sync(room(undefined, 'all'));
    expect(flags()).toEqual(['AcceptNotNotify', 'AcceptAndNotify']);
    expect(Object.keys(codes(swapped)).join()).not.toContain('conflict');
    expect((await target.sync(room(undefined, 'all'))).requests.sent).toBe(0);
    expect((await target.verify()).status).toBe('done');
  });

  test('a large Community keeps its capacity', async () => {
    const target = await project();
    await target.import(table({ a: 2001 }), { set: { group_type: 'community' } });
    expect(target.groups()[0].capacity).toBe(100_000);
  });

  test.each(['jsonl', 'csv'])('SupportTopic is migrated, also through a %s export', async (format) => {
    const [source, target] = [await project(), await project()];
    const dump = (SupportTopic) => [{ GroupId: 'a', Type: 'Community', Name: 'A', SupportTopic, MemberList: [] }];
    await source.import(dump(1));
    const out = source.path(`out.${format}`);
    await source.export(undefined, { from: 'tencent', out });
    expect((await target.import(undefined, { files: [out] })).status).toBe('done');
    expect(target.groups()[0].settings.SupportTopic).toBe(1);
    expect(codes(await source.sync(dump(0)))).toEqual({ 'warning cannot-change': 1 });
    expect(source.writes()).toEqual([]);
  });
});

describe('what is not migrated is reported as lost', () => {
  test.each(['Private', 'Community'])('the join option of a %s group in a dump', async (Type) => {
    const result = await (await project()).import([
      { GroupId: 'a', Type, Name: 'A', ApplyJoinOption: 'NeedPermission' },
    ]);
    expect([result.status, lost(result)]).toMatchObject(['done', { join_policy: 1 }]);
  });

  test.each([
    [{ Type: 'Private', ApplyJoinOption: 'FreeAccess' }, 'join_policy'],
    [{ Type: 'Community', ApplyJoinOption: 'DisableApply' }, 'join_policy'],
    [{ Type: 'Classroom' }, 'group_type'],
  ])('%j in a live source', async (values, field) => {
    const target = await project();
    await target.import(table({ a: 2 }));
    const env = await edited(target.sandbox, ({ GroupInfo }) => GroupInfo && Object.assign(GroupInfo[0], values));
    expect(lost((await exported(target, { env }))[0])).toMatchObject({ [field]: 1 });
  });

  test('an unread count in a group without messages', async () => {
    const target = await project();
    const members = [{ user_id: 'u1', unread: 4 }];
    expect(lost(await target.import(team({}, members), { dryRun: true }))).toEqual({ unread: 1 });
    expect(lost(await target.import(team({}, members)))).toEqual({ unread: 1 });
    expect(lost(await target.sync(team({}, [...members, { user_id: 'u2', unread: 2 }])))).toEqual({ unread: 1 });
  });
});

test.each([
  [{}, true],
  [{ join_policy: 'approval' }, false],
  [{ invite_policy: 'all' }, false],
  [{ group_type: 'private' }, false],
])('the dry run says whether nobody can get into a group, with --set %j', async (set, isSealed) => {
  const { notices } = await (await project()).import(table({ a: 2 }), { dryRun: true, set });
  expect(/Nobody will be able to join.*--set invite_policy=all/.test(notices.join())).toBe(isSealed);
});
