import { describe, expect, test } from 'vitest';
import { codes } from '../support/project.js';
import { both, expectExit, HOLDERS, imported, PRUNE, social } from './support.js';

const LIFT = { ...PRUNE, pruneBlocks: true };
const ring = (size, values) => Array.from({ length: size }, (_, index) => [`u${index}=u${(index + 1) % size}`, values]);
const told = (result) => result.news?.findings.map(({ code }) => code) ?? [];

describe.each(HOLDERS)('%s', (vendor) => {
  test('syncs a changed remark, and leaves one that only the user changed', async () => {
    const source = (first, second) => ({
      friends: [
        ['ann=bob', { remark: first }],
        ['ann=cat', { remark: second }],
      ],
    });
    const scene = await imported(vendor, source('One', 'Two'));
    scene.people.setRemark('ann', 'cat', 'Mine');
    expect(codes(await scene.import(source('New', 'Two')))).toHaveProperty('warning needs-sync');
    expectExit(await scene.sync(source('New', 'Two')), 0);
    expect([scene.friend('ann', 'bob').remark, scene.friend('ann', 'cat').remark]).toEqual(['New', 'Mine']);
    expectExit(await scene.sync(source('', 'Third'), { onConflict: 'target' }), 3);
    expect([scene.friend('ann', 'bob').remark, scene.friend('ann', 'cat').remark]).toEqual(['', 'Mine']);
    await scene.expectSettled(source('', 'Third'));
  });

  test('keeps a deleted friend deleted and a lifted block lifted, whatever the source does next', async () => {
    const source = (remark) => ({ friends: [['ann=bob', { remark }], 'cat=dan'], blocks: ['ann>eve'] });
    const scene = await imported(vendor, source('One'));
    scene.people.unfriend('ann', 'bob');
    scene.people.unblock('ann', 'eve');
    await scene.expectSettled(source('One'), LIFT);
    expect(told(expectExit(await scene.sync(source('Two'), LIFT), 3))).toEqual(['conflict']);
    await scene.expectSettled(source('Three'), LIFT);
    expect(scene.status().standing).toMatchObject([{ code: 'conflict', user_id: 'ann', other_id: 'bob' }]);
    expectExit(await scene.sync({ friends: ['cat=dan'], blocks: [] }, LIFT), 0);
    expectExit(await scene.sync(source('One'), LIFT), 3);
    await scene.expectSettled(source('One'), LIFT);
    expect([scene.friends(), scene.blocks()]).toEqual([both('cat=dan'), []]);
  });

  test('removes friends only with --prune, and blocks only with --prune-blocks', async () => {
    const first = { friends: ['ann=bob', 'ann=cat'], blocks: ['ann>eve'] };
    const scene = await imported(vendor, first);
    scene.people.befriend('bob', 'cat');
    scene.people.block('cat', 'eve');
    const source = { friends: ['ann=cat'], blocks: [] };
    expect((await scene.sync(source)).changes).toMatchObject({ friends: { kept: 2 }, blocks: { kept: 1 } });
    expect(scene.writes()).toEqual([]);
    expect(expectExit(await scene.sync(source, PRUNE), 0).removed).toMatchObject({ friends: 2 });
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=cat', 'bob=cat'), ['ann>eve', 'cat>eve']]);
    expectExit(await scene.sync(source, LIFT), 0);
    expect(scene.blocks()).toEqual(['cat>eve']);
    await scene.expectSettled(source, LIFT);
    expectExit(await scene.sync(first, LIFT), 0);
    expect(scene.friends()).toEqual(both('ann=bob', 'ann=cat', 'bob=cat'));
  });

  test('does not remove a friendship that users made again', async () => {
    const scene = await imported(vendor, { friends: ['ann=bob', 'cat=dan'] });
    scene.sandbox.configure({ clockSkewSeconds: 60 });
    scene.people.unfriend('ann', 'bob');
    scene.people.befriend('ann', 'bob');
    expect(told(expectExit(await scene.sync({ friends: ['cat=dan'] }, PRUNE), 0))).toContain('not-ours');
    expectExit(await scene.rollback({ yes: true }), 0);
    expect(scene.friends()).toEqual(both('ann=bob'));
  });

  test('does not lift a block a second time', async () => {
    const scene = await imported(vendor, { friends: ['ann=bob'], blocks: ['ann>eve'] });
    scene.sandbox.onCall = ({ write }) => write && scene.blocks().length === 0 && scene.people.block('ann', 'eve');
    const source = { friends: ['ann=bob'], blocks: [] };
    expectExit(await scene.sync(source, LIFT), 3);
    await scene.expectSettled(source, LIFT);
    expect(scene.blocks()).toEqual(['ann>eve']);
  });

  test.each([true, false])(
    'syncs a friend who is blocked and unblocked, where a block keeps friends: %s',
    async (blockKeepsFriends) => {
      const [friendly, hostile] = [[], ['bob>ann']].map((blocks) => ({
        friends: [['ann=bob', { remark: 'B' }]],
        blocks,
      }));
      const scene = await imported(vendor, friendly, { blockKeepsFriends });
      expectExit(await scene.sync(hostile, PRUNE), 0);
      expect([scene.friends(), scene.blocks()]).toEqual([[], ['bob>ann']]);
      expectExit(await scene.verify(), 0);
      expect(told(expectExit(await scene.sync(friendly, PRUNE), 0))).toEqual(['friend-blocked', 'friend-blocked']);
      await scene.expectSettled(friendly, PRUNE);
      expectExit(await scene.sync(friendly, LIFT), 0);
      expect([scene.friends(), scene.blocks(), scene.friend('ann', 'bob').remark]).toEqual([both('ann=bob'), [], 'B']);
    },
  );

  test('stops at the safety brake before it removes or blanks too much', async () => {
    const blocks = Array.from({ length: 8 }, (_, index) => `x>y${index}`);
    const scene = await imported(vendor, { friends: ring(12, { remark: 'R' }), blocks });
    const flags = { prune: true, pruneBlocks: true };
    const braked = async (source) => expectExit(await scene.sync(source, flags), 4).message;
    expect(await braked({ friends: ring(12, { remark: 'R' }).slice(4), blocks })).toContain('8 of 24 friends');
    expect(await braked({ friends: ring(12, { remark: 'R' }), blocks: [] })).toContain('8 of 8 blocks');
    expect(await braked({ friends: ring(12), blocks })).toContain('with remark');
    expect(scene.sandbox.calls).toEqual([]);
  });

  test.each([{ pruneBlocks: true }, { pruneGroups: true }, { prune: true, with: 'blocks' }])(
    'a postponed removal of a friend stays an open finding after a sync with %j',
    async (flags) => {
      const scene = await imported(vendor, { friends: ['ann=bob', 'cat=dan'], blocks: ['ann>eve'] });
      const more = { 'members.csv': 'group_id,user_id,role\ng1,ann,owner\n' };
      const broken = { friends: ['ann>', '>ann', 'cat=dan'], blocks: ['ann>eve'], more };
      await scene.sync(broken, { ...PRUNE, keepGoing: true });
      expect((await scene.sync(broken, { ...flags, keepGoing: true })).exitCode).toBe(0);
      expect(expectExit(await scene.verify(), 3).message).toContain('postponed 2 removals');
    },
  );

  test('removes nothing that a broken row, a missing file or a missing flag may explain', async () => {
    const scene = await imported(vendor, { friends: ['ann=bob', 'cat=dan'], blocks: ['ann>eve'] });
    const broken = { friends: ['ann>', '>ann', 'cat=dan'], blocks: ['ann>'] };
    const options = { ...LIFT, keepGoing: true };
    expect(
      told(expectExit(await scene.sync(broken, options), 3)).filter((code) => code === 'removal-withheld'),
    ).toHaveLength(3);
    await scene.expectSettled(broken, options);
    expectExit(await scene.verify(), 3);
    const noBlocks = { friends: ['ann=bob', 'cat=dan'] };
    expect(told(expectExit(await scene.sync(noBlocks, { ...LIFT, with: 'friends,blocks' }), 0))).toEqual([
      'contacts-unread',
    ]);
    const members = { more: { 'members.csv': 'group_id,user_id,role\ng1,ann,owner\n' } };
    expect(told(expectExit(await scene.sync(members, LIFT), 0))).toEqual(['contacts-unread']);
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=bob', 'cat=dan'), ['ann>eve']]);
  });

  test('holds back only the uncertain part under --keep-going', async () => {
    const scene = await imported(vendor, { friends: [...ring(8), ['ann=bob', { remark: 'Old' }], 'cat=dan'] });
    const long = { remark: 'x'.repeat(200) };
    const source = { friends: [...ring(8), ['ann=bob', long], ['ann=eve', long], 'cat>dan', 'eve>cat', 'bob=dan'] };
    const options = { ...PRUNE, keepGoing: true };
    expectExit(await scene.sync(source, PRUNE), 2);
    expect(expectExit(await scene.sync(source, options), 3).held).toBe(4);
    expect(scene.friends().filter((row) => row[0] !== 'u')).toEqual(both('ann=bob', 'ann=eve', 'cat=dan', 'bob=dan'));
    expect([scene.friend('ann', 'bob').remark, scene.friend('ann', 'eve').remark]).toEqual(['Old', '']);
    await scene.expectSettled(source, options);
    expect(
      scene
        .status()
        .standing.map(({ message }) => message)
        .join(),
    ).toContain('remark of friend "bob" of "ann"');
  });

  test('verifies, repairs and accepts, and never repairs across a block', async () => {
    const source = {
      friends: [['ann=bob', { remark: 'B' }], ['ann=cat', { remark: 'C' }], 'ann=dan'],
      blocks: ['bob>eve'],
    };
    const scene = await imported(vendor, source, { blockKeepsFriends: false });
    scene.people.setRemark('ann', 'bob', 'Mine');
    scene.people.unfriend('ann', 'cat');
    scene.people.block('dan', 'ann');
    scene.people.unblock('bob', 'eve');
    scene.people.befriend('cat', 'eve');
    expect(expectExit(await scene.verify(), 3).verification).toMatchObject({ missing: 5, different: 1, extra: 0 });
    expectExit(await scene.verify({ repair: true }), 3);
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=bob', 'ann=cat', 'cat=eve'), ['bob>eve', 'dan>ann']]);
    expect([scene.friend('ann', 'bob').remark, scene.friend('ann', 'cat').remark]).toEqual(['B', 'C']);
    expectExit(await scene.verify({ accept: true }), 0);
    expectExit(await scene.verify(), 0);
    await scene.expectSettled(source);
  });

  test('rolls back only its own rows, and its blocks only when asked', async () => {
    const scene = await imported(vendor, { friends: ['ann=bob'], blocks: ['ann>eve'] });
    scene.people.befriend('bob', 'eve');
    scene.people.block('eve', 'ann');
    const preview = expectExit(await scene.rollback(), 0);
    expect([preview.message, preview.notices.join()]).toEqual([
      expect.stringContaining('2 friends'),
      expect.stringContaining('--prune-blocks'),
    ]);
    expectExit(await scene.rollback({ yes: true }), 0);
    expect([scene.friends(), scene.blocks()]).toEqual([both('bob=eve'), ['ann>eve', 'eve>ann']]);
    expect(expectExit(await scene.rollback({ yes: true, pruneBlocks: true }), 0).removed).toMatchObject({ blocks: 1 });
    expect(scene.blocks()).toEqual(['eve>ann']);
  });

  test('reports unfinished work after a kill, and finishes it without a second add', async () => {
    const scene = await imported(vendor, { friends: ['ann=bob'] });
    const source = { friends: ['ann=bob', ...ring(6, { remark: 'R' })] };
    const running = scene.spawn([
      'sync',
      ...scene.filesOf(source),
      '--with',
      'friends',
      '--to',
      vendor,
      '--state',
      'state.db',
      '--concurrency',
      '1',
    ]);
    scene.sandbox.onCall = ({ name, write }) => write && name.startsWith('friend') && running.child.kill('SIGKILL');
    expect((await running).signal).toBe('SIGKILL');
    scene.sandbox.onCall = undefined;
    expect(codes(expectExit(await scene.verify(), 3))).toHaveProperty('error work-undone');
    expectExit(await scene.sync(source), 0);
    expect(scene.writes().filter((name) => /import|add/.test(name))).toHaveLength(5);
    expectExit(await scene.rollback({ yes: true }), 0);
    expect(scene.friends()).toEqual([]);
  });

  test('recognises its own rows after the checkpoint is lost, with --reclaim', async () => {
    const source = { friends: [['ann=bob', { remark: 'B' }]] };
    const scene = await imported(vendor, source);
    scene.people.setRemark('ann', 'bob', 'Mine');
    const state = scene.path('new.db');
    expectExit(await scene.import(source, { state, adopt: true, reclaim: true }), 0);
    expect(scene.friend('ann', 'bob').remark).toBe('Mine');
    expectExit(await scene.rollback({ state, yes: true }), 0);
    expect(scene.friends()).toEqual([]);
  });
});

