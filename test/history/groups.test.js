import { copyFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FOREVER } from '../support/people.js';
import { codes, example } from '../support/project.js';
import { chat, DAY, expectExit, HOUR_AGO, message, NOW, series, TEAM, teamWith, texts } from './support.js';

const MUTED = teamWith({ bob: { muted_until: FOREVER, unread: 3 } });
const kindsIn = (scene) => [...new Set(scene.stored().map(({ kind }) => kind))];

describe('a first import', () => {
  test('writes members, history, notices and unread counts in that order', async () => {
    const scene = await chat({ optionNotices: true, detailNotices: true });
    const messages = series('ann#team', 20);
    const members = teamWith({
      all: { mute_all: 'members' },
      bob: { muted_until: FOREVER, unread: 3 },
      cat: { name_card: 'C' },
    });
    const result = expectExit(await scene.import({ messages: messages.toReversed(), members }), 0);
    expect(scene.inGroup()).toEqual(texts(messages));
    expect(kindsIn(scene)).toEqual(['imported', 'notice']);
    expect([...new Set(scene.writes())].slice(1)).toEqual([
      'import_group',
      'import_group_member',
      'import_group_msg',
      'modify_group_base_info',
      'modify_group_member_info',
      'set_unread_msg_num',
    ]);
    expect(scene.sandbox.history().unread.team.bob).toBe(3);
    expect(result.outcomes.messages).toEqual({ written: 20, already: 0, skipped: 0, failed: 0, pending: 0 });
    expect(result.requests.byCall).toMatchObject({
      import_group_msg: { planned: 3, sent: 3 },
      group_msg_get_simple: { planned: 1, sent: 1 },
    });
    expect(result.lost.map(({ field }) => field)).not.toContain('unread');
    expect(result.verification.checked.messages).toBe(20);
  });

  test('moves the messages of one second forward, in their true order', async () => {
    const scene = await chat();
    const messages = [
      message('m10', 'ann#team', 0.5),
      message('m9', 'bob#team', 0.5),
      message('z', 'cat#team', 0.1),
      message('a', 'ann#team', 1),
      message('b', 'ann#team', 60),
    ];
    const result = expectExit(await scene.import({ messages }), 0);
    expect(scene.inGroup()).toEqual(texts('z', 'm9', 'm10', 'a', 'b'));
    expect(scene.stored().map(({ time }) => time - HOUR_AGO)).toEqual([0, 1, 2, 3, 60]);
    expect(result.history).toMatchObject({ moved: 3, mostSecondsMoved: 2 });
  });

  test('waits for the clock when a message moves past the present', async () => {
    const scene = await chat();
    const second = Math.floor(Date.now() / 1000) - HOUR_AGO;
    expectExit(await scene.import({ messages: [1, 2].map((id) => message(id, 'ann#team', second)) }), 0);
    expect(scene.inGroup()).toEqual(texts(1, 2));
  });

  test.each([
    ['no times', { created_at: '', join_time: '' }],
    ['later joins', { created_at: '', join_time: NOW - 60 }],
    ['a later creation', { created_at: NOW - 120, join_time: NOW - 60 }],
  ])('dates a group with %s before its first message', async (_, all) => {
    const scene = await chat();
    const source = { messages: series('ann#team', 2), members: teamWith({ all }) };
    const result = expectExit(await scene.import(source), 0);
    expect(scene.group('team').createdAt).toBe(HOUR_AGO + 9);
    expect(example(result, 'history-hidden').remedy).toContain('Pull message history before group join');
    expect(codes(expectExit(await scene.sync(source), 0))).toEqual({});
  });

  test('leaves an undated group without messages able to take the messages of the next sync', async () => {
    const scene = await chat();
    const members = teamWith({ all: { created_at: '', join_time: '' } });
    expectExit(await scene.import({ messages: [], members }), 0);
    expectExit(await scene.sync({ messages: series('ann#team', 2), members }), 0);
    expect(scene.inGroup()).toEqual(texts(1, 2));
  });

  test('stays under the message rate limit of one group', async () => {
    const scene = await chat();
    const messages = series('ann#team', 75);
    expectExit(await scene.import({ messages: messages.slice(0, 40) }), 0);
    expectExit(await scene.sync({ messages }), 0);
    expect(scene.inGroup()).toEqual(texts(messages));
  });

  test('sends media of a ready body as it is, or as its link where a group refuses that', async () => {
    const ImageInfoArray = [{ Type: 1, Size: 1, Width: 1, Height: 1, URL: 'https://old.example.com/a.png' }];
    const image = [{ MsgType: 'TIMImageElem', MsgContent: { UUID: 'u', ImageFormat: 3, ImageInfoArray } }];
    const messages = series('ann#team', 3).with(
      1,
      message(2, 'ann#team', 20, { text: '', body: JSON.stringify(image) }),
    );
    const taking = await chat({ groupElements: 'all' });
    expectExit(await taking.import({ messages }), 0);
    expect(taking.stored()[1].body).toEqual(image);
    const refusing = await chat();
    const result = expectExit(await refusing.import({ messages }), 0);
    expect(refusing.inGroup()).toEqual(['secret 1', 'https://old.example.com/a.png', 'secret 3']);
    expect(result.lost.map(({ field }) => field)).toContain('body');
  });
});

