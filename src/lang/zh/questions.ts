import { type ColumnValues, type questions as English, MOST_NAMES, type TableContents } from '../en/questions.js';
import { list, quote, showCounts } from './format.js';

const KINDS = { users: '用户', groups: '群组', members: '群成员' };

function names(all: readonly string[]): string {
  return list(all.slice(0, MOST_NAMES).map(quote)) + (all.length > MOST_NAMES ? `等 ${all.length} 项` : '');
}

function commenting(comment: string | undefined): string {
  return comment ? `；该列的注释为“${comment}”` : '';
}

function evidence({ values, comment }: ColumnValues): string {
  return (values.length > 0 ? `；取值有：${showCounts(values)}` : '') + commenting(comment);
}

export function kindsOf(kinds: readonly TableContents[]): string {
  return list(kinds.map((kind) => KINDS[kind]));
}

export const questions: typeof English = {
  column: {
    notAllPeople: (about) => `从${quote(about.column)}列来看，并非每一行都是群成员${evidence(about)}`,
    mayRank: (about) => `${quote(about.column)}列可能表示谁是群主或管理员，但具体含义不明${evidence(about)}`,
    splitsGroup: (about) =>
      `${quote(about.column)}列似乎表示整个群组已解散，但在群组${quote(about.group)}的各行中取值不同${evidence(about)}`,
    mayDateEnd: (about) => `${quote(about.column)}列可能只在成员已退群或群组已解散时才有值${evidence(about)}`,
    partlyKnown: (about) =>
      `${quote(about.column)}列用于标记已退群、已解散或已删除，但有些取值无法识别${evidence(about)}`,
    mayMarkGone: (about) =>
      `${quote(about.column)}列可能用于标记已退群、已解散或已删除，但具体含义不明${evidence(about)}`,
    mayMarkDirect: (about) => `${quote(about.column)}列似乎用于区分单聊和群聊${evidence(about)}`,
    noneGives: ({ field }) => `未找到 ${field} 对应的列`,
    unreadRoles: ({ column }) => `未读取${quote(column)}列，但其中可能有角色信息`,
    unreadPresence: ({ column }) => `未读取${quote(column)}列，因此每一行都视为当前有效`,
  },
  advice: {
    roles: ({ flags, gone }) =>
      `请指定 ${flags}，其中 ROLE 为 owner、admin 或 member。如果某个取值表示不在群内，请改用 ${gone}。`,
    likely: ({ flags }) => `最可能的答案是 ${flags}。`,
    orKeepNameless: ({ flag }) => `如果确定它们是没有名称的群组，可指定 ${flag}。`,
    leaveOutChats: ({ flag }) => `请用 ${flag} 排除单聊。`,
    orIgnore: ({ flag }) => `仅在确定该列另有含义时，才使用 ${flag}。`,
    onlyPeople: ({ flag }) => `请用 ${flag} 只读取代表用户的行。`,
    readWith: ({ flag }) => `请用 ${flag} 读取该列。`,
    nameStaying: ({ flag }) => `如果它标记的是已退群的成员，请用 ${flag} 指定仍在群内的成员的取值。`,
    decide: ({ undecided, flag }) =>
      `尚未确定的取值：${names(undecided)}。请把其中表示已退群、已解散或已删除的取值填到 ${flag} 的 VALUE 处，其他取值的行会保留。`,
    likelyGone: ({ flag }) => `请指定表示已退群、已解散或已删除的取值，最可能是 ${flag}。`,
    goneOrKept: ({ gone, where }) =>
      `请用 ${gone} 指定表示已退群、已解散或已删除的取值，或用 ${where} 指定要保留的取值。`,
    readOrIgnore: ({ read, ignore }) => `如果需要该列，请指定 ${read}；否则请指定 ${ignore}。`,
  },
  audit: {
    noOwners: ({ column, comment, lacksOwners }) =>
      `${lacksOwners ? '大多数群组没有群主' : '已将创建者作为群主'}，而未读取的${quote(column)}列可能才是群主${commenting(comment)}`,
    mayListAdmins: ({ column }) => `${quote(column)}列可能是管理员的人数，也可能是各群管理员的 ID`,
    ownersElsewhere: ({ column, table }) =>
      `${quote(column)}列已作为群主读取，但它的外键指向${quote(table)}而不是用户表。可以用 "query" 关联这两张表`,
    ownersAreNoUsers: ({ column }) => `${quote(column)}列已作为群主读取，但其中没有一个值是用户 ID`,
    noUserMatches: ({ table, column }) =>
      `所有群成员都不在用户表中：${quote(table)}的${quote(column)}列里找不到他们的 ID，可能会为同一个人创建两个账号`,
    strangers: ({ example, table }) =>
      `有些群成员（如${quote(example)}）在${quote(table)}中没有对应的行，将为他们创建没有资料的账号`,
    joinUsers: '如果这些账号已被彻底删除，请用 "query" 把群成员表与用户表关联后再读取。',
    notPairs: ({ column }) => `${quote(column)}列似乎标记了单聊，但其中大多数的成员不止两人`,
    mostGone: (about) =>
      `按列名理解，${quote(about.column)}列会把 ${about.rows} 行中的 ${about.gone} 行视为已退群、已解散或已删除${about.owners > 0 ? '，其中包括大多数群主' : ''}${evidence(about)}`,
    mayMute: ({ column, comment }) => `未读取的${quote(column)}列可能表示禁言${commenting(comment)}`,
    aliasTwice: ({ column, value }) => `有两个用户的${quote(column)}列都是${quote(value)}，无法据此确定群成员是谁`,
    makeAliasUnique: '请在源数据中修改其中一个，或用 "query" 关联这些表。',
    reviewConfig: '这不会中止运行。如需重新检查配置，请运行：im-migrate init --force',
  },
  evidence: {
    holdsMembers: ({ hits, groups }) => `在 ${groups} 个群组中，有 ${hits} 个群组的该列值是本群的成员。`,
    holdsUsers: '列名或注释与此相符，且其中的值都是用户 ID。',
    ownersAreIn: '每个群主在该列的值都是“否”，所以它不可能表示谁在群内。',
    noUsers: '其中没有一个值是用户或群成员。',
    pairs: ({ chats }) => `它恰好区分出 ${chats} 个两人会话，其余群组的人数更多。`,
    aboutMuting: '列名或注释与禁言有关。',
    futureTimes: '其中既有 0，也有未来的时间，符合禁言到期时间的特征。',
    joins: ({ column, key }) => `${quote(column)}列的值都能在${quote(key)}中找到。`,
    isKey: ({ column }) => `${quote(column)}列是该表的键。`,
    fits: ({ column, field }) => `${quote(column)}列的名称和取值最符合 ${field}。`,
    labels: ({ labels }) => `表结构说明了各取值的含义：${list(labels.map((pair) => pair.join(' = ')))}。`,
    spread: ({ owners, commonest }) =>
      (owners === undefined ? '' : `每个群只有群主的值是${quote(owners)}。`) +
      (commonest === undefined ? '' : `大多数成员的值是${quote(commonest)}。`),
    words: '列名和取值都指向同一个答案。',
    sometimesFilled: '列名与退群有关，且只有部分行有值。',
    tableName: '从表名或列名看，这类表记录的通常不是群成员。',
    tables: '各表的名称、数据和 ID 都指向同一个选择。',
  },
  ids: {
    missing: ({ fields, columns, table }) =>
      `${table === undefined ? '' : `表${quote(table)}中`}未找到 ${fields.join(' 或 ')} 对应的列；现有的列为${names(columns)}`,
    absent: ({ columns }) => `--map 指定的${list(columns.map(quote))}不在其中。`,
    oneGroup: '如果所有人都在同一个群组，请指定 --set group_id=ID。',
    nameColumn: ({ flags, isLikely }) =>
      isLikely ? `请指定对应的列，最可能是 ${flags}。` : `请用 ${flags} 指定对应的列。`,
    notMemberships: ({ flag }) => `如果这些不是成员关系，请指定 ${flag}。`,
    chooseTables: '可用 --table NAME 选择要读取的表。',
  },
  key: {
    rivals: ({ field, candidates }) => `${candidates.map(quote).join('和')}都可能是 ${field}`,
    choose: ({ flags }) => `请用 ${flags.join(' 或 ')} 选定一列。`,
    chooseOrIgnore: ({ flags, ignore }) =>
      `请确认群成员和用户来自同一个系统，然后用 ${flags.join(' 或 ')} 指定用户 ID，或用 ${ignore} 跳过用户表。`,
    rename: '请给其中一列改名。',
  },
  tables: {
    fileInDoubt: ({ name }) => `${quote(name)}含有群组 ID 和用户 ID，但从名称或各列来看，它不像是群成员列表`,
    ignoreOrRead: ({ ignore, read }) => `请用 ${ignore} 跳过它。只有其中所有人目前都是群成员时，才指定 ${read}。`,
    unclear: ({ kinds, candidates }) => `无法确定以下哪些表存放${kindsOf(kinds)}（也可能都不是）：${names(candidates)}`,
    nameAll: ({ flags, isLikely }) =>
      isLikely ? `请列出所有要读取的表，最可能是 ${flags}。` : `请用 ${flags} 列出所有要读取的表。`,
  },
  codes: {
    unknown: ({ column, field, codes, comment }) =>
      `${quote(column)}列用无法识别的代码表示 ${field}：${names(codes)}${commenting(comment)}`,
    explain: ({ example, choices }) =>
      `请在配置文件中为该输入加上 "values": ${example}，并把每个 ... 换成 ${list(choices)} 之一。`,
  },
  setting: {
    nameEncoding: '请用 --encoding 指定编码。',
    zoneAssumed: ({ zone }) => `不带时区的时间将按 ${zone} 读取，而入群时间导入后无法更正`,
    nameZone: '请用 --timezone 指定时区。',
    dateUnordered: ({ sample }) => `无法判断${quote(sample)}是日在前还是月在前`,
    nameDateOrder: '请用 --date-order dmy 或 --date-order mdy 指明。',
  },
  newCode: ({ column, value }) => `“${column}”列中有含义不明的值${value === undefined ? '' : quote(value)}`,
  newColumn: ({ column, field }) => `“${column}”是新增的列，${field ? `已按 ${field} 读取` : '未被读取'}`,
  strict: {
    unnamed: ({ what, unnamed }) =>
      `使用 --strict 时，${what === 'table' ? '每张表' : '每一列'}都必须按名称指定读取或忽略，但${names(unnamed)}尚未指定`,
    addToConfig: '请先查看其内容，再把它加入配置文件中某个输入的 "table"，或用 --ignore NAME 忽略。',
    readOrIgnore: ({ flag, mayList }) =>
      `请先查看其内容，再用 ${flag} 读取${mayList ? '（也可以列入 "read"）' : ''}，或用 --ignore NAME 忽略。`,
  },
};
