// Ids and times in a database's own types: binary values, arrays and infinity.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { project, roles } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { configOf, dumpOf, sourceOf } from './sessions.js';
import { numbers } from './snapshots.js';

const hexOf = (text) => Buffer.from(text).toString('hex');
/** Sixteen bytes that are text, and look like hex as well. */
const TEXT = '0123456789abcdef';
const PACKED = 'ff00112233445566778899aabbccddee';

export function idTests(server) {
  const isMysql = server.dialect === 'mysql';
  const BYTES = isMysql ? 'varbinary(40)' : 'bytea';
  const bytes = (hex) => (isMysql ? `x'${hex}'` : `'\\x${hex}'`);
  const sourcesOf = (script) => {
    const name = server.create(script);
    return [sourceOf(server, name), dumpOf(server, name), dumpOf(server, name, isMysql ? '--hex-blob' : '--inserts')];
  };
  const MEMBERS = `CREATE TABLE members (group_id ${BYTES}, user_id ${BYTES});`;
  const add = (...users) =>
    `INSERT INTO members VALUES ${users.map((user) => `(${bytes(hexOf('team'))}, ${bytes(user)})`)};`;

  test('binary ids are all hex if one is not text, in every column that holds them', async () => {
    const script = `${MEMBERS} ${add(hexOf(TEXT), PACKED, '01')}
      CREATE TABLE chat_groups (id ${BYTES} PRIMARY KEY, name text, owner_id ${BYTES});
      INSERT INTO chat_groups VALUES (${bytes(hexOf('team'))}, 'Team', ${bytes(hexOf(TEXT))});`;
    for (const source of sourcesOf(script)) {
      const { groups, users, codes } = await exportWith(source);
      expect([groups, users.length, codes]).toEqual([{ team: `01 ${hexOf(TEXT)}:owner ${PACKED}` }, 3, ['suspect-id']]);
      const query = { query: 'SELECT * FROM members', path: source.files?.[0] };
      expect((await exportWith({ ...source, ...configOf(query) })).groups).toEqual({
        team: `01 ${hexOf(TEXT)} ${PACKED}`,
      });
    }
  });

  test('binary ids that are all text stay text, and an id that is spelt out matches the packed one', async () => {
    for (const source of sourcesOf(MEMBERS + add(hexOf(TEXT), hexOf('安'), hexOf('1001'))))
      expect(await exportWith(source)).toMatchObject({ groups: { team: `${TEXT} 1001 安` }, codes: [] });
    const script = `${MEMBERS} ${add(hexOf(PACKED))} CREATE TABLE users (id ${BYTES} PRIMARY KEY, nickname text);
      INSERT INTO users VALUES (${bytes(PACKED)}, 'Ann');`;
    for (const source of sourcesOf(script)) expect((await exportWith(source)).users).toEqual([PACKED]);
  });

  test('a late id that is not text decides for a table, and is an error in a query', async () => {
    const name = isMysql ? "concat('user', seq)" : "convert_to('user' || seq, 'UTF8')";
    const script = `${MEMBERS} INSERT INTO members SELECT ${bytes(hexOf('team'))}, ${name} FROM ${numbers(9000)}; ${add(PACKED)}`;
    const [live, dump] = sourcesOf(script);
    for (const source of [live, dump])
      expect((await exportWith(source)).users.filter((id) => !/^[\da-f]+$/.test(id))).toEqual([]);
    const result = await exportWith({ ...live, ...configOf({ query: 'SELECT * FROM members' }) });
    expect([result.exitCode, result.codes]).toEqual([2, ['unreadable-id']]);
  });

  /** Gives a function that changes the source, syncs, and returns the exit code and the members. */
  async function synced(script) {
    const name = server.create(script);
    const app = await project();
    const { from, env } = sourceOf(server, name);
    return async (change) => {
      server.sql(name, change);
      const options = { from, env: { ...env, ...app.sandbox.env }, prune: true, force: true };
      const { exitCode } = await app.sync(undefined, options);
      return [exitCode, ...Object.keys(roles(app.group('team'))).sort()];
    };
  }
  const drop = (hex) => `DELETE FROM members WHERE user_id = ${bytes(hex)};`;

  test('ids that the checkpoint knows keep their form, and none becomes that of someone else', async () => {
    // The hex of "7" is 37, and that of "8" is 38.
    const sync = await synced(MEMBERS + add(...['7', '37', '38'].map(hexOf)));
    expect(await sync('')).toEqual([0, '37', '38', '7']);
    expect(await sync(add(PACKED, hexOf('8')))).toEqual([0, '37', '38', '7', '8', PACKED]);
    expect(await sync(drop(PACKED) + drop(hexOf('37')))).toEqual([0, '38', '7', '8']);
  });

  test('a new id among packed ones is hex, and stays so when only text is left', async () => {
    const later = 'later-0123456789';
    const turned = await synced(MEMBERS + add(hexOf(TEXT)));
    expect(await turned('')).toEqual([0, TEXT]);
    expect(await turned(add(PACKED, hexOf(later)))).toEqual([0, TEXT, hexOf(later), PACKED]);
    expect(await turned(drop(PACKED))).toEqual([0, TEXT, hexOf(later)]);
    const packed = await synced(MEMBERS + add(PACKED, hexOf('7')));
    expect(await packed('')).toEqual([0, '37', PACKED]);
    expect(await packed(drop(PACKED) + add(hexOf('37')))).toEqual([0, '3337', '37']);
  });

  test('binary ids stay text where a column of text has them too, and one that is not text is reported', async () => {
    const script = `${MEMBERS} ${add(hexOf('ann'), hexOf('bob'), '6a6f73e9')}
      CREATE TABLE chat_groups (id varchar(9) PRIMARY KEY, name text, owner_id varchar(9));
      INSERT INTO chat_groups VALUES ('team', 'Team', 'ann');`;
    for (const source of sourcesOf(script))
      expect(await exportWith(source)).toMatchObject({
        groups: { team: '6a6f73e9 ann:owner bob' },
        codes: ['suspect-id'],
      });
  });

  test('they stay text as well where that column is a list, or either is read by a query', async () => {
    const script = `${MEMBERS} ${add(hexOf('ann'), hexOf('bob'), '6a6f73e9')}
      CREATE TABLE chat_groups (id varchar(9) PRIMARY KEY, name text, admins text);
      INSERT INTO chat_groups VALUES ('team', 'Team', '["ann","bob"]');`;
    const joined = "SELECT group_id, user_id, 'ann' AS owner_id FROM members";
    for (const source of sourcesOf(script)) {
      const path = source.files?.[0];
      const read = async (...inputs) =>
        (await exportWith({ ...source, ...configOf(...inputs.map((input) => ({ path, ...input }))) })).groups.team;
      const [groups, members] = ['chat_groups', 'members'].map((name) => ({ query: `SELECT * FROM ${name}` }));
      expect((await exportWith(source)).groups.team).toBe('6a6f73e9 ann:admin bob:admin');
      expect(await read(members, { table: 'chat_groups' })).toBe('6a6f73e9 ann:admin bob:admin');
      expect(await read(groups, members)).toBe('6a6f73e9 ann:admin bob:admin');
      expect(await read({ query: joined })).toBe('6a6f73e9 ann:owner bob');
    }
  });

  test('an id that is hex already is refused where a later query or a new column has it as text', async () => {
    const script = MEMBERS + add(hexOf('ann'), '6a6f73e9');
    for (const source of sourcesOf(script)) {
      const path = source.files?.[0];
      const read = (column) => {
        const query = `SELECT DISTINCT group_id, ${column} FROM members`;
        return exportWith({ ...source, ...configOf({ path, table: 'members' }, { path, query }) });
      };
      for (const column of ["'ann' AS user_id", "'bob,ann' AS admins"])
        expect(await read(column)).toMatchObject({ exitCode: 2, codes: expect.arrayContaining(['unreadable-id']) });
      expect((await read("'bob' AS user_id")).groups).toEqual({ team: '616e6e 6a6f73e9 bob' });
    }
    const sync = await synced(script);
    expect(await sync('')).toEqual([0, '616e6e', '6a6f73e9']);
    const users =
      "CREATE TABLE users (id varchar(9) PRIMARY KEY, nickname text); INSERT INTO users VALUES ('ann', 'Ann');";
    expect(await sync(users)).toEqual([2, '616e6e', '6a6f73e9']);
  });

  test('a list of ids in hex leaves the packed ones hex', async () => {
    const script = `${MEMBERS} ${add(hexOf(TEXT), PACKED)}
      CREATE TABLE chat_groups (id varchar(9) PRIMARY KEY, name text, admins text);
      INSERT INTO chat_groups VALUES ('team', 'Team', '["${hexOf(TEXT)}","${PACKED}"]'), ('none', 'None', '[]');`;
    for (const source of sourcesOf(script))
      expect((await exportWith(source)).groups.team).toBe(`${hexOf(TEXT)}:admin ${PACKED}:admin`);
  });

  test("PostgreSQL's arrays are read as the server reads them", async ({ skip }) => {
    skip(isMysql);
    const script = String.raw`CREATE TABLE chat_groups (id int PRIMARY KEY, name text, members text[]); INSERT INTO chat_groups VALUES
      (1, 'A', '{1,NULL,2}'), (2, 'B', ARRAY['Doe, Jane']), (3, 'C', ARRAY['corp\ann', 'a"b', 'NULL', 'o''brien']),
      (4, 'D', '{NULL}'), (5, 'E', '[0:1]={7,8}'), (6, 'F', ARRAY['auth0|7']);`;
    const name = server.create(script);
    const csv = server.sql(name, '\\copy chat_groups TO STDOUT CSV HEADER');
    const app = await project();
    for (const source of [...sourcesOf(script), { files: [app.write('chat_groups.csv', csv)] }])
      expect((await exportWith(source)).groups).toEqual({
        1: '1 2',
        2: 'Doe, Jane',
        3: String.raw`NULL a"b corp\ann o'brien`,
        4: '',
        5: '7 8',
        6: 'auth0|7',
      });
    const packed = `CREATE TABLE chat_groups (id int PRIMARY KEY, name text, members bytea[]);
      INSERT INTO chat_groups VALUES (1, 'A', ARRAY[NULL, ${bytes(hexOf(TEXT))}]::bytea[]), (2, 'B', ARRAY[${bytes(PACKED)}]::bytea[]);`;
    const escaping = server.create(packed);
    server.sql(escaping, `ALTER DATABASE ${escaping} SET bytea_output = escape`);
    for (const source of [...sourcesOf(packed), sourceOf(server, escaping)])
      expect(await exportWith(source)).toMatchObject({ groups: { 1: hexOf(TEXT), 2: PACKED }, codes: ['suspect-id'] });
  });

  test('the only item of an array is not split at its punctuation', async ({ skip }) => {
    skip(isMysql);
    for (const [type, id] of [
      ['text', 'x;ann'],
      ['varchar(9)', '张三、李四'],
    ]) {
      const script = `CREATE TABLE chat_groups (id int PRIMARY KEY, name text, members ${type}[]);
        INSERT INTO chat_groups VALUES (1, 'A', ARRAY['${id}'])`;
      for (const source of sourcesOf(script))
        expect(await exportWith(source)).toMatchObject({ exitCode: 2, codes: ['unreadable-id'] });
    }
  });

  test('the first and the last day of the calendar are read in any zone', async ({ skip }) => {
    skip(isMysql);
    const script = `CREATE TABLE members (group_id int, user_id int, muted_until timestamptz);
      INSERT INTO members VALUES (1, 1, '0001-01-01 00:00:00+00'), (1, 2, '9999-12-31 23:59:59+00')`;
    const source = sourceOf(server, server.create(script));
    for (const timezone of ['Asia/Shanghai', 'America/New_York', 'Europe/Berlin'])
      for (const input of [{ table: 'members' }, { query: 'SELECT * FROM members' }]) {
        const { records } = await exportWith({ ...source, ...configOf(input), timezone });
        const mutes = records.flatMap(({ type, muted_until }) => (type === 'member' ? [Boolean(muted_until)] : []));
        expect(mutes, timezone).toEqual([false, true]);
      }
  });

  test('random arrays give the ids that unnest gives', async ({ skip }) => {
    skip(isMysql);
    const inner = fc.string({ unit: fc.constantFrom(...'ab1 "\'\\{}é群'), maxLength: 6 });
    const id = fc.option(inner.map((text) => `U${text}x`));
    const arrays = fc.sample(fc.array(id, { maxLength: 5 }), { seed: 20, numRuns: 150 });
    const literal = (items) => `ARRAY[${items.map((item) => (item === null ? 'NULL' : `$$${item}$$`))}]::text[]`;
    const name = server.create(`CREATE TABLE chat_groups (id int PRIMARY KEY, members text[]);
      INSERT INTO chat_groups VALUES ${arrays.map((items, at) => `(${at + 1}, ${literal(items)})`)}`);
    const { records } = await exportWith(sourceOf(server, name));
    const read = records.flatMap(({ type, group_id, user_id }) => (type === 'member' ? `${group_id} ${user_id}` : []));
    const unnested = server.sql(
      name,
      "SELECT DISTINCT id || ' ' || u FROM chat_groups, unnest(members) u WHERE u IS NOT NULL",
    );
    expect(read.sort()).toEqual(unnested.trim().split('\n').sort());
  });

  test('a time at minus infinity does not count as a mute, a join or a leave', async ({ skip }) => {
    skip(isMysql);
    const script = `CREATE TABLE members (group_id int, user_id int, muted_until timestamptz, joined_at timestamp, left_at date);
      INSERT INTO members VALUES (1, 1, '-infinity', '-infinity', '-infinity'), (1, 2, 'infinity', NULL, 'infinity')`;
    for (const source of sourcesOf(script)) {
      const { records, groups } = await exportWith(source);
      const mutes = records.flatMap(({ type, muted_until }) => (type === 'member' ? [Boolean(muted_until)] : []));
      expect([groups, mutes]).toEqual([{ 1: '1 2' }, [false, true]]);
    }
  });
}
