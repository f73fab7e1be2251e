import { describe, expect, test } from 'vitest';
import { codes, meddler, project, table } from '../support/project.js';

const PRUNE = { prune: true, pruneGroups: true };
const groups = (count, size) => Object.fromEntries(Array.from({ length: count }, (_, index) => [`g${index}`, size]));

describe('the brake', () => {
  test.each([
    ['10% of memberships', groups(10, 10), groups(10, 9), undefined, 0],
    ['over 10% of memberships', groups(10, 10), { ...groups(10, 9), g0: 8 }, undefined, 4],
    ['five, whatever their share', { a: 8 }, { a: 3 }, undefined, 0],
    ['six of eight', { a: 8 }, { a: 2 }, undefined, 4],
    ['half of a group of ten', { a: 10, b: 100 }, { a: 5, b: 100 }, undefined, 0],
    ['over half of a group of ten', { a: 10, b: 100 }, { a: 4, b: 100 }, undefined, 4],
    ['most of a group of nine', { a: 9, b: 100 }, { a: 1, b: 100 }, undefined, 0],
    ['one group of twenty, whatever its share', { a: 2, b: 20 }, { a: 2 }, undefined, 0],
    ['one group that holds over 10% of the memberships', { a: 2, b: 21 }, { a: 2 }, undefined, 4],
    ['such a group, with a count that allows it', { a: 2, b: 21 }, { a: 2 }, 1, 0],
    ['10% of groups', groups(20, 1), groups(18, 1), undefined, 0],
    ['over 10% of groups', groups(20, 1), groups(17, 1), undefined, 4],
    ['a count that allows it', { a: 20 }, { a: 2 }, 18, 0],
    ['a count that does not', { a: 20 }, { a: 19 }, 0, 4],
    ['a share that allows it', { a: 20 }, { a: 5 }, '75%', 0],
    ['a share that does not', { a: 20 }, { a: 18 }, '5%', 4],
  ])('%s', async (_, before, after, maxRemovals, exitCode) => {
    const target = await project();
    await target.import(table(before));
    const result = await target.sync(table({ ...after, added: 1 }), { ...PRUNE, maxRemovals });
    expect(result.exitCode).toBe(exitCode);
    const sizes = Object.fromEntries(target.groups().map(({ id, members }) => [id, Object.keys(members).length]));
    expect(sizes).toEqual(exitCode === 0 ? { ...after, added: 1 } : before);
    expect(result.diff.lines[0].action).toBe('remove');
  });
});

describe('no absence', () => {
  async function afterSync(source, options) {
    const target = await project();
    await target.import(table({ a: 3, b: 2 }));
    const result = await target.sync(source, { ...PRUNE, skipInvalid: true, ...options?.(target) });
    expect(target.writes()).toEqual([]);
    return result;
  }
  const both = table({ a: 3, b: 2 });

  test.each([
    ['an invalid row', both.replace('a,u2,member', 'a,u2,7')],
    ['an invalid row of the owner', both.replace('a,u0,owner', 'a,u0,7')],
    ['a row whose user id is ruined', both.replace('a,u2', 'a,9.00720E+15')],
    ['rows whose group id is ruined', both.replaceAll('b,', '9.00720E+15,')],
    ['a group with an error', both.replace('a,u1,member\na,u2,member', 'a,u1,owner')],
  ])('%s', async (_, source) => {
    expect((await afterSync(source)).exitCode).toBe(3);
  });

  test.each([
    ['an unknown list', { members: null }],
    ['no list at all', {}],
  ])('%s', async (_, rest) => {
    const result = await afterSync([
      { group_id: 'a', owner: 'u0', ...rest },
      { group_id: 'b', owner: 'u0', members: ['u0', 'u1'] },
    ]);
    expect(result.changes.members).toMatchObject({ removed: 0, kept: 0 });
  });

  test('a list shorter than its count', async () => {
    const team = { teamId: 'a', type: 'advanced', name: 'a', owner: 'u0', memberNum: 3, level: 200 };
    const dump = { teams: [team], teamMembers: { a: [{ teamId: 'a', account: 'u0', type: 'owner' }] } };
    const result = await afterSync(dump, () => ({ pruneGroups: false, dryRun: true }));
    expect([codes(result), result.changes.members.removed]).toEqual([{ 'warning list-incomplete': 1 }, 0]);
  });

  test('a group outside --groups', async () => {
    expect(
      (await afterSync(table({ a: 3 }), (target) => ({ groups: target.write('pilot.txt', '\uFEFFa\r\n') }))).exitCode,
    ).toBe(0);
  });

  test.each([['group_id,user_id\n'], [''], [[]]])('an empty source %j is refused', async (source) => {
    expect((await afterSync(source, () => ({ maxRemovals: '100%' }))).exitCode).toBe(2);
  });
});

test('an empty list is an absence, and so is having no row in a table of members', async () => {
  const target = await project();
  await target.import(table({ a: 2, b: 2 }));
  await target.sync([{ group_id: 'a', owner: 'u0', members: [] }], { prune: true });
  const files = [
    target.write('groups.csv', 'group_id,owner\na,u0\nb,u0\n'),
    target.write('members.csv', 'group_id,user_id\na,u0\n'),
  ];
  await target.sync(undefined, { files, prune: true });
  expect(target.groups().map(({ members }) => Object.keys(members))).toEqual([['u0'], ['u0']]);
});

test('--prune-groups keeps a group that others have joined', async () => {
  const target = await project();
  await target.import(table({ a: 2, b: 2 }));
  meddler(target.sandbox, 'tencent').add(target.group('b'), 'local');
  const result = await target.sync(table({ a: 2 }), PRUNE);
  expect([result.exitCode, codes(result), target.groups().length]).toEqual([3, { 'warning group-spared': 1 }, 2]);
  await target.sync(table({ a: 2 }), { ...PRUNE, force: true });
  expect(target.groups()).toHaveLength(1);
});

test('a removal that fails is tried again next run', async () => {
  const target = await project();
  await target.import(table({ a: 3 }));
  target.sandbox.intercept = ({ name }) => (name === 'delete_group_member' ? { code: 10016 } : undefined);
  expect(await target.sync(table({ a: 2 }), PRUNE)).toMatchObject({ exitCode: 3, removed: { members: 0 } });
  target.sandbox.intercept = undefined;
  expect(await target.sync(table({ a: 2 }), PRUNE)).toMatchObject({ exitCode: 0, removed: { members: 1 } });
});
