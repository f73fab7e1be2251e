// Rows that the snapshot does not cover: in tables without snapshots, in copies, and on replicas.
import { expect, onTestFinished, test } from 'vitest';
import { example, project } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { PASSWORD } from '../servers.js';
import { configOf, sourceOf, until } from './sessions.js';

const seats = (table, options = '') =>
  `CREATE TABLE ${table} (group_id int, user_id int) ${options}; INSERT INTO ${table} VALUES (1, 1), (1, 2);`;
const caveatsOf = (result) =>
  result.findings.kinds.flatMap(({ code, examples }) =>
    code === 'table-caveat' ? examples.map(({ message }) => message) : [],
  );

export function staleTests(server) {
  const isMysql = server.dialect === 'mysql';
  const caveats = async (source, input) => {
    const result = await exportWith({ ...source, ...configOf(input) });
    expect([result.exitCode, result.groups]).toEqual([0, { 1: '1 2' }]);
    return caveatsOf(result);
  };
  const about = (text) => [expect.stringMatching(text)];

  test('a table without snapshots is found behind a view or a query, by a login that sees only the view', async ({
    skip,
  }) => {
    skip(!isMysql);
    const name = server.create(`${seats('a', 'ENGINE=MyISAM')} ${seats('b')} CREATE VIEW inner_view AS SELECT * FROM a;
      CREATE VIEW loose AS SELECT * FROM b NATURAL JOIN inner_view; CREATE VIEW firm AS SELECT * FROM b;
      CREATE USER outside IDENTIFIED BY '${PASSWORD}'; GRANT SELECT ON loose TO outside; GRANT SELECT ON firm TO outside;`);
    const source = sourceOf(server, name, 'outside');
    expect(await caveats(source, { table: 'loose' })).toEqual(about(/MyISAM/));
    expect(await caveats(source, { table: 'firm' })).toEqual([]);
    expect(await caveats(sourceOf(server, name), { query: 'SELECT * FROM a' })).toEqual(about(/MyISAM/));
    expect(await caveats(sourceOf(server, name), { query: 'SELECT * FROM b' })).toEqual([]);
  });

  test('a materialized view and a foreign table are reported, wherever they are', async ({ skip }) => {
    skip(isMysql);
    const name =
      server.create(`${seats('a')} CREATE MATERIALIZED VIEW kept AS TABLE a; CREATE VIEW over_kept AS TABLE kept;
      CREATE VIEW firm AS TABLE a; CREATE EXTENSION file_fdw; CREATE SERVER files FOREIGN DATA WRAPPER file_fdw;
      CREATE FOREIGN TABLE far (group_id int, user_id int) SERVER files OPTIONS (program 'echo 1,1; echo 1,2', format 'csv');
      CREATE TABLE parted (LIKE a) PARTITION BY LIST (group_id); CREATE FOREIGN TABLE far_part PARTITION OF parted DEFAULT
        SERVER files OPTIONS (program 'echo 1,1; echo 1,2', format 'csv');`);
    for (const [input, expected] of [
      [{ table: 'kept' }, about(/"kept" is a materialized view/)],
      [{ table: 'over_kept' }, about(/"kept" is a materialized view/)],
      [{ table: 'far' }, about(/"far" is a foreign table/)],
      [{ query: 'TABLE far' }, about(/"far" is a foreign table/)],
      [{ table: 'parted' }, about(/"far_part" is a foreign table/)],
      [{ table: 'firm' }, []],
    ])
      expect(await caveats(sourceOf(server, name), input), JSON.stringify(input)).toEqual(expected);
  });

  test('a caveat is reported once', async () => {
    const name = server.create(
      isMysql
        ? `${seats('a', 'ENGINE=MyISAM')} CREATE VIEW members AS SELECT * FROM a`
        : `${seats('a')} CREATE MATERIALIZED VIEW members AS TABLE a`,
    );
    const app = await project();
    const { from, env } = sourceOf(server, name);
    const sync = () => app.cli(['sync', '--from', from, '--table', 'members', '--to', 'tencent', '--quiet'], { env });
    expect(await sync()).toMatchObject({ code: 0, text: expect.stringMatching(/MyISAM|materialized/) });
    expect(await sync()).toMatchObject({ code: 0, text: '' });
  });

  test('a MySQL replica is reported, with its lag if the login may see it', async ({ skip }) => {
    skip(!isMysql);
    const primary = await server.start('--log-bin', '--server-id=7');
    onTestFinished(() => primary.stop());
    const name = server.create(
      `${seats('members')} CREATE USER unprivileged IDENTIFIED BY '${PASSWORD}'; GRANT SELECT ON members TO unprivileged`,
    );
    const read = (user) => caveats(sourceOf(server, name, user), { table: 'members' });
    expect([await read('app'), await read('unprivileged')]).toEqual([[], []]);
    const [follow, word] = server.isMariadb ? ['MASTER', 'MASTER'] : ['REPLICATION SOURCE', 'SOURCE'];
    const settings = `HOST = '127.0.0.1', PORT = ${primary.port}, USER = 'app', PASSWORD = '${PASSWORD}', SSL = 1, DELAY = 3600`;
    onTestFinished(() => server.sql(name, 'STOP REPLICA; RESET REPLICA ALL; SET GLOBAL read_only = 0'));
    server.sql(name, `CHANGE ${follow} TO ${settings.replace(/[A-Z]+ =/g, `${word}_$&`)}; START REPLICA`);
    await until(primary, 'mysql', "SELECT 1 FROM information_schema.processlist WHERE command LIKE 'Binlog Dump%'");
    await expect.poll(() => read('app'), { timeout: 20_000 }).toEqual(about(/replica, \d+ s behind/));
    if (server.isMariadb) {
      expect(await read('unprivileged')).toEqual(about(/is hidden from this database user/));
      // The finding is not reported again just because the lag has become visible.
      const app = await project();
      const sync = (user) => {
        const { from, env } = sourceOf(server, name, user);
        return app.cli(['sync', '--from', from, '--table', 'members', '--to', 'tencent', '--quiet'], { env });
      };
      expect([(await sync('unprivileged')).text, (await sync('app')).text]).toEqual([...about(/is a replica/), '']);
    }
    server.sql(name, 'STOP REPLICA; SET GLOBAL read_only = 1');
    expect([await read('app'), await read('unprivileged')]).toEqual([
      about(/not replicating/),
      about(/may be a replica/),
    ]);
    server.sql(name, 'RESET REPLICA ALL');
    expect(await read('app')).toEqual([]);
  });

  test('a PostgreSQL standby is reported, and its recovery conflict says to run again', async ({ skip }) => {
    skip(isMysql);
    const name = server.create(
      `${seats('members')} CREATE VIEW slow AS SELECT * FROM members WHERE pg_sleep(60)::text = ''`,
    );
    const standby = await server.start(server);
    onTestFinished(() => standby.stop());
    standby.sql(name, 'ALTER SYSTEM SET max_standby_streaming_delay = 0; SELECT pg_reload_conf()');
    server.sql(name, 'CREATE TABLE later (n int)');
    await until(standby, name, "SELECT 1 FROM pg_class WHERE relname = 'later'");
    expect(await caveats(sourceOf(standby, name), { table: 'members' })).toEqual(about(/replica.* is \d+ s old/));

    const reading = exportWith({ ...sourceOf(standby, name), table: 'slow' });
    await until(standby, name, "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'PgSleep'");
    server.sql(name, 'ALTER TABLE members ADD note text');
    const result = await reading;
    expect([result.exitCode, example(result, 'file-changed')]).toMatchObject([
      2,
      {
        message: expect.stringContaining('conflict with recovery'),
        remedy: expect.stringContaining('Run the command again'),
      },
    ]);
  });

  test('a PostgreSQL database with a subscription is reported', async ({ skip }) => {
    skip(isMysql);
    const name =
      server.create(`${seats('members')} CREATE USER follower PASSWORD '${PASSWORD}'; GRANT SELECT ON members TO follower;
      CREATE SUBSCRIPTION copy CONNECTION 'host=127.0.0.1 port=${server.port}' PUBLICATION app WITH (connect = false)`);
    expect(await caveats(sourceOf(server, name, 'follower'), { table: 'members' })).toEqual(about(/is a replica/));
  });
}
