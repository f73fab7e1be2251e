// Where the server assigns group ids: finds, through their people, the groups that a new one might be a second of.

import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { GroupState, ListedGroup } from '../../model/target.js';
import type { Goal } from '../../plan/goal.js';
import { findingAt } from '../../plan/next-values.js';
import { identityQuery } from '../../plan/queries.js';
import { type Candidate, LEAST_SHARE, peopleToAsk, resemblance } from '../../plan/recognise-group.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import { ownerMissing } from './joined-groups.js';

function remember<T>(cache: Map<string, Promise<T>>, key: string, fetch: () => Promise<T>): Promise<T> {
  const fetched = cache.get(key) ?? fetch();
  cache.set(key, fetched);
  return fetched;
}

/** It only reads, each account and each group once. */
export class ExistingGroups {
  private readonly listings = new Map<string, Promise<ListedGroup[] | undefined>>();
  private readonly states = new Map<string, Promise<GroupState | undefined>>();

  /** `fresh` are the accounts that cannot be in any group. */
  constructor(
    private readonly context: RunContext,
    private readonly fresh: ReadonlySet<string> = new Set(),
  ) {}

  /** The groups unknown to the checkpoint that are a copy or a namesake of this one. */
  async candidates(goal: Goal, namesakesOnly = false): Promise<Candidate[]> {
    const { context } = this;
    const { key, kind, values } = goal.group;
    const listed = new Map<string, ListedGroup & { reader: string }>();
    for (const reader of peopleToAsk(goal, this.fresh)) {
      const groups = await remember(this.listings, reader, async () => context.target.listJoined?.(reader)).catch(
        (error: unknown) => {
          // A banned member cannot be asked, and the others can.
          if (isVendorError(error) && error.details.banned && reader !== values.owner) return [];
          throw error;
        },
      );
      for (const group of groups ?? []) listed.set(group.id, { ...group, reader });
    }
    const candidates: Candidate[] = [];
    for (const { id, name, owner, reader, size = goal.size } of listed.values()) {
      // Whether a size counts the owner is not settled.
      const isOfLikeSize = !namesakesOnly && size * LEAST_SHARE <= goal.size && (size + 1) * 2 > goal.size;
      if ((name !== values.group_name && !isOfLikeSize) || context.checkpoint.groupKeyOf(id) !== undefined) continue;
      const query = { ...identityQuery(id, { kind, values }, size), readers: [owner, reader] };
      const state = await remember(this.states, id, () => readGroup(context, query));
      const alike = state && resemblance(goal, state);
      if (alike?.isCopy || alike?.isNamesake) candidates.push({ ...alike, key, state: state as GroupState });
    }
    return candidates.sort((a, b) => b.score - a.score);
  }

  /**
   * Returns the owner's groups of the same name, so that none is later taken for one that we made; or the failure, if
   * the group must not be made.
   */
  async survey(goal: Goal): Promise<string[] | GroupFailure> {
    const { ledger, createsAnyway } = this.context;
    let candidates: Candidate[];
    try {
      candidates = await this.candidates(goal, createsAnyway);
      // By now the owner has an account, so "no such user" is a fault that may hide a copy.
      const { owner = '' } = goal.group.values;
      if (this.listings.has(owner) && !(await this.listings.get(owner))) throw ownerMissing(owner);
    } catch (error) {
      if (!isVendorError(error) && !(error instanceof GroupFailure)) throw error;
      return new GroupFailure('target-unread', say('run.create.peopleUnread', { cause: error.reason }));
    }
    const identityOf = ({ state: { id, values } }: Candidate) => ({ id, name: values.group_name, owner: values.owner });
    const copy = candidates.find(({ isCopy }) => isCopy);
    if (copy && !createsAnyway) {
      return new GroupFailure(
        'group-exists',
        say('run.create.copyExists', identityOf(copy)),
        say('run.create.copyExistsRemedy'),
      );
    }
    const namesakes = candidates.filter(({ isNamesake }) => isNamesake);
    if (namesakes[0]) {
      const message = say('run.create.namesakeExists', identityOf(namesakes[0]));
      const place = { kind: 'group', group_id: goal.group.key, at: goal.at } as const;
      ledger.finding(findingAt(place, { code: 'namesake-exists', severity: 'warning', message }));
    }
    return namesakes.map(({ state }) => state.id);
  }
}
