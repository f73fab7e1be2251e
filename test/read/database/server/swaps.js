// Tables that replace others during a read.
import { expect, test } from 'vitest';
import { readInputs } from '../../../../src/read/index.js';
import { exportWith } from '../../exported.js';
import { blocking, configOf, sourceOf, untilBlocked } from './sessions.js';

const COLUMNS = '(group_id int, user_id int)';
const GROUPS = `CREATE TABLE im_group (id int PRIMARY KEY, name text); INSERT INTO im_group VALUES (1, 'G');`;
const fill = (table) => `INSERT INTO ${table} VALUES (1, 1), (1, 2), (1, 3);`;
const members = (table) => `CREATE TABLE ${table} ${COLUMNS}; ${fill(table)}`;
/** It has one row when the read begins, and all three before it is put in place. */
const staging = (table) => `CREATE TABLE ${table} ${COLUMNS}; INSERT INTO ${table} VALUES (1, 1);`;
const complete = (table) => `INSERT INTO ${table} VALUES (1, 2), (1, 3);`;
const seats = (table) => `CREATE OR REPLACE FUNCTION seats() RETURNS TABLE ${COLUMNS} STABLE LANGUAGE plpgsql
  AS 'BEGIN RETURN QUERY SELECT * FROM ${table}; END';`;
const QUERY = 'SELECT group_id, user_id FROM im_member';

