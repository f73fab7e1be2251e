import { describe, expect, test } from 'vitest';
import { codes, example, project, roles, VENDORS } from '../support/project.js';
import { exported, filesOf } from '../support/tables.js';

const tables = (groups, members, column = 'creator_id') => ({
  'groups.csv': `group_id,name,${column}\n${groups.map((row) => row.replace(',', ',Name,')).join('\n')}\n`,
  'members.csv': `group_id,user_id\n${members.join('\n')}\n`,
});
const GROUPS = ['g1,eve', 'g2,bob'];
const MEMBERS = ['g1,ann', 'g1,bob', 'g2,bob'];

describe('a creator with no member row', () => {
  test('counts as having left if half of the creators have a row, also from a group with no rows', async () => {
    const { result, users, groups, members } = await exported(await project(), tables([...GROUPS, 'g3,zed'], MEMBERS));
    expect(members).toEqual(['g1 ann', 'g1 bob', 'g2 bob owner']);
    expect(Object.keys(users)).toEqual(['ann', 'bob']);
    expect([groups.g1.owner, groups.g3.owner]).toEqual([undefined, undefined]);
    expect(codes(result)).toEqual({ 'warning owner-absent': 2 });
    expect(example(result, 'owner-absent').message).toMatch(/"eve" created "g1" but is not a member\./);
  });

  test('is added where fewer than half have a row', async () => {
    const { result, members } = await exported(await project(), tables([...GROUPS, 'g3,zed'], [...MEMBERS, 'g3,ann']));
    expect(members).toEqual(expect.arrayContaining(['g1 eve owner', 'g3 zed owner']));
    expect(codes(result)).toEqual({ 'warning owner-added': 2 });
  });

  test('stays out once an import has seen that creators have rows', async () => {
    const app = await project();
    const sync = (members) => app.sync(undefined, { ...filesOf(app, tables(GROUPS, members)), fix: 'owners' });
    expect((await sync(MEMBERS)).exitCode).toBe(0);
    expect(codes(await sync(['g1,ann', 'g1,bob', 'g2,ann']))).not.toHaveProperty('warning owner-added');
  });

  test('is added if the column names the owner', async () => {
    const { members } = await exported(await project(), tables(GROUPS, MEMBERS, 'owner_id'));
    expect(members).toContain('g1 eve owner');
  });

  test('is judged by all groups, whatever --groups lists', async () => {
    const app = await project();
    const groups = app.write('only.txt', 'g1\n');
    expect((await exported(app, tables(GROUPS, MEMBERS), { groups })).members).toEqual(['g1 ann', 'g1 bob']);
    app.write('only.txt', 'g1\ng2\n');
    const mostlyUnlisted = tables([...GROUPS, 'g3,zed'], [...MEMBERS, 'g3,ann']);
    expect((await exported(app, mostlyUnlisted, { groups })).members).toContain('g1 eve owner');
  });

  test('counts as having left in a flat table too', async () => {
    const flat = 'group_id,group_name,creator_id,user_id\ng1,A,eve,ann\ng1,A,eve,bob\ng2,B,bob,bob\n';
    const { users, members } = await exported(await project(), { 'flat.csv': flat }, { map: 'creator=creator_id' });
    expect(members).toEqual(['g1 ann', 'g1 bob', 'g2 bob owner']);
    expect(Object.keys(users)).toEqual(['ann', 'bob']);
  });
});

describe.for(VENDORS)('%s: a creator whom an earlier run added', (vendor) => {
  async function afterImport(groups = GROUPS, members = MEMBERS) {
    const app = await project(vendor, { rateLimits: false });
    expect((await app.import(undefined, filesOf(app, tables(groups, members, 'owner_id')))).exitCode).toBe(0);
    return { app, sync: (options) => app.sync(undefined, { ...filesOf(app, tables(groups, members)), ...options }) };
  }
  const told = ({ news }) => news?.findings.map(({ code }) => code) ?? [];
  const first = (app) => app.groups().find(({ members }) => members.ann);

  test('stays without --prune, and that is reported once', async () => {
    const { app, sync } = await afterImport();
    const [once, again] = [await sync(), await sync()];
    expect([once.exitCode, told(once), again.exitCode, told(again)]).toEqual([
      0,
      ['now-left-out', 'account-left'],
      0,
      [],
    ]);
    expect(codes(again)).toMatchObject({ 'warning now-left-out': 1 });
    expect(roles(first(app)).eve).toBe('owner');
  });

  test('stays the owner under --prune, with exit 3 once, until --fix owners picks another', async () => {
    const { app, sync } = await afterImport();
    const [once, again] = [await sync({ prune: true }), await sync({ prune: true })];
    expect([once.exitCode, told(once)]).toEqual([3, ['now-left-out', 'owner-left', 'account-left']]);
    expect([again.exitCode, told(again), app.writes()]).toEqual([0, [], []]);
    expect((await sync({ prune: true, fix: 'owners' })).exitCode).toBe(0);
    expect(roles(first(app))).toEqual({ ann: 'owner', bob: 'member' });
    const after = await sync({ prune: true });
    expect([after.exitCode, codes(after), app.writes()]).toEqual([0, { 'warning owner-absent': 1 }, []]);
    expect((await app.verify()).exitCode).toBe(0);
  });

  test('is named by the safety brake, and reported by the run that is allowed past it', async () => {
    const ids = [1, 2, 3, 4, 5, 6];
    const { app, sync } = await afterImport(
      ids.flatMap((id) => [`a${id},eve`, `b${id},bob`]),
      ids.flatMap((id) => [`a${id},ann`, `b${id},bob`]),
    );
    const braked = await sync({ prune: true, fix: 'owners' });
    expect([braked.exitCode, app.writes()]).toEqual([4, []]);
    expect(braked.message).toMatch(/include 6 creators whom an earlier run added/);
    const allowed = await sync({ prune: true, fix: 'owners', maxRemovals: 6, maxChanges: 6 });
    expect([
      allowed.exitCode,
      allowed.removed.members,
      told(allowed).filter((code) => code === 'now-left-out').length,
    ]).toEqual([0, 6, 6]);
  });
});
