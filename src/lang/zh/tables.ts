import type { tables as English } from '../en/tables.js';
import { listed } from './files.js';
import { quote } from './format.js';

const DELIMITERS: Readonly<Record<string, string>> = {
  ',': '逗号',
  '\t': '制表符',
  ';': '分号',
  '|': '竖线',
  '，': '全角逗号',
};

export const tables: typeof English = {
  format: {
    csv: ({ delimiter }) => `csv，${DELIMITERS[delimiter] ?? quote(delimiter)}分隔`,
    query: 'SQL 查询',
    printed: '终端打印的表格',
    escaped: ({ format }) => `${format}，反斜杠转义`,
    own: ({ format }) => `${format}，im-migrate 导出文件`,
  },
  quotes: {
    unreadable: '无法解析这一行的引号',
    neverClosed: '从这一行开始的引号一直没有闭合，文件可能被截断',
    notClosedInCell: '从这一行开始的引号没有在单元格末尾闭合',
    mysqlNull: `使用 ESCAPED BY '"' 时，MySQL 会把 NULL 写成 "N。请去掉 ESCAPED BY 后重新导出。`,
    lookForOpen: '请检查这一行是否有未闭合的引号。',
    swallowsRows: '一个带引号的单元格跨了多行，而这些行看起来是独立的数据行',
  },
  backslashes: {
    contradicted: ({ readAs }) =>
      `文件开头的反斜杠已按${readAs === 'escapes' ? '转义符' : '普通文本'}读取，但后面的行与此矛盾`,
    unclear: ({ cell }) => `${quote(cell)}中的反斜杠可能是转义符`,
    kept: ({ cell }) => `${quote(cell)}中的反斜杠可能是转义符，已按普通文本保留`,
  },
  printed: {
    noClosingBar: '这一行末尾没有竖线，文件可能被截断',
    rowsLeftOut: '命令行客户端打印此表时省略了部分行',
    exportAsCsv: '请把该表导出为 CSV。',
  },
  row: {
    tooLong: ({ limit }) => `有一行超过 ${limit} 的上限`,
    tooManyCells: ({ limit }) => `有一行的单元格超过 ${limit} 个`,
    cutOff: ({ cells, columns }) =>
      `最后一行应有 ${columns} 个单元格，实际只有 ${cells} 个，且没有换行符，文件可能被截断`,
    exportOrEndLine: '请重新导出。如果文件是完整的，请在末尾加一个换行符。',
    noHeading: ({ cell }) => `有一个单元格没有表头，未读取：${quote(cell)}`,
    addHeading: '请为该列加上表头。',
    extraCells: ({ cells, columns, text }) => `这一行有 ${cells} 个单元格，但表中只有 ${columns} 列：${quote(text)}`,
    nameEveryColumn: '请在 --columns 中列出每一列，要跳过的列写 -。',
    aboveHeader: ({ cells }) => `已跳过表头上方的一行：${quote(cells.join(', '))}`,
    totalOrComment: ({ cells }) => `已跳过合计行或注释行：${quote(cells.join(', '))}`,
  },
  nameColumns: '如果表格没有表头，请指定各列的名称，例如 --columns group_id,user_id,role。',
  allAdmins: ({ table }) => `${quote(table)}中的人都是管理员`,
  allOwners: ({ table }) => `${quote(table)}中的人都是群主`,
  picture: '单元格中的图片已按空值读取',
  uploadPicture: '如果是头像，请先上传图片，再把图片地址填入单元格。',
  unread: ({ unread, isHidden }) =>
    isHidden
      ? '该工作表是隐藏的，未读取'
      : `以下 ${unread.total} 张表中似乎没有用户、群组或群成员，未读取：${listed(unread)}`,
  nameToRead: '如果跳过的表中有用户、群组或群成员，请用 --table NAME 列出所有要读取的表。',
  tooMany: ({ limit }) => `文件中的表或记录类型超过 ${limit} 个`,
};
