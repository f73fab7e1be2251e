import type { init as English, Shown } from '../en/init.js';
import { count, list, show, spaceAfter } from './format.js';
import { kindsOf } from './questions.js';

function described(fields: Shown): string[] {
  return fields.map(({ field, value }) => `${field} ${show(field, value)}`);
}

export const init: typeof English = {
  exists: ({ path }) => `${path} 已存在`,
  replaceOrRename: '加上 --force 可覆盖它，也可以用 --config 指定其他文件。',
  needsInputs: 'init 需要可以重复读取的文件或数据库',
  nameInputs: '请指定输入，例如：im-migrate init members.csv --to tencent',
  noTarget: '未指定目标端',
  addTarget: '请加上 --to tencent、iflytek 或 netease。',
  unwritable: ({ path, cause }) => `无法写入 ${path}：${cause}`,
  checkPath: '请检查 --config 和磁盘剩余空间。',
  wrote: ({ path, errors }) => `已写入 ${path}${errors > 0 ? `，但源数据还有 ${count(errors)} 个错误需要修正` : ''}`,
  lookOver: ({ command }) => `请检查该文件，然后运行：${command}`,
  wrotePart: ({ path, open }) => `已将确定的内容写入 ${path}，还有 ${count(open)} 项待确认`,
  answerRest: ({ command }) => `请在终端中运行 ${command}，或在运行时加上各待确认事项给出的选项。`,
  cancelled: '已取消，未写入任何内容',
  heading: {
    input: '输入',
    findings: '问题',
    questions: '待确认',
  },
  sample: {
    heading: ({ target }) => `示例：一个群组导入${spaceAfter(target)}后的样子`,
    group: ({ id, fields }) => [`群组 ${id}`, ...described(fields)].join('，'),
    member: ({ fields }) => described(fields).join('，'),
    more: ({ members }) => `另有 ${count(members)} 名群成员`,
    departed: ({ people }) => `已不在群内，不会导入：${count(people)} 人`,
    lost: ({ target, fields }) => `${spaceAfter(target)}无法保存：${list(fields)}`,
  },
  ask: {
    withKeysForOne: ({ question }) => `${question}（↑/↓ 移动，回车确认）`,
    withKeysForSome: ({ question }) => `${question}（↑/↓ 移动，空格勾选，回车确认）`,
    required: '请至少勾选一项。',
    unusable: '该值不可用。',
    purpose: ({ column }) => `“${column}”列表示什么？`,
    goneValues: '哪些取值表示已退群、已删除或尚未入群？',
    role: ({ column, value }) => `${column} = ${value}表示`,
    idColumn: ({ field }) => `哪一列是 ${field}？`,
    groupId: '群组 ID',
    code: ({ column, value }) => `${column} = ${value} 表示`,
    dateOrder: '日期是日在前（dmy）还是月在前（mdy）？',
    timezone: '时区',
    encoding: '编码',
    rows: '要读取哪些行？',
    file: '这个文件里是哪些人？',
    memberTables: '哪些表存放当前的群成员？',
    tables: ({ kinds }) => `哪些表存放${kindsOf(kinds)}？`,
    key: ({ field }) => `哪一个是 ${field}？`,
  },
  choice: {
    value: ({ value, rows }) => `${value === '' ? '空值' : value}（${count(rows)} 行）`,
    column: ({ name, samples, comment }) =>
      (comment ? `${name}（${comment}）` : name) + (samples.length > 0 ? `：${list(samples)}` : ''),
    unrelated: '都不是：这些数据与此无关',
    marksGone: '谁已退群，或哪些已解散、已删除',
    noValue: '以上都不是',
    givesField: ({ field }) => `它表示 ${field}`,
    givesRoles: '每个群成员的角色',
    member: '普通成员',
    admin: '管理员',
    owner: '群主',
    outside: '不在群内',
    oneGroup: '没有：所有人都在同一个群组',
    notMemberships: '没有：这些不是成员关系',
    skipTable: ({ table }) => `没有：跳过表“${table}”`,
    presentMembers: '当前的群成员',
  },
};
