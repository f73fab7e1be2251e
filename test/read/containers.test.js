// The same tables give the same records in every container: guessed, on the config of `init`, and through a query.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { example } from '../support/project.js';
import { exportWith } from './exported.js';
import { CONTAINERS, source } from './schemas.js';

const sorted = ({ records }) => records.map((record) => JSON.stringify(record)).sort();

/** An app with the tables that mislead a reader: a user's home group, applications, messages and one-to-one chats. */
const apps = fc
  .record({
    names: fc.constantFrom(
      ['users', 'groups', 'group_members'],
      ['t_user', 't_group', 't_group_user'],
      ['im_user', 'im_room', 'im_room_member'],
    ),
    prefix: fc.constantFrom('', 'u', '00'),
    sizes: fc.array(fc.integer({ min: 3, max: 6 }), { minLength: 1, maxLength: 4 }),
    extras: fc.subarray(['home', 'quit', 'apply', 'message', 'chat', 'role', 'admins']),
    isReversed: fc.boolean(),
  })
  .map(({ names: [users, groups, members], prefix, sizes, extras, isReversed }) => {
    const has = (extra, ...cells) => (extras.includes(extra) ? cells : []);
    const user = (at) => `${prefix}${at + 1}`;
    const all = [...sizes, ...has('chat', 2)];
    const seats = all.flatMap((size, group) =>
      Array.from({ length: size }, (_, at) => ({ group, at, isGone: extras.includes('quit') && at === 3 })),
    );
    const tables = [
      [
        `${users}(id*,nickname${has('home', ',group_id')})`,
        Array.from({ length: 7 }, (_, at) => [user(at), `N${at}`, ...has('home', 'g0')]),
      ],
      [
        `${groups}(id*,name,owner_id${has('chat', ',is_group')})`,
        all.map((size, at) => [`g${at}`, `G${at}`, user(0), ...has('chat', size > 2 ? '1' : '0')]),
      ],
      [
        `${members}(group_id,user_id${has('quit', ',is_quit')}${has('role', ',role')})`,
        seats.map(({ group, at, isGone }) => [
          `g${group}`,
          user(at),
          ...has('quit', isGone ? '1' : '0'),
          ...has('role', ['owner', 'admin'][at] ?? 'member'),
        ]),
      ],
      ...has('admins', ['group_admins(group_id,user_id)', sizes.map((_, at) => [`g${at}`, user(1)])]),
      ...has('apply', ['group_apply(group_id,user_id)', [['g0', user(6)]]]),
      ...has('message', ['group_message(group_id,user_id,content)', [['g0', user(6), 'hi']]]),
    ];
    const ranks = [':owner', ...has('role', ':admin'), ...has('admins', ':admin')].slice(0, 2);
    const listOf = (group) =>
      seats
        .flatMap((seat) => (seat.group === group && !seat.isGone ? user(seat.at) + (ranks[seat.at] ?? '') : []))
        .join(' ');
    return {
      tables: Object.fromEntries(isReversed ? tables.reverse() : tables),
      groups: Object.fromEntries(sizes.map((_, at) => [`g${at}`, listOf(at)])),
    };
  });

test('every container gives the same records, with no flag and on its config', async () => {
  await fc.assert(
    fc.asyncProperty(apps, async ({ tables, groups }) => {
      let first;
      for (const container of Object.keys(CONTAINERS)) {
        const app = source(tables, container);
        const read = await app.read();
        expect(read.groups, `${container}: ${read.message}`).toEqual(groups);
        first ??= sorted(read);
        expect(sorted(read), container).toEqual(first);
        await app.init();
        expect(sorted(await app.pinned()), `${container}, pinned`).toEqual(first);
      }
    }),
    { seed: 18, numRuns: 12 },
  );
});

