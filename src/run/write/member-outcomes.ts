// Decides the outcome of each member of a group that has been read back.

import { say } from '../../lang/say.js';
import {
  intended,
  type KnownMember,
  type Override,
  PRESENCE,
  REMOVED_ON_TARGET,
  staysPresent,
} from '../../model/known.js';
import type { MemberValues } from '../../model/records.js';
import { fieldsOf, nowSeconds, omit, pick } from '../../model/values.js';
import {
  CREATE_ONLY_FIELDS,
  changedFields,
  describeDifferences,
  differencesIn,
  unproven,
  withoutBlanks,
} from '../../plan/differences.js';
import { type GoalMember, isNewlyAdded, isUntried } from '../../plan/goal.js';
import { findingAt, type RecordIds, recordAt } from '../../plan/next-values.js';
import { keepsAccess, ownerStays } from '../../plan/open-findings.js';
import type { RunContext } from '../context.js';
import { explain, reportFailure } from '../failures.js';
import { countOutcome, settleConflicts } from './conflicts.js';
import type { GroupJob } from './group-job.js';
import { asEditing } from './intents.js';

function recordIdsOf({ goal }: GroupJob, { key, at }: GoalMember): RecordIds {
  return { kind: 'member', group_id: goal.group.key, user_id: key, at };
}

export function asDone({ capabilities }: RunContext, member: GoalMember): KnownMember {
  const { key, id, ours, known, record } = member;
  const values = withoutBlanks(capabilities, record?.values ?? member.values);
  const done: KnownMember = { key, id, values, ours, status: 'done' };
  const overrides = record?.overrides ?? known?.overrides;
  const leftSource = member.leaves ?? known?.leftSource;
  const corrected = member.corrected ?? known?.corrected;
  const foundAsAdmin = (member.foundAsAdmin ?? known?.foundAsAdmin) || undefined;
  const hasNotes = overrides || leftSource || corrected || foundAsAdmin;
  return hasNotes ? { ...done, overrides, leftSource, corrected, foundAsAdmin } : done;
}

/** Checks the fields that only the first write can set. Returns whether that write was ours and failed. */
function checkFixed(
  context: RunContext,
  recordIds: RecordIds,
  member: GoalMember,
  done: KnownMember,
  actual: MemberValues,
): boolean {
  const differences = differencesIn(context.capabilities, pick(member.values, CREATE_ONLY_FIELDS), actual, 0);
  if (differences.length === 0 || !member.at) return false;
  if (member.ours && isNewlyAdded(member)) {
    context.tallies.verification.different++;
    reportFailure(context, recordIds, member.values, explain(differences, undefined));
    return true;
  }
  // Someone who joined on their own has their own join time, which is not a failure.
  for (const difference of member.known?.status === 'done' || member.ours ? [] : differences) {
    const message = say('run.member.already', {
      record: recordAt(recordIds),
      found: describeDifferences([difference]),
    });
    const { field } = difference;
    context.ledger.finding(findingAt(recordIds, { code: 'cannot-change', severity: 'warning', message, field }));
    Object.assign(done.values, { [field]: difference.actual });
  }
  return false;
}

