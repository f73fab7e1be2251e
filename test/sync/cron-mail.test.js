// What cron mails: the new findings and nothing else.
import { describe, expect, test } from 'vitest';
import { club, crowd, expectExit, imported, stage } from '../support/club.js';
import { VENDORS } from '../support/project.js';
import { expectMail, membersOf, standing } from './support.js';

const linesOf = ({ text }) => text.trimEnd().split('\n');

describe.each(VENDORS)('%s', (vendor) => {
  test('one conflict is at most 10 lines, however much else there is to say about the source', async () => {
    const rows = [club('a'), club('b')]
      .flat()
      .map((row) => ({ ...row, city: 'Here', is_quit: 0, user_avatar: 'a.png' }));
    const scene = await imported(vendor, rows);
    for (const user of crowd(3)) scene.source.add(`a/${user}`, { is_quit: 1 });
    scene.people.kick('a', 'cat');
    scene.source.set('a/cat', { role: 'admin' });
    const conflict = await scene.cron();
    expectMail(conflict, 3, 'verify --repair');
    expect(linesOf(conflict).length).toBeLessThanOrEqual(10);
    expect(linesOf(conflict)[1]).toContain('"cat" was removed from "a" on the target, and stays out');

    scene.people.join('b', 'local');
    scene.source.drop('b');
    const spared = await scene.cron('--prune-groups');
    expectMail(spared, 3, '--force');
    expect(linesOf(spared).length).toBeLessThanOrEqual(10);
  });
});

test('a refused run mails its errors, and a failed write its cause, without what was reported before', async () => {
  const scene = await imported('tencent');
  scene.source.set('a', { group_name: 'x'.repeat(31) });
  const refused = await scene.cron();
  expectMail(refused, 2, 'text-too-long', '--keep-going');
  expect(linesOf(refused).length).toBeLessThanOrEqual(10);
  await scene.cron('--keep-going');
  scene.source.set('a', { announcement: 'New' });
  scene.sandbox.intercept = ({ write }) => (write ? { code: 80001, message: 'no' } : undefined);
  const failed = await scene.cron('--keep-going');
  expectMail(failed, 3, 'write-failed');
  expect(failed.text).not.toContain('text-too-long');
});

// NetEase has no call that deletes an account.
describe.each(['tencent', 'iflytek'])('%s: an account that was deleted on the target', (vendor) => {
  test('is one conflict, whichever groups the source puts it in', async () => {
    const scene = await imported(vendor, [club('a'), club('b', ['ann', 'bob']), club('c', ['ann', 'cat'])]);
    scene.people.deleteAccount('eve');
    scene.source.add('b/eve');
    scene.source.add('b/dan');
    expectMail(await scene.cron(), 3, 'The account of "eve" was deleted on the target');
    expect(membersOf(scene, 'b')).toEqual(['ann', 'bob', 'dan']);
    await scene.expectSettled();
    scene.source.add('c/eve');
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    await scene.expectSettled();
    expect(await standing(scene)).toContain('conflict /eve');
    expectExit(await scene.verify('--repair'), 0);
    for (const key of ['a', 'b', 'c']) expect(membersOf(scene, key)).toContain('eve');
  });

  test('keeps a new group that it owns from being made, until the source wins', async () => {
    const scene = await imported(vendor);
    scene.people.deleteAccount('eve');
    scene.source.rows.push(...club('b', ['eve', 'bob'], 0));
    expectMail(await scene.cron(), 3, 'Group "b" is not created');
    await scene.expectSettled();
    expectExit(await scene.cron('--on-conflict', 'source'), 0);
    expect(scene.group('b').owner).toBe('eve');
  });
});

test.each([
  ['iflytek', { group_type: 'public', join_policy: 'approval' }, { group_type: 'private' }],
  ['tencent', { group_type: 'chatroom', join_policy: 'open' }, { join_policy: 'closed' }],
])('%s: a group that may stay open after it turned private is reported once', async (vendor, open, closed) => {
  const scene = await stage(vendor, [club('a'), club('always')]);
  scene.source.set('a', open);
  scene.source.set('always', { ...open, ...closed });
  await scene.prepare();
  await scene.expectSettled();
  scene.source.set('a', closed);
  expectMail(await scene.cron(), 0, 'Group "a" has become more private');
  await scene.expectSettled();
  expect(await standing(scene)).toEqual(['may-stay-open a/']);
  scene.source.set('a', open);
  await scene.prepare();
  expect(await standing(scene)).toEqual([]);
});
