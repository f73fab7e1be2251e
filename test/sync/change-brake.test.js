// A sync stops before any write when its changes look like a broken export.

import { expect, test } from 'vitest';
import { club, crowd, expectExit, imported, RICH, stage } from '../support/club.js';
import { FOREVER } from '../support/people.js';
import { VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';

const clubs = (count, size, admins = 0) => crowd(count, 'g').flatMap((id) => club(id, crowd(size, `${id}u`), admins));
const plainRows = ({ rows }) => rows.filter(({ role }) => role === 'member');
const fill = (rows, values) => rows.map((row) => Object.assign(row, values));

/** Expects the brake, and returns the flag and number that it names. */
async function expectBrake(scene, flags, flag = '--max-changes') {
  const before = scene.sandbox.contents();
  const ended = await scene.sync('--quiet', flags);
  expectExit(ended, 4);
  expect([scene.writes(), scene.sandbox.contents()]).toEqual([[], before]);
  const named = new RegExp(`${flag} \\d+%?`);
  expect(ended.text).toMatch(named);
  return named.exec(ended.text)[0].split(' ');
}

sweepSuites(VENDORS)('%s', (vendor) => {
  test('a swapped --role-map, until the number in the message allows it', async () => {
    const scene = await imported(vendor, clubs(6, 10, 2));
    for (const row of scene.source.rows) row.role = { owner: 1, admin: 2, member: 3 }[row.role];
    const swapped = ['1=owner', '2=member', '3=admin'].flatMap((pair) => ['--role-map', pair]);
    expectExit(await scene.sync(swapped, await expectBrake(scene, swapped)), 0);
    const members = scene.groups().flatMap((group) => Object.values(group.members));
    expect(members.filter(({ role }) => role === 'admin')).toHaveLength(42);
  });

  const columns = ['role', 'group_name', 'user_name', ...(RICH.includes(vendor) ? ['muted_until'] : [])];
  // iFlytek cannot clear a name, so nothing would be blanked there.
  test.each(columns.filter((name) => RICH.includes(vendor) || name !== 'user_name'))('NULL as %s', async (column) => {
    const scene = await stage(vendor, clubs(6, 5, 2));
    fill(plainRows(scene.source), { muted_until: FOREVER });
    await scene.prepare();
    for (const row of scene.source.rows) if (row[column] !== 'owner') row[column] = 'NULL';
    await expectBrake(scene, ['--prune']);
  });

  test('a wrong --map user_id', async () => {
    const scene = await imported(vendor, clubs(4, 3));
    for (const [index, row] of scene.source.rows.entries()) row.badge = `b${index}`;
    await expectBrake(scene, ['--map', 'user_id=badge']);
  });

  test('a file cut to 9 of 310 rows', async () => {
    const rows = [club('a', crowd(10), 0), club('b', crowd(300), 0)];
    const scene = await imported(vendor, rows, {
      settings: { memberCap: 500 },
      limits: { count: { membersPerGroup: 500 } },
    });
    scene.source.rows.length = 9;
    const flags = ['--prune', '--prune-groups'];
    expectExit(await scene.sync(flags, await expectBrake(scene, flags, '--max-removals')), 0);
    expect(scene.groups().map(({ members }) => Object.keys(members).length)).toEqual([9]);
  });
});

const first = (count, values) => (source) => fill(plainRows(source).slice(0, count), values);
const handOver = (count) => (source) => crowd(count, 'g').map((id) => source.handOver(id, `${id}u1`));
const withAll = (rows, values) => rows.map((row) => (row.role === 'member' ? { ...row, ...values } : row));
const demote = (count) => (source) =>
  fill(source.rows.filter(({ role }) => role === 'admin').slice(0, count), { role: 'member' });
const promote = (count) => first(count, { role: 'admin' });
const unmute = (count) => first(count, { muted_until: '' });
const blank = (count) => first(count, { name_card: '' });
const MUTED = { muted_until: FOREVER };
const CARD = { name_card: 'Card' };

// Each row gives the most changes that pass. One more must not.
test.each([
  ['owners: 20% of the groups', clubs(20, 2), handOver, 4],
  ['owners: two, whatever their share', clubs(3, 2), handOver, 2],
  ['new admins: 10% of the memberships', clubs(2, 40), promote, 8],
  ['new admins: five, whatever their share', clubs(1, 8), promote, 5],
  ['former admins: 10% of the memberships', clubs(2, 40, 10), demote, 8],
  ['lifted mutes: 10% of the memberships', withAll(clubs(2, 40), MUTED), unmute, 8],
  ['lifted mutes: five, whatever their share', withAll(clubs(1, 13), MUTED), unmute, 5],
  ['blanks: half of those who hold the field', [withAll(clubs(1, 17), CARD), club('b', crowd(30))], blank, 8],
  ['blanks: five, whatever their share', withAll(clubs(1, 7), CARD), blank, 5],
])('%s', async (_, rows, change, most) => {
  const [passing, braked] = [await imported('tencent', rows), await imported('tencent', rows)];
  change(most)(passing.source);
  await passing.prepare();
  change(most + 1)(braked.source);
  expect(await expectBrake(braked, [])).toEqual(['--max-changes', String(most + 1)]);
});

test.each([
  ['10% of the memberships', 30, 270, [], 0],
  ['over 10% of the memberships', 31, 269, [], 4],
  ['twenty, whatever their share', 20, 5, [], 0],
  ['twenty-one', 21, 5, [], 4],
  ['any number under --max-removals', 21, 5, ['--max-removals', '1'], 0],
  ['no more under --max-changes', 21, 5, ['--max-changes', '100%'], 4],
])('dissolving a group that holds %s', async (_, size, rest, flags, exitCode) => {
  const scene = await imported('tencent', [club('a', crowd(size)), club('b', crowd(rest))]);
  scene.source.drop('a');
  expectExit(await scene.sync('--prune-groups', flags), exitCode);
  expect(scene.groups()).toHaveLength(exitCode === 0 ? 1 : 2);
});

test.each([
  [['--max-changes', '9'], 4],
  [['--max-changes', '10'], 0],
  [['--max-changes', '45%'], 4],
  [['--max-changes', '50%'], 0],
  [['--max-removals', '100%'], 4],
  [['--dry-run'], 4],
  [['--max-changes', 'many'], 2],
])('ten new admins among twenty, with %j', async (flags, exitCode) => {
  const scene = await imported('tencent', clubs(1, 20));
  promote(10)(scene.source);
  expectExit(await scene.sync(flags), exitCode);
  expect(scene.writes()).toHaveLength(exitCode === 0 ? 10 : 0);
});
