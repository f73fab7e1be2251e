import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { clockAt, ids, now, openTencent } from './raw-clients.js';

const CHECK = { CheckItem: [{ UserID: 'u0' }] };
const GROUP = { GroupId: 'g', Type: 'Public', Name: 'Chess', Owner_Account: 'u0', CreateTime: 1000 };
const listOf = (accounts) => accounts.map((Member_Account) => ({ Member_Account }));
const resultsOf = (reply) => Object.fromEntries(reply.MemberList.map((item) => [item.Member_Account, item.Result]));

async function withGroup(settings, group, users = 6) {
  const client = await openTencent(settings);
  for (const UserID of ids(users)) client.sandbox.call('account_import', { UserID });
  expect(await client.code('import_group', { ...GROUP, ...group })).toBe(0);
  return { ...client, members: () => client.sandbox.contents().groups[0].members };
}

describe('Tencent signatures', () => {
  it("accepts a known signature from Tencent's signer until it expires", async () => {
    const credentials = { TENCENT_IM_SDKAPPID: '1400000000', TENCENT_IM_SECRET_KEY: '0123456789abcdef' };
    const { sandbox, code } = await openTencent(clockAt(1700000100), { credentials });
    const content = JSON.stringify({
      'TLS.ver': '2.0',
      'TLS.identifier': 'administrator',
      'TLS.sdkappid': 1400000000,
      'TLS.time': 1700000000,
      'TLS.expire': 86400,
      'TLS.sig': 'cSi6PbHdCPhVB/LnFynwhVJ2XUKTMLHi0tlK+q/Z6/E=',
    });
    const usersig = deflateSync(content).toString('base64').replace(/\+/g, '*').replace(/\//g, '-').replace(/=/g, '_');
    expect(await code('account_check', CHECK, { usersig })).toBe(0);
    sandbox.configure(clockAt(1700086500));
    expect(await code('account_check', CHECK, { usersig })).toBe(70001);
  });

  it('has a code for each kind of error', async () => {
    const { sandbox, sign, code } = await openTencent();
    const cases = [
      [0, {}],
      [70002, { usersig: '' }],
      [70003, { usersig: sign().slice(0, 60) }],
      [70009, { usersig: sign({ key: 'another' }) }],
      [70013, { usersig: sign({ user: 'ann' }) }],
      [70014, { usersig: sign({ app: 1400000001 }) }],
      [60010, { usersig: sign({ user: 'ann' }), identifier: 'ann' }],
      [60012, { sdkappid: '' }],
      [60006, { sdkappid: '12' }],
      [60025, { random: 2 ** 32 }],
      [60025, { contenttype: 'JSON' }],
    ];
    for (const [expected, query] of cases) expect(await code('account_check', CHECK, query)).toBe(expected);
    sandbox.configure({ regionMismatch: true });
    expect(await code('account_check', CHECK)).toBe(60026);
  });

  it('expires a signature in use and accepts its renewal, even within the same second', async () => {
    const { sandbox, sign, code } = await openTencent();
    await code('account_check', CHECK);
    sandbox.expireCredentials();
    expect(await code('account_check', CHECK)).toBe(70001);
    expect(await code('account_check', CHECK, { usersig: sign() })).toBe(0);
  });
});

describe('Tencent writes', () => {
  it('refuses malformed requests', async () => {
    const { code } = await withGroup();
    const other = (fields) => code('import_group', { ...GROUP, GroupId: 'h', ...fields });
    expect(await code('import_group', '')).toBe(60003);
    expect(await code('import_everything', {})).toBe(10003);
    expect(await code('account_import', { UserID: 5 })).toBe(60015);
    expect(await other({ MemberList: [] })).toBe(10004);
    expect(await other({ Name: '棋'.repeat(11) })).toBe(10004);
    expect(await other({ GroupId: '@TGS#1' })).toBe(10004);
    expect(await other({ Type: 'Community' })).toBe(10004);
    expect(await other({ Type: 'AVChatRoom' })).toBe(10007);
    expect(await other({ Owner_Account: 'stranger' })).toBe(10019);
    expect(await other({ GroupId: 'g' })).toBe(10021);
    expect(await other({ Name: '棋'.repeat(10) })).toBe(0);
  });

  it('lists refused accounts inside a success reply, and overwrites only the fields sent', async () => {
    const { sandbox, send } = await openTencent();
    sandbox.call('account_import', { UserID: '__proto__', Nick: 'Old', FaceUrl: 'face' });
    const AccountList = [{ UserID: '__proto__', Nick: 'New' }, { UserID: '张三' }];
    expect(await send('multiaccount_import', { AccountList })).toMatchObject({ ErrorCode: 0, FailAccounts: ['张三'] });
    expect(Object.entries(sandbox.contents().users)).toEqual([
      ['__proto__', { name: 'New', avatar: 'face', custom: '' }],
    ]);
  });

  it('takes join times strictly between creation and now, and never changes a member by import', async () => {
    const { send, members } = await withGroup();
    const MemberList = [1001, 1000, 1001, now() + 60].map((JoinTime, index) => ({
      Member_Account: `u${index}`,
      JoinTime,
      Role: 'Admin',
    }));
    expect(resultsOf(await send('import_group_member', { GroupId: 'g', MemberList }))).toEqual({
      u0: 2,
      u1: 0,
      u2: 1,
      u3: 0,
    });
    expect(members()).toMatchObject({ u0: { role: 'owner', joinTime: 1000 }, u2: { role: 'admin', joinTime: 1001 } });
  });

  it.each([
    ['skip', 0, ['u0', 'u1', 'u2']],
    ['batch', 10019, ['u0']],
    ['partial', 10019, ['u0', 'u1']],
  ])('treats an unknown account by the mode %s', async (memberFailure, expected, present) => {
    const { code, members } = await withGroup({ memberFailure });
    expect(await code('import_group_member', { GroupId: 'g', MemberList: listOf(['u1', 'x', 'u2']) })).toBe(expected);
    expect(Object.keys(members())).toEqual(present);
  });

  it('enforces the batch limit, the capacity and the rules of a Private group', async () => {
    const { code } = await withGroup({ batchLimit: '2' }, { Type: 'Private', MaxMemberCount: 2 });
    expect(await code('import_group_member', { GroupId: 'g', MemberList: listOf(ids(3)) })).toBe(10005);
    expect(await code('add_group_member', { GroupId: 'g', MemberList: listOf(['u1', 'u2']) })).toBe(10014);
    expect(
      await code('import_group_member', { GroupId: 'g', MemberList: [{ Member_Account: 'u1', Role: 'Admin' }] }),
    ).toBe(10007);
    expect(await code('forbid_send_msg', { GroupId: 'g', Members_Account: ['u0'], MuteTime: 5 })).toBe(10007);
  });

  it('keeps a mute after the member leaves, and logs which calls notify', async () => {
    const { sandbox, send, members } = await withGroup();
    sandbox.calls.length = 0;
    await send('import_group_member', { GroupId: 'g', MemberList: listOf(['u1']) });
    await send('modify_group_member_info', { GroupId: 'g', Member_Account: 'u1', MuteTime: 4294967295 });
    await send('delete_group_member', { GroupId: 'g', MemberToDel_Account: ['u1'], Silence: 1 });
    await send('add_group_member', { GroupId: 'g', MemberList: listOf(['u1']) });
    expect(members().u1.mutedUntil).toBe(4294967295);
    expect(sandbox.calls.map((call) => call.notified)).toEqual([false, true, false, true]);
  });

  it('lets an owner go only after a transfer', async () => {
    const { sandbox, code } = await withGroup();
    sandbox.call('import_group_member', { GroupId: 'g', MemberList: listOf(['u1']) });
    expect(await code('delete_group_member', { GroupId: 'g', MemberToDel_Account: ['u0'] })).toBe(10009);
    expect(await code('change_group_owner', { GroupId: 'g', NewOwner_Account: 'u2' })).toBe(10004);
    expect(await code('change_group_owner', { GroupId: 'g', NewOwner_Account: 'u1' })).toBe(0);
    expect(await code('delete_group_member', { GroupId: 'g', MemberToDel_Account: ['u0'] })).toBe(0);
    expect(sandbox.contents().groups[0].owner).toBe('u1');
  });

  it('counts the daily quota net of dissolved groups', async () => {
    const { code } = await withGroup({ dailyGroupQuota: 1 });
    expect(await code('import_group', { ...GROUP, GroupId: 'h' })).toBe(10006);
    await code('destroy_group', { GroupId: 'g' });
    expect(await code('import_group', { ...GROUP, GroupId: 'h' })).toBe(0);
  });

  it('refuses or drops an undeclared custom key, and deletes one set to nothing', async () => {
    const { sandbox, code } = await withGroup({ groupKeys: 'a,b' }, { AppDefinedData: [{ Key: 'a', Value: '1' }] });
    const AppDefinedData = Object.entries({ a: '', b: '2', c: '3' }).map(([Key, Value]) => ({ Key, Value }));
    expect(await code('modify_group_base_info', { GroupId: 'g', AppDefinedData })).toBe(10004);
    sandbox.configure({ undeclaredKey: 'drop' });
    expect(await code('modify_group_base_info', { GroupId: 'g', AppDefinedData })).toBe(0);
    expect(sandbox.contents().groups[0].settings.AppDefinedData).toEqual({ b: '2' });
  });
});

describe('Tencent reads', () => {
  it('returns only filtered fields, with a code for each group', async () => {
    const { sandbox, send, code } = await withGroup({ muteNames: 'old' });
    const ResponseFilter = { GroupBaseInfoFilter: ['Name'], MemberInfoFilter: ['Account', 'MuteUntil'] };
    const { GroupInfo } = await send('get_group_info', { GroupIdList: ['g', 'gone'], ResponseFilter });
    expect(GroupInfo).toEqual([
      { GroupId: 'gone', ErrorCode: 10010, ErrorInfo: 'no such group' },
      {
        GroupId: 'g',
        ErrorCode: 0,
        ErrorInfo: '',
        Name: 'Chess',
        MemberList: [{ Member_Account: 'u0', ShutUpUntil: 0 }],
      },
    ]);
    sandbox.configure({ replyLimitBytes: 200 });
    expect(await code('get_group_info', { GroupIdList: ['g'] })).toBe(10018);
  });

  it('leaves non-members out, or fails, and gives their role', async () => {
    const { sandbox, send, code } = await withGroup();
    const query = { GroupId: 'g', Member_List_Account: ['u0', 'u1'], MemberInfoFilter: ['Role'] };
    expect((await send('get_specified_group_member_info', query)).MemberList).toEqual([
      { Member_Account: 'u0', Role: 'Owner' },
    ]);
    sandbox.configure({ nonMembers: 'fail' });
    expect(await code('get_specified_group_member_info', query)).toBe(10004);
    expect((await send('get_role_in_group', { GroupId: 'g', User_Account: ['u1'] })).UserIdList[0].Role).toBe(
      'NotMember',
    );
  });

  it('pages a Community by a cursor that still works after a member leaves', async () => {
    const GroupId = '@TGS#_big';
    const { sandbox, send, code } = await withGroup({}, { GroupId, Type: 'Community' }, 250);
    sandbox.call('import_group_member', { GroupId, MemberList: listOf(ids(250)) });
    expect(await code('get_group_member_info', { GroupId, Offset: 0 })).toBe(10004);
    const seen = [];
    let Next = '';
    do {
      const page = await send('get_group_member_info', { GroupId, Next, Limit: 100 });
      seen.push(...page.MemberList.map((member) => member.Member_Account));
      sandbox.call('delete_group_member', { GroupId, MemberToDel_Account: ['u1'] });
      Next = page.Next;
    } while (Next !== '');
    expect(seen).toEqual(ids(250));
  });

  it('lists groups by a 64-bit cursor and refuses a rounded one', async () => {
    const { sandbox, post, send, code } = await withGroup({ rateLimits: false });
    sandbox.call('import_group', { ...GROUP, GroupId: 'h' });
    const text = await (await post('get_appid_group_list', { Limit: 1, Next: 0 })).text();
    const [, digits] = /"Next":(\d+)/.exec(text);
    expect(await code('get_appid_group_list', { Next: JSON.parse(text).Next })).toBe(10004);
    expect(await send('get_appid_group_list', `{"Next":${digits}}`)).toMatchObject({
      TotalCount: 2,
      GroupIdList: [{ GroupId: 'h' }],
      Next: 0,
    });
  });
});
