import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { project } from '../support/project.js';

const FLAGS = '--with friends,blocks,messages --history-days 9999 --base-url https://files.example.com';
const START = Date.parse('2025-06-02T10:00:00Z') / 1000;
const said = ({ body }) => body[0].MsgContent.Text;

test('the sample goes into a sandbox by one command', async () => {
  const { cli } = await project();
  const { code, stdout } = await cli([
    'import',
    `${ROOT}samples/chat.sql`,
    ...`--to tencent --sandbox ${FLAGS}`.split(' '),
  ]);
  expect(stdout).toMatch(/Done and verified: .* 4 friends, 1 block and 11 messages/);
  expect(code).toBe(0);
});

test('each message of the sample is where it was sent, though users and groups share ids', async () => {
  const target = await project('tencent', { retentionDays: 9999 });
  const result = await target.import(undefined, {
    files: [`${ROOT}samples/chat.sql`],
    with: ['friends', 'blocks', 'messages'],
    historyDays: 9999,
    baseUrl: 'https://files.example.com',
  });
  expect(result.findings.kinds).toEqual([]);
  expect(result.history.skipped).toEqual({ recalled: 1 });
  const { groups, direct, unread } = target.sandbox.history();
  const chat = (id) => groups[id].filter(({ kind }) => kind !== 'notice');
  expect(chat(1).map((message) => [message.from, message.time - START, said(message)])).toEqual([
    ['1', 0, "Seven o'clock at the park gate?"],
    ['2', 30, '好的'],
    ['3', 31, 'Count me in'],
    ['4', 300, '我要搬家了，先退群，大家加油'],
    ['5', 600, 'Cheap shoes, ask me how'],
    ['1', 900, 'https://files.example.com/uploads/2025/06/route.png'],
  ]);
  expect(chat(2).map(said)).toEqual(['本月读《围城》\n周六下午两点见', '收到']);
  expect(direct.map((message) => `${message.from}>${message.to} ${said(message)}`).sort()).toEqual([
    '1>2 Just between us: the cake is for Theo',
    '2>1 放心，我不说',
    '5>1 Why was I muted?',
  ]);
  expect(Object.keys(target.group('1').members).sort()).toEqual(['1', '2', '3', '5']);
  expect(target.group('1').members[5].mutedUntil).toBeGreaterThan(0);
  expect(unread[2]).toEqual({ 2: 0, 3: 1, 4: 0 });
});
