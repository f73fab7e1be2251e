// `doctor --probe`: the part that writes, from checking the accounts to the last clean-up.

import { say } from '../lang/say.js';
import { isVendorError } from '../model/calls.js';
import type { Capabilities } from '../model/capabilities.js';
import type { CheckName } from '../model/doctor.js';
import { KnownError, StopError, UsageError } from '../model/errors.js';
import type { Message } from '../model/message.js';
import type { App, DoctorContext } from './check-app.js';
import { probeContacts } from './contact-probe.js';
import { probeHistory } from './history-probe.js';
import type { ProbeJournal } from './journal.js';
import { LimitProbe } from './limit-probe.js';
import { OwnGroups, type ProbeAccounts } from './own-groups.js';
import { CONTACT_CALLS, HISTORY_CALLS, MOST_CALLS } from './probe-client.js';
import { ProbeRecord } from './probe-record.js';
import { type Check, failed, hasFailure, type ProbeFacts, passed, warned } from './result.js';
import { type Engine, runSmokeTest } from './smoke-test.js';

const CLEAN_UP_REMEDY = say('probe.cleanUp.runAgain');

/** Validates the three account ids, and returns them as the target spells them. No error message shows an id. */
export function accountsIn(given: string[], { userIds }: Capabilities): ProbeAccounts {
  const ids = given.map((id) => (userIds.lowerCased ? id.toLowerCase() : id));
  if (ids.length !== 3 || new Set(ids.filter(Boolean)).size !== 3)
    throw new UsageError(say('probe.accounts.takesThree'), say('probe.accounts.nameThree'));
  const bad = ids.findIndex((id) => !userIds.accepted.test(id));
  if (bad >= 0)
    throw new UsageError(
      say('probe.accounts.impossible', { position: bad + 1, rule: userIds.rule }),
      say('probe.accounts.correct'),
    );
  return ids as ProbeAccounts;
}

export function mostCallsOn({ prober, capabilities }: App): number {
  return MOST_CALLS + (capabilities.history ? HISTORY_CALLS : 0) + (prober.contacts ? CONTACT_CALLS : 0);
}

export function probeSteps(app: App): Message[] {
  const { capabilities, connection } = app;
  const { contacts, notifies } = capabilities;
  return [
    say('probe.plan.opening', { title: capabilities.title, host: connection.address.host, calls: mostCallsOn(app) }),
    say('probe.plan.make'),
    say('probe.plan.migrate'),
    say('probe.plan.measure'),
    ...(capabilities.history ? [say('probe.history.plan')] : []),
    say('probe.plan.dissolve'),
    ...(contacts ? [say('probe.contacts.plan.pair')] : []),
    ...(notifies[contacts?.calls.friend.add ?? ''] ? [say('probe.contacts.plan.notified')] : []),
    say('probe.plan.closing'),
  ];
}

function failure(name: CheckName, error: unknown): Check {
  if (isVendorError(error)) return failed(name, error.reason, error.details.remedy);
  if (error instanceof StopError) return failed(name, error.reason, error.remedy);
  throw error;
}

async function checkAccounts({ prober }: App, accounts: ProbeAccounts): Promise<Check> {
  const found = new Set((await prober.existing(accounts)).map((id) => id.toLowerCase()));
  const missing = accounts.flatMap((id, index) => (found.has(id.toLowerCase()) ? [] : [index + 1]));
  if (missing.length === 0) return passed('accounts', say('probe.accounts.exist'));
  const detail = say('probe.accounts.missing', { positions: missing });
  return failed('accounts', detail, say('probe.accounts.nameExisting'));
}

async function cleanUp(groups: OwnGroups, journal: ProbeJournal, earlier: number): Promise<Check> {
  try {
    const left = await groups.finish();
    if (left.length > 0) return failed('clean-up', say('probe.cleanUp.left', { groups: left }), CLEAN_UP_REMEDY);
    return passed('clean-up', say('probe.cleanUp.done', { earlier }));
  } catch (error) {
    const marks = journal.entries.map(({ mark }) => mark);
    const reason = failure('clean-up', error).detail;
    return failed('clean-up', say('probe.cleanUp.failed', { reason, groups: marks }), CLEAN_UP_REMEDY);
  }
}

export async function probe(
  context: DoctorContext,
  app: App,
  accounts: ProbeAccounts,
  journal: ProbeJournal,
  engine: Engine,
): Promise<{ checks: Check[]; facts?: ProbeFacts }> {
  const { budget } = context;
  const groups = new OwnGroups(app, journal, accounts);
  const checks: Check[] = [];
  let results: ProbeRecord | undefined;
  let earlier = 0;
  try {
    if (journal.entries.length > 0) earlier = (await groups.sweep()).found;
    checks.push(await checkAccounts(app, accounts));
    if (checks[0]?.outcome === 'ok') {
      results = new ProbeRecord(app.prober);
      checks.push(...(await runSmokeTest(context, app, groups, journal.folder, engine)));
      // Make room for the next group, as an owner may be allowed only a few.
      if (checks.at(-1)?.outcome !== 'ok') await groups.sweep();
      await new LimitProbe(app, groups, results).run();
      if (results.firstFault)
        checks.push(warned('probe', say('probe.partial', { reason: results.firstFault }), say('probe.partialHolds')));
      if (app.capabilities.history) checks.push(await probeHistory(context, app, groups, results.facts));
    }
  } catch (error) {
    if (!(error instanceof KnownError && budget.interruption)) checks.push(failure('probe', error));
  } finally {
    budget.startCleanUp();
    if (journal.entries.length > 0) checks.push(await cleanUp(groups, journal, earlier));
  }
  const goesOn = !budget.interruption && !hasFailure(checks);
  checks.push(...(await probeContacts(app, budget, accounts, journal, goesOn ? results : undefined)));
  return { checks, facts: results?.facts };
}
