import { describe, expect, it } from 'vitest';
import { ids, openNetease } from './raw-clients.js';

const AB = { accid: 'a', faccid: 'b' };

async function open(settings, crowd = 0) {
  const client = await openNetease(settings);
  const { sandbox, send, code } = client;
  for (const accid of ['a', 'b', 'c', ...ids(crowd)]) sandbox.call('user/create', { accid });
  for (const faccid of ids(crowd)) sandbox.call('friend/add', { accid: 'a', faccid, type: 1 });
  return {
    ...client,
    add: (accid, faccid, fields) => code('friend/add', { accid, faccid, type: 1, ...fields }),
    relate: (targetAcc, value = 1, relationType = 1) =>
      code('user/setSpecialRelation', { accid: 'a', targetAcc, relationType, value }),
    list: (updatetime = 0) => send('friend/get', { accid: 'a', updatetime }),
    friends: () => sandbox.contents().friends,
    notified: () => sandbox.calls.at(-1).notified,
  };
}

describe('NetEase friends', () => {
  it('adds both sides, and shows the alias and the extensions in different reads', async () => {
    const { add, code, send, list, friends, notified } = await open();
    expect([await add('A', 'b', { msg: 'x'.repeat(256), serverex: 's' }), notified()]).toEqual([200, true]);
    expect([await code('friend/update', { ...AB, alias: '好'.repeat(128) }), notified()]).toEqual([200, false]);
    expect(await code('friend/update', { ...AB, alias: 'x'.repeat(129) })).toBe(414);
    expect(await code('friend/update', { ...AB, ex: 'x'.repeat(257) })).toBe(414);
    const row = { faccid: 'b', createtime: friends().a.b.addedAt * 1000, bidirection: true };
    expect(await list()).toEqual({ code: 200, size: 1, friends: [{ ...row, alias: '好'.repeat(128) }] });
    const { friend } = await send('friend/getByAccid', AB);
    expect(friend).toEqual({ ...row, updatetime: expect.any(Number), ex: null, serverex: 's' });
    expect([friends().b.a.remark, (await list(Date.now())).size]).toEqual(['', 0]);
    expect(await code('friend/get', { accid: 'a' })).toBe(414);
  });

  it('makes friends of a request only once it is accepted', async () => {
    const { add, friends } = await open();
    expect([await add('b', 'a', { type: 3 }), await add('a', 'b', { type: 2 }), friends()]).toEqual([414, 200, {}]);
    await add('b', 'a', { type: 3 });
    expect(Object.keys(friends()).sort()).toEqual(['a', 'b']);
  });

  it.each([
    ['notify', 200, true],
    ['refuse', 414, false],
  ])('repeatedAdd=%s', async (repeatedAdd, ...expected) => {
    const { add, notified } = await open({ repeatedAdd });
    await add('a', 'b');
    expect([await add('b', 'a'), notified()]).toEqual(expected);
  });

  it.each([
    ['succeed', 200],
    ['refuse', 403],
  ])('addAcrossBlock=%s', async (addAcrossBlock, expected) => {
    const { add, relate } = await open({ addAcrossBlock });
    await relate('b');
    expect([await add('a', 'b'), await add('b', 'a')]).toEqual([expected, expected]);
  });

  it.each([414, 403, 419])('contactRefusalCode=%i', async (contactRefusalCode) => {
    const { add, relate } = await open({ contactRefusalCode, friendCap: 1, blockCap: 1 });
    expect([await add('a', 'b'), await relate('b')]).toEqual([200, 200]);
    const refused = [add('a', 'c'), add('c', 'b'), add('c', 'c'), add('c', 'nobody'), relate('c')];
    expect(new Set(await Promise.all(refused))).toEqual(new Set([contactRefusalCode]));
  });

  it.each([414, 404, 200])('nonFriendReply=%i', async (nonFriendReply) => {
    const { code, send, friends } = await open({ nonFriendReply });
    expect([await code('friend/update', { ...AB, alias: 'Bo' }), friends()]).toEqual([nonFriendReply, {}]);
    const reply = await send('friend/getByAccid', AB);
    expect([reply.code, reply.friend]).toEqual([nonFriendReply, undefined]);
  });

  it.each([200, 414])('repeatedUndo=%i', async (repeatedUndo) => {
    const { code, relate } = await open({ repeatedUndo });
    await relate('b');
    expect([await code('friend/delete', AB), await relate('b'), await relate('c', 0)]).toEqual(
      Array(3).fill(repeatedUndo),
    );
  });

  it.each([
    [false, 'Bo'],
    [true, ''],
  ])('deletes both sides, with isDeleteAlias=%s', async (isDeleteAlias, remark) => {
    const { add, code, friends, notified } = await open();
    await add('a', 'b');
    await code('friend/update', { ...AB, alias: 'Bo' });
    await code('friend/delete', { ...AB, isDeleteAlias });
    expect([friends(), notified()]).toEqual([{}, true]);
    await add('b', 'a');
    expect(friends().a.b.remark).toBe(remark);
  });

  it.each([
    [{}, undefined],
    [{ emptyContactLists: 'empty' }, []],
    [{ formerFriends: 'listed' }, [{ faccid: 'b', createtime: 0, bidirection: false }]],
  ])('lists no present friend under %j', async (settings, expected) => {
    const { add, code, list } = await open(settings);
    await add('a', 'b');
    await code('friend/delete', AB);
    expect((await list()).friends).toEqual(expected);
  });

  it.each([
    [100, 2],
    [30, 5],
  ])('cuts the v1 list, and pages v2 under contactPageSize=%i', async (contactPageSize, pageCount) => {
    const { list, getV2 } = await open({ friendListLimit: 120, contactPageSize }, 150);
    expect((await list()).size).toBe(120);
    const pages = [];
    for (let data = { has_more: true, next_token: '' }; data.has_more; pages.push(data)) {
      ({ data } = await getV2('/im/v2.1/friends', { account_id: 'a', limit: 100, page_token: data.next_token }));
    }
    expect(pages.map((page) => page.total)).toEqual(Array(pageCount).fill(150));
    expect(pages.flatMap((page) => page.items.map((row) => row.friend_account_id)).sort()).toEqual(ids(150).sort());
  });

  it('checks the signature and the query of v2', async () => {
    const { getV2, post } = await open();
    const get = (query, headers) => getV2('/im/v2.1/friends', { account_id: 'a', ...query }, headers);
    expect(await get({}, { Nonce: 'other' })).toEqual({ code: 414, msg: 'checksum' });
    const replies = await Promise.all([get({ limit: 101 }), get({ page_token: '5' }), get({ account_id: 'nobody' })]);
    expect(replies.map((reply) => reply.code)).toEqual([414, 414, 102404]);
    expect((await post('v2/friends', { account_id: 'a' })).status).toBe(404);
  });
});

describe('NetEase blocks', () => {
  it.each([
    [true, 2],
    [false, 0],
  ])('keeps do-not-disturb apart, with blockKeepsFriends=%s', async (blockKeepsFriends, owners) => {
    const { sandbox, add, relate, send, getV2, friends } = await open({ blockKeepsFriends });
    await add('a', 'b');
    await relate('b');
    await relate('c', 1, 2);
    const lists = await send('user/listBlackAndMuteList', { accid: 'a' });
    expect(lists).toEqual({ code: 200, blacklist: ['b'], mutelist: ['c'] });
    expect((await getV2('/im/v2/block_contacts', { account_id: 'a' })).data).toEqual({ items: ['b'], has_more: false });
    expect([Object.keys(friends()).length, sandbox.contents().blocks]).toEqual([owners, { a: ['b'] }]);
  });
});
