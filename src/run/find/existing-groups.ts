// If the server assigns group ids: finds, through their members, the existing groups that a new one might duplicate.

import { say } from '../../lang/say.js';
import { isVendorError } from '../../model/calls.js';
import type { GroupState, ListedGroup } from '../../model/target.js';
import type { Goal } from '../../plan/goal.js';
import { findingAt } from '../../plan/next-values.js';
import { identityQuery } from '../../plan/queries.js';
import { type Candidate, LEAST_SHARE, peopleInAnyCopy, peopleToAsk, resemblance } from '../../plan/recognise-group.js';
import type { RunContext } from '../context.js';
import { GroupFailure } from '../failures.js';
import { readGroup } from '../read-back/read-groups.js';
import { ownerMissing } from './joined-groups.js';

/** The groups that one user is in and that are not in the checkpoint. */
interface Listing {
  reader: string;
  groups: Map<string, ListedGroup & { position: number }>;
  byName: Map<string | undefined, ListedGroup[]>;
  bySize: Map<number | undefined, ListedGroup[]>;
  /** The ids of the groups that have been read, by their name at that time. */
  idsByName: Map<string | undefined, string[]>;
}

function remember<K, T>(cache: Map<K, Promise<T>>, key: K, fetch: () => Promise<T>): Promise<T> {
  const fetched = cache.get(key) ?? fetch();
  cache.set(key, fetched);
  return fetched;
}

function addTo<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Searches the target, reading each account and group once. The checkpoint's groups must not change meanwhile. */
export class ExistingGroups {
  private readonly listings = new Map<string, Promise<Listing | undefined>>();
  private readonly states = new Map<string, Promise<GroupState | undefined>>();
  /** For each list of `byName` or `bySize` that has been read, the size of its smallest group. */
  private readonly smallest = new Map<ListedGroup[], Promise<number>>();
  private readonly idsByMember = new Map<string, string[]>();

  /** `fresh` are the accounts that cannot be in any group. */
  constructor(
    private readonly context: RunContext,
    private readonly fresh: ReadonlySet<string> = new Set(),
  ) {}

  /** The groups outside the checkpoint that have mostly the same members as this one, or the same name and owner. */
  async candidates(goal: Goal, namesakesOnly = false): Promise<Candidate[]> {
    const { key, values } = goal.group;
    // Whether a size includes the owner is unclear.
    const isOfLikeSize = (size = goal.size): boolean =>
      !namesakesOnly && size * LEAST_SHARE <= goal.size && (size + 1) * 2 > goal.size;
    const listings = await this.listingsFor(goal);
    let smallest = Infinity;
    for (const listing of listings) {
      const lists = [...listing.bySize].filter(([size]) => isOfLikeSize(size)).map(([, groups]) => groups);
      for (const groups of [listing.byName.get(values.group_name), ...lists]) {
        if (!groups) continue;
        const size = await remember(this.smallest, groups, () => this.readAll(goal, listing, groups));
        smallest = Math.min(smallest, size);
      }
    }
    if (smallest === Infinity) return [];

    // One user may own thousands, so compare only the groups with this name or with some of these members.
    const idsWith = (member: string): string[] => this.idsByMember.get(member) ?? [];
    const ids = new Set([
      ...listings.flatMap(({ idsByName }) => idsByName.get(values.group_name) ?? []),
      ...peopleInAnyCopy(goal, smallest, (member) => idsWith(member).length).flatMap(idsWith),
    ]);
    const candidates: Candidate[] = [];
    for (const { groups } of listings) {
      const listed = [...ids].flatMap((id) => groups.get(id) ?? []).sort((a, b) => a.position - b.position);
      for (const { id, name, size } of listed) {
        if (name !== values.group_name && !isOfLikeSize(size)) continue;
        ids.delete(id);
        const state = await this.states.get(id);
        const alike = state && resemblance(goal, state);
        if (alike?.isCopy || alike?.hasSameNameAndOwner) candidates.push({ ...alike, key, state: state as GroupState });
      }
    }
    return candidates.sort((a, b) => b.score - a.score);
  }

  /**
   * Returns the ids of the owner's groups with the same name, so that none is later mistaken for one that we created.
   * Returns a failure if the group must not be created.
   */
  async check(goal: Goal): Promise<string[] | GroupFailure> {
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
      const reason = say('run.create.copyExists', identityOf(copy));
      return new GroupFailure('group-exists', reason, say('run.create.copyExistsRemedy'));
    }
    const namesakes = candidates.filter(({ hasSameNameAndOwner }) => hasSameNameAndOwner);
    if (namesakes[0]) {
      const message = say('run.create.namesakeExists', identityOf(namesakes[0]));
      const recordIds = { kind: 'group', group_id: goal.group.key, at: goal.at } as const;
      ledger.finding(findingAt(recordIds, { code: 'namesake-exists', severity: 'warning', message }));
    }
    return namesakes.map(({ state }) => state.id);
  }

  private async listingsFor(goal: Goal): Promise<Listing[]> {
    const listings: Listing[] = [];
    for (const reader of peopleToAsk(goal, this.fresh)) {
      const listing = await remember(this.listings, reader, () => this.list(reader)).catch((error: unknown) => {
        // Skip a banned member, who cannot be asked.
        if (isVendorError(error) && error.details.banned && reader !== goal.group.values.owner) return undefined;
        throw error;
      });
      if (listing) listings.push(listing);
    }
    return listings;
  }

  private async list(reader: string): Promise<Listing | undefined> {
    const { target, checkpoint } = this.context;
    const joined = await target.listJoined?.(reader);
    if (!joined) return undefined;
    const listing: Listing = { reader, groups: new Map(), byName: new Map(), bySize: new Map(), idsByName: new Map() };
    for (const [position, group] of joined.entries()) {
      if (checkpoint.groupKeyOf(group.id) !== undefined) continue;
      listing.groups.set(group.id, { ...group, position });
      addTo(listing.byName, group.name, group);
      addTo(listing.bySize, group.size, group);
    }
    return listing;
  }

  /** Reads the groups, and returns the size of the smallest. */
  private async readAll(goal: Goal, { reader, idsByName }: Listing, groups: ListedGroup[]): Promise<number> {
    let smallest = Infinity;
    for (const { id, owner, size = goal.size } of groups) {
      const state = await remember(this.states, id, async () => {
        const read = await readGroup(this.context, {
          ...identityQuery(id, goal.group, size),
          readers: [owner, reader],
        });
        for (const member of read?.members.keys() ?? []) addTo(this.idsByMember, member, id);
        return read;
      });
      if (!state) continue;
      addTo(idsByName, state.values.group_name, id);
      smallest = Math.min(smallest, state.members.size);
    }
    return smallest;
  }
}
