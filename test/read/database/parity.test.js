// The same rows are read alike from a database and from a file, and nobody who has left is let in.
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { init } from '../../../src/index.js';
import { codes, folder, project, roles } from '../../support/project.js';
import { exportWith, flagsIn } from '../exported.js';

const sqlText = (text) => `'${text.replaceAll("'", "''")}'`;
const dumpOf = (tables) =>
  `BEGIN TRANSACTION;\n${Object.entries(tables)
    .flatMap(([name, [header, ...rows]]) => [
      `CREATE TABLE ${name} (${header});\n`,
      ...rows.map((row) => `INSERT INTO ${name} VALUES(${row.map(sqlText)});\n`),
    ])
    .join('')}COMMIT;\n`;
const csvOf = (rows) => rows.map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`)}\n`).join('');

const SAVERS = {
  dump: (home, tables) => [home.write('app.sql', dumpOf(tables))],
  csv: (home, tables) => Object.entries(tables).map(([name, rows]) => home.write(`${name}.csv`, csvOf(rows))),
};

/** One group, whose members have these cells in one further column. */
const members = (column, cells) => ({
  members: [['group_id', 'user_id', column], ...Object.entries(cells).map((cell) => ['g', ...cell])],
});
const crowd = (cell) => Object.fromEntries(Array.from({ length: 1100 }, (_, at) => [`u${at}`, cell(at)]));

