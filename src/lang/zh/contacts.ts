import type { contacts as English } from '../en/contacts.js';
import { count, show, spaceAfter } from './format.js';
import { nameOf } from './record-names.js';

const LISTS = { friends: '好友', blocks: '黑名单' };

export const contacts: typeof English = {
  tooManyRows: ({ user, most }) => `“${user}”出现在超过 ${count(most)} 行好友和黑名单记录中`,
  leaveThemOut: '请用 --where 或查询排除该账号的记录。',
  repeated: ({ record }) => `${nameOf(record)}重复出现`,
  gone: ({ record }) => `${nameOf(record)}尚待确认、已被拒绝或已删除`,
  ofDeleted: ({ record, user }) => `${nameOf(record)}不迁移，因为“${user}”已被删除`,
  goneIsFine: '无需处理：这样的记录不会迁移。',
  self: ({ kind, user }) => (kind === 'friend' ? `“${user}”被列为自己的好友` : `“${user}”被列在自己的黑名单中`),
  lacksId: '该行没有给出双方的 ID',
  unsettled: ({ friends, unsettled, user, other }) =>
    `${count(friends)} 行好友记录中，${count(friends - unsettled)} 行有反向记录，${count(unsettled)} 行没有。例如“${user}”的好友中有“${other}”，而“${other}”的好友中没有“${user}”`,
  noMirror: ({ user, other }) => `“${user}”的好友中有“${other}”，而“${other}”的好友中没有“${user}”`,
  oneWay: ({ user, other, vendor }) =>
    `“${user}”的好友中有“${other}”，而“${other}”的好友中没有“${user}”。${spaceAfter(vendor)}只支持双向好友，因此跳过该行`,
  endedByOther: ({ user, other }) =>
    `“${user}”的好友中有“${other}”，但“${other}”的那一行已删除，因此不会把“${user}”加为“${other}”的好友`,
  deleteEndedRow: '如果两人后来重新成为好友，请从源数据中去掉已删除的那一行。',
  blockWins: ({ user, other }) => `不会把“${other}”加为“${user}”的好友：源数据中两人之间有拉黑关系`,
  blockedOnTarget: ({ user, other }) => `不会把“${other}”加为“${user}”的好友：目标端两人之间有拉黑关系`,
  blocksFriend: ({ user, other }) =>
    `源数据中“${user}”已拉黑“${other}”，而两人在目标端是好友。拉黑仍会写入，好友关系可能因此解除`,
  lostToBlock: '一方已拉黑另一方',
  lostAsOneWay: ({ vendor }) => `${spaceAfter(vendor)}不支持单向好友`,
  blockStays: ({ user, other }) => `不会把“${other}”加为“${user}”的好友：im-migrate 曾为两人写入拉黑关系，且尚未解除`,
  liftFirst: '请加上 --with friends,blocks --prune-blocks 同步，以解除源数据中已没有的拉黑。',
  leftOutWith: ({ cause }) => `它依赖的记录有错误：${cause}`,
  tooLong: ({ kind, user, size, vendor, most }) =>
    `“${user}”的${kind === 'friend' ? '好友' : '黑名单中'}有 ${count(size)} 人，而${spaceAfter(vendor)}最多允许 ${count(most)} 人`,
  addedInFuture: ({ record, added }) => `${nameOf(record)}的添加时间 ${show('added_at', added)} 晚于当前时间`,
  datedByImport: '改用导入时的时间',
  tooManyFolders: ({ most }) => `每个用户最多有 ${count(most)} 个好友分组`,
  noRoomForFolder: '该用户的好友分组已满',
  folderNotSet: ({ record }) => `${nameOf(record)}未放入对应分组：该用户的好友分组已满`,
  deleteFolders: '已清空的分组仍占名额。请在该用户的客户端或在厂商侧删除。',
  blocksUnread: '未能读取其中一方的黑名单',
  existedAlready: '该好友关系在目标端已存在，保持原样',
  notHeld: ({ list, vendor }) => `${spaceAfter(vendor)}不支持${LISTS[list]}`,
  noneInSource: ({ list, known }) =>
    `已指定 --with ${list}，但输入中没有${LISTS[list]}${known ? '，因此目标端已有的保持不变' : ''}`,
  notSynced: ({ list }) => `之前的运行迁移过${LISTS[list]}，但本次同步不会更新`,
  addWith: ({ list }) => `如需保持同步，请在 --with 中加上 ${list}。`,
  onlyAmongChosen: '使用 --groups 时，只迁移双方都在这些群组中的好友和黑名单。',
  outsideGroups: '使用 --groups 时，不处理好友和黑名单。',
  blocksStay: ({ blocks }) => `im-migrate 写入的 ${count(blocks)} 条拉黑记录会保留。加上 --prune-blocks 才会解除。`,
  withheld: ({ record }) => `${nameOf(record)}已不在源数据中，但源数据可能不完整，因此暂不移除`,
  notOurs: ({ record }) => `${nameOf(record)}已不在源数据中，但不是 im-migrate 创建的，因此不会移除`,
  noAccount: ({ record }) => `${nameOf(record)}未写入：其中一方的账号在目标端已被删除`,
  accountNotMade: ({ cause }) => `其中一方的账号未能创建：${cause}`,
  undoneEachTime: '多次写入均未生效',
  blockPrevents: '两人之间有拉黑关系，因此不恢复好友关系。verify --accept 可接受这一差异。',
  addedAgain: ({ record }) => `${nameOf(record)}被再次写入：之前的调用结果未知`,
  undoAgain: '如果用户在此期间撤销过，需要再撤销一次。',
  listUnread: ({ user, reason }) => `未能读取“${user}”的好友和黑名单：${reason}`,
  foundThroughPeople: ({ title }) =>
    `${spaceAfter(title)}无法列出全部账号。只会读取群成员、--users 中的账号以及他们列表中所有人的好友和黑名单。`,
  keepsChanging: '每次读取时列表都在变化',
  miscounted: ({ stated, listed }) => `列表应有 ${count(stated)} 个好友，实际返回 ${count(listed)} 个`,
};
