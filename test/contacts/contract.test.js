import { describe, expect, test } from 'vitest';
import { CONTACT_MODES } from '../../src/sandbox/index.js';
import { sweep } from '../support/sweep.js';
import { seeded } from '../support/world.js';
import { expectExit, HOLDERS, PRUNE, social } from './support.js';

const OPTIONS = { ...PRUNE, pruneBlocks: true, maxChanges: '100%', friendship: 'directed' };

/** Random rows among a few users, so that pairs are often one-way, blocked, or both. */
function randomSource(seed, size = 9) {
  const random = seeded(seed);
  const pairs = Array.from({ length: size * size }, (_, index) => [`u${index % size}`, `u${Math.floor(index / size)}`]);
  const some = (share) =>
    pairs.filter(([user, other]) => user !== other && random.chance(share)).map((pair) => pair.join('>'));
  const values = () => ({ remark: random.pick(['', '老王', 'a,"b"']), friend_group: random.pick(['', '同事']) });
  return { friends: some(0.6).map((row) => [row, values()]), blocks: some(0.08) };
}

/** What the target should hold, by rules that share no code with the product. */
function expected(vendor, { friends, blocks }) {
  const reverse = (row) => row.split('>').reverse().join('>');
  const rows = new Set(friends.map(([row]) => row));
  const counts = ([row]) =>
    !blocks.includes(row) && !blocks.includes(reverse(row)) && (vendor === 'tencent' || rows.has(reverse(row)));
  const line = ([row, { remark, friend_group }]) => [row, remark, vendor === 'tencent' ? friend_group : ''].join('|');
  return { friends: friends.filter(counts).map(line).sort(), blocks: blocks.toSorted() };
}

function actual(scene) {
  const line = (row) => {
    const { remark, folders } = scene.friend(...row.split('>'));
    return [row, remark, folders.join()].join('|');
  };
  return { friends: scene.friends().map(line).sort(), blocks: scene.blocks() };
}

describe.each(HOLDERS)('%s', (vendor) => {
  const modes = [{}, { faultRate: 0.1, hangMs: 50 }, { latencyMs: 3 }, ...CONTACT_MODES[vendor]];

  sweep(modes.map((mode, seed) => [JSON.stringify(mode), mode, seed]))(
    'syncs the source in mode %s',
    async (_, mode, seed) => {
      const scene = await social(vendor, mode);
      for (const source of [randomSource(seed), randomSource(seed + 100)]) {
        expectExit(await scene.sync(source, OPTIONS), 0);
        expect(actual(scene)).toEqual(expected(vendor, source));
        await scene.expectSettled(source, OPTIONS);
      }
      expectExit(await scene.verify(), 0);

      // The live app, exported and imported elsewhere, gives the same lists.
      const users = scene.write(
        'users.txt',
        Object.keys(scene.sandbox.contents().users)
          .filter((id) => /^u\d/.test(id))
          .join('\n'),
      );
      const out = scene.path(seed % 2 ? 'copy.csv' : 'copy.jsonl');
      expectExit(await scene.export({}, { from: vendor, with: 'friends,blocks', users, out }), 0);
      const copy = await social(vendor);
      expectExit(await copy.import({}, { files: [out], with: 'friends,blocks' }), 0);
      expect(actual(copy)).toEqual(actual(scene));

      expectExit(await scene.rollback({ yes: true, pruneBlocks: true }), 0);
      expect(actual(scene)).toEqual({ friends: [], blocks: [] });
    },
  );

  sweep([{}, ...CONTACT_MODES[vendor]].map((mode) => [JSON.stringify(mode), mode]))(
    'respects what users did on the target in mode %s',
    async (_, mode) => {
      const scene = await social(vendor, { friendCap: 3, ...mode });
      scene.signUp('ann', 'bob', 'cat', 'x');
      scene.people.befriend('ann', 'bob');
      scene.people.setRemark('ann', 'bob', 'Mine');
      scene.people.block('cat', 'ann');
      scene.people.befriend('ann', 'x');
      const source = {
        friends: [['ann=bob', { remark: 'Old' }], 'ann=cat', 'ann=dan', 'ann>ann'],
        blocks: ['cat>ann'],
      };
      expectExit(await scene.import({ ...source, blocks: [] }), 0);
      expectExit(await scene.sync(source), 0);
      expect(Object.keys(scene.sandbox.contents().friends.ann).sort()).toEqual(['bob', 'dan', 'x']);
      // The list is full now.
      expect(
        expectExit(await scene.sync({ ...source, friends: [...source.friends, 'ann=eve'] }), 3).outcomes.friends.failed,
      ).toBeGreaterThan(0);
      expectExit(await scene.rollback({ yes: true, pruneBlocks: true }), 0);
      expect([scene.friends(), scene.blocks()]).toEqual([['ann>bob', 'ann>x', 'bob>ann', 'x>ann'], ['cat>ann']]);
      expect(scene.friend('ann', 'bob').remark).toBe('Mine');
    },
  );

  test('plans the calls that it then makes', async () => {
    const scene = await social(vendor);
    for (const source of [randomSource(1, 20), randomSource(2, 22)]) {
      const { planned } = (await scene.sync(source, { ...OPTIONS, dryRun: true })).requests;
      expectExit(await scene.sync(source, OPTIONS), 0);
      expect(Math.abs(scene.sandbox.calls.length / planned - 1)).toBeLessThanOrEqual(0.05);
    }
  });

  test('reads a live app through the users on its lists, and removes nothing after a failed read', async () => {
    const [source, target] = [await social(vendor), await social('tencent')];
    source.signUp('ann', 'bob', 'cat', 'eve');
    source.people.befriend('ann', 'bob');
    source.people.befriend('bob', 'cat');
    source.people.block('cat', 'eve');
    const env = {
      ...target.sandbox.env,
      ...Object.fromEntries(Object.entries(source.sandbox.env).map(([name, value]) => [`SOURCE_${name}`, value])),
    };
    const sync = () =>
      target.sync(
        {},
        {
          ...PRUNE,
          pruneBlocks: true,
          from: vendor,
          with: 'friends,blocks',
          users: target.write('users.txt', 'ann'),
          env,
        },
      );
    expectExit(await sync(), 0);
    expect([target.friends(), target.blocks()]).toEqual([source.friends(), ['cat>eve']]);
    // Nothing leads from ann to the others any more, and the checkpoint still knows them.
    source.people.unfriend('ann', 'bob');
    expectExit(await sync(), 0);
    expect([target.friends(), target.blocks()]).toEqual([['bob>cat', 'cat>bob'], ['cat>eve']]);
    source.sandbox.intercept = ({ name }) =>
      /black_list_get|listBlack/.test(name) ? { code: vendor === 'tencent' ? 30001 : 414 } : undefined;
    source.people.befriend('ann', 'bob');
    expectExit(await sync(), 3);
    expect([target.friends(), target.blocks()]).toEqual([['bob>cat', 'cat>bob'], ['cat>eve']]);
  });
});
