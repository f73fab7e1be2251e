import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { project, roles } from '../support/project.js';
import { exported, flagsIn } from './exported.js';

/** Amy is in the group, and Ben's cell is the one under test. */
const two = (column, amy, ben) => `gid,uid,${column}\ng,amy,${amy}\ng,ben,${ben}\n`;
const many = (count, row) => Array.from({ length: count }, (_, at) => `${row(at)}\n`).join('');

describe('what is clear is read', () => {
  test.each([
    ['has_left', 'false', 'true'],
    ['IsKicked', 'N', 'Y'],
    ['isremoved', '0', '1'],
    ['del_flag', '0', '1'],
    ['is_quit', '0.00E+00', '1.00E+00'],
    ['_exit', '', '1'],
    ['is_pending', 'f', 't'],
    ['is_banned', '0', '1'],
    ['是否已被踢出', '否', '是'],
    ['退群标记', '0', '1'],
    ['is_member', 'true', 'false'],
    ['in_group', '1', '0'],
    ['joined', 'true', 'false'],
    ['狀態', '正常', '已離開'],
    ['left_at', '2999-01-01', '2022-02-02'],
    ['is_confirmed', '1', '0'],
    ['kicked_at', '0000-00-00 00:00:00', '2022-02-02 02:02:02'],
    ['gmtLeave', '0', '1650000000000'],
    ['leave_date', '9999-12-31', '2022-02-02'],
    ['status', 'ACTIVE', 'PENDING'],
    ['memberState', 'joined', 'invited'],
    ['成员状态', '正常', '已被移除'],
    ['审核状态', '已通过', '待审核'],
    ['role', 'member', 'banned'],
    ['affiliation', 'member', 'outcast'],
  ])('%s: %s stays and %s has gone', async (column, amy, ben) => {
    expect(await exported(two(column, amy, ben))).toMatchObject({ groups: { g: 'amy' }, users: ['amy'] });
  });

  test('a flag column is recognised however its words are joined', async () => {
    const joinings = [
      (a) => a.join('_'),
      (a) => a.join(''),
      (a) => a.join(' ').toUpperCase(),
      (a) => a.map((w) => w[0].toUpperCase() + w.slice(1)).join(''),
    ];
    const parts = [
      [[], ['is'], ['has'], ['member']],
      ['quit', 'left', 'kicked', 'removed', 'deleted'],
      [[], ['flag']],
      joinings,
    ];
    const names = fc.tuple(...parts.map((choices) => fc.constantFrom(...choices)));
    const holds = async ([before, word, after, join]) => {
      expect((await exported(two(join([...before, word, ...after]), 0, 1))).groups).toEqual({ g: 'amy' });
    };
    await fc.assert(fc.asyncProperty(names, holds), { seed: 11, numRuns: 25 });
  });

  test.each(['is_disbanded', 'destroy_flag', '解散标记'])(
    '%s marks a group as dissolved, also from a flat row',
    async (column) => {
      expect((await exported(`gid,owner,${column}\ng,amy,0\nh,ben,1\n`)).users).toEqual(['amy']);
      expect((await exported(`gid,uid,${column}\ng,amy,0\nh,ben,1\n`)).groups).toEqual({ g: 'amy' });
    },
  );

  test.each([
    ['is_exit,exit_time', '0', 'amy'],
    ['status,left_at', 'active', 'amy'],
    ['is_banned,left_at', '0', ''],
    ['status,deleted_at', 'active', ''],
  ])('in %s, %s beside an old time leaves "%s"', async (columns, cell, members) => {
    expect((await exported(`gid,uid,${columns}\ng,amy,${cell},2022-02-02\n`)).groups).toEqual({ g: members });
  });

  test('in a log of memberships the last row counts', async () => {
    const log = 'room_id,user_id,membership\ng,amy,invite\ng,amy,join\ng,ben,join\ng,ben,leave\n';
    expect((await exported(log)).groups).toEqual({ g: 'amy' });
  });

  test.each([
    ['gid,members,moderators,admins,owners\ng,amy;ben;cat;dan,ben,amy;cat,amy\n', 'amy:owner ben:admin cat:admin dan'],
    ['gid,member_ids,master_id,manager_uids\ng,amy;ben;cat,amy,ben\n', 'amy:owner ben:admin cat'],
    ['gid,uid,scheme_admin,is_room_owner\ng,amy,t,t\ng,ben,t,f\ng,cat,f,f\n', 'amy:owner ben:admin cat'],
    ['gid,uid,roles\ng,amy,"admin,owner"\ng,ben,channel_user channel_admin\ng,cat,[]\n', 'amy:owner ben:admin cat'],
    [[{ id: 'g', admins: ['amy'], members: [{ id: 'amy', role: 'member' }, { id: 'ben' }] }], 'amy:admin ben'],
    [[{ id: 'g', creator: 'old', members: [{ id: 'amy', roles: ['moderator', 'owner'] }] }], 'amy:owner'],
  ])('ranks in %j', async (source, members) => {
    const { groups, users } = await exported(source);
    expect([groups, users.join(' ')]).toEqual([{ g: members }, members.replace(/:\w+/g, '')]);
  });

  test("a group's ban list overrides its list of members", async () => {
    const source = [{ id: 'g', name: 'G', members: ['amy', 'ben'], banned: [{ id: 'ben' }], former_members: ['amy'] }];
    expect(await exported(source)).toMatchObject({ groups: { g: 'amy' }, users: ['amy'] });
  });

  test('an owner or admin who left, and an owner 0, are not brought back', async () => {
    const files = {
      'groups.csv': 'gid,owner,admins\ng,ben,cat\nh,0,\n',
      'm.csv': 'gid,uid,quit\ng,amy,0\ng,ben,1\ng,cat,1\nh,amy,0\n',
    };
    expect(await exported(files)).toMatchObject({
      groups: { g: 'amy', h: 'amy' },
      users: ['amy'],
      codes: ['owner-absent', 'record-gone'],
    });
  });
});

