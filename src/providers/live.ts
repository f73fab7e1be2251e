import { isVendorError, readHalving, type VendorError } from '../model/calls.js';
import type { Field, UserValues } from '../model/records.js';
import type { Origin } from '../model/source.js';
import type { GroupState } from '../model/target.js';
import { chunks, plural } from '../model/values.js';
import type { LiveSource } from './provider.js';

/** Writes what a live reader finds, and what it fails to find, into the sink. */
export class LiveRecords {
  readonly at: Origin;
  private records = 0;

  constructor(
    readonly source: LiveSource,
    title: string,
  ) {
    this.at = { file: title, line: 0 };
  }

  /** `gap` says why the member list is not whole. */
  group({ id, values, members }: Omit<GroupState, 'kind'>, gap?: string): void {
    const { sink } = this.source;
    sink.group(id, values, this.at, { list: gap ? 'incomplete' : 'complete' });
    for (const [user, member] of members) sink.member(id, user, member, this.at);
    this.records += 1 + members.size;
    if (gap) this.unread(`The members of "${id}"`, gap, id);
  }

  unread(what: string, reason: string, group_id?: string): void {
    const message = `${what} could not be read: ${reason}`;
    this.source.sink.finding({ code: 'source-unread', severity: 'warning', message, file: this.at.file, group_id });
  }

  /** Reports a refused read instead of failing on it. Returns whether the work succeeded. */
  async attempt(what: string, work: () => Promise<void>, groupId?: string): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (!isVendorError(error)) throw error;
      this.unread(what, error.message, groupId);
      return false;
    }
  }

  /** Reads the profiles of some accounts. Returns whether all were read. */
  async profiles(
    accounts: Iterable<string>,
    batchSize: number,
    read: (ids: string[]) => Promise<Map<string, UserValues>>,
  ): Promise<boolean> {
    let isWhole = true;
    const readSome = async (ids: string[]): Promise<[string, UserValues][]> => [...(await read(ids))];
    const noteBanned = (id: string, error: VendorError): [] => {
      isWhole = false;
      this.unread(`The profile of "${id}"`, error.message);
      return [];
    };
    await this.source.each(chunks(accounts, batchSize), async (ids) => {
      const worked = await this.attempt(`The profiles of ${plural(ids.length, 'account')}`, async () => {
        const profiles = await readHalving(ids, readSome, noteBanned, ({ details }) => details.banned === true);
        for (const [id, values] of profiles) this.source.sink.user(id, values, this.at);
      });
      isWhole &&= worked;
    });
    return isWhole;
  }

  finish(fields: readonly Field[]): void {
    this.source.sink.input({
      file: this.at.file,
      format: 'live API',
      records: this.records,
      columns: [],
      ignored: [],
      fields,
    });
  }
}

export interface Crawler {
  /** Returns nothing for an account that does not exist. */
  groupsOf(user: string): Promise<{ id: string; owner: string }[] | undefined>;
  /** Writes the group, and returns its members; none if it does not exist. */
  read(id: string, readers: string[]): Promise<Iterable<string>>;
  /** A group cannot be read without naming someone in it. */
  needsReader: boolean;
}

/** Finds groups through their members and members through their groups. Returns the starting accounts that exist. */
export async function crawl(records: LiveRecords, crawler: Crawler): Promise<string[]> {
  const { source } = records;
  const only = source.groups && new Set(source.groups);
  const seenGroups = new Set<string>();
  const seenUsers = new Set(source.users);
  const starters = new Set(source.users);
  let users = only && !crawler.needsReader ? [] : [...seenUsers];

  const visit = async (id: string, readers: string[]): Promise<void> => {
    if (seenGroups.has(id)) return;
    seenGroups.add(id);
    const follow = async (): Promise<void> => {
      for (const member of await crawler.read(id, readers))
        if (!seenUsers.has(member) && seenUsers.add(member)) users.push(member);
    };
    await records.attempt(`Group "${id}"`, follow, id);
  };
  const listGroups = async (user: string, found: Map<string, string[]>): Promise<void> => {
    const groups = await crawler.groupsOf(user);
    for (const { id, owner } of groups ?? []) found.set(id, [owner, user]);
    if (groups || !starters.delete(user)) return;
    const message = `${records.at.file} has no account "${user}"`;
    source.sink.finding({ code: 'user-not-found', severity: 'warning', message, file: records.at.file, user_id: user });
  };
  const spread = async (): Promise<void> => {
    while (users.length > 0 && !(only && [...only].every((id) => seenGroups.has(id)))) {
      const found = new Map<string, string[]>();
      const asked = users;
      users = [];
      await source.each(
        asked,
        async (user) => void (await records.attempt(`The groups of "${user}"`, () => listGroups(user, found))),
      );
      await source.each(found, ([id, readers]) => visit(id, readers));
    }
  };

  await spread();
  // A group that the crawl missed is not thereby gone: only the vendor can say so.
  await source.each(source.knownGroups(), async ({ id, readers }) =>
    only?.has(id) === false ? undefined : visit(id, readers),
  );
  if (only) await source.each(only, (id) => visit(id, []));
  else {
    await spread();
    source.notice(
      `${records.at.file} cannot list its groups: those with no member reachable from --users stay unseen.`,
    );
  }
  return only ? [] : [...starters];
}
