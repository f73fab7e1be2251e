import type { config as English, Issue } from '../en/config.js';
import { list, quote } from './format.js';

const FORMS = {
  number: '应为数字',
  allowance: '应为 N 或 N%',
  duration: '应为数字加时间单位，如 90s、10m 或 24h',
  pair: '应写成 名称=值',
  values: '应写成 列名=值,值',
  codes: '应写成 列名=代码:含义,代码:含义',
  baseUrl: '应为 https://example.com/files 这样的网址，且不含登录信息或查询参数',
};
const TYPES: Readonly<Record<string, string>> = {
  string: '文本',
  number: '数字',
  int: '整数',
  boolean: '布尔值（true 或 false）',
  array: '数组',
  object: '对象',
  record: '对象',
};

function issue({ code, type = '', allowed, unknown, bound }: Issue): string {
  if (allowed) return `应为 ${list(allowed)} 之一`;
  if (unknown) return `无法识别${list(unknown.map(quote))}`;
  if (code === 'too_small' && type === 'string') return '不能为空';
  if (bound && code === 'too_small') return `${bound.inclusive ? '不能小于' : '应大于'} ${bound.value}`;
  if (bound) return `${bound.inclusive ? '不能大于' : '应小于'} ${bound.value}`;
  return TYPES[type] ? `应为${TYPES[type]}` : '取值的格式不正确';
}

export const config: typeof English = {
  faults: ({ faults }) => faults.map(({ place, fault }) => `${place || '选项'}：${fault}`).join('；'),
  expected: ({ form }) => FORMS[form],
  issue,
  seeHelp: '请参阅 --help。',
  whatConfigTakes: '配置文件的键可以是各选项的名称，以及 inputs 和 limits。凭据请放在环境变量中。',
  notJson: ({ path, line }) => `${path}${line ? `:${line}` : ''}：不是有效的 JSON`,
  mendJson: '请检查是否用了全角标点、漏了引号、写了注释或多了逗号。',
  noSuchLimit: ({ name }) => `没有 ${name} 这项限制`,
  useOneOf: ({ names }) => `可用的有：${list(names)}。`,
  badLimit: ({ name, value }) => `${name} 不能为 ${value}`,
  giveLimit: '请填写大于 0 的数；大小和数量须为整数。',
  env: {
    dropped: ({ path, line, name }) => `${path} 第 ${line} 行写有 ${name}，但未能设置该变量`,
    write: ({ name }) =>
      `请单独一行写成 ${name}=值，使用半角等号，并补全该行及其上方未闭合的引号；或在行首加 # 注释掉。`,
  },
  file: {
    unreadable: ({ what, path, cause }) => `无法读取 ${what} ${path}：${cause}`,
    tooLarge: ({ megabytes }) => `文件超过 ${megabytes} MB`,
    checkPath: '请检查路径和权限。',
    notText: ({ what, path }) => `${what} ${path} 不是 UTF-8 文本`,
    saveAsUtf8: '请另存为 UTF-8 编码。',
    empty: ({ what, path }) => `${what} ${path} 是空文件`,
    oneIdALine: '请每行写一个 ID。',
  },
  ids: {
    remedy: '请提供以前报告中未经改动的 ids.csv 或 ids.jsonl。',
    notCsv: ({ path, line }) => `${path}${line ? `:${line}` : ''}：不是有效的 CSV，引号不成对或列数不一致`,
    lacksColumns: ({ path, line }) => `${path}:${line}：应包含 kind、source_id 和 target_id`,
    rounded: ({ path, line, id }) => `${path}:${line}：ID ${id} 已被电子表格软件四舍五入`,
    twice: ({ path, line, group, id }) => `${path}:${line}：群组${quote(group)}或 ID ${id} 出现了两次`,
    none: ({ path }) => `${path} 中没有带目标端 ID 的群组`,
  },
};
