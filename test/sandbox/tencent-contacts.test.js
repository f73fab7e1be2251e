import { describe, expect, it } from 'vitest';
import { ids, now, openTencent } from './raw-clients.js';

const SOURCE = 'AddSource_Type_Migrate';
const [REMARK, FOLDERS] = ['Tag_SNS_IM_Remark', 'Tag_SNS_IM_Group'];
const item = (To_Account, fields) => ({ To_Account, AddSource: SOURCE, ...fields });
const items = (accounts) => accounts.map((account) => item(account));
const tagsOf = (values = []) => Object.fromEntries(values.map(({ Tag, Value }) => [Tag, Value]));
const byAccount = (rows, field) => Object.fromEntries(rows.map((row) => [row.To_Account, row[field]]));
/** The call's code if it failed, and otherwise each item's. */
const outcome = (reply) => reply.ErrorCode || byAccount(reply.ResultItem, 'ResultCode');

async function open(settings, crowd = 0) {
  const client = await openTencent(settings);
  for (const UserID of ['a', 'b', 'c', 'd', ...ids(crowd)]) client.sandbox.call('account_import', { UserID });
  const ask = (name, body, From_Account = 'a') => client.send(name, { From_Account, ...body });
  const write = async (...args) => outcome(await ask(...args));
  return {
    ...client,
    ask,
    write,
    load: (AddFriendItem, owner) => write('friend_import', { AddFriendItem }, owner),
    block: (To_Account, owner) => write('black_list_add', { To_Account }, owner),
    friends: () => client.sandbox.contents().friends,
    notified: () => client.sandbox.calls.at(-1).notified,
  };
}

