// Gives the product a clock that skips ahead whenever a run is only waiting, so that no test waits out a back-off.
// `Date.now` and `performance.now` skip with it, so a sandbox in this process sees the same time pass.
import { subscribe } from 'node:diagnostics_channel';
import { beforeEach } from 'vitest';
import { clock } from '../../src/run/calls/clock.js';

/** Longer than the gap between two calls of a busy run. */
const QUIET_MS = 12;

function install() {
  const real = { now: performance.now.bind(performance), date: Date.now, setTimeout };
  const skipped = { now: 0, date: 0 };
  const sleepers = new Set();
  const inFlight = new Set();
  let lastCallAt = 0;
  let isTicking = false;

  performance.now = () => real.now() + skipped.now;
  Date.now = () => real.date() + skipped.date;

  subscribe('undici:request:create', ({ request }) => inFlight.add(request));
  for (const end of ['undici:request:trailers', 'undici:request:error'])
    subscribe(end, ({ request }) => {
      inFlight.delete(request);
      lastCallAt = real.now();
    });

  function tick() {
    if (inFlight.size === 0 && sleepers.size > 0 && real.now() - lastCallAt > QUIET_MS) {
      const ms = Math.ceil(Math.max(0, Math.min(...[...sleepers].map(({ until }) => until)) - performance.now()));
      skipped.now += ms;
      skipped.date += ms;
    }
    const now = performance.now();
    for (const { until, wake } of sleepers) if (until <= now) wake();
    isTicking = sleepers.size > 0;
    if (isTicking) real.setTimeout(tick, 1);
  }

  clock.sleep = (ms, signal) =>
    new Promise((resolve) => {
      const wake = () => {
        sleepers.delete(sleeper);
        signal?.removeEventListener('abort', wake);
        resolve();
      };
      const sleeper = { until: performance.now() + ms, wake };
      if (signal?.aborted) return resolve();
      signal?.addEventListener('abort', wake);
      sleepers.add(sleeper);
      if (!isTicking) real.setTimeout(tick, 1);
      isTicking = true;
    });
  return skipped;
}

// This file runs once for each test file, and they share the process.
globalThis.skippedTime ??= install();

// A command in a process of its own has the real date.
beforeEach(({ task }) => {
  if (!task.concurrent) globalThis.skippedTime.date = 0;
});
