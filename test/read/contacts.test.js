// Friends and blocks, from schemas of the shapes that real applications have.
import { describe, expect, test } from 'vitest';
import { readInputs } from '../../src/read/index.js';
import { ROOT } from '../support/cli.js';
import { folder } from '../support/project.js';
import { seeded } from '../support/world.js';
import { BOTH, contactsOf, contactsWith, dump } from './contacts.js';
import { DEFAULTS, jsonLines, save } from './support.js';
import { workbook } from './workbook.js';

const SAMPLE = `${ROOT}samples/social.sql`;
const MEMBERS = 'group_id,user_id\ng,a\ng,b\n';
const MUTUAL = { friendship: 'mutual' };
const DIRECTED = { friendship: 'directed' };
const ofDump = (tables, options) => contactsOf({ 'a.sql': dump(tables) }, { ...BOTH, ...options });

test('the sample reads with the flag alone, and is reported as lost without it', async () => {
  const { contacts } = await contactsWith({ files: [SAMPLE], ...BOTH });
  expect(contacts).toEqual([
    '3001!3005',
    '3001>3002 小周 [同事]',
    '3001>3003 [Family]',
    '3002>3001 Coach [跑友]',
    '3002>3004',
    '3003!3005',
    '3003>3001',
    '3004>3002 周姐',
  ]);
  const plain = await contactsWith({ files: [SAMPLE] });
  expect(plain.contacts).toEqual([]);
  expect(plain.lost.join()).toMatch(/"im_blacklist".*--with blocks.*"im_friend".*--with friends/);
});

test.each([
  ['friend (userid int, friendid int, source int)', '(1,2,3),(2,1,4)', {}, '1>2,2>1'],
  [
    'user_friend (id int PRIMARY KEY, userId int, userFriendId int, friend_nick_name text)',
    "(9,1,2,'x')",
    MUTUAL,
    '1>2,2>1',
  ],
  [
    'friend (user_id int, other_user_id int, beizhu text, is_friend int)',
    "(1,2,'x',1),(2,1,'',1),(3,1,'',0)",
    {},
    '1>2 x,2>1',
  ],
  [
    'friendships (requester_id int, addressee_id int, accepted_at datetime)',
    "(1,2,'2020-01-02 03:04:05'),(3,1,NULL)",
    MUTUAL,
    '1>2,2>1',
  ],
  [
    "user_friends (user_id_1 int, user_id_2 int, status enum('pending_1_2','friends','block_1_2','block_2_1'))",
    "(1,2,'friends'),(1,3,'pending_1_2'),(1,4,'block_2_1'),(2,3,'block_1_2')",
    MUTUAL,
    '1>2,2!3,2>1,4!1',
  ],
  [
    "user_contact (user_id int, contact_id int, contact_type int COMMENT '类型 0:好友 1:群组', status int COMMENT '状态 0:非好友 1:好友 2:已删除好友 4:已拉黑好友 5:被好友拉黑')",
    '(1,2,0,1),(2,1,0,1),(1,3,1,1),(4,3,0,5),(2,4,0,2)',
    {},
    '1>2,2>1,3!4',
  ],
  ['friend (user_id int, friend_id int, is_black int)', '(1,2,0),(2,1,0),(1,3,0),(3,1,1)', {}, '1>2,2>1,3!1'],
  [
    'friend (user_id int, friend_id int, blocked int, be_blocked int)',
    '(1,2,0,1),(1,3,1,0),(1,4,0,0)',
    MUTUAL,
    '1!3,1>4,2!1,4>1',
  ],
  ['friend (user_id int, friend_id int, blocked_by int)', '(1,2,2),(3,4,NULL)', MUTUAL, '2!1,3>4,4>3'],
  [
    'friendship (user_one_id int, user_two_id int, status text, action_user_id int)',
    "(1,2,'blocked',2),(3,4,'accepted',4),(1,3,'declined',3)",
    MUTUAL,
    '2!1,3>4,4>3',
  ],
  [
    'friend (user_id int, friend_id int, status int)',
    '(1,2,1),(1,3,2),(1,4,3)',
    { ...DIRECTED, values: { status: { 1: 'friend', 2: 'refused', 3: 'blocked_both' } } },
    '1!4,1>2,4!1',
  ],
  ['friend (user_id int, friend_id int, status int)', '(1,2,1),(1,3,2)', { ...DIRECTED, gone: 'status=2' }, '1>2'],
  ['friend (user_id int, friend_id int, status int)', '(1,2,1),(1,3,2)', { ...DIRECTED, where: 'status=2' }, '1>3'],
  [
    'friend (uid1 int, uid2 int, remark1 text, remark2 text)',
    "(1,2,'x','y')",
    { map: ['remark=remark1', 'reverse_remark=remark2'] },
    '1>2 x,2>1 y',
  ],
  ['friend (uid1 int, uid2 int, remark1 text, remark2 text)', "(1,2,'x','y')", MUTUAL, '1>2,2>1'],
  ['friend (user_id int, friend_id int, group_id int)', '(1,2,7)', DIRECTED, '1>2'],
  ['friend (user_id int, friend_id int, group_name text)', "(1,2,'a, b')", DIRECTED, '1>2 [a, b]'],
  ['user_block (blocked_uid int, blocker_uid int)', '(1,2)', {}, '2!1'],
  ['blacklist (user_id int, blocked_by int)', '(1,2)', {}, '2!1'],
  ['blacklist (to_id int, from_id int, unblocked_at datetime)', "(1,2,NULL),(3,4,'2020-01-02 03:04:05')", {}, '2!1'],
  ["t_message_blacklist (user_id int COMMENT '被拉黑的人', target_id int COMMENT '拉黑者')", '(1,2)', {}, '2!1'],
  ["blacklist (user_id int, black_id int, status int COMMENT '0 正常 1 拉黑')", '(1,2,1),(1,3,0)', {}, '1!2'],
  ['ties (p int, q int)', '(1,2)', { map: ['user_id=ties.q', 'blocked_id=ties.p'] }, '2!1'],
])('%s', async (head, rows, options, expected) => {
  const { contacts, message, users } = await ofDump({ [head]: rows }, options);
  expect(contacts.join(), message).toBe(expected);
  expect(users).toEqual(['1', '2', '3', '4']);
});

