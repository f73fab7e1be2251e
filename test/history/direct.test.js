import { copyFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codes, example } from '../support/project.js';
import { chat, expectExit, HOUR_AGO, message, series, texts } from './support.js';

const TALK = [message(8, 'ann>bob', 5), message(9, 'bob>ann', 5), message(10, 'ann>bob', 5), message(11, 'bob>ann', 9)];
const keysIn = (scene) => scene.sandbox.history().direct.map(({ seq, random, time }) => [seq, random, time]);
const say = (scene, Text) =>
  scene.sandbox.call('sendmsg', {
    From_Account: 'ann',
    To_Account: 'bob',
    MsgBody: [{ MsgType: 'TIMTextElem', MsgContent: { Text } }],
  });
const clear = (scene, From_Account, To_Account) =>
  scene.sandbox.call('recentcontact/delete', { From_Account, Type: 1, To_Account, ClearRamble: 1 });

test('messages keep their second and their order, and come before the blocks', async () => {
  const scene = await chat({ directReadLagMs: 1000 });
  const source = { messages: TALK.toReversed(), more: { 'blocks.csv': 'user_id,blocked_id\nbob,ann\n' } };
  const result = expectExit(await scene.import(source, { with: ['messages', 'blocks'] }), 0);
  expect(scene.seenBy('bob')).toEqual(texts(TALK));
  expect(scene.sandbox.history().direct.map(({ time }) => time - HOUR_AGO)).toEqual([5, 5, 5, 9]);
  expect(scene.sandbox.contents().blocks).toEqual({ bob: ['ann'] });
  expect(scene.sandbox.calls.filter(({ name, notified }) => name === 'importmsg' && notified)).toEqual([]);
  expect(result.requests.byCall.admin_getroammsg).toEqual({ planned: 1, sent: 1 });
  expect(scene.stored()).toEqual([]);
});

test('a key does not depend on what else an export contains', async () => {
  const [whole, part] = [await chat(), await chat()];
  expectExit(await whole.import({ messages: TALK }), 0);
  expectExit(await part.import({ messages: [...TALK.slice(1), message(12, 'ann>bob', 9.5)] }), 0);
  expect(keysIn(part).slice(0, -1)).toEqual(keysIn(whole).slice(1));
});

test.each(['the same', 'a new'])(
  'with %s checkpoint, a new message in the same second as others duplicates none of them',
  async (which) => {
    const scene = await chat();
    const unordered = TALK.map((row) => ({ ...row, message_id: `${row.message_id}x` }));
    expectExit(await scene.import({ messages: unordered.slice(1), members: [] }), 0);
    const state = scene.path(which === 'a new' ? 'new.db' : 'state.db');
    const result = expectExit(await scene.sync({ messages: unordered, members: [] }, { state }), 0);
    expect(scene.seenBy('ann').sort()).toEqual(texts(TALK).sort());
    expect(result.outcomes.messages).toMatchObject({ written: 1, already: 3 });
  },
);

test('sync appends after live messages, and brings back nothing that users deleted', async () => {
  const scene = await chat({ removedKey: 'returns' });
  expectExit(await scene.import({ messages: TALK }), 0);
  clear(scene, 'ann', 'bob');
  say(scene, 'live');
  const source = { messages: [...TALK, message(12, 'ann>bob', 20)] };
  expectExit(await scene.sync(source), 0);
  expect(scene.writes()).toEqual(['importmsg']);
  expect(scene.seenBy('ann')).toEqual(['secret 12', 'live']);
  await scene.expectSettled(source);
  expectExit(await scene.verify({ repair: true }), 0);
  expect(scene.writes()).toEqual([]);
});

test('a recovery with --adopt brings back nothing that one side deleted', async () => {
  const scene = await chat({ removedKey: 'returns' });
  expectExit(await scene.import({ messages: TALK }), 0);
  clear(scene, 'ann', 'bob');
  expectExit(await scene.import({ messages: TALK }, { adopt: true, state: scene.path('new.db') }), 0);
  expect([scene.seenBy('ann'), scene.seenBy('bob')]).toEqual([[], texts(TALK)]);
});

test('verify reports what neither side has, and --repair does not write it', async () => {
  const scene = await chat({ removedKey: 'returns' });
  expectExit(await scene.import({ messages: TALK }), 0);
  clear(scene, 'ann', 'bob');
  clear(scene, 'bob', 'ann');
  expect(codes(expectExit(await scene.verify({ repair: true }), 3))).toEqual({ 'error target-missing': 4 });
  expect(scene.writes()).toEqual([]);
  expectExit(await scene.verify({ accept: true }), 0);
  expectExit(await scene.verify(), 0);
});

test('a message that a block on the target drops is reported once', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: [] }), 0);
  scene.people.block('bob', 'ann');
  const source = { messages: [TALK[0]] };
  expect(example(expectExit(await scene.sync(source), 3), 'target-missing')).toMatchObject({ message_id: '8' });
  await scene.expectSettled(source);
});

