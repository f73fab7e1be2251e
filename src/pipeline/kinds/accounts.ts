import { say } from '../../lang/say.js';
import { intended, type KnownUser, type WorkKind } from '../../model/known.js';
import type { Ledger } from '../../model/ledger.js';
import { chunks } from '../../model/values.js';
import type { WantedUser } from '../../model/wanted.js';
import type { WritePhase } from '../../plan/goal.js';
import { AccountCalls, accountPage, hasProfile, planUser, type UserGoal } from '../../plan/users.js';
import { forEach } from '../../run/calls/pool.js';
import type { RecordVerifier } from '../../run/read-back/verify-record.js';
import { verifyUsers } from '../../run/read-back/verify-users.js';
import type { WriteContext } from '../../run/write/runner.js';
import { WORK_KEYS } from '../../state/checkpoint/outstanding.js';
import { Spools } from '../../state/scratch/scratch.js';
import { AbsentUsers } from '../absent-users.js';
import { knownGroups } from '../open-target.js';
import type { Kind, KindDeps, Planning } from './kind.js';

const USERS_PER_SAVE = 1000;

type Checked = [WantedUser, KnownUser | undefined];

export class AccountKind implements Kind<Checked> {
  readonly covers = new Set<WorkKind>();
  readonly work = new Set<WorkKind>();
  private readonly goals: Spools<UserGoal['action'], UserGoal>;
  private readonly calls: AccountCalls;
  /** New accounts have no contacts or messages to read first, so the run must know which accounts are new. */
  private tracksNewAccounts = false;
  private listsNewAccounts: boolean;

  constructor(private readonly deps: KindDeps) {
    const { scratch, target } = deps;
    this.goals = new Spools(scratch, 'user_goals');
    this.calls = new AccountCalls(target.capabilities);
    this.listsNewAccounts = !!target.capabilities.calls.listJoined;
  }

  check({ accounts, source }: Planning): Iterable<Checked> {
    const { target } = this.deps;
    this.tracksNewAccounts = (!!source.contacts && !!target.capabilities.contacts) || !!source.history?.hasDirect;
    // In an empty checkpoint every account is new, which needs no list.
    this.listsNewAccounts ||= this.tracksNewAccounts && !target.checkpoint.isEmpty();
    if (!target.only) this.covers.add('accounts');
    return accounts.check();
  }

  plan({ context, brakes }: Planning, [wanted, before]: Checked): void {
    const goal = planUser(context, wanted, before);
    if (!goal) return;
    const { action, known, values } = goal;
    if (context.updates && action === 'update' && known && known.status !== 'updating')
      brakes.changes.weighValues(values, intended(known));
    this.add(goal);
  }

  *planAbsent({ context, source, accounts, notes }: Planning): Generator<void> {
    if (!context.updates || context.dryRun) return;
    for (const goal of new AbsentUsers(this.deps.target, source, accounts).note(notes)) yield this.add(goal);
  }

  planRollback(ledger: Ledger): [] {
    ledger.notice(say('commands.accountsStay'));
    if (!this.deps.target.only) this.covers.add('accounts');
    return [];
  }

  verify(judge: RecordVerifier): Promise<void> {
    const { batches, concurrency } = judge.context;
    return forEach(chunks(this.chosenUsers(), accountPage(batches.sizes)), concurrency, (users) =>
      verifyUsers(judge, users, (goal) => this.add(goal)),
    );
  }

  seal(): void {
    this.calls.addTo(this.deps.estimate, this.deps.target.batches.sizes, this.tracksNewAccounts);
  }

  saveRecords(): void {
    for (const page of chunks(this.goals.get('record'), USERS_PER_SAVE))
      this.deps.target.checkpoint.saveUsers(page.flatMap(({ known }) => known ?? []));
  }

  async write(moment: WritePhase, { context, accounts }: WriteContext, onAllStarted: () => void): Promise<void> {
    if (moment !== 'beforeGroups') return;
    await accounts.run((action) => this.goals.get(action), this.tracksNewAccounts, onAllStarted);
    if (this.work.size > 0) context.checkpoint.outstanding.finish(WORK_KEYS.accounts);
  }

  known(): Iterable<KnownUser> {
    return this.deps.target.checkpoint.allUsers();
  }

  private add(goal: UserGoal): void {
    const { key, id, action, inGroups = false } = goal;
    const { estimate, isKept, onNewAccount } = this.deps;
    this.calls.add(goal);
    if (action !== 'record') this.work.add('accounts');
    if (action === 'create' && this.listsNewAccounts) estimate.newAccounts.add(id);
    // Sorted by the reads that they need, then by key like the checkpoint. In any other order, each batch would rewrite
    // pages all over the checkpoint.
    if (isKept) this.goals.add(action, goal, (hasProfile(goal) ? 0 : 2) + Number(inGroups), key);
    else if (action === 'create') onNewAccount?.(key, id);
  }

  private *chosenUsers(): Generator<KnownUser> {
    const { target } = this.deps;
    const keys = target.only && new Set([...knownGroups(target)].flatMap(({ members }) => [...members.keys()]));
    for (const user of keys ? target.checkpoint.users([...keys]).values() : this.known())
      if (!user.leftSource) yield user;
  }
}
