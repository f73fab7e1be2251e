import { expect, test } from 'vitest';
import { debrisIn, englishIn } from './detector.js';

test.each([
  '已写入 3 groups',
  '无法读取 a.csv：no such file or directory',
  '请加上 --force and run again',
  '请运行 im-migrate init to answer',
  '群组“g1” was skipped。',
  '用户 u1、u2 and u3',
  '跳过 all members',
  'Done.',
  '状态：FAILED',
])('English: %s', (text) => expect(englishIn(text)).toHaveLength(1));

test.each([
  '请用 --map user_id=uid 指定，或运行 im-migrate init --force',
  '错误 id-refused：腾讯云 IM 不接受“Support desk”',
  '/tmp/data/members.csv:3：请调高 limits.count.membersPerGroup，或检查 SOURCE_DATABASE_URL',
])('no English: %s', (text) => expect([englishIn(text), debrisIn(text)]).toEqual([[], []]));

test.each(['原因：[object Object]', '共 undefined 个', 'cli.phases.reading {}', '见 findings.bad-json.remedy。'])(
  'debris: %s',
  (text) => expect(debrisIn(text)).toHaveLength(1),
);
