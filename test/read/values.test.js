import { describe, expect, test } from 'vitest';
import { FOREVER } from '../../src/model/records.js';
import { createZone } from '../../src/read/values/zone.js';
import { read, T } from './support.js';

/** Reads cells as one column, and gives each one's value, or its problem's code. */
async function column(field, cells, options, header = field) {
  const rows = cells.map((cell, at) => (field === 'user_id' ? `g,"${cell}"\n` : `g,u${at},"${cell}"\n`));
  const { members, problems } = await read(
    `group_id,${field === 'user_id' ? '' : 'user_id,'}${header}\n${rows.join('')}`,
    options,
  );
  const codes = new Map(problems.map(({ line, code }) => [line, code]));
  return members.map((member, at) => codes.get(at + 2) ?? member[field]);
}

const MIDNIGHT = T - (5 * 3600 + 6 * 60 + 7);
const DAY = 86_400;

describe('times', () => {
  test.each([
    `${T}`,
    `${T}.0`,
    `${T}123`,
    `${T}123456`,
    `${T}123456789`,
    '1,614,805,567',
    '1.614805567E9',
    '2021-03-03T21:06:07Z',
    '2021-03-04T05:06:07.123+08:00',
    '2021-03-03 16:06:07-05',
    '2021-03-03 21:06:07 UTC',
    '2021-03-04 05:06:07',
    '2021-03-04 05:06:07.000000',
    '2021/3/4 5:06:07',
    '2021.3.4 5:06:07 AM',
    '2021年3月4日 5时6分7秒',
    '2021年03月04日 星期四 上午5:06:07',
    '20210304050607',
    '20210303T210607Z',
    '44259.21258102',
    '4 Mar 2021 05:06:07',
    'March 4, 2021 5:06:07 am',
    'Wed, 03 Mar 2021 21:06:07 GMT',
    'Thu Mar 04 2021 05:06:07 GMT+0800 (China Standard Time)',
    'Wed Mar 03 21:06:07 UTC 2021',
    '２０２１－０３－０４ ０５：０６：０７',
  ])('%s', async (cell) => {
    expect(await column('join_time', [cell])).toEqual([T]);
  });

  test('shorter forms', async () => {
    expect(
      await column('join_time', [
        '2021年3月4日',
        '20210304',
        '44259',
        '2021/3/4 5:06',
        '2021-03-04 12:00 AM',
        '2021/3/4 下午1:00',
      ]),
    ).toEqual([MIDNIGHT, MIDNIGHT, MIDNIGHT, T - 7, MIDNIGHT, MIDNIGHT + 13 * 3600]);
  });

  test.each(['0', '', 'NULL', '0000-00-00 00:00:00', '1970-01-01 08:00:00', '0001-01-01T00:00:00Z', 'N/A'])(
    '"%s" is unknown',
    async (cell) => {
      expect(await column('join_time', [cell])).toEqual([undefined]);
    },
  );

  test.each([
    'yesterday',
    '2021-02-30',
    '2021-03-04 25:00',
    '2021',
    '1.61481E+12',
    '-5',
    '1969-01-01',
    '2021-03-04 05:06 CST',
    '########',
  ])('%s is refused', async (cell) => {
    expect(await column('join_time', [cell])).toEqual(['unreadable-time']);
  });

  test('a day number is not accepted among Unix times', async () => {
    expect(await column('join_time', ['44259', `${T}`])).toEqual(['unreadable-time', T]);
  });

  test('the default zone agrees with Intl, also in the years when China had summer time', () => {
    const [usual, alias] = [createZone('Asia/Shanghai'), createZone('Asia/Chongqing')];
    const times = Array.from({ length: 800 }, (_, month) => Date.UTC(1980, month, 15, month % 24) / 1000);
    expect(times.map(usual.toUnix)).toEqual(times.map(alias.toUnix));
    expect(new Set(times.map((time) => time - usual.toUnix(time)))).toEqual(new Set([8 * 3600, 9 * 3600]));
  });

  test('the zone is the option, or the one in the header', async () => {
    const cells = ['2021-03-04 05:06:07'];
    expect(await column('join_time', cells, { timezone: 'UTC' })).toEqual([T + 8 * 3600]);
    expect(await column('join_time', cells, { timezone: '+05:30' })).toEqual([T + 2.5 * 3600]);
    expect(await column('join_time', cells, {}, 'joined_at_utc')).toEqual([T + 8 * 3600]);
  });

  test('clock changes', async () => {
    const times = await column(
      'join_time',
      ['2021-03-14 01:59', '2021-03-14 03:00', '2021-11-07 01:30', '2021-11-07 02:00'],
      { timezone: 'America/New_York' },
    );
    expect(times.map((time) => new Date(time * 1000).toISOString().slice(11, 16))).toEqual([
      '06:59',
      '07:00',
      '05:30',
      '07:00',
    ]);
  });

  test('one late row decides the order of day and month for its column', async () => {
    const early = Array(1500).fill('4/3/2021');
    expect(await column('join_time', [...early, '14/3/2021'])).toEqual([
      ...early.map(() => MIDNIGHT),
      MIDNIGHT + 10 * DAY,
    ]);
    expect(await column('join_time', ['3/4/2021', '3/14/2021', '14/3/2021'])).toEqual([
      MIDNIGHT,
      MIDNIGHT + 10 * DAY,
      'unreadable-time',
    ]);
  });

  test('an order that no row shows is asked for', async () => {
    expect(await column('join_time', ['3/4/2021', '21/03/04'])).toEqual(['ambiguous-date', 'ambiguous-date']);
    expect(await column('join_time', ['3/4/21'], { dateOrder: 'mdy' })).toEqual([MIDNIGHT]);
    expect(await column('join_time', ['4.3.2021'], { dateOrder: 'dmy' })).toEqual([MIDNIGHT]);
  });

  test('mutes', async () => {
    const forever = ['4294967295', '4294967295000', 'true', '永久', '-1', '9999-12-31 23:59:59'];
    expect(await column('muted_until', forever)).toEqual(forever.map(() => FOREVER));
    expect(await column('muted_until', ['0', 'false', `${T}`, '600'])).toEqual([
      undefined,
      undefined,
      T,
      'unreadable-time',
    ]);
  });
});