test('a friendship that becomes one-way keeps that side on Tencent, and ends on NetEase', async () => {
  for (const [vendor, left] of Object.entries({ tencent: ['ann>bob'], netease: [] })) {
    const scene = await imported(vendor, { friends: ['ann=bob'] });
    expectExit(await scene.sync({ friends: ['ann>bob'] }, { ...PRUNE, friendship: 'directed' }), 0);
    expect(scene.friends()).toEqual(left);
  }
});

test('a rollback on NetEase clears every remark that im-migrate wrote', async () => {
  const scene = await imported('netease', {
    friends: [
      ['ann>bob', { remark: 'B' }],
      ['bob>ann', { remark: 'A' }],
    ],
  });
  expectExit(await scene.rollback({ yes: true }), 0);
  scene.people.befriend('ann', 'bob');
  expect([scene.friend('ann', 'bob').remark, scene.friend('bob', 'ann').remark]).toEqual(['', '']);
});

describe.each(HOLDERS)('%s', (vendor) => {
  test.each([
    ['exists beside the friendship', { blockKeepsFriends: true }, 0],
    ['was refused', { blockCap: 0 }, 3],
  ])('keeps a friend deleted after a migrated block that %s', async (_, settings, exitCode) => {
    const friendly = { friends: ['ann=bob', 'cat=dan'], blocks: [] };
    const scene = await imported(vendor, friendly, settings);
    expect(told(expectExit(await scene.sync({ ...friendly, blocks: ['ann>bob'] }), exitCode))).toEqual([
      'friend-blocked',
    ]);
    scene.people.unfriend('bob', 'ann');
    await scene.sync(friendly, { pruneBlocks: true });
    expect([scene.friends(), scene.blocks()]).toEqual([both('cat=dan'), []]);
  });

  test("skips a friendship that a user's block prevents, after the migrated block is lifted", async () => {
    const scene = await imported(vendor, { friends: ['cat=dan'], blocks: ['ann>bob'] });
    scene.people.block('bob', 'ann');
    const source = { friends: ['cat=dan', 'ann=bob'], blocks: [] };
    expectExit(await scene.sync(source, LIFT), 0);
    await scene.expectSettled(source, LIFT);
    expect(scene.status()).toMatchObject({
      progress: { friends: { done: 2 } },
      standing: [{ code: 'friend-blocked' }, { code: 'friend-blocked' }],
    });
  });

  test('adds nothing that users may have undone, when it adopts the target as it is', async () => {
    const source = { friends: ['ann=bob', 'ann=cat'], blocks: ['dan>eve'] };
    const scene = await imported(vendor, source);
    scene.people.unfriend('ann', 'bob');
    scene.people.unblock('dan', 'eve');
    const options = { state: scene.path('new.db'), adopt: true, reclaim: true, onConflict: 'target' };
    const grown = { ...source, friends: [...source.friends, 'ann=new'] };
    expect(codes(expectExit(await scene.sync(grown, options), 3))['error conflict']).toBe(3);
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=cat', 'ann=new'), []]);
    await scene.expectSettled(grown, { state: options.state });
  });

  test('holds back a new friend if the list is full, and reports it only once', async () => {
    const scene = await imported(vendor, { blocks: ['ann>b', 'ann>c'] }, { blockCap: 2 });
    const [source, options] = [
      { blocks: ['ann>a', 'ann>b', 'ann>c'] },
      { keepGoing: true, limits: { count: { blocksPerUser: 2 } } },
    ];
    expect(expectExit(await scene.sync(source, options), 3).outcomes.blocks).toMatchObject({
      already: 2,
      skipped: 1,
      failed: 0,
    });
    await scene.expectSettled(source, options);
  });

  test('keeps the profile of someone who is left only as a friend', async () => {
    const source = (rows) => ({
      friends: ['ann=bob'],
      more: { 'members.csv': `group_id,user_id,user_name,role\ng,ann,Ann,owner\n${rows}` },
    });
    const scene = await imported(vendor, source('g,bob,Bob,member\n'));
    expectExit(await scene.sync(source(''), PRUNE), 0);
    expect(scene.sandbox.contents().users.bob.name).toBe('Bob');
  });
});

