import { describe, expect, it } from 'vitest';
import { clockAt, ids, openNetease } from './raw-clients.js';

const INVITE = { msg: 'Welcome', magree: 0 };
const TEAM = { tname: 'Chess', owner: 'u0', members: ['u1', 'u2'], joinmode: 2, ...INVITE };

async function withTeam(settings, team) {
  const client = await openNetease(settings);
  for (const accid of ids(15)) client.sandbox.call('user/create', { accid });
  const { tid } = await client.send('team/create', { ...TEAM, ...team });
  return {
    ...client,
    tid,
    act: (name, owner, fields) => client.code(`team/${name}`, { tid, owner, ...fields }),
    team: () => client.sandbox.contents().groups[0],
  };
}

describe('NetEase transport and accounts', () => {
  it('accepts a known checksum and names each failure under 414', async () => {
    const credentials = { NETEASE_APP_KEY: 'key', NETEASE_APP_SECRET: 'secret' };
    const { sandbox, send } = await openNetease(clockAt(1700000100), { credentials });
    const signed = { Nonce: 'nonce', CurTime: '1700000000', CheckSum: 'c0b87c883bf8a70941d7e81c14cc7c7e7ccd3ba2' };
    const ask = (headers) => send('user/getUinfos', { accids: ['a'] }, { ...signed, ...headers });
    expect(await ask()).toEqual({ code: 200, uinfos: [] });
    expect(await ask({ Nonce: 'other' })).toEqual({ code: 414, desc: 'checksum' });
    expect(await ask({ AppKey: 'other' })).toEqual({ code: 414, desc: 'appkey' });
    expect((await ask({ 'Content-Type': 'application/json' })).code).toBe(414);
    sandbox.configure(clockAt(1699999600));
    expect(await ask()).toEqual({ code: 414, desc: 'CurTime is expired' });
  });

  it('lower-cases an account, gives its login token and refuses a second', async () => {
    const { sandbox, send, code } = await openNetease({ unknownAccounts: 'fail' });
    expect((await send('user/create', { accid: 'Ann', name: '安' })).info).toEqual({
      accid: 'ann',
      name: '安',
      token: expect.stringMatching(/^sandbox-token-/),
    });
    expect(await send('user/create', { accid: 'ANN' })).toEqual({ code: 414, desc: 'already register' });
    expect(await code('user/create', { accid: 'a b' })).toBe(414);
    expect(await code('user/create', { accid: 'b', name: '😀'.repeat(33) })).toBe(414);
    expect(await code('user/getUinfos', { accids: ['ann', 'b'] })).toBe(414);
    expect(await code('user/getUinfos', { accids: 'ann' })).toBe(414);
    expect(Object.keys(sandbox.contents().users)).toEqual(['ann']);
  });

  it('blocks every call after one limit is passed', async () => {
    const { sandbox, tid, code } = await withTeam({ queriesPerMinute: 1, penaltySeconds: 600 });
    const query = () => code('team/query', { tids: [tid], ope: 0 });
    expect([await query(), await query(), await code('user/create', { accid: 'a' })]).toEqual([200, 416, 416]);
    sandbox.configure({ penaltySeconds: 0 });
    expect(await code('user/create', { accid: 'a' })).toBe(200);
  });

  it.each([
    ['ignore', 200, 3],
    ['replay', 200, 2],
    ['refuse', 431, 2],
  ])('treats a repeated RequestId by the mode %s', async (requestId, second, teams) => {
    const { sandbox, code } = await withTeam({ requestId });
    await code('team/create', TEAM, { RequestId: 'same' });
    expect(await code('team/create', TEAM, { RequestId: 'same' })).toBe(second);
    expect(sandbox.contents().groups).toHaveLength(teams);
  });
});

