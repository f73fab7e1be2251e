import { describe, expect, test } from 'vitest';
import { dump, historyIn, historyOf, historyOfDump, tables } from './messages.js';
import { jsonLines, save, T } from './support.js';
import { workbook } from './workbook.js';

const MEMBERS = 'group_id,user_id\ng1,ann\ng1,bob\ng1,cat\n';
const HEAD = 'message_id,sender_id,group_id,recipient_id,sent_at,text';
const csv = (rows, head = HEAD, options = {}) =>
  historyOf({ 'members.csv': MEMBERS, 'messages.csv': `${head}\n${rows}\n` }, options);

describe('fields', () => {
  test('a table with the standard column names is read as it is', async () => {
    const { messages, members, findings, inputs, error, lost } = await csv(
      `9007199254740993,ann,g1,,${T},"two\n  lines "\nm2,bob,,ann,${T},NULL`,
    );
    expect([error, findings, lost]).toEqual([undefined, [], []]);
    expect(messages).toEqual([
      {
        id: '9007199254740993',
        sender: 'ann',
        to: 'group',
        toId: 'g1',
        sentAt: T * 1e6,
        content: { text: 'two\n  lines ' },
      },
      { id: 'm2', sender: 'bob', to: 'recipient', toId: 'ann', sentAt: T * 1e6, content: { text: 'NULL' } },
    ]);
    expect(members).toHaveLength(3);
    expect(inputs[1].fields).toContain('sender_id');
  });

  test('NULL is not text in a file that writes it for empty cells', async () => {
    expect((await csv(`1,ann,g1,NULL,${T},NULL`)).messages[0].content).toEqual({});
  });

  test.each([
    [`${T}`, 0],
    [`${T}.25`, 250_000],
    [`${T}123`, 123_000],
    [`${T}123456`, 123_456],
    [`${T}999999999`, 999_999],
    ['2021-03-04 05:06:07.000123', 123],
    ['2021-03-03T21:06:07.5Z', 500_000],
    ['2021-03-04T05:06:07.123456789+08:00', 123_456],
    ['20210304050607123', 123_000],
    ['44259.212589699', 750_000],
  ])('%s keeps its precision', async (time, micros) => {
    expect((await csv(`1,ann,g1,,${time},hi`)).messages[0].sentAt).toBe(T * 1e6 + micros);
  });

  test("a sheet's date keeps its milliseconds", async () => {
    const date = { attributes: 's="1"', xml: '<v>44259.212589699</v>' };
    const book = workbook({ messages: [HEAD.split(','), [1, 'ann', 'g1', null, date, 42]] });
    const { messages } = await historyOf({ 'messages.xlsx': book });
    expect(messages).toMatchObject([{ sentAt: T * 1e6 + 750_000, content: { text: '42' } }]);
  });

  test('a later row shows whether the day comes first', async () => {
    const { messages } = await csv('1,ann,g1,,04/03/2021 05:06:07.5,a\n2,ann,g1,,24/03/2021 05:06:07,b');
    expect(messages[0].sentAt).toBe(T * 1e6 + 500_000);
  });

  test('any columns can be mapped, and a table with no ids gets stable ones', async () => {
    const map = { sender_id: 'a', group_id: 'b', sent_at: 'c', text: 'd' };
    const read = () => historyOf({ 'x.csv': `a,b,c,d\nann,g1,${T},hi\nann,g1,${T},ho\n` }, { map });
    const [first, second] = [await read(), await read()];
    expect(first.sent).toEqual(['ann#g1 hi', 'ann#g1 ho']);
    expect(first.messages).toEqual(second.messages);
    expect(first.messages[0].id).not.toBe(first.messages[1].id);
    expect(first.findings.map(({ code }) => code)).toEqual(['missing-column']);
  });

  test('a column called body is judged by its values', async () => {
    const head = 'message_id,sender_id,group_id,sent_at,body';
    const body = '[{"MsgType":"TIMTextElem","MsgContent":{"Text":"hi"}}]';
    expect((await csv(`1,ann,g1,${T},hi`, head)).messages[0].content).toEqual({ text: 'hi' });
    expect((await csv(`1,ann,g1,${T},"${body.replaceAll('"', '""')}"`, head)).messages[0].content).toEqual({ body });
  });
});