describe.each(Object.entries(SAVERS))('as a %s', (_, save) => {
  const read = (tables, options) => exportWith({ files: save(folder(), tables), ...options });

  test.each([5, 1095])(
    'a remark that says a member left, in row %i of many different ones is asked about',
    async (row) => {
      const tables = members('remark', { ...crowd((at) => `note ${at}`), [`u${row}`]: '已退群' });
      const asked = await read(tables);
      expect(asked.codes).toEqual(['unclear-column']);
      const { groups } = await read(tables, flagsIn(asked.advice));
      expect([groups.g.split(' ').length, groups.g.split(' ').includes(`u${row}`)]).toEqual([1099, false]);
    },
  );

  test.each([
    ['membership', '{"state": "active"}', '{"state": "left"}', 'amy'],
    ['meta', '{"color": 1}', '{"is_deleted": true, "tags": [1]}', 'amy'],
    ['membership', '{"role": "admin"}', '{"role": "member"}', 'amy ben'],
    ['user_info', '{"is_admin": true, "status": "active"}', '{"owner": 1}', 'amy ben'],
    ['data', '{"status": "active"}', '{"status": "banned"}', 'amy'],
    ['settings', '{"hide_deleted": true}', '{"hide_deleted": false}', 'amy ben'],
    ['meta', '{"color": "left"}', '{"color": ', 'amy ben'],
    ['member_custom', '{"role": "admin"}', '{"state": "left"}', 'amy ben'],
    ['flags', 'admin,muted', 'muted,banned', 'amy:admin'],
    ['flags', '', 'muted,banned', 'amy'],
    ['flags', '0', '10', 'amy ben'],
    ['status', '{active,muted}', '["muted", "left"]', 'amy'],
  ])('%s with %s and %s gives %s', async (column, amy, ben, right) => {
    expect((await read(members(column, { amy, ben }))).groups).toEqual({ g: right });
  });

  test.each(['invited,accepted', 'left,rejoined', 'vip,banned'])('the list %s is asked about', async (ben) => {
    const tables = members('flags', { amy: '', ben });
    expect((await read(tables)).codes).toEqual(['unclear-column']);
    expect((await read(tables, { gone: 'flags=shadowed' })).groups.g).toBe(
      ben.startsWith('invited') ? 'amy ben' : 'amy',
    );
    expect((await read(tables, { values: { flags: { [ben]: 'present' } } })).groups).toEqual({ g: 'amy ben' });
  });

  test('--gone matches an item of a list, and any value of a key in a cell', async () => {
    const lists = members('flags', { amy: 'muted', ben: 'muted,shadowed' });
    expect((await read(lists, { gone: 'flags=shadowed' })).groups).toEqual({ g: 'amy' });
    const cells = members('extra_data', { amy: '{"status": "active"}', ben: '{"status": "quit_by_self"}' });
    expect((await read(cells, { gone: 'extra_data.status=quit_by_self' })).groups).toEqual({ g: 'amy' });
    expect((await read(cells, { gone: 'extra_data.staus=quit_by_self' })).message).toContain('not in any input');
  });

  test('a rank in a JSON cell is reported, and read through values, which also apply when no cell has the key', async () => {
    const tables = members('profile', { amy: '{"role": "admin"}', ben: '{"role": "user"}' });
    expect((await read(tables)).codes).toEqual(['ambiguous-column']);
    const values = { 'profile.role': { admin: 'admin', user: 'member' } };
    expect((await read(tables, { values })).groups).toEqual({ g: 'amy:admin ben' });
    expect((await read(members('profile', { amy: '' }), { values })).groups).toEqual({ g: 'amy' });
  });

  test('a long number in a JSON cell keeps every digit', async () => {
    const tables = members('meta', { amy: '{"batch": 9007199254740992}', ben: '{"batch": 9007199254740993}' });
    expect((await read(tables, { gone: 'meta.batch=9007199254740993' })).groups).toEqual({ g: 'amy' });
  });

  test('no JSON object is shown as a sample', async () => {
    const { inputs, groups } = await read(members('meta', { amy: '{"state": "active"}', ben: '{"token": "hush"}' }));
    expect([groups, JSON.stringify(inputs).includes('hush')]).toEqual([{ g: 'amy ben' }, false]);
  });

  test('a key that only a late JSON cell has is read', async () => {
    const cells = { ...crowd((at) => `{"n": ${at}}`), u1095: '{"state": "left"}' };
    expect((await read(members('meta', cells))).groups.g.split(' ')).toHaveLength(1099);
  });

  test('codes in a JSON cell are asked about, and flags can name their key', async () => {
    const tables = members('meta', { amy: '{"status": 1}', ben: '{"status": 2}' });
    expect((await read(tables)).advice).toContain('meta.status=');
    expect((await read(tables, { gone: 'meta.status=2' })).groups).toEqual({ g: 'amy' });
    for (const ignore of ['meta', 'meta.status'])
      expect((await read(tables, { ignore })).groups).toEqual({ g: 'amy ben' });
  });

  test.each([
    ['membership', '{"state": "active"}', '{"state": "left"}'],
    ['meta', '{"is_deleted": false}', '{"is_deleted": true}'],
    ['flags', '', 'muted,banned'],
  ])("init's config still checks %s", async (column, stays, gone) => {
    const home = folder();
    const config = home.path('im-migrate.json');
    const files = save(home, members(column, { amy: stays, ben: stays }));
    expect((await init({ files, config, to: 'tencent', env: {} })).exitCode).toBe(0);
    save(home, members(column, { amy: stays, ben: gone }));
    expect((await exportWith({ config })).groups).toEqual({ g: 'amy' });
  });

  test("on init's config, a later remark that says a member left stops the run", async () => {
    const home = folder();
    const config = home.path('im-migrate.json');
    const files = save(home, members('remark', { amy: 'new', ben: '' }));
    await init({ files, config, to: 'tencent', env: {} });
    expect((await exportWith({ config })).groups).toEqual({ g: 'amy ben' });
    save(home, members('remark', { amy: 'new', ben: '已退群' }));
    expect(await exportWith({ config })).toMatchObject({ exitCode: 2, codes: ['unclear-column'] });
  });

  const joined = (users, ...ids) => ({
    users: [['user_id', 'is_deleted'], ['amy', '0'], ...users],
    members: [['group_id', 'user_id'], ...['amy', ...ids].map((id) => ['g', id])],
  });

  test.each([
    [[['bob', '1']], 'Bob', 'amy'],
    [[['00002', '1']], '2', 'amy'],
    [[['2', '1']], '002', 'amy'],
    [
      [
        ['bob', '1'],
        ['Bob', '0'],
      ],
      'Bob',
      'Bob amy',
    ],
    [
      [
        ['bob', '1'],
        ['bob', '0'],
      ],
      'Bob',
      'Bob amy',
    ],
    [[['0a', '1']], 'a', 'a amy'],
  ])('with the users %j, the member %s gives %s', async (users, id, right) => {
    expect((await read(joined(users, id))).groups).toEqual({ g: right });
  });

  test('a member whose user has other leading zeros is an error, unless both are in use', async () => {
    for (const [user, member] of [
      ['007', '7'],
      ['7', '007'],
    ]) {
      expect(await read(joined([[user, '0']], member))).toMatchObject({ exitCode: 2, codes: ['suspect-id'] });
    }
    expect((await read(joined([['007', '0']], '007', '7'))).groups).toEqual({ g: '007 7 amy' });
    expect(
      (
        await read(
          joined(
            [
              ['007', '0'],
              ['7', '0'],
            ],
            '7',
          ),
        )
      ).groups,
    ).toEqual({ g: '7 amy' });
  });
});

