import type { messageTables as English } from '../en/message-tables.js';
import type { CountedValue } from '../format.js';
import { list, quote, showCounts } from './format.js';

const MEANINGS: Record<string, string> = {
  group: '群消息，全群可见',
  private: '单聊消息，仅两人可见',
  notice: '系统通知，不迁移',
  present: '正常显示',
  recalled: '已撤回',
  deleted: '已删除',
  text: '文本',
  image: '图片',
  audio: '语音',
  video: '视频',
  file: '文件',
  location: '位置',
  outgoing: '该行的用户发出的消息',
  incoming: '该行的用户收到的消息',
  other: '名片、通话或其他类型',
  group_id: '群组',
  recipient_id: '单聊消息的接收人',
  conversation_id: '单聊会话，参与者记录在另一张表中',
};

const names = (all: readonly string[]): string => list(all.map(quote));
const holds = ({ values, comment }: { values: CountedValue[]; comment?: string | undefined }): string =>
  (values.length > 0 ? `；其取值为 ${showCounts(values)}` : '') + (comment ? `，注释为“${comment}”` : '');

export const messageTables: typeof English = {
  noSource: ({ table }) => `“${table}”中的消息是其他工具的格式，暂不支持；历史消息目前只能从消息表读取`,
  leftOut: ({ table }) => `“${table}”含有消息，但 --with messages 不会读取这张表`,
  notHistory: ({ table }) => `“${table}”不像聊天记录，未读取；如果确实是，请指定 --map sender_id=${table}.COLUMN`,
  onlyMessages: '输入中只有消息，而消息默认不迁移',
  giveWith: '请加上 --with messages，并同时提供群组及其成员。',
  notInConfig: ({ tables }) => `配置文件中没有任何输入读取${names(tables)}中的消息`,
  initAgain: ({ lists }) =>
    `请运行 im-migrate init --force --with ${lists.join(',')}，或添加一个 kind 为 "messages" 的输入。`,
  fields: ({ table, fields, columns, wrapper }) =>
    `“${table}”按消息读取，但无法确定哪一列提供 ${list(fields)}` +
    (wrapper ? `；“${wrapper}”列是 JSON，其中没有已知的文本键` : `；它的列有${names(columns)}`),
  place: ({ table, column, isReceiver }) =>
    `无法确定“${table}”的“${column}”列指的是群组还是${isReceiver ? '用户' : '单聊会话'}，而同一个 ID 可能两者都是`,
  detour: ({ table, column, target }) => `“${table}”的“${column}”列声明为指向“${target}”，其取值可能不是用户 ID`,
  codes: {
    audience: ({ column }) => `有些群消息的“${column}”列有值，可能只有部分成员看得到`,
    removal: ({ column }) => `有些消息的“${column}”列有值，可能已不再显示`,
    direction: (about) => `“${about.column}”列似乎表示消息是该行的用户发出的还是收到的${holds(about)}`,
    route: (about) => `“${about.column}”列似乎用来区分群消息和单聊消息，但有些代码含义不明${holds(about)}`,
    type: (about) => `“${about.column}”列似乎表示消息类型，但有些代码含义不明${holds(about)}`,
    state: (about) => `“${about.column}”列可能标记已撤回或已删除的消息，但有些代码含义不明${holds(about)}`,
    both: ({ column }) => `有些消息既有群组，又在“${column}”列中有接收人，可能只有此人看得到`,
  },
  advice: {
    audience: ({ gone }) => `为避免群内其他人看到，请指定 ${gone}，不迁移这些消息。`,
    removal: ({ gone }) => `如果不迁移这些消息，请指定 ${gone}。`,
    direction: ({ flag, where }) =>
      `请指定 ${flag}，每个代码的含义取 outgoing 或 incoming。如果每条消息双方各有一行，请改用 ${where}，只读取表示发出的代码。`,
    detour: ({ target, field, flag }) =>
      `请用连接“${target}”的查询读取消息，并将用户 ID 作为 ${field}。如果取值本来就是用户 ID，请指定 ${flag}。`,
    codes: ({ flag, choices }) => `请指定 ${flag}，每个代码的含义取 ${list(choices)} 之一。`,
    both: ({ direct, group, gone }) =>
      `如果是单聊消息，请指定 ${direct}。如果全群可见，请指定 ${group}。如果不迁移这些消息，请指定 ${gone}。`,
    fields: ({ flags, needsPlace, ignore }) =>
      `请指定 ${flags}${needsPlace ? '；群消息请用 group_id 代替 recipient_id' : ''}。如果该列在另一张表中，请用查询连接两表。如果不读取此表，请指定 ${ignore}。`,
    place: ({ group, other, isReceiver }) =>
      `如果指群组，请指定 ${group}。如果指${isReceiver ? '用户' : '单聊会话'}，请指定 ${other}` +
      (isReceiver
        ? '。如果两者都有，请用 --map chat_type=COLUMN 指定区分二者的列。'
        : '，并用 --map participant_id=TABLE.COLUMN 指定每个参与者列。如果它是群组的另一个键，请在前一种写法上再加 --map group_alias=TABLE.COLUMN。'),
  },
  evidence: {
    route: '在最前面的行中，群消息代码的接收方都是发送人所在的群组，单聊代码的接收方都是用户。',
    type: '带有这些代码的前几行既没有文本，也没有链接。',
    people: '在最前面的行中，接收方都是用户，几乎没有发送人所在的群组。',
    place: '每个发送人都是该 ID 对应群组的成员，且有的群组有两个以上的发送人。',
  },
  otherKey: ({ kind, column, key }) =>
    `消息通过“${column}”关联${kind === 'user' ? '发送人，而用户' : '群组，而群组'}的 ID 是“${key}”`,
  marksElsewhere: ({ table }) => `“${table}”可能记录了已撤回或已删除的消息，但未被读取，这些消息仍会迁移`,
  joinMarks: ({ table }) => `请用连接该表的查询排除它们，或指定 --ignore ${table}。`,
  nested: ({ table }) => `“${table}”是嵌套在其他记录中的消息，暂不支持；请将它们单独列出，每条带上 group_id`,
  noId: ({ table }) => `“${table}”没有提供 message_id 的列，因此根据各行内容生成 ID，完全相同的两条消息只算一条`,
  mapId: ({ table }) => `请指定 --map message_id=${table}.COLUMN；如果可以接受，请指定 --map message_id=-。`,
  newCode: ({ column }) =>
    `“${column}”列有含义不明的值，这条消息可能是单聊消息或已撤回；请在配置文件的 "values" 中说明`,
  unknownMark: ({ column }) =>
    `少数消息的“${column}”列与其他消息不同，而该列未被读取；即使它表示已删除或系统通知，这些消息仍会迁移`,
  senderKinds: ({ column }) => `“${column}”列中有多种发送方，而每个发送方的 ID 都被当作用户 ID`,
  onlyUsers: ({ column }) =>
    `如果只读取用户发送的消息，请指定 --where ${column}=VALUE；否则请指定 --ignore ${column}。`,
  onlyDays: ({ column }) => `“${column}”列的时间都是零点，同一天内的先后顺序会丢失`,
  mapClock: ({ column }) => `请指定 --map sent_at=${column}；如果时刻在另一列，请再加上 --map sent_at=COLUMN。`,
  noTextKey: ({ id }) => `消息“${id}”的 JSON 中没有已知的文本键或链接键`,
  mapKey: ({ column }) => `请用 --map text=${column}.KEY 指定该键，或用查询从多个键中选取。`,
  noneInConfig: ({ path, tables }) =>
    `已写入 ${path}，但没有识别出聊天记录表，该配置不读取任何消息${tables.length > 0 ? `；消息可能在${names(tables)}中` : ''}`,
  nameTable: ({ table = 'TABLE' }) =>
    `请对这些输入重新运行 init，并加上 --force --with messages --map sender_id=${table}.COLUMN。`,
  noTime: '该消息没有 sent_at',
  badTime: '该消息的 sent_at 不是可识别的时间',
  unreadableText: '无法从单元格中读取该消息的文本',
  decodeFirst: '它是二进制数据。请先解码到一个文本列，再用 --map text=COLUMN 指定该列。',
  garbled: ({ id }) => `消息“${id}”的文本像是编码错误导致的乱码`,
  undoDoubleEncoding: '可以用 --encoding utf8-in-latin1 修复。',
  jsonText: ({ id }) => `消息“${id}”的文本是 JSON，将原样发送`,
  mapPayload: ({ column }) => `如果应用用 JSON 封装消息，请用 --map payload=${column} 提取其中的文本和链接。`,
  init: {
    word: ({ code }) => [code, MEANINGS[code]].filter(Boolean).join('：'),
    place: '消息的接收方一列指的是什么？',
    key: ({ column }) => `“${column}”列的 JSON 中，哪个键是文本？`,
    heading: '消息',
    optIn: ({ command }) => `这些消息不会迁移，而历史消息必须随首次导入一起迁移。如需迁移，请运行 ${command}`,
  },
};
