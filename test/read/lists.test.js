// Lists of ids in one cell, as programs other than a database print them.
import { expect, test } from 'vitest';
import { exported } from './exported.js';

const quoted = (cell) => `"${cell.replaceAll('"', '""')}"`;

test.each([
  ["['Doe, Jane', None, 'bob']", 'Doe, Jane|bob'],
  ['[1,null,2]', '1|2'],
  ['[1, nan, 2]', '1|2'],
  ["['ann' 'bob']", 'ann|bob'],
  ['{1;2}', '1|2'],
  ['{ann, bob}', 'ann|bob'],
  ["o'brien;d'arcy", "d'arcy|o'brien"],
  ['"Doe, Jane"; bob', 'Doe, Jane|bob'],
])('%s lists %s', async (cell, ids) => {
  const { users, exitCode } = await exported(`group_id,group_name,members\ng,G,${quoted(cell)}\n`);
  expect([exitCode, users.sort().join('|')]).toEqual([0, ids]);
});

test('a mute until minus infinity is not a mute in a CSV file either', async () => {
  const { records } = await exported('group_id,user_id,muted_until\ng,ann,-infinity\ng,bob,infinity\n');
  const muted = records.filter(({ muted_until }) => muted_until).map(({ user_id }) => user_id);
  expect(muted).toEqual(['bob']);
});
