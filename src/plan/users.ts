import type { Capabilities, Limits } from '../model/capabilities.js';
import { confirmedValues, hasNoBase, intended, isUnfinished, type KnownUser } from '../model/known.js';
import type { UserValues } from '../model/records.js';
import type { Origin } from '../model/source.js';
import { areIdentical, fieldsOf } from '../model/values.js';
import type { WantedUser } from '../model/wanted.js';
import { changedFields } from './differences.js';
import type { Estimate } from './estimate.js';
import type { PlanContext } from './goal.js';
import { nextValues, planChanges, type RecordIds, withBlanks } from './next-values.js';
import { userRowGone } from './open-findings.js';
import { type Merged, mergeValues, type SyncRules } from './three-way.js';

export interface UserGoal {
  /** `record` only changes the checkpoint. */
  action: 'create' | 'update' | 'record';
  key: string;
  id: string;
  values: UserValues;
  known?: KnownUser;
  inGroups?: boolean;
  at: Origin;
}

export function hasProfile({ values }: Pick<UserGoal, 'values'>): boolean {
  return Object.keys(values).length > 0;
}

/** Whether the row with a user's profile is gone. The export may only be incomplete, so the profile stays. */
function hasLostRow(
  { hasUserTable }: PlanContext,
  { hasRow, inGroups, values }: WantedUser,
  known: KnownUser,
): boolean {
  return (
    (hasUserTable || !inGroups) &&
    !hasRow &&
    fieldsOf(known.values).some((field) => known.values[field] && !(field in values))
  );
}

/** Returns undefined if the account needs no change. */
export function planUser(
  context: PlanContext,
  wanted: WantedUser,
  recorded: KnownUser | undefined,
): UserGoal | undefined {
  const { capabilities, ledger, now } = context;
  const { key, id, inGroups, at, spelling } = wanted;
  const isNoted =
    recorded && (recorded.leftSource || recorded.spelling !== spelling || (context.reclaims && !recorded.ours));
  const known = isNoted
    ? { ...recorded, leftSource: undefined, deleted: undefined, spelling, ours: recorded.ours || context.reclaims }
    : recorded;
  const unchanged = (known: KnownUser): UserGoal | undefined => {
    ledger.tally('user', 'already', 1);
    return isNoted ? { action: 'record', key, id, inGroups, at, values: known.values, known } : undefined;
  };
  // Nearly every user of nearly every sync ends here.
  if (known?.status === 'done' && areIdentical(wanted.values, known.values)) return unchanged(known);

  if (context.updates && known?.status === 'done' && hasLostRow(context, wanted, known)) {
    if (context.prunesMembers && inGroups) context.noteOpen(userRowGone(key));
    return unchanged(known);
  }

  const ids: RecordIds = { kind: 'user', user_id: wanted.key, at: wanted.at };
  const before = known && intended(known);
  const values = before ? nextValues(context, ids, wanted.values, before) : wanted.values;
  if (!known || !before || known.status === 'creating' || known.status === 'remaking') {
    ledger.change({ action: 'add', kind: 'user', user_id: wanted.key });
    const changed =
      before !== undefined && context.updates && changedFields(capabilities, values, before, now).length > 0;
    const isOutdated = changed || known?.status === 'remaking' || known?.sent !== undefined;
    return isOutdated
      ? { action: 'create', key, id, inGroups, at, values, known }
      : { action: 'create', key, id, values: wanted.values, inGroups, at };
  }
  const changed = planChanges(context, ids, values, before, (field) => isUnfinished(known, field));
  return changed.length > 0 || known.status !== 'done'
    ? { action: 'update', key, id, inGroups, at, values, known }
    : unchanged(known);
}

/** The profile fields to write, given what the target holds. */
export function mergeProfile(rules: SyncRules, { values, known }: UserGoal, actual: UserValues): Merged<UserValues> {
  const base = !known ? {} : hasNoBase(known) ? confirmedValues(known) : withBlanks(known.values, values);
  return mergeValues(rules, { base, source: values, target: actual, sent: known?.sent, confirmed: known?.confirmed });
}

/** How many accounts are looked up, written and read back together. */
export function accountPage({ accounts, accountReads }: Limits['batch']): number {
  return Math.max(accounts, accountReads);
}

/** Whether an account needs its own read-back. With no profile, reading back a membership may be enough. */
export function needsReadBack(provedByMembership: boolean, goal: UserGoal): boolean {
  return !provedByMembership || !goal.inGroups || hasProfile(goal);
}

/** Counts the calls that accounts take when nothing goes wrong. */
export class AccountCalls {
  private readonly users = { create: 0, update: 0, withProfile: 0, bare: 0 };

  constructor(private readonly capabilities: Capabilities) {}

  add(goal: UserGoal): void {
    if (goal.action === 'record') return;
    this.users[goal.action]++;
    if (goal.action === 'update') return;
    if (hasProfile(goal)) this.users.withProfile++;
    else if (needsReadBack(this.capabilities.provedByMembership, goal)) this.users.bare++;
  }

  /** With `readsAll`, every account is looked up before it is created. */
  addTo(estimate: Estimate, batch: Limits['batch'], readsAll: boolean): void {
    const { users } = this;
    const { calls, accountsOverwrite } = this.capabilities;
    const page = accountPage(batch);
    const batches = (count: number, size: number): number =>
      Math.floor(count / page) * Math.ceil(page / size) + Math.ceil((count % page) / size);
    estimate.add(calls.createAccounts, batches(users.create, batch.accounts));
    estimate.add(calls.updateAccount, users.update);
    const { readAccounts, readProfiles } = calls;
    if (!readAccounts || !readProfiles) return;
    const reads = (count: number): number => batches(count, batch.accountReads);
    if (accountsOverwrite) estimate.add(readAccounts, reads(readsAll ? users.create : users.withProfile));
    // Those with a profile come first, and the last of their pages is filled with others.
    estimate.add(readProfiles, reads(users.withProfile) + 2 * reads(users.update));
    estimate.add(readAccounts, reads(users.withProfile + users.bare) - reads(users.withProfile));
  }
}
