// A write that the vendor has confirmed is never repeated: if it is missing later, someone on the target undid it.

import { expect, test } from 'vitest';
import { club, crowd, expectExit, imported, RICH, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';
import { sweepSuites } from '../support/sweep.js';
import { expectMail, membersOf, standing } from './support.js';

const ADD = /^(?:import_group_member|group\/verify|team\/add)$/;
const PROMOTE = /^(?:modify_group_member_info|group\/appointmgr|team\/addManager)$/;
const READ = /^(?:get_group_info|get_(?:specified_)?group_member_info|group\/getinfo|team\/queryDetail)$/;
const EDIT = /^(?:modify_group_base_info|team\/update)$/;
const REMOVE = /^(?:delete_group_member|group\/kick|team\/kick)$/;

/** Makes users act when a call that matches `when` arrives, once a call that matches `after` has taken effect. */
function actBetween({ sandbox }, after, when, act) {
  let isDone = false;
  sandbox.intercept = ({ name }) => {
    if (isDone || !when.test(name) || !sandbox.calls.some((call) => after.test(call.name))) return;
    isDone = true;
    act();
  };
}

/** Kills a run at its first read after a call that matches `write`, whose reply it has recorded by then. */
function killBeforeReadBack(scene, args, write) {
  return scene.kill(args, ({ name }) => READ.test(name) && scene.sandbox.calls.some((call) => write.test(call.name)));
}

sweepSuites(VENDORS)('%s', (vendor) => {
  const isRich = RICH.includes(vendor);

  test('after SIGTERM, what moderators did in the complete groups stays, and is reported once', async () => {
    const keys = crowd(40, 'g');
    const scene = await stage(
      vendor,
      keys.map((key) => club(key, ['ann', 'bob', 'cat', `${key}-x`])),
      { settings: { latencyMs: 20 } },
    );
    const isComplete = (group) => Object.keys(group.members).length === 4 && group.members.bob.role === 'admin';
    const running = scene.start('import', scene.file(), '--rate', '150', '--concurrency', '16');
    scene.sandbox.onCall = () => {
      if (scene.groups().filter(isComplete).length < 10) return;
      scene.sandbox.onCall = undefined;
      running.child.kill('SIGTERM');
    };
    expectExit(await running, 143);
    const complete = keys.filter((key) => scene.group(key) && isComplete(scene.group(key)));
    for (const key of complete) {
      scene.people.kick(key, 'cat');
      scene.people.demote(key, 'bob');
      if (isRich) scene.people.close(key);
    }
    const before = complete.map((key) => scene.group(key));

    expectMail(await scene.import('--quiet'), 3, /"cat" was removed from "g\d+" on the target, and stays out/);
    expect(complete.map((key) => scene.group(key))).toEqual(before);
    expect(keys.filter((key) => !complete.includes(key) && !isComplete(scene.group(key)))).toEqual([]);
    expect(scene.findings('added-again')).toEqual([]);
    await scene.expectSettled();
    expectExit(await scene.verify('--repair'), 0);
    expect(scene.groups().filter(isComplete)).toHaveLength(40);
  });

  test('a sync does not repeat a confirmed promotion or removal that users undo before the read-back', async () => {
    const scene = await imported(vendor);
    scene.source.set('a/cat', { role: 'admin' });
    scene.source.drop('a/eve');
    actBetween(scene, REMOVE, READ, () => {
      scene.people.demote('a', 'cat');
      scene.people.join('a', 'eve');
    });
    expectMail(
      await scene.cron(),
      3,
      /role of "cat" in "a" was written as "admin"/,
      /"eve" .* has rejoined on the target/,
    );
    expect(scene.writes().filter((name) => PROMOTE.test(name) || REMOVE.test(name))).toHaveLength(2);
    expect([scene.member('a', 'cat').role, scene.member('a', 'eve').role]).toEqual(['member', 'member']);
    await scene.expectSettled();
    expectExit(await scene.verify('--repair'), 0);
    expect([scene.member('a', 'cat').role, scene.member('a', 'eve')]).toEqual(['admin', undefined]);
  });

  test('nor does the run after a kill', async () => {
    const scene = await imported(vendor);
    scene.source.add('a/new');
    scene.source.set('a/cat', { role: 'admin' });
    await killBeforeReadBack(scene, ['sync', scene.file()], PROMOTE);
    scene.people.kick('a', 'new');
    scene.people.demote('a', 'cat');
    expectMail(await scene.cron(), 3, '"new" was removed', 'role of "cat"');
    expect(scene.writes()).toEqual([]);
    expect(await standing(scene)).toEqual(['conflict a/cat', 'conflict a/new']);
  });

  test('a write that only the first read misses is not a conflict', async () => {
    const scene = await imported(vendor);
    scene.source.set('a/cat', { role: 'admin' });
    let looks = 0;
    scene.sandbox.intercept = ({ name }) => {
      if (!READ.test(name) || !scene.sandbox.calls.some((call) => PROMOTE.test(call.name))) return;
      scene.people[++looks === 1 ? 'demote' : 'promote']('a', 'cat');
    };
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    expect([looks, scene.writes().length]).toEqual([2, 1]);
  });

  test('an add with no recorded reply is repeated, and only that member is named', async () => {
    const scene = await imported(vendor, [club('a'), club('b', ['ann', 'bob'])]);
    scene.source.add('a/new');
    scene.source.add('b/later');
    await scene.kill(['sync', scene.file(), '--concurrency', '1'], ({ name }) => ADD.test(name));
    scene.people.kick('a', 'new');
    expectMail(await scene.cron(), 0, /added-again: "new" is added to "a" again/);
    expect(scene.findings('added-again')).toHaveLength(1);
    expect([scene.member('a', 'new'), scene.member('b', 'later')]).not.toContain(undefined);
    await scene.expectSettled();
  });

  test.runIf(isRich)('a write with no recorded reply never opens a group again', async () => {
    const scene = await imported(vendor);
    scene.people.close('a');
    scene.source.set('a', { join_policy: 'closed' });
    await scene.prepare();
    const { settings } = scene.group('a');
    scene.source.set('a', { join_policy: 'open' });
    await scene.kill(['sync', scene.file()], ({ name }) => EDIT.test(name));
    scene.people.close('a');
    expectMail(await scene.cron(), 3, 'join_policy of group "a"');
    expect(scene.group('a').settings).toEqual(settings);
    await scene.expectSettled();
  });

  test.runIf(isRich)(
    'a change to an open join policy that the killed run had not sent is made by the next',
    async () => {
      const scene = await imported(vendor, [club('a'), club('b'), club('c')]);
      for (const key of ['a', 'b', 'c']) scene.source.set(key, { join_policy: 'open' });
      await scene.kill(['sync', scene.file(), '--rate', '4'], ({ name }) => EDIT.test(name));
      expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
      expect(scene.writes()).toHaveLength(2);
      expectExit(await scene.verify(), 0);
    },
  );

  test.runIf(isRich)('a confirmed profile that its user changes before the read-back stays theirs', async () => {
    const scene = await imported(vendor);
    scene.source.set('/cat', { user_name: 'New' });
    actBetween(scene, /portrait_set|updateUinfo/, /portrait_get|getUinfos/, () =>
      scene.people.setProfile('cat', { name: 'Mine' }),
    );
    expectMail(await scene.cron(), 3, 'user_name of user "cat"');
    await scene.expectSettled();
    expect(scene.user('cat').name).toBe('Mine');
  });
});

test('a kick in a group of 1,500 is not undone while the import runs', async () => {
  const scene = await stage('tencent', club('a', crowd(1500)));
  actBetween(scene, ADD, READ, () => scene.people.kick('a', 'u7'));
  expectMail(await scene.import('--quiet'), 3, '"u7" was removed from "a"');
  expect(membersOf(scene, 'a')).toHaveLength(1499);
});

test.each([
  ['netease', /team\/create/],
  ['iflytek', /group\/add/],
])('%s: a call that may skip members silently is read back at once, and repeated for those', async (vendor, add) => {
  const rows = club('a', undefined, 0).map((row) => ({ ...row, group_type: 'private', name_card: 'Card' }));
  const scene = await stage(vendor, rows);
  scene.sandbox.onCall = ({ name }) => {
    if (!add.test(name)) return;
    scene.sandbox.onCall = undefined;
    scene.people.kick('a', 'dan');
  };
  expect(await scene.import('--quiet')).toMatchObject({ code: 0, text: '' });
  const names = scene.sandbox.calls.map(({ name }) => name);
  expect(names[names.findIndex((name) => add.test(name)) + 1]).toMatch(READ);
  expect(membersOf(scene, 'a')).toContain('dan');
});

test('iflytek: an invitation that waits for a new owner is approved, and not mistaken for a kick', async () => {
  const scene = await imported('iflytek');
  scene.source.add('a/new');
  scene.source.add('a/next');
  actBetween(scene, /group\/verify/, /group\/verify/, () => scene.people.handOver('a', 'cat'));
  expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
  expect(membersOf(scene, 'a')).toEqual(expect.arrayContaining(['new', 'next']));
});

test('iflytek: such an invitation is approved even if the new owner hands the group on at that moment', async () => {
  const scene = await imported('iflytek');
  scene.source.add('a/new');
  scene.source.add('a/next');
  const heirs = ['cat', 'dan'];
  scene.sandbox.intercept = ({ name, body }) => {
    if (name === 'group/verify' && body.invitee === 'next' && heirs.length > 0)
      scene.people.handOver('a', heirs.shift());
  };
  expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
  expect(heirs).toEqual([]);
  expect(membersOf(scene, 'a')).toEqual(expect.arrayContaining(['new', 'next']));
});

test('iflytek: the first invitee, kicked before the read that follows the acceptance, stays out', async () => {
  const scene = await imported('iflytek');
  scene.source.add('a/new');
  scene.source.add('a/next');
  actBetween(scene, ADD, READ, () => scene.people.kick('a', 'new'));
  expectMail(await scene.cron(), 3, '"new" was removed');
  expect(membersOf(scene, 'a').filter((id) => id.startsWith('ne'))).toEqual(['next']);
});

test('iflytek: after a kill before the read that shows whether the first invitee joined, adding them again is reported', async () => {
  const scene = await imported('iflytek');
  scene.source.add('a/new');
  await killBeforeReadBack(scene, ['sync', scene.file()], ADD);
  scene.people.kick('a', 'new');
  expectMail(await scene.cron(), 0, /added-again: .*"new"/);
  await scene.expectSettled();
});

test("netease: a moderator's mute stays when the source lifts its own, if the migrated mute was seen to be lifted before", async () => {
  const scene = await imported('netease');
  scene.source.set('a/eve', { muted_until: '2099-01-01T00:00:00Z' });
  actBetween(scene, /muteTlist/, READ, () => scene.people.unmute('a', 'eve'));
  expectExit(await scene.cron(), 3);
  scene.people.mute('a', 'eve');
  scene.source.set('a/eve', { muted_until: '' });
  await scene.cron();
  expect(scene.member('a', 'eve').mutedUntil).toBeTruthy();
  await scene.expectSettled();
});

test.each(RICH)('%s: a mute that ended when its member left is written again when they are listed', async (vendor) => {
  const scene = await imported(vendor);
  const muted = { muted_until: '2099-01-01T00:00:00Z' };
  scene.source.set('a/eve', muted);
  await scene.prepare();
  scene.source.drop('a/eve');
  expectExit(await scene.cron(), 0);
  scene.people.join('a', 'eve');
  scene.people.unmute('a', 'eve');
  scene.source.add('a/eve', muted);
  expectExit(await scene.cron(), 0);
  expect(scene.member('a', 'eve').mutedUntil).toBeTruthy();
});

test('netease: a former owner whom users promote after a confirmed hand-over stays an admin', async () => {
  const scene = await imported('netease');
  scene.source.handOver('a', 'cat');
  await killBeforeReadBack(scene, ['sync', scene.file()], /changeOwner/);
  scene.people.promote('a', 'ann');
  expectMail(await scene.cron(), 3, 'role of "ann"');
  expect(scene.member('a', 'ann').role).toBe('admin');
});

test('a value that users set first in an unfinished import is recorded, and not written once they undo it', async () => {
  const scene = await stage('tencent', club('a'));
  scene.source.set('a/eve', { name_card: 'Card' });
  scene.source.set('a/eve', { muted_until: 'forever' });
  await scene.kill(['import', scene.file()], ({ name }) => ADD.test(name));
  scene.people.mute('a', 'eve');
  await scene.kill(['import', scene.file()]);
  scene.people.unmute('a', 'eve');
  expect(await scene.import('--quiet')).toMatchObject({ code: 0, text: '' });
  await scene.expectSettled();
});

test('iflytek: a former owner who leaves after users have made the hand-over that the run had not sent stays out', async () => {
  const scene = await imported('iflytek');
  scene.source.add('a/new');
  scene.source.handOver('a', 'cat');
  await scene.kill(['sync', scene.file()], ({ name }) => name === 'group/add');
  scene.people.handOver('a', 'cat');
  scene.people.leave('a', 'ann');
  expectMail(await scene.cron(), 3, '"ann" was removed');
  expect(membersOf(scene, 'a')).toEqual(['bob', 'cat', 'dan', 'eve', 'new']);
});

test.each(VENDORS)(
  '%s: an admin whom a killed run made the owner is an admin again when the source says so',
  async (vendor) => {
    const scene = await imported(vendor);
    scene.source.handOver('a', 'bob');
    await killBeforeReadBack(scene, ['sync', scene.file()], /change_group_owner|transfer|changeOwner/);
    scene.source.handOver('a', 'cat');
    scene.source.set('a/bob', { role: 'admin' });
    expectExit(await scene.cron(), 0);
    expect(['ann', 'bob', 'cat'].map((id) => scene.member('a', id).role)).toEqual(['member', 'admin', 'owner']);
  },
);

test('netease: a hand-over by users that the read after an add shows is not overwritten', async () => {
  const scene = await imported('netease');
  scene.source.add('a/new');
  scene.source.handOver('a', 'cat');
  actBetween(scene, ADD, READ, () => scene.people.handOver('a', 'dan'));
  expectMail(await scene.cron(), 3, 'owner of group "a"');
  expect(scene.group('a').owner).toBe('dan');
});

test('iflytek: an unanswered edit that the source has since emptied does not replace what users set', async () => {
  const scene = await imported('iflytek');
  scene.source.set('a', { group_name: 'New name', announcement: 'New notice' });
  await scene.kill(['sync', scene.file()]);
  scene.source.set('a', { announcement: '' });
  const { id, owner } = scene.group('a');
  scene.sandbox.call('group/edit', { gid: id, uid: owner, gname: 'New name', announcement: 'Theirs' });
  expectMail(await scene.cron(), 3, 'announcement of group "a"');
  expect(scene.group('a').announcement).toBe('Theirs');
  await scene.expectSettled();
});

test('netease: a value that the source has emptied wins its conflict after a kill too', async () => {
  const scene = await imported('netease');
  scene.source.set('a', { announcement: 'Notice' });
  expectExit(await scene.cron(), 0);
  const { id, owner } = scene.group('a');
  scene.sandbox.call('team/update', { tid: id, owner, announcement: 'Theirs' });
  scene.source.set('a', { announcement: '' });
  scene.sandbox.intercept = ({ name }) => (EDIT.test(name) ? 'bad-gateway' : undefined);
  await scene.kill(['sync', scene.file()], ({ name }) => EDIT.test(name));
  scene.sandbox.intercept = undefined;
  expect(scene.group('a').announcement).toBe('Theirs');
  expectExit(await scene.cron(), 0);
  expect(scene.group('a').announcement).toBe('');
  await scene.expectSettled();
});
