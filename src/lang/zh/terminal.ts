import type { terminal as English } from '../en/terminal.js';
import { count, duration, list, showCounts } from './format.js';
import { listed } from './summary.js';

const SEVERITIES = { error: '错误', warning: '警告', fixed: '已修复' };

export const terminal: typeof English = {
  titles: {
    input: '输入',
    findings: '问题',
    news: '新问题（仅提示一次，可用 im-migrate status 查看所有未解决的问题）',
    lost: '无法迁移的内容',
    notifications: '会通知用户的调用',
    notices: '说明',
    changes: '变更',
    records: '记录',
    requests: '请求',
    readBack: '回读',
  },
  more: ({ rest }) => `另有 ${count(rest)} 项`,
  counted: ({ name, total, text }) => `${name}（${count(total)}）：${text}`,
  input: {
    file: ({ file, format, encoding, records }) =>
      `${file}：${[format, encoding, `${count(records)} 条记录`].filter(Boolean).join('，')}`,
    read: ({ columns }) => `读取：${list(columns.map(({ name, note }) => (note ? `${name}（${note}）` : name)))}`,
    ignored: ({ columns }) => `忽略：${list(columns)}`,
    values: ({ column, isIgnored, values }) => `${column}${isIgnored ? '（已忽略）' : ''}：${showCounts(values)}`,
    comment: ({ column, comment }) => `${column} 列的注释：${comment}`,
    timezone: ({ timezone }) => `不带时区的时间按 ${timezone} 读取`,
  },
  severities: SEVERITIES,
  findingKind: ({ severity, code, total, title }) => `${SEVERITIES[severity]} ${code}（${count(total)}）：${title}`,
  finding: ({ severity, code, text }) => `${SEVERITIES[severity]} ${code}：${text}`,
  moreFindings: ({ rest }) => `另有 ${count(rest)} 项，可用 --report DIR 列出`,
  moreChanges: ({ rest }) => `另有 ${count(rest)} 项：--verbose 最多显示 1,000 项，--report DIR 可列出全部`,
  totals: { source: '源数据', checkpoint: '检查点' },
  requests: {
    planned: '计划',
    sent: '已发送',
    estimate: ({ planned, seconds, rate, days }) =>
      `共 ${count(planned)} 次：按每秒 ${rate} 次计，约需 ${duration(seconds)}${days ? `；受每日建群配额限制，需分 ${days} 天完成` : ''}`,
    total: ({ sent, planned, retried, seconds }) =>
      `已发送 ${count(sent)} 次${planned > 0 ? `（计划 ${count(planned)} 次）` : ''}${retried > 0 ? `，其中重试 ${count(retried)} 次` : ''}，用时 ${duration(seconds)}`,
  },
  readBack: ({ checked, missing, different, extra, unread }) =>
    `${listed(checked)}：缺失 ${count(missing)} 项，不一致 ${count(different)} 项，多出 ${count(extra)} 项${unread > 0 ? `，未能读取 ${count(unread)} 项` : ''}`,
  notShown: ({ fields }) => `以下字段厂商不返回，因此未校验：${list(fields)}`,
};
