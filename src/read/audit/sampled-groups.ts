// The groups that the tally sampled, and helpers that the audit's checks share.

import type { Message } from '../../model/message.js';
import { sampleOf } from '../infer/columns/missing-ids.js';
import { isSecret } from '../infer/names/name-parts.js';
import type { Mapping } from '../mapping.js';
import { looseId } from '../profile/joins.js';
import type { ColumnProfile } from '../profile/profile.js';
import type { Asked } from '../questions/open-question.js';
import type { Proposed } from '../questions/wording.js';
import type { SampledRow, Tally } from '../tally/tally.js';
import { askedAt, type JudgedColumn, profileFor, type TableReport } from './judge-columns.js';

export interface AuditedGroup {
  id: string;
  rows: SampledRow[];
  /** Present members, by their loose ids. */
  members: Set<string>;
  /** From an owner column, or else from a role. */
  owner: string | undefined;
  isWhole: boolean;
  isGone: boolean;
  isDirect: boolean;
}

/** What the audit's checks work on. */
export interface Facts {
  reports: readonly TableReport[];
  /** Neither dissolved nor left out as one-to-one chats. */
  groups: readonly AuditedGroup[];
  directChats: readonly AuditedGroup[];
  /** Those of `groups` that have rows from a table. */
  groupsIn(mapping: Mapping): readonly AuditedGroup[];
  isUser(id: string): boolean | undefined;
}

export function factsOf(reports: readonly TableReport[], tally: Tally): Facts {
  const all = tally.groups().map(({ id, rows, isWhole }) => ({
    id,
    rows,
    members: new Set(rows.flatMap(({ userId, isGone }) => (userId && !isGone ? looseId(userId) : []))),
    owner: rows.find(({ owner }) => owner)?.owner ?? rows.find(({ role }) => role === 'owner')?.userId,
    isWhole,
    isGone: rows.some(({ userId, isGone }) => !userId && isGone),
    isDirect: rows.some(({ isDirect }) => isDirect),
  }));
  const groups = all.filter(({ isGone, isDirect }) => !isGone && !isDirect);
  const byTable = new Map<string, Set<AuditedGroup>>();
  const keyOf = (mapping: Mapping | undefined): string => `${mapping?.kind} ${mapping?.table}`;
  for (const group of groups)
    for (const key of group.rows.map(({ mapping }) => keyOf(mapping)))
      byTable.set(key, (byTable.get(key) ?? new Set()).add(group));
  const groupsIn = (mapping: Mapping): AuditedGroup[] => [...(byTable.get(keyOf(mapping)) ?? [])];
  return {
    reports,
    groups,
    groupsIn,
    directChats: all.filter(({ isDirect }) => isDirect),
    isUser: (id) => tally.isUser(id),
  };
}

/** A column's cells in those rows of a group that come from its table. */
export function cellsIn(
  { rows }: AuditedGroup,
  { table, kind }: Mapping,
  column: string,
): { row: SampledRow; cell: string }[] {
  let last: { mapping: Mapping; index: number } | undefined;
  return rows.flatMap((row) => {
    const { mapping, cells } = row;
    if (!mapping || mapping.table !== table || mapping.kind !== kind) return [];
    if (last?.mapping !== mapping)
      last = {
        mapping,
        index: [...mapping.watched, ...mapping.bindings].find((one) => one.column === column)?.index ?? -1,
      };
    return { row, cell: cells[last.index] ?? '' };
  });
}

/** Each group's one value of a column. Empty if it differs between the rows of any group. */
export function valuesByGroup(
  groups: readonly AuditedGroup[],
  mapping: Mapping,
  column: string,
): [AuditedGroup, string][] {
  const values: [AuditedGroup, string][] = [];
  for (const group of groups) {
    const [first, ...others] = cellsIn(group, mapping, column);
    if (others.some(({ cell }) => cell !== first?.cell)) return [];
    if (first) values.push([group, first.cell]);
  }
  return values;
}

export interface UnreadColumn extends JudgedColumn {
  report: TableReport;
  column: ColumnProfile;
  /** Its name and its comment. */
  description: string;
}

/** The unread columns of groups and members, except those that the user has dismissed after an audit. */
export function unreadColumns({ reports }: Facts): UnreadColumn[] {
  return reports.flatMap((report) =>
    report.outcomes.flatMap((outcome) => {
      const { watched, mapping, decision } = outcome;
      const column = profileFor(report, mapping)?.columns.find(({ name }) => name === watched.column);
      const isFilter = mapping.filters?.some((filter) => filter.column === watched.column);
      const isDismissed = mapping.named?.has(watched.column) && (isFilter || !report.settings.byNamesOnly);
      if (!column || mapping.kind === 'user' || mapping.isKnownFormat || isDismissed || isSecret(column.name))
        return [];
      return decision === 'ignored' || decision === 'doubted'
        ? { ...outcome, report, column, description: `${column.name} ${column.comment ?? ''}` }
        : [];
    }),
  );
}

export function isMost(part: number, whole: number): boolean {
  return part * 2 > whole;
}

export function fieldQuestion(
  { report, mapping, column }: UnreadColumn,
  field: string,
  message: Message,
  proposed?: Proposed,
): Asked {
  return { ...askedAt(report, { about: 'field', field, columns: [sampleOf(column)] }, mapping), message, proposed };
}
