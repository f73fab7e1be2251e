// The probe's second part: the assumptions about friends and blocks, tried on two of the accounts.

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
/** Kept back for removing the probe's rows. */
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

/** It never fails: an app may have no use for friends. */
async function experiment(
  lists: ListCache,
  journal: ProbeJournal,
  accounts: ProbeAccounts,
  notes: ProbeRecord,
): Promise<Check> {
  let mishap: Message | undefined;
  try {
    const pair = await freePair(lists, journal, accounts);
    if (!pair) {
      const why = say('probe.contacts.untried.noPair', { most: MOST_ROWS });
      notes.leaveUntried(why);
      return skipped('contacts', why);
    }
    // Where a plain add is refused, no other refusal means anything.
    await pair.arrange('friend', true);
    for (const assumption of lists.prober.assumptions) {
      const seen = await observe(pair, assumption.test).catch((error: unknown): Observation => {
        if (!isVendorError(error)) throw error;
        mishap ??= error.reason;
        return untested(error.reason);
      });
      notes.note(assumption, seen);
    }
  } catch (error) {
    mishap = reasonFor(error);
    notes.leaveUntried(mishap);
  }
  return mishap
    ? warned('contacts', say('probe.partial', { reason: mishap }), say('probe.contacts.onlyIfMoved'))
    : passed('contacts', say('probe.contacts.restored'));
}

/** Without `notes`, it only clears up after an earlier probe. */
export async function probeContacts(
  { connection, prober, capabilities }: App,
  allowance: CallBudget,
  accounts: ProbeAccounts,
  journal: ProbeJournal,
  notes: ProbeRecord | undefined,
): Promise<Check[]> {
  const { contacts } = connection.target;
  if (!contacts || !prober.contacts || !(notes || journal.pair)) return [];
  const lists = new ListCache(contacts, prober.contacts);
  const restore = async (isEarlier: boolean): Promise<Check | undefined> => {
    allowance.startTidying();
    try {
      const settleMs = capabilities.limits.seconds.settle * 1000;
      if (journal.pair) await new OwnPair(lists, journal, journal.pair).restore(settleMs, isEarlier);
      return undefined;
    } catch (error) {
      const detail = say('probe.contacts.left', { reason: reasonFor(error) });
      return failed('contacts', detail, say('probe.contacts.runAgain'));
    }
  };
  allowance.extend(CONTACT_CALLS);
  const failure = await restore(true);
  if (failure || !notes) return [failure ?? passed('contacts', say('probe.contacts.restored'))];
  allowance.resume(RESERVE);
  let check: Check | undefined;
  try {
    check = await experiment(lists, journal, accounts, notes);
  } catch (error) {
    if (!allowance.interruption) throw error;
  } finally {
    check = (await restore(false)) ?? check;
  }
  return [check ?? passed('contacts', say('probe.contacts.restored'))];
}
