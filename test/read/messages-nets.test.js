import { describe, expect, test } from 'vitest';
import { historyOf, historyOfDump } from './messages.js';

const T = "'2024-05-01 10:00:00'";
const HEAD = 'id int PRIMARY KEY, sender_id int, group_id int, content text, created_at datetime';
const MEMBERS = { 'members.csv': 'group_id,user_id\n5,1\n5,2\n' };

/** Three messages from user 1 to group 5, with these cells in one more column. */
const withColumn = (column, cells, options) =>
  historyOfDump(
    { [`messages (${HEAD}, ${column})`]: cells.map((cell, at) => `(${at + 1},1,5,'m${at + 1}',${T},${cell})`).join() },
    options,
  );
const warned = ({ findings }) => findings.filter(({ code }) => code === 'unread-column').map(({ message }) => message);

describe('a foreign key to a table that is not the users', () => {
  const through = (seats, options) =>
    historyOfDump(
      {
        [seats]: '(1,3),(3,1)',
        'messages (id int, group_id int, author_id int REFERENCES seats(id), content text, created_at datetime)': `(1,5,1,'a',${T})`,
      },
      options,
    );

  test('is asked about, and --map answers it', async () => {
    const seats = 'seats (id int PRIMARY KEY, holder int REFERENCES users(id))';
    expect((await through(seats)).error.message).toContain('a reference to "seats"');
    expect((await through(seats, { map: { sender_id: 'messages.author_id' } })).sent).toEqual(['1#5 a']);
  });

  test("passes if that key is itself a user's", async () => {
    expect((await through('seats (id int PRIMARY KEY REFERENCES users(id), floor int)')).sent).toEqual(['1#5 a']);
  });
});

describe('an unread column', () => {
  test.each([
    ['zzz text', "'2,3'"],
    ['receivers text', "'[9]'"],
    ["kj int COMMENT '仅此人可见'", '6'],
    ['is_confidential int', '1'],
    ['purged_at datetime', T],
    ['is_spam int', '1'],
  ])('%s is asked about', async (column, cell) => {
    const [name] = column.split(' ');
    const cells = ['0', cell, 'NULL'];
    const asked = await withColumn(column, cells);
    expect(asked.error.remedy).toContain(`--gone "${name}=*"`);
    expect(asked.sent).not.toContain('1#5 m2');
    expect((await withColumn(column, cells, { gone: { [name]: ['*'] } })).sent).toEqual([
      '1#5 m1',
      '2 deleted',
      '1#5 m3',
    ]);
    expect((await withColumn(column, cells, { ignore: [name] })).sent).toContain('1#5 m2');
  });

  test.each([
    'is_read',
    'read_count',
    'at_user_ids',
    'mentions',
    'reply_to',
    'updated_at',
    'device',
    'client_msg_id',
    'edited_by',
  ])('%s is accepted without a warning', async (name) => {
    const read = await withColumn(`${name} int`, ['0', '2', '0']);
    expect([read.error, read.sent.length, warned(read)]).toEqual([undefined, 3, []]);
  });

  test('that sets a few rows apart gets a warning, without its values', async () => {
    const read = await withColumn('k text', ['NULL', "'SECRET'", 'NULL']);
    expect(warned(read)).toEqual([expect.stringContaining('"k" has a different value for a few')]);
    expect(JSON.stringify([read.findings, read.inputs])).not.toContain('SECRET');
  });

  test('of details marks a message as recalled by its keys, but one for a quoted message does not', async () => {
    const cells = ["'{}'", `'{"withdrawn":true}'`, `'{"withdrawn":false}'`];
    expect((await withColumn('ext text', cells)).sent).toEqual(['1#5 m1', '2 recalled', '1#5 m3']);
    expect((await withColumn('quote text', cells)).sent).toContain('1#5 m2');
  });
});

