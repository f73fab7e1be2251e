import type { contactTables as English } from '../en/contact-tables.js';
import { list as joined, quote, showCounts } from './format.js';

type States = Parameters<typeof English.states>[0];

const NOUNS = { friends: '好友', blocks: '黑名单', friend: '好友', block: '黑名单' };
const MEANINGS: Record<string, string> = {
  friend: '是好友',
  pending: '尚待确认',
  refused: '已被拒绝',
  deleted: '已删除或已解除',
  blocked: 'user_id 拉黑了对方',
  blocked_by: '对方拉黑了 user_id',
  blocked_both: '双方互相拉黑',
  other: '该行记录的是别的内容，例如群',
};

const names = (all: readonly string[]): string => joined(all.map(quote));
const holds = ({ values, comment }: States): string =>
  (values.length > 0 ? `；其取值为 ${showCounts(values)}` : '') + (comment ? `，注释为“${comment}”` : '');

export const contactTables: typeof English = {
  lost: {
    notAsked: ({ table, list, isDoubted }) =>
      `“${table}”${isDoubted ? '可能' : ''}含有${NOUNS[list]}，加上 --with ${list} 才会迁移`,
    leftOut: ({ table, list }) => `“${table}”可能含有${NOUNS[list]}，但 --with ${list} 不会读取这张表`,
    mayList: ({ column, list }) =>
      `“${column}”可能是${NOUNS[list]}，未读取；如果其中是用户 ID，请指定 --with ${list} --map ${list}=${column}`,
    messages: ({ table }) => `“${table}”含有消息，只有指定 --with messages 才会迁移`,
    folders: ({ table }) => `“${table}”可能含有好友分组，未读取`,
    folderIds: ({ table, column }) =>
      `“${table}”的“${column}”是分组 ID，但未找到分组名称；如需提供名称，请添加 kind 为 "folders" 的输入`,
    remarks: ({ table, columns }) =>
      `无法判断“${table}”的${names(columns)}是谁写的；--map remark=COLUMN 读取 user_id 写的备注，--map reverse_remark=COLUMN 读取好友写的备注`,
  },
  onlyContacts: '输入中只有好友或黑名单，这些数据默认不迁移',
  giveWith: ({ lists }) => `请加上 --with ${lists.join(',')}。`,
  notInConfig: ({ tables }) => `配置文件中没有任何输入读取${names(tables)}中的好友或黑名单`,
  initAgain: ({ lists }) =>
    `请运行 im-migrate init --force --with ${lists.join(',')}，或添加 kind 为 "friends" 或 "blocks" 的输入。`,
  pair: ({ table, kind, isSure, columns }) =>
    (isSure
      ? `“${table}”是${NOUNS[kind]}表，但无法判断哪一列是列表的所有者、哪一列是对方`
      : `“${table}”可能是${NOUNS[kind]}表，但表名和列名不足以确定`) +
    (columns.length > 0 ? `；它的列有${names(columns)}` : '；其中没有带列名的行'),
  namePair: ({ kind, flags, ignore }) =>
    `如需读取，请指定 ${flags}，其中 user_id 是${kind === 'block' ? '发起拉黑的人' : '列表的所有者'}。如果所有者记录在另一张表中，请用查询连接两张表；如果整个列表属于同一个人，请指定 --set user_id=ID。如需排除，请指定 ${ignore}。`,
  pairEvidence: '表名像是联系人表，且有两列的列名像是用户。',
  states: (about) =>
    `“${about.column}”可能表示哪些行是${about.kind === 'friend' ? '好友、申请或拉黑' : '有效的拉黑'}，但有些取值无法识别${holds(about)}`,
  whoBlocks: (about) => `“${about.column}”表示拉黑，但无法判断是谁拉黑了谁${holds(about)}`,
  explainStates: ({ example, choices, gone }) =>
    `请在配置文件中加上 "values": ${example}，并把每个 ... 换成 ${joined(choices)} 之一。"blocked" 表示 user_id 拉黑了对方。` +
    (gone
      ? `如果该列只标记无效的行，可用 ${gone} 指出这些取值。`
      : '如果每行只属于它的 user_id，也可以指定 --friendship directed。'),
  actorUnknown: ({ column }) => `该行是拉黑记录，但“${column}”不是其中任何一方`,
  listsObjects: '如果其中是好友或黑名单，请改为单独的行，每行写明 user_id、对方和状态，以免把申请当作好友。',
  otherRow: '该行记录的是群或别的内容，不是好友或拉黑记录',
  folderColumns: '好友分组表缺少分组 ID 或分组名称所在的列',
  mapFolders: '请在该输入中映射 folder_id 和 friend_group。',
  otherKey: ({ column, key }) => `好友或黑名单通过“${column}”关联用户，而用户 ID 是“${key}”`,
  otherKeyEvidence: ({ column }) => `它们的 ID 出现在“${column}”中。`,
  sayFriendship: '如果一行代表双方，请指定 --friendship mutual；如果双方各有一行，请指定 --friendship directed。',
  noMirrors: '没有任何一行有反向记录，看来每对好友只存一行。',
  mostMirrors: '几乎每行都有反向记录，看来其余少数是单向好友。',
  init: {
    heading: '好友和黑名单',
    found: ({ table, list }) => `“${table}”含有${NOUNS[list]}`,
    optIn: ({ command }) => `这些内容不会迁移。如需迁移，请运行 ${command}`,
    ask: '是否一并迁移？',
    no: '否：只迁移用户、群组和群成员',
    yes: ({ lists }) => `是：迁移${lists.map((list) => NOUNS[list]).join('和')}`,
    owner: ({ kind }) => (kind === 'block' ? '哪一列是发起拉黑的人？' : '哪一列是列表的所有者？'),
    other: ({ kind }) => (kind === 'block' ? '哪一列是被拉黑的人？' : '哪一列是好友？'),
    friendship: '只有单向记录、没有反向记录的行表示什么？',
    mutual: 'mutual：双方互为好友',
    directed: 'directed：只有 user_id 把对方加为好友',
    state: ({ code }) => [code, MEANINGS[code]].filter(Boolean).join('：'),
  },
};