test('reports a block that removes a row of only the blocked user', async () => {
  const scene = await imported('tencent', { friends: ['ann=cat', 'bob=cat'] });
  scene.people.befriend('ann', 'bob');
  scene.people.dropFriend('ann', 'bob');
  expect(told(await scene.sync({ friends: ['ann=cat', 'bob=cat'], blocks: ['ann>bob'] }, PRUNE))).toEqual([
    'friend-blocked',
  ]);
});

test('fails for as long as a confirmed removal leaves a row with the mark of im-migrate', async () => {
  const scene = await imported('tencent', { friends: ['ann=bob', 'cat=dan'] });
  const putBack = { From_Account: 'ann', AddFriendItem: [{ To_Account: 'bob', AddSource: 'AddSource_Type_Migrate' }] };
  scene.sandbox.onCall = ({ name }) => name === 'friend_delete' && scene.sandbox.call('friend_import', putBack);
  expect(codes(expectExit(await scene.sync({ friends: ['cat=dan'] }, PRUNE), 3))).toHaveProperty('error write-failed');
  scene.sandbox.onCall = undefined;
  expectExit(await scene.sync({ friends: ['cat=dan'] }, PRUNE), 0);
  expect(scene.friends()).toEqual(both('cat=dan'));
});

test('both sides of a NetEase pair respect the block that was found, even if it is lifted during the run', async () => {
  const scene = await imported('netease', { friends: ['ann=cat', 'bob=cat'] });
  scene.people.block('bob', 'ann');
  let reads = 0;
  scene.sandbox.onCall = ({ name }) =>
    name === 'user/listBlackAndMuteList' && ++reads === 2 && scene.people.unblock('bob', 'ann');
  const source = { friends: ['ann=cat', 'bob=cat', ['ann=bob', { remark: 'B' }]] };
  expect(expectExit(await scene.sync(source), 0).outcomes.friends).toMatchObject({ skipped: 2, written: 0 });
  await scene.expectSettled(source);
});

