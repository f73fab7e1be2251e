import { describe, expect, test } from 'vitest';
import { exported } from '../read/exported.js';
import { meddler, project } from '../support/project.js';

const POLICIES = ['join_policy', 'invite_policy', 'invitee_consent'];

const group = (values = {}) => [
  { group_id: 'g', group_name: 'g', owner: 'u0', members: ['u0', 'u1', 'u2'], ...values },
];
const lostPolicies = ({ lost }) => POLICIES.filter((policy) => lost.some(({ field }) => field === policy));

/** How users get into the group, in the vendor's own words. */
function access(target, vendor) {
  const { type, settings } = target.group('g');
  if (vendor === 'iflytek') return `type ${type}`;
  if (vendor === 'netease')
    return `join ${settings.joinmode} invite ${settings.invitemode} agree ${settings.beinvitemode}`;
  return type === 'Private' ? settings.InviteJoinOption : `${settings.ApplyJoinOption} ${settings.InviteJoinOption}`;
}

const [JOIN, INVITE, CONSENT] = POLICIES;
const MEMBERS_ADD = 'join 2 invite 1 agree 1';
const ADMINS_INVITE = 'join 2 invite 0 agree 0';

describe('a new group takes what its type implies, or reports it as lost', () => {
  test.each([
    ['netease', { group_type: 'discussion' }, MEMBERS_ADD, []],
    ['netease', { group_type: 'private' }, MEMBERS_ADD, []],
    ['netease', { group_type: 'community' }, MEMBERS_ADD, [JOIN]],
    ['netease', { group_type: 'public' }, ADMINS_INVITE, [JOIN]],
    ['netease', { group_type: 'chatroom' }, ADMINS_INVITE, [JOIN]],
    ['netease', { group_type: 'avchatroom' }, ADMINS_INVITE, [JOIN]],
    ['netease', { group_type: 'advanced' }, ADMINS_INVITE, [JOIN, INVITE]],
    ['netease', { group_type: 'super' }, ADMINS_INVITE, [JOIN]],
    ['netease', {}, ADMINS_INVITE, []],
    ['tencent', { group_type: 'discussion' }, 'FreeAccess', []],
    ['tencent', { group_type: 'community' }, 'FreeAccess FreeAccess', []],
    ['tencent', { group_type: 'public' }, 'DisableApply DisableInvite', [JOIN]],
    ['tencent', { group_type: 'chatroom' }, 'DisableApply DisableInvite', [JOIN]],
    ['tencent', { group_type: 'advanced' }, 'DisableApply NeedPermission', [JOIN, CONSENT]],
    ['tencent', { group_type: 'super' }, 'DisableApply DisableInvite', POLICIES],
    ['iflytek', { group_type: 'discussion' }, 'type 0', []],
    ['iflytek', { group_type: 'private', admins: ['u1'] }, 'type 1', POLICIES],
    ['iflytek', { group_type: 'advanced', admins: ['u1'] }, 'type 1', []],
    ['iflytek', { group_type: 'advanced' }, 'type 0', POLICIES],
    // What the source states wins, field by field.
    ['netease', { group_type: 'discussion', invite_policy: 'admins' }, 'join 2 invite 0 agree 1', []],
    ['netease', { group_type: 'discussion', invitee_consent: 'needed' }, 'join 2 invite 1 agree 0', []],
    ['netease', { group_type: 'public', join_policy: 'closed' }, ADMINS_INVITE, []],
    ['tencent', { group_type: 'advanced', invite_policy: 'none' }, 'DisableApply DisableInvite', [JOIN, CONSENT]],
    // Members' invitations would let strangers past the approval that the source asks for.
    ['netease', { group_type: 'community', join_policy: 'approval' }, 'join 1 invite 0 agree 1', [INVITE]],
  ])('on %s, %j', async (vendor, values, expected, lost) => {
    const target = await project(vendor);
    const dry = await target.import(group(values), { dryRun: true });
    const result = await target.import(group(values));
    expect([result.exitCode, access(target, vendor), lostPolicies(dry)]).toEqual([0, expected, lost]);
    expect((await target.verify()).exitCode).toBe(0);
    expect(await target.sync(group(values))).toMatchObject({ exitCode: 0, requests: { sent: 0 } });
  });
});

test.each([
  ['tencent', 1, 'NeedPermission NeedPermission', [CONSENT]],
  ['netease', 0, MEMBERS_ADD, []],
  ['netease', 1, 'join 1 invite 0 agree 0', [INVITE]],
])(
  'to %s, an iFlytek group of type %i is the same from the live app and from a saved reply',
  async (to, type, expected, lost) => {
    const source = await project('iflytek');
    await source.import(group({ join_policy: type === 1 ? 'approval' : 'closed' }));
    const [live, saved] = [await project(to), await project(to)];
    const env = { ...live.sandbox.env, ...source.sandbox.env };
    const fromApp = await live.import(undefined, { from: 'iflytek', users: source.write('users.txt', 'u0'), env });
    const fromFile = await saved.import(source.sandbox.call('group/getinfo', { gid: source.group('g').id, uid: 'u0' }));
    expect([access(live, to), lostPolicies(fromApp)]).toEqual([expected, lost]);
    expect([access(saved, to), lostPolicies(fromFile)]).toEqual([expected, lost]);
  },
);

