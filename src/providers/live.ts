import { say } from '../lang/say.js';
import { isVendorError, readHalving, VendorError } from '../model/calls.js';
import type { Friendship } from '../model/contacts.js';
import type { Message } from '../model/message.js';
import type { ContactKind, ContactValues, Field, UserValues } from '../model/records.js';
import type { Vendor } from '../model/result.js';
import type { Origin } from '../model/source.js';
import type { GroupState } from '../model/target.js';
import { chunks } from '../model/values.js';
import type { LiveSource } from './provider.js';

/** Used as the file name in findings and checkpoints, so it is the same in every language. */
const FILE_NAMES: Readonly<Record<Vendor, string>> = {
  tencent: 'Tencent Cloud Chat',
  iflytek: 'iFlytek IM',
  netease: 'NetEase Yunxin',
};

/** Builds the message for a failed read from its reason. */
type FailureMessage = (reason: Message) => Message;

/** Writes the records that a live reader finds, and its failed reads, into the sink. */
export class LiveRecords {
  readonly at: Origin;
  readonly title: Message;
  private records = 0;

  constructor(
    readonly source: LiveSource,
    vendor: Vendor,
  ) {
    this.at = { file: FILE_NAMES[vendor], line: 0 };
    this.title = say(`${vendor}.title`);
  }

  /** Writes a group and its members. `gap` says why the member list is incomplete. */
  group({ id, values, members }: Omit<GroupState, 'kind'>, gap?: Message): void {
    const { sink } = this.source;
    sink.group(id, values, this.at, { list: gap ? 'incomplete' : 'complete' });
    for (const [user, member] of members) sink.member(id, user, member, this.at);
    this.records += 1 + members.size;
    if (gap) this.unread(say('vendors.unread.members', { id, reason: gap }), id);
  }

  contact(kind: ContactKind, user: string, other: string, values: ContactValues, friendship: Friendship): void {
    this.source.sink.contact?.(kind, user, other, values, this.at, { friendship });
    this.records++;
  }

  notFound(user_id: string): void {
    const message = say('vendors.noAccount', { title: this.title, id: user_id });
    this.source.sink.finding({ code: 'user-not-found', severity: 'warning', message, file: this.at.file, user_id });
  }

  unread(message: Message, group_id?: string): void {
    this.source.sink.finding({ code: 'source-unread', severity: 'warning', message, file: this.at.file, group_id });
  }

  /** Reports a refused read instead of failing on it. Returns whether the work succeeded. */
  async attempt(failureMessage: FailureMessage, work: () => Promise<void>, groupId?: string): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (!isVendorError(error)) throw error;
      this.unread(failureMessage(error.reason), groupId);
      return false;
    }
  }

  /** Reads the profiles of some accounts, and returns whether all were read. With `allExist`, none may be missing. */
  async profiles(
    accounts: Iterable<string>,
    batchSize: number,
    read: (ids: string[]) => Promise<Map<string, UserValues>>,
    allExist = false,
  ): Promise<boolean> {
    let isComplete = true;
    const noteUnread = (id: string, { reason }: Pick<VendorError, 'reason'>): [] => {
      isComplete = false;
      this.unread(say('vendors.unread.profile', { id, reason }));
      return [];
    };
    const readSome = async (ids: string[]): Promise<[string, UserValues][]> => {
      const found = await read(ids);
      for (const id of ids) if (allExist && !found.has(id)) noteUnread(id, { reason: say('vendors.memberMissing') });
      return [...found];
    };
    await this.source.each(chunks(accounts, batchSize), async (ids) => {
      const failureMessage: FailureMessage = (reason) =>
        say('vendors.unread.profiles', { accounts: ids.length, reason });
      const worked = await this.attempt(failureMessage, async () => {
        const profiles = await readHalving(ids, readSome, noteUnread, ({ details }) => details.banned === true);
        for (const [id, values] of profiles) this.source.sink.user(id, values, this.at);
      });
      isComplete &&= worked;
    });
    return isComplete;
  }

  /** Describes the input to the sink. `contactFields` are included only under `--with`. */
  finish(fields: readonly Field[], contactFields: readonly Field[] = []): void {
    this.source.sink.input({
      file: this.at.file,
      format: say('vendors.liveApi'),
      records: this.records,
      columns: [],
      ignored: [],
      fields: this.source.sink.contact ? [...fields, ...contactFields] : fields,
    });
  }
}

