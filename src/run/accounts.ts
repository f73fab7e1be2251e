import type { KnownUser } from '../model/known.js';
import type { UserValues } from '../model/records.js';
import type { Account } from '../model/target.js';
import { chunks, fieldsOf, nowSeconds } from '../model/values.js';
import { withoutBlanks } from '../plan/compare.js';
import { type Difference, describe, differencesIn } from '../plan/differences.js';
import { hasProfile, type UserGoal } from '../plan/goal.js';
import { accountPage, needsReadBack } from '../plan/users.js';
import { sendInBatches } from './batches.js';
import type { RunContext } from './context.js';
import { reportFailure } from './failures.js';
import { andThen, forEach } from './pool.js';

export interface AccountReads {
  found: Map<string, UserValues>;
  /** Why a read failed, by id. */
  unread: Map<string, string>;
}

/** Returns nothing where the vendor has no call that reads accounts. */
export async function readAccounts(context: RunContext, ids: string[]): Promise<AccountReads | undefined> {
  const read = context.target.readAccounts?.bind(context.target);
  if (!read) return undefined;
  const reads: AccountReads = { found: new Map(), unread: new Map() };
  await sendInBatches(context.batches, ids, {
    name: 'accountReads',
    workers: context.concurrency,
    async send(batch) {
      for (const [id, values] of await read(batch)) reads.found.set(id, values);
    },
    fail: (id, error) => reads.unread.set(id, error.message),
  });
  return reads;
}

export function profileDifferences(
  { capabilities }: RunContext,
  { values }: Account,
  actual: UserValues,
): Difference[] {
  const shown = fieldsOf(values).filter((field) => actual[field] !== undefined);
  return differencesIn(capabilities, shown, values, actual, nowSeconds());
}

/** Creates and updates accounts, and lets groups wait for the ones that they need. */
export class AccountWriter {
  /** Why an account could not be made, by id. */
  readonly failures = new Map<string, string>();
  private readonly underWay = new Map<string, Promise<unknown>>();

  constructor(private readonly context: RunContext) {}

  /** `onAllStarted` is called once every account is under way, from when on `ready` can be trusted. */
  async run(goalsOf: (action: UserGoal['action']) => Iterable<UserGoal>, onAllStarted: () => void): Promise<void> {
    const { batches, concurrency } = this.context;
    const size = accountPage(batches.sizes);
    function* pages(): Generator<UserGoal[]> {
      yield* chunks(goalsOf('update'), size);
      yield* chunks(goalsOf('create'), size);
    }
    await forEach(andThen(pages(), onAllStarted), concurrency, (page) => this.writePage(page));
  }

  async ready(ids: Iterable<string | undefined>): Promise<void> {
    if (this.underWay.size > 0) await Promise.all(new Set([...ids].map((id) => this.underWay.get(id ?? ''))));
  }

  private async writePage(page: UserGoal[]): Promise<void> {
    const existing = new Set<string>();
    const refusals = new Map<string, string>();
    const written = this.write(page, existing, refusals);
    for (const { id } of page) this.underWay.set(id, written);
    await written;
    for (const { id } of page) this.underWay.delete(id);
    const toRead = new Set(page.filter((goal) => needsReadBack(this.context.capabilities, goal)));
    const reads = await readAccounts(
      this.context,
      [...toRead].map(({ id }) => id),
    );
    this.context.checkpoint.saveUsers(
      page.map((goal) =>
        this.settle(goal, existing.has(goal.id), refusals.get(goal.id), toRead.has(goal) ? reads : undefined),
      ),
    );
  }

  private async write(page: UserGoal[], existing: Set<string>, refusals: Map<string, string>): Promise<void> {
    const { context } = this;
    const creating = page[0]?.action === 'create';
    if (creating && context.capabilities.accountsOverwrite && page.some(hasProfile)) {
      const reads = await readAccounts(
        context,
        page.map(({ id }) => id),
      );
      for (const id of reads?.found.keys() ?? []) existing.add(id);
      for (const [id, reason] of reads?.unread ?? []) refusals.set(id, reason);
    }
    await this.send(
      creating ? 'creating' : 'updating',
      page.filter(({ id }) => !existing.has(id) && !refusals.has(id)),
      existing,
      refusals,
    );
    if (creating) for (const [id, reason] of refusals) this.failures.set(id, reason);
    await this.send(
      'updating',
      page.filter(({ id, outdated }) => outdated && existing.delete(id)),
      existing,
      refusals,
    );
  }

  private async send(
    status: 'creating' | 'updating',
    goals: UserGoal[],
    existing: Set<string>,
    refusals: Map<string, string>,
  ): Promise<void> {
    const { target, checkpoint, batches, concurrency } = this.context;
    checkpoint.saveUsers(
      goals.map(({ key, id, values, outdated }) => ({
        key,
        id,
        values,
        status: outdated && status === 'creating' ? 'remaking' : status,
        ours: true,
      })),
    );
    await sendInBatches(batches, goals, {
      name: 'accounts',
      workers: concurrency,
      async send(batch) {
        for (const [id, result] of await (status === 'creating'
          ? target.createAccounts(batch)
          : target.updateAccounts(batch))) {
          if (result.outcome === 'already') existing.add(id);
          else refusals.set(id, result.reason);
        }
      },
      fail: ({ id }, error) => refusals.set(id, error.message),
    });
  }

  private settle(
    goal: UserGoal,
    existed: boolean,
    refusal: string | undefined,
    reads: AccountReads | undefined,
  ): KnownUser {
    const { context } = this;
    const { key, id, values, at, action } = goal;
    const actual = reads?.found.get(id);
    const differences = actual ? profileDifferences(context, goal, actual) : [];
    let reason = refusal;
    if (reads && !existed) {
      reason ??= reads.unread.get(id);
      if (!actual) reason ??= 'the account is not there after it was written';
      if (differences.length > 0) reason ??= describe(differences);
    }
    if (reason !== undefined) {
      reportFailure(context, { kind: 'user', user_id: key, at }, values, reason);
      const status = action === 'create' && (!actual || refusal) ? 'creating' : 'updating';
      return { key, id, values, status, ours: true, reason };
    }
    if (reads) context.tallies.verification.checked.users++;
    context.ledger.settle('user', existed ? 'already' : 'written', 1);
    // An account that already had our very profile is ours from a run whose reply was lost.
    const ours = !existed || (actual !== undefined && differences.length === 0);
    return { key, id, values: withoutBlanks(context.capabilities, values), status: 'done', ours };
  }
}
