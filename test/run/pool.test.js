import { setImmediate } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { forEach, KeyedQueue } from '../../src/run/calls/pool.js';

async function turns(count) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

const durations = fc.array(fc.nat(4), { maxLength: 30 });

test('forEach takes an item only for a free worker, and ends after the last', async () => {
  await fc.assert(
    fc.asyncProperty(durations, fc.integer({ min: 1, max: 6 }), async (items, workers) => {
      let [taken, ended] = [0, 0];
      function* stream() {
        for (const item of items) {
          expect(++taken - ended).toBeLessThanOrEqual(workers);
          yield item;
        }
      }
      await forEach(stream(), workers, (item) => turns(item).then(() => ended++));
      expect(ended).toBe(items.length);
    }),
    { seed: 23 },
  );
});

test('after a failure forEach starts nothing, and waits for the work under way', async () => {
  const [started, ended] = [[], []];
  const work = async (item) => {
    started.push(item);
    await turns(item === 'b' ? 1 : 5);
    if (item === 'b') throw new Error('b failed');
    ended.push(item);
  };
  await expect(forEach('abcde', 3, work)).rejects.toThrow('b failed');
  expect([started.join(''), ended.join('')]).toEqual(['abc', 'ac']);
});

test('work that shares a key never overlaps, also after a failure', async () => {
  const jobs = fc.array(fc.record({ key: fc.constantFrom('a', 'b'), after: fc.nat(8), takes: fc.nat(3) }));
  await fc.assert(
    fc.asyncProperty(jobs, async (all) => {
      const queue = new KeyedQueue();
      const busy = { a: 0, b: 0 };
      const seen = [];
      const work = async ({ key, takes }) => {
        seen.push(++busy[key]);
        await turns(takes);
        busy[key]--;
        if (takes === 2) throw new Error('failed');
      };
      await Promise.allSettled(all.map((job) => turns(job.after).then(() => queue.run(job.key, () => work(job)))));
      expect(seen).toEqual(all.map(() => 1));
    }),
    { seed: 23 },
  );
});