describe('Tencent friend writes', () => {
  it('imports one direction, and reads back only the tags that are set', async () => {
    const { load, ask, friends } = await open();
    const CustomItem = [{ Tag: 'Tag_SNS_Custom_Note', Value: 'x' }];
    const Remark = '好'.repeat(32);
    expect(await load([item('b', { Remark, GroupName: ['Work'], AddTime: 5, CustomItem })])).toEqual({ b: 0 });
    expect(friends()).toEqual({ a: { b: { remark: Remark, folders: ['Work'], addedAt: 5, source: SOURCE } } });
    const reply = await ask('friend_get', { StartIndex: 0 });
    expect(reply).toMatchObject({ ErrorDisplay: '', FriendNum: 1, CompleteFlag: 1 });
    expect(tagsOf(reply.UserDataItem[0].ValueItem)).toEqual({
      [REMARK]: Remark,
      [FOLDERS]: ['Work'],
      Tag_SNS_IM_AddSource: SOURCE,
      Tag_SNS_IM_AddTime: 5,
      Tag_SNS_Custom_Note: 'x',
    });
    const again = await ask('friend_get', { StartIndex: 0, StandardSequence: reply.StandardSequence });
    expect(again.UserDataItem[0].ValueItem).toEqual(CustomItem);
  });

  it.each([
    ['overwrite', 0, { remark: '', folders: [], addedAt: 9 }],
    ['refuse', 30001, { remark: 'Bo', folders: ['Work'], addedAt: 5 }],
  ])('existingFriend=%s', async (existingFriend, code, row) => {
    const { load, friends } = await open({ existingFriend });
    await load([item('b', { Remark: 'Bo', GroupName: ['Work'], AddTime: 5 })]);
    expect(await load([item('b', { AddTime: 9 })])).toEqual({ b: code });
    expect(friends().a.b).toMatchObject(row);
  });

  it.each([
    ['succeed', { b: 0, c: 0 }],
    ['refuse', { b: 30515, c: 30525 }],
  ])('importAcrossBlock=%s', async (importAcrossBlock, expected) => {
    const { load, block } = await open({ importAcrossBlock });
    await block(['b']);
    await block(['a'], 'c');
    expect(await load(items(['b', 'c']))).toEqual(expected);
  });

  it.each([
    [{}, item('nobody'), 30003],
    [{ unknownFriend: 'item' }, item('nobody'), { b: 0, nobody: 30003 }],
    [{}, item('c', { Remark: '好'.repeat(33) }), 30001],
    [{}, item('c', { GroupName: 'Work' }), 30001],
    [{}, item('c', { AddSource: 'AddSource_Type_Migration' }), 30001],
    [{}, item('b'), 30001],
    [{ badFriendItem: 'item' }, item('c', { GroupName: [''] }), { b: 0, c: 30001 }],
    [{ friendKeys: 'Note' }, item('c', { CustomItem: [{ Tag: 'Tag_SNS_Custom_Other', Value: '' }] }), 30001],
    [{}, item('a'), { a: 30001, b: 0 }],
    [{ selfContact: 'accept' }, item('a'), { a: 0, b: 0 }],
    [{}, item('c', { AddTime: now() + 999 }), 30001],
    [{ futureAddTime: 'store' }, item('c', { AddTime: now() + 999 }), { b: 0, c: 0 }],
    [{}, item('c', { GroupName: ids(32) }), { b: 0, c: 0 }],
    [{}, item('c', { GroupName: ids(33) }), { b: 0, c: 30011 }],
    [{ failItemEvery: 2 }, item('c'), { b: 0, c: 30006 }],
  ])('under %j, handles a second item (case %#)', async (settings, second, expected) => {
    const { load, friends } = await open(settings);
    expect(await load([item('b'), second])).toEqual(expected);
    const stored = Object.keys(expected).filter((account) => expected[account] === 0);
    expect(Object.keys(friends().a ?? {}).sort()).toEqual(stored);
  });

  it('refuses an unknown owner and an oversized batch', async () => {
    const { load, write } = await open({ unknownFriend: 'item', badFriendItem: 'item' });
    expect(await load([item('b')], 'nobody')).toBe(30003);
    expect(await load(items(ids(1001)))).toBe(30001);
    expect(await write('friend_add', { AddFriendItem: items(ids(101)) })).toBe(30001);
  });

  it.each([
    ['partial', { b: 0, c: 30010 }, { b: 0, c: 30013 }],
    ['refuse', { b: 30010, c: 30010 }, { b: 30013, c: 30013 }],
    ['call', 30010, 30013],
  ])('batchOverCap=%s', async (batchOverCap, friends, blocks) => {
    const { load, block } = await open({ batchOverCap, friendCap: 1, blockCap: 1 });
    expect([await load(items(['b', 'c'])), await block(['b', 'c'])]).toEqual([friends, blocks]);
  });

  it.each([false, true])('importNotifies=%s', async (importNotifies) => {
    const { load, notified } = await open({ importNotifies });
    await load([item('b')]);
    expect(notified()).toBe(importNotifies);
  });

  it.each([
    ['NeedConfirm', 30539, []],
    ['DenyAny', 30516, []],
    ['AllowAny', 0, ['a', 'b']],
  ])('adds both ways, unforced, under allowType=%s', async (allowType, code, owners) => {
    const { write, friends, notified } = await open({ allowType });
    expect(await write('friend_add', { AddFriendItem: [item('b', { GroupName: 'Work' })] })).toEqual({ b: code });
    expect([Object.keys(friends()).sort(), notified()]).toEqual([owners, allowType !== 'DenyAny']);
  });

  it('refuses a forced add for a friend, a full list or a block', async () => {
    const { write, load, block } = await open({ friendCap: 2 });
    const add = (accounts) => write('friend_add', { AddFriendItem: items(accounts), ForceAddFlags: 1 });
    await add(['b']);
    await load(items(['b', 'd']), 'c');
    await block(['a'], 'd');
    expect(await add(['b', 'c', 'd'])).toEqual({ b: 30001, c: 30014, d: 30525 });
  });

  it('updates the named tags, and counts emptied folders until they are deleted', async () => {
    const { load, write, ask, friends } = await open();
    const update = (To_Account, Tag, Value) =>
      write('friend_update', { UpdateItem: [{ To_Account, SnsItem: [{ Tag, Value }] }] });
    await load([item('b', { Remark: 'Bo', GroupName: ids(32) })]);
    expect(await update('b', FOLDERS, ['u0', 'u1'])).toEqual({ b: 0 });
    expect(await update('b', FOLDERS, ['Work'])).toEqual({ b: 30011 });
    expect(await update('c', REMARK, 'Cy')).toEqual({ c: 30001 });
    expect(await update('b', 'Tag_SNS_IM_AddSource', SOURCE)).toBe(30001);
    expect(await write('group_add', { GroupName: ['Work'] })).toBe(30011);
    await ask('group_delete', { GroupName: ['u0'] });
    expect(await write('group_add', { GroupName: ['Work'], To_Account: ['b', 'c'] })).toEqual({ b: 0, c: 30001 });
    expect(friends().a.b).toMatchObject({ remark: 'Bo', folders: ['u1', 'Work'] });
  });

  it.each([31704, 30001])('deletes one side or both, with notFriendCode=%i', async (notFriendCode) => {
    const { ask, friends, notified } = await open({ notFriendCode });
    await ask('friend_add', { AddFriendItem: items(['b', 'c']), ForceAddFlags: 1 });
    const reply = await ask('friend_delete', { To_Account: ['b', 'd'], DeleteType: 'Delete_Type_Single' });
    expect([outcome(reply), reply.Fail_Account, notified()]).toEqual([{ b: 0, d: notFriendCode }, undefined, false]);
    await ask('friend_delete_all', { DeleteType: 'Delete_Type_Both' });
    expect([Object.keys(friends()), notified()]).toEqual([['b'], true]);
  });

  it.each([
    ['clash', [0, 30008]],
    ['apply', [0, 0]],
  ])('overlappingWrites=%s', async (overlappingWrites, codes) => {
    const { ask } = await open({ overlappingWrites, latencyMs: 400 });
    const load = (other, owner) => ask('friend_import', { AddFriendItem: [item(other)] }, owner);
    const together = async (...calls) => (await Promise.all(calls)).map((reply) => reply.ErrorCode).sort();
    expect(await together(load('b'), load('c'))).toEqual(codes);
    expect(await together(ask('black_list_add', { To_Account: ['b'] }), load('c', 'b'))).toEqual(codes);
    expect(await together(load('d'), load('a', 'd'))).toEqual([0, 0]);
  });

  it('gives an internal fault the code of this service', async () => {
    expect(await (await open({ faultRate: 1, faults: 'internal' })).load([item('b')])).toBe(30006);
  });
});

