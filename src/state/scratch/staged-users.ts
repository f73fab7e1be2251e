import type { UserValues } from '../../model/records.js';
import type { Origin, Problem } from '../../model/source.js';
import type { StagedUser } from '../../model/staged.js';
import { foldCase } from '../../model/values.js';
import type { Sql } from '../database.js';
import { ALL_BUCKETS, Buckets, bucketOf } from './buckets.js';
import type { Page } from './page.js';
import { KeySet } from './scratch.js';

const OWNER_CACHE = 20_000;

/** How a row names a user. */
const [AS_USER, AS_MEMBER, AS_OWNER, AS_CONTACT, AS_SENDER] = [0, 1, 2, 3, 4];

type Profile = UserValues & { problems?: Problem[] };

/** Puts ids that differ only by case side by side, sorted. */
function* byFamily(keys: string[]): Generator<string> {
  const families = new Map<string, string[]>();
  for (const key of keys) {
    const folded = foldCase(key);
    const family = families.get(folded);
    if (family) family.push(key);
    else families.set(folded, [key]);
  }
  for (const family of families.values()) yield* family.sort();
}

/** A database may join ids that differ only by case, or in the zeros before a number. */
function asJoined(key: string): string {
  return foldCase(key).replace(/^0+(?=\d+$)/, '');
}

function isNamed(page: Page, key: string, how: number): boolean {
  return page.map(key, (rest) => rest.read()).includes(how);
}

/** Returns a lookup for a numeric id with no user row. It finds a user in no group whose id differs only by zeros. */
function paddedTwinsIn(page: Page, keys: readonly string[]): (key: string) => string | undefined {
  if (!keys.some((key) => key[0] === '0')) return () => undefined;
  const idle = keys.filter((key) => /^\d+$/.test(key) && isNamed(page, key, AS_USER) && !isNamed(page, key, AS_MEMBER));
  const listed = new Map(idle.map((key) => [asJoined(key), key]));
  return (key) => (listed.size === 0 || isNamed(page, key, AS_USER) ? undefined : listed.get(asJoined(key)));
}

/** Every row that names a user, on disk, so that each user can be read back once. */
export class StagedUsers {
  private readonly byUser: Buckets;
  private readonly departures: Buckets;
  private readonly recentOwners = new Set<string>();
  private readonly deletedUsers = new Set<string>();
  private keys?: KeySet;
  private hasCheckedDeleted = false;
  /** The deleted users' ids, normalized by `asJoined`. `notDeleted` has the ids that match one but have a live row. */
  private joinedDeleted: ReadonlySet<string> = new Set();
  private readonly notDeleted = new Set<string>();

  constructor(
    private readonly sql: Sql,
    /** Users who are in no group are left out. */
    private readonly onlyInGroups: boolean,
    private readonly decodeOrigin: (origin: number) => Origin,
  ) {
    this.byUser = new Buckets(sql, 'by_user', 4);
    this.departures = new Buckets(sql, 'departures', 1);
  }

  addUser(userId: string, origin: number, profile: Profile): void {
    this.mention(userId, AS_USER, '', origin, profile);
  }

  addMember(groupId: string, userId: string, origin: number, profile: Profile | undefined): void {
    this.mention(userId, AS_MEMBER, groupId, origin, profile);
  }

  /** An owner is a user even with no row of their own. A flat table repeats them on every row, hence the cache. */
  addOwner(groupId: string, owner: string, origin: number): void {
    const pair = `${groupId}\n${owner}`;
    if (this.recentOwners.has(pair)) return;
    if (this.recentOwners.size >= OWNER_CACHE) this.recentOwners.clear();
    this.recentOwners.add(pair);
    this.mention(owner, AS_OWNER, groupId, origin, undefined);
  }

  /** With `inGroup`, they wrote in one of the chosen groups. */
  addContact(userId: string, origin: number, inGroup: boolean): void {
    this.mention(userId, inGroup ? AS_SENDER : AS_CONTACT, '', origin, undefined);
  }

  markDeleted(userId: string): void {
    this.deletedUsers.add(userId);
  }

  markDeparted(groupKey: string, userKeys: string[]): void {
    for (const userKey of userKeys) this.departures.add(userKey).write(groupKey);
  }

