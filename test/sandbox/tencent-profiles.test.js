import { describe, expect, it } from 'vitest';
import { clockAt, ids, openTencent } from './raw-clients.js';

const NICK = 'Tag_Profile_IM_Nick';
const IMAGE = 'Tag_Profile_IM_Image';
const get = (...To_Account) => ({ To_Account, TagList: [NICK, IMAGE] });
const set = (Tag, Value, From_Account = 'ann') => ({ From_Account, ProfileItem: [{ Tag, Value }] });
const itemOf = (reply, account) => reply.UserProfileItem.find((item) => item.To_Account === account);
const tagsOf = ({ ProfileItem = [] }) => Object.fromEntries(ProfileItem.map(({ Tag, Value }) => [Tag, Value]));

async function withAccounts(settings) {
  const client = await openTencent(settings);
  client.sandbox.call('account_import', { UserID: 'ann', Nick: '安' });
  client.sandbox.call('account_import', { UserID: 'bob' });
  return client;
}

describe('Tencent profiles', () => {
  it.each([
    ['empty', { [NICK]: '安', [IMAGE]: '' }, { [NICK]: '', [IMAGE]: '' }],
    ['absent', { [NICK]: '安' }, {}],
  ])('gives an unset tag as %s', async (unsetTags, ann, bob) => {
    const reply = await (await withAccounts({ unsetTags })).send('portrait_get', get('ann', 'bob'));
    expect([tagsOf(itemOf(reply, 'ann')), tagsOf(itemOf(reply, 'bob'))]).toEqual([ann, bob]);
    expect(reply).not.toHaveProperty('Fail_Account');
  });

  it('fails the item or the whole call for an unknown account', async () => {
    const { sandbox, send, code } = await withAccounts();
    const reply = await send('portrait_get', get('ann', 'nobody'));
    expect(reply).toMatchObject({ ErrorCode: 0, Fail_Account: ['nobody'] });
    expect([itemOf(reply, 'ann').ResultCode, itemOf(reply, 'nobody').ResultCode]).toEqual([0, 40003]);
    sandbox.configure({ unknownProfiles: 'call' });
    expect(await code('portrait_get', get('ann', 'nobody'))).toBe(40003);
  });

  it('sets the tags sent and keeps the others', async () => {
    const { sandbox, code } = await withAccounts({ foldCase: true });
    expect(await code('portrait_set', set(IMAGE, 'a.png', 'ANN'))).toBe(0);
    expect(sandbox.contents().users.ann).toMatchObject({ name: '安', avatar: 'a.png' });
    expect(await code('portrait_set', set(NICK, ''))).toBe(0);
    expect(sandbox.contents().users.ann).toMatchObject({ name: '', avatar: 'a.png' });
  });

  it('has a code for each kind of error, and writes nothing', async () => {
    const { sandbox, code } = await withAccounts();
    const before = sandbox.contents();
    const halfGood = { From_Account: 'ann', ProfileItem: [...set(NICK, 'x').ProfileItem, { Tag: 'Nick', Value: '' }] };
    const cases = [
      [40001, 'portrait_get', get(...ids(101))],
      [40001, 'portrait_get', { To_Account: ['ann'] }],
      [60015, 'portrait_get', get(7)],
      [40009, 'portrait_get', { To_Account: ['ann'], TagList: ['Nick'] }],
      [40001, 'portrait_set', { From_Account: 'ann', ProfileItem: [] }],
      [40003, 'portrait_set', set(NICK, 'x', 'nobody')],
      [40009, 'portrait_set', halfGood],
      [40601, 'portrait_set', set(NICK, '安'.repeat(167))],
      [40610, 'portrait_set', set(NICK, 7)],
    ];
    for (const [expected, command, body] of cases) expect(await code(command, body)).toBe(expected);
    expect(sandbox.contents()).toEqual(before);
  });
});

describe('Tencent messages', () => {
  it.each([true, false])('counts messages and notices (noticesMoveLastMsgTime: %s)', async (noticesMoveLastMsgTime) => {
    const { sandbox, send, code } = await withAccounts({ noticesMoveLastMsgTime, ...clockAt(Date.now() / 1000 + 500) });
    const read = async () => {
      const [{ NextMsgSeq, LastMsgTime }] = (await send('get_group_info', { GroupIdList: ['g'] })).GroupInfo;
      return [NextMsgSeq, LastMsgTime > Date.now() / 1000 + 400];
    };
    await send('import_group', { GroupId: 'g', Type: 'Public', Name: 'Chess', Owner_Account: 'ann' });
    await send('import_group_member', { GroupId: 'g', MemberList: [{ Member_Account: 'bob' }] });
    expect(await read()).toEqual([1, false]);
    await send('modify_group_base_info', { GroupId: 'g', Name: 'Go' });
    expect(await read()).toEqual([2, noticesMoveLastMsgTime]);
    expect(await code('send_group_msg', { GroupId: 'g' })).toBe(10003);
    sandbox.call('send_group_msg', { GroupId: 'g' });
    expect(await read()).toEqual([3, true]);
  });
});
