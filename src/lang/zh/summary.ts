import type { ByKind } from '../../model/result.js';
import type { summary as English } from '../en/summary.js';
import { count, duration, list, show } from './format.js';

export const WORK_KINDS = { accounts: '账号', friends: '好友', blocks: '黑名单', messages: '历史消息' };
const RANKS: Readonly<Record<string, string>> = { owner: '群主', admin: '管理员' };
const SOURCES = new Map([
  ['(set)', '（--set 指定）'],
  ['(key)', '（键名）'],
  ['(name)', '（表名）'],
  ['(title line)', '（标题行）'],
  ['(filter)', '（筛选条件）'],
  ['(state)', '（状态）'],
]);

export function listed({ users, groups, members, friends, blocks, messages }: Partial<ByKind<number>>): string {
  const parts = [
    users && `${count(users)} 个用户`,
    groups && `${count(groups)} 个群组`,
    members && `${count(members)} 个群成员`,
    friends && `${count(friends)} 条好友关系`,
    blocks && `${count(blocks)} 条拉黑记录`,
    messages && `${count(messages)} 条消息`,
  ];
  return list(parts.filter((part) => typeof part === 'string'));
}

export const summary: typeof English = {
  kinds: { users: '用户', groups: '群组', members: '群成员', friends: '好友', blocks: '黑名单', messages: '消息' },
  outcomes: {
    written: '已写入',
    undone: '已撤销',
    repaired: '已修复',
    exported: '已导出',
    already: '已存在',
    nothingToUndo: '无需撤销',
    asRecorded: '与记录一致',
    invalid: '无效',
    skipped: '已跳过',
    wrong: '不一致',
    failed: '失败',
    toUndo: '待撤销',
    toWrite: '待写入',
    left: '未完成',
  },
  changes: { added: '新增', changed: '修改', removed: '移除', kept: '源数据已无，仍保留' },
  change: ({ action, kind, group_id, user_id, other_id, field, from, to, members }) => {
    const name = {
      user: `用户 ${user_id}`,
      group: `群组 ${group_id}`,
      member: `群组 ${group_id} 的成员 ${user_id}`,
      friend: `${user_id} 的好友 ${other_id}`,
      block: `${user_id} 拉黑 ${other_id}`,
    }[kind];
    if (field) return `${name}：${field} ${show(field, from)} -> ${show(field, to)}`;
    const notes = [
      members !== undefined && `${count(members)} 个群成员`,
      to && to !== 'member' && (RANKS[to] ?? String(to)),
      action === 'keep' && '已不在源数据中，目标端仍保留',
    ].filter(Boolean);
    return notes.length > 0 ? `${name}（${notes.join('；')}）` : name;
  },
  pruneHint: ({ friends, blocks }) =>
    `对于已不在源数据中的记录，--prune 会移除群成员${friends ? '和好友' : ''}，--prune-groups 会解散群组${blocks ? '，--prune-blocks 会解除拉黑' : ''}。`,
  unproven: '未完成的记录中，有些可能已写入目标端，只是尚未回读。下次运行会先核对。',
  atSmallestBatch: ({ size, requests, seconds }) =>
    `如果应用如厂商部分文档所说，每次调用只接受 ${size} 个群成员，则需 ${count(requests)} 次请求，约 ${duration(seconds)}`,
  duration: ({ seconds }) => duration(seconds),
  column: ({ name }) => SOURCES.get(name) ?? name.replace(/^\(column (\d+)\)$/, '（第 $1 列）'),
  sentence: ({ text }) => (/[。？！.?!]$/.test(text) ? text : `${text}。`),
};
