import { spawn, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { stripVTControlCharacters } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { init } from '../../src/index.js';
import { exportWith, saveAll } from '../read/exported.js';
import { encode, jsonLines } from '../read/support.js';
import { workbook } from '../read/workbook.js';
import { BIN, cli } from '../support/cli.js';

const UNCLEAR = {
  'seats.csv':
    'room,person,leader,is_quit,city,token,joined\ng,amy,1,2,Xian,s3cret,2022-02-02\ng,ben,3,2,Xian,s3cret,2022-02-03\ng,cat,3,1,Bonn,s3cret,2022-02-04\n',
};
const [ENTER, DOWN] = ['\r', '\u001b[B'];
const hasScript = /util-linux/.test(spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout ?? '');

/** Runs `init` in a pseudo-terminal, and types each step's keys once its text has been shown. */
function atTerminal(dir, steps) {
  const command = `stty cols 200 rows 50; "${process.execPath}" "${BIN}" init seats.csv --to tencent`;
  const child = spawn('script', ['-qec', command, '/dev/null'], {
    cwd: dir,
    env: { PATH: process.env.PATH, TERM: 'xterm' },
  });
  onTestFinished(() => child.kill());
  let [screen, from] = ['', 0];
  // These tests are about the detailed prompts, so they decline every proposal and every optional field.
  const declining = [
    ['Accept the proposed answer?', DOWN + ENTER],
    ['Choose a column for one of them?', ENTER],
  ];
  child.stdout.setEncoding('utf8').on('data', (text) => {
    screen += stripVTControlCharacters(text);
    // A prompt that waits starts with this mark.
    const decline = declining.find(([text]) => new RegExp(`[◆*]  [^\\n]*${text}`).test(screen.slice(from)));
    const step = decline ?? (steps.length > 0 && screen.includes(steps[0][0], from) && steps.shift());
    if (!step) return;
    from = screen.length;
    child.stdin.write(step[1]);
  });
  return new Promise((resolve) => child.on('close', (code) => resolve({ code, screen })));
}

test.runIf(hasScript)('at a terminal it asks, shows samples, and ends with one group', async () => {
  const home = saveAll(UNCLEAR);
  const { code, screen } = await atTerminal(home.dir, [
    ['Which column gives user_id?', DOWN + ENTER],
    ['What does "leader" show?', DOWN + ENTER],
    ['leader = 3 (2 rows) is', DOWN + ENTER],
    ['leader = 1 (1 row) is', DOWN + DOWN + DOWN + ENTER],
    ['Which values mean left, dissolved, deleted or not yet joined?', `${DOWN} ${ENTER}`],
    ['The time zone', ENTER],
  ]);
  expect(code, screen).toBe(0);
  expect(screen).toContain('person: amy, ben, cat');
  expect(screen).toMatch(
    /One group, as it would look on Tencent.*amy +owner.*ben +member.*skipped, not in the group: 1/s,
  );
  expect(screen).not.toContain('s3cret');
  expect(JSON.parse(home.read('im-migrate.json'))).toEqual({
    to: 'tencent',
    strict: true,
    'keep-going': true,
    timezone: 'Asia/Shanghai',
    inputs: [
      {
        path: 'seats.csv',
        kind: 'members',
        encoding: 'utf-8',
        timezone: 'Asia/Shanghai',
        map: { group_id: 'room', user_id: 'person', role: 'leader', join_time: 'joined' },
        read: ['is_quit'],
        'role-map': { 1: 'owner', 3: 'member' },
        values: { is_quit: { 1: 'gone', 2: 'present' } },
        ignore: ['city', 'token'],
      },
    ],
  });
  expect((await exportWith({ config: home.path('im-migrate.json') })).groups).toEqual({ g: 'amy:owner ben' });
});

test.runIf(hasScript)('Ctrl-C at a question writes nothing', async () => {
  const home = saveAll(UNCLEAR);
  expect((await atTerminal(home.dir, [['Which column gives', '\u0003']])).code).toBe(130);
  expect(existsSync(home.path('im-migrate.json'))).toBe(false);
});

test('with no terminal it writes what is known, and flags answer the rest', async () => {
  const home = saveAll(UNCLEAR);
  const run = (...args) => cli(args, { cwd: home.dir });
  const asked = await run('init', 'seats.csv', '--to', 'netease', '--map', 'user_id=person');
  expect(asked).toMatchObject({ code: 2, stderr: expect.stringMatching(/"leader".*--gone is_quit=1.*2 questions/s) });
  expect((await run('export')).code).toBe(2);
  const before = home.read('im-migrate.json');
  expect(await run('init', 'seats.csv', '--to', 'netease')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(home.read('im-migrate.json')).toBe(before);
  const answers = ['--gone', 'is_quit=1', '--map', 'role=leader', '--role-map', '1=owner,3=member'];
  expect((await run('init', '--force', ...answers)).code).toBe(0);
  expect((await exportWith({ config: home.path('im-migrate.json') })).groups).toEqual({ g: 'amy:owner ben' });
});

test.each([
  ['a column', 'gid,uid,status,city\ng,amy,1,x\n', '"city"'],
  ['a column with a known name', 'gid,uid,status,role\ng,amy,1,owner\n', '"role"'],
  ['a state', 'gid,uid,status\ng,amy,1\ng,ben,2\n', '"status"'],
])('on its config, %s that appears later stops the run and is named', async (_, later, name) => {
  const home = saveAll({ 'seats.csv': 'gid,uid,status\ng,amy,1\n' });
  const config = home.path('im-migrate.json');
  expect((await init({ files: home.files, to: 'tencent', config })).status).toBe('done');
  home.write('seats.csv', later);
  expect(await exportWith({ config })).toMatchObject({ exitCode: 2, message: expect.stringContaining(name) });
});

test('so does a table', async () => {
  const tables = { members: [{ gid: 'g', uid: 'amy' }], bans: [{ gid: 'g', uid: 'x' }] };
  const home = saveAll({ 'db.json': tables });
  const config = home.path('im-migrate.json');
  expect((await init({ files: home.files, to: 'tencent', config })).config.content.inputs).toMatchObject([
    { table: ['members'], ignore: ['bans'] },
  ]);
  home.write('db.json', { ...tables, members_2: [{ gid: 'g', uid: 'ben' }] });
  expect((await exportWith({ config })).message).toContain('"members_2"');
});

test('a program answers through ask', async () => {
  const home = saveAll({ 'seats.csv': 'gid,uid,is_mute,joined\ng,amy,2,03/04/2021\n' });
  const answers = {
    codes: { values: { is_mute: { 1: 'yes', 2: 'no' } } },
    setting: { dateOrder: 'dmy', timezone: 'UTC' },
  };
  const result = await init({
    files: home.files,
    to: 'tencent',
    config: home.path('c.json'),
    ask: ({ about }) => answers[about],
  });
  expect(result).toMatchObject({
    exitCode: 0,
    questions: [],
    sample: { members: [{ values: { join_time: Date.UTC(2021, 3, 3) / 1000 } }] },
  });
});

test.each(
  Object.entries({
    GBK: { 'a.csv': encode('群号,QQ号,身份,是否退群,最后发言\n1,7,群主,否,x\n1,8,成员,是,y\n', 'gbk') },
    'three tables': {
      'groups.csv': 'id,name,creator,status\n1,G,1,normal\n2,H,1,dissolved\n',
      'users.csv': 'id,nickname,email,deleted\n1,A,a@h.cn,0\n2,B,b@h.cn,1\n',
      'seats.csv': 'id,group_id,user_id,is_admin,status\n1,1,1,0,joined\n2,1,2,1,joined\n3,1,3,0,left\n',
    },
    'nested JSON': {
      'a.json': {
        users: [{ id: 'a', email: 'x', _id: 1 }],
        groups: [{ id: 'g', name: 'G', colour: 1, members: [{ id: 'a', role: 'owner', seen: 1 }] }],
        logs: [{ at: 1 }],
      },
    },
    'a dump': {
      'a.json': {
        ActionStatus: 'OK',
        GroupInfo: [
          {
            GroupId: 'g',
            Type: 'Public',
            Name: 'G',
            MemberNum: 1,
            MemberList: [{ Member_Account: 'a', Role: 'Owner', MsgSeq: 1 }],
          },
        ],
      },
    },
    'tagged records': {
      'a.jsonl': jsonLines(
        { type: 'version', version: 1 },
        { type: 'channel', channel: { team: 't', name: 'c', display_name: 'C', type: 'O' } },
        { type: 'user', user: { username: 'a', teams: [{ name: 't', channels: [{ name: 'c' }] }] } },
        { type: 'post', post: {} },
      ),
    },
    'a workbook': {
      'a.xlsx': workbook({
        groups: [
          ['id', 'name', 'note'],
          ['g', 'G', 'n'],
        ],
        members: [
          ['id', 'gid', 'uid', 'quit'],
          ['1', 'g', 'a', '0'],
          ['2', 'g', 'b', '1'],
        ],
        readme: [['hello']],
      }),
    },
    'a title line': { 'a.csv': '群号:12\nQQ号,群昵称,\n7,A,x\n' },
  }),
)('the config reads %s as the guesses did', async (_, files) => {
  const home = saveAll(files);
  const config = home.path('im-migrate.json');
  const guessed = await exportWith({ files: home.files });
  expect((await init({ files: home.files, to: 'tencent', config })).message).toMatch(/^Wrote \S+$/);
  const pinned = await exportWith({ config });
  expect(pinned.exitCode, pinned.message).toBe(0);
  expect(pinned.records).toEqual(guessed.records);
});
