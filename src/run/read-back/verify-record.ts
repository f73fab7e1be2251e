// Accounts for one record that `verify` has read.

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
import { type Difference, describe, differencesIn, holds, isMendable } from '../../plan/differences.js';
import type { GoalSink } from '../../plan/goal.js';
import { changeAt, findingAt, type RecordIds, recordAt } from '../../plan/next-values.js';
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

/** The target's value, with the wanted one wherever it holds what was accepted. */
function withoutAccepted(
  capabilities: Capabilities,
  field: Field,
  wanted?: Value,
  accepted?: Value,
  actual?: Value,
): Value | undefined {
  if (!capabilities.customKeys || !isCustomField(field) || actual === undefined)
    return holds(capabilities, field, accepted, actual, nowSeconds()) ? wanted : actual;
  const [held, allowed] = [parseKeyed(actual), parseKeyed(accepted)];
  return formatKeyed(
    [...parseKeyed(wanted)].map(([key, text]) => [
      key,
      held.get(key) === allowed.get(key) ? text : (held.get(key) ?? ''),
    ]),
  );
}

/** `shown` is the target's value with what was accepted earlier. */
type Found = Difference & { shown?: Value };

export class Judge {
  readonly at: Origin;
  /** The groups whose records lag behind a sync that has not finished them. */
  readonly midSync: ReadonlySet<string>;

  constructor(
    readonly context: RunContext,
    readonly treatment: Treatment,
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
   * The record is missing if it has no `differences` at all. What is `unfinished` is our own undone work, which
   * cannot be accepted.
   */
  judge(
    place: RecordIds,
    record: Tracked<Values>,
    found: { differences?: Found[]; unfinished: boolean; members?: number; cannotRepair?: Message },
  ): Judgement {
    const { ledger, tallies, capabilities } = this.context;
    const { differences, unfinished, members, cannotRepair } = found;
    // Where all mutes look alike, no read shows that a moderator's is still there beside the source's.
    const hidden =
      !capabilities.timedMutes && record.values.muted_until ? overrideOf(record, 'muted_until') : undefined;
    const isOver = (override: Override): boolean => {
      const { field, accepted, target } = override;
      if (!differences || override === hidden) return false;
      return field === PRESENCE ? target === ABSENT : !accepted && !differences.some((one) => one.field === field);
    };
    const revise = (added: Override[]): Judgement['revised'] =>
      added.length > 0 || record.overrides?.some(isOver)
        ? { overrides: replaceOverrides(record, isOver, added) }
        : undefined;
    if (differences ? differences.length === 0 : overrideOf(record, PRESENCE)?.accepted) {
      ledger.tally(place.kind, 'already', 1);
      return {
        toRepair: false,
        revised: revise(hidden && this.treatment.accepts ? [{ ...hidden, accepted: true }] : []),
      };
    }
    const code: Finding['code'] = differences ? 'target-different' : 'target-missing';
    const reason = differences ? describe(differences) : say('run.verify.missing');
    const finding = say('run.verify.found', { record: recordAt(place), reason });
    const report = (message: Message): void => ledger.finding(findingAt(place, { code, severity: 'fixed', message }));
    if (this.treatment.accepts && !unfinished) {
      report(say('run.verify.accepted', { found: finding }));
      ledger.tally(place.kind, 'already', 1);
      const standing = differences ?? [{ field: PRESENCE, wanted: PRESENT, shown: ABSENT } as const];
      const added = standing.map(
        ({ field, wanted, shown }): Override => ({ field, source: wanted, target: shown, accepted: true }),
      );
      return { toRepair: false, revised: revise(added) };
    }
    if (!this.treatment.repairs || cannotRepair || differences?.some(isMendable) === false) {
      tallies.verification[differences ? 'different' : 'missing']++;
      const remedy = unfinished ? say('run.verify.unfinished') : cannotRepair;
      reportFailure(this.context, place, intended(record), reason, code, remedy);
      return { toRepair: false, revised: revise([]) };
    }
    const { at: _, ...subject } = place;
    report(finding);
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
