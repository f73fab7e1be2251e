// Tests the assumptions about friends and blocks on two of the probe's accounts.

import { say } from '../lang/say.js';
import { isVendorError } from '../model/calls.js';
import { StopError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { ContactAssumption } from '../providers/contact-probe.js';
import { madeUpId, type Observation, untested } from '../providers/probe.js';
import type { App } from './check-app.js';
import type { ProbeJournal } from './journal.js';
import type { ProbeAccounts } from './own-groups.js';
import { ListCache, MOST_ROWS, OwnPair } from './own-pair.js';
import { type CallBudget, CONTACT_CALLS } from './probe-client.js';
import type { ProbeRecord } from './probe-record.js';
import { type Check, failed, passed, skipped, warned } from './result.js';

const MOST_TRIES = 3;
/** Calls reserved for removing the probe's friends and blocks. */
const RESERVE = 35;

function reasonFor(error: unknown): Message {
  if (isVendorError(error) || error instanceof StopError) return error.reason;
  throw error;
}

async function freePair(
  lists: ListCache,
  journal: ProbeJournal,
  [a, b, c]: ProbeAccounts,
): Promise<OwnPair | undefined> {
  for (const [owner, other] of [
    [a, b],
    [a, c],
    [b, c],
  ] as const) {
    const pair = new OwnPair(lists, journal, { owner, other, stranger: madeUpId() });
    if (await pair.isFree()) return pair;
  }
  return undefined;
}

async function observe(pair: OwnPair, test: ContactAssumption['test']): Promise<Observation> {
  for (let tries = 1; typeof test === 'function'; tries++) {
    try {
      return await test(pair);
    } catch (error) {
      if (!isVendorError(error, 'retry') || tries === MOST_TRIES) throw error;
    }
  }
  return untested(test);
}

/** Never returns a failed check, as an app may not use friends. */
async function experiment(
  lists: ListCache,
  journal: ProbeJournal,
  accounts: ProbeAccounts,
  results: ProbeRecord,
): Promise<Check> {
  let firstFault: Message | undefined;
  try {
    const pair = await freePair(lists, journal, accounts);
    if (!pair) {
      const why = say('probe.contacts.untried.noPair', { most: MOST_ROWS });
      results.leaveUntried(why);
      return skipped('contacts', why);
    }
    // If a plain add is refused, the other refusals would prove nothing.
    await pair.arrange('friend', true);
    for (const assumption of lists.prober.assumptions) {
      const seen = await observe(pair, assumption.test).catch((error: unknown): Observation => {
        if (!isVendorError(error)) throw error;
        firstFault ??= error.reason;
        return untested(error.reason);
      });
      results.note(assumption, seen);
    }
  } catch (error) {
    firstFault = reasonFor(error);
    results.leaveUntried(firstFault);
  }
  return firstFault
    ? warned('contacts', say('probe.partial', { reason: firstFault }), say('probe.contacts.onlyIfMoved'))
    : passed('contacts', say('probe.contacts.restored'));
}

/** Without `results`, it only cleans up after an earlier probe. */
export async function probeContacts(
  { connection, prober, capabilities }: App,
  budget: CallBudget,
  accounts: ProbeAccounts,
  journal: ProbeJournal,
  results: ProbeRecord | undefined,
): Promise<Check[]> {
  const { contacts } = connection.target;
  if (!contacts || !prober.contacts || !(results || journal.pair)) return [];
  const lists = new ListCache(contacts, prober.contacts);
  const restore = async (isEarlier: boolean): Promise<Check | undefined> => {
    budget.startCleanUp();
    try {
      const settleMs = capabilities.limits.seconds.settle * 1000;
      if (journal.pair) await new OwnPair(lists, journal, journal.pair).restore(settleMs, isEarlier);
      return undefined;
    } catch (error) {
      const detail = say('probe.contacts.left', { reason: reasonFor(error) });
      return failed('contacts', detail, say('probe.contacts.runAgain'));
    }
  };
  budget.extend(CONTACT_CALLS);
  const failure = await restore(true);
  if (failure || !results) return [failure ?? passed('contacts', say('probe.contacts.restored'))];
  budget.resume(RESERVE);
  let check: Check | undefined;
  try {
    check = await experiment(lists, journal, accounts, results);
  } catch (error) {
    if (!budget.interruption) throw error;
  } finally {
    check = (await restore(false)) ?? check;
  }
  return [check ?? passed('contacts', say('probe.contacts.restored'))];
}
