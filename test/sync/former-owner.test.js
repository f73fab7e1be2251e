import { expect, test } from 'vitest';
import { club, expectExit, imported, NO_BRAKE } from '../support/club.js';

// iFlytek may remove a former owner by itself, which must not hide a kick.

function handOver({ source }, group) {
  source.set(`${group}/ann`, { role: 'member' });
  source.set(`${group}/cat`, { role: 'owner' });
}

test('a former owner whom users kicked after their own hand-over stays out', async () => {
  const scene = await imported('iflytek');
  handOver(scene, 'a');
  scene.source.set('a', { announcement: 'New notice' });
  await scene.kill(['sync', scene.file(), ...NO_BRAKE], ({ name }) => name === 'group/edit');
  scene.people.handOver('a', 'dan');
  scene.people.kick('a', 'ann');
  expectExit(await scene.cron(...NO_BRAKE), 3);
  expect(scene.group('a')).toMatchObject({ owner: 'dan' });
  expect(Object.keys(scene.group('a').members).sort()).toEqual(['bob', 'cat', 'dan', 'eve']);
  await scene.expectSettled();
});

test('once a hand-over has kept the former owner, one who is missing after the next was kicked', async () => {
  const scene = await imported('iflytek', [club('a'), club('b', ['ann', 'cat', 'fay'], 0)]);
  handOver(scene, 'a');
  expectExit(await scene.cron(...NO_BRAKE), 0);
  handOver(scene, 'b');
  await scene.kill(['sync', scene.file(), ...NO_BRAKE], ({ name }) => name === 'group/transfer');
  scene.people.kick('b', 'ann');
  await scene.cron(...NO_BRAKE);
  expect(Object.keys(scene.group('b').members).sort()).toEqual(['cat', 'fay']);
  await scene.expectSettled();
});

test('where the hand-over itself removes them, they are added again each time', async () => {
  const scene = await imported('iflytek', [club('a'), club('b', ['ann', 'cat', 'fay'], 0)]);
  scene.sandbox.configure({ oldOwnerRole: 'gone' });
  for (const group of ['a', 'b']) {
    handOver(scene, group);
    expectExit(await scene.cron(...NO_BRAKE), 0);
    expect(scene.group(group)).toMatchObject({ owner: 'cat', members: { ann: { role: 'member' } } });
  }
});
