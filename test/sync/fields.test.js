// A sync writes the fields that changed in the source, and leaves the rest as users on the target set it.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { club, expectExit, imported, NO_BRAKE, outline, playCases, RICH, stage } from '../support/club.js';
import { FOREVER } from '../support/people.js';
import { roles, VENDORS } from '../support/project.js';

const AVATAR = 'https://example.com/new.png';
const newCard = (user) => (source, g) => source.set(`${g}/${user}`, { name_card: 'New' });
const promoteCat = (source, g) => source.set(`${g}/cat`, { role: 'admin' });

const CASES = {
  'a name card keeps a promotion': {
    vendors: RICH,
    source: newCard('cat'),
    target: (people, g) => people.promote(g, 'cat'),
    ends: { cat: { nameCard: 'New', role: 'admin' } },
  },
  'a name card keeps a demotion': {
    vendors: RICH,
    source: newCard('bob'),
    target: (people, g) => people.demote(g, 'bob'),
    ends: { bob: { nameCard: 'New', role: 'member' } },
  },
  'a name card keeps a mute': {
    vendors: RICH,
    before: (source, g) => source.set(`${g}/cat`, { muted_until: 0 }),
    source: newCard('cat'),
    target: (people, g) => people.mute(g, 'cat'),
    ends: { cat: { nameCard: 'New', mutedUntil: FOREVER } },
  },
  'a name card keeps a mute lifted': {
    vendors: RICH,
    before: (source, g) => source.set(`${g}/cat`, { muted_until: FOREVER }),
    source: newCard('cat'),
    target: (people, g) => people.unmute(g, 'cat'),
    ends: { cat: { nameCard: 'New', mutedUntil: 0 } },
  },
  'a role keeps a chosen name card': {
    vendors: RICH,
    source: promoteCat,
    target: (people, g) => people.setCard(g, 'cat', 'Mine'),
    ends: { cat: { nameCard: 'Mine', role: 'admin' } },
  },
  'an avatar keeps a chosen nickname': {
    source: (source, g) => source.set(`/${g}-zed`, { user_avatar: AVATAR }),
    target: (people, g) => people.setProfile(`${g}-zed`, { name: 'Mine' }),
    ends: { zed: { name: 'Mine', avatar: AVATAR } },
  },
  'a nickname keeps a chosen avatar': {
    source: (source, g) => source.set(`/${g}-zed`, { user_name: 'New' }),
    target: (people, g) => people.setProfile(`${g}-zed`, { avatar: AVATAR }),
    ends: { zed: { name: 'New', avatar: AVATAR } },
  },
  'an announcement keeps a rename': {
    source: (source, g) => source.set(g, { announcement: 'New' }),
    target: (people, g) => people.rename(g, 'Mine'),
    ends: { name: 'Mine', announcement: 'New' },
  },
  'a rename keeps an announcement': {
    source: (source, g) => source.set(g, { group_name: 'New' }),
    target: (people, g) => people.announce(g, 'Mine'),
    ends: { name: 'New', announcement: 'Mine' },
  },
  'a newcomer brings nobody back and puts nobody out': {
    source: (source, g) => source.add(`${g}/new`),
    target: (people, g) => [people.kick(g, 'bob'), people.leave(g, 'cat'), people.join(g, 'local')],
    ends: { new: { role: 'member' }, bob: null, cat: null, local: { role: 'member' } },
  },
  'every kind of write goes on under a new owner': {
    source: (source, g) => {
      source.add(`${g}/new`, { role: 'admin' });
      source.drop(`${g}/dan`);
      source.set(g, { group_name: 'New' });
    },
    target: (people, g) => [people.handOver(g, 'cat'), people.leave(g, 'ann')],
    ends: { owner: 'cat', ann: null, dan: null, new: { role: 'admin' }, name: 'New' },
  },
  'a hand-over keeps the roles of the others': {
    source: (source, g) => source.handOver(g, 'dan'),
    target: (people, g) => [people.demote(g, 'bob'), people.promote(g, 'cat')],
    ends: { owner: 'dan', ann: { role: 'member' }, bob: { role: 'member' }, cat: { role: 'admin' } },
  },
};

const SAME_ON_BOTH = {
  name: { source: (source, g) => source.set(g, { group_name: 'New' }), target: (people, g) => people.rename(g, 'New') },
  role: { source: promoteCat, target: (people, g) => people.promote(g, 'cat') },
  card: { vendors: RICH, source: newCard('cat'), target: (people, g) => people.setCard(g, 'cat', 'New') },
  owner: { source: (source, g) => source.handOver(g, 'cat'), target: (people, g) => people.handOver(g, 'cat') },
  joined: { source: (source, g) => source.add(`${g}/ann2`), target: (people, g) => people.join(g, 'ann2') },
  left: { source: (source, g) => source.drop(`${g}/cat`), target: (people, g) => people.leave(g, 'cat') },
  dissolved: { source: (source, g) => source.drop(g), target: (people, g) => people.dissolve(g) },
};

