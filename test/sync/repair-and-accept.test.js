import { expect, test } from 'vitest';
import { club, expectExit, imported, outline, stage } from '../support/club.js';
import { roles, VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';

const REFUSAL = { tencent: 10007, iflytek: 31005, netease: 802 };

async function expectUndone(scene) {
  expectExit(await scene.verify(), 3);
  const { status, next } = await scene.status();
  expect(status).not.toBe('done');
  expect(next).not.toMatch(/no work is left/i);
}

sweepSuites(VENDORS)('%s', (vendor) => {
  test.each([
    ['a member', 'b/dan', /delete_group_member|kick/],
    ['a group', 'b', /destroy_group|remove$/],
  ])('verify and status agree that the removal of %s is still to be done', async (_, place, call) => {
    const scene = await imported(vendor, [club('a'), club('b')]);
    scene.source.drop(place);
    scene.sandbox.intercept = ({ name }) => (call.test(name) ? { code: REFUSAL[vendor] } : undefined);
    await scene.prepare({ prune: true, pruneGroups: true }, 3);
    scene.sandbox.intercept = undefined;
    await expectUndone(scene);
    await scene.prepare({ prune: true, pruneGroups: true });
    expectExit(await scene.verify(), 0);
  });

  test('--repair restores no person or group that is gone from the source', async () => {
    const scene = await imported(vendor, [club('a'), club('b'), club('c')]);
    for (const place of ['a/cat', 'b', 'c/cat']) scene.source.drop(place);
    await scene.prepare();
    for (const user of ['cat', 'dan']) scene.people.kick('a', user);
    for (const group of ['b', 'c']) scene.people.dissolve(group);
    expectExit(await scene.verify('--repair'), 0);
    const whole = { ann: 'owner', bob: 'admin', dan: 'member', eve: 'member' };
    expect(scene.groups().map(roles)).toEqual([whole, whole]);
  });

  test.each([
    ['no policy', ({ join_policy: _, group_type: __, ...row }) => row],
    ['no policy, once adopted,', ({ join_policy: _, group_type: __, ...row }) => row, true],
    ['a private type', ({ join_policy: _, ...row }) => ({ ...row, group_type: 'private' })],
  ])('--repair remakes a group with %s as closed as it was', async (_, shape, adopt = false) => {
    const scene = await imported(vendor, club('a', undefined, 0).map(shape));
    const state = scene.path(adopt ? 'adopted.db' : 'state.db');
    await scene.prepare({ state, adopt });
    const { type, settings } = scene.group('a');
    scene.people.dissolve('a');
    expectExit(await scene.verify('--repair', '--state', state), 0);
    expect(scene.groups()).toMatchObject([{ type, settings }]);
  });

  async function lived() {
    const scene = await imported(vendor, [club('a'), club('b'), club('c')]);
    const { people } = scene;
    people.kick('a', 'cat');
    people.join('a', 'local');
    people.rename('a', 'Mine');
    people.promote('b', 'cat');
    people.handOver('b', 'dan');
    people.dissolve('c');
    return scene;
  }

  test('after --accept, verify, --repair and sync are quiet, and changes are still synced', async () => {
    const scene = await lived();
    scene.people.setProfile('eve', { name: 'Mine' });
    const before = scene.sandbox.contents();
    expectExit(await scene.verify('--accept'), 0);
    expect(await scene.verify('--quiet')).toMatchObject({ code: 0, text: '' });
    expectExit(await scene.verify('--repair'), 0);
    await scene.expectSettled();
    expect(scene.sandbox.contents()).toEqual(before);

    scene.source.add('a/new');
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    expect(outline(scene, 'a')).toMatchObject({ name: 'Mine', cat: null, local: {}, new: { role: 'member' } });
    scene.people.rename('a', 'Mine again');
    expectExit(await scene.verify(), 3);
    expect(scene.findings('target-different')).toMatchObject([
      { group_id: 'a', message: expect.stringContaining('Mine again') },
    ]);
  });

  test('--accept honours --dry-run and --groups', async () => {
    const scene = await lived();
    const differing = async () => {
      expectExit(await scene.verify(), 3);
      const findings = ['missing', 'different', 'extra'].flatMap((kind) => scene.findings(`target-${kind}`));
      return [...new Set(findings.map(({ group_id }) => group_id))].sort();
    };
    await scene.verify('--accept', '--dry-run');
    expectExit(await scene.verify('--accept', '--groups', scene.write('pilot.txt', 'b\n')), 0);
    expect(await differing()).toEqual(['a', 'c']);
  });
});

test('--accept does not mark a member who joined on the target as added by im-migrate', async () => {
  const scene = await imported('tencent');
  scene.people.join('a', 'local');
  expectExit(await scene.verify('--accept'), 0);
  await scene.run('rollback', '--yes');
  expect(scene.member('a', 'local')).toBeDefined();
});

test('verify and status agree that groups which the quota postponed are still to be done', async () => {
  const scene = await stage('tencent', [club('a'), club('b'), club('c')], { settings: { dailyGroupQuota: 1 } });
  await scene.prepare({}, 75);
  await expectUndone(scene);
  scene.sandbox.configure({ dailyGroupQuota: undefined });
  await scene.prepare();
  expectExit(await scene.verify(), 0);
});