describe('content', () => {
  const table = (rows, options, type = 'type int') =>
    historyOfDump(
      {
        [`group_message (id int, group_id int, user_id int, ${type}, content text, create_time int)`]: rows
          .map(([code, text], at) => `(${at + 1},5,1,${code},'${text}',${T})`)
          .join(),
      },
      options,
    );

  test('wrappers are removed where most texts have one', async () => {
    const { sent } = await table([
      [1, '{"text":"hi"}'],
      [1, '{"content":"ho"}'],
      [1, 'plain'],
      [2, '{"url":"/a.png"}'],
    ]);
    expect(sent).toEqual(['1#5 hi', '1#5 ho', '1#5 plain', '1#5 image /a.png']);
  });

  const contentsOf = async (...values) => {
    const rows = values.map((value, at) => `${at + 1},ann,g1,,${T},"${value.replaceAll('"', '""')}"`);
    return (await csv(rows.join('\n'))).messages.map(({ content: { text, media_url } }) => [text, media_url]);
  };

  test.each([
    [{ text: 'a', attachments: [{ url: '/1.png' }] }, 'a', '/1.png'],
    [{ text: 'a', image: { url: '/1.png', thumbnail: { url: '/small.png' } } }, 'a', '/1.png'],
    [{ text: '', attachments: [{ url: '/1.png' }, { url: '/2.png' }] }, undefined, '/1.png\n/2.png'],
    [{ text: 'a', pictures: ['up/1.png', 'up/2.png'] }, 'a', 'up/1.png\nup/2.png'],
    [{ text: 'a', sender: { url: '/ann' }, quoted: { text: 'b', url: '/1.png' } }, 'a', undefined],
    [{ text: 'a', files: [{ url: '/f/1' }], client: { url: '/page' }, more: { url: '/2.png' } }, 'a', '/f/1\n/2.png'],
    [{ reply_to: { text: 'b' }, data: { text: 'a' } }, 'a', undefined],
    [{ user_text: 'x', url: '/1.pdf', name: 'a/b.pdf' }, 'a/b.pdf', '/1.pdf'],
    [[{ type: 'text', text: 'a' }, { type: 'image', url: '/1.png' }, { text: 'b' }], 'a\nb', '/1.png'],
  ])('the wrapper %j gives all of its own text and links', async (wrapper, text, links) => {
    expect(await contentsOf(JSON.stringify(wrapper))).toEqual([[text, links]]);
  });

  test('a column of JSON strings is decoded, and quotes among plain texts are kept', async () => {
    const textsOf = async (...values) => (await contentsOf(...values)).map(([text]) => text);
    expect(await textsOf('"a\\nb"', 'null', '"c"')).toEqual(['a\nb', undefined, 'c']);
    expect(await textsOf('"a"', '"b"', 'null', 'c')).toEqual(['"a"', '"b"', 'null', 'c']);
  });

  test.each(['46386.87847', '31.12.26 21h05', T])(
    'a first row with the time %s is not shown as a header',
    async (time) => {
      const { error } = await csv(`2,bob,g1,${time},SECRET b`, `1,ann,g1,${time},SECRET a`);
      expect(error.message).toContain('(column 5)');
      expect(JSON.stringify(error)).not.toContain('SECRET');
    },
  );

  test('binary content is an error, and never sent as hex', async () => {
    const { sent } = await historyOfDump({
      'group_message (id int, group_id int, sender_id int, content blob, sent_at int)': `(1,5,1,'hi',${T}),(2,5,1,0x08ff96,${T})`,
    });
    expect(sent).toEqual(['1#5 hi', '2 unreadable-value']);
  });

  test('JSON among plain texts is kept, with a warning', async () => {
    const { sent, findings } = await table([
      [1, 'a'],
      [1, 'b'],
      [1, '{"text":"hi"}'],
    ]);
    expect(sent[2]).toBe('1#5 {"text":"hi"}');
    expect(findings.at(-1).remedy).toContain('--map payload=group_message.content');
  });

  test('a wrapper with no known key is asked about', async () => {
    const rows = [[1, '{"w":"hi"}']];
    expect((await table(rows)).error.remedy).toContain('--map text=group_message.content.KEY');
    expect((await table(rows, { map: { text: 'group_message.content.w' } })).sent).toEqual(['1#5 hi']);
  });

  test('a comment explains the types, and a code that nothing explains is asked about', async () => {
    const rows = [
      [0, 'a'],
      [0, 'b'],
      [1, 'p/1'],
      [10, 'c'],
      [21, 'd'],
    ];
    const declared = await table(rows, {}, "type int COMMENT '0:文字 1:图片 10:撤回 21:提示'");
    expect(declared.sent).toEqual(['1#5 a', '1#5 b', '1#5 p/1 image', '4 recalled', '5 notice']);
    expect((await table(rows)).error.remedy).toContain('--values type=1:WORD,10:WORD,21:WORD');
  });
});