test('the keys around a text are checked', async () => {
  const cells = [
    '"text":"a"',
    '"type":"notice","text":"b"',
    '"text":"c","to":[2]',
    '"type":"location","lat":1,"lng":2',
  ];
  const source = { [`messages (${HEAD})`]: cells.map((cell, at) => `(${at + 1},1,5,'{${cell}}',${T})`).join() };
  expect((await historyOfDump(source)).error.remedy).toContain('content.to=*');
  const read = await historyOfDump(source, { gone: { 'content.to': ['*'] } });
  expect([read.error, read.sent]).toEqual([undefined, ['1#5 a', '2 notice', '3 deleted', '1#5 1, 2 location']]);
});

test('wording that only mentions a group does not prove a group message', async () => {
  const coded = (comment) =>
    historyOfDump({
      [`messages (id int, sender_id int, to_id int, chat_type int COMMENT '${comment}', content text, created_at datetime)`]: `(1,1,5,1,'a',${T}),(2,1,5,2,'b',${T})`,
    });
  expect((await coded('1 group side chat, 2 group chat')).error.remedy).toContain('chat_type=1:WORD');
  expect((await coded('1 非群聊 2 群聊')).sent).toEqual(['1@5 a', '1#5 b']);
  const named = {
    'group_aside_msg (id int, from_id int, to_id int, content text, created_at datetime)': `(1,1,5,'a',${T})`,
  };
  expect((await historyOfDump(named)).error.message).toContain('groups or users');
});

test.each(['date,time\n5,1,a,2024-05-01,09:30', 'time,date\n5,1,a,09:30,2024-05-01'])(
  'a date column and a time column are joined',
  async (text) => {
    const read = await historyOf(
      { ...MEMBERS, 'messages.csv': `group_id,sender_id,text,${text}\n` },
      { timezone: 'UTC' },
    );
    expect(read.messages.map(({ sentAt }) => sentAt)).toEqual([Date.UTC(2024, 4, 1, 9, 30) * 1000]);
  },
);

test('a direction is asked about, and swaps sender and recipient of a received message', async () => {
  const source = {
    'messages (id int, user_id int, friend_id int, from_me int, content text, created_at datetime)': `(1,1,4,1,'a',${T}),(2,1,4,0,'b',${T})`,
  };
  expect((await historyOfDump(source)).error.remedy).toContain('outgoing or incoming');
  const values = { from_me: { 1: 'outgoing', 0: 'incoming' } };
  expect((await historyOfDump(source, { values })).sent).toEqual(['1@4 a', '4@1 b']);
  const own = await historyOfDump(source, { where: { from_me: ['1'] } });
  expect([own.error, own.sent]).toEqual([undefined, ['1@4 a']]);
});

test.each([
  'id,sender_id,group_id,text,sent_at\n1,1,5,a,2024-05-01 10:00\n2,1,SECRET1,SECRET2,SECRET3\n',
  '1,1,5,SECRET1,2024-05-01 10:00\n2,1,5,SECRET2,2024-05-01 10:00\n',
])('a broken file shows no text', async (text) => {
  expect(JSON.stringify(await historyOf({ ...MEMBERS, 'messages.csv': text }))).not.toContain('SECRET');
});

test('a table whose name says more than a plainer one is read only on request', async () => {
  const row = (text) => `(1,1,5,'${text}',${T})`;
  const source = { [`app_messages (${HEAD})`]: row('a'), [`app_held_messages (${HEAD})`]: row('b') };
  const read = await historyOfDump(source);
  expect([read.sent, read.lost]).toEqual([['1#5 a'], [expect.stringContaining('sender_id=app_held_messages.COLUMN')]]);
  const both = await historyOfDump(source, { map: { text: 'app_held_messages.content' } });
  expect(both.sent.sort()).toEqual(['1#5 a', '1#5 b']);
});

test("a sender's type does not decide where a message goes", async () => {
  const read = await withColumn('sender_type text', ["'User'", "'Bot'", "'User'"]);
  expect([read.error, read.sent.length, warned(read).length]).toEqual([undefined, 3, 1]);
});
