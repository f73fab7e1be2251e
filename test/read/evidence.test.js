// Schemas with misleading names. Each is read correctly, or asked about with a proposal that `init --yes` takes.
import { describe, expect, test } from 'vitest';
import { example } from '../support/project.js';
import { exported, flagsIn } from './exported.js';
import { source } from './schemas.js';

const USERS = { 'users(id*,nickname)': '1,Ann/2,Bo/3,Cy' };
const GROUPS = { 'im_group(id*,name)': '10,Hikers/11,Cooks' };
const OWNED = { 'im_group(id*,name,owner_id)': '10,Hikers,1/11,Cooks,2' };
const MEMBERS = { 'im_group_member(group_id,user_id)': '10,1/10,2/10,3/11,2/11,3' };
const WITH_OWNERS = { 10: '1:owner 2 3', 11: '2:owner 3' };
const NO_OWNERS = { 10: '1 2 3', 11: '2 3' };
const RANKED = { 10: '1:owner 2:admin 3', 11: '2:owner' };
const chats = (column, ofGroup, ofChat) => ({
  ...USERS,
  ...MEMBERS,
  [`im_group(id*,name,${column})`]: `10,Hikers,${ofGroup}/11,,${ofChat}`,
});
const ranks = (column, [owner, admin, member]) => ({
  ...USERS,
  ...OWNED,
  [`im_group_member(group_id,user_id,${column})`]: `10,1,${owner}/10,2,${admin}/10,3,${member}/11,2,${owner}`,
});
const muted = (records) => records.flatMap(({ user_id, muted_until }) => (muted_until ? user_id : []));
const has = (values) => (records) => expect(records).toContainEqual(expect.objectContaining(values));