describe.each(Object.keys(CONTAINERS))('%s', (container) => {
  const USERS = { 'users(user_id,nickname)': '1,A/2,B/3,C/4,D' };
  const listing = (admins) => ({
    ...USERS,
    'groups(group_id,group_name,owner,members,admins)': `g1,A,1,1;2;3;4,${admins}/g2,B,1,1;2;4,4`,
  });

  test('on the config of init, no change of values changes what a column means', async () => {
    const app = source(listing('2;3'), container);
    expect((await app.init()).config.content.inputs.map(({ kind }) => kind).sort()).toEqual(['groups', 'users']);
    app.save(listing('2'));
    expect((await app.pinned()).groups).toEqual({ g1: '1:owner 2:admin 3 4', g2: '1:owner 2 4:admin' });
  });

  test('on that config, the first one-to-one chat stays out, and a new code or table stops the run', async () => {
    const tables = (rows) => ({ 'chats(id,name,is_group)': rows, 'chat_members(chat_id,user_id)': '1,a/1,b/1,c' });
    const app = source(tables('1,A,1'), container);
    await app.init();
    app.save({ ...tables('1,A,1/2,,0'), 'chat_members(chat_id,user_id)': '1,a/1,b/1,c/2,a/2,b' });
    expect((await app.pinned()).groups).toEqual({ 1: 'a b c' });
    app.save(tables('1,A,1/2,,7'));
    expect(await app.pinned()).toMatchObject({ exitCode: 2, message: expect.stringContaining('is_group') });
    app.save({ ...tables('1,A,1'), 'chat_members_2(chat_id,user_id)': '1,d' });
    expect(await app.pinned()).toMatchObject({ exitCode: 2, message: expect.stringContaining('chat_members_2') });
  });

  test('on that config, creators who leave stay out, however many there are', async () => {
    const tables = (members) => ({
      'groups(id,name,creator_id)': '1,A,a/2,B,b/3,C,c',
      'group_members(group_id,user_id)': members,
    });
    const app = source(tables('1,a/2,b/3,c'), container);
    await app.init();
    app.save(tables('1,x/2,x/3,c'));
    expect((await app.pinned()).groups).toEqual({ 1: 'x', 2: 'x', 3: 'c:owner' });
  });

  test('on that config, the first mute in a column that was unused gets a warning', async () => {
    const app = source({ 'group_members(group_id,user_id,c3)': '1,a,0/1,b,0' }, container);
    await app.init();
    app.save({ 'group_members(group_id,user_id,c3)': '1,a,0/1,b,4102444800' });
    expect(example(await app.pinned(), 'mapping-doubt').value).toBe('c3');
  });

  test('a query joins its tables, keeps every digit, and is known by its name', async () => {
    const { files } = source(
      {
        'rooms(id,code,closed)': '1,007,0/2,12345678901234567890,0/3,x,1',
        'seats(room,login,left_at,rank)': '1,0012,,member/2,b,,chief/2,c,2020-01-01,member/3,d,,member',
      },
      container,
    );
    const select = (more) =>
      `SELECT code AS group_id, login AS user_id${more} FROM seats JOIN rooms ON id = room WHERE closed = 0 AND left_at IS NULL`;
    const read = (more) => exportWith({ inputs: [{ path: files[0], name: 'seats now', query: select(more) }] });
    expect((await read('')).groups).toEqual({ '007': '0012', '12345678901234567890': 'b' });
    expect(example(await read(', rank AS role'), 'unknown-role').file).toMatch(/#seats now$/);
  });
});

test.each(['csv', 'xlsx', 'json'])('in %s, a further part of the members is read too', async (container) => {
  const parts = {
    'groups(id,name)': 'g,G',
    'members(group_id,user_id)': 'g,a/g,b',
    'members_2(group_id,user_id)': 'g,c',
  };
  expect((await source(parts, container).read()).groups).toEqual({ g: 'a b c' });
});

test("a file's table has the file's name, and a query keeps what is known of missing rows", async () => {
  const { home } = source({});
  const query = 'SELECT a AS group_id, b AS user_id FROM seats';
  const read = (name, content) => exportWith({ inputs: [{ path: home.write(name, content), query }] });
  expect((await read('seats.csv', 'a,b\ng,ann\n')).groups).toEqual({ g: 'ann' });
  expect((await read('seats.csv', 'a,b\ng,ann,more\n')).codes).toEqual(['extra-cells']);
  expect((await read('seats.json', { data: [{ a: 'g', b: 'ann' }], has_more: true })).groups).toEqual({ g: 'ann ...' });
});

describe('a config that names its columns without a kind, as init of an earlier release wrote them', () => {
  const TABLES = {
    'groups(id*,name,boss,is_group)': '10,A,3,1/11,,2,0',
    'group_member(group_id,user_id,no_speak)': '10,1,0/10,2,1/10,3,0/11,2,0/11,3,0',
  };
  const earlier = () => {
    const app = source(TABLES);
    const inputs = [
      {
        path: 'app.sql',
        table: ['groups'],
        map: { group_id: 'id', group_name: 'name' },
        read: [],
        ignore: ['boss', 'is_group'],
      },
      {
        path: 'app.sql',
        table: ['group_member'],
        map: { group_id: 'group_id', user_id: 'user_id' },
        read: [],
        ignore: ['no_speak'],
      },
    ];
    app.home.write('im-migrate.json', { to: 'tencent', strict: true, inputs });
    return app;
  };

  test('is read as before, and what the audit finds is a warning', async () => {
    const result = await earlier().pinned();
    expect(result).toMatchObject({ exitCode: 0, groups: { 10: '1 2 3', 11: '2 3' } });
    const doubts = result.findings.kinds.find(({ code }) => code === 'mapping-doubt').examples;
    expect(doubts.map(({ value }) => value).sort()).toEqual(['boss', 'is_group', 'no_speak']);
  });

  test("keeps the members that it maps from a user's group_id, beside a list of members", async () => {
    const app = source({ 'users(id*,group_id)': '1,10/2,10/3,10', 'groups(id*,members)': '10,1;2' });
    const inputs = [
      { path: 'app.sql', table: ['users'], map: { user_id: 'id', group_id: 'group_id' }, read: [] },
      { path: 'app.sql', table: ['groups'], map: { group_id: 'id', members: 'members' }, read: [] },
    ];
    app.home.write('im-migrate.json', { to: 'tencent', strict: true, inputs });
    expect(await app.pinned()).toMatchObject({ exitCode: 0, groups: { 10: '1 2 3' } });
  });

  test('is corrected by init --force --yes', async () => {
    const app = earlier();
    expect((await app.init({ files: undefined, force: true })).exitCode).toBe(0);
    const result = await app.pinned();
    expect([result.groups, result.codes]).toEqual([{ 10: '1 2 3:owner' }, ['direct-chat']]);
  });
});
