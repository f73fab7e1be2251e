import type { probe as English } from '../en/probe.js';
import { answer, contacts } from './contact-probe.js';
import { count, list } from './format.js';
import { history } from './history-probe.js';

export { answer };

export const probe: typeof English = {
  contacts,
  history,
  seen: {
    noSize: '群组列表不显示人数',
    size: ({ size, people }) => `含群主共 ${people} 人，size 为 ${size}`,
    badMember: ({ code, isAdded }) =>
      `含有未知账号的批次${answer(code)}，${isAdded ? '有效的成员已加入' : '没有人加入'}`,
    answer: ({ code }) => `调用${answer(code)}`,
  },
  points: {
    repeatedCreate: '`create` 无法安全地重复调用',
    emptyList: '空的成员列表可能被省略',
    ownerCounted: '`members` 和 `size` 是否包含群主',
  },
  untried: {
    neverRepeated: 'im-migrate 总是先查询再决定是否重试',
    safeEitherWay: '无论哪种情况，im-migrate 都能正确处理',
  },
  atLeast: ({ size }) => `至少 ${size}`,
  unmeasured: {
    noBatchRefused: '没有批次因过大而被拒绝，用虚构的账号无法进一步验证',
    allRefused: '所有大小都被拒绝',
    notReadBack: '回读的内容与发送的不一致',
    twoAnswers: '同一大小得到了两种不同的结果',
    notShown: ({ size }) => `${size} 被接受，但没有接口能查询该值`,
    noCapacity: '群组不显示人数上限',
    unreached: '探测未进行到这一步',
  },
  groupGone: '探测用的群组已不存在',
  journal: {
    running: '此应用的另一个探测正在运行',
    wait: '请等待其结束。',
    dissolveByHand: '请手动解散名为 probe-... 的测试群组，检查测试账号的好友和黑名单，然后删除该文件。',
    freeSpace: '请释放磁盘空间，然后重新运行。',
    damaged: ({ path }) => `${path} 已损坏`,
  },
  unwritable: ({ path, reason }) => `无法写入 ${path}：${reason}`,
  save: {
    notJson: '该文件已不是有效的 JSON',
    byHand: '请手动把各项上限写入该文件；--json 会输出这些值。',
    advice: '请加上 --save 重新运行，或把这些值写到配置文件的 limits 下。',
    differing: ({ fields }) => `迁移时使用的 ${list(fields)} 与实测值不同`,
    withheld: '有检查未通过，因此没有保存',
    mendFirst: '请先解决该问题，然后重新探测。',
    needsProbe: '--save 需要在应用上实测的上限',
    giveProbe: '请加上 --probe a,b,c，并去掉 --sandbox。',
  },
  callsSpent: ({ calls }) => `${calls} 次调用已用完`,
  runAgain: '请重新运行。',
  steps: {
    failed: ({ verdict, example }) => `${verdict}：${example}`,
    imported: '已创建一个三人群组并回读',
    synced: '已修改一处文本并移除一名成员',
    verified: '群组与检查点一致',
    rolledBack: '群组已解散',
    skipped: '上一步失败',
    report: '正式迁移也会同样失败。如果不是应用的问题，请反馈这段输出。',
  },
  cleanUp: {
    runAgain: '请在此文件夹再次运行 doctor --probe，它会先解散这些群组。',
    left: ({ groups }) => `无法解散 ${list(groups)}`,
    done: ({ earlier }) =>
      `本次探测没有留下群组${earlier > 0 ? `，此前探测留下的 ${count(earlier)} 个群组也已解散` : ''}`,
    failed: ({ reason, groups }) => `${reason}。可能留下了这些群组：${list(groups)}`,
    unfinished: '有一次探测没有完成，可能留下了群组、好友关系或拉黑',
  },
  accounts: {
    takesThree: '--probe 需要三个不同的账号',
    nameThree: '请指定三个已存在的测试账号：--probe a,b,c。',
    correct: '请更正。',
    exist: '三个账号都存在',
    nameExisting: '请先按 docs/runbook.zh-CN.md 创建三个测试账号。探测不会创建账号，因为创建后无法删除。',
    impossible: ({ position, rule }) => `--probe 的第 ${position} 个账号不可能存在：${rule}`,
    missing: ({ positions }) => `应用中没有 --probe 的第 ${positions.join('、')} 个账号`,
  },
  plan: {
    opening: ({ title, host, calls }) => `探测将写入${title}（${host}），最多调用 ${calls} 次。步骤如下：`,
    make: '  创建几个名为 probe-... 的群组，其中只有这三个账号；这些账号可能收到通知',
    migrate: '  使用单独的检查点，对其中一个群组执行导入、同步、校验和回滚',
    measure: '  在其余群组中发送超限的请求，以测出各项上限',
    dissolve: '  解散所有这些群组，以及此前被强行终止的探测留下的群组',
    closing: '探测不会创建账号，也不会改动任何账号资料或其他群组。',
  },
  partial: ({ reason }) => `部分项目未能测试：${reason}`,
  partialHolds: '已显示的结果有效。保存各项上限后，再次运行所需的调用会更少。',
  dryRun: '本次是试运行',
  targetFailed: '目标端有检查未通过',
  dissolving: '正在清除探测创建的内容（如有）。再按一次 Ctrl-C 可立即退出。',
};
