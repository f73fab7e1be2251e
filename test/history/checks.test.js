import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { openScratch } from '../../src/state/scratch/scratch.js';
import { Sorter } from '../../src/state/scratch/sorter.js';
import { codes, example } from '../support/project.js';
import { chat, DAY, expectExit, HOUR_AGO, message, series, TEAM, teamWith, texts } from './support.js';

test('skipped messages are counted, and do not change the exit code', async () => {
  const scene = await chat();
  const messages = [
    message(1, 'ann#team', 1),
    message(1, 'ann#team', 1),
    message(2, 'ann#team', 2, { is_recalled: 1 }),
    message(3, 'ann#team', 3, { is_deleted: 1 }),
    message(4, 'ann#team', 4, { text: '  ' }),
    message(5, 'ann#team', 5, { message_type: 'system' }),
    message(6, 'gone#team', 6),
    message(7, 'ann>gone', 7),
    message(8, 'eve#over', 8),
    message(9, 'eve#nowhere', 9),
    message(10, 'ann>ann', 10),
    message(11, 'old#team', -9 * DAY),
    message(12, 'leaver#team', 12),
  ].map((row) => ({ is_recalled: 0, is_deleted: 0, message_type: 'text', ...row }));
  const more = {
    'users.csv': 'user_id,user_name,is_deleted\nann,Ann,0\nbob,Bob,0\ncat,Cat,0\ngone,Gone,1\n',
    'groups.csv': 'group_id,group_name,is_dissolved\nteam,Team,0\nover,Over,1\n',
  };
  const result = expectExit(await scene.import({ messages, more }), 0);
  expect(scene.inGroup()).toEqual(texts(1, 12));
  expect(result.history.skipped).toEqual({
    repeat: 1,
    recalled: 1,
    deleted: 1,
    empty: 1,
    notice: 1,
    deletedUser: 2,
    dissolvedGroup: 1,
    unknownGroup: 1,
    toSelf: 1,
    tooOld: 1,
  });
  expect(result.outcomes.messages).toEqual({ written: 2, already: 0, skipped: 11, failed: 0, pending: 0 });
  expect(Object.keys(scene.sandbox.contents().users).sort()).toEqual(['ann', 'bob', 'cat', 'leaver']);
  expect(Object.keys(scene.group('team').members)).toEqual(['ann', 'bob', 'cat']);
  await scene.expectSettled({ messages, more }, { prune: true });
});

test('one id in two conversations, or from two tables, is not a duplicate', async () => {
  const scene = await chat();
  const { sent_at } = message(1, 'bob#team', 50);
  const more = { 'messages_2.csv': `message_id,sender_id,group_id,sent_at,text\n1,bob,team,${sent_at},other\n` };
  const source = { messages: [message(1, 'ann#team', 1), message(1, 'ann>bob', 2), message(1, 'ann>cat', 3)], more };
  expect(expectExit(await scene.import(source), 0).outcomes.messages.written).toBe(4);
  expect(scene.inGroup()).toEqual(['secret 1', 'other']);
  await scene.expectSettled(source);
});

test('a message is skipped if one of its copies is recalled', async () => {
  const scene = await chat();
  const messages = [0, 1].map((is_recalled) => message(1, 'ann>bob', 1, { is_recalled }));
  expect(expectExit(await scene.import({ messages }), 0).history.skipped).toEqual({ repeat: 1, recalled: 1 });
});

test('the messages of a one-to-one chat among the groups go only to its two users', async () => {
  const scene = await chat();
  const members = [...TEAM, ...['ann', 'bob'].map((user_id) => ({ group_id: 'dm', user_id }))];
  const more = { 'groups.csv': 'group_id,group_name,is_direct\nteam,Team,0\ndm,,1\n' };
  const messages = [
    message(1, 'ann#dm', 1),
    message(2, 'bob#dm', 2),
    message(3, 'cat#dm', 3),
    message(4, 'ann#team', 4),
  ];
  const result = expectExit(await scene.import({ messages, members, more }, { direct: ['is_direct=1'] }), 0);
  expect([scene.seenBy('bob'), scene.seenBy('cat'), scene.inGroup()]).toEqual([texts(1, 2), [], texts(4)]);
  expect(scene.groups().map(({ id }) => id)).toEqual(['team']);
  expect(result.history.skipped).toEqual({ unknownRecipient: 1 });
});

