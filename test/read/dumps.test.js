import { describe, expect, test } from 'vitest';
import { FOREVER } from '../../src/model/records.js';
import { collect, jsonLines, read, readClean, refusal, save, T } from './support.js';

const MS = T * 1000 + 250;

describe('NetEase', () => {
  const team = {
    teamId: '11',
    type: 'advanced',
    name: 'Hikers',
    avatar: 'h.png',
    intro: 'Hills',
    announcement: 'Sunday',
    owner: 'ann',
    level: 500,
    memberNum: 2,
    joinMode: 'rejectAll',
    beInviteMode: 'noVerify',
    inviteMode: 'all',
    updateTeamMode: 'manager',
    updateCustomMode: 'all',
    createTime: MS,
    updateTime: MS,
    memberUpdateTime: MS,
    custom: 'client',
    serverCustom: 'server',
    valid: true,
    validToCurrentUser: true,
    mute: true,
    muteType: 'all',
  };
  const group = {
    group_id: '11',
    group_type: 'advanced',
    group_name: 'Hikers',
    group_avatar: 'h.png',
    introduction: 'Hills',
    announcement: 'Sunday',
    owner: 'ann',
    max_members: 500,
    join_policy: 'closed',
    invitee_consent: 'none',
    invite_policy: 'all',
    update_policy: 'admins',
    custom_policy: 'all',
    created_at: T,
    group_custom: 'client',
    group_server_custom: 'server',
    mute_all: 'all',
    version: MS,
  };
  const counted = { ...group, statedSize: 2 };
  const row = {
    id: '11-bo',
    teamId: '11',
    account: 'bo',
    type: 'manager',
    nickInTeam: 'Bo',
    active: false,
    valid: true,
    joinTime: MS,
    updateTime: MS,
    mute: true,
    muteTeam: true,
    muteNotiType: '2',
    custom: 'mine',
    invitorAccid: 'ann',
    followAccountIds: ['ann'],
  };
  const member = {
    group_id: '11',
    user_id: 'bo',
    role: 'admin',
    name_card: 'Bo',
    join_time: T,
    muted_until: FOREVER,
    member_custom: 'mine',
    version: MS,
  };
  const quiet = { ...member, notify: 'admins' };

  test.each([[[team]], [team], [{ teams: [team], tids: ['12'] }]])('every field of a team, shape %#', async (dump) => {
    const { groups, inputs } = await readClean(dump);
    expect(groups).toEqual([counted]);
    expect(inputs[0].format).toBe('json, NetEase');
  });

  test.each([
    [[row]],
    [{ teamId: '11', members: [row] }],
    [{ teamId: 11, members: row }],
    [{ bo: row }],
    [{ team, owner: row }],
    [{ teams: [team], invalidTeams: [], teamMembers: { 11: [row] } }],
    [{ data: { teams: [team], teamMembers: { 11: { bo: row } } } }],
  ])('every field of a member, shape %#', async (dump) => {
    expect((await readClean(dump)).members).toEqual([quiet]);
  });

  test('a wrapper declares no group, and one changed member is no list', async () => {
    expect((await readClean({ teamId: '11', members: [] })).groups).toEqual([
      { group_id: '11', implied: true, list: 'complete' },
    ]);
    const { groups, members } = await readClean({
      teamId: '11',
      members: { account: 'bo', nickInTeam: '', updateTime: MS },
    });
    expect(groups).toEqual([{ group_id: '11', implied: true }]);
    expect(members).toEqual([{ group_id: '11', user_id: 'bo', name_card: '', version: MS }]);
  });

  test('dead and stale rows', async () => {
    const { groups, members, findings } = await read({
      teams: [{ ...team, valid: false }],
      invalidTeams: [{ ...team, teamId: '12', validToCurrentUser: false }],
      teamMembers: { 11: [{ ...row, valid: false }] },
    });
    expect(groups.filter(({ implied }) => !implied).map(({ gone }) => gone)).toEqual([true, undefined]);
    expect(members[0].gone).toBe(true);
    expect(findings).toMatchObject([{ code: 'stale-group', group_id: '12' }]);
  });

  test('older flags, and the renamed extensions', async () => {
    const { groups, members } = await readClean([
      { teamId: '1', type: 'normal', level: 9, mute: true, ext: 'c', serverExt: 's', updateExtMode: 'all' },
      { teamId: '1', account: 'a', muteTeam: true, mute: false, ext: 'm' },
    ]);
    expect(groups).toEqual([
      {
        group_id: '1',
        group_type: 'discussion',
        max_members: 9,
        mute_all: 'members',
        group_custom: 'c',
        group_server_custom: 's',
        custom_policy: 'all',
      },
    ]);
    expect(members).toEqual([{ group_id: '1', user_id: 'a', notify: 'none', member_custom: 'm' }]);
  });

  const v2Row = {
    teamId: '11',
    teamType: 1,
    accountId: 'bo',
    memberRole: 2,
    teamNick: 'Bo',
    serverExtension: 'mine',
    joinTime: MS,
    updateTime: MS,
    inTeam: true,
    chatBanned: true,
  };

  test('the V2 SDK', async () => {
    const v2Team = {
      teamId: '11',
      teamType: 1,
      name: 'Hikers',
      ownerAccountId: 'ann',
      memberLimit: 500,
      memberCount: 2,
      createTime: MS,
      updateTime: MS,
      intro: 'Hills',
      announcement: 'Sunday',
      avatar: 'h.png',
      serverExtension: 'client',
      customerExtension: 'server',
      joinMode: 2,
      agreeMode: 1,
      inviteMode: 1,
      updateInfoMode: 0,
      updateExtensionMode: 1,
      chatBannedMode: 3,
      isValidTeam: true,
    };
    const { groups, members } = await readClean(
      jsonLines(
        { team: v2Team, failedList: ['cy'] },
        { finished: true, nextToken: '', memberList: [v2Row, { ...v2Row, inTeam: false }] },
      ),
    );
    expect([groups, members]).toEqual([[counted], [member, { ...member, gone: true }]]);
  });

  test('a list is incomplete until its last page is there', async () => {
    const page = (finished) => ({ path: save({ finished, nextToken: 'x', memberList: [v2Row] }) });
    const partial = await collect([page(false)]);
    expect([partial.groups, partial.codes]).toEqual([
      [{ group_id: '11', list: 'incomplete', implied: true }],
      ['partial-list'],
    ]);
    expect(await collect([page(false), page(true)])).toMatchObject({ groups: [], codes: [] });
  });

  const info = {
    tid: 11,
    tname: 'Hikers',
    icon: 'h.png',
    owner: 'ann',
    maxusers: 500,
    size: 1,
    announcement: 'Sunday',
    intro: 'Hills',
    joinmode: 2,
    beinvitemode: 1,
    invitemode: 1,
    uptinfomode: 0,
    upcustommode: 1,
    mute: true,
    muteType: 3,
    custom: 'server',
    clientCustom: 'client',
    createtime: MS,
    updatetime: MS,
  };

  test('server v1', async () => {
    const expected = [{ ...group, group_type: undefined, list: 'complete' }];
    const query = await readClean({ code: 200, tinfos: [{ ...info, admins: ['bo'], members: ['cy'] }] });
    expect([query.groups, query.pairs]).toEqual([expected, ['11 bo admin', '11 cy']]);
    const person = (accid) => ({ accid, nick: 'Bo', mute: true, custom: 'mine', createtime: MS, updatetime: MS });
    const detail = await readClean({
      code: 200,
      tinfo: { ...info, owner: person('ann'), admins: [person('bo')], members: [] },
    });
    expect([detail.groups, detail.members]).toEqual([expected, [{ ...member, user_id: 'ann', role: 'owner' }, member]]);
  });

  test('the smaller replies of server v1', async () => {
    const { users, groups, members } = await readClean(
      jsonLines(
        { code: 200, uinfos: [{ accid: 'a', name: 'Ann', icon: 'a.png', ex: 'x', valid: true, mute: false }] },
        { code: 200, count: 1, infos: [{ tid: 1, tname: 'T', owner: 'a', maxusers: 200, size: 1, custom: 's' }] },
        { code: 200, mutes: [{ accid: 'a', nick: 'A', tid: 1, type: 0 }] },
        { code: 200, data: [{ tid: 1, accid: 'b', pushEnable: false, managerPushEnable: true }] },
      ),
    );
    expect(users).toEqual([{ user_id: 'a', user_name: 'Ann', user_avatar: 'a.png', user_custom: 'x' }]);
    expect(groups).toEqual([
      {
        group_id: '1',
        group_name: 'T',
        owner: 'a',
        max_members: 200,
        group_server_custom: 's',
      },
    ]);
    expect(members).toEqual([
      { group_id: '1', user_id: 'a', name_card: 'A', role: 'member', muted_until: FOREVER },
      { group_id: '1', user_id: 'b', notify: 'admins' },
    ]);
  });

  test('server v2', async () => {
    const configuration = {
      join_mode: 2,
      agree_mode: 1,
      invite_mode: 1,
      update_team_info_mode: 0,
      update_extension_mode: 1,
      chat_banned_mode: 2,
    };
    const { groups, members } = await readClean(
      jsonLines(
        {
          code: 200,
          data: {
            team_info: {
              team_id: 11,
              team_type: 1,
              owner_account_id: 'ann',
              name: 'Hikers',
              icon: 'h.png',
              announcement: 'Sunday',
              intro: 'Hills',
              member_count: 2,
              members_limit: 500,
              server_extension: 'client',
              customer_extension: 'server',
              create_time: MS,
              update_time: MS,
              configuration,
            },
          },
        },
        {
          code: 200,
          data: {
            has_more: false,
            items: [
              {
                team_id: 11,
                account_id: 'bo',
                member_role: 2,
                team_nick: 'Bo',
                server_extension: 'mine',
                chat_banned: true,
                join_time: MS,
                update_time: MS,
              },
            ],
          },
        },
      ),
    );
    expect([groups, members]).toEqual([[counted], [member]]);
  });
});

