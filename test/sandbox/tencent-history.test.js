import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { ids, openNetease, openTencent } from './raw-clients.js';

const NOW = 1_800_000_000;
const DAY = 86_400;
const MADE = NOW - 30 * DAY;
const T = NOW - DAY;
const FILE = { MsgType: 'TIMFileElem', MsgContent: { Url: 'https://files.test/a', UUID: 'a', Download_Flag: 2 } };
const CUSTOM = { MsgType: 'TIMCustomElem', MsgContent: { Data: 'x' } };

const text = (Text) => [{ MsgType: 'TIMTextElem', MsgContent: { Text } }];
const bodyOfBytes = (bytes) => text('x'.repeat(bytes - JSON.stringify(text('')).length));
const said = (SendTime, fields) => ({ From_Account: 'a', SendTime, Random: SendTime, MsgBody: text('hi'), ...fields });
const run = (count, from = T) => Array.from({ length: count }, (_, index) => said(from + index));
const pass = (seconds) => vi.setSystemTime(Date.now() + seconds * 1000);

beforeEach(() => vi.useFakeTimers({ toFake: ['Date'], now: NOW * 1000 }));
afterEach(() => vi.useRealTimers());

function storePath() {
  const folder = mkdtempSync(join(tmpdir(), 'sandbox-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, 'store.jsonl');
}

async function open(settings, { Type = 'Public', store } = {}) {
  const client = await openTencent({ directReadLagMs: 0, ...settings }, { store });
  const { sandbox, send } = client;
  const GroupId = Type === 'Community' ? '@TGS#_g' : 'g';
  for (const UserID of ['a', 'b', 'c']) sandbox.call('account_import', { UserID });
  sandbox.call('import_group', { GroupId, Type, Name: 'G', Owner_Account: 'a', CreateTime: MADE });
  sandbox.call('import_group_member', { GroupId, MemberList: [{ Member_Account: 'b' }] });
  const ask = (name, body) => send(name, { GroupId, ...body });
  const roam = (fields) =>
    send('admin_getroammsg', {
      Operator_Account: 'a',
      Peer_Account: 'b',
      MaxCnt: 100,
      MinTime: 0,
      MaxTime: NOW + DAY,
      ...fields,
    });
  return {
    ...client,
    ask,
    roam,
    /** The call's code if it failed, and otherwise each message's. */
    load: async (MsgList, fields) => {
      const reply = await ask('import_group_msg', { MsgList, ...fields });
      return reply.ErrorCode || reply.ImportMsgResult.map(({ Result }) => Result);
    },
    seed: (messages) => {
      for (const message of messages) sandbox.call('import_group_msg', { GroupId, MsgList: [message] });
    },
    read: (fields) => ask('group_msg_get_simple', { ReqMsgNumber: 20, WithRecalledMsg: 1, ...fields }),
    info: async () => (await send('get_group_info', { GroupIdList: [GroupId] })).GroupInfo[0],
    stored: () => sandbox.history().groups[GroupId],
    unread: () => sandbox.history().unread[GroupId],
    tell: (fields) =>
      client.code('importmsg', {
        SyncFromOldSystem: 2,
        From_Account: 'a',
        To_Account: 'b',
        MsgSeq: 1,
        MsgRandom: 9,
        MsgTimeStamp: T,
        MsgBody: text('hi'),
        ...fields,
      }),
    seen: async (fields) => (await roam(fields)).MsgList.map(({ MsgSeq }) => MsgSeq),
    hide: (MsgKeyList) => send('delete_c2c_msg_ramble', { Operator_Account: 'a', Peer_Account: 'b', MsgKeyList }),
  };
}

const seqs = (reply) => reply.RspMsgList.map(({ MsgSeq }) => MsgSeq);
const AS_B = { Operator_Account: 'b', Peer_Account: 'a' };
const FROM_B = { From_Account: 'b', To_Account: 'a' };

describe('importing group messages', () => {
  it('stores them silently, and gives them back newest first', async () => {
    const { sandbox, ask, read, info, stored } = await open();
    expect(await info()).toMatchObject({ NextMsgSeq: 1, LastMsgTime: 0 });
    const reply = await ask('import_group_msg', { MsgList: [said(T), said(T + 1, { From_Account: 'c' })] });
    expect(reply.ImportMsgResult).toEqual([1, 2].map((MsgSeq) => ({ Result: 0, MsgSeq, MsgTime: T + MsgSeq - 1 })));
    expect(sandbox.calls.at(-1)).toMatchObject({ write: true, notified: false });
    expect(await info()).toMatchObject({ NextMsgSeq: 3, LastMsgTime: T + 1 });
    expect((await read()).RspMsgList).toMatchObject([
      { MsgSeq: 2, From_Account: 'c' },
      { MsgSeq: 1, From_Account: 'a', MsgTimeStamp: T, MsgRandom: T, MsgBody: text('hi'), IsPlaceMsg: 0 },
    ]);
    expect(stored()[0]).toEqual({
      seq: 1,
      from: 'a',
      time: T,
      random: T,
      body: text('hi'),
      kind: 'imported',
      isRecalled: false,
      isExpired: false,
    });
  });

  const LATE = [said(T), said(T - 5), said(T + 1)];
  const LONG = [said(T, { MsgBody: bodyOfBytes(12_000) }), said(T + 1, { MsgBody: bodyOfBytes(12_001) })];
  const STRANGER = [said(T), said(T + 1, { From_Account: 'nobody' })];
  const repeat = (time, fields) => [said(T), said(time, { Random: T, ...fields })];

  it.each([
    ['seven', {}, run(7), [0, 0, 0, 0, 0, 0, 0], 7],
    ['eight', {}, run(8), 10004, 0],
    ['eight', { groupMessageBatch: 20 }, run(8), [0, 0, 0, 0, 0, 0, 0, 0], 8],
    ['the bounds of time', {}, [MADE, MADE + 1, NOW - 1, NOW].map((time) => said(time)), [10004, 0, 0, 10004], 2],
    ['one second twice', {}, [said(T), said(T, { Random: 1 })], [0, 10004], 1],
    ['one second twice', { sameSecond: 'accept' }, [said(T), said(T, { Random: 1 })], [0, 0], 2],
    ['one out of order', {}, LATE, [0, 10004, 0], 2],
    ['one out of order', { failedMessage: 'stop' }, LATE, [0, 10004, 10004], 1],
    ['one out of order', { failedMessage: 'call' }, LATE, 10004, 0],
    ['one out of order', { failedResults: 'omitted' }, LATE, [0, 0], 2],
    ['a long one', {}, LONG, [0, 80002], 1],
    ['a long one', { longMessage: 'call' }, LONG, 10020, 0],
    ['a long one', { messageBytes: 12_288 }, LONG, [0, 0], 2],
    ['a banned word', { bannedWords: 'spam' }, [said(T, { MsgBody: text('a spam') }), said(T + 1)], [80001, 0], 1],
    ['a file', {}, [said(T, { MsgBody: [FILE] })], 10004, 0],
    ['a file', { groupElements: 'all' }, [said(T, { MsgBody: [FILE] })], [0], 1],
    ['one custom element', {}, [said(T, { MsgBody: [CUSTOM, ...text('hi')] })], [0], 1],
    ['two custom elements', {}, [said(T, { MsgBody: [CUSTOM, CUSTOM] })], 10004, 0],
    ['no element', {}, [said(T, { MsgBody: [] })], 10004, 0],
    ['custom data', {}, [said(T, { CloudCustomData: 'x' })], 10004, 0],
    ['no Random', {}, [said(T, { Random: undefined })], [0], 1],
    ['an unknown sender', {}, STRANGER, 10019, 0],
    ['an unknown sender', { unknownSender: 10004 }, STRANGER, 10004, 0],
    ['an unknown sender', { unknownSender: 'item' }, STRANGER, [0, 10004], 1],
    ['an unknown sender', { unknownSender: 'accept' }, STRANGER, [0, 0], 2],
    ['an expired one', { expiredGroupImport: 'refuse' }, [said(MADE + 1), said(T)], [10004, 0], 1],
    ['a repeated Random', {}, repeat(T + 1000), [0, 0], 1],
    ['a repeated Random', { repeatedRandom: 'refuse' }, repeat(T + 1), [0, 10004], 1],
    ['a repeated Random', { randomWindowSeconds: 0 }, repeat(T + 1), [0, 0], 2],
    ['a repeated Random', { randomClock: 'sent' }, repeat(T + 300), [0, 0], 2],
    ["another sender's Random", {}, repeat(T + 1, { From_Account: 'b' }), [0, 0], 1],
    ["another sender's Random", { randomScope: 'sender' }, repeat(T + 1, { From_Account: 'b' }), [0, 0], 2],
    ["another text's Random", { randomScope: 'content' }, repeat(T + 1, { MsgBody: text('no') }), [0, 0], 2],
  ])('answers %s under %j', async (_what, settings, messages, results, count) => {
    const { load, stored } = await open(settings);
    expect(await load(messages)).toEqual(results);
    expect(stored()).toHaveLength(count);
  });

  it.each([
    ['either', 1],
    ['arrival', 2],
  ])('times a repeat in a later call by the clock %s', async (randomClock, count) => {
    const { load, stored } = await open({ randomClock });
    await load([said(T)]);
    expect(await load([said(T)])).toEqual([10004]);
    pass(300);
    await load([said(T + 1, { Random: T })]);
    expect(stored()).toHaveLength(count);
  });

  it('refuses broadcast groups, missing groups, topics, and a conversation flag in a Community', async () => {
    const { sandbox, load, read } = await open({}, { Type: 'Community' });
    sandbox.call('create_group', { GroupId: 'live', Type: 'AVChatRoom', Name: 'Live' });
    expect(await load(run(1), { GroupId: 'live' })).toBe(10007);
    expect((await read({ GroupId: 'live' })).ErrorCode).toBe(10007);
    expect(await load(run(1), { GroupId: 'none' })).toBe(10010);
    expect(await load(run(1), { TopicId: 't' })).toBe(10004);
    expect(await load(run(1), { RecentContactFlag: 1 })).toBe(10004);
    expect(await load(run(1))).toEqual([0]);
  });

  it.each([
    [{}, 40, { Result: 0, MsgSeq: 42 }],
    [{ droppedSeq: 'zero' }, 40, { Result: 0, MsgSeq: 0 }],
    [{ overGroupRate: 'refuse' }, 35, 10023],
    [{ groupMessageRate: 0 }, 42, { Result: 0, MsgSeq: 42 }],
  ])('handles 42 messages in a second under %j', async (settings, count, last) => {
    vi.useRealTimers();
    vi.useFakeTimers({ toFake: ['Date', 'performance'], now: NOW * 1000 });
    const { sandbox, ask, load, stored } = await open(settings);
    for (let call = 0; call < 5; call++) await load(run(7, T + 7 * call));
    const reply = await ask('import_group_msg', { MsgList: run(7, T + 35) });
    expect(reply.ErrorCode || { ...reply.ImportMsgResult.at(-1), MsgTime: undefined }).toEqual(last);
    expect(stored()).toHaveLength(count);
    sandbox.call('import_group', { GroupId: 'h', Type: 'Public', Name: 'H', CreateTime: MADE });
    await load(run(7), { GroupId: 'h' });
    expect(sandbox.history().groups.h).toHaveLength(7);
    vi.advanceTimersByTime(1000);
    await load(run(7, T + 50));
    expect(stored()).toHaveLength(count + 7);
  });

  it('starts empty in a group that was dissolved and made again', async () => {
    const { sandbox, ask, load, stored } = await open();
    await load(run(2));
    await ask('destroy_group');
    expect(sandbox.history().groups).toEqual({});
    await ask('import_group', { Type: 'Public', Name: 'G', CreateTime: MADE });
    await load(run(1));
    expect(stored()).toMatchObject([{ seq: 1 }]);
  });

  it('can replace the Random, and date the last message by the call', async () => {
    const { load, read, info } = await open({ keepsRandom: false, importedLastMsgTime: 'call' });
    await load(run(1));
    expect((await read()).RspMsgList[0].MsgRandom).not.toBe(T);
    expect((await info()).LastMsgTime).toBe(NOW);
  });
});

describe('reading group messages', () => {
  it('gives 20 at most, and says only whether the range asked for is complete', async () => {
    const { seed, read } = await open();
    expect(await read()).toMatchObject({ IsFinished: 1, RspMsgList: [] });
    seed(run(25));
    const first = await read();
    expect([first.IsFinished, seqs(first).length, seqs(first).at(-1)]).toEqual([1, 20, 6]);
    const greedy = await read({ ReqMsgNumber: 21 });
    expect([greedy.IsFinished, seqs(greedy).length]).toEqual([0, 20]);
    expect(seqs(await read({ ReqMsgSeq: 5 }))).toEqual([5, 4, 3, 2, 1]);
    expect(seqs(await read({ ReqMsgSeq: 99, ReqMsgNumber: 1 }))).toEqual([25]);
    expect((await read({ ReqMsgSeq: 0 })).ErrorCode).toBe(10004);
  });

  it.each([
    [{}, [3, 2]],
    [{ messagePageBytes: 100 }, [3]],
    [{ messagePageSize: 1 }, [3]],
  ])('cuts a page short under %j', async (settings, wanted) => {
    const { seed, read } = await open(settings);
    seed(run(3).map((message) => ({ ...message, MsgBody: bodyOfBytes(5000) })));
    const reply = await read();
    expect([reply.IsFinished, seqs(reply)]).toEqual([0, wanted]);
  });

  it.each([
    [{}, { IsPlaceMsg: 1, MsgBody: [], From_Account: '', MsgTimeStamp: 0 }],
    [{ placeholders: 'full' }, { IsPlaceMsg: 1, MsgBody: [], From_Account: 'a', MsgTimeStamp: NOW - 8 * DAY }],
    [{ retentionDays: 30 }, { IsPlaceMsg: 0 }],
    [{ retentionDays: 0 }, { IsPlaceMsg: 0 }],
    [{ retentionFrom: 'import' }, { IsPlaceMsg: 0 }],
  ])('shows a message of eight days ago under %j', async (settings, row) => {
    const { load, read } = await open(settings);
    expect(await load([said(NOW - 8 * DAY)])).toEqual([0]);
    expect((await read()).RspMsgList).toMatchObject([row]);
  });

  it('expires messages as time passes, and does not bring back one that came too old', async () => {
    const { sandbox, seed, stored } = await open();
    seed([said(NOW - 8 * DAY), said(T)]);
    sandbox.configure({ retentionDays: 10, messagePageSize: 1 });
    expect(stored().map(({ isExpired }) => isExpired)).toEqual([true, false]);
    pass(10 * DAY);
    expect(sandbox.call('group_msg_get_simple', { GroupId: 'g', ReqMsgNumber: 2 }).IsFinished).toBe(2);
  });

  it('leaves a gap for a recalled message unless it is asked for', async () => {
    const { sandbox, seed, read, stored } = await open();
    seed(run(3));
    const { RecallRetList } = sandbox.call('group_msg_recall', {
      GroupId: 'g',
      MsgSeqList: [{ MsgSeq: 2 }, { MsgSeq: 9 }],
    });
    expect(RecallRetList.map(({ RetCode }) => RetCode)).toEqual([0, 10030]);
    expect(seqs(await read({ WithRecalledMsg: undefined }))).toEqual([3, 1]);
    expect((await read()).RspMsgList[1]).toMatchObject({ IsPlaceMsg: 2, MsgRandom: T + 1, MsgBody: [] });
    expect(stored()[1].isRecalled).toBe(true);
  });
});

describe('what closes a group to history', () => {
  const B = { Member_Account: 'b' };
  const C = { MemberList: [{ Member_Account: 'c' }] };

  // The kinds of group in which the write stores a notice, and the setting that makes it store one anywhere.
  it.each([
    ['import_group_member', { MemberList: [{ Member_Account: 'c', Role: 'Admin' }] }, []],
    ['set_unread_msg_num', { ...B, UnreadMsgNum: 1 }, []],
    ['modify_group_base_info', { MuteAllMember: 'On' }, [], 'optionNotices'],
    ['modify_group_base_info', { ApplyJoinOption: 'FreeAccess' }, [], 'optionNotices'],
    ['modify_group_base_info', { MaxMemberNum: 50 }, [], 'detailNotices'],
    ['modify_group_base_info', { InviteJoinOption: 'FreeAccess' }, [], 'detailNotices'],
    ['modify_group_member_info', { ...B, NameCard: '' }, [], 'detailNotices'],
    ['modify_group_member_info', { ...B, MsgFlag: 'Discard' }, [], 'detailNotices'],
    ['modify_group_base_info', { Notification: 'News' }, ['Public', 'ChatRoom']],
    ['change_group_owner', { NewOwner_Account: 'b' }, ['Public', 'ChatRoom']],
    ['modify_group_member_info', { ...B, Role: 'Admin' }, ['Public']],
    ['modify_group_member_info', { ...B, MuteTime: 60 }, ['Public']],
    ['forbid_send_msg', { Members_Account: ['b'], MuteTime: 60 }, ['Public']],
    ['add_group_member', C, ['Public']],
    ['add_group_member', { ...C, Silence: 1 }, []],
    ['delete_group_member', { MemberToDel_Account: ['b'] }, ['Public']],
  ])('%s %j stores a notice in %j', async (name, body, types, setting) => {
    for (const Type of ['Public', 'ChatRoom']) {
      const { sandbox, ask, load, stored } = await open({}, { Type });
      expect((await ask(name, body)).ErrorCode).toBe(0);
      expect(await load(run(1))).toEqual([types.includes(Type) ? 10004 : 0]);
      expect(stored()).toHaveLength(1);
      if (!setting) continue;
      sandbox.configure({ [setting]: true });
      await ask(name, body);
      expect(stored().map(({ kind }) => kind)).toEqual(['imported', 'notice']);
    }
  });

  it.each([
    [{}, 10004, false],
    [{ noticesMoveLastMsgTime: false }, 10004, false],
    [{ noticesBlockHistory: false, noticeBody: 'array' }, 0, true],
  ])('treats a notice under %j', async (settings, result, isArray) => {
    const { ask, load, read } = await open(settings);
    await ask('modify_group_base_info', { Name: 'New' });
    const [notice] = (await read()).RspMsgList;
    expect([notice.IsSystemMsg, notice.MsgTimeStamp, Array.isArray(notice.MsgBody)]).toEqual([1, NOW, isArray]);
    expect(await load(run(1))).toEqual([result]);
  });

  it('is closed by a live message, even a recalled one', async () => {
    const { sandbox, load, stored } = await open();
    expect(sandbox.call('send_group_msg', { GroupId: 'g', From_Account: 'b', MsgBody: text('yo') }).MsgSeq).toBe(1);
    sandbox.call('group_msg_recall', { GroupId: 'g', MsgSeqList: [{ MsgSeq: 1 }] });
    expect(await load(run(1))).toEqual([10004]);
    expect(stored()).toMatchObject([{ kind: 'live', from: 'b', time: NOW, body: text('yo') }]);
  });
});

describe('unread counts', () => {
  it('are capped, shown as a read position, raised by new messages and cleared by an import', async () => {
    const { sandbox, ask, load, unread } = await open();
    await load(run(5));
    await ask('set_unread_msg_num', { Member_Account: 'b', UnreadMsgNum: 2 });
    await ask('import_group_member', { MemberList: [{ Member_Account: 'c', UnreadMsgNum: 99 }] });
    expect(unread()).toEqual({ a: 0, b: 2, c: 5 });
    expect((await ask('get_group_member_info')).MemberList.map(({ MsgSeq }) => MsgSeq)).toEqual([5, 3, 0]);
    await load(run(1, T + 5));
    expect(unread()).toEqual({ a: 0, b: 0, c: 0 });
    sandbox.call('send_group_msg', { GroupId: 'g', From_Account: 'b' });
    await ask('modify_group_base_info', { Name: 'New' });
    expect(unread()).toEqual({ a: 2, b: 1, c: 2 });
  });

  it('do not exist in a ChatRoom', async () => {
    const { ask, load, unread } = await open({}, { Type: 'ChatRoom' });
    await load(run(5));
    expect((await ask('set_unread_msg_num', { Member_Account: 'b', UnreadMsgNum: 2 })).ErrorCode).toBe(0);
    expect(unread()).toEqual({ a: 0, b: 0 });
  });
});

describe('importing one-to-one messages', () => {
  it('stores one silently for both sides', async () => {
    const { sandbox, tell, roam, seen } = await open();
    expect(await tell({ CloudCustomData: 'id' })).toBe(0);
    expect(sandbox.calls.at(-1).notified).toBe(false);
    const MsgKey = `1_9_${T}`;
    expect(await roam(AS_B)).toMatchObject({
      Complete: 1,
      MsgCnt: 1,
      LastMsgTime: T,
      LastMsgKey: MsgKey,
      MsgList: [
        { From_Account: 'a', To_Account: 'b', MsgKey, MsgFlagBits: 0, MsgBody: text('hi'), CloudCustomData: 'id' },
      ],
    });
    expect(await seen({ Peer_Account: 'c' })).toEqual([]);
    expect(sandbox.history().direct).toEqual([
      {
        from: 'a',
        to: 'b',
        time: T,
        seq: 1,
        random: 9,
        body: text('hi'),
        custom: 'id',
        kind: 'imported',
        isRecalled: false,
        hiddenFrom: [],
      },
    ]);
    await tell({ SyncFromOldSystem: 5, MsgSeq: 2 });
    expect(sandbox.calls.at(-1).notified).toBe(true);
  });

  it.each([
    ['the old live mode', {}, { SyncFromOldSystem: 1 }, 90030, 0],
    ['no random', {}, { MsgRandom: undefined }, 90005, 0],
    ['a misspelt time', {}, { MsgTimeStamp: undefined, MsgTimestamp: T }, 90006, 0],
    ['a numeric recipient', {}, { To_Account: 5 }, 90003, 0],
    ['no sender', {}, { From_Account: undefined }, 90008, 0],
    ['an unknown recipient', {}, { To_Account: 'nobody' }, 90012, 0],
    ['an unknown sender', {}, { From_Account: 'nobody' }, 90048, 0],
    ['an unknown field', {}, { Extra: 1 }, 90001, 0],
    ['a body that is no array', {}, { MsgBody: FILE }, 90007, 0],
    ['an empty body', {}, { MsgBody: [] }, 90002, 0],
    ['a bad element', {}, { MsgBody: [{ ...FILE, MsgContent: { Url: 'https://files.test/a' } }] }, 90010, 0],
    ['a file', {}, { MsgBody: [FILE] }, 0, 1],
    ['a request that its other fields make too long', {}, { MsgBody: bodyOfBytes(11_950) }, 93000, 0],
    ['the future', {}, { MsgTimeStamp: NOW + 1 }, 90006, 0],
    ['milliseconds', {}, { MsgTimeStamp: T * 1000 }, 90006, 0],
    ['the future', { futureDirectTime: 'store' }, { MsgTimeStamp: NOW + 1 }, 0, 1],
    ['an expired one', {}, { MsgTimeStamp: MADE }, 0, 0],
    ['an expired one', { retentionFrom: 'import' }, { MsgTimeStamp: MADE }, 0, 1],
    ['oneself', {}, { To_Account: 'a' }, 90003, 0],
    ['another case', { foldCase: true }, { To_Account: 'B' }, 0, 1],
  ])('answers %s under %j', async (_what, settings, fields, code, count) => {
    const { tell, seen } = await open(settings);
    expect(await tell(fields)).toBe(code);
    expect(await seen()).toHaveLength(count);
  });

  it('can store a note to oneself', async () => {
    const { sandbox, tell, seen } = await open({ selfMessage: 'store' });
    await tell({ To_Account: 'a' });
    expect(await seen({ Peer_Account: 'a' })).toEqual([1]);
    expect(sandbox.history().direct).toHaveLength(1);
  });

  it.each([
    ['with-seq', [1, 2]],
    ['without-seq', [1]],
  ])('keeps the first of two with one key, in either direction (%s)', async (directDuplicates, wanted) => {
    const { sandbox, tell, seen } = await open({ directDuplicates });
    await tell();
    expect(await tell({ ...FROM_B, MsgBody: text('other') })).toBe(0);
    await tell({ MsgSeq: 2 });
    expect(await seen()).toEqual(wanted);
    expect(sandbox.history().direct[0]).toMatchObject({ from: 'a', body: text('hi') });
  });

  it('duplicates a repeat that has no MsgSeq', async () => {
    const { tell, seen } = await open();
    for (const _try of [1, 2]) await tell({ MsgSeq: undefined });
    expect(await seen()).toHaveLength(2);
  });

  it.each([
    ['drop', [2]],
    ['store', [1, 2]],
  ])('handles a block by the recipient (%s)', async (blockedImport, wanted) => {
    const { sandbox, tell, seen } = await open({ blockedImport });
    sandbox.call('black_list_add', { From_Account: 'b', To_Account: ['a'] });
    expect(await tell()).toBe(0);
    await tell({ ...FROM_B, MsgSeq: 2 });
    expect(await seen()).toEqual(wanted);
    expect(sandbox.call('sendmsg', { From_Account: 'a', To_Account: 'b' }).ErrorCode).toBe(20007);
  });

  it.each([
    ['regress', T],
    ['keep', NOW],
  ])('stores history after a live message (%s)', async (olderImportPreview, MsgTime) => {
    const { sandbox, send, tell, seen } = await open({ olderImportPreview });
    sandbox.call('sendmsg', FROM_B);
    await tell({ MsgSeq: 7 });
    expect(await seen()).toEqual([7, 1]);
    const cursors = { TimeStamp: 0, StartIndex: 0, TopTimeStamp: 0, TopStartIndex: 0, AssistFlags: 0 };
    const { SessionItem } = await send('recentcontact/get_list', { From_Account: 'b', ...cursors });
    expect(SessionItem).toMatchObject([{ To_Account: 'a', MsgTime }]);
  });

  it('has its own codes for bad JSON and an internal error, and the usual rate', async () => {
    const { sandbox, code, tell } = await open();
    expect(await code('importmsg', '{')).toBe(90001);
    sandbox.configure({ faultRate: 1, faults: 'internal' });
    expect(await tell()).toBe(91000);
    sandbox.configure({ faultRate: 0 });
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 2000);
    onTestFinished(() => clock.mockRestore());
    for (const MsgSeq of ids(200).keys()) expect(await tell({ MsgSeq })).toBe(0);
    expect(await tell()).toBe(60007);
  });
});

describe('reading one-to-one messages', () => {
  async function pages(roam, fields) {
    const found = [];
    for (let cursor = {}; ; ) {
      const reply = await roam({ ...fields, ...cursor });
      expect(Buffer.byteLength(JSON.stringify(reply))).toBeLessThanOrEqual(13_000);
      found.push(reply.MsgList.map(({ MsgSeq }) => MsgSeq));
      if (reply.Complete) return found;
      cursor = { MaxTime: reply.LastMsgTime, LastMsgKey: reply.LastMsgKey };
    }
  }

  it.each([
    [{}, 100, [[4, 5], [2, 3], [1]]],
    [{}, 1, [[5], [4], [3], [2], [1]]],
    [{ directPageBytes: 100 }, 100, [[5], [4], [3], [2], [1]]],
    [{ directKeys: 'opaque', directBounds: 'exclusive' }, 100, [[4, 5], [2, 3], [1]]],
    [
      { overlappingDirectPages: true },
      100,
      [
        [4, 5],
        [3, 4],
        [2, 3],
        [1, 2],
      ],
    ],
    [{ overlappingDirectPages: true }, 1, [[5], [4], [3], [2], [1]]],
  ])('pages backwards through shared seconds under %j, %i at a time', async (settings, MaxCnt, wanted) => {
    const { tell, roam } = await open(settings);
    for (const MsgSeq of [3, 1, 5, 2, 4])
      await tell({ MsgSeq, MsgTimeStamp: MsgSeq < 3 ? T : T + 1, MsgBody: bodyOfBytes(5000) });
    expect(await pages(roam, { MaxCnt })).toEqual(wanted);
  });

  it.each([
    ['inclusive', [1, 2, 3]],
    ['exclusive', [2]],
  ])('has %s bounds', async (directBounds, wanted) => {
    const { tell, seen } = await open({ directBounds });
    for (const MsgSeq of [0, 1, 2, 3, 4]) await tell({ MsgSeq, MsgTimeStamp: T + MsgSeq });
    expect(await seen({ MinTime: T + 1, MaxTime: T + 3 })).toEqual(wanted);
  });

  it('misses a message for a second after its import', async () => {
    const { tell, seen } = await open({ directReadLagMs: undefined });
    await tell();
    pass(0.999);
    expect(await seen()).toEqual([]);
    pass(0.001);
    expect(await seen()).toEqual([1]);
  });

  it('refuses unknown accounts, the old field names and a made-up cursor', async () => {
    const { roam } = await open();
    const old = { Operator_Account: undefined, Peer_Account: undefined, From_Account: 'a', To_Account: 'b' };
    const queries = [{ Operator_Account: 'nobody' }, { Peer_Account: 'nobody' }, old, { LastMsgKey: 'x' }];
    const replies = await Promise.all(queries.map(roam));
    expect(replies.map(({ ErrorCode }) => ErrorCode)).toEqual([90008, 90003, 90008, 90001]);
  });

  it('can leave out custom data, and give keys that cannot be computed', async () => {
    const { tell, roam, hide, seen } = await open({ returnsCustomData: false, directKeys: 'opaque' });
    await tell({ CloudCustomData: 'id' });
    const [row] = (await roam()).MsgList;
    expect(row).not.toHaveProperty('CloudCustomData');
    expect((await hide([`1_9_${T}`, row.MsgKey])).InvalidMsgKeyList).toEqual([`1_9_${T}`]);
    expect(await seen()).toEqual([]);
  });
});

describe('removing one-to-one messages', () => {
  it.each([
    ['hidden', [2]],
    ['returns', [1, 2]],
  ])('hides by key from one side, and then handles the same key again (%s)', async (removedKey, wanted) => {
    const { sandbox, tell, hide, seen } = await open({ removedKey });
    for (const MsgSeq of [1, 2]) await tell({ MsgSeq });
    expect((await hide(ids(31))).ErrorCode).toBe(90001);
    expect((await hide([`1_9_${T}`, '5_5_5', 'bad'])).InvalidMsgKeyList).toEqual(['bad']);
    expect([await seen(), await seen(AS_B)]).toEqual([[2], [1, 2]]);
    expect(sandbox.history().direct.map(({ hiddenFrom }) => hiddenFrom)).toEqual([['a'], []]);
    expect(await tell()).toBe(0);
    expect(await seen()).toEqual(wanted);
  });

  it('keeps a recalled message, with a flag', async () => {
    const { sandbox, roam } = await open();
    const { MsgKey } = sandbox.call('sendmsg', FROM_B);
    const recall = (key) => sandbox.call('admin_msgwithdraw', { ...FROM_B, MsgKey: key }).ErrorCode;
    expect([MsgKey, MsgKey, '1_2_3', 'bad'].map(recall)).toEqual([0, 20023, 20022, 90054]);
    expect((await roam()).MsgList).toMatchObject([{ MsgKey, MsgFlagBits: 8 }]);
  });

  it("clears one side's history only when asked to", async () => {
    const { sandbox, tell, seen } = await open();
    await tell();
    sandbox.call('recentcontact/delete', { ...FROM_B, Type: 1 });
    expect(await seen(AS_B)).toEqual([1]);
    sandbox.call('recentcontact/delete', { ...FROM_B, Type: 1, ClearRamble: 1 });
    expect([await seen(), await seen(AS_B)]).toEqual([[1], []]);
  });

  it("leaves a deleted account's messages with the others", async () => {
    const { sandbox, tell, load, seen, stored } = await open();
    await tell();
    await load([said(T, { From_Account: 'b' })]);
    sandbox.call('account_delete', { UserID: 'b' });
    sandbox.call('account_import', { UserID: 'b' });
    expect([await seen(), await seen(AS_B), stored().length]).toEqual([[1], [], 1]);
  });
});

describe('history as a whole', () => {
  it.each([
    ['group_msg_recall', { GroupId: 'g', MsgSeqList: [{ MsgSeq: 1 }] }, 10003],
    ['sendmsg', FROM_B, 60009],
    ['admin_msgwithdraw', { ...FROM_B, MsgKey: '1_2_3' }, 60009],
    ['recentcontact/delete', { ...FROM_B, Type: 1 }, 60009],
  ])('keeps %s for simulated users, and does not serve it over HTTP', async (name, body, wanted) => {
    const { code } = await open();
    expect(await code(name, body)).toBe(wanted);
  });

  it('survives a restart', async () => {
    const store = storePath();
    const { sandbox, ask, load, tell, hide } = await open({}, { store });
    await load([said(MADE + 1), ...run(3)]);
    await ask('set_unread_msg_num', { Member_Account: 'b', UnreadMsgNum: 2 });
    sandbox.call('group_msg_recall', { GroupId: 'g', MsgSeqList: [{ MsgSeq: 2 }] });
    for (const MsgSeq of [2, 1]) await tell({ MsgSeq });
    await hide([`1_9_${T}`]);
    sandbox.call('admin_msgwithdraw', { ...FROM_B, MsgKey: sandbox.call('sendmsg', FROM_B).MsgKey });
    sandbox.call('recentcontact/delete', { ...FROM_B, Type: 1, ClearRamble: 1 });
    await sandbox.close();

    const second = await openTencent({}, { store });
    await second.send('import_group_msg', { GroupId: 'g', MsgList: [said(T + 1), said(T + 9, { Random: T })] });
    expect(second.sandbox.history()).toEqual(sandbox.history());
    expect(await (await fetch(`${second.sandbox.url}/_sandbox/history`)).json()).toEqual(sandbox.history());
  });

  it('opens a store that kept only the count of messages', async () => {
    const store = storePath();
    const header = { format: 'im-migrate-sandbox', version: 1, vendor: 'tencent' };
    const changes = [
      ['group', 'g', { type: 'Public', createdAt: MADE }],
      ['message', 'g', T],
      ['message', 'g', null],
    ];
    writeFileSync(store, `${JSON.stringify(header)}\n${JSON.stringify(changes)}\n`);
    const { info, load } = await open({}, { store });
    expect(await info()).toMatchObject({ NextMsgSeq: 3, LastMsgTime: T });
    expect(await load(run(2))).toEqual([10004, 0]);
  });

  it('is empty for a vendor without it', async () => {
    expect((await openNetease()).sandbox.history()).toEqual({ groups: {}, direct: [], unread: {} });
  });
});
