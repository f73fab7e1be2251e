import { describe, expect, test } from 'vitest';
import { expectExit, imported, NO_BRAKE, outline, playCases, RICH } from '../support/club.js';
import { FOREVER } from '../support/people.js';
import { VENDORS } from '../support/project.js';

const FAR = 4_000_000_000;
const muteCat = (until) => (source, g) => source.set(`${g}/cat`, { muted_until: until });

/** `shows` are the base, the source's value and the target's. The last two entries are the group as each side has it. */
const text = (vendors, before, write, act, ends) => ({
  vendors,
  before: (source, g) => write(source, g, before),
  source: (source, g) => write(source, g, 'Fresh'),
  target: (people, g) => act(people, g, 'Mine'),
  shows: [before, 'Fresh', 'Mine'],
  asSource: ends('Fresh'),
  asTarget: ends('Mine'),
});

const SOURCE_WINS = {
  announcement: text(
    VENDORS,
    'Stale',
    (source, g, announcement) => source.set(g, { announcement }),
    (people, g, value) => people.announce(g, value),
    (announcement) => ({ announcement }),
  ),
  'name card': text(
    RICH,
    'Stale',
    (source, g, name_card) => source.set(`${g}/cat`, { name_card }),
    (people, g, value) => people.setCard(g, 'cat', value),
    (nameCard) => ({ cat: { nameCard } }),
  ),
  nickname: text(
    RICH,
    'Stale',
    (source, g, user_name) => source.set(`/${g}-zed`, { user_name }),
    (people, g, name) => people.setProfile(`${g}-zed`, { name }),
    (name) => ({ zed: { name } }),
  ),
  'group name': {
    source: (source, g) => source.set(g, { group_name: 'Fresh' }),
    target: (people, g) => people.rename(g, 'Mine'),
    shows: ['Club g', 'Fresh', 'Mine'],
    asSource: { name: 'Fresh' },
    asTarget: { name: 'Mine' },
  },
  'a mute that was lifted on the target and lengthened in the source': {
    vendors: ['tencent'],
    before: muteCat(FAR),
    source: muteCat(FOREVER),
    target: (people, g) => people.unmute(g, 'cat'),
    asSource: { cat: { mutedUntil: FOREVER } },
    asTarget: { cat: { mutedUntil: 0 } },
  },
};

const TARGET_WINS = {
  'a kicked admin whose name card changes': {
    vendors: RICH,
    source: (source, g) => source.set(`${g}/bob`, { name_card: 'Fresh' }),
    target: (people, g) => people.kick(g, 'bob'),
    shows: ['bob'],
    asSource: { bob: { role: 'admin', nameCard: 'Fresh' } },
    asTarget: { bob: null },
  },
  'a leaver who is promoted': {
    source: (source, g) => source.set(`${g}/cat`, { role: 'admin' }),
    target: (people, g) => people.leave(g, 'cat'),
    shows: ['cat'],
    asSource: { cat: { role: 'admin' } },
    asTarget: { cat: null },
  },
  'a leaver who is made owner': {
    source: (source, g) => source.handOver(g, 'cat'),
    target: (people, g) => people.leave(g, 'cat'),
    shows: ['cat'],
    asSource: { owner: 'cat' },
    asTarget: { owner: 'ann', cat: null },
  },
  'a dissolved group that gains a member': {
    source: (source, g) => source.add(`${g}/new`),
    target: (people, g) => people.dissolve(g),
    asTarget: { exists: false },
  },
  'a hand-over to another member': {
    source: (source, g) => source.handOver(g, 'cat'),
    target: (people, g) => people.handOver(g, 'dan'),
    shows: ['ann', 'cat', 'dan'],
    asSource: { owner: 'cat' },
    asTarget: { owner: 'dan', cat: { role: 'member' } },
  },
  "the removal of the target's owner": {
    source: (source, g) => source.drop(`${g}/dan`),
    target: (people, g) => people.handOver(g, 'dan'),
    shows: ['dan'],
    asTarget: { owner: 'dan' },
  },
  "a moderator's mute that the source lifts": {
    vendors: ['tencent'],
    before: muteCat(FAR),
    source: muteCat(''),
    target: (people, g) => people.mute(g, 'cat'),
    asSource: { cat: { mutedUntil: 0 } },
    asTarget: { cat: { mutedUntil: FOREVER } },
  },
  "a moderator's mute that the source shortens": {
    vendors: ['tencent'],
    source: muteCat(FAR),
    target: (people, g) => people.mute(g, 'cat'),
    asSource: { cat: { mutedUntil: expect.closeTo(FAR, -3) } },
    asTarget: { cat: { mutedUntil: FOREVER } },
  },
};