describe('Tencent', () => {
  const ok = { ActionStatus: 'OK', ErrorCode: 0, ErrorInfo: '' };
  const row = {
    Member_Account: 'ann',
    Role: 'Owner',
    JoinTime: T,
    NameCard: 'A',
    MsgFlag: 'Discard',
    ShutUpUntil: FOREVER,
    MsgSeq: 4,
    AppMemberDefinedData: [{ Key: 'k', Value: '' }],
  };
  const info = {
    ErrorCode: 0,
    GroupId: '@TGS#1',
    Type: 'Work',
    Name: 'N',
    Introduction: 'I',
    Notification: 'A',
    FaceUrl: 'F',
    Owner_Account: 'ann',
    CreateTime: T,
    MemberNum: 1,
    MaxMemberNum: 50,
    ApplyJoinOption: 'DisableApply',
    InviteJoinOption: 'FreeAccess',
    MuteAllMember: 'On',
    AppDefinedData: [
      { Key: 'z', Value: '1' },
      { Key: 'e', Value: '' },
      { Key: 'a', Value: '2' },
    ],
    MemberList: [row],
  };

  test('get_group_info', async () => {
    const { groups, members } = await readClean({
      ...ok,
      GroupInfo: [info, { ...info, Type: 'Community', MemberList: [] }],
    });
    expect(groups[0]).toEqual({
      group_id: '@TGS#1',
      group_type: 'private',
      group_name: 'N',
      introduction: 'I',
      announcement: 'A',
      group_avatar: 'F',
      owner: 'ann',
      created_at: T,
      max_members: 50,
      join_policy: 'closed',
      invite_policy: 'all',
      mute_all: 'members',
      group_custom: '{"a":"2","z":"1"}',
      statedSize: 1,
      list: 'complete',
    });
    expect([groups[1].join_policy, groups[1].list]).toEqual([undefined, 'incomplete']);
    expect(members).toEqual([
      {
        group_id: '@TGS#1',
        user_id: 'ann',
        role: 'owner',
        join_time: T,
        name_card: 'A',
        notify: 'discard',
        muted_until: FOREVER,
      },
    ]);
  });

  test('a page of members needs its group, and is marked as partial', async () => {
    const page = { ...ok, MemberNum: 2, MemberList: [row] };
    expect((await refusal(page)).remedy).toContain('--set group_id=');
    const { pairs, groups, codes } = await read(page, { set: { group_id: 'g' } });
    expect([pairs, groups.at(-1).list, codes]).toEqual([['g ann owner'], 'incomplete', ['partial-list']]);
  });

  test('get_appid_group_list', async () => {
    const { groups } = await readClean({ ...ok, TotalCount: 1, Next: 0, GroupIdList: [{ GroupId: 'g' }] });
    expect(groups).toEqual([{ group_id: 'g' }]);
  });
});

