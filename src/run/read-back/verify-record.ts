// Accounts for one record that `verify` has read.

import type { Finding } from '../../model/findings.js';
import {
  ABSENT,
  intended,
  type Override,
  overrideOf,
  PRESENCE,
  PRESENT,
  replaceOverrides,
  type Tracked,
} from '../../model/known.js';
import type { Origin } from '../../model/source.js';
import { BLANKS, fieldsOf, nowSeconds, type Values } from '../../model/values.js';
import { type Difference, describe, differencesIn, holds, isMendable } from '../../plan/differences.js';
import type { GoalSink } from '../../plan/goal.js';
import { changeAt, findingAt, nameOf, type Place } from '../../plan/next-values.js';
import type { RunContext } from '../context.js';
import { reportFailure } from '../failures.js';

/** What becomes of a difference: it is a failure, a goal for `repairs`, or accepted. */
export interface Treatment {
  repairs?: GoalSink;
  accepts?: boolean;
  /** What is learnt may go into the checkpoint. */
  saves: boolean;
}

export interface Judgement {
  toRepair: boolean;
  /** The record's overrides from now on, if they change. */
  revised?: { overrides: Override[] | undefined };
}

/** What a record should hold. A field in which the target won is compared even where the source has it blank. */
export function expectedOf<V extends Values>(record: Tracked<V>): V {
  const values: Values = { ...intended(record) };
  for (const { field } of record.overrides ?? [])
    if (field !== PRESENCE && BLANKS[field] !== undefined) values[field] ??= BLANKS[field];
  return values as V;
}

export class Judge {
  readonly at: Origin;

  constructor(
    readonly context: RunContext,
    readonly treatment: Treatment,
  ) {
    this.at = { file: context.checkpoint.path, line: 0 };
  }

  /** The differences that nobody has accepted. */
  differences(record: Tracked<Values>, expected: Values, actual: Values): Difference[] {
    const { capabilities, tallies } = this.context;
    const { notShown } = tallies.verification;
    const now = nowSeconds();
    for (const field of fieldsOf(expected))
      if (actual[field] === undefined && !notShown.includes(field)) notShown.push(field);
    return differencesIn(capabilities, expected, actual, now).filter(({ field }) => {
      const override = overrideOf(record, field);
      return !override?.accepted || !holds(capabilities, field, override.target, actual[field], now);
    });
  }

  /**
   * The record is missing if it has no `differences` at all. What is `unfinished` is our own undone work, which
   * cannot be accepted.
   */
  judge(
    place: Place,
    record: Tracked<Values>,
    found: { differences?: Difference[]; unfinished: boolean; members?: number; cannotRepair?: string },
  ): Judgement {
    const { ledger, tallies } = this.context;
    const { differences, unfinished, members, cannotRepair } = found;
    const isOver = ({ field, accepted, target }: Override): boolean =>
      field === PRESENCE
        ? target === ABSENT && differences !== undefined
        : !accepted && differences !== undefined && !differences.some((one) => one.field === field);
    const revise = (added: Override[]): Judgement['revised'] =>
      added.length > 0 || record.overrides?.some(isOver)
        ? { overrides: replaceOverrides(record, isOver, added) }
        : undefined;
    if (differences ? differences.length === 0 : overrideOf(record, PRESENCE)?.accepted) {
      ledger.tally(place.kind, 'already', 1);
      return { toRepair: false, revised: revise([]) };
    }
    const code: Finding['code'] = differences ? 'target-different' : 'target-missing';
    const reason = differences ? describe(differences) : 'not on the target';
    const report = (note: string): void =>
      ledger.finding(findingAt(place, { code, severity: 'fixed', message: `${nameOf(place)}: ${reason}${note}` }));
    if (this.treatment.accepts && !unfinished) {
      report('; accepted');
      ledger.tally(place.kind, 'already', 1);
      const standing = differences ?? [{ field: PRESENCE, wanted: PRESENT, actual: ABSENT } as const];
      const added = standing.map(
        ({ field, wanted, actual }): Override => ({ field, source: wanted, target: actual, accepted: true }),
      );
      return { toRepair: false, revised: revise(added) };
    }
    if (!this.treatment.repairs || cannotRepair || differences?.some(isMendable) === false) {
      tallies.verification[differences ? 'different' : 'missing']++;
      const remedy = unfinished ? 'This write was never finished. Run the import or sync again.' : cannotRepair;
      reportFailure(this.context, place, intended(record), reason, code, remedy);
      return { toRepair: false, revised: revise([]) };
    }
    const { at: _, ...subject } = place;
    report('');
    if (!differences) ledger.change({ action: 'add', ...subject, members });
    for (const { field, actual, wanted } of differences?.filter(isMendable) ?? [])
      ledger.change(changeAt(place, field, actual, wanted));
    return { toRepair: true };
  }
}

/** The base for a repair: what the target holds where it differs, so that just those fields count as changed. */
export function repairBase<V extends Values>(expected: V, differences: Difference[]): V {
  const base: Values = { ...expected };
  for (const { field, actual } of differences.filter(isMendable)) base[field] = actual;
  return base as V;
}
