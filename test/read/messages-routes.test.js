// A private message never reaches a group. In these dumps, 2 and 5 are ids of users and of groups.
import { describe, expect, test } from 'vitest';
import { historyOf, historyOfDump, tables } from './messages.js';
import { T } from './support.js';

/** Each row is given without its id, text and time. */
const rowsOf = (rows) => rows.map((row, at) => `(${at + 1},${row},'m${at + 1}',${T})`).join();
const read = (name, columns, rows, options, more = {}) =>
  historyOfDump({ ...more, [`${name} (id int, ${columns}, content text, create_time int)`]: rowsOf(rows) }, options);

describe('a receiver and a code', () => {
  const rows = ['1,5,1', '4,5,2', '2,5,1'];
  const expected = ['1#5 m1', '4@5 m2', '2#5 m3'];
  const coded = (type, options, given = rows) => read('message', `from_id int, to_id int, ${type}`, given, options);

  test('a comment, an enum or words explain the code', async () => {
    expect((await coded("type int COMMENT '1 群聊 2 单聊'")).sent).toEqual(expected);
    expect(
      (await coded("msg_type enum('group','friend')", {}, ["1,5,'group'", "4,5,'friend'", "2,5,'group'"])).sent,
    ).toEqual(expected);
    expect((await coded('is_group tinyint', {}, ['1,5,1', '4,5,0', '2,5,1'])).sent).toEqual(expected);
  });

  test('a bare code is asked about, and either flag answers it', async () => {
    const { error, sent } = await coded('type int');
    expect(error.remedy).toContain('--values type=1:WORD,2:private');
    expect(sent.join()).not.toContain('#');
    expect((await coded('type int', { direct: { type: ['2'] } })).sent).toEqual(expected);
    expect((await coded('type int', { values: { type: { 1: 'group', 2: 'private' } } })).sent).toEqual(expected);
  });

  test('receivers that only one kind has prove the code', async () => {
    const { sent, error } = await historyOf({
      'chat.sql': tables({
        'users (id int, nickname text)': "(1,'A'),(2,'B'),(3,'C')",
        'group_member (group_id int, user_id int)': '(70,1),(70,2),(70,3)',
        'message (id int, from_id int, to_id int, type int, content text, create_time int)': rowsOf([
          '1,70,0',
          '1,2,1',
        ]),
      }),
    });
    expect([error, sent]).toEqual([undefined, ['1#70 m1', '1@2 m2']]);
  });

  test('a code beyond the sample is not treated as a group', async () => {
    const late = [...Array(600).fill(['1,5,1', '4,5,2']).flat(), '1,5,3'];
    const { error, messages } = await coded('chat_type int', { direct: { chat_type: ['2'] } }, late);
    expect(error.remedy).toContain('--values chat_type=3:WORD');
    expect(messages.at(-1)).toMatchObject({ to: 'conversation', toId: '', content: {} });
  });
});

test('two tables are told apart by their names', async () => {
  const { sent } = await read(
    'private_message',
    'send_id int, recv_id int',
    ['1,5'],
    {},
    {
      'group_message (id int, from_id int, to_id int, content text, create_time int)': rowsOf(['1,5']),
    },
  );
  expect(sent).toEqual(['1#5 m1', '1@5 m1']);
});

test('receivers whose ids are unique need no code', async () => {
  const [ann, bob, group] = ['a', 'b', 'c'].map((letter) => `${letter}1234567-0000`);
  const { sent } = await historyOf({
    'members.csv': `group_id,user_id\n${group},${ann}\n${group},${bob}\n`,
    'messages.csv': `id,sender,receiver,content,time\n1,${ann},${group},x,${T}\n2,${ann},${bob},y,${T}\n`,
  });
  expect(sent).toEqual([`${ann}#${group} x`, `${ann}@${bob} y`]);
});

test('a receiver with no code and no name is asked about', async () => {
  const { error } = await read('message', 'from_id int, to_id int', ['1,5', '2,5']);
  expect(error.remedy).toContain('--map group_id=message.to_id');
});

test('a row with both a group and a recipient is asked about', async () => {
  const both = (options) =>
    read('message', 'from_id int, group_id int, to_user_id int', ['1,5,0', '1,NULL,5', '1,5,2'], options);
  const asked = await both();
  expect(asked.sent).toEqual(['1#5 m1', '1@5 m2', '3 unreadable-value']);
  expect(asked.error.remedy).toContain('--direct "to_user_id=*"');
  expect((await both({ direct: { to_user_id: ['*'] } })).sent[2]).toBe('1@2 m3');
  expect((await both({ values: { to_user_id: { '*': 'group' } } })).sent[2]).toBe('1#5 m3');
});

test('a whisper that names nobody is an error', async () => {
  const { sent } = await read('group_message', 'user_id int, group_id int, is_private int', ['1,5,0', '1,5,1']);
  expect(sent).toEqual(['1#5 m1', '2 missing-id']);
});