test('messages imported as private stay out of the group that their chat becomes', async () => {
  const scene = await chat();
  const sourceOf = (people, messages) => ({
    messages,
    members: [...TEAM, ...people.map((user_id, at) => ({ group_id: 'dm', user_id, role: at ? 'member' : 'owner' }))],
    more: { 'groups.csv': `group_id,group_name,is_direct\nteam,Team,0\ndm,Chat,${Number(people.length === 2)}\n` },
  });
  const options = { direct: ['is_direct=1'] };
  expectExit(await scene.import(sourceOf(['ann', 'bob'], [message(1, 'ann#dm', 1)]), options), 0);

  // The third has the id and the time of the private one, and is a different message.
  const messages = [message(1, 'ann#dm', 1), message(2, 'cat#dm', 2), message(1, 'ann#team', 1, { text: 'other' })];
  const grown = sourceOf(['ann', 'bob', 'cat'], messages);
  const result = await scene.sync(grown, options);
  expect([scene.inGroup('dm'), scene.inGroup(), scene.seenBy('bob')]).toEqual([texts(2), ['other'], texts(1)]);
  expect(result.history.skipped).toEqual({ wasPrivate: 1 });
  expect(result.news.findings).toMatchObject([{ code: 'message-withdrawn', message_id: '1', group_id: 'dm' }]);
  await scene.expectSettled(grown, options);
});

test.each(['ann#team', 'ann>bob'])(
  'random ids that end in digits do not reorder simultaneous messages of %s',
  async (route) => {
    const scene = await chat();
    const ids = ['QcSy7', 'FVDp6', '7NLTj', '40213', 'a3f9c', 'ab002', '9e1d4', 'c0ffe', '00012'];
    const messages = ids.map((id) => message(id, route, 1));
    expectExit(await scene.import({ messages: messages.slice(0, 4) }), 0);
    expectExit(await scene.sync({ messages }), 0);
    expect([...scene.inGroup(), ...scene.seenBy('bob')]).toEqual(texts(ids));
  },
);

test('every attachment of a wrapped message arrives, and is in the report', async () => {
  const scene = await chat();
  const text = JSON.stringify({ text: 'both', files: [{ url: '/1.png' }, { url: '/2.pdf' }] });
  const messages = [message(1, 'ann#team', 1, { text })];
  expectExit(await scene.import({ messages }, { baseUrl: 'https://old.example.com' }), 0);
  const links = ['https://old.example.com/1.png', 'https://old.example.com/2.pdf'];
  expect(scene.inGroup()).toEqual([['both', ...links].join('\n')]);
  expect(scene.read('report/media.csv').match(/https:[^\r"]+/g)).toEqual(links);
});

test('messages are refused if none of them names a group of the source', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: series('ann#10001', 3) }), 2);
  expect(scene.writes()).toEqual([]);
});

test('in cron, a single message of an unknown group stops nothing, and is reported once', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: series('ann#team', 1) }), 0);
  const source = {
    messages: [message(2, 'ann#nowhere', 0), message(3, 'ann#team', -9 * DAY), message(4, 'ann>bob', 0)],
  };
  const stray = { messages: source.messages.toSpliced(1, 1) };
  expect(expectExit(await scene.sync(stray), 0).news.findings).toMatchObject([{ code: 'message-unplaced' }]);
  expect(expectExit(await scene.sync(source), 0).news.findings).toMatchObject([{ code: 'history-too-old' }]);
  await scene.expectSettled(source);
});

test('a later run uses the retention that was last given', async () => {
  const scene = await chat({ retentionDays: 30 });
  expectExit(await scene.import({ messages: [] }, { historyDays: 30 }), 0);
  expectExit(await scene.sync({ messages: [message(1, 'ann#team', -20 * DAY)] }), 0);
  expect(scene.inGroup()).toEqual(texts(1));
});