test('iFlytek', async () => {
  const { groups, pairs } = await readClean(
    jsonLines(
      {
        ret: 0,
        info: {
          appid: 'x',
          gid: 5,
          gname: 'N',
          type: 1,
          owner: 'a',
          members: ['b', 'c'],
          managers: ['b'],
          maxusers: 200,
          announcement: 'A',
          describe: 'D',
        },
      },
      { ret: 0, grouplist: [{ gid: '6', gname: 'M', owner: 'a', type: 0, size: 3, maxusers: 200 }] },
    ),
  );
  expect(groups).toEqual([
    {
      group_id: '5',
      group_name: 'N',
      group_type: 'advanced',
      join_policy: 'approval',
      owner: 'a',
      max_members: 200,
      announcement: 'A',
      introduction: 'D',
      list: 'complete',
    },
    { group_id: '6', group_name: 'M', group_type: 'discussion', join_policy: 'closed', owner: 'a', max_members: 200 },
  ]);
  expect(pairs).toEqual(['5 b', '5 c', '5 b admin']);
});

test('Easemob', async () => {
  const reply = (path, data) => ({
    action: 'get',
    uri: `https://example.test/org/app/chatgroups${path}`,
    entities: [],
    data,
  });
  const { groups, members } = await readClean(
    jsonLines(
      reply('', [{ groupid: '7', groupname: 'N', owner: 'org#app_a_1', affiliations: 2, type: 'group' }]),
      reply('/8', [
        {
          id: '8',
          name: 'M',
          description: 'D',
          owner: 'a',
          maxusers: 9,
          public: false,
          membersonly: true,
          allowinvites: false,
          mute: false,
          custom: 'c',
          created: MS,
          affiliations_count: 2,
          affiliations: [{ owner: 'a' }, { member: 'b', joined_time: MS }],
        },
      ]),
      reply('/7/users', [{ member: 'c' }, { owner: 'a_1' }]),
      reply('/7/admin', ['c']),
      reply('/7/mute', [{ user: 'c', expire: MS }]),
    ),
  );
  expect(groups).toEqual([
    { group_id: '7', group_name: 'N', owner: 'a_1' },
    {
      group_id: '8',
      group_name: 'M',
      introduction: 'D',
      owner: 'a',
      max_members: 9,
      join_policy: 'closed',
      invite_policy: 'admins',
      mute_all: 'none',
      group_custom: 'c',
      created_at: T,
      statedSize: 2,
      list: 'complete',
    },
  ]);
  expect(members).toEqual([
    { group_id: '8', user_id: 'a', role: 'owner' },
    { group_id: '8', user_id: 'b', join_time: T },
    { group_id: '7', user_id: 'c' },
    { group_id: '7', user_id: 'a_1', role: 'owner' },
    { group_id: '7', user_id: 'c', role: 'admin' },
    { group_id: '7', user_id: 'c', muted_until: T },
  ]);
});

