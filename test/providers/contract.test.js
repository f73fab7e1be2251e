import { describe, expect, test } from 'vitest';
import { ASSUMED_MODES } from '../../src/sandbox/index.js';
import { project, VENDORS } from '../support/project.js';
import { sweep } from '../support/sweep.js';
import { World } from '../support/world.js';

const PRUNE = { prune: true, pruneGroups: true, maxRemovals: '100%', maxChanges: '100%' };

describe.each(VENDORS)('%s', (vendor) => {
  const modes = [{}, ...ASSUMED_MODES[vendor]].map((mode) => [JSON.stringify(mode), mode]);

  sweep(modes)('applies, reads back and has nothing left in mode %s', async (_, mode) => {
    const target = await project(vendor, mode);
    const world = new World(7);
    const expectInStep = async (result) => {
      expect(result, JSON.stringify(result.findings)).toMatchObject({
        status: 'done',
        verification: { missing: 0, different: 0 },
      });
      expect(world.discrepancies(vendor, target.sandbox.contents())).toEqual([]);
      expect((await target.sync(world.toCsv(), PRUNE)).requests).toMatchObject({ planned: 0, sent: 0 });
    };

    await expectInStep(await target.import(world.toCsv()));
    for (let edits = 0; edits < 40; edits++) world.edit();
    await expectInStep(await target.sync(world.toCsv(), PRUNE));
    expect((await target.verify()).status).toBe('done');

    const copy = await target.export(undefined, {
      from: vendor,
      users: target.write('users.txt', [...world.names.keys()].join('\n')),
      out: target.path('copy.jsonl'),
    });
    expect(copy).toMatchObject({
      status: 'done',
      source: {
        groups: world.groups.length,
        members: world.groups.reduce((sum, group) => sum + group.members.size, 0),
      },
    });

    expect((await target.rollback({ yes: true })).status).toBe('done');
    expect(target.groups()).toEqual([]);
  });

  test('plans the calls that it then makes', async () => {
    // On a busy machine, calls at a full quota can arrive late. The retries of throttled calls are in no plan.
    const target = await project(vendor, { rateLimits: false });
    const world = new World(3, { groups: 30, users: 150, largest: 70 });
    for (const command of ['import', 'sync']) {
      const { requests: planned } = await target[command](world.toCsv(), { ...PRUNE, dryRun: true });
      expect(target.sandbox.calls).toEqual([]);
      await target[command](world.toCsv(), PRUNE);
      expect(planned.planned).toBeGreaterThan(50);
      expect(Math.abs(target.sandbox.calls.length / planned.planned - 1)).toBeLessThanOrEqual(0.02);
      for (let edits = 0; edits < 80; edits++) world.edit();
    }
  });
});
