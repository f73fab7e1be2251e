import { describe, expect, test } from 'vitest';
import { exported, flagsIn } from './exported.js';
import { jsonLines } from './support.js';
import { workbook } from './workbook.js';

const seat = (user_id, more) => ({ group_id: 'g', user_id, ...more });

describe('only memberships become memberships', () => {
  test.each(
    Object.entries({
      'lists by name': { room_users: [seat('amy')], room_invitations: [seat('x')], 群黑名单: [seat('y')] },
      'under a cover': { version: 2, data: { members: [seat('amy')], joinRequests: [seat('x')] } },
      'tables of a dump': ['im_member', 'im_group_msg'].map((name, at) => ({
        type: 'table',
        name,
        data: [seat(at ? 'x' : 'amy')],
      })),
      'flat tags': jsonLines(
        seat('amy', { type: 'member' }),
        seat('x', { type: 'message' }),
        seat('y', { type: 'application' }),
      ),
      envelopes: jsonLines({ type: 'member', data: seat('amy') }, { type: 'ban', data: seat('x') }),
      fixtures: ['chat.membership', 'chat.invitation'].map((model, pk) => ({
        model,
        pk,
        fields: { room: 'g', user: pk ? 'x' : 'amy' },
      })),
      'a long table that is not wanted': {
        messages: Array.from({ length: 9000 }, () => seat('x', { text: 'x'.repeat(150) })),
        members: [seat('amy')],
      },
    }),
  )('%s', async (_, source) => {
    expect(await exported(source)).toMatchObject({ groups: { g: 'amy' }, users: ['amy'], codes: ['unread-content'] });
  });

  test('a second table of group and user ids is asked about', async () => {
    const source = { groups: [{ id: 'g', name: 'G' }], group_member: [seat('amy')], group_star: [seat('x')] };
    const { codes, remedy } = await exported(source);
    expect(codes).toEqual(['unclear-table']);
    expect(await exported(source, flagsIn(remedy))).toMatchObject({ groups: { g: 'amy' }, codes: [] });
  });

  test("a table's name is not a group", async () => {
    const source = {
      people: [{ id: 1, full_name: 'Amy' }],
      boards: [{ id: 5, slug: 'b' }],
      follows: [{ id: 9, who: 1, board: 5 }],
    };
    expect((await exported(source)).groups).toEqual({});
    const map = ['group_id=follows.board', 'user_id=follows.who'];
    expect((await exported(source, { table: 'follows', map })).groups).toEqual({ 5: '1' });
  });

  test('groups whose members have different keys are still groups', async () => {
    const source = { red: [{ user_id: 'amy', role: 'owner' }], blue: [{ user_id: 'ben', nickname: 'B' }] };
    expect((await exported(source)).groups).toEqual({ red: 'amy:owner', blue: 'ben' });
  });

  test('sheets are tables', async () => {
    const sheet = (user) => [
      ['群号', 'QQ号'],
      ['g', user],
    ];
    const book = (first, second) => ({
      'a.xlsx': workbook({ [first]: sheet('amy'), [second]: sheet('x') }),
    });
    expect(await exported(book('群成员', '入群申请'))).toMatchObject({
      groups: { g: 'amy' },
      codes: ['unread-content'],
    });
    expect((await exported(book('Sales', 'Events'))).codes).toEqual(['unclear-table']);
    expect((await exported(book('Sales', 'Events'), { table: ['Sales', 'events'] })).groups).toEqual({ g: 'amy x' });
  });

  test('a file of applications is read only when it is named', async () => {
    const files = { 'group_apply.csv': 'gid,uid\ng,x\n' };
    expect((await exported(files)).codes).toEqual(['unclear-table']);
    expect((await exported(files, { table: 'group_apply' })).groups).toEqual({ g: 'x' });
  });

  test('parts of one list are all read, and anything else is asked about', async () => {
    const lists = (...names) => Object.fromEntries(names.map((name, at) => [name, [seat(`u${at}`)]]));
    expect((await exported(lists('member_0', 'member_1', 'member_log'))).groups).toEqual({ g: 'u0 u1' });
    const sheets = Object.fromEntries(
      ['北京', '上海'].map((name) => [
        name,
        [
          ['gid', 'uid'],
          ['g', name],
        ],
      ]),
    );
    expect((await exported({ 'a.xlsx': workbook(sheets) })).groups).toEqual({ g: '上海 北京' });
    expect(flagsIn((await exported(lists('members', 'stars'))).remedy)).toEqual({ table: ['members'] });
    expect((await exported(lists('members', 'bans'), { table: ['bans'] })).groups).toEqual({ g: 'u1' });
  });

  test('with two keys the memberships must show which they point at', async () => {
    const rooms = 'id,chat_id,name\n1,2,One\n2,1,Two\n';
    const files = { 'rooms.csv': rooms, 'seats.csv': 'id,gid,uid\n7,1,amy\n8,2,ben\n' };
    const settled = await exported(files, flagsIn((await exported(files)).remedy));
    expect(settled.records).toContainEqual(expect.objectContaining({ group_id: '1', group_name: 'One' }));
    expect(settled.groups).toEqual({ 1: 'amy', 2: 'ben' });
    expect((await exported({ 'rooms.csv': rooms, 'seats.csv': 'chat_id,uid\n1,amy\n' })).exitCode).toBe(0);
    const people = { 'users.csv': 'id,account,nickname\n1,amy,A\n', 'seats.csv': 'gid,uid\ng,1\n' };
    expect((await exported(people, flagsIn((await exported(people)).remedy))).users).toEqual(['1']);
  });
});

