import { expect, test } from 'vitest';
import { ALL_BUCKETS, Buckets } from '../../src/state/scratch/buckets.js';
import { openScratch } from '../../src/state/scratch/scratch.js';
import { seeded } from '../support/world.js';

const VALUES = [
  undefined,
  0,
  127,
  128,
  -1,
  1.5,
  2 ** 32,
  '',
  'member',
  'members',
  '群',
  true,
  { role: 'member', n: 5 },
];

test('staged records come back whole, by key and in the order added', () => {
  const { pick } = seeded(7);
  // Ids that differ only in leading zeros share a bucket, so that one fills several pages.
  const keys = ['', 'member', 'Member', '群', 'x'.repeat(300)];
  for (let index = 0; index < 2000; index++) keys.push(`${'0'.repeat(index % 200)}${index % 7}`, `u${index}`);
  const sql = openScratch();
  const buckets = new Buckets(sql, 'staged', 2);
  const added = new Map();
  for (let row = 0; row < 60_000; row++) {
    const [key, value] = [pick(keys), pick(VALUES)];
    buckets.add(key).write(row).write(value);
    added.set(key, [...(added.get(key) ?? []), [row, value]]);
  }
  const pages = ALL_BUCKETS.flatMap((bucket) => [...buckets.pages(bucket)]);
  expect(pages.length).toBeGreaterThan(ALL_BUCKETS.length);
  expect(pages.flatMap((page) => page.keys()).sort()).toEqual([...added.keys()].sort());
  for (const page of pages) {
    for (const key of page.keys()) {
      expect(page.map(key, (rest) => [rest.read(), rest.read()])).toEqual(added.get(key));
      expect(page.count(key)).toBe(added.get(key).length);
    }
  }
  sql.close();
});
