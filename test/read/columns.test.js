import { describe, expect, test } from 'vitest';
import { FOREVER } from '../../src/model/records.js';
import { collect, read, readClean, refusal, save, T } from './support.js';

describe('kinds of table', () => {
  test('a flat table carries all three records, and the summary says how', async () => {
    const { members, inputs } = await readClean(
      '群号,群名称,QQ号,昵称,群昵称,身份,入群时间,最后发言\n1,读书会,7,阿明,班长,群主,2021/3/4 5:06:07,x\n',
    );
    expect(members).toEqual([
      {
        group_id: '1',
        user_id: '7',
        role: 'owner',
        name_card: '班长',
        join_time: T,
        user: { user_name: '阿明' },
        group: { group_name: '读书会' },
      },
    ]);
    expect(inputs).toMatchObject([
      { format: 'csv, comma', encoding: 'utf-8', records: 1, ignored: ['最后发言'], timezone: 'Asia/Shanghai' },
    ]);
    expect(inputs[0].columns).toContainEqual({ column: '入群时间', field: 'join_time' });
    expect(inputs[0].fields).toEqual([
      'group_id',
      'user_id',
      'role',
      'join_time',
      'name_card',
      'user_name',
      'group_name',
    ]);
  });

  test('groups', async () => {
    const { groups } = await readClean(
      `id,name,type,owner_id,create_time,description,notice,icon,capacity,join_mode,invite_mode,全员禁言,ext\ng,G,公开群,a,${T},d,n,i,"2,000",需要验证,manager,是,{}\n`,
    );
    expect(groups).toEqual([
      {
        group_id: 'g',
        group_name: 'G',
        group_type: 'public',
        owner: 'a',
        created_at: T,
        introduction: 'd',
        announcement: 'n',
        group_avatar: 'i',
        max_members: 2000,
        join_policy: 'approval',
        invite_policy: 'admins',
        mute_all: 'members',
        group_custom: '{}',
      },
    ]);
  });

  test('users', async () => {
    expect((await readClean('id,username,nickname,avatar,email\n1,ann,Ann,a.png,x\n')).users).toEqual([
      { user_id: '1', user_name: 'Ann', user_avatar: 'a.png' },
    ]);
    expect((await readClean('user_id\na\nb\n')).users).toHaveLength(2);
  });

  test("a file's name shows what id and name belong to", async () => {
    expect((await readClean('id,name\n1,N\n', { name: 'groups.csv' })).groups).toEqual([
      { group_id: '1', group_name: 'N' },
    ]);
    expect((await readClean('id,name\n1,N\n', { name: 'users.csv' })).users).toEqual([
      { user_id: '1', user_name: 'N' },
    ]);
    expect((await refusal('id,name\n1,N\n')).code).toBe('missing-column');
  });

  test("a database's join table", async () => {
    const { members } = await readClean(
      `id,group_id,user_id,nickname,is_admin,is_owner,muted,created_at,deleted_at\n1,g,a,A,1,1,0,${T},\n2,g,b,B,t,f,1,${T + 1},2022-01-01\n`,
    );
    expect(members).toEqual([
      { group_id: 'g', user_id: 'a', name_card: 'A', role: 'owner', join_time: T },
      {
        group_id: 'g',
        user_id: 'b',
        name_card: 'B',
        role: 'admin',
        join_time: T + 1,
        muted_until: FOREVER,
        gone: true,
      },
    ]);
  });

  test("NetEase's objects, flattened", async () => {
    const teams = await readClean('teamId,name,level,mute,muteType\n1,N,500,true,normal\n');
    expect(teams.groups).toEqual([{ group_id: '1', group_name: 'N', max_members: 500, mute_all: 'members' }]);
    const rows = await readClean('teamId,account,type,active,valid,muteTeam\n1,a,manager,false,true,true\n');
    expect(rows.members).toEqual([{ group_id: '1', user_id: 'a', role: 'admin', notify: 'none' }]);
  });

  test("a name that follows the group from user to user is the group's", async () => {
    const { members } = await readClean('gid,uid,name\ng,a,G\ng,b,G\nh,a,H\n');
    expect(members.map(({ group }) => group.group_name)).toEqual(['G', 'G', 'H']);
  });

  test.each(['Smith, John', 'a|b', '[away] Jo', '张三，李四'])(
    '%s in one name does not make lists of the names',
    async (name) => {
      const { pairs, members } = await readClean(`group_id,user_id,user_name\ng,a,Ann\nh,b,"${name}"\n`);
      expect([pairs, members[1].user.user_name]).toEqual([['g a', 'h b'], name]);
    },
  );

  test('rows that say their kind', async () => {
    const { users, groups, pairs } = await readClean('type,group_id,user_id\nuser,,a\ngroup,g,\nmember,g,a\n');
    expect([users, groups, pairs]).toEqual([[{ user_id: 'a' }], [{ group_id: 'g' }], ['g a']]);
  });

  test.each([
    ['is_private', '1'],
    ['public', 'false'],
    ['visibility', 'Private'],
    ['是否公开', '否'],
  ])('%s %s closes a group', async (column, cell) => {
    expect((await readClean(`group_id,${column}\ng,${cell}\n`)).groups).toEqual([
      { group_id: 'g', join_policy: 'closed' },
    ]);
  });
});

