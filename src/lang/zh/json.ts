import type { json as English } from '../en/json.js';
import { quote } from './format.js';

const SYSTEMS: Readonly<Record<string, string>> = {
  Easemob: '环信',
  iFlytek: '讯飞 IM',
  NetEase: '网易云信',
  RongCloud: '融云',
  Tencent: '腾讯云 IM',
  WeCom: '企业微信',
};
const TOKENS = { value: '值', key: '键', colon: '冒号', comma: '逗号' };
const PAGES = { first: '第一页', last: '最后一页', some: '其中一页' };

function listOf(group: string | undefined): string {
  return group === undefined ? '某个列表' : `群组${quote(group)}的成员列表`;
}

export const json: typeof English = {
  format: ({ dialects, isOwn }) =>
    ['json', ...(isOwn ? ['im-migrate 导出文件'] : dialects.map((name) => SYSTEMS[name] ?? name))].join('，'),
  limit: {
    record: ({ size, values }) => `单条记录超过了 ${size} 或 ${values} 个值的上限`,
    splitRecord: '请把群组 ID 放在群成员之前，或每行只写一条记录。',
    value: ({ size }) => `某个值超过了 ${size} 的上限`,
    nesting: ({ levels }) => `JSON 嵌套超过了 ${levels} 层`,
    idTooLate: '有一个很长的列表出现在所属群组的 ID 之前',
    putIdFirst: '请把群组 ID 放在群成员之前。',
  },
  syntax: {
    endsInValue: 'JSON 不完整：最后一个值被截断',
    endsInContainer: ({ kind, line }) =>
      `JSON 不完整：从第 ${line} 行开始的${kind === 'array' ? '数组' : '对象'}没有闭合`,
    openString: '字符串没有在本行内闭合，或含有控制字符',
    badEscape: ({ text }) => `字符串${quote(text)}中有无效的反斜杠转义`,
    unexpected: ({ expected, found }) => `此处应为${TOKENS[expected]}，实际却是${quote(found)}`,
    atColumn: ({ fault, column }) => `${fault}（本行第 ${column} 个字符）`,
  },
  page: {
    short: ({ records, total, group }) => `${listOf(group)}共有 ${total} 条记录，但输入中只有 ${records} 条`,
    missing: ({ which, group }) => `${listOf(group)}缺少${PAGES[which]}`,
  },
  cell: {
    booleanId: ({ value }) => `${value} 不能用作 ID`,
    notAList: ({ field }) => `${field} 不是列表`,
    leaveOut: ({ field }) => `可用 --map ${field}=- 跳过它。`,
    notOneValue: ({ field, isList }) => `${field} 是${isList ? '列表' : '对象'}，而不是单个值`,
    nameInner: ({ field }) => `请指明其中的哪个值，例如 --map ${field}=key.inner。`,
  },
  unread: {
    value: ({ cause }) => `有一个值未读取。${cause}`,
    content: ({ path, cause }) => `${quote(path)}下的内容未读取。${cause}`,
    entry: ({ key }) => `“${key}”下的值既不是列表，也不是记录`,
    noMembers: ({ key }) => `未读取${quote(key)}：其中似乎没有群成员`,
    directChat: '未读取没有 ID 的单聊',
  },
  bareValues: '有些单独的值不属于任何群组',
  setGroup: '如果它们是同一个群组的成员，请指定 --set group_id=ID。',
  tableTakenForGroup: ({ path }) => `${quote(path)}已被当作群组读取，但文件后面的内容表明它是一张表`,
  failedReply: ({ failure }) => `保存的响应表明请求失败：${failure}`,
  tooManyKeys: ({ most }) => `键超过 ${most} 个的对象不会被视为记录`,
  keyTwice: ({ key }) => `某个对象中，键“${key}”出现了两次`,
  removeKey: '请删除其中一个。',
  sameChannelId: ({ first, second }) => `频道${quote(first)}和${quote(second)}的 ID 相同`,
  prefixType: '请用 --map group_id=cid 在每个 ID 前加上频道类型。',
};