describe('messages that are skipped', () => {
  const withColumn = (column, values, options) =>
    historyOfDump(
      {
        [`group_message (id int, group_id int, sender_id int, content text, sent_at int, ${column})`]: values
          .map((value, at) => `(${at + 1},5,1,'hi',${T},${value})`)
          .join(),
      },
      options,
    );

  test.each([
    ['is_recalled tinyint', [0, 1], 'recalled'],
    ['revoke_time datetime', ["'0000-00-00 00:00:00'", "'2021-01-01 10:00:00'"], 'recalled'],
    ['deleted_at bigint', [0, T], 'deleted'],
    ['is_deleted text', ["'0.00E+00'", "'１'"], 'deleted'],
    ['deleted_by int', ['NULL', 3], 'deleted'],
    ['receiver_deleted boolean', ['false', 'true'], 'deleted'],
    ["status int COMMENT '0 未读 1 已读 2 撤回'", [1, 2], 'recalled'],
    ["state enum('sent','read','deleted')", ["'read'", "'deleted'"], 'deleted'],
    ["del_flag char(1) COMMENT '0 正常 2 删除'", [0, 2], 'deleted'],
    ['msg_type text', ["'text'", "'system'"], 'notice'],
  ])('%s', async (column, values, why) => {
    const { sent, error } = await withColumn(column, values);
    expect([error, ...sent]).toEqual([undefined, '1#5 hi', `2 ${why}`]);
  });

  test('a state of unknown codes is asked about, and a read status is not', async () => {
    expect((await withColumn('status int', [0, 1])).error.code).toBe('unclear-column');
    expect((await withColumn('is_deleted text', [0, "'#REF!'"])).error.code).toBe('unclear-column');
    expect((await withColumn('is_deleted int', [1, 2])).error.code).toBe('unclear-column');
    expect((await withColumn('status int', [0, 1], { gone: { status: ['1'] } })).sent).toEqual(['1#5 hi', '2 deleted']);
    expect((await withColumn('read_status int', [0, 1])).sent).toEqual(['1#5 hi', '1#5 hi']);
  });

  test('a message with no sender is a notice', async () => {
    const { sent } = await csv(['0', 'system', ''].map((who, at) => `${at},${who},g1,,${T},joined`).join('\n'));
    expect(sent).toEqual(['0 notice', '1 notice', '2 notice']);
  });
});