export function swapTests(server) {
  const isMysql = server.dialect === 'mysql';
  const swap = (table) =>
    isMysql
      ? `RENAME TABLE ${table} TO spare, next TO ${table}, spare TO next;`
      : `BEGIN; ALTER TABLE ${table} RENAME TO spare; ALTER TABLE next RENAME TO ${table}; ALTER TABLE spare RENAME TO next; COMMIT;`;
  const tables = { table: ['im_group', 'im_member'] };
  const query = (sql) => ({ inputs: [{ table: 'im_group' }, { query: sql }] });
  const partitioned = isMysql
    ? `CREATE TABLE im_member ${COLUMNS} PARTITION BY HASH (group_id) PARTITIONS 1; ${fill('im_member')}`
    : `CREATE TABLE im_member ${COLUMNS} PARTITION BY LIST (group_id);
      CREATE TABLE p0 PARTITION OF im_member FOR VALUES IN (1); ${fill('im_member')}`;
  const behindView = `${members('seat')} CREATE VIEW im_member AS SELECT * FROM seat;`;

  /** Makes the change after the read has begun, while the reader waits for the groups. */
  async function readDuring(script, change, { inputs, ...options }) {
    const name = server.create(GROUPS + script);
    // PostgreSQL locks views and queries first, so these wait for the groups too.
    const first = isMysql ? [] : [{ query: 'SELECT id AS group_id, name AS group_name FROM im_group' }];
    const release = await blocking(server, name, 'im_group');
    const config = inputs && configOf(...(isMysql ? inputs : [...first, ...inputs.slice(1)]));
    const reading = exportWith({ ...sourceOf(server, name), ...options, ...config });
    await untilBlocked(server, name);
    server.sql(name, change);
    await release();
    return reading;
  }
  const asInputs = query('SELECT * FROM im_member');

  test.for([
    ['a table is renamed into place', members('im_member'), swap('im_member'), tables],
    ['the table of a query is renamed into place', members('im_member'), swap('im_member'), query(QUERY)],
    ['a view is replaced', behindView, 'CREATE OR REPLACE VIEW im_member AS SELECT * FROM next;', asInputs],
    [
      'a partition is exchanged',
      partitioned,
      isMysql
        ? 'ALTER TABLE im_member EXCHANGE PARTITION p0 WITH TABLE next;'
        : 'ALTER TABLE im_member DETACH PARTITION p0; ALTER TABLE im_member ATTACH PARTITION next FOR VALUES IN (1);',
      asInputs,
    ],
    ...(isMysql
      ? [
          ['the table of a view is renamed into place', behindView, swap('seat'), tables],
          [
            'a query is no subquery',
            members('im_member'),
            swap('im_member'),
            query(QUERY.replace(' ', ' SQL_CALC_FOUND_ROWS ')),
          ],
        ]
      : [
          [
            'a child table is exchanged',
            `CREATE TABLE im_member ${COLUMNS}; CREATE TABLE p0 () INHERITS (im_member); ${fill('p0')}`,
            'ALTER TABLE p0 NO INHERIT im_member; ALTER TABLE next INHERIT im_member;',
            asInputs,
          ],
          [
            'a schema is renamed into place',
            `CREATE SCHEMA app; CREATE SCHEMA later; ${members('app.im_member')} ${staging('later.im_member')}`,
            `${complete('later.im_member')} ALTER SCHEMA app RENAME TO earlier; ALTER SCHEMA later RENAME TO app;`,
            query('SELECT * FROM app.im_member'),
          ],
          [
            'a function is replaced',
            `${members('seat')} ${seats('seat')}`,
            seats('next'),
            query('SELECT * FROM seats()'),
          ],
          [
            'a column is renamed into place',
            `${members('im_member')} ALTER TABLE im_member ADD later int DEFAULT 1;`,
            'UPDATE im_member SET later = user_id; ALTER TABLE im_member DROP user_id; ALTER TABLE im_member RENAME later TO user_id;',
            tables,
          ],
        ]),
  ])('the read is complete or refused when %s', async ([, script, change, options]) => {
    const { exitCode, groups, codes } = await readDuring(script + staging('next'), complete('next') + change, options);
    expect({ exitCode, groups, codes }).toEqual(
      exitCode === 0
        ? { exitCode, groups: { 1: '1 2 3' }, codes: [] }
        : { exitCode: 2, groups: {}, codes: ['file-changed'] },
    );
  });

  test.for([
    ['is emptied', 'TRUNCATE im_member'],
    [
      'gains a column',
      'ALTER TABLE im_member ADD is_deleted int DEFAULT 0; UPDATE im_member SET is_deleted = 1 WHERE user_id = 3',
    ],
  ])('the read is consistent or refused when a table %s during the wait for a lock', async ([, change]) => {
    const { exitCode, groups, codes } = await readDuring(members('im_member'), change, tables);
    // PostgreSQL's snapshot is from before the new column, and the marks in it.
    const isWhole = !isMysql && change.startsWith('ALTER');
    expect({ exitCode, groups, codes }).toEqual(
      isWhole
        ? { exitCode: 0, groups: { 1: '1 2 3' }, codes: [] }
        : { exitCode: 2, groups: {}, codes: ['file-changed'] },
    );
  });

  test('changes to other tables, and changes that were rolled back, do not stop the read', async () => {
    const undone = isMysql ? '' : 'BEGIN; ALTER TABLE im_member DETACH PARTITION p0; ROLLBACK;';
    const script = `${partitioned} ${members('im_message')} ${staging('next')} ${undone}`;
    const change = `${swap('im_message')} TRUNCATE next; CREATE TABLE later (n int); ${undone}`;
    expect(await readDuring(script, change, asInputs)).toMatchObject({ exitCode: 0, groups: { 1: '1 2 3' } });
  });

  test('what will be read is locked before the first record, and no other table is', async () => {
    const name = server.create(`${GROUPS} ${members('im_member')} ${members('im_message')} ${staging('next')}`);
    const isFree = (table) => {
      try {
        server.sql(name, `SET ${isMysql ? 'lock_wait_timeout' : 'lock_timeout'} = 1; ${swap(table)}`);
        return true;
      } catch (error) {
        expect(String(error.stderr)).toMatch(/lock (?:wait )?timeout/i);
        return false;
      }
    };
    const free = [];
    const sink = {
      group: () => free.push(isFree('im_member'), isFree('im_message')),
      member() {},
      finding() {},
      input() {},
    };
    const inputs = [{ table: ['im_group'] }, { query: QUERY }].map((input) => ({
      ...input,
      path: 'SOURCE_DATABASE_URL',
    }));
    await readInputs(inputs, { ...sourceOf(server, name), timezone: 'UTC' }, sink);
    expect(free).toEqual([false, true]);
  });
}
