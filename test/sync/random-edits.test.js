import fc from 'fast-check';
import { expect } from 'vitest';
import { project, VENDORS } from '../support/project.js';
import { sweep } from '../support/sweep.js';
import { World } from '../support/world.js';

const PRUNE = { prune: true, pruneGroups: true, maxRemovals: '100%', maxChanges: '100%' };

/** Without what the vendor assigns, and without the texts that iFlytek cannot clear. */
function comparable(vendor, groups) {
  return groups
    .map(({ id, createdAt, members, announcement, ...group }) => ({
      ...group,
      ...(vendor === 'tencent' && { id, createdAt }),
      ...(vendor !== 'iflytek' && { announcement }),
      members: Object.entries(members)
        .map(([user, { joinTime, ...member }]) => [user, member])
        .sort(([a], [b]) => a.localeCompare(b)),
    }))
    .map((group) => JSON.stringify(group))
    .sort();
}

sweep(VENDORS)('after any edits, a sync to %s equals a fresh import and the next writes nothing', async (vendor) => {
  const editsPerRound = fc.array(fc.integer({ min: 1, max: 15 }), { minLength: 2, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(fc.nat(), editsPerRound, async (seed, rounds) => {
      const world = new World(seed, { groups: 4, users: 10, largest: 7 });
      const target = await project(vendor);
      for (const edits of [0, ...rounds]) {
        for (let count = 0; count < edits; count++) world.edit();
        const result = await target.sync(world.toCsv(), PRUNE);
        expect(result.status, JSON.stringify(result.findings)).toBe('done');
        expect(world.discrepancies(vendor, target.sandbox.contents())).toEqual([]);

        const fresh = await project(vendor);
        await fresh.import(world.toCsv());
        expect(comparable(vendor, target.groups())).toEqual(comparable(vendor, fresh.groups()));

        await target.sync(world.toCsv(), PRUNE);
        expect(target.sandbox.calls).toEqual([]);
      }
    }),
    { seed: 20_261_221, numRuns: Number(process.env.PROPERTY_RUNS ?? 10) },
  );
});