// Each row: the tables, the groups, and a further check of the records.
const READ = {
  'a flag of groups': [chats('is_group', 1, 0), { 10: '1 2 3' }],
  'a flag of one-to-one chats': [chats('is_direct', 'false', 'true'), { 10: '1 2 3' }],
  'a type that a comment explains': [chats('type:1 单聊 2 群聊', 2, 1), { 10: '1 2 3' }],
  'a type in words': [chats('type', 'group', 'private'), { 10: '1 2 3' }],
  "a type on the members' rows, and a chat with none": [
    {
      ...USERS,
      'im_group(id*,name)': '10,A/11,B/12,C',
      'im_group_member(group_id,user_id,type)': '10,1,group/10,2,group/11,2,single/11,3,single',
    },
    { 10: '1 2' },
  ],
  'roles in a comment': [ranks('role:0群主，1管理员，2普通成员', [0, 1, 2]), RANKED],
  'roles under the name of a state': [ranks('user_status:1 普通成员 2 管理员 3 群主', [3, 2, 1]), RANKED],
  'roles with their labels first': [ranks('role:member=1; admin=5; owner=9', [9, 5, 1]), RANKED],
  'a comment that contradicts the name': [
    { ...USERS, ...GROUPS, 'im_group_member(group_id,user_id,is_deleted:0 已删除 1 正常)': '10,1,1/10,2,0/11,2,1' },
    { 10: '1', 11: '2' },
  ],
  'a comment that explains one value of a flag': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,is_deleted:1 = 已解散)': '10,A,0/11,B,1' },
    { 10: '1 2 3' },
  ],
  'flags and times that only their comments name': [
    {
      ...USERS,
      'im_group(id*,name,sfjs:是否解散)': '10,A,0/11,B,1',
      'im_group_member(group_id,user_id,sfqz:是否群主,sfgly:是否管理员 1是 2否,tqsj:退群时间)':
        '10,1,1,2,/10,2,0,1,/10,3,0,2,2024-01-01/11,2,1,2,',
    },
    { 10: '1:owner 2:admin' },
  ],
  'a flag of admins that its comment inverts': [ranks('is_admin:0管理员 1普通成员', [1, 0, 1]), RANKED],
  'a flag of groups that its comment inverts': [chats('is_group:0群聊 1单聊', 0, 1), { 10: '1 2 3' }],
  'a group of two with no name, which its flag calls a group': [chats('is_group', 1, 1), NO_OWNERS],
  'a state of which one code is a mute': [
    { 'group_user(group_id,user_id,status:0正常 1禁言 2退出)': '1,10,0/1,11,1/1,12,2' },
    { 1: '10 11' },
    (records) => expect(muted(records)).toEqual(['11']),
  ],
  'a mute that is about alerts, and a time that is about something else': [
    { 'group_user(group_id,user_id,is_mute:消息免打扰 0否 1是,c3:会员到期时间)': '1,10,0,0/1,11,1,4102444800' },
    { 1: '10 11' },
    (records) => [expect(muted(records)).toEqual([]), has({ user_id: '11', notify: 'none' })(records)],
  ],
  'a level that matches a member by chance': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,lvl:群等级)': '10,A,1/11,B,2' },
    NO_OWNERS,
  ],
  'a setting that the groups of two happen to share': [
    {
      'im_group(id*,name,verified)': '9,A,1/10,B,1/11,C,0',
      'im_group_member(group_id,user_id)': '9,1/9,2/9,3/10,1/10,2/10,3/11,2/11,3',
    },
    { 9: '1 2 3', ...NO_OWNERS },
  ],
  'ids with and without accents': [
    { 'users(user_id*,nickname)': 'josé,J', 'im_group_member(group_id,user_id)': '10,jose' },
    { 10: 'josé' },
  ],
  'a state that only its comment names': [
    { ...USERS, ...GROUPS, 'im_group_member(group_id,user_id,zt:状态：0正常 1退群)': '10,1,0/10,2,1/11,2,0' },
    { 10: '1', 11: '2' },
  ],
  "a group's number, which is no owner": [
    { ...USERS, ...MEMBERS, 'im_group(id*,account:群号,name)': '10,club1,A/11,club2,B' },
    NO_OWNERS,
  ],
  'a setting that matches a member by chance': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,sort_order,join_way)': '10,A,1,1/11,B,2,2' },
    NO_OWNERS,
  ],
  'ids in another case': [
    {
      'im_group(group_id*,name)': 'hikers,Hikers',
      'users(user_id*,nickname)': 'ann,A/Bo,B',
      'im_group_member(group_id,user_id)': 'hikers,ANN/Hikers,bo',
    },
    { hikers: 'Bo ann' },
    (records) => expect(records.filter(({ type }) => type === 'user')).toHaveLength(2),
  ],
  'groups that only their key shows': [
    { ...USERS, 'allgroup(id*,groupname)': '10,Hikers', 'groupuser(groupid,userid)': '10,1/10,2' },
    { 10: '1 2' },
    has({ group_name: 'Hikers' }),
  ],
  'foreign keys, to a second key': [
    { ...USERS, 'rooms(id*,code,name)': '1,r2,A/2,r1,B', 'room_members(place>rooms.code,who>users.id)': 'r1,1/r2,2' },
    { r1: '1', r2: '2' },
    has({ group_id: 'r1', group_name: 'B' }),
  ],
  'users beside a table that adds nothing': [
    {
      't_user(id*,nick_name)': '1,Ann/2,Bo/3,Cy',
      'user_info(id*,user_id,city)': '1,1,North/2,2,South',
      ...GROUPS,
      ...MEMBERS,
    },
    NO_OWNERS,
    has({ user_id: '3', user_name: 'Cy' }),
  ],
  'users whose names are in a second table': [
    {
      'user(id*,password)': '1,x/2,x/3,x',
      'user_detail(user_id*,nick_name,city)': '1,Ann,North',
      ...GROUPS,
      ...MEMBERS,
    },
    NO_OWNERS,
    has({ user_id: '1', user_name: 'Ann' }),
  ],
  'a stale copy of the name': [
    {
      ...USERS,
      ...OWNED,
      'im_group_user(group_id,group_name,user_id,deleted)': '10,Hikers,1,0/10,Walkers,2,0/10,Old,3,1/11,Cooks,2,0',
    },
    { 10: '1:owner 2', 11: '2:owner' },
    has({ group_name: 'Hikers' }),
  ],
  'a time of creation on both tables': [
    {
      'im_group(id*,name,create_time)': '10,A,2023-01-01 08:00:00',
      'im_group_member(group_id,uid,create_time)': '10,1,2024-01-01 08:00:00/10,2,2024-01-01 08:00:00',
    },
    { 10: '1 2' },
    (records) => [has({ created_at: 1672531200 })(records), has({ user_id: '2', join_time: 1704067200 })(records)],
  ],
  'fields that comments and values name': [
    {
      ...MEMBERS,
      'im_group(id*,mc:群名称,head_image)': [
        ['10', 'A', 'https://example.test/a.png'],
        ['11', 'B', ''],
      ],
    },
    NO_OWNERS,
    has({ group_name: 'A', group_avatar: 'https://example.test/a.png' }),
  ],
};

