// Decides and reports the outcome of one record that `verify` has read.

import { say } from '../../lang/say.js';
import type { Capabilities } from '../../model/capabilities.js';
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
import type { Message } from '../../model/message.js';
import type { Field } from '../../model/records.js';
import type { Origin } from '../../model/source.js';
import {
  BLANKS,
  fieldsOf,
  formatKeyed,
  isCustomField,
  nowSeconds,
  parseKeyed,
  type Value,
  type Values,
} from '../../model/values.js';
import {
  type Difference,
  describeDifferences,
  differencesIn,
  isChangeable,
  matchesTarget,
} from '../../plan/differences.js';
import type { GoalSink } from '../../plan/goal.js';
import { changeAt, findingAt, type RecordIds, recordAt } from '../../plan/next-values.js';
import type { RunContext } from '../context.js';
import { reportFailure } from '../failures.js';

/** What to do with a difference: fail, add a goal to `repairs`, or accept it. */
export interface VerifyMode {
  repairs?: GoalSink;
  accepts?: boolean;
  /** Whether the results may be saved in the checkpoint. */
  saves: boolean;
}

export interface VerifyResult {
  toRepair: boolean;
  /** The record's overrides from now on, if they change. */
  revised?: { overrides: Override[] | undefined };
}

/** The values that a record should have. A field that the target won is compared even if the source has it blank. */
export function expectedOf<V extends Values>(record: Tracked<V>): V {
  const values: Values = { ...intended(record) };
  for (const { field } of record.overrides ?? [])
    if (field !== PRESENCE && BLANKS[field] !== undefined) values[field] ??= BLANKS[field];
  return values as V;
}

/** The target's value, with each accepted part replaced by the wanted one. */
function withoutAccepted(
  capabilities: Capabilities,
  field: Field,
  wanted?: Value,
  accepted?: Value,
  actual?: Value,
): Value | undefined {
  if (!capabilities.customKeys || !isCustomField(field) || actual === undefined)
    return matchesTarget(capabilities, field, accepted, actual, nowSeconds()) ? wanted : actual;
  const [held, allowed] = [parseKeyed(actual), parseKeyed(accepted)];
  return formatKeyed(
    [...parseKeyed(wanted)].map(([key, text]) => [
      key,
      held.get(key) === allowed.get(key) ? text : (held.get(key) ?? ''),
    ]),
  );
}

/** A difference. `shown` is the target's real value, including the parts that were accepted earlier. */
type Found = Difference & { shown?: Value };

/** Compares records with what `verify` has read, and reports, repairs or accepts each difference. */
export class RecordVerifier {
  readonly at: Origin;
  /** The groups whose records are out of date because a sync has not finished them. */
  readonly midSync: ReadonlySet<string>;

  constructor(
    readonly context: RunContext,
    readonly treatment: VerifyMode,
  ) {
    this.at = { file: context.checkpoint.path, line: 0 };
    const planned = context.checkpoint.outstanding.planned();
    this.midSync = new Set(planned.flatMap(([key, command]) => (command === 'sync' ? [key] : [])));
  }

  /** The differences that nobody has accepted. */
  differences(record: Tracked<Values>, expected: Values, actual: Values): Found[] {
    const { capabilities, tallies } = this.context;
    const { notShown } = tallies.verification;
    for (const field of fieldsOf(expected))
      if (actual[field] === undefined && !notShown.includes(field)) notShown.push(field);
    const unaccepted = { ...actual };
    for (const { field, target, accepted } of record.overrides ?? []) {
      if (accepted && field !== PRESENCE)
        unaccepted[field] = withoutAccepted(capabilities, field, expected[field], target, actual[field]);
    }
    return differencesIn(capabilities, expected, unaccepted, nowSeconds()).map((one) => ({
      ...one,
      shown: actual[one.field],
    }));
  }

  /**
   * Decides and reports one record's outcome. Without `differences` the record is missing. `unfinished` marks our own
   * incomplete work, which cannot be accepted.
   */
  judge(
    recordIds: RecordIds,
    record: Tracked<Values>,
    found: { differences?: Found[]; unfinished: boolean; members?: number; cannotRepair?: Message },
  ): VerifyResult {
    const { ledger, tallies, capabilities } = this.context;
    const { differences, unfinished, members, cannotRepair } = found;
    // If mutes have no end time, a read cannot show whether a moderator's mute still exists beside the source's.
    const hidden =
      !capabilities.timedMutes && record.values.muted_until ? overrideOf(record, 'muted_until') : undefined;
    const isOver = (override: Override): boolean => {
      const { field, accepted, target } = override;
      if (!differences || override === hidden) return false;
      return field === PRESENCE ? target === ABSENT : !accepted && !differences.some((one) => one.field === field);
    };
    const revise = (added: Override[]): VerifyResult['revised'] =>
      added.length > 0 || record.overrides?.some(isOver)
        ? { overrides: replaceOverrides(record, isOver, added) }
        : undefined;
    if (differences ? differences.length === 0 : overrideOf(record, PRESENCE)?.accepted) {
      ledger.tally(recordIds.kind, 'already', 1);
      return {
        toRepair: false,
        revised: revise(hidden && this.treatment.accepts ? [{ ...hidden, accepted: true }] : []),
      };
    }
    const code: Finding['code'] = differences ? 'target-different' : 'target-missing';
    const reason = differences ? describeDifferences(differences) : say('run.verify.missing');
    const finding = say('run.verify.found', { record: recordAt(recordIds), reason });
    const report = (message: Message): void =>
      ledger.finding(findingAt(recordIds, { code, severity: 'fixed', message }));
    if (this.treatment.accepts && !unfinished) {
      report(say('run.verify.accepted', { found: finding }));
      ledger.tally(recordIds.kind, 'already', 1);
      const accepted = differences ?? [{ field: PRESENCE, wanted: PRESENT, shown: ABSENT } as const];
      const added = accepted.map(
        ({ field, wanted, shown }): Override => ({ field, source: wanted, target: shown, accepted: true }),
      );
      return { toRepair: false, revised: revise(added) };
    }
    if (!this.treatment.repairs || cannotRepair || differences?.some(isChangeable) === false) {
      tallies.verification[differences ? 'different' : 'missing']++;
      const remedy = unfinished ? say('run.verify.unfinished') : cannotRepair;
      reportFailure(this.context, recordIds, intended(record), reason, code, remedy);
      return { toRepair: false, revised: revise([]) };
    }
    const { at: _, ...subject } = recordIds;
    report(finding);
    if (!differences) ledger.change({ action: 'add', ...subject, members });
    for (const { field, actual, wanted } of differences?.filter(isChangeable) ?? [])
      ledger.change(changeAt(recordIds, field, actual, wanted));
    return { toRepair: true };
  }
}

/** The base for a repair. It has the target's value where that differs, so only those fields count as changed. */
export function repairBase<V extends Values>(expected: V, differences: Difference[]): V {
  const base: Values = { ...expected };
  for (const { field, actual } of differences.filter(isChangeable)) base[field] = actual;
  return base as V;
}
