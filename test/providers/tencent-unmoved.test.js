import { expect, test } from 'vitest';
import { project } from '../support/project.js';

const UNMOVED = ['topics', 'permissions', 'group_attributes', 'profile_tags'];
const unmoved = ({ lost }) =>
  Object.fromEntries(lost.filter(({ field }) => UNMOVED.includes(field)).map(({ field, count }) => [field, count]));

async function sourceApp() {
  const app = await project();
  const members = ['u0', 'u1'];
  await app.import([
    { group_id: 'forum', group_type: 'community', support_topic: 'on', owner: 'u0', members },
    { group_id: 'fans', group_type: 'community', owner: 'u0', members },
    { group_id: 'staff', owner: 'u2', members: ['u2'] },
  ]);
  return app;
}

test('a live app names what is not moved, on an import and on an export', async () => {
  const [source, target] = [await sourceApp(), await project('netease')];
  const expected = { topics: 1, permissions: 2, group_attributes: 3, profile_tags: 3 };
  const env = { ...source.sandbox.env, ...target.sandbox.env };
  const result = await target.import(undefined, { from: 'tencent', env });
  expect([result.exitCode, unmoved(result)]).toEqual([0, expected]);
  expect(unmoved(await source.export(undefined, { from: 'tencent', out: source.path('out.jsonl') }))).toEqual(expected);
});

test('a saved reply of groups names it too, in both languages', async () => {
  const app = await sourceApp();
  const reply = app.sandbox.call('get_group_info', { GroupIdList: app.groups().map(({ id }) => id) });
  const target = await project('netease');
  expect(unmoved(await target.import(reply, { dryRun: true }))).toEqual({
    topics: 1,
    permissions: 2,
    group_attributes: 3,
  });
  const shown = async (lang) =>
    (await target.cli(['import', 'source.json', '--to', 'netease', '--dry-run', '--lang', lang])).text;
  expect(await shown('en')).toMatch(/^Lost.*topics.*the topics of these Communities/ms);
  expect(await shown('zh')).toMatch(/topics.*这些社群如有话题/);
});

test('a saved reply counts only the groups that --groups lists', async () => {
  const target = await project();
  const GroupInfo = ['a', 'b', 'c'].map((GroupId) => ({
    GroupId,
    Type: 'Public',
    Name: GroupId,
    Owner_Account: 'ann',
    MemberList: [{ Member_Account: 'ann', Role: 'Owner' }],
  }));
  const groups = target.write('groups.txt', 'b');
  const { lost } = await target.import({ ActionStatus: 'OK', ErrorCode: 0, GroupInfo }, { groups, dryRun: true });
  expect(lost.find(({ field }) => field === 'group_attributes').count).toBe(1);
});

test('a saved reply of profiles gives names and avatars, and names each other tag that has a value', async () => {
  const target = await project();
  const item = (To_Account, tags) => ({
    To_Account,
    ProfileItem: Object.entries(tags).map(([tag, Value]) => ({ Tag: `Tag_Profile_${tag}`, Value })),
    ResultCode: 0,
    ResultInfo: '',
  });
  const result = await target.import({
    ActionStatus: 'OK',
    ErrorCode: 0,
    UserProfileItem: [
      item('ann', { IM_Nick: 'Ann', IM_Image: 'https://example.com/a.png', IM_Level: 3, Custom_Team: 'Red' }),
      item('bob', { IM_Nick: 'Bob', IM_Image: '', IM_Level: 1, Custom_Team: '' }),
    ],
  });
  expect(result).toMatchObject({ exitCode: 0, findings: { warnings: 0 } });
  expect(result.lost).toEqual([
    { field: 'profile_tags', count: 2, reason: expect.stringContaining('Tag_Profile_IM_Level') },
    { field: 'profile_tags', count: 1, reason: expect.stringContaining('Tag_Profile_Custom_Team') },
  ]);
  expect(target.sandbox.contents().users).toMatchObject({
    ann: { name: 'Ann', avatar: 'https://example.com/a.png' },
    bob: { name: 'Bob', avatar: '' },
  });
});

test('a saved reply of profiles in which one failed is refused, and clears no name', async () => {
  const target = await project();
  await target.import('user_id,user_name\nann,Ann\nbob,Bob\n');
  const UserProfileItem = [
    { To_Account: 'ann', ProfileItem: [{ Tag: 'Tag_Profile_IM_Nick', Value: 'Ann' }], ResultCode: 0 },
    { To_Account: 'bob', ResultCode: 40006 },
  ];
  const result = await target.sync({ ActionStatus: 'OK', ErrorCode: 0, UserProfileItem, Fail_Account: ['bob'] });
  expect(result).toMatchObject({ exitCode: 2, message: expect.stringContaining('ResultCode 40006') });
  expect(target.sandbox.contents().users.bob.name).toBe('Bob');
});

test('a changed profile counts among the calls that users notice, and a new account does not', async () => {
  const target = await project();
  expect((await target.import('user_id,user_name\na,A\nb,B\nc,C\n')).notifications).toEqual([]);
  const changed = 'user_id,user_name\na,Ann\nb,Bob\nc,C\nd,D\n';
  const expected = [{ call: 'portrait_set', count: 2 }];
  expect((await target.sync(changed, { dryRun: true })).notifications).toMatchObject(expected);
  expect((await target.sync(changed)).notifications).toMatchObject(expected);
  expect(target.calls('portrait_set')).toMatchObject([{ notified: true }, { notified: true }]);
});
