import type { Capabilities, Limits } from '../model/capabilities.js';
import type { KnownUser } from '../model/known.js';
import { areIdentical } from '../model/values.js';
import type { WantedUser } from '../model/wanted.js';
import { changedFields } from './compare.js';
import type { PlanContext, UserGoal } from './goal.js';
import { admitChanges, nextValues, type Place } from './next-values.js';

/** Returns nothing when the account is as it should be. */
export function planUser(context: PlanContext, wanted: WantedUser, known: KnownUser | undefined): UserGoal | undefined {
  const { capabilities, ledger, now } = context;
  // Nearly every user of nearly every sync ends here.
  if (known?.status === 'done' && areIdentical(wanted.values, known.values)) {
    ledger.settle('user', 'already', 1);
    return undefined;
  }
  const place: Place = { kind: 'user', user_id: wanted.key, at: wanted.at };
  const values = known ? nextValues(context, place, wanted.values, known.values) : wanted.values;
  if (!known || known.status === 'creating' || known.status === 'remaking') {
    ledger.change({ action: 'add', kind: 'user', user_id: wanted.key });
    const changed = known !== undefined && changedFields(capabilities, values, known.values, now).length > 0;
    const outdated = known?.status === 'remaking' || (context.updates && changed);
    return outdated ? { action: 'create', ...wanted, values, outdated } : { action: 'create', ...wanted };
  }
  const unfinished = known.status === 'updating';
  const changed = admitChanges(context, place, values, known.values, () => unfinished);
  if (changed.length > 0 || unfinished) return { action: 'update', ...wanted, values };
  ledger.settle('user', 'already', 1);
  return undefined;
}

/** How many accounts are looked up, written and read back together. */
export function accountPage({ accounts, accountReads }: Limits['batch']): number {
  return Math.max(accounts, accountReads);
}

/** Where a read shows no more than that an account exists, reading back its memberships proves as much. */
export function needsReadBack({ fields }: Capabilities, { inGroups }: UserGoal): boolean {
  return !inGroups || fields.user_name === 'read';
}
