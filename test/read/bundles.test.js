import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { init } from '../../src/index.js';
import { example, folder } from '../support/project.js';
import { exportWith } from './exported.js';
import { workbook, zip } from './workbook.js';

const channel = (id, members) => ({ id, name: id, creator: members[0], purpose: { value: '' }, members });
const user = (id) => ({ id, name: id, is_bot: false, profile: { real_name: id } });
const SLACK = Object.fromEntries(
  Object.entries({
    'users.json': ['U1', 'U2'].map(user),
    'channels.json': [channel('C1', ['U1', 'U2'])],
    'groups.json': [channel('G1', ['U2'])],
    'mpims.json': [],
    'dms.json': [{ id: 'D1', members: ['U1', 'U2'] }],
    'integration_logs.json': [{ user_id: 'U9', channel: 'C1', change_type: 'added' }],
    'canvases.json': [{ id: 'F1', user: 'U9' }],
    'members/2021-03-04.json': [{ type: 'message', user: 'U9', team: 'T1', text: 'hi' }],
    'members/canvas_in_the_conversation.json': [{ user: 'U9', channel: 'C1' }],
    '__MACOSX/._users.json': '\0',
    '.DS_Store': '\0',
  }).map(([name, value]) => [`Acme export/${name}`, JSON.stringify(value)]),
);
const MEMBERS = 'group_id,user_id\ng,ann\n';

function asFolder(files) {
  const home = folder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(home.path(name)), { recursive: true });
    home.write(name, content);
  }
  return home.dir;
}
const asZip = (files) => folder().write('export.zip', zip(files));

describe.each([
  ['a folder', asFolder],
  ['a zip', asZip],
])('%s', (_, save) => {
  const read = (files, options) => exportWith({ files: [save(files)], ...options });

  test("of Slack's gives its users and channels, and nothing from its messages", async () => {
    const result = await read(SLACK);
    expect([result.groups, result.users]).toEqual([{ C1: 'U1:owner U2', G1: 'U2:owner' }, ['U1', 'U2']]);
    expect(result.records.find(({ group_id }) => group_id === 'G1').group_type).toBe('private');
    expect(example(result, 'unread-content').message).toContain('dms.json');
    expect((await read(SLACK, { table: ['channels'] })).groups).toEqual({ C1: 'U1:owner U2' });
  });

  test('of files in several formats leaves out what is not an export, and says so', async () => {
    const result = await read({
      'a.csv': MEMBERS,
      '名单/b.xlsx': workbook({
        Sheet1: [
          ['group_id', 'user_id'],
          ['g', 'bob'],
        ],
      }),
      'c.sql': "BEGIN TRANSACTION;\nCREATE TABLE m (gid, uid);\nINSERT INTO m VALUES('g','cal');\nCOMMIT;\n",
      'group_apply.csv': 'group_id,user_id\ng,zed\n',
      'prices.csv': 'item,price\ntea,3\n',
      'report/report.html': '<html>',
      'report/findings.csv': 'code,group_id,user_id\nrecord-gone,g,zed\n',
      'logo.png': 'x',
      'README.txt': 'Exported for the move.',
    });
    expect(result.groups, result.message).toEqual({ g: 'ann bob cal' });
    expect(example(result, 'unread-content').message).toMatch(/group_apply.*logo.*prices/);
  });

  test.each([
    [{ 'more.csv': '' }, 'file-empty'],
    [{ 'more.json': '[{"group_id":"g","user_id":"bob"},' }, 'file-truncated'],
    [{ 'members.xls': Buffer.from('d0cf11e0', 'hex') }, 'unsupported-format'],
    [{ 'users.csv': 'a,b\n1,2\n' }, 'missing-column'],
  ])('with a file that fails is refused entirely: %#', async (files, code) => {
    const result = await read({ 'a.csv': MEMBERS, ...files });
    expect([result.exitCode, result.codes, result.records]).toEqual([2, [code], []]);
  });

  test('is read the same on the config that init writes', async () => {
    const [files, config] = [[save(SLACK)], folder().path('im-migrate.json')];
    expect((await init({ files, config, to: 'tencent', env: {} })).exitCode).toBe(0);
    const result = await exportWith({ config });
    expect(result.groups, result.message).toEqual((await exportWith({ files })).groups);
  });
});

test('a zip is read to its last file, and not if it is damaged, nested or unpacks too far', async () => {
  const days = Array.from({ length: 10_001 }, (_, index) => [`c${index}/2021-03-04.json`, '[]']);
  const many = { ...Object.fromEntries(days), 'channels.json': SLACK['Acme export/channels.json'] };
  expect((await exportWith({ files: [asZip(many)] })).groups).toEqual({ C1: 'U1:owner U2' });
  const whole = zip({ 'a.csv': MEMBERS });
  for (const [bytes, code] of [
    [whole.subarray(0, -30), 'file-truncated'],
    [zip({ 'members.zip': whole }), 'unsupported-format'],
    [zip({ 'a.csv': MEMBERS + '\n'.repeat(70e6) }), 'input-too-large'],
  ]) {
    expect((await exportWith({ files: [folder().write('a.zip', bytes)] })).codes).toEqual([code]);
  }
});
