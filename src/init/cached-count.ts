// Leaves out an app's cached member count. Such counts drift, and a wrong count stops the group's removals.

import type { InputSummary } from '../model/source.js';
import type { TableReport } from '../read/audit/judge-columns.js';
import { bindingOf } from '../read/mapping.js';

/** The column of a database's table that was read as `member_count` though no option says so. */
export function cachedCountOf({ tables, columns, settings }: TableReport): string | undefined {
  const mapping = columns.tables[0]?.mapping;
  if (!mapping || !tables[0]?.inDatabase || settings.input.query !== undefined) return undefined;
  const binding = bindingOf(mapping, 'member_count');
  if (!binding || binding.index < 0 || settings.columns?.includes('member_count')) return undefined;
  const names = mapping.named?.get(binding.column) ?? [];
  return settings.map.get('member_count')?.some((name) => names.includes(name)) ? undefined : binding.column;
}

/** How a run on the config will read the table. */
export function withoutCachedCount(report: TableReport): InputSummary {
  const { summary } = report;
  const count = cachedCountOf(report);
  if (count === undefined) return summary;
  const columns = summary.columns.filter(({ field }) => field !== 'member_count');
  return { ...summary, columns, ignored: [...summary.ignored, count] };
}
