// A lagging replica or yesterday's export drops records, and the next run has them again.

import { describe, expect, test } from 'vitest';
import { club, crowd, expectExit, imported, NO_BRAKE, RICH } from '../support/club.js';
import { FOREVER } from '../support/people.js';
import { VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';
import { bystanders, expectMail, hoursLater, membersOf, standing } from './support.js';

const FLAGS = ['--prune-groups', ...NO_BRAKE];

/** Syncs a source that lacks these records, and then restores them. */
async function withoutForOneRun(scene, places, flags = FLAGS) {
  const { rows } = scene.source;
  for (const place of places) scene.source.drop(place);
  const ended = await scene.cron(flags);
  scene.source.rows = rows;
  return ended;
}

sweepSuites(VENDORS)('%s', (vendor) => {
  const isRich = RICH.includes(vendor);

  test('kicks, mutes and dissolutions are remembered after the source drops their records', async () => {
    const scene = await imported(
      vendor,
      ['a', 'b', 'c'].map((key) => club(key)),
    );
    for (const key of ['a', 'c']) {
      scene.people.kick(key, 'cat');
      if (isRich) scene.people.mute(key, 'dan');
    }
    if (isRich) scene.people.muteAll('c');
    scene.people.dissolve('b');
    const { settings } = scene.group('c');
    const places = ['a/cat', 'a/dan', 'a/eve', 'b', 'c'];
    const expectActsKept = () => {
      const groups = scene.groups().sort((a, b) => a.name.localeCompare(b.name));
      expect(
        groups.map(({ name, members }) => [name, Object.keys(members).sort().join(), members.dan.mutedUntil]),
      ).toEqual(['Club a', 'Club c'].map((name) => [name, 'ann,bob,dan,eve', isRich ? FOREVER : 0]));
      expect(groups[1].settings).toEqual(settings);
    };

    expectExit(await withoutForOneRun(scene, places), 0);
    expect(scene.groups()).toHaveLength(1);
    expectMail(
      await scene.cron(FLAGS),
      3,
      '"cat" was removed from "a"',
      '"cat" was removed from "c"',
      'Group "b" was dissolved',
    );
    expectActsKept();
    await scene.expectSettled(FLAGS);
    expect(await standing(scene)).toEqual(['conflict a/cat', 'conflict b/', 'conflict c/cat']);

    // A finding that has been reported is not reported again.
    await withoutForOneRun(scene, places);
    expect(await scene.cron(FLAGS)).toMatchObject({ code: 0, text: '' });
    expectActsKept();
    expectExit(await scene.verify('--repair'), 0);
    expect(scene.groups().map(({ members }) => Object.keys(members).length)).toEqual([5, 5, 5]);
  });

  test('an admin who stayed as the owner, and has handed the group on, is an admin when listed again', async () => {
    const scene = await imported(vendor);
    scene.people.handOver('a', 'bob');
    expectExit(await withoutForOneRun(scene, ['a/bob']), 3);
    scene.people.handOver('a', 'cat');
    expect(scene.member('a', 'bob').role).toBe('member');
    expectExit(await scene.cron(FLAGS), 0);
    expect([scene.member('a', 'bob').role, scene.group('a').owner]).toEqual(['admin', 'cat']);
    await scene.expectSettled(FLAGS);
  });

  test('they are forgotten after 30 days', async () => {
    const scene = await imported(vendor, [club('a'), club('b')]);
    for (const user of ['cat', 'dan']) scene.people.kick('a', user);
    scene.people.dissolve('b');
    await withoutForOneRun(scene, ['a/cat', 'a/dan', 'b']);
    const { rows } = scene.source;
    for (const place of ['a/dan', 'b']) scene.source.drop(place);
    expectExit(await hoursLater(scene, 29 * 24, 'sync', scene.file()), 3);
    scene.source.rows = rows;
    expectExit(await hoursLater(scene, 31 * 24, 'sync', scene.file()), 0);
    expect([membersOf(scene, 'a'), scene.groups().length]).toEqual([['ann', 'bob', 'dan', 'eve'], 2]);
  });

  test.runIf(isRich)('a mute is put back even if the run that re-adds its member is killed', async () => {
    const scene = await imported(vendor);
    scene.people.mute('a', 'dan');
    await withoutForOneRun(scene, ['a/dan']);
    await scene.kill(['sync', scene.file()]);
    await scene.kill(['sync', scene.file()], ({ write }) => write || vendor === 'tencent');
    expectExit(await scene.cron(), 0);
    expect(scene.member('a', 'dan').mutedUntil).toBe(FOREVER);
    await scene.expectSettled();
  });

  test('--grace dissolves a missing group only once it has been missing that long, and a marked one at once', async () => {
    const scene = await imported(
      vendor,
      ['a', 'b', 'c'].flatMap((key) => club(key)).map((row) => ({ ...row, is_dissolved: 0 })),
    );
    const flags = [...FLAGS, '--grace', '24h'];
    const later = (hours) => hoursLater(scene, hours, 'sync', scene.file(), '--prune', '--quiet', flags);
    const { rows } = scene.source;
    scene.source.set('c', { is_dissolved: 1 });
    scene.source.drop('b');
    expectMail(await scene.cron(flags), 0, 'Group "b" is missing from the source. It will be dissolved if');
    expect([scene.group('b')?.name, scene.group('c')]).toEqual(['Club b', undefined]);
    await scene.expectSettled(flags);
    expect(await standing(scene)).toEqual(['group-kept b/']);

    // When the group returns, its grace period starts again.
    scene.source.rows = rows;
    expect(await later(1)).toMatchObject({ code: 0, text: '' });
    scene.source.drop('b');
    expectExit(await later(20), 0);
    expect([await later(43), scene.group('b')?.name]).toMatchObject([{ code: 0, text: '' }, 'Club b']);
    expect([await later(45), scene.group('b')]).toMatchObject([{ code: 0, text: '' }, undefined]);
  });
});

describe.each(RICH)('%s: an old source names a former owner, whom a moderator has muted since', (vendor) => {
  async function handedBack() {
    const scene = await imported(vendor);
    scene.source.handOver('a', 'cat');
    await scene.prepare();
    scene.people.mute('a', 'ann');
    scene.source.handOver('a', 'ann');
    expectExit(await scene.cron(), 0);
    await scene.expectSettled();
    scene.source.handOver('a', 'cat');
    return scene;
  }

  test('they are still muted when the current source is back, until a moderator lifts it', async () => {
    const scene = await handedBack();
    expectExit(await scene.cron(), 0);
    expect(scene.member('a', 'ann')).toMatchObject({ role: 'member', mutedUntil: FOREVER });
    await scene.expectSettled();
    scene.people.unmute('a', 'ann');
    for (const heir of ['ann', 'cat']) {
      scene.source.handOver('a', heir);
      await scene.prepare();
    }
    expect(scene.member('a', 'ann').mutedUntil).toBe(0);
  });

  test('also if that run is killed after its hand-over', async () => {
    const scene = await handedBack();
    await scene.kill(['sync', scene.file()]);
    expectExit(await scene.cron(), 0);
    expect(scene.member('a', 'ann')).toMatchObject({ role: 'member', mutedUntil: FOREVER });
  });
});

test('a wait that begins again is reported again, also if the group was held back in between', async () => {
  const scene = await imported('tencent', [club('b', crowd(10)), bystanders()]);
  const flags = ['--prune-groups', '--grace', '24h', '--keep-going'];
  expectMail(await withoutForOneRun(scene, ['b'], flags), 0, 'Group "b" is missing');
  for (const user of crowd(10).slice(4)) scene.source.drop(`b/${user}`);
  expectMail(await scene.cron(flags), 3, 'Held back group "b"');
  scene.source.drop('b');
  expectMail(await scene.cron(flags), 0, 'Group "b" is missing');
  await scene.expectSettled(flags);
});

test('--on-conflict source and a rollback both bring everyone back', async () => {
  const scene = await imported('tencent', [club('a'), club('b')]);
  scene.people.kick('a', 'cat');
  scene.people.dissolve('b');
  await withoutForOneRun(scene, ['a/cat', 'b']);
  await scene.prepare({ onConflict: 'source' });
  expect([membersOf(scene, 'a').length, membersOf(scene, 'b').length]).toEqual([5, 5]);
  scene.people.dissolve('b');
  await withoutForOneRun(scene, ['b']);
  expectExit(await scene.run('rollback', '--yes'), 0);
  await scene.prepare();
  expect(scene.groups()).toHaveLength(2);
});

test.each(['24', 'soon', '1h30m', '-5m'])('--grace %s is refused', async (duration) => {
  const scene = await imported('tencent');
  expectMail(await scene.cron(`--grace=${duration}`), 2, '90s, 10m or 24h');
});

test.each([
  [4, (rows) => rows.filter(({ group_id, role }) => group_id === 'b' || role === 'owner')],
  [2, (rows) => rows.map((row, index) => ({ ...row, status: index % 2 }))],
])('a run that exits %i and has seen the group restarts its grace period', async (exitCode, spoil) => {
  const scene = await imported('tencent', [club('a'), club('b'), club('c')]);
  const later = (hours) =>
    hoursLater(scene, hours, 'sync', scene.file(), '--prune', '--prune-groups', '--grace', '24h');
  const { rows } = scene.source;
  expectExit(await withoutForOneRun(scene, ['b'], ['--prune-groups', '--grace', '24h']), 0);
  scene.source.rows = spoil(rows);
  expectExit(await later(23), exitCode);
  scene.source.rows = rows;
  scene.source.drop('b');
  expectExit(await later(25), 0);
  expect(scene.group('b')).toBeDefined();
});

test.each(RICH)('%s: a group that is made again is no more open than moderators had left it', async (vendor) => {
  const scene = await imported(vendor, [club('a'), club('b')]);
  scene.people.close('b');
  const policyOf = ({ settings }) => settings.ApplyJoinOption ?? settings.joinmode;
  const closed = policyOf(scene.group('b'));
  expectExit(await withoutForOneRun(scene, ['b']), 0);
  expect(scene.group('b')).toBeUndefined();
  expectExit(await scene.cron(FLAGS), 0);
  expect(policyOf(scene.groups().find(({ name }) => name === 'Club b'))).toBe(closed);
  await scene.expectSettled(FLAGS);
});
