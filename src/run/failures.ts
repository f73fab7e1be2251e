import type { Finding } from '../model/findings.js';
import type { Row } from '../model/ledger.js';
import { type Difference, describe } from '../plan/differences.js';
import type { Goal } from '../plan/goal.js';
import { findingAt, nameOf, type Place } from '../plan/next-values.js';
import type { RunContext } from './context.js';

/** One group cannot go on. The others can. */
export class GroupFailure extends Error {
  constructor(
    readonly code: Finding['code'],
    reason: string,
    readonly remedy?: string,
  ) {
    super(reason);
  }
}

export class GroupGone extends GroupFailure {
  constructor() {
    super('target-missing', 'it is no longer on the target');
  }
}

export function explain(differences: Difference[], reason: string | undefined): string {
  return reason ? `${describe(differences)} (${reason})` : `${describe(differences)}, though the write was accepted`;
}

/** Reports a failure, and accounts for the record if it is one of the source's. */
export function reportFailure(
  { ledger }: Pick<RunContext, 'ledger'>,
  place: Place,
  values: Row,
  reason: string,
  code: Finding['code'] = 'write-failed',
  remedy?: string,
): Finding {
  const name = nameOf(place);
  const message = `${name[0]?.toUpperCase()}${name.slice(1)}: ${reason}`;
  const finding = findingAt(place, { code, severity: 'error', remedy, message });
  ledger.finding(finding);
  if (place.at)
    ledger.reject(place.kind, 'failed', { ...values, group_id: place.group_id, user_id: place.user_id }, finding);
  return finding;
}

/** A group's values in the source's terms, so that its row in rejected.csv can be fed back. */
export function groupRow({ capabilities, checkpoint }: RunContext, { group }: Goal): Row {
  const { owner } = group.values;
  return {
    ...group.values,
    group_type: capabilities.kinds[group.kind]?.type,
    owner: owner && (checkpoint.userKeyOf(owner) ?? owner),
  };
}

/** Reports a group that failed as a whole, and accounts for its members. */
export function reportGroupFailure(context: RunContext, goal: Goal, { message, code, remedy }: GroupFailure): void {
  const group_id = goal.group.key;
  const place: Place = { kind: 'group', group_id, at: goal.at };
  const cause = reportFailure(context, place, groupRow(context, goal), message, code, remedy);
  for (const { key, values, at } of [...goal.members, ...goal.removals]) {
    if (!at) continue;
    const finding = { ...cause, user_id: key, file: at.file, line: at.line || undefined };
    context.ledger.reject('member', 'failed', { ...values, group_id, user_id: key }, finding);
  }
}
