import { describe, expect, test } from 'vitest';
import { codes, meddler, project, table, VENDORS } from '../support/project.js';

const SAMPLE = [
  {
    group_id: 'staff',
    group_name: '全员',
    group_type: 'public',
    join_policy: 'approval',
    owner: 'u0',
    created_at: 1_600_000_000,
    introduction: 'About',
    announcement: 'Notice',
    group_avatar: 'https://example.com/a.png',
    group_custom: '{"floor":"7"}',
    invite_policy: 'all',
    mute_all: 'members',
    members: [
      { user_id: 'u0', role: 'owner', user_name: 'Zero' },
      { user_id: 'u1', role: 'admin', name_card: '值班', join_time: 1_600_000_100, member_custom: '{"desk":"3"}' },
      { user_id: 'u2', muted_until: 4294967295, notify: 'none' },
    ],
  },
  { group_id: 'pair', group_name: 'Pair', group_type: 'private', owner: 'u2', members: ['u2', 'u3'] },
];

const asSource = ({ env }) => Object.fromEntries(Object.entries(env).map(([name, value]) => [`SOURCE_${name}`, value]));

/** An app's model as its own API gives it, flat, by group name and user id. */
async function modelOf(app, vendor) {
  const result = await app.export(undefined, {
    from: vendor,
    users: app.write('users.txt', 'u0\n'),
    out: app.path('model.jsonl'),
  });
  expect(result.status).toBe('done');
  const records = app
    .read('model.jsonl')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const names = new Map(
    records.filter(({ type }) => type === 'group').map(({ group_id, group_name }) => [group_id, group_name]),
  );
  const cells = records
    .filter(({ type }) => /user|group|member/.test(type))
    .flatMap(({ type, group_id, user_id, ...values }) =>
      Object.entries({ type, ...values })
        .filter(([field, value]) => value && !(field === 'notify' && value === 'all'))
        .map(([field, value]) => [`${names.get(group_id) ?? ''}/${user_id ?? ''}/${field}`, value]),
    );
  return { cells: new Map(cells), stated: result.inputs[0].fields };
}

describe.each(VENDORS)('from %s', (from) => {
  test.each(VENDORS)('to %s, the only differences are those that the dry run declared', async (to) => {
    const [source, target] = [await project(from), await project(to)];
    await source.import(SAMPLE);
    const options = {
      from,
      users: source.write('users.txt', 'u0\n'),
      env: { ...target.sandbox.env, ...asSource(source.sandbox) },
      fix: 'times',
    };
    source.sandbox.calls.length = 0;
    const dry = await target.import(undefined, { ...options, dryRun: true });
    const result = await target.import(undefined, options);
    expect(result, JSON.stringify(result.findings)).toMatchObject({
      status: 'done',
      source: { users: 4, groups: 2, members: 5 },
    });
    expect(source.writes()).toEqual([]);
    expect((await target.sync(undefined, { ...options, prune: true, pruneGroups: true })).status).toBe('done');
    expect(target.writes()).toEqual([]);

    const [before, after] = [await modelOf(source, from), await modelOf(target, to)];
    const declared = dry.lost.map(({ field }) => field);
    const differences = [...before.cells].filter(([path, value]) => {
      const field = path.split('/')[2];
      if (declared.includes(field) || !(field === 'type' || after.stated.includes(field))) return false;
      if (field === 'created_at') return Math.abs(after.cells.get(path) - value) > 1;
      const moved = /^group_(server_)?custom$/.test(field) && dry.notices.some((notice) => notice.startsWith(field));
      return !moved && after.cells.get(path) !== value;
    });
    expect(differences).toEqual([]);
    expect(after.cells.get('Pair//join_policy')).toBe('closed');
  });
});

