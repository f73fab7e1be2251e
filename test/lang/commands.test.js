import { rmSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { freePort } from '../read/database/servers.js';
import { cli, HASTE, spawnCli } from '../support/cli.js';
import { people } from '../support/people.js';
import { folder, project, table, VENDORS } from '../support/project.js';
import { EXPECT, expectChinese } from './detector.js';
import { atTerminal, hasScript, proseOf, reportIn } from './support.js';

const COMMANDS = ['init', 'doctor', 'import', 'sync', 'verify', 'export', 'status', 'rollback', 'sandbox'];
const FILES = {
  'first.csv': table({ g1: 4, g2: 2, g3: 2 }),
  'next.csv': table({ g1: 3, g2: 3, g3: 2 }).replace('g1,u1,member', 'g1,u1,admin'),
  'few.csv': table({ g1: 1 }),
  'heirs.csv': table({ g1: 4, g2: 2, g3: 2 }).replaceAll('u0,owner', 'u0,member').replaceAll('u1,member', 'u1,owner'),
  'faulty.csv': 'group_id,user_id,role,join_time\ng1,u1,owner,\ng1,u2,owner,\ng1,张三,,\ng1,u3,7,4102444800\n',
  'seats.csv':
    '群号,甲方,leader,is_quit,城市,入群时间\ng1,u1,1,2,西安,2022-02-02\ng1,u2,3,2,西安,2022-02-03\ng1,u3,3,1,北京,2022-02-04\n',
};
/** One of the user's column names, and the names of a sandbox's settings. */
const QUOTED = /\bleader\b|accountAlphabet.*/;

/** Each scenario is a list of steps: a command line with its exit code, or something that happens on the target. */
const SCENES = {
  help: [['--help', 0], ...COMMANDS.map((command) => [`${command} --help`, 0])],
  'usage errors': [
    ['improt1', 2],
    ['import first.csv --dryrun', 2],
    ['import first.csv --rate', 2],
    ['import first.csv --rate 0 --fix 1 --timezone 1 --json', 2],
    ['verify', 2],
    ['sandbox', 2],
    ['sandbox vendor1 --port 99999', 2],
    ['sandbox tencent --set setting1=1', 2],
  ],
  init: [
    ['init first.csv --to netease --config clear.json', 0],
    ['init seats.csv --to tencent --map user_id=甲方 --config open.json', 2],
  ],
  'refusals, repairs and export': [
    ['import faulty.csv --dry-run --report report', 2],
    ['import faulty.csv --sandbox --fix all --skip-invalid --report report', 3],
    ['export first.csv --out out.jsonl --report report', 0],
  ],
  'from import to rollback': [
    ['import first.csv --verbose --report report', 0],
    ['sync few.csv --prune --prune-groups --max-removals 1 --report report', 4],
    ['sync heirs.csv --max-changes 0', 4],
    (others) => others.dissolve('g2'),
    ['sync next.csv --prune --report report', 3],
    ['status', 0],
    (others) => others.kick('g1', 'u2'),
    ['verify --report report', 3],
    ['verify --repair --report report', 0],
    (others) => others.join('g3', 'u9'),
    ['verify --accept --report report', 0],
    ['rollback --report report', 0],
    ['rollback --yes --report report', 3],
  ],
  ...Object.fromEntries(
    VENDORS.map((vendor) => [`doctor on ${vendor}`, [[`doctor --to ${vendor} --sandbox --probe u1,u2,u3`, 0]]]),
  ),
};

async function play(steps, lang) {
  const app = await project('tencent', { rateLimits: false });
  for (const [name, content] of Object.entries(FILES)) app.write(name, content);
  app.write('im-migrate.json', { ...HASTE, to: 'tencent' });
  for (const step of steps) {
    if (typeof step === 'function') {
      step(people(app.sandbox, 'tencent'));
      continue;
    }
    const [line, exitCode] = step;
    rmSync(app.path('report'), { recursive: true, force: true });
    const { code, text, stdout, stderr } = await app.cli(['--lang', lang, ...line.split(' ')]);
    expect.soft(code, `${line}\n${text}`).toBe(exitCode);
    const printed = line.includes('--json') ? [...proseOf(JSON.parse(stdout)), stderr].join('\n') : text;
    const report = reportIn(app.path('report'));
    expect('report.html' in report, line).toBe(line.includes('--report'));
    for (const [name, shown] of Object.entries({ printed, ...report })) EXPECT[lang](shown, `${line}: ${name}`, QUOTED);
  }
}

test.for(Object.keys(SCENES))('%s', (name) => Promise.all(['zh', 'en'].map((lang) => play(SCENES[name], lang))));

test('the scenarios cover every command that the help lists', async () => {
  const listed = (await cli(['--help'])).stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm);
  expect(listed.sort()).toEqual([...COMMANDS].sort());
});

test.for(['zh', 'en'])('doctor in %s, where nothing listens', async (lang) => {
  const app = await project();
  const closed = `http://127.0.0.1:${await freePort()}`;
  const env = Object.fromEntries(
    Object.entries(app.sandbox.env).map(([name, value]) => [name, value.replace(app.sandbox.url, closed)]),
  );
  app.write('im-migrate.json', { limits: { seconds: { retry: 0.1 } } });
  const { code, text } = await app.cli(['doctor', '--to', 'tencent', '--lang', lang], { env });
  expect(code, text).toBe(1);
  EXPECT[lang](text, 'doctor');
});

test.for(['zh', 'en'])('sandbox in %s', async (lang) => {
  const running = spawnCli(['sandbox', 'netease', '--lang', lang], { cwd: folder().dir });
  onTestFinished(() => running.child.kill());
  await vi.waitUntil(() => running.output.stderr.includes('127.0.0.1'), 20_000);
  running.child.kill();
  const { stdout, stderr } = await running;
  expect(stdout).toMatch(/^([A-Z_]+=\S+\n)+$/);
  EXPECT[lang](stderr, 'sandbox');
});

test.runIf(hasScript)('init asks in Chinese at a terminal', async () => {
  const home = folder();
  home.write('seats.csv', FILES['seats.csv']);
  const [ENTER, DOWN] = ['\r', '\u001b[B'];
  const steps = [
    ['哪一列是 user_id？', DOWN + ENTER],
    ['“leader”列表示什么？', DOWN + ENTER],
    ['leader = 3（2 行）表示', DOWN + ENTER],
    ['leader = 1（1 行）表示', DOWN + DOWN + DOWN + ENTER],
    ['是否采纳建议的回答？', ENTER],
    ['时区\r\n', ENTER],
    ['要为其中一项指定列吗？', ENTER],
  ];
  const { code, text } = await atTerminal(home.dir, 'init seats.csv --to tencent --lang zh', { steps });
  expect(code, text).toBe(0);
  expectChinese(text, 'init', QUOTED);
});