describe('formats of tagged records', () => {
  const line = (type, body) => ({ type, [type]: body });
  const channel = (team, type) => line('channel', { team, name: 'lobby', display_name: `Lobby ${team}`, type });
  const user = (username, team, roles, more) =>
    line('user', {
      username,
      teams: [{ name: team, roles: 'team_admin', channels: [{ name: 'lobby', roles }] }],
      ...more,
    });

  test("Mattermost's bulk format", async () => {
    const team = (name) => line('team', { name, display_name: name, type: 'O' });
    const people = [
      user('amy', 'a', 'channel_admin channel_user'),
      user('ben', 'a', 'channel_guest'),
      user('old', 'a', 'channel_user', { delete_at: 1650000000000 }),
    ];
    const post = line('post', { team: 'a', channel: 'lobby', user: 'x', message: 'hi' });
    const one = await exported(
      jsonLines({ type: 'version', version: 1 }, team('a'), channel('a', 'P'), ...people, post),
    );
    expect(one).toMatchObject({ groups: { lobby: 'amy:admin ben' }, users: ['amy', 'ben'] });
    expect(one.records).toContainEqual(expect.objectContaining({ group_name: 'Lobby a', join_policy: 'closed' }));
    const both = jsonLines(
      team('a'),
      team('b'),
      channel('a', 'O'),
      channel('b', 'O'),
      people[0],
      user('cat', 'b', 'channel_user'),
    );
    expect((await exported(both)).groups).toEqual({ 'a/lobby': 'amy:admin', 'b/lobby': 'cat' });
  });

  test("Stream's import format", async () => {
    const member = (user_id, more) => ({
      type: 'member',
      item: { channel_id: 'c', channel_type: 'messaging', user_id, ...more },
    });
    const items = [
      { type: 'user', item: { id: 'amy', role: 'admin', teams: ['t'] } },
      { type: 'channel', item: { id: 'c', type: 'messaging', created_by: 'amy', banned_users: ['y'] } },
      ...[member('amy'), member('ben', { is_moderator: true }), member('cat', { channel_role: 'channel_member' })],
      ...[
        member('x', { invited: true }),
        member('y'),
        member('dan', { invited: true, invite_accepted_at: '2022-02-02T00:00:00Z' }),
      ],
      { type: 'message', item: { id: 'm', channel_id: 'c', channel_type: 'messaging', user: 'z' } },
    ];
    for (const source of [items, jsonLines(...items)])
      expect((await exported(source)).groups).toEqual({ c: 'amy:owner ben:admin cat dan' });
    const clash = [...items, { type: 'channel', item: { id: 'c', type: 'team', created_by: 'amy' } }];
    const { groups } = await exported(clash, flagsIn((await exported(clash)).remedy));
    expect(Object.keys(groups)).toEqual(['messaging:c', 'team:c']);
  });
});

describe('a list is complete only when nothing says otherwise', () => {
  const page = (beside, ...users) => ({ ...beside, members: users.map((user) => seat(user)) });

  test.each([
    { next_page_token: 'x' },
    { '@odata.nextLink': 'https://example.test/2' },
    { paging: { next: 'x' } },
    { _links: { next: { href: 'x' } } },
    { meta: { total_count: 3 } },
    { count: '3' },
    { totalElements: 3 },
    { pageNo: 2 },
    { page: 1, totalPages: 2 },
    { offset: 20 },
    { previous: 'x', next: null },
    { is_truncated: true },
    { last: false },
    { pageSize: 2 },
  ])('%j does', async (beside) => {
    expect((await exported(page(beside, 'a', 'b'))).groups).toEqual({ g: 'a b ...' });
  });

  test.each([
    { next: null, count: 2 },
    { has_more: false, page_token: 'x' },
    { page: 1, pageSize: 2, total: 2 },
    { offset: 0, limit: 50 },
  ])('%j does not', async (beside) => {
    expect(await exported(page(beside, 'a', 'b'))).toMatchObject({ groups: { g: 'a b' }, codes: [] });
  });

  test('pages add up, unless one is missing', async () => {
    const [first, second, third] = ['a', 'b', 'c'].map((user, at) => page({ page: at + 1, hasNext: at < 2 }, user));
    expect((await exported(jsonLines(first, second, third))).groups).toEqual({ g: 'a b c' });
    expect((await exported(jsonLines(first, third))).groups).toEqual({ g: 'a c ...' });
  });

  test('a cursor after a list that is too long to be sampled completely', async () => {
    const members = Array.from({ length: 9000 }, (_, at) => seat(`u${at}`, { name_card: 'x'.repeat(150) }));
    expect((await exported({ members, nextCursor: 'x' })).groups.g).toMatch(/ \.\.\.$/);
    expect((await exported({ group_id: 'g', name: 'G', members, nextCursor: 'x' })).groups.g).toMatch(/ \.\.\.$/);
  });

  test.each([
    [[{ id: 'g', name: 'G', participantsCount: 9, members: ['a'] }], 'a ...'],
    ['群号,QQ号,群人数\ng,a,9\n', 'a ...'],
    ['gid,admins\ng,a\n', 'a:admin ...'],
    [{ 'group_admins.csv': 'gid,uid\ng,a\n' }, 'a:admin ...'],
    [{ 'groups.csv': 'gid,admins,user_count\ng,a,2\n', 'seats.csv': 'gid,uid\ng,a\ng,b\n' }, 'a:admin b'],
  ])('counts and admins in %j', async (source, members) => {
    expect((await exported(source)).groups).toEqual({ g: members });
  });
});