const PROPOSED = {
  'a code of one-to-one chats': [chats('c7', 4, 9), { 10: '1 2 3' }],
  'a key that only one-to-one chats have': [chats('pair', '', '2_3'), { 10: '1 2 3' }],
  'chats that only lack a name': [{ ...USERS, ...MEMBERS, 'im_group(id*,name)': '10,Hikers/11,' }, { 10: '1 2 3' }],
  'an owner by comment': [{ ...USERS, ...MEMBERS, 'im_group(id*,name,c3:创建者id)': '10,A,1/11,B,2' }, WITH_OWNERS],
  'an owner by values': [{ ...USERS, ...MEMBERS, 'im_group(id*,name,qz)': '10,A,1/11,B,2' }, WITH_OWNERS],
  'an owner beside a creator': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,creator_id,qz:群主)': '10,A,3,1/11,B,3,2' },
    WITH_OWNERS,
  ],
  'an owner by user name': [
    { 'users(id*,username)': '1,ann/2,bo/3,cy', ...MEMBERS, 'im_group(id*,name,qz:群主账号)': '10,A,ann/11,B,bo' },
    WITH_OWNERS,
  ],
  'one admin in each list': [
    { 'groups(group_id,name,members,admins)': '1,A,1;2;3,2/2,B,2;4,4' },
    { 1: '1 2:admin 3', 2: '2 4:admin' },
  ],
  'participants, of whom one is a bot': [
    {
      ...USERS,
      ...GROUPS,
      'participants(id*,group_id,participant_id,participant_type)': '1,10,1,User/2,10,3,Bot/3,11,2,User',
    },
    { 10: '1', 11: '2' },
  ],
  'members of groups and of projects': [
    {
      ...USERS,
      ...GROUPS,
      'memberships(id*,user_id,source_id,source_type)': '1,1,10,Group/2,3,10,Project/3,2,11,Group/4,1,11,Group',
    },
    { 10: '1', 11: '1 2' },
  ],
  'a creator who is no user': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,created_by)': '10,A,system/11,B,system' },
    NO_OWNERS,
  ],
  'members by user name': [
    {
      'user(uid*,username,groupId)': '1,ann,10/2,bo,10',
      'group_info(group_id*,groupName,members)': [['10', 'A', '[ann, bo]']],
    },
    { 10: '1 2' },
    (records) => expect(records.filter(({ type }) => type === 'user')).toHaveLength(2),
  ],
  'members among contacts, beside sessions': [
    {
      'user_info(user_id*,nick_name)': 'U1,Ann/U2,Bo',
      'group_info(group_id*,group_name,group_owner_id)': 'G1,Hikers,U1',
      'user_contact(user_id,contact_id,contact_type:0 好友 1 群)': 'U1,G1,1/U1,U2,0/U2,U1,0',
      'chat_session_user(user_id,contact_id,session_id)': 'U1,G1,s1/U2,G1,s1/U1,U2,s2',
    },
    { G1: 'U1:owner' },
  ],
  'tables and ids of no known name': [
    { 'client(ano*,nickname)': '501,Ann/502,Bo', 'groups(gno*,name)': 'a1,A', 'seat(ano,gno)': '501,a1/502,a1' },
    { a1: '501 502' },
    has({ user_id: '502', user_name: 'Bo' }),
  ],
  'roles that the owners show': [ranks('role', [1, 2, 3]), RANKED],
  'roles in free words': [ranks('role:1本群群主 2超级管理员 3普通成员', [1, 2, 3]), RANKED],
  'roles in a table of their own': [
    { ...ranks('role_id', [7, 5, 6]), 'role(id*,title)': '5,moderator/6,user/7,owner' },
    RANKED,
  ],
  'states in free words': [
    {
      ...USERS,
      ...GROUPS,
      'im_group_member(group_id,user_id,status:1 正常 2 被管理员踢出 3 主动退出群)': '10,1,1/10,2,2/11,2,1/11,3,3',
    },
    { 10: '1', 11: '2' },
  ],
  'a flag that every owner lacks': [
    { ...USERS, ...OWNED, 'im_group_member(group_id,user_id,is_accept)': '10,1,0/10,2,0/10,3,1/11,2,0/11,3,0' },
    WITH_OWNERS,
  ],
  'a mute by comment': [
    { 'group_user(group_id,user_id,c3:禁言到期时间)': '1,10,0/1,11,4102444800' },
    { 1: '10 11' },
    has({ user_id: '11', muted_until: 4102444800 }),
  ],
  'a mute by its times': [
    { 'group_user(group_id,user_id,c3)': '1,10,0/1,11,4102444800' },
    { 1: '10 11' },
    has({ muted_until: 4102444800 }),
  ],
  'a right to speak': [
    { 'group_user(group_id,user_id,can_speak)': '1,10,1/1,11,0' },
    { 1: '10 11' },
    (records) => expect(muted(records)).toEqual(['11']),
  ],
  'a whole group muted': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,owner_id,is_all_muted)': '10,A,1,1/11,B,2,0' },
    WITH_OWNERS,
    has({ group_id: '10', mute_all: 'members' }),
  ],
};