test.each([
  'friend_request (user_id int, friend_id int)',
  'friend_apply (from_user int, to_user int)',
  'new_friend (user_id int, friend_id int)',
  'chat_log (userId int, friendId int)',
  'user_session (user_id int, friend_id int)',
  'follows (user_id int, target_id int)',
  'user_visit (user_id int, to_user_id int)',
  'group_blacklist (user_id int, blocked_id int)',
  'blacklist (group_id int, user_id int)',
  'friend_dnd (user_id int, friend_id int)',
])('%s is not read as friends or blocks', async (head) => {
  expect(await ofDump({ [head]: '(1,2)' }, MUTUAL)).toMatchObject({ exitCode: 0, contacts: [] });
});

test.each([
  ['friend (user_id int, friend_id int, status int)', '(1,2,1),(2,1,1)', /"status".*not all its values/],
  [
    'friend (user_id int, friend_id int, status text)',
    "(1,2,'blocked'),(3,4,'accepted')",
    /which of the two people blocks/,
  ],
  ['friend (user_id int, friend_id int, is_black int)', '(1,2,1),(3,4,0)', /which of the two people blocks/],
  ['contacts (user_id int, contact_id int, type int)', '(1,2,1),(1,3,2)', /may list friends/],
  ['relation (from_id int, to_id int)', '(1,2)', /may list friends/],
  ['blacklist (uid1 int, uid2 int)', '(1,2)', /which column is the list's owner/],
])('%s is asked about', async (head, rows, question) => {
  const { exitCode, findings } = await ofDump({ [head]: rows }, MUTUAL);
  expect(exitCode).toBe(2);
  expect(JSON.stringify(findings).replaceAll('\\"', '"')).toMatch(question);
});

test("a flag for the members' column does not explain the friends'", async () => {
  const files = {
    'members.csv': 'group_id,user_id,status\ng,a,1\ng,b,2\n',
    'friends.csv': 'user_id,friend_id,status\na,b,0\n',
  };
  expect((await contactsOf(files, { ...BOTH, ...MUTUAL, gone: 'status=2' })).exitCode).toBe(2);
});

test('a folder gives its name, and its owner where the row has none', async () => {
  const { contacts } = await ofDump(
    {
      't_friend_group (id int PRIMARY KEY, uid int, group_name text)': "(7,1,'Work'),(8,2,'Home')",
      't_friend_group_friends (id int PRIMARY KEY, fgid int, uid int)': '(1,7,2),(2,8,1)',
    },
    {},
  );
  expect(contacts).toEqual(['1>2 [Work]', '2>1 [Home]']);
});

test('friends who point at another key of the users are asked about, and then follow it', async () => {
  const files = {
    'users.csv': 'id,user_id,nickname\n1,a,A\n2,b,B\n',
    'members.csv': MEMBERS,
    'friends.csv': 'user_id,friend_id\n1,2\n2,1\n',
  };
  expect((await contactsOf(files)).advice).toContain('--map user_alias=users.id');
  expect((await contactsOf(files, { ...BOTH, map: 'user_alias=users.id' })).contacts).toEqual(['a>b', 'b>a']);
});

test.each([
  ['users.csv', 'user_id,nickname,friends,blacklist\na,A,b;c,d\nb,B,a,\nc,C,a,"[""d""]"\n'],
  [
    'users.jsonl',
    jsonLines(
      { id: 'a', name: 'A', friends: ['b', 'c'], blocked: ['d'] },
      { id: 'b', name: 'B', friends: ['a'] },
      { id: 'c', name: 'C', friends: ['a'], blocked: ['d'] },
    ),
  ],
])('%s lists them in its rows', async (name, content) => {
  expect((await contactsOf({ [name]: content })).contacts).toEqual(['a!d', 'a>b', 'a>c', 'b>a', 'c!d', 'c>a']);
  expect((await contactsOf({ [name]: content }, {})).lost).toHaveLength(2);
});

describe('without the flag', () => {
  test.each([
    ['friends.csv', 'user_id,friend_id,nickname\na,z,Z\n'],
    ['data.csv', 'user_id,friend_id,group_id\na,z,1\n'],
    ['好友.csv', '用户ID,好友ID\na,z\n'],
    ['friends.json', { a: ['z'] }],
    [
      'rows.json',
      [
        ['user_id', 'friend_id', 'nickname'],
        ['a', 'z', 'Z'],
      ],
    ],
    ['friends.jsonl', jsonLines({ uid: 'a', friend_uid: 'z', nickname: 'Z' })],
  ])('%s is not a list of users or members', async (name, content) => {
    expect((await contactsOf({ [name]: content }, {})).advice).toContain('--with friends');
    const beside = await contactsOf({ 'members.csv': MEMBERS, [name]: content }, {});
    expect(beside).toMatchObject({ users: ['a', 'b'], groups: { g: 'a b' }, lost: [expect.stringContaining(name)] });
  });

  test.each([
    ['contacts.csv', 'user_id,name,contact\na,A,555-1234\n'],
    ['staff.csv', 'user_id,name,blocked\na,A,\n'],
    ['friends.csv', 'user_id,nickname\na,A\n'],
    ['members.csv', 'group_id,user_id,friend_id\ng,a,b\n'],
  ])('%s that only sounds like contacts is read', async (name, content) => {
    expect(await contactsOf({ [name]: content }, {})).toMatchObject({ users: ['a'], lost: [] });
  });

  test("a folder's files are named", async () => {
    const files = {
      'members.csv': MEMBERS,
      'friends.csv': 'x',
      'blacklist.csv': 'x',
      'messages.csv': 'x',
      'friends.png': 'x',
    };
    const { lost } = await contactsOf(files, { asFolder: true });
    expect(lost.map((line) => line.split(':')[0]).sort()).toEqual(['blocks', 'friends', 'messages']);
  });
});

test('a block that is not asked for still prevents a friendship', async () => {
  const tables = {
    'friend (user_id int, friend_id int)': '(1,2),(1,3)',
    'blacklist (user_id int, blocked_id int)': '(2,1)',
  };
  const { contacts, lost } = await ofDump(tables, { with: ['friends'], ...DIRECTED });
  expect(contacts).toEqual(['1>3']);
  expect(lost.join()).toContain('--with blocks');
});

test('a query, and a table with no header', async () => {
  const path = save(dump({ 'ties (p int, q int)': '(1,2)' }), 'a.sql');
  const inputs = [{ path, query: 'SELECT q AS user_id, p AS blocked_id FROM ties' }];
  expect((await contactsWith({ inputs, ...BOTH })).contacts).toEqual(['2!1']);
  expect((await contactsOf({ 'x.csv': '1,2\n2,1\n' }, { ...BOTH, columns: 'user_id,friend_id' })).contacts).toEqual([
    '1>2',
    '2>1',
  ]);
});

test.each([
  [{ UserDataItem: [{ To_Account: 'b', ValueItem: [] }], CompleteFlag: 1, ErrorCode: 0 }, 'a>b'],
  [{ BlackListItem: [{ To_Account: 'b', AddBlackTimeStamp: 1430000001 }], StartIndex: 0, ErrorCode: 0 }, 'a!b'],
  [{ code: 200, friends: [{ faccid: 'b', alias: 'x' }] }, 'a>b x'],
])("a vendor's reply needs its owner: %j", async (reply, expected) => {
  expect((await contactsOf({ 'a.json': reply })).exitCode).toBe(2);
  const { contacts, records } = await contactsOf({ 'a.json': reply }, { ...BOTH, ...DIRECTED, set: 'user_id=a' });
  expect(contacts).toEqual([expected]);
  expect(records).toContainEqual({ type: 'contacts_incomplete' });
});

test("in JSON, a row's type is its state", async () => {
  const rows = Object.entries({ b: 'friend', c: 'block', d: 'follow' }).map(([target_id, type]) => ({
    user_id: 'a',
    target_id,
    type,
  }));
  expect((await contactsOf({ 'relations.json': rows }, { ...BOTH, ...DIRECTED })).contacts).toEqual(['a!c', 'a>b']);
});

test.each([
  ['binary(2)', '0x00ff', '0x4142', '0x00ff,0x4142', '00ff>4142'],
  ['varchar(8) COLLATE utf8mb4_general_ci', "'Ann'", "'Bob'", "'ann','BOB'", 'Ann>Bob'],
])('ids of type %s are those of the users', async (type, one, other, row, expected) => {
  const sql = `CREATE TABLE users (id ${type} PRIMARY KEY, nickname text) ENGINE=InnoDB;
INSERT INTO users VALUES (${one},'A'),(${other},'B');
CREATE TABLE friend (user_id ${type}, friend_id ${type}) ENGINE=InnoDB;
INSERT INTO friend VALUES (${row});`;
  expect((await contactsOf({ 'a.sql': sql }, { ...BOTH, ...DIRECTED })).contacts).toEqual([expected]);
});

test('one table may give members to one input, and friends to another', async () => {
  const path = save('user_id,contact_id,contact_type\n1,5,0\n2,5,1\n', 'user_contact.csv');
  const inputs = [
    { path, kind: 'members', map: { user_id: 'user_id', group_id: 'contact_id' }, where: { contact_type: '1' } },
    { path, kind: 'friends', map: { user_id: 'user_id', friend_id: 'contact_id' }, where: { contact_type: '0' } },
  ];
  expect(await contactsWith({ inputs, ...BOTH, ...DIRECTED })).toMatchObject({ groups: { 5: '2' }, contacts: ['1>5'] });
  expect(await contactsWith({ inputs })).toMatchObject({ groups: { 5: '2' }, contacts: [] });
});

test('a key that only a late JSON row has is read', async () => {
  const rows = Array.from({ length: 1200 }, (_, at) => ({ user_id: 'a', friend_id: `u${at}` }));
  const { contacts } = await contactsOf(
    { 'friends.jsonl': jsonLines(...rows, { user_id: 'a', friend_id: 'z', deleted: true }) },
    { ...BOTH, ...DIRECTED },
  );
  expect(contacts).toHaveLength(1200);
});

test('the sink gets fields, damaged ids and held-back rows', async () => {
  const [sent, held, inputs] = [[], [], []];
  const sink = {
    contact: (...row) => sent.push(row),
    hold: (finding) => held.push(finding),
    input: (summary) => inputs.push(summary),
    finding() {},
  };
  const path = save('user_id,friend_id,status,nickname\na,b,1,B\na,c,7,C\na,1.2E+17,1,D\n', 'friends.csv');
  await readInputs(
    [{ path, values: { status: { 1: 'friend', 2: 'blocked' } } }],
    { ...DEFAULTS, ...BOTH, keepGoing: true },
    sink,
  );
  expect(sent.map((row) => row.slice(0, 3).join())).toEqual(['friend,a,b', 'friend,a,c', 'friend,a,']);
  expect(sent[2][5].problems).toMatchObject([{ code: 'ruined-id', field: 'friend_id' }]);
  expect(held).toMatchObject([{ user_id: 'a', other_id: 'c' }]);
  expect(inputs[0].fields).toEqual(['user_id', 'friend_id', 'blocked_id']);
});

test.each([1, 2, 3])('the same contacts in every container give the same export (seed %i)', async (seed) => {
  const random = seeded(seed);
  const people = ['a1', '007', '张三', '9007199254740993', 'x@y.z', 'u2'];
  const pairs = people.flatMap((one) =>
    people.flatMap((other) => (one !== other && random.chance(0.5) ? [[one, other]] : [])),
  );
  const tables = {
    friends: [
      ['user_id', 'friend_id', 'remark', 'friend_group', 'status'],
      ...pairs.map((pair) => [
        ...pair,
        random.pick(['', '小周', 'a, b', '=1']),
        random.pick(['', 'Work']),
        random.pick(['accepted', 'accepted', 'pending', 'deleted']),
      ]),
    ],
    blocks: [['blocker_id', 'blocked_id'], pairs[0], ...pairs.slice(1).filter(() => random.chance(0.1))],
  };
  const each = (make) => Object.entries(tables).map(([name, [head, ...rows]]) => make(name, head, rows));
  const objects = (head, rows) => rows.map((row) => Object.fromEntries(head.map((key, at) => [key, row[at]])));
  const csv = Object.fromEntries(
    each((name, head, rows) => [`${name}.csv`, [head, ...rows].map((row) => `"${row.join('","')}"\n`).join('')]),
  );
  const sql = each(
    (name, head, rows) =>
      `CREATE TABLE ${name} (${head.join(' text, ')} text);\nINSERT INTO ${name} VALUES ${rows.map((row) => `('${row.join("','")}')`)};\n`,
  );
  const options = { ...BOTH, ...DIRECTED };
  const { records, contacts } = await contactsOf(csv, options);
  expect(contacts.length).toBeGreaterThan(1);
  const others = [
    [csv, { asFolder: true }],
    [{ 'a.sql': sql.join('') }],
    [{ 'a.xlsx': workbook(tables) }],
    [{ 'a.json': Object.fromEntries(each((name, head, rows) => [name, objects(head, rows)])) }],
    [Object.fromEntries(each((name, head, rows) => [`${name}.jsonl`, jsonLines(...objects(head, rows))]))],
  ];
  for (const [files, more] of others)
    expect((await contactsOf(files, { ...options, ...more })).records, Object.keys(files)[0]).toEqual(records);

  // Our own exports say that their rows are directed.
  const home = folder();
  const first = home.write('friends.jsonl', jsonLines(...records));
  await contactsWith({ files: [first], ...BOTH, output: undefined, out: home.path('own.csv') });
  for (const path of [first, home.path('own.csv')]) {
    expect((await contactsWith({ files: [path], ...BOTH })).records).toEqual(records);
    expect((await contactsWith({ files: [path] })).lost).toHaveLength(2);
  }
});
