import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createExportFormat } from '../../src/export/index.js';
import { exportData } from '../../src/index.js';
import { MESSAGE_TYPES } from '../../src/model/history.js';
import { dump, historyOf } from '../read/messages.js';
import { ROOT } from '../support/cli.js';
import { codes, folder, project } from '../support/project.js';

const FORMATS = ['jsonl', 'csv'];
const WITH = { with: ['messages'] };
const DAY = 86_400;
const HOUR_AGO = Math.floor(Date.now() / 1000) - 3600;
const at = (seconds, fraction = '') =>
  `${new Date((HOUR_AGO + seconds) * 1000).toISOString().slice(0, 19)}${fraction}Z`;

const GROUPS = `group_id,created_at,user_id,role\n${['1,1,owner', '1,2,member', '2,3,owner', '2,4,member']
  .map((row) => row.replace(',', ',1600000000,'))
  .join('\n')}\n`;
const HEAD = 'message_id,sender_id,group_id,recipient_id,sent_at,text';
const messages = (...rows) => `${[HEAD, ...rows].join('\n')}\n`;

/** Exports these files. In JSON Lines, `records` are the lines between the header and the end. */
async function exported(contents, { format = 'jsonl', files = [], ...options } = {}) {
  const home = folder();
  const inputs = [...files, ...Object.entries(contents).map(([name, content]) => home.write(name, content))];
  const out = home.path(`export.${format}`);
  const result = await exportData({ files: inputs, out, ...WITH, ...options });
  const text = result.status === 'refused' ? '' : home.read(`export.${format}`);
  const lines = format === 'jsonl' && text ? text.trim().split('\n').map(JSON.parse) : [];
  const of = (kind) => lines.filter(({ type }) => type === kind);
  return { result, inputs, out, text, header: lines[0], of };
}

/** Imports a source and its export into a sandbox each, and then syncs the first from the export. */
async function expectSameImport(contents, { format, files, ...options }) {
  const { inputs, out } = await exported(contents, { format, files, ...options, historyDays: undefined });
  const settings = { retentionDays: options.historyDays ?? 7 };
  const [first, second] = [await project('tencent', settings), await project('tencent', settings)];
  const fromExport = { ...WITH, ...options, baseUrl: undefined, files: [out] };
  await first.import(undefined, { ...WITH, ...options, files: inputs });
  expect((await second.import(undefined, fromExport)).status).toBe('done');
  const stored = ({ sandbox }) => {
    const { groups, direct, unread } = sandbox.history();
    // A notice is dated with the time of the run.
    const chats = Object.entries(groups).map(([id, list]) => [id, list.filter(({ kind }) => kind !== 'notice')]);
    return {
      groups: Object.fromEntries(chats),
      direct: direct.map((message) => JSON.stringify(message)).sort(),
      unread,
      users: Object.keys(sandbox.contents().users).sort(),
    };
  };
  expect(stored(second)).toEqual(stored(first));
  expect((await first.sync(undefined, { ...fromExport, prune: true })).exitCode).toBe(0);
  expect(first.sandbox.calls).toEqual([]);
  return stored(first);
}

