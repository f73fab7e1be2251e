import type { cli as English } from '../en/cli.js';
import { count, duration, spaceAfter } from './format.js';

const UNITS = { records: '条记录', requests: '次请求', findings: '个问题' };

export const cli: typeof English = {
  finishing: '正在等待已发出的调用结束。再按一次 Ctrl-C 可立即退出。',
  unexpected: ({ cause }) => `意外错误：${cause}`,
  afterUnexpected: '进度已保存。请再次运行；加上 --verbose 可查看出错位置。',
  progress: ({ phase, done, total, unit, messages, rate, secondsLeft }) =>
    [
      `${phase}：${count(done)}${total === undefined ? '' : ` / ${count(total)}`} ${UNITS[unit]}`,
      rate !== undefined && `每秒 ${count(rate)}`,
      messages && `${count(messages.done)} / ${count(messages.total)} 条消息`,
      secondsLeft !== undefined && `还需 ${duration(secondsLeft)}`,
    ]
      .filter(Boolean)
      .join('，'),
  call: ({ name, attempt, error, ms }) =>
    `${name}${attempt > 1 ? `（第 ${attempt} 次尝试）` : ''}：${error ?? '成功'}，${ms} 毫秒`,
  firstWrite: ({ vendor, sandbox, app, host }) =>
    `正在写入${sandbox ? `${spaceAfter(vendor)}的沙箱` : vendor}，应用 ${app}，地址 ${host}`,
  phases: {
    sorting: '正在整理消息',
    reading: '正在读取',
    readingVendor: ({ vendor }) => `正在读取${vendor}`,
    readingTarget: '正在读取目标端',
    recovering: '正在核对上次运行未完成的部分',
    adopting: '正在查找可接管的群组',
    checking: '正在检查',
    writing: '正在写入并校验',
    exporting: '正在导出',
    reporting: '正在生成报告',
  },
};
