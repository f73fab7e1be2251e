// PostgreSQL's tables that inherit from others, live and in dumps.
import Sqlite from 'libsql';
import { expect, test } from 'vitest';
import { codes, project, roles } from '../../../support/project.js';
import { exportWith } from '../../exported.js';
import { configOf, dumpOf, sourceOf } from './sessions.js';

const MEMBERS = 'CREATE TABLE group_members (group_id int, user_id int);';
const heir = (name, user) =>
  `CREATE TABLE ${name} () INHERITS (group_members); INSERT INTO ${name} VALUES (1, ${user});`;
const OWN = 'INSERT INTO group_members VALUES (1, 1);';

export function heirTests(server) {
  const sourcesOf = (script) => {
    const name = server.create(script);
    return [sourceOf(server, name), dumpOf(server, name), dumpOf(server, name, '--inserts')];
  };

  test('the rows of a child table that is not read are not members', async () => {
    for (const source of sourcesOf(MEMBERS + OWN + heir('group_members_removed', 2))) {
      expect(await exportWith(source)).toMatchObject({ groups: { 1: '1' }, codes: ['unread-content'] });
      expect(await exportWith({ ...source, table: 'group_members' })).toMatchObject({ groups: { 1: '1' }, codes: [] });
    }
  });

  test('a child table that may hold members is asked about, and nothing is absent until it is read or ignored', async () => {
    for (const source of sourcesOf(MEMBERS + OWN + heir('group_members_eu', 2))) {
      const read = async (options) => {
        const { groups, codes } = await exportWith({ ...source, ...options });
        return [groups[1], ...codes];
      };
      expect(await read({})).toEqual([undefined, 'unclear-table']);
      expect(await read({ table: 'group_members' })).toEqual(['1 ...', 'list-incomplete', 'partial-list']);
      expect(await read({ table: 'group_members', ignore: 'group_members_eu' })).toEqual(['1']);
      expect(await read({ table: ['group_members', 'group_members_eu'] })).toEqual(['1 2']);
    }
  });

  test('a child table is skipped only if its name clearly means that its members are out', async () => {
    const out = ['group_members_left', 'banned_users', 'kicked_group_members'];
    const unsure = [
      'not_deleted',
      'deleted_0',
      'block_1',
      'never_left',
      'deleted_false',
      'request_approved',
      'left_wing',
    ];
    for (const name of [...out, ...unsure.map((end) => `group_members_${end}`)]) {
      const source = sourceOf(server, server.create(MEMBERS + OWN + heir(name, 2)));
      const { groups } = await exportWith({ ...source, table: 'group_members' });
      expect(groups[1], name).toBe(out.includes(name) ? '1' : '1 ...');
    }
  });

  test('if some child tables are read, an unread one makes the list incomplete only if it has the same columns', async () => {
    const script = `${MEMBERS} ${heir('y2025', 1)} ${heir('y2026', 2)} CREATE TABLE votes (n int) INHERITS (group_members);`;
    for (const source of sourcesOf(script)) {
      expect((await exportWith({ ...source, table: 'y2025' })).groups).toEqual({ 1: '1 ...' });
      expect((await exportWith({ ...source, table: ['y2025', 'y2026'] })).groups).toEqual({ 1: '1 2' });
    }
  });

  test('a table whose rows are all in its child tables is not read as empty', async () => {
    const heirs = ['group_members_0', 'group_members_1'];
    for (const source of sourcesOf(MEMBERS + heirs.map((name, at) => heir(name, at + 1)).join(''))) {
      const refused = await exportWith({ ...source, table: 'group_members', ignore: heirs });
      expect([refused.exitCode, refused.codes]).toEqual([2, ['missing-table']]);
      expect((await exportWith({ ...source, table: heirs })).groups).toEqual({ 1: '1 2' });
      const query = { query: 'SELECT * FROM group_members', path: source.files?.[0] };
      expect((await exportWith({ ...source, ...configOf(query) })).groups).toEqual({ 1: '1 2' });
    }
  });

  test('a child table of deleted users or groups must be read or ignored, and is read as its parent is', async () => {
    const script = `CREATE TABLE users (id text PRIMARY KEY, name text, deleted_at date);
      CREATE TABLE chat_groups (id text PRIMARY KEY, name text); CREATE TABLE group_members (group_id text, user_id text);
      CREATE TABLE users_deleted () INHERITS (users); CREATE TABLE staff (level int) INHERITS (users);
      CREATE TABLE chat_groups_dissolved () INHERITS (chat_groups);
      INSERT INTO users VALUES ('ann', 'Ann'); INSERT INTO users_deleted VALUES ('bob', 'Bob', '2020-01-01');
      INSERT INTO staff VALUES ('cat', 'Cat', NULL, 3);
      INSERT INTO chat_groups VALUES ('a', 'A'); INSERT INTO chat_groups_dissolved VALUES ('b', 'B');
      INSERT INTO group_members VALUES ('a', 'ann'), ('a', 'bob'), ('a', 'cat'), ('b', 'ann');`;
    const main = ['users', 'staff', 'chat_groups', 'group_members'];
    for (const source of sourcesOf(script)) {
      for (const options of [{}, { table: main }, { table: [...main, 'users_deleted'] }])
        expect(await exportWith({ ...source, ...options })).toMatchObject({
          exitCode: 2,
          codes: expect.arrayContaining(['missing-table']),
        });
      const path = source.files?.[0];
      const inputs = [...main, 'users_deleted'].map((table) => ({ path, table }));
      const dissolved = { path, table: 'chat_groups_dissolved', set: { deleted: 'true' } };
      const { exitCode, groups, records } = await exportWith({ ...source, ...configOf(...inputs, dissolved) });
      const names = records.flatMap(({ user_name }) => user_name ?? []);
      expect([exitCode, groups, names]).toEqual([0, { a: 'ann cat' }, ['Ann', 'Cat']]);
    }
  });

  test('a sync does not drop the child tables that an earlier release read, until it is forced', async () => {
    const { from, env } = sourcesOf(MEMBERS + OWN + heir('group_members_eu', 2))[0];
    const app = await project();
    const sync = (options) =>
      app.sync(undefined, { from, env: { ...env, ...app.sandbox.env }, prune: true, maxRemovals: 1, ...options });
    await sync({ table: ['group_members', 'group_members_eu'] });
    const checkpoint = new Sqlite(app.path('state.db'));
    checkpoint.exec("DELETE FROM settings WHERE name = 'heirsApart'");
    checkpoint.close();
    const old = { table: 'group_members', ignore: 'group_members_eu' };
    expect((await app.import(undefined, { from, env: { ...env, ...app.sandbox.env }, ...old })).exitCode).toBe(0);
    const refused = await sync(old);
    expect([refused.exitCode, codes(refused), app.writes()]).toEqual([2, { 'error missing-table': 1 }, []]);
    expect([(await sync({ ...old, force: true })).exitCode, (await sync(old)).exitCode]).toEqual([0, 0]);
    expect(Object.keys(roles(app.groups()[0]))).toEqual(['1']);
  });
}