describe.each(FORMATS)('as %s', (format) => {
  test('the sample imports as its dump does', async () => {
    const { direct } = await expectSameImport(
      {},
      {
        format,
        files: [`${ROOT}samples/chat.sql`],
        with: ['friends', 'blocks', 'messages'],
        historyDays: 9999,
        baseUrl: 'https://files.example.com',
      },
    );
    expect(direct).toHaveLength(3);
  });

  test('order, times, keys and accounts are those of the source', async () => {
    const body = JSON.stringify([{ MsgType: 'TIMCustomElem', MsgContent: { Data: '{"a":"\\n"}' } }]);
    const list = [
      { message_id: 'zz', sender_id: '1', group_id: '1', sent_at: at(0), text: 'first by its line' },
      { message_id: 'aa', sender_id: '2', group_id: '1', sent_at: at(0), text: ' =1+1\r\n"x" ' },
      { message_id: '007', sender_id: 'left', group_id: '1', sent_at: at(9, '.999999'), text: 'NULL' },
      { message_id: '8', sender_id: 'long-gone', group_id: '1', sent_at: at(-30 * DAY), text: 'too old' },
      { message_id: '9', sender_id: '2', recipient_id: '1', sent_at: at(5, '.000002'), text: "'later" },
      { message_id: '10', sender_id: '1', recipient_id: '2', sent_at: at(5, '.000001'), text: '\\N' },
      { message_id: '11', sender_id: '1', recipient_id: 'stranger', sent_at: at(6), body },
    ];
    const contents = { 'groups.csv': GROUPS, 'messages.json': list };
    const { groups, direct, users } = await expectSameImport(contents, { format });
    expect([groups[1].length, direct.length]).toEqual([3, 3]);
    expect(users).not.toContain('long-gone');
  });

  test('two tables may give one id to two messages of a conversation', async () => {
    const contents = {
      'groups.csv': GROUPS,
      'messages_b.csv': messages(`1,2,1,,${at(5)},new`, `1,2,,1,${at(5)},new`, `2,2,1,,${at(9)},second`),
      'messages_a.csv': messages(`1,1,1,,${at(0)},old`, `1,1,,2,${at(0)},old`, `2,1,2,,${at(9)},other`),
    };
    const { groups, direct } = await expectSameImport(contents, { format });
    expect([groups[1].length, direct.length]).toEqual([3, 2]);
    const once = await exported(contents, { format });
    expect((await exported({}, { format, files: [once.out] })).text).toBe(once.text);
  });

  test('the messages of an invalid group are left out too', async () => {
    const contents = {
      'groups.csv': GROUPS.replaceAll('2,1600000000', '2,soon'),
      'messages.csv': messages(
        `1,1,1,,${at(0)},kept`,
        `2,3,2,,${at(1)},lost`,
        `3,3,,4,${at(2)},kept`,
        '4,1,1,,never,x',
      ),
    };
    expect((await exported(contents, { format })).result.status).toBe('refused');
    const { result, text } = await exported(contents, { format, skipInvalid: true });
    expect(result.history.skipped).toEqual({ groupLeftOut: 1, invalid: 1 });
    expect(result.outcomes.messages).toMatchObject({ written: 2, skipped: 2, pending: 0 });
    expect(text).not.toContain('lost');
    await expectSameImport(contents, { format, skipInvalid: true });
  });

  test('the messages of an invalid user are left out too', async () => {
    const contents = {
      'users.json': [
        { user_id: 'odd', user_name: 'Odd' },
        { user_id: '00123', user_name: 'Padded' },
        ...['1', '2', '3', '4'].map((user_id) => ({ user_id, user_name: user_id })),
      ],
      'groups.csv': `${GROUPS}1,1600000000,123,member\n`,
      'messages.csv': messages(`1,123,1,,${at(0)},lost`, `2,1,,123,${at(1)},lost`, `3,1,1,,${at(2)},kept`),
    };
    const { result, inputs } = await exported(contents, { format, skipInvalid: true });
    const direct = await (await project()).import(undefined, { ...WITH, files: inputs, skipInvalid: true });
    expect(result.history.skipped).toEqual({ noAccount: 2 });
    expect(direct.history.skipped).toEqual({ noAccount: 2 });
  });

  test('without the flag, its messages are reported as lost', async () => {
    const source = { 'groups.csv': GROUPS, 'messages.csv': messages(`1,1,1,,${at(0)},hi`) };
    const { text } = await exported(source, { format });
    const asked = await historyOf({ export: text });
    expect([asked.sent, asked.lost, asked.findings]).toEqual([['1#1 hi'], [], []]);
    expect(asked.inputs[0].fields).toContain('sender_id');
    const unasked = await historyOf({ export: text }, { with: [] });
    expect([unasked.sent, unasked.members.length]).toEqual([[], 4]);
    expect(unasked.lost).toEqual([expect.stringMatching(/^messages: .*--with messages/)]);
    expect(unasked.inputs[0].fields).not.toContain('sender_id');
  });

  test('without messages, it is format 1', async () => {
    const plain = await exported({ 'groups.csv': GROUPS }, { format, with: [] });
    const none = await exported({ 'groups.csv': GROUPS }, { format });
    const empty = await exported({ 'groups.csv': GROUPS, 'messages.csv': messages(`1,1,1,,${at(0)},`) }, { format });
    expect([none.text, empty.text]).toEqual([plain.text, plain.text]);
    expect(codes(none.result)).toEqual({ 'warning history-unread': 1 });
  });

  test('any message reads back as it was', async () => {
    const awkward = [
      '007',
      '=1+1',
      '="7"',
      "'",
      'NULL',
      '\\N',
      '\\0',
      '\\"',
      '\\\\',
      '9.0E+15',
      ' a ',
      '\r',
      '\n',
      '\r\n',
    ];
    const unit = fc.constantFrom(...awkward, '"', ',', '\t', '\0', '\uFEFF', '合计', '{}', 'im_migrate_v2', '😀');
    const text = fc.oneof(
      fc.string({ unit, minLength: 1, maxLength: 4 }),
      fc.string({ unit: 'binary', minLength: 1, maxLength: 6 }),
    );
    const message = fc.record({
      id: text,
      sender: text,
      to: fc.constantFrom('group', 'recipient'),
      toId: text,
      sentAt: fc
        .tuple(fc.integer({ min: 1e9, max: 2e9 }), fc.integer({ min: 0, max: 999_999 }))
        .map(([seconds, micros]) => seconds * 1e6 + micros),
      content: fc.record(
        { text, media_url: text, body: text, message_type: fc.constantFrom(...MESSAGE_TYPES.slice(1)) },
        { requiredKeys: [] },
      ),
    });
    const property = fc.asyncProperty(fc.array(message, { minLength: 1, maxLength: 8 }), async (list) => {
      const writer = createExportFormat(format, [], true);
      const read = await historyOf({ export: writer.header() + list.map(writer.message).join('') + writer.footer() });
      expect([read.error, read.findings]).toEqual([undefined, []]);
      expect(read.messages).toEqual(list);
    });
    await fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

test('recalled messages are counted and left out, and messages of any age are kept', async () => {
  const table = 'group_message (id int, group_id int, sender_id int, content text, is_recalled int, sent_at bigint)';
  const { result, header, of } = await exported({
    'chat.sql': dump({ [table]: "(1,5,1,'old',0,1300000000123),(2,5,2,'oops',1,1300000001000)" }),
  });
  expect(header).toMatchObject({ version: 2, with: ['messages'] });
  expect(of('message')).toEqual([
    {
      type: 'message',
      group_id: '5',
      message_id: '1',
      sender_id: '1',
      sent_at: '2011-03-13T07:06:40.123000Z',
      text: 'old',
    },
  ]);
  expect([result.exitCode, result.history.skipped]).toEqual([0, { recalled: 1 }]);
  expect(result.outcomes.messages).toMatchObject({ written: 1, skipped: 1, pending: 0 });
});

test('under --groups, private messages are only those between users of the chosen groups', async () => {
  const rows = [`1,1,1,,${at(0)},in`, `2,3,2,,${at(1)},out`, `3,1,,2,${at(2)},in`, `4,1,,3,${at(3)},out`];
  const { result, of } = await exported(
    { 'groups.csv': GROUPS, 'messages.csv': messages(...rows) },
    { groups: folder().write('chosen.txt', '1\n') },
  );
  expect(of('message').map(({ text }) => text)).toEqual(['in', 'in']);
  expect(result.history.skipped).toEqual({ notChosen: 2 });
});

test('no message text runs as a formula in a spreadsheet', async () => {
  const source = { 'groups.csv': GROUPS, 'messages.csv': messages(`1,1,1,,${at(0)},=cmd()`) };
  expect((await exported(source, { format: 'csv' })).text).toContain(`,${at(0)},,,'=cmd(),\r\n`);
});

test('an edited row never makes a private message public, or shows its text', async () => {
  const rows = [
    `message,g,1,a,b,${at(0)},,secret`,
    `message,,2,a,,${at(0)},,secret`,
    `message,g,3,a,,secret,,secret`,
    `message,g,4,a,,${at(0)},secret,secret`,
    `message,g,5,a,,${at(0)},,secret,secret`,
  ];
  const head = 'im_migrate_v2,group_id,message_id,sender_id,recipient_id,sent_at,message_type,text';
  const { sent, messages: read, findings } = await historyOf({ 'export.csv': `${[head, ...rows].join('\n')}\n` });
  expect(sent).toEqual(['a@b secret', '2 missing-id', '3 unreadable-time', '4 unreadable-value', ' extra-cells']);
  expect(JSON.stringify([read.map(({ problems }) => problems), findings])).not.toContain('secret');
});

describe('contacts under --groups', () => {
  const files = [`${ROOT}samples/social.sql`];
  const groups = () => folder().write('chosen.txt', '502\n');

  test.each(FORMATS)('a sync from the %s ends no friendship that it lacks', async (format) => {
    const options = { with: ['friends', 'blocks'] };
    const { out, text } = await exported({}, { ...options, files, format, groups: groups() });
    expect(text).toContain('contacts_incomplete');
    const target = await project();
    await target.import(undefined, { ...options, files });
    const { changes } = await target.sync(undefined, { ...options, files: [out], prune: true, dryRun: true });
    expect([changes.friends.removed, changes.blocks.removed]).toEqual([0, 0]);
  });

  test('a file that is left with none is format 1', async () => {
    const { header, of } = await exported({}, { with: ['blocks'], files, groups: groups() });
    expect([header, of('contacts_incomplete')]).toEqual([{ type: 'header', format: 'im-migrate', version: 1 }, []]);
  });
});
