import type { status as English } from '../en/status.js';
import { count } from './format.js';
import { nameOf } from './record-names.js';

const PLACES = { live: '真实应用', loopback: '本机沙箱', sandbox: '沙箱' };

export const status: typeof English = {
  titles: {
    checkpoint: '检查点',
    records: '记录',
    runs: '最近的运行（UTC）',
    undone: '未完成',
    standing: '未解决的问题',
    failures: '失败的记录',
  },
  boundTo: ({ path, vendor, place }) => `${path}（${vendor}，${PLACES[place]}）`,
  seeAlso: ({ path }) => `另见：--state ${path}`,
  tallies: { done: '已完成', pending: '进行中', failed: '失败' },
  endings: {
    done: '已完成',
    ready: '可以执行',
    partial: '部分完成',
    refused: '已拒绝',
    brake: '安全拦截',
    later: '稍后再试',
    stopped: '已停止',
    interrupted: '已中断',
    running: '运行中',
    killed: '被强制终止',
  },
  requests: ({ sent, planned }) => `已发送 ${count(sent)} 次请求，计划 ${count(planned)} 次`,
  undone: ({ groups }) => `${count(groups)} 个群组还有已计划的操作未执行`,
  standing: ({ code, file, message }) => [code, file, message].filter(Boolean).join('：'),
  moreStanding: ({ rest }) => `另有 ${count(rest)} 项，可用 --verbose 列出`,
  failure: (failure) => `${nameOf(failure)}：${failure.reason}`,
  next: {
    start: '还没有运行记录。请先运行：im-migrate import FILE --to TARGET --dry-run',
    wait: ({ command }) => `请等待 ${command} 运行结束。`,
    resume: ({ command }) => `再次运行同一条 ${command} 命令即可继续。`,
    repeat: ({ command }) => `请再次运行同一条 ${command} 命令。`,
    retry: '请再次运行 import 或 sync，失败和未完成的部分会重试。',
    settle: '没有待执行的操作。未解决的冲突可用 verify --repair 或 verify --accept 处理。',
    release: '有些变更被暂缓。改正源数据后，下一次同步即会执行。',
    review: '没有待执行的操作。未解决的问题可能需要人工处理。',
    keepUp: '没有待执行的操作。可用 sync 同步后续变更，用 verify 重新校验目标端。',
    nothing: '没有待执行的操作。',
    restored: '此检查点早于同一文件夹中的最近一次运行。下次运行 import、sync 或 verify 时会先读取目标端。',
  },
};
