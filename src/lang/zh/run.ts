import type { run as English } from '../en/run.js';
import { count, list, spaceAfter } from './format.js';
import { nameOf } from './record-names.js';

export const run: typeof English = {
  failed: ({ record, reason }) => `${nameOf(record)}：${reason}`,
  differsBecause: ({ found, cause }) => `${found}（${cause}）`,
  differsThoughAccepted: ({ found }) => `写入请求已被接受，但回读结果不符：${found}`,
  calls: {
    allFail: ({ cause }) => `所有调用都因同一原因失败（${cause}）`,
    allOfNameFail: ({ call, cause }) => `所有 ${call} 调用都因同一原因失败（${cause}）`,
    checkApp: '请向厂商确认应用的状态。',
    stillThrottled: ({ cause }) => `${cause}，等待后仍未恢复`,
    lowerRate: '请调低 --rate。',
    notAnswering: ({ vendor, cause }) => `${spaceAfter(vendor)}没有响应（${cause}）`,
    failedRepeatedly: ({ cause, times }) => `${cause}，已连续失败 ${times} 次`,
    quotaSpent: ({ vendor }) => `${spaceAfter(vendor)}今日创建群组的配额已用完`,
  },
  account: {
    missing: '写入后未查到该账号',
    notMade: ({ cause }) => `账号创建失败（${cause}）`,
  },
  group: {
    gone: '目标端已没有该群组',
    unread: ({ cause }) => `读取失败（${cause}）`,
    hasStrangers: ({ group, strangers, example }) =>
      `群组“${group}”中有 ${count(strangers)} 名群成员不是 im-migrate 添加的，例如“${example}”`,
    stillThere: '解散请求已被接受，但群组仍然存在',
    notDissolved: ({ cause }) => `解散失败（${cause}）`,
  },
  member: {
    missing: '写入请求已被接受，但此人不在群内',
    already: ({ record, found }) => `${nameOf(record)}此前已在群内：${found}`,
    notRemoved: ({ cause }) => `未能移除（${cause}）`,
    addedAgain: ({ user, group }) => `再次将“${user}”加入群组“${group}”：之前的运行发出过该调用，但结果未知`,
    ownsGroup: '此人是群主',
    callAccepted: '请求已被接受',
    sameButForCase: ({ spelling }) => `目标端可能把此人与“${spelling}”视为同一人；请在源数据中恢复该 ID 原来的大小写`,
  },
  create: {
    idTaken: ({ id }) => `ID“${id}”在目标端已被占用`,
    ownerNotMade: ({ cause }) => `群主的账号创建失败（${cause}）`,
    peopleUnread: ({ cause }) => `无法读取其成员已加入的群组（${cause}）`,
    copyExists: ({ id, name, owner }) => `目标端的群组 ${id}（群名称“${name}”，群主“${owner}”）与它的成员基本相同`,
    copyExistsRemedy:
      '如果是同一个群组，请加上 --adopt 再次运行；若该群由 im-migrate 创建，再加上 --reclaim。如果不是，可用 --create-anyway 另建一个。',
    namesakeExists: ({ id, name, owner }) => `目标端已有群组 ${id}（群名称“${name}”，群主“${owner}”）`,
    ambiguous: ({ group, owner, ids }) =>
      `创建群组“${group}”的调用未收到响应，而“${owner}”名下现有多个同名的新群组：${list(ids)}`,
    ambiguousRemedy: '请解散多余的群组后再次运行，或加上 --adopt --reclaim 再次运行，以接管成员最吻合的那一个。',
    doubled: ({ group, id, owner, second, name }) =>
      `群组“${group}”已创建为 ${id}，但“${owner}”名下还有一个名为“${name}”的群组 ${second}`,
    cannotTellIfExists: ({ group, cause }) => `无法确定群组“${group}”是否存在：${cause}`,
    cannotTellIfDoubled: ({ group, cause }) => `无法确定群组“${group}”是否被重复创建：${cause}`,
    verifyLooksAgain: '请运行 verify 重新检查。',
  },
  adopt: {
    ownerKept: ({ group, target, source }) =>
      `群组“${group}”在目标端的群主是“${target}”而不是“${source}”，群主保持不变`,
    noneOfIds: ({ groups }) => `--ids 列出的 ${count(groups)} 个群组在目标端均不存在`,
    noneOfIdsRemedy: '请确认该文件来自当前应用。如果这些群组已被回滚，请去掉 --ids。',
    cannotLook: ({ cause }) => `无法查找可接管的群组：${cause}`,
  },
  verify: {
    found: ({ record, reason }) => `${nameOf(record)}：${reason}`,
    accepted: ({ found }) => `${found}；已接受此差异`,
    missing: '在目标端不存在',
    notMade: '尚未创建',
    extra: ({ user, group }) => `群组“${group}”中多出了“${user}”`,
    stillToRemove: '已不在源数据中，尚待移除',
    formerOwnerToRemove: '已不再是群主，尚待移除',
    unfinished: '这次写入没有完成。请再次运行导入或同步。',
    noOwner: '该群的群主已不在源数据中，而目标端要求群组必须有群主。请先在源数据中指定群主并同步。',
    syncFirst: '该群组的同步尚未完成，其中可能已有人退群。请先再次运行同步。',
  },
};
