import type { Field } from '../../model/records.js';
import type { Value } from '../../model/values.js';
import type { checks as English } from '../en/checks.js';
import { count, list, quote, show, spaceAfter, spaceBefore } from './format.js';

const UNITS = { bytes: '字节', characters: '个字符' };

const time = (seconds: number): string => show('created_at', seconds);
const shown = (field: Field, value: Value | undefined): string => spaceBefore(show(field, value));

export const checks: typeof English = {
  repaired: ({ fault, repair }) => `${fault}；${repair}`,
  groupLeftOut: ({ cause }) => `所在群组已被跳过：${cause}`,
  rows: {
    noGroupId: '该行没有群组 ID',
    undeclaredGroup: ({ group }) => `群组“${group}”有群成员，但不在群组列表中`,
    declareOrDrop: '请将该群组加入群组列表，或同时删除其群成员的数据行。',
    duplicate: ({ user, group, line }) => `“${user}”在群组“${group}”中的记录已出现在第 ${line} 行`,
    differ: ({ field, given, held, first }) =>
      `${field} 在此处为${shown(field, given)}，之前却为${shown(field, held)}（首次出现：${first.file === undefined ? `第 ${first.line} 行` : `${first.file}:${first.line}`}）`,
    profilesDiffer: ({ field, user, given, held }) =>
      `“${user}”的 ${field} 在此处为${shown(field, given)}，之前却为${shown(field, held)}`,
    unresolvedAccount: ({ user, group }) => `群组“${group}”中的“${user}”是占位符，源数据无法确定对应的账号，已跳过`,
    memberLeft: ({ user, group }) => `“${user}”已退出群组“${group}”`,
    untimedLog: ({ user, group, isKept }) =>
      `在没有时间的日志中，“${user}”既加入又退出了群组“${group}”；假定日志按从旧到新或从新到旧排列。${isKept ? '其首尾两行都是加入，因此保留该成员' : '其最后一次操作可能是退群，因此不迁移该成员'}`,
    addTimes: '请在导出日志时带上每行的时间，或只保留每个群成员最新的一行。',
    leftOrNot: ({ user, group }) =>
      `此行显示“${user}”已退出群组“${group}”，另一行却显示未退出；没有时间可判断先后，因此保留该成员`,
    dissolved: ({ group }) => `群组“${group}”已解散`,
    sizeDiffers: ({ group, stated, found }) =>
      `群组“${group}”标明有 ${count(stated)} 名群成员，而源数据中有 ${count(found)} 名`,
    listIncomplete: ({ group }) => `群组“${group}”的成员列表未知或不完整`,
  },
  leftOut: {
    filtered: ({ group, members }) => `群组“${group}”不符合 --where 的条件，已连同 ${count(members)} 名群成员一起跳过`,
    direct: ({ group, members }) => `“${group}”是单聊会话，已连同 ${count(members)} 名成员一起跳过`,
    total: ({ why, groups, members }) =>
      `共跳过 ${count(groups)} 个${why === 'direct' ? '单聊会话' : '群组'}及其 ${count(members)} 名成员。`,
  },
  ids: {
    refused: ({ vendor, id, rule }) => `${spaceAfter(vendor)}不接受“${id}”：${rule}`,
    unusual: ({ id, vendor }) => `“${id}”含有${spaceAfter(vendor)}未正式支持的字符`,
    collision: ({ id, other, natural, vendor }) => `“${id}”和“${other}”在${spaceAfter(vendor)}上都会变成“${natural}”`,
    differByCase: ({ id, other }) => `“${id}”和“${other}”仅大小写不同`,
    repadded: ({ id, other }) => `“${id}”在群组中，却不在用户列表中，而用户列表中有“${other}”`,
    padAlike:
      '请让两处 ID 的前导零保持一致。电子表格会去掉前导零，`ZEROFILL` 列会补上；如果源数据是数据库，可用查询读取其中一张表。',
    replaced: ({ id }) => `已替换为“${id}”`,
    prefixed: ({ prefix }) => `此类群组的 ID 会加上前缀 ${prefix}，对应关系见 ids.csv。`,
  },
  owners: {
    needed: ({ group }) => `群组“${group}”没有群主`,
    picked: ({ user }) => `改由“${user}”担任群主`,
    noCandidate: ({ group }) => `群组“${group}”没有群主，也没有可担任群主的成员`,
    invalid: ({ group, owner, cause }) => `群组“${group}”暂时无法创建，请先修正群主“${owner}”的错误：${cause}`,
    hasLeft: ({ owner, group }) => `群组“${group}”的群主“${owner}”已退群，已跳过此人`,
    creatorLeft: ({ owner, group }) =>
      `“${owner}”创建了群组“${group}”，却不在其成员列表中，而源数据中的创建者通常都在；因此视为已退群，该群组没有群主`,
    counted: ({ groups }) => `源数据中有 ${count(groups)} 个群组没有群主。`,
    isNobody: ({ owner, group }) => `群组“${group}”的群主“${owner}”是占位符而不是用户，已忽略`,
    notMember: ({ owner, group }) => `群主“${owner}”不在群组“${group}”的成员列表中`,
    several: ({ group, other, owner }) => `群组“${group}”已有群主“${owner}”，“${other}”也被标为群主`,
    demoted: '后者已改为管理员',
    stays: ({ group, owner }) => `源数据未指定群组“${group}”的群主，因此仍由“${owner}”担任`,
    succeeded: ({ owner, group, successor }) =>
      `群主“${owner}”已退出群组“${group}”且未指定继任者；改由“${successor}”担任群主`,
  },
  type: {
    unsupported: ({ vendor, type, group }) =>
      `${spaceAfter(vendor)}不支持向 ${type} 类型的群组（如“${group}”）导入成员`,
    stays: ({ group, type, held }) => `群组“${group}”在源数据中是 ${type} 类型，但在目标端仍为 ${held} 类型`,
    topicsFixed: ({ group, wanted }) =>
      `群组“${group}”的 support_topic 在源数据中为 ${wanted}，但该项只能在创建群组时设置`,
    adminUnsupported: ({ user, group, type }) => `“${user}”是群组“${group}”的管理员，但 ${type} 类型的群组不支持管理员`,
    muteUnsupported: ({ user, group, type }) => `“${user}”在群组“${group}”中被禁言，但 ${type} 类型的群组不支持禁言`,
  },
  policy: {
    notEnforced: ({ group, stated, type }) =>
      `群组“${group}”的加群方式为“${stated}”，但该设置在 ${type} 类型的群组中可能不生效`,
    opened: ({ group, stated, type }) => `群组“${group}”的加群方式为“${stated}”，但任何人都能加入 ${type} 类型的群组`,
    openedRemedy: '请修改 group_type，或将 join_policy 设为 open。',
    takesApplications: ({ group, stated }) =>
      `群组“${group}”的加群方式为“${stated}”，但它所需的群组类型允许群外用户申请加群`,
    implied: ({ type, field, value }) =>
      `新建的 ${type} 类型群组将沿用该类型隐含的设置：${field} 为“${value}”。如需改变，请在源数据中设置该字段，或使用 --set ${field}=VALUE。`,
    unknownSet: ({ field, word }) => `--set 为 ${field} 指定了未知的值${quote(word)}`,
    sealed:
      '部分群组将无法申请加入，也无法邀请入群，只能由你的服务端添加成员。如需改变，请在源数据中为这些群组设置 join_policy 或 invite_policy，或用 --set join_policy=approval 或 --set invite_policy=all 统一设置所有群组。',
  },
  size: {
    tooLarge: ({ group, size, vendor, cap }) =>
      `群组“${group}”有 ${size} 名群成员，${spaceAfter(vendor)}的上限是 ${cap} 名`,
    capacityChanged: ({ group, from, to }) => `群组“${group}”的人数上限由 ${from} 改为 ${to}`,
    inTooManyGroups: ({ user, groups, most }) =>
      `“${user}”加入了 ${groups} 个群组，而 limits.count.groupsPerUser 为 ${most}`,
    ownsTooMany: ({ owner, most }) => `“${owner}”担任群主的群组超过了 limits.count.groupsPerOwner 规定的 ${most} 个`,
  },
  text: {
    tooLong: ({ field, text, length, unit, vendor, limit }) =>
      `${field} 的值${show(field, text)}有 ${length} ${UNITS[unit]}，${spaceAfter(vendor)}的上限是 ${limit} ${UNITS[unit]}`,
    cut: ({ field, cut }) => `已截断为${show(field, cut)}`,
    madeEqual: ({ group, other, name }) => `群组“${group}”和“${other}”的名称不同，但截断后都是${quote(name)}`,
    notAddress: ({ field, text }) => `${field} 的值${quote(text)}不是 \`http\` 或 \`https\` 网址`,
    addressLeftOut: '网址截断后无法访问，因此不写入该值',
  },
  custom: {
    keysMustExist: ({ field, keys, hasMore }) =>
      `导入前，须先在厂商控制台中创建 ${field} 的这些键：${list(keys.map(quote))}${hasMore ? '等' : ''}。`,
    writtenTo: ({ field, home, vendor }) => `${field} 将写入 ${home}，这是${spaceAfter(vendor)}支持的唯一扩展字段。`,
  },
  times: {
    madeInFuture: ({ group, created }) => `群组“${group}”的创建时间 ${time(created)} 晚于当前时间`,
    joinedInFuture: ({ user, group, joined }) => `“${user}”加入群组“${group}”的时间 ${time(joined)} 晚于当前时间`,
    joinedTooEarly: ({ user, group, joined, created }) =>
      `“${user}”加入群组“${group}”的时间 ${time(joined)} 早于群组的创建时间 ${time(created)}`,
    moved: ({ to }) => `已改为 ${time(to)}`,
    creationStays: ({ group, kept, stated }) => `群组“${group}”的创建时间仍为 ${time(kept)}，无法改为 ${time(stated)}`,
    joinStays: ({ user, kept, stated }) => `“${user}”的入群时间仍为 ${time(kept)}，无法改为 ${time(stated)}`,
    datedByJoin: '没有创建时间的群组，以最早入群时间的前一秒作为创建时间。',
    datedEarlier: '若有成员在群组创建的同一秒入群，该群组的创建时间会提前一秒。',
  },
  lost: {
    byVendor: ({ vendor }) => `${spaceAfter(vendor)}不支持该字段`,
    byType: ({ type }) => `${type} 类型的群组不支持该字段`,
    nearest: ({ vendor, value, nearest }) => `${spaceAfter(vendor)}不支持“${value}”，因此改为“${nearest}”`,
    type: ({ type, becomes }) => `${type} 类型改为 ${becomes} 类型`,
    policyClosed: ({ given, type }) => `在 ${type} 类型的群组中，“${given}”改为“closed”`,
    policyImposed: ({ stated, imposed }) => `受群组类型限制，“${stated}”改为“${imposed}”`,
    impliedOpens: ({ type, value, becomes }) =>
      `${type} 类型隐含“${value}”，但它对群外用户更开放，因此除非源数据明确设置，否则改为“${becomes}”`,
    impliedReopens: ({ type, value, becomes }) =>
      `${type} 类型隐含“${value}”，但除非源数据明确设置，否则重新创建的群组保持原来的“${becomes}”`,
    impliedUnsure: ({ type, value, becomes, column }) =>
      `${type} 类型隐含“${value}”，但列${quote(column)}未作为策略读取，且可能另有规定，因此改为“${becomes}”。如需改变，请使用 --map 或 --set`,
    impliedLacking: ({ type, value, becomes, vendor }) =>
      `${type} 类型隐含“${value}”，${spaceAfter(vendor)}只能将其改为“${becomes}”`,
    ignoredOption: ({ option, type }) => `无法确定 ${option} 对源数据中 ${type} 类型的群组是否生效`,
    admins: ({ type }) => `${type} 类型的群组不支持管理员`,
    ownerMute: '群主不能被禁言',
    timedMute: ({ vendor }) => `${spaceAfter(vendor)}不支持限时禁言：禁言会一直持续，到期后需由同步来解除`,
    capacity: '改用最接近的可用人数上限',
    notKeyed: ({ vendor }) => `${spaceAfter(vendor)}按键值对保存自定义数据，而该值不是 JSON 对象`,
    keyName: ({ vendor }) => `${spaceAfter(vendor)}不接受其中某个键名`,
    tooManyKeys: ({ most }) => `键的数量超过 ${most} 个`,
    joinAtCreation: '入群时间与已有群组的创建时间在同一秒，因此推后一秒',
    ownerJoinTime: '群主在创建群组时入群，入群时间由厂商决定',
  },
};