/** Returns the member's record, or undefined if it is to be forgotten. */
export function memberOutcome(context: RunContext, job: GroupJob, member: GoalMember): KnownMember | undefined {
  const { capabilities, tallies, checkpoint } = context;
  const { id, known, values } = member;
  const recordIds = recordIdsOf(job, member);
  const actual = job.state.members.get(id);
  const failed = job.work.members.get(member);
  const done = asDone(context, member);
  if (failed && !actual) {
    const reason = job.sender.reasons.get(id) ?? say('run.member.missing');
    tallies.verification.missing++;
    reportFailure(context, recordIds, values, reason);
    return { ...done, values, status: 'missing', reason };
  }
  if (!actual && done.leftSource) return undefined;
  // The conflict belongs to the account, and is reported there.
  if (member.lacksAccount) done.overrides = [REMOVED_ON_TARGET];
  // For a new group, the checks have already reported this.
  if (
    values.unread &&
    job.state.messages === 0 &&
    !job.hasHistory &&
    job.goal.action !== 'create' &&
    isNewlyAdded(member)
  )
    context.ledger.lose('unread', say('common.noMessages'));
  if (member.leaves && !member.ours && !known?.leftSource) {
    const { key, values: profile, formerOwner } = job.goal.group;
    const keepsOurOwnership = id === profile.owner && id !== formerOwner && actual?.role === 'owner';
    checkpoint.outstanding.addNewFinding(
      keepsOurOwnership ? ownerStays(job.goal.group, member.key) : keepsAccess(key, member.key),
    );
  }

  const renewed: Override['field'][] = actual
    ? [PRESENCE, ...fieldsOf(known?.sent ?? {}), ...(known?.confirmed ?? [])]
    : [];
  if (known?.overrides) renewed.push(...changedFields(capabilities, values, known.values, nowSeconds()));
  const { overrides, lost } = settleConflicts(context, recordIds, done, job.conflicts.get(member), renewed);
  if (overrides || done.overrides) done.overrides = overrides;
  if (failed && actual) {
    const reason = explain(
      unproven(failed, actual),
      job.sender.reasons.get(id) ?? job.sender.fieldReasons.get('owner'),
    );
    tallies.verification.different++;
    reportFailure(context, recordIds, values, reason);
    const editing = asEditing(capabilities, member, actual, failed);
    const proven = omit(done.values, fieldsOf(failed));
    const base = editing.sent ? { ...proven, ...pick(editing.values, fieldsOf(failed)) } : values;
    return { ...done, status: editing.status, values: base, sent: editing.sent, unsent: editing.unsent, reason };
  }
  if (!actual || !checkFixed(context, recordIds, member, done, actual))
    countOutcome(context, recordIds, values, job.sender.written.has(id), lost);
  return done;
}

/** Returns the member's record, or undefined if it is to be forgotten. */
export function removalOutcome(context: RunContext, job: GroupJob, member: GoalMember): KnownMember | undefined {
  const { tallies, checkpoint } = context;
  const { id, key, known, values } = member;
  const recordIds = recordIdsOf(job, member);
  const actual = job.state.members.get(id);
  if (!actual) {
    tallies.removed.members++;
    countOutcome(context, recordIds, values, true);
    const until = known && intended(known).muted_until;
    const mayBeMuted = until === 0 || (until ?? 0) > (context.capabilities.timedMutes ? nowSeconds() : 0);
    return mayBeMuted ? { key, id, values: { muted_until: until }, ours: true, status: 'left' } : undefined;
  }
  const kept: KnownMember = { ...asDone(context, member), leftSource: true };
  // Someone who stays without their admin role, as an owner does, gets it back if the source lists them again.
  if (kept.values.role === 'admin' && actual.role !== 'admin') kept.values = { ...kept.values, role: 'member' };
  const [conflict] = job.conflicts.get(member) ?? [];
  if (isUntried(member)) {
    checkpoint.outstanding.addNewFinding(keepsAccess(job.goal.group.key, key));
    countOutcome(context, recordIds, values, false);
    return { ...kept, ours: false };
  }
  if (!conflict || job.work.removals.includes(member)) {
    const cause =
      actual.role === 'owner'
        ? say('run.member.ownsGroup')
        : (job.sender.reasons.get(id) ?? say('run.member.callAccepted'));
    const reason = say('run.member.notRemoved', { cause });
    tallies.verification.extra++;
    reportFailure(context, recordIds, values, reason);
    return { ...kept, status: 'removing', reason };
  }
  if (staysPresent(known)) {
    countOutcome(context, recordIds, values, false);
    return kept;
  }
  if (id === job.goal.group.values.owner && !member.at && !conflict.undone) {
    const { winner: _, ...override } = conflict;
    checkpoint.outstanding.addNewFinding(ownerStays(job.goal.group, key));
    return { ...kept, overrides: [override] };
  }
  const { overrides, lost } = settleConflicts(context, recordIds, undefined, [conflict]);
  countOutcome(context, recordIds, values, false, lost);
  // Someone who is back after our removal joined on their own.
  return { ...kept, overrides, ours: kept.ours && !conflict.undone };
}