describe('what is not guessed', () => {
  const STAFF = 'badge,name,unit_id,unit_name,title\nb1,Ann,u1,Ops,Lead\nb2,Bo,u1,Ops,Clerk\n';
  const map = { group_id: 'unit_id', user_id: 'badge' };

  test('missing ids get the likely --map', async () => {
    expect((await refusal(STAFF)).remedy).toContain('--map group_id=unit_id --map user_id=badge');
    expect((await refusal('group_id,person\ng,a\n')).remedy).toContain('--map user_id=person');
    expect((await refusal('group_id,group_name,person\ng,G,a\ng,G,b\n')).remedy).toContain('--map user_id=person');
    expect((await refusal('群名称,用户ID\nG,a\n')).remedy).toContain('--map group_id=群名称');
    expect((await refusal('user_id,role\na,owner\n')).remedy).toContain('--set group_id=');
  });

  test('a bare name is read only where its values or the other columns show its meaning', async () => {
    const proven = await read(STAFF, { map });
    expect(proven.members[0]).toEqual({ group_id: 'u1', user_id: 'b1', user: { user_name: 'Ann' } });
    const open = await read('gid,uid,name\nu1,b1,Ann\n');
    expect(open.members[0]).toEqual({ group_id: 'u1', user_id: 'b1' });
    expect(open.findings).toMatchObject([
      { code: 'ambiguous-column', remedy: expect.stringContaining('--map user_name=name') },
    ]);
    const settled = await readClean(STAFF, {
      map: { ...map, group_name: 'Unit Name', role: 'title' },
      roleMap: { lead: 'owner', '*': 'member' },
    });
    expect(settled.members[0]).toMatchObject({
      role: 'owner',
      user: { user_name: 'Ann' },
      group: { group_name: 'Ops' },
    });
  });

  test('if two columns could hold one id, the user must choose', async () => {
    expect(await refusal('gid,uid,account\ng,1,ann\n')).toMatchObject({
      code: 'ambiguous-column',
      remedy: expect.stringContaining('--map user_id=account'),
    });
    expect((await readClean('gid,uid,account\ng,1,ann\n', { map: { user_id: 'account' } })).pairs).toEqual(['g ann']);
    expect((await readClean('gid,uid,user_id\ng,1,ann\n')).pairs).toEqual(['g ann']);
  });

  test('a status column can be named', async () => {
    const table = 'gid,uid,status\ng,a,active\ng,b,left\n';
    expect((await readClean(table, { map: { deleted: 'status' } })).members.map(({ gone }) => gone)).toEqual([
      undefined,
      true,
    ]);
  });

  test('an unread column of roles is asked about', async () => {
    expect((await refusal('gid,uid,standing\ng,a,owner\n')).remedy).toContain('--map role=standing');
  });

  test('--map field=- reads no column', async () => {
    expect((await readClean('gid,uid,role\ng,a,7\n', { map: { role: '-' } })).pairs).toEqual(['g a']);
  });
});

describe('options', () => {
  test.each([
    [{ map: { grop_id: 'gid' } }, 'grop_id'],
    [{ map: { name_card: 'crad' } }, 'crad'],
    [{ columns: ['group_id', 'who'] }, 'who'],
    [{ set: { colour: 'red' } }, 'colour'],
    [{ timezone: 'Mars/Base' }, 'Mars/Base'],
    [{ encoding: 'morse' }, 'morse'],
  ])('%j is a usage error', async (options, word) => {
    expect(await refusal('gid,uid\ng,a\n', options)).toMatchObject({
      code: 'UsageError',
      message: expect.stringContaining(word),
    });
  });

  test('each input may have its own map and constants, and --map needs only one input', async () => {
    const { pairs, groups } = await collect(
      [
        { path: save('who\na\n'), map: { user_id: 'who' }, set: { group_id: 'g', role: 'admin' } },
        { path: save('gid,label\ng,G\n') },
      ],
      { map: { group_name: 'label' } },
    );
    expect([pairs, groups]).toEqual([['g a admin'], [{ group_id: 'g', group_name: 'G' }]]);
  });

  test("a vendor's name gives a table that vendor's numbers", async () => {
    expect((await readClean('tid,accid,type\n1,a,1\n1,b,2\n', { from: 'netease' })).pairs).toEqual([
      '1 a owner',
      '1 b admin',
    ]);
  });
});
