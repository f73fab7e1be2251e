import { describe, expect, test } from 'vitest';
import { codes, example } from '../support/project.js';
import { both, expectExit, HOLDERS, imported, social } from './support.js';

const ADDED = 1_600_000_000;
const ADD = { tencent: 'friend_import', netease: 'friend/add' };

describe.each(HOLDERS)('%s', (vendor) => {
  test('migrates friends and blocks, and creates accounts for their users', async () => {
    const source = { friends: [['ann=bob', { remark: '老王' }], 'ann=cat'], blocks: ['bob>dan'] };
    const scene = await social(vendor);
    const result = expectExit(await scene.import(source), 0);
    expect(result).toMatchObject({
      source: { users: 4, friends: 4, blocks: 1 },
      outcomes: { friends: { written: 4, pending: 0 }, blocks: { written: 1 } },
      verification: { checked: { friends: 4, blocks: 1 } },
    });
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=bob', 'ann=cat'), ['bob>dan']]);
    expect([scene.friend('ann', 'bob').remark, scene.friend('bob', 'ann').remark]).toEqual(['老王', '']);
    expect(scene.calls(ADD[vendor])).toHaveLength(vendor === 'tencent' ? 3 : 2);
    await scene.expectSettled(source);
    expect(expectExit(await scene.verify(), 0).verification.checked).toMatchObject({ friends: 4, blocks: 1 });
    expect(scene.status().progress).toMatchObject({ friends: { done: 4 }, blocks: { done: 1 } });
  });

  test('asks what a row without a reverse row means, and writes nothing', async () => {
    const scene = await social(vendor);
    const source = { friends: ['ann=bob', ['cat>ann', { remark: 'Boss' }]] };
    const refused = expectExit(await scene.import(source, { skipInvalid: true }), 2);
    expect(refused.message).toMatch(/friends\.csv.*4.*3 friend rows.*2 have a reverse row and 1 has none/);
    expect(refused.remedy ?? example(refused, 'unclear-friendship').remedy).toContain('--friendship mutual');
    expect(scene.sandbox.calls).toEqual([]);
    expectExit(await scene.import(source, { friendship: 'mutual' }), 0);
    expect(scene.friends()).toEqual(both('ann=bob', 'ann=cat'));
    expect([scene.friend('cat', 'ann').remark, scene.friend('ann', 'cat').remark]).toEqual(['Boss', '']);
  });

  test('never makes a one-way friendship mutual', async () => {
    const scene = await social(vendor);
    const result = expectExit(await scene.import({ friends: ['ann=bob', 'cat>ann'] }, { friendship: 'directed' }), 0);
    expect(scene.friends()).toEqual([...both('ann=bob'), ...(vendor === 'tencent' ? ['cat>ann'] : [])]);
    expect(codes(result)['warning one-way-friend']).toBe(vendor === 'tencent' ? undefined : 1);
    if (vendor === 'netease')
      expect(scene.read('report/rejected.csv')).toMatch(/^friend,,cat,.*one-way-friend.*,ann,/m);
  });

  test.each([['friends', 'blocks'], ['friends']])('lets a block in the source win, with %s %s', async (...lists) => {
    const scene = await social(vendor);
    const result = await scene.import({ friends: ['ann=bob', 'ann=cat'], blocks: ['bob>ann'] }, { with: lists });
    expect(codes(expectExit(result, 0))['warning friend-blocked']).toBe(2);
    expect(result.message).toContain(' 2 friends');
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=cat'), lists.length > 1 ? ['bob>ann'] : []]);
    expectExit(
      await scene.import(
        { more: { 'again.csv': `${scene.read('report/rejected.csv')}user,,ann\r\n` } },
        { with: lists },
      ),
      0,
    );
    expect(scene.friends()).toEqual(both('ann=cat'));
  });

  test.each([
    ['ann', 'bob'],
    ['bob', 'ann'],
  ])('adds no friendship where %s blocks %s on the target, also once that is lifted', async (blocker, blocked) => {
    const scene = await social(vendor);
    scene.signUp('ann', 'bob');
    scene.people.block(blocker, blocked);
    const source = { friends: ['ann=bob', 'ann=cat'] };
    const result = expectExit(await scene.import(source), 0);
    expect(result.news.findings.map(({ code }) => code)).toEqual(['friend-blocked', 'friend-blocked']);
    expect(result.outcomes.friends).toMatchObject({ written: 2, skipped: 2 });
    scene.people.unblock(blocker, blocked);
    await scene.expectSettled(source);
    expectExit(await scene.verify({ repair: true }), 0);
    expect(scene.friends()).toEqual(both('ann=cat'));
  });

  test('reports once a block that conflicts with a friendship on the target', async () => {
    const scene = await social(vendor);
    scene.signUp('ann', 'bob');
    scene.people.befriend('ann', 'bob');
    const result = expectExit(await scene.import({ blocks: ['ann>bob'] }), 0);
    expect(result.news.findings).toMatchObject([{ code: 'friend-blocked', user_id: 'ann', other_id: 'bob' }]);
    expect(scene.blocks()).toEqual(['ann>bob']);
    await scene.expectSettled({ blocks: ['ann>bob'] });
  });

  test('leaves a friendship that exists as it is, now and later', async () => {
    const scene = await social(vendor);
    scene.signUp('ann', 'bob');
    scene.people.befriend('ann', 'bob');
    scene.people.setRemark('ann', 'bob', 'Mine');
    const before = scene.sandbox.contents().friends;
    const result = expectExit(await scene.import({ friends: [['ann=bob', { remark: 'Old', added_at: ADDED }]] }), 0);
    expect(result.outcomes.friends).toMatchObject({ written: 0, already: 2 });
    expect(result.lost.map(({ field }) => field)).toContain('remark');
    await scene.expectSettled({ friends: [['ann=bob', { remark: 'Newer' }]] });
    expectExit(await scene.verify(), 0);
    expectExit(await scene.rollback({ yes: true }), 0);
    expect(scene.sandbox.contents().friends).toEqual(before);
  });

  test('checks texts before the first write, and accepts the corrected rows', async () => {
    const scene = await social(vendor);
    const source = { friends: [['ann=bob', { remark: '长'.repeat(130) }], 'ann=cat'] };
    const refused = expectExit(await scene.import(source), 2);
    expect(example(refused, 'text-too-long')).toMatchObject({
      user_id: 'ann',
      other_id: 'bob',
      field: 'remark',
      line: 2,
    });
    expect(scene.sandbox.calls).toEqual([]);
    expectExit(await scene.import(source, { skipInvalid: true }), 3);
    expect(scene.friends()).toEqual([...both('ann=cat'), ...(vendor === 'tencent' ? ['bob>ann'] : [])].sort());
    const corrected = scene.read('report/rejected.csv').replace(/长{130}/g, 'Short');
    expectExit(await scene.import({ more: { 'fixed.csv': corrected } }, { with: ['friends'] }), 0);
    expect(scene.friends()).toEqual(both('ann=bob', 'ann=cat'));
    expect(scene.friend('ann', 'bob').remark).toBe('Short');
  });

  test('checks the caps before the first write, and leaves out only what does not fit', async () => {
    const scene = await social(vendor, { friendCap: 2, blockCap: 1 });
    const source = { friends: ['hub=a', 'hub=b', 'hub=c'], blocks: ['a>x', 'a>y'] };
    const limits = { seconds: { retry: 3 }, count: { friendsPerUser: 2, blocksPerUser: 1 } };
    expect(codes(expectExit(await scene.import(source, { limits }), 2))['error list-too-long']).toBe(2);
    expect(scene.sandbox.calls).toEqual([]);
    const result = expectExit(await scene.import(source, { limits, skipInvalid: true }), 3);
    expect(result.outcomes).toMatchObject({ friends: { failed: 0 }, blocks: { written: 1, skipped: 1 } });
    expect(scene.friends()).toEqual([...both('hub=a', 'hub=b'), ...(vendor === 'tencent' ? ['c>hub'] : [])].sort());
  });

  test('reports a failure if the target has less room than expected, and finishes once it has more', async () => {
    const scene = await social(vendor, { friendCap: 1, blockCap: 1 });
    const source = { friends: ['hub=a', 'hub=b'], blocks: ['a>x', 'a>y'] };
    const result = expectExit(await scene.import(source), 3);
    expect(result.outcomes).toMatchObject({ friends: { failed: vendor === 'tencent' ? 1 : 2 }, blocks: { failed: 1 } });
    expect(scene.status().failures).toContainEqual(expect.objectContaining({ kind: 'block', user_id: 'a' }));
    expectExit(await scene.verify(), 3);
    scene.sandbox.configure({ friendCap: 10, blockCap: 10 });
    expectExit(await scene.import(source), 0);
    expect([scene.friends(), scene.blocks()]).toEqual([both('hub=a', 'hub=b'), ['a>x', 'a>y']]);
    expect(scene.status().status).toBe('done');
  });

  test('gives a deleted user neither an account nor contacts', async () => {
    const users = 'user_id,user_name,is_deleted\nann,Ann,0\nbob,Bob,1\ncat,Cat,0\n';
    const source = { friends: ['ann=bob', 'ann=cat', 'cat>cat'], blocks: ['cat>bob'], more: { 'users.csv': users } };
    const scene = await imported(vendor, source);
    expect(Object.keys(scene.sandbox.contents().users)).not.toContain('bob');
    expect([scene.friends(), scene.blocks()]).toEqual([both('ann=cat'), []]);
  });

  test('reads before it repeats a write whose reply was lost', async () => {
    const scene = await social(vendor);
    scene.sandbox.intercept = ({ write, name }) =>
      write && /friend|black|Special/.test(name) ? 'lost-reply' : undefined;
    expectExit(await scene.import({ friends: [['ann=bob', { remark: 'B' }]], blocks: ['ann>cat'] }), 0);
    expect(scene.calls(ADD[vendor])).toHaveLength(vendor === 'tencent' ? 2 : 1);
    scene.sandbox.intercept = undefined;
    expectExit(await scene.rollback({ yes: true, pruneBlocks: true }), 0);
    expect([scene.friends(), scene.blocks()]).toEqual([[], []]);
  });

  test('does not add again a friend who is deleted before the read-back', async () => {
    const scene = await social(vendor);
    scene.sandbox.onCall = ({ name }) =>
      name === ADD[vendor] && scene.friend('ann', 'bob') && scene.people.dropFriend('ann', 'bob');
    const source = { friends: ['ann=bob'] };
    expect(codes(expectExit(await scene.import(source), 3))).toHaveProperty('error conflict');
    await scene.expectSettled(source);
    expect(scene.friend('ann', 'bob')).toBeUndefined();
  });

  test('goes on without someone whose account was deleted on the target', async () => {
    const scene = await imported(vendor, { friends: ['ann=bob', 'cat=dan'] });
    if (vendor === 'netease') return expect(() => scene.people.deleteAccount('bob')).toThrow();
    scene.people.deleteAccount('bob');
    const source = { friends: ['ann=bob', 'cat=dan', 'cat=bob', 'cat=ann'] };
    expect(codes(expectExit(await scene.sync(source), 3))['error conflict']).toBe(1);
    expect(scene.friends()).toEqual(both('cat=dan', 'cat=ann'));
    await scene.expectSettled(source);
  });

  test('moves only the contacts among the users of the chosen groups', async () => {
    const scene = await social(vendor);
    const members = 'group_id,user_id,role\ng1,ann,owner\ng1,bob,member\ng2,cat,owner\n';
    const source = { friends: ['ann=bob', 'ann=cat'], more: { 'members.csv': members } };
    const groups = scene.write('pilot.txt', 'g1\n');
    expectExit(await scene.import(source, { groups }), 0);
    expect(scene.friends()).toEqual(both('ann=bob'));
    expectExit(await scene.import(source), 0);
    await scene.expectSettled(source, { groups, prune: true });
    expect(scene.friends()).toEqual(both('ann=bob', 'ann=cat'));
  });
});

