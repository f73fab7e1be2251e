// A member's row may have a copy of its group's fields. Copies go stale, so the groups' table takes priority.

import type { Field, GroupValues } from '../model/records.js';
import { isOwnRow, type StagedRow } from '../model/staged.js';
import { fieldsOf } from '../model/values.js';

/** Where a value comes from, most trusted first. A creator is the owner only if no column names an owner. */
const [OWN, COPY, OWN_CREATOR, COPIED_CREATOR, GONE] = [0, 1, 2, 3, 4];

function rankOf(row: StagedRow, field: Field): number {
  const isCreator = field === 'owner' && row.notes?.creator;
  if (row.kind === 'group') return isCreator ? OWN_CREATOR : OWN;
  if (row.notes?.gone) return GONE;
  return isCreator ? COPIED_CREATOR : COPY;
}

function groupValuesOn(row: StagedRow): GroupValues {
  return (row.kind === 'group' ? row.values : row.notes?.group) ?? {};
}

/**
 * Deletes from a group's rows each value, and each problem with a value, that a more trusted row overrides. It does
 * nothing to a group without a row of its own. Returns the owners that it deleted.
 */
export function dropOutrankedCopies(rows: readonly StagedRow[]): Set<string> {
  const dropped = new Set<string>();
  const own = rows.filter(isOwnRow);
  if (own.length === 0) return dropped;
  const copies = rows.filter((row) => row.kind === 'member' && (row.notes?.group || row.notes?.problems));
  if (copies.length === 0) return dropped;

  const ranked = [...own, ...copies];
  const best = new Map<Field, { rank: number; row: StagedRow }>();
  for (const row of ranked) {
    for (const field of fieldsOf(groupValuesOn(row))) {
      const rank = rankOf(row, field);
      if (rank < (best.get(field)?.rank ?? Infinity)) best.set(field, { rank, row });
    }
  }
  for (const row of ranked) {
    const isOutranked = (field: Field): boolean => {
      const winner = best.get(field);
      const rank = rankOf(row, field);
      // Rows that are gone do not conflict with each other either: the first counts.
      return winner !== undefined && winner.row !== row && (rank > winner.rank || rank === GONE);
    };
    const values = groupValuesOn(row);
    if (values.owner && isOutranked('owner')) dropped.add(values.owner);
    for (const field of fieldsOf(values)) if (isOutranked(field)) delete values[field];
    if (row.kind === 'member' && row.notes?.problems)
      row.notes.problems = row.notes.problems.filter(({ field }) => !isOutranked(field));
  }
  return dropped;
}
