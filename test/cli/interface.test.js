import { mkdirSync } from 'node:fs';
import { createServer } from 'node:http';
import Database from 'libsql';
import { describe, expect, onTestFinished, test } from 'vitest';
import { BIN, cli, start } from '../support/cli.js';
import { folder, project, table } from '../support/project.js';

describe('output', () => {
  test('--json is one object on standard output, however the run ends', async () => {
    const target = await project();
    target.write('a.csv', table({ a: 3 }));
    const done = await target.cli(['import', 'a.csv', '--to', 'tencent', '--json']);
    expect(JSON.parse(done.stdout)).toMatchObject({
      status: 'done',
      source: { users: 3, groups: 1, members: 3 },
      findings: { errors: 0, warnings: 0, fixed: 0 },
      requests: { planned: 4, sent: target.sandbox.calls.length },
    });
    for (const args of [['missing.csv', '--to', 'tencent'], ['a.csv', '--to', 'nowhere'], ['--no-such-flag']]) {
      const { code, stdout } = await target.cli(['import', ...args, '--json']);
      expect([code, JSON.parse(stdout)]).toMatchObject([
        2,
        { status: 'refused', source: { groups: 0 }, requests: { sent: 0 } },
      ]);
    }
  });

  test('--quiet prints nothing on success, and the cause otherwise', async () => {
    const target = await project();
    const sync = (input) => target.cli(['sync', '--from', 'csv', '--to', 'tencent', '--quiet', '--prune'], { input });
    expect(await sync(table({ a: 30 }))).toMatchObject({ code: 0, text: '' });
    expect(await target.cli(['status', '--quiet'])).toMatchObject({ code: 0, text: '' });
    expect(await sync(table({ a: 3 }))).toMatchObject({
      code: 4,
      stdout: '',
      stderr: expect.stringContaining('- u10 in a'),
    });
  });

  test("escapes in users' text do not reach the terminal", async () => {
    const files = folder();
    files.write('a.json', [
      { group_id: 'a', group_name: `\u001b[2J\u009b31m\u202e${'x'.repeat(40)}\nDone`, members: ['u1'] },
    ]);
    for (const flags of [[], ['--json']]) {
      const { text } = await cli(['import', 'a.json', '--to', 'tencent', '--dry-run', ...flags], { cwd: files.dir });
      expect(text).toContain('\\u001b[2J');
      expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }
  });

  test('--verbose names each call, and no credential', async () => {
    const target = await project();
    const { stderr } = await target.cli(['import', '-', '--to', 'tencent', '--verbose'], { input: table({ a: 2 }) });
    expect(stderr).toContain('import_group: ok');
    expect(stderr).not.toMatch(new RegExp(`usersig|${target.sandbox.env.TENCENT_IM_SECRET_KEY}`, 'i'));
  });
});

test('every command accepts the common flags that a script passes to all of them', async () => {
  const target = await project();
  const shared = ['--to', 'tencent', '--rate', '50', '--timezone', 'UTC', '--fix', 'text', '--batch-size', '9'];
  for (const command of [['import', '-'], ['verify'], ['status'], ['rollback']]) {
    expect(await target.cli([...command, ...shared], { input: table({ a: 2 }) })).toMatchObject({ code: 0 });
  }
});

describe('refusals', () => {
  test.each([
    [['import', 'a.csv'], {}, /--to/],
    [['import', '--to', 'tencent'], {}, /No source/],
    [['import', 'a.csv', '--to', 'tencent'], {}, /TENCENT_IM_SDKAPPID is not set/],
    [['import', 'a.csv', '--to', 'tencent', '--rate', 'fast'], {}, /--rate/],
    [['import', 'a.csv', '--to', 'tencent', '--fix', 'all,more'], {}, /--fix/],
    [['import', 'a.csv', '--to', 'tencent', '--role-map', '1=boss'], {}, /--role-map/],
    [['import', 'a.csv', '--to', 'tencent', '--prune'], {}, /--prune/],
    [['sync', 'a.csv', '--to', 'tencent', '--max-removals', 'many'], {}, /N or N%/],
    [['export', 'a.csv', '--out', 'a.csv'], {}, /replace the input/],
    [['import', 'a.csv', '--to', 'netease'], { NETEASE_REGION: 'mars' }, /NETEASE_REGION.*\n.*overseas/],
    [['import', 'a.csv', '--to', 'netease'], { NETEASE_ENDPOINT: 'http://im.invalid' }, /--allow-http/],
    [['import', 'a.csv', '--to', 'netease'], { NETEASE_ENDPOINT: 'https://im.invalid/nimserver' }, /no path/],
  ])('%j with %j', async (args, env, message) => {
    const files = folder();
    files.write('a.csv', table({ a: 2 }));
    expect(await cli(args, { cwd: files.dir, env })).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });

  test.each([
    ['{"rate": 5,\n}', /im-migrate.json:2/],
    ['{"prnue": true, "rate": -1}', /rate.*prnue|prnue.*rate/],
    ['{"limits": {"count": {"members": 9}}}', /membersPerGroup/],
  ])('the config %j', async (config, message) => {
    const files = folder();
    files.write('im-migrate.json', config);
    const result = await cli(['import', '-', '--to', 'tencent', '--dry-run'], {
      cwd: files.dir,
      input: table({ a: 1 }),
    });
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });

  test('a checkpoint of a newer format, or a file that is not a checkpoint', async () => {
    const target = await project();
    await target.import(table({ a: 2 }));
    const checkpoint = new Database(target.path('state.db'));
    checkpoint.exec('PRAGMA user_version = 4');
    checkpoint.close();
    expect(await target.import(table({ a: 2 }), { adopt: true })).toMatchObject({
      exitCode: 2,
      remedy: 'Upgrade im-migrate.',
    });

    const other = new Database(target.path('other.db'));
    other.exec('CREATE TABLE theirs (id)');
    other.close();
    expect((await target.import(table({ a: 2 }), { state: target.path('other.db'), adopt: true })).message).toContain(
      'not an im-migrate checkpoint',
    );
  });
});