  *all(like: RegExp | undefined): Generator<StagedUser> {
    for (const bucket of ALL_BUCKETS) {
      const departures = this.departures.whole(bucket);
      for (const page of this.byUser.pages(bucket)) {
        const keys = page.keys();
        const paddedTwinOf = paddedTwinsIn(page, keys);
        for (const key of byFamily(like ? keys.filter((key) => like.test(key)) : keys)) {
          const user = this.userIn(page, key, departures);
          if (!user) continue;
          user.listedAs = paddedTwinOf(key);
          yield user;
        }
      }
    }
  }

  /** Those of `keys` who are not among the users. */
  *absent(keys: Iterable<string>): Generator<string> {
    if (!this.keys) {
      this.keys = new KeySet(this.sql, 'user_keys');
      for (const { key } of this.all(undefined)) this.keys.add(key);
    }
    yield* this.keys.lacking(keys);
  }

  /** Those of `keys` whom no row so far has named. Unlike `absent`, it may be asked before the users are checked. */
  unnamed(keys: Iterable<string>): Iterable<string> {
    const named = new KeySet(this.sql, 'named_users');
    for (const bucket of ALL_BUCKETS) for (const key of this.byUser.whole(bucket).keys()) named.add(key);
    return named.lacking(keys);
  }

  /** The deleted users, and each id that a database may join to one of them, unless that id has a live user row. */
  get deleted(): ReadonlySet<string> {
    if (this.hasCheckedDeleted) return this.deletedUsers;
    this.hasCheckedDeleted = true;
    this.deletedUsers.delete('');
    const joinedIds = (): Set<string> => new Set([...this.deletedUsers].map(asJoined));
    const marked = joinedIds();
    const unlisted: string[] = [];
    for (const bucket of new Set([...this.deletedUsers].map(bucketOf))) {
      for (const page of this.byUser.pages(bucket)) {
        for (const key of page.keys()) {
          if (!marked.has(asJoined(key))) continue;
          if (isNamed(page, key, AS_USER)) this.notDeleted.add(key);
          else unlisted.push(key);
        }
      }
    }
    for (const key of this.notDeleted) this.deletedUsers.delete(key);
    this.joinedDeleted = joinedIds();
    for (const key of unlisted) if (this.isDeleted(key)) this.deletedUsers.add(key);
    return this.deletedUsers;
  }

  /** Also works for an id that is no longer in the source. */
  isDeleted(key: string): boolean {
    return this.deleted.size > 0 && this.joinedDeleted.has(asJoined(key)) && !this.notDeleted.has(key);
  }

  private mention(userId: string, how: number, groupId: string, origin: number, profile: Profile | undefined): void {
    this.byUser.add(userId).write(how).write(groupId).write(origin).write(profile);
  }

  /** Returns undefined for a user whose memberships are all gone, or who is in none of the chosen groups. */
  private userIn(page: Page, key: string, departures: Page): StagedUser | undefined {
    if (this.deleted.has(key)) return undefined;
    const departed =
      departures.count(key) > 0 ? new Set(departures.map(key, (rest) => rest.read<string>())) : undefined;
    let user: StagedUser | undefined;
    let seen: Set<string> | undefined;
    let [isInGroup, wroteInGroup] = [false, false];
    page.each(key, (rest) => {
      const how = rest.read<number>();
      if (!departed) rest.skip();
      else if (departed.has(rest.read()) && how !== AS_USER) return;
      const origin = rest.read<number>();
      const profile = rest.read<Profile | undefined>();
      user ??= { key, at: this.decodeOrigin(origin), profiles: [], memberships: 0, isInGroup, listedAs: undefined };
      if (how === AS_MEMBER) user.memberships++;
      isInGroup ||= how === AS_MEMBER || how === AS_OWNER;
      wroteInGroup ||= how === AS_SENDER;
      user.isInGroup = isInGroup;
      if (!profile) return;
      const isCopy = how !== AS_USER;
      const text = JSON.stringify([isCopy, profile]);
      // Rows without an id are not one user, however alike they are.
      if (key && seen?.has(text)) return;
      seen = (seen ?? new Set()).add(text);
      const { problems, ...values } = profile;
      user.profiles.push({ values, at: this.decodeOrigin(origin), problems, isCopy });
    });
    return isInGroup || wroteInGroup || !this.onlyInGroups ? user : undefined;
  }
}