describe('NetEase teams', () => {
  it('writes a team id as a bare number that a double cannot hold', async () => {
    const { tid, post, code } = await withTeam();
    expect(await (await post('team/query', { tids: `[${tid}]`, ope: 1 })).text()).toContain(`"tid":${tid},`);
    expect(await code('team/queryDetail', { tid: String(Number(tid)) })).toBe(803);
  });

  it('adds nobody from a batch that does not fit, and only invites under magree 1', async () => {
    const { act, team } = await withTeam({}, { teamMemberLimit: 4 });
    expect(await act('add', 'u0', { ...INVITE, members: ['u3', 'u4'] })).toBe(801);
    expect(await act('add', 'u0', { ...INVITE, members: ['u1'] })).toBe(809);
    expect(await act('add', 'u1', { ...INVITE, members: ['u3'] })).toBe(802);
    expect(await act('add', 'u0', { ...INVITE, magree: 1, members: ['u3'] })).toBe(200);
    expect([Object.keys(team().members), team().invited]).toEqual([['u0', 'u1', 'u2'], ['u3']]);
    expect(await act('update', 'u0', { teamMemberLimit: 201 })).toBe(414);
  });

  it('lists users who are in too many teams inside a success reply, and limits teams per owner', async () => {
    const { sandbox, send, code } = await withTeam({ teamsPerOwner: 1 });
    expect(await code('team/create', TEAM)).toBe(806);
    sandbox.configure({ groupsPerUser: 1 });
    expect(await send('team/create', { ...TEAM, owner: 'u5', members: ['u1', 'u6'] })).toMatchObject({
      code: 200,
      faccid: { accid: ['u1'], msg: 'team count exceed' },
    });
    expect(Object.keys(sandbox.contents().groups[1].members)).toEqual(['u5', 'u6']);
  });

  it('reads back admins, nicknames and mutes', async () => {
    const { tid, send, act } = await withTeam({ adminCap: 1 });
    expect(await act('addManager', 'u0', { members: ids(12).slice(1) })).toBe(414);
    expect(await act('addManager', 'u0', { members: ['u9'] })).toBe(804);
    expect(await act('addManager', 'u0', { members: ['u1', 'u2'] })).toBe(815);
    expect(await act('updateTeamNick', 'u0', { accid: 'u2', nick: 'n'.repeat(33) })).toBe(414);
    await act('addManager', 'u0', { members: ['u1'] });
    await act('updateTeamNick', 'u0', { accid: 'u2', nick: 'Rook' });
    await act('muteTlist', 'u1', { accid: 'u2', mute: 1 });
    await act('muteTlistAll', 'u0', { muteType: 3 });
    await send('team/muteTeam', { tid, accid: 'u2', ope: 1 });
    expect((await send('team/queryDetail', { tid })).tinfo).toMatchObject({
      owner: { accid: 'u0' },
      admins: [{ accid: 'u1' }],
      members: [{ accid: 'u2', nick: 'Rook', mute: true }],
      joinmode: 2,
      muteType: 3,
    });
    expect((await send('team/listTeamMute', { tid, owner: 'u0' })).mutes).toMatchObject([{ accid: 'u2', type: 0 }]);
    expect((await send('team/listMemberInfo', { accid: 'u2' })).data).toMatchObject([{ pushEnable: false }]);
  });

  it('hands a team over, removes members and dissolves it', async () => {
    const { tid, send, code, act, team } = await withTeam({ teamErrors: 403 });
    expect(await code('team/leave', { tid, accid: 'u0' })).toBe(802);
    expect(await act('changeOwner', 'u0', { newowner: 'u1', leave: 2 })).toBe(200);
    expect(await act('kick', 'u1', { members: ['u0', 'u2'] })).toBe(200);
    expect([team().owner, Object.keys(team().members)]).toEqual(['u1', ['u1']]);
    expect([await act('remove', 'u1'), await act('remove', 'u1')]).toEqual([200, 403]);
    expect(await send('team/joinTeams', { accid: 'u1' })).toEqual({ code: 200, count: 0, infos: [] });
  });
});
