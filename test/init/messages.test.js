// `init` on sources that have messages.
import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { resolveSettings } from '../../src/config/settings.js';
import { init } from '../../src/index.js';
import { dump, historyIn, tables } from '../read/messages.js';
import { T } from '../read/support.js';
import { folder } from '../support/project.js';

const WITH = { with: ['messages'] };
const coded = (rows) =>
  dump({ 'message (id int, from_id int, to_id int, type int, content text, create_time int, is_recalled int)': rows });
const ROWS = `(1,1,5,1,'SECRET',${T},0),(2,4,5,2,'b',${T},0),(3,2,5,1,'c',${T},1),(4,1,6,2,'d',${T},0)`;
const SENT = ['1#5 SECRET', '4@5 b', '3 recalled', '1@6 d'];

const SOURCES = {
  'a receiver and a code': [{ 'a.sql': coded(ROWS) }, SENT],
  conversations: [
    {
      'a.sql': dump({
        'conversation (id int, user1_id int, user2_id int)': '(5,1,4)',
        'private_message (id int, conversation_id int, sender_id int, content text, sent_at int)': `(1,5,1,'{"text":"SECRET"}',${T})`,
      }),
    },
    ['1~5 SECRET'],
    ['5 1', '5 4'],
  ],
  'rooms that are groups or pairs': [
    {
      'a.sql': tables({
        'chat_group (id int PRIMARY KEY, room_id int, name text)': "(1,2,'G')",
        'group_member (group_id int, user_id int)': '(1,1),(1,2),(1,3)',
        'room_friend (id int, room_id int, uid1 int, uid2 int)': '(9,1,1,2)',
        'message (id int, room_id int, from_uid int, content text, create_time int)': `(1,1,1,'SECRET',${T}),(2,2,1,'b',${T})`,
      }),
    },
    ['1~1 SECRET', '1#1 b'],
    ['1 1', '1 2'],
  ],
  files: [
    {
      'members.csv': 'group_id,user_id\ng,a\n',
      'messages.csv': `id,group_id,sender,content,time\n1,g,a,SECRET,${T}\n`,
    },
    ['a#g SECRET'],
  ],
  'a JSON document': [
    {
      'a.json': {
        members: [{ group_id: 'g', user_id: 'a' }],
        messages: [{ id: 1, groupId: 'g', from: 'a', type: 'text', content: { text: 'SECRET' }, time: T }],
      },
    },
    ['a#g SECRET'],
  ],
};

function project(source) {
  const home = folder();
  const files = Object.entries(source).map(([name, content]) => home.write(name, content));
  const config = home.path('im-migrate.json');
  const run = (more) => {
    const settings = resolveSettings({ config, env: {}, ...more });
    return historyIn(settings.inputs, { ...settings, keepGoing: false, with: settings.with ?? [], ...more });
  };
  const ask = ({ tells }) => (tells === 'route' ? { values: { type: { 1: 'group', 2: 'private' } } } : undefined);
  return { files, run, options: { config, to: 'tencent', env: {}, yes: true, ask } };
}

test.each(Object.keys(SOURCES))('%s: written to the config at once', async (name) => {
  const [source, sent, participants = []] = SOURCES[name];
  const { files, run, options } = project(source);
  const first = await init({ ...options, ...WITH, files });
  expect(first.questions).toEqual([]);
  expect(JSON.stringify(first)).not.toContain('SECRET');
  expect(first.config.content.inputs.map(({ kind }) => kind)).toContain('messages');
  const read = await run();
  expect([read.error, read.sent, read.participants, read.lost]).toEqual([undefined, sent, participants, []]);
  const again = await init({ ...options, force: true });
  expect(again.config, again.message).toEqual(first.config);
});

