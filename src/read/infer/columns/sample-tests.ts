// Tests on a column's sampled values, and on how they are distributed over the groups.

import type { WatchedColumn } from '../../mapping.js';
import { filled, variesWithin } from '../../profile/profile.js';
import { rowStateOf } from '../../values/row-state.js';
import type { MappingDraft } from './draft.js';

/** A few groups may have lost their owner, or be cut off by the end of the sample. */
const SHARE_WITH_OWNER = 0.7;

/** Whether there are non-empty cells, and all of them pass the test. */
export function allAre(cells: readonly string[], test: (cell: string) => unknown): boolean {
  const values = filled(cells);
  return values.length > 0 && values.every(test);
}

/** The group of each row. Without a group column, all rows are in one group. */
function groupsOf(draft: MappingDraft, cells: readonly string[]): string[] {
  const groups = draft.cellsOf('group_id');
  return cells.map((_, row) => groups[row] ?? '');
}

export function variesWithinGroup(draft: MappingDraft, cells: readonly string[]): boolean {
  return variesWithin(groupsOf(draft, cells), cells);
}

/** Whether a "group has ended" flag is set on some rows of a group and not on others. */
export function splitsGroup(draft: MappingDraft, watched: WatchedColumn): boolean {
  const cells = draft.columns[watched.index]?.cells ?? [];
  const marks = cells.map((cell) => String(/^(?:silent|present)$/.test(rowStateOf(cell, watched.hint, watched))));
  return variesWithinGroup(draft, marks);
}

/** Whether the codes may be roles: one member per group has a unique code, or the sample shows only one code. */
export function isRanklike(draft: MappingDraft, cells: readonly string[]): boolean {
  const codes = [...new Set(filled(cells))];
  if (codes.length < 2) return true;
  const groups = new Map<string, string[]>();
  for (const [row, group] of groupsOf(draft, cells).entries())
    groups.set(group, [...(groups.get(group) ?? []), cells[row] ?? '']);
  if (groups.size < 2 && codes.length < 3 && cells.length <= 5) return false;
  return codes.slice(0, 12).some((code) => {
    const counts = [...groups.values()].map((held) => held.filter((cell) => cell === code).length);
    return counts.every((count) => count < 2) && counts.filter(Boolean).length >= counts.length * SHARE_WITH_OWNER;
  });
}
