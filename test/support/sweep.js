import { describe, test } from 'vitest';

/** The options of a test that only `npm run test:full` runs. */
export const LONG = { tags: ['long'] };

/** Like `test.each`, for a long list of modes or faults: `npm test` runs the first `quick` of them. */
export function sweep(cases, quick = 1, each = (some) => test.each(some)) {
  return (name, run) => {
    each(cases.slice(0, quick))(name, run);
    each(cases.slice(quick))(name, LONG, run);
  };
}

/** The same for `describe.each`. */
export const sweepSuites = (cases) => sweep(cases, 1, (some) => describe.each(some));
