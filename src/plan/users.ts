import type { KnownUser } from '../model/known.js';
import type { WantedUser } from '../model/wanted.js';
import type { PlanContext, UserGoal } from './goal.js';
import { admitChanges, nextValues, type Place } from './next-values.js';

/** Returns nothing when the account is as it should be. */
export function planUser(context: PlanContext, wanted: WantedUser, known: KnownUser | undefined): UserGoal | undefined {
  if (!known || known.status === 'creating') {
    context.ledger.change({ action: 'add', kind: 'user', user_id: wanted.key });
    return { action: 'create', ...wanted };
  }
  const place: Place = { kind: 'user', user_id: wanted.key, at: wanted.at };
  const unfinished = known.status === 'updating';
  const values = nextValues(context, place, wanted.values, known.values);
  const changed = admitChanges(context, place, values, known.values, () => unfinished);
  if (changed.length > 0 || unfinished) return { action: 'update', ...wanted, values };
  context.ledger.settle('user', 'already', 1);
  return undefined;
}
