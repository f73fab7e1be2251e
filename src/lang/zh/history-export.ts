import type { historyExport as English } from '../en/history-export.js';

export const historyExport: typeof English = {
  extraCells: '这条消息所在行的单元格多于表头的列数',
  unreadable: ({ field }) => `这条消息的 ${field} 无法作为文本读取`,
  unknownType: ({ types }) => `这条消息的 message_type 不是 ${types.join('、')} 之一`,
};