test('the dry run says how many are too old and how to keep them, and estimates history separately', async () => {
  const scene = await chat({ retentionDays: 30 });
  const source = { messages: [message(0, 'ann#team', -20 * DAY), ...series('ann#team', 140)] };
  const dry = expectExit(await scene.import(source, { dryRun: true }), 0);
  expect(dry.history).toMatchObject({ days: 7, daysNeeded: 21, skipped: { tooOld: 1 }, requests: 27, seconds: 4 });
  expect(dry.estimate.seconds).toBe(4);
  expect(example(dry, 'history-too-old').remedy).toContain('--history-days 21');
  expectExit(await scene.import({ messages: source.messages.slice(0, 2) }, { historyDays: 30 }), 0);
  expect(scene.inGroup()).toEqual(texts(0, 1));
  expect(expectExit(await scene.verify(), 0).verification.checked.messages).toBe(2);
});

test('a message that expires during the run is skipped, and fails nothing', async () => {
  const scene = await chat({ expiredGroupImport: 'refuse', latencyMs: 700 });
  const edge = Date.now() / 1000 - HOUR_AGO - 7 * DAY + 3;
  const messages = [message(1, 'ann#team', edge), message(2, 'ann#team', 0), message(3, 'ann>bob', edge)];
  const result = expectExit(await scene.import({ messages }), 0);
  expect(result.outcomes.messages).toMatchObject({ failed: 0, pending: 0 });
  expect(scene.inGroup().at(-1)).toBe('secret 2');
  expect(expectExit(await scene.sync({ messages }), 0).requests.sent).toBe(0);
});

test('a sender whose messages are too old is not treated as having left the source', async () => {
  const scene = await chat({ retentionDays: 30 });
  const source = { messages: [message(1, 'leaver#team', -20 * DAY)] };
  expectExit(await scene.import(source, { historyDays: 30 }), 0);
  await scene.expectSettled(source, { historyDays: 7 });
});

test('old messages do not keep a user whom the table of users has dropped', async () => {
  const scene = await chat();
  const users = (...ids) => ({ 'users.csv': `user_id,user_name\n${ids.map((id) => `${id},${id}!\n`).join('')}` });
  expectExit(await scene.import({ messages: series('dan#team', 1), more: users('ann', 'bob', 'cat', 'dan') }), 0);
  const result = expectExit(await scene.sync({ messages: series('dan#team', 2), more: users('ann', 'bob', 'cat') }), 0);
  expect(result.news.findings).toMatchObject([{ code: 'account-left', user_id: 'dan' }]);
  expect(scene.inGroup()).toEqual(texts(1));
});

test('a chat room hides nothing from those who joined later', async () => {
  const scene = await chat();
  const members = teamWith({ all: { join_time: '', group_type: 'chatroom' } });
  expect(codes(await scene.import({ messages: series('ann#team', 1), members }, { dryRun: true }))).toEqual({});
});

