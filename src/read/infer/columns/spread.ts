// What the first rows show of how a column's values are spread over the groups.

import type { WatchedColumn } from '../../mapping.js';
import { filled, variesWithin } from '../../profile/profile.js';
import { standingOf } from '../../values/row-state.js';
import type { MappingDraft } from './draft.js';

/** A few groups may have lost their owner, or be cut off by the end of the sample. */
const SHARE_WITH_OWNER = 0.7;

/** Rows with no column for their group are all in one. */
function groupsOf(draft: MappingDraft, cells: readonly string[]): string[] {
  const groups = draft.cellsOf('group_id');
  return cells.map((_, row) => groups[row] ?? '');
}

export function variesWithinGroup(draft: MappingDraft, cells: readonly string[]): boolean {
  return variesWithin(groupsOf(draft, cells), cells);
}

/** Whether a mark of a group's end is set on some rows of a group and not on others. */
export function splitsGroup(draft: MappingDraft, watched: WatchedColumn): boolean {
  const cells = draft.columns[watched.index]?.cells ?? [];
  const marks = cells.map((cell) => String(/^(?:silent|present)$/.test(standingOf(cell, watched.sense, watched))));
  return variesWithinGroup(draft, marks);
}

/** As with an owner, one member of each group has a code to themselves; or else other codes are too rare to be seen. */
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