/** The vendor's reads that `crawl` needs. */
export interface Crawler {
  /** Returns undefined for an account that does not exist. */
  groupsOf(user: string): Promise<{ id: string; owner: string }[] | undefined>;
  /** Writes the group, and returns its members; none if it does not exist. */
  read(id: string, readers: string[]): Promise<Iterable<string>>;
  /** Reads a group again, and writes nothing. */
  reread(id: string, readers: string[]): Promise<GroupState | undefined>;
  /** Whether a group can be read only in the name of one of its members. */
  needsReader: boolean;
}

/** Finds groups through their members and members through their groups. Returns the starting accounts that exist. */
export async function crawl(records: LiveRecords, crawler: Crawler): Promise<string[]> {
  const { source } = records;
  const only = source.groups && new Set(source.groups);
  const seenGroups = new Set<string>();
  /** Every user seen, with the group that listed them, if any. */
  const seenUsers = new Map<string, { id: string; readers: string[] } | undefined>(
    source.users?.map((user) => [user, undefined]),
  );
  const startingUsers = new Set(source.users);
  /** Starting accounts reported as missing or in no group. If a group then lists one, it is asked again. */
  const blanks = new Set<string>();
  let users = only && !crawler.needsReader ? [] : [...startingUsers];

  const visit = async (id: string, readers: string[]): Promise<void> => {
    if (seenGroups.has(id)) return;
    seenGroups.add(id);
    const follow = async (): Promise<void> => {
      const group = { id, readers };
      for (const member of await crawler.read(id, readers)) {
        if (seenUsers.has(member) && !blanks.delete(member)) continue;
        seenUsers.set(member, group);
        users.push(member);
      }
    };
    await records.attempt((reason) => say('vendors.unread.group', { id, reason }), follow, id);
  };
  const listGroups = async (user: string, found: Map<string, string[]>): Promise<void> => {
    const groups = await crawler.groupsOf(user);
    for (const { id, owner } of groups ?? []) found.set(id, [owner, user]);
    if (groups?.length) return;
    const group = seenUsers.get(user);
    if (group) {
      if (!groups) throw new VendorError('refused', say('vendors.memberMissing'));
      // They may have left since.
      if (!(await crawler.reread(group.id, group.readers))?.members.has(user)) return;
      throw new VendorError('refused', say('vendors.memberUnlisted', { id: group.id }));
    }
    blanks.add(user);
    if (!groups && startingUsers.delete(user)) records.notFound(user);
  };
  const spread = async (): Promise<void> => {
    while (users.length > 0 && !(only && [...only].every((id) => seenGroups.has(id)))) {
      const found = new Map<string, string[]>();
      const asked = users;
      users = [];
      await source.each(asked, async (id) => {
        const failureMessage: FailureMessage = (reason) => say('vendors.unread.groupsOf', { id, reason });
        await records.attempt(failureMessage, () => listGroups(id, found));
      });
      await source.each(found, ([id, readers]) => visit(id, readers));
    }
  };

  await spread();
  // A known group that the crawl missed may still exist, so ask the vendor.
  await source.each(source.knownGroups(), async ({ id, readers }) =>
    only?.has(id) === false ? undefined : visit(id, readers),
  );
  if (only) await source.each(only, (id) => visit(id, []));
  else {
    await spread();
    source.notice(say('vendors.cannotListGroups', { title: records.title }));
  }
  return only ? [] : [...startingUsers];
}