describe.each([
  ['netease', 'discussion', ADMINS_INVITE],
  ['tencent', 'advanced', 'DisableApply DisableInvite'],
])('on %s, a group of the type %s that exists keeps its policies', (vendor, group_type, before) => {
  test('if the checkpoint has none for it, as that of an earlier release', async () => {
    const target = await project(vendor);
    await target.import(group());
    for (const command of ['import', 'sync']) {
      const result = await target[command](group({ group_type }));
      expect(result).toMatchObject({ exitCode: 0, findings: { warnings: 0 }, requests: { sent: 0 } });
      expect(lostPolicies(result)).toEqual([]);
    }
    await target.sync(group({ group_type, announcement: 'New' }));
    expect([target.group('g').announcement, access(target, vendor)]).toEqual(['New', before]);
    expect((await target.verify()).exitCode).toBe(0);
  });

  test.each(['the source', 'rejected.csv'])('if it is adopted from %s', async (input) => {
    const target = await project(vendor);
    meddler(target.sandbox, vendor).create('g', 'u0', ['u1', 'u2']);
    const invitations = () =>
      ['invitemode', 'beinvitemode', 'InviteJoinOption'].map((name) => target.group('g').settings[name]);
    const theirs = invitations();
    const refused = await target.import(group({ group_type }), { report: target.path('report') });
    expect(refused.outcomes.groups.failed).toBe(1);
    const source = input === 'the source' ? group({ group_type }) : target.read('report/rejected.csv');
    expect((await target.import(source, { adopt: true })).exitCode).toBe(0);
    expect((await target.sync(group({ group_type }))).exitCode).toBe(0);
    expect([target.groups().length, invitations()]).toEqual([1, theirs]);
    expect((await target.verify()).exitCode).toBe(0);
  });
});

test('an implied policy is verified, is not put back by a sync, and is overridden by a stated one', async () => {
  const target = await project('netease');
  const source = group({ group_type: 'discussion' });
  await target.import(source);
  target.sandbox.call('team/update', { tid: target.group('g').id, owner: 'u0', invitemode: 0 });
  expect((await target.sync(source)).requests.sent).toBe(0);
  expect((await target.verify()).verification.different).toBe(1);
  expect((await target.sync(group({ group_type: 'discussion', invitee_consent: 'needed' }))).exitCode).toBe(0);
  expect(access(target, 'netease')).toBe(ADMINS_INVITE);
});

test('--set replaces an implied policy in an export and in a live app too, and a wrong value is refused', async () => {
  const source = await project('iflytek');
  await source.import(group({ group_type: 'discussion' }));
  const { records } = await exported(group({ group_type: 'discussion' }));
  const file = source.write('own.jsonl', records.map((record) => JSON.stringify(record)).join('\n'));
  const set = { invite_policy: 'admins', invitee_consent: 'needed' };
  const config = source.write('config.json', { inputs: [{ path: file, set }] });
  const live = { from: 'iflytek', users: source.write('users.txt', 'u0') };
  for (const options of [{ files: [file], set }, { config }, { ...live, set }]) {
    const target = await project('netease');
    const result = await target.import(undefined, {
      ...options,
      env: { ...target.sandbox.env, ...source.sandbox.env },
    });
    expect([result.exitCode, access(target, 'netease')]).toEqual([0, ADMINS_INVITE]);
  }
  const target = await project('netease');
  const refused = await target.import(undefined, { files: [file], set: { invite_policy: 'adminz' } });
  expect([refused.exitCode, refused.message, target.groups()]).toEqual([2, expect.stringContaining('adminz'), []]);
});

test.each(['allow_invites', 'who_can_invite', '允许成员邀请', 'only_admin_add'])(
  'the unread column %s switches the implied policies off',
  async (column) => {
    const target = await project('netease');
    const result = await target.import(`group_id,group_type,owner,members,${column}\ng,private,u0,u0;u1,0\n`);
    expect([access(target, 'netease'), lostPolicies(result)]).toEqual([ADMINS_INVITE, [INVITE, CONSENT]]);
  },
);

