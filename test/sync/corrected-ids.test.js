// An id that gets a new spelling, in the source or in rejected.csv, is still the same record.
import { expect, test } from 'vitest';
import { club, expectExit, imported, stage } from '../support/club.js';
import { roles } from '../support/project.js';

test.each([
  ['member', 2],
  ['owner', 0],
])('a NetEase %s "Alice" who becomes "alice" is the same account', async (_, place) => {
  const scene = await imported('netease', club('a', ['ann', 'bob', 'cat'].with(place, 'Alice')));
  const before = scene.sandbox.contents();
  scene.source.set('/Alice', { user_id: 'alice' });
  expect([await scene.cron(), scene.writes()]).toMatchObject([{ code: 0, text: '' }, []]);
  expect(scene.sandbox.contents()).toEqual(before);

  if (place === 0) scene.source.handOver('a', 'bob');
  scene.source.drop('/alice');
  expectExit(await scene.cron(), 0);
  expect(scene.member('a', 'alice')).toBeUndefined();
});

test.each([
  ['tencent', 'a user id that is refused', 'b/cat', 'user_id', '张三', 'zhang'],
  ['netease', 'a user id that is refused', 'b/cat', 'user_id', 'z#s', 'zhang'],
  ['iflytek', 'a user id that is ruined', 'b/cat', 'user_id', '9.00720E+15', 'zhang'],
  ['tencent', 'an unknown role', 'b/cat', 'role', 'wizard', 'admin'],
  ['tencent', 'a group id that is refused', 'b', 'group_id', '棋社', 'chess'],
])('on %s, %s that was corrected in rejected.csv is not pruned', async (vendor, _, place, field, wrong, right) => {
  const scene = await stage(vendor, [club('a'), club('b')]);
  const invalid = scene.source.at(place);
  scene.source.set(place, { [field]: wrong });
  await scene.prepare({ skipInvalid: true }, 3);
  const count = () => scene.groups().flatMap((group) => Object.keys(roles(group))).length;
  const without = count();
  const corrected = scene.read('report/rejected.csv').replaceAll(`'${wrong}`, right).replaceAll(wrong, right);
  expectExit(await scene.run('import', scene.write('corrected.csv', corrected)), 0);
  expect(count()).toBe(10);

  await scene.cron('--prune-groups', '--skip-invalid');
  expect(count()).toBe(10);
  scene.source.rows = scene.source.rows.filter((row) => !invalid.includes(row));
  expectExit(await scene.cron('--prune-groups'), 0);
  expect(count()).toBe(without);
});
