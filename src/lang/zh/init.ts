import type { init as English, ShownFields } from '../en/init.js';
import { count, list, show, spaceAfter, spaceBefore } from './format.js';
import { kindsOf } from './questions.js';

function described(fields: ShownFields): string[] {
  return fields.map(({ field, value }) => `${field} ${show(field, value)}`);
}

const FIELD_NAMES: Record<string, string> = {
  owner: '群主',
  creator: '群组的创建者',
  role: '成员角色',
  join_time: '入群时间',
  muted_until: '成员禁言',
  join_policy: '加群方式',
};

/** What each code of a field or a setting means. */
const MEANINGS: Record<string, Record<string, string>> = {
  group_type: {
    private: '私有群，只能受邀加入',
    public: '公开群，可被搜索到并申请加入',
    chatroom: '聊天室（会议群），可随意进出',
    community: '社群，人数很多，可划分话题',
    avchatroom: '直播群，没有固定的成员名单',
    bchatroom: '在线成员广播大群，没有成员名单',
    discussion: '讨论组，不对外开放，没有管理员',
    advanced: '高级群，有管理员和入群规则',
    super: '超大群，可容纳数千人，如网易云信的超大群',
  },
  join_policy: {
    open: '任何人都可加入，无需审批',
    approval: '需要申请，由群主或管理员审批',
    closed: '不接受入群申请',
  },
  invite_policy: {
    admins: '只有群主和管理员可以邀请',
    all: '任何群成员都可以邀请',
    approval: '群成员可以邀请，但需群主或管理员审批',
    none: '任何人都不能邀请',
  },
  mute_all: {
    none: '所有人都可以发言',
    members: '只有群主和管理员可以发言',
    all: '所有人都不能发言，包括群主',
  },
  notify: {
    all: '所有消息都提醒',
    none: '接收消息，但不提醒',
    admins: '只有管理员的消息才提醒',
    mentions: '只有被 @ 时才提醒',
    discard: '不接收消息',
  },
  invitee_consent: {
    needed: '被邀请人同意后才入群',
    none: '被邀请人直接入群',
  },
  update_policy: {
    admins: '只有群主和管理员可以修改群资料',
    all: '任何群成员都可以修改群资料',
  },
  custom_policy: {
    admins: '只有群主和管理员可以修改群自定义字段',
    all: '任何群成员都可以修改群自定义字段',
  },
  support_topic: {
    on: '社群划分话题',
    off: '社群不划分话题',
  },
  muted_until: {
    yes: '该成员被禁言，没有期限',
    no: '该成员可以发言',
  },
  dateOrder: {
    dmy: '日在前，03/04/2021 是 4 月 3 日',
    mdy: '月在前，03/04/2021 是 3 月 4 日',
  },
};

function fieldName({ field }: { field: string }): string {
  return FIELD_NAMES[field] ?? field;
}

export const init: typeof English = {
  exists: ({ path }) => `${path} 已存在`,
  replaceOrRename: '加上 --force 可覆盖它，也可以用 --config 指定其他文件。',
  needsInputs: 'init 需要可以重复读取的文件或数据库',
  nameInputs: '请指定输入，例如：im-migrate init members.csv --to tencent',
  noTarget: '未指定目标端',
  unwritable: ({ path, cause }) => `无法写入 ${path}：${cause}`,
  checkPath: '请检查 --config 和磁盘剩余空间。',
  wrote: ({ path, errors }) => `已写入 ${path}${errors > 0 ? `，但源数据还有 ${count(errors)} 个错误需要修正` : ''}`,
  lookOver: ({ command }) => `请检查该文件，然后运行：${command}`,
  wrotePart: ({ path, open }) => `已将确定的内容写入 ${path}，还有 ${count(open)} 项待确认`,
  answerRest: ({ command }) => `请在终端中运行 ${command}，或加上每个待确认项中提示的选项。`,
  takeOrAnswer: ({ command, proposed }) =>
    `运行 ${command} --yes 可采纳这 ${count(proposed)} 条建议。也可以不加 --yes，在终端中或用选项回答。`,
  proposed: ({ flags }) => `建议：${flags}`,
  took: ({ flags }) => `已采纳：${flags}`,
  evidence: ({ evidence }) => `依据：${evidence}`,
  guess: {
    timezone: '源数据没有注明时区。如果不是这个时区，请用 --timezone 指定。',
    encoding: '按这种编码读出的文字最通顺。如果出现乱码，请用 --encoding 指定。',
  },
  fieldName,
  mapMissing: ({ command }) => `这些都不是必需的。如果某一列存有其中一项，请运行 ${command} 并加上对应的选项。`,
  cancelled: '已取消，未写入任何内容',
  heading: {
    input: '输入',
    findings: '问题',
    taken: '--yes 采纳的回答',
    questions: '待确认',
    missing: '以下内容没有找到对应的列',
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
    unusable: '输入的值无效。',
    proposal: '是否采纳建议的回答？',
    direct: ({ column }) => `“${column}”列的哪些取值表示单聊？单聊不会导入。`,
    field: (about) => `哪一列表示${spaceBefore(fieldName(about))}？`,
    missing: '以下内容没有找到对应的列。要为其中一项指定列吗？',
    purpose: ({ column }) => `“${column}”列表示什么？`,
    goneValues: '哪些取值表示已退群、已解散、已删除或尚未入群？',
    role: ({ column, value }) => `${column} = ${value}表示`,
    idColumn: ({ field }) => `哪一列是 ${field}？`,
    groupId: '群组 ID',
    code: ({ column, value }) => `${column} = ${value} 表示`,
    dateOrder: '日期是日在前还是月在前？',
    timezone: '时区',
    encoding: '编码',
    rows: '要读取哪些行？',
    file: '这个文件里是哪些人？',
    memberTables: '哪些表存放当前的群成员？',
    tables: ({ kinds }) => `哪些表存放${kindsOf(kinds)}？`,
    key: ({ field }) => `哪一列是 ${field}？`,
  },
  choice: {
    value: ({ value, rows }) => `${value === '' ? '空值' : value}（${count(rows)} 行）`,
    column: ({ name, samples, comment }) =>
      (comment ? `${name}（${comment}）` : name) + (samples.length > 0 ? `：${list(samples)}` : ''),
    take: ({ flags }) => `采纳：${flags}`,
    other: '不采纳：我自己回答',
    leaveOpen: '不确定：暂不回答',
    likely: ({ label }) => `${label}［可能是］`,
    meaning: ({ field, code }) => [code, MEANINGS[field]?.[code]].filter(Boolean).join('：'),
    noDirect: '没有：全部是群组，忽略该列',
    goOn: '不指定，继续',
    back: '都不是，返回',
    unrelated: '都不是：这些数据与此无关',
    marksGone: '成员已退群、群组已解散或记录已删除',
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