function expectOutcome(scene, cases, winner) {
  for (const { title, key, shows = [], asSource, asTarget } of cases) {
    expect.soft(outline(scene, key), title).toMatchObject(winner === 'source' ? asSource : asTarget);
    const told = scene
      .findings('conflict')
      .filter(({ group_id, user_id }) => group_id === key || user_id === `${key}-zed`)
      .map(({ user_id, message }) => `${user_id} ${message}`);
    for (const value of [...shows, winner]) expect.soft(told.join('\n'), title).toContain(value);
  }
}

const where = (table, fits) => Object.fromEntries(Object.entries(table).filter(([, entry]) => fits(entry)));

describe.each(VENDORS)('%s', (vendor) => {
  test('the source wins over an edit, with a finding and exit 0', async () => {
    const { scene, cases } = await playCases(vendor, SOURCE_WINS);
    const ended = await scene.cron();
    expectOutcome(scene, cases, 'source');
    expectExit(ended, 0);
    await scene.expectSettled();
  });

  const standing = Object.entries(where(TARGET_WINS, ({ vendors = VENDORS }) => vendors.includes(vendor)));
  test.each(standing)('the target wins, with exit 3 once: %s', async (title, entry) => {
    const { scene, cases } = await playCases(vendor, { [title]: entry });
    const groups = scene.groups().length;
    const ended = await scene.cron();
    expectOutcome(scene, cases, 'target');
    expectExit(ended, 3);
    expect(ended.text).toContain('g0');
    expect(scene.groups()).toHaveLength(groups);
    await scene.expectSettled();
  });

  test('--on-conflict target keeps every edit, with exit 3 once', async () => {
    const { scene, cases } = await playCases(vendor, SOURCE_WINS);
    const ended = await scene.cron('--on-conflict', 'target');
    expectOutcome(scene, cases, 'target');
    expectExit(ended, 3);
    await scene.expectSettled();
  });

  test('--on-conflict source overrides moderation', async () => {
    const { scene, cases } = await playCases(
      vendor,
      where(TARGET_WINS, ({ asSource }) => asSource),
    );
    const ended = await scene.cron('--on-conflict', 'source', NO_BRAKE);
    expectOutcome(scene, cases, 'source');
    expectExit(ended, 0);
    await scene.expectSettled();
  });

  test('--on-conflict source creates a dissolved group again, complete', async () => {
    const scene = await imported(vendor);
    scene.people.dissolve('a');
    scene.source.add('a/new');
    expectExit(await scene.cron('--on-conflict', 'source'), 0);
    expect(scene.groups().map(({ members }) => Object.keys(members).length)).toEqual([6]);
  });

  test('a removal wins over a promotion, and over leaving and joining again', async () => {
    const scene = await imported(vendor);
    scene.people.promote('a', 'cat');
    scene.people.leave('a', 'dan');
    scene.people.join('a', 'dan');
    for (const user of ['cat', 'dan']) scene.source.drop(`a/${user}`);
    expectExit(await scene.cron(), 0);
    expect(outline(scene, 'a')).toMatchObject({ cat: null, dan: null });
  });

  test('a resolved conflict stays resolved when the source changes again, and the rest is synced', async () => {
    const scene = await imported(vendor);
    scene.people.kick('a', 'cat');
    scene.people.handOver('a', 'dan');
    scene.source.set('a/cat', { role: 'admin' });
    scene.source.handOver('a', 'eve');
    await scene.prepare({}, 3);
    scene.source.add('a/new');
    expect(await scene.cron()).toMatchObject({ code: 0, text: '' });
    expect(outline(scene, 'a')).toMatchObject({ owner: 'dan', cat: null, new: { role: 'member' } });
  });
});

test('a dry run resolves no conflict', async () => {
  const scene = await imported('tencent');
  scene.people.kick('a', 'cat');
  scene.source.set('a/cat', { role: 'admin' });
  await scene.sync('--dry-run');
  expectExit(await scene.cron(), 3);
});

test('--on-conflict accepts only source or target', async () => {
  const ended = await (await imported('tencent')).cron('--on-conflict', 'mine');
  expect(ended).toMatchObject({ code: 2, text: expect.stringMatching(/source.*target/s) });
});
