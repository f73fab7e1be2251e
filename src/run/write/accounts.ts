import { say } from '../../lang/say.js';
import type { KnownUser } from '../../model/known.js';
import type { Message } from '../../model/message.js';
import { chunks, fieldsOf, nowSeconds } from '../../model/values.js';
import { differencesIn, withoutBlanks } from '../../plan/differences.js';
import { accountPage, hasProfile, needsReadBack, type UserGoal } from '../../plan/users.js';
import { sendInBatches } from '../calls/batches.js';
import { andThen, forEach } from '../calls/pool.js';
import type { RunContext } from '../context.js';
import { reportFailure } from '../failures.js';
import { type AccountReads, readAccounts } from '../read-back/read-accounts.js';
import { DeletedAccounts } from './deleted-accounts.js';
import { updateProfiles } from './profiles.js';

interface Creations {
  existing: Set<string>;
  refusals: Map<string, Message>;
}

/** An earlier run may have created the account with older values, which stay its base until it is read. */
function asCreating({ key, id, values, known }: UserGoal): KnownUser {
  if (!known) return { key, id, values, status: 'creating', ours: true };
  return known.status === 'remaking' ? { ...known, values } : { ...known, sent: values, reason: undefined };
}

/** The goal for a new account whose profile differs from the one that the vendor confirmed. */
function asChanged(goal: UserGoal): UserGoal {
  const { key, id, values } = goal;
  return { ...goal, known: { key, id, values, confirmed: fieldsOf(values), status: 'editing', ours: true } };
}

/** Creates and updates accounts, and lets groups wait for the ones that they need. */
export class AccountWriter {
  /** Why an account could not be created, by id. */
  readonly failures = new Map<string, Message>();
  /** The accounts that this run created, which have no group and no contact yet. Kept only if that saves reads. */
  readonly fresh = new Set<string>();
  readonly deleted: DeletedAccounts;
  private tracksFresh = false;
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(private readonly context: RunContext) {
    this.deleted = new DeletedAccounts(context);
  }

  /** Calls `onAllStarted` once every account has been started. From then on, `ready` is reliable. */
  async run(
    goalsOf: (action: UserGoal['action']) => Iterable<UserGoal>,
    tracksFresh: boolean,
    onAllStarted: () => void,
  ): Promise<void> {
    this.tracksFresh = tracksFresh;
    const { batches, concurrency } = this.context;
    const size = accountPage(batches.sizes);
    function* pages(): Generator<UserGoal[]> {
      yield* chunks(goalsOf('update'), size);
      yield* chunks(goalsOf('create'), size);
    }
    await forEach(andThen(pages(), onAllStarted), concurrency, async (page) =>
      this.createPage(page[0]?.action === 'update' ? await updateProfiles(this.context, page) : page),
    );
  }

  async ready(ids: Iterable<string | undefined>): Promise<void> {
    if (this.underWay.size > 0) await Promise.all(new Set([...ids].map((id) => this.underWay.get(id ?? ''))));
  }

  async allReady(): Promise<void> {
    await Promise.all(new Set(this.underWay.values()));
  }

  private async createPage(page: UserGoal[]): Promise<void> {
    const { context } = this;
    const creating = this.create(page);
    for (const { id } of page) this.underWay.set(id, creating);
    const creations = await creating;
    for (const { id } of page) this.underWay.delete(id);
    const isOutdated = ({ id, known }: UserGoal): boolean => known !== undefined && creations.existing.has(id);
    const created = page.filter((goal) => !isOutdated(goal));
    const toRead = created.filter((goal) => needsReadBack(context.capabilities.provedByMembership, goal));
    const reads = await readAccounts(context, toRead, toRead.some(hasProfile));
    const wasRead = new Set(toRead);
    const isChanged = ({ id, values }: UserGoal): boolean => {
      const actual = creations.existing.has(id) || creations.refusals.has(id) ? undefined : reads?.found.get(id);
      return actual !== undefined && differencesIn(context.capabilities, values, actual, nowSeconds()).length > 0;
    };
    const changed = created.filter(isChanged).map(asChanged);
    context.checkpoint.saveUsers([
      ...created.flatMap((goal) =>
        isChanged(goal) ? [] : this.outcome(goal, creations, wasRead.has(goal) ? reads : undefined),
      ),
      ...changed.flatMap(({ known }) => known ?? []),
    ]);
    // The read before the update also serves as the second read of these accounts.
    if (changed.length > 0) await context.gateway.backOff(3);
    await updateProfiles(context, [...page.filter(isOutdated), ...changed]);
  }

  private async create(page: UserGoal[]): Promise<Creations> {
    const { target, checkpoint, batches, concurrency, capabilities } = this.context;
    const preReads =
      capabilities.accountsOverwrite && (this.tracksFresh || page.some(hasProfile))
        ? await readAccounts(this.context, page, false)
        : undefined;
    const existing = new Set(preReads?.found.keys());
    const refusals = new Map(preReads?.unread);
    const goals = page.filter(({ id }) => !existing.has(id) && !refusals.has(id));
    checkpoint.saveUsers(goals.map(asCreating));
    await sendInBatches(batches, goals, {
      name: 'accounts',
      workers: concurrency,
      async send(batch) {
        for (const [id, result] of await target.createAccounts(batch)) {
          if (result.outcome === 'already') existing.add(id);
          else refusals.set(id, result.reason);
        }
      },
      fail: ({ id }, error) => refusals.set(id, error.reason),
    });
    for (const [id, reason] of refusals) this.failures.set(id, reason);
    if (target.listJoined || this.tracksFresh) for (const { id } of goals) if (!existing.has(id)) this.fresh.add(id);
    return { existing, refusals };
  }

  private outcome(goal: UserGoal, { existing, refusals }: Creations, reads: AccountReads | undefined): KnownUser {
    const { context } = this;
    const { key, id, values, at } = goal;
    const existed = existing.has(id);
    const actual = reads?.found.get(id);
    const differences = actual ? differencesIn(context.capabilities, values, actual, nowSeconds()) : [];
    let reason = refusals.get(id);
    if (reads && !existed) {
      reason ??= reads.unread.get(id);
      if (!actual) reason ??= say('run.account.missing');
    }
    if (reason !== undefined) {
      reportFailure(context, { kind: 'user', user_id: key, at }, values, reason);
      return { key, id, values, status: 'creating', ours: true, reason };
    }
    if (reads) context.tallies.verification.checked.users++;
    context.ledger.tally('user', existed ? 'already' : 'written', 1);
    // An existing account with exactly our profile was created by a call of ours whose reply was lost.
    const ours = !existed || (actual !== undefined && differences.length === 0);
    return { key, id, values: withoutBlanks(context.capabilities, values), status: 'done', ours };
  }
}
