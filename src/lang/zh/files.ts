import type { files as English, SomeNames } from '../en/files.js';
import { count, list, quote } from './format.js';

const ZIP_COMPLAINTS = {
  noDirectory: '找不到 zip 末尾的目录',
  badStructure: 'zip 的内部结构有误',
  wrongSize: '数据长度与记录的不符',
  split: '不支持分卷压缩的 zip',
  encrypted: '不支持加密的 zip',
  method: '不支持所用的压缩算法',
  badPath: '其中有不合法的文件路径',
  notUtf8: '文本不是有效的 UTF-8 编码',
};

export function listed({ first, total }: SomeNames): string {
  return list(first.map(quote)) + (total > first.length ? `等 ${count(total)} 个` : '');
}

export const files: typeof English = {
  noSuchFile: '文件不存在',
  denied: '没有读取权限',
  changed: '文件在读取过程中被改动',
  encoding: {
    binary: ({ offset }) => `这是二进制文件：第 ${offset} 个字节不是文本`,
    utf8Instead: ({ named, sample }) =>
      `文件是有效的 UTF-8，因此按 utf-8 而非 ${named} 读取；内容示例：${quote(sample)}`,
    guessed: ({ sample, rival }) =>
      `文件不是 UTF-8，已按 gb18030 读取；内容示例：${quote(sample)}${rival ? `。也可能是 ${rival.encoding} 编码的${quote(rival.sample)}` : ''}`,
    ambiguous: ({ sample, encoding, other }) =>
      `文本不是 UTF-8。按 ${encoding} 读是${quote(other)}，按 gb18030 读是${quote(sample)}`,
    nameOne: ({ encoding }) => `请指定正确的编码：--encoding ${encoding} 或 --encoding gb18030。`,
    invalid: ({ encoding }) => `文本不是有效的 ${encoding} 编码`,
    endsInCharacter: ({ encoding }) => `文件末尾的字符不完整：文件被截断，或编码不是 ${encoding}`,
    copyOrName: '请重新导出或复制，或用 --encoding 指定编码。',
  },
  foreign: {
    xls: '这是旧版 .xls 工作簿，或设有密码的工作簿',
    pdf: '这是 PDF 文档',
    picture: '这是图片',
    parquet: '这是 Parquet 文件',
    gzipTwice: '这个文件经过了两层 gzip 压缩',
    utf32: '这是 UTF-32 文本',
    archive: ({ format }) => `这是 ${format} 压缩包`,
    unpackArchive: '请先解压；只有 gzip 和 zip 可以直接读取。',
    unpack: '请先解压。',
    saveAsXlsx: '请另存为不带密码的 .xlsx，或另存为 CSV。',
    saveAsUtf8: '请另存为 UTF-8 编码。',
  },
  gzip: {
    tooLarge: ({ ratio }) => `解压后超过原大小的 ${ratio} 倍，或超过 64 GB`,
    unpackIfExpected: '如果文件确实有这么大，请先解压。',
    breaksOff: ({ offset, cause }) => `gzip 数据在第 ${offset} 个字节附近被截断或已损坏：${cause}`,
  },
  zip: {
    unpackAndName: '请先解压，再指定要读取的文件。',
    pipedTooLarge: ({ limit }) => `通过管道传入或嵌套的工作簿或 zip 超过 ${limit} 的上限`,
    saveToFile: '请先保存为文件，再指定该文件。',
    tooManyFiles: ({ limit }) => `zip 中的文件超过 ${limit} 个`,
    tooLarge: ({ part, ratio }) => `${part ?? 'zip'} 解压后超过原大小的 ${ratio} 倍，或超过 64 GB`,
    hasPassword: ({ name }) => `${name} 设有密码`,
    damaged: ({ part, cause }) => `${part ?? '工作簿或 zip'} 不完整或已损坏：${cause}`,
    wrongChecksum: '校验和不符',
    complaint: ({ kind }) => ZIP_COMPLAINTS[kind],
  },
  bundle: {
    tooManyFiles: ({ limit }) => `文件夹中的文件超过 ${limit} 个`,
    nameFiles: '请指定要读取的文件。',
    noExport: ({ skipped }) =>
      `此文件夹或 zip 中没有用户、群组或群成员的导出文件${skipped.total > 0 ? `，只有${listed(skipped)}` : ''}`,
  },
  own: {
    newerVersion: ({ version, newest }) =>
      `导出文件的格式版本${version === 'NaN' ? '缺失或无效' : `为 ${version}`}，本程序最高支持版本 ${newest}`,
    notScalar: ({ key }) => `${key} 既不是文本也不是数字`,
    notObject: '导出文件的每一行都必须是对象',
    afterEnd: '结束记录之后还有记录',
    moveBeforeEnd: '请把它移到结束记录之前。',
    wrongCount: ({ stated, found }) => `导出文件应有 ${stated} 条记录，实际有 ${found} 条`,
    exportOrCorrect: '请重新导出。如果编辑过该文件，请更正这一行的 "records"。',
    noEnd: '导出文件不完整：缺少结束记录',
  },
};