test.each(Object.keys(SOURCES))('%s: opt-in, then added to the config', async (name) => {
  const [source, sent, participants = []] = SOURCES[name];
  const { files, run, options } = project(source);
  const first = await init({ ...options, files });
  expect([first.questions, first.messages.length]).toEqual([[], 1]);
  expect(await run()).toMatchObject({ sent: [], lost: [expect.stringContaining('--with messages')] });
  const early = await run(WITH);
  if (early.error) expect(early.error.remedy).toContain('init --force --with messages');
  else expect(early.sent).toEqual(sent);

  expect((await init({ ...options, ...WITH, force: true })).questions).toEqual([]);
  const read = await run();
  expect([read.error, read.sent, read.participants]).toEqual([undefined, sent, participants]);
});

test('a code that comes later is asked about, or is an error of its message', async () => {
  const { files, run, options } = project({ 'a.sql': coded(ROWS) });
  await init({ ...options, ...WITH, files });
  writeFileSync(files[0], coded(`${ROWS},(5,1,5,3,'e',${T},0)`));
  expect((await run()).error.remedy).toContain('type=3:WORD');
  const going = await run({ keepGoing: true });
  expect([going.error, going.sent]).toEqual([undefined, [...SENT, '5 unreadable-value']]);
});

test('a column that comes later and may name a recipient stops the run', async () => {
  const { files, run, options } = project(SOURCES.files[0]);
  await init({ ...options, ...WITH, files });
  writeFileSync(files[1], `id,group_id,sender,content,time,to_user\n1,g,a,hi,${T},b\n`);
  expect((await run({ keepGoing: true })).error.code).toBe('not-named');
});

describe('tables by the month', () => {
  const COLUMNS = 'id int, from_id int, group_id int, content text, create_time int';
  const months = (...heads) =>
    dump(
      Object.fromEntries(
        heads.map((head, at) => [head.includes('(') ? head : `${head} (${COLUMNS})`, `(${at + 1},1,5,'a',${T})`]),
      ),
    );
  async function after(head) {
    const { files, run, options } = project({ 'a.sql': months('message_202611', 'message_202612') });
    await init({ ...options, ...WITH, files });
    writeFileSync(files[0], months('message_202611', 'message_202612', head));
    return run();
  }

  test('the next month is read as the last one was', async () => {
    const { error, messages, lost } = await after('message_202701');
    expect([error, lost, messages.map(({ id }) => id)]).toEqual([undefined, [], ['1', '2', '3']]);
  });

  test.each(['message_202610', 'message_20270101', `message_202701 (${COLUMNS.replace('group_id', 'to_user')})`])(
    '%s is asked about',
    async (head) => {
      expect((await after(head)).error.remedy).toContain('add it to "table" in an input of the config');
    },
  );
});

test('--yes does not route messages to groups based on only a few rows', async () => {
  const { files, options } = project({ 'a.sql': coded(ROWS) });
  const { questions, taken } = await init({ ...options, ...WITH, files, ask: undefined });
  expect([questions.map(({ tells }) => tells), taken]).toEqual([['route'], []]);
});

test('a log of recalls still gets a warning, and an ignored key stays ignored', async () => {
  const source = dump({
    'message (id int, from_id int, group_id int, content text, create_time int)': `(1,1,5,'{"text":"a","to":2}',${T})`,
    'msg_revoke (id int, msg_id int)': '(1,1)',
  });
  const { files, run, options } = project({ 'a.sql': source });
  await init({ ...options, ...WITH, files, ignore: ['content.to'] });
  const { error, sent, findings } = await run();
  expect([error, sent]).toEqual([undefined, ['1#5 a']]);
  expect(findings.map(({ message }) => message).join()).toContain('"msg_revoke" may mark');
});

test('a config that was to read messages and finds none says so', async () => {
  const source = dump({
    'posts (id int, user_id int, channel_id int, message text, created_at int)': `(1,1,5,'a',${T})`,
  });
  const { files, options } = project({ 'a.sql': source });
  expect(await init({ ...options, ...WITH, files })).toMatchObject({
    exitCode: 2,
    remedy: expect.stringContaining('posts.'),
  });
});