describe('Tencent', () => {
  test('is read in pages: groups by a 64-bit cursor, members by offset, a Community by Next', async () => {
    const app = await project('tencent', { groupPageSize: 2, overlappingPages: true, replyLimitBytes: 40_000 });
    await app.import(
      `${table({ a: 250, b: 1, c: 330 })}`
        .replace('role', 'role,group_type')
        .replace('c,u0,owner', 'c,u0,owner,community'),
    );
    const result = await app.export(undefined, { from: 'tencent', out: app.path('out.jsonl') });
    expect(result).toMatchObject({ status: 'done', source: { groups: 3, members: 581 }, requests: { retried: 0 } });
    expect(app.calls('get_appid_group_list')).toHaveLength(2);
  });

  test('ids that the server made need --fix ids', async () => {
    const [source, target] = [await project(), await project()];
    source.sandbox.call('import_group', { Type: 'Public', Name: 'made' });
    const options = {
      from: 'tencent',
      env: { ...target.sandbox.env, ...asSource(source.sandbox) },
      limits: { tencent: { rate: { get_appid_group_list: 1 } } },
    };
    expect(codes(await target.import(undefined, options))).toEqual({ 'error id-refused': 1 });
    expect((await target.import(undefined, { ...options, fix: 'ids' })).status).toBe('done');
  });

  test('a page that failed removes nobody', async () => {
    const [source, target] = [await project(), await project()];
    await source.import(table({ a: 103 }));
    const options = { from: 'tencent', env: { ...target.sandbox.env, ...asSource(source.sandbox) }, prune: true };
    await target.sync(undefined, options);
    source.sandbox.intercept = ({ body }) => (body.Offset === 100 ? { code: 10007 } : undefined);
    expect(await target.sync(undefined, options)).toMatchObject({
      exitCode: 3,
      changes: { members: { removed: 0, kept: 0 } },
    });
  });

  test('is not migrated into itself', async () => {
    expect(await (await project()).import(undefined, { from: 'tencent' })).toMatchObject({
      exitCode: 2,
      remedy: expect.stringContaining('SOURCE_'),
    });
  });
});

describe.each(['iflytek', 'netease'])('%s', (from) => {
  async function chain() {
    const source = await project(from);
    await source.import('group_id,user_id,role\na,u0,owner\na,u1,member\nb,u1,owner\nb,u2,member\nisland,u9,owner\n');
    return source;
  }

  test('is crawled outward, and says what stays unseen', async () => {
    const source = await chain();
    expect((await source.export(undefined, { from })).remedy).toContain('--users');
    const result = await source.export(undefined, {
      from,
      users: source.write('users.txt', 'u0\nnobody\n'),
      out: source.path('out.csv'),
    });
    expect([result.source, codes(result)]).toEqual([
      { users: 3, groups: 2, members: 4 },
      { 'warning user-not-found': 1 },
    ]);
    expect(result.notices.join()).toContain('a group is not read unless');
  });

  test('reads the groups that --groups names', async () => {
    const source = await chain();
    const groups = source.write('groups.txt', source.group('island').id);
    const users = from === 'iflytek' ? source.write('users.txt', 'u9') : undefined;
    expect((await source.export(undefined, { from, groups, users, out: source.path('out.csv') })).source).toEqual({
      users: 1,
      groups: 1,
      members: 1,
    });
  });

  test('a group that is unreachable or unreadable does not count as gone, and a dissolved one is', async () => {
    const [source, target] = [await chain(), await project()];
    const options = {
      from,
      users: source.write('users.txt', 'u0'),
      env: { ...target.sandbox.env, ...source.sandbox.env },
      prune: true,
      pruneGroups: true,
      fix: 'times',
    };
    const someone = meddler(source.sandbox, from);
    const { id } = source.group('b');
    await target.sync(undefined, options);
    someone.remove(source.group('a'), 'u1');
    expect((await target.sync(undefined, options)).removed).toEqual({ groups: 0, members: 1 });

    source.sandbox.intercept = ({ body }) =>
      String(body.gid ?? body.tid) === id ? { code: from === 'iflytek' ? 30003 : 403 } : undefined;
    expect(await target.sync(undefined, options)).toMatchObject({ exitCode: 3, removed: { groups: 0 } });

    source.sandbox.intercept = undefined;
    someone.dissolve(source.group('b'));
    expect(await target.sync(undefined, options)).toMatchObject({ exitCode: 0, removed: { groups: 1 } });
  });
});
