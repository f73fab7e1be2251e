// `doctor --probe`: the part that writes, from the accounts to the last group dissolved.

import { isVendorError } from '../../model/calls.js';
import type { Capabilities } from '../../model/capabilities.js';
import { KnownError, StopError, UsageError } from '../../model/errors.js';
import { plural } from '../../model/values.js';
import type { App, Visit } from './check-app.js';
import type { Journal } from './journal.js';
import { MOST_CALLS } from './line.js';
import { type Engine, runMiniature } from './miniature.js';
import { Notebook } from './notebook.js';
import { type Accounts, OwnGroups } from './own-groups.js';
import { type Check, failed, type ProbeFacts, passed, warned } from './result.js';
import { Survey } from './survey.js';

const TIDY_UP = 'Run doctor --probe again from this folder: it dissolves them first.';

/** As the target spells them. No message repeats an id. */
export function accountsIn(given: string[], { userIds }: Capabilities): Accounts {
  const ids = given.map((id) => (userIds.lowerCased ? id.toLowerCase() : id));
  if (ids.length !== 3 || new Set(ids.filter(Boolean)).size !== 3)
    throw new UsageError(
      '--probe takes three different accounts',
      'Name three test accounts that exist: --probe a,b,c.',
    );
  const bad = ids.findIndex((id) => !userIds.accepted.test(id));
  if (bad >= 0) throw new UsageError(`Account ${bad + 1} of --probe cannot exist: ${userIds.rule}`, 'Correct it.');
  return ids as Accounts;
}

export function planOf({ capabilities, connection }: App): string[] {
  return [
    `The probe will write to ${capabilities.title} at ${connection.address.host}, in at most ${MOST_CALLS} calls. It will:`,
    '  make a few groups named probe-..., which hold only the three accounts; they may be notified',
    '  import, sync, verify and roll back one of them, on a checkpoint of its own',
    '  ask for too much in the others, to find the limits',
    '  dissolve them all, and any that a killed probe left',
    'It makes no account, and changes no profile and no other group.',
  ];
}

function failure(name: string, error: unknown): Check {
  if (isVendorError(error)) return failed(name, error.message, error.details.remedy);
  if (error instanceof StopError) return failed(name, error.message, error.remedy);
  throw error;
}

async function checkAccounts({ prober }: App, accounts: Accounts): Promise<Check> {
  const found = new Set((await prober.existing(accounts)).map((id) => id.toLowerCase()));
  const missing = accounts.flatMap((id, index) => (found.has(id.toLowerCase()) ? [] : [index + 1]));
  if (missing.length === 0) return passed('accounts', 'all three exist');
  const detail = `the app has no account for number ${missing.join(' and ')} of --probe`;
  return failed('accounts', detail, 'Name accounts that exist. The probe makes none, as it could not delete them.');
}

async function tidyUp(groups: OwnGroups, journal: Journal, earlier: number): Promise<Check> {
  try {
    const left = await groups.finish();
    if (left.length > 0) return failed('clean-up', `could not dissolve ${left.join(', ')}`, TIDY_UP);
    const killed = earlier > 0 ? `, nor ${plural(earlier, 'group')} of an earlier one` : '';
    return passed('clean-up', `no group of this probe is left${killed}`);
  } catch (error) {
    const names = journal.entries.map(({ mark }) => mark).join(', ');
    return failed('clean-up', `${failure('', error).detail}. These may be left: ${names}`, TIDY_UP);
  }
}

export async function probe(
  { settings, allowance }: Visit,
  app: App,
  accounts: Accounts,
  journal: Journal,
  engine: Engine,
): Promise<{ checks: Check[]; facts?: ProbeFacts }> {
  const groups = new OwnGroups(app, journal, accounts);
  const checks: Check[] = [];
  let notes: Notebook | undefined;
  let earlier = 0;
  try {
    if (journal.entries.length > 0) earlier = (await groups.sweep()).found;
    checks.push(await checkAccounts(app, accounts));
    if (checks[0]?.outcome === 'ok') {
      notes = new Notebook(app.prober);
      checks.push(
        ...(await runMiniature({ app, settings, allowance, groups, accounts, folder: journal.folder, engine })),
      );
      // Room for the next group: an owner may be allowed few.
      if (checks.at(-1)?.outcome !== 'ok') await groups.sweep();
      await new Survey(app, groups, accounts, notes).run();
      if (notes.mishap)
        checks.push(
          warned(
            'probe',
            `not all was tried: ${notes.mishap}`,
            'What is shown holds. With the limits saved, another run needs fewer calls.',
          ),
        );
    }
  } catch (error) {
    if (!(error instanceof KnownError && allowance.interruption)) checks.push(failure('probe', error));
  } finally {
    allowance.startTidying();
    if (journal.entries.length > 0) checks.push(await tidyUp(groups, journal, earlier));
  }
  return { checks, facts: notes?.facts };
}
