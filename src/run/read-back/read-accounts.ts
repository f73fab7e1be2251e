import type { Message } from '../../model/message.js';
import type { UserValues } from '../../model/records.js';
import { sendInBatches } from '../calls/batches.js';
import type { RunContext } from '../context.js';

export interface AccountReads {
  found: Map<string, UserValues>;
  /** Why a read failed, by id. */
  unread: Map<string, Message>;
}

/** Returns undefined if the vendor has no call that reads accounts. */
export async function readAccounts(
  context: RunContext,
  accounts: { id: string }[],
  withProfiles: boolean,
): Promise<AccountReads | undefined> {
  const read = context.target.readAccounts?.bind(context.target);
  if (!read) return undefined;
  const reads: AccountReads = { found: new Map(), unread: new Map() };
  const ids = accounts.map(({ id }) => id);
  await sendInBatches(context.batches, ids, {
    name: 'accountReads',
    workers: context.concurrency,
    async send(batch) {
      for (const [id, values] of await read(batch, withProfiles)) reads.found.set(id, values);
    },
    fail: (id, error) => reads.unread.set(id, error.reason),
  });
  return reads;
}
