import type { Finding } from '../../model/findings.js';
import type { Verification } from '../../model/result.js';
import type { CountedValue } from '../format.js';
import { count, duration, plural, showCounts } from './format.js';
import { listed } from './summary.js';

type Labelled = Pick<Finding, 'severity' | 'code'>;

const SEVERITIES = { error: 'error', warning: 'warning', fixed: 'fixed' };

export const terminal = {
  titles: {
    input: 'Input',
    findings: 'Findings',
    news: 'New findings (reported once; im-migrate status lists all open findings)',
    lost: 'Lost',
    notifications: 'Calls that notify users',
    notices: 'Notes',
    changes: 'Changes',
    records: 'Records',
    requests: 'Requests',
    readBack: 'Read back',
  },
  more: ({ rest }: { rest: number }) => `and ${count(rest)} more`,
  counted: ({ name, total, text }: { name: string; total: number; text: string }) =>
    `${name} (${count(total)}): ${text}`,
  input: {
    file: (input: { file: string; format: string; encoding?: string; records: number }) =>
      `${input.file}: ${[input.format, input.encoding, plural(input.records, 'record')].filter(Boolean).join(', ')}`,
    read: ({ columns }: { columns: { name: string; note?: string }[] }) =>
      `read: ${columns.map(({ name, note }) => (note ? `${name} (${note})` : name)).join(', ')}`,
    ignored: ({ columns }: { columns: string[] }) => `ignored: ${columns.join(', ')}`,
    values: ({ column, isIgnored, values }: { column: string; isIgnored: boolean; values: CountedValue[] }) =>
      `${column}${isIgnored ? ' (ignored)' : ''}: ${showCounts(values)}`,
    comment: ({ column, comment }: { column: string; comment: string }) => `comment on ${column}: ${comment}`,
    timezone: ({ timezone }: { timezone: string }) => `times without a zone are read as ${timezone}`,
  },
  /** A finding's line starts with one of these and a space, which sets the line's colour. */
  severities: SEVERITIES,
  findingKind: ({ severity, code, total, title }: Labelled & { total: number; title: string }) =>
    `${SEVERITIES[severity]} ${code} (${count(total)}): ${title}`,
  finding: ({ severity, code, text }: Labelled & { text: string }) => `${SEVERITIES[severity]} ${code}: ${text}`,
  moreFindings: ({ rest }: { rest: number }) => `and ${count(rest)} more; --report DIR lists them all`,
  moreChanges: ({ rest }: { rest: number }) =>
    `and ${count(rest)} more: --verbose shows up to 1,000, and --report DIR lists them all`,
  totals: { source: 'source', checkpoint: 'checkpoint' },
  requests: {
    planned: 'planned',
    sent: 'sent',
    estimate: ({ planned, seconds, rate, days }: { planned: number; seconds: number; rate: number; days?: number }) =>
      `${count(planned)} in all: about ${duration(seconds)} at ${rate} a second${days ? `, spread over ${days} days by the daily quota of new groups` : ''}`,
    total: ({ sent, planned, retried, seconds }: Record<'sent' | 'planned' | 'retried' | 'seconds', number>) =>
      `${count(sent)} sent${planned > 0 ? ` (${count(planned)} planned)` : ''}${retried > 0 ? `, ${count(retried)} of them retries,` : ''} in ${duration(seconds)}`,
  },
  readBack: ({ checked, missing, different, extra, unread }: Verification) =>
    `${listed(checked)}: ${count(missing)} missing, ${count(different)} different, ${count(extra)} extra${unread > 0 ? `, ${count(unread)} unread` : ''}`,
  notShown: ({ fields }: { fields: string[] }) =>
    `not verified, because the vendor does not return them: ${fields.join(', ')}`,
};
