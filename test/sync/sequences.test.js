// Several runs in a row, with users on the target acting between them.
import { copyFileSync, rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { people } from '../support/people.js';
import { codes, project, roles, VENDORS } from '../support/project.js';

const PRUNE = { prune: true };
const KICK = { tencent: 'delete_group_member', iflytek: 'group/kick', netease: 'team/kick' };
const REFUSAL = { tencent: 10016, iflytek: 31005, netease: 802 };
const START = { own: 'owner', ann: 'admin', bob: 'member', cat: 'member' };

function source(members, extra = {}) {
  const rows = Object.entries(members).filter(([, role]) => role);
  return `group_id,user_id,role,muted_until\n${rows.map(([user, role]) => `g,${user},${role},${extra[user] ?? ''}\n`).join('')}`;
}

async function imported(vendor) {
  const target = await project(vendor);
  await target.import(source(START));
  const { id } = target.groups()[0];
  const sync = async (changes, options) =>
    (await target.sync(source({ ...START, ...changes }), { ...PRUNE, ...options })).exitCode;
  return { target, sync, id, act: people(target.sandbox, vendor), present: () => roles(target.groups()[0]) };
}

describe.each(VENDORS)('%s', (vendor) => {
  test('a kick after a failed removal is kept when the source lists the member again', async () => {
    const { target, sync, id, act, present } = await imported(vendor);
    target.sandbox.intercept = ({ name }) => (name === KICK[vendor] ? { code: REFUSAL[vendor] } : undefined);
    expect(await sync({ ann: null })).toBe(3);
    target.sandbox.intercept = undefined;
    act.kick(id, 'ann');
    expect([await sync({}), await sync({}), present().ann]).toEqual([3, 0, undefined]);
  });

  test('someone who stayed as the owner is removed once verify has seen them hand over', async () => {
    const { target, sync, id, act, present } = await imported(vendor);
    act.handOver(id, 'bob');
    expect(await sync({ bob: null })).toBe(3);
    act.handOver(id, 'own');
    expect([(await target.verify()).exitCode, target.status().status]).toEqual([3, 'partial']);
    expect([await sync({ bob: null }), present().bob]).toEqual([0, undefined]);
  });

  test('a new owner who was kicked does not block the next one', async () => {
    const { sync, id, act, present } = await imported(vendor);
    act.kick(id, 'bob');
    expect(await sync({ own: null, bob: 'owner' })).toBe(3);
    expect(await sync({ own: null, cat: 'owner' })).toBe(0);
    expect(present()).toEqual({ ann: 'admin', cat: 'owner' });
  });

  test('someone who had joined on their own and has left on the target stays out when the source soon lists them again', async () => {
    const { sync, id, act, present } = await imported(vendor);
    act.join(id, 'eve');
    await sync({ eve: 'member' });
    await sync({});
    act.leave(id, 'eve');
    expect([await sync({ eve: 'member' }), present().eve]).toEqual([3, undefined]);
  });

  test('ownership that im-migrate gave to such a person is reported when they leave, and --fix owners takes it back', async () => {
    const { sync, id, act, present } = await imported(vendor);
    act.join(id, 'eve');
    await sync({ own: 'member', eve: 'owner' });
    expect([await sync({ own: 'member' }), await sync({ own: 'member' })]).toEqual([3, 0]);
    expect(await sync({ own: 'member' }, { fix: 'owners' })).toBe(0);
    expect(present()).toMatchObject({ ann: 'owner', eve: 'member' });
  });

  test('a repair waits for a sync that saw someone leave and could not finish', async () => {
    const { target, sync, id, act, present } = await imported(vendor);
    const aborter = new AbortController();
    expect(await sync({ ann: null }, { signal: aborter.signal, onFirstWrite: () => aborter.abort() })).toBe(130);
    act.kick(id, 'ann');
    expect([(await target.verify({ repair: true })).exitCode, present().ann]).toEqual([3, undefined]);
  });
});

test("on NetEase, a moderator's mute that won a conflict outlasts the source's", async () => {
  const { target, id, act } = await imported('netease');
  act.mute(id, 'bob');
  expect((await target.sync(source(START, { bob: 4_000_000_000 }))).exitCode).toBe(3);
  await target.verify();
  await target.sync(source(START));
  expect(target.groups()[0].members.bob.mutedUntil).toBeGreaterThan(0);
});

test("on Tencent, recovery does not mistake someone else's group with a dissolved id for the migrated one", async () => {
  const { target, id, act } = await imported('tencent');
  act.dissolve(id);
  target.sandbox.call('account_import', { UserID: 'zed' });
  target.sandbox.call('import_group', { GroupId: id, Name: 'Theirs', Type: 'Public', Owner_Account: 'zed' });
  const before = target.groups();
  const options = { state: target.path('new.db'), adopt: true, reclaim: true };
  expect(codes(await target.sync(source(START), options))).toEqual({ 'error conflict': 1 });
  await target.rollback({ state: options.state, yes: true, force: true });
  expect(target.groups()).toEqual(before);
});

test('on Tencent, an accepted custom key stays accepted when another key changes', async () => {
  const target = await project('tencent', { groupKeys: ['a', 'b'] });
  const group = (custom) => [{ group_id: 'g', group_custom: JSON.stringify(custom), members: ['ann'] }];
  const change = (Key, Value) =>
    target.sandbox.call('modify_group_base_info', { GroupId: 'g', AppDefinedData: [{ Key, Value }] });
  await target.import(group({ a: '1', b: '1' }));
  change('a', 'theirs');
  await target.verify({ accept: true });
  await target.sync(group({ a: '1', b: '2' }));
  expect((await target.verify()).exitCode).toBe(0);
  change('b', 'theirs');
  expect((await target.verify({ repair: true })).exitCode).toBe(0);
  expect(JSON.stringify(target.groups()[0])).toContain('{"a":"theirs","b":"2"}');
});

test('a program can restore the snapshot and go on in the same process', async () => {
  const { target, sync, present } = await imported('tencent');
  await sync({ eve: 'admin' });
  rmSync(target.path('state.db.redo'));
  copyFileSync(target.path('state.db.previous'), target.path('state.db'));
  expect([await sync({}), present().eve]).toEqual([3, 'admin']);
});

test.each(['iflytek', 'netease'])(
  '%s: a group that was renamed and has doubled in size is not made again',
  async (vendor) => {
    const { target, id, act } = await imported(vendor);
    act.rename(id, 'Other');
    for (const user of ['w', 'x', 'y', 'z']) act.join(id, user);
    expect(codes(await target.import(source(START), { state: target.path('new.db') }))).toEqual({
      'error group-exists': 1,
    });
  },
);

test('a target that ignores case without saying so does not lose someone whose id changes its case', async () => {
  const target = await project('tencent', { foldCase: true });
  await target.import(source({ own: 'owner', Alice: 'member' }));
  expect((await target.sync(source({ own: 'owner', alice: 'member' }), PRUNE)).exitCode).toBe(3);
  expect(roles(target.groups()[0])).toEqual({ own: 'owner', Alice: 'member' });
});
