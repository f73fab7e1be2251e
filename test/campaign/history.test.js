// Tests the history judges against a scripted faulty client. The crash campaign finds only what its judges detect.

import { describe, expect, test } from 'vitest';
import { DirectJudge } from '../../bench/campaign/history/direct-judge.js';
import { GroupJudge } from '../../bench/campaign/history/group-judge.js';
import { playHistory } from '../../bench/campaign/history/play.js';
import { sandboxFor } from '../support/project.js';
import { LONG } from '../support/sweep.js';

const START = Math.floor(Date.now() / 1000) - 3600;
const MEMBERS = [
  { user: 'ann', unread: 0 },
  { user: 'bob', unread: 2 },
];
const SOURCE = {
  groups: [{ id: 'g', name: 'g', type: 'public', announcement: '', members: MEMBERS }],
  blocks: new Set(),
  messages: [
    ...['g1', 'g2', 'g3'].map((id) => ({ id, text: id, from: 'ann', group: 'g', at: START * 1000 })),
    ...['d1', 'd2', 'd3'].map((id) => ({ id, text: id, from: 'ann', to: 'bob', at: START * 1000 })),
  ],
};

async function byHand({ group = ['g1', 'g2', 'g3'], direct = ['d1', 'd2', 'd3'], from = 'ann', unread = 2, first }) {
  const sandbox = await sandboxFor('tencent', { noticesBlockHistory: false, removedKey: 'returns' });
  const call = (name, body) => expect(sandbox.call(name, body)).toMatchObject({ ErrorCode: 0 });
  const bodyOf = (Text) => [{ MsgType: 'TIMTextElem', MsgContent: { Text } }];
  const sendDirect = (text, index) =>
    call('importmsg', {
      ...{ SyncFromOldSystem: 2, From_Account: 'ann', To_Account: 'bob' },
      ...{ MsgSeq: index, MsgRandom: index, MsgTimeStamp: START, MsgBody: bodyOf(text) },
    });
  for (const { user } of MEMBERS) call('account_import', { UserID: user });
  call('import_group', { GroupId: 'g', Name: 'g', Type: 'Public', Owner_Account: 'ann', CreateTime: START - 9 });
  call('import_group_member', { GroupId: 'g', MemberList: [{ Member_Account: 'bob' }] });
  first?.(call);
  const MsgList = group.map((text, index) => ({ From_Account: from, SendTime: START + index, MsgBody: bodyOf(text) }));
  call('import_group_msg', { GroupId: 'g', MsgList });
  call('set_unread_msg_num', { GroupId: 'g', Member_Account: 'bob', UnreadMsgNum: unread });
  direct.forEach(sendDirect);
  const [groups, directs] = [new GroupJudge(SOURCE, sandbox), new DirectJudge(SOURCE, sandbox)];
  const problems = (isFinished = true) => [...groups.problems(isFinished), ...directs.problems(isFinished)];
  return { sandbox, call, sendDirect, groups, directs, problems };
}

describe('the history judges', () => {
  test('accept a correct client', async () => {
    expect((await byHand({})).problems()).toEqual([]);
  });

  const rename = (call) => call('modify_group_base_info', { GroupId: 'g', Introduction: 'New' });
  test.each([
    ['group g: g3 is missing', { group: ['g1', 'g2'] }],
    ['group g: g2 is doubled', { group: ['g1', 'g2', 'g2', 'g3'] }],
    ['group g: g2 is out of order', { group: ['g1', 'g3', 'g2'] }],
    [`group g: g3 is at ${START + 1}, not ${START + 2}`, { group: ['g1', 'g3'] }],
    ['group g: g1 is from bob, not ann', { from: 'bob' }],
    ['group g: "d1" does not belong here', { group: ['g1', 'g2', 'g3', 'd1'] }],
    ['group g: a notice is at seq 1, before the history', { first: rename }],
    ['group g: bob has 0 unread, not 2', { unread: 0 }],
    ['ann and bob: d2 is missing', { direct: ['d1', 'd3'] }],
    ['ann and bob: d3 is doubled', { direct: ['d1', 'd2', 'd3', 'd3'] }],
    ['ann and bob: d1 is out of order', { direct: ['d2', 'd1', 'd3'] }],
  ])('detect fault %#', async (problem, client) => {
    expect((await byHand(client)).problems()).toContain(problem);
  });

  test('let an unfinished run omit the last messages, but leave no gap', async () => {
    expect((await byHand({ group: ['g1'], direct: [] })).problems(false)).toEqual([]);
    expect((await byHand({ group: ['g2'] })).problems(false)).toContain('group g: g1 is missing');
  });

  test('detect a deleted message that was imported again', async () => {
    const { sandbox, call, sendDirect, directs, problems } = await byHand({});
    call('delete_c2c_msg_ramble', { Operator_Account: 'bob', Peer_Account: 'ann', MsgKeyList: [`0_0_${START}`] });
    directs.hid(sandbox.history().direct[0], 'bob');
    expect(problems()).toEqual([]);
    sendDirect('d1', 0);
    expect(problems()).toEqual(['ann and bob: imported "d1" is back for bob']);
  });

  test('accept a group in which users sent messages, if that is reported once', async () => {
    const { call, groups, problems } = await byHand({ group: ['g1'] });
    groups.spokeIn('g');
    call('send_group_msg', { GroupId: 'g' });
    expect(problems()).toEqual(['group g is closed, and no run said so']);
    expect([...groups.told(['g']), ...problems()]).toEqual([]);
    expect([...groups.told(['g'])]).toEqual(['group g is called closed, again']);
  });

  test('find what a rollback left', async () => {
    const { groups, directs } = await byHand({});
    expect([...groups.rolledBack(), ...directs.rolledBack()]).toHaveLength(4);
  });
});

test('a slice of the crash campaign for history', LONG, async () => {
  const { tally, problems } = await playHistory(1, 1);
  expect(problems).toEqual([]);
  expect(tally.inHistory).toBeGreaterThan(1);
});
