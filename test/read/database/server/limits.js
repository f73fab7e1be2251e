// A server's limits, which cut a result short or end the read.
import { expect, test } from 'vitest';
import { example } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { PASSWORD } from '../servers.js';
import { configOf, sourceOf } from './sessions.js';
import { numbers } from './snapshots.js';

const chain = (
  length,
  more = '',
) => `WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${length})
  SELECT 'g' AS group_id, i AS user_id FROM n ${more}`;
/** Each row gives a warning that does no harm, and the recursion comes after them. */
const noisy = (rows, rest) =>
  `SELECT 'g' AS group_id, seq AS user_id FROM words WHERE seq <= ${rows} AND word = 0 AND seq % 9 < -word ${rest}`;

export function limitTests(server) {
  const isMysql = server.dialect === 'mysql';
  const read = (name, input, user) => exportWith({ ...sourceOf(server, name, user), ...configOf(input) });

  test('a recursion that the server stops is an error, in a query and in a view', async ({ skip }) => {
    skip(!isMysql);
    const name = server.create(`CREATE VIEW members AS ${chain(1500)}`);
    for (const input of [{ query: chain(1500) }, { table: 'members' }]) {
      const result = await read(name, input);
      expect([result.exitCode, result.codes, result.groups]).toEqual([2, ['bad-query'], {}]);
      if (server.isMariadb) expect(result.advice).toContain('max_recursive_iterations');
    }
    expect((await read(name, { query: chain(900) })).groups.g.split(' ')).toHaveLength(900);
  });

  test('other warnings that cut a result are errors, even among many that do no harm', async ({ skip }) => {
    skip(!server.isMariadb);
    const name = server.create(`CREATE TABLE words AS SELECT seq, 'word' AS word FROM ${numbers(70_000)}`);
    const refusal = async (query) => example(await read(name, { query }), 'bad-query')?.message;
    const late = `UNION ALL SELECT * FROM (${chain(1500)}) late`;
    expect(await refusal(noisy(500, "UNION ALL SELECT 'g', 1"))).toBeUndefined();
    expect(await refusal(noisy(500, late))).toContain('returned only part');
    expect(await refusal(noisy(70_000, "UNION ALL SELECT 'g', 1"))).toContain('more warnings');
    for (const query of [
      "SELECT 'g' AS group_id, seq AS user_id FROM words LIMIT ROWS EXAMINED 50",
      "SELECT 'g' AS group_id, repeat('1,', 1e8) AS members",
    ])
      expect(await refusal(query), query).toContain('returned only part');
  });

  test('a cast that cuts a list of members is an error, and one with room is not', async ({ skip }) => {
    skip(!isMysql);
    const list = (type) => `SELECT 'g' AS group_id, CAST(GROUP_CONCAT(u) AS ${type}) AS members FROM people`;
    const name = server.create(`CREATE TABLE people AS SELECT concat('user', seq) AS u FROM ${numbers(50)};
      CREATE VIEW rooms AS ${list('CHAR(255)')}`);
    for (const input of [{ table: 'rooms' }, { query: list('CHAR(255)') }, { query: list('BINARY(255)') }])
      expect(await read(name, input)).toMatchObject({ exitCode: 2, advice: expect.stringContaining('CAST') });
    expect((await read(name, { query: list('CHAR(999)') })).users).toHaveLength(50);
  });

  test("a login's time limit does not end the read", async () => {
    const name = server.create(`CREATE TABLE seats (group_id int, user_id int); INSERT INTO seats VALUES (1, 1);
      CREATE VIEW members AS SELECT * FROM seats WHERE ${isMysql ? 'sleep(0.3) = 0' : "pg_sleep(0.3)::text = ''"};
      ${
        isMysql
          ? `CREATE USER hasty IDENTIFIED BY '${PASSWORD}' ${server.isMariadb ? 'WITH MAX_STATEMENT_TIME 0.2' : '; SET GLOBAL max_execution_time = 200'};`
          : `CREATE USER hasty PASSWORD '${PASSWORD}'; ALTER ROLE hasty SET statement_timeout = 200;`
      }
      GRANT SELECT ON members TO hasty`);
    try {
      expect(await read(name, { table: 'members' }, 'hasty')).toMatchObject({ exitCode: 0, groups: { 1: '1' } });
    } finally {
      if (isMysql && !server.isMariadb) server.sql(name, 'SET GLOBAL max_execution_time = 0');
    }
  });
}