describe('tables', () => {
  const rows = [
    { id: 1, from: { id: 'ann' }, group_id: 'g1', type: 'text', content: { text: 'hi' }, sent_at: T },
    { id: 2, from: { id: 'bob' }, to_user: 'ann', type: 'file', content: { url: '/a.pdf' }, sent_at: T },
  ];
  const members = ['ann', 'bob'].map((user_id) => ({ group_id: 'g1', user_id }));
  const flat = `${HEAD}\n1,ann,g1,,${T},hi\n2,bob,,ann,${T},file /a.pdf\n`;
  const sheet = (text) =>
    text
      .trim()
      .split('\n')
      .map((line) => line.split(','));

  describe.each([
    ['JSON lists', { 'all.json': JSON.stringify({ members, messages: rows }) }],
    ['JSON Lines', { 'members.csv': MEMBERS, 'log.jsonl': jsonLines(...rows) }],
    ['files', { 'members.csv': MEMBERS, 'export.csv': flat }],
    ['a folder', { 'members.csv': MEMBERS, 'messages.csv': flat }, true],
    ['sheets', { 'book.xlsx': workbook({ members: sheet(MEMBERS), messages: sheet(flat) }) }],
  ])('%s', (_, files, asFolder) => {
    test('are read on request', async () => {
      const { sent, error, lost } = await historyOf(files, { asFolder });
      expect([error, lost, sent]).toEqual([undefined, [], ['ann#g1 hi', 'bob@ann file /a.pdf']]);
    });

    test('are otherwise only named', async () => {
      const { sent, error, lost, members } = await historyOf(files, { asFolder, with: [] });
      expect([error, sent]).toEqual([undefined, []]);
      expect(lost).toEqual([expect.stringContaining('migrated only if you add --with messages')]);
      expect(members.length).toBeLessThan(4);
    });
  });

  test('shards are read, and look-alikes and backups are not', async () => {
    const columns = '(id int, group_id int, sender_id int, content text, sent_at int)';
    const names = ['message_0', 'message_1', 'message_bak', 'offline_message', 'sms_message', 'group_notification'];
    const { sent, lost } = await historyOfDump({
      ...Object.fromEntries(names.map((name, at) => [`${name} ${columns}`, `(${at},5,1,'${name}',${T})`])),
      'conversation (id int, user_id int, peer_id int, type int, last_message text, created_at int)': `(1,1,2,1,'x',${T})`,
    });
    expect(sent).toEqual(['1#5 message_0', '1#5 message_1']);
    expect(lost.join()).toMatch(/message_bak.*offline_message/);
  });

  test('a long list in a JSON document is streamed', async () => {
    const messages = Array.from({ length: 15_000 }, (_, id) => ({ ...rows[0], id }));
    const { sent } = await historyOf({ 'all.json': JSON.stringify({ members, messages }) });
    expect(sent).toHaveLength(messages.length);
  });

  test('ids are matched as those of members are', async () => {
    const { sent, error } = await historyOf({
      'chat.sql': tables({
        'users (id varchar(9) COLLATE utf8mb4_general_ci PRIMARY KEY, nickname text)': "('Ann','A'),('Bob','B')",
        'chat_group (id binary(16) PRIMARY KEY, name text)': `(0x${'ff'.repeat(16)},'G'),(0x${'61'.repeat(16)},'H')`,
        'group_member (group_id binary(16), user_id varchar(9))': `(0x${'61'.repeat(16)},'Ann')`,
        'message (id int, sender_id varchar(9), group_id binary(16), to_user varchar(9), body blob, sent_at int)': `(1,'ann',0x${'61'.repeat(16)},NULL,'NULL',${T}),(2,'ANN',NULL,'bob',' hi ',${T})`,
      }),
    });
    expect([error, sent]).toEqual([undefined, [`Ann#${'61'.repeat(16)} NULL`, 'Ann@Bob  hi ']]);
  });

  test('another key of the groups is proposed', async () => {
    const sql = tables({
      'chat_group (id int PRIMARY KEY, serial int, name text)': "(1,700,'G')",
      'group_member (group_id int, user_id int)': '(1,1),(1,2),(1,3)',
      'group_message (id int, sender_id int, group_id int, content text, sent_at int)': `(1,1,700,'hi',${T})`,
    });
    expect((await historyOf({ 'a.sql': sql })).error.remedy).toContain('--map group_alias=chat_group.serial');
    expect((await historyOf({ 'a.sql': sql }, { map: { group_alias: 'chat_group.serial' } })).sent).toEqual(['1#1 hi']);
  });

  test('a table that deletes messages gets a warning', async () => {
    const { findings } = await historyOfDump({
      'group_message (id int, sender_id int, group_id int, content text, sent_at int)': `(1,1,5,'hi',${T})`,
      'message_deletion (message_id int, user_id int)': '(1,1)',
    });
    expect(findings.map(({ message }) => message).join()).toContain('"message_deletion" may mark messages');
  });

  test('a query gives messages', async () => {
    const path = save(dump({ 'x (a int, b int, c text)': "(1,5,'hi')" }), 'chat.sql');
    const query = `SELECT a AS message_id, a AS sender_id, b AS group_id, c AS text, ${T} AS sent_at FROM x`;
    const { sent, error } = await historyIn([
      { path, query },
      { path, table: ['group_member'] },
    ]);
    expect([error, sent]).toEqual([undefined, ['1#5 hi']]);
  });

  test("Slack's folders are not supported as a source", async () => {
    const channels = JSON.stringify([{ id: 'C1', name: 'general', members: ['U1'] }]);
    const { lost } = await historyOf(
      { 'channels.json': channels, 'general/2021-03-04.json': '[]' },
      { asFolder: true },
    );
    expect(lost).toEqual([expect.stringContaining('not supported yet')]);
  });
});

test('nothing that is reported quotes a text', async () => {
  const rows = [
    `1,ann,g1,,${T},SECRET, with a comma`,
    `2,ann,g1,,${T},first line\nSECRET second, SECRET third`,
    `3,ann,g1,,${T},SECRET é锟斤拷`,
    `4,ann,g1,,${T},SECRET \\n \\d`,
    `5,ann,g1,,SECRET,x`,
    '# SECRET',
    `6,ann,g1,,${T},"{""SECRET"":1}"`,
  ];
  const { messages, sent, ...reported } = await csv(rows.join('\n'));
  const named = messages.map(({ content, ...rest }) => rest);
  expect(messages.filter(({ problems }) => problems)).toHaveLength(3);
  expect(JSON.stringify([reported, named])).not.toContain('SECRET');
});
