import { type KnownUser, overrideOf, PRESENCE, REMOVED_ON_TARGET } from '../../model/known.js';
import { winnerOf } from '../../plan/three-way.js';
import { type RunContext, rulesOf } from '../context.js';
import { isDeleted } from '../find/joined-groups.js';
import { readAccounts } from '../read-back/read-accounts.js';
import { settleConflicts } from './conflicts.js';

/** Finds out whether a write failed because an account was deleted on the target, which is a conflict. */
export class DeletedAccounts {
  /** The ids of the accounts that this run has created again. */
  readonly remade = new Set<string>();
  /** By id: whether the account is deleted, and stays so. */
  private readonly results = new Map<string, Promise<boolean>>();

  constructor(private readonly context: RunContext) {}

  /** Returns those of `ids` that stay deleted. `witnesses` are accounts that are thought to exist. */
  async among(ids: string[], witnesses: string[]): Promise<Set<string>> {
    const { checkpoint } = this.context;
    const unchecked = ids.filter((id) => !this.results.has(id));
    const known = checkpoint.users(unchecked.flatMap((id) => checkpoint.userKeyOf(id) ?? []));
    const users = [...known.values()].filter(({ status }) => status !== 'creating' && status !== 'remaking');
    const missing = this.missing(users, witnesses);
    for (const user of users)
      this.results.set(
        user.id,
        missing.then((found) => found.has(user.id) && this.settle(user)),
      );
    const results = await Promise.all(ids.map((id) => this.results.get(id)));
    return new Set(ids.filter((_, index) => results[index]));
  }

  private async missing(users: KnownUser[], witnesses: string[]): Promise<Set<string>> {
    const { target } = this.context;
    const ids = users.map(({ id }) => id);
    const reads = await readAccounts(this.context, users, false);
    if (reads) return new Set(ids.filter((id) => !reads.found.has(id) && !reads.unread.has(id)));
    const missing = new Set<string>();
    for (const id of ids) if (await isDeleted(target, id, witnesses)) missing.add(id);
    return missing;
  }

  /** Returns whether the target wins. If the source does, the account is created again. */
  private async settle(user: KnownUser): Promise<boolean> {
    const { context } = this;
    const winner = overrideOf(user, PRESENCE)?.accepted ? 'target' : winnerOf(rulesOf(context), REMOVED_ON_TARGET);
    const conflicts = [{ ...REMOVED_ON_TARGET, winner }];
    if (winner === 'source') {
      await context.target.createAccounts([user]);
      this.remade.add(user.id);
    }
    const { overrides } = settleConflicts(context, { kind: 'user', user_id: user.key }, user, conflicts, [PRESENCE]);
    context.checkpoint.saveUsers([{ ...user, overrides }]);
    return winner === 'target';
  }
}
