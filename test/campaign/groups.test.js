import { expect, test } from 'vitest';
import { playScenario } from '../../bench/campaign.js';
import { VENDORS } from '../support/project.js';
import { LONG } from '../support/sweep.js';

test.concurrent.each(VENDORS)('a slice of the crash campaign on %s', { ...LONG, timeout: 300_000 }, async (vendor) => {
  const { tally, problems } = await playScenario(vendor, 4, 2);
  expect(problems).toEqual([]);
  expect(tally.kills).toBeGreaterThan(1);
});
