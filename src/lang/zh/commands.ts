import type { commands as English } from '../en/commands.js';
import { count, list, quote, spaceAfter } from './format.js';
import { WORK_KINDS } from './summary.js';

export const commands: typeof English = {
  noSource: '没有指定源数据',
  giveSource:
    '请给出要读取的文件；或用 --from csv 或 json 从管道读入；或用 --from 加厂商名、mysql 或 postgres 读取线上应用或数据库。',
  onlyFiles: ({ from }) => `指定了 --from ${from}，但配置文件中的输入都是文件`,
  leaveOutPath: '要从数据库服务器读取的输入，请不要写 path。',
  sameApp: '源应用和目标应用是同一个',
  nameSourceApp: ({ variable }) => `请用 SOURCE_${variable} 及其他以 SOURCE_ 开头的变量指定源应用。`,
  sourceIsSandbox: ({ vendor }) => `源数据来自${spaceAfter(vendor)}的沙箱。`,
  sourceIsReal: ({ vendor }) => `源数据来自${spaceAfter(vendor)}的真实应用。`,
  cannotListGroups: ({ vendor }) => `${spaceAfter(vendor)}无法列出应用的全部群组`,
  giveStart: '请用 --users 给出作为起点的账号文件，或用 --groups 给出群组 ID 文件。',
  userDeleted: ({ user }) => `用户${quote(user)}已标记为删除，不会迁移其账号和成员关系`,
  groupNotInSource: ({ group }) => `源数据中没有群组${quote(group)}`,
  noGroups: '源数据中没有群组或群成员',
  checkExport: '请检查导出的数据；如果用了 --groups，也请检查该文件。',
  noRecords: '源数据中没有任何记录',
  checkSource: '请确认源数据没有选错。',
  noTarget: '没有指定目标端',
  giveTarget: ({ vendors }) => `请加上 --to，可选：${list(vendors)}。`,
  setAside: ({ path }) => `已损坏的检查点已改名为 ${path}。`,
  noCheckpoint: ({ path }) => `检查点 ${path} 不存在`,
  giveCheckpoint: '请使用与导入时相同的 --state 或 --sandbox。如果文件已丢失，请加上 --adopt --reclaim 重新导入。',
  restored: ({ path }) => `检查点 ${path} 早于同一文件夹中的上次运行，可能是从备份恢复的`,
  needsAdopt: ({ flag }) => `${flag} 须与 --adopt 一起使用`,
  addAdopt: '请加上 --adopt。',
  dryAdoption: '试运行不读取目标端，因此 --adopt 将接管的群组在这里算作新建。',
  adopted: ({ groups }) =>
    `已接管 ${count(groups)} 个群组。同步或回滚时不会解散它们，也不会移除原有成员；加上 --reclaim 则视为由 im-migrate 创建。`,
  reclaimed: ({ groups }) => `已接管 ${count(groups)} 个群组。这些群组及其中来自源数据的成员都视为由 im-migrate 创建。`,
  noneGone: '有些群组不在源数据中，但源数据有一部分未能读取或无效，因此都不算已解散。',
  assignsIds: ({ vendor }) =>
    `群组 ID 由${spaceAfter(vendor)}分配。你的应用需要新旧 ID 对照表，即 --report 生成的 ids.csv。`,
  unfinished: '之前的运行有群组未完成。这些群组会先回读，因此计划中的部分调用和通知实际不会发出。',
  repairAndAccept: '--repair 与 --accept 不能同时使用',
  giveOne: '请只用其中一个；两者都可用 --groups 限定范围。',
  accountsUnseen: ({ vendor }) => `${spaceAfter(vendor)}没有查询账号的接口，因此不比较账号。`,
  kindUndone: ({ command, kind }) => `${command} 尚未处理完${WORK_KINDS[kind]}`,
  groupUndone: ({ command, group }) => `${command} 尚未处理完群组${quote(group)}`,
  holdsMessages: ({ group, messages }) =>
    `群组${quote(group)}中有 ${count(messages)} 条不是 im-migrate 导入的消息（含厂商的系统通知）`,
  targetUnread: '未读取目标端。有其他用户加入的群组不会被解散。',
  accountsStay: '账号不会被删除。',
  exportUnwritable: ({ cause }) => `无法写入导出文件：${cause}`,
  checkOut: '请检查 --out 和磁盘剩余空间。',
  sharedOutput: '--json 和导出的数据不能同时写到标准输出',
  addOut: '请用 --out 指定文件。',
  outIsInput: ({ path }) => `--out 会覆盖输入文件 ${path}`,
  nameAnother: '请换一个文件名。',
};