describe('tencent', () => {
  test('keeps the time and the folders', async () => {
    const friends = [
      ['ann=bob', { friend_group: '同事', added_at: ADDED }],
      ['ann>bob', { friend_group: '球友' }],
    ];
    const scene = await imported('tencent', { friends });
    expect(scene.friend('ann', 'bob')).toMatchObject({ addedAt: ADDED, source: 'AddSource_Type_Migrate' });
    expect(scene.friend('ann', 'bob').folders.toSorted()).toEqual(['同事', '球友']);
  });

  test('reports the folders that do not fit, by the limit or by what the user has made', async () => {
    const many = Array.from({ length: 34 }, (_, index) => [`hub=u${index}`, { friend_group: `f${index}` }]);
    const scene = await social('tencent');
    expect(expectExit(await scene.import({ friends: many }), 0).lost).toMatchObject([
      { field: 'friend_group', count: 2 },
    ]);
    // An emptied folder still counts towards the limit.
    const source = { friends: [...many.slice(1, 32), ['hub=new', { friend_group: 'fresh', remark: 'New' }]] };
    expect(expectExit(await scene.sync(source), 0).lost).toMatchObject([{ field: 'friend_group', count: 1 }]);
    expect(scene.friend('hub', 'new')).toMatchObject({ remark: 'New', folders: [] });
    await scene.expectSettled(source);
    expectExit(await scene.verify(), 0);
  });

  test.each([true, false])('compares ids as the server does, when case is ignored: %s', async (foldCase) => {
    const scene = await social('tencent', { foldCase });
    scene.signUp('ann', 'bob');
    scene.people.befriend('ann', 'bob');
    scene.people.setRemark('ann', 'bob', 'Mine');
    expectExit(await scene.import({ friends: [['ann=Bob', { remark: 'Old' }]] }), 0);
    expect(scene.friends()).toEqual(foldCase ? both('ann=bob') : both('ann=bob', 'ann=Bob'));
    expect(scene.friend('ann', 'bob').remark).toBe('Mine');
    expectExit(await scene.verify(), 0);
  });

  test('refuses a time in the future, which --fix leaves out', async () => {
    const scene = await social('tencent');
    const source = { friends: [['ann=bob', { added_at: 4_000_000_000 }]] };
    expect(codes(expectExit(await scene.import(source), 2))).toHaveProperty('error time-in-future');
    expectExit(await scene.import(source, { fix: 'times' }), 0);
    expect(scene.friend('ann', 'bob').addedAt).toBeLessThan(4_000_000_000);
  });

  test('takes two calls a user on a first import', async () => {
    const friends = Array.from({ length: 200 }, (_, index) => [`u${index}=u${(index + 1) % 200}`, { remark: 'R' }]);
    const scene = await imported('tencent', { friends });
    expect(scene.sandbox.calls.length).toBeLessThanOrEqual(200 * 2.2);
  });

  test('finishes a long list although single items fail', async () => {
    const friends = Array.from({ length: 1100 }, (_, index) => `hub>u${index}`);
    const scene = await social('tencent', { failItemEvery: 25 });
    scene.signUp('hub');
    expectExit(await scene.import({ friends }, { friendship: 'directed' }), 0);
    expect(scene.friends()).toHaveLength(1100);
  });
});

