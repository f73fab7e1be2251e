import type { values as English } from '../en/values.js';
import { count, list, quote } from './format.js';

export const values: typeof English = {
  id: {
    tooLong: ({ text, most }) => `${quote(text)}超过了 ${most} 个字符`,
    rewritten: ({ text }) => `${quote(text)}是被电子表格改写过的 ID`,
    float: ({ text }) => `${quote(text)}是浮点数，可能已丢失 ID 的部分数位`,
    selectExact: '请从整数或文本类型的列读取 ID。FLOAT、DOUBLE 和 REAL 存不下较长的 ID。',
    impossible: ({ text }) => `${quote(text)}不能用作 ID`,
    several: ({ text }) => `${quote(text)}包含多个 ID`,
    mapGroups: '如果该列是群组列表，请用 --map groups=COLUMN 读取。',
    mapMembers: '如果该列是用户列表，请用 --map members=COLUMN 读取，也可以用 admins= 或 owners=。',
    missing: ({ field }) => `这条记录缺少 ${field}`,
  },
  suspectId: {
    noValue: ({ id }) => `${quote(id)}像是表示空值的占位符`,
    rounded: ({ id }) => `${quote(id)}第 15 位之后全是 0，可能在电子表格中丢失了精度`,
    formatted: ({ id }) => `${quote(id)}像是被重新录入或格式化过的数字`,
    date: ({ id }) => `${quote(id)}像是被电子表格误当成日期的 ID`,
    list: ({ id }) => `${quote(id)}像是一个列表；如需按列表读取该列，请用 --map members=COLUMN`,
  },
  list: {
    notPlain: ({ text }) => `${quote(text)}不是只含 ID 的完整列表`,
    idsAlone: '请只列出 ID，例如 a;b;c。',
    oddlyJoined: ({ text }) => `${quote(text)}可能包含多个 ID`,
    separate: '请用 ; 分隔各个 ID，或写成 ["a","b"]。',
    splitAtSpaces: ({ text, column, ids }) => `“${column}”列中的${quote(text)}已按 ${ids} 个 ID 读取`,
    keepSpaces: '如果 ID 本身含有空格，请用 ; 分隔各个 ID。',
  },
  time: {
    unknownForm: ({ text }) => `${quote(text)}不是可识别的时间格式`,
    rounded: ({ text }) => `${quote(text)}是被电子表格舍入过的时间`,
    duration: ({ text }) => `${quote(text)}像是时长，而不是禁言的截止时间`,
    tooSmall: ({ text }) => `${quote(text)}作为 Unix 秒数太小，也不是电子表格的日期序号`,
    tooLarge: ({ text }) => `${quote(text)}数值过大，不可能是时间`,
    before1970: ({ text }) => `${quote(text)}早于 1970 年`,
    noSuchDay: ({ text }) => `${quote(text)}不是有效的日期`,
    noSuchDayInOrder: ({ text, isDayFirst }) =>
      `该列按${isDayFirst ? '日在前' : '月在前'}的顺序读取，而按此顺序${quote(text)}不是有效的日期`,
    unordered: ({ text }) => `无法从该列判断${quote(text)}是日在前还是月在前`,
    muteCode: ({ text }) => `${quote(text)}既不表示是否禁言，也不是禁言的截止时间`,
    explainMuteCodes: '请在配置文件中说明各个代码的含义，例如 "values": {"COLUMN": {"1": "yes", "2": "no"}}。',
  },
  role: {
    number: ({ text }) => `角色 ${text} 是数字，而各系统对角色数字的定义不同`,
    unknown: ({ text }) => `无法识别角色${quote(text)}`,
    mayBeNone: ({ column }) => `如果“${column}”列不是角色，请指定 --map role=-。`,
  },
  field: {
    tooLong: ({ field, limit }) => `${field} 的某个值超过了 ${limit} 的上限`,
    garbled: ({ field, text }) => `${field} 的值${quote(text)}像是乱码`,
    undoDoubleEncoding: ({ text }) =>
      `这是按 latin1 存储的 UTF-8 文本。指定 --encoding utf8-in-latin1 即可读作${quote(text)}。`,
    notJson: ({ text, key }) => `${quote(text)}不是 JSON 对象，无法读取其中的键${quote(key)}`,
    notWhole: ({ field, text }) => `${field} 的值${quote(text)}不是整数`,
    unknownWord: ({ field, text }) => `无法识别 ${field} 的值${quote(text)}`,
    writeOneOf: ({ field, choices }) => `请填写 ${list(choices)} 之一，或用 --map ${field}=- 跳过该列。`,
    vendorNumbers:
      '厂商自己的数字代码可用 --from netease 或 --from iflytek 读取，其他代码请在配置文件的 "values" 中说明。',
    notVisibility: ({ text, column }) => `“${column}”列中的${quote(text)}既不表示私有，也不表示公开`,
  },
  record: {
    unknownKind: ({ text, column }) => `“${column}”列中的${quote(text)}不是 user、group 或 member`,
    correctCell: '请更正该单元格。',
    groupAlone: '没有 user_id 的行已按群组读取，不算成员关系',
    deactivated: ({ user }) => `用户${quote(user)}已停用`,
    dissolvedOrLeft: ({ group }) => `群组${quote(group)}已解散，或生成转储文件的用户已退群`,
    leftByDumper: ({ group }) => `生成转储文件的用户已退出群组${quote(group)}，该群的数据可能已过时`,
    shortOfTotal: ({ total, rows }) => `源数据标明共有 ${count(total)} 条记录，但输入中有 ${count(rows)} 条`,
    onePage: ({ page, pages }) =>
      `这是${pages > 0 ? `共 ${pages} 页` : '多页'}中的${page > 0 ? `第 ${page} 页` : '一页'}，其他页可能有缺失`,
    filtered: ({ rows }) => `--where 排除了 ${count(rows)} 行`,
    none: '未找到任何用户、群组或成员关系',
  },
  repeated: ({ message, more }) => `${message}（另有 ${count(more)} 处类似情况）`,
};