describe('Tencent contact reads and blocks', () => {
  it.each([
    [{}, [100, 50]],
    [{ friendPageSize: 1000 }, [150]],
    [{ overlappingContactPages: true }, [100, 51]],
  ])('pages friends under %j', async (settings, sizes) => {
    const { load, ask } = await open(settings, 150);
    await load(items(ids(150)));
    const pages = [];
    for (let reply = { NextStartIndex: 0 }; !reply.CompleteFlag; pages.push(reply.UserDataItem)) {
      reply = await ask('friend_get', { StartIndex: reply.NextStartIndex });
    }
    expect(pages.map((page) => page.length)).toEqual(sizes);
    expect(new Set(pages.flat().map((row) => row.To_Account))).toEqual(new Set(ids(150)));
  });

  it.each([
    ['absent', undefined],
    ['empty', []],
  ])('emptyContactLists=%s', async (emptyContactLists, expected) => {
    const { ask } = await open({ emptyContactLists });
    const { BlackListItem } = await ask('black_list_get', { StartIndex: 0, MaxLimited: 100, LastSequence: 0 });
    expect([(await ask('friend_get', { StartIndex: 0 })).UserDataItem, BlackListItem]).toEqual([expected, expected]);
  });

  it('reads chosen tags of chosen friends', async () => {
    const { load, ask } = await open();
    await load([item('b', { Remark: 'Bo' })]);
    const reply = await ask('friend_get_list', { To_Account: ['b', 'c'], TagList: [REMARK] });
    expect(byAccount(reply.InfoItem, 'SnsProfileItem')).toEqual({ b: [{ Tag: REMARK, Value: 'Bo' }] });
    expect(reply).toMatchObject({ ErrorCode: 0, Fail_Account: ['c'] });
  });

  it.each([
    ['friend_check', 'InfoItem', 'load', 'CheckResult_Type_', 'NoRelation'],
    ['black_list_check', 'BlackListCheckItem', 'block', 'BlackCheckResult_Type_', 'NO'],
  ])('%s says "no relation" for a failed item too', async (name, key, act, prefix, none) => {
    const client = await open({ unknownFriend: 'item' });
    const list = (accounts, owner) => client[act](act === 'load' ? items(accounts) : accounts, owner);
    await list(['b', 'c']);
    await list(['a'], 'c');
    await list(['a'], 'd');
    const check = async (type) => {
      const reply = await client.ask(name, { To_Account: ['b', 'c', 'd', 'nobody'], CheckType: prefix + type });
      expect(reply.Fail_Account).toEqual(['nobody']);
      return reply[key].map(({ Relation }) => Relation.replace(prefix, '')).reverse();
    };
    expect(await check('Both')).toEqual(['AWithB', 'BothWay', 'BWithA', none]);
    expect(await check('Single')).toEqual(['AWithB', 'AWithB', none, none]);
  });

  it.each([
    [false, []],
    [true, ['a', 'b']],
  ])('blockKeepsFriends=%s', async (blockKeepsFriends, owners) => {
    const { ask, write, block, friends, notified } = await open({ blockKeepsFriends });
    const unblock = () => write('black_list_delete', { To_Account: ['b'] });
    await ask('friend_add', { AddFriendItem: [item('b')], ForceAddFlags: 1 });
    expect([await block(['b']), notified(), await block(['b'])]).toEqual([{ b: 0 }, !blockKeepsFriends, { b: 30001 }]);
    expect([await unblock(), await unblock()]).toEqual([{ b: 0 }, { b: 30001 }]);
    expect(Object.keys(friends()).sort()).toEqual(owners);
  });

  it.each([
    [100, 0],
    [2, 2],
  ])('pages blocks under blockPageSize=%i', async (blockPageSize, next) => {
    const { ask, block } = await open({ blockPageSize });
    await block(['b', 'c', 'd']);
    const get = (fields) => ask('black_list_get', { StartIndex: 0, MaxLimited: 100, LastSequence: 0, ...fields });
    expect(await get()).toMatchObject({ StartIndex: next, CurruentSequence: 3 });
    expect(await get({ StartIndex: 2 })).toMatchObject({ StartIndex: 0, BlackListItem: [{ To_Account: 'b' }] });
    expect(await get({ MaxLimited: 101 })).toMatchObject({ ErrorCode: 30001 });
    expect(await get({ LastSequence: undefined })).toMatchObject({ ErrorCode: 30001 });
  });
});
