import type { common as English } from '../en/common.js';
import { placeOf } from '../format.js';

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  EACCES: '没有权限',
  EADDRINUSE: '端口已被占用',
  ECONNREFUSED: '连接被拒绝',
  ECONNRESET: '连接被对方重置',
  EDQUOT: '磁盘配额已用完',
  EEXIST: '同名文件已存在',
  EFBIG: '文件过大',
  EHOSTUNREACH: '无法到达主机',
  EIO: '磁盘读写出错',
  EISDIR: '这是一个文件夹',
  ELOOP: '符号链接形成循环',
  EMFILE: '打开的文件过多',
  ENAMETOOLONG: '文件名过长',
  ENETUNREACH: '网络不可达',
  ENOENT: '文件或文件夹不存在',
  ENOSPC: '磁盘已满',
  ENOTDIR: '路径中有一段不是文件夹',
  ENOTFOUND: '无法解析域名',
  EPERM: '操作不被允许',
  EPIPE: '管道已关闭',
  EROFS: '文件系统只读',
  ETIMEDOUT: '连接超时',
  SQLITE_BUSY: '数据库正被占用',
  SQLITE_CANTOPEN: '无法打开数据库文件',
  SQLITE_CORRUPT: '数据库文件已损坏',
  SQLITE_FULL: '磁盘已满',
  SQLITE_NOTADB: '不是数据库文件',
  SQLITE_READONLY: '数据库文件只读',
  Z_BUF_ERROR: '压缩数据不完整',
  Z_DATA_ERROR: '压缩数据已损坏',
};

export const common: typeof English = {
  verbatim: ({ text }) => text,
  sentences: ({ parts }) => parts.join(''),
  located: (at) => [placeOf(at), at.message].filter(Boolean).join('：'),
  systemError: ({ text, code = '', path }) =>
    SYSTEM_ERRORS[code] ? `${SYSTEM_ERRORS[code]}（${[code, path].filter(Boolean).join('，')}）` : text,
  inRow: ({ message, key }) => `${message}（所在行：${key.join('，')}）`,
  interrupted: '已中断，进度已保存',
  resume: '再次运行同一命令即可继续。',
  runAgain: '请再次运行同一命令。',
  noMessages: '没有消息的群组不会有未读数',
};
