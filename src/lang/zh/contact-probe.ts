import type { contacts as English } from '../en/contact-probe.js';

/** The result of a call. A successful call has no code. */
export function answer(code: number | undefined): string {
  return code === undefined ? '返回成功' : `返回错误码 ${code}`;
}

const listed = (isListed: boolean): string => `对方${isListed ? '在' : '不在'}列表中`;

export const contacts: typeof English = {
  points: {
    mark: '`AddSource` 能否回读',
    reimport: '重复导入好友可能覆盖原记录',
    emptyFolders: '`[]` 能否清空好友分组',
    unknownInBatch: '未知的好友账号可能使该项或整次调用失败',
    overlong: '过长的备注可能使该项或整次调用失败',
    namedTwice: '同一好友在一次调用中出现两次',
    futureTime: '`AddTime` 晚于当前时间',
    mutual: '添加一次是否使双方互为好友',
    repeatedAdd: '重复添加好友',
    unknownFriend: '把未知账号添加为好友',
    blockedFriend: '拉黑可能解除好友关系',
    repeatedBlock: '重复拉黑',
    acrossBlock: '在已拉黑的两人之间添加好友',
    repeatedUnblock: '对未被拉黑的人取消拉黑',
    emptyRemark: '`""` 能否清空备注',
    editStranger: '更新非好友的资料',
    repeatedDelete: '删除非好友',
    oneself: '把自己加为好友或拉黑',
    fullList: '列表已满时返回的错误',
    emptyList: '空的好友列表或黑名单可能被省略',
    notices: '用户能看到哪些好友和黑名单的变动',
    overlap: '对同一列表的写入可能冲突（30008）',
    pages: '好友和黑名单的分页大小与批次大小',
    cutList: '`friend/get` 可能只返回前 3,000 条',
  },
  seen: {
    mark: ({ isMarked }) => `记录中${isMarked ? '带有' : '没有'}该标记`,
    mutual: ({ isMutual }) => (isMutual ? '双方的列表中都有对方' : '只有一方的列表中有对方'),
    listed: ({ code, isListed }) => `调用${answer(code)}，${listed(isListed)}`,
    batch: ({ code, isItem, isListed }) => `${isItem ? '该项' : '整次调用'}${answer(code)}，${listed(isListed)}`,
    reimport: ({ code, isReplaced }) => `调用${answer(code)}，备注${isReplaced ? '被覆盖' : '未变'}`,
    time: ({ code, isStored }) => `调用${answer(code)}，该时间${isStored ? '已' : '未'}保存`,
    afterBlock: ({ rows }) => `好友关系${['已解除', '只在一方解除', '仍然保留'][rows]}`,
    acrossBlock: ({ blocker, blocked, isKept }) =>
      `拉黑方添加时${answer(blocker)}，被拉黑方添加时${answer(blocked)}，拉黑${isKept ? '仍然有效' : '已被取消'}`,
    oneself: ({ friend, block }) => `添加好友${answer(friend)}，拉黑${answer(block)}`,
    notStored: ({ code }) => `设置时${answer(code)}，但回读不到该值`,
    notCleared: ({ code }) => `清空时${answer(code)}，但该值仍在`,
    cleared: '设置后已成功清空',
  },
  untried: {
    noPair: ({ most }) => `需要两个互相既非好友也未拉黑的账号，且各列表不超过 ${most} 人`,
    noFolder: '该账号没有好友分组，而新建的分组事后无法删除',
    oldRemark: '此前好友关系的备注重新出现，探测不会改动它',
    needsMany: '三个账号不足以测试',
    needsClient: '只有已登录的客户端才能看到',
    needsRace: '探测无法主动触发这种冲突',
  },
  plan: {
    pair: '  在最先找到的两个既非好友也未拉黑的账号之间，建立并撤销好友关系和拉黑；被强行终止的探测留下的也一并清除',
    notified: '    好友关系会多次建立和解除，这两个账号会收到通知',
  },
  restored: '好友列表和黑名单与探测前一致',
  left: ({ reason }) => `${reason}。这些账号之间可能留下了好友关系或拉黑`,
  runAgain: '请在此文件夹再次运行 doctor --probe 以清除这些记录。',
  onlyIfMoved: '只有迁移好友或黑名单时才需要处理。',
};
