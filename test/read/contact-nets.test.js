// Friends and blocks that no simple rule recognises are read, asked about or named as lost.
import { expect, test } from 'vitest';
import { init } from '../../src/index.js';
import { folder } from '../support/project.js';
import { BOTH, contactsOf, contactsWith, dump } from './contacts.js';

const DIRECTED = { ...BOTH, friendship: 'directed' };
const ofDump = (tables, options) => contactsOf({ 'a.sql': dump(tables) }, { ...DIRECTED, ...options });
const ofJson = (value) => contactsOf({ 'a.json': JSON.stringify(value) }, DIRECTED);
const friends = (column) => `friends (user_id int, friend_id int, ${column})`;
const users = (first = {}) => [1, 2, 3].map((id) => ({ id, name: `n${id}`, ...(id === 1 && first) }));

test.each([
  [friends('accept_time int'), '(1,2,1600000000),(3,4,0)', '1>2'],
  [friends('accepted_at datetime'), "(1,2,'2020-01-01 00:00:00'),(3,4,'0000-00-00 00:00:00')", '1>2'],
  [friends('agree_time datetime'), "(1,2,'2020-01-01 00:00:00'),(3,4,'1970-01-01 08:00:00')", '1>2'],
  [friends('unfriended_at datetime'), "(1,2,NULL),(3,4,'2020-01-01 00:00:00')", '1>2'],
  [friends('is_pass int'), '(1,2,1),(3,4,0)', '1>2'],
  [friends('is_deleted int, deleted_by int'), '(1,2,0,NULL),(3,4,1,3)', '1>2'],
  [friends('is_star int, sort int, gid int, update_time int'), '(1,2,0,1,0,0),(3,4,1,2,1,1600000000)', '1>2,3>4'],
  [friends("f1 int COMMENT '是否置顶'"), '(1,2,0),(3,4,1)', '1>2,3>4'],
  [friends("is_blocked int COMMENT '是否被好友拉黑 0否 1是'"), '(1,2,0),(3,4,1)', '1>2,4!3'],
  [friends("is_blocked int COMMENT '1 if the user is blocked by the friend'"), '(1,2,0),(3,4,1)', '1>2,4!3'],
  [friends("be_blocked int COMMENT '1 if the friend is blocked by the user'"), '(1,2,0),(3,4,1)', '1>2,3!4'],
  [friends("user_remark text COMMENT '好友对用户的备注'"), "(1,2,'x')", '1>2,2>1 x'],
  [friends("remark text COMMENT '用户对好友的备注'"), "(1,2,'x')", '1>2 x'],
  ['blocked_users (user_id int, blocked_by int)', '(4,1)', '1!4'],
  ["blocked_users (user_id int, blocked_by int COMMENT '被谁拉黑')", '(4,1)', '1!4'],
  ['user_profile (user_id int, friend_ids text, black_ids text)', "(1,'2','4'),(2,'1,3','')", '1!4,1>2,2>1,2>3'],
  ['user_settings (user_id int, blocked_users json)', "(1,'[4]'),(2,'[]')", '1!4'],
  ['user_stats (user_id int, blocked_users int)', '(1,3),(2,0)', ''],
])('%s is read', async (head, rows, expected) => {
  const { exitCode, contacts } = await ofDump({ [head]: rows });
  expect([exitCode, contacts.join()]).toEqual([0, expected]);
});

test.each([
  ['zhuangtai', 'int', '(1,2,1),(3,4,0)'],
  ['stage', 'text', "(1,2,'accepted'),(3,4,'invited')"],
  ['deleted_by', 'int', '(1,2,NULL),(3,4,3)'],
  ['parted_on', 'datetime', "(1,2,NULL),(3,4,'2020-01-01 00:00:00')"],
  ['foe', 'int', '(1,2,0),(3,4,1)'],
])('the column %s raises a question, which --ignore answers', async (name, type, rows) => {
  const tables = { [friends(`${name} ${type}`)]: rows };
  expect((await ofDump(tables)).advice).toContain(`--ignore ${name}`);
  expect((await ofDump(tables, { ignore: [name] })).contacts).toEqual(['1>2', '3>4']);
});

test.each([
  'blacklist (user_id int, operator_id int)',
  'denylist (user_id int, denied_user_id int)',
  '_BlockedUsers (A int, B int)',
  '_UserFriends (A int, B int)',
])('%s raises a question, and is lost without --with', async (head) => {
  const [name] = head.split(' ');
  expect((await ofDump({ [head]: '(1,2)' })).advice).toContain(`--ignore ${name}`);
  const plain = await contactsOf({ 'a.sql': dump({ [head]: '(1,2)' }) }, {});
  expect(plain).toMatchObject({ exitCode: 0, lost: [expect.stringContaining(name)] });
});

