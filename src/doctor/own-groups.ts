// Creates and dissolves the probe's groups. A group is the probe's only if its name, owner and id match the journal.

import { randomInt } from 'node:crypto';
import { isVendorError } from '../model/calls.js';
import { kindOf } from '../model/capabilities.js';
import type { GroupValues } from '../model/records.js';
import type { GroupQuery, GroupState, Target } from '../model/target.js';
import { chunks, foldCase } from '../model/values.js';
import { clock } from '../run/calls/clock.js';
import { groupsOfOwner } from '../run/find/joined-groups.js';
import type { App } from './check-app.js';
import type { JournalEntry, ProbeJournal } from './journal.js';

/** Below the member cap of every edition. A vendor's default capacity may not be. */
export const SMALL_CAPACITY = 10;
const MOST_TRIES = 3;
const EVERY_TEXT = { group_name: '', introduction: '', announcement: '', group_avatar: '' };

export type ProbeAccounts = [owner: string, admin: string, member: string];

export class OwnGroups {
  private readonly target: Target;

  constructor(
    private readonly app: App,
    private readonly journal: ProbeJournal,
    readonly accounts: ProbeAccounts,
  ) {
    this.target = app.connection.target;
  }

  /** Adds a group to the journal before it is created. */
  note(kind: string): JournalEntry {
    const { capabilities } = this.app;
    const mark = `probe-${randomInt(36 ** 5, 36 ** 6).toString(36)}`;
    const id = capabilities.groupIds && `${kindOf(capabilities, kind).idPrefix ?? ''}im-migrate-${mark}`;
    const entry = { mark, kind, id, holders: [this.accounts[0]], doubtedAt: Date.now() };
    this.journal.save([...this.journal.entries, entry]);
    return entry;
  }

  amend(mark: string | undefined, change: Partial<JournalEntry>): void {
    this.journal.save(this.journal.entries.map((entry) => (entry.mark === mark ? { ...entry, ...change } : entry)));
  }

  /** An unanswered create call is not repeated: the next try creates another group, and `sweep` finds the first. */
  async make(kind: string, given: GroupValues = {}, members: string[] = []): Promise<GroupState> {
    const { capabilities } = this.app;
    const capacity = capabilities.createCarries.includes('max_members') && { max_members: SMALL_CAPACITY };
    const canClose = capabilities.createCarries.includes('join_policy') && !kindOf(capabilities, kind).joinPolicy;
    const closed = canClose && { join_policy: 'closed' as const };
    for (let tries = 1; ; tries++) {
      const { mark, id } = this.note(kind);
      const values = { group_name: mark, owner: this.accounts[0], ...capacity, ...closed, ...given };
      try {
        const made = await this.target.createGroup({ id, kind, values, members });
        this.amend(mark, { doubtedAt: undefined, id: made.id });
        return { id: made.id, kind, values, members: new Map() };
      } catch (error) {
        if (!isVendorError(error, 'retry')) this.amend(mark, { doubtedAt: undefined });
        if (!isVendorError(error, 'retry') || tries === MOST_TRIES) throw error;
      }
    }
  }

  query({ id, kind }: Pick<GroupState, 'id' | 'kind'>): GroupQuery {
    const [owner, admin, member] = this.accounts;
    const members = [{ id: admin, values: { name_card: '' } }];
    return { id, kind, size: 3, readers: [owner, member], values: EVERY_TEXT, members, whole: true };
  }

  /** Ignores a refusal: `sweep` checks later whether the group still exists. */
  async dissolve(group: GroupState): Promise<void> {
    try {
      await this.target.apply(group, { op: 'dissolve' });
    } catch (error) {
      if (!isVendorError(error)) throw error;
      return;
    }
    const entry = this.journal.entries.find(({ mark }) => group.values.group_name?.startsWith(mark));
    this.amend(entry?.mark, { dissolved: true });
  }

  /** Dissolves every group of the journal that exists. Returns how many it found, and the names of those left. */
  async sweep(): Promise<{ found: number; left: string[] }> {
    const found = await this.find();
    let left = found;
    for (let round = 0; round < 2 && left.length > 0; round++) {
      for (const group of left) await this.dissolve(group);
      left = await this.find();
    }
    return { found: found.length, left: left.map(({ values }) => values.group_name ?? '') };
  }

  /** Waits for create calls that may still take effect, sweeps, and keeps only the groups left in the journal. */
  async finish(): Promise<string[]> {
    const settleMs = this.app.capabilities.limits.seconds.settle * 1000;
    const lastUnanswered = Math.max(0, ...this.journal.entries.map(({ doubtedAt = 0 }) => doubtedAt));
    await clock.sleep(Math.min(settleMs, Math.max(0, lastUnanswered + settleMs - Date.now())));
    const { left } = await this.sweep();
    this.journal.save(this.journal.entries.filter(({ mark }) => left.includes(mark)));
    return left;
  }

  private async find(): Promise<GroupState[]> {
    const { entries } = this.journal;
    const found = new Map<string, GroupState>();
    const consider = (id: string, name: string | undefined, owner: string | undefined): void => {
      const entry = entries.find(
        (one) =>
          name?.startsWith(one.mark) &&
          (one.id ?? id) === id &&
          one.holders.some((holder) => foldCase(holder) === foldCase(owner ?? '')),
      );
      if (entry) found.set(id, { id, kind: entry.kind, values: { group_name: entry.mark, owner }, members: new Map() });
    };
    if (this.target.listJoined) {
      for (const holder of new Set(entries.flatMap(({ holders }) => holders))) {
        // Only an account of an earlier probe may have been deleted.
        const witnesses = this.accounts.includes(holder) ? [] : this.accounts;
        for (const { id, name, owner } of await groupsOfOwner(this.target, holder, witnesses))
          consider(id, name, owner);
      }
      // A fault can look like an empty list, so read each missing group that is not known to be dissolved.
      for (const { mark, id, kind, holders, dissolved } of entries) {
        if (id === undefined || dissolved || found.has(id)) continue;
        const readers = [...new Set([...holders, this.accounts[0]])];
        const state = (await this.target.readGroups([{ ...this.query({ id, kind }), readers }])).get(id);
        if (state) consider(id, state.values.group_name, state.values.owner);
        else this.amend(mark, { dissolved: true });
      }
    } else {
      const queries = entries.map(({ id = '', kind }) => this.query({ id, kind }));
      for (const some of chunks(queries, this.app.capabilities.readPack.groups))
        for (const { id, values } of (await this.target.readGroups(some)).values())
          consider(id, values.group_name, values.owner);
    }
    return [...found.values()];
  }
}
