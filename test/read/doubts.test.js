import { expect, test } from 'vitest';
import { isSecret } from '../../src/read/infer/names/name-parts.js';
import { example } from '../support/project.js';
import { exported } from './exported.js';

test('secrets are recognised by the parts of their names', () => {
  const secret = 'pw pswd psw loginPw privatekey jwt totp telno hometel contact_no mima shouji shou_ji_hao usersig2 sk';
  const plain =
    'status role state contact_status contact_role is_contact hotel monkey not_present power signed_off task';
  expect(secret.split(' ').filter((name) => !isSecret(name))).toEqual([]);
  expect(plain.split(' ').filter(isSecret)).toEqual([]);
});

test('a leave time of infinity means that the member has not left', async () => {
  expect((await exported('gid,uid,left_at\ng,amy,infinity\ng,ben,2020-01-01\n')).groups).toEqual({ g: 'amy' });
});

const page = (title, ...rows) => `${title}\ngroup_id,user_id,role\n${rows.map((row) => `${row},member\n`).join('')}`;

test.each([
  'Page 1 of 3',
  'Members - page 3/3',
  '第1页/共3页',
  '共 3 页 第 2 页',
  '第1/3页',
  '第2页',
  '群号:g 第1页/共3页',
])('the title %s makes a list incomplete', async (title) => {
  const { groups, codes } = await exported(page(title, 'g,amy'));
  expect([groups, codes.includes('partial-list')]).toEqual([{ g: 'amy ...' }, true]);
});

test('all the pages of one list make it complete', async () => {
  expect((await exported(page('Page 1 of 1', 'g,amy'))).groups).toEqual({ g: 'amy' });
  const first = page('Page 1 of 2', 'g,amy', 'h,amy');
  const both = await exported({ 'p1.csv': first, 'p2.csv': page('Page 2 of 2', 'h,ben') });
  expect(both.groups).toEqual({ g: 'amy', h: 'amy ben' });
  const apart = await exported({ 'g.csv': page('Page 1 of 2', 'g,amy'), 'h.csv': page('Page 2 of 2', 'h,ben') });
  expect(apart.groups).toEqual({ g: 'amy ...', h: 'ben ...' });
});

test.each(['status', 'membership'])('a log of %s without times lets in nobody who may have left', async (column) => {
  const events = { amy: 'join', ben: 'join leave', cy: 'leave join', di: 'join leave join' };
  const rows = Object.entries(events).flatMap(([user, words]) => words.split(' ').map((word) => `g,${user},${word}\n`));
  const result = await exported(`gid,uid,${column}\n${rows.join('')}`);
  expect([result.groups, result.users.sort()]).toEqual([{ g: 'amy di' }, ['amy', 'di']]);
  expect(example(result, 'conflicting-rows').message).toContain('oldest first');
});
