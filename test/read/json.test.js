import { describe, expect, test } from 'vitest';
import { jsonLines, read, readClean, refusal, T } from './support.js';

const ROWS = [
  { group_id: 'g', user_id: 'a' },
  { group_id: 'g', user_id: 'b' },
];
const PEOPLE = [{ user_id: 'a' }, { user_id: 'b' }];

describe('layouts of plain JSON', () => {
  test.each(
    Object.entries({
      'an array': ROWS,
      'JSON Lines': jsonLines(...ROWS),
      'documents end to end': ROWS.map((row) => JSON.stringify(row, null, 2)).join(''),
      'a wrapper key': { code: 0, msg: 'ok', data: { list: ROWS, total: 2 } },
      'an unknown wrapper key': { 'select * from t': ROWS },
      'an unknown wrapper key beside a version': { version: 1, stuff: ROWS },
      'memberships under "members"': { members: ROWS },
      'members as ids': [{ id: 'g', members: ['a', 'b'] }],
      'members as objects': { groups: [{ groupId: 'g', memberList: [{ id: 'a' }, { userId: 'b' }] }] },
      'members before the id': { members: ['a', 'b'], group_id: 'g' },
      'members as text': [{ group_id: 'g', members: 'a,b' }],
      'members under "users"': { groupId: 'g', users: PEOPLE },
      'members under "data"': { groupId: 'g', data: PEOPLE },
      'members keyed by id': [{ id: 'g', members: { a: {}, b: {} } }],
      'members as a set': [{ id: 'g', members: { a: true, b: true } }],
      'members that wrap a user': [{ id: 'g', members: [{ user: { id: 'a' } }, { user: { id: 'b' } }] }],
      'a group beside its members': { group: { id: 'g', name: 'G' }, members: ['a', 'b'] },
      'a cover with an id of its own': { id: 'x', name: 'Backup', groups: [{ id: 'g', members: ['a', 'b'] }] },
      'keyed by group id': { g: ['a', 'b'] },
      'keyed, with member objects': { g: PEOPLE },
      'keyed, with group objects': { g: { name: 'G', members: ['a', 'b'] } },
      'keyed, with bare member lists': { g: { members: ['a', 'b'] } },
      'keyed under a wrapper': { exported: '2021', groups: { g: { members: PEOPLE } } },
      'lists keyed under a wrapper': { groups: [{ id: 'g', name: 'G' }], members: { g: ['a', 'b'] } },
      'keyed rows': { 0: ROWS[0], 1: ROWS[1] },
      'nested ids': ROWS.map((row) => ({ group: { id: 'g' }, user: { id: row.user_id } })),
      "users' groups": {
        users: [
          { id: 'a', groups: ['g'] },
          { id: 'b', groups: [{ id: 'g' }] },
        ],
      },
      'rows as arrays': [
        ['group_id', 'user_id'],
        ['g', 'a'],
        ['g', 'b'],
      ],
      'columns beside rows': {
        columns: ['group_id', 'user_id'],
        data: [
          ['g', 'a'],
          ['g', 'b'],
        ],
      },
      'Chinese keys': [{ 群号: 'g', 成员: ['a', 'b'] }],
      'comments and trailing commas': '\uFEFF// dump\n[{"gid":"g",/* ids */"members":["a","b",],},]',
    }),
  )('%s', async (_, content) => {
    expect((await readClean(content)).pairs).toEqual(['g a', 'g b']);
  });

  test.each([
    [{ g: { a: 'owner', b: 'member' } }],
    [{ g: { a: { role: 'owner' }, b: { role: 'member' } } }],
    [[{ id: 'g', members: { a: 'owner', b: 'member' } }]],
    [
      [
        {
          id: 'g',
          members: [
            { uid: 'a', type: 'owner' },
            { uid: 'b', type: 'normal' },
          ],
        },
      ],
    ],
  ])('roles in %j', async (content) => {
    expect((await readClean(content)).pairs).toEqual(['g a owner', 'g b member']);
  });

  test('a member may be called "admin"', async () => {
    expect((await readClean({ g: { admin: 'owner', bo: 'member' } })).pairs).toEqual(['g admin owner', 'g bo member']);
  });

  test('members split by role', async () => {
    const { pairs } = await readClean([{ id: 'g', members: { owner: 'a', admins: ['b'], members: ['c'] } }]);
    expect(pairs).toEqual(['g b admin', 'g c', 'g a owner']);
  });

  test('a key given twice is refused', async () => {
    expect((await refusal('{"gid":"g","uid":"a","uid":"b"}')).code).toBe('ambiguous-column');
  });

  test('a group may be called "admins"', async () => {
    expect((await readClean({ admins: ['a'], sales: ['b'] })).pairs).toEqual(['admins a', 'sales b']);
  });

  test('users, groups and members in one document', async () => {
    const { users, groups, members } = await readClean({
      meta: { id: 'x', name: 'dump' },
      users: [{ id: 'a', name: 'Ann', role: 'staff' }],
      groups: [
        {
          id: 'g',
          name: 'G',
          private: true,
          owner: { id: 'a' },
          admins: ['b'],
          custom: { n: 1 },
          members: [{ id: 'c', name: 'Cy', nickname: 'C', createdAt: T }],
        },
      ],
    });
    expect(users).toEqual([{ user_id: 'a', user_name: 'Ann' }]);
    expect(groups).toEqual([
      { group_id: 'g', group_name: 'G', owner: 'a', join_policy: 'closed', group_custom: '{"n":1}', list: 'complete' },
    ]);
    expect(members).toEqual([
      { group_id: 'g', user_id: 'a', role: 'owner' },
      { group_id: 'g', user_id: 'b', role: 'admin' },
      { group_id: 'g', user_id: 'c', name_card: 'C', join_time: T, user: { user_name: 'Cy' } },
    ]);
  });

  test('lines that say their kind', async () => {
    const { users, groups, pairs } = await readClean(
      jsonLines(
        { type: 'user', id: 'a', name: 'A' },
        { type: 'group', id: 'g', name: 'G' },
        { type: 'member', group_id: 'g', user_id: 'a', role: 'admin' },
      ),
    );
    expect([users, groups, pairs]).toEqual([
      [{ user_id: 'a', user_name: 'A' }],
      [{ group_id: 'g', group_name: 'G' }],
      ['g a admin'],
    ]);
  });

  test('--map takes keys and dotted paths', async () => {
    const map = { group_id: 'ref.code', members: 'crew', user_id: 'badge', role: 'post' };
    expect((await readClean([{ ref: { code: 'g' }, crew: [{ badge: 'a', post: 'admin' }] }], { map })).pairs).toEqual([
      'g a admin',
    ]);
  });

  test('null is an unknown list, and a missing key says nothing', async () => {
    const { groups } = await readClean([
      { id: 'a', name: 'A', members: [] },
      { id: 'b', name: 'B', members: null },
      { id: 'c', name: 'C' },
    ]);
    expect(groups.map(({ list }) => list)).toEqual(['complete', 'incomplete', undefined]);
  });
});

