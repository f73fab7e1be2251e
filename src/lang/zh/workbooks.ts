import type { workbooks as English } from '../en/workbooks.js';

export const workbooks: typeof English = {
  empty: '所有可见的工作表都是空的',
  hiddenRows: ({ rows }) => `有 ${rows} 个隐藏行，已和其他行一样读取`,
  lacksSheet: ({ name }) => `工作簿缺少工作表“${name}”`,
  otherDocument: '这是文档，但不是 .xlsx 工作簿',
  saveAsXlsx: '请把 .ods、.xlsb 或 .numbers 文件另存为 .xlsx 或 CSV。',
  textTooLarge: ({ limit }) => `工作簿中的文本超过 ${limit} 的上限`,
  saveSheetAsCsv: '请把该工作表另存为 CSV。',
  saveSheetsAsCsv: '请把各工作表另存为 CSV。',
  badXml: ({ name, line, column }) => `${name} 不完整或已损坏：XML 第 ${line} 行第 ${column} 列格式有误`,
  tooDeep: ({ name }) => `${name} 的嵌套层级过深`,
  valueTooLarge: ({ name, limit }) => `${name} 中有一个值超过 ${limit} 的上限`,
  cell: {
    textMissing: '工作簿中缺少该单元格的文本',
    error: ({ value }) => `单元格中是错误值 ${value}`,
    uncomputed: ({ formula }) => `公式${formula && ` =${formula} `}从未计算过`,
  },
  idStoredAs: {
    date: ({ text }) => `ID 被存成了日期（${text}），而不是文本`,
    longNumber: ({ text }) => `ID 被存成了只有 15 位精度的数字（${text}），而不是文本`,
    formula: 'ID 被存成了可能从未计算过的公式（0），而不是文本',
    unknownFormat: ({ code, whole }) => `ID 被存成了未知格式 ${code} 的数字（${whole}），而不是文本`,
  },
};