test('RongCloud', async () => {
  const { groups, members } = await readClean(
    jsonLines(
      {
        code: 200,
        profiles: [
          {
            groupId: 'g',
            name: 'N',
            owner: 'a',
            createTime: MS,
            groupProfile: '{"introduction":"I","announcement":"A","portraitUrl":"P"}',
          },
        ],
      },
      {
        code: 200,
        groupId: 'g',
        members: [
          { userId: 'a', nickname: 'A', role: 3, time: MS, extra: 'x' },
          { userId: 'b', role: '1', time: MS },
        ],
      },
    ),
  );
  expect(groups[0]).toEqual({
    group_id: 'g',
    group_name: 'N',
    owner: 'a',
    created_at: T,
    introduction: 'I',
    announcement: 'A',
    group_avatar: 'P',
  });
  expect(members).toEqual([
    { group_id: 'g', user_id: 'a', name_card: 'A', role: 'owner', join_time: T, member_custom: 'x' },
    { group_id: 'g', user_id: 'b', role: 'member', join_time: T },
  ]);
});

test('OpenIM', async () => {
  const info = {
    groupID: 'g',
    groupName: 'N',
    notification: 'A',
    introduction: 'I',
    faceURL: 'F',
    ownerUserID: 'a',
    creatorUserID: 'z',
    createTime: MS,
    status: 3,
    groupType: 2,
    ex: 'x',
  };
  const row = (userID, roleLevel) => ({
    groupID: 'g',
    userID,
    roleLevel,
    nickname: 'n',
    joinTime: MS,
    muteEndTime: 0,
    ex: '',
  });
  const { groups, members, pairs } = await readClean({
    errCode: 0,
    errMsg: '',
    data: {
      groupInfos: [info, { ...info, status: 2 }],
      members: [row('a', 100), row('b', 60), row('c', 20), row('d', 2), row('e', 3)],
    },
  });
  expect(groups[0]).toEqual({
    group_id: 'g',
    group_name: 'N',
    announcement: 'A',
    introduction: 'I',
    group_avatar: 'F',
    owner: 'a',
    created_at: T,
    mute_all: 'members',
    group_custom: 'x',
  });
  expect(groups[1].gone).toBe(true);
  expect(members[0]).toEqual({ group_id: 'g', user_id: 'a', role: 'owner', name_card: 'n', join_time: T });
  expect(pairs).toEqual(['g a owner', 'g b admin', 'g c member', 'g d owner', 'g e admin']);
});