test.each(['ours with no reply', "people's own"])(
  'a NetEase friendship, %s, that is deleted once it was seen is not added from its other side',
  async (whose) => {
    const scene = await imported('netease', { friends: ['ann=cat', 'bob=cat'] });
    if (whose === "people's own") scene.people.befriend('ann', 'bob');
    scene.sandbox.intercept = ({ name }) => (name === 'friend/add' ? 'lost-reply' : undefined);
    let isDeleted = false;
    scene.sandbox.onCall = ({ name }) => {
      if (isDeleted || name !== 'friend/get' || !scene.friend('ann', 'bob')) return;
      isDeleted = true;
      scene.people.unfriend('ann', 'bob');
    };
    const source = { friends: ['ann=cat', 'bob=cat', 'ann=bob'] };
    expectExit(await scene.sync(source), 3);
    await scene.expectSettled(source);
    expect(scene.friends()).toEqual(both('ann=cat', 'bob=cat'));
  },
);

test('a NetEase friendship stays deleted if only one side showed that users had made it again', async () => {
  const source = { friends: ['ann=bob', 'cat=dan'] };
  const scene = await imported('netease', source);
  let reads = 0;
  // The reads are the read before the write, ann's read-back and bob's.
  scene.sandbox.onCall = ({ name }) => name === 'friend/get' && ++reads === 2 && scene.people.befriend('ann', 'bob');
  expectExit(await scene.sync({ friends: ['cat=dan'] }, { ...PRUNE, concurrency: 1 }), 3);
  scene.people.unfriend('ann', 'bob');
  await scene.sync(source);
  expect(scene.friends()).toEqual(both('cat=dan'));
});

