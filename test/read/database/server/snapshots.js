// Tests that apply to reads from either server.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openLiveDatabase } from '../../../../dist/read/containers/database/index.js';
import { failureOf, folder, rowsOf, using } from '../support.js';

/** Crosses a short sequence with itself, because servers limit the depth of a recursion. */
export function numbers(count) {
  const side = Math.ceil(Math.sqrt(count));
  return `(WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < ${side - 1})
    SELECT a.i * ${side} + b.i + 1 AS seq FROM n a, n b ORDER BY seq LIMIT ${count}) AS n`;
}

export function snapshotTests(server) {
  const live = (name) => openLiveDatabase(server.dialect, server.url(name));
  const twoTables = (count) =>
    server.create(['a', 'b'].map((t) => `CREATE TABLE ${t} AS SELECT seq AS n FROM ${numbers(count)};`).join(''));

  test('changes during a read do not show, in that table or a later one', async () => {
    const name = twoTables(30_000);
    await using(live(name), async (database) => {
      const seen = [];
      for await (const { rows } of database.read({ table: 'a' })) {
        if (seen.length === 0)
          server.sql(name, 'DELETE FROM a WHERE n > 9; UPDATE b SET n = 0; INSERT INTO b VALUES (0)');
        seen.push(...rows);
      }
      expect(seen).toEqual(Array.from({ length: 30_000 }, (_, index) => [`${index + 1}`]));
      expect(await rowsOf(database, 'b')).toEqual(seen);
      expect(await rowsOf(database, { query: 'SELECT count(*) FROM a; -- all' })).toEqual([['30000']]);
    });
    expect(server.sql(name, 'SELECT count(*) FROM a').trim()).toBe('9');
  });

  test('the snapshot survives a sample, a read left unfinished and a failed query', async () => {
    const name = twoTables(30_000);
    await using(live(name), async (database) => {
      server.sql(name, 'DELETE FROM b');
      expect(await rowsOf(database, { table: 'A', columns: ['N'], limit: 2 })).toEqual([['1'], ['2']]);
      for await (const _ of database.read({ table: 'a' })) break;
      await failureOf(rowsOf(database, { query: 'SELECT nothing FROM a' }));
      expect(await rowsOf(database, 'b')).toHaveLength(30_000);
    });
  });

  test('a table that is emptied or replaced after the snapshot is an error, not an empty table', async () => {
    for (const change of ['TRUNCATE b', 'DROP TABLE b; CREATE TABLE b (n int)']) {
      const name = twoTables(3);
      await using(live(name), async (database) => {
        server.sql(name, change);
        expect((await failureOf(rowsOf(database, 'b'))).finding.code).toBe('file-changed');
      });
    }
  });

  test('a result with no rows still names its columns', async () => {
    await using(live(twoTables(1)), async (database) => {
      const batches = [];
      for await (const batch of database.read({ query: "SELECT n AS 群, '?' AS b FROM a WHERE n < 0" }))
        batches.push(batch);
      expect(batches).toEqual([{ columns: ['群', 'b'], rows: [] }]);
    });
  });

  test('a query can neither write nor end the transaction', async () => {
    const name = twoTables(3);
    const body = 'BEGIN DELETE FROM a; RETURN 1; END';
    const isMysql = server.dialect === 'mysql';
    server.sql(
      name,
      isMysql
        ? `DELIMITER //\nCREATE FUNCTION wipe() RETURNS int ${body}//`
        : `CREATE FUNCTION wipe() RETURNS int LANGUAGE plpgsql AS '${body}'`,
    );
    const file = join(folder(), 'out');
    await using(live(name), async (database) => {
      server.sql(name, 'DELETE FROM b');
      for (const query of [
        'COMMIT',
        'DELETE FROM a',
        'DROP TABLE a',
        'SELECT 1; COMMIT',
        'SELECT wipe()',
        'WITH gone AS (DELETE FROM a RETURNING n) SELECT * FROM gone',
        `SELECT n FROM a INTO OUTFILE '${file}'`,
        `SELECT n FROM a WHERE n > 0.5INTO OUTFILE '${file}'`,
        isMysql
          ? `SELECT n FROM a /*!INTO OUTFILE '${file}'*/`
          : "SELECT set_config('transaction_read_only', 'off', true)",
        '',
      ]) {
        expect(await failureOf(rowsOf(database, { query })), query).toMatchObject({ name: 'InputError' });
      }
      expect(await rowsOf(database, 'b')).toHaveLength(3);
    });
    expect(existsSync(file)).toBe(false);
    expect(server.sql(name, 'SELECT count(*) FROM a').trim()).toBe('3');
  });

  test('only the columns that are asked for are selected', async () => {
    const name = server.create(`CREATE TABLE t (id int, password text); INSERT INTO t VALUES (1, 'x');
      CREATE USER narrow ${server.dialect === 'mysql' ? 'IDENTIFIED BY' : 'PASSWORD'} 'narrow-secret';
      GRANT SELECT (id) ON t TO narrow`);
    const url = `${server.dialect}://narrow:narrow-secret@127.0.0.1:${server.port}/${name}`;
    await using(openLiveDatabase(server.dialect, url), async (database) => {
      expect(await rowsOf(database, { table: 't', columns: ['id'] })).toEqual([['1']]);
      expect((await failureOf(rowsOf(database, { query: 'SELECT * FROM t' }))).message).toContain('denied');
    });
  });

  test('a missing table or column and a bad query are named', async () => {
    await using(live(twoTables(1)), async (database) => {
      const failure = (selection) => failureOf(rowsOf(database, selection));
      expect(await failure('c')).toMatchObject({
        message: expect.stringContaining('no table "c"'),
        remedy: 'Name one of "a", "b".',
      });
      expect((await failure({ table: 'a', columns: ['m'] })).message).toContain('no column "m"');
      expect((await failure({ query: 'SELECT * FROM gone' })).message).toMatch(/cannot read the query: .*gone/);
      expect((await failure({ query: 'SELECT FROM WHERE' })).message).toMatch(/cannot read the query: .*syntax/);
    });
  });
}
