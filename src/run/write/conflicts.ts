import type { Finding } from '../../model/findings.js';
import { ABSENT, type Override, overrideOf, PRESENCE, replaceOverrides, type Tracked } from '../../model/known.js';
import type { RejectedRow } from '../../model/ledger.js';
import { rowAt } from '../../model/ledger.js';
import { isCustomField, type Values } from '../../model/values.js';
import type { RecordIds } from '../../plan/next-values.js';
import { conflictAt } from '../../plan/open-findings.js';
import type { Conflict } from '../../plan/three-way.js';
import type { RunContext } from '../context.js';

export interface ConflictResult {
  overrides: Override[] | undefined;
  /** The first conflict that the target has newly won. */
  lost?: Finding;
}

/**
 * Reports one record's conflicts, and returns its new overrides. Conflicts that the target wins are reported at the end
 * of the run, and a removal on the target only once. Earlier overrides of the `renewed` fields are dropped.
 */
export function settleConflicts(
  { ledger, checkpoint, capabilities }: RunContext,
  recordIds: RecordIds,
  known: Pick<Tracked<Values>, 'overrides'> | undefined,
  conflicts: Conflict[] = [],
  renewed: Override['field'][] = [],
): ConflictResult {
  const added: Override[] = [];
  let lost: Finding | undefined;
  for (const conflict of conflicts) {
    const { winner, ...override } = conflict;
    const earlier = override.field === PRESENCE && override.target === ABSENT && overrideOf(known, PRESENCE);
    const finding = conflictAt(recordIds, conflict);
    if (winner === 'source') ledger.finding(finding);
    else if (earlier && earlier.target === ABSENT) added.push(earlier);
    else {
      checkpoint.outstanding.addNewFinding(finding);
      added.push(override);
      lost ??= finding;
    }
  }
  // A change to one custom key does not end the acceptance of another.
  const isKeyed = ({ field, accepted }: Override): boolean =>
    accepted === true && field !== PRESENCE && capabilities.customKeys !== undefined && isCustomField(field);
  return { overrides: replaceOverrides(known, (old) => renewed.includes(old.field) && !isKeyed(old), added), lost };
}

/** Counts the outcome of a source record that has not failed. */
export function countOutcome(
  { ledger }: RunContext,
  recordIds: RecordIds,
  values: RejectedRow,
  written: boolean,
  lost?: Finding,
): void {
  const { kind, at } = recordIds;
  if (at && lost) ledger.reject(kind, 'skipped', rowAt(recordIds, values), lost);
  else if (at) ledger.tally(kind, written ? 'written' : 'already', 1);
}
