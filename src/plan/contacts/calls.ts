import type { Capabilities } from '../../model/capabilities.js';
import { fieldsOf } from '../../model/values.js';
import type { Estimate } from '../estimate.js';
import { type ContactGoal, callsForBoth, type GoalContact, isMutual } from './goal.js';

/** Counts the calls for one list when nothing goes wrong. `isNew` says whether this run creates an account. */
export function countListCalls(
  estimate: Estimate,
  capabilities: Capabilities,
  { kind, owner, action, contacts, size }: ContactGoal,
  isNew: (id: string) => boolean,
): void {
  if (!capabilities.contacts) return;
  const { batch, addCarries, calls } = capabilities.contacts;
  const inBatches = (call: string | undefined, items: number, most: number): void =>
    estimate.add(call ?? '', Math.ceil(items / most));
  const isMutualList = isMutual(capabilities, kind);
  const write = action === 'write' ? 'add' : 'remove';
  const led = contacts.filter(
    (one) => (write === 'remove' || one.needs === 'add') && (!isMutualList || callsForBoth(owner, one)),
  );
  const needsEdit = ({ needs, values }: GoalContact): boolean =>
    needs === 'edit' || (needs === 'add' && fieldsOf(values).some((field) => !addCarries.includes(field)));
  const edits = contacts.filter(needsEdit).length;
  const preReads = !isNew(owner.id) || !contacts.every(({ id }) => isNew(id));
  inBatches(calls[kind][write], led.length, batch[write]);
  inBatches(calls[kind].edit, edits, batch.edit);
  if (isMutualList && write === 'remove')
    estimate.add(
      calls.friend.edit ?? '',
      contacts.filter((one) => one.values.remark && !callsForBoth(owner, one)).length,
    );
  // A mutual list is read again between the adds and the edits. A read with no write after it is the read-back.
  const reads = isMutualList
    ? Number(preReads && led.length > 0) + 1 + Number(edits > 0)
    : Number(preReads) + Number(led.length + edits > 0);
  estimate.add(calls[kind].read ?? '', reads * Math.max(1, Math.ceil(size / batch.page)));
  if (write === 'remove' || !preReads || led.length === 0) return;
  // A new block is checked against the friends, and a new friend against the blocks.
  const { check, read } = calls[kind === 'block' ? 'friend' : 'block'];
  inBatches(check ?? read, led.length, batch.checks);
  if (kind === 'friend' && !check) estimate.add(read ?? '', led.length);
}
