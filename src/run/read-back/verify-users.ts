import { type KnownUser, staysAbsent } from '../../model/known.js';
import { unproven } from '../../plan/differences.js';
import type { RecordIds } from '../../plan/next-values.js';
import { hasProfile, type UserGoal } from '../../plan/users.js';
import { reportFailure } from '../failures.js';
import { readAccounts } from './read-accounts.js';
import { expectedOf, type RecordVerifier, repairBase } from './verify-record.js';

/** Compares one page of accounts with the checkpoint. */
export async function verifyUsers(
  judge: RecordVerifier,
  users: KnownUser[],
  repair: (goal: UserGoal) => void,
): Promise<void> {
  const { context, at, treatment } = judge;
  const { ledger, tallies, checkpoint } = context;
  const hasProfiles = users.some((user) => hasProfile({ values: expectedOf(user) }));
  const reads = await readAccounts(context, users, hasProfiles);
  const revisions: KnownUser[] = [];
  ledger.count('user', users.length);
  for (const user of users) {
    const { key, id, status } = user;
    const recordIds: RecordIds = { kind: 'user', user_id: key, at };
    const values = expectedOf(user);
    const unread = reads?.unread.get(id);
    if (unread) {
      tallies.verification.unread++;
      reportFailure(context, recordIds, values, unread, 'target-unread');
      continue;
    }
    if (reads) tallies.verification.checked.users++;
    const actual = reads ? reads.found.get(id) : status === 'creating' || staysAbsent(user) ? undefined : {};
    // An account that was being created when a run ended may be someone else's.
    const isOurs = (user.ours && status !== 'creating') || user.overrides !== undefined;
    const open = status !== 'done' && status !== 'creating' ? (user.sent ?? values) : {};
    const shown = actual && judge.differences(user, isOurs ? values : open, actual);
    const differences = reads ? shown : shown && unproven(open, {});
    const { toRepair, revised } = judge.judge(recordIds, user, { differences, unfinished: status !== 'done' });
    if (revised) revisions.push({ ...user, ...revised });
    if (!toRepair) continue;
    const known = differences && {
      ...user,
      values: repairBase(values, differences),
      confirmed: undefined,
      status: 'editing' as const,
    };
    repair({ action: known ? 'update' : 'create', key, id, values, known, at });
  }
  if (treatment.saves) checkpoint.saveUsers(revisions);
}
