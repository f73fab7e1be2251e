// Dumps in the shapes of real systems, with invented rows: each is read correctly, or asked about with advice that
// works.
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { init } from '../../../src/index.js';
import { example, folder, project } from '../../support/project.js';
import { exportWith, flagsIn } from '../exported.js';

/**
 * A table is `name(columns)` and its rows, separated by slashes. A star marks the key, and a colon starts a comment.
 */
function dumpOf(tables, closing = '-- Dump completed\n') {
  const statements = Object.entries(tables).map(([head, rows]) => {
    const [, name, list] = /(\w+)\((.*)\)/.exec(head);
    const columns = list.split(',').map((column) => /(\w+)(\*)?(?::(.*))?/.exec(column));
    const key = columns.flatMap(([, column, star]) => (star ? `\`${column}\`` : []));
    const parts = columns.map(([, column, , comment = '']) => `\`${column}\` varchar(64) COMMENT '${comment}'`);
    const values = rows.split('/').map((row) => `(${row.split(',').map((cell) => (cell ? `'${cell}'` : 'NULL'))})`);
    return `CREATE TABLE \`${name}\` (${[...parts, ...(key.length > 0 ? [`PRIMARY KEY (${key})`] : [])]});
      ${rows ? `INSERT INTO \`${name}\` VALUES ${values};` : ''}\n`;
  });
  return `${closing && '-- MySQL dump 10.13\n'}${statements.join('')}${closing}`;
}

const saved = (tables) => ({ files: [folder().write('app.sql', dumpOf(tables))] });
const RIGHT = { groups: { 7: '1:owner 2' }, users: ['1', '2'] };
const outcome = ({ groups, users }) => ({ groups, users });
const USERS = { 'user(id*,nickname,password,phone)': '1,Ann,hunter2,13800138000/2,Bob,hunter2,13800138001' };
const GROUPS = { 'groups(id*,name,owner_id,deleted)': '7,G,1,0/8,H,1,1' };
const MEMBERS = { 'group_member(id*,group_id,user_id,quit)': '1,7,1,0/2,7,2,0/3,7,9,1/4,8,1,0' };
const PLAIN = { ...USERS, ...GROUPS, ...MEMBERS };

const CLEAR = {
  'an app with staff, messages, friends, applications and block lists': {
    'sys_user(user_id*,user_name,password)': '90,root,x',
    'sys_user_role(user_id*,role_id*)': '90,1',
    'role(id*,name)': '1,admin',
    'im_user(id*,nick_name,password)': '1,Ann,x/2,Bob,x',
    'im_group(id*,name,owner_id,dissolve)': '7,G,1,0/8,H,1,1',
    'im_group_member(id*,group_id,user_id,quit,quit_time)': '1,7,1,0,/2,7,2,0,/3,7,9,1,2022-01-01',
    'im_group_message(id*,group_id,user_id,content)': '1,7,9,hi',
    'im_group_apply(id*,group_id,user_id)': '1,7,9',
    'im_group_blacklist(id*,group_id,user_id)': '1,7,9',
    'im_group_notice(id*,group_id,user_id,content)': '1,7,9,hi',
    'im_group_setting(id*,group_id,user_id,top)': '1,7,9,0',
    'im_friend(id*,user_id,friend_id)': '1,1,9',
  },
  'tables in the manner of OpenIM': {
    'users(user_id*,name,face_url)': '1,Ann,/2,Bob,',
    'groups(group_id*,name,creator_user_id)': '7,G,1',
    'group_members(group_id*,user_id*,nickname,inviter_user_id)': '7,1,a,/7,2,b,9',
    'group_requests(user_id*,group_id*,handle_result)': '9,7,0',
    'conversations(owner_user_id*,conversation_id*,user_id,group_id)': '1,c,9,7',
    'blacks(owner_user_id*,block_user_id*)': '1,9',
    'friends(owner_user_id*,friend_user_id*)': '1,9',
  },
  shards: {
    ...USERS,
    ...GROUPS,
    'group_member_0(group_id*,user_id*)': '7,1',
    'group_member_1(group_id*,user_id*)': '7,2',
  },
  'names that end in info and rel': {
    't_user_info(uid*,nickname)': '1,Ann/2,Bob',
    't_group_info(gid*,group_name,owner_uid,is_del)': '7,G,1,0/8,H,1,1',
    't_group_user_rel(gid*,uid*)': '7,1/7,2/8,2',
    't_group_msg(id*,gid,uid,body)': '1,7,9,hi',
  },
  "a user's own group_id, which is about permissions": {
    ...GROUPS,
    ...MEMBERS,
    'users(id*,nickname,group_id)': '1,Ann,3/2,Bob,3',
  },
};

const ASKED = {
  'channels that lie in a team': [
    {
      ...USERS,
      'channels(id*,team_id,name)': '7,3,G',
      'channel_members(id*,channel_id,user_id,role)': '1,7,1,owner/2,7,2,member',
    },
    {},
  ],
  'a backup of the members': [{ ...PLAIN, 'group_member_bak(id*,group_id,user_id,quit)': '1,7,9,0' }, {}],
  'a second table of group and user ids': [{ ...PLAIN, 'group_visitor(group_id,user_id)': '7,9' }, {}],
  'rooms beside groups for permissions, as in Nextcloud': [
    {
      'oc_users(uid*,displayname)': '1,Ann/2,Bob',
      'oc_groups(gid*,displayname)': 'admin,admin',
      'oc_group_user(gid*,uid*)': 'admin,1',
      'oc_talk_rooms(id*,name,owner_id)': '7,G,1',
      'oc_talk_attendees(id*,room_id,actor_id)': '1,7,1/2,7,2',
    },
    { table: ['oc_users', 'oc_talk_rooms', 'oc_talk_attendees'], map: 'user_id=actor_id' },
  ],
  'a dated copy': [
    { ...PLAIN, 'group_member_20230101(id*,group_id,user_id,quit)': '1,7,9,0' },
    { table: ['user', 'groups', 'group_member'] },
  ],
  "Django's own groups": [
    {
      'auth_user(id*,username,password)': '1,ann,x/2,bob,x',
      'auth_group(id*,name)': '3,staff',
      'auth_user_groups(id*,user_id,group_id)': '1,1,3',
      'chat_room(id*,name,owner_id)': '7,G,1',
      'chat_room_members(id*,room_id,user_id)': '1,7,1/2,7,2',
    },
    { table: ['auth_user', 'chat_room', 'chat_room_members'] },
  ],
  'a group whose user_id is its owner': [
    { ...USERS, ...MEMBERS, 'groups(group_id*,name,user_id,deleted)': '7,G,1,0/8,H,9,1' },
    {},
  ],
  'groups under a name of their own': [
    {
      ...USERS,
      'circles(id*,name,owner_id,deleted)': '7,G,1,0/8,H,1,1',
      'circle_members(circle_id,user_id)': '7,1/7,2/8,1',
    },
    { map: 'group_id=circle_id' },
  ],
};

describe('choosing tables', () => {
  test.each(Object.entries(CLEAR))('%s', async (_, tables) => {
    const result = await exportWith(saved(tables));
    expect(outcome(result), result.message).toEqual(RIGHT);
  });

  test.each(Object.entries(ASKED))('%s is asked about', async (_, [tables, answer]) => {
    const source = saved(tables);
    const first = await exportWith(source);
    expect([first.exitCode, first.records]).toEqual([2, []]);
    const advised = Object.keys(answer).length > 0 ? answer : flagsIn(first.advice);
    const second = await exportWith({ ...source, ...advised });
    expect(outcome(second), first.advice + second.message).toEqual(RIGHT);
  });

  test('with no table of members, the groups are not read as empty', async () => {
    const result = await exportWith(saved({ ...USERS, ...GROUPS, 'seats(a,b)': '7,1' }));
    expect(result.codes).toEqual(['unclear-table']);
  });

  test('a misspelt table is named, with those that there are', async () => {
    const result = await exportWith({ ...saved(PLAIN), table: ['group_member', 'gruops'] });
    expect([result.exitCode, result.records]).toEqual([2, []]);
    expect(result.remedy).toContain('groups');
  });
});

test('a column is judged over the whole table, and a finding names the row by its key', async () => {
  const rows = Array.from({ length: 1500 }, (_, index) => `k${index},7,${index},${index === 1400 ? 'left' : 'active'}`);
  const result = await exportWith(saved({ 'group_member(id*,group_id,user_id,status)': rows.join('/') }));
  expect(result.users).toHaveLength(1499);
  expect(example(result, 'record-gone')).toMatchObject({
    file: expect.stringMatching(/app\.sql#group_member$/),
    message: expect.stringContaining('(row id=k1400)'),
  });
  const odd = await exportWith(saved({ 'group_member(id*,group_id,user_id,colour)': rows.join('/') }));
  expect(odd.codes).toContain('unclear-column');
});

test('no row of a table is a header or a total, and NULL in quotes is text', async () => {
  const result = await exportWith(saved({ 'seats(gid,uid,name_card)': 'gid,uid,NULL/total,7,' }));
  expect(result.groups).toEqual({ gid: 'uid', total: '7' });
  expect(result.records.find(({ name_card }) => name_card).name_card).toBe('NULL');
});

test('secrets are shown nowhere, even as a key', async () => {
  const tables = { ...PLAIN, 'people(phone*,who,token)': '555-0100,x,hunter2' };
  for (const table of [undefined, ['people']]) {
    expect(JSON.stringify(await exportWith({ ...saved(tables), table }))).not.toMatch(/hunter2|13800138|555-0100/);
  }
});

test('a dump that may be cut off says so, and removes nothing', async () => {
  const app = await project();
  const files = [app.write('whole.sql.gz', gzipSync(dumpOf(PLAIN)))];
  expect((await app.sync(undefined, { files })).exitCode).toBe(0);
  const fewer = { ...PLAIN, 'group_member(id*,group_id,user_id,quit)': '1,7,1,0' };
  const unproven = [app.write('compact.sql', dumpOf(fewer, ''))];
  expect(example(await app.sync(undefined, { files: unproven }), 'dump-end-unproven').severity).toBe('warning');
  for (const files of [unproven, [app.write('cut.sql', dumpOf(fewer, '\n'))]]) {
    expect((await app.sync(undefined, { files, prune: true })).exitCode).toBe(2);
    expect(app.writes()).toEqual([]);
  }
});

test('init asks with the comments, and writes one input per table, which later runs use', async () => {
  const home = folder();
  const tables = {
    ...USERS,
    ...GROUPS,
    'group_member(group_id*,user_id*,status:1 in 2 out,joined_at)':
      '7,1,1,2021-01-01/7,2,1,2021-01-01/7,9,2,2021-01-01',
    'group_visitor(group_id,user_id)': '7,9',
  };
  const write = (more) => home.write('app.sql', dumpOf({ ...tables, ...more }));
  const config = home.path('im-migrate.json');
  const asked = [];
  const ask = (question) => {
    asked.push(question.comment ?? question.about);
    if (question.about === 'tables') return { table: [...question.likely, ...question.settled] };
    return question.about === 'setting' ? { timezone: 'UTC' } : { gone: { status: ['2'] } };
  };
  const result = await init({ files: [write()], config, to: 'tencent', env: {}, ask });
  expect([result.exitCode, asked]).toEqual([0, ['tables', '1 in 2 out', 'setting']]);
  expect(result.config.content.inputs.map(({ table }) => table).sort()).toEqual([
    ['group_member'],
    ['groups'],
    ['user'],
  ]);
  expect(outcome(await exportWith({ config }))).toEqual(RIGHT);
  write({ 'message_2(id*,content)': '1,hi' });
  expect(outcome(await exportWith({ config }))).toEqual(RIGHT);
  write({ 'group_member_2(group_id,user_id)': '7,5' });
  expect((await exportWith({ config })).message).toContain('group_member_2');
});
