import { expect, test } from 'vitest';
import { HISTORY_MODES } from '../../src/sandbox/index.js';
import { FOREVER } from '../support/people.js';
import { sweep } from '../support/sweep.js';
import { seeded } from '../support/world.js';
import { chat, expectExit, message, teamWith, textOf } from './support.js';

const USERS = ['ann', 'bob', 'cat', 'leaver'];
const MODES = [
  {},
  { faultRate: 0.1, hangMs: 50 },
  { latencyMs: 3 },
  { directReadLagMs: 1000 },
  ...HISTORY_MODES.tencent,
];

/** In their true order, with many in one second, and some with the same text. */
function randomMessages(seed) {
  const random = seeded(seed);
  let second = 0;
  return Array.from({ length: 44 }, (_, index) => {
    second += random.pick([0, 0, 0.25, 1, 30]);
    const [sender, other] = [random.pick(USERS), random.pick(USERS)];
    const route = sender !== other && random.chance(0.5) ? `${sender}>${other}` : `${sender}#team`;
    const text = random.pick(['ok', `第 ${index} 条,"引号"\n第二行`, `${index} ${'长'.repeat(600)}`]);
    return message(index + 1, route, second, { text });
  });
}

function expectHeld(scene, messages) {
  const inGroup = scene.stored().filter(({ kind }) => kind === 'imported');
  expect(inGroup.map((stored) => [stored.from, textOf(stored)])).toEqual(
    messages.filter(({ group_id }) => group_id).map(({ sender_id, text }) => [sender_id, text]),
  );
  const byPair = (rows) =>
    rows.toSorted((one, other) => one.slice(0, 2).sort().join().localeCompare(other.slice(0, 2).sort().join()));
  const shown = scene.sandbox.history().direct.filter(({ hiddenFrom }) => hiddenFrom.length === 0);
  expect(byPair(shown.map((stored) => [stored.from, stored.to, stored.time, textOf(stored)]))).toEqual(
    byPair(
      messages
        .filter(({ recipient_id }) => recipient_id)
        .map((row) => [row.sender_id, row.recipient_id, Math.floor(Date.parse(row.sent_at) / 1000), row.text]),
    ),
  );
}

const CASES = MODES.map((mode, seed) => [JSON.stringify(mode), mode, seed]);

sweep(CASES, 3, (some) => test.concurrent.for(some))(
  'history arrives complete in mode %s',
  async ([, mode, seed], { onTestFinished }) => {
    const scene = await chat(mode, 'tencent', onTestFinished);
    const messages = randomMessages(seed);
    const members = teamWith({
      all: { mute_all: 'members' },
      bob: { muted_until: FOREVER, unread: 2 },
      cat: { name_card: 'C' },
    });
    const source = { messages: messages.toReversed(), members };
    expectExit(await scene.import({ messages: messages.slice(0, 20).toReversed() }), 0);
    expectExit(await scene.sync(source, { maxChanges: '100%' }), 0);
    expectHeld(scene, messages);
    expect(scene.sandbox.history().unread.team.bob).toBe(2);
    await scene.expectSettled(source);
    expect(expectExit(await scene.verify(), 0).verification.checked.messages).toBe(messages.length);
    expectExit(await scene.rollback({ yes: true }), 0);
    expect(USERS.flatMap(scene.seenBy)).toEqual([]);
  },
);