describe('Slack', () => {
  const channel = {
    id: 'C1',
    name: 'news',
    creator: 'U1',
    created: T,
    members: ['U1'],
    is_archived: false,
    topic: { value: 'T' },
    purpose: { value: 'P' },
  };

  test('channels', async () => {
    const { groups } = await readClean([channel, { ...channel, members: [] }], { name: 'channels.json' });
    expect(groups[0]).toEqual({
      group_id: 'C1',
      group_name: 'news',
      group_type: 'public',
      owner: 'U1',
      created_at: T,
      announcement: 'T',
      introduction: 'P',
      list: 'complete',
    });
    expect(groups[1].owner).toBeUndefined();
  });

  test.each(['groups.json', 'mpims.json'])('%s is private', async (name) => {
    expect((await readClean([channel], { name })).groups[0].group_type).toBe('private');
  });

  test('users', async () => {
    const { users, members } = await readClean(
      [
        {
          id: 'U1',
          team_id: 'T1',
          name: 'ann',
          deleted: false,
          is_bot: false,
          is_admin: true,
          profile: { real_name: 'Ann Lee', team: 'T1' },
        },
      ],
      { name: 'users.json' },
    );
    expect([users, members]).toEqual([[{ user_id: 'U1', user_name: 'Ann Lee' }], []]);
  });
});

test('WeCom, DingTalk and OneBot', async () => {
  const { pairs, groups } = await readClean(
    jsonLines(
      {
        errcode: 0,
        group_chat: {
          chat_id: 'w',
          name: 'W',
          owner: 'a',
          admin_list: [{ userid: 'b' }],
          member_list: [{ userid: 'b', type: 1, join_time: T }],
        },
      },
      { errcode: 0, chat_info: { chatid: 'd', name: 'D', owner: 'a', useridlist: ['a'] } },
      { status: 'ok', retcode: 0, data: [{ group_id: 9, user_id: 8, nickname: 'N', card: 'C', role: 'admin' }] },
    ),
  );
  expect(groups.map(({ group_name }) => group_name)).toEqual(['W', 'D']);
  expect(pairs).toEqual(['w b admin', 'w b', 'd a', '9 8 admin']);
});

test.each([
  [{ ActionStatus: 'FAIL', ErrorCode: 70001, ErrorInfo: 'expired' }],
  [{ ActionStatus: 'OK', ErrorCode: 0, GroupInfo: [{ GroupId: 'g', ErrorCode: 10010, ErrorInfo: 'gone' }] }],
  [{ code: 414, desc: 'checksum' }],
  [{ ret: 30001, detail: 'token' }],
  [{ errCode: 1501, errMsg: 'token' }],
])('a saved failure is refused: %j', async (reply) => {
  expect((await refusal(reply)).code).toBe('error-reply');
});
