import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { clock } from '../../src/run/calls/clock.js';
import { Pacer, TURNS } from '../../src/run/calls/pacer.js';
import { isDropped } from '../../src/run/calls/rate-limiter.js';

function pacerFor(total, quotas, slots) {
  const pacer = new Pacer(total, { default: total, total, ...quotas }, slots);
  onTestFinished(() => pacer.dropWaiting());
  return pacer;
}

const busiestSecond = (times) =>
  Math.max(0, ...times.map((start) => times.filter((time) => time >= start && time < start + 1000).length));

test('no second holds more calls than the total or a quota allows, and no more are in flight than the slots', async () => {
  const call = fc.record({ name: fc.constantFrom('rare', 'usual'), replyMs: fc.constantFrom(0, 0, 0, 5, 1500) });
  const calls = fc.array(call, { minLength: 220, maxLength: 260 });
  await fc.assert(
    fc.asyncProperty(calls, fc.integer({ min: 1, max: 60 }), async (all, slots) => {
      const pacer = pacerFor(150, { rare: 90 }, slots);
      const sent = [];
      let [inFlight, mostInFlight] = [0, 0];
      const send = async ({ name, replyMs }) => {
        sent.push({ name, at: clock.now() });
        mostInFlight = Math.max(mostInFlight, ++inFlight);
        await clock.sleep(replyMs);
        inFlight--;
      };
      await Promise.all(all.map((one) => pacer.run(one.name, TURNS.normal, () => send(one))));
      expect(sent).toHaveLength(all.length);
      expect(busiestSecond(sent.map(({ at }) => at))).toBeLessThanOrEqual(150);
      expect(busiestSecond(sent.filter(({ name }) => name === 'rare').map(({ at }) => at))).toBeLessThanOrEqual(90);
      expect(mostInFlight).toBeLessThanOrEqual(slots);
    }),
    { seed: 23, numRuns: 2 },
  );
});

test('calls that wait for their quota hold no slot, so other calls pass them', async () => {
  const pacer = pacerFor(1000, { rare: 1 }, 1);
  const order = [];
  const names = ['rare', 'rare', 'rare', 'usual', 'usual'];
  await Promise.all(names.map((name) => pacer.run(name, TURNS.normal, async () => order.push(name))));
  expect(order.slice(3)).toEqual(['rare', 'rare']);
});

test('a probe leaves although every slot is taken, and dropped calls are never sent', async () => {
  const pacer = pacerFor(100, {}, 1);
  const sent = [];
  let answer;
  const hung = new Promise((resolve) => {
    answer = resolve;
  });
  const calls = Array.from({ length: 20 }, (_, n) => pacer.run('a', TURNS.normal, () => sent.push(n) && hung));
  await expect.poll(() => sent).toEqual([0]);
  expect(await pacer.run('a', TURNS.probe, async () => 'up')).toBe('up');

  pacer.dropWaiting();
  const ended = Promise.allSettled(calls);
  await expect(calls.at(-1)).rejects.toSatisfy(isDropped);
  answer();
  const dropped = (await ended).filter(({ reason }) => isDropped(reason));
  // Two more had their turn already, and waited for the slot. The gateway checks for a stop once more there.
  expect([sent, dropped.length]).toEqual([[0, 1, 2], 17]);
  expect(await pacer.run('a', TURNS.urgent, async () => 'sent')).toBe('sent');
});

test('a pause holds back the calls that have their turn already', async () => {
  const pacer = pacerFor(1000, {}, 1);
  const times = [];
  const send = async () => {
    if (times.push(clock.now()) === 1) pacer.pause(5000);
  };
  await Promise.all([1, 2, 3].map(() => pacer.run('a', TURNS.normal, send)));
  expect(times[1] - times[0]).toBeGreaterThanOrEqual(5000);
});