test('media becomes text with its link, and the report lists the addresses', async () => {
  const scene = await chat();
  const messages = [
    message(1, 'ann#team', 1, { message_type: 'image', text: 'look', media_url: '/up/a b.png' }),
    message(2, 'ann#team', 2, { message_type: 'file', text: 'up/b.pdf', media_url: '' }),
    message(3, 'ann#team', 3, { message_type: 'text', text: 'up/b.pdf', media_url: '' }),
  ];
  expectExit(await scene.import({ messages }, { baseUrl: 'https://old.example.com/f' }), 0);
  const links = ['https://old.example.com/f/up/a%20b.png', 'https://old.example.com/f/up/b.pdf'];
  expect(scene.inGroup()).toEqual([`look\n${links[0]}`, links[1], 'up/b.pdf']);
  await scene.expectSettled({ messages }, { baseUrl: 'https://old.example.com/f' });
  expect(scene.read('report/media.csv').match(/https:[^\r"]+/g)).toEqual(links);
});

test.each(['ann#team', 'ann>bob'])(
  'a text over the limit is an error, or cut between characters (%s)',
  async (route) => {
    const scene = await chat();
    const text = '秘"👨‍👩‍👧'.repeat(900);
    const source = { messages: [message(1, route, 1, { text, media_url: 'https://old.example.com/a' })] };
    expect(example(expectExit(await scene.import(source), 2), 'text-too-long')).toMatchObject({
      message_id: '1',
      line: 2,
    });
    expect(codes(expectExit(await scene.import(source, { fix: ['text'] }), 0))).toEqual({ 'fixed text-too-long': 1 });
    const [stored] = [...scene.inGroup(), ...scene.seenBy('bob')];
    expect(stored).toMatch(/^(秘|"|👨‍👩‍👧){1400,}\nhttps:\/\/old\.example\.com\/a$/u);
  },
);

test('under --keep-going an invalid message is held back and reported once', async () => {
  const scene = await chat();
  const source = {
    messages: [...series('ann>bob', 2), message(3, 'ann>bob', DAY), message(4, 'ann>bob', 1, { sent_at: 'soon' })],
  };
  expectExit(await scene.sync(source), 2);
  const result = expectExit(await scene.sync(source, { keepGoing: true }), 3);
  expect(result.news.findings.map(({ code, message_id }) => [code, message_id]).sort()).toEqual([
    ['time-in-future', '3'],
    ['unreadable-time', '4'],
  ]);
  expect(scene.seenBy('ann')).toEqual(texts(1, 2));
  await scene.expectSettled(source, { keepGoing: true });
});

test.each(['netease', 'iflytek'])('%s has no import call, so the messages are lost', async (vendor) => {
  const scene = await chat({}, vendor);
  const result = expectExit(await scene.import({ messages: series('leaver#team', 3) }), 0);
  expect(result.lost).toContainEqual({
    field: 'messages',
    count: 3,
    reason: expect.stringContaining('no API to import'),
  });
  expect(result.source.users).toBe(3);
});

test('a live app is not a source of messages: an import into Tencent is refused, and an export names the loss', async () => {
  const scene = await chat();
  expectExit(await scene.import({ messages: series('ann#team', 1) }), 0);
  const live = { from: 'tencent', with: ['messages'] };
  const reason = expect.stringContaining('cannot be read from a live app');
  expect(await scene.import({ members: [] }, { ...live, dryRun: true })).toMatchObject({
    exitCode: 2,
    message: reason,
  });
  const exported = expectExit(await scene.export(undefined, { ...live, out: scene.path('out.jsonl') }), 0);
  expect(exported.lost).toContainEqual({ field: 'messages', count: 1, reason });
});

test('no text reaches the checkpoint, the output or the report', async () => {
  const scene = await chat({ bannedWords: ['secret 2'] });
  const messages = [
    ...series('ann#team', 3),
    message(1, 'ann#team', 10, { text: 'secret again' }),
    message(4, 'ann>bob', 1, { text: 'secret '.repeat(3000) }),
    message(5, 'ann>bob', 2, { sent_at: 'soon' }),
    message(6, 'ann>bob', 3),
  ];
  const flags = '--to tencent --with messages --skip-invalid --verbose --state out/state.db --report out'.split(' ');
  const { code, stdout, stderr } = await scene.cli(['import', ...scene.filesOf({ messages }), ...flags]);
  expect(code, stderr).toBe(3);
  expect(stdout + stderr).toContain('Message history');
  const files = readdirSync(scene.path('out')).map((name) => readFileSync(scene.path(`out/${name}`), 'latin1'));
  expect(files.length).toBeGreaterThan(8);
  expect([stdout, stderr, ...files].filter((text) => text.includes('secret'))).toEqual([]);
});

test('progress counts the messages', async () => {
  // Progress is reported five times a second, and the clock of the tests does not skip a slow reply.
  const scene = await chat();
  scene.sandbox.configure({ latencyMs: 120 });
  const seen = [];
  await scene.import(
    { messages: series('ann#team', 50) },
    { onProgress: ({ messages }) => messages && seen.push(messages) },
  );
  expect(seen[0]).toEqual({ done: 0, total: 50 });
  expect(seen.at(-1).done).toBeGreaterThanOrEqual(35);
});

test('the sort on disk gives what a sort in memory gives, however many sorted runs it takes', () => {
  const line = fc
    .tuple(fc.string({ unit: 'grapheme', maxLength: 3 }), fc.nat(900))
    .map(([text, pad]) => JSON.stringify(text) + 'x'.repeat(pad));
  fc.assert(
    fc.property(
      fc.array(line, { maxLength: 300, size: 'max' }),
      fc.integer({ min: 1, max: 50_000 }),
      (lines, runLength) => {
        const scratch = openScratch();
        const sorter = new Sorter(scratch, 'lines', runLength);
        for (const one of lines) sorter.add(one);
        expect([...sorter]).toEqual(lines.toSorted());
        scratch.close();
      },
    ),
    { seed: 22, numRuns: 40 },
  );
});
