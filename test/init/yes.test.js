// `init --yes` and the closing screen, on real inputs.
import { expect, test } from 'vitest';
import { expectChinese } from '../lang/detector.js';
import { atTerminal, hasScript } from '../lang/support.js';
import { exportWith } from '../read/exported.js';
import { cli } from '../support/cli.js';
import { folder } from '../support/project.js';

const DUMP = `CREATE TABLE group_member (
  group_id int COMMENT 'the group', user_id int COMMENT 'the person', role int COMMENT '1本群群主 2超级管理员 3普通成员'
);
INSERT INTO group_member VALUES (7,1,1),(7,2,2),(7,3,3),(7,4,3);
`;
const DATED = { 'a.csv': 'group_id,user_id,join_time\ng1,u1,2022-02-02\n' };

function project(files) {
  const home = folder();
  for (const [name, content] of Object.entries(files)) home.write(name, content);
  return {
    home,
    run: (...flags) => cli(['init', ...Object.keys(files), '--to', 'tencent', ...flags], { cwd: home.dir }),
  };
}

test.runIf(hasScript)('--yes asks nothing at a terminal, and says which time zone it chose', async () => {
  const { home } = project(DATED);
  const { code, text } = await atTerminal(home.dir, 'init a.csv --to tencent --yes --lang zh');
  expect(code, text).toBe(0);
  expect(text).toContain('已采纳：--timezone Asia/Shanghai');
  expectChinese(text, 'init --yes');
  expect(JSON.parse(home.read('im-migrate.json')).timezone).toBe('Asia/Shanghai');
});

test('--yes leaves a question with no proposal open, and its codes are explained', async () => {
  const { home, run } = project({ 'a.csv': 'group_id,user_id,group_type\ng1,u1,71\n' });
  const { code, stderr } = await run('--yes');
  expect(code).toBe(2);
  expect(stderr).toContain('private: a private group');
  expect(stderr).not.toContain('--yes to accept');
  expect(JSON.parse(home.read('im-migrate.json')).strict).toBe(true);
});

test('only a column that is asked about has its comment shown, unless --verbose', async () => {
  const { run } = project({ 'a.sql': DUMP });
  expect((await run()).text.match(/comment on \w+/g)).toEqual(['comment on role']);
  expect((await run('--force', '--verbose')).text.match(/comment on \w+/g)).toHaveLength(3);
});

test('a proposal is printed, and --yes takes it', async () => {
  const { home, run } = project({ 'a.sql': DUMP });
  expect(await run()).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/Proposed: .*--role-map.*Why: .*init --force --yes/s),
  });
  expect(JSON.parse((await run('--force', '--yes', '--json')).stdout)).toMatchObject({
    exitCode: 0,
    taken: [{ question: { about: 'rank' }, flags: expect.stringContaining('1=owner'), evidence: expect.any(String) }],
  });
  expect((await exportWith({ config: home.path('im-migrate.json') })).groups).toEqual({ 7: '1:owner 2:admin 3 4' });
});

test('it ends with the fields that have no column, and still exits 0', async () => {
  const { run } = project(DATED);
  expect(await run()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/No column was found for.*who is muted +--map muted_until=COLUMN/s),
  });
  const fields = JSON.parse((await run('--force', '--json')).stdout).missing.map(({ field }) => field);
  expect(fields).toContain('muted_until');
  expect(fields).not.toContain('join_time');
});

test('the flag that it names maps a column that the config ignores', async () => {
  const { home, run } = project({ 'a.csv': 'group_id,user_id,c1\ng1,u1,1600000000\n' });
  expect((await run()).code).toBe(0);
  expect((await cli(['init', '--force', '--map', 'join_time=c1'], { cwd: home.dir })).code).toBe(0);
  const { records } = await exportWith({ config: home.path('im-migrate.json') });
  expect(JSON.stringify(records)).toContain('join_time');
});