describe('netease', () => {
  test('counts the people who are notified in the dry run', async () => {
    const scene = await social('netease');
    const source = {
      friends: [['ann=bob', { remark: 'B', friend_group: 'F', added_at: ADDED }], 'ann=cat', 'bob=cat'],
    };
    const plan = expectExit(await scene.import(source, { dryRun: true }), 0);
    expect(plan.notifications).toMatchObject([{ call: 'friend/add', count: 3 }]);
    expect(plan.lost.map(({ field }) => field).sort()).toEqual(['added_at', 'friend_group']);
    await scene.import(source);
    expect(scene.sandbox.calls.filter(({ notified }) => notified)).toHaveLength(3);
  });

  test('reads the rest of a list that is cut at 3,000', async () => {
    const scene = await social('netease', { friendCap: 5000 });
    const others = Array.from({ length: 3005 }, (_, index) => `u${index}`);
    scene.signUp('hub', ...others);
    for (const other of others) scene.people.befriend('hub', other);
    const result = expectExit(await scene.import({ friends: others.slice(-8).map((other) => `hub=${other}`) }), 0);
    expect(result.outcomes.friends).toMatchObject({ already: 16, written: 0 });
    expect(scene.calls('v2/friends').length).toBeGreaterThan(0);
  });
});

test('iFlytek reports both as lost, and asks nothing about them', async () => {
  const scene = await social('iflytek');
  const result = expectExit(await scene.import({ friends: ['ann=bob', 'ann>cat'], blocks: ['bob>dan'] }), 0);
  expect(result.lost).toMatchObject([
    { field: 'friends', count: 3 },
    { field: 'blocks', count: 1 },
  ]);
});