describe('values and places', () => {
  test('long numbers keep every digit, also in custom data and typed wrappers', async () => {
    const { members } = await readClean(
      '{"gid":9007199254740993123,"uid":{"$numberLong":"7"},"ext":{"n":9007199254740993123},"joined":{"$date":"2021-03-03T21:06:07Z"}}',
    );
    expect(members).toEqual([
      { group_id: '9007199254740993123', user_id: '7', member_custom: '{"n":9007199254740993123}', join_time: T },
    ]);
  });

  test('nested records have their own lines', async () => {
    expect((await readClean('[\r\n{"id":"g","members":[\r\n"a",\r\n{"id":"b"}]}]')).lines).toEqual([2, 3, 4]);
  });

  test.each([
    [[{ group_id: 'g' }, ROWS[0]], 'missing-id'],
    [[ROWS[0], { user_id: 'b' }], 'missing-id'],
    [[{ id: 'g', members: ['a', null] }], 'missing-id'],
    [[{ id: 'g', members: [{ id: 'a' }, { role: 'admin' }] }], 'missing-id'],
    [
      [
        { id: 'g', name: 'G', owner: 'a' },
        { name: 'H', owner: 'b' },
      ],
      'missing-id',
    ],
    [[{ group_id: 'g', user_id: ['a'] }], 'unreadable-id'],
    ['{"gid":"g","uid":9.0072e+15}', 'ruined-id'],
    [[{ ...ROWS[0], role: 1 }], 'unknown-role'],
    [{ code: 200, members: [{ ...ROWS[0], role: 3 }] }, 'unknown-role'],
    [{ groups: [{ id: 'g', members: ['a'] }], logs: [{ at: 1, text: 'x' }] }, 'unread-content'],
    [[{ id: 'g', name: 'G', owner: 'a', crew: [{ badge: 'b' }] }], 'ambiguous-column'],
    [[{ id: 'g', members: [['a', 'owner']] }], 'unreadable-id'],
    [[{ id: 'g', members: [], children: [{ id: 'h', members: [] }] }], 'unread-content'],
    [[], 'no-records'],
  ])('%j is reported as %s', async (content, code) => {
    expect((await read(content)).codes).toEqual([code]);
  });

  test.each([
    [[{ squad: 'g', who: 'a' }], '--map group_id='],
    [[{ group_id: 'g', who: 'a' }], '--map user_id=who'],
    [[{ id: 'g', members: [{ who: 'a' }] }], '--map user_id=who'],
    [[{ name: 'G', members: ['a'] }], '--map group_id=name'],
    [{ members: [{ userId: 'a', role: 'owner' }] }, '--set group_id='],
    [{ code: 200, users: [{ id: 'a' }] }, '--set group_id='],
    [['a', 'b'], '--set group_id='],
    [[{ name: 'G', members: PEOPLE }], '--map group_id=name'],
    [{ group_id: 'g', crew: PEOPLE }, '--map members=crew'],
    [{ members: PEOPLE }, '--set group_id='],
    [{ data: { items: [{ member_id: 'a', name: 'A' }] } }, '--set group_id='],
  ])('%j is refused with its remedy', async (content, remedy) => {
    expect(await refusal(content)).toMatchObject({ code: 'missing-column', remedy: expect.stringContaining(remedy) });
  });

  test('a constant gives the group of bare members', async () => {
    const set = { group_id: 'g' };
    expect((await readClean({ code: 200, users: [{ id: 'a' }] }, { set })).pairs).toEqual(['g a']);
    expect((await readClean(['a'], { set, name: 'a.json' })).pairs).toEqual(['g a']);
  });
});