test('a message that a migrated block has dropped is imported once the block is lifted', async () => {
  const scene = await chat();
  const blocking = (pair) => ({ 'blocks.csv': `user_id,blocked_id\n${pair}\n` });
  const flags = { with: ['messages', 'blocks'], pruneBlocks: true, maxRemovals: '100%' };
  expectExit(await scene.sync({ messages: [], more: blocking('bob,ann') }, flags), 0);
  const blocked = { messages: [TALK[0]], more: blocking('bob,ann') };
  expect(example(expectExit(await scene.sync(blocked, flags), 3), 'target-missing').remedy).toContain('lifted');
  await scene.expectSettled(blocked, flags);
  for (let run = 0; run < 2; run++) expectExit(await scene.sync({ ...blocked, more: blocking('bob,cat') }, flags), 0);
  expect(scene.seenBy('bob')).toEqual(texts(8));
});

test('a checkpoint that was restored unnoticed duplicates nothing, whatever the order of the rows', async () => {
  const scene = await chat();
  const [first, ...rest] = [message('a', 'ann>bob', 1), message('b', 'ann>bob', 5), message('c', 'bob>ann', 5)];
  expectExit(await scene.import({ messages: [first] }), 0);
  copyFileSync(scene.path('state.db'), scene.path('copy.db'));
  expectExit(await scene.sync({ messages: [first, ...rest] }), 0);
  expectExit(await scene.sync({ messages: [first, ...rest.toReversed()] }, { state: scene.path('copy.db') }), 0);
  expect(scene.seenBy('bob')).toEqual(texts('a', 'b', 'c'));
});

test('a rollback reports messages that it cannot hide because an account was deleted', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: [message(1, 'ann>dan', 1)] }), 0);
  scene.people.deleteAccount('dan');
  const result = expectExit(await scene.rollback({ yes: true }), 3);
  expect([result.removed.messages, example(result, 'work-undone').message_id]).toEqual([0, '1']);
  expectExit(await scene.rollback({ yes: true }), 0);
});

test('a refused message is tried again by the next run', async () => {
  const scene = await chat();
  scene.failAt('importmsg', 2, { code: 90002 });
  expect(expectExit(await scene.import({ messages: TALK }), 3).outcomes.messages).toMatchObject({
    written: 3,
    failed: 1,
  });
  expectExit(await scene.import({ messages: TALK }), 0);
  expect(scene.seenBy('ann')).toEqual(texts(TALK));
});

test('the messages of an account that was deleted on the target are skipped, and that is reported once', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: [message(1, 'ann>dan', 1)] }), 0);
  scene.people.deleteAccount('dan');
  const source = {
    messages: [
      message(1, 'ann>dan', 1),
      message(2, 'dan>ann', 2),
      message(3, 'dan#team', 3),
      message(4, 'ann#team', 4),
    ],
  };
  const result = expectExit(await scene.sync(source), 3);
  expect(codes(result)).toEqual({ 'error conflict': 1 });
  expect(result.history.skipped).toEqual({ noAccount: 2 });
  expect(scene.inGroup()).toEqual(texts(4));
  await scene.expectSettled(source);
});

test.each(['plain', 'opaque'])(
  'rollback hides only imported messages, on both sides, and an import shows them again (%s keys)',
  async (directKeys) => {
    const scene = await chat({ directKeys });
    const source = { messages: series('ann>bob', 40) };
    expectExit(await scene.import(source), 0);
    say(scene, 'live');
    expect((await scene.rollback()).message).toContain('40 messages');
    expect(expectExit(await scene.rollback({ yes: true }), 0).removed.messages).toBe(40);
    expect([scene.seenBy('ann'), scene.seenBy('bob')]).toEqual([['live'], ['live']]);
    expectExit(await scene.import(source), 0);
    expect(scene.seenBy('bob')).toEqual([...texts(source.messages), 'live']);
  },
);

test('an import after a partial rollback leaves each message once on both sides', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: TALK }), 0);
  await scene.rollback({ yes: true, ...scene.stopAt('delete_c2c_msg_ramble', 1) });
  expectExit(await scene.import({ messages: TALK }), 0);
  expect([scene.seenBy('ann'), scene.seenBy('bob')]).toEqual([texts(TALK), texts(TALK)]);
});

test('--groups moves only the messages between users of the chosen groups', async () => {
  const scene = await chat();
  const messages = [
    message(1, 'ann>bob', 1),
    message(2, 'ann>zoe', 2),
    message(3, 'dan#team', 3),
    message(4, 'dan>ann', 4),
  ];
  const result = expectExit(await scene.import({ messages }, { groups: scene.write('pilot.txt', 'team\n') }), 0);
  expect(scene.seenBy('ann')).toEqual(texts(1));
  expect(result.history.skipped).toEqual({ notChosen: 2 });
  expect(Object.keys(scene.sandbox.contents().users)).not.toContain('zoe');
});