test.each([
  ['netease', { group_type: 'discussion' }, { group_type: 'super' }, ADMINS_INVITE],
  ['netease', { group_type: 'discussion' }, { group_type: 'private' }, MEMBERS_ADD],
  ['netease', { group_type: 'super' }, { group_type: 'discussion' }, ADMINS_INVITE],
  ['netease', { group_type: 'discussion', invite_policy: 'all' }, { group_type: 'super' }, 'join 2 invite 1 agree 0'],
  [
    'netease',
    { group_type: 'community' },
    { group_type: 'community', join_policy: 'closed' },
    'join 2 invite 0 agree 1',
  ],
  ['tencent', { group_type: 'advanced' }, { group_type: 'super' }, 'DisableApply DisableInvite'],
])('on %s, only what is no longer implied is reverted when %j becomes %j', async (vendor, before, after, expected) => {
  const target = await project(vendor);
  await target.sync(group(before));
  expect([(await target.sync(group(after))).exitCode, access(target, vendor)]).toEqual([0, expected]);
  expect((await target.sync(group(after))).requests.sent).toBe(0);
  expect((await target.verify()).exitCode).toBe(0);
});

test.each([
  ['netease', 'discussion', ADMINS_INVITE],
  ['tencent', 'advanced', 'DisableApply DisableInvite'],
  ['tencent', 'private', 'DisableInvite'],
  ['tencent', 'community', 'FreeAccess DisableInvite'],
])(
  'on %s, a %s group that is made again keeps the invitations that moderators had switched off',
  async (vendor, group_type, expected) => {
    const target = await project(vendor);
    const other = { ...group()[0], group_id: 'other', group_name: 'other' };
    const both = [...group({ group_type }), other];
    await target.sync(both);
    if (vendor === 'tencent')
      target.sandbox.call('modify_group_base_info', {
        GroupId: target.group('g').id,
        InviteJoinOption: 'DisableInvite',
      });
    else target.sandbox.call('team/update', { tid: target.group('g').id, owner: 'u0', invitemode: 0, beinvitemode: 0 });
    await target.sync([other], { pruneGroups: true, force: true });
    expect(target.groups()).toHaveLength(1);
    expect([(await target.sync(both)).exitCode, access(target, vendor)]).toEqual([0, expected]);
    expect((await target.sync(both)).requests.sent).toBe(0);
  },
);

test.each([
  ['netease', 'super', 'join 2 invite 1 agree 0'],
  ['tencent', 'public', 'DisableApply FreeAccess'],
  ['tencent', 'chatroom', 'DisableApply FreeAccess'],
])(
  "on %s, a %s group that is made again does not mistake the vendor's default for a moderator's choice",
  async (vendor, group_type, expected) => {
    const target = await project(vendor);
    const other = { ...group()[0], group_id: 'other', group_name: 'other' };
    await target.sync([...group({ group_type }), other]);
    await target.sync([other], { pruneGroups: true, force: true });
    const result = await target.sync([...group({ group_type, invite_policy: 'all' }), other]);
    expect([result.exitCode, access(target, vendor)]).toEqual([0, expected]);
  },
);

test.each([
  ['netease', undefined, 'discussion', ADMINS_INVITE, [INVITE, CONSENT]],
  ['netease', 'discussion', 'discussion', MEMBERS_ADD, []],
  ['tencent', undefined, 'advanced', 'DisableApply DisableInvite', [JOIN, INVITE, CONSENT]],
])(
  'on %s, a group made as %s is no more open when it is made again as %s',
  async (vendor, before, after, expected, lost) => {
    const target = await project(vendor);
    const other = { ...group()[0], group_id: 'other', group_name: 'other' };
    await target.sync([...group({ group_type: before }), other]);
    await target.sync([other], { pruneGroups: true, force: true });
    const source = [...group({ group_type: after }), other];
    const result = await target.sync(source);
    expect([result.exitCode, access(target, vendor), lostPolicies(result)]).toEqual([0, expected, lost]);
    expect([(await target.sync(source)).requests.sent, (await target.verify()).exitCode]).toEqual([0, 0]);
  },
);

test("a column about inviting switches the implied policies off also where it is read as a member's state", async () => {
  const target = await project('netease');
  const rows = ['group_id,group_type,member_invite,user_id,role', 'g,private,0,u0,owner', 'g,private,0,u1,member'];
  const result = await target.import(rows.join('\n'));
  expect([access(target, 'netease'), lostPolicies(result)]).toEqual([ADMINS_INVITE, [INVITE, CONSENT]]);
});

test('an implied policy that the first run could not write is still pending', async () => {
  const target = await project();
  const source = group({ group_type: 'advanced' });
  target.sandbox.intercept = ({ name }) => (name === 'modify_group_base_info' ? { code: 10004 } : undefined);
  expect((await target.import(source)).outcomes.groups.failed).toBe(1);
  target.sandbox.intercept = undefined;
  expect((await target.import(source)).exitCode).toBe(0);
  expect(access(target, 'tencent')).toBe('DisableApply NeedPermission');
});