test("init's config still checks a flag one level down in a JSON file", async () => {
  const home = folder();
  const config = home.path('im-migrate.json');
  const save = (gone) =>
    home.write('list.json', [
      { group_id: 'g', user_id: 'amy', meta: { is_deleted: false } },
      { group_id: 'g', user_id: 'ben', meta: { is_deleted: gone } },
    ]);
  expect((await init({ files: [save(false)], config, to: 'tencent', env: {} })).exitCode).toBe(0);
  save(true);
  expect((await exportWith({ config })).groups).toEqual({ g: 'amy' });
});

test.each(['users', 'member_1'])(
  'a sync is refused once the table %s has vanished, until tables are named',
  async (lost) => {
    const tables = {
      users: [
        ['user_id', 'is_deleted'],
        ['bob', '1'],
        ['amy', '0'],
      ],
      member_0: [
        ['group_id', 'user_id', 'role'],
        ['g', 'amy', 'owner'],
        ['g', 'bob', 'member'],
      ],
      member_1: [
        ['group_id', 'user_id', 'role'],
        ['g', 'cy', 'member'],
      ],
    };
    const app = await project();
    const sync = (options) => app.sync(undefined, { files: SAVERS.dump(app, tables), prune: true, ...options });
    expect((await sync()).exitCode).toBe(0);
    delete tables[lost];
    const refused = await sync();
    expect([refused.exitCode, codes(refused)['error missing-table'], app.writes()]).toEqual([2, 1, []]);
    expect(roles(app.group('g'))).toEqual({ amy: 'owner', cy: 'member' });
    expect((await sync({ table: Object.keys(tables) })).exitCode).toBe(0);
    expect((await sync()).exitCode).toBe(0);
  },
);

test('naming the tables also lets a folder of dumps go on without one', async () => {
  const [app, home] = [await project(), folder()];
  const header = ['group_id', 'user_id', 'role'];
  home.write('a.sql', dumpOf({ members: [header, ['g', 'amy', 'owner']] }));
  const users = home.write('b.sql', dumpOf({ users: [['user_id'], ['amy']] }));
  const sync = async (options) => (await app.sync(undefined, { files: [home.dir], ...options })).exitCode;
  expect(await sync()).toBe(0);
  rmSync(users);
  expect([await sync(), await sync({ table: ['members'] })]).toEqual([2, 0]);
});

test('in a JSON file, an inner admin of 1 beside other numbers is not read as true', async () => {
  const rows = [1, 7, 3].map((admin) => ({ group_id: 'g', user_id: `u${admin}`, meta: { admin } }));
  expect((await exportWith({ files: [folder().write('list.json', rows)] })).exitCode).toBe(2);
});
