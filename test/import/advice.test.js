import { describe, expect, test } from 'vitest';
import { codes, project, VENDORS } from '../support/project.js';
import { exported } from '../support/tables.js';

describe('avatars', () => {
  const AVATARS = ['/a/b.png', 'a/b.png', '//cdn.example.com/x.png', 'HTTP://example.com/y.png', 'data:image/png;x'];
  const rows = AVATARS.map((avatar, index) => `g1,u${index},${avatar},./g.png\n`);
  const SOURCE = `group_id,user_id,user_avatar,group_avatar\n${rows.join('')}`;

  test('that are not web addresses are kept, with a warning', async () => {
    const { result, users } = await exported(await project(), { 'a.csv': SOURCE });
    expect(Object.values(users).map(({ user_avatar }) => user_avatar)).toEqual(AVATARS);
    expect(codes(result)).toEqual({ 'warning avatar-not-url': 5 });
  });

  test.for(['https://example.com/up', 'https://example.com/up/'])('are completed by %s', async (baseUrl) => {
    const { result, users, groups } = await exported(await project(), { 'a.csv': SOURCE }, { baseUrl });
    expect(Object.values(users).map(({ user_avatar }) => user_avatar)).toEqual([
      'https://example.com/up/a/b.png',
      'https://example.com/up/a/b.png',
      'https://cdn.example.com/x.png',
      ...AVATARS.slice(3),
    ]);
    expect(groups.g1.group_avatar).toBe('https://example.com/up/g.png');
    expect(codes(result)).toEqual({ 'warning avatar-not-url': 1 });
  });

  test('are completed on the target by a sync with base-url in its config', async () => {
    const app = await project();
    await app.import(SOURCE);
    const config = app.write('config.json', { 'base-url': 'https://example.com' });
    expect((await app.sync(SOURCE, { config })).exitCode).toBe(0);
    expect(app.group('g1').avatar).toBe('https://example.com/g.png');
    expect(app.sandbox.contents().users.u0.avatar).toBe('https://example.com/a/b.png');
    expect((await app.verify({ config })).exitCode).toBe(0);
  });

  test.for(['example.com', 'ftp://example.com', 'https://example.com/?id='])(
    '%s is not a valid base URL',
    async (baseUrl) => {
      const result = await (await project()).import(SOURCE, { baseUrl });
      expect([result.exitCode, result.message]).toEqual([2, expect.stringMatching(/--base-url: expected an address/)]);
    },
  );
});

test.for([
  ['two cut names', ['一', '二'], { 'warning names-made-equal': 1 }],
  ['a cut name and a whole one', ['一', ''], { 'warning names-made-equal': 1 }],
  ['names that were equal before', ['一', '一'], {}],
])('--fix text and %s', async ([, endings, expected]) => {
  const rows = endings.map((ending, index) => `g${index},u1,${'群'.repeat(10)}${ending}\n`);
  const result = await (await project()).import(`group_id,user_id,group_name\n${rows.join('')}`, {
    dryRun: true,
    fix: 'text',
  });
  expect(codes(result)).toEqual({ 'fixed text-too-long': endings.filter(Boolean).length, ...expected });
});

test.for(VENDORS)('%s: the groups with no owner are counted', async (vendor) => {
  const app = await project(vendor);
  const source = 'group_id,user_id,role\ng1,u1,owner\ng2,u1,member\ng3,u1,admin\n';
  const result = await app.import(source, { dryRun: true, report: app.path('report') });
  expect(result.groupsWithoutOwner).toBe(2);
  expect(result.notices).toContain('2 groups have no owner in the source.');
  expect(app.read('report/report.html')).toContain('2 groups have no owner in the source.');
});

test("the keys to declare in Tencent's console are listed", async () => {
  const members = [
    { user_id: 'u1', member_custom: { level: 1 } },
    { user_id: 'u2', member_custom: { badge: 2 } },
  ];
  const groups = [{ group_id: 'g1', group_custom: { topic: 'x', city: 'y' }, members }];
  const { notices } = await (await project()).import({ groups }, { dryRun: true });
  expect(notices.filter((text) => text.includes('console')).sort()).toEqual([
    expect.stringMatching(/group_custom .*: "city", "topic"\.$/),
    expect.stringMatching(/member_custom .*: "badge", "level"\.$/),
  ]);
});