describe('documents too large to be sampled completely', () => {
  const COUNT = 12_000;
  const many = (make) => Array.from({ length: COUNT }, (_, at) => make(at));
  const card = 'x'.repeat(120);
  const person = (at) => ({ user_id: `u${at}`, name_card: card });

  test.each(
    Object.entries({
      'an array under wrappers': () => ({
        meta: {},
        data: { rows: many((at) => ({ group_id: 'g', ...person(at) })) },
        ok: true,
      }),
      'one group, id first': () => [{ id: 'g', name: 'G', members: many(person), owner: 'u0' }],
      'one group, id last': () => ({ members: many(person), group_id: 'g' }),
      'a group after its members': () => ({ members: many(person), group: { id: 'g', name: 'G' } }),
      'many groups': () => ({ groups: many((at) => ({ name: 'G', members: [person(at)], id: 'g' })) }),
      'one key': () => ({ g: many(person) }),
      'one key with a group': () => ({ g: { name: 'G', members: many(person) } }),
      'members keyed by id': () => [
        { id: 'g', members: Object.fromEntries(many((at) => [`u${at}`, { name_card: card }])) },
      ],
      'JSON Lines': () => jsonLines(...many((at) => ({ group_id: 'g', ...person(at) }))),
    }),
  )('%s', async (_, make) => {
    expect((await readClean(make())).pairs.join()).toBe(many((at) => `g u${at}`).join());
  });

  test('users that turn out to be members are refused, not half read', async () => {
    expect((await refusal({ users: many((at) => ({ id: `u${at}`, name: card })), group_id: 'g' })).remedy).toContain(
      'id before',
    );
  });

  test('many keys', async () => {
    const { pairs, groups } = await readClean({
      groups: Object.fromEntries(many((at) => [`g${at}`, { name: card, members: ['a'] }])),
    });
    expect(pairs.join()).toBe(many((at) => `g${at} a`).join());
    expect(groups).toHaveLength(COUNT);
  });
});
