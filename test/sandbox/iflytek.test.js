import { describe, expect, it } from 'vitest';
import { clockAt, ids, openIflytek } from './raw-clients.js';

async function withGroup(type, settings) {
  const client = await openIflytek(settings);
  for (const uid of ids(5)) client.sandbox.call('user/import', { uid, name: uid });
  const { gid } = await client.send('group/create', { owner: 'u0', gname: 'Chess', type });
  return {
    ...client,
    gid,
    act: (name, uid, fields) => client.code(`group/${name}`, { gid, uid, ...fields }),
    group: () => client.sandbox.contents().groups[0],
  };
}

const accept = (inviter, invitee, type = 1) => ({ type, oper: 0, inviter, invitee });

describe('iFlytek tokens', () => {
  it('accepts a known checksum for five minutes', async () => {
    const credentials = { IFLYTEK_APP_ID: 'app', IFLYTEK_API_KEY: 'apikey' };
    const { sandbox, getToken } = await openIflytek(clockAt(1700000100), { credentials });
    const headers = { 'X-Nonce': 'nonce', 'X-CurTime': '1700000000', 'X-CheckSum': '21bc09bcbfa12f000ab545bd320ce653' };
    expect(await getToken(headers)).toMatchObject({ ret: 0, token: expect.stringMatching(/^.{36}$/) });
    expect((await getToken({ ...headers, 'X-Nonce': 'other' })).ret).toBe(30003);
    sandbox.configure(clockAt(1700000400));
    expect((await getToken(headers)).ret).toBe(30003);
  });

  it('expires a token by age, on demand, or when a new one is issued', async () => {
    const { sandbox, getToken, code } = await openIflytek();
    const using = (token) => code('group/search', { condition: 'x' }, { 'X-Token': token });
    const [brief, lasting] = [await getToken({ 'X-Expiration': '60' }), await getToken()];
    sandbox.configure({ clockSkewSeconds: 100, newTokenRevokesOld: true });
    expect([await using(brief.token), await using(lasting.token)]).toEqual([30001, 31007]);
    const next = await getToken();
    expect([await using(lasting.token), await using(next.token)]).toEqual([30001, 31007]);
    sandbox.expireCredentials();
    expect(await using(next.token)).toBe(30001);
  });
});

describe('iFlytek users and groups', () => {
  it('refuses malformed requests and repeated imports', async () => {
    const { sandbox, code } = await openIflytek();
    const user = { uid: 'ann', name: 'Ann' };
    expect(await code('user/import', user, { 'Content-Type': 'text/plain' })).toBe(30002);
    expect(await code('user/import', { ...user, cMsgID: undefined })).toBe(30003);
    expect(await code('user/import', { ...user, icon: 'a' })).toBe(30003);
    expect(await code('user/update', user)).toBe(31017);
    expect(await code('user/import', { ...user, icons: 'a', props: '{}' })).toBe(0);
    expect(await code('user/import', { ...user, name: 'Other' })).toBe(31014);
    expect(sandbox.contents().users.ann).toEqual({ name: 'Ann', avatar: 'a', custom: '{}' });
    expect(await code('group/create', { owner: 'ann', gname: 'g', type: '1' })).toBe(30003);
    expect(await code('group/create', { owner: 'bob', gname: 'g', type: 1 })).toBe(31001);
  });

  it('adds to a discussion at once, with no admins, and gives a misleading code for a full one', async () => {
    const { act, group } = await withGroup(0, { memberCap: 3 });
    expect(await act('add', 'u0', { type: 0, members: ['u1'] })).toBe(0);
    expect(await act('add', 'u0', { type: 0, members: ['u2', 'u3'] })).toBe(30015);
    expect(await act('appointmgr', 'u0', { members: ['u1'] })).toBe(31006);
    expect(Object.keys(group().members)).toEqual(['u0', 'u1']);
  });

  it("only invites to a group, and an ordinary member's invitation needs approval too", async () => {
    const { act, group } = await withGroup(1);
    expect(await act('add', 'u0', { type: 0, members: ['u1'] })).toBe(30003);
    await act('add', 'u0', { type: 1, members: ['u1'] });
    expect(group().invited).toEqual(['u1']);
    expect(await act('verify', 'u0', accept('u0', 'u1'))).toBe(31005);
    expect(await act('verify', 'u1', accept('u0', 'u1'))).toBe(0);
    expect(await act('verify', 'u1', accept('u0', 'u1'))).toBe(31008);
    await act('add', 'u1', { type: 1, members: ['u2'] });
    await act('verify', 'u2', accept('u1', 'u2'));
    expect(group().invited).toEqual(['u2']);
    expect(await act('verify', 'u0', accept('u1', 'u2', 2))).toBe(0);
    expect(Object.keys(group().members)).toEqual(['u0', 'u1', 'u2']);
  });

  it('gives each role its rights', async () => {
    const { gid, send, act, group } = await withGroup(1);
    for (const uid of ['u1', 'u2', 'u3']) {
      await act('join', uid);
      await act('verify', 'u0', { type: 3, oper: 0, applicant: uid });
    }
    expect(await act('appointmgr', 'u0', { members: ['u1', 'u2'] })).toBe(0);
    expect(await act('appointmgr', 'u0', { members: ['u1'] })).toBe(31013);
    expect(await act('kick', 'u1', { members: ['u2'] })).toBe(31005);
    expect(await act('edit', 'u3', { describe: 'No' })).toBe(31005);
    expect(await act('edit', 'u1', { describe: 'Yes', icon: 'pawn' })).toBe(0);
    expect(await act('kick', 'u1', { members: ['u3'] })).toBe(0);
    expect(await act('getinfo', 'u3')).toBe(31005);
    const { info } = await send('group/getinfo', { gid, uid: 'u0' });
    expect(info).toMatchObject({ owner: 'u0', members: ['u2', 'u1'], managers: ['u2', 'u1'], describe: 'Yes' });
    expect(info).not.toHaveProperty('icon');
    expect(await act('transfer', 'u0', { newowner: 'u1' })).toBe(0);
    expect(group()).toMatchObject({ owner: 'u1', avatar: 'pawn', members: { u0: { role: 'member' } } });
    expect([await act('remove', 'u0'), await act('remove', 'u1'), await act('remove', 'u1')]).toEqual([
      31005, 0, 31001,
    ]);
  });

  it('serves one spelling of the path that appoints admins', async () => {
    const { gid, post } = await withGroup(1, { appointPath: 'appiontmgr' });
    const status = async (name) => (await post(name, { gid, uid: 'u0', members: ['u1'] })).status;
    expect([await status('group/appointmgr'), await status('group/appiontmgr')]).toEqual([404, 200]);
  });

  it("lists a user's groups, and none in the chosen form", async () => {
    const { gid, send, code } = await withGroup(1, { noGroups: '30004', gidForm: 'number' });
    expect(gid).toBeTypeOf('number');
    expect((await send('group/getlist', { uid: 'u0' })).grouplist).toEqual([
      { gid, gname: 'Chess', owner: 'u0', type: 1, size: 1, maxusers: 200 },
    ]);
    expect(await code('group/getlist', { uid: 'u1' })).toBe(30004);
  });
});