describe('faults', () => {
  const messages = series('ann#team', 20);

  test.each(['lost-reply', 'bad-gateway', 'bad-gateway-applied', 'cut-off', 'not-json', 'internal', 'throttle'])(
    'a call with the fault %s leaves each message once',
    async (fault) => {
      // Without the vendor's own duplicate checks, only reading the group's newest messages prevents a duplicate.
      const scene = await chat({ sameSecond: 'accept', randomWindowSeconds: 0 });
      scene.failAt('import_group_msg', 2, fault);
      const result = expectExit(await scene.import({ messages, members: MUTED }), 0);
      expect(scene.inGroup()).toEqual(texts(messages));
      expect(result.outcomes.messages.written).toBe(20);
    },
  );

  test('an interrupted import is finished by the next, and no run without messages may come between', async () => {
    const scene = await chat();
    const source = { messages, members: MUTED };
    expect((await scene.import(source, scene.stopAt('import_group_msg', 1))).status).toBe('interrupted');
    expect(expectExit(await scene.sync({ members: MUTED }, { with: [] }), 2).remedy).toContain('--with messages');
    expectExit(await scene.verify({ repair: true }), 2);
    expect(codes(expectExit(await scene.verify(), 3))).toHaveProperty(['error work-undone']);
    expect(kindsIn(scene)).toEqual(['imported']);
    const result = expectExit(await scene.import(source), 0);
    expect(result.outcomes.messages).toMatchObject({ written: 13, already: 7, pending: 0 });
    expect(scene.inGroup()).toEqual(texts(messages));
    expect(scene.sandbox.history().unread.team.bob).toBe(3);
    expectExit(await scene.verify(), 0);
  });

  test('unfinished history is still pending after a pilot of another group and an empty file, until it is given up', async () => {
    const scene = await chat();
    const members = [...MUTED, { ...TEAM[0], group_id: 'other' }];
    await scene.import({ messages, members: MUTED }, scene.stopAt('import_group_msg', 1));
    const groups = scene.write('pilot.txt', 'other\n');
    expectExit(await scene.import({ messages: series('ann#other', 1), members }, { groups }), 0);
    expectExit(await scene.sync({ messages: [], members }, { keepGoing: true }), 2);
    expect(kindsIn(scene)).toEqual(['imported']);
    await scene.verify({ accept: true });
    expectExit(await scene.sync({ messages: [], members }), 0);
    expect(kindsIn(scene)).toEqual(['imported', 'notice']);
  });

  test('a long series of refused messages holds its group back for one run only', async () => {
    const scene = await chat({ bannedWords: ['spam'], groupMessageRate: 0 });
    const source = {
      messages: [...series('cat#team', 60).map((row) => ({ ...row, text: 'spam' })), message(61, 'ann#team', 900)],
      members: MUTED,
    };
    const limits = { rate: { groupMessages: 9000 }, seconds: { retry: 0.3 } };
    expectExit(await scene.import(source, { limits }), 3);
    expect(scene.stored()).toEqual([]);
    expectExit(await scene.import(source, { limits }), 3);
    expect([scene.inGroup(), kindsIn(scene)]).toEqual([texts(61), ['imported', 'notice']]);
    expect(scene.status().failures[0]).toMatchObject({ kind: 'message', message_id: '1', group_id: 'team' });
  });

  test('pending unread counts are not set over live messages', async () => {
    const scene = await chat();
    const source = { messages, members: MUTED };
    await scene.import(source, scene.stopAt('modify_group_member_info', 1));
    scene.sandbox.onCall = undefined;
    for (let posts = 0; posts < 5; posts++) scene.people.post('team');
    expect(expectExit(await scene.import(source), 0).lost.map(({ field }) => field)).toContain('unread');
    expect(scene.sandbox.history().unread.team.bob).toBeGreaterThanOrEqual(5);
  });

  test('an unread count that is refused fails the run', async () => {
    const scene = await chat();
    scene.failAt('set_unread_msg_num', 1, { code: 10004 });
    expect(example(expectExit(await scene.import({ messages, members: MUTED }), 3), 'write-failed').field).toBe(
      'unread',
    );
  });

  test('unread counts that a stopped run did not set are set by the next', async () => {
    const scene = await chat();
    const source = { messages, members: MUTED };
    await scene.import(source, scene.stopAt('modify_group_member_info', 1));
    expectExit(await scene.import(source), 0);
    expect(scene.sandbox.history().unread.team.bob).toBe(3);
    await scene.expectSettled(source);
  });

  test('a group whose history cannot be finished gets no notice until it is', async () => {
    const scene = await chat();
    const source = { messages, members: MUTED };
    scene.sandbox.intercept = ({ name }) => (name === 'import_group_msg' ? 'internal' : undefined);
    expect(expectExit(await scene.import(source), 3).outcomes.messages).toMatchObject({ failed: 20, pending: 0 });
    expect(scene.stored()).toEqual([]);
    scene.sandbox.intercept = undefined;
    expectExit(await scene.import(source), 0);
    expect(scene.inGroup()).toEqual(texts(messages));
    expect(scene.group('team').members.bob.mutedUntil).toBe(FOREVER);
  });

  test.each(['skip', 'stop', 'call'])(
    'a refused message fails no others when the vendor does %s',
    async (failedMessage) => {
      const scene = await chat({ failedMessage, bannedWords: ['forbidden'] });
      const source = { messages: series('ann#team', 9).with(2, message(3, 'ann#team', 30, { text: 'forbidden' })) };
      const result = expectExit(await scene.import(source), 3);
      expect(scene.inGroup()).toEqual(texts(1, 2, 4, 5, 6, 7, 8, 9));
      expect(result.outcomes.messages).toMatchObject({ written: 8, failed: 1, pending: 0 });
      expect(example(result, 'write-failed')).toMatchObject({ message_id: '3', group_id: 'team', line: 4 });
      await scene.expectSettled(source);
      expectExit(await scene.verify(), 3);
      expectExit(await scene.verify({ accept: true }), 0);
      expectExit(await scene.verify(), 0);
      expect(scene.status()).toMatchObject({ status: 'done', progress: { messages: { done: 8, failed: 0 } } });
    },
  );

  test('messages that the vendor drops despite a success reply are reported, and never sent again', async () => {
    const scene = await chat({ groupMessageRate: 10 });
    const source = { messages: series('ann#team', 12) };
    const result = expectExit(await scene.import(source), 3);
    expect(codes(result)).toEqual({ 'error target-missing': 2 });
    expect(result.outcomes.messages).toMatchObject({ written: 10, failed: 2 });
    await scene.expectSettled(source);
  });

  test('a message that is refused as it expires is skipped, also where a later one of its call is stored', async () => {
    const scene = await chat({ expiredGroupImport: 'refuse' });
    scene.sandbox.intercept = ({ name }) =>
      void (name === 'import_group_msg' && scene.sandbox.configure({ retentionDays: 6 }));
    const edge = Date.now() / 1000 - HOUR_AGO - 7 * DAY + 50;
    const result = expectExit(
      await scene.import({ messages: [message(1, 'ann#team', edge), message(2, 'ann#team', 0)] }),
      0,
    );
    expect([result.history.skipped, scene.inGroup()]).toEqual([{ tooOld: 1 }, texts(2)]);
  });

  test('a retention that is shorter than stated shows in the read-back', async () => {
    const scene = await chat();
    const source = { messages: [message(1, 'ann#team', -10 * DAY), message(2, 'ann#team', 0)] };
    const result = expectExit(await scene.import(source, { historyDays: 30 }), 3);
    expect(example(result, 'target-missing')).toMatchObject({
      message_id: '1',
      remedy: expect.stringContaining('--history-days'),
    });
  });

  test.each([true, false])('a lost checkpoint duplicates nothing (Random comes back: %s)', async (keepsRandom) => {
    const scene = await chat({ keepsRandom });
    const crowded = messages.map((row, index) => ({ ...row, sent_at: messages[index - (index % 3)].sent_at }));
    expectExit(await scene.import({ messages: crowded.slice(0, 14) }), 0);
    for (const end of ['', '-wal', '-shm']) rmSync(scene.path(`state.db${end}`), { force: true });
    const result = expectExit(
      await scene.import({ messages: crowded }, { adopt: true, state: scene.path('new.db') }),
      0,
    );
    expect(scene.inGroup()).toEqual(texts(messages));
    expect(result.outcomes.messages).toMatchObject({ written: 6, already: 14 });
  });

  test('a restored checkpoint duplicates nothing', async () => {
    const scene = await chat();
    expectExit(await scene.import({ messages: messages.slice(0, 5) }), 0);
    copyFileSync(scene.path('state.db'), scene.path('copy.db'));
    expectExit(await scene.sync({ messages: messages.slice(0, 10) }), 0);
    expectExit(await scene.sync({ messages }, { state: scene.path('copy.db') }), 0);
    expect(scene.inGroup()).toEqual(texts(messages));
  });
});