describe('conversations', () => {
  const talk = (more, options) => read('message', 'sender_id int, conversation_id int', ['1,5', '2,5'], options, more);

  test('ids that only overlap with those of groups are asked about', async () => {
    const { error, sent } = await talk({});
    expect([error.code, sent]).toEqual(['unclear-column', []]);
    expect((await talk({}, { map: { group_id: 'message.conversation_id' } })).sent).toEqual(['1#5 m1', '2#5 m2']);
  });

  test('a table of pairs gives their users', async () => {
    const { sent, participants } = await talk({ 'conversation (id int, user1_id int, user2_id int)': '(5,1,2)' });
    expect([sent, participants]).toEqual([
      ['1~5 m1', '2~5 m2'],
      ['5 1', '5 2'],
    ]);
  });

  test('so does a table of participants beside the members', async () => {
    const { sent, participants, error } = await talk(
      { 'conversation_participant (conversation_id int, user_id int)': '(5,1),(5,2)' },
      { table: ['users', 'chat_group', 'group_member'] },
    );
    expect([error, sent, participants]).toEqual([undefined, ['1~5 m1', '2~5 m2'], ['5 1', '5 2']]);
  });

  test('chats among the groups are passed as groups, with their members', async () => {
    const { sent, members } = await historyOf({
      'chat.sql': tables({
        'conversations (id int, name text, type text)': "(1,'G','group'),(2,NULL,'direct')",
        'conversation_members (conversation_id int, user_id int)': '(1,1),(1,2),(1,3),(2,1),(2,2)',
        'messages (id int, sender_id int, conversation_id int, content text, created_at int)': rowsOf(['1,1', '1,2']),
      }),
    });
    expect(sent).toEqual(['1#1 m1', '1#2 m2']);
    expect(members).toEqual(expect.arrayContaining(['2 1', '2 2']));
  });
});

test('no private row is given as a group, whatever the schema', async () => {
  let seed = 7;
  const pick = (below) => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed % below;
  };
  const oneOf = (items) => items[pick(items.length)];
  let settled = 0;
  for (let round = 0; round < 150; round++) {
    const users = Array.from({ length: 3 + pick(8) }, (_, at) => at + 1);
    const first = oneOf([1, 1, 3, 100]);
    const groups = Array.from({ length: 1 + pick(4) }, (_, at) => [
      first + at,
      users.filter((user) => user < 3 || pick(3) > 0),
    ]);
    const [toGroup, ...toPerson] = oneOf([
      [1, 2],
      [2, 1],
      [0, 1],
      [1, 0],
      [2, 1, 3],
    ]);
    const code = oneOf(['type', 'chat_type', 'to_type', 'msg_type', 'kind', 'flag', 'x', 'category']);
    const layouts = [
      [`to_id int, ${code} int`, (isGroup, to) => `${to},${isGroup ? toGroup : oneOf(toPerson)}`],
      [`group_id int, receiver_id int`, (isGroup, to) => (isGroup ? `${to},0` : `${oneOf([0, groups[0][0]])},${to}`)],
      [`session_id int, ${code} int`, (isGroup, to) => `${to},${isGroup ? toGroup : oneOf(toPerson)}`],
      ['target_id int', (_, to) => to],
    ];
    const [columns, cellsOf] = oneOf(layouts);
    const share = oneOf([0, 1, 2, 3]);
    const rows = Array.from({ length: 1 + pick(40) }, (_, at) => {
      const [group, members] = oneOf(groups);
      const isGroup = pick(4) < share;
      const cells = isGroup
        ? `${oneOf(members)},${cellsOf(true, group)}`
        : `${oneOf(users)},${cellsOf(false, oneOf(users))}`;
      return `(${at},${cells},'${isGroup ? 'public' : 'private'}',${T})`;
    });
    const sql = tables({
      'users (id int, nickname text)': users.map((id) => `(${id},'N${id}')`).join(),
      'group_member (group_id int, user_id int)': groups
        .flatMap(([id, all]) => all.map((user) => `(${id},${user})`))
        .join(),
      [`message (id int, from_id int, ${columns}, content text, create_time int)`]: rows.join(),
    });
    let { messages, error } = await historyOf({ 'chat.sql': sql });
    // `init --yes` takes a proposal, so that must be as safe.
    const [, column, codes] = /^In the first rows.*--values (\w+)=([\w:,]+\w)/.exec(error?.remedy ?? '') ?? [];
    const values = codes && { [column]: Object.fromEntries(codes.split(',').map((code) => code.split(':'))) };
    if (values) ({ messages, error } = await historyOf({ 'chat.sql': sql }, { values }));
    expect(
      messages.filter(({ to, content }) => to === 'group' && content.text === 'private'),
      sql,
    ).toEqual([]);
    if (error) continue;
    settled++;
    expect(
      messages.filter(({ to, content }) => to !== 'group' && content.text === 'public'),
      sql,
    ).toEqual([]);
  }
  expect(settled).toBeGreaterThan(10);
});
