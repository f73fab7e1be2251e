import { describe, expect, test } from 'vitest';
import { exported, flagsIn } from './exported.js';
import { jsonLines } from './support.js';

/** Amy is in the group, and Ben's cell is the one under test. */
const two = (column, amy, ben) => `gid,uid,${column}\ng,amy,${amy}\ng,ben,${ben}\n`;
const member = (user_id, more) => ({ group_id: 'g', user_id, ...more });
const BOTH = [member('amy'), member('ben')];
const nested = (key, amy, ben) => [member('amy', { [key]: amy }), member('ben', { [key]: ben })];
const beside = (name, text = 'gid,uid\ng,ben\n') => ({ 'members.csv': 'gid,uid\ng,amy\n', [name]: text });
const log = (header, ...rows) => `gid,uid,${header}\n${rows.map((row) => `g,${row}\n`).join('')}`;
const [JAN, FEB, MAR] = ['2022-01-01 10:00:00', '2022-02-01 10:00:00', '2022-03-01 10:00:00'];
const USERS = 'id,username,is_deleted\n1,amy,0\n2,ben,1\n';
/** The run is refused, and the flags that it advises give the result. */
const ASKS = 'asks';

// Each row: a name, the input, the members of "g", and ASKS or the options that answer an open question.
const KINDS = {
  "one member's row does not end the group": [
    ['chat_deleted', two('chat_deleted', 0, 1), 'amy ben'],
    ['conversation_deleted_at', two('conversation_deleted_at', '', JAN), 'amy ben'],
    ['is_chat_deleted', two('is_chat_deleted', 'false', 'true'), 'amy ben'],
    ['JSON', nested('chatDeleted', false, true), 'amy ben'],
    [
      'a key that only one record has',
      [member('amy'), member('ben', { chatDeleted: true })],
      'amy ben',
      { ignore: ['chatDeleted'] },
    ],
    ['a mark of dissolving', two('dissolved', 0, 1), 'amy', { where: ['dissolved=0'] }],
    ['every row agrees', `${two('group_deleted', 0, 0)}h,cy,1\nh,di,1\n`, 'amy ben'],
  ],
  'one page is not the whole list': [
    ...[
      { meta: { pagination: { total: 9, per_page: 2, current_page: 1 } } },
      { recordsTotal: 9, recordsFiltered: 9 },
      { links: [{ rel: 'next', href: '/members?page=2' }] },
      { _links: { next: { href: '/members?page=2' } } },
      { LastEvaluatedKey: { pk: { S: 'ben' } } },
      { _scroll_id: 'c2Nhbg' },
      { response_metadata: { next_cursor: 'abc' } },
      { pageInfo: { hasNextPage: true } },
      { totalMatches: 9 },
      { resumeToken: 'abc' },
    ].map((paging) => [JSON.stringify(paging), { data: BOTH, ...paging }, 'amy ben ...']),
    ['a total that agrees', { data: BOTH, meta: { pagination: { total: 2 } } }, 'amy ben'],
    ['a column of totals', two('total_count', 9, 9), 'amy ben ...'],
    ['a column of totals that agrees', two('total_count', 2, 2), 'amy ben'],
    ["each person's own total", two('total', 9, 40), 'amy ben'],
    ['a last line', jsonLines(...BOTH, { has_more: true, next_cursor: 'abc' }), 'amy ben ...'],
    ['a last line with a type', jsonLines(...BOTH, { type: 'summary', total: 9 }), 'amy ben ...'],
    ['a first line', jsonLines({ meta: { total: 9 } }, ...BOTH), 'amy ben ...'],
    ['a last line that agrees', jsonLines(...BOTH, { total: 2 }), 'amy ben'],
    ['a title with the group', '群号:g 共9人\nuid,nickname\namy,A\nben,B\n', 'amy ben ...'],
    ['a title of its own', `群成员列表 共9人\n${two('city', 'a', 'b')}`, 'amy ben ...'],
    ['a title in English', `Showing 1-2 of 9 members\n${two('city', 'a', 'b')}`, 'amy ben ...'],
    ['a title under the group', '群号:g\n总数:9\nuid,nickname\namy,A\nben,B\n', 'amy ben ...'],
    ['a title that agrees', 'Total: 3\ngid,uid\ng,amy\ng,ben\nh,cy\n', 'amy ben', undefined, { h: 'cy' }],
    ['a title with a limit', `Members (max 500 members)\n${two('city', 'a', 'b')}`, 'amy ben'],
    ['a title with a date', `Members 2022-01-01\n${two('city', 'a', 'b')}`, 'amy ben'],
    ['a total under the rows', `${two('city', 'a', 'b')}共9人\n`, 'amy ben ...'],
  ],
  'only memberships become members': [
    ...['入群申请.csv', 'former_members.csv', 'ex_members.csv', 'past-members.csv', '黑名单.csv', 'visitors.csv'].map(
      (name) => [name, beside(name), 'amy', ASKS],
    ),
    ['messages', beside('b.csv', 'gid,uid,msg_id,content\ng,ben,1,hi\n'), 'amy', ASKS],
    ['applications', beside('b.csv', 'gid,uid,apply_reason,handle_result\ng,ben,hi,0\n'), 'amy', ASKS],
    ['a second part', beside('members_2.csv'), 'amy ben'],
    ...['former_members', 'ex_members'].map((name) => [
      `a list of ${name}`,
      { members: [member('amy')], [name]: [member('ben')] },
      'amy',
    ]),
    ['an earlier list', { members: [member('amy')], old_members: [member('ben')] }, 'amy', ASKS],
    ['an earlier file', beside('members_old.csv'), 'amy', ASKS],
    ['lists in a group', [{ group_id: 'g', members: ['amy'], ex_members: ['ben'] }], 'amy'],
    ['tags', jsonLines(member('amy', { _table: 'group_member' }), member('ben', { _table: 'group_apply' })), 'amy'],
    ['a column of tags', two('_table', 'group_member', 'group_apply'), 'amy', ASKS],
  ],
  'state and rank are found in a nested object': [
    ['membership.state', nested('membership', { state: 'joined' }, { state: 'left' }), 'amy'],
    ['status.value', nested('status', { value: 'active' }, { value: 'banned' }), 'amy'],
    ['flags', nested('flags', { is_kicked: false }, { is_kicked: true }), 'amy'],
    ['only in one record', [member('amy'), member('ben', { meta: { left_at: JAN } })], 'amy'],
    ['any other object', nested('relation', { status: 'active' }, { status: 'left' }), 'amy', ASKS],
    ['a role in any other object', nested('seat', { role: 'owner' }, { role: 'member' }), 'amy:owner ben', ASKS],
    ['a payment', nested('payment', { status: 'active' }, { status: 'pending' }), 'amy ben'],
    ['membership.role', nested('membership', { role: 'owner' }, { role: 'member' }), 'amy:owner ben'],
    ['permissions', nested('permissions', { is_admin: true, kick: true }, { is_admin: false }), 'amy:admin ben'],
    ['role.name', nested('role', { id: 7, name: 'admin' }, { id: 8, name: 'member' }), 'amy:admin ben'],
    ['another record', nested('invited_by', { id: 'x', status: 'left' }, { id: 'y', deleted: true }), 'amy ben'],
  ],
  'the last event of a log counts': [
    ['times', log('status,time', `amy,join,${JAN}`, `ben,leave,${FEB}`, `ben,join,${JAN}`), 'amy'],
    ['a return', log('status,time', `amy,join,${JAN}`, `amy,leave,${FEB}`, `amy,join,${MAR}`), 'amy'],
    ['action', log('action,created_at', `amy,join,${JAN}`, `ben,join,${JAN}`, `ben,leave,${FEB}`), 'amy', ASKS],
    ['操作', log('操作,操作时间', `amy,入群,${JAN}`, `ben,入群,${JAN}`, `ben,退群,${FEB}`), 'amy', ASKS],
    ['no times', log('event', 'amy,join', 'ben,join', 'ben,leave'), 'amy', ASKS],
    ['no times, and a return', log('event', 'amy,join', 'amy,leave', 'amy,join'), 'amy', ASKS],
    ['states that are events', log('status', 'amy,join', 'ben,join', 'ben,leave'), 'amy'],
    [
      'a time of joining on each row',
      log('status,join_time,updated_at', `amy,join,${JAN},${JAN}`, `ben,join,${JAN},${JAN}`, `ben,leave,${JAN},${FEB}`),
      'amy',
    ],
    ['two spells', log('join_time,quit_time', `amy,${MAR},`, `amy,${JAN},${FEB}`), 'amy'],
  ],
  'a deleted user has no memberships, by whichever key': [
    ['a user name', { 'users.csv': USERS, 'members.csv': 'gid,username\ng,amy\ng,ben\n' }, 'amy', ASKS],
    ['under user_id', { 'users.csv': USERS, 'members.csv': 'gid,user_id\ng,amy\ng,ben\n' }, 'amy', ASKS],
    ['in a list', { 'users.csv': USERS, 'groups.csv': 'gid,members\ng,amy;ben\n' }, 'amy', ASKS],
    ['in a JSON list', { 'users.csv': USERS, 'groups.json': [{ gid: 'g', members: ['amy', 'ben'] }] }, 'amy', ASKS],
    ['the id', { 'users.csv': USERS, 'members.csv': 'gid,user_id\ng,1\ng,2\n' }, '1'],
  ],
  'signs of leaving are heeded': [
    ['a constant', two('status', 'ChatMemberStatus.MEMBER', 'ChatMemberStatus.LEFT'), 'amy'],
    ['tombstone', two('tombstone', 0, 1), 'amy'],
    ['removed_by', two('removed_by', '', 'amy'), 'amy', ASKS],
    ['kick_reason', two('kick_reason', '', 'spam'), 'amy', ASKS],
    ['valid_to', two('valid_to', '9999-12-31', JAN), 'amy', ASKS],
    ['cancel_time', two('cancel_time', '', JAN), 'amy', ASKS],
    ['备注', two('备注', '班长', '已退群'), 'amy', ASKS],
  ],
  'present members stay': [
    ['on_leave', two('on_leave', 0, 1), 'amy ben'],
    ['is_on_leave', two('is_on_leave', 0, 1), 'amy ben'],
    ['a stale time', log('join_time,quit_time', `amy,${MAR},${FEB}`, `ben,${JAN},${FEB}`), 'amy'],
    ['an unknown word', log('status', 'amy,probation', 'ben,left', 'cy,active'), 'amy cy', ASKS],
    ['a state of leave', log('status', 'amy,on_leave', 'ben,left', 'cy,active'), 'amy cy', ASKS],
  ],
  'what is about something else is not refused': [
    ['job_title', two('job_title', 'Owner', 'Manager'), 'amy ben'],
    ['manager_id', two('manager_id', 1, 2), 'amy ben'],
    ['credits_left', two('credits_left', 0, 1), 'amy ben'],
    ['block', two('block', 'A', 'B'), 'amy ben'],
    ['a numbered block', two('block', 1, 3), 'amy ben'],
    ['a lone file', { 'chat_export_history.csv': two('city', 'a', 'b') }, 'amy ben'],
  ],
  'a line manager is no admin': [
    ['each their own', two('manager', 'cy', 'di'), 'amy ben'],
    ['one of the members', two('manager', '', 'amy'), 'amy ben'],
    ['the same for all', two('manager', 'cy', 'cy'), 'amy ben'],
    ["a group's admins", two('admins', 'amy', 'amy'), 'amy:admin ben'],
  ],
  'several ids are not one': [
    ['spaces', 'gid,uid\ng,1001 1002\n', '1001 1002', { map: ['members=uid'] }],
    ['a list', 'gid,members\ng,1001 1002\n', '1001 1002'],
  ],
};

test.each([',', '，', '、', ';', '；', ' ', '|', '/'])('"%s" separates the values of a flag', async (between) => {
  const input = 'gid,uid,role,status\ng,amy,1,1\ng,ben,2,1\ng,cy,3,1\ng,di,0,1\ng,ed,0,2\ng,flo,0,3\n';
  const roleMap = [['1=owner', `2${between}3=admin`, '*=member'].join(between)];
  const { groups } = await exported(input, { roleMap, gone: [`status=2${between}3`] });
  expect(groups).toEqual({ g: 'amy:owner ben:admin cy:admin di' });
});

describe.each(Object.entries(KINDS))('%s', (_, rows) => {
  test.each(rows.map((row) => [row[0], row]))('%s', async (_, [, input, g, answer, others]) => {
    let result = await exported(input);
    if (answer) {
      expect(result.advice).not.toBe('');
      const options = answer === ASKS ? flagsIn(result.advice.replace(',VALUE;', '')) : answer;
      result = await exported(input, options);
    }
    expect({ advice: result.advice, groups: result.groups }).toEqual({ advice: '', groups: { g, ...others } });
  });
});