test('a config file works from any folder, with its inputs, limits and .env', async () => {
  const target = await project('tencent', { textLimits: 'large' });
  const name = 'A name of more than thirty bytes in all';
  target.write('teams.csv', `code,title\nt1,${name}\n`);
  target.write('leads.csv', 't1,u1\n');
  target.write(
    '.env',
    `\uFEFF${Object.entries(target.sandbox.env)
      .map(([key, value]) => `export ${key}="${value}"\r\n`)
      .join('')}`,
  );
  target.write('night.json', {
    to: 'tencent',
    'skip-invalid': false,
    inputs: [
      { path: 'teams.csv', map: { group_id: 'code', group_name: 'title' } },
      { path: 'leads.csv', columns: 'group_id,user_id', set: { role: 'admin' } },
    ],
    limits: { text: { group_name: 100 } },
  });
  mkdirSync(target.path('elsewhere'));
  const run = (command) => cli([command, '--config', target.path('night.json')], { cwd: target.path('elsewhere') });
  expect((await run('sync')).code).toBe(0);
  expect(target.group('t1')).toMatchObject({ name, members: { u1: { role: 'admin' } } });
  expect((await run('status')).stdout).toContain(target.path('.im-migrate/tencent.db'));
});

test('an input whose own map names only a group id is a list of groups, unless ids repeat', async () => {
  const target = await project();
  const read = (text) =>
    target.import(undefined, {
      inputs: [{ path: target.write('list.csv', text), map: { group_id: 'code' } }],
      dryRun: true,
    });
  expect((await read('code,since\na,190\nb,191\n')).source).toEqual({ users: 0, groups: 2, members: 0 });
  expect((await read('code,who\na,x\na,y\n')).message).toContain('No column gives user_id');
});

test.each([
  ['', 'console.tim.qq.com:443'],
  ['Singapore', 'adminapisgp.im.qcloud.com:443'],
])('HTTPS_PROXY is asked for the host of region "%s"', async (region, host) => {
  const asked = [];
  // The proxy only records the host name and refuses: nothing leaves loopback.
  const proxy = createServer().on('connect', (request, socket) => {
    asked.push(request.url);
    socket.end('HTTP/1.1 502 Bad Gateway\r\n\r\n');
  });
  await new Promise((resolve) => proxy.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => proxy.close());
  const target = await project();
  const env = {
    ...target.sandbox.env,
    TENCENT_IM_ENDPOINT: '',
    TENCENT_IM_REGION: region,
    HTTPS_PROXY: `http://127.0.0.1:${proxy.address().port}`,
  };
  expect((await target.import(table({ a: 1 }), { env, limits: { seconds: { retry: 0.2 } } })).status).toBe('stopped');
  expect(new Set(asked)).toEqual(new Set([host]));
});

describe('export', () => {
  const rows = ['b,u2,member', 'a,u1,owner', 'a,007,admin', 'b,u1,owner'];

  test.each(['jsonl', 'csv'])(
    'as %s is the same whatever the order of the rows, and reads back as itself',
    async (format) => {
      const exported = async (input) =>
        (await cli(['export', '-', '--format', format], { input, cwd: folder().dir })).stdout;
      const first = await exported(`group_id,user_id,role\n${rows.join('\n')}`);
      expect(first).toContain('007');
      expect(await exported(`group_id,user_id,role\n${rows.toReversed().join('\n')}`)).toBe(first);
      expect(await exported(first)).toBe(first);
    },
  );

  test('writes nothing if the source has an error, and marks a list as incomplete if it lost a row', async () => {
    const options = { input: 'group_id,user_id,role\na,u1,owner\na,u2,7\n', cwd: folder().dir };
    expect(await cli(['export', '-'], options)).toMatchObject({ code: 2, stdout: '' });
    expect(await cli(['export', '-', '--skip-invalid'], options)).toMatchObject({
      code: 3,
      stdout: expect.stringContaining('"member_list":"incomplete"'),
    });
  });

  test('takes the newest of dated rows, field by field', async () => {
    const member = (account, updateTime, values) => ({ teamId: '1', account, updateTime, ...values });
    const members = [
      member('a', 3000, { mute: false, nickInTeam: '' }),
      member('a', 1000, { type: 'manager', mute: true, nickInTeam: 'Old', joinTime: 1_600_000_000_000 }),
      member('b', 1000, { type: 'normal' }),
      member('b', 2000, { valid: false }),
    ];
    const { stdout } = await cli(['export', '-'], {
      input: JSON.stringify({ teamId: '1', members }),
      cwd: folder().dir,
    });
    const records = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(records.filter(({ user_id }) => user_id)).toEqual([
      { type: 'user', user_id: 'a' },
      { type: 'member', group_id: '1', user_id: 'a', role: 'admin', join_time: 1_600_000_000, name_card: '' },
    ]);
  });
});

test('a config file may come through a pipe', async () => {
  const files = folder();
  const config = JSON.stringify({ to: 'tencent', dryRun: true, json: true });
  const source = files.write('members.csv', table({ a: 2 }));
  const { stdout } = await start(
    'sh',
    [
      '-c',
      'cat | "$@"',
      'sh',
      process.execPath,
      BIN,
      'import',
      source,
      '--config',
      '/dev/stdin',
      '--state',
      'state.db',
    ],
    { cwd: files.dir, input: config },
  );
  expect(JSON.parse(stdout)).toMatchObject({ status: 'ready', source: { members: 2 } });
});