describe('sync', () => {
  async function imported(members = TEAM, settings = {}) {
    const scene = await chat(settings);
    expectExit(await scene.import({ messages: series('ann#team', 3), members }), 0);
    return scene;
  }

  test('appends to a group with no live messages, before a removal of the same run, and sets unread counts again', async () => {
    const members = teamWith({ bob: { unread: 2 } });
    const scene = await imported(members);
    const source = { messages: series('ann#team', 5), members };
    expectExit(await scene.sync(source), 0);
    expect(scene.sandbox.history().unread.team.bob).toBe(2);
    await scene.expectSettled(source);
    const result = await scene.sync({ messages: series('ann#team', 7), members: members.slice(0, 2) }, { prune: true });
    expect(expectExit(result, 0).changes.messages.added).toBe(2);
    expect(scene.inGroup()).toEqual(texts(1, 2, 3, 4, 5, 6, 7));
    expect(Object.keys(scene.group('team').members)).toEqual(['ann', 'bob']);
  });

  test.each([
    ['a live message', (scene) => scene.people.post('team'), {}],
    ['a notice', (scene) => scene.people.mute('team', 'bob'), { noticesMoveLastMsgTime: false }],
  ])('a group that %s has closed gets no write, and is reported once', async (_, act, settings) => {
    const scene = await imported(TEAM, settings);
    act(scene);
    const result = expectExit(await scene.sync({ messages: series('ann#team', 5) }), 3);
    expect(scene.writes()).toEqual([]);
    expect(result.news.findings).toMatchObject([{ code: 'history-closed', group_id: 'team' }]);
    expect(result.history.skipped).toEqual({ closed: 2 });
    await scene.expectSettled({ messages: series('ann#team', 9) });
    expect(scene.status().standing).toMatchObject([{ code: 'history-closed' }]);
  });

  test('a live message between two calls ends the history there', async () => {
    const scene = await chat();
    scene.sandbox.onCall = ({ name }) =>
      name === 'import_group_msg' && scene.stored().length === 7 && scene.people.post('team');
    const result = expectExit(await scene.import({ messages: series('ann#team', 20) }), 3);
    expect(result.outcomes.messages).toEqual({ written: 7, already: 0, skipped: 13, failed: 0, pending: 0 });
    expect(codes(result)).toEqual({ 'error history-closed': 1 });
  });

  test('a message older than the imported ones is reported once, and the newer ones are imported', async () => {
    const scene = await imported();
    const source = { messages: [...series('ann#team', 4), message(99, 'bob#team', 15)] };
    expect(codes(expectExit(await scene.sync(source, { dryRun: true }), 0))).toEqual({ 'warning history-closed': 1 });
    expect(expectExit(await scene.sync(source), 3).history.skipped).toEqual({ late: 1 });
    expect(scene.inGroup()).toEqual(texts(1, 2, 3, 4));
    await scene.expectSettled(source);
  });

  test('history after an import without it is not reported as done', async () => {
    const scene = await chat();
    const source = { messages: series('ann#team', 3), members: MUTED };
    expect(codes(await scene.import(source, { with: [], dryRun: true }))).toEqual({ 'warning history-unread': 1 });
    expectExit(await scene.import(source, { with: [] }), 0);
    expect(codes(expectExit(await scene.import(source), 3))).toEqual({ 'error history-closed': 1 });
    expect(scene.calls('import_group_msg')).toEqual([]);
  });

  test("another group with the migrated group's id gets none of its messages", async () => {
    const scene = await imported();
    scene.people.dissolve('team');
    scene.sandbox.call('import_group', { GroupId: 'team', Name: 'x', Type: 'Public', CreateTime: NOW - 5 * DAY });
    const source = { messages: series('ann#team', 5) };
    expectExit(await scene.sync(source), 3);
    expect(scene.stored()).toEqual([]);
    await scene.expectSettled(source);
  });

  test('times that change with the time zone make no new messages', async () => {
    const scene = await imported();
    await scene.expectSettled({ messages: [1, 2, 3].map((id) => message(id, 'ann#team', 600 + id)) });
  });

  test('a message that the source recalls afterwards is reported once', async () => {
    const scene = await imported();
    const source = {
      messages: series('ann#team', 3).map((row, index) => ({ ...row, is_recalled: Number(index === 1) })),
    };
    expect(expectExit(await scene.sync(source), 0).news.findings).toMatchObject([
      { code: 'message-withdrawn', message_id: '2' },
    ]);
    await scene.expectSettled(source);
  });

  test('a message that is edited and gets a new time is not imported again, and is reported once', async () => {
    const scene = await imported();
    const source = { messages: series('ann#team', 3).with(0, message(1, 'ann#team', 500, { text: 'new' })) };
    const result = expectExit(await scene.sync(source), 0);
    expect([result.requests.sent, result.news.findings[0].code]).toEqual([0, 'message-withdrawn']);
    await scene.expectSettled(source);
  });

  test('an import of the messages alone keeps the unread counts', async () => {
    const scene = await imported(teamWith({ bob: { unread: 2 } }));
    expectExit(await scene.import({ messages: series('ann#team', 5), members: [] }), 0);
    expect([scene.inGroup().length, scene.sandbox.history().unread.team.bob]).toEqual([5, 2]);
  });

  test('a group that a repair creates again is reported as lacking its history, and the next sync imports it', async () => {
    const scene = await imported();
    scene.people.dissolve('team');
    expect(expectExit(await scene.verify({ repair: true }), 3).news.findings[0].message).toContain(
      'without its earlier history',
    );
    expectExit(await scene.sync({ messages: series('ann#team', 3) }), 0);
    expect(scene.inGroup()).toEqual(texts(1, 2, 3));
  });

  test('a sync that leaves out the messages says so once', async () => {
    const scene = await imported();
    expect(expectExit(await scene.sync({}, { with: [] }), 0).news.findings).toMatchObject([{ code: 'history-unread' }]);
    await scene.expectSettled({}, { with: [] });
  });

  test('after a rollback, the group gets its whole history again', async () => {
    const scene = await imported();
    expect(codes(await scene.rollback())).toEqual({});
    expectExit(await scene.rollback({ yes: true }), 0);
    expectExit(await scene.import({ messages: series('ann#team', 3) }), 0);
    expect(scene.inGroup()).toEqual(texts(1, 2, 3));
  });

  test('verify reads the history, and does not report a recalled message as missing', async () => {
    const scene = await imported();
    scene.sandbox.call('group_msg_recall', { GroupId: 'team', MsgSeqList: [{ MsgSeq: 2 }] });
    expect(expectExit(await scene.verify(), 0).verification.checked.messages).toBe(3);
  });
});