test.each([
  ...VENDORS.map((vendor) => [vendor, {}]),
  ['tencent', { unsetTags: 'absent', unknownProfiles: 'call', nonMembers: 'fail', muteNames: 'old' }],
  ['iflytek', { editClearsOmitted: true, infoAccess: 'owner', membersIncludeAdmins: false }],
  ['netease', { teamErrors: 414, emptyValues: 'absent', unknownAccounts: 'fail' }],
])('only what changed is written on %s %j', async (vendor, settings) => {
  const { scene, cases } = await playCases(vendor, CASES, { settings });
  const ended = await scene.cron();
  for (const { title, key, ends } of cases) expect.soft(outline(scene, key), title).toMatchObject(ends);
  expect(ended).toMatchObject({ code: 0, text: '' });
  expect(scene.findings('conflict')).toEqual([]);
  await scene.expectSettled();
});

describe.each(VENDORS)('%s', (vendor) => {
  test('the same change on both sides is only recorded', async () => {
    const { scene } = await playCases(vendor, SAME_ON_BOTH);
    const { groups } = scene.sandbox.contents();
    expectExit(await scene.cron('--prune-groups', NO_BRAKE), 0);
    expect(scene.writes().filter((name) => /group|team/.test(name))).toEqual([]);
    expect([scene.groups(), scene.findings('conflict')]).toEqual([groups, []]);
    await scene.expectSettled('--prune-groups');
  });

  test('an avatar does not set the name to the id where the source has no names', async () => {
    const nameless = club('a').map(({ user_name: _, ...row }) => row);
    const scene = await imported(vendor, nameless);
    scene.people.setProfile('cat', { name: 'Mine' });
    scene.source.set('/cat', { user_avatar: AVATAR });
    expectExit(await scene.cron(), 0);
    expect(scene.user('cat')).toMatchObject({ name: 'Mine', avatar: AVATAR });
  });

  test('--fix owners leaves the group with the new owner whom the former one chose', async () => {
    const scene = await imported(vendor);
    scene.people.handOver('a', 'dan');
    scene.people.leave('a', 'ann');
    scene.source.drop('a/ann');
    await scene.cron('--fix', 'owners');
    expect(roles(scene.group('a'))).toEqual({ bob: 'admin', cat: 'member', dan: 'owner', eve: 'member' });
    await scene.expectSettled('--fix', 'owners');
  });

  test('an import finishes what failed in the one before', async () => {
    const scene = await stage(vendor, club('a'));
    scene.source.set('a/cat', { name_card: 'Card', muted_until: FOREVER });
    const refusal = { code: { tencent: 10007, iflytek: 31005, netease: 802 }[vendor] };
    const failing = /modify_group_member|forbid|appointmgr|edit|Manager|Nick|muteTlist/;
    scene.sandbox.intercept = ({ name }) => (failing.test(name) ? refusal : undefined);
    await scene.prepare({}, 3);
    scene.sandbox.intercept = undefined;
    expectExit(await scene.import(), 0);
    expect(outline(scene, 'a')).toMatchObject({
      announcement: 'Old notice',
      bob: { role: 'admin' },
      cat: RICH.includes(vendor) ? { nameCard: 'Card', mutedUntil: FOREVER } : {},
    });
  });
});

test.each(RICH)('a mute that runs out on %s brings nobody back and resets nothing', async (vendor) => {
  const scene = await stage(vendor, club('a', undefined, 2));
  const realNow = Date.now;
  for (const user of ['bob', 'cat'])
    scene.source.set(`a/${user}`, { muted_until: Math.floor(realNow() / 1000) - 1800 });
  const anHourAgo = vi.spyOn(Date, 'now').mockImplementation(() => realNow() - 3_600_000);
  onTestFinished(() => anHourAgo.mockRestore());
  await scene.prepare();
  anHourAgo.mockRestore();
  expect(scene.member('a', 'cat').mutedUntil).toBeGreaterThan(0);
  scene.people.kick('a', 'bob');
  scene.people.demote('a', 'cat');

  const ended = await scene.cron();
  expect(outline(scene, 'a')).toMatchObject({ bob: null, cat: { role: 'member' } });
  expect(ended).toMatchObject({ code: 0, text: '' });
  // A NetEase mute has no end of its own, so it still has to be lifted.
  expect(scene.member('a', 'cat').mutedUntil).toBeLessThan(Date.now() / 1000);
  expect(scene.writes()).toEqual(vendor === 'netease' ? ['team/muteTlist'] : []);
  await scene.expectSettled();
});

test('an iFlytek group that every known member has left can still be read', async () => {
  const scene = await imported('iflytek', club('a', ['ann']));
  scene.people.join('a', 'local');
  scene.people.handOver('a', 'local');
  scene.people.leave('a', 'ann');
  scene.source.set('a', { announcement: 'New' });
  expectExit(await scene.cron(), 0);
  expect(scene.group('a')).toMatchObject({ owner: 'local', announcement: 'New' });
});
