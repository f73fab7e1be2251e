import type { KnownUser } from '../model/known.js';
import type { Result } from '../model/result.js';
import { chunks, plural } from '../model/values.js';
import { accountPage } from '../plan/users.js';
import { Audit } from '../run/audit.js';
import { forEach } from '../run/pool.js';
import { execute } from './execute.js';
import type { Options } from './options.js';
import { Plan } from './plan.js';
import type { Session, Verdict } from './session.js';
import { connected, knownGroups, type OpenTarget, openTarget, recoverFromCrash } from './target.js';
import { shortfall } from './verdicts.js';

function usersOf(target: OpenTarget): Iterable<KnownUser> {
  if (!target.only) return target.checkpoint.allUsers();
  const keys = new Set([...knownGroups(target)].flatMap(({ members }) => [...members.keys()]));
  return target.checkpoint.users([...keys]).values();
}

export async function compare(session: Session): Promise<Verdict> {
  const { settings, facts, ledger, tallies } = session;
  const target = await openTarget(session, { writes: !facts.dryRun, connects: true, needsCheckpoint: true });
  const run = connected(target);
  if (!facts.dryRun) await recoverFromCrash(session, run);
  facts.verification = tallies.verification;
  const plan = settings.repair ? new Plan(session, target) : undefined;
  const audit = new Audit(run, plan);
  session.showProgress(() => ({ phase: 'Reading the target', done: run.gateway.total, unit: 'requests' }));
  await forEach(chunks(usersOf(target), accountPage(run.batches.sizes)), run.concurrency, (users) =>
    audit.users(users),
  );
  await audit.groups(knownGroups(target));
  if (!run.target.readAccounts)
    ledger.notice(`${target.capabilities.title} has no call that shows accounts, so they are not compared.`);

  const { missing, different, extra, unread, checked } = tallies.verification;
  const differences = Object.entries({ missing, different, extra, unread }).flatMap(([name, count]) =>
    count > 0 ? [`${count} ${name}`] : [],
  );
  const matches = `The target matches the checkpoint: ${plural(checked.groups, 'group')} and ${plural(checked.members, 'membership')} read back`;
  if (!plan) {
    if (differences.length === 0) return shortfall(session) ?? { status: 'done', message: matches };
    const remedy = 'verify --repair restores what is missing or different. It leaves people who joined on their own.';
    return { status: 'partial', message: `The target differs from the checkpoint: ${differences.join(', ')}`, remedy };
  }
  const calls = plan.seal();
  const repairs = plural(ledger.found('fixed'), 'difference');
  if (facts.dryRun)
    return {
      status: 'ready',
      message: `Dry run: ${repairs} would be repaired in ${plural(calls, 'request')}. Nothing was written`,
    };
  // What is read back after its repair has been counted once already.
  const counted = { ...checked };
  await plan.carryOut(run);
  Object.assign(checked, counted);
  const strangers = extra > 0 ? `; ${plural(extra, 'member')} who joined on their own left alone` : '';
  return (
    shortfall(session) ?? {
      status: 'done',
      message: (calls > 0 ? `Repaired and verified: ${repairs}` : matches) + strangers,
    }
  );
}

/** Reads the target afresh and compares it with the checkpoint. With `repair`, restores what is missing or different. */
export function verify(options: Options): Promise<Result> {
  return execute('verify', options, compare);
}