test('a table where only the columns suggest friends is reported as lost', async () => {
  const { lost } = await ofDump({ 'zebra (user_id int, zebra_id int, friend int, foe int)': '(1,2,1,0),(1,3,0,1)' });
  expect(lost).toEqual([expect.stringContaining('zebra')]);
});

test('ended friendships are reported as lost, and not read', async () => {
  const { contacts, lost } = await ofDump({ 'deleted_friends (user_id int, friend_id int)': '(3,4)' });
  expect([contacts, lost]).toEqual([[], [expect.stringContaining('deleted_friends')]]);
});

test.each([
  ['user_id,nickname,friends,blacklist\n1,A,2,3\n2,B,1,\n3,C,,\n', '1!3,1>2,2>1'],
  ['user_id,blocked_by\n5,1\n', '1!5'],
])('the file %j is read', async (text, expected) => {
  expect((await contactsOf({ 'a.csv': text })).contacts.join()).toBe(expected);
});

test.each([
  [{ users: users({ privacy: { blockedUsers: [2] } }) }, '1!2'],
  [{ users: users({ blocked: [3], blockedBy: [2] }) }, '1!3,2!1'],
  [{ users: { u1: { name: 'a', blocked: { u2: true, u3: false } }, u2: { name: 'b' } } }, 'u1!u2'],
  [
    {
      users: users({
        friends: [
          { userId: 2, remark: 'x', status: 'accepted' },
          { userId: 3, status: 'pending' },
        ],
      }),
    },
    '1>2 x',
  ],
  [
    {
      users: users(),
      friendships: [
        { users: [1, 2], status: 'accepted' },
        { users: [1, 3], status: 'pending' },
      ],
    },
    '1>2',
  ],
  [{ users: users(), friends: { 1: [2] }, blocks: { 1: { 3: true } } }, '1!3,1>2'],
])('the document %j is read', async (value, expected) => {
  const { exitCode, contacts, codes } = await ofJson(value);
  expect([exitCode, contacts.join()]).toEqual([0, expected]);
  expect(codes).not.toContain('user-deactivated');
});

test.each(['wrapped', 'bare', 'keyed'])(
  'a large %s document loses no friend',
  async (shape) => {
    const ids = Array.from({ length: 12_000 }, (_, at) => at + 1);
    const people = ids.map((id) => ({ id, name: `n${id}`, bio: 'x'.repeat(80) }));
    const nested = people.map((user) => ({
      ...user,
      friends: [{ id: (user.id % ids.length) + 1, status: 'accepted' }],
    }));
    const keyed = Object.fromEntries(ids.map((id) => [id, [(id % ids.length) + 1]]));
    const value = { wrapped: { users: nested }, bare: nested, keyed: { friends: keyed, users: people } }[shape];
    const { contacts } = await contactsOf({ 'users.json': JSON.stringify(value, null, 24) }, DIRECTED);
    expect(contacts).toHaveLength(ids.length);
  },
  60_000,
);

test('a list with an unclear name is reported as lost, with the flag that reads it', async () => {
  const files = { 'a.json': JSON.stringify({ users: users({ contacts: [2] }) }) };
  expect((await contactsOf(files)).lost.join()).toContain('--map friends=users.contacts');
  expect((await contactsOf(files, { ...DIRECTED, map: ['friends=users.contacts'] })).contacts).toEqual(['1>2']);
});

test.each([
  ['a.sql', dump({ [friends('accept_time int')]: '(1,2,1600000000),(3,4,0)' }), '1>2'],
  [
    'a.csv',
    'user_id,nickname,friends,blacklist\nann,A,bob;cy,eve\nbob,B,ann,\ncy,C,,\neve,E,,\n',
    'ann!eve,ann>bob,ann>cy,bob>ann',
  ],
  ['a.json', JSON.stringify({ users: { u1: { name: 'a', blocked: { u2: true } }, u2: { name: 'b' } } }), 'u1!u2'],
])('init --force --with adds the lists of %s to a config', async (name, text, expected) => {
  const home = folder();
  const options = { env: {}, config: `${home.dir}/im-migrate.json`, yes: true };
  await init({ ...options, files: [home.write(name, text)], to: 'tencent' });
  await init({ ...options, ...DIRECTED, force: true });
  expect((await contactsWith({ config: options.config })).contacts.join()).toBe(expected);
});