describe('ids', () => {
  test('are kept as written', async () => {
    const ids = ['007', '9007199254740993123', '@TGS#2ABC', '12e45', 'Ann Lee', '张三', '1.5', 'None'];
    expect(await column('user_id', ids)).toEqual(ids);
  });

  test('that are damaged, unreadable or missing are problems', async () => {
    expect(
      await column('user_id', ['9.00720E+15', '1E+18', '12345.0', '1,234,567', '#NAME?', 'a\u0001', '', 'NULL']),
    ).toEqual([...Array(5).fill('ruined-id'), 'unreadable-id', 'missing-id', 'missing-id']);
  });

  test.each(['1234567890123450000', 'auth0|7'])('%s is suspect', async (id) => {
    expect((await read(`gid,uid\ng,${id}\n`)).findings).toMatchObject([{ code: 'suspect-id', value: id }]);
  });
});

describe('words', () => {
  test('roles in either language', async () => {
    expect(await column('role', ['OWNER', '群主', ' Manager ', '管理员', 'normal', '群员', ''])).toEqual([
      'owner',
      'owner',
      'admin',
      'admin',
      'member',
      'member',
      undefined,
    ]);
  });

  test('numeric roles are never guessed', async () => {
    expect(await column('role', ['1', '2'])).toEqual(['unknown-role', 'unknown-role']);
    expect(await column('role', ['1', '2.0', '-1'], { roleMap: { 1: 'owner', 2: 'admin' } })).toEqual([
      'owner',
      'admin',
      'unknown-role',
    ]);
  });

  test('* covers only what is not known, and an entry overrides a known word', async () => {
    const roleMap = { '*': 'member', 'Vice Chair': 'admin', manager: 'member' };
    expect(await column('role', ['群主', 'vice chair', 'Manager', 'guest', ''], { roleMap })).toEqual([
      'owner',
      'admin',
      'member',
      'member',
      undefined,
    ]);
  });

  test('other words and counts', async () => {
    expect(await column('notify', ['AcceptNotNotify', '免打扰', '2'])).toEqual(['none', 'none', 'unreadable-value']);
    expect(await column('unread', ['3', '0E+00', '1,200', '1.2E+03', 'many'])).toEqual([
      3,
      undefined,
      1200,
      1200,
      'unreadable-value',
    ]);
  });
});