const OPEN = {
  'no member among the users': [
    { 'user(username)': 'ann/bo', 'chat_user(chat_id,user_id)': '1,1/1,2' },
    'No member matches a user',
  ],
  'most members gone': [{ 'group_user(group_id,user_id,is_quit)': '1,1,1/1,2,1/1,3,1/1,4,1/1,5,0' }, '4 of 5 rows'],
  'two columns that may be the owner': [
    { ...USERS, ...MEMBERS, 'im_group(id*,name,aa,bb)': '10,A,1,2/11,B,2,3' },
    'no owner',
  ],
  'a flag of groups that sizes contradict': [chats('is_group', 0, 1), 'more than two members'],
  'an owner whose foreign key is to a membership': [
    {
      ...USERS,
      'im_group(id*,name,owner_id>im_group_member.id)': '10,A,2',
      'im_group_member(id*,group_id,user_id)': '1,10,2/2,10,3',
    },
    'foreign key',
  ],
  'two kinds of group, each with its members': [
    { ...USERS, ...GROUPS, ...MEMBERS, 'channels(id*,name)': '20,C', 'channel_members(channel_id,user_id)': '20,1' },
    'channel_members',
  ],
  'codes that nothing explains': [
    { ...GROUPS, 'im_group_member(group_id,user_id,status)': '10,1,1/10,2,2' },
    '"status"',
  ],
};

async function expectPinned(app, groups, check) {
  const written = await app.init();
  expect(written.exitCode, written.questions[0]?.message ?? written.message).toBe(0);
  expect(written.config.content.inputs.every(({ kind }) => kind)).toBe(true);
  const pinned = await app.pinned();
  expect(pinned.groups, pinned.message).toEqual(groups);
  expect(pinned.codes).not.toContain('mapping-doubt');
  check?.(pinned.records);
  return written;
}

test.each(Object.entries(READ))('%s needs no flag', async (_, [tables, groups, check]) => {
  const app = source(tables);
  const read = await app.read();
  expect(read.groups, read.message).toEqual(groups);
  check?.(read.records);
  await expectPinned(app, groups, check);
});

test.each(Object.entries(PROPOSED))('%s is asked about, with a proposal', async (_, [tables, groups, check]) => {
  const app = source(tables);
  expect(await app.read()).toMatchObject({ exitCode: 2, records: [] });
  const { taken } = await expectPinned(app, groups, check);
  expect(taken[0].evidence).not.toBe('');
});

test.each(Object.entries(OPEN))('%s stays an open question', async (_, [tables, words]) => {
  const app = source(tables);
  expect(await app.read()).toMatchObject({ exitCode: 2, message: expect.stringContaining(words) });
  expect((await app.init()).exitCode).toBe(2);
  expect((await app.pinned()).exitCode).toBe(2);
});

test('the advice of a plain run is the proposal', async () => {
  const app = source(PROPOSED['an owner by values'][0]);
  const { remedy } = await app.read();
  expect(remedy).toContain("In 2 of 2 groups, its value is one of that group's members");
  expect((await app.read(flagsIn(remedy))).groups).toEqual(WITH_OWNERS);
  expect((await app.read({ ignore: 'qz' })).groups).toEqual(NO_OWNERS);
});

test('no column is advised that its values contradict', async () => {
  const { remedy } = await source({ 'users(U_qq,U_name,U_photoID)': '501,Ann,1/502,Bo,2' }).read();
  expect(flagsIn(remedy).map).toEqual(['user_id=users.U_qq']);
  const strangers = await source({ ...USERS, ...GROUPS, 'im_group_member(group_id,actor_no)': '10,77/11,78' }).read();
  expect(strangers.remedy).not.toContain('=im_group_member.actor_no');
});

test('the audit sees past the first rows', async () => {
  const groups = Array.from({ length: 3000 }, (_, at) => [
    `g${at}`,
    at < 1500 ? `Name ${at}` : '',
    at < 1500 ? '5' : '6',
  ]);
  const members = groups.flatMap(([id, name]) =>
    (name ? ['a', 'b', 'c', 'd', 'e'] : ['a', 'b']).map((user) => [id, user]),
  );
  const app = source({ 'members(group_id,user_id)': members, 'groups(id,name,c9)': groups }, 'csv');
  const { remedy } = await app.read();
  expect(flagsIn(remedy)).toEqual({ direct: ['c9=6'] });
  expect((await app.read(flagsIn(remedy))).source).toMatchObject({ groups: 1500, members: 7500 });
});

