// The commands, with a server as their source.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { doctor, init } from '../../../../src/index.js';
import { readInputs } from '../../../../src/read/index.js';
import { cli, ROOT } from '../../../support/cli.js';
import { codes, folder, project, roles } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { randomRows } from '../random-rows.js';
import { PASSWORD } from '../servers.js';
import { numbers } from './snapshots.js';

const APP = `CREATE TABLE im_user (id bigint PRIMARY KEY, nickname text, password text);
  CREATE TABLE im_group (id bigint PRIMARY KEY, name text, owner_id bigint);
  CREATE TABLE im_group_member (group_id bigint, user_id bigint, joined_at timestamp NULL, PRIMARY KEY (group_id, user_id));
  CREATE TABLE im_message (group_id bigint, user_id bigint, content text);
  INSERT INTO im_user VALUES (1, 'Ann', 'hunter2'), (2, 'Bob', 'hunter2');
  INSERT INTO im_group VALUES (9007199254740993, 'G', 1);
  INSERT INTO im_group_member VALUES (9007199254740993, 1, NULL), (9007199254740993, 2, NULL);
  INSERT INTO im_message VALUES (9007199254740993, 9, 'hi');`;
const RIGHT = { '9007199254740993': '1:owner 2' };

export function commandTests(server) {
  const live = (name, env) => ({ from: server.dialect, env: { ...env, SOURCE_DATABASE_URL: server.url(name) } });

  test('random text and ids give the same export from the server, its dump and a CSV', async () => {
    const rows = fc.sample(randomRows, { seed: 14, numRuns: 4 }).flat();
    // A CSV cannot tell these texts from NULL, and reads a tab at either end as a spreadsheet escape.
    const cells = rows.map(([, id, , text], index) => [
      id.replace('-', ''),
      `${2n ** 62n + BigInt(index)}`,
      `<${text}>`,
    ]);
    const literal = (text) => {
      const hex = Buffer.from(text).toString('hex');
      return server.dialect === 'mysql' ? `CONVERT(x'${hex}' USING utf8mb4)` : `convert_from('\\x${hex}', 'UTF8')`;
    };
    const name = server.create(`CREATE TABLE members (group_id decimal(20), user_id bigint, name_card text);
      INSERT INTO members VALUES ${cells.map(([group, user, text]) => `(${group}, ${user}, ${literal(text)})`)};`);
    const home = folder();
    const csv = cells.map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`)}\n`).join('');
    const sources = [
      live(name),
      { files: [home.write('app.sql', server.dump(name))] },
      { files: [home.write('members.csv', `group_id,user_id,name_card\n${csv}`)], escapes: 'none' },
    ];
    const members = [];
    for (const source of sources) {
      const { records } = await exportWith(source);
      members.push(records.filter(({ type }) => ['user', 'group', 'member'].includes(type)));
    }
    const given = members[0].flatMap((record) =>
      record.type === 'member' ? [[record.group_id, record.user_id, record.name_card]] : [],
    );
    expect(given.sort()).toEqual(cells.sort());
    expect(members[1]).toEqual(members[0]);
    expect(members[2]).toEqual(members[0]);
  });

  test('a column that is not read is not selected', async () => {
    // A view fails as soon as such a column is asked for.
    const trap = '(SELECT id FROM im_user)';
    const name = server.create(
      `${APP} CREATE VIEW people AS SELECT id, nickname, ${trap} AS password, ${trap} AS mood FROM im_user;`,
    );
    const table = ['people', 'im_group', 'im_group_member'];
    expect((await exportWith({ ...live(name), table, ignore: 'mood' })).groups).toEqual(RIGHT);
    expect((await exportWith({ ...live(name), table })).codes).toEqual(['bad-query']);
  });

  test('tables and queries of the config are all read from one snapshot', async () => {
    const name = server.create(`${APP} CREATE TABLE seats AS SELECT 7 AS g, seq AS u FROM ${numbers(5000)};`);
    const inputs = [{ table: ['im_user'] }, { query: 'SELECT g, u FROM seats', map: { group_id: 'g', user_id: 'u' } }];
    let members = 0;
    const sink = {
      user: () => server.sql(name, 'DELETE FROM seats'),
      member: () => members++,
      finding() {},
      input() {},
    };
    const path = 'SOURCE_DATABASE_URL';
    await readInputs(
      inputs.map((input) => ({ ...input, path })),
      { ...live(name), timezone: 'UTC' },
      sink,
    );
    expect([members, server.sql(name, 'SELECT count(*) FROM seats').trim()]).toEqual([5000, '0']);
  });

  test('a sync follows the database, disconnects before writing, and removes nothing after a failed read', async () => {
    const name = server.create(APP);
    const app = await project();
    const source = { ...live(name, app.sandbox.env), prune: true, report: app.path('report') };
    const open =
      server.dialect === 'mysql'
        ? 'SELECT count(*) FROM information_schema.processlist WHERE user = "app" AND db = database()'
        : "SELECT count(*) FROM pg_stat_activity WHERE usename = 'app' AND datname = current_database()";
    const sessions = [];
    const onFirstWrite = () => sessions.push(server.sql(name, open).trim());
    expect((await app.sync(undefined, { ...source, onFirstWrite })).exitCode).toBe(0);
    expect(sessions).toEqual(['0']);
    const refused = { ...source.env, SOURCE_DATABASE_URL: server.url(name).replace('app:', 'app:x') };
    for (const [options, code] of [
      [{ env: refused }, 'login-refused'],
      [{ inputs: [{ table: 'im_group' }, { table: 'members' }] }, 'missing-table'],
      [{ inputs: [{ table: 'im_group' }, { query: 'SELECT nothing FROM im_group_member' }] }, 'bad-query'],
    ]) {
      const result = await app.sync(undefined, { ...source, ...options });
      expect([result.exitCode, codes(result), app.writes()]).toEqual([2, { [`error ${code}`]: 1 }, []]);
      const shown = JSON.stringify(result) + app.read('report/report.html');
      for (const secret of [PASSWORD, encodeURIComponent(PASSWORD), 'hunter2']) expect(shown).not.toContain(secret);
    }
    server.sql(name, 'DELETE FROM im_group_member WHERE user_id = 2');
    expect((await app.sync(undefined, { ...source, maxRemovals: 1 })).exitCode).toBe(0);
    expect(roles(app.group('G'))).toEqual({ 1: 'owner' });
  });

  test('doctor logs in, and looks for the tables', async () => {
    const source = { ...live(server.create(APP)), to: 'tencent', sandbox: true, state: folder().path('state.db') };
    const check = async (options) => (await doctor({ ...source, ...options })).checks.at(-1);
    expect(await check()).toMatchObject({ outcome: 'ok', detail: expect.stringContaining('4 tables') });
    expect(await check({ inputs: [{ table: 'im_usr' }] })).toMatchObject({
      outcome: 'failed',
      detail: expect.stringContaining('im_usr'),
    });
  });

  test("the runbook's cron job reads the database, with the address in .env", async () => {
    const app = await project();
    const runbook = readFileSync(`${ROOT}docs/runbook.md`, 'utf8');
    const config = JSON.parse(/From a database.*?```json\n(.*?)```/s.exec(runbook)[1]);
    const { from, env } = live(server.create(APP), app.sandbox.env);
    app.write(
      '.env',
      Object.entries(env)
        .map((pair) => `${pair.join('=')}\n`)
        .join(''),
    );
    const job = /^\*\/10 .*im-migrate\.js (.*)/m.exec(runbook)[1].replace('/srv/migration', app.dir);
    app.write('im-migrate.json', { ...config, from });
    expect(await cli(job.split(' '), { cwd: folder().dir })).toMatchObject({ code: 0, text: '' });
    expect(roles(app.group('G'))).toEqual({ 1: 'owner', 2: 'member' });
  });

  test('init writes a config of tables, without the address', async () => {
    const home = folder();
    const [source, config] = [live(server.create(APP)), home.path('im-migrate.json')];
    expect((await init({ ...source, config, to: 'tencent' })).exitCode).toBe(0);
    expect(home.read('im-migrate.json')).not.toMatch(/127\.0\.0\.1|path|SOURCE/);
    expect((await exportWith({ config, env: source.env })).groups).toEqual(RIGHT);
  });
}
