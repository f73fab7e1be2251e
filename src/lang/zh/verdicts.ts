import type { ContactCounts, Differences, verdicts as English, RecordCounts, Shortfall } from '../en/verdicts.js';
import { count, spaceAfter } from './format.js';
import { listed, WORK_KINDS } from './summary.js';

const SHORTFALLS: Record<Shortfall, (number: string) => string> = {
  conflicts: (number) => `${number} 处冲突以目标端为准`,
  held: (number) => `${number} 个新错误导致变更被暂缓`,
  skipped: (number) => `${number} 条记录被跳过`,
  failed: (number) => `${number} 条记录失败`,
  errors: (number) => `有 ${number} 个错误`,
  closed: (number) => `${number} 个群组未能导入全部历史消息`,
  spared: (number) => `${number} 个群组未解散`,
  owners: (number) => `${number} 名群主无法移除`,
  sourceUnread: () => '部分源数据未能读取',
};

const contactsIn = ({ friends, blocks, messages }: ContactCounts): string => listed({ friends, blocks, messages });
const andContacts = (contacts: ContactCounts, lead: string): string =>
  contactsIn(contacts) && `${lead} ${contactsIn(contacts)}`;
const holdings = ({ groups, members, users, ...contacts }: RecordCounts): string =>
  `${count(groups)} 个群组、${count(members)} 条成员关系和 ${count(users)} 个用户${andContacts(contacts, '，以及')}`;
const place = (vendor: string, sandbox: boolean): string => `${spaceAfter(vendor)}${sandbox ? '的沙箱' : ''}`;
const except = (overridden: boolean): string => (overridden ? '（用户在目标端改动过的除外）' : '');
const quota = (groups: number): string => `今日建群配额已用完，还有 ${count(groups)} 个群组待创建`;
const differences = ({ missing, different, extra, unread }: Differences): string =>
  Object.entries({ 缺失: missing, 不一致: different, 多出: extra, 未能读取: unread })
    .flatMap(([name, number]) => (number > 0 ? [`${name} ${count(number)} 项`] : []))
    .join('，');
const leftAlone = (strangers: number): string =>
  strangers > 0 ? `；自行加入的 ${count(strangers)} 名成员保持不变` : '';
const unwritten = (dryRun: boolean): string => (dryRun ? '不会写入任何数据' : '未写入任何数据');

export const verdicts: typeof English = {
  errors: ({ errors, dryRun }) => `源数据有 ${count(errors)} 个错误，${unwritten(dryRun)}`,
  mendErrors:
    '请改正这些错误，或用 --fix 自动修复，或用 --skip-invalid 跳过这些记录。同步时也可用 --keep-going 暂缓它们。',
  ready: ({ calls, skips }) =>
    `试运行：${skips ? '跳过无效记录后' : ''}预计需要 ${count(calls)} 次请求。未写入任何数据`,
  nothingToWrite: ({ held, vendor, sandbox, overridden }) =>
    `无需写入：${holdings(held)}都已在${place(vendor, sandbox)}中${except(overridden)}`,
  done: ({ held, vendor, sandbox, overridden, removed: { groups, members, ...contacts } }) =>
    `已完成并通过校验：${holdings(held)}已在${place(vendor, sandbox)}中${except(overridden)}${groups + members > 0 ? `；移除了 ${count(members)} 名成员，解散了 ${count(groups)} 个群组` : ''}${andContacts(contacts, '；移除了')}`,
  doneButHeld: ({ records }) => `已完成，但仍有 ${count(records)} 条记录被全部或部分暂缓；可用 im-migrate status 查看`,
  quotaSpent: ({ postponed }) => quota(postponed),
  tomorrow: '请明天再次运行同一命令，继续迁移。',
  notWhole: (why) => {
    const reasons = why.reasons.map((reason) => SHORTFALLS[reason.kind](count(reason.count)));
    if (why.restored) reasons.push(`目标端与恢复的检查点有差异（${differences(why.restored)}）`);
    return `运行结束，但存在问题：${reasons.join('，')}${why.postponed > 0 ? `；另外，${quota(why.postponed)}` : ''}`;
  },
  settled: '后续运行不会重复提示，可随时用 im-migrate status 查看。',
  mendFindings: '请处理这些问题后再次运行同一命令。加上 --report 后，可在 rejected.csv 中查看相关记录。',
  braked: ({ reasons, onlyRemovals, dryRun }) =>
    `${onlyRemovals ? '移除操作' : ''}${dryRun ? '将' : '已'}触发安全拦截，${unwritten(dryRun)}：${reasons.join('；')}`,
  releaseBrake: ({ flags }) => `请确认源数据完整且读取无误。如果确实需要这些改动，请加上 ${flags}。`,
  allowHeld: '请改正源数据，或用 --fix 自动修复。如果仍要暂缓这么多记录，请在以后的同步中加上 --skip-invalid。',
  butNoReport: ({ verdict, cause }) => `${verdict}。但报告生成失败：${cause}`,
  butNotRecorded: ({ verdict, cause }) => `${verdict}。但本次运行未能记入检查点：${cause}`,
  verify: {
    matches: ({ groups, members, strangers, ...contacts }) =>
      `目标端与检查点一致：已回读 ${count(groups)} 个群组和 ${count(members)} 条成员关系${andContacts(contacts, '，以及')}${leftAlone(strangers)}`,
    differs: (counts) => `目标端与检查点有差异：${differences(counts)}`,
    repairOrAccept:
      'verify --repair 会恢复缺失或不一致的内容（消息除外），自行加入的成员保持不变。verify --accept 则接受这些差异。',
    runAgain: '请再次运行 import 或 sync。',
    undone: ({ groups, kind }) =>
      `计划的操作尚未完成，涉及${groups > 0 ? ` ${count(groups)} 个群组` : WORK_KINDS[kind]}`,
    withheld: ({ removals }) => `上次同步有 ${count(removals)} 项移除未执行，部分用户可能仍有不应有的访问权限`,
    mendAndSync: '请改正源数据后再次同步。',
    resume: ({ command }) => `请再次运行 ${command}，会从中断处继续。`,
    wouldAccept: ({ count: number }) => `试运行：将接受 ${count(number)} 处差异。未记录任何内容`,
    accepted: ({ count: number }) => `已接受 ${count(number)} 处差异`,
    wouldRepair: ({ count: number, calls }) =>
      `试运行：将修复 ${count(number)} 处差异，需要 ${count(calls)} 次请求。未写入任何数据`,
    repaired: ({ count: number, strangers }) => `已修复 ${count(number)} 处差异并通过校验${leftAlone(strangers)}`,
  },
  rollback: {
    preview: ({ groups, members, ...contacts }) =>
      `预览：将解散 ${count(groups)} 个群组，解除 ${count(members)} 条成员关系${andContacts(contacts, '，移除')}。未写入任何数据`,
    addYes: '加上 --yes 才会执行。此操作无法撤销。',
    done: ({ groups, members, ...contacts }) =>
      `已回滚并通过校验：解散了 ${count(groups)} 个群组，从接管的群组中移除了 ${count(members)} 名成员${andContacts(contacts, '，另移除了')}`,
    addForce: '加上 --force 可一并解散这些群组。',
  },
  export: {
    ready: (held) => `试运行：源数据有 ${holdings(held)}。未写入任何数据`,
    done: (held) => `已导出 ${holdings(held)}`,
  },
};