test('a member with no row among the users of a database gets a warning', async () => {
  const result = await source({ ...USERS, ...GROUPS, 'im_group_member(group_id,user_id)': '10,1/10,2/11,9' }).read();
  expect(example(result, 'suspect-id').message).toContain('"9"');
});

describe('options', () => {
  test('--where on the groups also filters their members', async () => {
    const result = await source(chats('app', 'a', 'b')).read({ where: 'app=a' });
    expect(result).toMatchObject({ exitCode: 0, groups: { 10: '1 2 3' } });
  });

  test('--map is given once for each table', async () => {
    const app = source({ 'users(login,nickname)': 'ann,Ann', 'group_members(group_id,who)': '10,ann' });
    const result = await app.read({ map: ['user_id=group_members.who', 'user_id=users.login'] });
    expect(result.groups).toEqual({ 10: 'ann' });
    has({ user_id: 'ann', user_name: 'Ann' })(result.records);
  });

  test('user_alias finds each of many users, and refuses a name that two share', async () => {
    const users = Array.from({ length: 3000 }, (_, at) => [`${at + 1}`, `Zoë山${at}`]);
    const members = users.map(([id, login]) => [`g${id}`, login.toUpperCase()]);
    const tables = (...more) => ({
      'users(id*,login)': [...users, ...more],
      'group_members(group_id,user_id)': members,
    });
    const options = { map: 'user_alias=users.login' };
    const { groups } = await source(tables()).read(options);
    expect(groups).toEqual(Object.fromEntries(users.map(([id]) => [`g${id}`, id])));
    expect(await source(tables(['0', 'zoe山7'])).read(options)).toMatchObject({
      exitCode: 2,
      codes: ['ambiguous-column'],
    });
  });

  test('--map reaches a key in a JSON cell, and a cell that is no JSON is an error', async () => {
    const rows = 'group_id,group_name,owner,setting\n1,A,9,"{""talk"":{""off"":1}}"\n2,B,9,\n';
    const options = { map: 'mute_all=setting.talk.off' };
    const { records } = await exported(rows, options);
    expect(
      records
        .filter(({ type }) => type === 'group')
        .map(({ mute_all }) => mute_all)
        .sort(),
    ).toEqual(['members', undefined]);
    expect((await exported(`${rows}3,C,9,{broken\n`, options)).codes).toContain('unreadable-value');
  });

  test('one column gives both a state and a field', async () => {
    const app = source({ 'groups(group_id,name,owner,status)': '1,A,ann,0/2,B,ann,2/3,C,ann,3' }, 'csv');
    const options = { map: { mute_all: 'status' }, values: { status: { 0: 'none', 2: 'dissolved', 3: 'members' } } };
    await app.init(options);
    for (const result of [await app.read(options), await app.pinned()]) {
      expect(Object.keys(result.groups).sort()).toEqual(['1', '3']);
      has({ group_id: '3', mute_all: 'members' })(result.records);
    }
  });

  test('the warning about garbled text names the flag that repairs it', async () => {
    const app = source({ 'members(group_id,user_id,name_card)': '1,ann,ZoÃ«' });
    const { encoding } = flagsIn(example(await app.read(), 'garbled-text').remedy);
    has({ name_card: 'Zoë' })((await app.read({ encoding: encoding[0] })).records);
  });
});

test('a row with ids is not a row of totals', async () => {
  expect((await exported('name_card,group_id,user_id\nAnn,1,7\nTotal War,1,8\nTotal,,2\n')).groups).toEqual({
    1: '7 8',
  });
  expect((await exported('group_id,user_id\nChess,7\nTotal War,8\nTotal,2\n')).groups).toEqual({
    Chess: '7',
    'Total War': '8',
  });
});

test('a final total above the number of rows affects every group, however many there are', async () => {
  const rows = Array.from({ length: 1200 }, (_, at) => `g${at},u${at}\n`).join('');
  const { groups } = await exported(`group_id,user_id\n${rows}Total: 5000,\n`);
  expect([groups.g0, groups.g1199]).toEqual(['u0 ...', 'u1199 ...']);
});

test('records under a second key of a reply are read, and those under "errors" are reported', async () => {
  const seat = (user_id) => [{ group_id: 'g', user_id }];
  expect((await exported({ data: seat('ann'), entities: seat('bob') })).groups).toEqual({ g: 'ann bob' });
  expect(await exported({ data: seat('ann'), errors: seat('bob') })).toMatchObject({
    groups: { g: 'ann' },
    codes: ['unread-content'],
  });
});
