import { say } from '../lang/say.js';
import type { Finding } from '../model/findings.js';
import type { RejectedRow } from '../model/ledger.js';
import { rowAt } from '../model/ledger.js';
import type { Message } from '../model/message.js';
import { omit } from '../model/values.js';
import { type Difference, describeDifferences } from '../plan/differences.js';
import type { Goal } from '../plan/goal.js';
import { findingAt, type RecordIds, recordAt } from '../plan/next-values.js';
import type { RunContext } from './context.js';

/** A failure of one group. The run continues with the others. */
export class GroupFailure extends Error {
  constructor(
    readonly code: Finding['code'],
    readonly reason: Message,
    readonly remedy?: Message,
  ) {
    super(reason.says);
  }
}

export class GroupGone extends GroupFailure {
  constructor() {
    super('target-missing', say('run.group.gone'));
  }
}

export function explain(differences: Difference[], cause: Message | undefined): Message {
  const found = describeDifferences(differences);
  return cause ? say('run.differsBecause', { found, cause }) : say('run.differsThoughAccepted', { found });
}

/** Reports a failure, and counts the record as failed if it comes from the source. */
export function reportFailure(
  { ledger }: Pick<RunContext, 'ledger'>,
  recordIds: RecordIds,
  values: RejectedRow,
  reason: Message,
  code: Finding['code'] = 'write-failed',
  remedy?: Message,
): Finding {
  const message = say('run.failed', { record: recordAt(recordIds), reason });
  const finding = findingAt(recordIds, { code, severity: 'error', remedy, message });
  ledger.finding(finding);
  if (recordIds.at) ledger.reject(recordIds.kind, 'failed', rowAt(recordIds, values), finding);
  return finding;
}

/** A group's values in the source's terms, so that its row in rejected.csv can be imported again. */
export function groupRow({ capabilities, checkpoint }: RunContext, { group }: Goal): RejectedRow {
  const { owner } = group.values;
  return {
    ...group.values,
    group_type: capabilities.kinds[group.kind]?.type,
    owner: owner && (checkpoint.userKeyOf(owner) ?? owner),
  };
}

/** Reports a group that failed as a whole, and counts its members as failed. */
export function reportGroupFailure(context: RunContext, goal: Goal, { reason, code, remedy }: GroupFailure): void {
  const group_id = goal.group.key;
  const recordIds: RecordIds = { kind: 'group', group_id, at: goal.at };
  // Leave out our defaults: imported again with --adopt, they would count as source values and change the group.
  const row = omit(groupRow(context, goal), (code === 'group-exists' && goal.assumed) || []);
  const cause = reportFailure(context, recordIds, row, reason, code, remedy);
  for (const { key, values, at } of [...goal.members, ...goal.removals]) {
    if (!at) continue;
    const finding = { ...cause, user_id: key, file: at.file, line: at.line || undefined };
    context.ledger.reject('member', 'failed', { ...values, group_id, user_id: key }, finding);
  }
}