test('netease: a run that stops between the two sides of a blocked pair does not mistake it for a deleted friendship', async () => {
  const scene = await imported('netease', { friends: ['ann=cat', 'bob=cat'] });
  scene.sandbox.call('user/setSpecialRelation', { accid: 'ann', targetAcc: 'bob', relationType: 1, value: 1 });
  const source = { friends: ['ann=cat', 'bob=cat', 'ann=bob'] };
  const stopper = new AbortController();
  scene.sandbox.intercept = ({ name, body }) => {
    if (name !== 'friend/get' || body.accid !== 'bob') return undefined;
    stopper.abort();
    return 'bad-gateway';
  };
  await scene.sync(source, { signal: stopper.signal, concurrency: 1 });
  expect(stopper.signal.aborted).toBe(true);
  scene.sandbox.intercept = undefined;
  const resumed = await scene.sync(source);
  expect(told(resumed)).toEqual(['friend-blocked', 'friend-blocked']);
  expect(scene.friends()).toEqual(both('ann=cat', 'bob=cat'));
  await scene.expectSettled(source);
});

describe('netease: a friendship that users make again between the read-backs of its two sides', () => {
  async function madeAnew(source) {
    const scene = await social('netease');
    scene.sandbox.intercept = ({ name, body }) => {
      if (name !== 'friend/get' || body.accid !== 'bob') return;
      scene.sandbox.intercept = undefined;
      scene.people.unfriend('ann', 'bob');
      scene.sandbox.configure({ clockSkewSeconds: 60 });
      scene.people.befriend('ann', 'bob');
    };
    expectExit(await scene.import(source, { concurrency: 1 }), 0);
    return scene;
  }
  const source = { friends: ['ann=bob', 'cat=dan'] };

  test.each([
    ['a sync', (scene) => scene.sync({ friends: ['cat=dan'] }, PRUNE), both('ann=bob', 'cat=dan')],
    ['a rollback', (scene) => scene.rollback({ yes: true }), both('ann=bob')],
  ])('is kept by %s, as one side shows that the users made it', async (_, run, left) => {
    const scene = await madeAnew(source);
    expect(codes(await run(scene))).toMatchObject({ 'warning not-ours': 2 });
    expect(scene.friends()).toEqual(left);
    expect(await run(scene)).toMatchObject({ exitCode: 0, requests: { sent: 0 } });
  });

  test('leaves no work after a rollback, if the other side was already known to be made by the users', async () => {
    const scene = await madeAnew(source);
    await scene.sync({ friends: [['ann=bob', { remark: 'Bob' }], 'cat=dan'] });
    expectExit(await scene.rollback({ yes: true }), 0);
    expect(await scene.rollback({ yes: true })).toMatchObject({ exitCode: 0, requests: { sent: 0 } });
  });
});
