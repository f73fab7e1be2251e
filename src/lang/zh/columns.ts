import type { columns as English } from '../en/columns.js';
import { list } from './format.js';

const NAMED = { column: '列', table: '表' };

export const columns: typeof English = {
  note: {
    groupTypes: '其取值都是群组类型',
    onlyRole: '没有其他列给出角色',
    onlyOwner: '没有其他列给出群主',
    ofMember: '它属于群成员，而不属于群组',
    differsInGroup: '同一群组内取值不同',
    sameInGroup: '同一群组的成员取值相同，同一用户在各群的取值不同',
    nameCard: '群内显示的名称',
    neteaseCapacity: '网易云信用它表示人数上限',
  },
  doubt: {
    mayListMembers: ({ column }) => `未读取“${column}”列：它是一个列表，可能是群成员列表`,
    seemsCount: ({ column }) => `未将“${column}”列作为 ID 列表读取：它像是一个数量`,
    mayBeGroupType: ({ column }) => `未读取“${column}”列：它可能是群组类型`,
    differsInGroup: ({ column }) => `未读取“${column}”列：同一群组内取值不同`,
    mayBeJoinTime: ({ column }) => `“${column}”列已作为建群时间读取，但也可能是入群时间`,
    mayBeNameCard: ({ column }) => `未读取“${column}”列：它可能是群名片`,
    userOrGroup: ({ column }) => `未读取“${column}”列：它可能属于用户，也可能属于群组`,
  },
  sayWhatItIs: ({ flags }) => `请用 ${flags.join(' 或 ')} 指明它的含义。`,
  listsObjects: ({ column }) => `未读取“${column}”列：它是对象列表`,
  oneCode: ({ column, code }) => `未读取“${column}”列：它的值全是 ${code}，而各系统对这类数字的定义不同`,
  explainCode: '请在配置文件的 "values" 中说明它的含义，或指定 --from VENDOR。',
  firstWasRead: ({ clash }) => `${clash}；已读取前者`,
  option: {
    notAField: ({ option, name }) => `${option} 中的“${name}”不是字段名`,
    notAFieldOfInput: ({ option, path, name }) => `${path} 的 "${option}" 中，“${name}”不是字段名`,
    fieldFirst: ({ field, column }) => `字段名应写在前面：--map ${field}=${column}`,
    fields: ({ fields }) => `可用的字段有：${list(fields)}。`,
    namedTwice: ({ name }) => `--columns 中 ${name} 出现了两次`,
    skipColumn: '要跳过某一列，请写 -。',
    unknownEncoding: ({ label }) => `无法识别 --encoding 的值“${label}”`,
    encodings: '请使用 utf-8、utf-16le、gb18030、big5、shift_jis 或 windows-1252 等编码名称。',
    unknownZone: ({ zone }) => `无法识别 --timezone 的值“${zone}”`,
    zones: '请使用 Asia/Shanghai、UTC 等时区名称，或 +08:00 这样的偏移量。',
    notFound: ({ flag, what }) => `所有输入中都没有 ${flag} 指定的${NAMED[what]}`,
    valuesNotFound: ({ column }) => `所有输入中都没有 "values" 指定的“${column}”列`,
    found: ({ what, names }) => `现有的${NAMED[what]}：${list(names)}。`,
    noneNamed: ({ what }) => `请去掉该选项：所有输入都没有带名称的${NAMED[what]}。`,
  },
  input: {
    stdinTwice: '标准输入只能读取一次',
    giveStdinOnce: '- 只能指定一次。',
    empty: '文件是空的',
    markup: '这是 XML 或 HTML 文档',
    nestedZip: '这是嵌套在 zip 压缩包中的另一个压缩包',
    unpack: '请先解压。',
    cannotQuery: ({ path }) => `无法对 ${path} 执行查询`,
    queriesNeed: '查询只能用于 SQLite 文件，或配合 --from mysql 或 postgres 使用。',
    noPath: '有一项输入缺少 "path"',
    givePath: '请补上路径，或用 --from mysql 或 postgres 从数据库服务器读取。',
  },
};