describe('what is unclear is asked, and the advised flag gives the right result', () => {
  test.each([
    ['is_leave', '2', '1'],
    ['del_flag', '0', '2'],
    ['is_active', '1', '0'],
    ['blocked', 'false', 'true'],
    ['approved_at', '2022-02-02', ''],
    ['status', 'active', 'lapsed'],
    ['end_date', '2999-01-01', '2022-02-02'],
    ['备注', '在群', '已退出'],
    ['col7', 'joined', 'kicked'],
  ])('%s: %s and %s', async (column, amy, ben) => {
    const source = two(column, amy, ben);
    const asked = await exported(source);
    expect(asked).toMatchObject({
      exitCode: 2,
      codes: ['unclear-column'],
      message: expect.stringContaining(`${amy} (1)`),
    });
    expect((await exported(source, flagsIn(asked.remedy))).groups).toEqual({ g: 'amy' });
  });

  test('codes are never guessed, and "*" never matches members who left', async () => {
    expect((await exported(two('status', 1, 0))).remedy).toContain('--gone status=VALUE');
    expect((await exported('gid,uid,is_quit\ng,a,0\ng,b,1\ng,c,2\n')).remedy).toContain('--gone is_quit=VALUE');
    expect((await exported(two('status', 1, 0), { gone: 'status=0' })).groups).toEqual({ g: 'amy' });
    expect((await exported(two('role', 'guest', 'kicked'), { roleMap: '*=member' })).groups).toEqual({ g: 'amy' });
    expect((await exported(two('role', 2, 4))).advice).not.toMatch(/\*|4=member/);
    expect((await exported(two('role', 2, 4), { roleMap: '2=owner', gone: 'role=4' })).groups).toEqual({
      g: 'amy:owner',
    });
  });

  test.each(['power', 'level', 'captain', 'user_type'])('codes under %s', async (column) => {
    const source = `gid,uid,${column}\ng,amy,9\ng,ben,5\ng,cat,0\n`;
    const flags = flagsIn((await exported(source)).remedy);
    expect(flags.roleMap).toEqual(['9=ROLE,5=ROLE,0=ROLE']);
    const settled = await exported(source, { map: flags.map, roleMap: '9=owner, 5=admin,0=member' });
    expect(settled.groups).toEqual({ g: 'amy:owner ben:admin cat' });
  });

  test.each([
    ['status', '1', '2'],
    ['x', 'active', 'left'],
    ['is_quit', '0', '2'],
  ])('a value of %s far beyond the first rows', async (column, usual, late) => {
    const source = `gid,uid,${column}\n${many(3000, (at) => `g,u${at},${usual}`)}g,ben,${late}\n`;
    expect((await exported(source)).message).toContain(`${usual} (3,000), ${late} (1)`);
  });

  test("the advice names the table where a group's column has the same name", async () => {
    const files = {
      'clubs.csv': 'gid,gname,is_active\ng,G,1\nh,H,0\n',
      'seats.csv': 'gid,uid,is_active\ng,amy,1\nh,amy,1\n',
    };
    const { remedy } = await exported(files);
    expect(remedy).toContain('--gone clubs.is_active=0');
    expect((await exported(files, flagsIn(remedy))).groups).toEqual({ g: 'amy' });
  });

  test('groups within a group are not users', async () => {
    const source = 'group,uid,role,kind\ng,amy,OWNER,User\ng,ops,MEMBER,Group\n';
    const settled = await exported(source, flagsIn((await exported(source)).remedy));
    expect(settled).toMatchObject({ groups: { g: 'amy:owner' }, codes: ['rows-filtered'] });
  });

  test('a column is suggested only where it fits', async () => {
    const { remedy } = await exported('id,uid,身份,city,inviter_id\n1,amy,群主,Xian,3\n');
    expect(flagsIn(remedy)).toEqual({ set: ['group_id=ID'], map: ['group_id=COLUMN'] });
  });
});

