// What a server or its dump tool leaves out.
import { expect, test } from 'vitest';
import { folder, project } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { PASSWORD } from '../servers.js';

export function gapTests(server) {
  const live = (url) => ({ from: server.dialect, env: { SOURCE_DATABASE_URL: url } });

  test('a dump that is visibly partial removes nothing', async () => {
    const isMysql = server.dialect === 'mysql';
    const name = server.create(
      isMysql
        ? `CREATE TABLE member_0 (group_id int, user_id int); CREATE TABLE member_1 LIKE member_0; CREATE TABLE member_2 LIKE member_0;
          INSERT INTO member_0 VALUES (1, 1), (1, 2); INSERT INTO member_1 VALUES (1, 3), (2, 3);`
        : `CREATE TABLE members (group_id int, user_id int) PARTITION BY LIST (user_id);
          CREATE TABLE p0 PARTITION OF members DEFAULT; CREATE TABLE p1 PARTITION OF members FOR VALUES IN (3);
          CREATE TABLE p2 PARTITION OF members FOR VALUES IN (9); INSERT INTO members VALUES (1, 1), (1, 3), (1, 2), (2, 3);`,
    );
    const dumped = (...flags) => ({ files: [folder().write('app.sql', server.dump(name, ...flags))] });
    const whole = await exportWith(dumped(isMysql ? '--where=1' : '--inserts'));
    expect(whole.groups).toEqual({ 1: '1 2 3', 2: '3' });
    const app = await project();
    const sync = (source) => app.sync(undefined, { ...source, prune: true, pruneGroups: true, force: true });
    expect((await sync(dumped())).exitCode).toBe(0);
    for (const flag of isMysql
      ? ['--where=user_id<>3', ...(server.isMariadb ? [`--ignore-table-data=${name}.member_1`] : [])]
      : ['--exclude-table-data=p1']) {
      const { groups, codes } = await exportWith(dumped(flag));
      expect([groups, codes.includes('partial-list')], flag).toEqual([{ 1: '1 2 ...' }, true]);
      expect([(await sync(dumped(flag))).exitCode, app.writes()]).toEqual([0, []]);
    }
  });

  test('a generated column that says who has left is read from a dump, or stops the run', async () => {
    const name = server.create(`CREATE TABLE members (group_id int, user_id int, n int,
        is_deleted int GENERATED ALWAYS AS (n - 1) STORED);
      INSERT INTO members (group_id, user_id, n) VALUES (1, 1, 1), (1, 2, 2);`);
    const { groups, exitCode } = await exportWith({ files: [folder().write('app.sql', server.dump(name))] });
    expect({ groups, exitCode }).toEqual(
      server.isMariadb ? { groups: { 1: '1' }, exitCode: 0 } : { groups: {}, exitCode: 2 },
    );
  });

  test('a query converts times in the named zone, or says that it cannot', async () => {
    const name = server.create('CREATE TABLE t (n int)');
    const times = [1609502400, 1625140800];
    const local = (time) =>
      server.dialect === 'mysql' ? `from_unixtime(${time})` : `to_timestamp(${time})::timestamp`;
    const query = times
      .map((time) => `SELECT 'g' AS group_id, 'u${time}' AS user_id, ${local(time)} AS joined_at`)
      .join(' UNION ALL ');
    const config = folder().write('im-migrate.json', { timezone: 'America/New_York', inputs: [{ query }] });
    const read = () => exportWith({ ...live(server.url(name)), config });
    if (server.dialect === 'mysql') {
      expect((await read()).codes).toEqual(['table-caveat']);
      // The zone's two changes in 2021, so that the tests do not need the system's zone files.
      server.sql(
        'mysql',
        `INSERT INTO time_zone VALUES (1, 'N'); INSERT INTO time_zone_name VALUES ('America/New_York', 1);
        INSERT INTO time_zone_transition_type VALUES (1, 0, -18000, 0, 'EST'), (1, 1, -14400, 1, 'EDT');
        INSERT INTO time_zone_transition VALUES (1, 1615705200, 1), (1, 1636264800, 0);`,
      );
    }
    const { records, codes } = await read();
    expect([records.flatMap(({ join_time }) => join_time ?? []), codes]).toEqual([times, []]);
  });

  test('columns that a grant hides are reported', async ({ skip }) => {
    skip(server.dialect !== 'mysql');
    const name = server.create(`CREATE TABLE members (group_id int, user_id int, is_deleted int);
      INSERT INTO members VALUES (1, 1, 0), (1, 2, 1);
      CREATE USER partly IDENTIFIED BY '${PASSWORD}'; GRANT SELECT (group_id, user_id) ON members TO partly;`);
    const source = live(server.url(name).replace('//app:', '//partly:'));
    expect((await exportWith(source)).codes).toEqual(['table-caveat']);
    expect((await exportWith({ ...source, strict: true })).codes).toEqual(['login-refused']);
  });
}