describe('anything else does not stop the run', () => {
  test.each([
    ['status', 'online', 'offline'],
    ['status', '1', '1'],
    ['state', 'Ohio', 'WA'],
    ['side', 'right', 'left'],
    ['title', 'Manager', 'Engineer'],
    ['rank', '1', '2'],
    ['days_left', '30', '1'],
    ['join_source', 'apply', 'invite'],
    ['join_type', 'invite', 'apply'],
    ['invited_at', '', '2022-02-02'],
    ['invite_sent', '0', '1'],
    ['create_by', 'admin', 'admin'],
    ['can_leave', '0', '1'],
    ['push_enabled', '1', '0'],
    ['email_confirmed', '1', '0'],
    ['notification_level', '3', '2'],
    ['last_active_at', '', '2022-02-02'],
    ['manager_id', 'zed', 'yan'],
    ['del_id', '0', '1'],
    ['dept', 'People', 'Customer'],
  ])('%s: %s and %s', async (column, amy, ben) => {
    expect((await exported(two(column, amy, ben))).groups).toEqual({ g: 'amy ben' });
  });

  test("a group's is_member and is_admin are about whoever made the export", async () => {
    const source = [{ id: 'g', name: 'G', is_member: false, admin_only: true, enable_forum: false, members: ['amy'] }];
    expect((await exported(source)).groups).toEqual({ g: 'amy' });
  });

  test('few values are shown with their counts, but no secrets', async () => {
    const { inputs } = await exported(
      'gid,uid,city,pwd,userPhone,x\ng,a,Xian,s3,12,13800138000\ng,b,Xian,s3,12,13800138000\n',
    );
    expect(inputs[0].values).toEqual([{ column: 'city', values: [{ value: 'Xian', count: 2 }] }]);
  });
});

describe('users', () => {
  const members = 'gid,uid,role\ng,amy,owner\ng,ben,admin\n';

  test('a deleted one leaves under --prune, and a deactivated one is reported', async () => {
    const target = await project();
    const sync = (users) =>
      target.sync(undefined, {
        files: [target.write('m.csv', members), target.write('users.csv', users)],
        prune: true,
      });
    const first = await sync('uid,is_active,deleted_at\namy,1,\nben,0,\n');
    expect(first.findings.kinds).toMatchObject([{ code: 'user-deactivated', examples: [{ user_id: 'ben' }] }]);
    expect(Object.keys(roles(target.group('g')))).toEqual(['amy', 'ben']);
    const second = await sync('uid,is_active,deleted_at\namy,1,\nben,0,2022-02-02\n');
    expect([second.exitCode, second.source.users, Object.keys(roles(target.group('g')))]).toEqual([0, 1, ['amy']]);
  });

  test('a deleted one owns nothing, and one who signed up again is not deleted', async () => {
    const files = { 'groups.csv': 'gid,owner,members\ng,ben,amy\n', 'users.csv': 'uid,deleted\namy,1\namy,0\nben,1\n' };
    expect(await exported(files)).toMatchObject({ groups: { g: 'amy' }, users: ['amy'] });
  });
});

describe('options', () => {
  test("values says what a column's codes mean, and a new code stops the run", async () => {
    const values = { is_mute: { 1: 'yes', 2: 'no' }, st: { 7: 'present', 8: 'gone' } };
    const source = 'gid,uid,is_mute,st\ng,amy,1,7\ng,ben,2,7\ng,cat,2,8\n';
    const members = (await exported(source, { values })).records.filter(({ type }) => type === 'member');
    expect(members.map(({ user_id, muted_until }) => [user_id, muted_until > 0])).toEqual([
      ['amy', true],
      ['ben', false],
    ]);
    expect((await exported(`${source}g,dan,2,9\n`, { values })).message).toContain('9 (1)');
  });

  test('--strict refuses a column until it is named', async () => {
    expect((await exported(two('city', 'a', 'b'), { strict: true })).codes).toEqual(['not-named']);
    expect((await exported(two('city', 'a', 'b'), { strict: true, ignore: 'City' })).groups).toEqual({ g: 'amy ben' });
  });

  test.each([{ gone: 'stauts=2' }, { where: 'stauts=1' }, { table: 'stauts' }])('%j names nothing', async (options) => {
    expect((await exported(two('x', 1, 2), options)).message).toMatch(/stauts names a \w+ that is not in any input/);
  });

  test('--map names a nested level, and --where leaves out a group with its members', async () => {
    const source = [1, 2].map((app) => ({ key: `g${app}`, app, crew: [{ key: `u${app}` }] }));
    const options = { map: ['group_id=key', 'user_id=crew.key'], where: 'app=2' };
    expect(await exported(source, options)).toMatchObject({ groups: { g2: 'u2' }, users: ['u2'] });
  });

  test.each(['amy;ben', 'amy|ben', '张三、李四', '[1,2]'])('the cell %s is never one id', async (cell) => {
    const source = `gid\twho\ng\t${cell}\n`;
    const refused = await exported(source, { map: 'user_id=who' });
    expect([refused.codes, refused.advice]).toEqual([['unreadable-id'], expect.stringContaining('--map members=')]);
    expect((await exported(source, { map: 'members=who' })).users).toHaveLength(2);
  });

  test('unusual separators between ids', async () => {
    expect((await exported('gid,members\ng,a\u0007b^Gc\n')).groups).toEqual({ g: 'a b c' });
    expect((await exported('gid,members\ng,a/b/c\n')).codes).toContain('unreadable-id');
  });
});
